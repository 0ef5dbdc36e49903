"""What `verify --all` says of steps without a mark."""

import pytest

from support.formulas import display
from support.proofs import outcomes_in, right_and_wrong, verdicts_in

STRAIN = display(r"e_{ij} = \frac12 (\partial_i u_j + \partial_j u_i) \label{eq:strain}")
GAUGE = display(r"\partial_\mu A^\mu = 0 \label{eq:gauge}")
FIELD = display(r"F_{\mu\nu} = \partial_\mu A_\nu - \partial_\nu A_\mu")


@pytest.mark.parametrize(
    "text",
    [
        display(r"\partial_i (u_j v_j) = v_j \partial_i u_j <<+|->> u_j \partial_i v_j"),
        STRAIN
        + display(
            r"2 \partial_j e_{ij} = \partial_j \partial_j u_i <<+|->> \partial_i \partial_j u_j"
        ),
        STRAIN + r"Its trace is $e_{kk} = <<|2>> \partial_k u_k$.",
        FIELD
        + GAUGE
        + r"By \eqref{eq:gauge},"
        + display(r"\partial^\mu F_{\mu\nu} = <<|->> \Box A_\nu"),
    ],
)
def test_it_proves_a_step_or_mends_it(text):
    right, wrong = right_and_wrong(text)
    assert outcomes_in(right, unmarked=True) == ["verified"]
    (objection,) = verdicts_in(wrong, unmarked=True)
    assert objection.outcome.value == "false"
    assert objection.fixes
    assert outcomes_in(wrong) == []


@pytest.mark.parametrize(
    "text",
    [
        display(r"\theta_i \theta_j = -\theta_j \theta_i"),
        display(r"\delta_{ij} + \delta_{ji} = 0"),
        display(r"a_p a_q + a_q a_p = 0"),
        display(r"a_i b_j = (a_i b_j) - b_j a_i"),
        display(r"v_j + \partial_j (n_i n_i) = v_j + \cancel{n_i \partial_j n_i}"),
        display(r"f^{abc} = f^{abc} + f^{abc}"),
        display(r"\gamma^0 \gamma^i - \gamma^i \gamma^0 = 2 \gamma^0 \gamma^i"),
        display(r"\delta_{li} (\partial^i A^j + B^{ij}) = -\delta_{li} (\partial_i A^j + B_i{}^j)"),
        display(r"\Sigma^i \Sigma_i = -\Sigma^i \Sigma^i"),
        display(r"\partial_\mu a_\nu a^\nu = 2 a^\nu \partial_\mu a_\nu"),
        display(r"2 T_{ab} = T_{(ab)} + T_{[ab]}"),
        display(r"\partial_0 h_{0a} + \partial_0 h_{0a} - \partial_a h_{00} = -\partial_a h_{00}"),
        FIELD + display(r"F_{\mu\nu} = \partial_\nu A_\mu - \partial_\mu A_\nu"),
        display(r"G_{\mu\nu} = 8\pi T_{\mu\nu}"),
        display(r"\partial_i \sigma_{ij} + f_j = 0"),
        display(r"[\nabla_c, \nabla_d] V^a = -R^a{}_{bcd} V^b"),
        FIELD
        + "Others write"
        + display(r"F_{\mu\nu} = \partial_\nu A_\mu - \partial_\mu A_\nu")
        + display(r"u^\mu F_{\mu\nu} = u^\mu (\partial_\mu A_\nu - \partial_\nu A_\mu)"),
        display(r"w_i = u_i") + "In the other case" + display(r"w_i = -u_i"),
        FIELD + GAUGE + "\n\nElsewhere" + display(r"\partial^\mu F_{\mu\nu} = \Box A_\nu"),
        "% tensor: ignore\n" + display(r"u_i (v_i + w_i) = u_i v_i - u_i w_i"),
    ],
)
def test_it_is_silent_on_what_may_be_meant(text):
    assert outcomes_in(text, unmarked=True) == []


def test_it_says_which_geometry_it_supposed():
    step = display(r"\epsilon_{ijk} \epsilon_{ijk} = 6")
    (verdict,) = verdicts_in(step, (), unmarked=True)
    assert verdict.message.endswith("supposing `preset continuum`")
    (verdict,) = verdicts_in(step, ("preset continuum",), unmarked=True)
    assert "supposing" not in verdict.message
