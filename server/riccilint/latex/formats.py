"""Which kind of text a file holds."""

from enum import Enum
from pathlib import PurePath


class Format(Enum):
    """Each with its suffixes. Those of source code are named for their comments."""

    LATEX = "tex ltx latex sty cls dtx clo def tikz pgf rnw snw rtex nw lhs bbl inc txt"
    MARKDOWN = "md markdown mdown mkd myst qmd rmd"
    NOTEBOOK = "ipynb"
    NOTEBOOK_CELL = ""
    REST = "rst rest"
    DOXYGEN = "dox doxy"
    C = "c h cc hh cpp hpp cxx hxx c++ h++ ipp tpp txx tcc inl cu cuh hip java cs"
    FORTRAN = "f90 f95 f03 f08 f18 fpp"
    FIXED_FORTRAN = "f for f77"
    PYTHON = "py pyi pyx"


_BY_SUFFIX = {f".{suffix}": each for each in Format for suffix in each.value.split()}


def format_named(path: PurePath) -> Format | None:
    # Sphinx publishes its sources as `page.rst.txt`, and a build fills in `page.md.in`.
    if path.suffix in (".txt", ".in", ".inc") and (inner := format_named(PurePath(path.stem))):
        return inner
    return _BY_SUFFIX.get(path.suffix.lower())
