"""Where formulas begin and end."""

import pytest

from support.projects import declarations, formulas, formulas_of, read_text

BE = r"\newcommand{\be}{\begin{equation}}\newcommand{\ee}{\end{equation}}"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"$a$ $$b$$ \(c\) \[d\] \ensuremath{e}", "a b c d e"),
        (r"$a$$b$", "a b"),
        (r"\begin{align*}a\end{align*} \begin {gather} b \end {gather}", "a b"),
        (r"\begin{alignat}{2}a\end{alignat}\begin{IEEEeqnarray}{rCl}b\end{IEEEeqnarray}", "a b"),
        (r"\begin{empheq}[box=\fbox]{align}a\end{empheq}\begin{dmath}[x]b\end{dmath}", "a b"),
        (r"costs \$5, or \\$a$ and 5\% $b$ \\[2pt] $c$", "a b c"),
        ("% $x$\n$a$ % \\[\n$b$", "a b"),
        (r"$a\text{$b$}$ \[c\mbox{\(d\)}\]", r"a\text{$b$} c\mbox{\(d\)}"),
        (r"\begin{tabular}{>{$}c<{$}} $$ & $a$ & $$ \\ \end{tabular} $b$", "a b"),
        (r"\verb|$x$| \verb*+%+ $a$ \lstinline[x]{$} \url{a%20$} $b$", "a b"),
        (r"\mintinline{tex}|$| \href{x%y}{$a$}", "a"),
        ("\\begin{verbatim}\n$x$\n\n%\\end{verbatim} $a$", "a"),
        (r"\excludecomment{old}\begin{old}$x$\end{old}\begin{comment}$y$\end{comment}$a$", "a"),
        (r"\newenvironment{code}{\verbatim}{\endverbatim}\begin{code}$x$\end{code}$a$", "a"),
        (r"\newcommand{\hide}[1]{} \hide{$x$} $a$", "a"),
        (r"\newcommand{\R}{$x$} \def\S{\[y\]} \R $a$", "a"),
        (r"$a$ \end{document} $x$", "a"),
        ("\\endinput $a$\n$x$", "a"),
        (r"\iffalse $x$ \ifx\a\b $y$ \fi $p \iff q$ \else $a$ \fi $b$", "a b"),
        (r"\iftrue $a$ \else $x$ \fi \if0 $y$ \fi \ifnum1=2 $z$ \fi", "a"),
        (r"\iffalse \ifthenelse{a}{b}{c} \newif\ifold $x$ \fi $a$", "a"),
        ("\\iffalse % \\fi\n $x$ \\fi $a$", "a"),
        (r"\newif\iflong \iflong $a$ \else $b$ \fi", "a b"),
        (r"\begin{equation}\ee^x\be\end{equation}", r"\ee^x\be"),
        (r"\begin{dgroup}\begin{dmath}a\end{dmath}\end{dgroup}", "a"),
        (r"\let\ifold\iffalse $a$", "a"),
    ],
)
def test_formulas_are_found_and_other_text_is_not(text, expected):
    assert formulas(text) == expected.split()


@pytest.mark.parametrize(
    ("text", "environment"),
    [
        (BE + r"\be a \ee", "equation"),
        (BE + r"\begin{equation} a \ee", "equation"),
        (BE + r"\be a \end{equation}", "equation"),
        (r"\be a \ee", "equation"),
        (r"\def\be{$$}\def\ee{$$}\be a \ee", "$$"),
        (r"\let\be\[ \let\ee\] \be a \ee", "\\["),
        (r"\let\bq\equation \let\eq\endequation \bq a \eq", "equation"),
        (r"\def\x{\be}\def\y{\ee}" + BE + r"\x a \y", "equation"),
        (r"\def\bl#1{\begin{align}\label{#1}} \bl{one} a \end{align}", "align"),
        (r"\def\el#1{\,.\label{#1}\end{align}} \begin{align} a \el{$one}", "align"),
        (r"\def\b{\[\begin{aligned}[b]}\def\e{\end{aligned}\]}\b a \e", "aligned"),
        (r"\def\be#1\ee{\begin{align}#1\end{align}} \be a \ee", "align"),
        (r"\def\[#1\]{\begin{align}#1\end{align}} \[ a \]", "align"),
        (r"\newcommand\eq[2][]{\begin{equation}#2\label{#1}\end{equation}}\eq[x]{a}", "equation"),
        (BE + r"\newcommand\eq[1]{\be\begin{split}#1\end{split}\ee}\eq{a}", "split"),
        (r"\newcommand\m[1]{\ensuremath{#1}} \m{a}", r"\ensuremath"),
        (r"\newenvironment{eq}{\begin{gather}}{\end{gather}}\begin{eq}a\end{eq}", "gather"),
        (r"\newenvironment{eq}{\align}{\endalign}\begin{eq}a\end{eq}", "align"),
        (r"\NewEnviron{eq}{\[\BODY\]}\begin{eq}a\end{eq}", "\\["),
        (r"\NewDocumentEnvironment{eq}{ob}{\[#2}{\]}\begin{eq}[x]a\end{eq}", "\\["),
        (r"\def\ee{\end{equation}\@ignoretrue}\begin{equation}a\ee", "equation"),
        (r"\renewenvironment{equation}{\@x}{\@y}\begin{equation}a\end{equation}", "equation"),
    ],
)
def test_macros_open_close_and_hold_maths(text, environment):
    found = formulas_of(read_text(text + " $b$"))
    assert [(item.text.strip(), item.environment) for item in found] == [
        ("a", environment),
        ("b", "$"),
    ]


def test_brackets_redefined_as_delimiters_stay_within_the_formula():
    text = r"\def\({\left(}\def\){\right)}\def\[{\left[}\def\]{\right]} $\(a\)\[b\]$ $$\[c\]$$"
    assert formulas(text) == [r"\(a\)\[b\]", r"\[c\]"]


def test_one_macro_may_close_a_formula_and_open_the_next():
    assert formulas(r"\def\next{\]\[} \[a\next b\]") == ["a", "b"]


@pytest.mark.parametrize(
    "text",
    [
        r"\def\lagrangian{\[L = 2} \lagrangian a + b\]",
        r"\def\zero{= 0\]} \[a + b \zero",
        r"\newcommand\twice[1]{\[2 #1\]} \twice{a + b}",
    ],
)
def test_a_piece_of_a_formula_is_no_formula(text):
    assert formulas(text + " $c$") == ["c"]


@pytest.mark.parametrize(
    "broken",
    [
        "$x",
        "$x$ and $y and $z$",
        r"\[x",
        r"\(x",
        "$$x",
        r"\begin{align}x",
        r"\newcommand{\a}{",
        "${$",
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_an_error_ends_with_its_paragraph(broken, line_end):
    text = f"$a$\n\n{broken}\n \n$b$ \\[c\\]".replace("\n", line_end)
    assert formulas(text) == ["a", "b", "c"]


@pytest.mark.parametrize("broken", [r"\def\a{", r"\iffalse", r"\begin{verbatim}"])
def test_many_errors_reach_a_limit_and_the_rest_is_read(broken):
    project = read_text(f"{broken}\n\n" * 2000 + "$a$")
    assert [formula.text for formula in formulas_of(project)] == ["a"]
    assert ["search more than" in problem.message for problem in project.problems] == [True]


def test_an_unclosed_dollar_spares_the_displays_of_its_paragraph():
    project = read_text(r"$x and \begin{equation}a\end{equation}")
    assert [formula.text for formula in formulas_of(project)] == ["a"]
    assert [problem.message for problem in project.skipped] == ["the formula is not closed"]


def test_a_display_survives_a_blank_line():
    assert formulas("\\begin{align}a\n\nb\\end{align}") == ["a\n\nb"]


def test_spans_cover_the_content_and_the_delimiters():
    text = BE + " so \\be a % note\n\\ee."
    (formula,) = formulas_of(read_text(text))
    assert text[slice(*formula.span)] == formula.text == " a % note\n"
    assert text[slice(*formula.outer)] == "\\be a % note\n\\ee"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("% tensor: S_{ab} symmetric  \r\n", ["S_{ab} symmetric"]),
        (r"\newcommand{\x}{y} %%tensor:verify % why", ["verify"]),
        ("\\newcommand{\\x}{% tensor: on\n y}", ["on"]),
        ("% % tensor: off\n% the tensor: off\n5\\% tensor: off", []),
        (r"\DeclareTensor{R_{abcd}}{riemann}", ["R_{abcd} riemann"]),
        ("\\TensorDeclaration{dimension % of space\n 4}", ["dimension 4"]),
        (r"\newcommand\DeclareTensor[2]{}\DeclareTensor{S_{ab}}{tensor}", ["S_{ab} tensor"]),
        (r"\def\sym#1{\DeclareTensor{#1_{ab}}{symmetric}}\sym S", ["S_{ab} symmetric"]),
        (r"\DeclareTensor{S_{ab}} and", ["S_{ab}"]),
        ("\\iffalse\n% tensor: off\n\\fi\\begin{verbatim}% tensor: off\n\\end{verbatim}", []),
    ],
)
def test_declarations(text, expected):
    assert declarations(text) == expected


def test_a_declaration_within_a_formula_comes_before_it():
    text = "\\[a % tensor: ignore\n\\TensorDeclaration{verify}\\]"
    items = read_text(text).items
    assert [text[slice(*item.span)][:6] for item in items] == ["ignore", "verify", "a % te"]
