"""The results of a table of flashes, as CSV, as a workbook, as JSON or on a terminal."""

import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from tieline.cli.output import plain, printable, say, show_table, writing
from tieline.cli.packages import AnyPackage, identity
from tieline.files.columns import Table
from tieline.files.quantities import BAR, ZERO_CELSIUS
from tieline.files.writer import Columns, csv_text, write_columns
from tieline.package.table.flasher import Flashed
from tieline.package.table.results import LINE, TENSION, ResultColumns

_ROWS_ON_A_TERMINAL = 200


class Piece(NamedTuple):
    table: Table
    flashed: Flashed
    copied: dict[str, int]


def write_results(
    package: AnyPackage, results: ResultColumns, pieces: Iterator[Piece], output: Path | None, as_json: bool
) -> None:
    if output is not None:
        with writing(output, "--output") as draft:
            if as_json:
                with draft.open("w", encoding="utf-8") as stream:
                    stream.writelines(_json_texts(package, results, pieces))
            else:
                write_columns(draft, _columns(pieces), "Flashes", str(output))
    elif as_json:
        sys.stdout.writelines(_json_texts(package, results, pieces))
    elif sys.stdout.isatty():
        _show(results, pieces)
    else:
        sys.stdout.writelines(printable(csv_text(columns)) for columns in _columns(pieces))


def _columns(pieces: Iterator[Piece]) -> Iterator[Columns]:
    for count, (table, flashed, copied) in enumerate(pieces):
        if count == 0:
            yield [[heading] for heading in (LINE, *copied, *flashed.columns)]
        yield [table.lines, *(table.columns[place].cells for place in copied.values()), *flashed.columns.values()]


def _json_texts(package: AnyPackage, results: ResultColumns, pieces: Iterator[Piece]) -> Iterator[str]:
    yield f'{{"package": {json.dumps(plain(identity(package)))}, "rows": ['
    separator = ""
    for piece in pieces:
        if rows := list(_json_rows(results, piece)):
            yield separator + json.dumps(rows, allow_nan=False)[1:-1]
            separator = ", "
    yield "]}\n"


def _json_rows(results: ResultColumns, piece: Piece) -> Iterator[dict[str, Any]]:
    table, flashed, copied = piece
    points = {row: (batch, point) for _, rows, batch in flashed.batches for point, row in enumerate(rows)}
    for row, line in enumerate(table.lines):
        start = {"line": line, "copied": {name: table.columns[place].cells[row] for name, place in copied.items()}}
        if (error := flashed.errors.get(row)) is not None:
            yield start | {"ok": False, "error": {"kind": type(error).__name__, "message": str(error)}}
            continue
        batch, point = points[row]
        state = plain(batch[point]._replace(warnings=flashed.warnings.get(row, ())))
        figures = {name: flashed.columns[heading][row] for name, heading in results.figures.items()}
        state |= {"surfaceTension": plain(flashed.columns[TENSION][row])} if results.has_tension else {}
        yield start | {"ok": True} | state | ({"bulk": plain(figures)} if figures else {})


def _show(results: ResultColumns, pieces: Iterator[Piece]) -> None:
    rows: list[list[Any]] = []
    count = 0
    for table, flashed, _ in pieces:
        count += len(table.lines)
        for row, line in enumerate(table.lines[: _ROWS_ON_A_TERMINAL - len(rows)]):
            T, P, *others = (
                flashed.columns[name][row]
                for name in ("T [K]", "P [Pa]", "vapor_fraction", "H [J/mol]", *results.added)
            )
            rows.append([str(line), flashed.columns["phases"][row] or "failed", T - ZERO_CELSIUS, P / BAR, *others])
    headings = ["line", "phases", "T [degC]", "P [bar]", "vapour fraction", "H [J/mol]", *results.added]
    cells = [["" if isinstance(cell, float) and math.isnan(cell) else cell for cell in row] for row in rows]
    shown = [
        i for i in range(len(headings)) if i < len(headings) - len(results.added) or any(row[i] != "" for row in cells)
    ]
    show_table([headings[i] for i in shown], ([row[i] for i in shown] for row in cells), text_columns=2)
    say(f"--output FILE writes all {count} rows, with each phase's density and composition.")
