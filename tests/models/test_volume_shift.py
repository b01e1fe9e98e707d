"""What a volume shift changes, what it leaves alone, and how `auto` chooses one."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import tieline
from tieline.constants import R


def build(*compounds, **model):
    return tieline.Package.from_dict({"compounds": list(compounds), "model": model})


def density(package, T, P):
    return package.properties("density", T, P, [1], "Liquid", basis="mass")["density"]


def test_it_moves_volume_enthalpy_entropy_and_ln_phi_but_not_the_equilibrium():
    A, B = np.array([0.0, -6e-8]), np.array([-4e-6, 3e-5])
    compounds = [{"name": name, "shift": {"A": a, "B": b}} for name, a, b in zip(("C1", "nC10"), A, B, strict=True)]
    shifted, plain = build(*compounds), build("C1", "nC10", volume_shift="none")
    T, P, z = 350.0, 1e7, np.array([0.6, 0.4])
    first, second = shifted.flash(z, T=T, P=P), plain.flash(z, T=T, P=P)
    assert first.phases[1].x == pytest.approx(second.phases[1].x, rel=1e-9)
    moved = (first.V - second.V, first.H - second.H, first.S - second.S)
    assert moved == pytest.approx((-z @ (A * T + B), -z @ B * P, z @ A * P), rel=1e-6)
    change = shifted.ln_phi(T, P, z, "Liquid").value - plain.ln_phi(T, P, z, "Liquid").value
    assert change == pytest.approx(-(A * T + B) * P / (R * T))


@pytest.mark.parametrize("eos", ["pr78", "srk", "prg2"])
@pytest.mark.parametrize(
    ("name", "T", "P"), [("methane", 120, 1e6), ("propane", 260, 1e6), ("water", 300, 1e5), ("decane", 300, 1e5)]
)
def test_auto_gives_the_density_of_a_liquid(name, T, P, eos):
    assert density(build(name, eos=eos), T, P) == pytest.approx(PropsSI("D", "T", T, "P", P, name), rel=0.015)


def test_auto_is_constant_for_light_compounds_and_anchored_for_heavy_ones_and_cuts():
    frozen = build("ethane", "CO2", "hexane", {"name": "cut", "tb": 500.0, "sg": 0.82}).freeze()
    assert [each["shift"].get("a", 0) < 0 for each in frozen["compounds"]] == [False, False, True, True]


@pytest.mark.parametrize("eos", ["pr78", "srk"])
@pytest.mark.parametrize(("tb", "sg"), [(350.0, 0.7), (600.0, 0.87), (900.0, 1.02)])
def test_a_cut_returns_its_own_gravity(tb, sg, eos):
    package = build({"name": "cut", "tb": tb, "sg": sg}, eos=eos)
    assert density(package, 288.7056, 101325) == pytest.approx(999.016 * sg, rel=1e-6)


def test_a_given_density_is_met_at_its_own_state():
    package = build({"name": "toluene", "liquid_density": {"value": 830.0, "T": "80 degC", "P": "200 bar"}})
    assert density(package, 353.15, 2e7) == pytest.approx(830.0, rel=1e-6)


# Liquid densities in kg/m3 from the CRC Handbook; those at 20 degC are of the supercooled liquid.
@pytest.mark.parametrize(
    ("name", "T", "measured"), [("nC30", 293.15, 810), ("nC32", 293.15, 812), ("nC36", 353.15, 780)]
)
def test_a_heavy_hydrocarbon_has_its_measured_density(name, T, measured):
    assert density(build(name), T, 1e5) == pytest.approx(measured, rel=0.02)


@pytest.mark.parametrize(("name", "is_estimate"), [("nC30", True), ("nC32", False), ("nC34", True), ("nC36", False)])
def test_one_with_no_listed_density_takes_an_estimate(name, is_estimate):
    assert any("density is estimated" in each for each in build(name).warnings) == is_estimate


def test_what_is_not_shifted_is_reported():
    unknown = {"name": "x", "molar_mass": 58.0, "tc": 425.0, "pc": 38e5, "omega": 0.2, "cp_ig": [100.0]}
    assert any("No liquid density is known for x" in each for each in build(unknown).warnings)
    assert any("sets aside" in each for each in build(unknown | {"shift": 1e-6}, volume_shift="none").warnings)


@pytest.mark.parametrize(
    ("compound", "model", "cause"),
    [
        ("decane", {"volume_shift": "peneloux"}, "is for Redlich-Kwong"),
        ("decane", {"eos": "srk", "volume_shift": "ub-mw"}, "is for Peng-Robinson"),
        ({"name": "methane", "shift": 1e-3}, {}, "beside its covolume"),
        ({"name": "ethane", "liquid_density": 340.0}, {}, "too near its critical point"),
    ],
)
def test_a_shift_that_does_not_fit_is_refused(compound, model, cause):
    with pytest.raises(tieline.InvalidInput, match=cause):
        build(compound, **model)


def test_a_uv_flash_does_not_take_the_overcompressed_solution():
    package, z = build("methane", "decane", {"name": "cut", "tb": 750.0, "sg": 0.93}), [0.1, 0.3, 0.6]
    states = package.flash_batch(z, T=np.linspace(200, 600, 9)[:, None].repeat(3, 1).ravel(), P=[1e6, 1e7, 6e7] * 9)
    assert pytest.approx(states.T, rel=1e-6) == package.flash_batch(z, U=states.H - states.P * states.V, V=states.V).T
