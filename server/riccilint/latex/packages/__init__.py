"""Built-in knowledge of packages: each handler turns one macro into standard LaTeX.

A document's own definition of a name always wins. A handler that does not find the arguments it
expects leaves the macro unknown.
"""

from riccilint.latex.calls import Handler
from riccilint.latex.packages import brackets, conditionals, derivatives, kernel, physics, tensor

HANDLERS: dict[str, Handler] = {
    **brackets.HANDLERS,
    **conditionals.HANDLERS,
    **derivatives.HANDLERS,
    **kernel.HANDLERS,
    **physics.HANDLERS,
    **tensor.HANDLERS,
}

# The tokens that can put a script into a formula which shows none.
MAKE_SCRIPTS = frozenset(
    ("^", "_", r"\sp", r"\sb", r"\csname", r"\laplacian", *derivatives.HANDLERS, *tensor.HANDLERS)
)
