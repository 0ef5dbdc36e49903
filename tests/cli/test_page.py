"""What the HTML report holds, without a browser."""

import json
import logging
import random
import re
import zipfile
from html import unescape

import pytest

from riccilint.cli.formats.html.atoms import Mark
from riccilint.cli.formats.html.excerpts import title_of
from riccilint.cli.formats.html.formulas import typeset
from riccilint.findings import Fix
from riccilint.latex.macros import ARGUMENT, Macro, MacroTable
from riccilint.latex.tokens import Span
from support.hostile_text import random_text

SLIP = r"\[ A_a + B_b = C_a \]"


def shown(text, environment="equation"):
    """The part between « and » is marked."""
    table = MacroTable()
    table.set(r"\m", Macro(r"\mu"))
    table.set(r"\g", Macro("g_{ab}"))
    table.set(r"\pd", Macro(r"\partial_{#1}", (ARGUMENT,)))
    table.set(r"\half", Macro(r"\frac{#1}{2}", (ARGUMENT,)))
    span = Span(text.index("«"), text.index("»") - 1)
    return typeset(re.sub("[«»]", "", text), table.freeze(), [(span, Mark.FAULT)], environment)


def compact(result):
    return re.sub(r"\\displaystyle| ", "", result.tex).replace(r"\htmlClass{mark-fault}", "!")


@pytest.mark.parametrize(
    ("text", "tex"),
    [
        (r"A_«\m» + B", r"A_{!{\mu}}+B"),
        (r"A + «2 B_a^b» + C", r"A+!{2B_{a}^{b}}+C"),
        (r"\pd{«a»} X", r"\partial_{!{a}}X"),
        (r"X + «\g» Y", r"X+!{g_{ab}}Y"),
        (r"\half{X + «A \g B»}", r"\frac{X+!{Ag_{ab}B}}{2}"),
        (r"\frac «a»b", r"\frac{!{a}}{b}"),
        (r"«a \left( b» + c \right)", r"!{a}\left(!{b}+c\right)"),
        (r"x'^«a» y_b_c", r"x^{\prime!{a}}y_{b}{}_{c}"),
        (r"{«a» \over b} {\rm d}", r"{\frac{!{a}}{b}}{\mathrm{d}}"),
        (r"\textcolor{red}{«a»} \hspace{-9cm} \color{red} b", r"!{{a}}b"),
        (r"\text{if $x_«a»$ is 5\%}", r"{\text{if}x_{!{a}}\text{is5\%}}"),
        (r"a &= «b \\[2pt] &+ c»", r"\begin{aligned}a&=!{b}\\{}&!{+c}\end{aligned}"),
        (r"\begin{split} a &= «b» \end{split} .", r"a=!{b}."),
    ],
)
def test_a_mark_encloses_what_the_finding_means(text, tex):
    assert compact(shown(text)) == tex


def test_words_keep_their_spaces():
    assert r"\text{ for all }" in shown(r"«a» \text{ for all } b").tex


@pytest.mark.parametrize(
    "text", ["«a» {", "«a» }", r"«a» \frac{b}", "«a»" + "{" * 2000 + "}" * 2000]
)
def test_a_broken_formula_is_not_typeset(text):
    assert shown(text) is None


def test_of_a_long_formula_the_marked_rows_are_shown():
    rows = [f"x &= {'«y»' if number == 7 else number}" for number in range(20)]
    expected = r"\begin{aligned}&\quad\vdots\\{}x&=!{y}\\{}&\quad\vdots\end{aligned}"
    assert compact(shown(r" \\ ".join(rows), "align")) == expected


@pytest.mark.parametrize(
    ("text", "environment", "label"),
    [
        (r"a \label{eq:a} \\ «b» \label{eq:b_2} \\ c \label{eq:c}", "align", "eq:b_2"),
        (r"a \label{eq:a} \\ «b» \nonumber \\ c \label{eq:c}", "align", "eq:c"),
        (r"\label{eq:a} a \nonumber \\ «b»", "eqnarray", "eq:a"),
        (r"a \label{eq:a} \\ «b»", "align", "after eq:a"),
        (r"«a» \\ b \label{eq:a}", "multline", "eq:a"),
        (r"\label{eq:a} \begin{split} a \\ «b» \end{split}", "align", "eq:a"),
        (r"«a» \tag{4.1}", "equation", "(4.1)"),
        ("«a» % \\label{eq:old}\n", "equation", ""),
    ],
)
def test_the_label_is_that_of_the_marked_row(text, environment, label):
    assert shown(text, environment).label == label


@pytest.mark.parametrize(
    ("title", "quoted"),
    [
        (r"Raise \mu, l and \bar{J}", r"Raise `\mu`, `l` and `\bar{J}`"),
        ("Swap i and j in term 4", "Swap `i` and `j` in term 4"),
        (r"Declare \phi scalar", r"Declare `\phi scalar`"),
        (r"Change 2 \pi G to \pi G", r"Change 2 \pi G to \pi G"),
        ("Add a sign", "Add a sign"),
    ],
)
def test_the_title_of_a_mend_quotes_its_symbols(title, quoted):
    assert title_of(Fix(title, ())) == quoted


def words_of(page):
    body = page[page.index("<body>") : page.index("<script>")]
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", body)).split())


def test_the_page_says_what_was_not_checked(riccilint, tmp_path):
    (tmp_path / "a.tex").write_text(
        "\\input{lost}\n$x$ $A_a = B_a$\n% tensor: ignore\n\\[ A_a = B_b \\]"
    )
    outcome = riccilint("check", "--format=html", "--ignore=index-height", "a.tex", "gone.tex")
    words = words_of(outcome.out)
    assert outcome.status == 2
    for expected in (
        "This report is incomplete. gone.tex:",
        "1 of 2 formulas with indices checked",
        "1 included file could not be read",
        "No symmetries are declared,",
        "Turned off: index-height",
        "1 silenced a.tex:4 A_a = B_b",
    ):
        assert expected in words


def test_the_page_names_the_members_of_an_archive_that_were_not_read(riccilint, tmp_path):
    with zipfile.ZipFile(tmp_path / "paper.zip", "w") as archive:
        archive.writestr("main.tex", SLIP)
        archive.writestr("../outside.tex", SLIP)
    words = words_of(riccilint("check", "--format=html", "paper.zip").out)
    assert "This report is incomplete. paper.zip: not read: outside.tex (" in words


def test_a_clean_paper_has_a_small_page(riccilint):
    outcome = riccilint("check", "--format=html", "-d", "A_a tensor", "-", stdin=b"$A_a = B_a$")
    assert (outcome.status, outcome.err) == (0, "No findings in 1 file.\n")
    assert "standard input No findings" in words_of(outcome.out)
    assert "No symmetries" not in outcome.out
    assert len(outcome.out) < 50_000


def test_the_page_is_ascii_and_carries_the_licences_of_what_it_holds(riccilint):
    page = riccilint("check", "--format=html", "-", stdin="é $A_μ + B_ν = C_μ$".encode()).out
    assert page.isascii()
    assert "Khan Academy and other contributors" in page
    assert "SIL OPEN FONT LICENSE" in page


@pytest.mark.parametrize("start", ["", "..", "absolute"])
def test_no_name_says_where_the_paper_lies(riccilint, tmp_path, monkeypatch, start):
    home = tmp_path / "private place"
    for folder in ("one", "two", "three", "four"):
        (home / folder).mkdir(parents=True)
        (home / folder / "main.tex").write_text(SLIP + "$X = F_{ab} + F_{ba} + G_{ab}$")
    (home / "riccilint.toml").write_text('declare = ["F_{ab} antisymmetric", "nonsense"]')
    (home / "three" / "riccilint.toml").write_text("declare = 3")
    with zipfile.ZipFile(home / "paper.zip", "w") as archive:
        archive.writestr("part/a.tex", SLIP)
    monkeypatch.chdir({"": home, "..": home / "four", "absolute": tmp_path}[start])
    names = ["one/main.tex", "two/main.tex", "three", "gone.tex", "paper.zip"]
    top = {"": "", "..": "../", "absolute": f"{home}/"}[start]
    page = riccilint("check", "--format=html", *(top + name for name in names)).out
    assert "private" not in page and tmp_path.name not in page
    files = set(re.findall('data-file="(.*?)"', page))
    assert files == {"one/main.tex", "two/main.tex", "riccilint.toml", "paper.zip/part/a.tex"}


def test_past_its_allowance_a_formula_is_shown_as_source(riccilint, monkeypatch):
    formula = r" A_a + B_b = C_a, \qquad X_c + Y_d = Z_c "
    limit = "riccilint.cli.formats.html.excerpts._MOST_CHARACTERS_FOR_A_FORMULA"
    monkeypatch.setattr(limit, len(formula))
    page = riccilint("check", "--format=html", "-", stdin=rf"\[{formula}\]".encode()).out
    _, first, second = page.split("<article")
    assert 'class="formula"' in first and 'class="formula"' not in second
    assert '<mark class="mark-fault">Y_d</mark>' in second


def test_any_text_gives_a_page_with_all_its_findings(riccilint, tmp_path, caplog):
    generator = random.Random(1)
    for number in range(60):
        pieces = (random_text(generator, 3) for _ in range(20))
        text = "\n\n".join(rf"\[ A_a + B_b = C_a, {piece} \]" for piece in pieces)
        (tmp_path / f"{number}.tex").write_text(text, encoding="utf-8")
    with caplog.at_level(logging.DEBUG, "riccilint"):
        page = riccilint("check", "--format=html", "--jobs=1")
    lines = riccilint("check", "--format=concise", "--jobs=1").out.splitlines()
    assert (page.status, caplog.records) == (1, [])
    assert page.out.count("<article") == len(lines) > 100


def test_formulas_in_other_formats_are_typeset_and_mended(riccilint, tmp_path):
    slip = r"A_{\mu\nu} = B_\mu C_\nu + D_\mu E^\nu"
    cells = [{"cell_type": "markdown", "source": [text]} for text in ("Words", f"$${slip}$$")]
    files = {
        "a.md": f"> $$\n> {slip}\n> $$\n",
        "b.ipynb": json.dumps({"nbformat": 4, "cells": cells}),
        "c.hpp": f"/**\n * \\f[\n * {slip}\n * \\f]\n */\n",
        "d.rst": f".. math::\n\n   {slip}\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    cards = riccilint("check", "--format=html", *files).out.split("<article")[1:]
    places = [re.search('class="place">(.*?)<', card)[1] for card in cards]
    assert places == ["a.md:2", "b.ipynb:cell 2:1", "c.hpp:3", "d.rst:3"]
    for card in cards:
        assert r"E^{\htmlClass{mark-fault}{\nu}}" in card
        assert r"E_{\htmlClass{mark-mended}{\nu}}" in card
        assert r'<mark class="mark-fault">\nu</mark>' in card
