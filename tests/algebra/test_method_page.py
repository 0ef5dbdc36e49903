"""The page on the method stays true: its example runs, and its table names what exists."""

import doctest
import pkgutil
import re
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "method.md"


def test_the_worked_example():
    result = doctest.testfile(str(PAGE), module_relative=False, encoding="utf-8")
    assert result.attempted > 0
    assert result.failed == 0


def test_the_table_names_real_functions():
    _, section = PAGE.read_text(encoding="utf-8").split("## The paper in the code")
    rows = [line for line in section.splitlines() if line.startswith("| ")]
    names = [name for row in rows for name in re.findall(r"`(\S+)`", row.split("|")[3])]
    assert len(names) >= len(rows)
    assert all(callable(pkgutil.resolve_name(f"tensorideals.{name}")) for name in names)
