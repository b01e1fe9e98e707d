"""Warnings in a message: their texts in `warnings`, and the rest of each in `warning_details`."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

from tieline_api.notices import Notice, as_notice
from tieline_api.quantities import Quantity
from tieline_api.v1 import common_pb2 as pb


def warning_fields(warnings: Sequence[str]) -> dict[str, Any]:
    """Return both fields, as keywords for a message."""
    return {"warnings": warnings, "warning_details": write_details(warnings)} if warnings else {}


def read_warnings(message: Any) -> tuple[Notice, ...]:
    return read_notices(message.warnings, message.warning_details) if message.warnings else ()


def write_details(warnings: Iterable[str]) -> list[pb.WarningDetail]:
    return [
        pb.WarningDetail(code=each.code, weight=each.weight, quantities=write_quantities(each.quantities))
        for each in map(as_notice, warnings)
    ]


def read_notices(texts: Sequence[str], details: Sequence[pb.WarningDetail]) -> tuple[Notice, ...]:
    """An older server sends no details."""
    return tuple(
        Notice(text, detail.code, detail.weight, read_quantities(detail.quantities))
        if detail is not None
        else Notice(text)
        for text, detail in zip_longest(texts, details[: len(texts)])
    )


def write_quantities(quantities: Iterable[Quantity]) -> list[pb.Quantity]:
    return [pb.Quantity(name=each.name, value=each.value, unit=each.unit, text=each.text) for each in quantities]


def read_quantities(messages: Iterable[pb.Quantity]) -> list[Quantity]:
    return [Quantity(each.name, each.value, each.unit, each.text) for each in messages]
