import random

import pytest
from lsprotocol.types import Position, Range

from riccilint.lsp.text import Text
from support.editor import position_of

ENCODINGS = ["utf-8", "utf-16", "utf-32"]
PIECES = ["a", "b ", "\n", "\r", "\r\n", "é", "∇", "𝒫", "\f", "\x85", "\u2028", "\ud800"]


def random_text(rng):
    return "".join(rng.choices(PIECES, k=rng.randrange(6)))


def places(text):
    return [at for at in range(len(text) + 1) if text[max(at - 1, 0) : at + 1] != "\r\n" or not at]


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_random_changes_agree_with_a_plain_string(encoding):
    rng = random.Random(5)
    string, text = "", Text.of("", encoding)
    for _ in range(1500):
        start, end = sorted(rng.choices(places(string), k=2))
        extent = Range(position_of(string, start, encoding), position_of(string, end, encoding))
        assert text.span(extent) == (start, end)
        assert text.range(text.span(extent)) == extent
        new = random_text(rng)
        string, text = string[:start] + new + string[end:], text.changed(extent, new)
        assert text.string == string
        assert text.lines == Text.of(string, encoding).lines


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_place_past_an_end_is_that_end(encoding):
    text = Text.of("é\r\nb", encoding)
    assert text.offset(Position(0, 99)) == 1
    assert text.offset(Position(1, 99)) == text.offset(Position(7, 0)) == 4


def test_a_column_inside_a_character_is_its_start():
    assert Text.of("a𝒫b", "utf-16").offset(Position(0, 2)) == 1
    assert Text.of("a𝒫b", "utf-8").offset(Position(0, 4)) == 1
