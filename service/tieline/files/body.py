"""The rows under a table's headings: telling data from units, remarks and footnotes, and laying it out in columns."""

import itertools
import re
from collections.abc import Callable

from tieline.files.cells import DecimalMarks, Row, is_blank, is_total, starts_with_number
from tieline.files.columns import Column, Table
from tieline.files.delimited import SPACE, SPACES
from tieline.files.grid import Grid, Meaning, headings_of, is_comment
from tieline.files.quantities import is_unit, same_unit
from tieline.files.text import GARBLED, garbled
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note

_PLAIN_NUMBER = re.compile(r"[-+]?[\d.,]+([eE][-+]?\d+)?")
_MOST_HEADING_ROWS = 3


class Body:
    """Takes the rows all at once, or piece by piece.

    With `bad_rows`, a row of text alone may be data that is missing, as a historian writes it.
    """

    def __init__(
        self, grid: Grid, meaning: Meaning, is_remark: Callable[[Row], bool] | None, bad_rows: bool = False
    ) -> None:
        self._grid, self._meaning, self._is_remark, self._bad_rows = grid, meaning, is_remark, bad_rows
        self._top = grid.rows[grid.start]
        self._headings = headings_of(self._top)
        self._keys, self._units = map(list, zip(*map(meaning, self._headings), strict=True))
        self._known = [i for i, key in enumerate(self._keys) if key is not None]
        self._above = grid.rows[: grid.start]
        self._heading_rows = [self._top.cells]
        # Spreadsheets write semicolons only where the comma is the decimal mark.
        self._marks = DecimalMarks("," if grid.delimiter == ";" and len(self._headings) > 1 else ".")
        self._places: list[int] | None = None
        """Of the columns that hold something. None until the first rows have been read."""

    def refuse_repeats(self) -> None:
        first: dict[str | None, str] = {}
        for key, heading in ((self._keys[i], self._headings[i]) for i in self._known):
            if key in first:
                raise self._grid.fault(self._top, repeated(first[key], heading))
            first[key] = heading

    def table(self, rows: list[Row], is_last: bool = True) -> Table:
        grid, is_first = self._grid, self._places is None
        rows, remarks = self._sifted(rows)
        notes = list(grid.notes if is_first else ())
        if is_last:
            notes += _drop_footnotes(grid, rows, self._known, remarks)
        _check_rows(grid, rows, len(self._headings))
        if is_first:
            rows = self._under_units(rows, notes)
            if is_last and not rows:
                raise InvalidInput(f"{grid.name} has no rows under its headings.", "table")
            self._refuse_numbers_above()
        self._refuse_other_headings(rows)
        cells = [
            list(each[1:]) for each in itertools.zip_longest(self._headings, *(row.cells for row in rows), fillvalue="")
        ]
        if self._places is None:
            self._places = [i for i, heading in enumerate(self._headings) if heading or any(cells[i])]
        columns = [Column(self._headings[i], self._keys[i], self._units[i], cells[i]) for i in self._places]
        lines = [row.line for row in rows]
        if late := [
            row for i in range(len(cells)) if i not in self._places for row in itertools.compress(rows, cells[i])
        ]:
            raise grid.fault(min(late), "a cell under no heading. Give every column a heading.")
        marks = self._marks.learn([cells[i] for i in self._known], grid.place(rows[0]) if rows else grid.name)
        return Table(grid.name, columns, lines, marks, self._above, notes, grid.row_word, sorted(remarks))

    def _sifted(self, rows: list[Row]) -> tuple[list[Row], list[Row]]:
        data: list[Row] = []
        remarks: list[Row] = []
        for row in rows:
            if row.cells in self._heading_rows:
                continue
            if is_comment(row):
                remarks += [row] * row.cells[0].startswith("#")
            else:
                (remarks if self._is_remark and self._is_remark(row) else data).append(row)
        return data, remarks

    def _under_units(self, rows: list[Row], notes: list[str]) -> list[Row]:
        """Take the row of units, if there is one. A historian puts its tags' descriptions above or under that."""
        top = itertools.takewhile(self._is_text, rows[: _MOST_HEADING_ROWS if self._bad_rows else 1])
        count = next((i for i, row in enumerate(top, 1) if self._holds_units(row)), 0)
        if not count and rows and self._is_text(rows[0]) and len(self._filled(rows[0])) == len(self._known):
            count = int(not (self._bad_rows and any(self._units)))  # of units that are misspelt
        if not count:
            self._take_units_above()
            return rows
        self._units = _units_with_row(self._grid, self._units, rows[count - 1], self._known)
        described = rows[: count - 1] + rows[count : count + self._are_descriptions(rows[count : count + 2])]
        self._heading_rows += [row.cells for row in (rows[count - 1], *described)]
        notes += [
            note("row-passed-over", f"{self._grid.place(row)}: took this for a part of the headings.")
            for row in described
        ]
        return [row for row in rows if row.cells not in self._heading_rows]

    def _are_descriptions(self, rows: list[Row]) -> bool:
        """Tell them from a first row of bad readings, which has its time as the second row has."""
        if not self._bad_rows or len(rows) < 2 or 0 in self._known or self._holds_units(rows[0]):
            return False
        has_time = [starts_with_number(row.cells[0]) for row in rows]
        return has_time == [False, True] and self._is_text(rows[0])

    def _take_units_above(self) -> None:
        if (
            self._bad_rows
            and self._above
            and len(filled := self._filled(self._above[-1])) > 1
            and all(map(_is_unit, filled))
        ):
            row = self._above.pop()
            self._units = _units_with_row(
                self._grid, self._units, row._replace(cells=row.cells[: len(self._units)]), self._known
            )

    def _filled(self, row: Row) -> list[str]:
        return [row.cells[i] for i in self._known if i < len(row.cells) and not is_blank(row.cells[i])]

    def _is_text(self, row: Row) -> bool:
        return not any(starts_with_number(cell.lstrip("<>")) or cell.startswith("#") for cell in self._filled(row))

    def _holds_units(self, row: Row) -> bool:
        return any(map(_is_unit, self._filled(row)))

    def _refuse_numbers_above(self) -> None:
        for row in self._above:
            if len(row.cells) > 1 and all(map(_PLAIN_NUMBER.fullmatch, row.cells)):
                place = f"{self._grid.row_word} {self._top.line}"
                raise self._grid.fault(row, f"numbers above the headings of {place}. Keep one table to a file.")

    def _refuse_other_headings(self, rows: list[Row]) -> None:
        """Refuse rows that belong under other headings, whose units or order may differ."""
        first, keys = self._known[0], len(set(self._keys) - {None})
        is_number = _PLAIN_NUMBER.fullmatch if self._bad_rows else starts_with_number  # a tag may start with one
        for row in rows:
            if any(map(is_number, row.cells[first : first + 1])) or any(map(is_number, row.cells)):
                continue
            if sum(self._meaning(cell)[0] is not None for cell in row.cells) >= min(keys, 2):
                raise self._grid.fault(row, "other headings start here. Keep one table to a file.")
            if self._bad_rows and self._is_text(row) and self._holds_units(row):
                raise self._grid.fault(row, "other units start here. Keep one table to a file.")


def repeated(first: str, second: str) -> str:
    return f"the columns {first!r:.80} and {second!r:.80} mean the same. Remove or rename one."


def _drop_footnotes(grid: Grid, body: list[Row], known: list[int], remarks: list[Row]) -> list[str]:
    """Take lone remarks and a row of totals off the end of the body, and say so."""
    notes: list[str] = []
    while len(body) > 1:
        first, *others = filter(None, body[-1].cells)
        if is_total(first):
            text = f"{grid.place(body.pop())}: left out the row {first!r}. If it is no sum, rename it."
            notes.append(note("row-passed-over", text))
        elif len(known) > 1 and not others and not starts_with_number(first):
            remarks.append(body.pop())
            notes.append(note("row-passed-over", f"{grid.place(remarks[-1])}: took {first!r:.80} for a footnote."))
        else:
            break
    if len(notes) > 10:
        return [notes[-1], caution("row-passed-over", f"The {len(notes) - 1} rows after it are left out too.")]
    return notes[::-1]


def _check_rows(grid: Grid, body: list[Row], width: int) -> None:
    for row in (grid.rows[grid.start], *body):
        if GARBLED in "".join(row.cells):
            raise garbled(grid.place(row))
        if len(row.cells) > width:
            advice = " With decimal commas, separate the cells by semicolons." if grid.delimiter == "," else ""
            raise grid.fault(
                row, f"{len(row.cells)} cells under {width} headings. Give every column a heading.{advice}"
            )
        if len(row.cells) < width and grid.delimiter in (SPACES, SPACE):
            raise grid.fault(row, "spaces do not show which cell is empty. Separate the cells by commas or tabs.")


def _is_unit(cell: str) -> bool:
    unit = _unbracketed(cell)
    return is_unit(unit) or re.search(r"(?i)/\s*(s|min|hr?|d|day)$|scf", unit) is not None


def _unbracketed(cell: str) -> str:
    return re.sub(r"^[\[(](.*)[\])]$", r"\1", cell)


def _units_with_row(grid: Grid, units: list[str], row: Row, known: list[int]) -> list[str]:
    """Return the units that the headings and the row under them give together."""
    units = list(units)
    for i, cell in enumerate(row.cells):
        if is_blank(unit := _unbracketed(cell)):
            continue
        if not (units[i] and is_unit(units[i])):
            units[i] = unit
        elif i in known and not same_unit(unit, units[i]):
            raise grid.fault(row, f"{cell!r:.80} is neither a number nor the unit of its heading, {units[i]!r:.40}.")
    return units
