"""Compound constants, and the properties of pure compounds."""

import math
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from tieline_api.results import Properties
from tieline_api.v1 import compound_service_pb2 as pb
from tieline_api.wire.arrays import floats, put_floats
from tieline_api.wire.notices import read_warnings, warning_fields

PureResponse = TypeVar("PureResponse", pb.GetTDependentPropertyResponse, pb.GetPDependentPropertyResponse)


def write_constants(constants: Mapping[str, NDArray[Any]]) -> pb.GetCompoundConstantResponse:
    response = pb.GetCompoundConstantResponse()
    for name, values in constants.items():
        messages = response.constants.add(property=name, is_text=values.dtype == object).values
        for value in values.tolist():
            if value is None or (isinstance(value, float) and math.isnan(value)):
                messages.add()
                response.contains_missing_values = True
            elif isinstance(value, str):
                messages.add(text=value)
            else:
                messages.add(number=value)
    return response


def read_constants(response: pb.GetCompoundConstantResponse) -> dict[str, NDArray[Any]]:
    constants = {}
    for constant in response.constants:
        values = [getattr(value, kind) if (kind := value.WhichOneof("value")) else None for value in constant.values]
        constants[constant.property] = np.array(values, dtype=object if constant.is_text else np.float64)  # None is NaN
    return constants


def write_compound_properties(properties: Properties, kind: type[PureResponse]) -> PureResponse:
    missing = any(np.isnan(values).any() for values in properties.values())
    response = kind(contains_missing_values=missing, **warning_fields(properties.warnings))
    for name, values in properties.items():
        put_floats(response.properties.add(property=name, rank=1), values=values)
    return response


def read_compound_properties(response: PureResponse) -> Properties:
    return Properties(((each.property, floats(each.values)) for each in response.properties), read_warnings(response))
