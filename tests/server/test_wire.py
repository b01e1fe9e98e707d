"""The server as another language sees it: generated stubs and nothing else."""

import importlib
import json
from pathlib import Path

import grpc
import numpy as np
import pytest
from google.rpc.error_details_pb2 import ErrorInfo
from grpc_health.v1 import health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase
from grpc_status import rpc_status
from numpy.testing import assert_allclose

from tests.server.process import connect
from tieline.server.handlers import HANDLERS
from tieline_api.v1 import equilibrium_service_pb2 as equilibrium
from tieline_api.v1 import property_service_pb2 as properties
from tieline_api.v1.equilibrium_service_pb2_grpc import EquilibriumServiceStub
from tieline_api.v1.property_service_pb2_grpc import PropertyServiceStub
from tieline_api.wire.services import SERVICES
from tieline_api.wire.stream import UNARY_SERVICES

PROTOS = Path(__file__).resolve().parents[2] / "protos" / "tieline" / "v1"

LPG = {"name": "lpg"}
BINARY = {"definition_json": json.dumps({"compounds": ["methane", "n-butane"]})}
T = {"property": "temperature", "value": 300}
P = {"property": "pressure", "value": 5e5}


@pytest.fixture(scope="module")
def channel(server):
    with connect(server.address) as channel:
        yield channel


def flash(channel, *specifications, package=LPG, **fields):
    request = equilibrium.CalcEquilibriumRequest(package=package, specifications=specifications, **fields)
    return EquilibriumServiceStub(channel).CalcEquilibrium(request)


def test_every_method_has_a_handler():
    assert {method.name for service in UNARY_SERVICES for method in service.methods} == set(HANDLERS)


@pytest.mark.parametrize("proto", sorted(PROTOS.glob("*.proto")), ids=lambda proto: proto.name)
def test_every_proto_has_the_options_of_go_java_and_csharp(proto):
    options = importlib.import_module(f"tieline_api.v1.{proto.stem}_pb2").DESCRIPTOR.GetOptions()
    assert {field.name: value for field, value in options.ListFields()} == {
        "csharp_namespace": "Tieline.V1",
        "go_package": "tieline/v1;tielinev1",
        "java_multiple_files": True,
        "java_package": "tieline.v1",
    }


def test_reflection_describes_every_service(channel):
    database = ProtoReflectionDescriptorDatabase(channel)
    assert set(database.get_services()) >= {"grpc.health.v1.Health", *(service.full_name for service in SERVICES)}
    file = database.FindFileContainingSymbol("tieline.v1.EquilibriumService")
    assert "CalcEquilibrium" in [method.name for method in file.service[0].method]


@pytest.mark.parametrize("service", ["", "tieline.v1.EquilibriumService", "tieline.v1.StreamService"])
def test_health_says_serving(channel, service):
    response = health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest(service=service))
    assert response.status == response.SERVING


def test_specifications_come_in_either_order_and_any_case(channel):
    shouted = {"property": "PRESSURE", "phase_label": "overall", "value": 5e5}
    assert flash(channel, shouted, T, solution_type="Unspecified") == flash(channel, T, P)


@pytest.mark.parametrize("feed_basis", ["Mole", "Mass"])
@pytest.mark.parametrize("name", ["enthalpy", "entropy", "volume", "density"])
def test_specifications_per_kilogram(channel, name, feed_basis):
    mixture = {"package": BINARY, "feed": {"amounts": [1, 9], "basis": feed_basis}}
    state = flash(channel, T, P, **mixture)
    kg_per_mol = sum(each.fraction * each.mass_density_kg_per_m3 * each.volume_m3_per_mol for each in state.phases)
    value = {
        "enthalpy": state.enthalpy_j_per_mol / kg_per_mol,
        "entropy": state.entropy_j_per_mol_k / kg_per_mol,
        "volume": state.volume_m3_per_mol / kg_per_mol,
        "density": kg_per_mol / state.volume_m3_per_mol,
    }[name]
    again = flash(channel, P, {"property": name, "basis": "Mass", "value": value}, **mixture)
    assert again.temperature_k == pytest.approx(300, rel=1e-7)


def test_a_matrix_is_in_the_order_of_the_standard(channel):
    state = {"phase_label": "vapor", "temperature_k": 400, "pressure_pa": 1, "composition": {"amounts": [0.9, 0.1]}}
    request = properties.CalcSinglePhasePropRequest(package=BINARY, state=state, properties=["fugacity.Dmoles"])
    (matrix,) = PropertyServiceStub(channel).CalcSinglePhaseProp(request).properties
    assert matrix.rank == 2
    assert_allclose(np.array(matrix.values), [1 - 0.9, -0.1, -0.9, 1 - 0.1], atol=1e-6)


@pytest.mark.parametrize(
    ("specifications", "fields", "code", "reason", "field"),
    [
        ((T, P), {"package": {"name": "lgp"}}, "NOT_FOUND", "ECapeInvalidArgument", "package"),
        ((T, P), {"package": {"id": "gone"}}, "NOT_FOUND", "ECapeInvalidArgument", "package"),
        ((T, P), {"package": {}}, "INVALID_ARGUMENT", "ECapeInvalidArgument", "package"),
        ((T, P), {"package": {"definition_json": "{"}}, "INVALID_ARGUMENT", "ECapeInvalidArgument", "definition"),
        ((T, P), {"feed": {"amounts": [1]}}, "INVALID_ARGUMENT", "ECapeInvalidArgument", "z"),
        ((T, {"property": "enthalpy"}), {}, "INVALID_ARGUMENT", "ECapeInvalidArgument", "H"),
        ((T, T), {}, "INVALID_ARGUMENT", "ECapeInvalidArgument", "specifications"),
        ((T, P | {"property": "é" * 9000}), {}, "INVALID_ARGUMENT", "ECapeInvalidArgument", "specifications.property"),
        ((T | {"value": 9000}, P), {}, "OUT_OF_RANGE", "ECapeOutOfBounds", "T"),
        (
            (T, {"property": "phaseFraction", "phase_label": "Liquid2", "value": 0.5}),
            {},
            "FAILED_PRECONDITION",
            "ECapeThrmPropertyNotAvailable",
            "specifications.phase_label",
        ),
    ],
)
def test_an_error_has_its_status_and_its_cape_open_name(channel, specifications, fields, code, reason, field):
    with pytest.raises(grpc.RpcError) as caught:
        flash(channel, *specifications, **fields)
    assert caught.value.code().name == code
    assert rpc_status.from_call(caught.value).details[0].Unpack(info := ErrorInfo())
    assert (info.reason, info.metadata["field"], info.metadata["operation"]) == (reason, field, "CalcEquilibrium")
    assert dict(caught.value.trailing_metadata())["x-tieline-error"] == info.metadata["kind"]


def test_a_state_that_does_not_exist_is_not_a_status_that_proxies_retry(channel):
    with pytest.raises(grpc.RpcError) as caught:
        flash(channel, T | {"value": 900}, {"property": "phaseFraction", "value": 0.5})
    assert caught.value.code() == grpc.StatusCode.ABORTED


def test_an_error_about_a_very_long_name_still_arrives(channel):
    name = "é" * 20_000
    definition = {"compounds": ["methane"], name: 1}
    with pytest.raises(grpc.RpcError) as caught:
        flash(channel, T, P, package={"definition_json": json.dumps(definition)})
    assert caught.value.code() == grpc.StatusCode.INVALID_ARGUMENT


@pytest.mark.parametrize("payload", [b"", b"\xff\xff\xff"], ids=["empty", "garbled"])
def test_no_method_takes_a_bad_request_for_its_own_fault(channel, payload):
    methods = [method for service in UNARY_SERVICES for method in service.methods if method.input_type.fields]
    for method in methods:
        with pytest.raises(grpc.RpcError) as caught:
            channel.unary_unary(f"/{method.containing_service.full_name}/{method.name}")(payload)
        assert caught.value.code() == grpc.StatusCode.INVALID_ARGUMENT, method.name
    assert flash(channel, T, P).temperature_k == 300
