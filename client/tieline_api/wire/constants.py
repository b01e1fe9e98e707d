"""Compound constants."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tieline_api.v1 import compound_service_pb2 as pb


def write_constants(constants: Mapping[str, NDArray[Any]]) -> pb.GetCompoundConstantResponse:
    response = pb.GetCompoundConstantResponse()
    for name, values in constants.items():
        messages = response.constants.add(property=name).values
        for value in values.tolist():
            if value is None:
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
        all_numbers = all(isinstance(value, float) for value in values)
        constants[constant.property] = np.array(values, dtype=np.float64 if all_numbers else object)
    return constants
