"""Ready sets of declarations, written in the declaration language itself."""

import re

from riccilint.declarations.facts import DeclarationError
from riccilint.declarations.keywords import unknown_word

_CONVENTION = re.compile(r"[\s,]*([A-Za-z]+)\s*([-+]?)[\s,]*")
SIGN_CONVENTIONS = ("riemann", "ricci", "einstein")

_CONTINUUM = (
    "indices a-s: cartesian",
    "dimension 3",
    "components x y z",
    r"\delta_{ab} kronecker",
    r"\epsilon_{abc}, \varepsilon_{abc}, e_{abc} epsilon constant",
    r"\sigma_{ab}, \epsilon_{ab}, \varepsilon_{ab} symmetric",
    "C_{(ab)(cd)}",
    "C_{abcd} = C_{cdab}",
    r"\partial partial",
)
_FLAT = (
    r"\eta_{ab} metric constant",
    r"\delta^a_b kronecker",
    r"\epsilon_{abcd}, \varepsilon_{abcd} epsilon constant",
    r"\partial partial",
)
PRESETS = {
    "gr": "General relativity: g, delta, Riemann and its traces, G, C, Gamma and the derivatives",
    "continuum": "Cartesian continuum mechanics in three dimensions",
    "flat": "Field theory in flat space: eta, delta, epsilon and partial derivatives",
}


def preset_lines(text: str) -> tuple[str, ...]:
    name, _, options = (part.strip() for part in text.partition(":"))
    if name not in PRESETS:
        if name.split()[:1] == ["gr"]:
            raise DeclarationError("sign conventions follow a colon: `preset gr: riemann -`")
        raise unknown_word(name, "a preset", PRESETS)
    if name == "gr":
        return _relativity(**_conventions(options))
    if options:
        raise DeclarationError(f"`preset {name}` has no options")
    return _CONTINUUM if name == "continuum" else _FLAT


def _conventions(text: str) -> dict[str, str]:
    signs = dict.fromkeys(SIGN_CONVENTIONS, "")
    if _CONVENTION.sub("", text):
        raise DeclarationError("conventions are written like `preset gr: riemann -, ricci -`")
    for word, sign in _CONVENTION.findall(text):
        if word not in signs:
            raise unknown_word(word, "a sign convention", SIGN_CONVENTIONS)
        if not sign:
            raise DeclarationError(f"`{word}` needs a sign, as in `{word} -`")
        signs[word] = sign.removeprefix("+")
    return signs


def _relativity(riemann: str, ricci: str, einstein: str) -> tuple[str, ...]:
    dimension = r"\delta^e_e"
    return (
        "g_{ab} metric",
        r"\delta^a_b kronecker",
        "R^a{}_{bcd} riemann",
        "R_{ab} symmetric",
        f"R_{{bd}} := {ricci} R^a{{}}_{{bad}}",
        "R := R^a{}_a",
        "G_{ab} symmetric",
        rf"G_{{ab}} := {einstein} (R_{{ab}} - \frac12 g_{{ab}} R)",
        "C_{abcd} weyl",
        f"C_{{abcd}} := R_{{abcd}} {'+' if ricci else '-'} ("
        rf"\frac{{1}}{{{dimension} - 2}}"
        "(g_{ac} R_{bd} - g_{ad} R_{bc} - g_{bc} R_{ad} + g_{bd} R_{ac})"
        rf" - \frac{{1}}{{({dimension} - 1)({dimension} - 2)}}"
        " R (g_{ac} g_{bd} - g_{ad} g_{bc}))",
        rf"\nabla levi-civita(g, {riemann}R, \Gamma)",
        r"\partial partial",
    )
