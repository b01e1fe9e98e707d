"""Requests' bodies and replies in transit, within bounds on their size, their pace and their sum."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from http import HTTPStatus

from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tieline.server.backend_settings import BackendSettings
from tieline.server.http import connection
from tieline.server.http.failures import Refusal
from tieline.server.limits import Limits, refusal
from tieline.server.long_calls import BYTES_PER_CALL

SMALL_BYTES = 2**16
"""A message up to this size is converted in a few milliseconds, and there is always room for it."""
_SLOWEST_BYTES_PER_S = 1000
"""A body has `PATIENCE_S`, and one more second for each of these that has come."""


@dataclass(eq=False)
class Transit:
    """What one call holds in memory."""

    caller: str
    turn: asyncio.Lock
    """Shared by the caller's calls, so that just one of them at a time queues to be parsed."""
    size: int = 0


@dataclass
class _Share:
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)
    calls: set[Transit] = field(default_factory=set)


class Bodies:
    """Only the event loop uses it."""

    def __init__(self, settings: BackendSettings) -> None:
        self._settings = settings
        self._limits = Limits(settings)
        self._shares: dict[str, _Share] = {}

    @contextmanager
    def transit(self, caller: str) -> Iterator[Transit]:
        share = self._shares.setdefault(caller, _Share())
        share.calls.add(transit := Transit(caller, share.turn))
        try:
            yield transit
        finally:
            share.calls.remove(transit)
            if not share.calls:
                del self._shares[caller]

    async def read(self, request: Request, transit: Transit) -> bytes:
        self._limits.check_size(int(request.headers.get("content-length", 0)))
        body, began = bytearray(), asyncio.get_running_loop().time()
        while True:
            message = await self._next_part(request, began + len(body) / _SLOWEST_BYTES_PER_S)
            body += message["body"]
            self._limits.check_size(len(body))
            transit.size = len(body)
            if transit.size > SMALL_BYTES:
                self.require_room(transit)
            if not message["more_body"]:
                return bytes(body)

    def require_room(self, transit: Transit) -> None:
        """Bytes count as long calls do in the dispatcher, which sees neither uploads nor unread replies."""
        for limit, shares, whose in (
            ("max_long_calls_per_caller", [self._shares[transit.caller]], "This caller's"),
            ("max_long_calls", self._shares.values(), "The server's"),
        ):
            size = sum(each.size for share in shares for each in share.calls)
            if size - transit.size > SMALL_BYTES and size > getattr(self._settings, limit) * BYTES_PER_CALL:
                finding = f"{whose} requests and replies in transit count as {size / BYTES_PER_CALL:,.1f} long calls"
                raise refusal(self._settings, limit, finding, "Call again when some have ended")

    async def _next_part(self, request: Request, earned_until: float) -> Message:
        due = request.scope["state"][connection.DUE]
        patient_until = min(earned_until, asyncio.get_running_loop().time()) + connection.PATIENCE_S
        try:
            async with asyncio.timeout_at(min(due, patient_until)):
                if (message := await request.receive())["type"] == "http.request":
                    return message
        except TimeoutError:
            if due <= patient_until:
                finding = "The request took more seconds to arrive than one may"
                raise refusal(self._settings, "max_receive_s", finding, "Send it in parts") from None
        raise Refusal(HTTPStatus.REQUEST_TIMEOUT, "The rest of the request did not come, or came too slowly.")


def draining(app: ASGIApp) -> ASGIApp:
    """Discard the rest of a refused body. Most clients send it all before they read, and would see only a reset."""

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        unread = scope["method"] not in ("GET", "HEAD")

        async def receive_part() -> Message:
            nonlocal unread
            message = await receive()
            unread = message.get("more_body", False)
            return message

        async def send_part(message: Message) -> None:
            nonlocal unread
            unread &= message.get("status") != HTTPStatus.REQUEST_TIMEOUT
            if unread and message["type"] == "http.response.body" and not message.get("more_body"):
                await send({**message, "more_body": True})
                with suppress(TimeoutError):
                    async with (
                        asyncio.timeout(connection.PATIENCE_S),
                        asyncio.timeout_at(scope["state"][connection.DUE]),
                    ):
                        while unread:
                            await receive_part()
                message = {**message, "body": b""}
            await send(message)

        await app(scope, receive_part, send_part)

    return answer
