"""A table of states to flash: its specifications in SI units, and its feeds."""

import difflib
import functools
import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from tieline.cli.specifications import SPECIFICATIONS, keyword_of, scale_and_offset
from tieline.files.quantities import KINDS
from tieline.files.table import Column, read_table
from tieline_api.errors import InvalidInput
from tieline_api.results import Floats

_COMPOUND = "compound:"
_BY_MOLE = re.compile(r"(k|kg|lb)?[- ]?mol(es?|ar)?\b.*", re.IGNORECASE)
_BY_MASS = re.compile(r"(wt|weight|mass|kg|g|t|lb)\b.*", re.IGNORECASE)


class StateTable:
    """A fault of the headings is raised. A fault of one cell is kept in `faults`, and fails its own row only."""

    def __init__(self, path: Path, compounds: Sequence[str]) -> None:
        self.path = path
        self.notes: list[str] = []
        """What was assumed."""
        self.faults: dict[int, InvalidInput] = {}
        """By row."""
        expected = "two of T, P, H, S, VF, V and U, such as: T [degC],P [bar]"
        self._table = read_table(path, functools.partial(_key_of, compounds), expected)
        self.lines = self._table.lines
        self.copied = [column for column in self._table.columns if column.key is None]
        known = {column.key: column for column in self._table.columns if column.key is not None}
        self.specifications = {key: self._specification(key, known[key]) for key in SPECIFICATIONS if key in known}
        """By keyword. An empty cell is NaN."""
        amounts = {name: known[_COMPOUND + name] for name in compounds if _COMPOUND + name in known}
        self.feeds = {name: self._numbers(column, 0.0, _amount) for name, column in amounts.items()}
        """By compound. Empty if the table gives none."""
        self.feed_basis = self._feed_basis({column.unit.casefold() for column in amounts.values()})
        """What the compounds' headings say, if they do."""
        self._account_for_the_rest([name for name in compounds if name not in amounts])

    def _specification(self, keyword: str, column: Column) -> Floats:
        try:
            scale_and_offset(keyword, column.unit)
        except InvalidInput as error:
            raise InvalidInput(f"{self.path}, column {column.heading!r:.80}: {error}", "table") from None
        units: set[str] = set()

        def convert(number: float, unit: str) -> float:
            units.add(unit or column.unit)
            scale, offset = scale_and_offset(keyword, unit or column.unit)
            return number * scale + offset

        values = self._numbers(column, math.nan, convert)
        if "" in units and (kind := KINDS.get(SPECIFICATIONS[keyword].kind)):
            self.notes.append(f"The column {column.heading!r} gives no unit, so {kind.unit} is assumed.")
        return values

    def _numbers(self, column: Column, empty: float, convert: Callable[[float, str], float]) -> Floats:
        known = {"": empty}
        for row, cell in enumerate(column.cells):
            if cell not in known:
                try:
                    known[cell] = convert(*self._table.quantity(cell))
                except InvalidInput as error:
                    self.faults.setdefault(row, InvalidInput(f"Column {column.heading!r:.80}: {error}", "table"))
        return np.array([known.get(cell, math.nan) for cell in column.cells])

    def _feed_basis(self, units: set[str]) -> str | None:
        if len(units) > 1:
            raise InvalidInput(
                f"{self.path}: the compounds' columns must share one unit; got {sorted(units)}.", "table"
            )
        unit = next(iter(units), "")
        if unit in ("", "%", "-"):
            return None
        if _BY_MOLE.fullmatch(unit):
            return "mole"
        if _BY_MASS.fullmatch(unit):
            return "mass"
        raise InvalidInput(
            f"{self.path}: amounts must be by mole or by mass, such as mol% or kg/h; got {unit!r:.80}.", "table"
        )

    def _account_for_the_rest(self, absent: list[str]) -> None:
        """Say which columns and compounds were left over, and refuse a pair of them that looks like a misspelling."""
        by_letters = {_letters(name): name for name in absent}
        for column in self.copied:
            name = _letters(re.sub(r"\s*[\[(][^\[(]*$", "", column.heading))
            if near := difflib.get_close_matches(name[:100], by_letters, n=1, cutoff=0.8):
                raise InvalidInput(
                    f"{self.path}: the column {column.heading!r:.80} is no compound of the package. "
                    f"Did you mean {by_letters[near[0]]!r}? If not, rename or remove it.",
                    "table",
                )
        if self.copied:
            headings = ", ".join(f"{column.heading!r:.80}" for column in self.copied)
            self.notes.append(f"Copied to the results, and not used in the flash: {headings}.")
        if self.feeds and absent:
            self.notes.append(f"{self.path} has no column for {', '.join(absent)}, taken as zero.")


def _key_of(compounds: Sequence[str], name: str) -> str | None:
    matches = [name] if name in compounds else [each for each in compounds if _letters(each) == _letters(name)]
    return _COMPOUND + matches[0] if len(matches) == 1 else keyword_of(name)


@functools.cache
def _letters(name: str) -> str:
    """Make "n-butane", "n_butane" and "N Butane" alike."""
    return re.sub(r"[-_\s]", "", name).casefold()


def _amount(number: float, unit: str) -> float:
    if unit not in ("", "%"):
        raise InvalidInput(f"An amount must be a plain number; put {unit!r:.80} in the heading.")
    return number / 100 if unit else number
