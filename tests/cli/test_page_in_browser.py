"""The HTML report as a reader sees it."""

import random
from contextlib import ExitStack
from pathlib import Path

import pytest

from riccilint.cli.formats.html import commands
from riccilint.cli.formats.html.atoms import Mark
from riccilint.cli.formats.html.formulas import typeset
from riccilint.latex.macros import NO_MACROS
from riccilint.latex.tokens import Span
from support.browser import chromium, opened

SAMPLES = Path(__file__).parents[2] / "samples"
PAPER = r"""\newcommand{\m}{\mu} \newcommand{\Lag}{\mathcal{L}}
\section{Fields}
\begin{equation}
  \Lag_{\m\nu} = A_\m B_\nu + C_\m D^\nu \label{eq:first}
\end{equation}
"""
OTHER = r"\[ A_a + B_b = C_a \] \[ X^\mu = T^\mu{}_\nu U^\nu V^\nu W_\nu \]"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(riccilint, browser, tmp_path):
    with ExitStack() as stack:

        def run(files, command="check", **options):
            for name, text in files.items():
                (tmp_path / name).write_text(text, encoding="utf-8")
            file = tmp_path / "report.html"
            file.write_text(riccilint(command, "--format=html").out, encoding="ascii")
            return stack.enter_context(opened(browser, file, **options))

        yield run


def seen(page, selector):
    texts = page.locator(f"{selector}:visible").all_text_contents()
    return [text.replace("\u200b", "") for text in texts]


def test_a_formula_is_typeset_with_its_macros_marked_and_mended(show):
    page = show({"paper.tex": PAPER})
    assert seen(page, ".finding > .formula .katex-html") == ["Lμν=AμBν+CμDν"]
    assert seen(page, ".katex-html .mark-fault") == ["ν"]
    assert page.locator(".katex-html .mathcal").first.text_content() == "L"
    assert seen(page, ".finding header span") == [
        "index-height",
        "paper.tex:4",
        "eq:first",
        "§ Fields",
    ]
    assert seen(page, ".message .katex-html") == ["ν"]
    fault, mended = (page.locator(f".katex-html .mark-{it}") for it in ("fault", "mended"))
    tops = [
        mark.bounding_box()["y"] - formula.bounding_box()["y"]
        for mark, formula in zip((fault, mended), page.locator(".formula").all(), strict=True)
    ]
    assert tops[0] < tops[1]
    assert page.evaluate("[...document.fonts].every((font) => font.status == 'loaded')")
    assert seen(page, ".source") == []
    page.click("summary:text('Source')")
    assert seen(page, ".source .mark-fault") == [r"\nu"]


def test_filters(show):
    page = show({"a.tex": PAPER, "b.tex": OTHER})
    assert len(seen(page, ".kind")) == 3
    page.get_by_label("File").select_option("b.tex")
    assert seen(page, ".kind") == ["free-index-mismatch", "repeated-index"]
    assert seen(page, ".file") == ["b.tex"]
    page.get_by_label("Rule").select_option("repeated-index")
    assert (seen(page, ".kind"), seen(page, "#shown")) == (["repeated-index"], ["1 of 3"])
    page.get_by_label("File").select_option("a.tex")
    assert (seen(page, ".kind"), seen(page, "#shown")) == ([], ["0 of 3"])


def test_without_scripts_the_source_shows(show):
    page = show({"paper.tex": PAPER}, java_script_enabled=False)
    assert seen(page, ".source .mark-fault") == [r"\nu"]
    assert seen(page, "nav") == seen(page, ".formula") == []


def test_what_cannot_be_typeset_falls_back_to_marked_source(show):
    picture = r"\begin{tikzpicture} \draw (0,0) circle (1); \end{tikzpicture}"
    page = show({"a.tex": rf"\[ A_a + B_b = C_a, \qquad x = {picture} \]"})
    assert (seen(page, ".formula"), seen(page, ".source .mark-fault")) == ([], ["B_b"])


def test_an_unknown_command_is_shown_by_name_above_the_source(show):
    page = show({"a.tex": r"\[ A_a + B_b = C_a, \qquad x = \unheard \]"})
    assert seen(page, ".finding > .formula .katex-html")[0].endswith(r"\unheard")
    assert seen(page, ".source .mark-fault") == ["B_b"]


MARKUP = [
    "</script><script>document.title='x'</script>",
    '"><img src=none.png onerror=document.title=1>',
    "<!-- </style><b id=paper>",
    r"\href{other.html}{x} \url{other.html} \includegraphics{none.png}",
    r"\htmlClass{mark-mended}{x} \htmlId{paper}{x} \htmlStyle{position:fixed}{x} \htmlData{a=b}{x}",
    r"\color{lime} \textcolor{lime}{x} \colorbox{lime}{x} \red{x} \rule{99em}{99em} \kern-99em",
    r"\text{\href{other.html}{x} \htmlClass{mark-mended}{x} \color{lime} x}",
    r"\def\htmlClass{\url} \gdef\frac{x} \char`< \verb|<b>|",
]


@pytest.mark.parametrize("markup", MARKUP)
def test_text_stays_text(show, markup):
    def paper(text):
        plain = text.replace("\\", "").replace("{", "").replace("}", "")
        return (
            f"\\section{{{plain}}}\n"
            rf"\[ A_a + B_b = C_a, \qquad y = {text} \label{{{plain}}} % {text}" + "\n\\]\n"
        )

    page = show({"<i>&'.tex": paper(markup)})
    assert seen(page, ".kind") == ["free-index-mismatch"]
    assert markup in page.locator(".source").text_content()
    assert page.title().endswith("riccilint")
    assert page.locator("script").count() == page.locator("style").count() == 1
    assert page.locator(".finding > .formula .mark-mended").count() == 0
    foreign = "main :is(a, img, i, [id=paper], [href], [src], [onerror], [data-a])"
    assert page.locator(foreign).count() == 0
    styles = page.eval_on_selector_all("[style]", "(all) => all.map((it) => it.style.cssText)")
    assert not [it for it in styles if any(word in it for word in ("color", "fixed", "99em"))]


def test_verdicts(show):
    text = (SAMPLES / "derivation.tex").read_text("utf-8")
    page = show({"paper.tex": text}, "verify")
    assert seen(page, ".tally span") == ["6 verified", "1 false"]
    page.get_by_label("Outcome").select_option("false")
    assert seen(page, ".mend .katex-html .mark-mended") == ["+"]


def wide_paper():
    terms = " + ".join(f"A^{{({n})}}_a" for n in range(18))
    return rf"\begin{{align}} X_a &= {terms} + B_b \\ &= Y_a \end{{align}}"


def test_on_a_phone_the_page_fits_and_the_mark_is_in_sight(show):
    page = show({"a.tex": wide_paper()}, viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    mark = page.locator(".katex-html .mark-fault").bounding_box()
    assert 0 < mark["x"] < 360 - mark["width"]


def test_on_paper_a_wide_formula_is_whole_and_dark_on_light(show):
    page = show({"a.tex": wide_paper()}, color_scheme="dark")
    ink = "getComputedStyle(document.body).color.match(/\\d+/)[0]"
    assert int(page.evaluate(ink)) > 200
    page.set_viewport_size({"width": 600, "height": 800})
    page.emulate_media(media="print")
    assert int(page.evaluate(ink)) < 50
    assert page.eval_on_selector(".formula", "(it) => it.scrollWidth <= it.clientWidth")
    assert seen(page, "nav") == []


PIECES = r"""a b 2 ' ^ _ { } { } & \\ + - [ ] ( é \mu \frac \sqrt \bar \left( \right) \text $ \,
\rm \over \not \big \substack \phantom \begin{cases} \end{cases} \unheard \sum \' #"""


def refused(page, formulas):
    return page.evaluate(
        """(formulas) => formulas.flatMap((tex) => {
            try { katex.__parse(tex, {strict: "ignore", trust: true}); return []; }
            catch (error) { return [`${tex}: ${error.rawMessage}`]; }
        })""",
        formulas,
    )


def test_katex_takes_every_listed_command_with_any_marks(show):
    tables = ("SYMBOLS", "SPELLINGS", "ALIASES", "ARGUMENTS", "WITH_OPTION", "TEXT_FONTS")
    tables += ("TEMPLATES", "SWITCHES", "INFIXES", "SPACES", "PHANTOMS")
    texts = [f"a {name} x y^b" for table in tables for name in getattr(commands, table)]
    texts += [rf"\left{it} x \big{it} \middle{it} \right{it}" for it in commands.DELIMITERS]
    texts += [
        rf"x = \begin{{{name}}}{{2}} a & b \\ [c] & d \end{{{name}}}"
        for name in commands.MATRICES | commands.ROW_ENVIRONMENTS | commands.WITH_COLUMNS
    ]
    generator = random.Random(1)
    pieces = PIECES.split()
    random_texts = [" ".join(generator.choices(pieces, k=7)) for _ in range(10_000)]
    results = []
    for text in sorted(texts) + random_texts:
        start, end = sorted(generator.choices(range(len(text) + 1), k=2))
        results.append(typeset(text, NO_MACROS, [(Span(start, end), Mark.FAULT)]))
    listed = dict(zip(sorted(texts), results, strict=False))
    assert [text for text, result in listed.items() if not result or result.unknown] == []
    formulas = [result.tex for result in results if result]
    assert len(formulas) > len(texts) + 1000
    assert refused(show({"paper.tex": PAPER}), formulas)[:10] == []
