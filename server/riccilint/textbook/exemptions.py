"""Why an equation that is one change from a textbook formula may still be meant."""

from riccilint.semantics.customs import KRONECKER
from riccilint.semantics.typed import Symbol
from riccilint.textbook.casting import Cast
from riccilint.textbook.changes import Renaming, slip_of
from riccilint.textbook.monomials import Scaling
from riccilint.textbook.names import label_of, letter_of
from riccilint.textbook.screening import Candidate

_SECOND_ORDER = ("(2)}", "[2]}")


def may_be_meant(change: Scaling | Renaming, cast: Cast, candidate: Candidate) -> bool:
    slip = slip_of(change)
    return (
        slip not in cast.entry.slips
        or _letters_leave_doubt(change, cast, candidate)
        or _subject_is_labelled(cast)
        or (slip == "sign" and _may_hide_signature(cast, candidate))
        or _trace_may_be_another(cast, candidate)
    )


def _letters_leave_doubt(change: Scaling | Renaming, cast: Cast, candidate: Candidate) -> bool:
    """Under other letters only the pattern among the terms tells a formula, not their size."""
    played = [(letter_of(name), cast.kind(role)) for (name, _), role in cast.roles.items()]
    unusual = [(letter, kind) for letter, kind in played if not kind.is_usual(letter)]
    if any(letter in kind.doubtful for letter, kind in unusual):
        return True
    is_whole = isinstance(change, Scaling) and candidate.is_whole_side(change.term)
    return cast.entry.any_letters and bool(unusual) and is_whole


def _subject_is_labelled(cast: Cast) -> bool:
    r"""`\epsilon^A` may be an antisymmetric part, and `\Gamma^{(2)}` a term of a series."""
    subject = next(iter(cast.entry.symbols))
    labels = {role: label_of(name) for (name, _), role in cast.roles.items()}
    own = labels.pop(subject, "")
    if not own or own in labels.values():
        return False
    return cast.entry.labels_matter or own in _SECOND_ORDER


def _may_hide_signature(cast: Cast, candidate: Candidate) -> bool:
    r"""The spatial part of the metric may be `-\delta_{ij}`."""
    return any(kind.in_spacetime for kind in cast.entry.symbols.values()) and any(
        atom.symbol == (KRONECKER, 2)
        and atom.indices[0].up == atom.indices[1].up
        and not atom.indices[0].name.startswith("\\")
        for monomial in candidate.monomials
        for atom in monomial.atoms
    )


def _trace_may_be_another(cast: Cast, candidate: Candidate) -> bool:
    """In `S_{ab} = T_{ab} - S g_{ab} / 4`, the scalar `S` may name the trace of `T`."""
    first = candidate.sides[0].terms
    if len(first) != 1 or not isinstance(defined := first[0].factors[-1], Symbol):
        return False
    role = cast.roles.get((defined.name, len(defined.indices)), "")
    return role in cast.traces.values()
