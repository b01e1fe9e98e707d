"""A table that has been read, and its cells as numbers in SI units."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from tieline.files.cells import Row, is_blank, read_number, starts_with_number, unit_after_number
from tieline.files.quantities import KINDS, read_share, scale_and_offset
from tieline_api.errors import InvalidInput
from tieline_api.notices import note
from tieline_api.results import Floats


@dataclass(frozen=True)
class Column:
    heading: str
    key: str | None
    """What the reader's caller took the heading to mean, or None."""
    unit: str
    """From the heading or the row under it. Empty if there is none."""
    cells: list[str]
    stored: Floats | None = None
    """The numbers that a data frame holds as such, and NaN elsewhere. Their cells are empty."""

    def without(self, is_unwanted: Callable[[str], object]) -> "Column":
        """Return the column with those cells emptied."""
        return replace(self, cells=["" if is_unwanted(cell) else cell for cell in self.cells])


@dataclass(frozen=True)
class Table:
    """A `kind` is a key of `quantities.KINDS`, "fraction" or "number". Errors name the line and the column."""

    name: str
    columns: list[Column]
    lines: list[int]
    """The line of the file, or the row of the sheet, on which each row starts."""
    decimal_marks: frozenset[str]
    """Those that some cell of a known column proves to be in use, or else the one that goes with the delimiter."""
    above: list[Row]
    """The rows above the headings, where a lab puts a title or the bulk gravity."""
    notes: list[str]
    """What was assumed or passed over, for the caller to report."""
    row_word: str = "line"
    remarks: list[Row] = field(default_factory=list)
    """The comments, sub-headings and footnotes under the headings, in their order."""
    is_file: bool = True

    def mapping_example(self, heading: str, meaning: str) -> str:
        """Return what gives a heading a meaning, on the command line or in Python."""
        heading = heading[:80]
        return f"--column {f'{heading}={meaning}'!r}" if self.is_file else f"columns={ {heading: meaning}!r}"

    def column(self, key: str) -> Column | None:
        return next((each for each in self.columns if each.key == key), None)

    def place(self, row: int) -> str:
        return f"{self.name}, {self.row_word} {self.lines[row]}"

    def quantity(self, cell: str) -> tuple[float, str]:
        """Return the number in a cell, and the unit written after it, if any."""
        return read_number(cell, self.decimal_marks)

    def convert(self, cell: str, kind: str, unit: str) -> float:
        """Return a cell in SI units. `unit` holds unless the cell has its own. Errors do not say where the cell is."""
        number, own_unit = self.quantity(cell)
        if kind in KINDS and not (own_unit or unit):
            raise InvalidInput(_unit_wanted(kind))
        scale, offset = scale_and_offset(kind, own_unit or unit)
        if not math.isfinite(value := number * scale + offset):
            raise InvalidInput(f"{cell!r:.80} is too large a number.")
        return value

    def number(self, column: Column, row: int, kind: str, unit: str = "") -> float:
        """Return a cell in SI units. `unit` stands in where the table gives none."""
        try:
            return self.convert(column.cells[row], kind, column.unit or unit)
        except InvalidInput as error:
            label = self.columns[0].cells[row]
            owner = f" of {label!r:.80}" if label and not starts_with_number(label) else ""
            raise self.fault(column, row, str(error) if column.cells[row] else f"the cell{owner} is empty.") from None

    def numbers(self, column: Column, kind: str, unit: str = "", blank: float | None = None) -> list[float]:
        """Return a column in SI units. A cell with no value is an error, unless `blank` says what it stands for."""
        return [
            blank if blank is not None and is_blank(cell) else self.number(column, row, kind, unit)
            for row, cell in enumerate(column.cells)
        ]

    def shares(self, column: Column, blank: float | None = None) -> list[float]:
        """Return a column that runs up to the whole, such as the amount distilled, as fractions of 1.

        Where the table does not say whether it is in percent, it is if a number is above 1. That goes into `notes`.
        """
        values = self.numbers(column, "fraction", blank=blank)
        bare = {row for row, cell in enumerate(column.cells) if not is_blank(cell) and not self.quantity(cell)[1]}
        if not bare or ((share := read_share(column.unit)) and share.scale is not None):
            return values
        largest = max(values[row] for row in bare)
        percent = largest > 1.0 + 1e-9
        if not percent and len(bare) < sum(not is_blank(cell) for cell in column.cells):
            raise self.fault(column, min(bare), "other cells have a unit, and this has none. Is it in percent?")
        reading = f"{column.heading!r:.80} as {'percent' if percent else 'fractions of 1'}"
        self.notes.append(
            note("unit-assumed", f"{self.name}: read the column {reading}, since it reaches {largest:g}.")
        )
        return [value / 100 if percent and row in bare else value for row, value in enumerate(values)]

    def basis(self, column: Column, stated: str | None = None) -> str | None:
        """Return the basis of a column of shares: as `stated` by its heading, by its unit, or in cells like "5 wt%"."""
        found = stated or _basis(column.unit)
        for row, cell in enumerate(column.cells):
            own = _basis(unit_after_number(cell))
            if own and own != (found := found or own):
                raise self.fault(column, row, f"{cell!r:.80} is not by {found}, as the column is. Keep one basis.")
        return found

    def require_unit(self, column: Column, kind: str) -> None:
        """Refuse a whole column whose unit is wrong or missing, for a caller that lets single cells fail."""
        try:
            scale_and_offset(kind, column.unit)
        except InvalidInput as error:
            raise self.fault(column, None, str(error)) from None
        for row, cell in enumerate(column.cells if kind in KINDS and not column.unit else ()):
            is_stored = column.stored is not None and not math.isnan(column.stored[row])
            if is_stored or (cell[-1:].isdigit() and not any(map(str.isalpha, cell.lower().replace("e", "")))):
                raise self.fault(column, row, _unit_wanted(kind))

    def fault(self, column: Column, row: int | None, cause: str) -> InvalidInput:
        place = self.name if row is None else self.place(row)
        return InvalidInput(f"{place}, column {column.heading!r:.80}: {cause}", "table")


def _basis(unit: str) -> str | None:
    share = read_share(unit)
    return share.basis if share else None


def _unit_wanted(kind: str) -> str:
    if kind == "temperature":
        return "the unit is missing. Is it °C, °F or K? Put it in the heading, as in 'T [degC]' or 'T [K]'."
    unit = KINDS[kind].example.split(" ", 1)[1]
    return f"the unit is missing. Put it in the heading, as in '{kind.replace('_', ' ')} [{unit}]'."
