"""A client's two-way stream, blocking or with asyncio.

A caller queues its request together with a place for the answer. One writer notes the places in the order in which it
sends, and one reader fills them in that order, so nothing that befalls a caller can shift an answer to another.
"""

import asyncio
import contextlib
import logging
import queue
import threading
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import AsyncIterator, Callable, Iterator
from typing import Any, Generic, TypeVar

import grpc

from tieline_api.v1.stream_service_pb2 import StreamCallsResponse
from tieline_api.wire.stream import STREAM_PATH

logger = logging.getLogger("tieline_client")

Metadata = tuple[tuple[str, str], ...] | None
Answer = StreamCallsResponse | None
"""None if the stream ended first."""

_PAUSE_AFTER_REFUSAL_S = 1.0
_ORDERLY_END_S = 1.0
# grpc.aio reports INTERNAL, in place of the true status, if a write meets the end of the stream.
# A refused token is no fault of the stream: the unary call that follows reports it.
_ORDINARY_ENDS = (
    grpc.StatusCode.CANCELLED,
    grpc.StatusCode.UNAVAILABLE,
    grpc.StatusCode.INTERNAL,
    grpc.StatusCode.UNAUTHENTICATED,
)


class _Stream(ABC):
    def __init__(self) -> None:
        self.ended = False
        self.refusal = ""
        """Why the server, or a proxy, would not have this stream."""
        self.reopen_at = 0.0

    @abstractmethod
    def cancel(self) -> None:
        """End the stream, from any thread and without waiting."""

    def _note(self, failure: Any) -> None:
        if failure.code() not in _ORDINARY_ENDS:
            self.refusal = f"{failure.code().name}: {failure.details()}"
            self.reopen_at = time.monotonic() + _PAUSE_AFTER_REFUSAL_S


class BlockingStream(_Stream):
    """Callers never enter gRPC themselves: a KeyboardInterrupt in there can leave a lock of the channel held."""

    def __init__(self, method: Any, metadata: Metadata) -> None:
        super().__init__()
        self._unsent: queue.SimpleQueue[tuple[bytes, queue.SimpleQueue[Answer]] | None] = queue.SimpleQueue()
        self._sent: deque[queue.SimpleQueue[Answer]] = deque()
        self._waiting: set[queue.SimpleQueue[Answer]] = set()
        self._end: queue.SimpleQueue[None] = queue.SimpleQueue()
        self._owner = threading.Thread(target=self._own, args=(method, metadata), name="tieline-stream", daemon=True)
        self._started = threading.Lock()

    def ask(self, request: bytes, timeout: float | None) -> Answer:
        place: queue.SimpleQueue[Answer] = queue.SimpleQueue()
        try:
            # In this order, either the place is released when the stream ends, or this thread sees the end.
            self._waiting.add(place)
            if self.ended:
                return None
            self._unsent.put((request, place))
            if self._started.acquire(blocking=False):
                self._owner.start()
            return place.get(timeout=timeout)
        except BaseException as cause:
            self.cancel()  # so that later calls do not wait behind one that was given up
            if isinstance(cause, queue.Empty):
                raise TimeoutError from None
            raise
        finally:
            self._waiting.discard(place)

    def cancel(self) -> None:
        self.ended = True
        self._end.put(None)
        for place in self._waiting.copy():
            place.put(None)

    def finish_if_idle(self) -> bool:
        """End the stream and wait for that, unless a call waits on it. Return whether it was idle."""
        if self._waiting:
            return False
        self.cancel()
        with contextlib.suppress(RuntimeError):  # it has not been started
            self._owner.join(_ORDERLY_END_S)
        return True

    def _own(self, method: Any, metadata: Metadata) -> None:
        """Open the call, and hold it until the stream is cancelled."""
        try:
            with contextlib.suppress(ValueError):  # the channel was closed meanwhile
                call = method(self._requests(), metadata=metadata)
                reader = threading.Thread(target=self._read, args=(call,), name="tieline-stream-reader", daemon=True)
                reader.start()
                self._end.get()
                call.cancel()
                reader.join()
        finally:
            self.cancel()
            self._unsent.put(None)

    def _requests(self) -> Iterator[bytes]:
        for request, place in iter(self._unsent.get, None):
            self._sent.append(place)
            yield request

    def _read(self, call: Iterator[StreamCallsResponse]) -> None:
        try:
            for response in call:
                self._sent.popleft().put(response)
        except grpc.RpcError as failure:
            self._note(failure)
        finally:
            self.cancel()


class AsyncStream(_Stream):
    def __init__(self, method: Any, metadata: Metadata) -> None:
        super().__init__()
        self._unsent: asyncio.Queue[tuple[bytes, asyncio.Future[Answer]] | None] = asyncio.Queue()
        self._sent: deque[asyncio.Future[Answer]] = deque()
        self._waiting: set[asyncio.Future[Answer]] = set()
        self._loop = asyncio.get_running_loop()
        self._call = method(self._requests(), metadata=metadata)
        self._reader = self._loop.create_task(self._read())
        self._reader.add_done_callback(self._release)

    async def ask(self, request: bytes, timeout: float | None) -> Answer:
        place: asyncio.Future[Answer] = self._loop.create_future()
        try:
            self._waiting.add(place)
            self._unsent.put_nowait((request, place))
            return await (place if timeout is None else asyncio.wait_for(place, timeout))
        except BaseException:
            self.cancel()  # so that later calls do not wait behind one that was given up
            raise
        finally:
            self._waiting.discard(place)

    def cancel(self) -> None:
        self.ended = True
        with contextlib.suppress(RuntimeError):  # the loop is closed
            self._loop.call_soon_threadsafe(self._reader.cancel)

    async def finish(self) -> None:
        """End the stream, and wait until it has ended."""
        # What a cancelled call leaves in gRPC can outlive the event loop, and then prints a traceback in the next one.
        try:
            if not self._waiting:
                self.ended = True
                self._unsent.put_nowait(None)
                await asyncio.wait([self._reader], timeout=_ORDERLY_END_S)
        finally:
            self.cancel()
        await asyncio.wait([self._reader])

    async def _requests(self) -> AsyncIterator[bytes]:
        while (item := await self._unsent.get()) is not None:
            request, place = item
            self._sent.append(place)
            yield request

    async def _read(self) -> None:
        try:
            async for response in self._call:
                if not (place := self._sent.popleft()).done():
                    place.set_result(response)
        except grpc.RpcError as failure:
            self._note(failure)

    def _release(self, reader: object) -> None:
        self.ended = True
        self._call.cancel()
        self._unsent.put_nowait(None)
        for place in self._waiting:
            if not place.done():
                place.set_result(None)


Stream = TypeVar("Stream", bound=_Stream)


class StreamKeeper(Generic[Stream]):
    """Opens the stream at first need, and again after it has ended."""

    def __init__(self, kind: Callable[[Any, Metadata], Stream], channel: grpc.Channel | grpc.aio.Channel) -> None:
        self._kind = kind
        self._lock = threading.Lock()
        self.latest: Stream | None = None
        self._closed = False
        self._warned = False
        self._method: Any = channel.stream_stream(STREAM_PATH, response_deserializer=StreamCallsResponse.FromString)

    def __del__(self) -> None:
        """A client that is dropped without being closed must not keep its place on the server."""
        if self.latest:  # without the lock, which in a forked process may be held for good
            self.latest.cancel()

    def get(self, metadata: Metadata) -> Stream | None:
        """Return the open stream, or None for a while after a refusal."""
        with self._lock:
            stream = self.latest
            if stream is not None and not stream.ended:
                return stream
            if stream is not None and stream.refusal and not self._warned:
                self._warned = True
                logger.warning("Making unary calls while the stream is refused. %s", stream.refusal)
            if self._closed or (stream is not None and time.monotonic() < stream.reopen_at):
                return None
            self.latest = self._kind(self._method, metadata)
            return self.latest

    def give_up(self) -> Stream | None:
        """Open no more streams, and return the last one for the caller to end."""
        with self._lock:
            self._closed = True
            return self.latest

    def close(self) -> None:
        if stream := self.give_up():
            stream.cancel()
