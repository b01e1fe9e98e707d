"""One caller's connection: what uvicorn does not tell of it, and an end to one that is too slow."""

import asyncio
import socket
from contextlib import suppress
from typing import Any

from uvicorn.protocols.http.h11_impl import H11Protocol

from tieline.server.access import certificate_name

PATIENCE_S = 30.0
"""How long a caller may take over a request's head, and how long it may leave a body unsent or a reply unread."""

MOST_CONNECTIONS = 512
"""Past this, each new one ends the one that has been silent longest, so that the process keeps its file descriptors."""
_SILENT_S = 1.0

CERTIFICATE = "certificate"
"""The key, in a request's state, of the name in the verified client certificate."""
DUE = "due"
"""That of the time, on the loop's clock, by which all of the request must have come."""


class Connection(H11Protocol):
    """On h11, since uvicorn's other parser does not bound a request's head."""

    _head_timer: asyncio.TimerHandle | None = None
    _write_timer: asyncio.TimerHandle | None = None
    _last_active = 0.0
    _is_idle = True

    def __init__(self, *arguments: Any, max_receive_s: float, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self._max_receive_s = max_receive_s

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self.app_state = {CERTIFICATE: _name_in(transport.get_extra_info("peercert"))}
        # asyncio does this only for a socket that names its protocol. Without it, each reply's body waits 40 ms.
        with suppress(OSError):
            transport.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._await_request(min(PATIENCE_S, self._max_receive_s))
        if len(self.connections) > MOST_CONNECTIONS:
            self._end_most_silent()

    def data_received(self, data: bytes) -> None:
        self._last_active = self.loop.time()
        begins, last, self._is_idle = self._is_idle, self.cycle, False
        if begins:
            self.app_state[DUE] = self._last_active + self._max_receive_s
        super().data_received(data)
        if begins and self.cycle is last:
            self._await_head(min(PATIENCE_S, self._max_receive_s))

    def connection_lost(self, exc: Exception | None) -> None:
        _cancel(self._head_timer, self._write_timer)
        super().connection_lost(exc)

    def on_response_complete(self) -> None:
        # uvicorn's own timer ends with the first byte, so a caller could send one a minute for ever.
        self._await_request(self.timeout_keep_alive + PATIENCE_S)
        last = self.cycle
        super().on_response_complete()
        self._is_idle = self.cycle is last  # unless the next request had come already

    def pause_writing(self) -> None:
        super().pause_writing()
        self._write_timer = self.loop.call_later(PATIENCE_S, self.transport.abort)

    def resume_writing(self) -> None:
        _cancel(self._write_timer)
        super().resume_writing()

    def drop(self) -> None:
        """End the connection at once, from any thread."""
        with suppress(RuntimeError):  # the loop has ended
            self.loop.call_soon_threadsafe(self.transport.abort)

    def _owes_a_request(self) -> bool:
        waits = self.cycle is None or self.cycle.response_complete or self.cycle.more_body
        is_silent = self.loop.time() - self._last_active > _SILENT_S
        return waits and is_silent and not (self.transport.is_closing() or self.transport.get_write_buffer_size())

    def _end_most_silent(self) -> None:
        if silent := [each for each in self.connections if isinstance(each, Connection) and each._owes_a_request()]:
            min(silent, key=lambda each: each._last_active).transport.abort()

    def _await_request(self, seconds: float) -> None:
        self._last_active, self._is_idle = self.loop.time(), True
        self.app_state[DUE] = self._last_active + self._max_receive_s
        self._await_head(seconds)

    def _await_head(self, seconds: float) -> None:
        _cancel(self._head_timer)
        last = self.cycle

        def give_up() -> None:
            if self.cycle is last:
                self.transport.abort()

        self._head_timer = self.loop.call_later(seconds, give_up)


def _cancel(*timers: asyncio.TimerHandle | None) -> None:
    for timer in filter(None, timers):
        timer.cancel()


def _name_in(certificate: Any) -> str | None:
    if not certificate:
        return None
    common = [value for part in certificate.get("subject", ()) for key, value in part if key == "commonName"]
    return certificate_name(common, [str(value) for _, value in certificate.get("subjectAltName", ())])
