"""UnitService."""

from collections.abc import Callable
from typing import Any

from google.protobuf.message import Message

from tieline import operations
from tieline.package.package import Package
from tieline.server.handlers.arguments import basis, one_row, optional
from tieline.server.handlers.context import Context
from tieline.server.handlers.specifications import read_specifications, require_one_liquid
from tieline_api.errors import TielineError
from tieline_api.units import Validation, Value
from tieline_api.v1 import unit_service_pb2 as pb
from tieline_api.wire.notices import write_quantities
from tieline_api.wire.units import read_values, write_kind, write_unit_result


def list_kinds(request: pb.ListUnitKindsRequest, context: Context) -> pb.ListUnitKindsResponse:
    return pb.ListUnitKindsResponse(kinds=map(write_kind, operations.unit_kinds().values()))


def get_kind(request: pb.GetUnitKindRequest, context: Context) -> pb.GetUnitKindResponse:
    return pb.GetUnitKindResponse(kind=write_kind(operations.unit_kind(request.kind)))


def validate(request: pb.ValidateUnitRequest, context: Context) -> pb.ValidateUnitResponse:
    package = context.package  # an unknown one stays an error, which tells a client to send the definition
    try:
        verdict = operations.validate(package, *_arguments(request.unit, package))
    except TielineError as error:
        verdict = Validation.failed(error)
    quantities = write_quantities(verdict.quantities)
    return pb.ValidateUnitResponse(
        valid=verdict.valid, message=verdict.message, field=verdict.field, quantities=quantities
    )


def calculate(request: pb.CalculateUnitRequest, context: Context) -> pb.CalculateUnitResponse:
    result = operations.calculate(context.package, *_arguments(request.unit, context.package))
    for inlet, stream in zip(request.unit.inlets, result.inlets, strict=True):
        require_one_liquid(inlet.specifications, stream.state)
    return write_unit_result(result)


def _arguments(unit: pb.Unit, package: Package) -> tuple[str, list[dict[str, Any]], dict[str, Value]]:
    return unit.kind, [_inlet(inlet, package) for inlet in unit.inlets], read_values(unit.parameters)


def _inlet(inlet: pb.UnitInlet, package: Package) -> dict[str, Any]:
    z, z_basis = one_row(inlet.composition), basis(inlet.composition.basis)
    return {
        "flow": optional(inlet, "flow_mol_per_s"),
        "mass_flow": optional(inlet, "flow_kg_per_s"),
        "z": z,
        "composition_basis": z_basis,
        "solution": None if inlet.solution_type.casefold() in ("", "unspecified") else inlet.solution_type,
        **read_specifications(inlet.specifications, package, z, z_basis),
    }


HANDLERS: dict[str, Callable[[Any, Context], Message]] = {
    "ListUnitKinds": list_kinds,
    "GetUnitKind": get_kind,
    "ValidateUnit": validate,
    "CalculateUnit": calculate,
}
