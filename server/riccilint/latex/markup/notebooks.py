"""The cells of a Jupyter notebook, and their places in its JSON."""

import json
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from riccilint.latex.markup.transcripts import Cell
from riccilint.latex.tokens import Span

_SPACE = re.compile(r"[\s,:]*")
_MAGIC = re.compile(r"%%(?:latex|markdown)\b")
_BETWEEN_CELLS = "\n\n"
_DECODER = json.JSONDecoder()


class Notebook(NamedTuple):
    """`text` joins the cells that hold prose."""

    text: str
    cells: list[Cell]


def read_notebook(raw: str) -> Notebook:
    """Raises ValueError, with the cause."""
    try:
        whole = json.loads(raw)
    except (ValueError, RecursionError) as error:
        line = f" (line {error.lineno})" if isinstance(error, json.JSONDecodeError) else ""
        raise ValueError(f"it is not valid JSON{line}, as a notebook must be") from None
    if isinstance(whole, dict) and "worksheets" in whole:
        raise ValueError("it is a notebook of format 3; save it again with Jupyter")
    if not (isinstance(whole, dict) and isinstance(whole.get("cells"), list)):
        raise ValueError("it has no list of cells, as a notebook must")
    texts, cells, start = [], [], 0
    places = _values(raw, _fields(raw, raw.index("{"))["cells"].start)
    for number, (cell, place) in enumerate(zip(whole["cells"], places, strict=True), 1):
        source = cell.get("source", "") if isinstance(cell, dict) else None
        strings = source if isinstance(source, list) else [source]
        if not all(isinstance(each, str) for each in strings):
            raise ValueError(f"its cell {number} has no text")
        text = "".join(strings)  # type: ignore[arg-type]
        if text and (cell.get("cell_type") == "markdown" or _MAGIC.match(text)):
            held = _fields(raw, place.start)["source"]
            spans = list(_values(raw, held.start)) if isinstance(source, list) else [held]
            cells.append(Cell(number, Span(start, start + len(text)), spans))
            texts.append(text + _BETWEEN_CELLS)
            start += len(texts[-1])
    return Notebook("".join(texts), cells)


def place_in_json(raw: str, cell: Cell, offset: int) -> int:
    """From an offset within a cell's text to one in the file."""
    for start, end in cell.strings:
        for unit in re.finditer(
            r"\\u[dD][89abAB]..\\u....|\\u....|\\.|.", raw[start + 1 : end - 1]
        ):
            if not offset:
                return start + 1 + unit.start()
            offset -= 1
    return cell.strings[-1].end - 1


def with_text(raw: str, cell: Cell, text: str) -> tuple[Span, str]:
    """The change to the JSON that gives a cell this text. Its other strings keep their bytes."""
    spans = cell.strings
    old = [json.loads(raw[start:end]) for start, end in spans]
    before = raw[: spans[0].start]
    is_list = before.rstrip().endswith("[")
    new = re.findall(r"[^\n]*\n|[^\n]+", text) if is_list else [text]
    first = common_length(old[:-1], new[:-1])
    kept = common_length(old[:first:-1], new[:first:-1])
    comma = "," + before[len(before.rstrip()) :]
    comma = raw[spans[0].end : spans[1].start] if len(spans) > 1 else comma
    spelled = {string: raw[start:end] for string, (start, end) in zip(old, spans, strict=True)}
    strings = (
        spelled.get(it) or json.dumps(it, ensure_ascii=raw.isascii() or not _is_encodable(it))
        for it in new[first : len(new) - kept]
    )
    return Span(spans[first].start, spans[-1 - kept].end), comma.join(strings)


def _is_encodable(text: str) -> bool:
    return re.search("[\ud800-\udfff]", text) is None


def common_length(old: Sequence[str], new: Sequence[str]) -> int:
    """How much they share at their start."""
    pairs = enumerate(zip(old, new, strict=False))
    return next((count for count, (a, b) in pairs if a != b), min(len(old), len(new)))


def _values(raw: str, opening: int) -> Iterator[Span]:
    """Those of a valid array, or the keys and values of an object. `json` gives no places."""
    end = opening + 1
    while (space := _SPACE.match(raw, end)) and raw[space.end()] not in "]}":
        end = _DECODER.raw_decode(raw, space.end())[1]
        yield Span(space.end(), end)


def _fields(raw: str, opening: int) -> dict[str, Span]:
    values = _values(raw, opening)
    return {json.loads(raw[slice(*key)]): value for key, value in zip(values, values, strict=True)}
