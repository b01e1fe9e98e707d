"""What a batch gives beyond the flash: properties, bulk figures, and an error for each cell that is no number."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.contract.fluids import FEED, P, T
from tieline_api.errors import InvalidInput, OutOfRange

NAMES = ["viscosity", "heatCapacityCp", "molecularWeight", "speedOfSound", "activityCoefficient", "fugacity.Dmoles"]


def assert_as_single_flashes(package, names, z=None, phases=None, **states):
    batch = package.flash_batch(z, properties=names, phases=phases, **states)
    for i, found in enumerate(batch):
        single = package.flash(z, properties=names, phases=phases, **{key: of[i] for key, of in states.items()})
        assert sorted(found.warnings) == sorted(single.warnings)
        for k, (phase, expected) in enumerate(zip(found.phases, single.phases, strict=True)):
            for name in names:
                assert_allclose(phase.properties[name], expected.properties[name], rtol=1e-12, atol=1e-9)
                assert_array_equal(batch.phases.properties[name][i, k], phase.properties[name])
    return batch


def test_each_phase_has_the_properties_of_a_single_flash(wet_gas):
    batch = assert_as_single_flashes(wet_gas, NAMES, [1, 1, 1], T=[290, 400, 600, 300], P=[5e6, 2e6, 1e5, 9e7])
    assert set(batch.phase_count) == {1, 2, 3}
    assert not batch.phases.properties["viscosity"][2, 1:].any()


def test_a_phase_is_described_on_its_own_root_whatever_its_label(gas):
    states = {"T": [300, 300, 250], "P": [1e5, 15e5, 3e5]}
    for phases in (None, ["Vapor"], ["Liquid"]):
        batch = assert_as_single_flashes(gas, ["volume"], {"propane": 1}, phases, **states)
        assert_allclose(batch.phases.properties["volume"][:, 0], batch.V, rtol=1e-9)


def test_a_property_that_fails_at_one_point_fails_only_that_point(gas):
    with pytest.raises(OutOfRange) as single:
        gas.flash({"C7-C12": 1}, T=60, P=9e8, properties="viscosity")
    batch = gas.flash_batch({"C7-C12": 1}, T=[300, 60, -1], P=[1e5, 9e8, 1e5], properties="viscosity")
    assert batch.ok.tolist() == [True, False, False]
    assert str(batch.errors[1]) == str(single.value)
    assert np.isnan(batch.H[1]) and batch.phase_count[1] == 0 and not batch.phases.x[1].any()


def test_an_unknown_property_fails_the_call(gas):
    with pytest.raises(InvalidInput, match="Did you mean 'viscosity'"):
        gas.flash_batch(T=[T], P=P, properties=["viscocity"])


@pytest.mark.parametrize("basis", ["mole", "mass"])
def test_bulk_figures_of_many_feeds_are_those_of_each(gas, basis):
    feeds = [FEED, [1, 0, 0, 0], [0, 0, 0, 0], [0, 2, 1, 0], [1, -1, 0, 0]]
    batch = gas.bulk_batch(feeds, composition_basis=basis)
    assert batch.ok.tolist() == [True, True, False, True, False]
    assert "not negative" in str(batch.errors[4]) and np.isnan(batch.molar_mass[4])
    for i in (0, 1, 3):
        single = gas.bulk(feeds[i], composition_basis=basis)
        assert batch[i].warnings == single.warnings
        assert_allclose(list(vars(batch[i]).values())[:-1], list(vars(single).values())[:-1], rtol=1e-13)
    assert batch.gross_heating_value[1] == pytest.approx(890.58e3, rel=1e-3)  # methane in ISO 6976, recalled
    assert len(gas.bulk_batch(np.zeros((0, 4)))) == 0


@pytest.mark.parametrize(
    "cells",
    [[T, "Bad Input", None], np.array([T, "Bad Input", np.nan], dtype=object), pd.Series([str(T), "Bad Input", None])],
    ids=["list", "array", "series"],
)
def test_a_cell_that_is_no_number_fails_its_own_point(gas, cells):
    batch = gas.flash_batch(T=cells, P=P)
    assert batch.ok.tolist() == [True, False, False]
    assert batch[0].H == gas.flash(T=T, P=P).H
    assert str(batch.errors[1]) == "T must be a number; got 'Bad Input'."


def test_so_does_one_among_the_amounts(gas):
    by_name = {"methane": [9, "I/O Timeout"], "propane": [1, 1]}
    for z in ([[9, 1, 0, 0], ["I/O Timeout", 1, 0, 0]], by_name, pd.DataFrame(by_name)):
        for batch in (gas.flash_batch(z, T=T, P=P), gas.bulk_batch(z)):
            assert batch.ok.tolist() == [True, False]
            assert "'I/O Timeout'" in str(batch.errors[1])
