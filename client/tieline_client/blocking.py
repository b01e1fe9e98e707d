"""The blocking client."""

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Concatenate, ParamSpec, Self, Unpack

from tieline_api.fit import TIME_LIMIT, FitResult
from tieline_api.v1 import package_service_pb2
from tieline_client import (
    assay_calls,
    capability_calls,
    compound_calls,
    diagram_calls,
    document_calls,
    eclipse_calls,
    fit_calls,
    package_calls,
    petroleum_calls,
    server_calls,
    unit_calls,
)
from tieline_client.credentials import CredentialOptions
from tieline_client.package_info import PackageInfo
from tieline_client.plans import Plan, Result
from tieline_client.transport import DEFAULT_ADDRESS, DEFAULT_KEEPALIVE_S, BlockingTransport, ClientOptions

Arguments = ParamSpec("Arguments")


def _blocking(
    plan: Callable[Concatenate[PackageInfo, Arguments], Plan[Result]],
) -> Callable[Concatenate["RemotePackage", Arguments], Result]:
    @functools.wraps(plan)
    def method(package: "RemotePackage", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return package._transport.run(package._plan(plan, args, kwargs))

    return method


def _client_call(
    plan: Callable[Concatenate[object, Arguments], Plan[Result]],
) -> Callable[Concatenate["Client", Arguments], Result]:
    @functools.wraps(plan)
    def method(client: "Client", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return client._transport.run(plan(client, *args, **kwargs))

    return method


class RemotePackage(PackageInfo):
    """A package on a server, with the methods, results and errors of `tieline.Package`."""

    def __init__(self, info: package_service_pb2.PackageInfo, transport: BlockingTransport) -> None:
        super().__init__(info)
        self._transport = transport

    def select(self, compounds: str | Iterable[str]) -> "RemotePackage":
        """Return a package of just these compounds, in this order, with the same parameters."""
        return RemotePackage(self._transport.run(compound_calls.select(self, compounds)), self._transport)

    property_names = _blocking(capability_calls.property_names)
    phase_list = _blocking(capability_calls.phase_list)
    can_calculate = _blocking(capability_calls.can_calculate)
    can_flash = _blocking(capability_calls.can_flash)
    describe = _blocking(package_calls.describe)
    freeze = _blocking(package_calls.freeze)
    to_eclipse = _blocking(eclipse_calls.to_eclipse)
    find_compound = _blocking(compound_calls.find_compound)
    constants = _blocking(compound_calls.constants)
    compound_properties = _blocking(compound_calls.compound_properties)
    bulk = _blocking(petroleum_calls.bulk)
    bulk_batch = _blocking(package_calls.bulk_batch)
    flash = _blocking(package_calls.flash)
    flash_batch = _blocking(package_calls.flash_batch)
    flash_table = _blocking(package_calls.flash_table)
    ln_phi = _blocking(package_calls.ln_phi)
    ln_phi_batch = _blocking(package_calls.ln_phi_batch)
    properties = _blocking(package_calls.properties)
    properties_batch = _blocking(package_calls.properties_batch)
    two_phase_properties = _blocking(package_calls.two_phase_properties)
    envelope = _blocking(package_calls.envelope)
    critical_points = _blocking(package_calls.critical_points)
    binary_diagram = _blocking(diagram_calls.binary_diagram)
    mixing_curve = _blocking(diagram_calls.mixing_curve)
    ternary_diagram = _blocking(diagram_calls.ternary_diagram)
    pt_projection = _blocking(diagram_calls.pt_projection)
    unit = _blocking(unit_calls.unit)
    validate_unit = _blocking(unit_calls.validate_unit)


class Client:
    """A connection to a Tieline server, safe to share between threads.

    `timeout` limits each request, in seconds. `stream` sends single calls over one long-lived stream, which is faster.
    A request that meets a restart is sent again for `retry_for` seconds: by default 60, once the server has answered.
    A server counts as frozen if it leaves a ping unanswered for `keepalive` seconds.
    A protected server needs `token` or `token_file`, `ca` or `tls`, or `cert` and `key`.
    """

    def __init__(
        self,
        address: str = DEFAULT_ADDRESS,
        *,
        timeout: float | None = None,
        stream: bool = False,
        retry_for: float | None = None,
        keepalive: float = DEFAULT_KEEPALIVE_S,
        **credentials: Unpack[CredentialOptions],
    ) -> None:
        self._transport = BlockingTransport(address, ClientOptions(timeout, stream, retry_for, keepalive, credentials))

    def list_packages(self) -> list[str]:
        """Return the names of the packages that the server was started with."""
        return self._transport.run(server_calls.list_packages())

    def package(self, name: str) -> RemotePackage:
        """Return the served package of this name."""
        return RemotePackage(self._transport.run(server_calls.get_package(name)), self._transport)

    def create_package(self, definition: Mapping[str, Any]) -> RemotePackage:
        """Build a package on the server, from what `tieline.Package.from_dict` takes."""
        return RemotePackage(self._transport.run(server_calls.create_package(definition)), self._transport)

    def package_from_eclipse(
        self, text: str | bytes, *, units: str | None = None, region: int | None = None
    ) -> RemotePackage:
        """Build a package on the server, from what `tieline.Package.from_eclipse` takes."""
        return RemotePackage(self._transport.run(eclipse_calls.from_eclipse(text, units, region)), self._transport)

    estimate = _client_call(petroleum_calls.estimate)
    characterize = _client_call(assay_calls.characterize)
    blend = _client_call(assay_calls.blend)
    split_plus = _client_call(petroleum_calls.split_plus)
    universal_constants = _client_call(capability_calls.universal_constants)
    unit_kinds = _client_call(unit_calls.unit_kinds)
    search_compounds = _client_call(document_calls.search_compounds)
    read_assay = _client_call(document_calls.read_assay)
    read_measurements = _client_call(document_calls.read_measurements)

    def fit(
        self,
        package: PackageInfo | Mapping[str, Any],
        data: object = None,
        parameters: str | Iterable[str] | None = None,
        *,
        objective: str | None = None,
        loss: str | None = None,
        time_limit: float = TIME_LIMIT,
    ) -> FitResult:
        """Fit parameters of a remote package, or of a definition, to measured points, as `tieline.fit` does."""
        return self._transport.run(fit_calls.fit(package, data, parameters, objective, loss, time_limit))

    def close(self) -> None:
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()
