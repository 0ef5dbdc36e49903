"""The author's definitions, and where expanded tokens come from."""

import pytest

from riccilint.latex.expansion import ReadLimitError, expand, may_hold_script
from riccilint.latex.macros import NO_MACROS
from support.projects import expansions, formulas_of, read_text


def macros_after(preamble):
    return formulas_of(read_text(preamble + " $x$"))[-1].macros


@pytest.mark.parametrize(
    ("definition", "formula", "expected"),
    [
        (r"\newcommand{\m}{\mu}\newcommand*\n{\nu}", r"F_{\m\n}", r"F_{\mu\nu}"),
        (r"\newcommand{\chr}[3]{\Gamma^{#1}_{#2#3}}", r"\chr a{b'}\mu", r"\Gamma^{a}_{b'\mu}"),
        (r"\newcommand\D[2][a]{D_{#1}#2}", r"\D f \D[{b]}]g", "D_{a}fD_{b]}g"),
        (r"\newcommand\x{a}\providecommand\x{b}\providecommand\y{c}", r"\x\y", "ac"),
        (r"\newcommand\x{a}\renewcommand\x{b}", r"\x", "b"),
        (r"\def\p#1/#2;{\frac{#1}{#2}}", r"\p{a/b}/cd;", r"\frac{a/b}{cd}"),
        (r"\def\l({\left(}", r"\l(\l[", r"\left(\l["),
        (r"\def\w#1 {[#1]}", r"\w ab ", r"\w ab"),
        (r"\def\a{x}\let\b=\a\def\a{y}", r"\a\b", "yx"),
        (r"\let\t\phi\let\phi\varphi\let\varphi\t", r"\phi\varphi", r"\varphi\phi"),
        (r"\let\old\vec\renewcommand\vec[1]{\old{\bm#1}}", r"\vec x", r"\vec{\boldsymbol x}"),
        (r"\def\a{x}\let\a\relax", r"\a", r"\a"),
        (r"\def\a{x}\edef\b{\a}\edef\c{y}", r"\b\c", r"\b y"),
        (r"\expandafter\def\csname Ric\endcsname{R}", r"\Ric\csname Ric\endcsname", "RR"),
        (r"\DeclareMathOperator*{\dv}{div}", r"\dv v", r"\operatorname{div}v"),
        (
            r"\DeclarePairedDelimiter\av{\langle}{\rangle}",
            r"\av*{x}",
            r"\left\langle x\right\rangle",
        ),
        (r"\DeclarePairedDelimiterX\c[2]{[}{]}{#1,#2}", r"\c[\big]ab", r"\left[a,b\right]"),
        (
            r"\NewDocumentCommand\T{s O{a} m}{\IfBooleanT{#1}{\bar}#3_#2}",
            r"\T*U\T[b]V",
            r"\bar U_aV_b",
        ),
        (r"\NewDocumentCommand\T{d()}{\IfNoValueTF{#1}{T}{T_{#1}}}", r"\T+\T((a))", "T+T_{(a)}"),
        (r"\NewDocumentCommand\T{e{_}}{T\IfValueT{#1}{^{#1}}}", r"\T_a\T", "T^{a}T"),
        (r"\newenvironment{m}[1]{(#1}{)}", r"\begin{m}a b\end{m}", "(ab)"),
        (r"\def\R{\ensuremath{R_a}\xspace}", r"\R", "R_a"),
        (r"\def\a{\ifmmode\alpha\else$\alpha$\fi}", r"\a", r"\alpha"),
        (r"\def\T#1{T\ifx&#1&\else_{#1}\fi}", r"\T{}\T a", "TT_{a}"),
        (r"\def\T#1{T\if\relax\detokenize{#1}\relax\else_{#1}\fi}", r"\T{}\T a", "TT_{a}"),
        (r"\def\T#1{\ifthenelse{\equal{#1}{}}{T}{T_#1}}", r"\T{}\T a", "TT_a"),
        (r"\def\T{\@ifstar\T@a\T@b}\def\T@a{A}\def\T@b{B}", r"\T*\T", "AB"),
        (r"\def\n{a+b}\def\d{cd}", r"\frac\n\d\bar\d x^\d", r"\frac{a+b}{cd}\bar{cd}x^cd"),
        (r"\def\mk#1#2{\newcommand#1[1]{#2_{##1}}}\mk\T{U}", r"\T a", "U_{a}"),
        (r"\def\mk#1{\expandafter\def\csname v#1\endcsname{\vec#1}}\mk x", r"\vx", r"\vec x"),
        (r"\def\a{x}", r"\def\arraystretch{2}\def\a{y}\a", r"\a"),
        (r"\newunicodechar{ℛ}{R}", "ℛ", "R"),
        (r"\newcommand\tensor[1]{\mathsf{#1}}", r"\tensor{T}{_a}", r"\mathsf{T}{_a}"),
        (r"\let\ol\left\def\left{\mathopen{}\mathclose\bgroup\ol}", r"\left(", r"\left("),
        (r"\def\wide#1{\mathpalette\w@de{#1}}", r"\wide{x}", r"\wide{x}"),
        (r"\newcommand\two[2]{#1#2}", r"{\two a}", r"{\two a}"),
        ("", r"a \iffalse b \else c \fi \ifx\p\q + \else - \fi", r"ac\ifx"),
    ],
)
def test_expansion(definition, formula, expected):
    assert expansions(f"{definition} ${formula}$") == [expected]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"$\s$ \def\s{a} $\s$ \def\s{b} $\s$", r"\s a b"),
        (r"\def\s{a} {\def\s{b} $\s$} $\s$", "b a"),
        (r"\def\s{a} \begin{proof}\def\s{b} $\s$\end{proof} $\s$", "b a"),
        (r"\def\s{a} {\def\s{b}\gdef\s{c}} $\s$ \begingroup\global\let\s d\endgroup $\s$", "c d"),
        (r"\AtBeginDocument{\def\s{a}} $\s$", "a"),
        (r"\newif\ifm\mtrue \ifm\def\s{+}$\s$\else\def\s{-}$\s$\fi $\s$", r"+ - \s"),
        (r"\def\s{+} \ifpdf\def\s{-}\else $\s$\fi $\s$", r"+ \s"),
        (r"\ifpdf\def\s{+}\else\def\s{+}\fi $\s$", "+"),
        (r"\ifcase\n\def\s{+}\or\def\s{-}\else\def\s{+}\fi $\s$", r"\s"),
        (r"\def\s{+} \ifpdf\ifxetex\def\s{-}\fi\fi $\s$", r"\s"),
        (r"\ifx\s\undefined\def\s{a}\fi $\s$ \ifx\s\undefined\def\s{b}\fi $\s$", "a a"),
        (r"\iffalse\def\s{a}\else\def\s{b}\fi $\s$", "b"),
        (r"\ifthenelse{\boolean{m}}{\def\s{+}}{\def\s{-}} $\s$", r"\s"),
        (r"\def\s{+}\iftoggle{m}{}{\def\s{-}} $\s$", r"\s"),
        (r"\@ifundefined{s}{\def\s{a}}{} $\s$", "a"),
        (r"\newif\ifm \def\s{\ifm+\else-\fi} $\s$", r"\ifm"),
        (r"\def\s{a}\def\switch{\def\s{b}} $\s$ \switch $\s$", "a b"),
        (r"\def\s{a}\newenvironment{e}{\def\s{b}}{} \begin{e}$\s$\end{e} $\s$", "b a"),
        (r"\def\s{a}\renewcommandx{\s}[1][1=x]{b} $\s$", r"\s"),
    ],
)
def test_reach_of_definitions(text, expected):
    assert expansions(text) == expected.split()


def test_tokens_know_their_call_and_their_own_place():
    text = r"x\R{a}\m+\go b"
    macros = macros_after(r"\def\R#1{R_#1}\def\m{\mu}\def\go{\R}")
    places = [
        (token.text, text[token.start : token.end], token.own and text[slice(*token.own)])
        for token in expand(text, macros)
    ]
    assert places == [
        ("x", "x", "x"),
        *[("R", r"\R{a}", None), ("_", r"\R{a}", None), ("a", r"\R{a}", "a")],
        (r"\mu", r"\m", r"\m"),
        ("+", "+", "+"),
        *[("R", r"\go b", None), ("_", r"\go b", None), ("b", r"\go b", "b")],
    ]


def test_a_short_macro_in_an_argument_keeps_its_own_place():
    text = r"\T{\m\n\two\go b}"
    macros = macros_after(
        r"\def\T#1{#1}\def\m{\mu}\def\n{\ensuremath{\nu}}\def\two{xy}\def\R#1{RS}\def\go{\R}"
    )
    owns = [token.own and text[slice(*token.own)] for token in expand(text, macros)]
    assert owns == [r"\m", r"\n", None, None, None, None]


def test_spelling_is_the_shortest_macro_in_force():
    macros = macros_after(r"\def\mmu{\mu}\def\m{{\mu}}\def\n{\nu}\def\n{n_1}\let\a\alpha")
    assert [macros.spelling(name) for name in (r"\mu", r"\nu", r"\alpha")] == [r"\m", None, r"\a"]


def test_equal_definitions_give_equal_macros():
    first, second = macros_after(r"\def\a{x} text"), macros_after(r"{\def\b{y}}\def\a{x}")
    assert first == second
    assert hash(first) == hash(second)
    assert first != macros_after(r"\def\a{y}")
    assert macros_after("") == NO_MACROS


@pytest.mark.parametrize(
    ("formula", "expected"),
    [(r"\a + \frac12", False), (r"\b", True), (r"\c", True), (r"\dd[3]x", True), ("x²", True)],
)
def test_scripts_are_foreseen(formula, expected):
    macros = macros_after(r"\def\a{\alpha\a}\def\b{\c}\newcommand\c[1][_a]{T#1}")
    assert may_hold_script(formula, macros) is expected


def test_numerals_can_be_left_out_of_the_foresight():
    assert may_hold_script("x_0^{-2}", NO_MACROS)
    assert not may_hold_script("x_0^{-2}", NO_MACROS, numerals=False)
    assert may_hold_script("x_0^{2a}", NO_MACROS, numerals=False)


@pytest.mark.parametrize("body", [r"\a{#1}", r"\a{#1#1}", r"x\a{#1}x", r"\a{#1#1#1#1#1#1#1#1#1}"])
def test_endless_expansion_names_its_limit(body):
    with pytest.raises(ReadLimitError, match=r"more than [\d,]+ tokens"):
        expand(r"\a{x}", macros_after(rf"\def\a#1{{{body}}}"))
