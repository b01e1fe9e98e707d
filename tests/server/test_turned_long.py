"""A single call that turns out long obeys deadlines, cancellation and its caller's share, as long calls do."""

import itertools
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.server.json_calls import post
from tests.server.process import PATIENCE_S, http_metric, private_server, wait_until
from tests.server.test_limits import cuts
from tieline import LimitExceeded, NoSolution, Package
from tieline.server.backend_settings import BackendSettings
from tieline.server.caller import Caller
from tieline.server.handlers import HANDLERS
from tieline.server.long_calls import LIGHT_CPU_S, Lane, LongCalls
from tieline.server.metrics import Metrics
from tieline.solvers.cancellation import begin_search, stop_if_abandoned
from tieline.solvers.fraction_scan import FractionScan
from tieline_client import Client, ServerUnavailable

TURNED_LONG = "tieline_calls_turned_long_total"
NO_STATE = {"P": 9e7, "VF": 0.5}


@pytest.fixture(scope="module")
def small():
    with private_server(call_threads=2, max_long_calls_per_caller=3) as server:
        server.start()
        yield server


def becomes(server, name, value):
    wait_until(lambda: http_metric(server.http_address, name) == value, f"{name} is {value}")


def burn(seconds):
    end = time.thread_time() + seconds
    while time.thread_time() < end:
        stop_if_abandoned()


@pytest.fixture
def held_scans(monkeypatch):
    """Makes each scan go on until `release` is set, or until it is stopped."""

    def solve(scan):
        burn(2 * LIGHT_CPU_S)
        while not release.wait(0.01):
            stop_if_abandoned()
        return unheld(scan)

    release, unheld = threading.Event(), FractionScan.solve
    monkeypatch.setattr(FractionScan, "solve", solve)
    yield release
    release.set()


@pytest.mark.parametrize("route", ["unary", "stream", "json"])
def test_a_scan_stops_at_its_deadline(small, held_scans, route):
    abandoned = http_metric(small.http_address, "tieline_calls_abandoned_total")
    if route == "json":
        specifications = [{"property": "pressure", "value": 9e7}, {"property": "phaseFraction", "value": 0.5}]
        request = {"package": "lpg", "specifications": specifications}
        assert post(small, "CalcEquilibrium", request, {"x-tieline-timeout": "1"}).status == 504
    else:
        with Client(small.address, timeout=1, stream=route == "stream") as client:
            lpg = client.package("lpg")
            with pytest.raises(ServerUnavailable):
                lpg.flash(**NO_STATE)
    becomes(small, "tieline_calls_abandoned_total", abandoned + 1)
    assert http_metric(small.http_address, "tieline_long_calls_in_flight") == 0


def test_scans_keep_to_their_callers_share_while_light_calls_go_on(small, held_scans):
    before = http_metric(small.http_address, TURNED_LONG, method="CalcEquilibrium")
    with Client(small.address, retry_for=0) as client, ThreadPoolExecutor(3) as threads:
        lpg = client.package("lpg")
        try:
            scans = [threads.submit(lpg.flash, **NO_STATE) for _ in range(3)]
            becomes(small, "tieline_long_calls_in_flight", 3)
            becomes(small, "tieline_long_calls_running", 1)
            with pytest.raises(LimitExceeded, match="TIELINE_MAX_LONG_CALLS_PER_CALLER"):
                lpg.flash(**NO_STATE)
            assert lpg.flash(T=300, P=1e5).vapor_fraction == 1
        finally:
            held_scans.set()
        assert all(isinstance(each.exception(PATIENCE_S), NoSolution) for each in scans)
    assert http_metric(small.http_address, TURNED_LONG, method="CalcEquilibrium") == before + 4


def test_a_real_scan_counts_as_long_and_gives_the_answer_that_it_gives_in_process(small):
    local = Package.from_dict(cuts(30))
    H = local.flash(T=450, P=1e5).H
    with Client(small.address) as client:
        remote = client.create_package(cuts(30))
        before = http_metric(small.http_address, TURNED_LONG)
        assert remote.flash(T=450, P=1e5).H == H
        assert http_metric(small.http_address, TURNED_LONG) == before
        with pytest.raises(NoSolution):
            remote.flash(**NO_STATE)
        assert http_metric(small.http_address, TURNED_LONG) == before + 1
        assert remote.flash(T=450, H=H).P == local.flash(T=450, H=H).P


def test_any_method_that_turns_long_is_stopped_at_the_time_limit(monkeypatch):
    monkeypatch.setitem(HANDLERS, "GetNumCompounds", lambda request, context: burn(PATIENCE_S))
    with private_server(max_call_s=0.01) as server:
        server.start()
        assert post(server, "GetNumCompounds", {"package": "lpg"}).error["field"] == "max_call_s"
        assert http_metric(server.http_address, "tieline_long_calls_in_flight") == 0


def test_a_search_goes_on_in_a_free_turn_and_starts_afresh_if_it_must_wait():
    metrics, caller, starts = Metrics(), Caller("simulator", "1"), itertools.count(1)
    calls = LongCalls(BackendSettings(call_threads=2), metrics)

    def search():
        start = next(starts)
        begin_search()
        return start, metrics.registry.get_sample_value("tieline_long_calls_running")

    assert calls.light("CalcEquilibrium", caller, search) == (1, 1)
    with ThreadPoolExecutor(1) as thread:
        with calls.turn(caller, 0, Lane.SEARCH):
            waiting = thread.submit(calls.light, "CalcEquilibrium", caller, search)
            wait_until(lambda: metrics.registry.get_sample_value(TURNED_LONG, {"method": "CalcEquilibrium"}) == 2)
            assert calls.light("CalcEquilibrium", Caller("another", "2"), search) == (3, 2)
        assert waiting.result(PATIENCE_S) == (4, 1)


def test_a_call_that_is_slow_only_by_the_clock_stays_light():
    def delayed():
        for _ in range(4):
            time.sleep(LIGHT_CPU_S)
            stop_if_abandoned()
        return metrics.registry.get_sample_value("tieline_long_calls_in_flight")

    metrics = Metrics()
    assert LongCalls(BackendSettings(), metrics).light("CalcEquilibrium", Caller("simulator", "1"), delayed) == 0
