"""Vapour fractions where a second liquid makes the range that holds them thin, or offers a second solution."""

import numpy as np
import pytest

import tieline
from tests.reference.fluids import FLUIDS, from_names


def wet(amounts):
    return from_names("pr76", amounts, {("water", name): 0.5 for name in amounts if name != "water"})


@pytest.mark.parametrize("hydrocarbon", ["propane", "isopentane", "n-hexane"])
def test_the_three_phase_line_of_water_and_a_hydrocarbon_to_its_hot_end(hydrocarbon):
    fluid = wet({"water": 0.7, hydrocarbon: 0.3})
    tc = fluid.document["compounds"][1]["tc"]
    by_T = fluid.package.flash_batch(fluid.z, T=tc * np.linspace(0.8, 0.96, 12), VF=0)
    assert (by_T.phase_count == 3).all()
    np.testing.assert_allclose(fluid.package.flash_batch(fluid.z, P=by_T.P, VF=0).T, by_T.T, rtol=1e-8)


@pytest.mark.parametrize("VF", [0, 0.002])
def test_both_sides_of_the_top_of_a_wet_oils_bubble_line(VF):
    fluid = wet({"water": 0.077, "methane": 0.597, "n-pentane": 0.326})
    by_T = fluid.package.flash_batch(fluid.z, T=np.linspace(320, 362, 15), VF=VF)
    rising = np.gradient(by_T.P) > 0
    assert rising[0] > rising[-1]
    for i in np.flatnonzero(by_T.P.max() > by_T.P):
        found = fluid.package.flash(fluid.z, P=by_T.P[i], VF=VF, solution="normal" if rising[i] else "retrograde")
        assert pytest.approx(by_T.T[i], rel=1e-7) == found.T


@pytest.mark.parametrize(
    ("amounts", "kij", "T"),
    [
        ({"carbon dioxide": 1 - 1e-7, "BSB-PC2": 1e-7}, 0.1, 228.1),
        ({"nitrogen": 1 - 1.5e-7, "n-decane": 1.5e-7}, 0.1, 71.66),
        ({"carbon dioxide": 0.99, "BSB-PC2": 0.01}, 0.1, 300.0),
    ],
)
@pytest.mark.parametrize("VF", [0.2, 0.98])
def test_a_step_beside_a_liquid_that_hardly_dissolves(amounts, kij, T, VF):
    fluid = from_names("pr78", amounts, {tuple(amounts): kij})
    by_T = fluid.package.flash(fluid.z, T=T, VF=VF)
    assert pytest.approx(T, rel=1e-8) == fluid.package.flash(fluid.z, P=by_T.P, VF=VF).T


def test_a_faint_vapour_over_two_polar_liquids_is_kept():
    kij = [[0, -0.114, 0.082, 0.152], [-0.114, 0, 0.006, 0.127], [0.082, 0.006, 0, 0.023], [0.152, 0.127, 0.023, 0]]
    names, z = ["ethanol", "ammonia", "benzene", "n-octane"], [0.119, 0.331, 0.325, 0.225]
    package = tieline.Package.from_dict({"model": {"kij": kij}, "compounds": names})
    bubble = package.flash(z, T=234, VF=0)
    inside = package.flash_batch(z, T=234, P=bubble.P * (1 - np.geomspace(1e-8, 1e-4, 40)))
    assert (inside.phase_count == 3).all()


def test_one_allowed_liquid_that_would_split_gives_a_bubble_point_with_a_warning():
    fluid = FLUIDS["CO2 and oil"]
    result = fluid.package.flash([0.779, 0.015, 0.162, 0.044], P=3.8e6, VF=0, phases=("Vapor", "Liquid"))
    assert "not the most stable" in result.warnings[0]
    vapor, liquid = (fluid.package.ln_phi(result.T, 3.8e6, p.x, p.label).value + np.log(p.x) for p in result.phases)
    np.testing.assert_allclose(vapor, liquid, atol=1e-9)


def test_a_fraction_that_only_the_lightest_of_three_liquids_has_is_no_solution():
    sour = FLUIDS["sour gas"]
    cold = sour.package.flash_batch(sour.z, T=[80, 90], P=1.3e7)
    assert (cold.phase_count == 3).all()
    assert cold.phases.fraction[0, 0] < 0.5 < cold.phases.fraction[1, 0]
    assert (cold.phases.mass_density > 400).all()
    with pytest.raises(tieline.NoSolution):
        sour.package.flash(sour.z, P=1.3e7, VF=0.5)


def test_an_envelope_starts_from_the_liquid_that_forms_first():
    package = tieline.Package.from_dict({"compounds": ["methanol", "methane", "n-heptane"]})
    z = [0.32, 0.59, 0.09]
    envelope = package.envelope(z)
    assert pytest.approx(package.flash(z, P=1e4, VF=1).T, rel=1e-8) == envelope.T[0]
    assert pytest.approx(envelope.cricondentherm.T, rel=1e-8) == package.flash(z, P=envelope.cricondentherm.P, VF=1).T
