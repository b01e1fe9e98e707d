"""A data frame as pieces of a table, and their results as a frame. pandas is imported only when a frame is given."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from tieline_api.errors import InvalidInput
from tieline_api.notices import weightiest_first
from tieline_api.results import Floats

_MOST_ROWS = 8192
_VALUES_AT_ONCE = 1_000_000
_LONGEST_TEXT = 120
"""More than any number or label has that the rules read. The results get the caller's own cells."""
FIRST_LINE = 2
"""That of a frame's first row, as in a file with one row of headings."""


class TableColumn(NamedTuple):
    heading: str
    numbers: Floats | None
    """NaN where a cell is empty or holds text."""
    texts: list[str] | None
    """Empty where a cell is empty or holds a number."""


class Reading(NamedTuple):
    """What the rows so far have shown, for those that follow."""

    whole: float = 0.0
    decimal_marks: str = ""
    has_guessed: bool = False


class TablePiece(NamedTuple):
    columns: list[TableColumn]
    row_count: int
    first_line: int


class TableResults(NamedTuple):
    copied: dict[str, int]
    """The places of the columns that play no part, by their headings in the results."""
    columns: dict[str, Any]
    """An array of numbers, or a list of texts, by heading."""
    warnings: tuple[str, ...]
    reading: Reading


def column_mapping(columns: Mapping[Any, str] | None) -> dict[str, str]:
    if columns is None:
        return {}
    if not isinstance(columns, Mapping) or not all(isinstance(target, str) for target in columns.values()):
        raise InvalidInput(f"columns must be like {{'21TI1001.PV': 'T [degC]'}}; got {columns!r:.80}.", "columns")
    return {_heading(label): target for label, target in columns.items()}


def frame_pieces(frame: Any, compounds: int, properties: Iterable[str]) -> Iterator[TablePiece]:
    """Yield at least one, each small enough for any server."""
    if not (hasattr(frame, "iloc") and hasattr(frame, "columns")):
        raise InvalidInput(f"frame must be a pandas DataFrame; got {type(frame).__name__}.", "frame")
    texts = sum(dtype.kind not in "fiuM" for dtype in frame.dtypes)
    width = frame.shape[1] + texts * _LONGEST_TEXT // 2 + 3 * (compounds + 25 + most_values(properties, compounds))
    size = max(1, min(_MOST_ROWS, _VALUES_AT_ONCE // width))
    for start in range(0, max(len(frame), 1), size):
        rows = frame.iloc[start : start + size]
        columns = [TableColumn(_heading(label), *_cells(cells)) for label, cells in rows.items()]
        yield TablePiece(columns, len(rows), FIRST_LINE + start)


def results_frame(frame: Any, pieces: Sequence[TableResults]) -> Any:
    import pandas

    found: dict[Any, Any] = {"line": np.arange(FIRST_LINE, FIRST_LINE + len(frame))}
    for heading, place in pieces[0].copied.items():
        label = frame.columns[place]
        is_kept = heading == _heading(label).strip() and not isinstance(label, tuple)
        found[label if is_kept else heading] = frame.iloc[:, place].reset_index(drop=True)
    for heading, first in pieces[0].columns.items():
        parts = [piece.columns[heading] for piece in pieces]
        is_text = isinstance(first, list)
        found[heading] = (
            pandas.Series([text for part in parts for text in part], dtype=str) if is_text else np.concatenate(parts)
        )
    results = pandas.DataFrame(found).set_axis(frame.index.copy())
    results.attrs["warnings"] = weightiest_first(text for piece in pieces for text in piece.warnings)
    return results


def most_values(properties: Iterable[str], compounds: int) -> int:
    """Only the server knows each property's size, so allow for a vector, or a matrix if it is by composition."""
    return sum(compounds**2 if ".dmol" in name.casefold() else compounds for name in properties)


def _heading(label: object) -> str:
    """A label of two levels is a name over its unit."""
    if not isinstance(label, tuple):
        return str(label)
    name, *units = [str(part) for part in label if part and not str(part).startswith("Unnamed:")] or [""]
    return " ".join([name, *(f"[{unit.strip('[]')}]" for unit in units)])


def _cells(column: Any) -> tuple[Floats | None, list[str] | None]:
    if column.dtype.kind in "fiu" and not hasattr(column.dtype, "units"):
        return column.to_numpy(dtype=np.float64, na_value=np.nan), None
    if column.dtype.kind in "mM":
        return None, None
    numbers, texts = np.full(len(column), math.nan), [""] * len(column)
    for row, (cell, is_empty) in enumerate(zip(column.tolist(), column.isna().tolist(), strict=True)):
        if isinstance(cell, float | np.floating | np.integer) or (type(cell) is int and -1e308 < cell < 1e308):
            numbers[row] = cell
        elif not is_empty:
            texts[row] = " ".join(str(cell)[:_LONGEST_TEXT].split()).encode(errors="replace").decode()
    return None if np.isnan(numbers).all() else numbers, texts
