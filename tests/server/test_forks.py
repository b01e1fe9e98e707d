"""Clients in the workers of a pool."""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from tests.server.forking import enthalpy
from tests.server.process import PATIENCE_S, environment, private_server
from tieline_client import Client, InvalidInput


@pytest.mark.skipif(sys.platform != "linux", reason="Only on Linux is a fork without exec safe.")
@pytest.mark.parametrize(
    "case", ["after_unary_calls", "after_calls_on_the_stream", "while_another_thread_calls", "beside_asyncio"]
)
def test_forked_workers_get_the_parents_answers(server, case):
    program = f"from tests.server import forking; forking.{case}({server.address!r})"
    run = subprocess.run(
        [sys.executable, "-c", program],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
        env=environment(),
        timeout=PATIENCE_S,
    )
    assert run.returncode == 0, run.stderr


def test_a_pickled_client_holds_no_file_and_reads_its_own_at_the_first_call(keys, tmp_path):
    (token_file := tmp_path / "token").write_text(keys.token)
    with private_server(tls_cert=keys.server_cert, tls_key=keys.server_key, tokens=keys.tokens) as server:
        server.start()
        with Client(server.address, ca=keys.ca, token_file=token_file, stream=True) as client:
            lpg = client.package("lpg")
            pickled = pickle.dumps((client, lpg))
            assert keys.token.encode() not in pickled
            second_client, second_lpg = pickle.loads(pickled)
            with second_client:
                assert enthalpy(second_lpg, 300) == enthalpy(lpg, 300)
        token_file.unlink()
        with pytest.raises(InvalidInput, match="token"):
            pickle.loads(pickled)[0].list_packages()
