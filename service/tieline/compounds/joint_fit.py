"""One vapour-pressure curve that fits the measured pressures, the boiling point and the liquid's heat capacity.

Under an activity model the liquid's Cp is the curvature of ln P. A fit to pressures alone leaves that almost free, so
the two are correlated together, as Ruzicka and Majer 1994 do. That also steadies the curve below its measurements.
"""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from tieline.compounds.correlations import WAGNER_PRUSS_PRESSURE, Correlation
from tieline.compounds.curve_estimates import Landmarks, estimate_liquid_volume, estimate_vapor_pressure
from tieline.compounds.liquid_data import Points
from tieline.compounds.translated_pr import OMEGA_A, OMEGA_B
from tieline.constants import R
from tieline.files.quantities import ATMOSPHERE
from tieline_api.results import Floats

Function = Callable[[Floats], Floats]
Evidence = tuple[Points, Floats]
"""Values, and how far each may be off: in ln P for a pressure, and in J/(mol K) for a heat capacity."""

_STEP = 1e-3
_TB_UNCERTAINTY = 0.004
_LARGEST_COEFFICIENT = 100.0
"""A weak pull towards 0. It keeps the problem well conditioned, and so the rounded result the same on every machine."""


def second_virial(known: Landmarks) -> Function:
    """Return that of Peng and Robinson, which is the default vapour."""
    m = 0.37464 + known.omega * (1.54226 - 0.26992 * min(known.omega, 0.5))
    volume = R * known.tc / known.pc
    return lambda T: volume * (OMEGA_B - OMEGA_A * known.tc / T * (1.0 + m * (1.0 - np.sqrt(T / known.tc))) ** 2)


def residual_cp(psat: Correlation, volume: Correlation, virial: Function, T: Floats) -> Floats:
    """Return the liquid's Cp less the ideal gas's that a vapour pressure implies, up to a few bar."""
    return _curvature(lambda T: np.log(psat(T)) + _imperfection(psat, volume, virial, T), T)


def _imperfection(psat: Correlation, volume: Correlation, virial: Function, T: Floats) -> Floats:
    """Return ln of the liquid's fugacity at P = 0 over its vapour pressure."""
    return np.asarray((virial(T) - volume(T)) * psat(T) / (R * T))


def _curvature(ln_f: Function, T: Floats) -> Floats:
    """Return -R d/dT (T^2 d ln f/dT). T is the last axis."""
    below, at, above = (ln_f(T * (1.0 + k * _STEP)) for k in (-1, 0, 1))
    return np.asarray(-R * ((above - below) / _STEP + (above - 2.0 * at + below) / _STEP**2))


def fit_jointly(known: Landmarks, pressures: Sequence[Evidence], residual: Evidence, t_min: float) -> Correlation:
    """Return the curve through the critical point that best fits these pressures and residual heat capacities."""
    tc, ln_pc, curve = known.tc, np.log(known.pc), estimate_vapor_pressure(known).value
    volume, virial = estimate_liquid_volume(known).value, second_virial(known)

    def terms(T: Floats) -> Floats:
        return np.asarray(np.power.outer(1.0 - T / tc, WAGNER_PRUSS_PRESSURE).T * tc / T)

    # Corresponding states give the shape up to the critical point, where nothing else does.
    hot = known.best_known_t + (tc - known.best_known_t) * np.linspace(0.2, 0.95, 6)
    pressures = [*pressures, (Points(hot, curve(hot), ""), np.full(hot.size, 0.04))]
    if tb := known.boiling_point:
        pressures.append((Points(np.array([tb]), np.array([ATMOSPHERE]), ""), np.array([_TB_UNCERTAINTY])))
    size = len(WAGNER_PRUSS_PRESSURE)
    rows = [np.eye(size) / _LARGEST_COEFFICIENT, *(terms(each.T) / doubt for each, doubt in pressures)]
    cp, cp_doubt = residual
    rows.append(_curvature(terms, cp.T) / cp_doubt)
    wanted = [np.zeros(size), *((np.log(each.values) - ln_pc) / doubt for each, doubt in pressures)]
    for _ in range(2):  # the vapour's share of the curvature depends a little on the result
        imperfection = partial(_imperfection, curve, volume, virial)
        heats = (cp.values - _curvature(imperfection, cp.T)) / cp_doubt
        solution = np.linalg.lstsq(np.hstack(rows).T, np.hstack([*wanted, heats]))[0]
        curve = Correlation(
            "wagner-pruss", (*(round(each, 4) + 0.0 for each in solution.tolist()), tc, known.pc), t_min, tc
        )
    return curve
