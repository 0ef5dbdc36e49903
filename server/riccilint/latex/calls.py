"""Reading the arguments of a macro call from a stack of tokens."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from riccilint.latex.lexer import split_body
from riccilint.latex.limits import ReadLimitError
from riccilint.latex.macros import Macro, Macros, Parameter, Takes
from riccilint.latex.tokens import Token

Tokens = Sequence[Token]

# The values that xparse gives to absent arguments and to flags.
NO_VALUE, TRUE, FALSE = r"\NoValue", r"\BooleanTrue", r"\BooleanFalse"


class MismatchError(Exception):
    """What follows a macro does not fit it, so the macro stays an unknown token."""


class Call:
    """Looks down a stack whose top is the next token. Only the expander takes tokens off it."""

    def __init__(self, stack: list[Token], macros: Macros, limit: int) -> None:
        self.stack = stack
        self.macros = macros
        self.position = len(stack)  # Tokens from here up have been read.
        self.redefined: set[str] = set()  # By definitions within the formula.
        self._limit = limit
        self.spent = 0

    def spend(self, tokens: int) -> None:
        self.spent += tokens
        if self.spent > self._limit:
            raise ReadLimitError(f"its macros expand to more than {self._limit:,} tokens")

    def peek(self) -> str:
        return self.stack[self.position - 1].text if self.position else ""

    def next(self) -> Token:
        if not self.position:
            raise MismatchError
        self.spend(1)
        self.position -= 1
        return self.stack[self.position]

    def touches(self) -> bool:
        """Whether no space was typed between the last token read and the next."""
        before, after = self.stack[self.position].own, self.stack[self.position - 1].own
        return before is None or after is None or before.end == after.start

    def flag(self, text: str) -> bool:
        if self.peek() != text:
            return False
        self.position -= 1
        return True

    def argument(self) -> Tokens:
        if self.peek() == "{":
            return self.group()
        if self.peek() == "}":
            raise MismatchError
        return [self.next()]

    def group(self) -> Tokens:
        """An argument that must be in braces."""
        content = self.optional("{", "}")
        if content is None:
            raise MismatchError
        return content

    def optional(self, opening: str = "[", closing: str = "]") -> Tokens | None:
        if not self.flag(opening):
            return None
        start, self.position = self.position, self.find(closing, opening)
        return self.stack[start - 1 : self.position : -1]

    def until(self, delimiters: Sequence[str]) -> Tokens:
        start = self.position
        while True:
            self.position = end = self.find(delimiters[0])
            if all(self.flag(delimiter) for delimiter in delimiters[1:]):
                return without_braces(self.stack[start - 1 : end : -1])
            self.position = end

    def find(self, closing: str, opening: str = "") -> int:
        """The place of the next `closing` outside braces and nested pairs."""
        braces = pairs = 0
        for place in range(self.position - 1, -1, -1):
            text = self.stack[place].text
            if text == closing and not braces and not pairs:
                self.spend(self.position - place)
                return place
            if text == "{":
                braces += 1
            elif text == "}":
                braces -= 1
                if braces < 0:
                    break
            elif not braces:
                pairs += (text == opening) - (text == closing)
        self.spend(self.position - place if self.position else 0)
        raise MismatchError

    def apply(self, macro: Macro) -> Tokens:
        arguments = []
        for parameter in macro.parameters:
            if parameter.takes is not Takes.LITERAL:
                arguments.append(self._read(parameter))
            elif not all(self.flag(delimiter) for delimiter in parameter.delimiters):
                raise MismatchError
        # Charge before building, for a short body can repeat a long argument many times.
        self.spend(macro.body.count("#") * max(map(len, arguments), default=0) // 8)
        return fill(macro.body, *arguments)

    def _read(self, parameter: Parameter) -> Tokens:
        if parameter.takes is Takes.ARGUMENT:
            return self.argument()
        if parameter.takes is Takes.UNTIL:
            return self.until(parameter.delimiters)
        if parameter.takes is Takes.FLAG:
            return fill(TRUE if self.flag(parameter.delimiters[0]) else FALSE)
        if parameter.takes is Takes.SCRIPT:
            value = self.argument() if self.flag(parameter.delimiters[0]) else None
        else:
            value = self.optional(*parameter.delimiters)
        if value is None:
            return fill(NO_VALUE if parameter.default is None else parameter.default)
        return without_braces(value) if parameter.delimiters == ("[", "]") else value


# Reads a call's arguments and gives the tokens that replace it, to be expanded in their turn.
Handler = Callable[[Call], Tokens]


def fill(body: str, *arguments: Tokens) -> Tokens:
    """The tokens of `body`, with the arguments in the places of `#1`, `#2`, ..."""
    pieces = _compile(body)
    if not arguments:
        return pieces
    tokens: list[Token] = []
    for piece in pieces:
        if 0 < piece.start <= len(arguments):
            tokens += arguments[piece.start - 1]
        else:
            tokens.append(piece)
    return tokens


@lru_cache(maxsize=8192)
def _compile(body: str) -> tuple[Token, ...]:
    """A body's tokens have no place yet, so a parameter keeps its number in `start`."""
    return tuple(
        Token(word, int(word[1]) if word[0] == "#" and word[1:].isdigit() else 0, 0, None)
        for word in split_body(body)
    )


def without_braces(tokens: Tokens) -> Tokens:
    """The content of tokens that are one group; any others as they are."""
    if len(tokens) < 2 or tokens[0].text != "{":
        return tokens
    depth = 0
    for count, token in enumerate(tokens, 1):
        depth += (token.text == "{") - (token.text == "}")
        if not depth:
            return tokens[1:-1] if count == len(tokens) else tokens
    return tokens


def split_at_commas(tokens: Tokens) -> list[Tokens]:
    items: list[list[Token]] = [[]]
    depth = 0
    for token in tokens:
        depth += (token.text in ("{", "(", "[")) - (token.text in ("}", ")", "]"))
        if token.text == "," and not depth:
            items.append([])
        else:
            items[-1].append(token)
    return [without_braces(item) for item in items]


def text_of(tokens: Tokens) -> str:
    return "".join(token.text for token in tokens)
