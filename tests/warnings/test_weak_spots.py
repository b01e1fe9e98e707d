"""A result warns in a weak spot of its model, with the real size, and keeps quiet elsewhere."""

import re

import pytest
from CoolProp.CoolProp import PropsSI

import tieline

CO2_STREAM = {"CO2": 0.96, "nitrogen": 0.02, "argon": 0.005, "oxygen": 0.005, "methane": 0.01}
GAS = {"methane": 0.9, "ethane": 0.06, "propane": 0.03, "nitrogen": 0.01}


def flash(amounts, model=None, pairs=(), **state):
    document = {"compounds": list(amounts), "model": model or {}, "pairs": list(pairs)}
    return tieline.Package.from_dict(document).flash(amounts, **state)


def codes(result):
    return [warning.code for warning in result.warnings]


def stated_percent(result):
    size, side = re.search(r"about (\d+) % too (low|high)", " ".join(result.warnings)).groups()
    return int(size) * (1 if side == "high" else -1)


@pytest.mark.parametrize(
    ("amounts", "model", "T", "P"),
    [
        ({"CO2": 1}, {}, 313.15, 100e5),
        (CO2_STREAM, {}, 303.15, 95e5),
        ({"ethylene": 1}, {}, 283.15, 60e5),
        ({"propane": 1}, {"eos": "srk"}, 363.15, 45e5),
        ({"ammonia": 1}, {}, 395.0, 120e5),
        ({"water": 1}, {}, 600.0, 160e5),
        ({"methane": 1}, {"volume_shift": "none"}, 111.0, 2e5),
        ({"water": 1}, {"volume_shift": "none"}, 300.0, 1e5),
        ({"methane": 1}, {"eos": "ideal"}, 300.0, 60e5),
    ],
)
def test_a_density_is_as_far_from_the_reference_equation_as_its_warning_says(amounts, model, T, P):
    result = flash(amounts, model, T=T, P=P)
    names = [name if name == "CO2" else name.title() for name in amounts]
    fluid = "&".join(f"{name}[{x}]" for name, x in zip(names, amounts.values(), strict=True))
    true_percent = 100 * (1 / result.V / PropsSI("Dmolar", "T", T, "P", P, fluid) - 1)
    assert codes(result) == ["density-off"]
    assert stated_percent(result) == pytest.approx(true_percent, abs=6)
    assert abs(true_percent) > 5


@pytest.mark.parametrize(
    ("amounts", "T", "P"),
    [
        (GAS, 288.15, 70e5),
        (GAS, 278.15, 200e5),
        (GAS, 115.0, 3e5),
        ({"CO2": 1}, 250.0, 20e5),
        ({"propane": 0.6, "n-butane": 0.4}, 300.0, 6e5),
        ({"water": 1}, 300.0, 1e5),
        ({"water": 1}, 700.0, 40e5),
        ({"nitrogen": 0.3, "methane": 0.7}, 120.0, 8e5),
        ({"methane": 0.4, "n-decane": 0.6}, 350.0, 50e5),
        ({"ethanol": 1}, 300.0, 1e5),
    ],
)
def test_an_ordinary_state_has_no_warning(amounts, T, P):
    assert flash(amounts, T=T, P=P).warnings == ()


@pytest.mark.parametrize(
    ("amounts", "model", "T", "P", "code", "weight"),
    [
        ({"methane": 1, "water": 1}, {}, 298.15, 50e5, "water-content", 2),
        ({"hydrogen": 1, "water": 1}, {}, 298.15, 350e5, "water-content", 3),
        ({"CO2": 1, "water": 1}, {}, 298.15, 150e5, "water-content", 3),
        ({"methane": 1, "water": 1}, {"eos": "pr-twu91"}, 298.15, 50e5, "solubility-in-water", 1),
        ({"hydrogen": 1, "n-decane": 1}, {}, 400.0, 100e5, "gas-solubility", 2),
        ({"nitrogen": 1, "n-decane": 1}, {}, 400.0, 100e5, "gas-solubility", 2),
        ({"ethanol": 1, "n-hexane": 1}, {}, 300.0, 0.2e5, "polar-mixture", 2),
        ({"acetic acid": 1}, {"liquid": "raoult"}, 400.0, 1e5, "associating-vapor", 2),
    ],
)
def test_a_weak_spot_is_named_first(amounts, model, T, P, code, weight):
    first = flash(amounts, model, T=T, P=P).warnings[0]
    assert (first.code, first.weight) == (code, weight)


def test_an_activity_model_warns_near_the_liquids_critical_point():
    amounts, model = {"acetone": 1, "methanol": 1}, {"liquid": "nrtl"}
    assert "activity-near-critical" in codes(flash(amounts, model, T=470.0, VF=0.0))
    assert codes(flash(amounts, model, T=330.0, VF=0.0)) == []


def test_a_pair_that_was_given_is_trusted():
    pair = {"compounds": ["hydrogen", "n-decane"], "kij": 0.3}
    assert flash({"hydrogen": 1, "n-decane": 1}, pairs=[pair], T=400.0, P=100e5).warnings == ()


def test_a_property_call_warns_only_if_it_asks_for_the_density():
    package, state = tieline.Package.from_dict({"compounds": ["CO2"]}), (313.15, 100e5, [1], "Vapor")
    assert codes(package.properties("density", *state)) == ["density-off"]
    assert codes(package.properties("fugacity", *state)) == []
    batch = package.properties_batch("compressibilityFactor", [313.15, 500.0], *state[1:])
    assert [codes(batch[i]) for i in range(2)] == [["density-off"], []]
