"""A unit's warnings: their codes, their grouping, and that of a heat of mixing that is in doubt."""

import functools
import re

import numpy as np
import pytest
from thermo.unifac import DOUFIP2016, DOUFSG, UNIFAC, UNIFAC_group_assignment_DDBST

import tieline
from tests.operations.plant import BAR, package
from tieline.compounds.modified_unifac import ModifiedUnifac
from tieline_api.notices import CAUTION, NOTE, SERIOUS

ROOM = {"T": 298.15, "P": BAR}


@functools.cache
def solution(first, second, liquid="nrtl"):
    return tieline.Package.from_dict({"compounds": [first, second], "model": {"liquid": liquid} if liquid else {}})


def mix(fluid, first=0.3, second=0.7):
    inlets = [ROOM | {"mass_flow": flow, "z": z} for flow, z in ((first, [1, 0]), (second, [0, 1]))]
    return fluid.unit("mixer", inlets)


def of_mixing(result):
    return [each for each in result.warnings if each.code == "heat-of-mixing"]


def test_ethanol_that_cools_in_water_is_a_serious_doubt_with_its_size():
    result = mix(solution("ethanol", "water"))
    warning = result.warnings[0]
    assert (warning.code, warning.weight) == ("heat-of-mixing", SERIOUS)
    assert re.search(r"In the mixer the heat of mixing takes up \d+ W, and by modified UNIFAC it gives off", warning)
    outlet = result.outlets[0]
    excess = solution("ethanol", "water").properties("excessEnthalpy", outlet.state.T, BAR, outlet.z, "Liquid")
    assert warning.quantities[0].value == pytest.approx(outlet.flow * excess["excessEnthalpy"])
    # The real mixture warms, so the outlet is off by more than it has cooled.
    assert 298.15 - result.outlets[0].state.T < warning.quantities[-1].value < 20


@pytest.mark.parametrize(
    ("first", "second", "liquid", "weight"),
    [
        ("methanol", "water", "wilson", SERIOUS),
        ("ethanol", "water", "raoult", CAUTION),
        ("ethanol", "water", "unifac", SERIOUS),
        ("ethanol", "water", None, SERIOUS),
        ("acetone", "chloroform", "uniquac", CAUTION),
        ("benzene", "cyclohexane", "nrtl", CAUTION),
        ("ethylene glycol", "water", "nrtl", NOTE),
        ("benzene", "cyclohexane", None, None),
        ("hexane", "heptane", "nrtl", None),
        ("benzene", "toluene", "nrtl", None),
        ("hexane", "water", "nrtl", None),
    ],
)
def test_the_weight_follows_the_disagreement_and_a_small_heat_has_none(first, second, liquid, weight):
    assert [each.weight for each in of_mixing(mix(solution(first, second, liquid)))] == [weight] * bool(weight)


def test_only_a_change_in_the_heat_of_mixing_matters():
    fluid = solution("ethanol", "water")
    spirit = ROOM | {"flow": 1.0, "z": [0.3, 0.7]}
    assert not of_mixing(mix(fluid, 0.002, 1.0))
    assert not of_mixing(fluid.unit("mixer", [spirit, spirit]))
    assert not of_mixing(fluid.unit("pump", spirit, pressure_rise=5 * BAR, efficiency=0.7))
    assert not of_mixing(fluid.unit("mixer", [spirit | {"flow": 0.0}] * 2))
    (warning,) = of_mixing(fluid.unit("heater", spirit, outlet_temperature=340))
    assert "% of the duty" in warning
    water = {"flow": 5.0, "z": [0, 1], "T": 360.0, "P": 2 * BAR}
    (warning,) = of_mixing(fluid.unit("exchanger", [spirit, water], cold_outlet_temperature=340))
    assert "On the cold side" in warning


def test_without_a_yardstick_the_whole_heat_is_in_doubt():
    (warning,) = of_mixing(
        solution("ethanol", "water").unit("mixer", [{"flow": 1, "z": z, "T": 245, "P": BAR} for z in np.eye(2)])
    )
    assert "may be off by as much" in warning


def test_parameters_that_were_fitted_to_heats_are_trusted():
    heats = {0.1: -710, 0.3: -640, 0.5: -400, 0.7: -280}  # J/mol, as recalled of the measured ones
    rows = [{"T": 298.15, "P": BAR, "x1": x, "HE": heat} for x, heat in heats.items()]
    result = mix(tieline.Package.from_dict(tieline.fit(solution("ethanol", "water"), rows).definition))
    assert result.outlets[0].state.T > 300
    assert not of_mixing(result)


def test_the_mixing_curve_and_the_excess_properties_warn_too():
    fluid, x = solution("ethanol", "water"), [[0.3, 0.7], [0.001, 0.999]]
    assert (
        "its excess enthalpy is 580 J/mol, and that of modified UNIFAC -470" in fluid.mixing_curve(**ROOM).warnings[0]
    )
    assert not solution("hexane", "heptane").mixing_curve(**ROOM).warnings
    for name in ("excessEnthalpy", "mixingEnthalpy", "mixingHeatCapacity", "excessEntropy.Dmoles"):
        batch = fluid.properties_batch(name, 298.15, BAR, x, "Liquid")
        assert [batch[i].warnings for i in (0, 1)] == [fluid.properties(name, 298.15, BAR, x[0], "Liquid").warnings, ()]
        assert "an excess enthalpy of about -500 J/mol" in batch[0].warnings[0]
    assert not fluid.properties("excessEnthalpy", 400, BAR, x[0], "Vapor").warnings


def test_the_yardstick_is_thermos_modified_unifac_and_near_measurements():
    cas = ["64-17-5", "7732-18-5", "67-64-1", "67-66-3", "71-43-2", "110-82-7", "7440-37-1"]
    x = np.array([[0.1, 0.3, 0.2, 0.15, 0.15, 0.1, 0], [0, 0, 0, 0, 0.5, 0.5, 0], [0.5, 0, 0, 0, 0, 0, 0.5]])
    found = ModifiedUnifac(cas).excess_enthalpy(np.array([330.0, 298.15, 298.15]), x)
    groups = [UNIFAC_group_assignment_DDBST(each, "MODIFIED_UNIFAC") for each in cas[:-1]]
    theirs = UNIFAC.from_subgroups(330.0, x[0, :-1].tolist(), groups, DOUFSG, DOUFIP2016, version=1)
    assert found[0] == pytest.approx(theirs.HE(), rel=1e-9)
    assert found[1] == pytest.approx(800, rel=0.05)  # the calorimetrists' test mixture
    assert np.isnan(found[2])  # argon has no groups


def test_the_flashes_warnings_keep_their_codes_and_come_once_for_each():
    fluid = package("methane", "CO2", "benzene", "water")
    inlets = [{"flow": 1, "z": z, "T": 200, "P": 20 * BAR} for z in ([9, 0, 1, 0], [9, 0, 0, 1], [1, 9, 0, 0])]
    warnings = fluid.unit("mixer", inlets * 4).warnings
    codes, weights = [each.code for each in warnings], [each.weight for each in warnings]
    assert (len(set(codes)), weights) == (len(codes), sorted(weights, reverse=True))
    freezing = warnings[codes.index("may-freeze")]
    assert "At inlet_1, inlet_4, inlet_7, inlet_10" in freezing
    assert sorted(each.value for each in freezing.quantities) == pytest.approx([216.6, 273.15, 278.65], abs=0.2)


@pytest.mark.parametrize("solute", ["sulfuric acid", "ammonia"])
def test_a_cubic_warns_of_the_heat_of_diluting_an_inorganic(solute):
    fluid = tieline.Package.from_dict({"compounds": [solute, "water"]})
    inlets = [{"z": z, "mass_flow": flow, "T": 300.0, "P": 20e5} for z, flow in (([1, 0], 0.3), ([0, 1], 0.7))]
    assert "heat-of-mixing" in [each.code for each in fluid.unit("mixer", inlets).warnings]
