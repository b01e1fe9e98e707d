"""Batches as spreadsheets and historians send them."""

import json

import pytest

from tests.server.json_calls import METHODS, post
from tests.server.test_json import batch, flash
from tieline import LimitExceeded
from tieline.server.backend_settings import BackendSettings
from tieline.server.http import json_reader
from tieline.server.limits import Limits

DIGITAL_STATE = {"Name": "I/O Timeout", "Value": 246, "IsSystem": True}
CELLS = ["Bad Input", None, "", "#N/A", True, False, "25 degC", "1,5", "Ungültig", DIGITAL_STATE]
BINARY = {"definition": {"compounds": ["methane", "ethane"]}}


def messages(reply):
    """Return each point's error, looked up as the manual's Power Query does it."""
    status = reply.json["status"]
    found = [status["errors"].get(str(point), {}).get("message") for point in range(len(status["ok"]))]
    assert [message is None for message in found] == status["ok"]
    return found


def test_a_cell_that_is_no_number_fails_its_own_point_and_is_quoted(server, client):
    reply = post(server, "CalcEquilibriumBatch", batch([280, *CELLS, "300", 9000]))
    first, *bad, in_quotes, too_hot = messages(reply)
    assert (first, in_quotes) == (None, None)
    assert "got 9000" in too_hot
    for point, (cell, message) in enumerate(zip(CELLS, bad, strict=True), 1):
        place = f"specifications[0].values[{point}]"
        assert message == f"{place} (temperature) must be a number; got {json.dumps(cell, ensure_ascii=False)}."
        error = reply.json["status"]["errors"][str(point)]
        assert (error["field"], error["kind"]) == (place, "ERROR_KIND_INVALID_INPUT")
    low, high = client.package("lpg").flash_batch(T=[280, 300], P=1e6).H
    assert reply.json["enthalpy_j_per_mol"] == [low, *["NaN"] * len(CELLS), high, "NaN"]


@pytest.mark.parametrize("method", ["CalcAndGetLnPhiBatch", "CalcSinglePhasePropBatch"])
def test_a_bad_cell_of_a_state_or_a_composition_is_blamed_in_its_row(server, method):
    states = {
        "phase_label": "Vapor",
        "temperatureK": [300, "Shutdown", 300, 300],
        "pressure_pa": [1e5, 1e5, 1e5, None],
        "composition": [1, 1, 1, 1, 1, "Calc Failed", 1, 1],
    }
    request = {"package": BINARY, "states": states} | ({"properties": ["density"]} if "Prop" in method else {})
    assert messages(post(server, method, request)) == [
        None,
        'states.temperatureK[1] must be a number; got "Shutdown".',
        'states.composition.amounts[5] (ethane) must be a number; got "Calc Failed".',
        "states.pressure_pa[3] must be a number; got null.",
    ]


def test_a_bad_cell_of_bulk_figures_is_blamed_in_its_row(server):
    reply = post(server, "CalcBulkFiguresBatch", {"package": BINARY, "feed": [1, 0, "Bad Input", 1]})
    assert messages(reply) == [None, 'feed.amounts[2] (methane) must be a number; got "Bad Input".']
    assert reply.json["molar_mass_g_per_mol"] == [pytest.approx(16.043, abs=1e-3), "NaN"]


def test_the_cells_of_a_table_are_read_by_its_own_rules_and_never_as_blanks(server):
    cells = {
        "T [degC]": [15, "Bad Input", 15, "300 K", 15, DIGITAL_STATE, 15],
        "P [bar]": [60] * 7,
        "methane [mol%]": [99.9] * 7,
        "ethane [mol%]": [0.1, 0.1, "#N/A", 0.1, None, 0.1, True],
    }
    columns = [{"heading": heading, "numbers": numbers} for heading, numbers in cells.items()]
    reply = post(server, "FlashTable", {"package": BINARY, "columns": columns}).json
    found = {each["heading"]: each["texts"] or each["numbers"] for each in reply["columns"]}
    assert found["T [K]"] == [288.15, "NaN", "NaN", 300, 288.15, "NaN", "NaN"]
    for error, quoted in zip(found["error"], ["", "Bad Input", "#N/A", "", "", "I/O Timeout", "true"], strict=True):
        assert quoted in error if quoted else not error

    columns[0]["text"] = "\n" * 6
    assert post(server, "FlashTable", {"package": BINARY, "columns": columns}).error["field"] == "columns[0].numbers"


def test_a_bad_cell_that_serves_all_points_fails_them_all(server):
    for request, blamed in (
        (batch([300, 310], ["#REF!"]), 'specifications[1].values[0] (pressure) must be a number; got "#REF!".'),
        (batch([300, 310], package=BINARY, feed=[1, ""]), 'feed.amounts[1] (ethane) must be a number; got "".'),
    ):
        assert messages(post(server, "CalcEquilibriumBatch", request)) == [blamed, blamed]


def test_a_bad_cell_is_found_deep_in_a_long_batch_and_any_text_can_be_quoted(server):
    found = messages(post(server, "CalcEquilibriumBatch", batch([400] * 17_000 + ["\ud800" + "x" * 500], [1e5])))
    assert found[:-1] == [None] * 17_000
    assert found[-1].startswith("specifications[0].values[17000] (temperature)")
    assert len(found[-1]) < 200


def test_a_single_call_and_a_batch_of_the_wrong_shape_are_still_refused(server):
    assert post(server, "CalcEquilibrium", flash(T="Bad Input")).error["field"] == "specifications[0].value"
    assert post(server, "CalcEquilibrium", flash(feed=[1, "Bad Input"])).error["field"] == "feed.amounts[1]"
    assert "end to end" in post(server, "CalcEquilibriumBatch", batch([300], feed=[[1, 1]])).error["message"]


@pytest.mark.parametrize(
    ("count", "encoding", "limit", "finding"),
    [
        (9_000_000, "utf-8", "max_request_mib", r"request of 34\.3 MiB has about 9,000,00\d values.* 68\.7 MiB"),
        (2_000_000, "utf-8", "max_result_values", "result for 2,000,000 points would have at least 52,000,000"),
        (2_000_000, "utf-16", "max_result_values", "result for 2,000,000 points"),
    ],
)
def test_an_oversized_batch_is_refused_before_it_is_parsed(monkeypatch, count, encoding, limit, finding):
    monkeypatch.delattr(json_reader, "parse_json")
    body = json.dumps(batch(["T"])).replace('"T"', "300," * (count - 1) + "300").encode(encoding)
    with pytest.raises(LimitExceeded, match=finding) as caught:
        json_reader.read_request(body, METHODS["CalcEquilibriumBatch"].input_type, Limits(BackendSettings()), [])
    assert caught.value.field == limit
