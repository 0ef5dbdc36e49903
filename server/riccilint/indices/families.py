"""The families that indices fall into when the author declares none."""

from functools import lru_cache

from riccilint.latex.parser.alphabets import alphabet_of, core_of

__all__ = ["alphabet_of", "core_of", "range_of"]

_EARLY_GREEK = frozenset((r"\alpha", r"\beta", r"\gamma", r"\delta"))


@lru_cache(maxsize=4096)
def range_of(name: str) -> str:
    """The stretch of its alphabet that an index is from: authors often give each its own space."""
    alphabet, core = alphabet_of(name), core_of(name)
    if len(core) == 1:
        return alphabet + (" a-h" if core.lower() <= "h" else " i-z")
    return alphabet + (" early" if core in _EARLY_GREEK else "")
