"""The one reader of tables: states to flash, measured points and assays, as text or as a workbook."""

import contextlib
import functools
import itertools
import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from tieline.files.cells import MOST_CELLS, Row, is_blank, proven_marks, starts_with_number
from tieline.files.columns import Column, Table
from tieline.files.delimited import DELIMITERS, SPACES, split_rows
from tieline.files.quantities import is_unit, same_unit
from tieline.files.text import GARBLED, Content, Source, garbled, guessed_letters, load, read_text
from tieline.files.workbook import is_workbook, read_sheets
from tieline_api.errors import InvalidInput
from tieline_api.headings import names_and_units

__all__ = ["Column", "Table", "read_table"]

_MOST_ROWS_ABOVE_HEADINGS = 100
_MOST_COLUMNS = 2000
_TOTAL = re.compile(r"(grand )?(totals?|sum):?", re.IGNORECASE)

_Meaning = Callable[[str], tuple[str | None, str]]
"""From a heading to its key and its unit."""


class _Grid(NamedTuple):
    name: str
    rows: list[Row]
    start: int
    """Which row holds the headings."""
    delimiter: str = ""
    """Empty in a workbook."""
    notes: tuple[str, ...] = ()

    @property
    def row_word(self) -> str:
        return "line" if self.delimiter else "row"

    def place(self, row: Row) -> str:
        return f"{self.name}, {self.row_word} {row.line}"

    def fault(self, row: Row, cause: str) -> InvalidInput:
        return InvalidInput(f"{self.place(row)}: {cause}", "table")


def read_table(
    source: Source,
    key_of: Callable[[str], str | None],
    expected: str,
    sheet: str | None = None,
    *,
    is_remark: Callable[[Row], bool] | None = None,
    may_repeat: bool = False,
) -> Table:
    """Read the table in a file or in memory, passing over titles, comments and empty rows.

    `key_of` says what a column's name means, if anything: the row with most known names holds the headings.
    `expected` describes such a row, for the error when there is none. `sheet` names one of a workbook's.
    Comments under the headings, and rows that `is_remark` picks, are the table's `remarks`.
    """
    content = load(source)
    meaning = functools.cache(functools.partial(_meaning, key_of))
    grid = _best_sheet(content, meaning, sheet) if is_workbook(content) else _best_split(content, meaning)
    if grid is None:
        raise InvalidInput(f"{content.name} has no row of headings. Expected {expected}.", "table")
    top = grid.rows[grid.start]
    if len(top.cells) > _MOST_COLUMNS or len(top.cells) * len(grid.rows) > MOST_CELLS:
        raise grid.fault(top, f"a table may have {_MOST_COLUMNS} columns and {MOST_CELLS:,} cells. Split it.")
    headings = _headings(top)
    keys, units = map(list, zip(*map(meaning, headings), strict=True))
    known = [i for i, key in enumerate(keys) if key is not None]
    if not may_repeat:
        _refuse_repeats(grid, [(keys[i], headings[i]) for i in known])
    body, remarks = list[Row](), list[Row]()
    for row in grid.rows[grid.start + 1 :]:
        if row.cells != top.cells:
            (remarks if _is_comment(row) or (is_remark and is_remark(row)) else body).append(row)
    notes = [*grid.notes, *_drop_footnotes(grid, body, known)]
    _check_rows(grid, body, len(headings))
    if body and _holds_units(body[0], known):
        units = _units_with_row(grid, units, body[0], known)
        body = [row for row in body if row.cells != body[0].cells]
    if not body:
        raise InvalidInput(f"{grid.name} has no rows under its headings.", "table")
    _refuse_second_table(grid, body, meaning, {keys[i] for i in known})
    columns = [
        Column(heading, keys[i], units[i], [row.cells[i] if i < len(row.cells) else "" for row in body])
        for i, heading in enumerate(headings)
    ]
    marks = proven_marks(cell for i in known for cell in columns[i].cells)
    if grid.delimiter == ";" and len(headings) > 1:  # spreadsheets write it only where the comma is the decimal mark
        marks = marks or frozenset(",")
    columns = [each for each in columns if each.heading or any(each.cells)]
    lines, above = [row.line for row in body], grid.rows[: grid.start]
    return Table(grid.name, columns, lines, marks, above, notes, grid.row_word, remarks)


def _best_split(content: Content, meaning: _Meaning) -> _Grid | None:
    text = read_text(content, keep_garbled=True)
    heads: dict[str, list[Row]] = {delimiter: [] for delimiter in DELIMITERS}
    for delimiter, rows in heads.items():
        with contextlib.suppress(InvalidInput):  # it matters only if this turns out to be the delimiter
            rows.extend(itertools.islice(split_rows(text, delimiter, content.name), _MOST_ROWS_ABOVE_HEADINGS))
    found = _find_headings(heads, meaning)
    if len(found) > 1:
        found.pop(SPACES, None)
    delimiter, start = next(iter(found.items()), (",", None))
    rows = list(itertools.islice(split_rows(text, delimiter, content.name), MOST_CELLS + 1))
    return None if start is None else _Grid(content.name, rows, start, delimiter, guessed_letters(content, text))


def _best_sheet(content: Content, meaning: _Meaning, wanted: str | None) -> _Grid | None:
    sheets = read_sheets(content)
    if wanted is not None:
        if wanted not in sheets:
            raise InvalidInput(f"{content.name} has no sheet {wanted!r:.80}, only {_listed(sheets)}.", "sheet")
        sheets = {wanted: sheets[wanted]}
    if not (found := _find_headings(sheets, meaning)):
        return None
    title, start = next(iter(found.items()))
    name = f"{content.name}, sheet {title!r:.80}" if len(sheets) > 1 or wanted else content.name
    others = [each for each, rows in sheets.items() if rows and each != title]
    notes = (f"{content.name}: read the sheet {title!r:.80}, and not {_listed(others)}.",) if others else ()
    return _Grid(name, sheets[title], start, notes=notes)


def _find_headings(candidates: Mapping[str, list[Row]], meaning: _Meaning) -> dict[str, int]:
    """Return the row of headings in each candidate that has as many known names as any, likeliest first."""
    scores = {
        (label, i): _score(row, rows[i + 1 : i + 4], meaning)
        for label, rows in candidates.items()
        for i, row in enumerate(_top_rows(rows))
    }
    most = max((score[0] for score in scores.values()), default=0)
    found: dict[str, int] = {}
    for label, i in sorted(scores, key=scores.__getitem__, reverse=True):
        if scores[label, i][0] == most > 0:
            found.setdefault(label, i)
    return found


def _top_rows(rows: list[Row]) -> list[Row]:
    """Return those that are tried as headings, which is slow for wide ones."""
    top = rows[:_MOST_ROWS_ABOVE_HEADINGS]
    cells_above = itertools.accumulate((len(row.cells) for row in top), initial=0)
    return [row for row, count in zip(top, cells_above, strict=False) if count <= _MOST_COLUMNS]


def _score(row: Row, below: list[Row], meaning: _Meaning) -> tuple[int, ...]:
    """Rank a row as headings. A title may hold known names too, but seldom units, and has no numbers under it."""
    cells = _headings(row)[:_MOST_COLUMNS]
    known = {key: unit for key, unit in map(meaning, cells) if key is not None}
    return (
        len(known),
        any(starts_with_number(cell) for each in below for cell in each.cells),
        not _is_comment(row),
        not any(map(starts_with_number, cells)),
        len(cells),
        sum(bool(re.search(r"[\[(°%]", cell)) for cell in cells),
    )


def _headings(row: Row) -> list[str]:
    first = re.sub(r"^#\s*(?=[^\W\d])", "", row.cells[0])  # numpy and gnuplot put the headings in a comment
    return [" ".join(cell.split()) if "\n" in cell else cell for cell in (first, *row.cells[1:])]


def _meaning(key_of: Callable[[str], str | None], heading: str) -> tuple[str | None, str]:
    readings = names_and_units(heading)
    return next(((key, unit) for name, unit in readings if (key := key_of(name)) is not None), (None, ""))


def _is_comment(row: Row) -> bool:
    """Tell a note or a rule from a row that starts with a label such as "#1", or with a spreadsheet's "#REF!"."""
    first, *others = row.cells
    if not "".join(row.cells).strip("-=:+_"):  # a rule under the headings
        return True
    if not first.startswith("#") or re.fullmatch(r"#(N/A|[A-Z/0]+[!?]|#+)", first):
        return False
    return not any(map(starts_with_number, others))


def _drop_footnotes(grid: _Grid, body: list[Row], known: list[int]) -> list[str]:
    """Take lone remarks and a row of totals off the end of the body, and say so."""
    notes: list[str] = []
    while len(body) > 1:
        first, *others = filter(None, body[-1].cells)
        if _TOTAL.fullmatch(first):
            notes.append(f"{grid.place(body.pop())}: left out the row {first!r}. If it is no sum, rename it.")
        elif len(known) > 1 and not others and not starts_with_number(first):
            notes.append(f"{grid.place(body.pop())}: took {first!r:.80} for a footnote.")
        else:
            break
    return notes[::-1] if len(notes) <= 10 else [notes[-1], f"The {len(notes) - 1} rows after it are left out too."]


def _check_rows(grid: _Grid, body: list[Row], width: int) -> None:
    for row in (grid.rows[grid.start], *body):
        if GARBLED in "".join(row.cells):
            raise garbled(grid.place(row))
        if len(row.cells) > width:
            advice = " With decimal commas, separate the cells by semicolons." if grid.delimiter == "," else ""
            raise grid.fault(
                row, f"{len(row.cells)} cells under {width} headings. Give every column a heading.{advice}"
            )
        if len(row.cells) < width and grid.delimiter == SPACES:
            raise grid.fault(row, "spaces do not show which cell is empty. Separate the cells by commas or tabs.")


def _holds_units(row: Row, known: list[int]) -> bool:
    filled = [row.cells[i] for i in known if i < len(row.cells) and not is_blank(row.cells[i])]
    if any(starts_with_number(cell.lstrip("<>")) or cell.startswith("#") for cell in filled):
        return False
    # A name beside an empty amount is a row of data.
    return len(filled) == len(known) or any(is_unit(_unbracketed(cell)) for cell in filled)


def _unbracketed(cell: str) -> str:
    return re.sub(r"^[\[(](.*)[\])]$", r"\1", cell)


def _units_with_row(grid: _Grid, units: list[str], row: Row, known: list[int]) -> list[str]:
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


def _refuse_repeats(grid: _Grid, columns: list[tuple[str, str]]) -> None:
    first: dict[str, str] = {}
    for key, heading in columns:
        if key in first:
            cause = f"the columns {first[key]!r:.80} and {heading!r:.80} mean the same. Remove or rename one."
            raise grid.fault(grid.rows[grid.start], cause)
        first[key] = heading


def _refuse_second_table(grid: _Grid, body: list[Row], meaning: _Meaning, keys: set[str]) -> None:
    """Refuse rows that belong under other headings, whose units or order may differ."""
    for row in grid.rows[: grid.start]:
        if len(row.cells) > 1 and all(re.fullmatch(r"[-+]?[\d.,]+([eE][-+]?\d+)?", cell) for cell in row.cells):
            top = grid.rows[grid.start]
            raise grid.fault(
                row, f"numbers above the headings of {grid.row_word} {top.line}. Keep one table to a file."
            )
    for row in body:
        if not any(map(starts_with_number, row.cells)):
            named = [cell for cell in row.cells if meaning(cell)[0] is not None]
            if len(named) >= min(len(keys), 2):
                raise grid.fault(row, "other headings start here. Keep one table to a file.")


def _listed(titles: Iterable[str]) -> str:
    return f"{', '.join(f'{title!r:.80}' for title in titles):.400}"
