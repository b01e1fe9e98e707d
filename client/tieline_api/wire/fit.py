"""Measured points, and the result of a fit."""

import dataclasses
import json
from typing import Any, TypeVar

from google.protobuf.message import Message

from tieline_api.fit import Deviation, FailedPoint, FitResult, FittedValue, Measurement, SystemDeviation
from tieline_api.v1 import fit_service_pb2 as pb
from tieline_api.wire.arrays import floats, put_floats
from tieline_api.wire.notices import read_warnings, warning_fields

Record = TypeVar("Record")

_WIRE_NAMES = {"T": "temperature_k", "P": "pressure_pa", "cas": "cas_numbers", "gamma": "activity_coefficients"}
_TABLES = {"parameters": FittedValue, "systems": SystemDeviation, "deviations": Deviation, "failed": FailedPoint}
_APART = ("correlations", "definition", "warnings", *_TABLES)


def write_measurement(point: Measurement) -> pb.MeasuredPoint:
    return pb.MeasuredPoint(**_written(point))


def read_measurement(message: pb.MeasuredPoint) -> Measurement:
    return _read(Measurement, message, weight=message.weight if message.HasField("weight") else 1.0)


def write_fit(result: FitResult) -> pb.FitParametersResponse:
    tables: dict[str, Any] = {name: [_written(record) for record in getattr(result, name)] for name in _TABLES}
    response = pb.FitParametersResponse(
        definition_json=json.dumps(result.definition),
        **_written(result, _APART),
        **warning_fields(result.warnings),
        **tables,
    )
    put_floats(response, correlations=result.correlations)
    return response


def read_fit(response: pb.FitParametersResponse) -> FitResult:
    tables: dict[str, Any] = {
        name: tuple(_read(kind, each) for each in getattr(response, name)) for name, kind in _TABLES.items()
    }
    correlations = floats(response.correlations).reshape(-1, len(response.parameters))
    definition, warnings = json.loads(response.definition_json), read_warnings(response)
    return _read(FitResult, response, correlations=correlations, definition=definition, warnings=warnings, **tables)


def _written(record: Any, apart: tuple[str, ...] = ()) -> dict[str, Any]:
    names = (field.name for field in dataclasses.fields(record) if field.name not in apart)
    return {_WIRE_NAMES.get(name, name): getattr(record, name) for name in names}


def _read(kind: type[Record], message: Message, **apart: object) -> Record:
    """Build a dataclass from the message's fields of the same names."""

    def value(name: str) -> object:
        field = message.DESCRIPTOR.fields_by_name[name]
        if field.has_presence and not message.HasField(name):
            return None
        return tuple(getattr(message, name)) if field.is_repeated else getattr(message, name)

    names = (name for name in kind.__annotations__ if name not in apart)
    return kind(**{name: value(_WIRE_NAMES.get(name, name)) for name in names}, **apart)
