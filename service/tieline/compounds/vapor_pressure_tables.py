"""The published vapour pressures of a compound, as they stand."""

import math
from collections.abc import Iterator

import numpy as np

from tieline.compounds import tables, translated_pr
from tieline.compounds.antoine import antoine_in_si
from tieline.compounds.correlations import Correlation
from tieline.compounds.curve_choice import Candidate, cells_of, fit_from
from tieline.compounds.sourced import Sourced
from tieline.files.quantities import ATMOSPHERE

LEAST_MEASURED = 100.0
"""Pa. Few vapour pressures are measured below this, whatever range a fit states."""

_LANDOLT = "Landolt-Bornstein IV/20"
_MISFILED_BY_MCGARRY = ("1678-91-7", "1678-93-9")
"""Ethyl- and butylcyclohexane. Their rows are those of the alkylbenzenes, which boil too near to be screened out."""


def wide_fits(cas: str, lowest: float) -> Iterator[Candidate]:
    """Yield those that reach the critical point. They begin at `lowest` unless they say otherwise."""
    for table, column in ((tables.WAGNER_POLING, "Tmin"), (tables.VDI_PRESSURE, "Tm")):
        if row := table.row(cas):
            yield fit_from(table, "wagner255", cells_of(row, "A B C D Tc Pc"), row.get(column, lowest), row["Tc"])
    if row := tables.PERRY_PRESSURE.row(cas):
        yield fit_from(tables.PERRY_PRESSURE, "dippr101", cells_of(row, "C1 C2 C3 C4 C5"), row["Tmin"], row["Tmax"])
    row = tables.CHEMSEP.row(cas)
    if row.get("Psat_eqno") in (10, 101):
        form, columns = ("antoine", "A B C") if row["Psat_eqno"] == 10 else ("dippr101", "A B C D E")
        yield fit_from(tables.CHEMSEP, form, cells_of(row, columns, "Psat_"), row["Psat_Tmin"], row["Psat_Tmax"])
    if cas not in _MISFILED_BY_MCGARRY and (row := tables.MCGARRY.row(cas)):
        yield fit_from(tables.MCGARRY, "wagner36", cells_of(row, "A B C D Tc Pc"), row.get("Tmin", lowest), row["Tc"])


def antoine_fits(cas: str) -> Iterator[Candidate]:
    if row := tables.ANTOINE_POLING.row(cas):
        coefficients = antoine_in_si(cells_of(row, "A B C"), "log10 Pa K")
        yield fit_from(tables.ANTOINE_POLING, "antoine", coefficients, row["Tmin"], row["Tmax"])
    for cells in tables.search_number("Vapor Pressure/Landolt_antoine_V20.tsv", cas):
        if all(cells[2:7]):
            a, b, c, t_min, t_max = map(float, cells[2:7])
            yield Sourced(Correlation("antoine", (a, b, c), t_min, t_max), _LANDOLT)
    if "AntoineA" in (row := tables.WEBBOOK.row(cas)):
        yield fit_from(
            tables.WEBBOOK, "antoine", cells_of(row, "A B C", "Antoine"), *cells_of(row, "Tmin Tmax", "Antoine")
        )


def implied_boiling_points(cas: str) -> list[Sourced[float]]:
    """Return where the curves reach 1 atm, or would. They are witnesses among handbooks that copy one another."""
    found = []
    for fit in antoine_fits(cas):
        a, b, c = fit.value.coefficients
        if fit.source != tables.WEBBOOK.source and fit.value(fit.value.t_max) > LEAST_MEASURED:
            found.append(Sourced(b / (a - math.log(ATMOSPHERE)) - c, fit.source))
    if (points := translated_pr.vapor_pressures(cas)) and points[1][-1] > ATMOSPHERE:
        inverse = np.interp(math.log(ATMOSPHERE), np.log(points[1]), 1.0 / points[0])
        found.append(Sourced(round(1.0 / float(inverse), 1), translated_pr.SOURCE))
    return found
