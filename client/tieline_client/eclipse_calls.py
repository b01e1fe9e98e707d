"""The plans of the calls that take or give an Eclipse 300 file."""

from tieline_api.eclipse import EclipseFile, checked_region, checked_text, checked_units
from tieline_api.inputs import number
from tieline_api.v1 import package_service_pb2 as pb
from tieline_api.wire.notices import read_warnings
from tieline_client.package_info import PackageInfo
from tieline_client.plans import Plan, Rpc


def from_eclipse(text: str | bytes, units: str | None, region: int | None) -> Plan[pb.PackageInfo]:
    content = checked_text(text)
    source = pb.EclipseSource(
        data=content if isinstance(content, bytes) else content.encode(errors="surrogatepass"),
        units=None if units is None else checked_units(units),
        region=checked_region(region),
    )
    request = pb.CreatePropertyPackageRequest(eclipse=source, include_description=True)
    response: pb.CreatePropertyPackageResponse = yield Rpc(request)
    return response.info


def to_eclipse(self: PackageInfo, *, T: float | None = None, units: str = "metric") -> Plan[EclipseFile]:
    """Return the package as an Eclipse 300 fluid file, with what depends on temperature evaluated at T."""
    options = pb.EclipseOptions(temperature_k=None if T is None else number(T, "T"), units=checked_units(units))
    response: pb.GetPropertyPackageResponse = yield from self._ask(pb.GetPropertyPackageRequest(eclipse=options))
    return EclipseFile(response.eclipse.text, read_warnings(response.eclipse))
