"""What CoolProp and the tables of `chemicals` say of a pure liquid, read by those libraries and not by Tieline.

A reference equation is taken as it is. Otherwise the median of the tables counts. Each has misprints, so a value that
they dispute is marked.
"""

import functools
import math
import statistics
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from chemicals import dippr, heat_capacity, miscdata, phase_change, vapor_pressure, volume
from CoolProp import CoolProp

ROOM, ATMOSPHERE = 298.15, 101325.0
_LEAST_PRESSURE = 100.0
"""Pa. Few vapour pressures are measured below this."""
_SPIN_ISOMERS = {
    "2099490000-00-0": "ParaHydrogen",
    "2099479000-00-0": "OrthoHydrogen",
    "2099458000-00-0": "ParaDeuterium",
    "2099453000-00-0": "OrthoDeuterium",
}


class Point(NamedTuple):
    T: float
    value: float
    spread: float = 0.0
    """The range of the tables, over their median."""


class _Curve(NamedTuple):
    t_min: float
    t_max: float
    at: Callable[[float], float]


@functools.cache
def coolprop_names() -> dict[str, str]:
    """Propylene glycol is left out: below 300 K its vapour pressure there falls far too steeply."""
    names = [name for name in CoolProp.FluidsList() if name != "PropyleneGlycol"]
    return {CoolProp.get_fluid_param_string(name, "CAS"): name for name in names} | _SPIN_ISOMERS


@functools.cache
def measured(cas: str, molar_mass: float) -> dict[str, Point]:
    """Return those of "tb" (K), "density" (mol/m3), "cp" (J/(mol K)) and "psat" (Pa) that are known.

    They are at 25 degC, or the nearest temperature at which the compound is a liquid under 1 atm and is tabulated.
    """
    if fluid := coolprop_names().get(cas):
        return _by_reference_equation(fluid)
    boiling = _listed(phase_change.Tb, phase_change.Tb_methods(cas), cas, "CRC_ORG CRC_INORG YAWS WEBBOOK")
    melting = _listed(phase_change.Tm, phase_change.Tm_methods(cas), cas, "CRC_ORG CRC_INORG WEBBOOK OPEN_NTBKM")
    tb, tm = statistics.median(boiling or [0.0]), statistics.median(melting or [0.0])
    T = max(min(ROOM, tb or ROOM), tm)
    pressures = list(_pressures(cas))
    warm = (each for each in np.arange(T, tb or T, 2.0) if any(_covers(curve, each) for curve in pressures))
    found = {
        "tb": _median(tb, boiling) if tb > tm else None,
        "density": _consensus(list(_densities(cas, molar_mass, tm < 293.0 < (tb or 300.0))), T),
        "cp": _consensus(list(_heat_capacities(cas)), T),
        "psat": next(
            (point for each in warm if (point := _consensus(pressures, each)) and _is_measurable(point)), None
        ),
    }
    return {key: point for key, point in found.items() if point}


def _by_reference_equation(fluid: str) -> dict[str, Point]:
    def saturated(output: str, T: float) -> Point:
        return Point(T, CoolProp.PropsSI(output, "T", T, "Q", 0, fluid))

    triple, found = CoolProp.PropsSI("Ttriple", fluid), {}
    T = triple + 0.01
    if saturated("P", T).value < ATMOSPHERE:
        tb = CoolProp.PropsSI("T", "P", ATMOSPHERE, "Q", 0, fluid)
        T, found["tb"] = max(T, min(tb, ROOM)), Point(tb, tb)
        if pressure := next(filter(_is_measurable, (saturated("P", each) for each in np.arange(T, tb, 2.0))), None):
            found["psat"] = pressure
    return found | {"density": saturated("Dmolar", T), "cp": saturated("Cpmolar", T)}


def _is_measurable(pressure: Point) -> bool:
    return pressure.value >= _LEAST_PRESSURE


def _listed(function: Callable[..., float], available: list[str], cas: str, wanted: str) -> list[float]:
    return [function(cas, method=method) for method in wanted.split() if method in available]


def _median(T: float, values: list[float]) -> Point:
    """Of three or more, the one furthest from the rest is outvoted."""
    middle = float(statistics.median(values))
    kept = sorted(values, key=lambda value: abs(value - middle))[: max(len(values) - 1, 2)]
    return Point(T, middle, (max(kept) - min(kept)) / middle)


def _covers(curve: _Curve, T: float) -> bool:
    return curve.t_min <= T <= curve.t_max


def _consensus(curves: list[_Curve], T: float) -> Point | None:
    if not curves:
        return None
    nearest = float(min((min(max(T, each.t_min), each.t_max) for each in curves), key=lambda each: abs(each - T)))
    values = [each.at(nearest) for each in curves if _covers(each, nearest)]
    return _median(nearest, values) if values else None


def _rows(frame: object, cas: str) -> Iterator[dict[str, float]]:
    table = frame.loc[[cas]] if cas in frame.index else None  # type: ignore[attr-defined]
    yield from table.to_dict("records") if table is not None else ()


def _fit(formula: Callable[..., float], row: dict[str, float], columns: str, low: str, high: str) -> _Curve:
    return _Curve(row[low], row[high], lambda T: formula(T, *(row[column] for column in columns.split())))


def _near_room(value: float) -> Iterator[_Curve]:
    """A handbook's single value is at 20 or 25 degC."""
    if math.isfinite(value):
        yield _Curve(ROOM, ROOM, lambda T: value)


def _densities(cas: str, molar_mass: float, is_liquid_at_room: bool) -> Iterator[_Curve]:
    for row in _rows(volume.rho_data_Perry_8E_105_l, cas):
        yield _fit(dippr.EQ105, row, "C1 C2 C3 C4", "Tmin", "Tmax")
    for row in _rows(volume.rho_data_VDI_PPDS_2, cas):
        fit = _fit(volume.volume_VDI_PPDS, row | {"low": 0.0}, "Tc rhoc A B C D MW", "low", "Tc")
        yield fit._replace(at=lambda T, fit=fit: 1.0 / fit.at(T))  # type: ignore[misc]
    for row in _rows(volume.rho_data_CRC_inorg_l, cas):
        yield _fit(lambda *terms: 1.0 / volume.CRC_inorganic(*terms), row, "rho k Tm MW", "Tm", "Tmax")
    for table in (miscdata.CRC_organic_data, miscdata.CRC_inorganic_data) if is_liquid_at_room else ():
        for row in _rows(table, cas):
            yield from _near_room(1e3 * row["rho"] / molar_mass)


def _heat_capacities(cas: str) -> Iterator[_Curve]:
    splines = (heat_capacity.zabransky_dict_iso_s, heat_capacity.zabransky_dict_const_s)
    if spline := next((each[cas] for each in (*splines, heat_capacity.zabransky_dict_sat_s) if cas in each), None):
        yield _Curve(spline.Tmin, spline.Tmax, spline.calculate)
    for row in _rows(heat_capacity.Cp_data_Perry_Table_153_100, cas):
        yield _fit(lambda *terms: dippr.EQ100(*terms) / 1e3, row, "A B C D E", "Tmin", "Tmax")
    for table in (heat_capacity.CRC_standard_data, heat_capacity.Cp_data_Poling):
        for row in _rows(table, cas):
            yield from _near_room(row["Cpl"])


def _pressures(cas: str) -> Iterator[_Curve]:
    for row in _rows(vapor_pressure.Psat_data_WagnerPoling, cas):
        yield _fit(vapor_pressure.Wagner, row, "Tc Pc A B C D", "Tmin", "Tmax")
    for row in _rows(vapor_pressure.Psat_data_VDI_PPDS_3, cas):
        yield _fit(vapor_pressure.Wagner, row, "Tc Pc A B C D", "Tm", "Tc")
    for row in _rows(vapor_pressure.Psat_data_Perrys2_8, cas):
        yield _fit(dippr.EQ101, row, "C1 C2 C3 C4 C5", "Tmin", "Tmax")
    for row in _rows(vapor_pressure.Psat_data_AntoinePoling, cas):
        yield _fit(vapor_pressure.Antoine, row, "A B C", "Tmin", "Tmax")
    for row in _rows(vapor_pressure.Psat_data_Landolt_Antoine, cas):
        yield _fit(vapor_pressure.Antoine, row | {"base": math.e}, "A B C base", "Tmin", "Tmax")
