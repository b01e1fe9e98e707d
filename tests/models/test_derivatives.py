"""Every analytic derivative against a numerical one."""

import numpy as np
import pytest

import tieline
from tieline.package.property_registry import PROPERTIES

COMPOUNDS = ["hydrogen", "carbon dioxide", "methane", "water", "n-decane", {"name": "cut", "tb": 600.0, "sg": 0.87}]
GAS, OIL = np.array([10, 15, 70, 2, 2, 1]) / 100, np.array([1, 5, 10, 2, 42, 40]) / 100
STATES = [
    (410.0, 5e6, GAS, "Vapor"),
    (520.0, 2e3, GAS, "Vapor"),
    (1800.0, 4e7, GAS, "Vapor"),
    (330.0, 8e6, OIL, "Liquid"),
    (450.0, 1e6, OIL, "Liquid"),
]
DIFFERENTIABLE = [name for name, each in PROPERTIES.items() if each.dT]


@pytest.fixture(scope="module", params=["pr76", "pr78", "srk"])
def package(request):
    return tieline.Package.from_dict({"model": {"eos": request.param}, "compounds": COMPOUNDS})


def slope(function, step):
    return (8 * (function(step) - function(-step)) - function(2 * step) + function(-2 * step)) / (12 * step)


def assert_close(found, expected, scale):
    """`scale` is the value over its variable, which sets the round-off of the differences."""
    assert np.all(np.abs(found - expected) <= 1e-7 * np.abs(expected) + 1e-10 * np.max(np.abs(scale)))


@pytest.mark.parametrize("name", DIFFERENTIABLE)
def test_derivatives_by_temperature_pressure_and_amounts(package, name):
    for T, P, x, phase in STATES:

        def value(suffix="", T=T, P=P, x=x, phase=phase):
            return package.properties(name + suffix, T, P, x, phase)[name + suffix]

        size = np.abs(value()) + ("log" in name)
        assert_close(value(".Dtemperature"), slope(lambda d, T=T: value(T=T + d), 1e-4 * T), size / T)
        assert_close(value(".Dpressure"), slope(lambda d, P=P: value(P=P + d), 1e-3 * P), size / P)
        extensive = PROPERTIES[name].per_mole == 1
        for j, unit in enumerate(np.eye(len(x))):
            by_fraction = slope(lambda d, x=x, unit=unit: value(x=x + d * unit), 5e-5)
            assert_close(value(".DmolFraction")[..., j], by_fraction, size)
            assert_close(value(".Dmoles")[..., j], by_fraction + extensive * value(), size)


def test_ln_phi_gives_the_same_derivatives_and_obeys_gibbs_duhem(package):
    for T, P, x, phase in STATES:
        result = package.ln_phi(T, P, x, phase, derivatives=True)
        names = [f"logFugacityCoefficient{suffix}" for suffix in ("", ".Dtemperature", ".Dpressure", ".Dmoles")]
        expected = package.properties(names, T, P, x, phase).values()
        for found, value in zip((result.value, result.dT, result.dP, result.dn), expected, strict=True):
            np.testing.assert_array_equal(found, value)
        np.testing.assert_allclose(x @ result.dn, 0, atol=1e-12)
        np.testing.assert_allclose(result.dn, result.dn.T, atol=1e-12)


def test_an_absent_compound_has_its_values_at_infinite_dilution(package):
    names = ["logFugacityCoefficient", "logFugacityCoefficient.Dmoles", "enthalpy.Dmoles", "entropy", "fugacity.Dmoles"]
    absent, dilute = (package.properties(names, 330, 8e6, [0.01, x, 0.1, 0, 0.5, 0.39], "Liquid") for x in (0, 1e-14))
    for name in names:
        np.testing.assert_allclose(absent[name], dilute[name], rtol=1e-9, atol=1e-5 if "fugacity." in name else 0)
