"""The cells of a table: numbers with either decimal mark, and text that a spreadsheet would take for a formula."""

import itertools
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tieline_api.errors import InvalidInput

MOST_CELLS = 5_000_000

_LONGEST_NUMBER = 100
_BLANKS = frozenset(("", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "na", "n/a", "n.a.", "#n/a", "nan", "null"))
_NUMBER = re.compile(
    r"'?([-+\u2212\u2013]?)\s*([.,]?\d(?:[\d.,]|[\s'\u2019](?=\d{3}(?!\d)))*)([eE][-+\u2212]?\d+)?\s*(.*)", re.DOTALL
)
_SPACING = re.compile(r"[\s'\u2019]")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
"""What East Asian keyboards type for ASCII."""
_MINUS_SIGNS = str.maketrans("\u2212\u2013", "--")
# The digits of a number, by its decimal mark. The other mark may group thousands.
_DIGITS = {
    ".": re.compile(r"([1-9]\d{0,2}(,\d{3})+|\d*)(\.\d*)?"),
    ",": re.compile(r"([1-9]\d{0,2}(\.\d{3})+|\d*)(,\d*)?"),
}
_OTHER_MARK = {".": ",", ",": "."}
# Apostrophes before a formula count as part of it, so that `unescaped` can tell the one that `escaped` added.
_FORMULA = re.compile(r"['\s]*(?:[=@]|[-+](?![\d.,]*(e[-+]?\d+)?\Z))|'*[\t\r]", re.IGNORECASE)


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Stripped, and without the empty ones at the end."""


class StoredNumber(str):
    """A number that a workbook held as one, so that its point is a decimal mark whatever other cells say."""

    __slots__ = ()


def row_of(line: int, cells: list[str]) -> Row:
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells)


def is_blank(cell: str) -> bool:
    """Tell whether a cell is empty, or says that it has no value."""
    return cell.casefold() in _BLANKS


def is_trace(cell: str) -> bool:
    """Tell whether a cell is a laboratory's way to write an amount too small to measure."""
    return re.fullmatch(r"<.*|nil|trace|n\.?d\.?", cell, re.IGNORECASE) is not None


def is_total(cell: str) -> bool:
    return re.fullmatch(r"(grand |sub-? ?)?(totals?|sum):?", cell, re.IGNORECASE) is not None


def starts_with_number(cell: str) -> bool:
    return _NUMBER.match(cell[:_LONGEST_NUMBER]) is not None


def unit_after_number(cell: str) -> str:
    match = _NUMBER.match(cell[:_LONGEST_NUMBER])
    return match[4] if match else ""


def read_number(cell: str, decimal_marks: frozenset[str]) -> tuple[float, str]:
    """Return the number in a cell, and the unit written after it, if any. `decimal_marks` are those of its table."""
    match = _NUMBER.fullmatch(cell.translate(_FULL_WIDTH)) if len(cell) <= _LONGEST_NUMBER else None
    marks = _possible_marks(match[2]) if match else set()
    if match is None or not marks:
        raise InvalidInput(f"{cell!r:.80} is not a number.")
    sign, digits, exponent, unit = match.groups("")
    if isinstance(cell, StoredNumber):
        marks = {"."}
    elif len(marks) == 2 and ("," in digits or "." in digits):
        marks = {_decide_mark(digits, decimal_marks)}
    plain = re.sub(rf"[^\d{marks.pop()}]", "", digits).replace(",", ".")
    if not math.isfinite(number := float((sign + plain + exponent).translate(_MINUS_SIGNS))):
        raise InvalidInput(f"{cell!r:.80} is too large a number.")
    return number, unit


def plain_numbers(cells: list[str], decimal_marks: frozenset[str]) -> NDArray[np.float64]:
    """Return at speed what `read_number` gives for bare, ungrouped numbers, and NaN for the other cells."""
    # `float` takes underscores, and a point that may group thousands.
    spoilt = {"_": "x"} | ({".": "x"} if "," in decimal_marks else {}) | ({",": "."} if decimal_marks == {","} else {})
    text = "\0".join(cells)
    if any(mark in text for mark in spoilt):
        cells = text.translate(str.maketrans(spoilt)).split("\0")
    try:
        values = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        values = np.fromiter(map(_float_or_nan, cells), np.float64, len(cells))
    return np.where(np.isfinite(values), values, np.nan)


def _float_or_nan(cell: str) -> float:
    try:
        return float(cell) if cell else math.nan
    except ValueError:
        return math.nan


def proven_marks(cells: Iterable[str]) -> frozenset[str]:
    """Return the decimal marks without which some cell would be no number."""
    listed = list(cells)
    return frozenset(mark for mark in _DIGITS if _is_proven(mark, listed))


def _is_proven(mark: str, cells: list[str]) -> bool:
    other, text = _OTHER_MARK[mark], "\0".join(cells)
    if mark not in text and not re.search(rf"[{other}]\d{{3}}[{other}]", text):
        return False
    typed = (cell for cell in cells if (mark in cell or cell.count(other) > 1) and not isinstance(cell, StoredNumber))
    numbers = filter(None, (_NUMBER.match(cell[:_LONGEST_NUMBER]) for cell in typed))
    return any(_possible_marks(number[2]) == {mark} for number in numbers)


@dataclass
class DecimalMarks:
    """What the cells so far have shown of a table's decimal mark."""

    usual: str = "."
    """The one that goes with its delimiter."""
    proven: frozenset[str] = frozenset()
    has_guessed: bool = False
    """Whether a number such as 1.500 was read before any cell showed what its mark means."""

    def learn(self, columns: Iterable[list[str]], place: str) -> frozenset[str]:
        """Return the marks to read these cells with. Refuse cells that show that earlier ones were misread."""
        cells = list(itertools.chain.from_iterable(columns))
        found = frozenset(mark for mark in _DIGITS.keys() - self.proven if _is_proven(mark, cells))
        if self.has_guessed and not self.proven and (other := _OTHER_MARK[self.usual]) in found:
            raise InvalidInput(
                f"{place} or soon after: {other!r} is a decimal mark here, so in the rows above {self.usual!r} may "
                "have grouped thousands. Save the file with no thousands separators.",
                "table",
            )
        self.proven |= found
        if not (self.proven or self.has_guessed):
            self.has_guessed = any(self.usual in cell and not isinstance(cell, StoredNumber) for cell in cells)
        return self.proven or frozenset(self.usual) - {"."}


def escaped(text: str) -> str:
    """Return text for a CSV file, with an apostrophe before it if a spreadsheet would otherwise calculate it."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def _possible_marks(digits: str) -> set[str]:
    compact = _SPACING.sub("", digits)
    return {mark for mark, pattern in _DIGITS.items() if pattern.fullmatch(compact)}


def _decide_mark(digits: str, decimal_marks: frozenset[str]) -> str:
    """Tell whether the mark in a number such as 101,325 is a decimal one, or refuse to guess."""
    if "." in digits and "," not in decimal_marks:
        return "."
    if "," in digits and len(decimal_marks) == 1:
        return next(iter(decimal_marks))
    raise InvalidInput(
        f"{digits!r} could hold a decimal mark or a thousands separator. "
        "Save the file with commas between cells, decimal points and no thousands separators."
    )
