"""A derivative by a field takes all else for independent of it. Sometimes that cannot be meant."""

from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.exact.model import Model
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import customs
from tensorideals.deduction.elimination import fully_spelled
from tensorideals.expressions import Polynomial
from tensorideals.geometry.survey import Key, keys_in, survey_of
from tensorideals.setting import Role


def is_open_functional(name: str, model: Model) -> bool:
    """An action or a Lagrangian that nothing spells out."""
    is_known = model.setting.tensor(name, 0) or name in model.glossary.named | model.glossary.fields
    return core_of(name.partition("_")[0]) in customs.FUNCTIONALS and not is_known


def check_spelled_out(operand: Polynomial, model: Model) -> None:
    for name, rank in sorted(keys_in(fully_spelled(operand, model.setting, model.budget))):
        if not rank and is_open_functional(name, model):
            raise UnreadableError(f"no premise says how `{name}` depends on the fields")


def check_independent(operand: Polynomial, field: Key, model: Model) -> None:
    """For an operand whose derivative vanishes. Nobody writes that of a mere other field."""
    survey, keys = survey_of(model.setting), keys_in(operand)
    free = [survey.tensor(*it) for it in keys if it[1] or not survey.is_constant_symbol(it[0])]
    is_spelled_out = field in keys or any(it and it.definition for it in free)
    if not is_spelled_out and any(not it or it.role is Role.PLAIN for it in free):
        raise UnreadableError(f"it is not known what depends on `{field[0]}`")
