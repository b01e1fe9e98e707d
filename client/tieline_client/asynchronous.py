"""The asyncio client."""

import functools
from collections.abc import Callable, Coroutine, Iterable, Mapping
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
from tieline_client.transport import DEFAULT_ADDRESS, DEFAULT_KEEPALIVE_S, AsyncTransport, ClientOptions

Arguments = ParamSpec("Arguments")


def _awaitable(
    plan: Callable[Concatenate[PackageInfo, Arguments], Plan[Result]],
) -> Callable[Concatenate["AsyncRemotePackage", Arguments], Coroutine[Any, Any, Result]]:
    @functools.wraps(plan)
    async def method(package: "AsyncRemotePackage", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return await package._transport.run(package._plan(plan, args, kwargs))

    return method


def _client_call(
    plan: Callable[Concatenate[object, Arguments], Plan[Result]],
) -> Callable[Concatenate["AsyncClient", Arguments], Coroutine[Any, Any, Result]]:
    @functools.wraps(plan)
    async def method(client: "AsyncClient", /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        return await client._transport.run(plan(client, *args, **kwargs))

    return method


class AsyncRemotePackage(PackageInfo):
    """A package on a server, with the methods, results and errors of `tieline.Package`. Every method is awaited."""

    def __init__(self, info: package_service_pb2.PackageInfo, transport: AsyncTransport) -> None:
        super().__init__(info)
        self._transport = transport

    async def select(self, compounds: str | Iterable[str]) -> "AsyncRemotePackage":
        """Return a package of just these compounds, in this order, with the same parameters."""
        return AsyncRemotePackage(await self._transport.run(compound_calls.select(self, compounds)), self._transport)

    property_names = _awaitable(capability_calls.property_names)
    phase_list = _awaitable(capability_calls.phase_list)
    can_calculate = _awaitable(capability_calls.can_calculate)
    can_flash = _awaitable(capability_calls.can_flash)
    describe = _awaitable(package_calls.describe)
    freeze = _awaitable(package_calls.freeze)
    to_eclipse = _awaitable(eclipse_calls.to_eclipse)
    find_compound = _awaitable(compound_calls.find_compound)
    constants = _awaitable(compound_calls.constants)
    compound_properties = _awaitable(compound_calls.compound_properties)
    bulk = _awaitable(petroleum_calls.bulk)
    bulk_batch = _awaitable(package_calls.bulk_batch)
    flash = _awaitable(package_calls.flash)
    flash_batch = _awaitable(package_calls.flash_batch)
    flash_table = _awaitable(package_calls.flash_table)
    ln_phi = _awaitable(package_calls.ln_phi)
    ln_phi_batch = _awaitable(package_calls.ln_phi_batch)
    properties = _awaitable(package_calls.properties)
    properties_batch = _awaitable(package_calls.properties_batch)
    two_phase_properties = _awaitable(package_calls.two_phase_properties)
    envelope = _awaitable(package_calls.envelope)
    critical_points = _awaitable(package_calls.critical_points)
    binary_diagram = _awaitable(diagram_calls.binary_diagram)
    mixing_curve = _awaitable(diagram_calls.mixing_curve)
    ternary_diagram = _awaitable(diagram_calls.ternary_diagram)
    pt_projection = _awaitable(diagram_calls.pt_projection)
    unit = _awaitable(unit_calls.unit)
    validate_unit = _awaitable(unit_calls.validate_unit)


class AsyncClient:
    """A connection to a Tieline server from the running event loop.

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
        self._transport = AsyncTransport(address, ClientOptions(timeout, stream, retry_for, keepalive, credentials))

    async def list_packages(self) -> list[str]:
        """Return the names of the packages that the server was started with."""
        return await self._transport.run(server_calls.list_packages())

    async def package(self, name: str) -> AsyncRemotePackage:
        """Return the served package of this name."""
        return AsyncRemotePackage(await self._transport.run(server_calls.get_package(name)), self._transport)

    async def create_package(self, definition: Mapping[str, Any]) -> AsyncRemotePackage:
        """Build a package on the server, from what `tieline.Package.from_dict` takes."""
        return AsyncRemotePackage(await self._transport.run(server_calls.create_package(definition)), self._transport)

    async def package_from_eclipse(
        self, text: str | bytes, *, units: str | None = None, region: int | None = None
    ) -> AsyncRemotePackage:
        """Build a package on the server, from what `tieline.Package.from_eclipse` takes."""
        return AsyncRemotePackage(
            await self._transport.run(eclipse_calls.from_eclipse(text, units, region)), self._transport
        )

    estimate = _client_call(petroleum_calls.estimate)
    characterize = _client_call(assay_calls.characterize)
    blend = _client_call(assay_calls.blend)
    split_plus = _client_call(petroleum_calls.split_plus)
    universal_constants = _client_call(capability_calls.universal_constants)
    unit_kinds = _client_call(unit_calls.unit_kinds)
    search_compounds = _client_call(document_calls.search_compounds)
    read_assay = _client_call(document_calls.read_assay)
    read_measurements = _client_call(document_calls.read_measurements)

    async def fit(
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
        return await self._transport.run(fit_calls.fit(package, data, parameters, objective, loss, time_limit))

    async def close(self) -> None:
        await self._transport.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *exception: object) -> None:
        await self.close()
