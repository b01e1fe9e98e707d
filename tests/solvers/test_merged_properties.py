"""Properties and derivatives of a liquid that is the sum of two."""

import numpy as np
import pytest

import tieline

TWO = ("Vapor", "Liquid")
Z = np.array([0.3, 0.5, 0.2, 0.0])
NAMES = [
    "enthalpy",
    "entropy",
    "volume",
    "fugacity",
    "heatCapacityCp",
    "enthalpy.Dmoles",
    "logFugacityCoefficient.Dmoles",
    "viscosity",
]


@pytest.fixture(scope="module")
def package():
    return tieline.Package.from_dict({"compounds": ["methane", "hexane", "water", "ethane"]})


@pytest.mark.parametrize("P", [2e6, 3e7])
def test_properties_are_those_of_the_two_liquids(package, P):
    state = {"T": 300, "P": P, "properties": NAMES}
    liquid, (oil, water) = package.flash(Z, phases=TWO, **state).phases[-1], package.flash(Z, **state).phases[-2:]
    found = liquid.properties
    assert (found["enthalpy"], found["entropy"], found["volume"]) == pytest.approx((liquid.H, liquid.S, liquid.V))
    np.testing.assert_allclose(found["fugacity"], oil.properties["fugacity"], rtol=1e-8)
    heat_capacity = sum(part.fraction * part.properties["heatCapacityCp"] for part in (oil, water))
    assert liquid.fraction * found["heatCapacityCp"] == pytest.approx(heat_capacity)
    assert liquid.x @ found["enthalpy.Dmoles"] == pytest.approx(liquid.H)
    np.testing.assert_allclose(liquid.x @ found["logFugacityCoefficient.Dmoles"], 0, atol=1e-9)


def test_a_batch_has_the_properties_of_single_flashes(package):
    T, P = [300, 300, 500, 400], [2e6, 3e7, 2e6, 2e6]
    batch = package.flash_batch(Z, T=T, P=P, phases=TWO, properties=NAMES)
    for i, result in enumerate(batch):
        alone = package.flash(Z, T=T[i], P=P[i], phases=TWO, properties=NAMES)
        for phase, expected in zip(result.phases, alone.phases, strict=True):
            for name in NAMES:
                np.testing.assert_allclose(phase.properties[name], expected.properties[name], rtol=1e-10, atol=1e-10)


@pytest.mark.parametrize("P", [2e6, 3e7])
def test_derivatives_match_differences(package, P):
    slopes = package.flash(Z, T=330, P=P, phases=TWO, derivatives=True).derivatives.dT
    around = package.flash_batch(Z, T=[329.99, 330.01], P=P, phases=TWO)
    assert pytest.approx(np.diff(around.H).item() / 0.02, rel=1e-6) == slopes.H
    fractions = around.phases.fraction[:, : around.phase_count[0]]
    np.testing.assert_allclose(slopes.fraction, np.diff(fractions, axis=0)[0] / 0.02, rtol=1e-5, atol=1e-12)
