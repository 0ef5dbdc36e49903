"""Each formula is recognised as authors write it, and mended after one slip."""

import re

import pytest

from riccilint.findings import Severity, apply_edits
from riccilint.textbook.recognition import recognise
from riccilint.textbook.screening import candidates
from support.carets import check
from support.formulas import display, document_of, rules_in

RULE = "standard-formula"
_CHOICE = re.compile(r"«(.*?)¦(.*?)»")

# «right¦wrong» marks each slip. They are planted one at a time.
SLIPS = r"""
\Gamma^\lambda_{\mu\nu} = \frac{1}{«2¦3»} g^{\lambda\sigma} (\partial_\mu g_{\nu\sigma} «+¦-» \partial_\nu g_{\sigma\mu} «-¦+» \partial_\sigma g_{\mu\nu})
\tilde\Gamma_{jk}{}^i = \tfrac12 (\tilde\gamma_{lj,k} + \tilde\gamma_{«lk,j¦lj,k»} «-¦+» \tilde\gamma_{jk,l}) \tilde\gamma^{il}
\Gamma^k_{ij} = «\frac{1}{2} ¦»g^{kl} \left(\frac{\partial g_{il}}{\partial x^j} + \frac{\partial g_{jl}}{\partial x^i} - \frac{\partial g_{ij}}{\partial x^l}\right)
\Upsilon^i_{jk} = \frac12 \psi^{il} (\partial_j \psi_{lk} + \partial_k \psi_{lj} «-¦+» \partial_l \psi_{jk})
\Gamma_{abc} = \frac12 (g_{ab,c} + g_{ac,b} «-¦+» g_{bc,a})
[ab,c] = \frac12 (\partial_a g_{bc} + \partial_b g_{ac} «-¦+» \partial_c g_{ab})
\Gamma^a_{ab} = \frac{1}{«2¦3»} g^{ac} (g_{ca,b} + g_{cb,a} - g_{ab,c})
\Gamma^a_{bc} = \frac12 \eta^{ad} (h_{db,c} + h_{dc,b} «-¦+» h_{bc,d}) + O(h^2)
\nabla_\mu W^\nu = \partial_\mu W^\nu «+¦-» \Gamma^\nu_{\lambda\mu} W^\lambda
\omega_{a;b} = \omega_{a,b} «-¦+» \omega_c \Gamma^c{}_{ab}
\nabla_c M^a{}_b = \partial_c M^a{}_b «+¦-» \Gamma^a_{cd} M^d{}_b «-¦+» \Gamma^d_{cb} M^a{}_d
D_k g_{ij} = \partial_k g_{ij} - \Gamma^l_{ki} g_{lj} «-¦+» \Gamma^l_{kj} g_{il} = 0
\frac{d^2x^\mu}{d\tau^2} «+¦-» \Gamma^\mu_{\alpha\beta} \frac{dx^\alpha}{d\tau} \frac{dx^\beta}{d\tau} = 0
\ddot x^a = «-¦»\Gamma^a_{bc} \dot x^b \dot x^c
\mathcal L_\xi V^a = \xi^b \partial_b V^a «-¦+» V^b \partial_b \xi^a
(\mathcal{L}_X g)_{ab} = X^c \partial_c g_{ab} + g_{cb} \partial_a X^c «+¦-» g_{ca} \partial_b X^c
\pounds_k g_{ab} = \nabla_a k_b + \nabla_«b k_a¦a k_b»
R^\rho{}_{\sigma\mu\nu} = \partial_\mu \Gamma^\rho_{\nu\sigma} «-¦+» \partial_\nu \Gamma^\rho_{\mu\sigma} «+¦-» \Gamma^\rho_{\mu\lambda} \Gamma^\lambda_{\nu\sigma} - \Gamma^\rho_{\nu\lambda} \Gamma^\lambda_{\mu\sigma}
R_{abc}{}^d = \partial_b \Gamma^d_{ac} - \partial_a \Gamma^d_{bc} + \Gamma^e_{ac} \Gamma^d_{eb} - \Gamma^e_{«bc} \Gamma^d_{ea¦ac} \Gamma^d_{eb»}
R_{abcd} = \frac12 (h_{ad,bc} + h_{bc,ad} - h_{ac,bd} «-¦+» h_{bd,ac})
\nabla_a \nabla_b V^c «-¦+» \nabla_b \nabla_a V^c = R^c{}_{dab} V^d
R_{abcd} = H^2 (g_{ac} g_{bd} «-¦+» g_{ad} g_{bc})
R_{\mu\nu} = \Gamma^\alpha_{\mu\nu,\alpha} - \Gamma^\alpha_{\mu\alpha,\nu} + \Gamma^\alpha_{\alpha\beta} \Gamma^\beta_{\mu\nu} «-¦+» \Gamma^\alpha_{\nu\beta} \Gamma^\beta_{\mu\alpha}
G_{ab} \equiv R_{ab} «-¦+» \frac{1}{«2¦4»} g_{ab} R
\boxed{R^\mu{}_\nu «-¦+» \frac{1}{«2¦3»} \delta^\mu_\nu R + \Lambda \delta^\mu_\nu = \frac{8\pi G}{c^4} T^\mu{}_\nu}
R_{ab} = 8\pi (T_{ab} «-¦+» \frac12 g_{ab} g^{cd} T_{cd})
C_{abcd} = R_{abcd} - \frac{2}{n-«2¦1»} (g_{a[c} R_{d]b} «-¦+» g_{b[c} R_{d]a}) «+¦-» \frac{2}{(n-1)(n-2)} R g_{a[c} g_{d]b}
C_{abcd} = R_{abcd} - (g_{a[c} R_{d]b} - g_{b[c} R_{d]a}) + \frac{1}{«3¦6»} R g_{a[c} g_{d]b}
P_{ab} = \frac{1}{d-2} (R_{ab} «-¦+» \frac{R}{2(d-1)} g_{ab})
S = \int d^4x \sqrt{-g} (R^2 «-¦+» 4 R_{ab} R^{ab} + R_{abcd} R^{abcd})
\mathcal G = R_{abcd} R^{abcd} - «4¦2» R_{ab} R^{ab} + R^2
\bar h_{\mu\nu} = h_{\mu\nu} «-¦+» \frac12 \eta_{\mu\nu} h
T^{\mu\nu} = (\rho «+¦-» p/c^2) u^\mu u^\nu - p g^{\mu\nu}
T_{ab} = \nabla_a \phi \nabla_b \phi «-¦+» \frac12 g_{ab} \nabla_c \phi \nabla^c \phi - g_{ab} V(\phi)
F_{\mu\nu} = \partial_\mu A_\nu «-¦+» \partial_\nu A_\mu
F_{\mu\nu} = \partial_\mu A_\nu «-¦+» \partial_\nu A_\mu - i g [A_\mu, A_\nu]
G^a_{\mu\nu} = \partial_\mu A^a_\nu «-¦+» \partial_\nu A^a_\mu + g f^{abc} A^b_\mu A^c_\nu
\partial_a F_{bc} + \partial_b F_{ca} «+¦-» \partial_c F_{ab} = 0
T^{\mu\nu} = \frac{1}{\mu_0} (F^{\mu\alpha} F_\alpha{}^\nu «+¦-» \frac{1}{«4¦2»} \eta^{\mu\nu} F_{\alpha\beta} F^{\alpha\beta})
T_{ij} = \epsilon_0 (E_i E_j - \frac12 \delta_{ij} E^2) + \frac{1}{\mu_0} (B_i B_j «-¦+» \frac12 \delta_{ij} B^2)
\varepsilon_{ij} = \frac12 (u_{i,j} «+¦-» u_{j,i})
\omega_{ij} = \frac12 (\partial_j v_i «-¦+» \partial_i v_j)
E_{IJ} = \frac12 (F_{kI} F_{kJ} «-¦+» \delta_{IJ})
\sigma_{ij} = \lambda \,\mathrm{tr}(\boldsymbol\varepsilon) \delta_{ij} «+¦-» «2 ¦»\mu \varepsilon_{ij}
\sigma_{ij} = \frac{E}{1 «+¦-» \nu} (\epsilon_{ij} + \frac{\nu}{1 «-¦+» 2\nu} \epsilon_{kk} \delta_{ij})
\epsilon_{ij} = \frac1E [(1+\nu) \sigma_{ij} «-¦+» \nu \sigma_{kk} \delta_{ij}]
C_{ijkl} = \lambda \delta_{ij} \delta_{kl} + \mu (\delta_{ik} \delta_{jl} «+¦-» \delta_{il} \delta_{jk})
\tau_{ij} = \mu (u_{i,j} + u_{j,i}) «-¦+» \frac{«2¦1»}{3} \mu (\nabla\cdot\mathbf u) \delta_{ij}
s_{ij} = \sigma_{ij} «-¦+» \frac13 \sigma_{kk} \delta_{ij}
Q_{ij} = \int \rho(\vec x) (3 x_i x_j «-¦+» |\vec x|^2 \delta_{ij}) d^3x
T_{(ab)} = \frac12 (T_{ab} «+¦-» T_{ba})
\epsilon_{ijk} \epsilon_{lmk} = \delta_{il} \delta_{jm} «-¦+» \delta_{im} \delta_{jl}
\varepsilon_{abc} \varepsilon_{pqr} = \delta_{ap} \delta_{bq} \delta_{cr} + \delta_{aq} \delta_{br} \delta_{cp} + \delta_{ar} \delta_{bp} \delta_{cq} «-¦+» \delta_{ar} \delta_{bq} \delta_{cp} - \delta_{ap} \delta_{br} \delta_{cq} - \delta_{aq} \delta_{bp} \delta_{cr}
\epsilon^{abcd} \epsilon_{abce} = -«6¦4» \delta^d_e
""".strip().splitlines()  # noqa: E501

MEANT = r"""
T_{ij} = -\lambda S_{kk} \delta_{ij} - 2 \mu S_{ij}
R^l_{ijk} = \partial_i \Gamma^l_{jk} - \partial_j \Gamma^l_{ik} + \Gamma^l_{im} \Gamma^m_{jk} - \Gamma^l_{jm} \Gamma^m_{ik}
R^a{}_{bcd} = \Gamma^a_{bc,d} - \Gamma^a_{bd,c} + \Gamma^e_{bc} \Gamma^a_{de} - \Gamma^e_{bd} \Gamma^a_{ce}
\Gamma_{ijk} = \frac12 (\partial_i g_{jk} + \partial_j g_{ik} - \partial_k g_{ij})
T^a_{bc} = \Gamma^a_{bc} - \Gamma^a_{cb}
K_{abc} = \frac12 (T_{abc} - T_{bac} - T_{cab})
L^a_{bc} = -\frac12 g^{ad} (\nabla_b g_{dc} + \nabla_c g_{db} - \nabla_d g_{bc})
\delta\Gamma^a_{bc} = -\frac12 g^{ad} (\nabla_b \delta g_{dc} + \nabla_c \delta g_{db} + \nabla_d \delta g_{bc})
{\Gamma^{(2)}}^a{}_{bc} = -\frac12 h^{ad} (\partial_b h_{dc} + \partial_c h_{db} - \partial_d h_{bc})
\Gamma^a_{ab} = -\frac12 g_{ac} \partial_b g^{ac}
\partial_c g^{ab} = -\Gamma^a_{cd} g^{db} - \Gamma^b_{cd} g^{ad}
\dot p_a = -\frac12 \partial_a g^{bc} p_b p_c
\dot u_a - \Gamma^c_{ab} u_c u^b = 0
\nabla_c F_{ab} = \partial_c F_{ab} + \Gamma^d_{ca} F_{bd} - \Gamma^d_{cb} F_{ad}
R_{ab} = \kappa (T_{ab} - \frac13 T g_{ab})
R_{ab} - \frac14 R g_{ab} = 8\pi (T_{ab} - \frac14 T g_{ab})
S_{ab} = R_{ab} - \frac14 R g_{ab}
F R_{ab} - \frac12 f g_{ab} = 8\pi T_{ab}
R_{ab} - \lambda R g_{ab} = \kappa T_{ab}
G_{ij} = R_{ij} + \frac12 \delta_{ij} R
K_{ij} = A_{ij} + \frac13 \gamma_{ij} K
S^{ab} = \frac12 (T^{ab} + T^{ba}) - \frac14 \eta^{ab} S
s_{ij} = \sigma_{ij} + \frac13 \sigma_0 \delta_{ij}
\pi_{ij} = K_{ij} - K \gamma_{ij}
R_{abcd} R^{abcd} - 2 R_{ab} R^{ab} + \frac13 R^2
T^{ab} = (\rho + p) u^a u^b + p g^{ab}
T^\mu_\nu = F^\mu_\alpha F^\alpha_\nu + \frac14 \delta^\mu_\nu F_{\alpha\beta} F^{\alpha\beta}
T^\mu_\nu = F^\mu_\alpha F^\alpha_\nu - \frac14 \delta^\mu_\nu F_{\alpha\beta} F^{\alpha\beta}
F_{ab} = \partial_{[a} A_{b]}
G_{\mu\nu} = \partial_\mu A_\nu + \partial_\nu A_\mu
\partial_\mu A^a_\nu - \partial_\nu A^a_\mu + g f^{abc} A^b_\mu A^c_\nu = \tilde F^a_{\mu\nu} + g f^{abc} A^b_\mu A^c_\nu
\gamma_{ij} = u_{i,j} + u_{j,i}
\epsilon^{\mathrm{A}}_{ij} = \frac12 (u_{i,j} - u_{j,i})
e_{ij} = \frac12 (u_{i,j} + u_{j,i} - u_{k,i} u_{k,j})
\sigma_{ij} = \frac{E}{1+\nu} (\epsilon_{ij} + \frac{\nu}{1-\nu} \epsilon_{kk} \delta_{ij})
\tau_{ij} = \mu (\partial_i u_j + \partial_j u_i - \delta_{ij} \partial_k u_k)
\tau_{ij} = \eta (\frac12 (u_{i,j} + u_{j,i}) - \frac13 \delta_{ij} u_{k,k}) + \zeta \delta_{ij} u_{k,k}
I_{ij} = \int \rho (r^2 \delta_{ij} - x_i x_j) dV
h_{ab} = g_{ab} - n_a n_b
T_{[ab]} = T_{ab} - T_{ba}
\epsilon^{abc} \epsilon_{ade} = \delta^b_e \delta^c_d - \delta^b_d \delta^c_e
""".strip().splitlines()  # noqa: E501


def planted(marked, slip=None):
    count = iter(range(len(marked)))
    return display(_CHOICE.sub(lambda it: it[2 if next(count) == slip else 1], marked))


def own_findings(text, declarations=(), thorough=False):
    findings = document_of(text, declarations).findings(thorough=thorough)
    assert not [it for it in findings if it.rule == "too-large"]
    return [it for it in findings if it.rule == RULE]


def is_recognised(text):
    snapshots = (snapshot for _, snapshot in document_of(text, ()).formulas())
    return any(recognise(it).entry for snapshot in snapshots for it in candidates(snapshot))


@pytest.mark.parametrize("marked", SLIPS)
def test_a_right_formula_is_recognised(marked):
    assert is_recognised(planted(marked))
    assert not own_findings(planted(marked), thorough=True)


@pytest.mark.parametrize(
    ("marked", "slip"), [(it, at) for it in SLIPS for at in range(it.count("«"))]
)
def test_a_slip_is_found_and_its_mend_is_offered(marked, slip):
    text = planted(marked, slip)
    (finding,) = own_findings(text)
    assert finding.severity is Severity.WARNING
    assert not any(fix.safe or fix.is_rewrite for fix in finding.fixes)
    mended = [apply_edits(text, fix.edits) for fix in finding.fixes]
    assert planted(marked).replace(" ", "") in [it.replace(" ", "") for it in mended]


@pytest.mark.parametrize("formula", MEANT)
def test_other_conventions_and_other_things_get_no_warning(formula):
    assert not own_findings(display(formula))


def test_the_message_and_the_fix_use_the_authors_macros(tmp_path):
    fixture = check(
        tmp_path,
        r"""
        \newcommand{\chr}[3]{\Gamma^{#1}_{#2#3}} \def\m{\mu}
        \[ \nabla_\m V_\nu = \partial_\m V_\nu + \chr\rho\m\nu V_\rho \]
        %                                        ^^^^^^^^^^^^^^^^^^^^ standard-formula: covariant
        """,
    )
    assert r"V_\nu - \chr\rho\m\nu V" in fixture.mends()[r"Change the sign of \chr\rho\m\nu V_\rho"]


def test_a_doubtful_letter_gives_a_hint():
    text = display(r"G_{\mu\nu} = \partial_\mu A_\nu + \partial_\nu A_\mu")
    assert [it.severity for it in own_findings(text, thorough=True)] == [Severity.HINT]


def test_two_slips_are_no_longer_the_formula():
    assert not own_findings(display(r"G_{ab} = 3 R_{ab} + \frac14 R g_{ab}"), thorough=True)


def test_each_slip_of_a_chain_is_reported():
    chain = r"Q_{ij} = M_{ij} + \frac13 \delta_{ij} M_{kk} = m (x_i x_j + \frac13 r^2 \delta_{ij})"
    assert len(own_findings(display(chain))) == 2


def test_a_slip_that_an_index_rule_reports_is_not_reported_again():
    text = display(r"F_{\mu\nu} = \partial_\mu A_\nu - \partial_\nu A_\rho")
    warnings = [it for it in document_of(text, ()).findings() if it.severity is Severity.WARNING]
    assert [it.rule for it in warnings] == ["free-index-mismatch"]


GEOMETRY = ("g_{ab} metric", "R_{abcd} riemann", r"\nabla levi-civita(g, R)")
RICCI_IDENTITY = r"\nabla_a \nabla_b V^c + \nabla_b \nabla_a V^c = R^c{}_{dab} V^d"


@pytest.mark.parametrize("mark", ["", "% tensor: verify\n"])
def test_with_declarations_a_slip_is_reported_once(mark):
    findings = document_of(mark + display(RICCI_IDENTITY), GEOMETRY).findings()
    reported = [it.rule for it in findings if it.severity in (Severity.WARNING, Severity.ERROR)]
    assert reported == ["false-identity" if mark else RULE]


def test_a_near_identity_is_not_reported_again():
    text = display(
        r"\epsilon_{ijk} \epsilon_{lmk} = \delta_{il} \delta_{jm} + \delta_{im} \delta_{jl}"
    )
    declarations = ["preset continuum"]
    assert rules_in(text, declarations) == ["near-identity"]


def test_a_declared_metric_may_have_any_letter():
    text = display(r"G_{ab} = R_{ab} + \frac12 R \psi_{ab}")
    assert not own_findings(text)
    assert own_findings(text, [r"\psi_{ab} metric"])


def test_anticommuting_tensors_are_left_alone():
    text = display(r"F_{ab} = \partial_a A_b + \partial_b A_a")
    assert not own_findings(text, ["A_a anticommuting"], thorough=True)


def test_no_unattended_rewrite_hides_a_slip():
    text = display(r"\Gamma^a_{bc} = \frac12 g^{ad} (g_{db,c} + g_{bd,c} - g_{bc,d})")
    declarations = ["g_{ab} metric", r"\partial partial"]
    assert own_findings(text, declarations)
    document = document_of(text, declarations)
    assert not document.safe_edits()
    assert not any(fix.safe for finding in document.findings() for fix in finding.fixes)


@pytest.mark.parametrize("layer", ["(%s)^4", r"\frac{1}{(a + b) %s}", "(a + b) (c + %s)"])
def test_a_deeply_nested_coefficient_is_not_multiplied_out(layer):
    factor = "9"
    for _ in range(20):
        factor = layer % factor
    findings = document_of(display(rf"G_{{ab}} = R_{{ab}} + {factor} R g_{{ab}}"), ()).findings()
    assert RULE not in [it.rule for it in findings]


def test_a_division_by_zero_is_no_failure():
    assert not own_findings(display(r"G_{ab} = R_{ab} - \frac{1}{2 - 2} R g_{ab} + \frac10 g_{ab}"))
