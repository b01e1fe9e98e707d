"""A caller that knows only a vapour and a liquid, with a feed that forms two liquids."""

from functools import cache

import numpy as np
import pytest

import tieline
from tests.reference.audit import UNSTABLE, breaks_its_conditions, least_distance
from tests.reference.fluids import FLUIDS

TWO = ("Vapor", "Liquid")
Z = np.array([0.5, 0.3, 0.2])
CASES = {
    "water": (["methane", "hexane", "water"], {}, 2e6),
    "glycol": (["methane", "hexane", "ethylene glycol"], {}, 2e6),
    "activity model": (["nitrogen", "benzene", "water"], {"liquid": "unifac"}, 2e5),
    "dry activity model": (["nitrogen", "heptane", "ethylene glycol"], {"liquid": "unifac"}, 2e5),
}


@cache
def package_of(case):
    compounds, model, _ = CASES[case]
    return tieline.Package.from_dict({"compounds": compounds, "model": model})


def is_merged(result):
    return "liquids-merged" in [warning.code for warning in result.warnings]


def test_the_oil_stays_liquid():
    """By Raoult's law, hexane's 0.22 bar and water's 0.035 bar make about 1 % of the gas."""
    result = package_of("water").flash(Z, T=300, P=2e6, phases=TWO)
    assert [phase.label for phase in result.phases] == list(TWO)
    assert result.vapor_fraction == pytest.approx(0.48, abs=0.01)
    assert result.phases[0].x[0] > 0.97
    assert is_merged(result)


@pytest.mark.parametrize("P", [2.5e6, 2e7])
def test_the_liquid_is_the_sum_of_those_of_the_audited_state(P):
    fluid = FLUIDS["wet oil"]
    full = fluid.package.flash_batch(fluid.z, T=367.15, P=P)
    assert not breaks_its_conditions(fluid.cubic, fluid.z, full).any()
    assert least_distance(fluid.cubic, full[0], np.random.default_rng(0)) > UNSTABLE
    *vapor, liquid = fluid.package.flash(fluid.z, T=367.15, P=P, phases=TWO).phases
    *gas, oil, water = full[0].phases
    assert [phase.x.tolist() for phase in vapor] == [phase.x.tolist() for phase in gas]
    assert (liquid.label, liquid.aqueous) == ("Liquid", liquid.x @ (water.x > 0.5) > 0.5)
    for extent in (
        lambda p: 1,
        lambda p: p.x,
        lambda p: p.H,
        lambda p: p.S,
        lambda p: p.V,
        lambda p: p.mass_density * p.V,
    ):
        parts = oil.fraction * extent(oil) + water.fraction * extent(water)
        np.testing.assert_allclose(liquid.fraction * extent(liquid), parts, rtol=1e-12)


@pytest.mark.parametrize("case", CASES)
def test_every_specification_finds_the_same_heating_curve(case):
    package, P, T = package_of(case), CASES[case][2], np.linspace(280, 460, 37)
    full, two = (package.flash_batch(Z, T=T, P=P, phases=phases) for phases in (None, TWO))
    assert (full.phase_count.max(), two.phase_count.max()) == (3, 2)
    np.testing.assert_array_equal((two.H, two.vapor_fraction), (full.H, full.vapor_fraction))
    assert [is_merged(result) for result in two] == (full.phase_count == 3).tolist()
    values = {"T": T, "P": two.P, "H": two.H, "S": two.S, "V": two.V, "U": two.H - P * two.V, "VF": two.vapor_fraction}
    wet = np.flatnonzero(full.phase_count == 3)[::3]
    for pair in ("P-H", "P-S", "P-V", "T-V", "T-S", "U-V", "P-VF", "T-VF", "T-H"):
        back = package.flash_batch(Z, phases=TWO, **{name: values[name][wet] for name in pair.split("-")})
        np.testing.assert_allclose((back.T, back.P), (T[wet], two.P[wet]), rtol=1e-6, err_msg=pair)
        assert all(is_merged(result) and len(result.phases) == 2 for result in back)


def test_a_binary_boils_through_its_three_phase_step():
    package, z = package_of("water"), [0, 0.5, 0.5]
    bubble = package.flash(z, P=101325, VF=0, phases=TWO)
    assert pytest.approx(334.8, abs=1.5) == bubble.T  # the heterogeneous azeotrope, 61.6 degC, recalled
    boiling = package.flash_batch(z, P=101325, H=bubble.H + np.linspace(1e3, 1.5e4, 5), phases=TWO)
    np.testing.assert_allclose(boiling.T, bubble.T, rtol=1e-8)
    assert (np.diff(boiling.vapor_fraction) > 0.1).all()


def test_three_liquids_are_no_vapour():
    package = tieline.Package.from_dict({"compounds": ["heptane", "water", "CO2", "isobutane"]})
    result = package.flash([0.0165, 0.104, 0.2665, 0.613], T=199.72, P=17.04e5, phases=TWO)
    assert ([phase.label for phase in result.phases], result.vapor_fraction) == (["Liquid"], 0)


def test_a_dry_feed_is_merged_where_one_liquid_has_no_answer():
    package, z = FLUIDS["methane and H2S"].package, [0.5, 0.5]
    for state in ({"P": 1e6, "VF": 0}, {"T": 170, "V": package.flash(z, T=170, VF=0.02).V}):
        full, two = package.flash(z, **state), package.flash(z, **state, phases=TWO)
        assert (len(full.phases), len(two.phases), is_merged(two)) == (3, 2, True)
        assert (two.T, two.P, two.vapor_fraction) == (full.T, full.P, full.vapor_fraction)


def test_a_dry_point_of_a_batch_is_flashed_as_it_is_alone():
    package, dry = package_of("water"), [0.5, 0.5, 0]
    batch = package.flash_batch([Z, dry, Z], T=300, P=2e6, phases=TWO)
    assert [is_merged(result) for result in batch] == [True, False, True]
    assert batch.H[1] == package.flash(dry, T=300, P=2e6, phases=TWO).H
