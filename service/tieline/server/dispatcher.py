"""Answering a call, whatever transport it came by: limits, package look-up, result cache, errors, metrics and log."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from google.protobuf.descriptor import MethodDescriptor
from google.protobuf.message import DecodeError, Message
from google.protobuf.message_factory import GetMessageClass

from tieline.package.unconverged import UnconvergedFlashes
from tieline.server.backend_settings import BackendSettings
from tieline.server.cache import Cache
from tieline.server.call_log import CallLog
from tieline.server.caller import Caller, Metadata
from tieline.server.handlers import CACHED_METHODS, HANDLERS, LONG_METHODS, documents, lookups, petroleum, units
from tieline.server.handlers.context import Context
from tieline.server.limits import Limits
from tieline.server.long_calls import Lane, LongCalls
from tieline.server.metrics import Metrics
from tieline.server.store import PackageStore
from tieline.solvers.cancellation import Abandoned
from tieline_api.errors import InvalidInput, LimitExceeded, TielineError
from tieline_api.v1.stream_service_pb2 import StreamCallsResponse
from tieline_api.wire.errors import error_class, write_error
from tieline_api.wire.stream import METHOD_OF_FIELD, STREAM_METHOD

_LIGHT_BYTES = 2**18
_LIGHT_COMPOUNDS = 100
"""A single call past either of these can take long enough to count as a long one."""
_LANES = (
    dict.fromkeys(LONG_METHODS, Lane.BULK)
    | dict.fromkeys((*units.HANDLERS, *petroleum.HANDLERS), Lane.SINGLE)
    | dict.fromkeys(("CreatePropertyPackage", *lookups.HANDLERS, *documents.HANDLERS), Lane.BUILD)
)
_SETTINGS = frozenset(BackendSettings.model_fields)
_ENTRY_OVERHEAD_BYTES = 400
"""What the Python objects around one cached result take."""

_Answer = tuple[bytes, tuple[str, ...]]
"""An encoded response, and the codes of its warnings."""
Amend = Callable[[Any, Sequence[str]], None]
"""Changes a batch's response, given the names of the compounds."""


class Reply(NamedTuple):
    body: bytes
    """The encoded response."""
    metadata: Metadata
    """The trailers or headers to send with it."""


class Dispatcher:
    def __init__(self, packages: PackageStore, metrics: Metrics, settings: BackendSettings) -> None:
        self._limits = Limits(settings)
        self._long_calls = LongCalls(settings, metrics)
        self._log = CallLog(metrics)
        self._packages = packages
        self._metrics = metrics
        self._results: Cache[tuple[bytes, _Answer]] = Cache(
            "results", settings.result_cache_mb * 1e6, metrics, _entry_bytes
        )
        self._series = {name: (metrics.calls.labels(name), metrics.latency.labels(name)) for name in HANDLERS}

    def call(
        self, method: MethodDescriptor, request: bytes | Message, caller: Caller, amend: Amend | None = None
    ) -> Reply:
        """Return the reply to a request, encoded or not. Every failure is a `TielineError`."""
        started, name = time.perf_counter(), method.name
        caller.package_id = ""
        unconverged = UnconvergedFlashes()
        try:
            with unconverged:
                body, warning_codes = self._admit(method, request, caller, amend)
        except Exception as cause:
            raise self._failure(name, caller, cause) from None
        finally:
            seconds = time.perf_counter() - started
            calls, latency = self._series[name]
            calls.inc()
            latency.observe(seconds)
            if unconverged.count:
                self._metrics.unconverged.labels(name).inc(unconverged.count)
                self._log.unconverged(name, caller, unconverged)
        for code in warning_codes:
            self._metrics.count_warning(code)
        self._log.answered(name, caller, seconds, warning_codes)
        return Reply(body, caller.metadata)

    @contextmanager
    def receiving(self, method: MethodDescriptor, caller: Caller) -> Iterator[None]:
        """Count and log a failure within, where a port reads a request, as that of a call."""
        try:
            yield
        except Exception as cause:
            self._metrics.calls.labels(method.name).inc()
            raise self._failure(method.name, caller, cause) from None

    def call_in_stream(self, request: bytes, caller: Caller) -> bytes:
        """Return the encoded StreamCallsResponse to an encoded StreamCallsRequest. It holds any failure."""
        response = StreamCallsResponse()
        caller.package_id = ""
        try:
            field, call = self._unwrap(request)
            getattr(response, field).MergeFromString(self.call(METHOD_OF_FIELD[field], call, caller).body)
        except TielineError as error:
            response.error.CopyFrom(write_error(error))
        response.package_id = caller.package_id
        return response.SerializeToString()

    def _unwrap(self, request: bytes) -> tuple[str, Message]:
        try:
            message = _decode(STREAM_METHOD, request)
            if (field := message.WhichOneof("call")) is None:
                raise InvalidInput(f"call is missing: set one of {', '.join(METHOD_OF_FIELD)}.", "call")
        except InvalidInput:
            self._metrics.calls.labels(STREAM_METHOD.name).inc()
            self._metrics.errors.labels(STREAM_METHOD.name, InvalidInput.__name__).inc()
            raise
        return field, getattr(message, field)

    def _failure(self, method: str, caller: Caller, cause: Exception) -> TielineError:
        if isinstance(cause, Abandoned):
            self._metrics.abandoned.labels(method).inc()
            self._log.abandoned(method, caller)
            return LimitExceeded("The call was stopped: it was cancelled, or its deadline passed.", "deadline")
        if isinstance(cause, TielineError):
            error = cause
        else:
            where = f"Its log has the details, under the request id {caller.request_id}."
            error = TielineError(f"The server failed with {type(cause).__name__}. {where}")
        if isinstance(error, LimitExceeded):
            self._metrics.refusals.labels(error.field if error.field in _SETTINGS else "other").inc()
        self._metrics.errors.labels(method, error_class(error).__name__).inc()
        self._log.failed(method, caller, error, cause)
        return error

    def _admit(
        self, method: MethodDescriptor, request: bytes | Message, caller: Caller, amend: Amend | None
    ) -> _Answer:
        """Answer a light call at once, and any other in its turn."""
        name, size = method.name, len(request) if isinstance(request, bytes) else request.ByteSize()
        self._limits.check_size(size)
        context, lane = None, _LANES.get(name, Lane.SINGLE)
        if lane is Lane.SINGLE and size <= _LIGHT_BYTES:
            context = self._read(method, request, size, caller)
            package = context.package_at_hand() if context.names_a_package else None
            if context.names_a_package and package is None:
                lane = Lane.BUILD
            elif name not in LONG_METHODS and (package is None or len(package.compounds) <= _LIGHT_COMPOUNDS):
                return self._answer(name, context, amend, has_turn=False)
        with self._long_calls.turn(caller, size, lane) as cores:
            context = context or self._read(method, request, size, caller)  # decoded, a request takes more room
            context.cores = cores
            return self._answer(name, context, amend, has_turn=True)

    def _read(self, method: MethodDescriptor, request: bytes | Message, size: int, caller: Caller) -> Context:
        message = _decode(method, request) if isinstance(request, bytes) else request
        self._limits.check_content(message, size)
        return Context(self._packages, self._metrics, self._log, method.name, message, caller)

    def _answer(self, method: str, context: Context, amend: Amend | None, has_turn: bool) -> _Answer:
        request, key = context.request, None
        self._limits.check_result(method, request, lambda: len(context.package.compounds))
        if method in CACHED_METHODS:
            # The id stands in for the reference, so that callers by name, id and definition share their results.
            package_id = context.package.id
            request.ClearField("package")
            key = (method, package_id, request.SerializeToString())
            if entry := self._results.get(key):
                return entry[1]
        handle = partial(HANDLERS[method], request, context)
        response = handle() if has_turn else self._long_calls.light(method, context.caller, handle)
        if amend:
            amend(response, context.package.compounds)
        answer = (response.SerializeToString(), _warning_codes(response))
        if key:
            self._results.put(key, (key[2], answer))
        return answer


def _warning_codes(response: Any) -> tuple[str, ...]:
    if (details := getattr(response, "warning_details", None)) is None and hasattr(response, "status"):
        details = [each for warnings in response.status.warnings.values() for each in warnings.details]
    return tuple({each.code for each in details}) if details else ()


def _decode(method: MethodDescriptor, request: bytes) -> Message:
    try:
        return GetMessageClass(method.input_type).FromString(request)
    except DecodeError:
        raise InvalidInput(f"The request is not a valid {method.input_type.full_name}.") from None


def _entry_bytes(entry: tuple[bytes, _Answer]) -> int:
    return len(entry[0]) + len(entry[1][0]) + _ENTRY_OVERHEAD_BYTES
