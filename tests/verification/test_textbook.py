"""Steps that follow from their premises, as the oracle confirms on explicit jets."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

from riccilint.findings import apply_edits
from support.jets import PRIME, _monomials
from support.proofs import outcomes_in, paper, right_and_wrong, verdict_on
from support.taylor import World

BOOK = tomllib.loads(Path(__file__).with_name("textbook.toml").read_text(encoding="utf-8"))
STEPS = [
    pytest.param(subject, case, [*shared["declare"], *case.get("declare", ())], id=case["name"])
    for subject, shared in BOOK["subjects"].items()
    for case in BOOK[subject]
]
SPACES = {"relativity": ("curved", 4), "electrodynamics": ("flat", 4)}
SYMMETRIES = {
    "T": "symmetric",
    "F": "antisymmetric",
    r"\epsilon": "symmetric",
    r"\sigma": "symmetric",
}


@pytest.mark.parametrize(("subject", "case", "declarations"), STEPS)
def test_it_verifies_and_one_change_is_refuted_and_mended(subject, case, declarations):
    right, wrong = right_and_wrong(case["step"])
    proof = verdict_on(right, declarations, case["premises"])
    assert proof.outcome.value == "verified"
    assert proof.premises
    refutation = verdict_on(wrong, declarations, case["premises"])
    assert refutation.outcome.value == "false"
    mended = apply_edits(paper(wrong, case["premises"]), refutation.fixes[0].edits)
    assert outcomes_in(mended, declarations) == ["verified"]


@pytest.mark.parametrize(("subject", "case", "declarations"), STEPS)
def test_the_oracle_agrees(subject, case, declarations):
    listed = next(each for each in declarations if each.endswith(" constant"))
    constants = listed.removesuffix(" constant").split(", ")
    space = SPACES.get(subject, ("cartesian", 3))
    world = World(*space, case.get("order", 3), 1, constants, SYMMETRIES)
    _meet(world, case["premises"], case["solve"])
    right, wrong = right_and_wrong(case["step"])
    assert world.vanishes(right)
    assert not world.vanishes(wrong)


def _meet(world, premises, ways):
    definitions, solved = [], []
    for premise, way in zip(premises, ways, strict=True):
        *names, last = way.split()
        if way == "=":
            definitions.append(premise)
            world.define(premise)
        elif names == ["uniform"]:
            _make_uniform(world, last)
        elif names in (["unit"], ["geodesic"]):
            field = world.fields[last, 1] = world.random(1)
            field[:, 0] = [1, 0, 0, 0]
            lag = names == ["geodesic"]
            for degree in (1, 2):
                world.solve([(premise, degree - lag)], [last], definitions, degree)
        else:
            solved.append((premise, int(last), names))
            linked = [(it, order) for it, order, own in solved if {*own} & {*names}]
            world.solve(linked, names, definitions)


def _make_uniform(world, name):
    """A conformally flat metric of constant curvature."""
    curvature = world.fields[name, 0] = world.random(0, name)
    scale = world.series.constant(1)
    for axis in range(world.dimension):
        place = _monomials(world.dimension + 1, world.order)[axis + 1, axis + 1]
        scale[place] = (
            int(curvature[0]) * int(world.flat[axis, axis, 0]) * pow(4, -1, PRIME) % PRIME
        )
    factor = world.series._inverted(
        world.series.product(",->", scale, scale)[np.newaxis, np.newaxis]
    )
    world.set_metric(world.series.product(",ab->ab", factor[0, 0], world.flat))
