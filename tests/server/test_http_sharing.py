"""What one caller of the HTTP port can take from the others."""

import contextlib
import json
import select
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.server.json_calls import JSON, PATHS, connection_to, post, reply_on, send
from tests.server.process import PATIENCE_S, http_metric, private_server
from tieline.server.handlers import HANDLERS
from tieline.server.http import connection
from tieline.solvers.cancellation import stop_if_abandoned
from tieline_api.v1.fit_service_pb2 import FitParametersResponse
from tieline_client import Client, LimitExceeded

MIB = 2**20
SINGLE = ("GetNumCompounds", {"package": "lpg"})


@pytest.fixture(scope="module")
def tight():
    with private_server(max_request_mib=32, call_threads=2, max_long_calls_per_caller=2) as server:
        server.start()
        yield server


@pytest.fixture
def fit(monkeypatch):
    """Makes FitParameters last until `release` is set, or until it is stopped."""

    def endless(request, context):
        endless.entered.set()
        try:
            while not endless.release.wait(0.01):
                stop_if_abandoned()
        finally:
            endless.ended.set()
        return FitParametersResponse()

    endless.entered, endless.release, endless.ended = (threading.Event() for _ in range(3))
    monkeypatch.setitem(HANDLERS, "FitParameters", endless)
    yield endless
    endless.release.set()


@contextlib.contextmanager
def begun(server, method, length, start=b""):
    """Yield a connection that has sent a request's head and the start of its body."""
    with contextlib.closing(connection_to(server)) as opened:
        opened.request("POST", PATHS[method], start, JSON | {"Content-Length": length})
        yield opened


def until(condition):
    end = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.01)


def assert_answers(server):
    assert post(server, *SINGLE).status == send(server, "GET", "/healthz").status == 200


def assert_ends(opened):
    with contextlib.suppress(ConnectionError):
        while opened.sock.recv(MIB):
            pass


def test_too_long_a_body_is_refused_before_it_is_sent_or_as_it_passes_the_limit(tight):
    with begun(tight, "ListModels", 32 * MIB + 1) as opened:
        stated = reply_on(opened)
    chunked = post(tight, "ListModels", (b" " * MIB for _ in range(33)))
    for reply in (stated, chunked):
        assert (reply.status, reply.error["field"]) == (413, "max_request_mib")
    assert http_metric(tight.http_address, "tieline_limit_refusals_total", limit="max_request_mib") == 2


def test_a_deadline_stops_the_work(tight, fit):
    with ThreadPoolExecutor(1) as thread:
        reply = thread.submit(post, tight, "FitParameters", {}, {"x-tieline-timeout": "0.3"}).result(PATIENCE_S)
    assert (reply.status, reply.error["field"]) == (504, "deadline")
    until(lambda: fit.ended.is_set() or not fit.entered.is_set())


def test_hanging_up_stops_the_work(tight, fit):
    with begun(tight, "FitParameters", 2, b"{}"):
        assert fit.entered.wait(PATIENCE_S)
    assert fit.ended.wait(PATIENCE_S)


def test_a_caller_has_one_share_of_long_calls_on_both_ports_and_single_calls_go_on(tight, fit):
    until(lambda: http_metric(tight.http_address, "tieline_long_calls_in_flight") == 0)
    with begun(tight, "FitParameters", 2, b"{}") as first, begun(tight, "FitParameters", 2, b"{}") as second:
        until(lambda: http_metric(tight.http_address, "tieline_long_calls_in_flight") == 2)
        reply = post(tight, "FitParameters")
        assert (reply.status, reply.error["field"]) == (429, "max_long_calls_per_caller")
        assert reply.headers["retry-after"] == "1"
        with Client(tight.address, retry_for=0) as client, pytest.raises(LimitExceeded):
            client.estimate(tb=400, sg=0.8)
        assert_answers(tight)
        fit.release.set()
        assert reply_on(first).status == reply_on(second).status == 200


def test_unfinished_uploads_count_against_their_caller(tight):
    padded = b"{}" + b" " * MIB
    with begun(tight, "ListModels", 9 * MIB, b" " * 8 * MIB):
        until(lambda: post(tight, "GetPropertyPackageList", padded).status == 429)
        assert_answers(tight)
    until(lambda: post(tight, "GetPropertyPackageList", padded).status == 200)


def test_silent_and_slow_callers_hold_up_no_one_and_are_let_go(tight, monkeypatch):
    with contextlib.ExitStack() as stack:
        for _ in range(20):
            stack.enter_context(begun(tight, SINGLE[0], 100, b"{"))
        assert_answers(tight)
    monkeypatch.setattr(connection, "PATIENCE_S", 0.2)
    for start in (b"", b"POST / HTTP/1.1\r\nHost:"):
        with contextlib.closing(connection_to(tight)) as opened:
            opened.connect()
            opened.send(start)
            assert_ends(opened)
    with begun(tight, "ListModels", 100, b"{") as opened, contextlib.suppress(ConnectionError):
        assert reply_on(opened).status == 408


def trickle(opened):
    """Send a byte at a time, with no long pause, until the server answers or hangs up."""
    with contextlib.suppress(ConnectionError):
        until(lambda: opened.send(b" ") or select.select([opened.sock], [], [], 0.02)[0])


def test_a_whole_request_must_arrive_in_time_but_an_idle_connection_may_wait(monkeypatch):
    monkeypatch.setattr(connection, "PATIENCE_S", PATIENCE_S * 2)
    with private_server(max_receive_s=0.5) as server, contextlib.closing(connection_to(server)) as kept:
        server.start()
        kept.request("GET", "/livez")
        assert reply_on(kept).status == 200
        with begun(server, "ListModels", MIB, b"{") as opened:
            trickle(opened)
            reply = reply_on(opened)
        assert (reply.status, reply.error["field"]) == (408, "max_receive_s")
        assert http_metric(server.http_address, "tieline_limit_refusals_total", limit="max_receive_s") == 1

        kept.request("POST", PATHS[SINGLE[0]], json.dumps(SINGLE[1]), JSON)
        assert reply_on(kept).status == 200
        kept.send(b"GET /livez HTTP/1.1\r\nX-Slow:")
        trickle(kept)
        assert_ends(kept)


def test_a_body_that_trickles_in_is_given_up_long_before_that(tight, monkeypatch):
    monkeypatch.setattr(connection, "PATIENCE_S", 0.3)
    with begun(tight, "ListModels", MIB, b"{") as opened:
        trickle(opened)
        assert_ends(opened)
    assert http_metric(tight.http_address, "tieline_limit_refusals_total", limit="max_receive_s") == 0


def test_a_reply_that_is_not_read_is_dropped(tight, monkeypatch):
    until(lambda: not tight._http._server.server_state.connections)
    monkeypatch.setattr(connection, "PATIENCE_S", 1.0)
    states = {"phase_label": "Vapor", "temperature_k": [350.0] * 20_000, "pressure_pa": [1e5]}
    body = json.dumps({"package": "lpg", "states": states, "derivatives": True}).encode()
    with begun(tight, "CalcAndGetLnPhiBatch", len(body), body) as opened:
        assert opened.getresponse().status == 200
        until(lambda: not tight._http._server.server_state.connections)


def test_too_many_connections_end_the_most_silent(tight, monkeypatch):
    monkeypatch.setattr(connection, "MOST_CONNECTIONS", 1)
    monkeypatch.setattr(connection, "PATIENCE_S", PATIENCE_S * 2)
    with contextlib.closing(connection_to(tight)) as silent, ThreadPoolExecutor(1) as thread:
        silent.connect()
        ended = thread.submit(assert_ends, silent)
        until(lambda: time.sleep(0.1) or ended.done() or connection_to(tight).connect())
        ended.result()


def test_an_endless_head_is_refused(tight):
    with contextlib.suppress(ConnectionError):
        assert send(tight, "GET", "/livez", headers={"X-Padding": "x" * MIB}).status == 400
    assert_answers(tight)


@pytest.mark.parametrize("grace_s", [PATIENCE_S, 0])
def test_a_call_in_flight_has_its_grace_and_no_more(fit, grace_s):
    with contextlib.ExitStack() as stack, ThreadPoolExecutor(1) as thread:
        server = stack.enter_context(private_server(shutdown_grace_s=grace_s))
        early = post(server, *SINGLE)
        assert (early.status, early.headers["retry-after"]) == (503, "1")
        server.start()
        with begun(server, "FitParameters", 2, b"{}") as opened:
            assert fit.entered.wait(PATIENCE_S)
            stopped = thread.submit(stack.pop_all().close)
            if grace_s:
                until(lambda: server._http._server.should_exit)
                fit.release.set()
                assert reply_on(opened).status == 200
            stopped.result(PATIENCE_S)
            assert fit.ended.wait(PATIENCE_S)
