"""The words and the edits that make an equation a textbook formula."""

from riccilint.findings import Edit, Fix
from riccilint.fixes.coefficients import rescale
from riccilint.fixes.cutting import apply_apart, edit_between
from riccilint.fixes.indices import replacement, spelled
from riccilint.fixes.relations import shortened
from riccilint.fixes.scalars import ScalarWriter, UnwritableError
from riccilint.fixes.sums import resign
from riccilint.proof.context import context_of
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Number, Sum, Term
from riccilint.snapshot import Snapshot
from riccilint.textbook.monomials import Scaling
from riccilint.textbook.recognition import Mend, recognise
from riccilint.textbook.screening import Candidate, candidates_in
from tensorideals.budget import Budget, LimitError


def in_words(mend: Mend, snapshot: Snapshot) -> tuple[str, str]:
    """What completes "it would be if ...", and the title of the fix."""
    change = mend.change
    term = shortened(snapshot.text[slice(*change.term.span)])
    if isinstance(change, Scaling):
        if change.ratio != -1:
            match change.term.factors:
                case (Number(value),):
                    right = value * change.ratio
                    return f"this `{term}` is {right}", f"Change {term} to {right}"
            return f"`{term}` is multiplied by {change.ratio}", f"Multiply {term} by {change.ratio}"
        sign = "minus" if change.term.sign > 0 else "plus"
        return f"`{term}` has a {sign} sign", f"Change the sign of {term}"
    old, new = (spelled(snapshot, index) for index in change.letters[0])
    if len(change.letters) > 1:
        return f"`{old}` and `{new}` change places in `{term}`", f"Swap {old} and {new} in {term}"
    return f"`{old}` is `{new}` in `{term}`", f"Change {old} to {new} in {term}"


def fix_of(mend: Mend, candidate: Candidate, snapshot: Snapshot) -> Fix | None:
    """It is read back first. It is never safe: only the author knows what was meant."""
    try:
        mended = apply_apart(snapshot.text, _edits(mend, candidate, snapshot))[0]
    except (UnwritableError, LimitError):
        return None
    after = candidates_in(snapshot.reading.parse_edited(mended), snapshot.scope)
    # The mend may shift what follows it, and the sign that opens a statement.
    same = (it for it in after if abs(it.span.start - candidate.span.start) <= 1)
    if not any(len(it.sides) == len(candidate.sides) and recognise(it).entry for it in same):
        return None
    return Fix(in_words(mend, snapshot)[1], (edit_between(snapshot.text, mended),))


def _is_typed_out(term: Term, snapshot: Snapshot) -> bool:
    """Whether its text yields nothing else, as in a box or under a brace."""
    inside = (it for it in walk(snapshot.tree) if isinstance(it, Sum))
    return sum(other.span == term.span for it in inside for other in it.terms) == 1


def _edits(mend: Mend, candidate: Candidate, snapshot: Snapshot) -> list[Edit]:
    change, text = mend.change, snapshot.text
    if not isinstance(change, Scaling):
        places = [(index.own, source) for index, source in change.letters if index.own]
        if len(places) < len(change.letters):
            raise UnwritableError("an index comes from a macro")
        return sorted(replacement(text, own, spelled(snapshot, source)) for own, source in places)
    term = change.term
    if change.term.frozen and not _is_typed_out(term, snapshot):
        raise UnwritableError(f"the term {term.frozen}")
    sign, edits = -term.sign, list[Edit]()
    if change.ratio != -1:
        context = context_of(snapshot, Budget())
        sign, edits = rescale(term, change.ratio, context, ScalarWriter(context))
    sums = (it for side in candidate.sides for it in walk(side) if isinstance(it, Sum))
    is_first = any(it.terms and it.terms[0].span == term.span for it in sums)
    return resign(term, sign, is_first, text) + edits
