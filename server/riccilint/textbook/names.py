"""What the name of a symbol says, apart from its accents and labels."""

import re
from functools import lru_cache

from riccilint.latex.syntax.vocabulary import ACCENTS, FONT_SWITCHES, FONTS

COMMUTATOR = "[,]"
DIVERGENCE = "div"
# Marks the absolute derivative along a curve, as a dot marks the ordinary one.
ABSOLUTE = r"\absolute"
# Marks a tensor whose indices all stand in one bracket, by whether that is antisymmetric.
BRACKETED = {False: r"\symmetrised", True: r"\antisymmetrised"}

_PRESCRIPT = re.compile(r"^\{\}[_^]\{[^{}]*\}")
_WORD = re.compile(r"\\?[A-Za-z]+")
_DECORATIONS = ACCENTS | FONTS | FONT_SWITCHES.keys() | {ABSOLUTE, *BRACKETED.values(), r"\vec"}
_LABEL = re.compile(r"[_^]\{?(.*)")


@lru_cache(maxsize=4096)
def letter_of(name: str) -> str:
    r"""`\Gamma` for `\hat{\Gamma}^{(1)}`. The length of a vector has the vector's letter."""
    words = _WORD.findall(_PRESCRIPT.sub("", name))
    return next((word for word in words if word not in _DECORATIONS), name)


def label_of(name: str) -> str:
    found = _LABEL.search(name)
    return found[1] if found else ""


def rate_of(name: str) -> str:
    """Which derivative along a curve the symbol is, if any."""
    if name.startswith(ABSOLUTE):
        return "absolute"
    return "ordinary" if name.startswith((r"\dot{", r"\ddot{")) else "none"


def differentiated(name: str, order: int, is_absolute: bool) -> str:
    for _ in range(order):
        name = (ABSOLUTE if is_absolute else r"\dot") + f"{{{name}}}"
    return re.sub(r"^\\dot\{\\dot\{(.*)\}\}$", r"\\ddot{\1}", name)
