"""A unary call in JSON: from the HTTP request to the dispatcher, and back."""

import asyncio
import math
import time
from collections.abc import AsyncIterator, Awaitable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from http import HTTPStatus

from google.protobuf.descriptor import MethodDescriptor
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass
from starlette.requests import Request
from starlette.responses import Response, StreamingResponse
from starlette.types import Send

from tieline.server.backend_settings import BackendSettings
from tieline.server.caller import Caller
from tieline.server.dispatcher import Dispatcher
from tieline.server.handlers import LONG_METHODS
from tieline.server.http.bodies import SMALL_BYTES, Bodies, Transit
from tieline.server.http.failures import Refusal, Starting, failure_response
from tieline.server.http.json_cells import OddCells, blame, is_batch
from tieline.server.http.json_reader import read_request
from tieline.server.http.json_writer import write_reply
from tieline.server.limits import Limits
from tieline_api.errors import InvalidInput, LimitExceeded, TielineError
from tieline_api.inputs import near_misses
from tieline_api.wire.stream import STREAM_PATH, UNARY_SERVICES

TIMEOUT_HEADER = "x-tieline-timeout"

_METHODS = {f"/{service.full_name}/{method.name}": method for service in UNARY_SERVICES for method in service.methods}
_PATH_OF_NAME = {method.name: path for path, method in _METHODS.items()}
_BATCHES = frozenset(method.name for method in _METHODS.values() if is_batch(method))
_JSON = "application/json"


class JsonCalls:
    def __init__(self, settings: BackendSettings) -> None:
        self.dispatcher: Dispatcher | None = None
        self.headers: dict[str, str] = {}
        """Those of every reply."""
        self._bodies = Bodies(settings)
        self._quick_threads = ThreadPoolExecutor(settings.single_call_threads, "json-quick")
        self._limits = Limits(settings)
        self._long_threads = ThreadPoolExecutor(settings.long_call_threads, "json-long")
        # Converting holds the GIL, so more threads would only take more of it from single calls.
        self._reading_thread = ThreadPoolExecutor(1, "json-reading")
        self._writing_thread = ThreadPoolExecutor(1, "json-writing")

    async def answer(self, request: Request, caller: Caller, send: Send) -> None:
        method = _method(request)
        if (dispatcher := self.dispatcher) is None:
            raise Starting("The server is starting. Call again soon.")
        with self._bodies.transit(caller.name) as transit:
            try:
                with dispatcher.receiving(method, caller):
                    _require_json(request)
                    caller.deadline = _deadline(request)
                    body = await self._bodies.read(request, transit)
                    if method.name in LONG_METHODS:
                        self._bodies.require_room(transit)
                response = await _while_awaited(self._call(dispatcher, method, body, caller, transit), request, caller)
            except TielineError as failure:
                response = failure_response(failure)
            response.headers.update(self.headers | dict(caller.metadata))
            await response(request.scope, request.receive, send)

    def stop(self) -> None:
        for threads in (self._quick_threads, self._long_threads, self._reading_thread, self._writing_thread):
            threads.shutdown(wait=False, cancel_futures=True)

    async def _call(
        self, dispatcher: Dispatcher, method: MethodDescriptor, body: bytes, caller: Caller, transit: Transit
    ) -> Response:
        odd_cells: list[OddCells] | None = [] if method.name in _BATCHES else None

        def read() -> Message:
            with dispatcher.receiving(method, caller):
                return read_request(body, method.input_type, self._limits, odd_cells)

        def call(request: Message | None) -> Response:
            request = read() if request is None else request
            encoded = dispatcher.call(method, request, caller, partial(blame, odd_cells) if odd_cells else None).body
            pieces = write_reply(GetMessageClass(method.output_type).FromString(encoded))
            if len(encoded) <= SMALL_BYTES:
                return Response("".join(pieces), media_type=_JSON)
            transit.size += len(encoded)
            return StreamingResponse(self._written(pieces), media_type=_JSON)

        run, request = asyncio.get_running_loop().run_in_executor, None
        if len(body) > SMALL_BYTES:
            async with transit.turn:
                request = await run(self._reading_thread, read)
        return await run(self._long_threads if method.name in LONG_METHODS else self._quick_threads, call, request)

    async def _written(self, pieces: Iterator[str]) -> AsyncIterator[str]:
        """Write no faster than the caller reads, so that a large reply is never held as text."""
        while text := await asyncio.get_running_loop().run_in_executor(self._writing_thread, _some, pieces):
            yield text


async def _while_awaited(call: Awaitable[Response], request: Request, caller: Caller) -> Response:
    """Give up at the deadline, or when the caller hangs up. The work sees that in `caller`, and stops too."""
    work = asyncio.ensure_future(call)
    hung_up = asyncio.ensure_future(request.receive())  # with the body read, no other message is left
    caller.connected = lambda: not hung_up.done()
    try:
        left = None if caller.deadline is None else caller.deadline - time.monotonic()
        await asyncio.wait((work, hung_up), timeout=left, return_when=asyncio.FIRST_COMPLETED)
        if not work.done():
            raise LimitExceeded(f"The call did not end within its {TIMEOUT_HEADER}.", "deadline")
        return work.result()
    finally:
        work.cancel()
        hung_up.cancel()


def _some(pieces: Iterator[str]) -> str:
    taken, size = [], 0
    while size < SMALL_BYTES and (piece := next(pieces, None)) is not None:
        taken.append(piece)
        size += len(piece)
    return "".join(taken)


def _method(request: Request) -> MethodDescriptor:
    path = request.scope["path"]
    if (method := _METHODS.get(path)) is None:
        raise Refusal(HTTPStatus.NOT_FOUND, _unknown_path(path))
    if request.method != "POST":
        problem = f"{method.name} takes POST, with the request as JSON. An empty request is {{}}."
        raise Refusal(HTTPStatus.METHOD_NOT_ALLOWED, problem, allow="POST")
    return method


def _unknown_path(path: str) -> str:
    if path == STREAM_PATH:
        return "The two-way stream needs gRPC. Over HTTP, make each call by itself, on a connection that is kept open."
    if near := near_misses(path.rstrip("/").rpartition("/")[2], _PATH_OF_NAME):
        return f"Nothing is at {path!r:.120}. Did you mean {_PATH_OF_NAME[near[0]]}?"
    return (
        f"Nothing is at {path!r:.120}. This port serves the workbench at /, each call as "
        "POST /tieline.v1.<Service>/<Method>, and /metrics, /healthz and /livez."
    )


def _require_json(request: Request) -> None:
    """No other type will do: a page of another origin may send those without asking the server first."""
    given = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if given.startswith("application/grpc"):
        problem, field = "This is the HTTP port. gRPC has a port of its own.", "content-type"
    elif given != _JSON:
        problem, field = f"Send the header `Content-Type: {_JSON}`; got {given!r:.80}.", "content-type"
    elif request.headers.get("content-encoding", "identity").lower() != "identity":
        problem, field = "Send the body without compression.", "content-encoding"
    else:
        return
    raise Refusal(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, problem, field)


def _deadline(request: Request) -> float | None:
    if (text := request.headers.get(TIMEOUT_HEADER)) is None:
        return None
    try:
        if 0 < (seconds := float(text)) < math.inf:
            return time.monotonic() + seconds
    except ValueError:
        pass
    raise InvalidInput(f"{TIMEOUT_HEADER} must be a number of seconds above 0; got {text!r:.40}.", TIMEOUT_HEADER)
