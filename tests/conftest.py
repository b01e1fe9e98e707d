"""One real server for the whole run, started when a test first asks for it."""

import pytest

from tests.server.process import ServerProcess
from tieline_client import Client


@pytest.fixture(scope="session")
def server():
    with ServerProcess() as process:
        yield process


@pytest.fixture(scope="session")
def client(server):
    with Client(server.address) as connection:
        yield connection
