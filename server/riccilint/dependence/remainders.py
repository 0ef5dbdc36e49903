"""What is left of an equation that does not hold, in as few of its own terms as is cheap."""

from riccilint.dependence.context import Context
from riccilint.dependence.coordinates import combination, coordinates_of, ratio_of
from riccilint.dependence.statements import Step
from tensorideals.expressions import Polynomial
from tensorideals.forms import normal_form
from tensorideals.polynomials import slots_of


def remainder_of(step: Step, context: Context) -> Polynomial:
    lowering = context.lowering
    members = sorted(step.members, key=lambda member: _size(step.leaves[member[0]].polynomial))
    for at, _ in members:
        if ratio := ratio_of(step.remainder, step.coordinates.vector(at)):
            remainder = combination({at: ratio}, step.leaves)
            break
    else:
        leaves = [step.leaves[at] for at, _ in members]
        signs = enumerate(sign for _, sign in members)
        remainder = combination(coordinates_of(leaves, lowering).total(signs), leaves)
    return normal_form(remainder, lowering.setting, lowering.budget)


def _size(polynomial: Polynomial) -> int:
    return sum(1 + len(slots_of(factor)) for term in polynomial for factor in term.factors)
