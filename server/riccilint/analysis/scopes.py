"""The declarations in force as a project is read, with those that hold in some files only."""

from collections.abc import Iterable
from pathlib import Path

from riccilint.declarations.directives import Directive
from riccilint.declarations.facts import DeclarationError
from riccilint.declarations.scope import NOTHING_DECLARED, Scope
from riccilint.findings import Origin
from riccilint.latex.macros import Macros


class Scopes:
    """A file with declarations of its own branches off from the common scope where it begins.

    `origins` lists the declarations by number.
    """

    def __init__(self) -> None:
        self.origins: list[Origin] = []
        self.line_elements: list[int] = []  # The numbers of their declarations.
        self.errors: dict[Origin, DeclarationError] = {}
        self._scopes: dict[Path | None, Scope] = {None: NOTHING_DECLARED}
        self._faulty: set[Path | None] = set()

    def in_file(self, path: Path | None) -> Scope:
        return self._scopes.get(path) or self._scopes[None]

    def is_faulty_in(self, path: Path) -> bool:
        """Whether a declaration that should hold here was refused."""
        return None in self._faulty or path in self._faulty

    def declare_from_outside(
        self, origins: Iterable[Origin], macros: Macros, only: Path | None
    ) -> None:
        self._scopes[only] = self.in_file(only)
        for origin in origins:
            if directive := self._declare(origin, macros, [only]):
                message = f"`{directive.word}` belongs in the document, before what it means"
                self._refuse(origin, DeclarationError(message), only)

    def declare_in_text(self, origin: Origin, macros: Macros) -> Directive | None:
        home = origin.path if origin.path in self._scopes else None
        return self._declare(origin, macros, [home, *(self._scopes.keys() - {home})])

    def _declare(
        self, origin: Origin, macros: Macros, homes: list[Path | None]
    ) -> Directive | None:
        """Only a fault in the first of the `homes` is the declaration's own."""
        from riccilint.declarations.grammar import declare  # It loads the engine.

        number = len(self.origins)
        scope, directive, error = declare(self._scopes[homes[0]], origin.text, macros, number)
        if error:
            self._refuse(origin, error, None if None in homes else homes[0])
        elif not directive:
            self.origins.append(origin)
            if scope.line_element and scope.line_element[0] == number:
                self.line_elements.append(number)
            for home in homes:
                self._scopes[home] = declare(self._scopes[home], origin.text, macros, number).scope
        return directive

    def _refuse(self, origin: Origin, error: DeclarationError, reach: Path | None) -> None:
        self._faulty.add(reach)
        self.errors.setdefault(origin, error)
