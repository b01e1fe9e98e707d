"""The client's own duties: connections, concurrency and failures of the network."""

import asyncio
import socket
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from tests.server.process import ServerProcess
from tieline_client import AsyncClient, Client, InvalidInput, ServerUnavailable, TielineError, UnknownPackage

TEMPERATURES = np.linspace(220, 420, 60)


def test_threads_share_a_client(client):
    fluid = client.package("gas-condensate")
    with ThreadPoolExecutor(8) as threads:
        enthalpies = list(threads.map(lambda T: fluid.flash(T=T, P=6e6).H, TEMPERATURES))
    assert enthalpies == fluid.flash_batch(T=TEMPERATURES, P=6e6).H.tolist()


def test_tasks_share_an_async_client(server):
    async def main():
        async with AsyncClient(server.address) as client:
            fluid = await client.package((await client.list_packages())[0])
            states = await asyncio.gather(*(fluid.flash(T=T, P=7e6) for T in TEMPERATURES))
            return [state.H for state in states], await fluid.flash_batch(T=TEMPERATURES, P=7e6)

    enthalpies, batch = asyncio.run(main())
    assert enthalpies == batch.H.tolist()


def test_a_batch_may_exceed_the_default_message_size_of_grpc(client):
    batch = client.package("lpg").flash_batch(T=np.linspace(250, 350, 60_000), P=5e5)
    assert batch.phases.x.nbytes > 4 * 2**20
    assert batch.ok.all()


def test_a_package_outlives_its_server():
    with ServerProcess() as first, Client(first.address) as client:
        package = client.create_package({"compounds": ["methane", "n-decane"]})
        before = package.flash([1, 1], T=350, P=4e6)
        first.process.terminate()
        first.process.wait()
        with ServerProcess("--port", first.address.split(":")[1]) as second:
            assert package.flash([1, 1], T=350, P=4e6).H == before.H
            assert second.metric("tieline_errors_total", error="UnknownPackage") == 1


def test_a_definition_may_hold_numpy_values(client):
    kij = np.array([[0, 0.02], [0.02, 0]])
    with_array = client.create_package({"compounds": ["C1", "nC4"], "model": {"kij": kij}})
    assert with_array.id == client.create_package({"compounds": ["C1", "nC4"], "model": {"kij": kij.tolist()}}).id


def test_an_unknown_name_gets_a_suggestion(client):
    with pytest.raises(UnknownPackage, match="Did you mean 'natural-gas'"):
        client.package("natural_gas")


def test_text_that_is_not_unicode_is_refused(client):
    with pytest.raises(InvalidInput, match="Unicode"):
        client.package("\udcff")
    with pytest.raises(InvalidInput, match="Unicode"):
        client.package("lpg").constants(["\udcff"])


def test_a_closed_client_says_so(server):
    with Client(server.address) as client:
        lpg = client.package("lpg")
    with pytest.raises(TielineError, match="is closed"):
        lpg.flash(T=300, P=1e5)


@pytest.mark.parametrize(("listens", "message"), [(False, "Cannot reach"), (True, "did not answer within")])
def test_an_absent_or_silent_server_is_reported_with_its_address(listens, message):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        with Client(address, timeout=0.2 if listens else None) as client, pytest.raises(ServerUnavailable) as caught:
            client.list_packages()
    assert message in str(caught.value)
    assert address in str(caught.value)


@pytest.mark.parametrize("address", ["", "http://127.0.0.1:0", 50051])
def test_a_malformed_address_is_refused(address):
    with pytest.raises(InvalidInput, match="HOST:PORT"):
        Client(address)
