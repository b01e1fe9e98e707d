"""Programs that fork. Each runs in a process of its own, which has no server's threads."""

import asyncio
import multiprocessing
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tieline_client import AsyncClient, Client, TielineError

TEMPERATURES = [280.0, 300.0, 320.0, 340.0]
inherited = {}


def enthalpy(package, T):
    return package.flash(T=T, P=4e5).H


async def awaited_enthalpy(client, T):
    async with client:
        return (await (await client.package("lpg")).flash(T=T, P=4e5)).H


def with_inherited_client(T):
    return enthalpy(inherited["lpg"], T)


def with_new_client(address, T):
    with Client(address, stream=True) as client:
        return enthalpy(client.package("lpg"), T)


def with_new_thread(address, T):
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(with_new_client, address, T).result()


def with_asyncio(client, T):
    return asyncio.run(awaited_enthalpy(client, T))


def close_inherited_client():
    inherited["client"].close()


def in_pool(function, *leading):
    """Every task gets a fresh fork, most of them from a thread of the pool."""
    with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
        return pool.starmap(function, [(*leading, T) for T in TEMPERATURES], chunksize=1)


def use_every_kind_of_client(address, stream):
    inherited["client"] = client = Client(address, stream=stream)
    inherited["lpg"] = lpg = client.package("lpg")
    expected = [enthalpy(lpg, T) for T in TEMPERATURES]
    assert in_pool(with_inherited_client) == expected
    assert in_pool(enthalpy, lpg) == expected
    assert in_pool(with_new_client, address) == in_pool(with_new_thread, address) == expected
    assert in_pool(with_asyncio, AsyncClient(address, stream=stream)) == expected
    child = multiprocessing.get_context("fork").Process(target=close_inherited_client)
    child.start()
    child.join()
    assert child.exitcode == 0
    assert [enthalpy(lpg, T) for T in TEMPERATURES] == expected


def after_unary_calls(address):
    use_every_kind_of_client(address, stream=False)


def after_calls_on_the_stream(address):
    use_every_kind_of_client(address, stream=True)


def while_another_thread_calls(address):
    inherited["lpg"] = lpg = Client(address, stream=True).package("lpg")
    expected, answers, done = [enthalpy(lpg, T) for T in TEMPERATURES], set(), threading.Event()

    def call_on():
        while not (answers and done.is_set()):
            answers.add(enthalpy(lpg, TEMPERATURES[0]))

    threading.Thread(target=call_on, daemon=True).start()
    assert in_pool(with_inherited_client) == expected
    done.set()
    assert answers == {expected[0]}


def beside_asyncio(address):
    async def fork_while_open():
        async with AsyncClient(address) as client:
            await client.list_packages()
            with pytest.raises(TielineError, match=r"forked while.*cannot serve an AsyncClient.*spawn"):
                await asyncio.to_thread(in_pool, with_asyncio, client)
            with pytest.raises(TielineError, match="cannot serve calls from further threads"):
                await asyncio.to_thread(in_pool, with_new_thread, address)
            assert await asyncio.to_thread(in_pool, with_new_client, address) == expected

    closed = AsyncClient(address, stream=True)
    expected = [with_asyncio(closed, TEMPERATURES[0]), *(with_new_client(address, T) for T in TEMPERATURES[1:])]
    assert in_pool(with_asyncio, AsyncClient(address)) == expected
    asyncio.run(fork_while_open())
