"""Files as they were saved, and replacing them without loss."""

import codecs
import errno
import os
import random

import pytest

from riccilint.latex import files
from riccilint.latex.encodings import decode
from riccilint.latex.files import FileError, read_source, write_source
from riccilint.lines import LineIndex


@pytest.mark.parametrize(
    ("text", "encoding", "mark"),
    [
        ("Poincaré $T_μ$", "utf-8", b""),
        ("Poincaré $T_μ$", "utf-8", codecs.BOM_UTF8),
        ("Poincaré $T_𝜇$", "utf-16-le", codecs.BOM_UTF16_LE),
        ("Poincaré $T_μ$", "utf-16-be", codecs.BOM_UTF16_BE),
        ("Poincaré $T_μ$", "utf-16-le", b""),
        ("Poincaré $T_μ$", "utf-16-be", b""),
        ("Poincaré $T_μ$", "utf-32-le", codecs.BOM_UTF32_LE),
        ("Poincaré “$T_a$”", "cp1252", b""),
        ("Poincaré \x81 $T_a$", "latin-1", b""),
        ("\\usepackage[koi8-r]{inputenc} тензор $T_a$", "koi8-r", b""),
        ("\\usepackage[applemac]{inputenc} é $T_a$", "mac-roman", b""),
        ("% !TeX encoding = ISO-8859-2\r\n\\L ő $T_a$", "iso8859-2", b""),
        ("a stray \0 byte $T_a$", "utf-8", b""),
        ("テンソルの表$T_a$", "cp932", b""),
    ],
)
def test_an_edit_keeps_all_other_bytes(tmp_path, text, encoding, mark):
    path = tmp_path / "münchen 張.tex"
    text += "\r\nmixed\nends\r"
    path.write_bytes(mark + text.encode(encoding))
    source = read_source(path)
    assert source.text == text
    write_source(source, text.replace("T_", "2U_"))
    assert path.read_bytes() == mark + text.replace("T_", "2U_").encode(encoding)


def test_a_stray_byte_does_not_spoil_unicode_maths():
    assert decode("$T_{μν}$ ".encode() + b"caf\xe9").text.startswith("$T_{μν}$")


def test_any_bytes_that_are_read_come_back_the_same():
    generator = random.Random(1)
    for _ in range(2000):
        data = generator.choice([b"", codecs.BOM_UTF8, b"% coding: utf-7\n\\"])
        data += bytes(generator.randrange(1, 256) for _ in range(generator.randrange(12)))
        decoded = decode(data)
        assert decoded.encode(decoded.text) == data


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"\x89PNG\0\0\0\rIHDR\xff", "not a text file"), (b"\xff\xfea", "marked as UTF-16")],
)
def test_what_is_not_text_is_refused(tmp_path, data, cause):
    (tmp_path / "a.tex").write_bytes(data)
    with pytest.raises(FileError, match=cause):
        read_source(tmp_path / "a.tex")


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "a.tex").open("wb") as file:
        file.truncate(files.MAX_FILE_BYTES + 1)
    with pytest.raises(FileError, match="limit of"):
        read_source(tmp_path / "a.tex")


@pytest.fixture
def source(tmp_path):
    (tmp_path / "a.tex").write_bytes(b"caf\xe9")
    return read_source(tmp_path / "a.tex")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_permissions_and_links_are_kept(source, tmp_path):
    source.path.chmod(0o640)
    (tmp_path / "link.tex").symlink_to("a.tex")
    write_source(read_source(tmp_path / "link.tex"), "new")
    assert (tmp_path / "link.tex").is_symlink()
    assert contents(tmp_path) == {"a.tex": b"new", "link.tex": b"new"}
    assert source.path.stat().st_mode & 0o777 == 0o640


def test_a_read_only_file_stays(source, tmp_path):
    source.path.chmod(0o444)
    with pytest.raises(FileError, match="read-only"):
        write_source(source, "new")
    assert contents(tmp_path) == {"a.tex": b"caf\xe9"}


def test_a_file_changed_meanwhile_stays(source, tmp_path):
    source.path.write_bytes(b"tea!")
    with pytest.raises(FileError, match="meanwhile"):
        write_source(source, "new")
    assert contents(tmp_path) == {"a.tex": b"tea!"}


def test_text_that_the_encoding_lacks_is_refused(source, tmp_path):
    with pytest.raises(FileError, match="has no '∇'"):
        write_source(source, "∇")
    assert contents(tmp_path) == {"a.tex": b"caf\xe9"}


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(errno.ENOSPC, "No space left"), FileError), (KeyboardInterrupt, KeyboardInterrupt)],
)
def test_a_full_disk_or_an_interruption_loses_nothing(source, monkeypatch, failure, raised):
    def fail(descriptor):
        raise failure

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        write_source(source, "new")
    assert contents(source.path.parent) == {"a.tex": b"caf\xe9"}


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_lines_and_columns(end):
    text = f"ab{end}{end}𝜇\x0cc"
    lines = LineIndex(text)
    assert lines.position(text.index("c")) == (2, 2)
    assert lines.offset(2, 2) == text.index("c")
    assert (lines.offset(0, 99), lines.offset(9, 0)) == (2, len(text))
    assert [lines.line(number) for number in range(3)] == ["ab", "", "𝜇\x0cc"]
