"""The one reader of tables: states to flash, measured points and assays, as text or as a workbook."""

import functools
import itertools
from collections.abc import Callable, Generator
from pathlib import Path

from tieline.files.blocks import read_blocks
from tieline.files.body import Body
from tieline.files.cells import MOST_CELLS, Row, starts_with_number
from tieline.files.columns import Column, Table
from tieline.files.delimited import split_blocks, split_rows
from tieline.files.grid import MOST_COLUMNS, Grid, Meaning, best_sheet, best_split
from tieline.files.text import Content, Source, guessed_letters, load, name_of, read_text
from tieline.files.workbook import is_workbook
from tieline_api.errors import InvalidInput
from tieline_api.headings import names_and_units

__all__ = ["Column", "Table", "read_in_pieces", "read_table"]

_CELLS_AT_ONCE = 200_000
_MOST_FOOTNOTES = 100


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
    `is_remark` tells a sub-heading from a row of data. With `may_repeat`, several columns may mean the same.
    """
    content = load(source)
    meaning = functools.cache(functools.partial(_meaning, key_of))
    grid = best_sheet(content, meaning, sheet) if is_workbook(content) else _whole_text(content, meaning)
    grid = _found(grid, content.name, expected)
    top = grid.rows[grid.start]
    if len(top.cells) * len(grid.rows) > MOST_CELLS:
        raise _too_large(grid)
    body = Body(grid, meaning, is_remark)
    if not may_repeat:
        body.refuse_repeats()
    return body.table(grid.rows[grid.start + 1 :])


def read_in_pieces(
    path: Path, meaning: Meaning, expected: str, is_remark: Callable[[Row], bool], most_rows: int
) -> Generator[Table, None, None]:
    """Yield a table of any length, some rows at a time. Cells may be bad, and columns may mean the same.

    `meaning` gives a heading's key and unit. Each piece has its own `notes` and `remarks`.
    """
    name = name_of(path)
    notes: list[str] = []
    with read_blocks(path, notes) as blocks:
        if isinstance(blocks, Content):
            grid = _found(best_sheet(blocks, meaning, None), name, expected)
            rows = iter(grid.rows)
        else:
            head = next(blocks, "")
            grid = _found(best_split(head, name, meaning), name, expected)
            rows = split_blocks(itertools.chain([head], blocks), grid.delimiter, name)
        _refuse_sideways(grid, meaning)
        body = Body(grid, meaning, is_remark, bad_rows=True)
        size = max(min(most_rows, _CELLS_AT_ONCE // len(grid.rows[grid.start].cells)), 10)
        waiting = list(itertools.islice(rows, grid.start + 1, grid.start + 1 + _MOST_FOOTNOTES))
        while True:
            waiting += itertools.islice(rows, size)
            is_last = len(waiting) < size + _MOST_FOOTNOTES
            piece = body.table(waiting if is_last else waiting[:size], is_last)
            piece.notes.extend(notes)
            notes.clear()
            yield piece
            if is_last:
                return
            del waiting[:size]


def _whole_text(content: Content, meaning: Meaning) -> Grid | None:
    text = read_text(content, keep_garbled=True)
    top = best_split(text, content.name, meaning)
    rows = list(itertools.islice(split_rows(text, top.delimiter if top else ",", content.name), MOST_CELLS + 1))
    return top and top._replace(rows=rows, notes=guessed_letters(content, text))


def _found(grid: Grid | None, name: str, expected: str) -> Grid:
    if grid is None:
        raise InvalidInput(f"{name} has no row of headings. Expected {expected}.", "table")
    if len(grid.rows[grid.start].cells) > MOST_COLUMNS:
        raise _too_large(grid)
    return grid


def _refuse_sideways(grid: Grid, meaning: Meaning) -> None:
    across = sum(meaning(cell)[0] is not None for cell in grid.rows[grid.start].cells)
    down = (
        {meaning(row.cells[0])[0] for row in grid.rows[:_MOST_FOOTNOTES] if len(row.cells) > 1} if across == 1 else ()
    )
    if len(set(down) - {None}) > 1 and any(map(starts_with_number, grid.rows[grid.start].cells[1:])):
        raise InvalidInput(f"{grid.name} has its names down the first column. Transpose it: a state is a row.", "table")


def _too_large(grid: Grid) -> InvalidInput:
    cause = f"a table may have {MOST_COLUMNS} columns and {MOST_CELLS:,} cells. Split it."
    return grid.fault(grid.rows[grid.start], cause)


def _meaning(key_of: Callable[[str], str | None], heading: str) -> tuple[str | None, str]:
    readings = names_and_units(heading)
    return next(((key, unit) for name, unit in readings if (key := key_of(name)) is not None), (None, ""))
