"""The numbers in a table's cells, and what is wrong with each row."""

import functools
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from tieline.files.cells import is_total, plain_numbers
from tieline.files.columns import Column, Table
from tieline.files.spelling import spelt_in, with_companions
from tieline.solvers.cancellation import stop_if_abandoned
from tieline_api.errors import InvalidInput, TielineError
from tieline_api.notices import Notice, as_notice, serious, weightiest_first
from tieline_api.results import Batch, Floats

_NINES = [float("9" * digits + decimals) for digits in range(3, 9) for decimals in ("", ".9", ".99", ".999")]
_MARKERS = np.array(
    [*(each for each in _NINES if each > 1000.0), *(-each for each in _NINES), -999.25, 32767, -32768, 65535]
)
"""What instruments and historians write for a reading that they lack."""
_NEIGHBOURHOOD = 0.02
_HUGE = 1e30
_QUALITY = re.compile(r".*(status|quality)", re.IGNORECASE)
_BAD_QUALITY = re.compile(r"(bad|uncertain|questionable|stale)\b.*", re.IGNORECASE)


class Rows:
    """A fault of one cell fails its own row only. Both `errors` and `warnings` are by row."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.errors: dict[int, TielineError] = {}
        self.warnings: dict[int, list[Notice]] = defaultdict(list)

    def __len__(self) -> int:
        return len(self.table.lines)

    def fail(self, row: int, message: str, column: Column | None = None) -> None:
        subject = "" if column is None else f"Column {column.heading!r:.80}: "
        self.errors.setdefault(row, InvalidInput(subject + message, "table"))

    def warn_as(self, rows: NDArray[np.intp], batch: Batch, matters: Callable[[str], bool] = bool) -> None:
        """Give rows the warnings of a batch, which has a point for each or one for all."""
        notices = {code: list(map(as_notice, filter(matters, texts))) for code, texts in batch.warning_texts.items()}
        codes = np.broadcast_to(batch.warning_code, rows.shape)
        for row, code in zip(rows[codes != 0].tolist(), codes[codes != 0].tolist(), strict=True):
            self.warnings[row] += notices[code]

    def sorted_warnings(self) -> dict[int, tuple[Notice, ...]]:
        """Return those of the rows that did not fail."""
        in_order = functools.cache(weightiest_first)
        return {
            row: in_order(tuple(each)) for row, each in sorted(self.warnings.items()) if each and row not in self.errors
        }

    def words(self, warnings: Mapping[int, tuple[Notice, ...]]) -> tuple[list[str], list[str]]:
        """Return each row's warnings, with their codes, and its error, in the units of the table's headings."""
        columns = {si: self.table.column(keyword) for si, keyword in (("K", "T"), ("Pa", "P"))}
        spell = functools.partial(spelt_in, with_companions({si: c.unit for si, c in columns.items() if c and c.unit}))
        worded = functools.cache(lambda notices: " ".join(f"[{each.code}] {each.in_units(spell)}" for each in notices))
        warned, failed = [""] * len(self), [""] * len(self)
        for row, notices in warnings.items():
            warned[row] = worded(notices)
        for row, error in self.errors.items():
            failed[row] = error.in_units(spell)
        return warned, failed

    def numbers(self, column: Column) -> Floats:
        """Return the bare numbers, in the column's unit. Any other cell is NaN, and so is a mark of no reading."""
        values = bare_numbers(self.table, column)
        is_marker = np.isin(values, _MARKERS) | (np.abs(values) >= _HUGE)
        for marker in np.unique(values[is_marker]).tolist():
            is_credible = abs(marker) < _HUGE and np.any(np.abs(values[~is_marker] / marker - 1.0) < _NEIGHBOURHOOD)
            for row in () if is_credible else np.flatnonzero(values == marker).tolist():
                self.fail(
                    row, f"{marker:.12g} marks a missing reading: no other value in the column is near it.", column
                )
                values[row] = math.nan
        return values

    def others(
        self, column: Column, values: Floats, read: Callable[[str], tuple[float, ...]]
    ) -> Iterator[tuple[int, tuple[float, ...]]]:
        """Yield the row and the reading of each cell that is neither a bare number nor empty. `read` may refuse it."""
        once = functools.lru_cache(maxsize=None, typed=True)(read)
        for row in np.flatnonzero(np.isnan(values)).tolist():
            if column.cells[row] and row not in self.errors:
                stop_if_abandoned()
                try:
                    yield row, once(column.cells[row])
                except InvalidInput as error:
                    self.fail(row, str(error), column)

    def heed_labels(self, columns: list[Column]) -> None:
        """Fail a row of totals, and warn where a historian's column of quality doubts a row."""
        for place, column in enumerate(columns):
            is_quality = _QUALITY.fullmatch(column.heading[-20:])
            if not (is_quality or place == 0):
                continue
            labels = {cell for cell in set(column.cells) if cell[:1].isalpha()}
            totals, doubts = set(filter(is_total, labels)), set(filter(_BAD_QUALITY.fullmatch, labels))
            for row, cell in enumerate(column.cells if totals or doubts else ()):
                if cell in totals:
                    self.fail(row, f"The row {cell!r} is taken for a sum of others. If it is a state, rename it.")
                elif is_quality and cell in doubts:
                    self.warnings[row].append(serious("bad-quality", f"{column.heading!r:.80} says {cell!r:.80}."))


def bare_numbers(table: Table, column: Column, most: int | None = None) -> Floats:
    """Return the numbers that need no closer reading, and NaN for the other cells."""
    cells = column.cells[:most]
    if column.stored is None:
        return plain_numbers(cells, table.decimal_marks)
    stored = column.stored[:most]
    return np.where(np.isnan(stored), plain_numbers(cells, table.decimal_marks) if any(cells) else np.nan, stored)
