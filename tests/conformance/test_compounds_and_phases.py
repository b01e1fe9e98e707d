"""Compounds, phases, flash specifications and universal constants, as the server lists them."""

import itertools
import re
from pathlib import Path

import grpc
import numpy as np
import pytest
import scipy.constants

from tieline_api.wire.services import SERVICES

STATE_PROPERTIES = ("temperature", "pressure", "enthalpy", "entropy", "volume", "internalEnergy", "phaseFraction")


def test_the_compound_list_and_every_constant(socket):
    compounds = socket.GetCompoundList().compounds
    assert len(compounds) == socket.GetNumCompounds().count == socket.n
    names = socket.GetConstPropList().properties
    response = socket.GetCompoundConstant(properties=names)
    constants = {each.property: each.values for each in response.constants}
    assert [len(constants[name]) for name in names] == [socket.n] * len(names)
    missing = [not value.WhichOneof("value") for values in constants.values() for value in values]
    assert response.contains_missing_values == any(missing)
    for place, compound in enumerate(compounds):
        assert compound.molar_mass_g_per_mol == constants["molecularWeight"][place].number
        assert compound.cas_number == constants["casRegistryNumber"][place].text
    last, first = socket.GetCompoundList(compound_ids=[compounds[-1].id, compounds[0].cas_number]).compounds
    assert (last, first) == (compounds[-1], compounds[0])


@pytest.mark.parametrize(("letter", "key", "at"), [("T", "temperature_k", 290.0), ("P", "pressure_pa", 9e5)])
def test_every_property_of_a_pure_compound_and_its_derivative(socket, letter, key, at):
    listed = getattr(socket, f"Get{letter}DependentPropList")().properties

    def calculate(at):
        response = getattr(socket, f"Get{letter}DependentProperty")(properties=listed, **{key: at})
        values = np.array([each.values for each in response.properties])
        assert response.contains_missing_values == np.isnan(values).any()
        return values.reshape(-1, 2, socket.n)  # each is followed by its derivative

    here, step = calculate(at), 2e-4 * at
    assert np.isfinite(here[:, :, -1]).all()
    expected = (calculate(at + step) - calculate(at - step))[:, 0] / (2 * step)
    np.testing.assert_allclose(here[:, 1], expected, rtol=2e-4)


def test_phases(socket):
    phases = socket.GetPhaseList().phases
    assert [phase.label for phase in phases] == ["Vapor", "Liquid", "Liquid2"]
    assert socket.GetNumPhases().count == 3
    for phase in phases:
        asked = ("stateofaggregation", "DensityDescription", "KeyCompoundId")
        found = [socket.GetPhaseInfo(phase_label=phase.label.lower(), attribute=each).value for each in asked]
        assert found == [phase.label.rstrip("2"), phase.density_description, ""]
    with pytest.raises(grpc.RpcError, match="attribute must be one of"):
        socket.GetPhaseInfo(phase_label="Vapor", attribute="Colour")


def test_a_flash_is_checked_true_exactly_if_it_can_be_calculated(socket):
    feed, T, P = {"amounts": socket.case.z}, socket.case.T, socket.case.P
    at = socket.CalcEquilibrium(
        feed=feed, specifications=[{"property": "temperature", "value": T}, {"property": "pressure", "value": P}]
    )
    H, V = at.enthalpy_j_per_mol, at.volume_m3_per_mol
    values = (T, P, H, at.entropy_j_per_mol_k, V, H - P * V, at.vapor_fraction)
    every = [{"property": name, "value": value} for name, value in zip(STATE_PROPERTIES, values, strict=True)]
    supported = 0
    for pair in itertools.product(every, every):
        if socket.CheckEquilibriumSpec(specifications=pair, solution_type="Unspecified").supported:
            state, supported = socket.CalcEquilibrium(feed=feed, specifications=pair), supported + 1
            assert (state.temperature_k, state.pressure_pa) == pytest.approx((T, P), rel=1e-6)
        else:
            with pytest.raises(grpc.RpcError):
                socket.CalcEquilibrium(feed=feed, specifications=pair)
    assert supported == 20
    for specifications, solution in (
        (every[:1], ""),
        (every[:2], "Retrograde"),
        (every[:2], "Other"),
        ([every[0], {"property": "colour"}], ""),
        ([every[0], {"property": "phaseFraction", "phase_label": "Solid"}], ""),
    ):
        assert not socket.CheckEquilibriumSpec(specifications=specifications, solution_type=solution).supported


@pytest.mark.parametrize("basis", ["Mole", "Mass"])
def test_the_fraction_of_the_liquid_specifies_a_flash(socket, basis):
    feed, P = {"amounts": socket.case.z}, {"property": "pressure", "value": socket.case.P}
    fraction = {"property": "phaseFraction", "basis": basis, "phase_label": "LIQUID"}
    assert socket.CheckEquilibriumSpec(specifications=[P, fraction]).supported
    by_liquid, by_vapor = (
        socket.CalcEquilibrium(feed=feed, specifications=[P, fraction | each])
        for each in ({"value": 0.25}, {"value": 0.75, "phase_label": "Vapor"})
    )
    assert by_liquid == by_vapor
    pressures = {"property": "pressure", "values": [socket.case.P]}
    batch = socket.CalcEquilibriumBatch(feed=feed, specifications=[pressures, fraction | {"values": [0.25]}])
    assert list(batch.temperature_k) == [by_vapor.temperature_k]
    with pytest.raises(grpc.RpcError, match=r"from 0 to 1; got 1\.5"):
        socket.CalcEquilibrium(feed=feed, specifications=[P, fraction | {"value": 1.5}])


def test_the_fraction_of_one_of_two_liquids_is_refused(socket):
    wet = type(socket)(socket.channel, {"compounds": ["n-heptane", "n-hexadecane", "water"]})
    feed, fraction = {"amounts": [0.3, 0.3, 0.4]}, {"property": "phaseFraction", "phase_label": "Liquid"}
    specifications = [{"property": "pressure", "value": 1e5}, fraction | {"value": 0.9}]
    with pytest.raises(grpc.RpcError, match="A second liquid forms"):
        wet.CalcEquilibrium(feed=feed, specifications=specifications)
    inlet = {"flow_mol_per_s": 1, "composition": feed, "specifications": specifications}
    with pytest.raises(grpc.RpcError, match="A second liquid forms"):
        wet.CalculateUnit(unit={"kind": "mixer", "inlets": [inlet]})
    specifications = [{"property": "pressure", "values": [1e5]}, fraction | {"values": [0.9, 0.2]}]
    batch = wet.CalcEquilibriumBatch(feed=feed, specifications=specifications)
    assert (list(batch.status.ok), batch.vapor_fraction[1]) == ([False, True], pytest.approx(0.8))


def test_universal_constants(socket):
    names = socket.GetUniversalConstantList().constant_ids
    found = [socket.GetUniversalConstant(constant_id=name.upper()).value for name in sorted(names)]
    assert found == pytest.approx(
        [getattr(scipy.constants, name) for name in ("N_A", "k", "atm", "R", "c", "g")], abs=0
    )


def test_every_method_in_the_table_of_the_standard_is_served():
    page = (Path(__file__).parents[2] / "docs" / "cape-open.md").read_text(encoding="utf-8")
    tabled = set(re.findall(r"`((?:Get|Calc|Check)\w+)`", page))
    assert len(tabled) == 24
    assert tabled <= {method.name for service in SERVICES for method in service.methods}


@pytest.mark.parametrize(("name", "status"), [("gibbsEnergy", "FAILED_PRECONDITION"), ("colour", "INVALID_ARGUMENT")])
def test_a_legal_specification_that_is_not_offered_is_no_bad_argument(socket, name, status):
    specifications = [{"property": "pressure", "value": 1e5}, {"property": name, "value": 1.0}]
    with pytest.raises(grpc.RpcError) as caught:
        socket.CalcEquilibrium(feed={"amounts": socket.case.z}, specifications=specifications)
    assert caught.value.code().name == status


@pytest.mark.parametrize("basis", ["Mole", "Mass"])
@pytest.mark.parametrize("name", ["enthalpyF", "entropyF"])
def test_a_flash_at_a_value_with_that_of_formation(socket, name, basis):
    vapor = socket.states[0]
    pair = [{"property": "pressure", "value": socket.case.P}, {"property": name.upper(), "basis": basis, "value": 0.0}]
    listed = name in socket.GetSinglePhasePropList().properties
    assert socket.CheckEquilibriumSpec(specifications=pair).supported == listed
    if listed:
        pair[1]["value"] = socket.single([name], vapor | {"temperature_k": 500.0}, basis)[name].item()
        found = socket.CalcEquilibrium(feed=vapor["composition"], specifications=pair)
        assert found.temperature_k == pytest.approx(500.0, rel=1e-9)
    else:
        with pytest.raises(grpc.RpcError, match="needs every compound's hf and gf"):
            socket.CalcEquilibrium(feed=vapor["composition"], specifications=pair)
