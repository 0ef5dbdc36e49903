import gzip
import io
import json
import pickle
import random
import stat
import tarfile
import zipfile
from argparse import Namespace
from pathlib import Path

import pytest

from riccilint.analysis import Workspace
from riccilint.cli.targets import Failures, find_targets
from riccilint.latex import archives

SLIP = r"\[ P_{\mu\nu} = U_\mu V_\nu + U_\nu V_\rho \]" + "\n"
TWICE = r"\[ L_{ab} = F_{ab} - F_{ba} \]" + "\n"
ANTISYMMETRIC = "% tensor: F_{ab} antisymmetric\n"
SETTINGS = "declare = ['F_{ab} antisymmetric']\n"


def paper(body):
    return f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\\end{{document}}\n"


PROJECT = {
    "main.tex": paper(ANTISYMMETRIC + "\\input{parts/one}\n"),
    "parts/one.tex": SLIP + TWICE,
    "figure.png": "\0\1\2",
}


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as file:
        for name, text in files.items():
            file.writestr(name, text)
    return data.getvalue()


def tarred(files, links=()):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as file:
        for name, text in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(text.encode())
            file.addfile(member, io.BytesIO(text.encode()))
        for name, kind, target in links:
            member = tarfile.TarInfo(name)
            member.type, member.linkname = kind, target
            file.addfile(member)
    return data.getvalue()


def tar_gz(files, links=()):
    return gzip.compress(tarred(files, links))


@pytest.fixture
def check(riccilint):
    def run(name, data):
        Path(name).write_bytes(data)
        status, out, err = riccilint("check", "--format", "json", name)
        return status, [(it["file"], it["line"], it["rule"]) for it in json.loads(out)], err

    return run


@pytest.mark.parametrize(
    ("name", "pack"),
    [
        ("paper.zip", zipped),
        ("PAPER.ZIP", lambda files: zipped({k.replace("/", "\\"): v for k, v in files.items()})),
        ("paper.tar.gz", tar_gz),
        ("paper.tgz", lambda files: tar_gz({f"./{k}": v for k, v in files.items()})),
        ("2301.01234.gz", tar_gz),
        ("2301.01234v2", tar_gz),
        ("unpacked-by-a-browser.tar.gz", tarred),
        ("packed-twice.tar.gz", lambda files: gzip.compress(tar_gz(files))),
        ("paper.tar", tarred),
    ],
)
def test_an_archive_is_read_like_its_folder_and_nothing_is_unpacked(check, name, pack):
    part = str(Path(name, "parts/one.tex"))
    expected = [(part, 1, "free-index-mismatch"), (part, 2, "dependent-terms")]
    assert check(name, pack(PROJECT)) == (1, expected, "")
    assert {path.name for path in Path().iterdir()} == {".git", name}


@pytest.mark.parametrize(
    ("name", "member"), [("2301.01234.gz", "2301.01234.tex"), ("paper.tex.gz", "paper.tex")]
)
def test_a_single_compressed_file(check, name, member):
    found = check(name, gzip.compress(paper(SLIP).encode()))[1]
    assert found == [(str(Path(name, member)), 3, "free-index-mismatch")]


def test_an_old_paper_needs_no_suffix(check):
    found = check("a.tgz", tar_gz({"paper": paper(SLIP), "README": SLIP}))[1]
    assert found == [(str(Path("a.tgz/paper")), 3, "free-index-mismatch")]


def test_names_in_utf8_that_the_zip_does_not_announce(check):
    files = {"main.tex": paper(ANTISYMMETRIC + "\\input{é}\n"), "XX.tex": TWICE}
    data = zipped(files | {"__MACOSX/._main.tex": "\0\5\26\7"}, zipfile.ZIP_STORED)
    found = check("a.zip", data.replace(b"XX.tex", "é.tex".encode()))
    assert found == (1, [(str(Path("a.zip/é.tex")), 1, "dependent-terms")], "")


def test_only_settings_within_the_archive_count(check):
    Path("riccilint.toml").write_text(SETTINGS + "exclude = ['*.tex']\n")
    assert check("a.zip", zipped({"a/main.tex": paper(TWICE)})) == (0, [], "")
    inside = {"a/main.tex": paper(TWICE), "riccilint.toml": SETTINGS}
    assert [rule for *_, rule in check("b.zip", zipped(inside))[1]] == ["dependent-terms"]


@pytest.mark.parametrize(
    "line",
    [
        r"\input{../outside}",
        r"\input{outside}",
        r"\input{HERE/outside.tex}",
        r"\import{../}{outside}",
        r"\usepackage{../outside}",
        r"\input{../other.zip/outside}",
        "% !TeX root = ../root.tex",
    ],
)
def test_no_member_reaches_a_file_outside(check, tmp_path, line):
    for name in ("outside.tex", "outside.sty"):
        Path(name).write_text(ANTISYMMETRIC + SLIP)
    Path("other.zip").write_bytes(zipped({"outside.tex": ANTISYMMETRIC + SLIP}))
    Path("root.tex").write_text(paper(ANTISYMMETRIC + "\\input{a.zip/main}\n"))
    text = line.replace("HERE", tmp_path.as_posix()) + "\n" + TWICE
    status, found, _ = check("a.zip", zipped({"main.tex": text}))
    assert status == 0
    assert {rule for *_, rule in found} <= {"missing-include"}


def test_links_and_paths_that_lead_out_are_left_out_and_named(check, tmp_path):
    Path("outside.tex").write_text(SLIP)
    files = {"main.tex": paper("\\input{soft}\n"), "../up.tex": SLIP, "/top.tex": SLIP}
    links = [
        ("soft.tex", tarfile.SYMTYPE, str(tmp_path / "outside.tex")),
        ("hard.tex", tarfile.LNKTYPE, "../outside.tex"),
    ]
    status, found, err = check("a.tgz", tar_gz(files, links))
    assert (status, [rule for *_, rule in found]) == (0, ["missing-include"])
    assert err.count("its path leads out of the archive") == err.count("it is a link") == 2
    link = zipfile.ZipInfo("soft.tex")
    link.external_attr = stat.S_IFLNK << 16
    err = check("a.zip", zipped({"main.tex": "", link: "../outside.tex"}))[2]
    assert "`soft.tex` is left out: it is a link" in err


def encrypted():
    data = bytearray(zipped(PROJECT))
    data[data.index(b"PK\1\2") + 8] |= 1
    return bytes(data)


def with_a_bad_header():
    data = bytearray(tarred(PROJECT))
    data[data.index(b"parts/one.tex\0")] ^= 1
    return gzip.compress(data)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (zipped(PROJECT)[:-30], "damaged"),
        (zipped(PROJECT, zipfile.ZIP_STORED).replace(b"U_", b"W_"), "damaged"),
        (tar_gz(PROJECT)[:-4], "damaged"),
        (with_a_bad_header(), "damaged"),
        (encrypted(), "encrypted"),
        (zipped(PROJECT, zipfile.ZIP_BZIP2), "compression is not read"),
        (b"", "it is empty"),
        (b"<!DOCTYPE html>", "a web page"),
        (gzip.compress(b"%PDF-1.5"), "not its source"),
        (b"some words", "not a zip, tar or gzip archive"),
        (zipped({"figure.png": ""}), "has no .tex files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_archive_is_refused_with_the_cause(check, data, cause):
    status, found, err = check("a.zip", data)
    assert (status, found) == (2, [])
    assert err.startswith("riccilint: a.zip: ") and cause in err and err.count("\n") == 1


@pytest.mark.parametrize("pack", [zipped, tar_gz, tarred])
def test_no_damage_is_an_internal_error(check, pack):
    draw = random.Random(1)
    for _ in range(80):
        data = bytearray(pack(PROJECT))
        data[draw.randrange(min(len(data), 2_000))] = draw.randrange(256)
        assert "internal error" not in check("a.zip", data)[2]


@pytest.mark.parametrize("pack", [zipped, tar_gz])
@pytest.mark.parametrize(
    ("limit", "words"),
    [("MAX_ARCHIVE_MEMBERS", "limit of 2 members"), ("MAX_ARCHIVE_TEXT_BYTES", "limit of 2 bytes")],
)
def test_limits_are_stated(check, monkeypatch, pack, limit, words):
    monkeypatch.setattr(archives, limit, 2)
    status, _, err = check("a.zip", pack(PROJECT))
    assert status == 2 and words in err


def test_figures_count_towards_the_size_of_a_tar(check, monkeypatch):
    monkeypatch.setattr(archives, "MAX_ARCHIVE_BYTES", 50_000)
    assert "limit of 50,000 bytes" in check("a.tgz", tar_gz({"a.png": " " * 60_000} | PROJECT))[2]


def test_a_member_that_is_too_large_hides_no_other(check, monkeypatch):
    monkeypatch.setattr(archives, "MAX_FILE_BYTES", 20_000)
    status, found, err = check("a.zip", zipped({"big.tex": " " * 30_000, "small.tex": SLIP}))
    assert (status, len(found)) == (2, 1)
    assert "big.tex: the file is larger than the limit" in err


def test_fix_says_why_it_cannot_write(riccilint):
    Path("a.zip").write_bytes(data := zipped(PROJECT))
    status, _, err = riccilint("fix", "a.zip")
    assert (status, err.count("\n")) == (2, 1) and "unpack it" in err
    assert Path("a.zip").read_bytes() == data


def test_verify(riccilint):
    marked = ANTISYMMETRIC + "% tensor: verify\n\\[ F_{ab} = -F_{ba} \\]\n"
    Path("a.zip").write_bytes(zipped({"main.tex": paper(marked)}))
    status, out, _ = riccilint("verify", "--format", "json", "a.zip")
    assert (status, [it["outcome"] for it in json.loads(out)]) == (0, ["verified"])


def test_another_process_can_read_a_target(tmp_path):
    (tmp_path / "a.zip").write_bytes(zipped(PROJECT))
    options = Namespace(paths=[str(tmp_path / "a.zip")], force_exclude=False)
    target = pickle.loads(pickle.dumps(find_targets(options, Workspace().library, Failures())[-1]))
    assert len(Workspace().document(target.path).findings()) == 2
