"""Uses of a letter that do not go with a symmetry, or with a factor that commutes."""

import re
from collections.abc import Iterator, Sequence

from riccilint.inference.paper import Mention
from riccilint.inference.suggestions import Evidence
from riccilint.latex.syntax.alphabets import alphabet_of, range_of
from riccilint.semantics.customs import MATRICES, REAL_INDICES
from riccilint.semantics.stated_symmetries import stated_symmetries
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Derivative, Opaque, Sum, Symbol
from riccilint.textbook.names import letter_of

_COMMUTATOR = re.compile(r"(?:\[|\\\{).*,")
_TRACE = re.compile(r"\b[tT]r\b")


def contradictions(mentions: Sequence[Mention], slots: Sequence[int]) -> Iterator[Evidence]:
    """Of a symmetry that permutes these slots."""
    for mention in mentions:
        if _mixes_kinds(mention.symbol, slots):
            yield mention.evidence("it has indices of different kinds")
        elif (_is_bracketed(mention, slots) or _is_beside_its_transpose(mention)) and (
            not _is_in_stated_symmetry(mention)
        ):
            yield mention.evidence("its symmetric or antisymmetric part is taken")


def other_kinds(mentions: Sequence[Mention], shown: Sequence[Mention]) -> Iterator[Evidence]:
    r"""`M_{ab}` may be antisymmetric and its spinor `M_{\alpha\beta}` symmetric.

    What is shown with spacetime letters holds for their slice, and for Latin letters in general.
    """
    letters = {index.name for it in shown for index in it.symbol.indices}
    known = set(map(alphabet_of, letters)) | ({"latin"} if letters & REAL_INDICES else set())
    for mention in mentions:
        if any(not it.fixed and alphabet_of(it.name) not in known for it in mention.symbol.indices):
            yield mention.evidence("it has indices of another kind")


def _mixes_kinds(symbol: Symbol, slots: Sequence[int]) -> bool:
    r"""As `W^a_\mu` does. The `i` of `F_{i\nu}` only runs over a slice."""
    names = [symbol.indices[slot].name for slot in slots if not symbol.indices[slot].fixed]
    if symbol.slots_clear and "greek" in map(alphabet_of, names):
        names = [it for it in names if range_of(it) != "latin i-z"]
    return len(set(map(alphabet_of, names))) > 1


def _is_bracketed(mention: Mention, slots: Sequence[int]) -> bool:
    indices = [mention.symbol.indices[slot] for slot in slots]
    if not indices[0].brackets or len({it.brackets for it in indices}) > 1:
        return False
    every = [it for symbol in mention.reading.symbols for it in symbol.indices]
    every += [
        it.index for it in walk(mention.reading.tree) if isinstance(it, Derivative) and it.index
    ]
    return sum(indices[0].brackets[-1] in it.brackets for it in every) == len(indices)


def _is_beside_its_transpose(mention: Mention) -> bool:
    """As in `(W_{ab} + W_{ba}) / 2`."""
    symbol = mention.symbol
    letters = [it.name for it in symbol.indices]
    if len(set(letters)) != 2 or len(letters) != 2 or any(it.fixed for it in symbol.indices):
        return False
    for total in (it for it in walk(mention.reading.tree) if isinstance(it, Sum)):
        bare = [it.factors[0] for it in total.terms if len(it.factors) == 1]
        if any(it is symbol for it in bare):
            twins = (it for it in bare if isinstance(it, Symbol) and it.name == symbol.name)
            return any([it.name for it in twin.indices] == letters[::-1] for twin in twins)
    return False


def _is_in_stated_symmetry(mention: Mention) -> bool:
    return any(
        symmetry.symbol.name == mention.symbol.name
        for statement in mention.reading.tree.statements
        for symmetry in stated_symmetries(statement)
    )


def may_be_an_operator(mentions: Sequence[Mention], is_antisymmetric: bool) -> bool:
    """As a generator is, or the field strength of a non-abelian group."""
    if is_antisymmetric and letter_of(mentions[0].symbol.name) in MATRICES:
        return True
    for reading, symbol in mentions:
        is_subject = symbol.span.start <= reading.tree.statements[0].span.start
        for node in (it for it in walk(reading.tree) if isinstance(it, Opaque)):
            is_within = node.span.start <= symbol.span.start < node.span.end
            if _COMMUTATOR.match(node.key) and (is_within or (is_subject and is_antisymmetric)):
                return True
            if is_antisymmetric and len(symbol.indices) == 2 and _TRACE.search(node.key):
                return True
    return False
