"""The examples in docs/commands.md are true."""

import re
import shlex
from pathlib import Path

import pytest

PAGE = (Path(__file__).parents[2] / "docs" / "commands.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("command", "output"), re.findall(r"```console\n\$ riccilint (.*?)\n(.*?)```", PAGE, re.DOTALL)
)
def test_a_command_prints_what_the_page_shows(riccilint, command, output):
    assert riccilint(*shlex.split(command))[:2] == (0, output)


def test_the_example_settings_are_valid(riccilint, tmp_path):
    (settings,) = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)
    (tmp_path / "riccilint.toml").write_text(settings)
    outcome = riccilint("check", "--format=concise", "-", stdin=b"$X = F_{ab} G^{ab} + R$")
    assert [line.split(": ")[1] for line in outcome.out.splitlines()] == ["vanishing-term"]
