"""What counts as a formula in each format. Those that must be found start with `Y`."""

import random
from pathlib import Path

import pytest

from riccilint.latex.formats import Format
from riccilint.latex.items import DeclarationText, Formula
from riccilint.latex.markup.transcription import transcribe
from riccilint.latex.project import Library

CASES = {
    "a.md": [
        ("$Y_a$, $$Y_b$$ and $`Y_c`$, {math}`Y_d`, $ Y_e $", "Y_a|Y_b|Y_c|Y_d|Y_e"),
        ("```math\nY_a\n+ b\n```\n~~~ math\nY_c\n~~~", "Y_a + b|Y_c"),
        ("```{math}\n:label: x\n:nowrap:\n\nY_a\n\nY_b\n```", "Y_a|Y_b"),
        ("```{math}\n---\nlabel: x\n---\nY_a\n```\n:::{math} Y_b\n:::", "Y_a|Y_b"),
        ("````{note}\n:class: x\n$Y_a$\n```python\n$N_a$\n```\n````", "Y_a"),
        (":::{admonition} On $Y_a$\n$Y_b$\n:::\n:::{code-block} sh\n$N_a$\n:::", "Y_a|Y_b"),
        ("::: {.callout-note}\n$$Y_a$$\n:::\n```{python}\n'$N_a$'\n```", "Y_a"),
        ("```{eval-rst}\n.. math:: Y_a\n```", "Y_a"),
        ("!!! note\n\n    $Y_a$\n\n        $N_a$\n\ntext\n\n    $N_b$", "Y_a"),
        ("```latex\n$$N_a$$\n```\n`$N_b$` ``a ` $N_c$`` <code>$N_d$</code>", ""),
        ("<pre>\n$N_a$\n\n$N_b$\n</pre>\n\n<!--\n\n$$N_c$$\n-->\n% $N_d$", ""),
        ("<div>\n$$Y_a &amp;= b$$\n</div>", "Y_a &= b"),
        ("> $$\n> Y_a\n> + b\n> $$\n\n- ```math\n  Y_c\n  ```", "Y_a + b|Y_c"),
        ("1. so $$ Y_a\n   - b\n   =\n       c\n   > 0 $$\n\n       $N_a$", "Y_a - b = c > 0"),
        ("-\t$$\n\tY_a\n\t$$", "Y_a"),
        ("so\n\\begin{align}\nY_a\n+ b\n\n\\end{align}", "Y_a + b"),
        ("$$\\begin{alignat}{2}Y_a\\end{alignat}\\begin{gather}Y_b\\end{gather}$$", "Y_a|Y_b"),
        (r"\[Y_{a}\], \\(Y_\mu\\), but \[1\] and \[a\_b\] and \f$Y_c\f$", r"Y_{a}|Y_\mu|Y_c"),
        (r"$5 or $6 for my_thing, 50% of $Y_a$, \$N_a\$", "Y_a"),
        ("$MY_DIR/$OUT_FILE, ${A_B}/${C_D}, $IN_FILE and $N_PROC", ""),
        ("[x](http://a.b/$c_d$) $Y_a \\text{ if $b$}$", r"Y_a \text{ if $b$}"),
        ("$$\nN_a\n\nSome words stand here.\n\n$$\nY_b\n$$", "Y_b"),
        ("---\ntitle: $N_a$\n---\n# $Y_a$ #\n| $Y_b$ | $Y_c$ |\n|-|-|", "Y_a|Y_b|Y_c"),
        (r"$Y\_{ab} + \text{a\_b}$ $$Y \\{a\\} \\\\ b$$", r"Y _{ab} + \text{a\_b}|Y \{a \} \\ b"),
        (r"$$Y_a \\&= b \\c$$", r"Y_a \\&= b \\c"),
    ],
    "a.rst": [
        (":math:`Y_a` and `Y_b`:math:, not `N_a` or ``:math:`N_b` x``", "Y_a|Y_b"),
        (".. math:: Y_a\n   + b\n   :label: x\n\n   Y_c\n\nN_a", "Y_a + b|Y_c"),
        (".. math::\n   :nowrap:\n\n   \\begin{align}\n   Y_a\n\n   b\n   \\end{align}", "Y_a b"),
        ("- .. math::\n\n     Y_a\n\n  N_a :math:`Y_b\n  + c`", "Y_a|Y_b + c"),
        (".. note:: :math:`Y_a`\n\n   .. math::\n\n\t Y_b", "Y_a|Y_b"),
        ("code::\n\n  :math:`N_a`\n\n  .. math:: N_b\n\n:math:`Y_a`", "Y_a"),
        ("- code::\n\n    :math:`N_a`\n\n  :math:`Y_a`", "Y_a"),
        (".. code-block:: rst\n\n   .. math:: N_a\n\n>>> ':math:`N_b`'\n", ""),
        (".. :math:`N_a`\n\n   .. math:: N_b\n\n..\n\n   :math:`Y_a`", "Y_a"),
        (".. default-role:: math\n.. role:: m(math)\n\n`Y_a` :m:`Y_b` `link`_", "Y_a|Y_b"),
        (".. [1] :math:`Y_a`\n.. |x| replace:: :math:`Y_b`", "Y_a|Y_b"),
        ("+---------------+\n| :math:`Y_a`   |\n| :math:`N_a    |\n| + b`          |", "Y_a"),
        ("so\n.. math::\n   Y_a\n\n% of :math:`Y_b`", "Y_a|Y_b"),
    ],
    "a.hpp": [
        ("/*!\n * \\f[ Y_a\n * + b \\f]\n * @f$Y_c@f$ \\f(Y_d\\f)\n */", "Y_a + b|Y_c|Y_d"),
        ("/// \\f{eqnarray*}{\n/// Y_a\n/// \\f}\n//! \\f{align} Y_b \\f}", "Y_a|Y_b"),
        ("/** \\f{alignat}{{2} Y_a \\f} \\f{tabular}{ N_a \\f} $Y_b$ */", "Y_a|Y_b"),
        ("/**\n  \\f[ Y_a\n  * b\n  \\f]\n  words\n*/", "Y_a * b"),
        ('auto s = "/** \\f$N_a\\f$ */"; R"(/// $N_b$)"; n = 1\'000; ///< \\f$Y_a\\f$', "Y_a"),
        ("/** \\code\n \\f$N_a\\f$ \\endcode\n ~~~\n $N_b$\n ~~~\n `$N_c$` $Id: a_b$ */", ""),
        ("// $N_a$ \\f$Y_a\\f$\n/* $$N_b$$ */ /**/ int $N_c$;", "Y_a"),
        ("/// \\f[ N_a\nint x;\n/// \\f[ Y_a \\f]", "Y_a"),
    ],
    "a.f90": [("!> \\f[ Y_a\n!! + b \\f]\nprint *, '! \\f$N_a\\f$' !< $Y_c$", "Y_a + b|Y_c")],
    "a.f": [("C> \\f[ Y_a\nC! + b \\f]\n      CALL X", "Y_a + b")],
    "a.py": [
        ('def f():\n    r"""So :math:`Y_\\mu`.\n\n    .. math:: Y_b\n    """', r"Y_\mu|Y_b"),
        ('"""\n.. math:: Y_\\\\mu \\\\\\\\ b\n"""\nx = """:math:`N_a`"""', r"Y_ \mu \\ b"),
        ('run(\n    r"""$N_a$"""\n)\nrun(1,\n    r"""$N_b$""", 2)', ""),
        ("## \\f[ Y_a\n# + b \\f]\ns = '# \\f$N_a\\f$'", "Y_a + b"),
    ],
}
ALL = [(name, *case) for name, cases in CASES.items() for case in cases]


def items(name, text, kind):
    library, path = Library(), Path("/nowhere", name)
    library.set_text(path, text)
    return [item for item in library.read(path).items if isinstance(item, kind)]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("name", "text", "expected"), ALL)
def test_formulas(name, text, expected, line_end):
    text = text.replace("\n", line_end)
    formulas = items(name, text, Formula)
    assert "|".join(" ".join(it.text.split()) for it in formulas) == expected
    assert all(text[it.span.start + it.text.index("Y")] == "Y" for it in formulas)


@pytest.mark.parametrize(
    ("name", "text", "count"),
    [
        ("a.md", "<!-- tensor: X -->\nso <!--tensor: X--> and\n% tensor: X", 3),
        ("a.md", "<!--\ntensor: X\ntensor: X\n-->\n[//]: # (tensor: X)\n$$a % tensor: X\n$$", 4),
        ("a.md", "---\n# tensor: X\n---\ntensor: no\n\n`<!-- tensor: no -->`", 1),
        ("a.rst", ".. tensor: X\n.. tensor: X\n\n..\n   tensor: X\n\n::\n\n  .. tensor: no", 3),
        (
            "a.c",
            "// tensor: X\n/* tensor: X */\n/** <!-- tensor: X -->\n * tensor: X\n * $a$ */",
            4,
        ),
        ("a.c", "/// The Ricci\n/// tensor: \\f$R\\f$", 0),
        ("a.c", "// tensor: the input", 0),
        ("a.py", '# tensor: X\n"""\ntensor: no\n\n.. tensor: X\n\n:math:`a`"""', 2),
        ("a.f90", "! tensor: X\n!> \\f$a\\f$", 1),
    ],
)
def test_declarations(name, text, count):
    found = items(name, text, DeclarationText)
    assert [(it.text, text[slice(*it.span)]) for it in found] == [("X", "X")] * count


@pytest.mark.parametrize(
    ("name", "definition"),
    [
        ("a.md", "$\\newcommand{\\T}[1]{T_#1}$"),
        ("a.md", "::: {.hidden}\n$$\n\\def\\T#1{T_#1}\n$$\n:::"),
        ("a.md", "\\newcommand{\\T}[1]{T_#1}"),
        ("a.md", "---\nmath:\n  '\\T': 'T_#1'\n---"),
        ("a.rst", ".. math::\n\n   \\newcommand{\\T}[1]{T_#1}"),
        ("a.rst", ".. raw:: latex\n\n   \\newcommand{\\T}[1]{T_#1}"),
    ],
)
def test_a_definition_outlasts_its_formula(name, definition):
    (formula,) = items(name, definition + "\n\n$\\T a$", Formula)
    macro = formula.macros.get("\\T")
    assert (macro.body, len(macro.parameters)) == ("T_#1", 1)


@pytest.mark.parametrize("kind", sorted(set(Format) - {Format.LATEX, Format.NOTEBOOK}, key=str))
def test_any_text_has_a_transcript_with_the_same_lines(kind):
    draw = random.Random(1)
    texts = [text for _, text, _ in ALL] + ["<!-- tensor: x", "\\def\\a{", "\0\r", "/*", '"""']
    for _ in range(400):
        parts = [draw.choice(texts) for _ in range(draw.randint(1, 5))]
        cuts = [sorted(draw.choices(range(len(part) + 1), k=2)) for part in parts]
        text = "".join(
            draw.choice([part, part[:end], part[start:]]) + draw.choice(["", "\n", "\r\n\r\n"])
            for part, (start, end) in zip(parts, cuts, strict=True)
        )
        latex = transcribe(text, kind).latex
        assert [it in "\r\n" for it in latex] == [it in "\r\n" for it in text]
