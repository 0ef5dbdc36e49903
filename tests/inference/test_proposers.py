"""What is read from a paper."""

import pytest

from support.inference import Inferred

CHRISTOFFEL = (
    r"\[ \Gamma^\rho_{\mu\nu} = \frac12 g^{\rho\sigma} (\partial_\mu g_{\sigma\nu}"
    r" + \partial_\nu g_{\sigma\mu} - \partial_\sigma g_{\mu\nu}) \]"
)
CURVATURE = (
    r"\partial_c \Gamma^a_{db} - \partial_d \Gamma^a_{cb}"
    r" + \Gamma^a_{ce} \Gamma^e_{db} - \Gamma^a_{de} \Gamma^e_{cb}"
)
FLAT = r"\[ s = \eta_{\mu\nu} p^\mu p^\nu \]"


@pytest.mark.parametrize("riemann", ["", "-"])
@pytest.mark.parametrize("ricci", ["", "-"])
@pytest.mark.parametrize("einstein", ["", "-"])
def test_the_signs_come_from_the_definitions(tmp_path, riemann, ricci, einstein):
    paper = Inferred(
        tmp_path,
        rf"\[ R^a{{}}_{{bcd}} = {riemann} ({CURVATURE}) \]"
        rf"\[ R_{{bd}} = R^a{{}}_{{{'bda' if ricci else 'bad'}}} \]"
        rf"\[ G_{{ab}} = {einstein} (R_{{ab}} - \tfrac12 R g_{{ab}}) \]",
    )
    signs = {"riemann": riemann, "ricci": ricci, "einstein": einstein}
    options = ", ".join(f"{name} -" for name, sign in signs.items() if sign)
    assert paper.declared == ["preset gr" + f": {options}" * bool(options)]
    assert paper.rules() == []


def test_the_sign_of_the_curvature_comes_from_a_commutator(tmp_path):
    body = r"\[ \nabla_a \nabla_b w_c - \nabla_b \nabla_a w_c = R^d{}_{cab} w_d \]"
    assert Inferred(tmp_path, body).declared == ["preset gr: riemann -"]


def test_a_sign_that_nothing_shows_is_said_to_be_assumed(tmp_path):
    paper = Inferred(tmp_path, CHRISTOFFEL + r"\[ K = R_{abcd} R^{abcd} \]")
    assert "nothing settles this sign; `riemann +` is assumed" in paper.text


@pytest.mark.parametrize(
    ("body", "declared"),
    [
        (CHRISTOFFEL, ["preset gr"]),
        (
            CHRISTOFFEL.replace(" g", r" \psi"),
            ["preset gr", r"forget \nabla", r"\psi_{ab} symmetric"],
        ),
        (r"\[ R_{abcd} + R_{acdb} + R_{adbc} = 0 \]", ["preset gr"]),
        (
            r"\[ L = R_{\mu\nu\rho\sigma} R^{\mu\nu\rho\sigma} + R_{\mu\nu} R^{\mu\nu} \]",
            ["preset gr"],
        ),
        (r"\[ R_{ijab} = R_{jiba} \]", ["R_{ijab} = R_{jiba}"]),
        (FLAT, ["preset flat"]),
        (r"\[ \sigma_{ij} = C_{ijkl} \varepsilon_{kl} \]", ["preset continuum"]),
        (r"\[ \sigma_{ij,j} + f_i = 0 \]", ["preset continuum"]),
        (r"\[ y_i = R_{ij} x_j \]", []),
        (CHRISTOFFEL + r"\[ L = G_{\mu\nu} X^{\mu\nu} \]", ["preset gr", "forget G_{ab}"]),
        (
            r"\[ \sigma_{ij,j} = 0 \] \[ m_{ij} = \sigma_{ij} - \sigma_{ji} \]",
            ["preset continuum", r"forget \sigma_{ab}"],
        ),
    ],
)
def test_presets(tmp_path, body, declared):
    assert Inferred(tmp_path, body).declared == declared


@pytest.mark.parametrize(
    ("text", "declared"),
    [
        (r"Here $\mu, \nu = 0, 1, 2, 3$.", ["dimension 4"]),
        (r"Here $\mu \in \{0, \dots, 9\}$.", ["dimension 10"]),
        (r"Here $\mu = 0, \ldots, D - 1$.", ["dimension D"]),
        (r"Here $\mu = 0, \ldots, d$.", ["dimension d+1"]),
        (r"\[ S = \int \mathrm{d}^4 x \, L \]", ["dimension 4"]),
        (r"The signature is $(-,+,+,+)$.", ["dimension 4", "signature -+++"]),
        (r"The metric is mostly minus, (+ - - -).", ["dimension 4", "signature +---"]),
        (r"$\eta = \mathrm{diag}(1, -1, -1, -1)$", ["dimension 4", "signature +---"]),
        (r"% The signature is $(-,+,+,+)$.", []),
        (r"$\gamma^0 = \mathrm{diag}(1, 1, -1, -1)$", []),
        (r"The helicities are $(-,+,+,+)$.", []),
        (r"\[ \int d^4 x \, L \] \[ \int d^d k \, f \]", []),
        (r"The signature is $(-,+,+,+)$, and not $(+,-,-,-)$.", ["dimension 4"]),
    ],
)
def test_dimension_and_signature(tmp_path, text, declared):
    assert Inferred(tmp_path, f"{FLAT}\n{text}\n").declared == ["preset flat", *declared]


def test_a_slice_gets_its_own_dimension(tmp_path):
    body = r"With $i, j = 1, 2, 3$, \[ \eta_{\mu\nu} T^{\mu\nu} = S_{ij} U^{ij} + V_{jk} U^{jk} \]"
    assert "indices i j k: dimension 3" in Inferred(tmp_path, body).declared


def test_letters_that_are_summed_at_one_height_are_cartesian(tmp_path):
    body = "".join(rf"\[ {it} = Q_{{\alpha\beta}} W_{{\alpha\beta}} \]" for it in "abcde")
    assert Inferred(tmp_path, body).declared == [r"indices \alpha \beta: cartesian"]


def test_labels(tmp_path):
    body = "".join(rf"\[ {it}_{{ij}} = E^e_{{ij}} + K_{{ik}} L_{{kj}} \]" for it in "ABDHM")
    assert "E^{e} label" in Inferred(tmp_path, body).declared


@pytest.mark.parametrize(("factor", "declared"), [("", ["brackets unweighted"]), (r"\frac12", [])])
def test_the_weight_of_brackets(tmp_path, factor, declared):
    body = rf"\[ T_{{[ab]}} = {factor} (T_{{ab}} - T_{{ba}}) \]"
    assert Inferred(tmp_path, body).declared == declared


@pytest.mark.parametrize(
    ("text", "declaration"),
    [
        (r"\[ W_{ab} = W_{ba} \]", "W_{ab} symmetric"),
        (r"\[ W_{abcd} = W_{cdab} \]", "W_{abcd} = W_{cdab}"),
        (r"Let $W_{ab}$ be a skew-symmetric tensor.", "W_{ab} antisymmetric"),
        (r"Take the symmetric, traceless tensor $W_{ab}$.", "W_{ab} symmetric"),
        (r"\[ W_{ab} = u_a v_b - u_b v_a \]", "W_{ab} antisymmetric"),
        (r"\[ W_{ab} = M_{ac} M_b{}^c + g_{ab} \]", "W_{ab} symmetric"),
        (r"\[ W'_{ab} = W'_{ba} \]", "W'_{ab} symmetric"),
        (r"\[ F_{ab} = \partial_a A_b - \partial_b A_a \]", "F_{ab} antisymmetric"),
        (r"\[ W_{ab} = -W_{ba} \] $[W_{ab}, P_c]$", "W_{ab} antisymmetric noncommuting"),
        (
            r"\[ G^a_{\mu\nu} = \partial_\mu A^a_\nu - \partial_\nu A^a_\mu"
            r" + g f^{abc} A^b_\mu A^c_\nu \]",
            r"G^a_{[\mu\nu]}",
        ),
    ],
)
def test_symmetries(tmp_path, text, declaration):
    assert declaration in Inferred(tmp_path, text + r" \[ s = W_{ab} X^{ab} \]").declared


@pytest.mark.parametrize(
    "text",
    [
        r"If $W_{ab}$ is symmetric, we are done.",
        r"The symmetric part of $W_{ab}$ is small.",
        r"\[ W_{ab} = u_a v_b \]",
        r"\[ W_{ab} = u_a u_b \] \[ W_{ab} = u_a v_b \]",
        r"\[ W_{\mu\nu} = i \gamma_\mu \gamma_\nu \]",
        r"\[ W_{ab}(x, y) = u_a u_b \]",
        r"\[ W_{ab} = W_{ba} \] \[ W_{ab} = -W_{ba} \]",
        r"\[ W_{ab} = W_{ba} \] \[ S_{ab} = W_{[ab]} \]",
        r"\[ S_{ab} = W_{ab} + W_{ba} + u_a u_b \] \[ W_{ab} = -W_{ba} \]",
        r"\[ W_{\mu\nu} = -W_{\nu\mu} \] \[ X_\mu = W^a_\mu t^a \]",
        r"\[ W_{ab} = u_a u_b + v_a v_c \]",
        r"\[ W_{ab} = -W_{ba} \] \[ y = W_{\alpha\beta} Z^{\alpha\beta} \]",
    ],
)
def test_no_symmetry_where_the_paper_leaves_doubt(tmp_path, text):
    paper = Inferred(tmp_path, text + r" \[ s = W_{ab} X^{ab} \]")
    assert [it for it in paper.declared if it.startswith("W")] == []


def test_a_slip_in_a_definition_is_no_evidence(tmp_path):
    body = r"\[ F_{\mu\nu} = \partial_\mu A_\nu + \partial_\nu A_\mu \] $F_{\mu\nu} F^{\mu\nu}$"
    paper = Inferred(tmp_path, body)
    assert [it for it in paper.declared if it.startswith("F")] == []
    assert paper.rules() == ["standard-formula"]


def test_a_letter_alone_is_commented_out(tmp_path):
    paper = Inferred(tmp_path, r"\[ L = F_{\mu\nu} F^{\mu\nu} \]")
    assert paper.doubted == {r"F_{\mu\nu} antisymmetric": "only its letter says so"}
    assert paper.rules() == []


def test_a_letter_with_two_meanings_is_limited_to_its_files(tmp_path):
    paper = Inferred(
        tmp_path,
        one=r"\[ M_{ab} = M_{ba} \] \[ x = M_{ab} u^a v^b + M_{ba} u^a v^b \]",
        two=r"\[ M_{ab} = -M_{ba} \]",
        three=r"\[ x = M_{ab} u^a v^b + M_{ba} u^a v^b \]",
    )
    assert paper.local == {"./one.tex": ["M_{ab} symmetric"], "./two.tex": ["M_{ab} antisymmetric"]}
    assert (paper.rules("one"), paper.rules("three")) == (["dependent-terms"], [])


def test_what_the_paper_declares_is_left_to_it(tmp_path):
    body = (
        "% tensor: preset gr: riemann -\n% tensor: dimension 5\n% tensor: W_{ab} tensor\n"
        + CHRISTOFFEL
        + r"$\mu = 0, 1, 2, 3$ \[ W_{ab} = W_{ba} \] \[ V_{ab} = V_{ba} \]"
    )
    assert Inferred(tmp_path, body).declared == ["V_{ab} symmetric"]
