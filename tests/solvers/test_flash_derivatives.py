import numpy as np
import pytest

import tieline
from tests.reference.fluids import FLUIDS

STATES = [("rich gas", 480, 5e6), ("rich gas", 280, 8e6), ("wet oil", 367, 2.5e6), ("methane and H2S", 190, 5e6)]


def outputs(result):
    return np.array([*(phase.fraction for phase in result.phases), result.vapor_fraction, result.H, result.S, result.V])


def columns(slopes):
    return np.array([*slopes.fraction, slopes.vapor_fraction, slopes.H, slopes.S, slopes.V])


@pytest.mark.parametrize(("name", "T", "P"), STATES)
def test_against_differences(name, T, P):
    package, z = FLUIDS[name].package, FLUIDS[name].z
    result = package.flash(z, T=T, P=P, derivatives=True)

    def assert_slope(found, flash, step):
        expected = (outputs(flash(step)) - outputs(flash(-step))) / (2 * step)
        assert np.all(np.abs(found - expected) <= 1e-5 * np.abs(expected) + 1e-11 * np.abs(outputs(result)) / step)

    assert_slope(columns(result.derivatives.dT), lambda d: package.flash(z, T=T + d, P=P), 1e-2)
    assert_slope(columns(result.derivatives.dP), lambda d: package.flash(z, T=T, P=P + d), 1e-4 * P)
    for j, unit in enumerate(np.eye(len(z))):
        by_amount = columns(result.derivatives.dz)[:, j]
        assert_slope(by_amount, lambda d, unit=unit: package.flash(z + d * unit, T=T, P=P), 2e-5)


def test_an_absent_compound_has_the_limit_of_a_trace():
    package, z = FLUIDS["rich gas"].package, FLUIDS["rich gas"].z
    absent, trace = (package.flash([x, *z[1:]], T=280, P=8e6, derivatives=True).derivatives.dz for x in (0, 1e-12))
    for name in ("fraction", "H", "V"):
        np.testing.assert_allclose(getattr(absent, name), getattr(trace, name), rtol=1e-7)
    assert absent.S[0] == np.inf


def test_at_a_dew_point_they_are_those_of_the_two_phase_side():
    package, z = FLUIDS["rich gas"].package, FLUIDS["rich gas"].z
    dew = package.flash(z, P=3e6, VF=1, derivatives=True)
    colder = package.flash(z, T=dew.T - 1e-4, P=3e6)
    assert dew.derivatives.dT.vapor_fraction == pytest.approx((1 - colder.vapor_fraction) / 1e-4, rel=1e-4)


def test_a_boiling_pure_compound_has_none():
    with pytest.raises(tieline.NotAvailable, match="jump"):
        FLUIDS["pure"].package.flash([1], P=1e6, VF=0.5, derivatives=True)
