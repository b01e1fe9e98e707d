"""Flashing a piece of a data frame, for `Package.flash_table` and for the server."""

from collections.abc import Mapping, Sequence

import numpy as np

from tieline.compounds.matching import CompoundMatcher
from tieline.files.cells import DecimalMarks
from tieline.files.columns import Column, Table
from tieline.files.grid import MOST_COLUMNS
from tieline.package.table.flasher import Flashed, Fluid, Options, TableFlasher
from tieline_api.errors import InvalidInput
from tieline_api.tables import Reading, TablePiece, TableResults

_NAME = "The table"


def flash_piece(
    fluid: Fluid,
    matcher: CompoundMatcher,
    piece: TablePiece,
    before: Reading,
    mapping: Mapping[str, str],
    properties: Sequence[str],
    threads: int | None = None,
) -> tuple[TableResults, Flashed]:
    count = piece.row_count
    if len(piece.columns) > MOST_COLUMNS:
        raise InvalidInput(f"A table may have {MOST_COLUMNS} columns; got {len(piece.columns)}.", "table")
    if before.whole not in (0.0, 1.0, 100.0) or not set(before.decimal_marks) <= set(".,"):
        raise InvalidInput("reading must be as the response to the piece before gave it.", "reading")
    flasher = TableFlasher(
        fluid, matcher, Options(mapping, properties=properties, choices={"threads": threads}), before.whole
    )
    blank, columns = [""] * count, []
    for heading, numbers, texts in piece.columns:
        if any(cells is not None and len(cells) != count for cells in (numbers, texts)):
            raise InvalidInput(f"The column {heading!r:.80} must have a cell for each of the {count} rows.", "table")
        cells = blank if texts is None else [text.strip().replace("\0", " ") for text in texts]
        columns.append(Column(heading.strip(), *flasher.headings.meaning(heading.strip()), cells, numbers))
    marks = DecimalMarks(".", frozenset(before.decimal_marks), before.has_guessed)
    typed = (column.cells for column in columns if column.key and column.cells is not blank)
    lines = list(range(piece.first_line, piece.first_line + count))
    table = Table(_NAME, columns, lines, marks.learn(typed, f"{_NAME}, line {piece.first_line}"), [], [], is_file=False)
    with np.errstate(invalid="ignore"):
        flashed = flasher.flash(table)
    after = Reading(flasher.whole, "".join(sorted(marks.proven)), marks.has_guessed)
    return TableResults(flasher.copied, flashed.columns, flasher.notes, after), flashed
