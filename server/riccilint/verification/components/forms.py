"""Differentials, and the metric that a quadratic form in them gives."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

import sympy
from sympy import Expr

from riccilint.latex.syntax.alphabets import core_of
from riccilint.lowering.values import UnreadableError
from riccilint.semantics import typed
from riccilint.semantics.traversal import walk
from riccilint.verification.components import customs
from riccilint.verification.components.scalars import Scalars
from riccilint.verification.components.symbols import Coordinates

# Stand-ins for the parts of a line element that span the coordinates which it does not name.
SPHERE, EUCLIDEAN, MINKOWSKI = (sympy.Symbol(f"d {it}") for it in ("sphere", "space", "spacetime"))

_NUMBERED = re.compile(r"x\^\{(\d)\}")
_FLAT_METRICS = {r"\delta": EUCLIDEAN, r"\eta": MINKOWSKI}

# By the places of the differentials in each monomial.
Form = dict[tuple[int, ...], Expr]


def differential(node: typed.Differential, scalars: Scalars, is_scaled: bool) -> Expr:
    symbols, name = scalars.symbols, node.operand
    coordinates = symbols.coordinates
    if name in coordinates.names:
        return coordinates.differentials[coordinates.names.index(name)]
    if not node.inner and (defined := symbols.defined(node.name, scalars.sum)) is not None:
        return defined
    if numbered := _NUMBERED.fullmatch(name):
        place = int(numbered[1]) - (coordinates.time != coordinates.symbols[0])
        if 0 <= place < len(coordinates.names):
            scale = coordinates.light if is_scaled and not place else 1
            return scale * coordinates.differentials[place]
    if core_of(name) in customs.SPHERES or customs.VECTOR.fullmatch(name):
        return sympy.sqrt(SPHERE if core_of(name) in customs.SPHERES else EUCLIDEAN)
    value = scalars.sum(node.inner[0]) if node.inner else symbols.defined(name, scalars.sum)
    if value is None or not coordinates.within(value):
        listed = " ".join(coordinates.names)
        written = f"d{' ' * name[:1].isalpha()}{name}".replace("d ", "d")
        raise UnreadableError(
            f"`{written}` is not defined beside it, and the coordinates are `{listed}`"
        )
    pairs = zip(coordinates.symbols, coordinates.differentials, strict=True)
    return sympy.Add(*(value.diff(coordinate) * step for coordinate, step in pairs))


def with_flat_parts(total: typed.Sum, defined: Collection[str]) -> typed.Sum:
    r"""With one node for each `\eta_{\mu\nu} dx^\mu dx^\nu` and `dx_i dx^i`.

    A matrix that is `defined` stands for its form.
    """
    terms = []
    for term in total.terms:
        factors = [
            replace(it, content=with_flat_parts(it.content, defined))
            if isinstance(it, typed.Group)
            else it
            for it in term.factors
        ]
        steps = [it for it in factors if _is_indexed_step(it)]
        if len(steps) == 2:
            factors = [it for it in factors if not any(it is step for step in steps)]
            factors = _contracted(factors, steps, defined)
        terms.append(replace(term, factors=tuple(factors)))
    return replace(total, terms=tuple(terms))


def _contracted(
    factors: list[typed.Node], steps: list[typed.Node], defined: Collection[str]
) -> list[typed.Node]:
    span, names = steps[0].span, [getattr(it, "name", "") for it in factors]
    if type(steps[0]) is not type(steps[1]):
        is_greek = any("\\" in getattr(it, "name", "") for it in walk(steps[0]))
        return [*factors, typed.Opaque(str(MINKOWSKI if is_greek else EUCLIDEAN), span)]
    for at, node in enumerate(factors):
        if (flat := _flat_metric(node)) is not None:
            return [*factors[:at], typed.Opaque(str(flat), span), *factors[at + 1 :]]
    if not any("_" in name and name in defined for name in names):
        raise UnreadableError("the components of the matrix in it are not given")
    return factors


def _is_indexed_step(node: typed.Node) -> bool:
    if isinstance(node, typed.Raised):
        step = node.inner[0].terms[0].factors[0]
        return isinstance(step, typed.Differential) and step.operand == "x"
    return isinstance(node, typed.Differential) and bool(
        re.fullmatch(r"x_\{(?:[i-n]|\\[a-z]+)\}", node.operand)
    )


def _flat_metric(node: typed.Node) -> Expr | None:
    is_matrix = isinstance(node, typed.Symbol) and (len(node.indices) == 2 or "_" in node.name)
    return _FLAT_METRICS.get(getattr(node, "name", "").partition("_")[0]) if is_matrix else None


def spelled_out(value: Expr, coordinates: Coordinates, signature: str | None) -> Expr:
    present = value.free_symbols
    parts = present & {SPHERE, EUCLIDEAN, MINKOWSKI}
    pairs = zip(coordinates.symbols, coordinates.differentials, strict=True)
    rest = [(coordinate, step) for coordinate, step in pairs if step not in present]
    if not parts:
        return value
    if len(parts) > 1 or not rest:
        raise UnreadableError("it is not clear which coordinates its sphere or flat part spans")
    (part,), square = parts, sympy.S.Zero
    if part == SPHERE:
        if odd := next((it for it, _ in rest if it == coordinates.time or it.name == "r"), None):
            raise UnreadableError(f"no differential of `{odd}` stands in it")
        for angle, step in reversed(rest):
            square = step**2 + sympy.sin(angle) ** 2 * square
        return value.xreplace({part: square})
    for coordinate, step in rest:
        square += -(step**2) if part == MINKOWSKI and coordinate == rest[0][0] else step**2
    is_mostly_minus = part == MINKOWSKI and (signature or "").startswith("+-")
    return value.xreplace({part: -square if is_mostly_minus else square})


def matrix_of_form(value: Expr, differentials: Sequence[Expr]) -> Expr:
    form = _expanded(value, differentials)
    if any(len(places) != 2 for places, coefficient in form.items() if coefficient != 0):
        raise UnreadableError("a term in it does not have exactly two differentials")
    span = range(len(differentials))
    return sympy.ImmutableMatrix(
        [
            [form.get((min(i, j), max(i, j)), sympy.S.Zero) / (1 if i == j else 2) for j in span]
            for i in span
        ]
    )


def _expanded(value: Expr, differentials: Sequence[Expr]) -> Form:
    """Only in the differentials. The coefficients stay as they were written."""
    if value in differentials:
        return {(differentials.index(value),): sympy.S.One}
    if value.free_symbols.isdisjoint(differentials):
        return {(): value}
    total: Form = defaultdict(lambda: sympy.S.Zero)
    if value.is_Add:
        for places, coefficient in (
            it for term in value.args for it in _expanded(term, differentials).items()
        ):
            total[places] += coefficient
        return total
    if not (value.is_Mul or (value.is_Pow and value.exp == 2)):
        raise UnreadableError("a differential in it stands in a function, a power or a denominator")
    product: Form = {(): sympy.S.One}
    for factor in value.args if value.is_Mul else [value.base] * 2:
        total = defaultdict(lambda: sympy.S.Zero)
        for places, coefficient in _expanded(factor, differentials).items():
            for others, before in product.items():
                if len(places) + len(others) > 2:
                    raise UnreadableError("a term in it has more than two differentials")
                total[tuple(sorted(places + others))] += before * coefficient
        product = total
    return product
