"""A basis of all contractions of some factors."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction

from tensorideals.blocks.canonical import CanonicalSpace
from tensorideals.blocks.enumeration import contraction_graphs
from tensorideals.budget import Budget, LimitError
from tensorideals.expressions import Factor, Index, Term
from tensorideals.geometry import lift, prepare
from tensorideals.geometry.spinors import is_form, moved, mover, without_upper_forms
from tensorideals.geometry.survey import made_up_form, survey_of
from tensorideals.polynomials import number_dummies, slots_of, with_slots
from tensorideals.relations import prepared_relations
from tensorideals.search.candidates import MAX_CANDIDATES, StandIns, is_plain
from tensorideals.setting import Setting


def basis(
    factors: Sequence[Factor],
    setting: Setting,
    free: Sequence[Index] = (),
    budget: Budget | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> tuple[Term, ...]:
    """Independent contractions of the factors, with these free indices, that span all others.

    The factors' own indices only tell the family of each slot. Terms with derivatives count up to
    terms with more factors. `progress(done, total)` is called as the work goes on.
    """
    if len({index.name for index in free if not index.fixed}) < sum(not i.fixed for i in free):
        raise ValueError("the free indices of a basis must differ from one another")
    budget = budget or Budget()
    report = progress or (lambda done, total: None)
    stand_ins = StandIns(factors, setting, budget)
    symplectic = survey_of(setting).symplectic
    tensors = (*stand_ins.setting.tensors, *map(made_up_form, symplectic))
    space = CanonicalSpace(replace(stand_ins.setting, tensors=tensors), budget)
    outer = [moved(i) if i.family in symplectic and not i.up else i for i in free]
    graphs = contraction_graphs(_with_forms(stand_ins.hidden(factors), free, setting), outer, space)
    spelled = []
    for done, graph in enumerate(graphs):
        report(done, len(graphs) + 1)
        spelled += [space.spell(axis) for axis in space.axes_on(graph)]
        if len(spelled) > MAX_CANDIDATES:
            raise LimitError(f"a basis has more than {MAX_CANDIDATES:,} terms")
    report(len(graphs), len(graphs) + 1)
    monomials = (without_upper_forms(stand_ins.restored(each.factors)) for each in sorted(spelled))
    terms = [
        Term(Fraction(1), monomial)
        for monomial in monomials
        if monomial is not None and not any(map(is_form, monomial))
    ]
    independent = _independent(terms, setting, budget)
    report(len(graphs) + 1, len(graphs) + 1)
    return independent


def _with_forms(factors: Sequence[Factor], free: Sequence[Index], setting: Setting) -> list[Factor]:
    """Lower the spinor slots, and add the forms that join them to each other and the outside."""
    result = list(factors)
    for family in survey_of(setting).symplectic:
        result = [
            with_slots(
                each, [i._replace(up=False) if i.family == family else i for i in slots_of(each)]
            )
            for each in result
        ]
        ends = [*free, *(index for each in factors for index in slots_of(each))]
        upper = Index("", True, family)
        result += [mover(upper, upper)] * (sum(index.family == family for index in ends) // 2)
    return result


def _independent(terms: Sequence[Term], setting: Setting, budget: Budget) -> tuple[Term, ...]:
    """Drop what traces, definitions, derivatives and the dimension make dependent."""
    polynomials = [(term,) for term in terms]
    prepared = prepare(polynomials, setting, budget, leading=True)
    kept: Sequence[int] = range(len(terms))
    if not is_plain(polynomials, prepared, budget):
        relations = prepared_relations(prepared, budget)
        if relations.limit:
            raise LimitError(relations.limit)
        kept = relations.independent
    return tuple(_folded(terms[at], setting, budget) for at in kept)


def _folded(term: Term, setting: Setting, budget: Budget) -> Term:
    """Write the term as the canonical form does, where that changes its factors.

    A trace may have a name, as Ricci's has. An index under a partial derivative needs a metric.
    """
    if not any(factor.derivatives or _has_trace(factor) for factor in term.factors):
        return term
    prepared = prepare([(term,)], setting, budget, leading=True, uniform=True)
    (value,) = prepared.polynomials
    lifted = lift(value[0].factors, prepared, budget) if len(value) == 1 else None
    if lifted is None or _slot_count(lifted) == _slot_count(term.factors):
        return term
    return number_dummies(Term(Fraction(1), lifted))


def _has_trace(factor: Factor) -> bool:
    return len({index.name for index in factor.indices}) < len(factor.indices)


def _slot_count(factors: Sequence[Factor]) -> int:
    return sum(len(factor.indices) for factor in factors)
