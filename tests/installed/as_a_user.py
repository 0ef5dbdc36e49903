"""The last commit, installed in a new environment from a wheel and from a git URL.

It needs a package index, so it is not named test_*.py and only `make installed` runs it.
"""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import venv
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "samples"
SLIP = r"A_a + B_b = C_a"
# Nothing may lead back to the sources.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}


def output_of(*command):
    run = subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.fixture(scope="module", params=["wheel", "git URL"])
def home(request, tmp_path_factory):
    """The new environment."""
    folder = tmp_path_factory.mktemp("installed")
    clone = folder / "clone"
    output_of("git", "clone", "--quiet", ROOT, clone)
    source = f"git+{clone.as_uri()}"
    if request.param == "wheel":
        output_of(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", folder, clone)
        (source,) = folder.glob("*.whl")
    venv.create(folder / "venv", with_pip=True)
    output_of(folder / "venv/bin/pip", "install", "--no-compile", source)
    shutil.rmtree(clone)
    return folder / "venv"


@pytest.fixture
def riccilint(home, tmp_path):
    def run(*arguments, status):
        command = [home / "bin/riccilint", *arguments]
        done = subprocess.run(
            command, cwd=tmp_path, env=ENVIRONMENT, capture_output=True, text=True
        )
        assert done.returncode == status, done.stderr
        return done.stdout

    return run


def test_every_file_of_the_packages_is_there(home):
    (packages,) = home.glob("lib/*/site-packages")
    listing = output_of(
        "git", "-C", ROOT, "ls-tree", "-r", "--name-only", "HEAD", "engine", "server"
    )
    names = [name.partition("/")[2] for name in listing.splitlines()]
    assert names and [name for name in names if not (packages / name).is_file()] == []
    assert (home / "share/riccilint/riccilint.sty").is_file()


def test_from_an_archive_to_a_page(riccilint, tmp_path):
    with zipfile.ZipFile(tmp_path / "paper.zip", "w") as archive:
        archive.write(SAMPLES / "gravity.tex", "main.tex")
    with tarfile.open(tmp_path / "paper.tar.gz", "w:gz") as archive:
        archive.add(SAMPLES / "gravity.tex", "main.tex")
    for name in ("paper.zip", "paper.tar.gz"):
        page = riccilint("check", name, "--format=html", status=1)
        for expected in ('data-kind="dependent-terms"', "mark-fault}", "font/woff2;base64,"):
            assert expected in page


def test_verify(riccilint):
    steps = json.loads(riccilint("verify", SAMPLES / "derivation.tex", "--format=json", status=1))
    assert {step["outcome"] for step in steps} == {"verified", "false"}


def test_other_formats(riccilint, tmp_path):
    files = {
        "a.md": f"$${SLIP}$$\n",
        "b.ipynb": json.dumps({"cells": [{"cell_type": "markdown", "source": f"${SLIP}$"}]}),
        "c.rst": f".. math::\n\n   {SLIP}\n",
        "d.hpp": f"/// \\f[ {SLIP} \\f]\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    findings = json.loads(riccilint("check", *files, "--format=json", status=1))
    assert [finding["file"] for finding in findings] == list(files)


def test_init_then_check(riccilint, tmp_path):
    (tmp_path / "paper.tex").write_text(
        r"Let $H_{ab} = u_a v_b - u_b v_a$. Then \[ L = H_{ab} H^{ab} - 3 H_{ab} H^{ba} . \]"
    )
    assert "dependent-terms" not in riccilint("check", status=0)
    riccilint("init", status=0)
    assert "dependent-terms" in riccilint("check", status=1)


def test_several_processes(riccilint, tmp_path):
    for name in "abc":
        body = "Words and more words.\n\n" * 30_000 + rf"\[ {SLIP} \]"
        (tmp_path / f"{name}.tex").write_text(rf"\begin{{document}}{body}\end{{document}}")
    assert riccilint("check", "--jobs=2", status=1) == riccilint("check", "--jobs=1", status=1)
