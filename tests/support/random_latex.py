"""Random sums as an author might type them, and an evaluator that shares no code with riccilint."""

import re
from fractions import Fraction

import numpy as np

DIMENSION = 4
SCALARS = {r"\alpha": Fraction(7, 3), r"\beta": Fraction(-5, 2)}
_RANKS = {"R": 4, "F": 2, "S": 2, "u": 1}
_PRODUCTS = ("RR", "RFF", "RSF", "FF", "SF", "Suu", "Fuu", "SSF", "R", "Ruu")
_COEFFICIENTS = ("", "", "", "2", "3 ", r"\frac12 ", r"\tfrac{3}{4}\,", r"\alpha ", r"2\beta ")
_LAYOUT = re.compile(r"\\(?:nonumber|quad|left|right)\.?|\\\\|\\,|&|\\label\{\w*\}|\s")
_TOKEN = re.compile(r"[RFSu](?:(?:\{\})?[_^]\{[a-z]+\})+|\\[td]?frac(?:\d\d)?|\\alpha|\\beta|\d+|.")


def tensors(seed):
    rng = np.random.default_rng(seed)
    a, b, c, f, s = (rng.integers(-9, 10, (DIMENSION,) * 2).astype(object) for _ in range(5))
    squares = [np.einsum("ac,bd->abcd", m + m.T, m + m.T) for m in (a, b, c)]
    return {
        "R": sum(square - square.transpose(0, 1, 3, 2) for square in squares),
        "F": f - f.T,
        "S": s + s.T,
        "u": rng.integers(-9, 10, DIMENSION).astype(object),
    }


def random_sum(rng, rows=False, depth=0):
    """A scalar sum. With `rows`, it runs over the rows of an align."""
    kinds = rng.sample(_PRODUCTS, 2)
    pieces = []
    for number in range(rng.randint(2, 5)):
        if number and rows and rng.random() < 0.5:
            pieces.append("\\nonumber \\\\\n  &\\quad")
        pieces.append(rng.choice("+-") if number else rng.choice(("", "", "-")))
        term = _random_product(rng, rng.choice(kinds))
        if depth < 2 and rng.random() < 0.15:
            inner = random_sum(rng, depth=depth + 1)
            term = rng.choice((rf"\left( {inner} \right)", rf"\frac{{{inner}}}{{2}}"))
        pieces.append(rng.choice(_COEFFICIENTS) + term)
    return " ".join(pieces)


def _random_product(rng, names):
    pairs = sum(_RANKS[name] for name in names) // 2
    slots = [(letter, up) for letter in rng.sample("abcdefgh", pairs) for up in "_^"]
    rng.shuffle(slots)
    factors = [
        name + "{}".join("{1}{{{0}}}".format(*slots.pop()) for _ in range(_RANKS[name]))
        for name in names
    ]
    rng.shuffle(factors)
    return " ".join(factors)


def value_of(text, values):
    tokens = _TOKEN.findall(_LAYOUT.sub("", text))[::-1]
    total = _sum(tokens, values)
    assert not tokens, text
    return total


def _sum(tokens, values):
    total = Fraction(0)
    while tokens and tokens[-1] not in ")}":
        number = Fraction(-1 if tokens[-1] == "-" else 1)
        if tokens[-1] in "+-":
            tokens.pop()
        factors = []
        while tokens and tokens[-1] not in "+-)}":
            token = tokens.pop()
            if token[0] in _RANKS:
                factors.append(token)
            else:
                base = _scalar(token, tokens, values)
                is_power = tokens[-1:] == ["^"] and tokens.pop()
                number *= base ** _scalar(tokens.pop(), tokens, values) if is_power else base
        total += number * _contracted(factors, values)
    return total


def _scalar(token, tokens, values):
    if token in "({":
        inner = _sum(tokens, values)
        tokens.pop()
        return inner
    if token.endswith("frac"):
        top = _scalar(tokens.pop(), tokens, values)
        return top / _scalar(tokens.pop(), tokens, values)
    if "frac" in token:
        return Fraction(int(token[-2]), int(token[-1]))
    return SCALARS[token] if token in SCALARS else Fraction(int(token))


def _contracted(factors, values):
    if not factors:
        return 1
    letters = [re.sub("[^a-z]", "", factor[1:]) for factor in factors]
    arrays = [values[factor[0]].astype(np.int64) for factor in factors]
    return int(np.einsum(",".join(letters) + "->", *arrays))
