"""The HTTP port's life: uvicorn, on a thread of its own."""

import logging
import socket
import threading
from collections.abc import Callable
from functools import partial

import uvicorn
from prometheus_client.registry import Collector

from tieline.server.access import Access
from tieline.server.addresses import join_address
from tieline.server.dispatcher import Dispatcher
from tieline.server.http.calls import JsonCalls
from tieline.server.http.connection import Connection
from tieline.server.http.gate import HttpGate
from tieline.server.http.routes import application
from tieline.server.settings import Settings

GRPC_PORT_HEADER = "x-tieline-grpc-port"
"""Tells the workbench what address to put in the Python code that it writes."""

_KEEP_ALIVE_S = 75
"""Longer than most proxies keep an idle connection, so that they do not send on one that is closing."""


class HttpPort:
    """Answers probes from the moment it is made, and calls from `start` on.

    It takes over `listener`, which other processes may share. `metrics` is anything with a `collect` method.
    Given a `dispatcher`, it is ready for its first connection.
    """

    def __init__(
        self,
        listener: socket.socket,
        settings: Settings,
        metrics: Collector,
        access: Access,
        count_refusal: Callable[[], None],
        dispatcher: Dispatcher | None = None,
    ) -> None:
        self.address = join_address(settings.host, listener.getsockname()[1])
        self.ready = dispatcher is not None
        self._calls = JsonCalls(settings)
        self._calls.dispatcher = dispatcher
        gate = HttpGate(settings, access, count_refusal)
        tls = access.tls
        # Its warnings are of callers' malformed requests, with which anyone could fill the log.
        logging.getLogger("uvicorn.error").setLevel(logging.ERROR)
        config = uvicorn.Config(
            application(gate, self._calls, metrics, lambda: self.ready),
            http=partial(Connection, max_receive_s=settings.max_receive_s),  # type: ignore[arg-type]
            loop="asyncio",
            ws="none",
            lifespan="off",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=_KEEP_ALIVE_S,
            ssl_context_factory=(lambda *_: tls.context) if tls else None,
        )
        config.load()
        self._server = uvicorn.Server(config)
        self._thread = threading.Thread(target=self._server.run, args=([listener],), name="http", daemon=True)
        self._thread.start()

    def start(self, dispatcher: Dispatcher, grpc_address: str) -> None:
        self._calls.headers = {GRPC_PORT_HEADER: grpc_address.rpartition(":")[2]}
        self._calls.dispatcher = dispatcher

    def stop(self, grace_s: float = 0) -> None:
        """Take no more connections, and give the calls in flight `grace_s` seconds to finish."""
        self._server.should_exit = True
        self._thread.join(grace_s)
        while self._thread.is_alive():
            for connection in tuple(self._server.server_state.connections):
                if isinstance(connection, Connection):
                    connection.drop()
            self._thread.join(0.1)
        self._calls.stop()
