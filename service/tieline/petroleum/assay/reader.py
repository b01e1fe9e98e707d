"""Reading an assay from a laboratory's files."""

import contextlib
import math
import re
from dataclasses import replace
from pathlib import PurePath
from typing import Any

import numpy as np

from tieline.files.cells import is_blank
from tieline.files.quantities import ATMOSPHERE
from tieline.files.text import Source, load, name_of
from tieline.petroleum.assay import statements
from tieline.petroleum.assay.cut_table import GASES, as_cuts
from tieline.petroleum.assay.sheet import BALANCE, END_POINTS, GRAVITY_KEYS, Known, Sheet, read_sheet
from tieline.petroleum.assay.side_files import read_density_curve, read_light_ends_table
from tieline.petroleum.assay.summary import read_summary
from tieline.petroleum.assay.yields import accumulated, holds_yields
from tieline_api.assay_inputs import BASES, CURVES
from tieline_api.errors import InvalidInput
from tieline_api.inputs import choice

_OPEN_END = re.compile(r"[<>].*|\d.*\+.*(?<!\d)")
"""A temperature such as >720 or 550+, which is only a bound."""
_RESIDUE = re.compile(r"\D*\b(resid\w*|bottoms)\b\D*", re.IGNORECASE)
_SAME_TEMPERATURE = 1.0
_MOST_OF_THE_OIL = 80.0
_EXPECTED = "a row such as: distilled [vol%],T [degC]"


def read_assay(
    source: Source,
    *,
    curve: str | None = None,
    basis: str | None = None,
    light_ends: Source | None = None,
    density_curve: Source | None = None,
    sheet: str | None = None,
    **given: Any,
) -> dict[str, Any]:
    """Return the keywords of `characterize` for the distillation curve in a text file or a workbook.

    `curve` and `basis` choose among its columns, or say what it leaves open. `light_ends` and `density_curve` are
    further files. Other keywords, such as `sg`, replace what the file says.
    """
    content, given = load(source), {key: value for key, value in given.items() if value is not None}
    curve, basis = curve and choice(curve, CURVES, "curve"), basis and choice(basis, BASES, "basis")
    has_gravities = density_curve is not None
    try:
        table = cuts = as_cuts(read_sheet(content, _EXPECTED, sheet))
        assay, summary = _assay(table, content, curve, basis, given, has_gravities), None
    except InvalidInput:
        if (summary := read_summary(content, sheet, curve, basis)) is None:
            raise
        table = cuts = as_cuts(Sheet(summary.curve, _EXPECTED))
        assay = _assay(table, content, curve, basis, given, has_gravities)

    notes = table.table.notes
    if light_ends is not None:
        assay |= read_light_ends_table(light_ends, notes)
    if density_curve is not None:
        assay["density_curve"] = read_density_curve(density_curve, assay["basis"] or "volume", notes)
    elif not {"gravity", "pna"} & set(given) and (summary or "sg" not in assay):
        with contextlib.suppress(InvalidInput) if "sg" in assay else contextlib.nullcontext():
            if summary and summary.cuts and summary.cuts is not summary.curve:
                cuts = as_cuts(Sheet(replace(summary.cuts, notes=[]), _EXPECTED))
            assay["density_curve"] = _gravities_of_cuts(cuts, assay["curve"], assay["basis"], notes)
    if not assay.get("density_curve") and cuts.temperatures("start") and cuts.columns(*GRAVITY_KEYS):
        advice = "" if summary else " To do so, give it as the density curve too."
        notes.append(f"{table.table.name}: did not use the cuts' gravities.{advice}")
    return {key: value for key, value in assay.items() if value is not None} | {"notes": list(dict.fromkeys(notes))}


def _assay(
    table: Sheet, source: Source, curve: str | None, basis: str | None, given: dict[str, Any], has_gravities: bool
) -> dict[str, Any]:
    assay = {"name": _stem(source), **table.facts(given), **given}
    assay |= _bulk_gravity(table, is_wanted="sg" not in assay and not has_gravities)
    basis = basis or assay.get("basis")

    shares, temperatures = table.share_column(basis), _temperature_column(table, curve)
    assay["curve"] = curve or temperatures[1].curve or shares[1].curve or statements.curve(table, _stem(source) or "")
    assay["basis"] = shares[1].basis or basis or statements.basis(table)
    if "pressure" not in given:
        assay["pressure"] = temperatures[1].pressure or assay.get("pressure") or statements.pressure(table)
    assay["percent"], assay["temperature"] = _points(table, shares, temperatures)
    return assay


def _gravities_of_cuts(sheet: Sheet, curve: str, basis: str | None, notes: list[str]) -> dict[str, list[float]] | None:
    """Return them as a density curve, if they cover nearly all the oil."""
    if curve != "tbp" or not (sheet.temperatures("start") and (columns := sheet.columns(*GRAVITY_KEYS))):
        return None
    _, ends, front = _distilled(sheet, sheet.share_column(basis), _temperature_column(sheet, None))
    edges = np.array([front, *ends])
    edges[np.flatnonzero(np.isnan(edges))[:1]] = 100.0  # the residue
    sg, widths = np.array(sheet.gravities(*columns[0])), np.diff(edges)
    known = (widths > 0.0) & ~np.isnan(sg)
    if widths[known].sum() < _MOST_OF_THE_OIL:
        return None
    notes.append(f"{sheet.table.name}: took {columns[0][0].heading!r} of the cuts for the density curve.")
    return {"percent": (edges[:-1] + 0.5 * widths)[known].tolist(), "sg": sg[known].tolist()}


def _stem(source: Source) -> str | None:
    return "".join(filter(str.isprintable, PurePath(name_of(source)).stem))[:80].strip() or None


def _temperature_column(sheet: Sheet, curve: str | None) -> Known:
    every = sheet.required("temperatures", "temperature")
    is_at_middle = all(heading.place == "middle" for _, heading in sheet.columns("share"))
    places = ("middle", None) if is_at_middle else ("end",) if sheet.temperatures("start") else ("end", None)
    if not (found := [each for each in every if each[1].place in places]):
        raise sheet.table.fault(every[0][0], None, "a curve needs the temperature at which each cut ends.")
    if curve:
        fitting = [each for each in found if each[1].curve == curve] or [each for each in found if not each[1].curve]
        if not fitting:
            raise InvalidInput(f"{sheet.table.name} has no {curve} curve, only {found[0][0].heading!r}.", "curve")
        found = fitting
    if len({heading.curve for _, heading in found} - {None}) < 2:  # one test, as read and as restated
        found = [each for each in found if (each[1].pressure or 0.0) > 0.99 * ATMOSPHERE] or found
    if len(found) > 1:
        # One curve in two units is no ambiguity.
        first, *others = (sheet.table.numbers(column, "temperature", blank=math.nan) for column, _ in found)
        if np.allclose(others, first, rtol=0.0, atol=_SAME_TEMPERATURE, equal_nan=True):
            return found[0]
    return sheet.only(found, "Name the curve, or remove one.")


def _points(sheet: Sheet, shares: Known, temperatures: Known) -> tuple[list[float], list[float]]:
    """Leave out points that were not reached, and the balance that a laboratory reports under them."""
    table, column = sheet.table, shares[0]
    if others := [each.heading for each, _ in sheet.columns("share") if each.heading != column.heading]:
        table.notes.append(f"{table.name}: used the column {column.heading!r}, and not {others[0]!r}.")
    T, percent, _ = _distilled(sheet, shares, temperatures)
    whole = [row for row, point in enumerate(zip(percent, T, strict=True)) if not math.isnan(sum(point))]
    if lines := [str(table.lines[row]) for row in sorted(set(range(len(T))) - set(whole))]:
        listed = ", ".join(lines[:10]) + (f" and {len(lines) - 10} more" if len(lines) > 10 else "")
        table.notes.append(
            f"{table.name}: passed over what is no whole point of the curve ({table.row_word} {listed})."
        )
    _refuse_second_curve(sheet, shares, {row: percent[row] for row in whole})
    return [percent[row] for row in whole], [T[row] for row in whole]


def _distilled(sheet: Sheet, shares: Known, temperatures: Known) -> tuple[list[float], list[float], float]:
    """Return each row's temperature and the percent distilled up to it, and the percent before the first cut."""
    (column, _), (ends, heading) = shares, temperatures
    percent = sheet.percents(column.without(BALANCE.fullmatch))
    words = (BALANCE, _OPEN_END, *((END_POINTS[100.0], GASES, _RESIDUE) if heading.place == "end" else ()))
    cells = [
        "" if math.isnan(x) or any(word.fullmatch(cell[:100]) for word in words) else cell
        for x, cell in zip(percent, ends.cells, strict=True)
    ]
    T = sheet.table.numbers(replace(ends, cells=cells), "temperature", blank=math.nan)
    if not holds_yields(sheet, shares, temperatures, percent, T):
        return T, percent, 0.0
    totals = accumulated(sheet, column, ends, percent, T)
    return T, totals, totals[0] - percent[0]


def _refuse_second_curve(sheet: Sheet, shares: Known, percents: dict[int, float]) -> None:
    """Samples listed one under the other would be sorted into one curve."""
    seen: set[float] = set()
    again, before = [], math.nan
    for row, percent in percents.items():
        again += [row] if percent in seen and percent != before else []
        seen.add(before := percent)
    if len(again) > 2:
        raise sheet.table.fault(shares[0], again[0], "the percents start again. Keep one curve to a file.")


def _bulk_gravity(sheet: Sheet, is_wanted: bool) -> dict[str, float]:
    """A column with one value, from its first row on, is that of the whole oil."""
    for column, heading in sheet.columns(*GRAVITY_KEYS) if is_wanted else ():
        values = {value for value in sheet.gravities(column, heading) if not math.isnan(value)}
        if len(values) == 1 and not is_blank(column.cells[0]):
            sheet.table.notes.append(f"{sheet.table.name}: took the column {column.heading!r} for the whole oil.")
            return {"sg": values.pop()}
    return {}
