"""Letters that stand over the indices of a tensor, and are always read as part of its name."""

from collections import Counter
from collections.abc import Iterator, Sequence

from riccilint.inference.paper import Paper
from riccilint.inference.suggestions import Evidence, Suggestion
from riccilint.latex.syntax.alphabets import core_of
from riccilint.semantics.roles.script import Role
from riccilint.semantics.slots import Carrier, label_declaration
from riccilint.semantics.traversal import walk
from riccilint.semantics.typed import Symbol

_FEWEST_USES = 4
_FEWEST_SYMBOLS = 3


def suggest(paper: Paper, earlier: Sequence[Suggestion]) -> Iterator[Suggestion]:
    uses: dict[str, dict[str, list[Evidence]]] = {}
    as_index: Counter[str] = Counter()
    for reading in paper.readings:
        for slot, (role, _) in reading.snapshot.reading.roles.items():
            if role is not Role.LABEL:
                as_index.update((slot.letter, label_declaration(slot)))
            elif slot.carrier is Carrier.SYMBOL and slot.is_apart and len(slot.written) > 2:
                if core_of(slot.symbol) != slot.stem:
                    continue
                drafted = (it for it in walk(reading.snapshot.reading.draft) if type(it) is Symbol)
                start = next((it.span.start for it in drafted if it.name == slot.symbol), 0)
                words = f"{slot.letter} on {slot.symbol} is part of its name"
                on_symbols = uses.setdefault(slot.letter, {})
                on_symbols.setdefault(label_declaration(slot), []).append(
                    reading.evidence(start, words)
                )
    for letter, on_symbols in uses.items():
        if len(on_symbols) >= _FEWEST_SYMBOLS and not as_index[letter]:
            place = next(iter(on_symbols.values()))[0].place
            words = (
                f"{letter} is part of the names of {len(on_symbols)} tensors, and never an index"
            )
            yield Suggestion(f"labels {letter}", Evidence(place, words))
            continue
        for declaration, places in on_symbols.items():
            if len(places) >= _FEWEST_USES and not as_index[declaration]:
                yield Suggestion(declaration, places[0])
