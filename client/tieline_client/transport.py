"""Carrying out plans over a gRPC channel, blocking or with asyncio."""

import ipaddress
from typing import Any

import grpc

from tieline_api.errors import InvalidInput, TielineError
from tieline_api.wire.errors import read_status
from tieline_api.wire.services import PACKAGE_HEADER, STUB_CLASSES
from tieline_client.plans import Plan, Result, Rpc

DEFAULT_ADDRESS = "127.0.0.1:50051"


class ServerUnavailable(TielineError, ConnectionError):
    """The server could not be reached, or did not answer in time."""


class _Transport:
    def __init__(self, channel: grpc.Channel | grpc.aio.Channel, address: str, timeout: float | None) -> None:
        self._address = address
        self._timeout = timeout
        self._closed = False
        self._methods: dict[object, Any] = {}
        for service, stub_class in STUB_CLASSES.items():
            stub = stub_class(channel)
            self._methods |= {method.input_type: getattr(stub, method.name) for method in service.methods}

    def _send(self, rpc: Rpc) -> Any:
        if self._closed:
            raise TielineError(f"The client for {self._address} is closed. Use its packages before closing it.")
        metadata = ((PACKAGE_HEADER, rpc.package_id),) if rpc.package_id else None
        return self._methods[rpc.request.DESCRIPTOR](rpc.request, timeout=self._timeout, metadata=metadata)

    def _translate(self, failure: Any) -> TielineError:
        if error := read_status(failure.trailing_metadata() or ()):
            return error
        code, details = failure.code(), failure.details()
        if code == grpc.StatusCode.UNAVAILABLE:
            return ServerUnavailable(
                f"Cannot reach a Tieline server at {self._address}. Check the address, or start one with "
                f"`tieline serve`. ({details})"
            )
        if code == grpc.StatusCode.DEADLINE_EXCEEDED:
            return ServerUnavailable(f"The server at {self._address} did not answer within {self._timeout} s.")
        return TielineError(f"The call to {self._address} failed with {code.name}: {details}")


class BlockingTransport(_Transport):
    def __init__(self, address: str, timeout: float | None) -> None:
        self._channel = grpc.insecure_channel(address, _channel_options(address))
        super().__init__(self._channel, address, timeout)

    def run(self, plan: Plan[Result]) -> Result:
        try:
            rpc = _resume(plan, None)
            while True:
                try:
                    outcome = self._send(rpc)
                except grpc.RpcError as failure:
                    outcome = self._translate(failure)
                rpc = _resume(plan, outcome)
        except StopIteration as finished:
            result: Result = finished.value
            return result

    def close(self) -> None:
        self._closed = True
        self._channel.close()


class AsyncTransport(_Transport):
    def __init__(self, address: str, timeout: float | None) -> None:
        self._channel = grpc.aio.insecure_channel(address, _channel_options(address))
        super().__init__(self._channel, address, timeout)

    async def run(self, plan: Plan[Result]) -> Result:
        try:
            rpc = _resume(plan, None)
            while True:
                try:
                    outcome = await self._send(rpc)
                except grpc.RpcError as failure:
                    outcome = self._translate(failure)
                rpc = _resume(plan, outcome)
        except StopIteration as finished:
            result: Result = finished.value
            return result

    async def close(self) -> None:
        self._closed = True
        await self._channel.close()


def _resume(plan: Plan[Result], outcome: object) -> Rpc:
    try:
        return plan.throw(outcome) if isinstance(outcome, TielineError) else plan.send(outcome)
    except UnicodeEncodeError as error:  # from protobuf, for bytes that a shell or a file system could not decode
        raise InvalidInput(f"{error.object!r:.80} is not valid Unicode text.") from None


def _channel_options(address: str) -> list[tuple[str, int]]:
    if not isinstance(address, str) or not address or address.startswith(("http://", "https://")):
        raise InvalidInput(f"address must be HOST:PORT, such as {DEFAULT_ADDRESS}; got {address!r:.80}.", "address")
    return [
        ("grpc.max_receive_message_length", -1),
        # gRPC would send even a call to this machine through the proxy named in `http_proxy`.
        ("grpc.enable_http_proxy", int(not _is_loopback(address))),
        # The default grows to two minutes, during which calls fail although the server is back.
        ("grpc.initial_reconnect_backoff_ms", 100),
        ("grpc.max_reconnect_backoff_ms", 2000),
    ]


def _is_loopback(address: str) -> bool:
    host = address.rpartition(":")[0].strip("[]")
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
