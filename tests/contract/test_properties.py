"""Properties of one phase."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.contract.fluids import FEED
from tieline import InvalidInput, NotAvailable, OutOfRange

STATE = (450.0, 5e6, FEED, "Vapor")


def test_ln_phi_has_derivatives_only_on_request(gas):
    plain, full = gas.ln_phi(*STATE), gas.ln_phi(*STATE, derivatives=True)
    assert (plain.dT, plain.dP, plain.dn) == (None, None, None)
    assert_allclose(plain.value, full.value, rtol=1e-13)
    above, below = (gas.ln_phi(450.0 + step, *STATE[1:]).value for step in (0.01, -0.01))
    assert_allclose(full.dT, (above - below) / 0.02, rtol=1e-6)
    assert_allclose(FEED @ full.dn, 0, atol=1e-12)


def test_the_ideal_gas_at_the_reference_temperature_has_no_enthalpy(gas):
    assert gas.properties("enthalpy", 298.15, 1e-3, FEED, "Vapor")["enthalpy"] == pytest.approx(0, abs=1e-4)


def test_identifiers_come_back_as_they_were_spelt(gas):
    values = gas.properties(["ENTHALPY.dtemperature", "heatCapacityCp"], *STATE)
    assert list(values) == ["ENTHALPY.dtemperature", "heatCapacityCp"]
    assert type(values["heatCapacityCp"]) is float
    assert values["ENTHALPY.dtemperature"] == pytest.approx(values["heatCapacityCp"], rel=1e-12)


def test_a_matrix_is_a_jacobian(gas):
    # Unlike that of ln phi, this one is not symmetric. For an ideal gas it is P (delta_ij - x_i).
    matrix = gas.properties("fugacity.Dmoles", 450.0, 1.0, FEED, "Vapor")["fugacity.Dmoles"]
    assert_allclose(matrix, np.eye(4) - np.array(FEED)[:, None], atol=1e-6)


def test_results_per_kilogram(gas):
    molar = gas.properties(["enthalpy", "density", "molecularWeight"], *STATE)
    by_mass = gas.properties(["enthalpy", "density"], *STATE, basis="mass")
    kg_per_mol = molar["molecularWeight"] / 1000
    assert by_mass == pytest.approx(
        {"enthalpy": molar["enthalpy"] / kg_per_mol, "density": molar["density"] * kg_per_mol}
    )


def test_a_phase_that_does_not_exist_comes_with_a_warning(gas):
    state = (450.0, 1e5, [1, 0, 0, 0])
    assert gas.ln_phi(*state, "Liquid").warnings
    assert gas.properties("density", *state, "Liquid").warnings
    assert not gas.ln_phi(*state, "Vapor").warnings


def test_a_misspelt_identifier_gets_a_suggestion(gas):
    with pytest.raises(InvalidInput, match="enthalpy"):
        gas.properties("enthalphy", *STATE)
    with pytest.raises(InvalidInput, match="criticalPressure"):
        gas.constants("criticalPresure")


def test_a_standard_identifier_without_a_method_is_not_available(gas):
    with pytest.raises(NotAvailable, match="pH"):
        gas.properties(["enthalpy", "pH"], *STATE)


@pytest.mark.parametrize(
    ("state", "error", "field"),
    [
        ((np.nan, 1e5, FEED, "Vapor"), InvalidInput, "T"),
        ((None, 1e5, FEED, "Vapor"), InvalidInput, "T"),
        ((300.0, 1e12, FEED, "Vapor"), OutOfRange, "P"),
        ((300.0, 1e5, FEED[:2], "Vapor"), InvalidInput, "x"),
        ((300.0, 1e5, [1, -1, 1, 1], "Vapor"), InvalidInput, "x"),
        ((300.0, 1e5, FEED, "Gas"), InvalidInput, "phase"),
    ],
)
def test_a_bad_state_is_refused_by_name(gas, state, error, field):
    with pytest.raises(error) as caught:
        gas.ln_phi(*state)
    assert caught.value.field == field
