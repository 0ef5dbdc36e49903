"""Decides whether letters that do not balance are a slip.

A mismatch that one rename mends is rarely meant. A term that merely lacks an index often is, for
authors suppress the indices of vectors, matrices and spinors, so that takes more evidence.
"""

from riccilint.indices.balance import Balance, Mismatch, Repetition
from riccilint.indices.excuses import (
    agree_if_unsummed,
    are_alike_but_for_indices,
    has_same_symbols,
    has_symbol,
    is_diagonal,
    is_ordered_product,
    is_plain_scalar,
    is_variable,
    is_written_within,
    sums_explicitly,
)
from riccilint.indices.families import alphabet_of, core_of
from riccilint.indices.habits import is_staggered, is_tensorial
from riccilint.indices.structure import TermIndices, Use
from riccilint.indices.trust import Credit, Trust
from riccilint.latex.syntax import Symbol

_MATRICES = ("", r"\gamma", r"\sigma")  # A bracket has no name.


def is_mismatch(trust: Trust, balance: Balance, mismatch: Mismatch) -> bool:
    uses = mismatch.extra + mismatch.missing
    if mismatch.in_one_sum and all(map(trust.is_declared, uses)):
        return True
    if not mismatch.in_one_sum and _is_list_of_zeros(balance, mismatch):
        return False
    if agree_if_unsummed(*mismatch.terms) or _is_pattern(balance, mismatch):
        return False
    if mismatch.renames and _is_mistyped(trust, balance, mismatch):
        return True
    if any(trust.credit(use) < Credit.TENSOR for use in uses):
        return False
    is_sure = all(map(trust.is_declared, uses))
    unexplained = [each for each in balance.mismatches if trust.habits.is_short or not each.renames]
    if not is_sure and (len(unexplained) > 1 or sums_explicitly(balance.terms, uses)):
        return False
    if not mismatch.is_swap:
        return _is_omission(trust, mismatch, is_sure)
    is_one_alphabet = len({use.alphabet for use in uses}) == 1
    return is_one_alphabet and not are_alike_but_for_indices(*mismatch.terms)


def _is_pattern(balance: Balance, mismatch: Mismatch) -> bool:
    """As in `V_a + V_b = W_c` or `t_{ab} + t_{bc} = t_{ac}`, where no two terms agree."""
    if len(balance.mismatches) < 2 or len(mismatch.agreeing) > 1:
        return False
    uses = [use for term in mismatch.terms for each in term.uses.values() for use in each]
    return has_same_symbols(*mismatch.terms) or not any(map(is_tensorial, uses))


def _is_list_of_zeros(balance: Balance, mismatch: Mismatch) -> bool:
    """Each side of `A = B = 0` may be zero in its own right, rather than a step of a derivation."""
    if len(balance.sums) < 3 or not balance.sums[-1].terms[0].is_zero:
        return False
    if not mismatch.renames or not (mismatch.is_swap or mismatch.renames[0].keeps_heights):
        return True
    if any(len(term.total.terms) > 1 for term in mismatch.terms):
        return False
    is_twin = mismatch.is_swap and has_same_symbols(*mismatch.terms)
    return is_twin or any(term.has_components for term in mismatch.terms)


def _is_mistyped(trust: Trust, balance: Balance, mismatch: Mismatch) -> bool:
    use, model = mismatch.renames[0].use, mismatch.renames[0].model
    least, most = sorted((trust.credit(use), trust.credit(model)))
    if most < Credit.TENSOR and not (least and _is_tensor_equation(trust, balance, mismatch)):
        return False
    if use.alphabet != model.alphabet:
        # Conjugation dots or bars an index, and `X^I = x^i` embeds one space in another.
        if core_of(use.index.name) == core_of(model.index.name):
            return False
        sizes = sorted(len(term.uses) for term in mismatch.terms)
        is_case = use.index.name.swapcase() == model.index.name
        if sizes[is_case] < 2 and not mismatch.in_one_sum:
            return False
    if {use.index.name, model.index.name} & mismatch.alike[0].bound:
        # `\sum_i x_{ij}` rightly leaves `j` free, even if the other side does not say so.
        is_apart = use.siblings is not model.siblings
        is_alike = use.letters == model.letters or (
            use.alphabet == model.alphabet and most is Credit.TENSOR
        )
        return is_apart and is_alike and bool(least or most is Credit.TENSOR)
    if not mismatch.is_swap:
        return _is_broken_pair(trust, balance, mismatch, least)
    if use.head == model.head and all(is_variable((), each) for each in (use, model)):
        return False
    if len(mismatch.alike) + len(mismatch.agreeing) > 2:
        return True
    if not are_alike_but_for_indices(*mismatch.terms):
        return True
    is_spacetime = use.letters == "greek" or (use.alphabet == "greek" and use.rank > 1)
    return trust.is_declared(use) or (least is Credit.TENSOR and is_spacetime)


def _is_tensor_equation(trust: Trust, balance: Balance, mismatch: Mismatch) -> bool:
    """Whether the equation itself vouches for symbols that the document never contracts."""
    rename = mismatch.renames[0]
    if len(balance.mismatches) > 1:
        return False
    letters = rename.model.letters
    is_respected = letters in trust.habits.staggered or letters == "greek"
    if not mismatch.is_swap and rename.keeps_heights and is_respected:
        return True
    return any(
        is_tensorial(use) and use.alphabet == rename.use.alphabet and trust.credit(use)
        for term in mismatch.terms
        for uses in term.uses.values()
        for use in uses
    )


def _is_broken_pair(trust: Trust, balance: Balance, mismatch: Mismatch, least: Credit) -> bool:
    """One term has two free indices more than the other: should they be one summed index?"""
    richer, poorer = mismatch.richer_and_poorer
    uses = mismatch.extra + mismatch.missing
    first, second = uses[0], uses[-1]
    keeps_heights = mismatch.renames[0].keeps_heights
    if not keeps_heights and sums_explicitly(balance.terms, uses):
        return False
    if any(use.index.name in poorer.places for use in uses):
        return keeps_heights or least > Credit.NONE
    if not poorer.uses and all(is_written_within(poorer, use.index.name) for use in uses):
        return False
    if first.siblings is second.siblings and not poorer.uses:
        # `g_{ab} = 1` and `M^a_b = M` speak of matrices.
        has_pairs = len(richer.free) < len(richer.uses)
        is_scalar = is_plain_scalar(poorer, False) and not has_symbol(poorer, first.head)
        return keeps_heights and (has_pairs or is_scalar)
    shown = [each[0] for each in poorer.uses.values()]
    if keeps_heights:
        # `(\sigma^{ab})_\alpha{}^\beta` may be set equal to a matrix with no spinor indices.
        is_matrix = first.siblings is second.siblings and (
            core_of(first.head) in _MATRICES or all(use.alphabet != first.alphabet for use in shown)
        )
        return not is_matrix or any(use.letters == first.letters for use in shown)
    is_sure = max(map(trust.credit, uses)) is Credit.TENSOR
    if not (is_sure or (least and shown and first.siblings is not second.siblings)):
        return False
    if any(use.letters == first.letters for use in shown):
        return mismatch.in_one_sum or not poorer.has_components
    # Else the poorer side may be a matrix in these indices, unless they are summed at one height.
    is_level = first.letters not in trust.habits.staggered
    is_plain = is_plain_scalar(poorer, True) and not is_ordered_product(richer)
    are_contracted_elsewhere = all(trust.is_known(use) or use.is_derivative for use in uses)
    if poorer.uses or least < Credit.TENSOR:
        return is_level and is_plain and are_contracted_elsewhere and first.head != second.head
    return is_level and is_plain


def _is_omission(trust: Trust, mismatch: Mismatch, is_declared: bool) -> bool:
    _, poorer = mismatch.richer_and_poorer
    uses = mismatch.extra + mismatch.missing
    for use in uses:
        if not is_declared and is_variable(mismatch.terms, use):
            return False
        pair = poorer.places.get(use.index.name)
        # A pair at one height may be unsummed, as in `m_i \delta_{ij}`.
        if not is_staggered(pair) if pair else is_written_within(poorer, use.index.name):
            return False
    shown = [each[0] for each in poorer.uses.values() if trust.credit(each[0]) is Credit.TENSOR]
    if mismatch.in_one_sum:
        if {use.alphabet for use in uses} <= {use.alphabet for use in shown}:
            return True
        return is_plain_scalar(poorer, False) and _is_never_suppressed(trust, mismatch, poorer)
    if is_declared and is_plain_scalar(poorer, False):
        is_formula = len(poorer.total.terms) > 1 or len(poorer.term.factors) > 1
        return bool(shown) or is_formula
    is_shown = {use.letters for use in uses} <= {use.letters for use in shown}
    return is_shown and not poorer.has_components


def _is_never_suppressed(trust: Trust, mismatch: Mismatch, poorer: TermIndices) -> bool:
    """In `x + t e_i` the index only picks a vector. A missing unit matrix is a slip, though."""
    uses = mismatch.extra + mismatch.missing
    is_lone_letter = len(poorer.term.factors) == 1 and isinstance(poorer.term.factors[0], Symbol)
    if poorer.uses:
        is_greek = all(use.letters == "greek" for use in uses)
        return is_greek or all(use.alphabet in map(alphabet_of, poorer.places) for use in uses)
    if len(uses) > 1:
        # In `A_{ij} - \lambda` the unit matrix is understood.
        is_spacetime = all(use.letters in ("greek", "latin a-h") for use in uses)
        return len({use.alphabet for use in uses}) == 1 and (is_spacetime or not is_lone_letter)
    if trust.habits.is_short:
        name = uses[0].index.name
        return (
            name in trust.notation.indices
            or name == r"\mu"
            or uses[0].letters == "latin a-h"
            or (uses[0].is_derivative and uses[0].alphabet == "greek")
        )
    return uses[0].letters == "greek" and (uses[0].is_derivative or trust.is_known(uses[0]))


def is_repetition(trust: Trust, repetition: Repetition) -> bool:
    uses, renames = repetition.uses, repetition.renames
    credits = [trust.credit(use) for use in uses]
    if all(map(trust.is_declared, uses)):
        return bool(renames) or not _may_be_unsummed(uses)
    if renames and repetition.reference is not None:
        return Credit.TENSOR in credits or (all(credits) and any(map(is_tensorial, uses)))
    is_short = trust.habits.is_short
    is_unsummed = _may_be_unsummed(uses) if is_short else is_diagonal(uses)
    if is_unsummed and not (renames and renames[0].keeps_heights):
        return False
    if uses[0].index.name in trust.notation.indices and min(credits) is Credit.TENSOR:
        return True
    if any(is_staggered((uses[0], use)) for use in uses[1:]):
        return (max(credits) if is_short or renames else min(credits)) is Credit.TENSOR
    if min(credits) < Credit.TENSOR or not any(map(is_tensorial, uses)):
        return False
    # Three at one height may be a sum over principal axes, as in `Q_{ik} \lambda_k Q_{jk}`.
    return (
        len(uses) % 2 == 0
        or all(map(is_tensorial, uses))
        or (is_short and len(repetition.term.free) < 2)
    )


def _may_be_unsummed(uses: list[Use]) -> bool:
    r"""Diagonal components, as in `g_{ii} T^{ii}` or `\Gamma^i_{ii}`."""
    is_connection = any(use.head == r"\Gamma" for use in uses)
    return is_diagonal(uses) and (
        is_connection or (min(use.rank for use in uses) == 2 and len(uses) % 2 == 0)
    )
