"""A small, seeded run of the reliability benchmark, and the states at which it once found a fault."""

import numpy as np
import pytest

import tieline
from tests.reference.audit import UNSTABLE, least_distance
from tests.reference.fluids import COMPOUNDS, FLUIDS, from_case, from_names
from tests.reference.survey import survey


@pytest.mark.parametrize("name", FLUIDS)
def test_no_answer_is_wrong_or_missing(name):
    outcome = survey(FLUIDS[name], count=100 if name == "50 compounds" else 1200, audits=6, seed=2026)
    assert outcome.faults == []
    assert outcome.counts["1 phases"] > 0


def test_the_audit_notices_a_missed_phase():
    fluid, rng = FLUIDS["methane and H2S"], np.random.default_rng(0)
    one_liquid = fluid.package.flash(fluid.z, T=190, P=4.053e6, phases=["Liquid"])
    assert least_distance(fluid.cubic, one_liquid, rng) < UNSTABLE


def test_a_second_liquid_close_to_the_first_is_found_up_to_its_boundary():
    package, z = FLUIDS["CO2 and oil"].package, [0.8127, 0, 0.1618, 0.0255]
    batch = package.flash_batch(z, T=314.853, P=np.linspace(7.1e6, 7.3e6, 2001))
    first = np.flatnonzero(batch.phase_count == 3)[0]
    assert batch.phases.fraction[first].min() < 0.01  # a phase that is found late enters with a jump


def test_a_liquid_between_a_gas_and_a_heavy_oil():
    amounts = {"BSB-PC2": 0.1129, "isobutane": 0.2522, "hydrogen": 0.0788, "argon": 0.5561}
    pairs = {("BSB-PC2", "hydrogen"): 0.116, ("BSB-PC2", "argon"): 0.057, ("isobutane", "hydrogen"): -0.072}
    fluid, rng = from_names("srk", amounts, pairs | {("isobutane", "argon"): -0.025}), np.random.default_rng(0)
    batch = fluid.package.flash_batch(fluid.z, T=np.linspace(184, 204, 11), P=1.063e7)
    assert batch.phase_count.max() == 3
    for result in batch:
        assert least_distance(fluid.cubic, result, rng) > UNSTABLE


@pytest.mark.parametrize(
    ("amounts", "pairs", "T", "P"),
    [
        (
            {"R1234yf": 0.2686, "BSB-C1": 0.2755, "n-decane": 0.2265, "BSB-PC2": 0.2294},
            {("n-decane", "R1234yf"): 0.088, ("BSB-PC2", "BSB-C1"): 0.135},
            211.16,
            1.003e7,
        ),
        (
            {"hydrogen sulfide": 0.2633, "n-butane": 0.4939, "BSB-PC2": 0.2428},
            {
                ("n-butane", "hydrogen sulfide"): 0.038,
                ("BSB-PC2", "hydrogen sulfide"): 0.1,
                ("BSB-PC2", "n-butane"): 0.009,
            },
            179.55,
            3.9e5,
        ),
        (
            {"methane": 0.2061, "ethane": 0.2188, "propane": 0.2544, "BSB-PC2": 0.3207},
            {("propane", "methane"): 0.029, ("propane", "ethane"): 0.008, ("BSB-PC2", "methane"): 0.094},
            201.41,
            4.55e6,
        ),
    ],
)
def test_a_liquid_between_a_cold_oil_and_a_phase_that_nearly_forms(amounts, pairs, T, P):
    fluid = from_names("pr78", amounts, pairs)
    result = fluid.package.flash(fluid.z, T=T, P=P)
    assert len(result.phases) == 2
    assert least_distance(fluid.cubic, result, np.random.default_rng(0)) > UNSTABLE


def test_a_liquid_between_a_waxy_oil_and_liquid_h2s():
    eicosane = COMPOUNDS["n-decane"] | {"name": "C20", "tc": 768.0, "pc": 1.07e6, "omega": 0.88, "molar_mass": 282.5}
    kij = [[0, 0.018, 0.122], [0.018, 0, 0.014], [0.122, 0.014, 0]]
    compounds = [COMPOUNDS["hydrogen sulfide"], COMPOUNDS["n-decane"], eicosane]
    fluid = from_case({"eos": "pr78", "kij": kij, "components": compounds, "z": [0.3076, 0.3103, 0.3822]})
    for result in fluid.package.flash_batch(fluid.z, T=np.linspace(224, 236, 5), P=7e5):
        assert least_distance(fluid.cubic, result, np.random.default_rng(0)) > UNSTABLE


def test_a_liquid_like_a_cold_oil_without_its_heavy_end():
    amounts = {"R134a": 0.0128, "methane": 0.9181, "n-heptane": 0.04143, "BSB-PC2": 0.02767}
    pairs = {("methane", "R134a"): 0.084, ("n-heptane", "R134a"): 0.028, ("BSB-PC2", "methane"): 0.057}
    fluid = from_names("pr78", amounts, pairs)
    result = fluid.package.flash(fluid.z, T=197.21, P=4.93e6)
    assert len(result.phases) == 3
    assert least_distance(fluid.cubic, result, np.random.default_rng(0)) > UNSTABLE


@pytest.mark.parametrize("pair", ["UV", "TV", "PV", "PH"])
def test_cold_states_of_three_liquids_come_back(pair):
    """At the same volume a little colder there are four phases, and without one of them U is met a second time."""
    package = tieline.Package.from_dict({"compounds": ["heptane", "water", "CO2", "isobutane"]})
    z, rng = [0.0165, 0.104, 0.2665, 0.613], np.random.default_rng(0)
    tp = package.flash_batch(z, T=[199.72, *rng.uniform(185, 205, 40)], P=[17.04e5, *rng.uniform(5e5, 5e6, 40)])
    assert tp.phase_count[0] == 3
    values = {"T": tp.T, "P": tp.P, "H": tp.H, "V": tp.V, "U": tp.H - tp.P * tp.V}
    back = package.flash_batch(z, **{name: values[name] for name in pair})
    np.testing.assert_allclose(back.T, tp.T, rtol=1e-7)
    np.testing.assert_allclose(back.P, tp.P, rtol=1e-4)
    np.testing.assert_allclose(back.phases.fraction, tp.phases.fraction, atol=1e-5)


def test_ethanol_draws_water_out_of_a_fuel():
    kij = [[0, -0.05, 0.452, 0.405], [-0.05, 0, 0.005, 0.016], [0.452, 0.005, 0, 0.029], [0.405, 0.016, 0.029, 0]]
    names = ["water", "ethanol", "benzene", "n-heptane"]
    package = tieline.Package.from_dict({"model": {"eos": "srk", "kij": kij}, "compounds": names})
    batch = package.flash_batch([0.0272, 0.6371, 0.1727, 0.163], T=np.linspace(360, 320, 801), P=7e6)
    first = np.flatnonzero(batch.phase_count == 2)[0]
    assert 0 < batch.phases.fraction[first, :2].min() < 2e-4 < first


def test_close_to_the_critical_point_the_phases_are_of_like_size():
    fluid = FLUIDS["gas condensate"]
    (critical,) = fluid.package.critical_points(fluid.z)
    for below in (1e-3, 1e-4, 1e-5):
        result = fluid.package.flash(fluid.z, T=critical.T, P=critical.P * (1 - below))
        assert result.vapor_fraction == pytest.approx(0.5, abs=2 * below**0.5)
        assert len(fluid.package.flash(fluid.z, T=critical.T, P=critical.P * (1 + below)).phases) == 1


@pytest.mark.parametrize("phases", [None, ("Vapor", "Liquid")])
@pytest.mark.parametrize("name", ["narrow-boiling", "azeotropic refrigerant", "azeotropic CO2 and ethane"])
def test_a_narrow_two_phase_band_is_found_up_to_the_critical_point(name, phases):
    package, z = FLUIDS[name].package, FLUIDS[name].z
    (critical,) = package.critical_points(z)
    for below in np.geomspace(3e-5, 1e-2, 12):
        for VF in (0.01, 0.5, 0.99):
            inside = package.flash(z, T=critical.T * (1 - below), VF=VF)
            assert package.flash(z, T=inside.T, P=inside.P, phases=phases).vapor_fraction == pytest.approx(VF, abs=2e-3)
