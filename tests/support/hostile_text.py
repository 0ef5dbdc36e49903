"""Seeded texts made of the pieces that steer the reader, in any order."""

PIECES = r"""
$ $ $$ \[ \] \( \) { } { } [ ] ( ) % \% \\ & # #1 #2 _ ^ + - = , ; * | a b T R \mu \m \s \be \ee 2
\begin{align} \end{align} \begin{equation} \end{equation} \begin{e} \end{e} \begin{document}
\end{document} \begin{verbatim} \end{verbatim} \verb \url \begingroup \endgroup \endinput
\def \def\m \def\s#1 \def\be{\[} \def\ee{\]} \def\m{\mu} \def\s{-} \gdef \let \let\m \global
\newcommand \newcommand\s[1] \renewcommand{\m} \newenvironment{e} \NewDocumentCommand\s{som}
\NewEnviron{e} \DeclareMathOperator \DeclarePairedDelimiter \newif\ifa \ifa \iffalse \iftrue \ifx
\ifmmode \else \fi \ifthenelse \AtBeginDocument \csname \endcsname \input \usepackage{physics}
\ensuremath \text \frac \left \right \tensor \indices \pdv \diffp \dd \qty \abs \eval \mqty
\DeclareTensor \TensorDeclaration μ ² ₐ 𝑇 ̄ \partial_a \nabla^a T_{ab} T_{ba} F_{ab} F_{ba} V^a V_b
$T_{ab}+T_{ba}$ $F_{ab}+F_{ba}$ \[V^a+V^b\] $V_aV_aV_a$ $F_{\m\nu}-F_{\nu\m}$
""".split()  # noqa: SIM905
PIECES += [" ", " ", "\n", "\n", "\r\n", "\n\n", "\n\n", "\n\n", "\\", "\t"]
PIECES += [
    f"\n% tensor: {text}\n"
    for text in ("T_{ab} symmetric", "F_{ab} antisymmetric", "forget T_{ab}", "ignore", "off", "on")
]


def random_text(generator, pieces):
    return "".join(generator.choices(PIECES, k=pieces))


def random_edit(generator, text):
    start = generator.randrange(len(text) + 1)
    end = start + generator.choice([0, 0, 1, 5, 30])
    return text[:start] + random_text(generator, generator.randrange(3)) + text[end:]
