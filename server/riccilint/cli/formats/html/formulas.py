"""A marked formula, laid out for the page."""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from riccilint.cli.formats.html import commands
from riccilint.cli.formats.html.atoms import Atom, Mark, breakable, joined, table
from riccilint.cli.formats.html.marking import Cursor, Marked, UntypesettableError
from riccilint.cli.formats.html.translation import Row, Translator, environment_arguments
from riccilint.latex.expansion import expand
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.macros import Macros
from riccilint.latex.tokens import Span, Token

_MOST_TOKENS = 20_000
_ROWS_ALWAYS_SHOWN = 5
_MOST_ROWS = 30
_NUMBERED_BY_ROW = ("align", "eqnarray", "gather", "flalign", "IEEEeqnarray", "xalignat")


class Typeset(NamedTuple):
    """`tex` is for KaTeX. `label` names the equation that holds the first mark."""

    tex: str
    label: str
    unknown: tuple[str, ...]
    is_marked: bool


def typeset(
    text: str, macros: Macros, marked: Marked = (), environment: str = ""
) -> Typeset | None:
    """Of a long formula, only the rows round the marks. None if it cannot be done."""
    try:
        tokens = expand(text, macros)
        if len(tokens) > _MOST_TOKENS:
            return None
        translator = Translator(Cursor(inner := _without_wrapper(tokens), marked))
        rows = translator.rows()
    except (UntypesettableError, ReadLimitError, RecursionError):
        return None
    shown = [row for row in rows if any(row.cells)]
    if not shown:
        return None
    by_row = environment.startswith(_NUMBERED_BY_ROW) and len(inner) == len(tokens)
    label = _label(rows, _row_of(marked[0][0], rows) if marked and by_row else None)
    kept = _kept(shown, marked)
    tex = _laid_out([shown[at] if at is not None else None for at in kept], environment)
    is_marked = bool(marked) and marked[0][1].value in tex
    return Typeset(tex, label, tuple(translator.unknown), is_marked)


def _without_wrapper(tokens: Sequence[Token]) -> Sequence[Token]:
    """The rows of a `split` that holds the whole formula become the formula's own."""
    edges = [at for at, it in enumerate(tokens) if it.text.startswith((r"\begin{", r"\end{"))]
    if not edges:
        return tokens
    first, last = edges[0], edges[-1]
    name = tokens[first].text.removeprefix(r"\begin{")[:-1]
    ends = [at for at in edges if tokens[at].text == rf"\end{{{name}}}"]
    if name.rstrip("*") not in commands.ROW_ENVIRONMENTS or ends != [last]:
        return tokens
    cursor = Cursor(tokens, ())
    while cursor.accept(r"\label"):
        cursor.argument_as_text()
    if cursor.position != first:
        return tokens
    cursor.next()
    environment_arguments(cursor, name.rstrip("*"))
    return [*tokens[:first], *tokens[cursor.position : last], *tokens[last + 1 :]]


def _row_of(span: Span, rows: Sequence[Row]) -> int:
    return min(bisect_right(rows, span.start, key=lambda row: row.end), len(rows) - 1)


def _label(rows: Sequence[Row], at: int | None) -> str:
    """The rows that share a number with that one share its label."""
    if at is None:
        return ", ".join(name for row in rows for name in row.names)
    first = last = at
    while first and not rows[first - 1].is_numbered:
        first -= 1
    while last + 1 < len(rows) and not rows[last].is_numbered:
        last += 1
    if own := _label(rows[first : last + 1], None):
        return own
    named = [place for place, row in enumerate(rows) if row.names]
    if not named:
        return ""
    nearest = min(named, key=lambda place: abs(place - at))
    return f"{'after' if nearest < at else 'before'} {rows[nearest].names[0]}"


def _kept(rows: Sequence[Row], marked: Marked) -> list[int | None]:
    """Row numbers, and None for each gap."""
    # A mend stands under its formula, so it needs no context.
    if not marked or (len(rows) <= _ROWS_ALWAYS_SHOWN and marked[0][1] is not Mark.MENDED):
        return list(range(len(rows)))
    places = [_row_of(span, rows) for span, _ in marked]
    places += [at for at, row in enumerate(rows) if row.marks]
    wanted = set(list(dict.fromkeys(places))[:_MOST_ROWS])
    kept: list[int | None] = []
    for at in range(len(rows)):
        # Dots in place of a single row would save nothing.
        if at in wanted or ({at - 1, at + 1} <= wanted | {-1, len(rows)}):
            kept.append(at)
        elif kept[-1:] != [None]:
            kept.append(None)
    return kept


def _laid_out(rows: Sequence[Row | None], environment: str) -> str:
    if len(rows) == 1 and rows[0]:
        first, second, *others = [*rows[0].cells, list[Atom]()]
        apart = Atom("" if "eqnarray" in environment else r"\quad")
        atoms = [*first, *second, *(atom for cell in others if cell for atom in (apart, *cell))]
        return r"\displaystyle " + joined(breakable(atoms)).finished
    dots = [[], [Atom(r"\quad\vdots")]]
    cells = [_columns(row.cells, environment) if row else dots for row in rows]
    if all(len(row.cells) == 1 for row in rows if row):
        cells = [[[], row[-1]] for row in cells]
    body = [[Atom(joined(cell).finished) for cell in row] for row in cells]
    return table(r"\begin{aligned}", body, r"\end{aligned}").tex


def _columns(cells: list[list[Atom]], environment: str) -> list[list[Atom]]:
    """`a &=& b` is `a &= b` in amsmath."""
    if "eqnarray" not in environment or len(cells) < 3:
        return cells
    return [cells[0], [atom for cell in cells[1:] for atom in cell]]
