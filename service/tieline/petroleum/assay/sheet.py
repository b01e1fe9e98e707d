"""A laboratory's table: finding its columns, and the facts written above them."""

import math
import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from typing import Any

from tieline.files.cells import Row, is_blank, is_trace, starts_with_number
from tieline.files.quantities import is_unit, read_share, scale_and_offset
from tieline.files.table import Column, Table, read_table
from tieline.files.text import Source
from tieline.petroleum.assay.headings import Heading, basis_named, read_heading
from tieline.petroleum.fraction import gravity_from_api, gravity_from_density
from tieline_api.assay_inputs import BASES
from tieline_api.errors import InvalidInput
from tieline_api.headings import names_and_units

GRAVITY_KEYS = ("sg", "api", "density")
BALANCE = re.compile(r"(resid|residue|loss|recovery|recovered|total|sum)\b.*", re.IGNORECASE)
"""What a laboratory reports under the rows of its table."""

Known = tuple[Column, Heading]

_LABELS = {
    "name": r"name|sample|crude",
    "basis": r"basis",
    "pressure": r"pressure|p",
    "molar_mass": r"molar mass|molecular weight|mw",
}
END_POINTS = {
    0.0: re.compile(r"i\.?b\.?p\.?|initial( boiling)?( point)?", re.IGNORECASE),
    100.0: re.compile(r"f\.?b\.?p\.?|e\.?b?\.?p\.?|(final|end)( boiling)?( ?point)?", re.IGNORECASE),
}
_ONE_ATMOSPHERE = ("atmospheric", "ambient")
_SAME_GRAVITY = 0.002


class Sheet:
    def __init__(self, table: Table, expected: str) -> None:
        self.table, self._expected = table, expected

    def of(self, table: Table) -> "Sheet":
        return Sheet(table, self._expected)

    def columns(self, *keys: str) -> list[Known]:
        """Return those with one of these meanings, with the unit from the heading or from the row under it."""
        found = []
        for column in self.table.columns:
            if (heading := read_heading(column.heading)) and heading.key in keys:
                self._check_unit_row(column, heading)
                if heading.key == "share" and (share := read_share(column.unit)):
                    unit = {None: heading.unit, 1.0: "fraction", 0.01: "%"}.get(share.scale, column.unit)
                    heading = heading._replace(unit=unit, basis=self.table.basis(column, heading.basis))
                found.append((replace(column, unit=heading.unit or column.unit), heading))
        return found

    def _check_unit_row(self, column: Column, heading: Heading) -> None:
        """A first row without numbers counts as units. It may be a faulty point, or contradict the heading."""
        if not column.unit or heading.key not in ("share", "temperature") or is_trace(column.unit):
            return
        kind = "fraction" if heading.key == "share" else "temperature"
        if not is_unit(column.unit, kind):
            raise self.table.fault(column, None, f"{column.unit!r:.80} is neither a number nor a unit.")
        if heading.unit and scale_and_offset(kind, heading.unit) != scale_and_offset(kind, column.unit):
            raise self.table.fault(column, None, f"the row under it says {column.unit!r:.80}. Keep one unit.")

    def required(self, what: str, *keys: str) -> list[Known]:
        if found := self.columns(*keys):
            return found
        headings = ", ".join(repr(column.heading) for column in self.table.columns)
        raise InvalidInput(
            f"{self.table.name} has no column of {what} among {headings:.300}. Expected {self._expected}.", "table"
        )

    def only(self, found: Sequence[Known], advice: str = "Remove or rename one.") -> Known:
        if len(found) > 1:
            first, second = (column.heading for column, _ in found[:2])
            raise InvalidInput(f"{self.table.name}: either {first!r} or {second!r} could be meant. {advice}", "table")
        return found[0]

    def share_column(self, basis: str | None) -> Known:
        found = self.required("the percent distilled", "share")
        found = [each for each in found if each[1].is_cumulative] or found
        for wanted in (basis, None) if basis else (*BASES, None):
            if fitting := [each for each in found if each[1].basis == wanted]:
                return self.only(fitting)
        raise InvalidInput(f"{self.table.name} has no column by {basis}, only {found[0][0].heading!r}.", "basis")

    def temperatures(self, *places: str | None) -> list[Known]:
        """Return the columns for the first of these places in a cut that has any."""
        found = self.columns("temperature")
        return next(filter(None, ([each for each in found if each[1].place == place] for place in places)), [])

    def percents(self, column: Column) -> list[float]:
        ends = [next((x for x, word in END_POINTS.items() if word.fullmatch(cell)), None) for cell in column.cells]
        cells = [cell if end is None else "" for cell, end in zip(column.cells, ends, strict=True)]
        shares = self.table.shares(replace(column, cells=cells), blank=math.nan)
        percents = [round(100.0 * share, 10) if end is None else end for share, end in zip(shares, ends, strict=True)]
        for row, percent in enumerate(percents):
            if percent < 0.0 or percent > 100.0:
                raise self.table.fault(column, row, f"{percent:g} % is not between 0 and 100 %.")
        return percents

    def gravities(self, column: Column, heading: Heading) -> list[float]:
        """Return specific gravities, with NaN for empty cells."""
        values = []
        for row, cell in enumerate(column.cells):
            try:
                values.append(math.nan if is_blank(cell) else self._gravity(cell, heading._replace(unit=column.unit)))
            except InvalidInput as error:
                raise self.table.fault(column, row, str(error)) from None
        return values

    def facts(self, known: Container[str]) -> dict[str, Any]:
        """Return the keywords of `characterize` that lines such as "API gravity: 32.0" above the headings give.

        Those that are `known` already are not read, so that an option gets past a faulty line.
        """
        facts: dict[str, Any] = {}
        for row in (*self.table.above, *self.table.remarks):
            try:
                for label, value in _labelled(row.cells):
                    for key, fact in self._fact(label, value, known):
                        first = facts.setdefault(key, fact)
                        if first != fact and key != "name" and not (key == "sg" and abs(first - fact) < _SAME_GRAVITY):
                            raise InvalidInput(f"this gives {key} = {fact}, and an earlier line {first}.")
            except InvalidInput as error:
                raise InvalidInput(f"{self.table.name}, {self.table.row_word} {row.line}: {error}", "table") from None
        return facts

    def _fact(self, label: str, value: str, known: Container[str]) -> Iterator[tuple[str, Any]]:
        if (heading := read_heading(label)) and heading.key in GRAVITY_KEYS and "sg" not in known:
            yield "sg", self._gravity(value, heading)
        for name, unit in names_and_units(label)[:2]:
            key = next((key for key, words in _LABELS.items() if re.fullmatch(words, name, re.IGNORECASE)), None)
            if key is None or key in known or (key == "pressure" and value.casefold() in _ONE_ATMOSPHERE):
                continue
            if key == "name" and not unit and value.isprintable():
                yield key, value[:80]
            elif key == "basis" and (basis := basis_named(value)):
                yield key, basis
            elif key in ("pressure", "molar_mass"):
                yield key, self.table.convert(value, key, unit or ("g/mol" if key == "molar_mass" else ""))

    def _gravity(self, cell: str, heading: Heading) -> float:
        number, own_unit = self.table.quantity(cell)
        if heading.key != "density":
            if not re.fullmatch(r"-?|(°|deg)? ?(api)?" if heading.key == "api" else "-?", own_unit, re.IGNORECASE):
                raise InvalidInput(f"{cell!r:.80} is not a plain number.")
            if heading.key == "api" and number <= -100.0:
                raise InvalidInput(f"{number:g} is no API gravity.")
            return gravity_from_api(number) if heading.key == "api" else number
        unit = own_unit or heading.unit or ("g/cm3" if number < 2.0 else "kg/m3")
        density = number * scale_and_offset("density", unit)[0]
        if heading.celsius is None:
            self.table.notes.append(f"{self.table.name}: took the density as that at 15 degC.")
        return gravity_from_density(density, heading.celsius or 15.0)


def read_sheet(source: Source, expected: str, sheet: str | None = None) -> Sheet:
    return Sheet(read_table(source, _key_of, expected, sheet, is_remark=_is_fact), expected)


def _key_of(name: str) -> str | None:
    return name if read_heading(name) else None


def _is_fact(row: Row) -> bool:
    """Tell a line such as "API gravity: 32.0" under the rows."""
    label = re.split(r"[:=]", row.cells[0], maxsplit=1)[0].strip()
    heading = read_heading(label)
    is_named = (heading and heading.key in GRAVITY_KEYS) or re.fullmatch(_LABELS["molar_mass"], label, re.IGNORECASE)
    return bool(is_named) and any(char.isdigit() for cell in row.cells[:3] for char in cell.removeprefix(label))


def _labelled(cells: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Yield label and value from "label: value" in one cell, or from two cells, with any unit in a third."""
    cells = [cell.lstrip("# ") for cell in cells if cell]
    for place, cell in enumerate(cells):
        label, value = [*re.split(r"\s*[:=]\s*", cell, maxsplit=1), ""][:2]
        value, after, *_ = [*filter(None, (value, *cells[place + 1 : place + 3])), "", ""]
        if starts_with_number(value) and after:
            # A decimal comma may have split the number. Joined again, it is either read whole or refused.
            value += f",{after}" if starts_with_number(after) else f" {after}" if is_unit(after) else ""
        if not is_blank(value):
            yield label, value
