"""The HTTP port: /livez, /healthz and /metrics."""

import socketserver
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any
from urllib.parse import urlsplit

from prometheus_client import CollectorRegistry
from prometheus_client.exposition import choose_encoder

from tieline.server.addresses import join_address, listen


class HttpPort(socketserver.ThreadingTCPServer):
    """Answers from the moment it is made, on threads of its own."""

    daemon_threads = True

    def __init__(self, host: str, port: int, registry: CollectorRegistry) -> None:
        listener = listen(host, port, "http_port")
        super().__init__((host, port), _Routes, bind_and_activate=False)
        self.socket.close()
        self.socket = listener
        self.address = join_address(host, listener.getsockname()[1])
        self.registry = registry
        self.ready = False
        threading.Thread(target=self.serve_forever, args=(0.1,), name="http", daemon=True).start()

    def stop(self) -> None:
        self.shutdown()
        self.server_close()


class _Routes(BaseHTTPRequestHandler):
    server: HttpPort
    timeout = 10

    def do_GET(self) -> None:
        match urlsplit(self.path).path:
            case "/livez":
                self._reply(HTTPStatus.OK, b"alive\n")
            case "/healthz" if self.server.ready:
                self._reply(HTTPStatus.OK, b"ready\n")
            case "/healthz":
                self._reply(HTTPStatus.SERVICE_UNAVAILABLE, b"not ready\n")
            case "/metrics":
                encode, content_type = choose_encoder(self.headers.get("Accept", ""))
                self._reply(HTTPStatus.OK, encode(self.server.registry), content_type)
            case _:
                self._reply(HTTPStatus.NOT_FOUND, b"This port serves /metrics, /healthz and /livez.\n")

    do_HEAD = do_GET

    def log_message(self, format: str, *args: Any) -> None:
        """Keep probes and scrapes out of the log."""

    def _reply(self, status: HTTPStatus, body: bytes, content_type: str = "text/plain; charset=utf-8") -> None:
        self.send_response(status)
        self.send_header("Content-Type", content_type)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        if self.command != "HEAD":
            self.wfile.write(body)
