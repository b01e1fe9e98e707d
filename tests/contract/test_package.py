"""Building packages, and reading what is in them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.contract.fluids import FEED, GAS, P, T
from tieline import InvalidInput


def test_a_package_tells_its_name_compounds_and_normalised_feed(gas):
    assert gas.name == "gas"
    assert gas.compounds == ("methane", "propane", "n-pentane", "C7-C12")
    assert_allclose(gas.z, FEED, rtol=1e-15)


def test_the_default_feed_cannot_be_changed(gas):
    with pytest.raises(ValueError, match="read-only"):
        gas.z[0] = 0


def test_without_amounts_a_flash_needs_a_feed(wet_gas):
    assert wet_gas.z is None
    with pytest.raises(InvalidInput, match="no default composition"):
        wet_gas.flash(T=T, P=P)


def test_the_frozen_form_builds_the_same_package(backend, gas):
    again = backend.create_package(gas.freeze())
    assert again.id == gas.id
    assert again.flash(T=T, P=P).H == gas.flash(T=T, P=P).H


def test_another_number_gives_another_id(backend, gas):
    changed = backend.create_package(GAS | {"pairs": [{"compounds": ["methane", "propane"], "kij": 0.05}]})
    assert changed.id != gas.id


def test_the_description_covers_every_compound(gas):
    assert all(name in gas.describe() for name in gas.compounds)


def test_constants_are_numbers_or_text_with_none_for_unknown(gas):
    constants = gas.constants(["CRITICALtemperature", "molecularWeight", "casRegistryNumber"])
    assert constants["CRITICALtemperature"].dtype == np.float64
    assert_allclose(constants["CRITICALtemperature"][:3], [190.56, 369.89, 469.7], rtol=1e-3)
    assert constants["molecularWeight"][0] == pytest.approx(16.043, rel=1e-4)
    assert constants["casRegistryNumber"].tolist() == ["74-82-8", "74-98-6", "109-66-0", None]


def test_a_pseudo_component_has_the_constants_of_the_estimate(backend, gas):
    estimate = backend.estimate(tb=423.15, sg=0.78)
    constants = gas.constants(["criticalTemperature", "criticalPressure"])
    assert (estimate.tb, estimate.sg) == (423.15, 0.78)
    # A package keeps 11 digits of an estimate, so that its id is the same on every machine.
    assert constants["criticalTemperature"][3] == float(f"{estimate.tc:.11g}")
    assert constants["criticalPressure"][3] == float(f"{estimate.pc:.11g}")
    assert [row.value for row in estimate.methods["tc"] if row.default] == [estimate.tc]


@pytest.mark.parametrize(
    ("arguments", "culprit"),
    [({"tb": 423.15}, "two"), ({"tb": 423.15, "sg": 45.0}, "API"), ({"tb": float("nan"), "sg": 0.78}, "tb")],
)
def test_a_bad_estimate_names_the_cause(backend, arguments, culprit):
    with pytest.raises(InvalidInput, match=culprit):
        backend.estimate(**arguments)


@pytest.mark.parametrize(
    ("definition", "culprit"),
    [
        ({"compounds": []}, "compounds"),
        ({"compunds": ["methane"]}, "compounds"),
        ({"compounds": ["methane", "C1"]}, "methane"),
        ({"compounds": [{"name": "cut", "tb": 420, "sg": 45}]}, "API"),
        ({"compounds": [{"name": "methane", "tc": float("nan")}]}, "tc"),
        ({"compounds": ["methane"], "model": {"eos": "pr79"}}, "pr78"),
        (["methane"], "table of keys"),
    ],
)
def test_a_bad_definition_names_the_cause(backend, definition, culprit):
    with pytest.raises(InvalidInput, match=culprit):
        backend.create_package(definition)
