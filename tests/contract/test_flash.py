"""Single flashes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.contract.fluids import FEED, PAIRS, P, T, specifications_of
from tieline import InvalidInput, NoSolution, NotAvailable, OutOfRange


def test_a_split_balances_and_has_equal_fugacities(gas):
    state = gas.flash(T=T, P=P)
    vapor, liquid = state.phases
    assert (vapor.label, liquid.label) == ("Vapor", "Liquid")
    assert state.vapor_fraction == vapor.fraction
    assert_allclose(vapor.fraction * vapor.x + liquid.fraction * liquid.x, FEED, rtol=1e-12)
    assert vapor.fraction * vapor.H + liquid.fraction * liquid.H == pytest.approx(state.H, rel=1e-12)
    ln_f = [np.log(phase.x) + gas.ln_phi(T, P, phase.x, phase.label).value for phase in state.phases]
    assert_allclose(*ln_f, rtol=0, atol=1e-8)


@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
def test_every_pair_of_specifications_finds_the_state_again(gas, pair):
    state = gas.flash(T=T, P=2e6)
    again = gas.flash(**specifications_of(state, pair))
    assert_allclose([again.T, again.P, again.vapor_fraction], [T, 2e6, state.vapor_fraction], rtol=1e-6)


def test_a_bubble_point_has_a_vapour_of_no_amount(gas):
    state = gas.flash(P=2e6, VF=0)
    assert [(phase.label, phase.fraction) for phase in state.phases] == [("Vapor", 0), ("Liquid", 1)]


def test_the_retrograde_dew_point_lies_above_the_normal_one(gas):
    normal, retrograde = (gas.flash(T=380.0, VF=1, solution=each) for each in ("normal", "retrograde"))
    assert retrograde.P > 2 * normal.P


def test_a_vapour_fraction_by_mass(gas):
    state = gas.flash(P=P, VF=0.5, vf_basis="mass")
    vapor, liquid = (phase.fraction * phase.V * phase.mass_density for phase in state.phases)
    assert vapor == pytest.approx(liquid, rel=1e-7)


def test_water_forms_a_third_phase_unless_it_is_forbidden(wet_gas):
    state = wet_gas.flash([0.5, 0.3, 0.2], T=T, P=P)
    assert [(each.label, each.aqueous) for each in state.phases] == [
        ("Vapor", False),
        ("Liquid", False),
        ("Liquid2", True),
    ]
    assert len(wet_gas.flash([0.5, 0.3, 0.2], T=T, P=P, phases=("Vapor", "Liquid")).phases) == 2


def test_a_feed_may_be_scaled_named_or_weighed(gas):
    expected = gas.flash([0.7, 0, 0.3, 0], T=T, P=P).H
    molar_masses = gas.constants("molecularWeight")["molecularWeight"]
    feeds = [
        {"z": [70, 0, 30, -1e-12]},
        {"z": {"n-pentane": 3, "Methane": 7}},
        {"z": molar_masses * [0.7, 0, 0.3, 0], "composition_basis": "mass"},
    ]
    assert_allclose([gas.flash(T=T, P=P, **feed).H for feed in feeds], expected, rtol=1e-10)


def test_a_specification_of_zero_counts_as_given(gas):
    assert pytest.approx(0, abs=1e-5) == gas.flash(P=P, H=0).H


def test_an_estimate_does_not_change_the_answer(gas):
    H = gas.flash(T=T, P=P).H
    assert pytest.approx(T, rel=1e-8) == gas.flash(P=P, H=H, T_estimate=900.0).T


def test_further_properties_come_with_each_phase(gas):
    names = ["heatCapacityCp", "fugacity", "fugacity.Dmoles"]
    for phase in gas.flash(T=T, P=P, properties=names).phases:
        expected = gas.properties(names, T, P, phase.x, phase.label)
        for name in names:
            assert_allclose(phase.properties[name], expected[name], rtol=1e-10)


def test_derivatives_match_differences(gas):
    slopes = gas.flash(T=T, P=P, derivatives=True).derivatives

    def difference(dT=0.0, dP=0.0, dz=0.0):
        states = (gas.flash(gas.z + sign * dz, T=T + sign * dT, P=P + sign * dP) for sign in (1, -1))
        above, below = (np.array([state.H, state.V, state.phases[1].fraction]) for state in states)
        return (above - below) / (2 * (dT + dP + np.sum(dz)))

    assert_allclose([slopes.dT.H, slopes.dT.V, slopes.dT.fraction[1]], difference(dT=0.02), rtol=1e-5)
    assert_allclose([slopes.dP.H, slopes.dP.V, slopes.dP.fraction[1]], difference(dP=2e3), rtol=1e-5)
    by_pentane = [slopes.dz.H[2], slopes.dz.V[2], slopes.dz.fraction[1, 2]]
    assert_allclose(by_pentane, difference(dz=np.array([0, 0, 1e-4, 0])), rtol=1e-5)


@pytest.mark.parametrize(
    ("changes", "error", "field"),
    [
        ({"T": float("nan")}, InvalidInput, "T"),
        ({"T": "300"}, InvalidInput, "T"),
        ({"T": [300.0, 310.0]}, InvalidInput, "T"),
        ({"T": 5000.0}, OutOfRange, "T"),
        ({"P": 1e12}, OutOfRange, "P"),
        ({"T": None, "VF": 1.5}, InvalidInput, "VF"),
        ({"z": [0.5, 0.5]}, InvalidInput, "z"),
        ({"z": [0.5, 0.6, -0.1, 0]}, InvalidInput, "z"),
        ({"z": [0, 0, 0, 0]}, InvalidInput, "z"),
        ({"z": [1, float("inf"), 0, 0]}, InvalidInput, "z"),
        ({"z": {"methan": 1}}, InvalidInput, "z"),
        ({"phases": ["Solid"]}, InvalidInput, "phases"),
        ({"phases": []}, InvalidInput, "phases"),
        ({"solution": "other"}, InvalidInput, "solution"),
        ({"composition_basis": "volume"}, InvalidInput, "composition_basis"),
    ],
    ids=str,
)
def test_bad_input_is_refused_by_name(gas, changes, error, field):
    with pytest.raises(error, match=field) as caught:
        gas.flash(**{"T": T, "P": P} | changes)
    assert caught.value.field == field


@pytest.mark.parametrize("specifications", [{}, {"T": T}, {"T": T, "P": P, "H": 0.0}], ids=str)
def test_a_flash_takes_exactly_two_specifications(gas, specifications):
    with pytest.raises(InvalidInput, match="two"):
        gas.flash(**specifications)


def test_an_unsupported_pair_is_not_available(gas):
    with pytest.raises(NotAvailable):
        gas.flash(H=0.0, S=0.0)


def test_there_is_no_dew_point_above_the_cricondenbar(gas):
    with pytest.raises(NoSolution):
        gas.flash(P=8e7, VF=1)
