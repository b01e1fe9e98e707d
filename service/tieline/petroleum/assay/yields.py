"""A table with a row for each cut, whose yields add up to the distillation curve."""

import itertools
import math
from collections.abc import Sequence

from tieline.files.cells import starts_with_number
from tieline.files.table import Column
from tieline.petroleum.assay.cut_table import GASES
from tieline.petroleum.assay.sheet import END_POINTS, Known, Sheet

ROUNDING = 0.5
"""Percent. Printed yields may miss 100 by this much."""
_LOSS = 3.0
"""Percent. A distillation that loses or gains more has gone wrong, or a cut is missing."""
_SAME_TEMPERATURE = 1.0


def holds_yields(
    sheet: Sheet, shares: Known, temperatures: Known, percent: Sequence[float], T: Sequence[float]
) -> bool:
    """Tell each cut's own yield from a running total, or refuse to guess."""
    (column, heading), is_of_cuts = shares, bool(sheet.temperatures("start"))
    if heading.is_cumulative or not (heading.place == "yield" or temperatures[1].place == "end"):
        return False
    values = [x for _, x in sorted(point for point in zip(T, percent, strict=True) if not math.isnan(sum(point)))]
    total = sum(x for x in percent if x < 100.0)
    if (
        is_of_cuts
        and len(values) > 1
        and (values != sorted(values) or (total > sum(values) and abs(total - 100.0) <= _LOSS))
    ):
        return True
    if sum(values) > 100.0 + ROUNDING or len(values) < 2:
        return False
    if values != sorted(values) or "cut" in column.heading.casefold():
        return True
    if values[0] == 0.0 and not is_of_cuts:
        return False
    raise sheet.table.fault(
        column, None, "is this each cut's yield, or their sum? Head it 'cut yield' or 'cumulative'."
    )


def accumulated(
    sheet: Sheet, yields: Column, ends: Column, percent: Sequence[float], T: Sequence[float]
) -> list[float]:
    """Return the percent distilled at the end of each cut, and NaN for the residue and the rows under it."""
    table = sheet.table
    count = 1 + max(row for row, end in enumerate(T) if not math.isnan(end))
    first = 0  # the gases have no end
    while math.isnan(T[first]) and any(GASES.fullmatch(each.cells[first][:100]) for each in table.columns):
        first += 1
    for row in range(count):
        if math.isnan(percent[row] + (T[row] if row >= first else 0.0)) or (row and T[row] <= T[row - 1]):
            raise table.fault(ends, row, "each cut needs a yield, and an end above that of the cut before it.")
    for column, _ in sheet.temperatures("start")[:1]:
        starts = table.numbers(column.without(lambda cell: not starts_with_number(cell)), "temperature", blank=math.nan)
        for row in range(1, count):
            if abs(starts[row] - T[row - 1]) > _SAME_TEMPERATURE:
                raise table.fault(column, row, "the cut does not start where the one before it ends.")
    table.notes.append(f"{table.name}: added up {yields.heading!r}, as the yield of each cut.")
    # With the residue listed, what is missing from the whole can only be the gas.
    has_residue = count < len(percent) and percent[count] < 100.0 and "loss" not in ends.cells[count].casefold()
    total = sum(percent[: count + has_residue])
    missing = 100.0 - total if has_residue or total > 100.0 else 0.0
    starts_with_gas = first or any(END_POINTS[0.0].fullmatch(each.cells[0]) for each, _ in sheet.temperatures("start"))
    if missing < -_LOSS or (missing > _LOSS and starts_with_gas):
        raise table.fault(
            yields, None, f"the yields add up to {total:.4g} %. Check for a cut that is missing or twice."
        )
    if missing > ROUNDING:
        table.notes.append(
            f"{table.name}: the yields add up to {total:.4g} %; took the missing {missing:.3g} % as lighter than the "
            "first cut."
        )
    elif missing < -ROUNDING:
        table.notes.append(f"{table.name}: the yields add up to {total:.4g} %; took the excess off the heaviest cut.")
    elif not has_residue and total < 100.0 - ROUNDING:
        table.notes.append(f"{table.name}: the yields add up to {total:.4g} %; took the rest as the residue.")
    totals = itertools.accumulate(percent[:count], initial=missing if missing > ROUNDING else 0.0)
    return [min(round(total, 10), 100.0) for total in totals][1:] + [math.nan] * (len(percent) - count)
