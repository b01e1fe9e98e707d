"""FlashTable as other languages call it, and its limits."""

import numpy as np
import pandas as pd
import pytest

from tests.server.json_calls import post
from tests.server.process import connect, private_server
from tieline import Package
from tieline.solvers.cancellation import Abandoned, only_while
from tieline_api.v1 import table_service_pb2 as pb
from tieline_api.v1.table_service_pb2_grpc import TableServiceStub
from tieline_api.wire.errors import read_status
from tieline_api.wire.pieces import PIECE_VALUES
from tieline_client import Client

COLUMNS = [{"heading": "TI1", "text": "25,5\nBad Input"}, {"heading": "P [bar]", "numbers": [20, 20]}]


def test_json_takes_columns_of_text_and_of_numbers(server, client):
    request = {"package": {"name": "lpg"}, "columns": COLUMNS, "mapping": {"TI1": "T [degC]"}}
    found = {each["heading"]: each for each in post(server, "FlashTable", request).json["columns"]}
    assert found["H [J/mol]"]["numbers"] == [client.package("lpg").flash(T=298.65, P=2e6).H, "NaN"]
    assert found["error"]["texts"] == ["", "Column 'TI1': 'Bad Input' is not a number."]
    request["columns"] = [*COLUMNS, {"heading": "note", "text": "short"}]
    assert "a cell for each of the 2 rows" in post(server, "FlashTable", request).body.decode()


def test_a_long_table_is_refused_whole_and_passes_in_the_client_s_pieces():
    frame = pd.DataFrame({"T [K]": np.full(30_000, 300.0), "P [bar]": 1.0, "note": "text"})
    request = pb.FlashTableRequest(package={"name": "lpg"}, row_count=100_000)
    with private_server(max_result_values=PIECE_VALUES, max_list_items=100, max_text_length=1000) as server:
        server.start()
        with connect(server.address) as channel:
            refusal = TableServiceStub(channel).FlashTable.future(request).exception()
        assert read_status(refusal.trailing_metadata()).field == "max_result_values"
        with Client(server.address) as client:
            assert (client.package("lpg").flash_table(frame)["phases"] == "Vapor").all()


def test_an_abandoned_table_stops():
    package = Package.load("lpg")
    with only_while(lambda: False), pytest.raises(Abandoned):
        package.flash_table(pd.DataFrame({"T [K]": ["Bad Input"], "P [bar]": [1]}))
