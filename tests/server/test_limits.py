"""The stated limits, and what one caller's long calls leave for the others."""

import gc
import json
import threading
import time
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import grpc
import numpy as np
import pandas as pd
import pytest

import tieline
from tests.server.awaited import awaited_client
from tests.server.process import PATIENCE_S, connect, health, http_metric, private_server
from tieline import LimitExceeded, Package
from tieline.package import flashes
from tieline.package.bundled import BUNDLED_FOLDER
from tieline.package.footprint import footprint
from tieline.server.backend_settings import BackendSettings
from tieline.server.caller import Caller
from tieline.server.long_calls import LongCalls
from tieline.server.metrics import Metrics
from tieline.solvers.cancellation import Abandoned, only_while
from tieline_api.v1 import equilibrium_service_pb2 as pb
from tieline_api.v1 import property_service_pb2 as property_pb
from tieline_api.v1.equilibrium_service_pb2_grpc import EquilibriumServiceStub
from tieline_api.v1.petroleum_service_pb2 import CalcBulkFiguresBatchRequest
from tieline_api.v1.petroleum_service_pb2_grpc import PetroleumServiceStub
from tieline_api.v1.property_service_pb2_grpc import PropertyServiceStub
from tieline_api.v1.table_service_pb2 import FlashTableRequest
from tieline_api.v1.table_service_pb2_grpc import TableServiceStub
from tieline_api.wire.arrays import put_floats
from tieline_api.wire.errors import read_status
from tieline_api.wire.pieces import PIECE_VALUES
from tieline_client import Client

TIGHT = {
    "max_request_mib": 32,
    "max_result_values": PIECE_VALUES,
    "max_compounds": 40,
    "max_text_length": 1000,
    "max_list_items": 100,
    "max_quality_lines": 2,
}


def cuts(count, **keys):
    compounds = [{"name": f"cut {i}", "tb": 340 + 300 * i / count, "sg": 0.7 + 0.2 * i / count} for i in range(count)]
    return {"compounds": [each | {"amount": 1} for each in compounds], **keys}


def batch(points):
    request = pb.CalcEquilibriumBatchRequest(package={"name": "lpg"}, threads=1)
    put_floats(request.specifications.add(property="temperature"), values=np.full(points, 300.0))
    request.specifications.add(property="pressure", values=[1e5])
    return request


def refused(call, request):
    with pytest.raises(grpc.RpcError) as caught:
        call(request)
    assert caught.value.code() == grpc.StatusCode.RESOURCE_EXHAUSTED
    return read_status(caught.value.trailing_metadata())


def wait_for(server, name, value):
    end = time.monotonic() + PATIENCE_S
    while http_metric(server.http_address, name) != value:
        assert time.monotonic() < end
        time.sleep(0.01)


@pytest.fixture(scope="module")
def tight():
    with private_server(**TIGHT) as server:
        server.start()
        yield server


@pytest.fixture
def held_chunks(monkeypatch):
    """Holds each chunk of a flash batch until `release` is set, and counts them."""

    def held(*arguments):
        held.count += 1
        held.entered.set()
        held.release.wait(PATIENCE_S)
        flash_chunk(*arguments)

    flash_chunk = flashes._flash_chunk
    held.count, held.entered, held.release = 0, threading.Event(), threading.Event()
    monkeypatch.setattr(flashes, "_flash_chunk", held)
    yield held
    held.release.set()


@pytest.mark.parametrize("stream", [False, True], ids=["unary", "stream"])
@pytest.mark.parametrize(
    ("limit", "call"),
    [
        ("max_compounds", lambda client: client.create_package(cuts(41))),
        ("max_text_length", lambda client: client.create_package(cuts(2, description="x" * 1001))),
        ("max_text_length", lambda client: client.package("lpg").constants("x" * 1001)),
        ("max_text_length", lambda client: client.estimate(tb=400, sg=0.8, methods={"tc": "x" * 1001})),
        ("max_list_items", lambda client: client.package("lpg").constants(["molecularWeight"] * 101)),
        ("max_quality_lines", lambda client: client.package("lpg").envelope(vapor_fractions=[0.1, 0.2, 0.3])),
    ],
)
def test_a_refusal_names_its_limit(tight, stream, limit, call):
    before = http_metric(tight.http_address, "tieline_limit_refusals_total", limit=limit)
    with Client(tight.address, stream=stream) as client, pytest.raises(LimitExceeded) as caught:
        call(client)
    assert (caught.value.field, caught.value.transient) == (limit, False)
    assert f"limit is {TIGHT[limit]:,}." in str(caught.value)
    assert f"TIELINE_{limit.upper()}" in str(caught.value)
    assert http_metric(tight.http_address, "tieline_limit_refusals_total", limit=limit) == before + 1


def test_what_is_just_within_the_limits_is_answered(tight):
    with Client(tight.address) as client:
        package = client.create_package(cuts(40, description="é" * 1000))
        assert len(package.constants(["molecularWeight"] * 100)["molecularWeight"]) == 40


def test_an_oversized_batch_is_refused_before_any_point_is_calculated(tight, held_chunks):
    with connect(tight.address) as channel:
        call = EquilibriumServiceStub(channel).CalcEquilibriumBatch
        assert refused(call, batch(100_000)).field == "max_result_values"
        assert refused(call, batch(33 * 2**17)).field == "max_request_mib"
        states = {"phase_label": "Vapor", "temperature_k": [300] * 20_000, "pressure_pa": [1e5]}
        request = property_pb.CalcSinglePhasePropBatchRequest(
            package={"name": "gas-condensate"}, states=states, properties=["fugacity.Dmoles", "activity.Dmoles"]
        )
        assert refused(PropertyServiceStub(channel).CalcSinglePhasePropBatch, request).field == "max_result_values"
        request = batch(25_000)  # which alone is within the limit
        request.properties.append("fugacity.Dmoles")
        assert "(136 for each of 25,000 points)" in str(refused(call, request))
        request = CalcBulkFiguresBatchRequest(package={"name": "lpg"})
        put_floats(request.feed, amounts=np.ones((50_000, 5)))
        assert refused(PetroleumServiceStub(channel).CalcBulkFiguresBatch, request).field == "max_result_values"
        columns = [
            {"heading": "T [K]", "text": "300\n" * 9999 + "300"},
            {"heading": "P [bar]", "numbers": [1] * 10_000},
        ]
        for fields in ({"row_count": 2**31 - 1}, {"columns": columns, "properties": ["fugacity.Dmoles"]}):
            request = FlashTableRequest(package={"name": "lpg"}, **fields)
            assert refused(TableServiceStub(channel).FlashTable, request).field == "max_result_values"
    assert held_chunks.count == 0


@pytest.mark.parametrize("open_client", [Client, awaited_client])
def test_the_client_splits_batches_within_the_tightest_limits(tight, open_client):
    T = np.linspace(700, 800, 1350)
    local = Package.from_dict(cuts(40))
    with open_client(tight.address) as client:
        remote = client.create_package(cuts(40))
        for call in (
            lambda package: package.ln_phi_batch(T, 1e5, None, "Vapor", derivatives=True).dn,
            lambda package: package.properties_batch("fugacity.Dmoles", T, 1e5, None, "Vapor")["fugacity.Dmoles"],
        ):
            assert call(local).size > PIECE_VALUES
            np.testing.assert_array_equal(call(remote), call(local))
        lpg = client.package("lpg")
        assert lpg.flash_batch(T=np.full(40_000, 400), P=1e5, threads=1).ok.all()
        assert lpg.flash_batch(T=np.full(20_000, 400), P=1e5, threads=1, properties="fugacity.Dmoles").ok.all()
        assert lpg.bulk_batch(np.ones((50_000, 5))).ok.all()
        frame = pd.DataFrame({"T [K]": np.full(10_000, 400.0), "P [bar]": 1.0})
        assert (lpg.flash_table(frame, properties="fugacity.Dmoles")["vapor_fraction"] == 1).all()


@pytest.mark.parametrize("ending", ["cancelled", "too late"])
def test_a_batch_stops_once_its_caller_is_gone(held_chunks, monkeypatch, ending):
    callers = []
    waits = Caller.waits
    monkeypatch.setattr(Caller, "waits", lambda caller: callers.append(caller) or waits(caller))
    with private_server() as server, connect(server.address) as channel:
        server.start()
        timeout = 1.5 if ending == "too late" else None
        call = EquilibriumServiceStub(channel).CalcEquilibriumBatch.future(batch(10_000), timeout=timeout)
        assert held_chunks.entered.wait(PATIENCE_S)
        if ending == "cancelled":
            call.cancel()
        while callers[0].connected():
            time.sleep(0.01)
        held_chunks.release.set()
        wait_for(server, "tieline_calls_abandoned_total", 1)
        assert held_chunks.count == 1
        assert http_metric(server.http_address, "tieline_long_calls_in_flight") == 0
        assert http_metric(server.http_address, "tieline_errors_total") == 0


def test_a_table_waits_among_the_batches_and_stops_once_it_is_cancelled(held_chunks):
    columns = [{"heading": "T [K]", "numbers": [300] * 1000}, {"heading": "P [bar]", "numbers": [1] * 1000}]
    with private_server(call_threads=1) as server, connect(server.address) as channel:
        server.start()
        running = EquilibriumServiceStub(channel).CalcEquilibriumBatch.future(batch(1))
        assert held_chunks.entered.wait(PATIENCE_S)
        table = TableServiceStub(channel).FlashTable.future(FlashTableRequest(package={"name": "lpg"}, columns=columns))
        wait_for(server, "tieline_long_calls_in_flight", 2)
        table.cancel()
        wait_for(server, "tieline_calls_abandoned_total", 1)
        assert held_chunks.count == 1
        held_chunks.release.set()
        running.result()


def test_every_kind_of_long_work_stops_midway():
    package = Package.from_dict({"compounds": ["methane", "n-butane"]})
    ternary = Package.from_dict({"compounds": ["methane", "n-butane", "n-decane"]})
    decane = Package.from_dict({"compounds": ["n-decane"]})
    densities = {"T": [320.0, 370.0, 420.0], "P": 4e7, "rho": [739.6, 708.7, 678.8]}
    inlet = {"flow": 1, "z": [1, 1], "T": 250, "P": 1e6}
    for call in (
        lambda: tieline.fit(decane, densities, "shift"),
        lambda: package.unit("compressor", [inlet], outlet_pressure=5e6, polytropic_efficiency=0.8),
        lambda: package.flash_batch([1, 1], T=np.full(5000, 300), P=1e6, threads=2),
        lambda: package.flash_batch([1, 1], T=[300], P=1e6, properties="viscosity"),
        lambda: package.bulk_batch(np.full((5, 2), np.nan)),
        lambda: ternary.flash_table(pd.DataFrame({"T [K]": np.full(5000, 300.0), "P [bar]": 1.0, "methane": 1.0})),
        lambda: package.envelope([1, 1]),
        lambda: package.binary_diagram(T=300),
        lambda: package.mixing_curve(T=300, P=1e6),
        lambda: package.pt_projection(),
        lambda: Package.load(BUNDLED_FOLDER / "natural-gas.toml").name,
        lambda: ternary.ternary_diagram(T=300, P=5e6),
        lambda: package.ln_phi_batch(np.full(5000, 300), 1e5, [1, 1], "Vapor"),
    ):
        answers = iter([True] * 3)
        with only_while(lambda: next(answers, False)), pytest.raises(Abandoned):  # noqa: B023
            call()
    fresh = Package.from_dict(package.freeze())
    assert package.flash([1, 1], T=300, VF=0.5).P == fresh.flash([1, 1], T=300, VF=0.5).P


def test_a_call_without_a_deadline_is_stopped_at_the_time_limit():
    with private_server(max_call_s=1e-9) as server, Client(server.address) as client:
        server.start()
        with pytest.raises(LimitExceeded, match="TIELINE_MAX_CALL_S"):
            client.package("lpg").flash_batch(T=[300, 310], P=1e5)


def test_a_caller_at_its_limit_is_refused_while_single_calls_and_health_checks_go_on(held_chunks):
    with private_server(call_threads=1, max_long_calls_per_caller=3) as server, connect(server.address) as channel:
        server.start()
        call = EquilibriumServiceStub(channel).CalcEquilibriumBatch
        running = call.future(batch(1))
        assert held_chunks.entered.wait(PATIENCE_S)
        waiting, impatient = call.future(batch(1)), call.future(batch(1))
        wait_for(server, "tieline_long_calls_in_flight", 3)
        error = refused(call, batch(1))
        assert (error.field, error.transient) == ("max_long_calls_per_caller", True)
        with Client(server.address) as client:
            assert client.package("lpg").flash(T=300, P=1e5).vapor_fraction == 1
        assert health(server.address) == "SERVING"
        impatient.cancel()
        wait_for(server, "tieline_long_calls_in_flight", 2)
        held_chunks.release.set()
        assert running.result() == waiting.result() == call(batch(1))


def flash_of(**package):
    specifications = [{"property": "temperature", "value": 800}, {"property": "pressure", "value": 1e5}]
    return pb.CalcEquilibriumRequest(package=package, specifications=specifications)


def test_flashes_that_wait_for_the_compiler_share_one_build_and_stall_no_other(monkeypatch):
    compiled, builds = threading.Event(), []
    with private_server(call_threads=4) as server, connect(server.address) as channel:
        server.start()
        monkeypatch.setattr(Package, "warm_up", lambda package: builds.append(package) or compiled.wait(PATIENCE_S))
        call = EquilibriumServiceStub(channel).CalcEquilibrium
        try:
            waiting = [call.future(flash_of(definition_json=json.dumps(cuts(2)))) for _ in range(12)]
            wait_for(server, "tieline_long_calls_in_flight", 12)
            assert call(flash_of(name="lpg")).temperature_k == 800
            assert health(server.address) == "SERVING"
        finally:
            compiled.set()
        assert [each.result().temperature_k for each in waiting] == [800] * 12
        assert len(builds) == 1


def test_a_callers_batches_hold_up_neither_its_builds_nor_its_units(held_chunks):
    with private_server(call_threads=1) as server, connect(server.address) as channel, Client(server.address) as client:
        server.start()
        running = EquilibriumServiceStub(channel).CalcEquilibriumBatch.future(batch(1))
        assert held_chunks.entered.wait(PATIENCE_S)
        assert client.create_package(cuts(101)).flash(T=800, P=1e5).vapor_fraction == 1
        valve = client.package("lpg").unit("valve", [{"flow": 1, "T": 400, "P": 2e5}], outlet_pressure=1e5)
        assert valve.outlets[0].state.P == 1e5
        assert not running.done()
        held_chunks.release.set()
        running.result()


def test_one_caller_leaves_turns_for_the_others():
    metrics = Metrics()
    calls = LongCalls(BackendSettings(call_threads=2, max_long_calls=4), metrics)
    gone = threading.Event()

    def take_turn(caller, size=0):
        with calls.turn(caller, size):
            pass

    with ExitStack() as stack, ThreadPoolExecutor(1) as pool:
        stack.enter_context(calls.turn(Caller("greedy", "1"), 0))
        second = pool.submit(take_turn, Caller("greedy", "2", connected=lambda: not gone.is_set()))
        try:
            while metrics.registry.get_sample_value("tieline_long_calls_in_flight") < 2 and not second.done():
                time.sleep(0.01)
            take_turn(Caller("modest", "3"))
            with pytest.raises(LimitExceeded, match="would have 5 long calls"):
                take_turn(Caller("modest", "4"), size=9 * 2**20)
        finally:
            gone.set()
        assert isinstance(second.exception(), Abandoned)


def test_cached_packages_stay_within_their_memory():
    room = 2.5 * footprint(Package.from_dict(cuts(30))) / 1e6
    with private_server(package_cache_mb=room) as server, Client(server.address) as client:
        server.start()
        packages = [client.create_package(cuts(30, name=f"crude {i}")) for i in range(4)]
        assert http_metric(server.http_address, "tieline_cache_entries", cache="packages") == 2
        assert http_metric(server.http_address, "tieline_cache_fill_ratio", cache="packages") == pytest.approx(0.8)
        assert packages[0].flash(T=800, P=1e5).vapor_fraction == 1


@pytest.mark.parametrize(
    ("model", "count"), [({}, 60), ({"eos": "ideal", "liquid": "nrtl"}, 16)], ids=["cubic", "activity"]
)
def test_the_footprint_of_a_package_is_near_what_it_allocates(model, count):
    def used(definition):
        package = Package.from_dict(definition)
        package.flash(T=450, P=1e5)
        return package

    frozen = used(cuts(count, model=model)).freeze()
    tracemalloc.start()
    try:
        package = used(frozen)
        gc.collect()
        allocated = tracemalloc.get_traced_memory()[0]
    finally:
        tracemalloc.stop()
    assert 0.7 < footprint(package) / allocated < 2
