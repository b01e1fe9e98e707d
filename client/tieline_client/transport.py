"""Carrying out plans over a gRPC channel, blocking or with asyncio.

A call that the stream does not answer, because it ended or was refused, is made again as a unary call. That is safe
since the server keeps no state for a caller, and it gives a failure of the network the same retries either way.
"""

import asyncio
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, NamedTuple

import grpc

from tieline_api.errors import InvalidInput, TielineError, Unauthenticated
from tieline_api.inputs import number
from tieline_api.v1.stream_service_pb2 import StreamCallsRequest, StreamCallsResponse
from tieline_api.wire.errors import read_error
from tieline_api.wire.services import PACKAGE_HEADER, STUB_CLASSES
from tieline_api.wire.stream import FIELD_OF_REQUEST_TYPE, UNARY_SERVICES
from tieline_client.credentials import CredentialOptions, Credentials, is_local, read_credentials
from tieline_client.failures import ServerUnavailable, outlook, translate
from tieline_client.forks import FORKS, unprepared
from tieline_client.plans import Plan, Result, Rpc
from tieline_client.proxies import proxy_advice
from tieline_client.retries import Outlook, Retries
from tieline_client.streams import AsyncStream, BlockingStream, Metadata, Stream, StreamKeeper, logger

DEFAULT_ADDRESS = "127.0.0.1:50051"
DEFAULT_KEEPALIVE_S = 10.0

_SHORTEST_KEEPALIVE_S = 0.1
_LONGEST_TIMEOUT_S = 1e6
"""A longer one, such as infinity, counts as none: it could overflow a timer."""


class ClientOptions(NamedTuple):
    timeout: float | None
    stream: bool
    retry_for: float | None
    keepalive: float
    credentials: CredentialOptions


class _Connection(Generic[Stream]):
    """A channel and its stream. They serve the process that opened them, and no other."""

    def __init__(self, channel: Any, kind: Callable[[Any, Metadata], Stream]) -> None:
        self.channel = channel
        self.streams = StreamKeeper(kind, channel)
        self.methods: dict[object, Any] = {}
        for service in UNARY_SERVICES:
            stub = STUB_CLASSES[service](channel)
            self.methods |= {method.input_type: getattr(stub, method.name) for method in service.methods}


class _Transport(ABC, Generic[Stream]):
    """It has a connection for each process, so a forked or pickled client works as a new one does."""

    def __init__(self, address: str, options: ClientOptions) -> None:
        self._channel_options = _channel_options(address, _seconds(options.keepalive, "keepalive"))
        self._address = address
        self._options = options
        self._credentials = read_credentials(address, options.credentials)
        self._timeout = _read_timeout(options.timeout)
        retry_for = options.retry_for
        self._retry_for = None if retry_for is None else _seconds(retry_for, "retry_for", may_be_zero=True)
        self._has_answered = False
        self._closed = False
        self._connections: dict[int, _Connection[Stream]] = {}
        """By generation. Those of the parent processes are kept, and never touched."""

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_credentials"} | {"_connections": {}}

    @cached_property
    def _credentials(self) -> Credentials:
        """Read anew at an unpickled client's first call. A pool would hang on an error in the unpickling itself."""
        return read_credentials(self._address, self._options.credentials)

    @abstractmethod
    def _connect(self) -> _Connection[Stream]: ...

    def _open_channel(self, api: Any) -> Any:
        """`api` is `grpc` or `grpc.aio`."""
        if self._credentials.tls is None:
            return api.insecure_channel(self._address, self._channel_options)
        return api.secure_channel(self._address, self._credentials.tls, self._channel_options)

    def _connection(self) -> _Connection[Stream]:
        self._require_open()
        return self._connections.get(FORKS.generation) or self._connections.setdefault(
            FORKS.generation, self._connect()
        )

    def _give_up_connection(self) -> _Connection[Stream] | None:
        self._closed = True
        return self._connections.pop(FORKS.generation, None)

    def _stream_field(self, kind: Any) -> str | None:
        wanted = self._options.stream and FORKS.sole_thread is None
        return FIELD_OF_REQUEST_TYPE.get(kind) if wanted else None

    def _send(self, rpc: Rpc, started: float) -> Any:
        """Make a unary call, in what is left of the timeout."""
        method = self._connection().methods[rpc.request.DESCRIPTOR]
        timeout = None if self._timeout is None else self._timeout - (time.monotonic() - started)
        return method(rpc.request, timeout=timeout, metadata=self._metadata(rpc))

    def _require_open(self) -> None:
        if self._closed:
            raise TielineError(f"The client for {self._address} is closed. Use its packages before closing it.")

    def _answered(self, response: object) -> object:
        self._has_answered = True
        return response

    def _metadata(self, rpc: Rpc) -> Metadata:
        package = ((PACKAGE_HEADER, rpc.package_id),) if rpc.package_id else ()
        return self._credentials.metadata + package or None

    def _too_late(self) -> TielineError:
        advice = "" if self._has_answered else proxy_advice(self._address)
        return ServerUnavailable(
            f"The server at {self._address} did not answer within {self._timeout} s. {advice}".strip()
        )

    def _retries(self, started: float) -> Retries:
        return Retries(self._retry_for, None if self._timeout is None else started + self._timeout)

    def _pause_after(self, failure: Any, retries: Retries) -> float:
        """Return the seconds to wait before another attempt, or raise the error that ends the request."""
        if failure.code() == grpc.StatusCode.DEADLINE_EXCEEDED:
            raise self._too_late() from None
        self._require_open()
        error = translate(failure, self._address, tls=self._credentials.tls is not None)
        prospect = outlook(failure, error)
        self._has_answered |= prospect is Outlook.FINAL and not isinstance(error, Unauthenticated)
        if (pause := retries.pause_after(prospect, self._has_answered)) is None:
            raise error from None
        logger.info("Trying again in %.2f s. %s", pause, error)
        return pause


class BlockingTransport(_Transport[BlockingStream]):
    def __init__(self, address: str, options: ClientOptions) -> None:
        super().__init__(address, options)
        self._connection()  # now, so that a call on the stream runs none of gRPC's code

    def _connect(self) -> _Connection[BlockingStream]:
        connection = _Connection(self._open_channel(grpc), BlockingStream)
        FORKS.stream_keepers.add(connection.streams)
        return connection

    def run(self, plan: Plan[Result]) -> Result:
        try:
            rpc = _resume(plan, None)
            while True:
                rpc = _resume(plan, self._outcome(rpc))
        except StopIteration as finished:
            result: Result = finished.value
            return result

    def close(self) -> None:
        if connection := self._give_up_connection():
            connection.streams.close()
            connection.channel.close()

    def _outcome(self, rpc: Rpc) -> object:
        started = time.monotonic()
        field = self._stream_field(rpc.request.DESCRIPTOR)
        try:
            FORKS.begin_call(started)
            if field and (stream := self._connection().streams.get(self._metadata(rpc))):
                answer = stream.ask(_wrap(field, rpc), self._timeout)
                if answer is not None:
                    return self._answered(_unwrap(field, answer))
            retries = self._retries(started)
            while True:
                try:
                    return self._answered(self._send(rpc, started))
                except grpc.RpcError as failure:
                    pause = self._pause_after(failure, retries)
                time.sleep(pause)
        except TimeoutError:
            return self._too_late()
        except TielineError as error:
            return error
        finally:
            FORKS.end_call()


class AsyncTransport(_Transport[AsyncStream]):
    def _connect(self) -> _Connection[AsyncStream]:
        if FORKS.sole_thread is not None:
            raise unprepared("an AsyncClient")
        return _Connection(self._open_channel(grpc.aio), AsyncStream)

    async def run(self, plan: Plan[Result]) -> Result:
        try:
            rpc = _resume(plan, None)
            while True:
                rpc = _resume(plan, await self._outcome(rpc))
        except StopIteration as finished:
            result: Result = finished.value
            return result

    async def close(self) -> None:
        if connection := self._give_up_connection():
            if stream := connection.streams.give_up():
                await stream.finish()
            await connection.channel.close()

    async def _outcome(self, rpc: Rpc) -> object:
        started = time.monotonic()
        field = self._stream_field(rpc.request.DESCRIPTOR)
        try:
            if field and (stream := self._connection().streams.get(self._metadata(rpc))):
                answer = await stream.ask(_wrap(field, rpc), self._timeout)
                if answer is not None:
                    return self._answered(_unwrap(field, answer))
            retries = self._retries(started)
            while True:
                try:
                    return self._answered(await self._send(rpc, started))
                except grpc.RpcError as failure:
                    pause = self._pause_after(failure, retries)
                await asyncio.sleep(pause)
        except TimeoutError:
            return self._too_late()
        except TielineError as error:
            return error


def _wrap(field: str, rpc: Rpc) -> bytes:
    request = StreamCallsRequest()
    getattr(request, field).CopyFrom(rpc.request)
    return request.SerializeToString()


def _unwrap(field: str, response: StreamCallsResponse) -> object:
    return getattr(response, field) if response.HasField(field) else read_error(response.error)  # type: ignore[arg-type]


def _seconds(given: float, name: str, *, may_be_zero: bool = False) -> float:
    seconds = number(given, name)
    if not (seconds > 0 or (may_be_zero and seconds == 0)):
        least = "0 or more" if may_be_zero else "a positive number of"
        raise InvalidInput(f"{name} must be {least} seconds; got {given!r}.", name)
    return seconds


def _read_timeout(timeout: float | None) -> float | None:
    return None if timeout is None or (seconds := _seconds(timeout, "timeout")) > _LONGEST_TIMEOUT_S else seconds


def _resume(plan: Plan[Result], outcome: object) -> Rpc:
    try:
        return plan.throw(outcome) if isinstance(outcome, TielineError) else plan.send(outcome)
    except UnicodeEncodeError as error:  # from protobuf, for bytes that a shell or a file system could not decode
        raise InvalidInput(f"{error.object!r:.80} is not valid Unicode text.") from None


def _channel_options(address: str, keepalive_s: float) -> list[tuple[str, int]]:
    if not isinstance(address, str) or not address or address.startswith(("http://", "https://")):
        raise InvalidInput(f"address must be HOST:PORT, such as {DEFAULT_ADDRESS}; got {address!r:.80}.", "address")
    keepalive_ms = int(1000 * min(max(keepalive_s, _SHORTEST_KEEPALIVE_S), _LONGEST_TIMEOUT_S))
    return [
        ("grpc.max_receive_message_length", -1),
        # gRPC would send even a call to this machine through the proxy named in `http_proxy`.
        ("grpc.enable_http_proxy", int(not is_local(address))),
        # The default grows to two minutes, during which calls fail although the server is back.
        ("grpc.initial_reconnect_backoff_ms", 100),
        ("grpc.max_reconnect_backoff_ms", 1000),
        # Despite its name, this is the time that an attempt to connect gets.
        ("grpc.min_reconnect_backoff_ms", keepalive_ms),
        # A frozen server keeps its connections open. Only a ping tells it from one that is calculating.
        ("grpc.keepalive_time_ms", keepalive_ms),
        ("grpc.keepalive_timeout_ms", keepalive_ms),
        ("grpc.http2.ping_timeout_ms", keepalive_ms),
        ("grpc.http2.max_pings_without_data", 0),
        # Otherwise a new client inherits the failure, and the pause, of an older one for the same address.
        ("grpc.use_local_subchannel_pool", 1),
    ]
