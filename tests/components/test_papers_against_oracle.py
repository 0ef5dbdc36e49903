"""From LaTeX to values and back, against plain SymPy on matrices that were written down apart."""

import re
from itertools import product
from random import Random

import pytest
import sympy

from riccilint.analysis.line_elements import line_elements_of
from riccilint.verdicts import Written
from riccilint.verification.components.comparison import Comparison, Step
from support.formulas import document_of
from support.line_elements import FLRW, GR, KERR, SCHWARZSCHILD, SPHERICAL, marked, outcomes, paper
from support.spacetimes import METRICS, at_the_point, oracle
from tensorideals.budget import Budget

NULL = r"v r \theta \phi"
LINE_ELEMENTS = {
    "schwarzschild": (SPHERICAL, SCHWARZSCHILD),
    "eddington": (NULL, r"ds^2 = -\left(1 - \frac{2M}{r}\right) dv^2 + 2 dv\,dr + r^2 d\Omega^2"),
    "painleve": (SPHERICAL, r"ds^2 = -dt^2 + (dr + \sqrt{2M/r}\,dt)^2 + r^2 d\Omega_2^2"),
    "isotropic": (
        SPHERICAL,
        r"\mathrm{d}s^2 = -\left(\frac{1 - M/2r}{1 + M/2r}\right)^2 \mathrm{d}t^2"
        r" + \Big(1 + \frac{M}{2r}\Big)^4 [\mathrm{d}r^2 + r^2 \mathrm{d}\Omega^2]",
    ),
    "reissner": (
        SPHERICAL,
        r"ds^2 = -f dt^2 + f^{-1} dr^2 + r^2 d\Omega^2, \qquad f(r) = 1 - 2M/r + Q^2/r^2",
    ),
    "kerr": (SPHERICAL, KERR),
    "kerr-newman": (
        SPHERICAL,
        r"ds^2 = -\frac{\Delta}{\rho^2} (dt - a \sin^2\theta\, d\phi)^2"
        r" + \frac{\sin^2\theta}{\rho^2} [(r^2 + a^2) d\phi - a\,dt]^2"
        r" + \frac{\rho^2}{\Delta} dr^2 + \rho^2 d\theta^2 \] where"
        r" $\rho^2 \equiv r^2 + a^2 \cos^2\theta$ and \[ \Delta = r^2 - 2Mr + a^2 + Q^2",
    ),
    "flrw": (SPHERICAL, FLRW.replace("a(t)^2", "s^2(t)")),
    "vaidya": (NULL, r"ds^2 = -(1 - 2m(v)/r) dv^2 + 2 dv dr + r^2 d\Omega^2"),
    "star": (
        SPHERICAL,
        r"g_{\mu\nu} = \begin{pmatrix} -e^{2\Phi(r)} & 0 & 0 & 0 \\"
        r" 0 & \frac{1}{1 - 2m(r)/r} & 0 & 0 \\ 0 & 0 & r^2 & 0 \\"
        r" 0 & 0 & 0 & r^2\sin^2\theta \end{pmatrix}",
    ),
    "anti-de-sitter": (
        "t x y v z",
        r"ds^2 = \frac{L^2}{z^2} (\eta_{\mu\nu} dx^\mu dx^\nu + dz^2)",
    ),
    "sphere": (r"\theta \phi", r"ds^2 = r^2 (d\theta^2 + \sin^2\theta d\phi^2)"),
}


def value_of(latex, document):
    """A side of an equation after the line element, at the oracle's point."""
    (reach,) = line_elements_of(document._outline).reaches
    written = Written(f"{latex} = 0", reach.formula.macros, 0)
    read = Comparison(Step(written, 0, 1, reach.background(0), reach.scope), frozenset(), Budget())
    value = read.sides.chart.value(read.polynomials[0], read.sides.bindings)
    value = value.xreplace({it: sympy.Symbol(it.name.lstrip("\\")) for it in value.free_symbols})
    value = value.replace(sympy.Function(r"\Phi"), sympy.Function("Phi"))
    return at_the_point(sympy.expand_trig(value))


def expected(name):
    metric, gamma, riemann = oracle(*METRICS[name])
    span, inverse = range(metric.rows), metric.inv()
    ricci = {(i, j): sum(riemann[e, i, e, j] for e in span) for i, j in product(span, span)}
    scalar = sum(inverse[at] * value for at, value in ricci.items())
    einstein = {at: value - metric[at] * scalar / 2 for at, value in ricci.items()}
    return {
        "Christoffel symbols": gamma,
        "Riemann tensor": riemann,
        "Ricci tensor": ricci,
        "Ricci scalar": {(): scalar},
        "Einstein tensor": einstein,
    }


@pytest.mark.parametrize("name", LINE_ELEMENTS)
def test_listed_components_are_the_oracles_and_verify_when_pasted(name):
    coordinates, line_element = LINE_ELEMENTS[name]
    text, letters = paper(line_element, coordinates=coordinates), coordinates.split()
    document, truth = document_of(text, GR), expected(name)
    ((_, listing),) = document.curvatures()
    equations = []
    for title, components, fault in listing.tables:
        assert not fault
        assert bool(components) == any(truth[title].values())
        for component, latex in Random(1).sample(components, min(len(components), 5)):
            scripts = " ".join(re.findall(r"\{([^{}]+)\}", component)).split()
            assert value_of(latex, document) == truth[title][tuple(map(letters.index, scripts))]
            equations.append((component, latex))
    right = [f"{component} = {latex}" for component, latex in equations]
    wrong = [rf"{component} = 3 \left({latex}\right)" for component, latex in equations[::4]]
    assert outcomes(text + marked(*right, *wrong)) == "v" * len(right) + "f" * len(wrong)


@pytest.mark.parametrize("name", LINE_ELEMENTS)
def test_vacuum_equations_verify_just_where_the_oracle_has_no_ricci_tensor(name):
    coordinates, line_element = LINE_ELEMENTS[name]
    found = outcomes(paper(line_element, marked(r"R_{\mu\nu} = 0"), coordinates))
    is_condition = name in ("flrw", "vaidya", "star")
    is_vacuum = not any(expected(name)["Ricci tensor"].values())
    assert found == ("v" if is_vacuum else "u" if is_condition else "f")
