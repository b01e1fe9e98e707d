"""Writing tables as CSV or as a workbook. Text stays text, and `read_table` gives it back whole."""

import csv
import io
import math
import numbers
import re
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from tieline.files.cells import escaped
from tieline.files.replacing import replacing
from tieline_api.errors import InvalidInput

Rows: TypeAlias = Iterable[Iterable[object]]
"""The headings, then the cells: text, numbers, or None or NaN for an empty one."""

_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 2**20, 2**14, 2**15 - 1  # Excel's limits


def write_table(path: str | PathLike[str], rows: Rows, title: str = "Table") -> None:
    """Write a workbook if the name ends in .xlsx, tab-separated text for .tsv, and otherwise CSV."""
    suffix = Path(path).suffix.lower()
    if suffix in (".xls", ".xlsm", ".xlsb", ".ods"):
        raise InvalidInput(f"{path}: tables are written as .xlsx or .csv, and not as {suffix}.", "path")
    if suffix == ".xlsx":
        data = workbook_bytes({title: rows})
    else:  # without the mark, Excel assumes a legacy code page
        data = csv_text(rows, "\t" if suffix == ".tsv" else ",").encode("utf-8-sig")
    with replacing(path) as draft:
        draft.write_bytes(data)


def csv_text(rows: Rows, delimiter: str = ",") -> str:
    stream = io.StringIO()
    cells = ([escaped(cell) if isinstance(cell, str) else cell for cell in map(_plain, row)] for row in rows)
    csv.writer(stream, delimiter=delimiter, lineterminator="\n").writerows(cells)
    return stream.getvalue()


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """Return an .xlsx file with a sheet for each table, by title."""
    import openpyxl

    tables = {title: [list(map(_plain, row)) for row in rows] for title, rows in sheets.items()}
    for table in tables.values():
        longest = max((len(cell) for row in table for cell in row if isinstance(cell, str)), default=0)
        if len(table) > _MOST_ROWS or max(map(len, table), default=0) > _MOST_COLUMNS or longest > _LONGEST_TEXT:
            raise InvalidInput("The table is too large for a workbook. Write it as .csv.", "path")
    book = openpyxl.Workbook(write_only=True)
    for title, table in tables.items():
        sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", title)[:31])
        sheet.freeze_panes = "A2"
        for row in table:
            sheet.append([None if cell is None else _typed_cell(sheet, cell) for cell in row])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _plain(cell: object) -> str | float | None:
    if isinstance(cell, numbers.Real) and not isinstance(cell, bool):
        number = int(cell) if isinstance(cell, numbers.Integral) else float(cell)
        return number if math.isfinite(number) else None
    if cell is None or cell == "":
        return None
    return _UNWRITABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), str(cell))


def _typed_cell(sheet: Any, value: str | float) -> Any:
    """State the type, or openpyxl takes "=" for a formula and rounds numbers to 16 digits."""
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, str(value))
    cell.data_type = "s" if isinstance(value, str) else "n"
    if isinstance(value, str) and escaped(value) != value:
        cell.quotePrefix = True  # it then stays text when edited
    return cell
