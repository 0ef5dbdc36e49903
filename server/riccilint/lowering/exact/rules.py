"""What is declared of the calculus."""

from collections.abc import Mapping
from typing import NamedTuple


class Rules(NamedTuple):
    """`varied` names fields, with a rank or without. It is empty where all fields vary.

    `heights` are those at which a tensor was declared, and so is varied or held fixed.
    """

    varies: bool = False
    varied: frozenset[tuple[str, int | None]] = frozenset()
    heights: Mapping[tuple[str, int], tuple[bool, ...]] = {}
    by_parts: bool = False
