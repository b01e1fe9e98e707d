"""The names of phases, and what happens when the caller allows fewer of them."""

import pytest

import tieline
from tests.reference.fluids import FLUIDS, from_names


def labels(result):
    return [phase.label + "*" * phase.aqueous for phase in result.phases]


@pytest.mark.parametrize(
    ("amounts", "T", "P", "expected"),
    [
        ({"hydrogen": 1}, 300, 9e7, ["Vapor"]),
        ({"hydrogen": 1}, 18, 1e5, ["Liquid"]),
        ({"helium": 1}, 300, 5e8, ["Vapor"]),
        ({"methane": 1}, 300, 5e7, ["Vapor"]),
        ({"carbon dioxide": 1}, 290, 1.5e7, ["Liquid"]),
        ({"carbon dioxide": 1}, 320, 1.5e7, ["Vapor"]),
        ({"water": 1}, 300, 1e8, ["Liquid*"]),
        ({"water": 1}, 400, 1e5, ["Vapor"]),
        ({"water": 1, "n-hexane": 1}, 300, 1e5, ["Liquid", "Liquid2*"]),
        ({"water": 1, "methane": 1}, 300, 3e7, ["Vapor", "Liquid*"]),
        ({"water": 1, "propane": 1}, 300, 3e6, ["Liquid", "Liquid2*"]),
        ({"water": 1, "n-decane": 1, "methane": 1}, 300, 1e6, ["Vapor", "Liquid", "Liquid2*"]),
        ({"water": 1, "n-decane": 1, "methane": 1}, 300, 4e7, ["Liquid", "Liquid2*"]),
        ({"methane": 1, "n-decane": 1}, 350, 4e7, ["Liquid"]),
    ],
)
def test_labels(amounts, T, P, expected):
    fluid = from_names("pr78", amounts, {("water", name): 0.5 for name in amounts if name != "water"})
    assert labels(fluid.package.flash(fluid.z, T=T, P=P)) == expected


def test_two_liquids_have_no_vapour():
    fluid = FLUIDS["methane and H2S"]
    result = fluid.package.flash(fluid.z, T=190, P=4.053e6)
    assert (labels(result), result.vapor_fraction) == (["Liquid", "Liquid2"], 0)


@pytest.mark.parametrize("name", ["gas condensate", "near-critical oil", "lean gas"])
def test_a_dense_fluid_is_liquid_above_its_bubble_line_and_vapour_above_its_dew_line(name):
    package, z = FLUIDS[name].package, FLUIDS[name].z
    (critical,) = package.critical_points(z)
    found = [labels(package.flash(z, T=critical.T + step, P=1.15 * critical.P)) for step in (-1, 1)]
    assert found == [["Liquid"], ["Vapor"]]


def test_the_dense_gas_over_a_cold_condensate_is_its_vapour():
    fluid = FLUIDS["50 compounds"]
    bubble = fluid.package.flash(fluid.z, T=250, VF=0)
    assert labels(fluid.package.flash(fluid.z, T=250, P=0.99 * bubble.P)) == ["Vapor", "Liquid"]


@pytest.mark.parametrize(
    ("phases", "expected"),
    [
        (("Liquid", "Liquid2"), ["Liquid", "Liquid2*"]),
        (("Liquid",), ["Liquid"]),
        (("Vapor",), ["Vapor"]),
    ],
)
def test_a_phase_that_is_left_out_is_reported(phases, expected):
    package, z = FLUIDS["wet oil"].package, FLUIDS["wet oil"].z
    result = package.flash(z, T=367.15, P=2.5e6, phases=phases)
    assert labels(result) == expected
    assert "not the most stable" in result.warnings[0]
    stable = package.flash(z, T=367.15, P=2.5e6)
    assert result.H - result.T * result.S > stable.H - stable.T * stable.S
    assert pytest.approx(367.15, rel=1e-7) == package.flash(z, P=2.5e6, H=result.H, phases=phases).T


def test_a_restriction_that_the_stable_state_meets_changes_nothing():
    package, z = FLUIDS["wet oil"].package, FLUIDS["wet oil"].z
    stable = package.flash(z, T=320, P=2e7)
    for state in ({"T": 320, "P": 2e7}, {"P": 2e7, "H": stable.H}):
        result = package.flash(z, **state, phases=("Liquid", "Liquid2"))
        assert (labels(result), result.warnings) == (["Liquid", "Liquid2*"], ())
        assert pytest.approx(stable.V, rel=1e-9) == result.V


def test_a_fourth_phase_is_reported():
    pairs = {("water", "methane"): 0.5, ("water", "hydrogen sulfide"): 0.2, ("methane", "hydrogen sulfide"): 0.08}
    pairs |= {("water", "helium"): 0.5}
    fluid = from_names("srk", {"helium": 1, "methane": 5, "hydrogen sulfide": 3, "water": 1}, pairs)
    result = fluid.package.flash(fluid.z, T=160, P=5e6)
    assert len(result.phases) == 3
    assert "fourth" in result.warnings[0]


def test_freezing_and_extrapolation_are_reported():
    package = tieline.Package.from_dict({"compounds": ["methane", "water"]})
    assert package.flash([1, 1], T=300, P=1e5).warnings == ()
    assert "water may freeze" in package.flash([1, 1], T=260, P=1e5).warnings[0]
    assert package.flash([1, 1e-9], T=260, P=1e5).warnings == ()
    assert "extrapolated" in package.flash([1, 0], T=10, P=1e5).warnings[-1]
