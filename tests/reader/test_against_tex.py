"""Random macros expand as they do in TeX itself."""

import random
import re
import shutil
import subprocess

import pytest

from riccilint.latex.expansion import expand
from support.projects import formulas_of, read_text

NAMES = [rf"\m{letter} " for letter in "abcde"]
# A parameter text, and the text of a call with a place for each argument.
SHAPES = [
    ("", ""),
    ("#1", "{@}"),
    ("#1#2", "x{@}"),
    ("#1;", "@;"),
    ("(#1,#2)", "(@,{@})"),
    ("#1..#2", "y.{..}@..{@}"),
]


def random_program(generator):
    """Definitions and a formula. A macro calls only earlier ones, so all expansion ends."""
    shapes = [generator.choice(SHAPES) for _ in NAMES]

    def text(names, parameters, depth):
        pieces = []
        for _ in range(generator.randrange(1, 4)):
            if names and depth and generator.random() < 0.5:
                number = generator.randrange(names)
                call = re.sub(
                    "@", lambda _: f"{{{text(names, parameters, depth - 1)}}}", shapes[number][1]
                )
                pieces.append(NAMES[number] + call)
            else:
                pieces.append(generator.choice(["a", "b", "{c}", *parameters, *parameters]))
        return "".join(pieces)

    def definition(number):
        parameters = shapes[number][0]
        body = text(number, re.findall("#.", parameters), 1)
        return rf"\def{NAMES[number]}{parameters}{{{body}}}"

    def change():
        first, second = (definition(generator.randrange(len(NAMES))) for _ in range(2))
        return generator.choice(
            [
                rf"{{{first}\global{second}}}",
                rf"\begingroup{first}\endgroup ",
                rf"\iffalse{first}\else{second}\fi ",
                rf"\let\kept={NAMES[0]}{definition(0)}\let{NAMES[0]}\kept ",
                first,
            ]
        )

    definitions = "".join(map(definition, range(len(NAMES)))) + change() + change()
    return definitions, text(len(NAMES), [], 2)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX")
def test_expansion_agrees_with_tex(tmp_path):
    generator = random.Random(1)
    programs = [random_program(generator) for _ in range(150)]
    lines = [rf"{before}\immediate\write\results{{{formula}}}" for before, formula in programs]
    opening = r"\newwrite\results\immediate\openout\results=results.txt"
    (tmp_path / "oracle.tex").write_text("\n".join([opening, *lines, r"\stop"]))
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "oracle"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    results = (tmp_path / "results.txt").read_text().splitlines()
    for (before, text), expected in zip(programs, results, strict=True):
        (formula,) = formulas_of(read_text(f"{before}${text}$"))
        assert "".join(token.text for token in expand(text, formula.macros)) == expected
