"""A liquid's tabulated heat capacity, and the single densities that handbooks list."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tieline.compounds import tables
from tieline.compounds.correlations import Correlation
from tieline.compounds.curve_choice import cells_of
from tieline.compounds.curve_estimates import Landmarks
from tieline.compounds.heat_capacity import HeatCapacityFit, heat_capacity_curve
from tieline.compounds.reference_curves import reference_liquid_cp
from tieline.compounds.sourced import Sourced, listed
from tieline.constants import T_REFERENCE, R
from tieline_api.results import Floats

ROOM_T = 293.15
_ZABRANSKY = "Zabransky et al."
_CHEMSEP_FORMS = {16.0: "chemsep16", 3.0: "dippr100", 4.0: "dippr100", 100.0: "dippr100"}


class Points(NamedTuple):
    """Values at one or more rising temperatures."""

    T: Floats
    values: Floats
    source: str

    def nearest(self, T: float) -> float:
        return float(np.clip(T, self.T[0], self.T[-1]))

    def __call__(self, T: float | Floats) -> Floats:
        return np.asarray(np.interp(T, self.T, self.values))


def sampled(curve: Correlation, source: str, count: int = 40) -> Points:
    T = np.linspace(curve.t_min, curve.t_max, count)
    return Points(T, curve(T), source)


def estimate_residual_cp(known: Landmarks, T: float | Floats) -> Floats:
    """Return the liquid's Cp less the ideal gas's, after Rowlinson and Bondi (Poling et al. 2001, equation 6-6.4)."""
    tr = np.minimum(np.asarray(T) / known.tc, 0.95)
    tau = 1.0 - tr
    reduced = 1.586 + 0.49 / tau + known.omega * (4.2775 + 6.3 * np.cbrt(tau) / tr + 0.4355 / tau)
    return np.asarray(R * np.maximum(reduced, 1.0))  # the negative omega of a metal would take it below 0


@functools.lru_cache(maxsize=1024)
def find_liquid_cp(cas: str, known: Landmarks, cp_ig: HeatCapacityFit) -> Points | None:
    """Return the table that most others agree with. A lone one that is far from the estimate is a misprint."""
    if reference := reference_liquid_cp(cas):
        return Points(*reference, tables.HEOS.source_of(cas))
    gas, usual = heat_capacity_curve(cp_ig), min(T_REFERENCE, known.best_known_t)

    def over_estimate(points: Points, T: float) -> float:
        T = points.nearest(T)
        return float(points(T) / (gas(T) + estimate_residual_cp(known, T)))

    def is_credible(points: Points) -> bool:
        ratios = [over_estimate(points, T) for T in (0.8 * usual, usual, known.best_known_t)]
        return points.T[0] < 0.9 * known.tc and 0.45 < min(ratios) < 2.5 and max(ratios) < 1.7 * min(ratios)

    def support(points: Points) -> tuple[int, bool, bool]:
        T = points.nearest(usual)
        votes = sum(abs(over_estimate(other, T) / over_estimate(points, T) - 1.0) < 0.05 for other in found)
        return votes, abs(T - usual) < 30.0, votes > 1 and points.T.size > 1

    found = list(filter(is_credible, _heat_capacities(cas)))
    if (best := max(found, key=support, default=None)) is None:
        return None
    is_vouched_for = support(best)[0] > 1 or best.source in (_ZABRANSKY, tables.PERRY_LIQUID_CP.source)
    return best if is_vouched_for or 0.66 < over_estimate(best, usual) < 1.4 else None


def _heat_capacities(cas: str) -> Iterator[Points]:
    splines: dict[str, list[Correlation]] = {}
    for cells in tables.search_number("Heat Capacity/Zabransky.tsv", cas):
        t_min, t_max, *terms = (float(cell or 0.0) for cell in cells[4:10])
        if any(terms) and t_min < t_max:
            coefficients = (*(R * term / 100.0**power for power, term in enumerate(terms)), 0.0)
            splines.setdefault(cells[2].strip(), []).append(Correlation("dippr100", coefficients, t_min, t_max))
    # At constant pressure, else along the saturation line. They differ only well above the boiling point.
    if pieces := next((splines[kind] for kind in ("p", "C", "sat") if kind in splines), None):
        T, cp = np.hstack([sampled(piece, "", 15)[:2] for piece in pieces])
        yield Points(np.sort(T), cp[T.argsort(kind="stable")], _ZABRANSKY)
    if row := tables.PERRY_LIQUID_CP.row(cas):
        coefficients = tuple(each / 1e3 for each in cells_of(row, "A B C D E"))
        yield sampled(Correlation("dippr100", coefficients, row["Tmin"], row["Tmax"]), tables.PERRY_LIQUID_CP.source)
    for cp in listed(cas, "Cpl", [tables.CRC_STANDARD, tables.POLING]):
        yield Points(np.array([T_REFERENCE]), np.array([cp.value]), cp.source)
    row = tables.CHEMSEP.row(cas)
    if form := _CHEMSEP_FORMS.get(row.get("Cpl_eqno", 0.0)):
        fit = Correlation(form, tuple(cells_of(row, "A B C D E", "Cpl_")), row["Cpl_Tmin"], row["Cpl_Tmax"])
        per_kmol = sampled(fit, tables.CHEMSEP.source)
        yield per_kmol._replace(values=per_kmol.values / 1e3)


def handbook_volumes(cas: str, molar_mass: float) -> list[Sourced[float]]:
    """Return molar volumes near 20 degC. The caller has to know that the compound is a liquid there."""
    densities = listed(cas, "rho", [tables.CRC_ORGANIC, tables.CRC_INORGANIC])
    volumes = [Sourced(molar_mass / (1e3 * each.value), each.source) for each in densities if each.value > 550.0]
    if volume := tables.common_chemistry(cas).get("Vml"):
        volumes.append(Sourced(volume, tables.COMMON_CHEMISTRY))
    return volumes + listed(cas, "Vm", [tables.CRC_LIQUID_VOLUME])
