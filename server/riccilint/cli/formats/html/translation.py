"""From a formula's expanded tokens to rows of TeX that KaTeX knows.

Nothing is passed on as it stands: each command is looked up, and its arguments are put in braces.
"""

from dataclasses import dataclass, field

from riccilint.cli.formats.html import commands
from riccilint.cli.formats.html.atoms import Atom, Mark, filled, joined, table
from riccilint.cli.formats.html.marking import Cursor, UntypesettableError
from riccilint.cli.formats.html.words import as_text, in_text_mode
from riccilint.latex.syntax.vocabulary import CASE_ENVIRONMENTS, DIGITS, ROW_BREAKS, SIZES

_ROW_ENDS = ROW_BREAKS | {r"\intertext", r"\shortintertext"}
_ENDS = _ROW_ENDS | {"", "}", "&", "$", r"\)", r"\right"}
_LENGTH = DIGITS | set("+-.")


@dataclass
class Row:
    """`names` are its labels and tags. `marks` are those that show in it."""

    end: int = 0
    cells: list[list[Atom]] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    is_numbered: bool = True
    marks: frozenset[Mark] = frozenset()


def environment_arguments(cursor: Cursor, name: str) -> str:
    """Reads them, and gives the columns."""
    words = [token.text for token in cursor.tokens[cursor.position : cursor.position + 3]]
    if words[::2] == ["[", "]"] and words[1] in "tbclr":
        cursor.skip_option()
    return cursor.argument_as_text() if name in commands.WITH_COLUMNS else ""


class Translator:
    """Raises UntypesettableError or RecursionError. `unknown` are the commands shown by name."""

    def __init__(self, cursor: Cursor) -> None:
        self.unknown: dict[str, None] = {}
        self._cursor = cursor
        self._row = Row()

    def rows(self) -> list[Row]:
        cursor, rows = self._cursor, []
        while cursor.peek():
            first = cursor.position
            self._row = row = Row()
            row.cells = self._cells()
            last = cursor.tokens[max(cursor.position - 1, first)]
            row.end = last.own.end if last.own else last.end
            row.marks = frozenset(cursor.marks[first : cursor.position]) - {Mark.NONE}
            rows.append(row)
            if cursor.peek() and not self._row_end():
                raise UntypesettableError
        return rows

    def _cells(self) -> list[list[Atom]]:
        cells = [self._sequence()]
        while self._cursor.accept("&"):
            cells.append(self._sequence())
        return cells

    def _row_end(self) -> bool:
        cursor = self._cursor
        if cursor.peek() not in _ROW_ENDS:
            return False
        if cursor.next() not in ROW_BREAKS:
            cursor.argument_as_text()
        elif not cursor.follows_space():
            cursor.accept("*")
            cursor.skip_option()
        return True

    def _sequence(self, closer: str = "") -> list[Atom]:
        cursor, atoms = self._cursor, list[Atom]()
        while (word := cursor.peek()) not in _ENDS and word != closer and word[:5] != r"\end{":
            if word in commands.INFIXES:
                below = joined(self._after_word(closer))
                return [filled(commands.INFIXES[word], joined(atoms), below)]
            if word in commands.SWITCHES:
                return [*atoms, filled(commands.SWITCHES[word], joined(self._after_word(closer)))]
            if word in ("^", "_", "'"):
                atoms.append(self._with_scripts(atoms.pop() if atoms else Atom("{}")))
            elif (atom := self._atom()).tex:
                atoms.append(atom)
        return atoms

    def _after_word(self, closer: str) -> list[Atom]:
        self._cursor.next()
        return self._sequence(closer)

    def _with_scripts(self, base: Atom) -> Atom:
        cursor = self._cursor
        parts, template, taken = [base if base.mark else filled("#1{}", base)], "#1", ""
        while (sign := cursor.peek()) in ("^", "_", "'"):
            primes = []
            while cursor.accept("'"):
                primes.append(Atom(r"\prime", cursor.mark))
            sign = "^" if primes else sign
            script = joined([*primes, self._argument()] if cursor.accept(sign) else primes)
            # TeX would stop at a second script of one height. Here it only stands further right.
            if sign in taken:
                template, taken = template + "{}", ""
            parts.append(script)
            template += f"{sign}{{#{len(parts)}}}"
            taken += sign
        return filled(template, *parts)

    def _argument(self) -> Atom:
        if self._cursor.accept("{"):
            return self._group()
        if self._cursor.peek() in _ENDS | {"^", "_"}:
            raise UntypesettableError
        return self._atom()

    def _group(self) -> Atom:
        """TeX ignores a row's end within braces, and a stray `&` is treated likewise."""
        atoms = self._sequence()
        while self._cursor.accept("&") or self._row_end():
            atoms += self._sequence()
        self._cursor.expect("}")
        return joined(atoms)

    def _atom(self) -> Atom:
        cursor = self._cursor
        word = cursor.next()
        word, mark = commands.ALIASES.get(word, word), cursor.mark
        if word == "{":
            return filled("{#1}", self._group())
        if word in commands.SYMBOLS or word in commands.SPELLINGS:
            return Atom(commands.SPELLINGS.get(word, word), mark)
        if word in commands.SPACES:
            return Atom(commands.SPACES[word])
        if word[0] != "\\":
            return Atom(word if word.isascii() and word.isprintable() else as_text(word), mark)
        if count := commands.ARGUMENTS.get(word):
            if word == r"\operatorname":
                cursor.accept("*")
            arguments = [self._argument() for _ in range(count)]
            return filled(word + ("{#1}", "{#1}{#2}")[count - 1], *arguments)
        if word in commands.WITH_OPTION:
            return self._with_option(word)
        if word in commands.TEXT_FONTS:
            return in_text_mode(cursor, commands.TEXT_FONTS[word], self._sequence, self.unknown)
        if word in SIZES:
            return self._sized(word)
        if word.startswith(r"\begin{"):
            return self._environment(word[len(r"\begin{") : -1])
        return self._layout(word) or self._rare(word, mark)

    def _with_option(self, word: str) -> Atom:
        if not self._cursor.accept("["):
            return filled(word + "{#1}", self._argument())
        option = joined(self._sequence("]"))
        self._cursor.expect("]")
        return filled(word + "[{#1}]{#2}", option, self._argument())

    def _sized(self, size: str) -> Atom:
        cursor = self._cursor
        if size != r"\left":
            delimiter = self._delimiter()
            size = r"\big" if size == r"\middle" else size
            return filled(f"{size} #1", delimiter)
        opening, body = self._delimiter(), joined(self._sequence())
        closing = self._delimiter() if cursor.accept(r"\right") else Atom(".")
        marks = {opening.mark, body.mark, closing.mark} - {None}
        inside = body.tex if len(marks) <= 1 else body.finished
        tex = rf"\left{opening.tex} {inside} \right{closing.tex}"
        return Atom(tex, marks.pop() if len(marks) == 1 else Mark.NONE)

    def _delimiter(self) -> Atom:
        cursor = self._cursor
        words = [token.text for token in cursor.tokens[cursor.position : cursor.position + 3]]
        is_braced = words[::2] == ["{", "}"]
        word = words[is_braced] if words else ""
        if word not in commands.DELIMITERS:
            return Atom(".")
        cursor.position += 3 if is_braced else 1
        return Atom(word, None if word == "." else cursor.mark)

    def _environment(self, name: str) -> Atom:
        cursor, kind = self._cursor, name.rstrip("*")
        columns = environment_arguments(cursor, kind)
        rows = self._table(rf"\end{{{name}}}")
        if kind in commands.ROW_ENVIRONMENTS:
            kind = "aligned" if any(len(row) > 1 for row in rows) else "gathered"
        elif kind in commands.WITH_COLUMNS:
            widest = max(map(len, rows))
            columns = "".join(letter for letter in columns if letter in "lcr")
            return table(rf"\begin{{array}}{{{columns:c<{widest}}}}", rows, r"\end{array}")
        elif kind not in commands.MATRICES | CASE_ENVIRONMENTS:
            raise UntypesettableError
        return table(rf"\begin{{{kind}}}", rows, rf"\end{{{kind}}}")

    def _table(self, closer: str) -> list[list[Atom]]:
        rows = [self._cells()]
        while self._row_end():
            rows.append(self._cells())
        self._cursor.expect(closer)
        if len(rows) > 1 and rows[-1] == [[]]:
            rows.pop()
        return [[joined(cell) for cell in row] for row in rows]

    def _layout(self, word: str) -> Atom | None:
        """What shows nothing, or only a space."""
        cursor = self._cursor
        if word in (r"\label", r"\tag"):
            cursor.accept("*")
            if name := cursor.argument_as_text():
                self._row.names.append(name if word == r"\label" else f"({name})")
        elif word in (r"\nonumber", r"\notag"):
            self._row.is_numbered = False
        elif word in commands.LEFT_OUT:
            for _ in range(commands.LEFT_OUT[word]):
                cursor.accept("*")
                cursor.skip_option()
                cursor.argument_as_text()
        elif word in commands.PHANTOMS:
            return Atom(rf"{word}{{{self._argument().tex}}}")
        elif word == r"\hspace":
            cursor.accept("*")
            return Atom("" if cursor.argument_as_text().startswith("-") else r"\;")
        elif word in commands.KERNS:
            is_negative = cursor.peek() == "-"
            while cursor.peek() in _LENGTH:
                cursor.next()
            if cursor.next().isalpha():
                cursor.next()
            return Atom("" if is_negative else r"\;")
        else:
            return None
        return Atom("")

    def _rare(self, word: str, mark: Mark) -> Atom:
        cursor = self._cursor
        if word == r"\substack":
            cursor.expect("{")
            rows = [[joined(row)] for row in self._table("}")]
            return table(r"\substack{", rows, "}")
        if word in commands.TEMPLATES:
            template, count = commands.TEMPLATES[word]
            return filled(template, *[self._argument() for _ in range(count)])
        if word in commands.REFERENCES:
            cursor.skip_option()
            return Atom(as_text(f"({cursor.argument_as_text()})"), mark)
        self.unknown[word] = None
        return Atom(as_text(word, r"\texttt"), mark)
