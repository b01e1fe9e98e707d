"""Batches: each point as its single call gives it, and a bad point fails alone."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.contract.fluids import FEED, P, T
from tieline import InvalidInput, OutOfRange

TEMPERATURES = np.linspace(150, 500, 40)


def test_each_point_is_its_single_flash(gas):
    batch = gas.flash_batch(T=TEMPERATURES, P=P)
    assert set(batch.phase_count) >= {1, 2}
    for temperature, point in zip(TEMPERATURES, batch, strict=True):
        single = gas.flash(T=temperature, P=P)
        assert (point.H, point.vapor_fraction, point.warnings) == (single.H, single.vapor_fraction, single.warnings)
        assert [phase.label for phase in point.phases] == [phase.label for phase in single.phases]
        assert_array_equal([phase.x for phase in point.phases], [phase.x for phase in single.phases])


def test_enthalpies_lead_back_to_the_temperatures_on_any_number_of_threads(gas):
    H = gas.flash_batch(T=TEMPERATURES, P=P).H
    one, two = (gas.flash_batch(P=P, H=H, threads=threads) for threads in (1, 2))
    assert_allclose(one.T, TEMPERATURES, rtol=1e-7)
    assert_array_equal(one.T, two.T)


def test_feeds_may_differ_by_point(gas):
    by_name = gas.flash_batch({"methane": [1, 2, 3], "n-pentane": 1}, T=T, P=P)
    assert_array_equal(by_name.H, [gas.flash([amount, 0, 1, 0], T=T, P=P).H for amount in (1, 2, 3)])


def test_a_bad_point_fails_alone(gas):
    batch = gas.flash_batch([FEED, FEED, FEED, [1, -1, 0, 0], FEED], T=[T, np.nan, 9000, T, T], P=P)
    assert batch.ok.tolist() == [True, False, False, False, True]
    assert_array_equal(np.isnan(batch.H), ~batch.ok)
    assert {i: (type(error), error.field) for i, error in batch.errors.items()} == {
        1: (InvalidInput, "T"),
        2: (OutOfRange, "T"),
        3: (InvalidInput, "z"),
    }
    with pytest.raises(OutOfRange):
        batch[-3]


def test_a_batch_may_be_empty_or_have_one_point(gas):
    assert len(gas.flash_batch(T=[], P=P)) == 0
    assert len(gas.flash_batch(np.zeros((0, 4)), T=T, P=P)) == 0
    assert gas.ln_phi_batch([], P, FEED, "Vapor").value.shape == (0, 4)
    assert gas.flash_batch(T=T, P=P).T.tolist() == [T]


@pytest.mark.parametrize(
    ("arguments", "culprit"),
    [
        ({"T": [T, T], "P": [P, P, P]}, "T has 2, P has 3"),
        ({"T": [[T]], "P": P}, "flat"),
        ({"T": T, "P": P, "threads": 0}, "threads"),
        ({"T": [T, T]}, "two"),
    ],
)
def test_a_malformed_batch_fails_whole(gas, arguments, culprit):
    with pytest.raises(InvalidInput, match=culprit):
        gas.flash_batch(**arguments)


def test_ln_phi_in_a_batch(gas):
    batch = gas.ln_phi_batch([400.0, np.nan, 450.0], P, FEED, "Vapor", derivatives=True)
    single = gas.ln_phi(450.0, P, FEED, "Vapor", derivatives=True)
    assert batch.ok.tolist() == [True, False, True]
    assert np.isnan(batch.value[1]).all()
    for name in ("value", "dT", "dP", "dn"):
        assert_array_equal(getattr(batch[2], name), getattr(single, name))


def test_properties_in_a_batch(gas):
    names = ["enthalpy", "fugacity", "fugacity.Dmoles"]
    batch = gas.properties_batch(names, [400.0, 450.0, 1.0], P, FEED, "Vapor")
    single = gas.properties(names, 450.0, P, FEED, "Vapor")
    assert [batch[name].shape for name in names] == [(3,), (3, 4), (3, 4, 4)]
    assert isinstance(batch.errors[2], OutOfRange)
    for name in names:
        assert_array_equal(batch[1][name], single[name])


def test_a_masked_value_fails_its_point(gas):
    batch = gas.flash_batch(T=np.ma.array([300.0, 310.0], mask=[False, True]), P=5e6)
    assert batch.ok.tolist() == [True, False]
