"""`riccilint init`."""

import errno
import re
import tomllib
import zipfile
from pathlib import Path

import pytest

SYMMETRIC = r"\[ W_{ab} = W_{ba} \]"
ANTISYMMETRIC = r"\[ W_{ab} = -W_{ba} \]"
SUM = r"\[ x = W_{ab} u^a v^b + W_{ba} u^a v^b \]"


def write(name, body, is_root=True):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    if is_root:
        body = f"\\documentclass{{article}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    Path(name).write_text(body, "utf-8")


def settings():
    return sorted(it.as_posix() for it in Path().rglob("riccilint.toml"))


def messages(riccilint, path="."):
    lines = riccilint("check", "--format=concise", path).out.splitlines()
    return [re.sub(r":\d+:\d+: .*(term 2 \w+).*", r": \1", it) for it in lines]


@pytest.mark.parametrize("arguments", [(), (".",), ("paper.tex",), ("parts/one.tex",)])
def test_it_writes_beside_the_root_and_check_then_finds_more(riccilint, arguments):
    write("paper.tex", SYMMETRIC + r"\input{parts/one}")
    write("parts/one.tex", SUM, is_root=False)
    assert riccilint("check").status == 0
    outcome = riccilint("init", *arguments)
    assert outcome[:2] == (0, "wrote riccilint.toml\n")
    assert "1 declaration." in outcome.err
    assert "1 more formula" in outcome.err
    assert "'W_{ab} symmetric',  # paper.tex:3: " in Path("riccilint.toml").read_text()
    assert riccilint("check").status == 1


def test_a_folder_of_chapters_is_served_from_its_root(riccilint):
    write("paper.tex", SYMMETRIC + r"\input{parts/one}")
    write("parts/one.tex", SUM, is_root=False)
    assert riccilint("init", "parts").status == 0
    assert settings() == ["riccilint.toml"]


def test_print_writes_nothing_and_works_beside_existing_settings(riccilint):
    write("paper.tex", SYMMETRIC)
    printed = riccilint("init", "--print").out
    assert (settings(), tomllib.loads(printed)) == ([], {"declare": ["W_{ab} symmetric"]})
    Path("riccilint.toml").write_text("declare = ['W_{ab} tensor']")
    assert riccilint("init", "--print")[:2] == (0, printed)


@pytest.mark.parametrize("place", ["riccilint.toml", "notes/riccilint.toml"])
@pytest.mark.parametrize("text", ["form = 'shortest'\n", "not TOML"])
def test_settings_are_neither_replaced_nor_hidden(riccilint, place, text):
    write("notes/paper.tex", SYMMETRIC)
    Path(place).write_text(text)
    outcome = riccilint("init", "notes/paper.tex")
    assert (outcome.status, settings(), Path(place).read_text()) == (2, [place], text)
    assert outcome.err.startswith(f"riccilint: {place} ")
    assert "--print" in outcome.err


def test_a_link_in_its_place_is_not_followed(riccilint):
    write("paper.tex", SYMMETRIC)
    Path("riccilint.toml").symlink_to("target")
    assert (riccilint("init").status, Path("target").exists()) == (2, False)


def test_a_folder_that_cannot_be_written(riccilint, monkeypatch):
    write("paper.tex", SYMMETRIC)
    original = Path.open

    def read_only(path, mode="r", **options):
        if mode == "x":
            raise OSError(errno.EROFS, "Read-only file system")
        return original(path, mode, **options)

    monkeypatch.setattr(Path, "open", read_only)
    outcome = riccilint("init")
    assert outcome.status == 2
    assert re.search("cannot be written: .ead-only file system; .*--print", outcome.err)


def test_an_archive_must_be_unpacked(riccilint):
    with zipfile.ZipFile("paper.zip", "w") as archive:
        archive.writestr("paper.tex", SYMMETRIC)
    outcome = riccilint("init", "paper.zip")
    assert (outcome.status, settings()) == (2, [])
    assert "unpack it" in outcome.err


@pytest.mark.parametrize(
    ("path", "words"), [(".", "no .tex files"), ("none.tex", "none.tex: "), ("-", "needs a file")]
)
def test_no_paper(riccilint, path, words):
    outcome = riccilint("init", path)
    assert (outcome.status, settings()) == (2, [])
    assert words in outcome.err


def test_a_paper_without_tensors_gets_an_empty_list(riccilint):
    write("paper.tex", "$E = m c^2$")
    assert "nothing to declare" in riccilint("init").err
    assert tomllib.loads(Path("riccilint.toml").read_text()) == {"declare": []}


def test_papers_in_their_own_folders_get_their_own_settings(riccilint):
    write("a/paper.tex", SYMMETRIC + SUM)
    write("a/old/paper.tex", ANTISYMMETRIC + SUM)
    write("b/paper.tex", SUM)
    write("figure/plot.tex", "A plot.")
    assert riccilint("init").status == 0
    assert settings() == ["a/old/riccilint.toml", "a/riccilint.toml", "b/riccilint.toml"]
    assert messages(riccilint) == ["a/paper.tex: term 2 equals", "a/old/paper.tex: term 2 cancels"]


@pytest.mark.parametrize("path", [".", "a.tex"])
def test_papers_in_one_folder_keep_their_own_meanings(riccilint, path):
    write("a.tex", SYMMETRIC + SUM)
    write("b.tex", ANTISYMMETRIC + SUM)
    write("c.tex", SUM)
    assert riccilint("init", path).status == 0
    assert messages(riccilint) == ["a.tex: term 2 equals", "b.tex: term 2 cancels"]


@pytest.mark.parametrize(
    "name",
    ["it's.tex", "a\"b'c.tex", "x[1]*.tex", "a\n'preset gr',.tex", "\x1b[2J#.tex", "ü\\n.tex"],
)
def test_a_name_stays_text(riccilint, name):
    write(name, SYMMETRIC + SUM + r"\[ V''_{ab} = V''_{ba} \] \[ \nu'''_{ab} = \nu'''_{ba} \]")
    write("other.tex", SUM)
    assert riccilint("init").status == 0
    text = Path("riccilint.toml").read_text("utf-8")
    assert text.replace("\n", "").isprintable()
    values = tomllib.loads(text)
    assert values["declare"] == []
    assert list(values["declare-in"].values()) == [
        ["W_{ab} symmetric", "V''_{ab} symmetric", r"\nu'''_{ab} symmetric"]
    ]
    assert len(messages(riccilint)) == 1


def test_the_example_in_the_manual(riccilint):
    page = (Path(__file__).parents[2] / "docs" / "init.md").read_text("utf-8")
    Path("paper.tex").write_text(re.search(r"```latex\n(.*?)```", page, re.DOTALL)[1])
    assert re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1] in riccilint("init", "--print").out
