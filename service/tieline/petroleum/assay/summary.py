"""A summary sheet, as oil companies publish: properties down the rows, and the whole crude and its cuts across."""

import contextlib
import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tieline.files.cells import Row, is_blank, proven_marks, starts_with_number, unit_after_number
from tieline.files.delimited import DELIMITERS, split_rows
from tieline.files.grid import sheet_chosen
from tieline.files.quantities import is_unit, same_unit
from tieline.files.table import Column, Table
from tieline.files.text import Content, read_text
from tieline.files.workbook import is_workbook, read_sheets
from tieline.petroleum.assay.cut_table import WHOLE, holds_ranges
from tieline.petroleum.assay.headings import basis_named, curves_named, read_heading
from tieline.petroleum.assay.sheet import END_POINTS, GRAVITY_KEYS
from tieline_api.errors import InvalidInput
from tieline_api.headings import names_and_units

_MOST_ROWS, _MOST_CELLS, _LONGEST = 300, 200, 100
_FEWEST = 3
_RESULT = re.compile(r"results?|values?|typical|total", re.IGNORECASE)
_POINT = re.compile(
    r"(?:(?P<symbol>T) ?|.*?(?:[-:,@]|\bat|\bTBP|\bD ?\d+) ?)??(?P<percent>\d+(?:[.,]\d+)?) ?(?P<of>.*)"
)
_UNIT_IN_TEXT = re.compile(r"(?:\bin |[(\[,] ?)((?:°|deg ?)?[CF]|K)\b")


class Summary(NamedTuple):
    curve: Table
    """The whole crude's curve, or else the table of cuts."""
    cuts: Table | None


@dataclass(frozen=True)
class _Across(Table):
    """Its columns are rows of the file, and the other way about."""

    def fault(self, column: Column, row: int | None, cause: str) -> InvalidInput:
        place = self.name if row is None else self.place(row)
        return InvalidInput(f"{place}, row {column.heading!r:.80}: {cause}", "table")


class _Grid(NamedTuple):
    name: str
    rows: list[Row]
    row_word: str
    notes: list[str]
    has_decimal_commas: bool = False

    @property
    def marks(self) -> frozenset[str]:
        proven = proven_marks(cell for row in self.rows for cell in row.cells if not unit_after_number(cell))
        return proven or frozenset("," * self.has_decimal_commas)


class _Point(NamedTuple):
    row: Row
    percent: str
    basis: str | None
    unit: str


def read_summary(content: Content, sheet: str | None, curve: str | None, basis: str | None) -> Summary | None:
    """Return None if no sheet is laid out so. `curve` and `basis` choose among its curves."""
    for grid in _grids(content, sheet):
        cuts = _cuts_across(grid)
        if table := _curve_down(grid, curve, basis) or cuts:
            return Summary(table, cuts)
    return None


def _grids(content: Content, wanted: str | None) -> Iterator[_Grid]:
    def top(rows: Sequence[Row]) -> list[Row]:
        return [Row(row.line, row.cells[:_MOST_CELLS]) for row in rows if any(row.cells[:_MOST_CELLS])]

    if is_workbook(content):
        sheets = read_sheets(content)
        for title in sheets if wanted is None else {wanted} & set(sheets):
            notes = list(sheet_chosen(content.name, sheets, title))
            yield _Grid(
                content.name + f", sheet {title!r:.80}" * bool(notes), top(sheets[title][:_MOST_ROWS]), "row", notes
            )
        return
    text = read_text(content, keep_garbled=True)
    for delimiter in DELIMITERS[:-1]:  # spaces do not show which cell is empty
        with contextlib.suppress(InvalidInput):
            rows = top(list(itertools.islice(split_rows(text, delimiter, content.name), _MOST_ROWS)))
            yield _Grid(content.name, rows, "line", [], delimiter == ";")


def _start(row: Row) -> int:
    """Return the place of the row's label."""
    return next(place for place, cell in enumerate(row.cells) if cell)


def _label(row: Row) -> str:
    """Return "API Gravity" for "API Gravity, ", with the unit if that has a cell of its own."""
    label, *others = [" ".join(cell[:_LONGEST].split()) for cell in row.cells[_start(row) :]]
    before = itertools.takewhile(lambda cell: not starts_with_number(cell), others[:3])
    unit = next((cell for cell in before if not is_blank(cell) and is_unit(cell.strip("()[]"))), "")
    return label.rstrip(", :") + (f" [{unit.strip('()[]')}]" if unit else "")


def _cell(row: Row, place: int) -> str:
    return row.cells[place] if place < len(row.cells) else ""


def _numbered(row: Row) -> set[int]:
    return {place for place, cell in enumerate(row.cells) if place > _start(row) and starts_with_number(cell)}


def _cuts_across(grid: _Grid) -> Table | None:
    """Turn rows such as "Start (°C)", "End (°C)", "Yield (% vol)" and "API" into columns."""
    known = [(row, heading) for row in grid.rows if _numbered(row) and (heading := read_heading(_label(row)))]
    lone = [row for row, heading in known if len(_numbered(row)) == 1 and heading.key in GRAVITY_KEYS]
    known = [each for each in known if len(_numbered(each[0])) > 1]
    shares = [row for row, heading in known if heading.key == "share"]
    if not shares:
        return None
    first = min(_start(row) for row in shares) + 1
    names = [
        row
        for row in grid.rows
        if row.line < shares[0].line
        and (holds_ranges(row.cells[first:]) or any(map(WHOLE.fullmatch, row.cells[first:])))
    ]
    has_ranges = any(holds_ranges(row.cells[first:]) for row in names)
    if not (has_ranges or any(heading.key == "temperature" for _, heading in known)):
        return None
    known = [each for each in known if each[0] not in names and not (has_ranges and each[1].key == "temperature")]
    places = sorted({place for row, _ in known for place in _numbered(row)})
    columns = [
        Column(_label(row), heading.key, "", [_cell(row, place) for place in places]) for row, heading in known
    ] + [
        Column(_label(row) if _start(row) < first else "cut", None, "", [_cell(row, place) for place in places])
        for row in names
    ]
    above = [row for row in grid.rows if row.line < min(row.line for row in (*names, known[0][0]))]
    wholes = {place for row in names for place, cell in enumerate(row.cells) if WHOLE.fullmatch(cell)}
    above += [
        Row(row.line, [_label(row), row.cells[place]])
        for row in lone
        for place in _numbered(row) & wholes
        if row not in above
    ]
    return _Across(grid.name, columns, [place + 1 for place in places], grid.marks, above, grid.notes, "column")


def _point(row: Row) -> _Point | None:
    """Read a label such as "IBP, F", "10 vol%, F", "50% recovered (°C)" or "T90"."""
    for name, unit in names_and_units(_label(row))[::-1]:
        if unit and not is_unit(unit, "temperature"):
            continue
        if any(word.fullmatch(name) for word in END_POINTS.values()):
            return _Point(row, name, None, unit)
        if found := _POINT.fullmatch(name):
            share = read_heading(found["of"])
            if (share and share.key == "share" and share.unit == "%") or (found["symbol"] and not found["of"]):
                return _Point(row, found["percent"], basis_named(found["of"]), unit)
    return None


def _curve_down(grid: _Grid, curve: str | None, basis: str | None) -> Table | None:
    runs = itertools.groupby(map(_point, grid.rows), bool)
    blocks = [block for _, run in runs if len(block := list(filter(None, run))) >= _FEWEST]
    tables = [table for block in blocks if (table := _table_of(grid, block))]
    for place, wanted in ((1, curve or "tbp"), (0, basis or "volume")):
        tables = [each for each in tables if wanted in each.columns[place].heading] or tables
    if len(tables) > 1:
        first, second = (each.place(0) for each in tables[:2])
        raise InvalidInput(f"{first} and {second} each start a curve. Name the curve, or remove one.", "table")
    return tables[0] if tables else None


def _table_of(grid: _Grid, points: Sequence[_Point]) -> Table | None:
    before = [row for row in grid.rows if row.line < points[0].row.line]
    section = [row for row in before[-1:] if not _numbered(row)]
    units = [point.unit for point in points if point.unit] or _UNIT_IN_TEXT.findall(" ".join(map(_label, section)))
    if not (units and any(_numbered(point.row) for point in points)):
        return None
    bases = {point.basis for point in points} - {None} or set(map(basis_named, map(_label, section))) - {None}
    if len(bases) > 1 or not all(same_unit(unit, units[0]) for unit in units):
        raise InvalidInput(
            f"{grid.name}, {grid.row_word} {points[0].row.line}: keep one unit and one basis to a curve.", "table"
        )
    place, top = _whole_crude(grid, before, points)
    cells = [_cell(point.row, place) for point in points]
    if all(map(is_blank, cells)):
        return None
    kinds = curves_named(
        " ".join(cell[:_LONGEST] for row in (*section, points[0].row) for cell in row.cells[: place + 1])
    )
    columns = [
        Column(f"distilled {''.join(filter(None, bases))} %", "share", "", [point.percent for point in points]),
        Column(f"{kinds[0] if len(kinds) == 1 else ''} T [{units[0]}]".strip(), "temperature", "", cells),
    ]
    above = [row for row in before if row.line < top]
    for row in grid.rows:
        if row.line > top and not is_blank(_cell(row, place)) and _start(row) < place:
            heading = read_heading(_label(row))
            if (heading and heading.key in GRAVITY_KEYS) or re.match(r"(?i)mol\w+ (weight|mass)", _label(row)):
                above.append(Row(row.line, [_label(row), row.cells[place]]))
        elif row.line > top and len(list(filter(None, row.cells))) <= 2 and not _numbered(row):
            above.append(row)
    notes = [*grid.notes, f"{grid.name}: read the curve down column {place + 1}."]
    return Table(grid.name, columns, [point.row.line for point in points], grid.marks, above, notes, grid.row_word)


def _whole_crude(grid: _Grid, before: Sequence[Row], points: Sequence[_Point]) -> tuple[int, int]:
    """Return the place of its column, and the line of its heading, or 0."""
    filled = set().union(*(_numbered(point.row) for point in points))
    for word in (WHOLE, _RESULT):
        for row in reversed(before):
            places = [place for place, cell in enumerate(row.cells) if word.fullmatch(" ".join(cell.split()))]
            if len(places := [place for place in places if place > _start(points[0].row)]) == 1:
                return places[0], row.line
    if len(filled) > 1:
        raise InvalidInput(
            f"{grid.name}, {grid.row_word} {points[0].row.line}: {len(filled)} columns hold a curve. Head the one to "
            "read 'Whole crude'.",
            "table",
        )
    return filled.pop(), 0
