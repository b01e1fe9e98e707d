"""The files that go with a distillation curve: its light ends and its gravities."""

import math
from typing import Any

import numpy as np

from tieline.files.cells import is_blank, is_trace, starts_with_number
from tieline.files.text import Source
from tieline.petroleum.assay.cut_table import as_cuts
from tieline.petroleum.assay.sheet import BALANCE, GRAVITY_KEYS, Known, Sheet, read_sheet
from tieline.petroleum.assay.yields import ROUNDING
from tieline_api.errors import InvalidInput
from tieline_api.results import Floats


def read_light_ends_table(source: Source, notes: list[str]) -> dict[str, Any]:
    sheet = read_sheet(source, "a row such as: compound,mass%")
    names, _ = sheet.only(sheet.required("compounds", "compound"))
    column, heading = sheet.share_column(None)
    if not heading.unit and not all("%" in cell for cell in column.cells):
        raise sheet.table.fault(column, None, "say in the heading whether this is percent or a fraction.")
    percents: dict[str, float] = {}
    for row, cell in enumerate(column.cells):
        name = " ".join(names.cells[row].split())
        if name in percents or not name:
            raise sheet.table.fault(names, row, f"{name!r:.80} is listed twice." if name else "the cell is empty.")
        if is_blank(cell) or is_trace(cell):
            notes.append(f"{sheet.table.place(row)}: left out {name!r:.80}, which has no measured amount.")
        elif not BALANCE.fullmatch(name):
            percents[name] = round(100.0 * sheet.table.number(column, row, "fraction"), 10)
    if names.unit:  # a first row without a number is taken for one of units
        notes.append(f"{sheet.table.name}: left out {names.unit!r:.80}, which has no measured amount.")
    notes += sheet.table.notes
    return {"light_ends": percents, "light_ends_basis": heading.basis}


def read_density_curve(source: Source, basis: str, notes: list[str]) -> dict[str, list[float]]:
    sheet = as_cuts(read_sheet(source, "a row such as: mid percent,SG"))
    sg = np.array(sheet.gravities(*sheet.required("gravities or densities", *GRAVITY_KEYS)[0]))
    sheet.required("mid percents or boiling points", "share", "temperature")
    if sheet.columns("temperature"):
        key, at = "temperature", _mid_boiling_points(sheet)
    else:
        key, at = "percent", _mid_percents(sheet, basis)
    if unplaced := np.flatnonzero(np.isnan(at) & ~np.isnan(sg)).tolist():
        lines = ", ".join(str(sheet.table.lines[row]) for row in unplaced[:10])
        notes.append(f"{sheet.table.name}: passed over gravities with no middle ({sheet.table.row_word} {lines}).")
    notes += sheet.table.notes
    whole = ~np.isnan(at + sg)
    return {key: at[whole].tolist(), "sg": sg[whole].tolist()}


def _mid_boiling_points(sheet: Sheet) -> Floats:
    def values(known: Known) -> Floats:  # an open end may be written as C5, IBP or 550+
        column = known[0].without(lambda cell: cell.endswith("+") or not starts_with_number(cell))
        return np.array(sheet.table.numbers(column, "temperature", blank=math.nan))

    table = sheet.table
    if middles := sheet.temperatures("middle", None):
        column, _ = sheet.only(middles)
        table.notes.append(f"{table.name}: took {column.heading!r} for the middle of each gravity's cut.")
        return np.array(table.numbers(column, "temperature", blank=math.nan))
    if not sheet.temperatures("end"):
        raise InvalidInput(f"{table.name} has the start of each cut, and needs its end or its middle.", "table")
    ends, starts = values(sheet.only(sheet.temperatures("end"))), sheet.temperatures("start")
    table.notes.append(f"{table.name}: took each gravity for the temperature halfway through its cut.")
    return 0.5 * (ends + (values(sheet.only(starts)) if starts else np.append(math.nan, ends[:-1])))


def _mid_percents(sheet: Sheet, basis: str) -> Floats:
    table, (column, heading) = sheet.table, sheet.share_column(basis)
    percent = np.array(sheet.percents(column))
    if heading.place != "yield" or heading.is_cumulative:
        table.notes.append(f"{table.name}: took {column.heading!r} for the middle of each gravity's cut.")
        return percent
    if not abs(percent.sum() - 100.0) <= ROUNDING:
        raise table.fault(column, None, "the yields of all cuts must add up to 100 %. Or give each cut's mid percent.")
    table.notes.append(f"{table.name}: added up {column.heading!r} to the middle of each gravity's cut.")
    return np.asarray(np.minimum(np.cumsum(percent) - 0.5 * percent, 100.0))
