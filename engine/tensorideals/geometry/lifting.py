"""From the tensors of the extended setting back to the author's."""

from collections.abc import Iterator, Mapping
from itertools import permutations

from tensorideals.blocks import coordinates
from tensorideals.budget import Budget
from tensorideals.expressions import Derivative, Factor, Index, Term
from tensorideals.geometry.catalogue import Entry, Kind
from tensorideals.geometry.definitions import heights_move
from tensorideals.geometry.preparation import Prepared
from tensorideals.geometry.rigid import fixed_heights
from tensorideals.geometry.spinors import is_form, without_upper_forms
from tensorideals.geometry.survey import MADE_UP_PREFIXES, METRIC_PREFIX, Key, Survey, key_of
from tensorideals.geometry.templates import ONE, Monomial, pattern_of, uncontracted
from tensorideals.geometry.translation import Translator
from tensorideals.geometry.work import Work
from tensorideals.polynomials import fresh_names, index_counts, slots_of, with_slots
from tensorideals.setting import Role

# A trace with more free indices than this is not looked for among the defined tensors.
MAX_FOLDED_RANK = 4

# The height that a slot must have, or None if either will do.
_Demands = tuple[bool | None, ...]


def lift(monomial: Monomial, prepared: Prepared, budget: Budget | None = None) -> Monomial | None:
    """A product of the author's tensors that is a multiple of this one, up to more factors.

    None if it takes a tensor, a derivative or a metric for which the author has no name.
    """
    if prepared.origins is None:
        return monomial
    work = Work(prepared.declared, budget or Budget())
    work.budget.spend(25 * len(monomial))
    if (plain := without_upper_forms(monomial)) is None:
        return None
    written = [_written(work, prepared.origins, factor) for factor in plain]
    if None in written:
        return None
    factors = _at_their_heights(work.survey, [each for each in written if each is not None])
    named = [_named_metric(work.survey, factor) for factor in factors]
    return None if None in named else tuple(each for each in named if each is not None)


def _written(
    work: Work, origins: Mapping[Key, Entry], factor: Factor
) -> tuple[Factor, _Demands] | None:
    survey, entry = work.survey, origins[key_of(factor)]
    is_made_up = entry.kind is not Kind.METRIC and entry.base[0].startswith(MADE_UP_PREFIXES)
    if is_made_up or "" in entry.operators:
        return None
    if entry.kind is Kind.CHRISTOFFEL:
        return _christoffel(survey, entry, factor)
    derivatives = tuple(map(Derivative, entry.operators, factor.indices))
    plain = Factor(entry.base[0], factor.indices[entry.order :], derivatives)
    if entry.kind is Kind.RIGID:
        fixed = fixed_heights(survey, plain)
        return plain, tuple(
            up if kept else None for up, kept in zip(entry.raised, fixed, strict=True)
        )
    if entry.kind is not Kind.METRIC:
        plain = _folded(work, plain)
    return plain, (None,) * len(slots_of(plain))


def _christoffel(survey: Survey, entry: Entry, factor: Factor) -> tuple[Factor, _Demands] | None:
    """The symbol is no tensor, so it is written at its usual heights, under partial derivatives."""
    if entry.order and survey.partial is None:
        return None
    derivatives = tuple(
        Derivative(survey.partial or "", each) for each in factor.indices[: entry.order]
    )
    demands = (*[False] * entry.order, True, False, False)
    return Factor(entry.base[0], factor.indices[entry.order :], derivatives), demands


def _folded(work: Work, factor: Factor) -> Factor:
    """A trace that has a name of its own, as the Ricci tensor has, is written with that name."""
    free = uncontracted(factor.indices)
    if len(free) == len(factor.indices) or len(free) > MAX_FOLDED_RANK:
        return factor
    pattern, filling = pattern_of(Factor(factor.name, factor.indices))

    def compute() -> Factor | None:
        labels = [pattern.indices[slot] for slot in free]
        traced = Translator(work).polynomial([Term(ONE, (pattern,))])
        for candidate in _defined_traces(work.survey, labels):
            value = Translator(work).polynomial([Term(ONE, (candidate,))])
            monomials = [term.factors for term in traced + value]
            if len(value) == 1 and len(monomials) == 2:
                places = coordinates(monomials, work.setting_of(monomials), work.budget)
                if places[1].keys() == {0}:
                    return candidate
        return None

    found = work.recall(("folded", pattern), compute)
    if found is None:
        return factor
    return Factor(
        found.name, tuple(filling[each.name] for each in found.indices), factor.derivatives
    )


def _defined_traces(survey: Survey, labels: list[Index]) -> Iterator[Factor]:
    for tensor in sorted(survey.setting.tensors, key=lambda tensor: tensor.name):
        definition = tensor.definition
        if definition is None or tensor.rank != len(labels) or len(definition.value) != 1:
            continue
        if heights_move(survey, definition) and not any(
            factor.derivatives for factor in definition.value[0].factors
        ):
            yield from (Factor(tensor.name, order) for order in permutations(labels))


def _at_their_heights(survey: Survey, written: list[tuple[Factor, _Demands]]) -> list[Factor]:
    """Give each slot the height it demands, with a metric where its index cannot have that."""
    rows = [list(slots_of(factor)) for factor, _ in written]
    ends: dict[object, list[tuple[int, int, bool | None]]] = {}
    for at, (row, (_, demands)) in enumerate(zip(rows, written, strict=True)):
        for slot, (index, demand) in enumerate(zip(row, demands, strict=True)):
            key = (at, slot) if index.fixed else index.name
            ends.setdefault(key, []).append((at, slot, demand))
    names = fresh_names(index_counts(factor for factor, _ in written))
    metrics = []
    for (at, slot, demand), *partner in ends.values():
        index = rows[at][slot]
        for far_at, far_slot, far_demand in partner:
            if demand is None and far_demand is None:
                continue
            up = demand if far_demand is None else not far_demand
            index = rows[at][slot] = index._replace(up=bool(up))
            rows[far_at][far_slot] = rows[far_at][far_slot]._replace(up=not up)
        if demand is None or demand == index.up:
            continue
        if partner and survey.metric(index.family).name.startswith(METRIC_PREFIX):
            rows[at][slot] = index._replace(up=demand)
            continue
        inner = rows[at][slot] = Index(next(names), demand, index.family)
        metrics.append(Factor(METRIC_PREFIX + index.family, (index, inner._replace(up=not demand))))
    return metrics + [
        with_slots(factor, row) for (factor, _), row in zip(written, rows, strict=True)
    ]


def _named_metric(survey: Survey, factor: Factor) -> Factor | None:
    """A delta where that is the metric, since authors write one for mixed indices."""
    if is_form(factor):
        return _named_form(survey, factor)
    if not factor.name.startswith(METRIC_PREFIX):
        return factor
    for role in (Role.KRONECKER, Role.METRIC):
        for name in sorted(each.name for each in survey.setting.tensors if each.role is role):
            if survey.acts_as_metric(factor._replace(name=name)):
                return factor._replace(name=name)
    return None


def _named_form(survey: Survey, form: Factor) -> Factor | None:
    first, second = form.indices
    metric = survey.symplectic[first.family]
    if first.up == second.up:
        return form._replace(name=metric.name)
    delta = _named_metric(survey, form._replace(name=METRIC_PREFIX))
    return delta or (form._replace(name=metric.name) if metric.has_mixed_form else None)
