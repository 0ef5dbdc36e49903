"""Values as LaTeX, in the author's own symbols."""

from contextlib import suppress
from typing import Any

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef
from sympy.printing.latex import LatexPrinter

from riccilint.verdicts import LineElement
from riccilint.verification.components.metric import Metric
from riccilint.verification.components.nodes import DOT, PRIME
from tensorideals.budget import Budget
from tensorideals.components import UndecidedError

_MOST_MARKS = 3


class Printer(LatexPrinter):  # type: ignore[misc]
    """Functions stand without their arguments, with dots and primes where those are clear."""

    def __init__(self, metric: Metric, element: LineElement, budget: Budget) -> None:
        super().__init__({"ln_notation": True, "inv_trig_style": "full"})
        self._coordinates, self._rates = metric.coordinates, element.rates
        self._short: dict[Expr, Expr] = {}
        for name, power in metric.abbreviations.items():
            with suppress(UndecidedError):
                value = metric.chart(budget).value(metric.values[name] ** power, budget=budget)
                sums = [it for it in sympy.Mul.make_args(value) if it.is_Add]
                if len(sums) == 1 and not value.has(sympy.log):
                    short = sympy.Symbol(name) ** power * sums[0] / value
                    self._short = {sums[0]: short, -sums[0]: -short} | self._short

    def latex(self, value: Expr) -> str:
        short = value.replace(lambda it: it in self._short, self._short.get)
        parts = short.atoms(sympy.Subs, sympy.Derivative, AppliedUndef)
        named = short.xreplace({it: sympy.Symbol(self._name(it)) for it in parts})
        return " ".join(self.doprint(named).split()).replace(r" \right)", r"\right)")

    def _name(self, node: Expr) -> str:
        if isinstance(node, AppliedUndef):
            return self._marked(node, "")
        if isinstance(node, sympy.Subs):
            call = node.expr.expr.xreplace(dict(zip(node.variables, node.point, strict=True)))
            return self._marked(call, "'" * node.expr.derivative_count)
        call, variables = node.expr, list(node.variables)
        name, time = str(call.func.__name__), self._coordinates.time
        is_primed = (name, PRIME) in self._rates and (name, DOT) not in self._rates
        dots = 0 if is_primed and len(call.args) == 1 else variables.count(time)
        space = {*call.args} - {time} or {*call.args}
        if len(space) > 1 or len(variables) > _MOST_MARKS:
            if "_" not in name:
                return f"{name}_{{,{' '.join(map(str, variables))}}}"
            return "(" + "".join(rf"\partial_{{{it}}} " for it in variables) + name + ")"
        stem, mark, label = name.partition("_")
        stem = rf"\{'d' * dots}ot{{{stem}}}" if dots else stem
        return stem + "'" * (len(variables) - dots) + mark + label

    def _marked(self, call: Expr, primes: str) -> str:
        is_plain = all(it.is_Symbol for it in call.args)
        arguments = "" if is_plain else f"({', '.join(map(self.doprint, call.args))})"
        return str(call.func.__name__) + primes + arguments

    def _print_Symbol(self, expr: Any, style: str = "") -> str:
        return str(expr.name)

    def _print_Function(self, expr: Any, exp: str | None = None) -> str:
        if len(expr.args) != 1 or not expr.args[0].is_Symbol or not expr.func.__name__.islower():
            return str(super()._print_Function(expr, exp))
        written = str(super()._print_Function(expr, exp))
        name = expr.args[0].name
        return written.replace(rf"{{\left({name} \right)}}", " " * name[0].isalpha() + name)
