"""The words of the declaration language, each with a line for completion and messages."""

from collections.abc import Iterable

from riccilint.declarations.facts import DeclarationError

PROPERTIES = {
    "tensor": "A commuting tensor with no symmetry",
    "scalar": "A commuting scalar field",
    "symmetric": "Symmetric in all slots",
    "antisymmetric": "Antisymmetric in all slots",
    "riemann": "The algebraic symmetries of a curvature tensor",
    "weyl": "Curvature symmetries, and traceless",
    "young": "The class of a Young tableau given by rows, as in young(ab, c)",
    "traceless": "Every trace vanishes",
    "metric": "Raises and lowers indices. On spinors it takes a convention: metric(wess-bagger)",
    "kronecker": "The Kronecker delta",
    "epsilon": "The volume form",
    "constant": "Its partial derivatives vanish",
    "anticommuting": "Changes sign when it passes another anticommuting factor",
    "noncommuting": "Keeps its place in a product",
    "label": "On this symbol the script is part of the name, as in: G^e label",
    "linear": r"An average, as in: \overline linear",
    "variation": r"A first variation of all fields, or of some: \delta variation: \phi",
}
OPERATOR_KINDS = {
    "levi-civita": "The derivative of a metric and its curvature, as in levi-civita(g, R)",
    "partial": "Partial derivatives, which commute",
    "derivative": "Obeys the Leibniz rule, and nothing else is assumed",
}
FAMILY_PROPERTIES = {
    "dimension": "The dimension: a number, or a symbol such as n",
    "signature": "The signs of the metric, such as -+++",
    "cartesian": "Index heights mean nothing",
    "spinor": "Index heights move only with an antisymmetric metric",
}
SPINOR_CONVENTIONS = ("penrose", "wess-bagger", "raise right lower left", "raise right lower right")
COMMANDS = {
    "dimension": FAMILY_PROPERTIES["dimension"],
    "signature": FAMILY_PROPERTIES["signature"],
    "indices": "One family of indices, as in: indices i j k: dimension 3, cartesian",
    "components": "Letters that are fixed values, not indices",
    "coordinates": r"The coordinates in order, as in: coordinates t r \theta \phi",
    "line element": "The next equation gives the metric in those coordinates, from here on",
    "labels": "Letters and words that are part of a name, never indices",
    "summation": "Whether a repeated letter is summed: on or off",
    "brackets": "Whether index brackets carry 1/n!: weighted or unweighted",
    "integrate": "Total derivatives under an integral vanish: integrate by parts",
    "preset": "A ready set of declarations: gr, continuum or flat",
    "assume": "Any equation among tensors, as in: assume u_a u^a = -1",
    "forget": "Drops what was declared of a tensor",
}
SWITCHES = {
    "integrate": {"by parts": "Total derivatives under an integral vanish"},
    "summation": {"on": "A repeated letter is summed", "off": "Only a summation sign sums"},
    "brackets": {"weighted": "Index brackets carry 1/n!", "unweighted": "They carry no factor"},
}
DIRECTIVES = {
    "verify": "The next equation must follow from the declarations, and the labels after `using`",
    "ignore": "Silences this or the next formula, or one rule in it",
    "off": "Silences everything from here on",
    "on": "Ends a silenced region",
}
KEYWORDS = PROPERTIES | OPERATOR_KINDS | FAMILY_PROPERTIES | COMMANDS | DIRECTIVES


def unknown_word(word: str, kind: str, known: Iterable[str]) -> DeclarationError:
    from difflib import get_close_matches

    choices = list(known)
    if near := get_close_matches(word.lower(), choices, n=1):
        return DeclarationError(
            f"`{word}` is not {kind}; did you mean `{near[0]}`?", (word, near[0])
        )
    return DeclarationError(f"`{word}` is not {kind}; use one of: {', '.join(choices)}")
