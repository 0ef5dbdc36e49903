import re
import subprocess
import sys
from pathlib import Path

import pytest

from support.markup import found, notebook, write

SLIP = r"P_{\mu\nu} = U_\mu V_\nu + U_\nu V_\rho"
SYMMETRIC = ("-d", "S_{ab} symmetric")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", f"# é\n\n> ```math\n> {SLIP}\n> ```\n"),
        ("a.rst", f"é\n\n.. math::\n   {SLIP}\n"),
        ("a.dox", f"/*!\n * é\n * \\f[\n * {SLIP}\n * \\f] */\n"),
    ],
)
def test_a_finding_stands_at_the_authors_own_text(riccilint, name, text):
    write(name, text)
    (finding,) = found(riccilint, name)
    line = text.split("\n")[3]
    assert finding["line"] == 4
    assert line[finding["column"] - 1 : finding["end_column"] - 1] == r"U_\nu V_\rho"
    assert f"4 | {line}" in riccilint("check", name).out


def test_a_notebook_is_one_document_without_its_code(riccilint):
    cells = [
        ("markdown", "<!-- tensor: S_{ab} symmetric -->\n```\nleft open"),
        ("code", f"'${SLIP}$'"),
        ("markdown", "é\n$X_{ab} = S_{ab} + S_{ba}$"),
    ]
    write("a.ipynb", notebook(*cells))
    assert [(it["rule"], it["line"]) for it in found(riccilint, "a.ipynb")] == [
        ("dependent-terms", 2)
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"cells": [\n<<<', "not valid JSON (line 2)"),
        ("[]", "no list of cells"),
        ('{"worksheets": []}', "format 3"),
        ('{"cells": [{"source": [1]}]}', "cell 1 has no text"),
    ],
)
def test_a_bad_notebook(riccilint, text, cause):
    write("a.ipynb", text)
    status, _, err = riccilint("check", "a.ipynb")
    assert status == 2 and cause in err


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("a.qmd", "{{< include _shared.qmd >}}"),
        ("a.md", "```{include} _shared.md\n```"),
        ("a.rst", ".. include:: _shared.rst"),
    ],
)
def test_includes(riccilint, name, line):
    write(f"docs/_shared{Path(name).suffix}", "$\\newcommand{\\V}{V_\\rho}$\n")
    write(f"docs/{name}", line + "\n\n$" + SLIP.replace(r"V_\rho", r"\V") + "$")
    assert [it["rule"] for it in found(riccilint, f"docs/{name}")] == ["free-index-mismatch"]


@pytest.mark.parametrize("named", ["book.qmd", "parts/_one.qmd"])
def test_a_part_has_the_declarations_of_its_page(riccilint, named):
    write("book.qmd", "<!-- tensor: S_{ab} symmetric -->\n\n{{< include parts/_one.qmd >}}")
    write("parts/_one.qmd", "$X_{ab} = S_{ab} + S_{ba}$\n\n{{< include _one.qmd >}}")
    assert [(Path(it["file"]).name, it["rule"]) for it in found(riccilint, named)] == [
        ("_one.qmd", "dependent-terms")
    ]


def test_a_folder_stands_for_more_only_by_include(riccilint):
    for name in ("a.md", "docs/b.rst", "docs/c.org", "docs/old.md", "d.qmd"):
        write(name, f"${SLIP}$")
    assert "include = ['*.md']" in riccilint("check").err
    write("riccilint.toml", "include = ['*.md', 'docs/']\nexclude = ['old.md']")
    assert [Path(it["file"]).name for it in found(riccilint)] == ["a.md", "b.rst"]


@pytest.mark.parametrize("command", ["check", "verify", "fix"])
@pytest.mark.parametrize("name", ["a.org", "a.html", "a.docx", "a.pdf"])
def test_a_format_that_is_not_read_is_said_to_be_so(riccilint, command, name):
    write(name, f"%PDF ${SLIP}$" if name == "a.pdf" else f"So ${SLIP}$")
    status, _, err = riccilint(command, name)
    assert status == 2 and f"{name}: {Path(name).suffix} files are not read" in err


@pytest.mark.parametrize("name", ["paper", "a.ltx", "a.txt", "a.bak", "a.tex.in"])
def test_latex_may_have_any_name(riccilint, name):
    write(name, f"\\section{{A}} ${SLIP}$")
    assert riccilint("check", name).status == 1


def test_standard_input_has_the_format_of_its_name(riccilint):
    text = f".. math:: {SLIP}".encode()
    assert riccilint("check", "-", "--stdin-filename", "a.rst", stdin=text).status == 1


def test_latex_loads_no_reader_of_anything_else(tmp_path):
    (tmp_path / "a.tex").write_text(f"${SLIP}$")
    code = "import sys, riccilint.cli as c; c.main(['check', 'a.tex']); print(*sys.modules)"
    run = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert "free-index-mismatch" in run.stdout
    assert not re.search(r"markdown_it|latex\.markup|tarfile", run.stdout)


OLD = "X_{ab} = S_{ab} + A_{ab}\n  + S_{ba}\n  + B_{ab}"
NEW = "X_{ab} = 2 S_{ab} + A_{ab}\n  + B_{ab}"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("name", "before", "margin", "after"),
    [
        ("a.md", "> 1. so\n>    $$\n>    ", ">    ", "\n>    $$\n"),
        ("a.md", "- ```math\n  ", "  ", "\n  ```\n"),
        ("a.md", "so $", "    ", "$ and\n"),
        ("a.rst", ".. note::\n\n   .. math::\n      :label: x\n\n      ", "      ", "\n\nso\n"),
        ("a.rst", ".. math:: ", "   ", ""),
        ("a.cpp", "  /**\n   * \\f[\n   * ", "   * ", "\n   * \\f]\n   */\nint x;\n"),
        ("a.cpp", "\t/// \\f$", "\t/// ", "\\f$\n"),
        ("a.f90", "!> \\f[ ", "!! ", " \\f]\n"),
        ("a.py", 'def f():\n    r"""\n    .. math::\n        ', " " * 8, '\n    """\n'),
    ],
)
def test_fix_keeps_the_margins(riccilint, name, before, margin, after, line_end):
    def text(formula):
        return (before + formula.replace("\n", "\n" + margin) + after).replace("\n", line_end)

    write(name, text(OLD))
    assert riccilint("fix", *SYMMETRIC, name).status == 0
    assert Path(name).read_bytes().decode() == text(NEW)


@pytest.mark.parametrize(
    "style", [{}, {"indent": None}, {"as_lists": False}, {"ensure_ascii": True}, {"indent": "\t"}]
)
def test_fix_changes_only_the_lines_of_a_cell(riccilint, style):
    def text(formula):
        cells = [("markdown", f'"é𝛼"\t\\nu $${formula}$$\nso'), ("code", OLD)]
        return notebook(*cells, ("markdown", f"$${formula}$$"), **style).replace(
            "so", "s\\u006f", 1
        )

    write("a.ipynb", text(OLD))
    status, _, err = riccilint("fix", *SYMMETRIC, "a.ipynb")
    assert status == 0 and "a.ipynb:cell 3:1: " in err
    assert Path("a.ipynb").read_bytes().decode() == text(NEW)


SUM = "X_{ab} = S_{ab} + S_{ba}"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", "$" + SUM.replace("_", "\\_") + "$"),
        ("a.py", f'""":math:`{SUM}`"""'),
        ("a.rst", f"+{'-' * 34}+---+\n| :math:`{SUM}` | x |\n+{'-' * 34}+---+\n"),
    ],
)
def test_fix_says_what_it_dare_not_write(riccilint, name, text):
    write(name, text)
    assert "not rewritten: the change could spoil" in riccilint("fix", *SYMMETRIC, name).err
    assert Path(name).read_text() == text
    _, out, err = riccilint("check", *SYMMETRIC, name)
    assert "not rewritten unattended" in out and "mends" not in err
