"""The cells of delimited text."""

import csv
import io
import itertools
import re
from collections.abc import Iterable, Iterator

from tieline.files.cells import Row, row_of, unescaped
from tieline_api.errors import InvalidInput

SPACES, SPACE = "  ", " "
# The comma is late: where another reads the headings as well, commas in the cells are decimal marks.
DELIMITERS = (";", "\t", "|", ",", SPACES)

_END = "\0"


def split_rows(text: str, delimiter: str, name: str) -> Iterator[Row]:
    """Yield each row that holds something, with the line on which it starts."""
    return split_blocks([text], delimiter, name)


def split_blocks(blocks: Iterable[str], delimiter: str, name: str) -> Iterator[Row]:
    """The same for text that comes in blocks of whole lines."""
    lines = itertools.chain.from_iterable(io.StringIO(block, newline="") for block in blocks)
    if delimiter in (SPACES, SPACE):
        gap = re.compile(r"\s{2,}" if delimiter == SPACES else r"\s++(?![\[(])")  # a unit stays with its name
        yield from (Row(i, gap.split(line.strip())) for i, line in enumerate(lines, 1) if line.strip())
        return
    # The reader takes all that follows an unclosed quotation mark for one cell. It then swallows the last line, too.
    reader = csv.reader(itertools.chain(lines, [_END]), delimiter=delimiter, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith(_END):
                if reader.line_num == line:
                    return
                raise csv.Error
            stripped = map(str.strip, cells)
            if (row := row_of(line, list(map(unescaped, stripped) if "'" in "".join(cells) else stripped))).cells:
                yield row
            line = reader.line_num + 1
    except csv.Error:
        raise InvalidInput(
            f"{name}, line {line}: a quotation mark is not closed, or a cell is far too long.", "table"
        ) from None
