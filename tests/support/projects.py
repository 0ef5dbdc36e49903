"""Short ways to read a text, or a project given as one string with a line `--- name` a file."""

import re
from pathlib import Path

from riccilint.latex.expansion import expand
from riccilint.latex.project import DeclarationText, Formula, Library

UNSAVED = Path("/no-such-folder/paper.tex").absolute()


def write_files(folder, listing):
    parts = re.split(r"^--- (.+)\n", listing, flags=re.MULTILINE)
    for name, text in zip(parts[1::2], parts[2::2], strict=True):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def read_text(text):
    library = Library()
    library.set_text(UNSAVED, text)
    return library.read(UNSAVED)


def formulas_of(project):
    return [item for item in project.items if isinstance(item, Formula)]


def formulas(text):
    return [formula.text.strip() for formula in formulas_of(read_text(text))]


def declarations(text):
    return [item.text for item in read_text(text).items if isinstance(item, DeclarationText)]


def spelled(tokens):
    """Tokens as LaTeX, with a space only where a command needs one."""
    words = " ".join(token.text for token in tokens)
    return re.sub(r"(\\[A-Za-z]+ (?=[A-Za-z]))| ", r"\1", words)


def expansions_of(project):
    return [spelled(expand(formula.text, formula.macros)) for formula in formulas_of(project)]


def expansions(text):
    return expansions_of(read_text(text))
