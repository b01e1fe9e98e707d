"""The same results, types and errors in process and through both clients."""

import grpc
import pytest

import tieline
from tests.contract.conftest import backend  # noqa: F401
from tests.contract.test_parity import assert_same
from tests.operations.plant import BAR, DEFINITIONS, package
from tests.operations.test_kinds import GAS, TYPICAL, WELL
from tieline import operations
from tieline_api.v1 import unit_service_pb2 as pb
from tieline_api.v1.unit_service_pb2_grpc import UnitServiceStub

COOLANT = {"mass_flow": 1, "z": {"propane": 9, "methane": 1}, "composition_basis": "mass", "P": 5 * BAR, "VF": 0.2}


@pytest.fixture(scope="module")
def fluid(backend):  # noqa: F811
    return backend.create_package(DEFINITIONS["wet"])


@pytest.mark.parametrize("kind", TYPICAL)
def test_each_kind_gives_the_same_bits(fluid, kind):
    def chain(each):
        (outlet,) = each.unit("valve", [WELL], pressure_drop=BAR).outlets
        inlets = [outlet, COOLANT | {"vf_basis": "mass"}] if kind in ("exchanger", "mixer") else outlet
        return each.validate_unit(kind, inlets, **TYPICAL[kind]), each.unit(kind, inlets, **TYPICAL[kind])

    assert_same(chain(fluid), chain(package("wet")))


@pytest.mark.parametrize(
    ("kind", "inlets", "parameters"),
    [
        ("kettle", GAS, {}),
        (None, GAS, {}),
        ("valve", None, {}),
        ("valve", GAS, {"outlet_pressure": True}),
        ("valve", GAS, {"outlet_pressure": [BAR]}),
        ("valve", GAS, {"outlet_pressure": "\ud800"}),
        ("valve", GAS, {"outlet_pressure": 1e10}),
        ("splitter", GAS, {"fractions": []}),
        ("mixer", GAS | {"z": None}, {}),
        ("mixer", GAS | {"z": {"argon": 1}}, {}),
        ("mixer", GAS | {"T": float("nan")}, {}),
        ("mixer", GAS | {"T": None}, {}),
        ("exchanger", [GAS, COOLANT], {"duty": 1e7}),
    ],
)
def test_errors_and_verdicts_are_the_same(fluid, kind, inlets, parameters):
    def outcome(each):
        with pytest.raises(tieline.TielineError) as caught:
            each.unit(kind, inlets, **parameters)
        return type(caught.value), caught.value, each.validate_unit(kind, inlets, **parameters)

    assert_same(outcome(fluid), outcome(package("wet")))


def test_the_server_describes_the_same_kinds(client):
    assert client.unit_kinds() == operations.unit_kinds()


def test_a_caller_with_the_protos_alone(server):
    with grpc.insecure_channel(server.address) as channel:
        stub = UnitServiceStub(channel)
        ports = stub.GetUnitKind(pb.GetUnitKindRequest(kind="Separator")).kind.ports
        assert [port.name for port in ports] == ["inlet", "vapor", "liquid", "water"]

        state = [{"property": "temperature", "value": 300}, {"property": "pressure", "value": 50 * BAR}]
        unit = pb.Unit(kind="heater", inlets=[{"flow_kg_per_s": 2, "specifications": state}])
        unit.parameters.add(name="duty")
        verdict = stub.ValidateUnit(pb.ValidateUnitRequest(package={"name": "natural-gas"}, unit=unit))
        assert (verdict.valid, verdict.field) == (False, "duty")

        unit.parameters[0].number = 0
        answer = stub.CalculateUnit(pb.CalculateUnitRequest(package={"name": "natural-gas"}, unit=unit))
        assert (answer.outlets[0].flow_kg_per_s, answer.outlets[0].state.temperature_k) == pytest.approx((2, 300))


def test_the_properties_of_a_curve_come_over_the_wire(fluid):
    parameters = {"outlet_temperature": 450, "intervals": 4, "properties": ["speedOfSound", "fugacity.Dmoles"]}
    assert_same(*(each.unit("heater", WELL, **parameters).curves for each in (fluid, package("wet"))))


@pytest.mark.parametrize(
    ("kind", "inlets", "parameters", "names"),
    [
        ("valve", GAS, {"outlet_pressure": 90 * BAR}, ["outlet_pressure", "inlet_pressure"]),
        ("valve", GAS | {"T": 9000}, {"pressure_drop": 1}, ["lowest_T", "highest_T", "T"]),
        ("heater", GAS, {"outlet_temperature": 9000}, ["bound", "bound", "outlet_temperature"]),
        ("heater", GAS, {"duty": 1e12}, ["duty", "P", "H"]),
        ("exchanger", [GAS, COOLANT], {"duty": 1e6}, ["duty", "pinch_temperature", "cross", "largest_duty", "duty"]),
    ],
)
def test_an_error_carries_its_quantities_and_those_of_a_flash(fluid, kind, inlets, parameters, names):
    with pytest.raises(tieline.TielineError) as caught:
        fluid.unit(kind, inlets, **parameters)
    assert [each.name for each in caught.value.quantities][: len(names)] == names
    assert caught.value.in_units(lambda each: "?").count("?") == len(caught.value.quantities)
