"""A table with a row for each cut, brought to one form: a start and an end, and cuts that follow each other."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tieline.files.cells import Row, is_blank, starts_with_number
from tieline.files.quantities import is_unit, same_unit
from tieline.files.table import Column, Table
from tieline.petroleum.assay.headings import curves_named, read_heading
from tieline.petroleum.assay.sheet import BALANCE, END_POINTS, GRAVITY_KEYS, Sheet
from tieline_api.headings import names_and_units

WHOLE = re.compile(r"(?i)(whole|total|full)[ -](crude|oil|range)( oil)?(\W+(\d|ibp).*)?|whole|crude( oil)?|feed|wc")
GASES = re.compile(r"(?i).*\b(gas(es)?(?! ?oil)|lpg|light ends|lighter|lights|butanes?|[in]?C[1-4])\b.*")

_NUMBER = r"-?\d+(?:[.,]\d+)?"
_UNIT = r"(?: ?((?:[°º]|deg\.? ?)? ?[CFK]|℃|℉)(?![a-z\d]))?"
_START = rf"(?<![\w.,])({_NUMBER}|i\.?b\.?p\.?|initial|start|[in]?C[1-7]\+?){_UNIT}"
_END = rf"(\d+(?:[.,]\d+)?|f\.?b\.?p\.?|e\.?b?\.?p\.?|end|final|\+){_UNIT}"
_FORMS = (
    rf"{_START} ?(?:-|to|~|\.\.+|/) ?{_END}(?![\w.,]\w)",
    rf"(?<![\w.,])({_NUMBER}){_UNIT} ?(\+|plus|and above|and heavier){_UNIT}",
    rf"(?:>=?|≥|\b(?:above|over)) ?({_NUMBER}){_UNIT}()()",
    rf"()()(?:<=?|≤|\b(?:below|under|up to)) ?({_NUMBER}){_UNIT}",
    rf"()()(?<![\w.,])({_NUMBER}){_UNIT} ?(?:-|minus|and lighter)$",
)
_DASHES = str.maketrans("\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{HYPHEN}", "----")
_LONGEST = 100
_MOST_CUTS = 500
_SAME_PERCENT = 0.15


class Range(NamedTuple):
    start: str
    end: str
    """Each is a number, or a word such as C5 or FBP, or empty."""
    unit: str


def read_range(cell: str) -> Range | None:
    """Read "65-100", "Kerosene 330 to 480F", "C5-65", "550+" or "<65"."""
    text = " ".join(cell[:_LONGEST].translate(_DASHES).split())
    for form in _FORMS:
        if found := re.search(form, text, re.IGNORECASE):
            start, first_unit, end, unit = found.groups("")
            return Range(start or "IBP", end if starts_with_number(end) else "FBP", unit or first_unit)
    return None


def holds_ranges(cells: Sequence[str]) -> bool:
    """Tell boiling ranges, each of which starts where another ends, from dates and the like."""
    ranges = list(filter(None, map(read_range, cells[:_MOST_CUTS])))
    ends = {each.end for each in ranges}
    return (
        len(ranges) > 1
        and any(each.start in ends or not starts_with_number(each.start) for each in ranges)
        and (sum(starts_with_number(each.start) and starts_with_number(each.end) for each in ranges) > 0)
    )


def as_cuts(sheet: Sheet) -> Sheet:
    """Return any other table as it is."""
    if len(sheet.table.lines) > _MOST_CUTS:
        return sheet
    sheet = sheet.of(_with_ranges_parted(sheet.table))
    if not sheet.temperatures("end"):
        return sheet
    return _without_totals_at_start(_without_wide_cuts(sheet) if sheet.temperatures("start") else sheet)


def _with_ranges_parted(table: Table) -> Table:
    known = [heading for column in table.columns if (heading := read_heading(column.heading))]
    ranged = [column for column in table.columns if holds_ranges(column.cells)]
    if not ranged or {"start", "end"} <= {heading.place for heading in known}:
        return table
    column = max(ranged, key=lambda each: bool(_unit_of(each)))
    ranges = list(map(read_range, column.cells))
    unit = _unit_of(column) or _unit_in_titles(table.above)
    if not unit:
        raise table.fault(column, None, "the unit is missing. Is it °C, °F or K? Put it in the heading: 'Cut [degC]'.")
    for row, (cell, found) in enumerate(zip(column.cells, ranges, strict=True)):
        if found and found.unit and not same_unit(found.unit, unit):
            raise table.fault(column, row, f"{cell!r:.80} is not in {unit}, as the column is. Keep one unit.")
        if not found and re.search(r"(?<![Cc])\d\d", cell):
            raise table.fault(column, row, f"{cell!r:.80} is no boiling range, such as 65-100, C5-65 or 550+.")
    curve = "".join(f"{each} " for each in curves_named(column.heading)[:1])
    starts = [each.start if each else "" for each in ranges]
    ends = [each.end if each else cell for each, cell in zip(ranges, column.cells, strict=True)]
    parted = [Column(f"{curve}{word} [{unit}]", word, unit, cells) for word, cells in (("from", starts), ("to", ends))]
    others = [replace(each, heading="cut", unit="") if each is column else each for each in table.columns]
    return replace(table, columns=[*others, *parted])


def _unit_of(column: Column) -> str:
    in_cells = (found.unit for found in map(read_range, column.cells) if found)
    units = (column.unit, *(unit for _, unit in names_and_units(column.heading)), column.heading, *in_cells)
    return next((unit for unit in units if unit and is_unit(unit, "temperature")), "")


def _unit_in_titles(titles: Sequence[Row]) -> str:
    """Read "Cut points in °C", and not the temperature of a density."""
    text = " ".join(" ".join(row.cells)[:_LONGEST] for row in titles)
    units = set(re.findall(r"(?:\bin |[(\[])((?:°|deg ?)[CF]|K)\b", text))
    return units.pop() if len(units) == 1 else ""


def _without_wide_cuts(sheet: Sheet) -> Sheet:
    """Leave out the whole oil, whose gravity becomes a title, and cuts such as 370+ that others make up."""
    table = sheet.table
    (starts, _), (ends, _) = sheet.temperatures("start")[0], sheet.temperatures("end")[0]
    low, high = (
        np.array(table.numbers(column.without(_is_no_number), "temperature", blank=bound))
        for column, bound in ((starts, -math.inf), (ends, math.inf))
    )
    rows = range(len(table.lines))
    whole = [
        row
        for row in rows
        if any(WHOLE.fullmatch(column.cells[row]) for column in table.columns)
        or (END_POINTS[0.0].fullmatch(starts.cells[row]) and END_POINTS[100.0].fullmatch(ends.cells[row]))
    ]
    is_cut = np.isfinite(low) | np.isfinite(high)
    wide = [
        row
        for row in np.flatnonzero(np.isfinite(low)).tolist()
        if (is_cut & (low == low[row]) & (high < high[row])).any()
        and (is_cut & (low > low[row]) & (high == high[row])).any()
    ]
    if wide:
        lines = ", ".join(str(table.lines[row]) for row in wide[:10])
        table.notes.append(f"{table.name}: passed over cuts that narrower ones make up ({table.row_word} {lines}).")
    gravities = [
        Row(table.lines[row], [_label(column), column.cells[row]])
        for row in whole
        for column, _ in sheet.columns(*GRAVITY_KEYS)
    ]
    kept = [row for row in rows if row not in {*whole, *wide}]
    if np.all(np.diff(order := np.argsort(high[kept], kind="stable")) == -1) and len(order) > 2:  # the residue first
        kept.reverse()
    if not kept:
        return sheet
    columns = [replace(column, cells=[column.cells[row] for row in kept]) for column in table.columns]
    lines_kept = [table.lines[row] for row in kept]
    return sheet.of(replace(table, columns=columns, lines=lines_kept, above=[*table.above, *gravities]))


def _label(column: Column) -> str:
    heading = read_heading(column.heading)
    return column.heading if not column.unit or (heading and heading.unit) else f"{column.heading} [{column.unit}]"


def _is_no_number(cell: str) -> bool:
    return is_blank(cell) or not starts_with_number(cell) or "+" in cell.lstrip("+").casefold().replace("e+", "")


def _without_totals_at_start(sheet: Sheet) -> Sheet:
    """Some publishers' running total is that at each cut's start. The yields then say the same, and more."""
    shares, table = sheet.columns("share"), sheet.table
    for totals, heading in (each for each in shares if each[1].is_cumulative):
        for yields, _ in (each for each in shares if not each[1].is_cumulative and each[1].basis == heading.basis):
            own, total = (np.array(sheet.percents(each.without(BALANCE.fullmatch))) for each in (yields, totals))
            at_start, at_end = (np.abs(np.diff(total) - each) <= _SAME_PERCENT for each in (own[:-1], own[1:]))
            if at_start.sum() > at_end.sum():
                table.notes.append(f"{table.name}: {totals.heading!r} is the total before each cut, and was not used.")
                return sheet.of(replace(table, columns=[c for c in table.columns if c.heading != totals.heading]))
    return sheet
