"""The LaTeX of a function's value."""

from collections.abc import Callable
from typing import Any

from sympy.printing.latex import LatexPrinter

from tensorideals.calculus.functions import Unspecified, to_sympy
from tensorideals.scalars import symbol


class _Printer(LatexPrinter):  # type: ignore[misc]
    def __init__(self, spelling_of: Callable[[str], str]) -> None:
        super().__init__({"ln_notation": True, "inv_trig_style": "full"})
        self._spelling_of = spelling_of

    def _print_Symbol(self, expr: Any, style: str = "") -> str:
        return self._spelling_of(expr.name)

    def _print_Function(self, expr: Any, exp: str | None = None) -> str:
        if not isinstance(expr, Unspecified):
            return str(super()._print_Function(expr, exp))
        arguments = [self._print(each) for each in expr.args]
        by = " ".join(
            " ".join([it] * count) for it, count in zip(arguments, expr.orders, strict=True)
        )
        marks = "'" * expr.orders[0] if len(arguments) == 1 else f"_{{,{by}}}" * any(expr.orders)
        return f"{expr.name}{marks}({', '.join(arguments)})" + (f"^{{{exp}}}" if exp else "")

    def _print(self, expr: Any, **options: Any) -> str:
        if isinstance(expr, Unspecified):
            return self._print_Function(expr, **options)
        return str(super()._print(expr, **options))


def as_latex(name: str, spelling_of: Callable[[str], str]) -> str:
    text = str(_Printer(spelling_of).doprint(to_sympy(symbol(name))))
    return text.replace(r"\left(", "(").replace(r"\right)", ")").replace(" )", ")")
