"""Tables in delimited text, as spreadsheets and people save them."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from tieline.files.text import read_text
from tieline_api.errors import InvalidInput

# The comma comes last: where another reads the headings as well, commas in the cells are decimal marks.
_DELIMITERS = ";\t|,"
_MOST_ROWS_ABOVE_HEADINGS = 50

_BRACKETED_UNIT = re.compile(r"(.+?)\s*(?:\[(.*)\]|\((.*)\))")
_UNIT_SEPARATOR = re.compile(r"\s+in\s+|\s*[/,_]\s*|\s+")
_NUMBER = re.compile(r"([-+]?)\s*([.,]?\d(?:[\d.,]|[\s'\u2019](?=\d{3}(?!\d)))*)([eE][-+]?\d+)?\s*(.*)")
_SPACING = re.compile(r"[\s'\u2019]")
# The digits of a number, by its decimal mark. The other mark may group thousands.
_DIGITS = {
    ".": re.compile(r"([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?"),
    ",": re.compile(r"([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?"),
}


@dataclass(frozen=True)
class Column:
    heading: str
    key: str | None
    """What the reader's caller took the heading to mean, or None."""
    unit: str
    """From the heading or the row under it. Empty if there is none."""
    cells: list[str]


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    lines: list[int]
    """The line of the file on which each row ends."""
    decimal_marks: frozenset[str]
    """Those that some cell of a known column proves to be in use, or else the one that goes with the delimiter."""

    def quantity(self, cell: str) -> tuple[float, str]:
        """Return the number in a cell, and the unit written after it, if any."""
        match = _NUMBER.fullmatch(cell.replace("\u2212", "-"))
        marks = _possible_marks(match[2]) if match else set()
        if match is None or not marks:
            raise InvalidInput(f"{cell!r:.80} is not a number.")
        sign, digits, exponent, unit = match.groups("")
        if len(marks) == 2 and ("," in digits or "." in digits):
            marks = {self._decide_mark(digits)}
        mark = marks.pop()
        plain = re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
        return float(sign + plain + exponent), unit

    def _decide_mark(self, digits: str) -> str:
        """Tell whether the mark in a number such as 101,325 is a decimal one, or refuse to guess."""
        if "." in digits and "," not in self.decimal_marks:
            return "."
        if "," in digits and len(self.decimal_marks) == 1:
            return next(iter(self.decimal_marks))
        raise InvalidInput(
            f"{digits!r} could hold a decimal mark or a thousands separator. "
            "Save the file with commas between cells, decimal points and no thousands separators."
        )


def read_table(path: Path, key_of: Callable[[str], str | None], expected: str) -> Table:
    """Read the table in a file, passing over titles, comments and empty rows.

    `key_of` says what a column's name means, if anything: the row with most known names holds the headings.
    `expected` describes such a row, for the error when there is none.
    """
    text = read_text(path)
    try:
        delimiter, start = _find_headings(text, key_of)
        rows = list(itertools.islice(_rows(text, delimiter), start, None))
    except csv.Error as error:
        raise InvalidInput(f"{path} cannot be read as a table: {error}.", "table") from None
    headings = rows[0][1] if rows else []
    meanings = [_meaning(heading, key_of) for heading in headings]
    known = [i for i, (key, _) in enumerate(meanings) if key is not None]
    if not known:
        raise InvalidInput(f"{path} has no row of headings. Expected {expected}.", "table")
    body = [(line, _fitted(cells, len(headings), path, line)) for line, cells in rows[1:] if cells != headings]
    units = [unit for _, unit in meanings]
    if body and _holds_units(body[0][1], known):
        units = [
            unit or re.sub(r"^[\[(](.*)[\])]$", r"\1", cell) for unit, cell in zip(units, body.pop(0)[1], strict=True)
        ]
    if not body:
        raise InvalidInput(f"{path} has no rows under its headings.", "table")
    columns = [
        Column(heading, meanings[i][0], units[i], [row[i] for _, row in body]) for i, heading in enumerate(headings)
    ]
    _refuse_repeats([columns[i] for i in known], path)
    marks = _proven_marks(cell for i in known for cell in columns[i].cells)
    if delimiter == ";" and len(headings) > 1:  # spreadsheets write it only where the comma is the decimal mark
        marks = marks or frozenset(",")
    return Table([each for each in columns if each.heading or any(each.cells)], [line for line, _ in body], marks)


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """Yield each row that holds something, with its line, and without the empty cells at its end."""
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    for row in reader:
        cells = [cell.strip() for cell in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not (len(cells) == 1 and cells[0].startswith("#")):
            yield reader.line_num, cells


def _find_headings(text: str, key_of: Callable[[str], str | None]) -> tuple[str, int]:
    """Return the delimiter and the number of the row."""
    scores = {
        (delimiter, i): (len({_meaning(cell, key_of)[0] for cell in cells} - {None}), len(cells))
        for delimiter in _DELIMITERS
        for i, (_, cells) in enumerate(itertools.islice(_rows(text, delimiter), _MOST_ROWS_ABOVE_HEADINGS))
    }
    return max(scores, key=scores.__getitem__, default=(",", 0))


def _meaning(heading: str, key_of: Callable[[str], str | None]) -> tuple[str | None, str]:
    """Return the key and the unit of "T", "T [K]", "T (K)", "T/K", "T_K" or "T in K"."""
    readings = [(heading, "")]
    if bracketed := _BRACKETED_UNIT.fullmatch(heading):
        readings.append((bracketed[1], (bracketed[2] or bracketed[3] or "").strip()))
    cuts = list(_UNIT_SEPARATOR.finditer(heading))
    readings += [(heading[: cut.start()], heading[cut.end() :]) for cut in reversed(cuts)]
    return next(((key, unit) for name, unit in readings if (key := key_of(name)) is not None), (None, ""))


def _fitted(cells: list[str], width: int, path: Path, line: int) -> list[str]:
    if len(cells) > width:
        raise InvalidInput(
            f"{path}, line {line}: {len(cells)} cells under {width} headings. "
            "Give every column a heading. With decimal commas, separate the cells by semicolons.",
            "table",
        )
    return cells + [""] * (width - len(cells))


def _holds_units(cells: list[str], known: list[int]) -> bool:
    filled = [cells[i] for i in known if cells[i]]
    return bool(filled) and not any(_NUMBER.match(cell) for cell in filled)


def _refuse_repeats(columns: list[Column], path: Path) -> None:
    first: dict[str | None, Column] = {}
    for column in columns:
        if (other := first.setdefault(column.key, column)) is not column:
            raise InvalidInput(
                f"{path}: the columns {other.heading!r:.80} and {column.heading!r:.80} mean the same. "
                "Remove or rename one.",
                "table",
            )


def _possible_marks(digits: str) -> set[str]:
    compact = _SPACING.sub("", digits)
    return {mark for mark, pattern in _DIGITS.items() if pattern.fullmatch(compact)}


def _proven_marks(cells: Iterable[str]) -> frozenset[str]:
    numbers = filter(None, (_NUMBER.match(cell.lstrip("\u2212")) for cell in set(cells)))
    return frozenset(marks.pop() for number in numbers if len(marks := _possible_marks(number[2])) == 1)
