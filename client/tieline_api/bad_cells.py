"""Text among the numbers of a batch, such as a historian's "Bad Input". It fails its own point only."""

import math
from collections.abc import Mapping
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from tieline_api.errors import InvalidInput
from tieline_api.inputs import numbers
from tieline_api.results import AnyBatch


class BadCells:
    """Turns such cells into NaN, which fails their points, and then gives those points an error that quotes them."""

    def __init__(self) -> None:
        self._errors: dict[int, InvalidInput] = {}

    def of_points(self, value: Any, field: str, axes: int = 1) -> Any:
        """Return an array with a first axis of points. Whatever else is wrong with it is left for the caller."""
        if value is None or _is_numeric(value):
            return value
        try:
            cells = np.array(value, dtype=object)
        except ValueError:
            return value
        # Text alone, in a list, is a mistake of the program and not of its data.
        is_column = getattr(getattr(value, "dtype", None), "kind", "") == "O" or hasattr(value, "columns")
        if cells.ndim != axes or not all(cell is None or np.ndim(cell) == 0 for cell in cells.flat):
            return value
        if not (any(isinstance(cell, str) for cell in cells.flat) or is_column):
            return value
        if not (is_column or any(isinstance(cell, Real) for cell in cells.flat)):
            return value
        floats = np.empty(cells.shape)
        for place, cell in np.ndenumerate(cells):
            try:
                floats[place] = math.nan if cell is None else float(cell)
            except (TypeError, ValueError, OverflowError):
                floats[place] = math.nan
                self._errors.setdefault(place[0], InvalidInput(f"{field} must be a number; got {cell!r:.80}.", field))
        return floats

    def of_compositions(self, value: Any, field: str) -> Any:
        """The same for a row of amounts per point, or a column per compound."""
        if isinstance(value, Mapping) or any(isinstance(key, str) for key in getattr(value, "columns", ())):
            columns = [(name, self.of_points(column, f"{field}[{name!r}]")) for name, column in value.items()]
            return dict(columns) if len(dict(columns)) == len(columns) else value
        return self.of_points(value, field, axes=2)

    def blamed(self, batch: AnyBatch) -> AnyBatch:
        errors = {point: self._errors.get(point, error) for point, error in batch.errors.items()}
        return replace(batch, errors=errors) if self._errors else batch


def _is_numeric(value: object) -> bool:
    try:
        numbers(value, "")
    except InvalidInput:
        return False
    return True
