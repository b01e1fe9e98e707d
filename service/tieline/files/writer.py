"""Writing tables as CSV or as a workbook. Text stays text, and `read_table` gives it back whole."""

import contextlib
import io
import itertools
import math
import numbers
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np

from tieline.files.cells import escaped
from tieline.files.replacing import replacing
from tieline_api.errors import InvalidInput
from tieline_api.results import Floats

Rows: TypeAlias = Iterable[Iterable[object]]
"""The headings, then the cells: text, numbers, or None or NaN for an empty one."""
Columns: TypeAlias = Sequence[Floats | Sequence[object]]
"""Some rows, as a column of such cells for each heading."""

_HARMLESS = re.compile(r"[\w :./+-]*")
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_MOST_ROWS, _MOST_COLUMNS, _LONGEST_TEXT = 2**20, 2**14, 2**15 - 1  # Excel's limits


def write_table(path: str | PathLike[str], rows: Rows, title: str = "Table") -> None:
    """Write a workbook if the name ends in .xlsx, tab-separated text for .tsv, and otherwise CSV."""
    with replacing(path) as draft:
        write_columns(draft, ([[cell] for cell in row] for row in rows), title, str(path))


def write_columns(path: Path, pieces: Iterable[Columns], title: str, name: str) -> None:
    """Like `write_table`, in place, for a table of any length that comes some rows at a time."""
    suffix = path.suffix.lower()
    if suffix in (".xls", ".xlsm", ".xlsb", ".ods"):
        raise InvalidInput(f"{name}: tables are written as .xlsx or .csv, and not as {suffix}.", "path")
    if suffix == ".xlsx":
        _save_workbook(path, {title: (row for piece in pieces for row in zip(*piece, strict=True))})
        return
    with path.open("w", encoding="utf-8-sig", newline="") as stream:  # without the mark, Excel assumes a code page
        stream.writelines(csv_text(piece, "\t" if suffix == ".tsv" else ",") for piece in pieces)


def csv_text(columns: Columns, delimiter: str = ",") -> str:
    parts: list[Iterable[str]] = []
    for is_array, run in itertools.groupby(columns, lambda column: isinstance(column, np.ndarray)):
        if is_array:
            parts += _number_cells(np.array(list(run)).T, delimiter)
        else:
            parts += (_text_cells(column, delimiter) for column in run)
    return "".join([f"{line}\n" for line in map(delimiter.join, zip(*parts, strict=True))])


def _number_cells(block: Floats, delimiter: str) -> Iterator[list[str]]:
    """Yield the rows of each run of columns. This JSON writer gives the digits of repr, six times as fast."""
    from pydantic_core import to_json

    start = 0
    for is_filled, run in itertools.groupby(map(np.any, np.isfinite(block).T)):
        end = start + len(list(run))
        if is_filled:
            text = to_json(block[:, start:end].tolist(), inf_nan_mode="null").decode().replace("null", "")
            yield text[2:-2].replace(",", delimiter).split(f"]{delimiter}[")
        else:
            yield [delimiter * (end - start - 1)] * len(block)
        start = end


def _text_cells(column: Any, delimiter: str) -> Iterable[str]:
    def quoted(cell: object) -> str:
        text = escaped(plain) if isinstance(plain := _plain(cell), str) else "" if plain is None else repr(plain)
        return '"{}"'.format(text.replace('"', '""')) if re.search(f'["\n{delimiter}]', text) else text

    if (kinds := set(map(type, column))) == {int}:
        return map(str, column)
    if kinds != {str}:
        return map(quoted, column)
    if _HARMLESS.fullmatch("".join(column)) and not {cell[:1] for cell in column} & set(" +-"):
        return list(column)
    return map({cell: quoted(cell) for cell in set(column)}.__getitem__, column)


def workbook_bytes(sheets: Mapping[str, Rows]) -> bytes:
    """Return an .xlsx file with a sheet for each table, by title."""
    _save_workbook(stream := io.BytesIO(), sheets)
    return stream.getvalue()


def _save_workbook(target: Path | io.BytesIO, sheets: Mapping[str, Rows]) -> None:
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        with contextlib.closing(book.create_sheet(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", " ", title)[:31])) as sheet:
            sheet.freeze_panes = "A2"
            for count, row in enumerate((list(map(_plain, row)) for row in rows), 1):
                longest = max((len(cell) for cell in row if isinstance(cell, str)), default=0)
                if count > _MOST_ROWS or len(row) > _MOST_COLUMNS or longest > _LONGEST_TEXT:
                    raise InvalidInput("The table is too large for a workbook. Write it as .csv.", "path")
                sheet.append([None if cell is None else _typed_cell(sheet, cell) for cell in row])
    book.save(target)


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
