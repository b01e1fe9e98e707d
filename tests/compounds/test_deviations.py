"""A warning of size gives the error that the package's own flash has against CoolProp or a handbook."""

import re

import pytest
from CoolProp.CoolProp import PropsSI

import tieline
from tieline.compounds import tables
from tieline_api.notices import CAUTION, NOTE, SERIOUS


def package(compounds, **model):
    return tieline.Package.from_dict({"compounds": compounds, "model": model})


def warning(fluid, code):
    (found,) = (each for each in fluid.warnings if each.code == code)
    return found


def stated(notice):
    """Return the first size, signed, and its state."""
    size, side = re.search(r" is ([0-9.]+) [%K] (above|below)", notice).groups()
    state = {each.name: each.value for each in reversed(notice.quantities)}
    return float(size) * (1 if side == "above" else -1), state


def saturated(fluid, name, T):
    return fluid.properties([name], T, max(1.001 * fluid.flash([1], T=T, VF=0).P, 101325), [1], "Liquid")[name]


@pytest.mark.parametrize(
    ("name", "model", "code", "own", "reference"),
    [
        ("methanol", {}, "liquid-cp-off", "heatCapacityCp", "Cpmolar"),
        ("ethanol", {"eos": "srk"}, "liquid-cp-off", "heatCapacityCp", "Cpmolar"),
        ("parahydrogen", {}, "liquid-cp-off", "heatCapacityCp", "Cpmolar"),
        ("helium", {"liquid": "nrtl"}, "liquid-cp-off", "heatCapacityCp", "Cpmolar"),
        ("CO2", {}, "liquid-density-off", "density", "Dmolar"),
        ("decane", {"eos": "srk", "volume_shift": "none"}, "liquid-density-off", "density", "Dmolar"),
    ],
)
def test_the_stated_size_is_the_real_one(name, model, code, own, reference):
    fluid = package([name], **model)
    size, state = stated(warning(fluid, code))
    real = saturated(fluid, own, state["T"]) / PropsSI(
        reference, "T", state["T"], "Q", 0, name.replace("parah", "ParaH")
    )
    assert size == pytest.approx(100 * (real - 1), abs=1.5)


def test_a_nearly_pure_stream_is_told_of_its_density_when_compressed():
    stream = package([{"name": "CO2", "amount": 96}, {"name": "nitrogen", "amount": 4}])
    size, state = stated(warning(stream, "gas-density-off"))
    density = 1 / stream.flash([1, 0], **state).V
    assert size == pytest.approx(
        100 * (density / PropsSI("Dmolar", "T", state["T"], "P", state["P"], "CO2") - 1), abs=0.6
    )
    assert "gas-density-off" not in [each.code for each in package(["CO2", "nitrogen"]).warnings]


def test_a_cold_vapor_pressure_that_the_cubic_misses_is_stated():
    fluid = package(["1-hexanol"])
    size, state = stated(warning(fluid, "vapor-pressure-off"))
    measured = fluid.compound_properties(["vaporPressure"], T=state["T"])["vaporPressure"][0]
    assert size == pytest.approx(100 * (fluid.flash([1], T=state["T"], VF=0).P / measured - 1), abs=10)
    assert size > 50


def test_a_tuned_constant_that_moves_the_boiling_point_is_stated():
    fluid = package([{"name": "toluene", "omega": 0.32}])
    size, _ = stated(warning(fluid, "boiling-point-off"))
    assert size == pytest.approx(fluid.flash([1], P=101325, VF=0).T - 383.75, abs=0.15)


def test_a_given_antoine_fit_is_kept_and_its_cp_is_stated():
    """A straight line in 1/T gives the liquid the Cp of its gas. The measured Cp is 190 J/(mol K)."""
    psat = {"form": "antoine", "coefficients": [26.0, 6664.0, 0.0], "t_min": 280, "t_max": 470}
    fluid = package([{"name": "propylene glycol", "psat": psat}], liquid="nrtl")
    size, _ = stated(warning(fluid, "liquid-cp-off"))
    assert size == pytest.approx(100 * (saturated(fluid, "heatCapacityCp", 298.15) / 190 - 1), abs=1.5)
    assert size < -30


def test_compounds_share_one_warning_with_the_worst_first():
    notice = warning(package(["ethanol", "hexane", "methanol", "triethylene glycol"]), "liquid-cp-off")
    assert re.findall(r"[:;] ([a-z ]+) is", notice) == ["methanol", "ethanol", "triethylene glycol"]


def test_the_weight_goes_with_the_size_and_the_share():
    def weights(*compounds):
        return [each.weight for each in package(list(compounds)).warnings if each.code == "liquid-cp-off"]

    assert [weights(name) for name in ("methanol", "ethanol", "triethylene glycol", "hexane")] == [
        [SERIOUS],
        [CAUTION],
        [NOTE],
        [],
    ]
    assert weights({"name": "methanol", "amount": 1}, {"name": "hexane", "amount": 99}) == []


def test_only_a_way_out_that_is_better_is_named():
    assert 'eos = "pr-twu91" or an activity model' in warning(package(["methanol"]), "liquid-cp-off")
    for model in ({"eos": "pr-twu91"}, {"liquid": "nrtl"}):
        cp = saturated(package(["methanol"], **model), "heatCapacityCp", 298.15)
        assert cp == pytest.approx(PropsSI("Cpmolar", "T", 298.15, "Q", 0, "methanol"), rel=0.15)
    assert " use " not in warning(package(["parahydrogen"]), "liquid-cp-off")


def test_a_given_density_is_not_disputed():
    assert package([{"name": "toluene", "liquid_density": {"value": 950, "T": 298.15}}]).warnings == ()


def test_a_frozen_package_keeps_the_warning_and_its_id():
    fluid = package(["methanol"])
    again = tieline.Package.from_dict(fluid.freeze())
    assert (again.id, [(each, each.code) for each in again.warnings]) == (
        fluid.id,
        [(each, each.code) for each in fluid.warnings],
    )


@pytest.mark.parametrize("model", [{}, {"liquid": "nrtl"}])
def test_a_frozen_package_with_refitted_curves_needs_no_database(model, monkeypatch):
    fluid = package(["MDEA", "linalool", "parahydrogen", "cyclopentyl methyl ether"], **model)
    frozen, state = fluid.freeze(), {"z": [1, 1, 0, 1], "T": 350, "P": 1e5}

    def absent(*arguments):
        raise AssertionError(f"a table was read: {arguments}")

    for reader in ("data_file", "search_file"):
        monkeypatch.setattr(tables, reader, absent)
    monkeypatch.setattr(tables.Table, "row", absent)
    again = tieline.Package.from_dict(frozen)
    assert (again.id, again.warnings, again.flash(**state).H) == (fluid.id, fluid.warnings, fluid.flash(**state).H)


def test_a_refit_restates_the_sizes():
    before = package(["propylene glycol"])
    assert stated(warning(before, "vapor-pressure-off"))[0] > 50
    T = [320.0, 350.0, 380.0]
    points = {"T": T, "P": [PropsSI("P", "T", each, "Q", 0, "PropyleneGlycol") for each in T]}
    after = tieline.Package.from_dict(tieline.fit(before, points, "omega").definition)
    assert "vapor-pressure-off" not in [each.code for each in after.warnings]
    size, _ = stated(warning(after, "boiling-point-off"))
    assert size == pytest.approx(after.flash([1], P=101325, VF=0).T - before.freeze()["compounds"][0]["tb"], abs=0.1)


def test_an_edit_restates_the_sizes():
    frozen = package(["methanol"]).freeze()
    frozen["compounds"][0]["omega"] = 0.4
    edited = tieline.Package.from_dict(frozen)
    size, state = stated(warning(edited, "liquid-cp-off"))
    real = saturated(edited, "heatCapacityCp", state["T"]) / PropsSI("Cpmolar", "T", state["T"], "Q", 0, "methanol")
    assert size == pytest.approx(100 * (real - 1), abs=1.5)


@pytest.mark.parametrize(
    "name", ["1,3-propanediol", "1,4-butanediol", "2-ethoxyethanol", "furfuryl alcohol", "eugenol"]
)
def test_a_liquid_with_little_data_gains_heat_capacity_as_it_warms(name):
    fluid = package([name], liquid="nrtl")
    assert saturated(fluid, "heatCapacityCp", 400.0) > saturated(fluid, "heatCapacityCp", 300.0)


def test_mercury_at_room_temperature_needs_no_warning():
    assert not package(["mercury"]).flash([1], T=298.15, P=2e5).warnings
