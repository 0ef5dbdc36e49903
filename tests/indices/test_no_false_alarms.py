"""Notation that looks like a slip and is meant. The formulas are model-written."""

from pathlib import Path

import pytest

from riccilint.analysis import Workspace
from support.carets import check

PAPERS = sorted(Path(__file__).with_name("clean").glob("*.tex"))
RULES = ("free-index-mismatch", "repeated-index", "index-height")


def alarms(folder, text):
    workspace = Workspace()
    workspace.set_text(folder / "main.tex", text)
    findings = workspace.document(folder / "main.tex").findings(RULES)
    return [(text[slice(*finding.span)], finding.message) for finding in findings]


@pytest.mark.parametrize("paper", PAPERS, ids=lambda path: path.stem)
def test_a_whole_paper_is_quiet(tmp_path, paper):
    assert alarms(tmp_path, paper.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize("paper", PAPERS, ids=lambda path: path.stem)
def test_each_formula_is_quiet_with_no_habits_to_go_by(tmp_path, paper):
    lines = paper.read_text(encoding="utf-8").splitlines()
    assert [line for line in lines if alarms(tmp_path, line)] == []


@pytest.mark.parametrize(
    "formula",
    [
        r"y^a = f^a(x^b)",
        r"h = \det(h_{ab}) + \det h_{ab}",
        r"n^a = \frac{k^a}{\sqrt{k^a k_a}} = \frac{k^a}{k_a u^a}",
        r"\frac{\partial^2 f}{\partial x_j^2} + v_i^2 + (\partial_a f)^2 = w",
        r"\partial_a h^{ab} = h_{0i} = h = 0",
        r"n^i P_{ijk} = n^j P_{ijk} = 0",
        r"h_{ab} = \begin{pmatrix} 1 & 0 \\ 0 & 1 \end{pmatrix}",
        r"k^\mu = \omega(1, 0, 0, 1)",
        r"h_{ab} = \eta_{ab} + O(\epsilon) + \cdots + \text{gauge} + \unknown",
        r"W_{ab} = U_a V_b - (a \leftrightarrow b)",
        r"W_{ab} = U_a V_b - a \leftrightarrow b",
        r"U_\mu \to V_\nu",
        r"U_\mu = V_\mu, \quad U_\nu = W_\nu",
        r"[ab,c] = \partial_a h_{bc} + \partial_b h_{ac}",
        r"\eta_{\mu\nu} = \eta^{\mu\nu}",
        r"Q = \int d^3x^i \, \rho",
        r"J^\mu = \sum_a q_a m_a u_a^\mu",
        r"h_{aa} U^a V^a = 1 \quad \text{(no sum)}",
        r"\partial_\mu f = \frac{f(x + \epsilon\hat\mu) - f(x)}{\epsilon}",
        r"\Sigma^\mu = \sum_k y_{ik} y_{jk} p^\mu",
    ],
)
def test_traps(tmp_path, formula):
    assert alarms(tmp_path, rf"\[ {formula} \]") == []


def test_declarations_do_not_turn_a_direction_into_an_index(tmp_path):
    text = r"""
        % tensor: preset gr
        % tensor: indices i j k l m n
        \[ \mathcal{L}_n h_{ij} = 2 K_{ij}, \quad \Gamma^r_{ij} = -r h_{ij} \]
    """
    assert check(tmp_path, text).findings() == []
