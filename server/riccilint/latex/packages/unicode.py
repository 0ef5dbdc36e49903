"""Unicode maths, as standard LaTeX."""

import re
import unicodedata
from functools import lru_cache

from riccilint.latex.calls import Call, MismatchError, Tokens, fill
from riccilint.latex.tokens import Token

# Where the tables of Unicode and pylatexenc give a text symbol, or another variant of a letter.
_SIGNS = {
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys("′’", "'"),
    **dict.fromkeys("·⋅∙", r"\cdot"),
    **dict.fromkeys("□◻☐", r"\Box"),
    **dict.fromkeys("\u200b\u2060\u2061\u2062\ufeff\u00ad", ""),
    "″": "''",
    "∗": "*",
    "×": r"\times",
    "±": r"\pm",
    "†": r"\dagger",
    "…": r"\dots",
    "→": r"\to",
    "≔": ":=",
    "∆": r"\Delta",
    "√": r"\sqrt",
    "⟨": r"\langle",
    "⟩": r"\rangle",
    "ℏ": r"\hbar",
    "ℓ": r"\ell",
    "∂": r"\partial",
    "∇": r"\nabla",
    "ε": r"\varepsilon",
    "ϵ": r"\epsilon",
    "φ": r"\varphi",
    "ϕ": r"\phi",
    "ϑ": r"\vartheta",
    "ϱ": r"\varrho",
    "ϖ": r"\varpi",
    "ϰ": r"\varkappa",
    "ς": r"\varsigma",
    "λ": r"\lambda",
    "Λ": r"\Lambda",
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
}
# A letter's font shows in its Unicode name. The first entry that fits decides.
_FONTS = (
    ("BOLD SCRIPT", r"\boldsymbol{\mathcal{%s}}"),
    ("BOLD FRAKTUR", r"\boldsymbol{\mathfrak{%s}}"),
    ("SANS-SERIF BOLD", r"\boldsymbol{\mathsf{%s}}"),
    ("BOLD ITALIC", r"\boldsymbol{%s}"),
    ("BOLD", r"\mathbf{%s}"),
    ("SCRIPT", r"\mathcal{%s}"),
    ("FRAKTUR", r"\mathfrak{%s}"),
    ("BLACK-LETTER", r"\mathfrak{%s}"),
    ("DOUBLE-STRUCK", r"\mathbb{%s}"),
    ("SANS-SERIF", r"\mathsf{%s}"),
    ("MONOSPACE", r"\mathtt{%s}"),
)
_ACCENTS = {
    "\u0302": r"\hat",
    "\u0303": r"\tilde",
    "\u0304": r"\bar",
    "\u0305": r"\bar",
    "\u0306": r"\breve",
    "\u0307": r"\dot",
    "\u0308": r"\ddot",
    "\u030c": r"\check",
    "\u20d7": r"\vec",
}
_HEIGHTS = {"<super>": "^", "<sub>": "_"}


def with_accents_first(tokens: list[Token]) -> list[Token]:
    """A combining accent follows its letter, where the command must go before it."""
    result: list[Token] = []
    for token in tokens:
        accent = _ACCENTS.get(token.text)
        if accent is None or not result or not result[-1].text.isalpha():
            result.append(token)
            continue
        letter = result.pop()
        for word in ("{", accent, "{", letter.text, "}", "}"):
            own = letter.own if word == letter.text else None
            result.append(Token(word, letter.start, token.end, own))
    return result


def translate_character(token: Token, call: Call) -> Tokens:
    height = _height(token.text)
    if height is None:
        return _placed(_latex(token.text), token)
    # A run of raised or lowered characters is one script, and runs are staggered.
    script = list(_placed(_latex(_base(token.text)), token))
    while _height(call.peek()) == height:
        token = call.next()
        script += _placed(_latex(_base(token.text)), token)
    return fill(f"{height}{{#1}}" + "{}" * (_height(call.peek()) is not None), script)


def _placed(latex: str | None, character: Token) -> Tokens:
    if latex is None:
        raise MismatchError
    tokens = fill(latex)
    return [tokens[0]._replace(own=character.own)] if len(tokens) == 1 else tokens


def _decomposition(character: str) -> list[str]:
    return unicodedata.decomposition(character).split() if len(character) == 1 else []


def _height(character: str) -> str | None:
    parts = _decomposition(character)
    return _HEIGHTS.get(parts[0]) if len(parts) == 2 and character not in "ªº" else None


def _base(character: str) -> str:
    return chr(int(_decomposition(character)[-1], 16))


@lru_cache(maxsize=4096)
def _latex(character: str) -> str | None:
    if character.isascii():
        return character
    if character in _SIGNS:
        return _SIGNS[character]
    name = unicodedata.name(character, "")
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", name):
        letter = greek[2].lower()
        return "\\" + (letter if greek[1] == "SMALL" else letter.capitalize())
    parts = _decomposition(character)
    if parts[:1] == ["<fraction>"]:
        numerator, _, denominator = unicodedata.normalize("NFKC", character).partition("⁄")
        return rf"\frac{{{numerator}}}{{{denominator}}}"
    if len(parts) == 1 or (len(parts) == 2 and parts[0] in ("<font>", "<compat>", "<wide>")):
        base = _base(character)
        plain = None if base in "\\%#" else _latex(base)
        font = next((font for words, font in _FONTS if words in name), "%s")
        return plain and font % plain
    if len(parts) == 2 and parts[0][0] != "<" and (accent := _ACCENTS.get(_base(character))):
        plain = _latex(chr(int(parts[0], 16)))
        return plain and f"{accent}{{{plain}}}"
    return _symbol(character) if unicodedata.category(character)[0] in "SP" else None


def _symbol(character: str) -> str | None:
    from pylatexenc.latexencode import get_builtin_uni2latex_dict

    latex = get_builtin_uni2latex_dict().get(ord(character), "")
    match = re.fullmatch(r"\\ensuremath\{(\\[A-Za-z]+)\}", latex)
    return match[1] if match else None
