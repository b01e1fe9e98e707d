"""The HTTP port, and the caches as the metrics show them."""

import contextlib

import numpy as np
import pytest

from tests.server.process import ServerProcess, http_get
from tieline_client import Client, OutOfRange, UnknownPackage


@contextlib.contextmanager
def grows(server, by, name, **labels):
    before = server.metric(name, **labels)
    yield
    assert server.metric(name, **labels) - before == by


def test_the_http_port_answers_probes(server):
    assert [http_get(server.http_address, path)[0] for path in ("/healthz", "/livez", "/other")] == [200, 200, 404]
    assert server.metric("tieline_ready") == 1


def test_every_metric_is_named_for_tieline(server):
    lines = http_get(server.http_address, "/metrics")[1].splitlines()
    assert {line.split("_")[0] for line in lines if line[0] != "#"} == {"tieline"}


def test_calls_latency_and_errors_are_counted_by_method(server, client):
    lpg = client.package("lpg")
    with (
        grows(server, 2, "tieline_calls_total", method="CalcAndGetLnPhi"),
        grows(server, 2, "tieline_call_duration_seconds_count", method="CalcAndGetLnPhi"),
        grows(server, 1, "tieline_errors_total", method="CalcAndGetLnPhi", error="OutOfRange"),
    ):
        lpg.ln_phi(300, 1e5, None, "Vapor")
        with pytest.raises(OutOfRange):
            lpg.ln_phi(9000, 1e5, None, "Vapor")


def test_flashes_are_counted_by_kind_and_outcome(server, client):
    lpg = client.package("lpg")
    with (
        grows(server, 3, "tieline_flashes_total", kind="PH", outcome="ok"),
        grows(server, 1, "tieline_flashes_total", kind="PH", outcome="InvalidInput"),
    ):
        lpg.flash(P=1.2345e5, H=0)
        lpg.flash_batch(P=1e5, H=[0, np.nan, 100])


def test_a_repeated_call_is_answered_from_the_cache(server, client):
    lpg = client.package("lpg")
    with grows(server, 1, "tieline_cache_hits_total", cache="results"), grows(server, 2, "tieline_flashes_total"):
        first, second, near = (lpg.flash(T=T, P=3e5) for T in (287.654, 287.654, np.nextafter(287.654, 300)))
    assert (first.T, first.H) == (second.T, second.H)
    assert near.T > first.T


def test_answers_are_counted_by_the_codes_of_their_warnings(server, client):
    water = client.create_package({"compounds": ["water"]})
    code = water.flash([1], T=250, P=1e5).warnings[0].code
    with grows(server, 3, "tieline_warnings_total", code=code):
        water.flash([1], T=251, P=1e5)
        water.flash([1], T=251, P=1e5)  # from the cache
        water.flash_batch([1], T=[250, 251, 300], P=1e5)
    with grows(server, 0, "tieline_warnings_total"):
        assert not client.package("lpg").flash(T=350, P=1e5).warnings


def test_packages_do_not_share_cached_results(client):
    lpg, gas = (client.package(name).flash(T=288, P=2e5) for name in ("lpg", "natural-gas"))
    assert lpg.H != gas.H


def test_callers_text_never_becomes_a_label(server, client):
    with pytest.raises(UnknownPackage):
        client.package("a-name-from-a-caller")
    assert "a-name-from-a-caller" not in http_get(server.http_address, "/metrics")[1]


def test_both_caches_stay_within_their_bounds_and_an_evicted_package_still_answers():
    with (
        ServerProcess(TIELINE_PACKAGE_CACHE_SIZE="2", TIELINE_RESULT_CACHE_MB="0.005") as server,
        Client(server.address) as client,
    ):
        packages = [client.create_package({"compounds": ["methane", name]}) for name in ("C2", "C3", "nC4", "nC5")]
        with grows(server, 1, "tieline_errors_total", error="UnknownPackage"):
            assert [packages[0].flash([1, 1], T=T, P=1e5).T for T in range(300, 340)] == list(range(300, 340))
        assert server.metric("tieline_cache_entries", cache="packages") == 2
        assert 0 < server.metric("tieline_cache_entries", cache="results") < 12
