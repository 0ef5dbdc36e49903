import io
import sys
from typing import NamedTuple

import pytest

from riccilint.cli import main


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def riccilint(tmp_path, monkeypatch, capsysbinary):
    """Runs the command in this process, within an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("FORCE_COLOR", raising=False)
    (tmp_path / ".git").mkdir()

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        status = main(arguments)
        streams = (text.decode("utf-8", "surrogateescape") for text in capsysbinary.readouterr())
        return Outcome(status, *streams)

    return run
