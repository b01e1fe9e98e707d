"""Compound constants."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tieline_api.v1 import compound_service_pb2 as pb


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
