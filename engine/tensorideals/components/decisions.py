"""From the values in every case to one answer."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from tensorideals.budget import Budget
from tensorideals.components.atoms import shown
from tensorideals.components.jets import Point
from tensorideals.components.outcomes import Decision, Outcome
from tensorideals.components.questions import Case, Question
from tensorideals.components.sampling import Sampler
from tensorideals.components.tables import Position, collected

MAX_RATIO_PART = 2**32


class _Finding(NamedTuple):
    case: Case
    # The first component that differs, if any does.
    position: Position | None
    doubt: str


def decided(
    question: Question,
    cases: Sequence[Case],
    sampler: Sampler,
    budget: Budget,
    factor: Fraction = Fraction(1),
) -> Decision:
    """Whether the left side is `factor` times the right."""
    findings = [_finding(question, case, sampler, budget, factor) for case in cases]
    failed = [each for each in findings if each.position is not None]
    if not failed:
        return Decision(Outcome.ZERO)
    if len(failed) < len(findings):
        return _mixed(findings)
    if doubts := [each.doubt for each in failed if each.doubt]:
        return Decision(Outcome.UNDECIDED, doubts[0])
    names = [index.name for index in question.free]
    component = tuple(zip(names, failed[0].position or (), strict=True))
    return Decision(Outcome.NONZERO, component=component)


def _finding(
    question: Question, case: Case, sampler: Sampler, budget: Budget, factor: Fraction
) -> _Finding:
    sample = sampler.sample(case.rows, case.expressions(), budget)
    weights = (factor.denominator, -factor.numerator)
    differences = []
    for geometry in sample.geometries:
        products = (
            (position, weight, (value,))
            for weight, table in zip(weights, question.tables(case, geometry), strict=True)
            for position, value in table.items()
        )
        differences.append(set(collected(geometry.ring, products)))
    if certain := set.intersection(*differences):
        return _Finding(case, min(certain), sample.doubt)
    if possible := set.union(*differences):
        return _Finding(case, min(possible), "it depends on how its roots are related")
    return _Finding(case, None, "")


def _mixed(findings: Sequence[_Finding]) -> Decision:
    failing = [each.case.branch for each in findings if each.position is not None]
    branch = next((it.case.branch for it in findings if it.case.branch not in failing), None)
    if branch is None:
        return Decision(Outcome.UNDECIDED, "it depends on the orientation of the volume form")
    # Drop each sign that is not needed to keep the failing branches out.
    signs = dict(branch.signs)
    for factor in reversed(branch.signs):
        rest = {it: sign for it, sign in signs.items() if it != factor}
        if all(any(each.signs.get(it) == -sign for it, sign in rest.items()) for each in failing):
            signs = rest
    where = tuple(shown(sign * factor, branch.originals) for factor, sign in signs.items())
    conditions = " and ".join(f"{each} > 0" for each in where)
    return Decision(Outcome.UNDECIDED, f"it depends on signs, and holds where {conditions}", where)


def ratio_of(
    question: Question, cases: Sequence[Case], sampler: Sampler, budget: Budget
) -> Fraction | None:
    """One component suggests it, and all of them must confirm it in every case."""
    case = cases[0]
    geometry = sampler.sample(case.rows, case.expressions(), budget).geometries[0]
    left, right = question.tables(case, geometry)
    if not left or left.keys() != right.keys():
        return None
    assert isinstance(geometry.ring, Point)
    position, prime = min(left), geometry.ring.prime
    residue = left[position].value * pow(right[position].value, -1, prime) % prime
    # If the residue is a/b, then residue/prime lies very near a fraction over b.
    near = Fraction(residue, prime).limit_denominator(MAX_RATIO_PART)
    ratio = Fraction(residue * near.denominator - near.numerator * prime, near.denominator)
    if abs(ratio.numerator) > MAX_RATIO_PART:
        return None
    holds = decided(question, cases, sampler, budget, ratio).outcome is Outcome.ZERO
    return ratio if holds else None
