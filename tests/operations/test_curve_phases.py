"""The properties of each phase along a heating curve."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import tieline
from tests.operations.plant import BAR, package

STEAM = {"compounds": ["water"], "model": {"liquid": "raoult", "eos": "virial"}}
WET = {"flow": 100.0, "z": [0.6, 0.1, 0.2, 0.1], "T": 480.0, "P": 30 * BAR}
WATER = {"flow": 300.0, "z": {"water": 1}, "T": 290.0, "P": 5 * BAR}


def test_a_boilers_curve_has_the_properties_of_the_steam_tables():
    inlet = {"flow": 1.0, "z": [1], "T": 300.0, "P": 2 * BAR}
    (curve,) = tieline.Package.from_dict(STEAM).unit("heater", inlet, superheat=30, intervals=10).curves
    (bubble, dew), liquid, vapor = curve.boundaries, curve.phases["liquid"], curve.phases["vapor"]
    assert list(curve.phases) == ["vapor", "liquid"]
    keys = {"mass_density": "D", "specific_heat": "C", "viscosity": "V", "thermal_conductivity": "L"}
    for phase, point in ((liquid, 0), (vapor, -1)):
        for name, key in keys.items():
            expected = PropsSI(key, "T", curve.T[point], "P", inlet["P"], "water")
            assert getattr(phase, name)[point] == pytest.approx(expected, rel=0.04), name
    boiling = slice(bubble, dew + 1)
    assert liquid.surface_tension[boiling] == pytest.approx(PropsSI("I", "P", inlet["P"], "Q", 0, "water"), rel=0.02)
    assert np.isnan([vapor.viscosity[0], liquid.mass_density[-1], liquid.surface_tension[0]]).all()
    assert (vapor.fraction[0], liquid.mass_fraction[-1], curve.warnings) == (0, 0, ())


def test_each_of_three_phases_has_what_a_flash_gives_it():
    fluid, names = package("wet"), ["viscosity", "thermalConductivity", "heatCapacityCp", "speedOfSound", "fugacity"]
    hot, cold = fluid.unit("exchanger", [WET, WATER], hot_outlet_temperature=320, properties=names[3:]).curves
    assert (list(hot.phases), list(cold.phases)) == (["vapor", "liquid", "water"], ["liquid"])
    for kind in ("fraction", "mass_fraction"):
        assert sum(getattr(phase, kind) for phase in hot.phases.values()) == pytest.approx(1)
    for i in range(0, len(hot.T), 4):
        state = fluid.flash(WET["z"], P=hot.P[i], H=hot.H[i], properties=names)
        for phase in (each for each in state.phases if each.fraction > 1e-6):
            found = hot.phases["vapor" if phase.label == "Vapor" else "water" if phase.aqueous else "liquid"]
            Cp = found.specific_heat[i] * found.molar_mass[i] / 1000
            values = [found.viscosity[i], found.thermal_conductivity[i], Cp, found.properties["speedOfSound"][i]]
            assert [*values, *found.properties["fugacity"][i]] == pytest.approx(np.hstack([*phase.properties.values()]))
            assert found.mass_density[i] == pytest.approx(phase.mass_density)
            if phase.label != "Vapor":
                pair = fluid.two_phase_properties("surfaceTension", state.T, state.P, (state.phases[0].x, phase.x))
                assert found.surface_tension[i] == pytest.approx(pair["surfaceTension"])


def test_a_liquid_keeps_its_name_as_it_turns_aqueous():
    inlet = {"flow": 1.0, "z": [0.3, 0.3, 0.4], "T": 330.0, "P": BAR}
    (curve,) = package("gamma-phi").unit("heater", inlet, vapor_fraction=0.98, intervals=10).curves
    assert list(curve.phases) == ["vapor", "liquid"]
    assert curve.phases["liquid"].molar_mass[-1] < 25  # it is mostly water by then


def test_a_property_that_cannot_be_had_fails_nothing():
    oil = tieline.Package.from_dict({"compounds": [{"name": "residue", "tb": 900.0, "sg": 1.05}]})
    with pytest.raises(tieline.OutOfRange, match="glass"):
        oil.properties("viscosity", 200, BAR, [1], "Liquid")
    result = oil.unit("heater", {"flow": 1, "z": [1], "T": 200, "P": BAR}, outlet_temperature=600, intervals=10)
    viscosity = result.curves[0].phases["liquid"].viscosity
    assert (np.isnan(viscosity[0]), viscosity[-1] > 0) == (True, True)
    assert "property-missing" in [each.code for each in result.curves[0].warnings]
    assert not any("viscosity" in each for each in result.warnings)


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"properties": "colour", "intervals": 4}, "'colour' is not a single-phase property"),
        ({"properties": 3, "intervals": 4}, "properties must be"),
        ({"properties": "entropy"}, "Give intervals too"),
    ],
)
def test_bad_properties_are_refused_before_anything_is_calculated(parameters, message):
    verdict = package("wet").validate_unit("heater", WET, duty=1, **parameters)
    assert not verdict
    assert message in verdict.message


def test_a_curve_is_kept_to_a_million_values():
    fluid = tieline.Package.from_dict(
        {"compounds": [{"name": f"cut {i}", "tb": 400 + i, "sg": 0.78} for i in range(32)]}
    )
    inlet = {"flow": 1, "z": np.ones(32), "T": 300, "P": BAR}
    with pytest.raises(tieline.InvalidInput, match="over 1000000 values"):
        fluid.unit("heater", inlet, temperature_change=1, intervals=1000, properties="fugacity.Dmoles")
