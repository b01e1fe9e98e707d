"""The single-phase properties that are beyond the standard, against CoolProp and their definitions."""

import numpy as np
import pytest
from chemicals.volume import Goodman
from CoolProp.CoolProp import PropsSI

from tieline import Package


@pytest.mark.parametrize(("name", "T", "P"), [("methane", 300.0, 50e5), ("nitrogen", 300.0, 1e5), ("CO2", 400.0, 30e5)])
def test_the_ratios_of_a_gas_are_those_of_its_reference_equation(name, T, P):
    names = ["heatCapacityRatio", "idealGasHeatCapacityRatio", "isentropicExponent", "kinematicViscosity"]
    found = Package.from_dict({"compounds": [name]}).properties(names, T, P, [1], "Vapor")

    def reference(key):
        return PropsSI(key, "T", T, "P", P, name)

    assert found["heatCapacityRatio"] == pytest.approx(reference("Cpmolar") / reference("Cvmolar"), rel=0.02)
    ideal = reference("Cp0molar") / (reference("Cp0molar") - reference("gas_constant"))
    assert found["idealGasHeatCapacityRatio"] == pytest.approx(ideal, rel=2e-3)
    assert found["isentropicExponent"] == pytest.approx(reference("isentropic_expansion_coefficient"), rel=0.02)
    assert found["kinematicViscosity"] == pytest.approx(reference("V") / reference("Dmass"), rel=0.04)


def test_water_has_one_centistokes_at_20_celsius_on_either_basis():
    water = Package.from_dict({"compounds": ["water"], "model": {"liquid": "raoult"}})
    for basis in ("mole", "mass"):
        found = water.properties("kinematicViscosity", 293.15, 101325, [1], "Liquid", basis)["kinematicViscosity"]
        assert found == pytest.approx(1.0034e-6, rel=5e-3)  # ISO/TR 3666, recalled


def test_the_isentropic_exponent_is_the_slope_of_an_isentrope():
    gas = Package.from_dict({"compounds": ["methane", "propane"]})
    state = gas.flash([0.9, 0.1], T=320, P=250e5, properties=["isentropicExponent", "heatCapacityRatio"])
    low, high = (gas.flash([0.9, 0.1], S=state.S, P=state.P * (1 + step)) for step in (-1e-4, 1e-4))
    found = state.phases[0].properties
    assert found["isentropicExponent"] == pytest.approx(-2e-4 * state.V / (high.V - low.V), rel=1e-5)
    assert found["isentropicExponent"] != pytest.approx(found["heatCapacityRatio"], rel=0.02)


def test_the_unconstrained_derivatives_of_a_dilute_gas_are_those_of_the_ideal_mixing_rules():
    gas, x = Package.from_dict({"compounds": ["methane", "ethane"]}), [0.3, 0.7]
    names = [f"{name}.DmolFractionUnconstrained" for name in ("enthalpy", "molecularWeight", "fugacity", "logFugacity")]
    enthalpy, molar_mass, fugacity, ln_fugacity = gas.properties(names, 400, 1.0, x, "Vapor").values()
    assert enthalpy == pytest.approx(gas.compound_properties("idealGasEnthalpy", 400)["idealGasEnthalpy"], rel=1e-6)
    assert molar_mass == pytest.approx([16.043, 30.069], abs=1e-3)
    assert fugacity == pytest.approx(np.eye(2), abs=1e-6)
    assert ln_fugacity == pytest.approx(np.eye(2) / x, abs=1e-6)


def test_the_solids_expansivity_is_beside_the_liquids():
    package = Package.from_dict({"compounds": ["benzene", "water", "propane"]})
    found = package.compound_properties("linearExpansivityOfSolid", 250.0)
    benzene, water, propane = found["linearExpansivityOfSolid"]
    colder, warmer = (Goodman(T, 278.65, 1.0) for T in (249.5, 250.5))
    assert benzene == pytest.approx(np.log(warmer / colder) / 3, rel=1e-3)
    assert np.isnan([water, propane]).all()  # the one is not organic, and the other has melted
    assert [each.code for each in found.warnings] == ["estimated-curve"]

    released, named = (package.compound_properties(name, 300.0) for name in ("expansivity", "expansivityOfLiquid"))
    assert released["expansivity"].tolist() == named["expansivityOfLiquid"].tolist()
    assert ([each.code for each in released.warnings], named.warnings) == (["differs-from-standard"], ())


def test_a_batch_has_the_heating_values_of_each_phase(client):
    """Methane and propane at 25 degC, as in tests/petroleum/test_bulk.py: ISO 6976:2016."""
    document, names = {"compounds": ["methane", "propane"]}, ["grossHeatingValue", "netHeatingValue"]
    for package in (Package.from_dict(document), client.create_package(document)):
        for phase in package.flash_batch([1, 1], T=[250.0], P=20e5, properties=names)[0].phases:
            gross = phase.x @ [890.58e3, 2219.17e3]
            assert phase.properties["grossHeatingValue"] == pytest.approx(gross, rel=2e-4)
            assert phase.properties["netHeatingValue"] == pytest.approx(gross - 44013 * (phase.x @ [2, 4]), rel=2e-4)
