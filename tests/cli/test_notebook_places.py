import json
import re
from pathlib import Path

import pytest

CELLS = [
    {"cell_type": "markdown", "source": ["<!-- tensor: S_{ab} symmetric -->\n", "\n", "So:"]},
    {"cell_type": "code", "source": []},
    {"cell_type": "markdown", "source": ["So\n", '"𝛼" $\\chi_{ab} = S_{ab} + S_{ba}$']},
]


@pytest.fixture
def shown(riccilint):
    Path("a.ipynb").write_text(json.dumps({"cells": CELLS}, indent=1))
    return lambda form: riccilint("check", "--format", form, "a.ipynb").out


def test_people_get_the_cell_and_the_line_within_it(shown):
    text = shown("full")
    assert text.startswith("a.ipynb:cell 3:2:27: dependent-terms")
    assert '\n2 | "𝛼" $' in text and "(a.ipynb:cell 1:1)" in text
    assert "a.ipynb:cell 3:2" in shown("html")
    (finding,) = json.loads(shown("json"))
    assert [finding[key] for key in ("file", "cell", "line", "column")] == ["a.ipynb", 3, 2, 27]


def test_viewers_of_the_json_get_the_place_in_it(shown):
    (result,) = json.loads(shown("sarif"))["runs"][0]["results"]
    row, start, _, end = result["locations"][0]["physicalLocation"]["region"].values()
    assert Path("a.ipynb").read_text().split("\n")[row - 1][start - 1 : end - 1] == "S_{ba}"
    assert re.search(rf"line={row},.*col={start},", shown("github"))
    assert result["fixes"] == []
