"""Every test here runs three times: in process, through `Client` and through `AsyncClient`."""

import asyncio
import inspect
from types import SimpleNamespace

import pytest

import tieline
from tests.contract.fluids import GAS, WET_GAS
from tieline_client import AsyncClient, AsyncRemotePackage


class Awaited:
    """Runs each method of an asyncio object to its end, so that one test body serves both clients."""

    def __init__(self, target, runner):
        self._target, self._runner = target, runner

    def __getattr__(self, name):
        attribute = getattr(self._target, name)
        if not inspect.iscoroutinefunction(attribute):
            return attribute

        def call(*arguments, **keywords):
            result = self._runner.run(attribute(*arguments, **keywords))
            return Awaited(result, self._runner) if isinstance(result, AsyncRemotePackage) else result

        return call


@pytest.fixture(scope="session", params=["in-process", "client", "async-client"])
def backend(request):
    """Has `create_package` and `estimate`."""
    if request.param == "in-process":
        yield SimpleNamespace(create_package=tieline.Package.from_dict, estimate=tieline.petroleum.estimate)
    elif request.param == "client":
        yield request.getfixturevalue("client")
    else:
        address = request.getfixturevalue("server").address

        async def connect():
            return AsyncClient(address)

        with asyncio.Runner() as runner:
            connection = Awaited(runner.run(connect()), runner)
            yield connection
            connection.close()


@pytest.fixture(scope="session")
def gas(backend):
    return backend.create_package(GAS)


@pytest.fixture(scope="session")
def wet_gas(backend):
    return backend.create_package(WET_GAS)
