"""`riccilint decompose`."""

import json
from argparse import Namespace
from collections.abc import Iterator, Sequence
from string import ascii_letters

from riccilint.calculator import decompose_product
from riccilint.cli.expressions import answer
from riccilint.cli.terminal import Status, shown
from tensorideals.algebra.group_ring import Element
from tensorideals.algebra.partitions import irreducible_dimension
from tensorideals.decomposition import Decomposition, young_diagram

_USUAL_DIMENSIONS = (2, 3, 4, 5, 6, 10, 11)
_BOX = young_diagram((1,))


def run(options: Namespace) -> Status:
    return answer(options, _respond)


def _respond(text: str, options: Namespace) -> None:
    found, dimension = decompose_product(text, options.declare, options.idempotents)
    counts = {
        d: found.component_count(d) for d in ([dimension] if dimension else _USUAL_DIMENSIONS)
    }
    if options.format == "json":
        print(json.dumps(_as_json(found, counts, options.idempotents)))
    else:
        print("\n".join(_lines(found, counts)))


def _as_json(found: Decomposition, counts: dict[int, int], idempotents: bool) -> dict[str, object]:
    summary: dict[str, object] = {
        "dimension": found.dimension,
        "components": [
            {"partition": partition, "multiplicity": multiplicity}
            for partition, multiplicity in found.components
        ],
        "independent_components": counts,
    }
    if idempotents:
        summary["idempotents"] = [
            {
                "partition": partition,
                "terms": [
                    {"permutation": [slot + 1 for slot in slots], "coefficient": str(coefficient)}
                    for slots, coefficient in sorted(element.items())
                ],
            }
            for partition, element in found.idempotents
        ]
    return summary


def _lines(found: Decomposition, counts: dict[int, int]) -> Iterator[str]:
    parts = [f"{count if count > 1 else ''}{_shape(shape)}" for shape, count in found.components]
    yield " + ".join(parts) or "0"
    yield f"dimension {found.dimension}"
    for shape, count in found.components:
        diagram = young_diagram(shape)
        if shown(_BOX) != _BOX:
            diagram = diagram.replace(_BOX, "[]")
        yield f"\n{_shape(shape)}: multiplicity {count}, dimension {irreducible_dimension(shape)}"
        yield from (f"  {row}" for row in diagram.split("\n"))
    yield "\nindependent components"
    yield from (f"  d = {dimension}: {count}" for dimension, count in counts.items())
    if found.idempotents:
        yield "\northogonal primitive idempotents, applied to the product T"
    for shape, element in found.idempotents:
        yield f"  {_shape(shape)}: {_applied(element)}"


def _shape(partition: Sequence[int]) -> str:
    return f"[{','.join(map(str, partition))}]"


def _applied(element: Element) -> str:
    terms = []
    for slots, coefficient in sorted(element.items()):
        size = "" if abs(coefficient) == 1 else f"{abs(coefficient)} "
        letters = "".join(ascii_letters[slot] for slot in slots)
        terms.append(f"{'-' if coefficient < 0 else '+'} {size}T_{{{letters}}}")
    return " ".join(terms).removeprefix("+ ")
