"""The measured points that belong on a binary diagram."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from tieline.analysis.fit.binary_points import Measured, binary_points
from tieline.analysis.fit.reader import read_measurements
from tieline_api.diagrams import BinaryDiagram
from tieline_api.errors import InvalidInput, Quantity

_SAME_T = 0.5
_SAME_P = 0.015


def measured_points(path: Path, diagram: BinaryDiagram, compounds: Sequence[Mapping[str, Any]]) -> Measured:
    """Return a file's points of this binary at this T or P. `compounds` are those of the frozen package."""
    *columns, notes = binary_points(read_measurements(path), diagram.compounds, compounds)
    table: Any = np.column_stack(columns)
    if diagram.T is not None:
        values, near, unit = table[:, 0], np.abs(table[:, 0] - diagram.T) <= _SAME_T, "K"
    else:
        values, near, unit = table[:, 1], np.abs(table[:, 1] / diagram.P - 1.0) <= _SAME_P, "Pa"
    if not near.any():
        has = f" It has some at {', '.join(dict.fromkeys(f'{v:.4g}' for v in np.sort(values))):.200} {unit}."
        wanted = Quantity("P" if diagram.T is None else "T", diagram.T or diagram.P or 0.0, unit)
        raise InvalidInput(
            f"{path.name} has no point of {' + '.join(diagram.compounds)} at {wanted}." + (has if len(table) else ""),
            "data",
            [wanted],
        )
    T, P, x1, y1 = table[near].T
    return Measured(T, P, x1, y1, notes)
