"""Several projects in several processes."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time
import zipfile

import pytest

from riccilint.cli.sharing import Plan
from riccilint.cli.targets import Target
from riccilint.latex.project import Library

# The command, with a start method, and so eager that it shares even these small projects.
# A worker that comes to `stuck.tex` or `fatal.tex` says so in a file, and then waits or dies.
LAUNCHER = """
import multiprocessing, os, signal, sys, time
from riccilint.analysis import Workspace
from riccilint.cli import main, sharing

sharing._LEAST_GAIN_SECONDS = 0
document = Workspace.document

def watched(self, path):
    if multiprocessing.parent_process():
        open(f"worker-{os.getpid()}-{path.stem}", "w").close()
        if path.stem == "fatal":
            os.kill(os.getpid(), signal.SIGKILL)
        if path.stem == "stuck":
            time.sleep(60)
    return document(self, path)

Workspace.document = watched
if __name__ == "__main__":
    multiprocessing.set_start_method(sys.argv.pop(1))
    sys.exit(main())
"""
METHODS = multiprocessing.get_all_start_methods()
SLIP = "\\[ A_a + B_b = C_a \\]\n"
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals")


def document(body):
    return f"\\documentclass{{article}}\\begin{{document}}\n{body}\\end{{document}}\n"


FILES = {
    "riccilint.toml": 'declare = ["F_{ab} antisymmetric", "nonsense"]',
    "common.tex": "% tensor: S_{ab} symmetric\n" + SLIP,
    "a/main.tex": document("\\input{../common}\\input{parts/one}\\input{lost}\n" + SLIP),
    "a/parts/one.tex": "\\[ X_{ab} = S_{ab} + S_{ba} \\]\n% tensor: verify\n$S_{ab} = S_{ba}$",
    "b/main.tex": document("\\input{../common}\n% tensor: verify\n\\[ F_{ab} = F_{ba} \\]" * 9),
    "c/riccilint.toml": "declare = 3",
    "c/first.tex": document(SLIP),
    "c/second.tex": document(SLIP),
    "d/note.tex": document(SLIP * 20),
}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


@pytest.fixture
def start(tmp_path):
    write(tmp_path, {"launch.py": LAUNCHER, ".git/HEAD": ""})
    runs = []

    def run(method, *arguments):
        command = [sys.executable, "launch.py", method, *arguments]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        if os.name == "posix":
            streams["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        runs.append(subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **streams))
        return runs[-1]

    yield run
    for each in runs:
        each.kill()


def finished(run):
    """The pipe closes only when the workers have ended too."""
    return run.communicate(timeout=50)[0], run.returncode


@pytest.mark.parametrize(
    ("method", "arguments"),
    [
        *((method, "check --statistics . paper.zip") for method in METHODS),
        ("spawn", "check --format=html"),
        ("spawn", "verify"),
        (METHODS[0], "check --format=sarif a/main.tex gone.tex b/main.tex d/note.tex"),
    ],
)
def test_the_output_is_the_same(start, tmp_path, method, arguments):
    write(tmp_path, FILES)
    with zipfile.ZipFile(tmp_path / "paper.zip", "w") as archive:
        archive.writestr("main.tex", document(SLIP))
    alone = finished(start(method, *arguments.split(), "--jobs=1"))
    assert not list(tmp_path.glob("worker-*"))
    assert finished(start(method, *arguments.split(), "--jobs=3")) == alone
    assert list(tmp_path.glob("worker-*"))
    assert alone[1] == 2 and "Traceback" not in alone[0]


def test_what_files_share_is_said_once(start, tmp_path):
    write(tmp_path, FILES)
    arguments = ["check", "--format=concise", "-j3", "a/main.tex", "b/main.tex", "c", "d"]
    lines = finished(start(METHODS[0], *arguments))[0].splitlines()
    for beginning in ("riccilint.toml:", "common.tex:", "riccilint: c"):
        assert sum(line.startswith(beginning) for line in lines) == 1


@posix_only
@pytest.mark.parametrize("method", METHODS)
def test_a_dying_worker_loses_only_its_project(start, tmp_path, method):
    write(tmp_path, {name: document(SLIP) for name in ("a.tex", "fatal.tex", "z.tex")})
    output, status = finished(start(method, "check", "--format=concise", "--jobs=2"))
    *findings, last = output.splitlines()
    assert [line.partition(":")[0] for line in findings] == ["a.tex", "z.tex"]
    assert last.startswith("riccilint: fatal.tex: not checked: a worker process died")
    assert status == 2


@posix_only
def test_when_all_workers_have_died_the_command_does_the_rest(start, tmp_path):
    large = document(SLIP + "%" * 100 + "\n")
    write(tmp_path, {"a/fatal.tex": large, "b/fatal.tex": large, "c/z.tex": document(SLIP)})
    output, status = finished(start(METHODS[0], "check", "--format=concise", "--jobs=2"))
    assert output.startswith("c/z.tex:")
    assert "a/fatal.tex: not checked, nor 1 other file:" in output and status == 2


def once_stuck(start, folder, method):
    write(folder, {"stuck.tex": document(SLIP), "z.tex": document(SLIP)})
    run = start(method, "check", "--jobs=2")
    while not list(folder.glob("worker-*-stuck")):
        assert run.poll() is None
        time.sleep(0.02)
    return run


@posix_only
@pytest.mark.parametrize("method", METHODS)
def test_ctrl_c_gives_one_line_and_ends_the_workers(start, tmp_path, method):
    run = once_stuck(start, tmp_path, method)
    os.killpg(run.pid, signal.SIGINT)  # As a terminal does.
    assert finished(run) == ("riccilint: interrupted\n", 130)


@posix_only
@pytest.mark.parametrize("method", METHODS)
def test_workers_end_with_a_command_that_is_killed(start, tmp_path, method):
    run = once_stuck(start, tmp_path, method)
    run.kill()
    assert finished(run) == ("", -signal.SIGKILL)


def test_where_no_process_can_be_started_one_does_it_all(riccilint, tmp_path, monkeypatch):
    def refuse(process):
        raise BlockingIOError

    write(tmp_path, FILES)
    alone = riccilint("check", "--jobs=1")
    monkeypatch.setattr("riccilint.cli.sharing._LEAST_GAIN_SECONDS", 0)
    monkeypatch.setattr(multiprocessing.Process, "start", refuse)
    assert riccilint("check", "--jobs=2") == alone


def plan_for(folder, files):
    write(folder, files)
    return Plan([Target(folder / name, name) for name in files], Library())


def test_a_project_stays_together_and_the_largest_starts_first(tmp_path):
    text = "words " * 100_000
    files = {
        "one.tex": document(text),
        "thesis/main.tex": document("\\input{parts/a}"),
        "thesis/parts/a.tex": text,
        "thesis/parts/b.tex": text,
        "two.tex": document(text + "more"),
    }
    assert plan_for(tmp_path, files).tasks(0, 0.0) == [[1, 2, 3], [4], [0]]


def test_small_projects_are_shared_only_once_they_prove_slow(tmp_path):
    plan = plan_for(tmp_path, {f"{name}.tex": document(SLIP) for name in "abcd"})
    assert plan.tasks(0, 0.0) == plan.tasks(1, 0.4) == plan.tasks(3, 9.0) == []
    assert plan.tasks(1, 3.0) == [[1], [2], [3]]
