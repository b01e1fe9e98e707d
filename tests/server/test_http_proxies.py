"""A client behind the proxy that the environment names. No name here is ever looked up: only the proxy sees it."""

import socketserver
import threading

import pytest

from tests.server.awaited import awaited_client
from tieline_client import Client, ServerUnavailable
from tieline_client.proxies import proxy_advice

FAR = "thermo.plant.invalid:50051"


@pytest.fixture(autouse=True)
def no_variables(monkeypatch):
    for name in ("grpc_proxy", "https_proxy", "http_proxy", "no_grpc_proxy", "no_proxy"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def proxy():
    """Gives each CONNECT its `reply`, and keeps the first lines in `asked`. With None it stays silent."""

    class Handler(socketserver.StreamRequestHandler):
        def handle(self):
            mock.asked.append(self.rfile.readline().decode())
            while self.rfile.readline().strip():
                pass
            self.rfile.read() if mock.reply is None else self.wfile.write(mock.reply)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as mock:
        mock.daemon_threads, mock.asked, mock.reply = True, [], b"HTTP/1.1 403 Forbidden\r\n\r\n"
        mock.address = f"127.0.0.1:{mock.server_address[1]}"
        threading.Thread(target=mock.serve_forever, args=(0.01,)).start()
        yield mock
        mock.shutdown()


@pytest.mark.parametrize(
    ("variable", "reply", "open_client", "options"),
    [
        ("http_proxy", b"HTTP/1.1 403 Forbidden\r\n\r\n", Client, {}),
        ("https_proxy", b"HTTP/1.1 502 Bad Gateway\r\n\r\n", awaited_client, {"stream": True}),
        ("grpc_proxy", b"", Client, {"tls": True}),
        ("http_proxy", b"HTTP/1.1 200 OK\r\n\r\n", Client, {}),
        ("http_proxy", None, Client, {"timeout": 0.5}),
    ],
    ids=["forbidden", "bad gateway", "hangs up", "hangs up later", "silent"],
)
def test_a_failure_names_the_proxy_and_the_way_round_it(proxy, monkeypatch, variable, reply, open_client, options):
    proxy.reply = reply
    monkeypatch.setenv(variable, f"http://engineer:hunter2@{proxy.address}/")
    with open_client(FAR, retry_for=0, **options) as client, pytest.raises(ServerUnavailable) as caught:
        client.list_packages()
    assert f"through the proxy {proxy.address}, since {variable} is set" in str(caught.value)
    assert "add thermo.plant.invalid to no_proxy" in str(caught.value)
    assert "hunter2" not in str(caught.value)
    assert "tieline serve" not in str(caught.value)


@pytest.mark.parametrize(
    ("variables", "is_proxied"),
    [
        ({}, True),
        ({"no_proxy": "example.invalid, 127.0.0.1"}, False),
        ({"no_proxy": "127.0.0.0/8"}, False),
        ({"no_proxy": "10.0.0.0/8,"}, True),
        ({"no_proxy": "*"}, True),
        ({"NO_PROXY": "127.0.0.1"}, True),
        ({"no_proxy": "127.0.0.1", "no_grpc_proxy": "other.invalid"}, True),
        ({"https_proxy": ""}, False),
    ],
)
def test_the_advice_is_given_just_when_grpc_takes_the_proxy(server, proxy, monkeypatch, variables, is_proxied):
    for name, value in ({"http_proxy": f"http://{proxy.address}"} | variables).items():
        monkeypatch.setenv(name, value)
    address = f"dns:///{server.address}"  # which the client does not know for loopback
    assert bool(proxy_advice(address)) == is_proxied
    with Client(address, retry_for=0) as client:
        if is_proxied:
            with pytest.raises(ServerUnavailable, match=r"add 127\.0\.0\.1 to no_"):
                client.list_packages()
            assert proxy.asked[0].startswith(f"CONNECT {server.address} ")
        else:
            assert "lpg" in client.list_packages()


def test_loopback_and_an_excepted_domain_get_no_advice(monkeypatch):
    monkeypatch.setenv("http_proxy", "http://127.0.0.1:1")
    assert not proxy_advice("127.0.0.2:50051")
    monkeypatch.setenv("no_proxy", ".Plant.invalid")
    assert not proxy_advice(FAR)
