"""Heating curves as one table: a row for each point of each side, and columns for each phase."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any

from tieline.package.identifiers import unit_of
from tieline_api.units import HeatingCurve, UnitResult

_OF_STREAM = {"duty": "W", "T": "K", "P": "Pa", "H": "J/mol", "vapor_fraction": "mol/mol"}
_OF_PHASE = {
    "mass_fraction": "kg/kg",
    "fraction": "mol/mol",
    "molar_mass": "g/mol",
    "mass_density": "kg/m3",
    "specific_heat": "J/(kg K)",
    "viscosity": "Pa s",
    "thermal_conductivity": "W/(m K)",
    "surface_tension": "N/m",
}


def curve_rows(result: UnitResult, compounds: Sequence[str]) -> Iterator[Sequence[object]]:
    tables = [dict(_columns(curve, compounds)) for curve in result.curves]
    headings = list(dict.fromkeys(itertools.chain(*tables)))
    yield headings
    for curve, table in zip(result.curves, tables, strict=True):
        yield from zip(*(table.get(heading, [None] * len(curve.T)) for heading in headings), strict=True)


def _columns(curve: HeatingCurve, compounds: Sequence[str]) -> Iterator[tuple[str, Any]]:
    yield "side", [curve.side] * len(curve.T)
    yield "boundary", [curve.boundaries.get(point) for point in range(len(curve.T))]
    yield from ((f"{key} [{unit}]", getattr(curve, key)) for key, unit in _OF_STREAM.items())
    for name, phase in curve.phases.items():
        for key, unit in _OF_PHASE.items():
            if (name, key) != ("vapor", "surface_tension"):
                yield f"{name} {key} [{unit}]", getattr(phase, key)
        for identifier, values in phase.properties.items():
            unit = unit_of(identifier, "single-phase")
            labels = itertools.product(compounds, repeat=values.ndim - 1)
            for label, column in zip(labels, values.reshape(len(values), -1).T, strict=True):
                yield " ".join((name, identifier, *label)) + f" [{unit}]" * bool(unit), column
