"""Pieces of a table, and their results."""

from collections.abc import Mapping, Sequence

from tieline_api.errors import InvalidInput
from tieline_api.tables import FIRST_LINE, Reading, TableColumn, TablePiece, TableResults
from tieline_api.v1 import table_service_pb2 as pb
from tieline_api.wire.arrays import floats, put_floats
from tieline_api.wire.notices import read_warnings, warning_fields


def write_piece(
    piece: TablePiece, reading: Reading, mapping: Mapping[str, str], properties: Sequence[str]
) -> pb.FlashTableRequest:
    request = pb.FlashTableRequest(
        mapping=mapping,
        properties=properties,
        row_count=piece.row_count,
        first_line=piece.first_line,
        reading=pb.TableReading(**reading._asdict()),
    )
    for heading, numbers, texts in piece.columns:
        column = request.columns.add(heading=heading, text="\n".join(texts or ()))
        put_floats(column, numbers=() if numbers is None else numbers)
    return request


def row_count(request: pb.FlashTableRequest) -> int:
    """Return at least the length of each column, without reading its cells."""
    lengths = (max(len(each.numbers), each.text.count("\n") + bool(each.text)) for each in request.columns)
    return max([request.row_count, *lengths])


def read_piece(request: pb.FlashTableRequest) -> TablePiece:
    count = row_count(request)
    if request.HasField("row_count") and request.row_count != count:
        raise InvalidInput(f"row_count is {request.row_count}, and the longest column has {count} cells.", "row_count")
    columns = [
        TableColumn(
            each.heading, floats(each.numbers) if each.numbers else None, each.text.split("\n") if each.text else None
        )
        for each in request.columns
    ]
    return TablePiece(columns, count, request.first_line if request.HasField("first_line") else FIRST_LINE)


def write_results(results: TableResults) -> pb.FlashTableResponse:
    response = pb.FlashTableResponse(
        copied=[pb.CopiedColumn(heading=heading, place=place) for heading, place in results.copied.items()],
        reading=pb.TableReading(**results.reading._asdict()),
        **warning_fields(results.warnings),
    )
    for heading, cells in results.columns.items():
        if isinstance(cells, list):
            response.columns.add(heading=heading, is_text=True, texts=cells)
        else:
            put_floats(response.columns.add(heading=heading), numbers=cells)
    return response


def read_results(response: pb.FlashTableResponse) -> TableResults:
    return TableResults(
        {each.heading: each.place for each in response.copied},
        {each.heading: list(each.texts) if each.is_text else floats(each.numbers) for each in response.columns},
        read_warnings(response),
        read_reading(response.reading),
    )


def read_reading(message: pb.TableReading) -> Reading:
    return Reading(message.whole, message.decimal_marks, message.has_guessed)
