import os
import random
import shutil
import subprocess
from pathlib import Path

import pytest

from support.formulas import fixed
from support.layouts import LAYOUTS
from support.random_latex import random_sum

ROOT = Path(__file__).parents[2]
SAMPLES = sorted((ROOT / "samples").glob("*.tex"))

pytestmark = pytest.mark.skipif(
    not shutil.which("pdflatex") and not os.environ.get("RICCILINT_REQUIRE_TEX"),
    reason="pdflatex is not installed",
)


def assert_compiles(text, folder):
    (folder / "paper.tex").write_text(text)
    shutil.copy(ROOT / "riccilint.sty", folder)
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "paper.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-1500:]


def article(body, packages="amsmath"):
    return (
        f"\\documentclass{{article}}\\usepackage{{{packages}}}\n"
        f"\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_a_sample_compiles_before_and_after(sample, tmp_path):
    assert_compiles(sample.read_text(), tmp_path)
    assert_compiles(fixed(sample.read_text(), ()), tmp_path)


@pytest.mark.parametrize("form", ["normal", "canonical"])
def test_rewritten_alignments_compile(form, tmp_path):
    sums = [random_sum(random.Random(seed), rows=True) for seed in range(40)]
    body = "".join(before for before, _ in LAYOUTS)
    body += "".join(f"\\begin{{align}}\nL &= {total}\n\\end{{align}}\n" for total in sums)
    after = fixed(article(body), form=form)
    assert len(after) < len(article(body))
    assert_compiles(after, tmp_path)


def test_declaration_macros_and_package_notation_compile(tmp_path):
    body = r"""
    \DeclareTensor{R_{abcd}}{riemann} \TensorDeclaration{indices a-z}
    \[ X\indices{^a_{bcd}} = \qty( \tensor{R}{^a_{bcd}} + \tensor{R}{^a_{dbc}} ) \]
    """
    before = article(body, "amsmath,tensor,physics,riccilint")
    after = fixed(before, (), "shortest")
    assert after.count(r"\tensor{R}") == 1
    assert_compiles(after, tmp_path)
