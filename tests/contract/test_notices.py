"""Warnings and errors keep their data on every route."""

import json
import pickle

import pytest

from tieline_api.errors import NoSolution, OutOfRange

WET_CO2 = {"compounds": ["carbon dioxide", "water"]}


def facts(warnings):
    return [(each.code, each.weight) for each in warnings]


def test_a_warning_is_a_string_with_a_code_and_the_weightiest_comes_first(backend):
    package = backend.create_package(WET_CO2)
    warnings = package.flash([1, 1], T=313.15, P=100e5).warnings
    assert facts(warnings) == [("water-content", 3), ("density-off", 2), ("solubility-in-water", 1)]
    assert json.loads(json.dumps(warnings)) == list(warnings)
    assert facts(pickle.loads(pickle.dumps(warnings))) == facts(warnings)
    point = package.flash_batch([1, 1], T=[313.15, 600.0], P=100e5)[0]
    assert (point.warnings, facts(point.warnings)) == (warnings, facts(warnings))


def test_a_warning_carries_the_values_that_it_quotes(backend):
    (warning,) = backend.create_package({"compounds": ["benzene"]}).flash([1], T=260.0, P=1e5).warnings
    (melting,) = warning.quantities
    assert (warning.code, melting.unit, melting.value) == ("may-freeze", "K", pytest.approx(278.67, abs=0.1))
    assert "melts at 6 °C. No" in warning.in_units(lambda each: f"{each.value - 273.15:.0f} °C")


def test_an_error_carries_its_quantities(gas):
    with pytest.raises(NoSolution) as refusal:
        gas.flash(T=900.0, VF=1.0)
    assert [each.name for each in refusal.value.quantities] == ["T", "VF", "cricondentherm"]
    error = gas.flash_batch(T=[4000.0], P=1e5).errors[0]
    assert isinstance(error, OutOfRange)
    assert error.in_units(lambda each: f"<{each.value:g}>") == "T must be from <2> to <3000>; got <4000>."
