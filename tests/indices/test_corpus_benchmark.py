"""The script that measures a folder of documents."""

import subprocess
import sys
from pathlib import Path

SCRIPT = Path(__file__).parents[2] / "benchmarks" / "corpus.py"


def test_it_reports_slips_coverage_and_warnings_in_context(tmp_path):
    (tmp_path / "paper").mkdir()
    lines = [r"\[ U^\mu = W^{\mu\nu} V_\nu + X^\mu \]", "", r"\[ U_\mu = V_\mu + X_\nu \]"]
    (tmp_path / "paper" / "main.tex").write_text("\n".join(lines))
    table = tmp_path / "slips.tsv"
    table.write_text("source\tfile\tline\npaper\tmain.tex\t3\npaper\tmain.tex\t1\n")
    command = [sys.executable, "-X", "utf8", SCRIPT, tmp_path, "--slips", table]
    output = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    assert r"V_\mu + ⟦X_\nu⟧" in output
    assert "crashes: 0" in output
    assert "that are checked: 2 of 2" in output
    assert "planted slips found: 1 of 1" in output
    assert "known slips found: 1 of 2" in output
