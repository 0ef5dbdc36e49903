"""Known results with functions, variations, integrals and expansions, and what stays open."""

import tomllib
from pathlib import Path

import pytest

from support.proofs import assert_decides, verdict_on

ACTIONS = tomllib.loads(Path(__file__).with_name("actions.toml").read_text(encoding="utf-8"))
FIELDS = (r"\phi, \chi scalar", r"m, \epsilon constant", "h_{ab} symmetric", r"\xi_a tensor")
CURVED = ("preset gr", *FIELDS, r"\delta variation", "integrate by parts")
FLAT = ("preset flat", *FIELDS, r"\delta variation", "integrate by parts")
VOLUME = r"\int d^4x \sqrt{-g}"
LAGRANGIAN = r"\mathcal{L} = -\frac12 (\partial_\mu\phi \partial^\mu\phi + m^2 \phi^2)"
WEAK = r"g_{\mu\nu} = \eta_{\mu\nu} + h_{\mu\nu}"
BACKGROUND = r"g_{ab} = \bar g_{ab} + \epsilon h_{ab}"
CONFORMAL = r"\tilde g_{ab} = \Omega^2 g_{ab}"
EULER = r"(R^2 - 4 R_{ab} R^{ab} + R_{abcd} R^{abcd})"


@pytest.mark.parametrize("theory", ACTIONS["theories"], ids=lambda theory: theory["name"])
def test_a_field_equation_follows_from_its_action(theory):
    declarations = [*ACTIONS["declare"], *theory["declare"]]
    assert_decides(theory["step"], declarations, [*theory["premises"], r"\delta S = 0"])


@pytest.mark.parametrize(
    "step",
    [
        r"\partial_a (\phi^n) = n \phi^{<<n-1|n>>} \partial_a \phi",
        r"\nabla_a f(R) = <<|2>> f'(R) \nabla_a R",
        r"\nabla_a V(\phi) = <<|->> \frac{dV}{d\phi} \nabla_a \phi",
        r"\Box e^{2\phi} = e^{2\phi} (2 \Box\phi + <<4|2>> (\nabla\phi)^2)",
        r"\nabla_a \ln\frac{\phi}{\chi} = \nabla_a\phi / \phi <<-|+>> \nabla_a\chi / \chi",
        r"\nabla_a \sin^2\phi = <<|2>> \sin(2\phi) \nabla_a\phi",
        r"\pounds_\xi g_{ab} = \nabla_a \xi_b <<+|->> \nabla_b \xi_a",
        r"\pounds_\xi \sqrt{-g} = <<|2>> \sqrt{-g} \nabla_a \xi^a",
        r"\partial_a (\sqrt{-g} \xi^a) = <<|2>> \sqrt{-g} \nabla_a \xi^a",
        r"\delta \sqrt{-g} = <<-|+>> \frac12 \sqrt{-g} g_{ab} \delta g^{ab}",
        r"\delta R^a{}_{bcd} = \nabla_c \delta\Gamma^a_{db} <<-|+>> \nabla_d \delta\Gamma^a_{cb}",
        r"\delta R = R_{ab} \delta g^{ab} + (g_{ab} \Box <<-|+>> \nabla_a \nabla_b) \delta g^{ab}",
        rf"\delta {VOLUME} R = <<|->> {VOLUME} G_{{ab}} \delta g^{{ab}}",
        rf"{VOLUME} \phi \Box \chi = <<-|+>> {VOLUME} \nabla_a \phi \nabla^a \chi",
    ],
)
def test_a_step_in_curved_space(step):
    assert_decides(step, CURVED)


def test_a_variation_passes_into_a_commutator():
    step = r"\delta [X, Y] = [\delta X, Y] <<+|->> [X, \delta Y]"
    assert_decides(step, ["X, Y noncommuting", r"\delta variation"])


@pytest.mark.parametrize(
    ("step", "premises"),
    [
        (
            r"\partial_\mu \frac{\partial\mathcal{L}}{\partial(\partial_\mu\phi)}"
            r" - \frac{\partial\mathcal{L}}{\partial\phi} = <<-|+>> \Box\phi + m^2 \phi",
            [LAGRANGIAN],
        ),
        (
            r"\frac{\delta S}{\delta\phi} = \Box\phi <<-|+>> m^2 \phi",
            [LAGRANGIAN, r"S[\phi] = \int d^4x \mathcal{L}"],
        ),
        (
            r"m \ddot x = <<-|+>> V'(x)",
            [r"S = \int dt (\frac12 m \dot x^2 - V(x))", r"\delta S = 0"],
        ),
    ],
)
def test_a_step_from_a_lagrangian(step, premises):
    assert_decides(step, FLAT, premises)


def test_the_square_of_a_field_strength_that_a_premise_defines_is_its_contraction():
    premises = [r"F_{ab} = \nabla_a A_b - \nabla_b A_a", rf"S = -\frac14 {VOLUME} F^2"]
    step = r"-\frac{2}{\sqrt{-g}} \frac{\delta S}{\delta g^{ab}} = F_{ac} F_b{}^c"
    assert_decides(step + r" - <<\frac14|\frac12>> g_{ab} F^2", CURVED, premises)


@pytest.mark.parametrize(
    ("step", "premises"),
    [
        (r"g^{\mu\nu} = \eta^{\mu\nu} <<-|+>> h^{\mu\nu} + O(h^2)", [WEAK]),
        (r"g^{ab} = \eta^{ab} <<-|+>> h^{ab} + O(h^2)", [r"h_{ab} = g_{ab} - \eta_{ab}"]),
        (r"g_{ab} = \eta_{ab} <<-|+>> h_{ab} + O(h^2)", [r"g^{ab} = \eta^{ab} + h^{ab}"]),
        (
            r"\sqrt{-g} = 1 + \frac12 h + <<\frac18|\frac14>> h^2"
            r" - \frac14 h_{\mu\nu} h^{\mu\nu} + O(h^3)",
            [WEAK],
        ),
        (r"R = \partial_\mu \partial_\nu h^{\mu\nu} <<-|+>> \Box h + O(h^2)", [WEAK]),
        (
            r"G_{\mu\nu} = <<-|+>> \frac12 \Box \bar h_{\mu\nu} + O(h^2)",
            [
                WEAK,
                r"\bar h_{\mu\nu} = h_{\mu\nu} - \frac12 \eta_{\mu\nu} h",
                r"\partial^\mu \bar h_{\mu\nu} = 0",
            ],
        ),
        (
            rf"{VOLUME} R = \int d^4x (-\frac14 \partial_c h_{{ab}} \partial^c h^{{ab}}"
            r" + <<\frac12|\frac13>> \partial_c h_{ab} \partial^b h^{ac}"
            r" - \frac12 \partial_a h \partial_b h^{ab} + \frac14 \partial_a h \partial^a h"
            " + O(h^3))",
            [r"g_{ab} = \eta_{ab} + h_{ab}"],
        ),
        (
            r"R = \bar R + \epsilon (\bar\nabla_a \bar\nabla_b h^{ab} - \bar\Box h"
            r" <<-|+>> \bar R^{ab} h_{ab}) + O(\epsilon^2)",
            [BACKGROUND],
        ),
        (r"\sqrt{-\tilde g} = \Omega^{<<4|2>>} \sqrt{-g}", [CONFORMAL]),
        (r"\tilde R = \Omega^{-2} (R - <<6|3>> \frac{\Box\Omega}{\Omega})", [CONFORMAL]),
        (r"\tilde C^a{}_{bcd} = <<|2>> C^a{}_{bcd}", [CONFORMAL]),
        (r"\sqrt{1 + \epsilon\phi} = 1 + <<\frac12|>> \epsilon\phi + O(\epsilon^2)", []),
    ],
)
def test_an_expansion(step, premises):
    assert_decides(step, [*CURVED, "dimension 4"], premises)


@pytest.mark.parametrize(
    ("step", "premises", "reason"),
    [
        (r"g^{\mu\nu} = \eta^{\mu\nu} - h^{\mu\nu}", [WEAK], "needs an order term"),
        (r"\frac1\epsilon (g^{ab} - \bar g^{ab}) = h^{ab} + O(\epsilon)", [BACKGROUND], "cover"),
        (r"g_{\mu\nu} \xi^\mu \xi^\nu = \xi_\mu \xi^\mu", [WEAK], "either metric"),
        (
            r"g^{ab} = \bar g^{ab} + h^{ab}",
            [r"h_{ab} = \frac12 (2 g_{ab} - 2 \bar g_{ab})"],
            "two metrics",
        ),
        (rf"\phi S = {VOLUME} \phi^3", [rf"S = {VOLUME} \phi^2"], "before an integral"),
        (rf"{VOLUME} {EULER} = 0", [], "topological"),
        (r"\delta (\phi g_{ab}) = \phi \delta g_{ab}", [], r"`\delta variation: g`"),
        (r"\frac{\partial}{\partial \xi_a} \xi^b \xi_b = 2 \xi^a", [], "reach further"),
        (
            r"\frac{\partial}{\partial(\nabla_a \xi_b)} \nabla^c \xi^d \nabla_c \xi_d = 0",
            [],
            "reach",
        ),
        (r"\frac{\partial u_a}{\partial \xi_b} = 0", [], "not known what depends"),
        (r"\frac{\partial u_a}{\partial \phi} = 0", [], "not known what depends"),
        (r"\frac{\partial L}{\partial(\nabla_a \phi)} = 0", [], "no premise says"),
        (r"\frac{\delta S}{\delta \phi} = 0", [], "no premise says"),
        ("G_{ab} = 0", [rf"S = {VOLUME} R + S_m", r"\delta S = 0"], "no premise says"),
        (r"G_{ab} = \frac12 L g_{ab}", [rf"S = {VOLUME} (R + L)", r"\delta S = 0"], "no premise"),
        (r"\sigma^2 = 2 \sigma_{ab} \sigma^{ab}", [], "factor 1/2"),
    ],
)
def test_what_may_be_meant_otherwise_is_undecided(step, premises, reason):
    declarations = [*CURVED, "dimension 4", r"\sigma_{ab} symmetric traceless"]
    verdict = verdict_on(step, declarations, premises)
    assert verdict.outcome.value == "undecided"
    assert reason in verdict.message


def test_a_field_is_held_fixed_at_the_heights_that_it_was_declared_with():
    step = r"\delta (g_{ab} u^a u^b) = \delta g_{ab} u^a u^b"
    given = ["preset gr", r"\delta variation: g"]
    assert verdict_on(step, [*given, "u^a tensor"]).outcome.value == "verified"
    assert verdict_on(step, [*given, "u_a tensor"]).declarations == ("u^{a} tensor",)


def test_a_remainder_stands_under_its_integral():
    verdict = verdict_on(r"\int d^4x \phi \Box\phi = \int d^4x (\partial\phi)^2", FLAT)
    assert r"up to a divergence, left minus right is `\int d^4x (2 \phi" in verdict.message


def test_a_verdict_does_not_depend_on_what_is_cached():
    step = (
        rf"{VOLUME} \phi^2 \delta R = {VOLUME} \delta g^{{ab}} (\phi^2 R_{{ab}}"
        r" + g_{ab} \Box (\phi^2) <<-|+>> \nabla_a \nabla_b (\phi^2))"
    )
    for _ in range(3):
        assert_decides(step, [*CURVED, "dimension 4", r"\delta variation: g"])
