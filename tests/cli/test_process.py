"""The command as a real process."""

import os
import signal
import subprocess
import sys

import pytest

from riccilint.version import __version__

COMMAND = [sys.executable, "-m", "riccilint"]
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and pipes")


def test_version():
    out = subprocess.run([*COMMAND, "--version"], capture_output=True, text=True, check=True).stdout
    assert out == f"riccilint {__version__}\n"


def test_a_terminal_that_knows_only_ascii(tmp_path):
    (tmp_path / "é.tex").write_text("é $A_μ + B_ν = C_μ$", encoding="utf-8")
    options = {"capture_output": True, "env": {**os.environ, "PYTHONIOENCODING": "ascii"}}
    source, marks = subprocess.run([*COMMAND, "check", tmp_path], **options).stdout.split(b"\n")[
        2:4
    ]
    assert source.index(b"B_") == marks.index(b"^")
    assert b"[][]" in subprocess.run([*COMMAND, "decompose", "T_{ab}"], **options).stdout


def test_a_check_without_algebra_imports_no_heavy_library(tmp_path):
    (tmp_path / "a.tex").write_text("$A_a + B_b = C_a$")
    script = "import sys; from riccilint.cli import main; main(); print(*sys.modules)"
    out = subprocess.run([sys.executable, "-c", script, "check", tmp_path], capture_output=True)
    assert b"riccilint.analysis" in out.stdout.split()
    assert not {b"sympy", b"numpy", b"flint", b"pygls", b"pylatexenc"} & set(out.stdout.split())


@posix_only
def test_a_closed_pipe_ends_it_quietly(tmp_path):
    with subprocess.Popen(
        [*COMMAND, "check", "-", "--format=concise"], cwd=tmp_path, **PIPES
    ) as run:
        run.stdout.close()
        run.stdin.write(b"$A_a + B_b = C_a$")
        run.stdin.close()
        assert (run.stderr.read(), run.wait()) == (b"", 141)


@posix_only
def test_ctrl_c_gives_one_line(tmp_path):
    with subprocess.Popen(
        [*COMMAND, "check", tmp_path, "-"],
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **PIPES,
    ) as run:
        assert b"no .tex files" in run.stderr.readline()
        run.send_signal(signal.SIGINT)
        assert (run.stderr.read(), run.wait()) == (b"riccilint: interrupted\n", 130)
