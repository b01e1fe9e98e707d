"""The plans of a package's methods that concern its compounds."""

from collections.abc import Iterable
from typing import Any

from numpy.typing import NDArray

from tieline_api.errors import InvalidInput
from tieline_api.inputs import identifiers, one_condition
from tieline_api.results import Properties
from tieline_api.v1 import compound_service_pb2 as pb
from tieline_api.v1 import package_service_pb2
from tieline_api.wire.constants import read_compound_properties, read_constants
from tieline_client.package_info import PackageInfo
from tieline_client.plans import Plan


def constants(self: PackageInfo, names: str | Iterable[str]) -> Plan[dict[str, NDArray[Any]]]:
    """Return constants by CAPE-OPEN identifier, one value per compound."""
    return read_constants((yield from self._ask(pb.GetCompoundConstantRequest(properties=identifiers(names, "names")))))


def compound_properties(
    self: PackageInfo, names: str | Iterable[str], T: float | None = None, *, P: float | None = None
) -> Plan[Properties]:
    """Return properties of each pure compound at T or at P by CAPE-OPEN identifier, such as "vaporPressure"."""
    names, (field, value) = identifiers(names, "names"), one_condition(T, P)
    request: Any = pb.GetPDependentPropertyRequest(properties=names, pressure_pa=value)
    if field == "T":
        request = pb.GetTDependentPropertyRequest(properties=names, temperature_k=value)
    return read_compound_properties((yield from self._ask(request)))


def find_compound(self: PackageInfo, name: str) -> Plan[str | None]:
    """Return the package's own spelling of the compound that a name, formula or CAS number means, or None."""
    yield from ()
    place = self._matcher.find(identifiers([name], "name")[0])
    return None if place is None else self.compounds[place]


def select(self: PackageInfo, compounds: str | Iterable[str]) -> Plan[package_service_pb2.PackageInfo]:
    request = package_service_pb2.GetPropertyPackageRequest(include_description=True)
    request.package.compound_ids.extend(identifiers(compounds, "compounds"))
    if not request.package.compound_ids:  # on the wire, none would mean all
        raise InvalidInput("compounds must name at least one compound.", "compounds")
    response: package_service_pb2.GetPropertyPackageResponse = yield from self._ask(request)
    return response.info
