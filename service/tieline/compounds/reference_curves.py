"""The saturation and transport curves of the reference equations, refitted to short forms.

`thermo` holds them as polynomials of degree 24, whose derivatives ripple and which cannot be extrapolated at all.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tieline.compounds import tables
from tieline.compounds.correlations import WAGNER_PRUSS_DENSITY, WAGNER_PRUSS_PRESSURE, Correlation
from tieline.numerics.rounding import rounded
from tieline_api.results import Floats

_POINTS = 60


@functools.lru_cache(maxsize=256)
def reference_curves(cas: str) -> Mapping[str, Correlation]:
    """Return "psat", "hvap" and "liquid_volume", or nothing for a compound without a reference equation."""
    fits, row = tables.reference_fits().get(cas), tables.HEOS.row(cas)
    if not fits or not {"Tc", "Pc", "Vc"} <= row.keys():
        return {}
    psat = _vapor_pressure(fits["VaporPressure"], row["Tc"], row["Pc"])
    return {
        "psat": psat,
        "hvap": _heat_of_vaporization(fits["EnthalpyVaporization"], row["Tc"]),
        "liquid_volume": _liquid_volume(fits["VolumeLiquid"], psat.t_min, row["Tc"], row["Vc"]),
    }


def _vapor_pressure(fit: Mapping[str, Any], tc: float, pc: float) -> Correlation:
    T = np.linspace(fit["Tmin"], tc, _POINTS)
    ln_p = _polynomial(fit, T, fit["Tmin"], fit["Tmax"])
    terms = np.power.outer(1.0 - T / tc, WAGNER_PRUSS_PRESSURE) * (tc / T)[:, None]
    # Nothing is measured below 1 Pa, so the curve there must not spoil the rest.
    weights = np.where(ln_p > 0.0, 1.0, 0.1)
    coefficients = _least_squares(terms, ln_p - np.log(pc), weights)
    return Correlation("wagner-pruss", (*coefficients, tc, pc), fit["Tmin"], tc)


def _heat_of_vaporization(fit: Mapping[str, Any], tc: float) -> Correlation:
    T = np.linspace(fit["Tmin"], fit["Tmax"], _POINTS)
    ln_tau = np.log(1.0 - T / fit["Tc"])
    ln_heat = _polynomial(fit, ln_tau, ln_tau[-1], ln_tau[0])
    terms = np.column_stack([np.ones_like(T), np.vander(T / tc, 4, increasing=True) * np.log(1.0 - T / tc)[:, None]])
    ln_a, *exponent = _least_squares(terms, ln_heat, np.ones_like(T))
    return Correlation("dippr106", (rounded(np.exp(ln_a), 7), *exponent, tc), fit["Tmin"], tc)


def _liquid_volume(fit: Mapping[str, Any], t_min: float, tc: float, vc: float) -> Correlation:
    T = np.linspace(max(t_min, fit["Tmin"]), fit["Tmax"], _POINTS)
    density = vc / _polynomial(fit, T, fit["Tmin"], fit["Tmax"])
    coefficients = _least_squares(np.power.outer(1.0 - T / tc, WAGNER_PRUSS_DENSITY), density - 1.0, 1.0 / density)
    return Correlation("wagner-pruss-density", (*coefficients, tc, vc), float(T[0]), tc)


def reference_liquid_cp(cas: str) -> tuple[Floats, Floats] | None:
    """Return temperatures, and the saturated liquid's Cp at each."""
    if not (fit := tables.reference_fits().get(cas, {}).get("HeatCapacityLiquid")):
        return None
    T = np.linspace(fit["Tmin"], fit["Tmax"], _POINTS)
    return T, _polynomial(fit, T, fit["Tmin"], fit["Tmax"])


def reference_gas_densities(cas: str) -> list[tuple[float, float, float]]:
    """Return T, P and the molar density at a few states of a compressed gas."""
    return [(float(row["T"]), float(row["P"]), float(row["density"])) for row in _gas_rows() if row["cas"] == cas]


@tables.once
def _gas_rows() -> list[dict[str, str]]:
    return tables.bundled_rows("reference_gases.csv")


def reference_transport(cas: str) -> dict[str, Correlation]:
    """Return those of the five transport curves that have a reference correlation which a short form can follow."""
    fits = tables.reference_fits().get(cas, {})
    curves: dict[str, Correlation | None] = {}
    if fit := fits.get("SurfaceTension"):
        curves["surface_tension"] = _surface_tension(fit)
    if fit := fits.get("ViscosityLiquid"):
        # Both ends are too steep to follow: the critical point, and a liquid that is nearly a glass.
        T = np.geomspace(max(fit["Tmin"], 0.35 * fit["Tmax"]), 0.97 * fit["Tmax"], _POINTS)
        curves["liquid_viscosity"] = _dippr101(T, _polynomial(fit, T, fit["Tmin"], fit["Tmax"]), (2.0, 6.0))
    if fit := fits.get("ThermalConductivityLiquid"):
        T = np.linspace(fit["Tmin"], fit["Tmax"], _POINTS)
        values = _polynomial(fit, T, fit["Tmin"], fit["Tmax"])
        coefficients = _least_squares(np.vander(T, 5, increasing=True), values, 1.0 / values)
        curves["liquid_conductivity"] = Correlation("dippr100", tuple(coefficients), fit["Tmin"], fit["Tmax"])
    for key, name in (("vapor_viscosity", "ViscosityGas"), ("vapor_conductivity", "ThermalConductivityGas")):
        if fit := fits.get(name):
            T = np.geomspace(fit["Tmin"], fit["Tmax"], _POINTS)
            values = _polynomial(fit, T, fit["Tmin"], fit["Tmax"])
            curves[key] = _dippr101(T, np.log(values), (1.0,)) if values.min() > 0.0 else None
    return {key: curve for key, curve in curves.items() if curve}


def _surface_tension(fit: Mapping[str, Any]) -> Correlation | None:
    """The last few kelvins are left out: some of the polynomials swing wildly there."""
    tc = fit["Tc"]
    tr = np.linspace(fit["Tmin"], min(fit["Tmax"], 0.96 * tc), _POINTS) / tc
    ln_tau, ones = np.log(1.0 - tr), np.ones_like(tr)
    logarithms = _polynomial(fit, ln_tau, np.log(1.0 - fit["Tmax"] / tc), ln_tau[0])
    terms = np.column_stack([ones, np.vander(tr, 3, increasing=True) * ln_tau[:, None]])
    ln_a, *exponent = coefficients = _least_squares(terms, logarithms, ones)
    if np.abs(terms @ coefficients - logarithms).max() > 0.05:
        return None
    return Correlation("dippr106", (rounded(np.exp(ln_a), 7), *exponent, 0.0, tc), fit["Tmin"], tc)


def _dippr101(T: Floats, logarithms: Floats, powers: Sequence[float]) -> Correlation | None:
    """Return the closest fit with one of these as its last coefficient, unless that strays by over 10 %."""
    ones, best, least = np.ones_like(T), None, 0.1
    for power in powers:
        terms = np.column_stack([ones, 1.0 / T, np.log(T), T**power])
        coefficients = _least_squares(terms, logarithms, ones)
        if (error := float(np.abs(terms @ coefficients - logarithms).max())) < least:
            best, least = Correlation("dippr101", (*coefficients, power), float(T[0]), float(T[-1])), error
    return best


def _polynomial(fit: Mapping[str, Any], x: Floats, low: float, high: float) -> Floats:
    return np.asarray(np.polyval(fit["coeffs"], (2.0 * x - low - high) / (high - low)))


def _least_squares(terms: Floats, values: Floats, weights: Floats) -> list[float]:
    """Few digits are kept, so that the package's id does not depend on the linear algebra library.

    A term that is negligible over the range is left out: its coefficient would be huge, and wild further out.
    """
    used = np.abs(terms).max(axis=0) > 1e-9
    solution = np.zeros(terms.shape[1])
    scaled = terms[:, used] * weights[:, None]
    sizes = np.linalg.norm(scaled, axis=0)
    shares = np.linalg.lstsq(scaled / sizes, values * weights)[0]
    # A term that the curve does not have comes out as round-off, which differs between machines.
    solution[used] = np.where(np.abs(shares) > 1e-8 * np.abs(shares).max(), shares, 0.0) / sizes
    return [rounded(each, 7) for each in solution]
