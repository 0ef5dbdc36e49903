"""Marked steps for which a line element is in force."""

import pytest

from riccilint.findings import apply_edits
from support.line_elements import (
    FLRW,
    GR,
    KERR,
    SCHWARZSCHILD,
    SPHERE,
    STAR,
    marked,
    outcomes,
    paper,
    verdicts,
)

STEPS = {
    SCHWARZSCHILD: r"""
        v \Gamma^r{}_{rr} = - \frac{M}{r (r - 2 M)}
        f \Gamma^r_{rr} = -\frac{M}{r (r + 2 M)}
        v {\Gamma^t}_{tr} = \frac{M}{r^2 - 2Mr}
        v \Gamma_{r\theta\theta} = -r
        v \Gamma^2_{33} = -\frac12 \sin 2\theta
        vv \Gamma^r_{tt} = \frac12 g^{rr}(-g_{tt,r}) = \frac{M}{r^2} (1 - 2M/r)
        v \Gamma^\mu_{\mu r} = \partial_r \ln\sqrt{-g}
        v R^r{}_{\theta r \theta} = - \frac{M}{r}
        u R_{\hat t\hat r\hat t\hat r} = -2M/r^3
        f R_{\mu\nu\rho\sigma} = 0
        v C_{abcd} = R_{abcd}
        v C_{trtr} = -2M/r^3
        vv K = R_{\mu\nu\rho\sigma} R^{\mu\nu\rho\sigma} = \frac{48 M^2}{r^6}
        f R_{abcd} R^{abcd} = \frac{12 M^2}{r^6}
        v \nabla_e R_{abcd} \nabla^e R^{abcd} = 720 M^2 (r-2M)/r^9
        v \sqrt{-g} = r^2 \sin\theta
        f \sqrt{|g|} = -r^2 \sin\theta
        v \det(g_{\mu\nu}) = -r^4 \sin^2\theta
        v g^{rr} = \frac{1}{g_{rr}}
        v g^{ab} = \mathrm{diag}(-1/(1-2M/r), 1-2M/r, r^{-2}, r^{-2} \sin^{-2}\theta)
        f g^{ab} = \mathrm{diag}(-1/(1-2M/r), 1-2M/r, r^{-2}, r^{-2})
        v \Box f(r) = \frac{1}{r^2} \left(r(r-2M) f'\right)'
        f \Box f(r) = \frac{1}{r^2} \left(r(r+2M) f'\right)'
        u \Box\Phi = \frac{1}{r^2} \partial_r (r(r-2M) \partial_r\Phi)
        u \Box\Phi = 0
        v \Box r^n = n r^{n-3} ((n+1) r - 2 n M)
        u G_{tt} = 8\pi\rho
        u g_{tt} \approx -1
        u \Gamma^r_{\phi\phi} = -(r - 2M) \quad \text{for } \theta = \pi/2
        u \Gamma^5_{11} = 0
        u \nabla_a u^b = \partial_a u^b
    """,
    KERR: r"""
        v \sqrt{-g} = \Sigma \sin\theta
        v g_{t\phi}^2 - g_{tt} g_{\phi\phi} = \Delta \sin^2\theta
        f g^{t\phi} = \frac{2Mar}{\Sigma\Delta}
        v \partial_r \Delta = 2(r - M)
    """,
    FLRW: r"""
        v R = \frac{6 (k + a \ddot a + \dot a^2)}{a^2}
        v G_{tt} = \frac{3 (k + \dot a^2)}{a^2}
        f G_{tt} = \frac{3 (k + \dot a^3)}{a^2}
        u G_{tt} = 0
        u G_{tt} = \rho(t)
        u G^t_t = G^r_r
        v R_{ij} = \left(\frac{\ddot a}{a} + 2 \frac{\dot a^2 + k}{a^2}\right) g_{ij}
        v \Gamma^i_{0j} = \frac{\dot a}{a} \delta_{ij}
        u \Gamma^0_{ii} = a \dot a
        v C_{abcd} = 0
        v \Box\psi(t) = -\ddot\psi - 3 \frac{\dot a}{a} \dot\psi
        v \sqrt{-g} = \frac{a^3 r^2 \sin\theta}{\sqrt{1 - k r^2}}
        u \Gamma^r_{tr} = \dot a(r)/a
    """,
    STAR: r"""
        v \Gamma^r_{tt} = A'/2B
        v \Gamma^t_{tr} = \frac{1}{2A} \frac{dA}{dr}
        v R_{33} = \sin^2\theta R_{22}
        v R_{tt}/A + R_{rr}/B = \frac{(AB)'}{r A B^2}
        u R_{tt}/A + R_{rr}/B = 0
        f \Gamma^r_{tt} = \frac{A'}{2A}
        f \Gamma^\theta_{r\theta} = 1/r^2
    """,
}


@pytest.mark.parametrize(
    ("line_element", "step"),
    [(it, step.strip()) for it, steps in STEPS.items() for step in steps.strip().splitlines()],
    ids=lambda text: text[:40],
)
def test_outcome(line_element, step):
    expected, equation = step.split(" ", 1)
    assert outcomes(paper(line_element, marked(equation))) == expected


def test_a_false_step_gives_the_value_in_the_authors_symbols_and_a_fix():
    text = paper(KERR, marked(r"\Gamma^r_{\theta\theta} = \frac{\Delta}{\Sigma}"))
    (verdict,) = verdicts(text)
    assert verdict.message.endswith(r"`\Gamma^r_{\theta\theta}` is `- \frac{\Delta r}{\Sigma}`")
    (fix,) = verdict.fixes
    assert not fix.safe
    assert outcomes(apply_edits(text, fix.edits)) == "v"


def test_a_false_tensor_equation_names_a_component():
    (verdict,) = verdicts(paper(f"ds^2 = {SPHERE}", marked("R_{ab} = 0"), r"\theta \phi"))
    assert verdict.message.endswith(r"for `a = \theta, b = \theta`, `R_{ab}` is `1`")


def test_the_declared_signs_count():
    text = paper(f"ds^2 = {SPHERE}", marked("R = -2"), r"\theta \phi")
    assert outcomes(text, GR) == "f"
    assert outcomes(text, ["preset gr: ricci -"]) == "v"
    assert outcomes(text, ["preset gr: riemann -"]) == "v"
    assert verdicts(text, ())[0].declarations == ("preset gr: ricci -",)


def test_symbols_take_the_values_that_the_text_gave_them():
    rest = "\nLet $H = \\dot a/a$.\n" + marked(r"\Gamma^1_{01} = H", r"\Gamma^1_{01} = 2H")
    assert outcomes(paper(FLRW, rest)) == "vf"


def test_an_invariant_keeps_its_name():
    rest = "\n\\[ K = R_{abcd} R^{abcd} \\]\n" + marked("K = 48 M^2/r^6")
    assert "holds for the line element" in verdicts(paper(SCHWARZSCHILD, rest))[0].message


def test_a_cited_solution_is_put_in():
    solution = "\n\\begin{equation} A = 1 - C/r, \\quad B = 1/A \\label{eq:s} \\end{equation}\n"
    mark = "% tensor: verify using eq:s\n"
    steps = f"{mark}\\[ R_{{ab}} = 0 \\]\n{mark}\\[ R = 1 \\]\n"
    assert outcomes(paper(STAR, "\nSolve it." + "\n" + solution + steps)) == "vf"


def test_constraints_and_units_excuse_a_step():
    kasner = r"ds^2 = -dt^2 + t^{2p} dx^2 + t^{2q} dy^2, \qquad p + q = p^2 + q^2 = 1"
    assert outcomes(paper(kasner, marked("R_{ab} = 0", r"\Gamma^1_{01} = -p/t"), "t x y")) == "uf"
    text = paper(SCHWARZSCHILD.replace("2M", "2GM"), marked(r"\Gamma^r_{\theta\theta} = 2M - r"))
    assert "only in units where `G = 1`" in verdicts(text)[0].message


def test_an_exponent_may_be_defined_by_its_exponential():
    star = r"ds^2 = -e^{2\Phi(r)} dt^2 + e^{2\Lambda} dr^2 + r^2 d\Omega^2"
    rest = r"where $e^{-2\Lambda} = 1 - 2m(r)/r$." + marked(r"G_{tt} = 2 m' e^{2\Phi}/r^2")
    assert outcomes(paper(star, rest)) == "v"


def test_other_tensors_are_verified_as_ever():
    text = paper(SCHWARZSCHILD, marked("F_{ab} = -F_{ba}", "F_{ab} g^{ab} = 0"))
    assert outcomes(text, (*GR, "F_{ab} antisymmetric")) == "vv"


def test_nothing_is_false_after_an_unmarked_other_metric():
    (verdict,) = verdicts(paper(SCHWARZSCHILD, f"\n\\[ {STAR} \\]" + marked("g_{tt} = 1")))
    assert "another metric" in verdict.message
