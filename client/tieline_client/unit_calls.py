"""The plans of unit operations. They check shapes and types; the server judges the values."""

from collections.abc import Mapping
from typing import Any

from tieline_api.errors import InvalidInput
from tieline_api.units import STATE_KEYS, Inlets, UnitKind, UnitResult, Validation, plain_request
from tieline_api.v1 import unit_service_pb2 as pb
from tieline_api.wire.arrays import put_floats
from tieline_api.wire.notices import read_quantities
from tieline_api.wire.specifications import PROPERTY_OF_KEYWORD
from tieline_api.wire.units import read_kind, read_unit_result, write_values
from tieline_client.package_info import PackageInfo
from tieline_client.plans import Plan, Rpc


def unit_kinds(self: object) -> Plan[dict[str, UnitKind]]:
    """Return the ports, parameters and results of every kind of unit, by name."""
    response: pb.ListUnitKindsResponse = yield Rpc(pb.ListUnitKindsRequest())
    return {message.name: read_kind(message) for message in response.kinds}


def unit(self: PackageInfo, /, kind: str, inlets: Inlets, **parameters: object) -> Plan[UnitResult]:
    """Calculate a unit operation. The client's `unit_kinds()` lists the kinds and their parameters."""
    request = pb.CalculateUnitRequest(unit=_unit(self, kind, inlets, parameters))
    return read_unit_result((yield from self._ask(request)))


def validate_unit(self: PackageInfo, /, kind: str, inlets: Inlets, **parameters: object) -> Plan[Validation]:
    """Tell whether `unit` would accept these arguments, and if not, why. The outlets are not calculated."""
    try:
        request = pb.ValidateUnitRequest(unit=_unit(self, kind, inlets, parameters))
    except InvalidInput as error:
        return Validation.failed(error)
    response: pb.ValidateUnitResponse = yield from self._ask(request)
    return Validation(response.valid, response.message, response.field, tuple(read_quantities(response.quantities)))


def _unit(package: PackageInfo, kind: str, inlets: Inlets, parameters: Mapping[str, object]) -> pb.Unit:
    name, plain_inlets, values = plain_request(kind, inlets, parameters, package._matcher)
    return pb.Unit(kind=name, inlets=map(_inlet, plain_inlets), parameters=write_values(values))


def _inlet(inlet: Mapping[str, Any]) -> pb.UnitInlet:
    rate = {"flow_mol_per_s": inlet["flow"]} if "flow" in inlet else {"flow_kg_per_s": inlet["mass_flow"]}
    message = pb.UnitInlet(solution_type=inlet.get("solution", ""), **rate)
    message.composition.basis = inlet.get("composition_basis", "")
    put_floats(message.composition, amounts=inlet.get("z", ()))
    for key in STATE_KEYS:
        if key in inlet:
            basis = inlet.get("vf_basis", "") if key == "VF" else ""
            message.specifications.add(property=PROPERTY_OF_KEYWORD[key], basis=basis, value=inlet[key])
    return message
