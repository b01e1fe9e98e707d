"""Finding a table's delimiter or sheet, and its row of headings."""

import contextlib
import itertools
import re
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from tieline.files.cells import Row, starts_with_number
from tieline.files.delimited import DELIMITERS, SPACE, SPACES, split_rows
from tieline.files.text import Content
from tieline.files.workbook import read_sheets
from tieline_api.errors import InvalidInput
from tieline_api.notices import note

MOST_COLUMNS = 2000
_MOST_ROWS_ABOVE_HEADINGS = 100
_PASTED = re.compile(r"-?\d[\d.,]*+( -?\d[\d.,]*+)+")
"""A row of numbers, as it is copied from a PDF."""

Meaning = Callable[[str], tuple[str | None, str]]
"""From a heading to its key and its unit."""


class Grid(NamedTuple):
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


def best_split(text: str, name: str, meaning: Meaning) -> Grid | None:
    """Return the top of a text, as far as its headings may lie."""
    heads: dict[str, list[Row]] = {delimiter: [] for delimiter in DELIMITERS}
    for delimiter, rows in heads.items():
        with contextlib.suppress(InvalidInput):  # it matters only if this turns out to be the delimiter
            rows.extend(itertools.islice(split_rows(text, delimiter, name), _MOST_ROWS_ABOVE_HEADINGS))
    if any(_PASTED.fullmatch(row.cells[0]) for row in heads[SPACES] if len(row.cells) == 1):
        heads[SPACE] = list(itertools.islice(split_rows(text, SPACE, name), _MOST_ROWS_ABOVE_HEADINGS))
    found = _find_headings(heads, meaning)
    for doubtful in (SPACE, SPACES):
        if len(found) > 1:
            found.pop(doubtful, None)
    return next((Grid(name, heads[delimiter], start, delimiter) for delimiter, start in found.items()), None)


def best_sheet(content: Content, meaning: Meaning, wanted: str | None) -> Grid | None:
    sheets = read_sheets(content)
    if wanted is not None:
        if wanted not in sheets:
            raise InvalidInput(f"{content.name} has no sheet {wanted!r:.80}, only {_listed(sheets)}.", "sheet")
        sheets = {wanted: sheets[wanted]}
    if not (found := _find_headings(sheets, meaning)):
        return None
    title, start = next(iter(found.items()))
    name = f"{content.name}, sheet {title!r:.80}" if len(sheets) > 1 or wanted else content.name
    return Grid(name, sheets[title], start, notes=sheet_chosen(content.name, sheets, title))


def sheet_chosen(name: str, sheets: Mapping[str, list[Row]], title: str) -> tuple[str, ...]:
    """Return a note of the other sheets that hold something, if there are any."""
    others = [each for each, rows in sheets.items() if rows and each != title]
    text = f"{name}: read the sheet {title!r:.80}, and not {_listed(others)}."
    return (note("sheet-chosen", text),) if others else ()


def _find_headings(candidates: Mapping[str, list[Row]], meaning: Meaning) -> dict[str, int]:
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
    return [row for row, count in zip(top, cells_above, strict=False) if count <= MOST_COLUMNS]


def _score(row: Row, below: list[Row], meaning: Meaning) -> tuple[int, ...]:
    """Rank a row as headings. A title may hold known names too, but seldom units, and has no numbers under it."""
    cells = headings_of(row)[:MOST_COLUMNS]
    known = {key: unit for key, unit in map(meaning, cells) if key is not None}
    return (
        len(known),
        any(starts_with_number(cell) for each in below for cell in each.cells),
        not is_comment(row),
        not any(map(starts_with_number, cells)),
        len(cells),
        sum(bool(re.search(r"[\[(°%]", cell)) for cell in cells),
    )


def headings_of(row: Row) -> list[str]:
    first = re.sub(r"^#\s*(?=[^\W\d])", "", row.cells[0])  # numpy and gnuplot put the headings in a comment
    return [" ".join(cell.split()) if "\n" in cell else cell for cell in (first, *row.cells[1:])]


def is_comment(row: Row) -> bool:
    """Tell a note or a rule from a row that starts with a label such as "#1", or with a spreadsheet's "#REF!"."""
    if row.cells[0][:1] not in "#-=:+_":
        return False
    first, *others = row.cells
    if not "".join(row.cells).strip("-=:+_"):  # a rule under the headings
        return True
    if not first.startswith("#") or re.fullmatch(r"#(N/A|[A-Z/0]+[!?]|#+)", first):
        return False
    return not any(map(starts_with_number, others))


def _listed(titles: Iterable[str]) -> str:
    return f"{', '.join(f'{title!r:.80}' for title in titles):.400}"
