"""Envelopes and critical points, against TP flashes, `thermo`'s derivatives and published figures."""

import numpy as np
import pytest
from thermo import PRMIX

import tieline
from tests.reference.fluids import FLUIDS, HARD_CASES, from_case

CLOSED = ["lean gas", "rich gas", "gas condensate", "near-critical oil", "narrow-boiling", "azeotropic refrigerant"]


@pytest.mark.parametrize("name", [*CLOSED, "CO2 and oil", "sour gas", "hydrogen-rich"])
def test_the_number_of_phases_changes_across_the_boundary(name):
    package, z = FLUIDS[name].package, FLUIDS[name].z
    envelope = package.envelope(z)
    for curve in envelope.curves:
        resolved = curve.stable.copy()  # docs/flash.md: a split this near a critical point is lost in round-off
        for point in envelope.critical_points:
            resolved &= np.abs(curve.P / point.P - 1) + np.abs(curve.T / point.T - 1) > 1e-5
        T, P = curve.T[resolved][1:-1], curve.P[resolved][1:-1]
        sizes = [1 + size * sign for size in (1e-6, 1e-9) for sign in (-1, 1)]  # some bands are thinner than 1e-6
        steps = [(size, 1) for size in sizes] + [(1, size) for size in sizes]
        counts = np.array([package.flash_batch(z, T=T * a, P=P * b).phase_count for a, b in steps])
        assert (counts.min(axis=0) == 1).all()
        assert (counts.max(axis=0) > 1).all()


@pytest.mark.parametrize("name", [*CLOSED, "pure", "50 compounds"])
def test_a_closed_envelope_goes_up_and_down_once_through_its_critical_point(name):
    envelope = FLUIDS[name].package.envelope(FLUIDS[name].z, vapor_fractions=[0.5])
    (critical,) = envelope.critical_points
    assert [curve.kind for curve in envelope.curves].count("dew") == 1
    assert pytest.approx(1e4) == envelope.P[0]
    assert pytest.approx(1e4) == envelope.P[-1] or "third phase" in envelope.warnings[0]
    assert np.count_nonzero(envelope.T == critical.T) == 1
    assert envelope.curves[-1].T[-1] == critical.T
    assert (envelope.P.max(), envelope.T.max()) == (envelope.cricondenbar.P, envelope.cricondentherm.T)
    assert not any("followed" in warning for warning in envelope.warnings)


def test_known_landmarks():
    """The figures come with the hard cases, from another implementation."""
    y8, co2 = (from_case(HARD_CASES[name]) for name in ("y8-critical-tp", "co2-c1-above-cricondenbar-pvf"))
    assert pytest.approx(437.7, abs=0.05) == y8.package.envelope(y8.z).cricondentherm.T
    assert pytest.approx(5.53e6, abs=5e3) == co2.package.envelope(co2.z).cricondenbar.P


@pytest.mark.parametrize("name", ["CO2 and oil", "methane and H2S", "hydrogen-rich"])
def test_an_open_envelope_ends_at_the_limit(name):
    envelope = FLUIDS[name].package.envelope(FLUIDS[name].z, max_pressure=7e7)
    assert envelope.P.max() == pytest.approx(7e7, rel=1e-8)
    assert any("open" in warning for warning in envelope.warnings)
    assert envelope.T.max() == envelope.cricondentherm.T


@pytest.mark.parametrize(
    ("z", "rises_again"),
    [
        ({"CO2": 0.96, "nitrogen": 0.04}, True),
        ({"CO2": 0.96, "hydrogen": 0.04}, True),
        ({"methane": 0.9, "ethane": 0.06, "propane": 0.03, "helium": 0.01}, True),
        ({"CO2": 0.96, "argon": 0.04}, False),
    ],
)
def test_the_cricondenbar_is_the_turning_point_beside_the_critical_point(z, rises_again):
    package = tieline.Package.from_dict({"compounds": list(z)})
    envelope = package.envelope(z)
    top, (critical,) = envelope.cricondenbar, envelope.critical_points
    assert pytest.approx((critical.T, critical.P), rel=0.04) == (top.T, top.P)
    assert len(package.flash(z, T=top.T, P=top.P * (1 - 1e-4)).phases) == 2
    words = [warning for warning in envelope.warnings if warning.code == "local-cricondenbar"]
    assert len(words) == rises_again
    T = words[0].quantities[1].value if rises_again else 220.0
    assert (
        package.flash_batch(z, T=np.linspace(T + 0.5, top.T + 20, 400), P=top.P * (1 + 1e-4)).phase_count == 1
    ).all()
    assert len(package.flash(z, T=T - 0.5, P=top.P).phases) == 1 + rises_again


@pytest.mark.parametrize(("hydrogen", "limit"), [(0.2, 1e8), (0.02, 7e6)])
def test_a_line_that_never_turns_below_the_limit_has_no_cricondenbar(hydrogen, limit):
    package = tieline.Package.from_dict({"compounds": ["CO2", "hydrogen"]})
    envelope = package.envelope([1 - hydrogen, hydrogen], max_pressure=limit)
    assert envelope.cricondenbar is None
    (warning,) = (warning for warning in envelope.warnings if warning.code == "open-envelope")
    assert warning.in_units(lambda P: f"{P.value / 1e5:g} bar").endswith(f"limit of {limit / 1e5:g} bar.")


def test_a_wet_feed_has_its_dry_envelope_and_a_water_dew_line():
    package, z = FLUIDS["wet gas"].package, FLUIDS["wet gas"].z
    wet, dry = package.envelope(z), package.envelope([*z[:-1], 0])
    assert pytest.approx(dry.cricondenbar.P) == wet.cricondenbar.P
    assert "dry feed" in wet.warnings[0]
    (line,) = (curve for curve in wet.curves if curve.kind == "water-dew")
    for step, expected in ((-1e-4, True), (1e-4, False)):
        assert (package.flash_batch(z, T=line.T + step, P=line.P).phases.aqueous.any(axis=1) == expected).all()


def test_a_pure_compounds_critical_point_is_its_constants():
    fluid = FLUIDS["pure"]
    (point,), (propane,) = fluid.package.critical_points(fluid.z), fluid.document["compounds"]
    assert pytest.approx((propane["tc"], propane["pc"]), rel=1e-9) == (point.T, point.P)
    assert pytest.approx(0.3074013087, rel=1e-7) == point.P * point.V / (8.31446261815324 * point.T)


@pytest.mark.parametrize("name", ["gas condensate", "sour gas", "azeotropic CO2 and ethane"])
def test_gibbs_conditions_hold_at_a_critical_point(name):
    """In `thermo`, the least curvature of G vanishes there, and does so to second order along its direction."""
    fluid, model = FLUIDS[name], FLUIDS[name].cubic
    constants = {"Tcs": model.tc.tolist(), "Pcs": model.pc.tolist(), "omegas": model.omega.tolist()}

    def softest(point, x):
        eos = PRMIX(T=point.T, P=point.P, zs=x.tolist(), kijs=model.kij.tolist(), **constants)
        slopes = np.array(eos.dlnphis_dns(eos.Z_l if hasattr(eos, "Z_l") else eos.Z_g))
        values, vectors = np.linalg.eigh(np.eye(len(x)) + np.sqrt(np.outer(x, x)) * slopes)
        return values[0], np.sqrt(x) * vectors[:, 0]

    points = fluid.package.critical_points(fluid.z)
    assert len(points) == (2 if name == "sour gas" else 1)
    assert sorted(points, key=lambda point: -point.T) == list(points)
    for point in points:
        curvature, direction = softest(point, fluid.z)
        sides = [softest(point, fluid.z + step * direction)[0] for step in (-1e-5, 1e-5)]
        assert curvature == pytest.approx(0, abs=1e-7)
        assert abs(sides[1] - sides[0]) < 0.05 * sum(sides) + 1e-10
