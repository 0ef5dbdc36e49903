"""The typed tree of a formula. Spans count from the start of the formula's text.

A node's `span` covers whole macro calls. Names and keys are LaTeX after macro expansion, in one
spelling: equal names mean the same symbol, and each compiles on its own.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from riccilint.latex.tokens import Span
from riccilint.semantics.roles.script import Script


@dataclass(frozen=True, slots=True)
class IndexBracket:
    """One pair of (anti)symmetrisation brackets; `number` tells pairs in a formula apart."""

    number: int
    antisymmetric: bool
    weighted: bool = True  # By 1/n!.


@dataclass(slots=True)
class Index:
    """An index, or with `fixed` a component value. `own` is its editable source, if it has one."""

    name: str
    up: bool
    span: Span
    own: Span | None
    fixed: bool = False
    brackets: tuple[IndexBracket, ...] = ()  # Outermost first; empty for a barred index.
    flipped: bool = False  # Under a derivative's fraction bar, so written at the other height.


@dataclass(slots=True)
class Number:
    value: Fraction
    span: Span


@dataclass(slots=True)
class Symbol:
    """A letter with its accents, font, primes and labels (all in `name`), and its indices.

    Without `slots_clear`, indices are stacked so that their order is not given; they are then
    listed upper first. `arguments` is the text of a following `(x)`, brackets included, and
    `inner` the sums in it. `mentions` are letters in its labels.
    """

    name: str
    indices: tuple[Index, ...]
    span: Span
    slots_clear: bool = True
    arguments: str = ""
    inner: tuple[Sum, ...] = ()
    mentions: tuple[str, ...] = ()


@dataclass(slots=True)
class Differential(Symbol):
    r"""`dx^a` or `d^4x`: the `operator` as written, applied to the symbol named `operand`."""

    operator: str = ""
    operand: str = ""


@dataclass(slots=True)
class Variation(Differential):
    r"""`\delta g^{ab}`. It is a tensor of its own, with none of the declarations of `g`."""


@dataclass(slots=True)
class Derivative:
    r"""A derivative of the next factor, or a bare operator if there is none.

    `operator` is a name such as `\nabla`, `\bar{\nabla}` or `D`; `,` or `;` for a derivative in
    the subscript; `\partial` for a Leibniz fraction too, whose `variable` is then the name of
    what it differentiates by. `\Box` has no index. Nor, where a formula is read for a proof, has a
    variation, a Laplacian, or a derivative by the scalar or along the vector named `variable`.
    """

    operator: str
    index: Index | None
    operand: Node | None
    span: Span
    variable: str = ""


@dataclass(slots=True)
class Group:
    """A sum in brackets or braces."""

    content: Sum
    span: Span


@dataclass(slots=True)
class Quotient:
    numerator: Sum
    denominator: Sum
    span: Span


@dataclass(slots=True)
class Power:
    """An integer power. Dummy indices of the base are its own."""

    base: Node
    exponent: int
    span: Span


@dataclass(slots=True)
class Opaque:
    r"""A factor that is not taken apart. Equal `key` means equal value.

    `indices` are those that it shows to its term. A `wildcard` may hide others: an unknown macro,
    dots, `O(h^2)`, a matrix, words. An `operator` acts on the factors after it or does not commute
    with them: `\int`, `\sum`, `\wedge`, `d/dt`, a trace. It `binds` the indices of an explicit sum.
    `inner` holds the sums inside it, each with a scope of its own. Their free indices, unless they
    are among `indices`, and the letters that it `mentions` may or may not be indices of its term.
    """

    key: str
    span: Span
    indices: tuple[Index, ...] = ()
    wildcard: bool = False
    operator: bool = False
    binds: tuple[str, ...] = ()
    inner: tuple[Sum, ...] = ()
    mentions: tuple[str, ...] = ()


@dataclass(slots=True)
class Function(Opaque):
    r"""A named function of `inner`: `\sin x`, `\sqrt{-g}`, or `exp` for `e^{ikx}`."""

    function: str = ""


@dataclass(slots=True)
class Average(Opaque):
    r"""`\langle u_i u_j\rangle`, or an accent over several symbols. Its operand is `inner`."""

    notation: str = ""  # `\langle\rangle`, or the accent.


@dataclass(slots=True)
class Integral(Opaque):
    """An integral sign with its limits. It acts on the factors after it, and maybe on later terms.

    Those among them that make up its `measure` may stand before the integrand or after it.
    """

    measure: tuple[Differential, ...] = ()


@dataclass(slots=True)
class Cases(Opaque):
    """A value by cases. `inner` holds the value of each branch, without its condition."""


@dataclass(slots=True)
class Raised(Opaque):
    """A power whose exponent is no integer. `inner` holds the base and the exponent."""


@dataclass(slots=True)
class Order(Opaque):
    r"""`O(\epsilon^2)`, with its argument in `inner`."""


@dataclass(slots=True)
class ByField(Opaque):
    r"""`\frac{\delta S}{\delta g^{ab}}`, or the same with `\partial`. `inner` holds both parts."""

    is_functional: bool = False


# The operators of derivatives without an index. The first two stand before the derivative's name.
LAPLACIAN, ALONG, LIE, VARIATION = "square of ", "along ", r"\mathcal{L}", r"\delta"

Node = Number | Symbol | Derivative | Group | Quotient | Power | Opaque


# Why a term is frozen that only wraps a piece of a factor. What lies within it may be edited.
PART_OF_A_FACTOR = "is part of a factor"


@dataclass(slots=True)
class Term:
    r"""A signed product. `span` leaves out the sign, whose place is `sign_span` if it is written.

    `frozen` says why the term's text must not be edited, or is empty: it or its sign shares a
    macro call with something outside it, or it carries `\underbrace`, `\cancel`, colour or a box.
    """

    sign: int
    factors: tuple[Node, ...]
    span: Span
    sign_span: Span | None = None
    frozen: str = ""


@dataclass(slots=True)
class Sum:
    r"""`schematic` says why the terms are not the whole story, or is empty.

    Such sums hold `\pm`, dots, `h.c.` or `(a \leftrightarrow b)`.
    """

    terms: tuple[Term, ...]
    span: Span
    schematic: str = ""


@dataclass(slots=True)
class Statement:
    r"""One expression, or a chain: `relations[k]`, such as `=` or `\to`, follows `sides[k]`."""

    sides: tuple[Sum, ...]
    relations: tuple[str, ...]
    span: Span


@dataclass(slots=True)
class Tree:
    """The statements of a formula, and the reasons for any part that could not be read."""

    statements: tuple[Statement, ...]
    skipped: tuple[str, ...] = ()
    # The roles that were settled while parsing. They are kept only when they are asked for.
    scripts: tuple[Script, ...] = field(default=(), compare=False, repr=False)
    # What later layers have worked out from this tree alone, so that they do it once.
    memo: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
