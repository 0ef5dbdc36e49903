"""`verify` in Markdown, notebooks, reST and comments."""

import re

import pytest

from support.markup import found, notebook, write

FIELD = r"F_{ab} = \partial_a A_b - \partial_b A_a"
BIANCHI = r"\partial_a F_{bc} + \partial_b F_{ca} + \partial_c F_{ab} = 0"
MARK = "tensor: verify using eq-f"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.qmd", f"$$\n{FIELD}\n$$ {{#eq-f}}\n\n<!-- {MARK} -->\nSo $x$ gives\n$${BIANCHI}$$"),
        ("a.md", f"$${FIELD}$$ (eq-f)\n\n% {MARK}\n```math\n{BIANCHI}\n```"),
        ("a.md", f"(eq-f)=\n$${FIELD}$$\n\n% {MARK}\n$${BIANCHI}$$"),
        ("a.md", f"```{{math}}\n:label: eq-f\n{FIELD}\n```\n<!-- {MARK} -->\n$${BIANCHI}$$"),
        ("a.rst", f".. math:: {FIELD}\n   :label: eq-f\n\n.. {MARK}\n\n.. math:: {BIANCHI}"),
        ("a.h", f"/// \\f[{FIELD} \\label{{eq-f}}\\f]\n// {MARK}\n/// \\f[{BIANCHI}\\f]"),
        (
            "a.ipynb",
            notebook(
                ("markdown", f"\\begin{{equation}}\\label{{eq-f}}{FIELD}\\end{{equation}}"),
                ("markdown", f"<!-- {MARK} -->\n$${BIANCHI}$$"),
            ),
        ),
    ],
)
def test_marks_and_labels(riccilint, name, text):
    for sign, outcome in (("+", "verified"), ("-", "false")):
        write(name, re.sub(r"(?<=F_\{ca\} )\+", sign, text))
        (verdict,) = found(riccilint, name, command="verify")
        assert verdict["outcome"] == outcome


def test_a_mark_does_not_pass_a_heading(riccilint):
    write("a.md", "<!-- tensor: verify -->\n\n# Next\n\n$$A_a = A_a$$")
    assert [it["outcome"] for it in found(riccilint, "a.md", command="verify")] == ["undecided"]
