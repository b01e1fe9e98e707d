"""What a laboratory's table says about its curve in passing: in a title, in a further column, or by its name."""

import math
import re

from tieline.files.cells import is_blank
from tieline.files.quantities import ATMOSPHERE, is_unit
from tieline.petroleum.assay.headings import basis_named, curves_named, pressures_named
from tieline.petroleum.assay.sheet import Sheet
from tieline_api.errors import InvalidInput, Quantity
from tieline_api.headings import names_and_units

_ABOUT_THE_CURVE = re.compile(r"distill|curve|yield|(operating|test|system|column) pressure", re.IGNORECASE)
_BASIS = re.compile(r"\bby \w+|\b\w+ basis|\b\w+\.? ?%|% ?\w+", re.IGNORECASE)
_PRESSURE_HEADING = re.compile(r"p|((operating|test|system|column) )?pressure|vacuum", re.IGNORECASE)
_VACUUM = 0.7 * ATMOSPHERE
_LONGEST = 1000


def curve(sheet: Sheet, file_name: str) -> str:
    name = sheet.table.name
    named = curves_named(" ".join([*_titles(sheet), *_cells_under(sheet, r"(test )?method|curve( type)?|test|type")]))
    if len(named) > 1:
        raise InvalidInput(f"{name} mentions both {' and '.join(named)}. Name its curve.", "curve")
    if named:
        return named[0]
    if len(named := curves_named(file_name)) == 1:
        sheet.table.notes.append(f"{name} is taken as {named[0].upper()}, going by its name.")
        return named[0]
    sheet.table.notes.append(f"{name} does not say what kind of curve it is, so it is taken as TBP.")
    return "tbp"


def basis(sheet: Sheet) -> str | None:
    phrases = [phrase for title in _titles_of_curve(sheet) for phrase in _BASIS.findall(title)]
    named = sorted(set(filter(None, map(basis_named, [*phrases, *_cells_under(sheet, "basis")]))))
    if len(named) > 1:
        raise InvalidInput(f"{sheet.table.name} mentions both {' and '.join(named)}. Name its basis.", "basis")
    return named[0] if named else None


def pressure(sheet: Sheet) -> float | None:
    """Return that of a column. A title's is asked about, since the temperatures may have been restated at 1 atm."""
    table, mentioned = sheet.table, [P for title in _titles_of_curve(sheet) for P in pressures_named(title)]
    for column in table.columns:
        for name, unit in names_and_units(column.heading):
            if _PRESSURE_HEADING.fullmatch(name) and (not unit or is_unit(unit, "pressure")):
                values = {P for P in table.numbers(column, "pressure", unit, math.nan) if not math.isnan(P)}
                if len(values) == 1:
                    return values.pop()
                mentioned += values
                break
    if min(mentioned, default=ATMOSPHERE) < _VACUUM:
        P = Quantity("pressure", min(mentioned), "Pa", f"{min(mentioned):.4g} Pa")
        raise InvalidInput(
            f"{table.name} mentions a vacuum of {P}. Give the one pressure at which its "
            "temperatures are stated: 1 atm if the laboratory has restated them.",
            "pressure",
            [P],
        )
    return None


def _titles(sheet: Sheet) -> list[str]:
    return [" ".join(row.cells)[:_LONGEST] for row in (*sheet.table.above, *sheet.table.remarks)]


def _titles_of_curve(sheet: Sheet) -> list[str]:
    """Return those that are not about the sulphur or the vapour pressure, say."""
    return [title for title in _titles(sheet) if _ABOUT_THE_CURVE.search(title) or curves_named(title)]


def _cells_under(sheet: Sheet, heading: str) -> set[str]:
    columns = [column for column in sheet.table.columns if re.fullmatch(heading, column.heading, re.IGNORECASE)]
    return {cell[:_LONGEST] for column in columns for cell in column.cells if not is_blank(cell)}
