"""The commands that reach the typesetter. Any other is shown by its name and does nothing.

So a paper can give the page no link, colour, picture, definition or length.
"""

from importlib.resources import files

from riccilint.latex.syntax import vocabulary
from riccilint.latex.syntax.vocabulary import commands, words


def _renamed(entries: str) -> dict[str, str]:
    pairs = (entry.split("=") for entry in entries.split())
    return {f"\\{name}": f"\\{other}" for names, other in pairs for name in names.split(",")}


SYMBOLS = (
    commands((files(__package__) / "katex" / "symbols.txt").read_text("utf-8"))
    | vocabulary.CAPITAL_GREEK
    | commands(
        "{ } | % $ # & _ imath jmath Bbbk ne neq notin colon iff implies impliedby bmod dots cdots "
        "vdots dotsb dotsc dotsm dotsi dotso llbracket rrbracket ulcorner urcorner llcorner "
        "lrcorner sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp log ln lg "
        "det arg dim ker deg gcd hom Pr lim limsup liminf max min sup inf"
    )
) - commands("allowbreak nobreak nobreakspace space")

# What the typesetter lacks, in terms of what it has.
SPELLINGS = (
    {rf"\up{name[1:]}": name for name in vocabulary.SMALL_GREEK | vocabulary.CAPITAL_GREEK}
    | {rf"\Up{name[1:].lower()}": name for name in vocabulary.CAPITAL_GREEK}
    | {
        f"\\{name}": rf"\operatorname{{{name}}}"
        for name in vocabulary.FUNCTIONS | vocabulary.LINEAR_FUNCTIONS
        if f"\\{name}" not in SYMBOLS
    }
    | _renamed(
        "hdots=dots ointop,ointclockwise,ointctrclockwise,varoint=oint varoiint=oiint "
        "textbackslash=backslash"
    )
    | {
        r"\iiiint": r"\iint\!\!\!\iint",
        r"\idotsint": r"\int\cdots\int",
        r"\openone": r"\mathbb{I}",
        r"\mod": r"\;\operatorname{mod}",
        r"\textdegree": r"{}^\circ",
        "#": r"\#",
        "`": r"\lq",
    }
)
ALIASES = _renamed(
    "mathbbm,mathds,mathbbold=mathbb pmb=boldsymbol mathup=mathrm overbar,widebar=overline "
    "vv=overrightarrow undertilde=utilde wideparen=overgroup underbar=underline cfrac=dfrac "
    "underbracket=underbrace overbracket=overbrace accentset=overset underaccent=underset "
    "xlongrightarrow=xrightarrow xlongleftarrow=xleftarrow"
)

# Commands by the number of their arguments, all of which are mathematics.
ARGUMENTS = dict.fromkeys(
    (
        vocabulary.ACCENTS
        | (vocabulary.FONTS - vocabulary.WORD_FONTS)
        | commands(
            "mathrm operatorname underbrace overbrace cancel bcancel xcancel boxed pmod mathop "
            "mathord mathbin mathrel mathopen mathclose mathinner mathpunct overgroup "
            "underrightarrow underleftarrow"
        )
    ).difference(ALIASES),
    1,
) | dict.fromkeys(commands("frac dfrac tfrac binom dbinom tbinom overset underset stackrel"), 2)
WITH_OPTION = vocabulary.LABELLED_ARROWS | commands("sqrt xleftrightarrow xRightarrow xlongequal")
TEXT_FONTS = {
    **dict.fromkeys(commands("text textrm textup textnormal textsc mbox hbox fbox"), r"\text"),
    **dict.fromkeys(commands("gls ac acs"), r"\text"),
    **{name: name for name in commands("textit textbf textsf texttt")},
    r"\emph": r"\textit",
}
REFERENCES = commands("ref eqref cref Cref autoref cite citep citet")
# Commands that are written out, each with the number of its arguments.
TEMPLATES = {
    r"\not": (r"\not #1", 1),
    r"\slashed": (r"{\not\!#1}", 1),
    r"\cancelto": (r"{\cancel{#2}^{#1}}", 2),
    r"\textsubscript": ("{}_{#1}", 1),
    r"\textsuperscript": ("{}^{#1}", 1),
    r"\Set": (r"\left\{#1\right\}", 1),
    r"\SI": (r"{#1}\,\mathrm{#2}", 2),
    **dict.fromkeys(commands("si unit num"), (r"\mathrm{#1}", 1)),
}
SWITCHES = {
    **{name: rf"{font}{{#1}}" for name, font in vocabulary.FONT_SWITCHES.items()},
    **{name: rf"{{{name} #1}}" for name in commands("scriptstyle scriptscriptstyle")},
    r"\mit": r"\mathnormal{#1}",
    r"\boldmath": r"\boldsymbol{#1}",
}
INFIXES = {
    r"\over": r"\frac{#1}{#2}",
    r"\choose": r"\binom{#1}{#2}",
    **{name: rf"{{#1 {name} #2}}" for name in commands("atop brace brack")},
}
DELIMITERS = (
    (vocabulary.DELIMITERS - commands("llbracket rrbracket"))
    | words(". / < >")
    | commands(
        "lbrace rbrace lbrack rbrack lparen rparen vert Vert "
        " backslash uparrow downarrow lgroup rgroup"
    )
)

SPACES = {
    **dict.fromkeys(vocabulary.SPACE_WIDTHS, r"\;"),
    **{name: name for name in commands(r", : ; ! quad qquad")},
    **dict.fromkeys(commands("negthinspace negmedspace negthickspace"), r"\!"),
    r"\hfill": r"\quad",
}
KERNS = commands("kern mkern hskip mskip")
PHANTOMS = commands("phantom hphantom vphantom")
# Each is left out with so many arguments. What it colours or places stays.
LEFT_OUT = {
    **dict.fromkeys(
        vocabulary.INVISIBLE.difference(ARGUMENTS, SWITCHES)
        | commands(
            "smash lefteqn mathclap mathllap mathrlap llap rlap clap vcenter footnotemark "
            "displaybreak linebreak nolinebreak pagebreak nopagebreak allowdisplaybreaks par"
        ),
        0,
    ),
    **dict.fromkeys(
        commands(
            "color textcolor mathcolor colorbox vspace noalign index footnote footnotetext "
            "marginnote marginpar stepcounter refstepcounter tikzmark cline"
        ),
        1,
    ),
    **dict.fromkeys(commands("addtocounter setcounter"), 2),
}

MATRICES = words("matrix pmatrix bmatrix Bmatrix vmatrix Vmatrix smallmatrix")
ROW_ENVIRONMENTS = vocabulary.ROW_ENVIRONMENTS | words(
    "align alignat eqnarray gather multline equation subequations"
)
WITH_COLUMNS = words("array subarray tabular alignedat alignat")
