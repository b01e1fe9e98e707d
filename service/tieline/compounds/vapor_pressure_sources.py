"""Choosing a compound's vapour pressure, and mending one that cannot carry the liquid's heat capacity."""

import functools
import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tieline.compounds import tables, translated_pr
from tieline.compounds.correlations import Correlation
from tieline.compounds.curve_checks import objection
from tieline.compounds.curve_choice import Candidate, borne_out, credible_fits
from tieline.compounds.curve_estimates import LOWEST_TR, Landmarks, estimate_liquid_volume, estimate_vapor_pressure
from tieline.compounds.heat_capacity import HeatCapacityFit, heat_capacity_curve
from tieline.compounds.joint_fit import Evidence, fit_jointly, residual_cp, second_virial
from tieline.compounds.liquid_data import Points, estimate_residual_cp, find_liquid_cp, sampled
from tieline.compounds.reference_curves import reference_curves
from tieline.compounds.sourced import Sourced
from tieline.compounds.vapor_pressure_tables import LEAST_MEASURED, antoine_fits, wide_fits
from tieline.constants import T_REFERENCE
from tieline.files.quantities import ATMOSPHERE, ZERO_CELSIUS
from tieline_api.results import Floats

UNMEASURED = "estimated from tb, tc and pc"
"""The start of the source of a curve that rests on no measured pressure but the boiling point."""

_ESTIMATE = "Rowlinson and Bondi"
_MEASURED_CP, _ESTIMATED_CP = 0.015, 0.05
"""The relative uncertainty of each. A published curve is kept within three times the first, or six times the second."""
_CP_BY_DISTANCE = 0.001
"""What each kelvin from the nearest measurement adds."""
_EXTRAPOLATING = (tables.PERRY_LIQUID_CP.source, tables.CHEMSEP.source)
"""Their stated ranges go beyond the measurements, which are mostly near room temperature."""
_LARGE_OMEGA = 0.4
"""Above it the estimate falls steeply with T, which the residual Cp of measured glycols and amines does not."""
_MOST_DISTORTION = 0.035
"""How far a refit may leave its source in ln P, where that is well measured."""


class Choice(NamedTuple):
    curve: Candidate | None
    """Up to the critical point."""
    pressures: Points | None
    """The published values that it rests on, over their own range."""


def cold_pressure(pressures: Points | None, tb: float, tm: float | None) -> tuple[float, float] | None:
    """Return T and P at room temperature, or the nearest at which the liquid's pressure can be measured."""
    if pressures is None:
        return None
    measurable = float(np.interp(math.log(LEAST_MEASURED), np.log(pressures.values), pressures.T))
    T = max(T_REFERENCE, measurable, tm or 0.0)
    if not pressures.T[0] <= T <= min(pressures.T[-1], tb - 10.0):
        return None
    return T, math.exp(_ln_pressure(pressures, T))


@functools.lru_cache(maxsize=1024)
def find_vapor_pressure(cas: str, known: Landmarks, cp_ig: HeatCapacityFit | None, tm: float | None) -> Choice:
    cp = find_liquid_cp(cas, known, cp_ig) if cp_ig else None
    return choose_vapor_pressure(cas, published_pressures(cas, known), known, cp_ig, cp, tm)


def choose_vapor_pressure(
    cas: str,
    published: Sequence[Choice],
    known: Landmarks,
    cp_ig: HeatCapacityFit | None,
    cp: Points | None,
    tm: float | None,
) -> Choice:
    """Return the best published curve that can be reconciled with the liquid's Cp, or else the best as it stands."""
    best = published[0] if published else Choice(None, None)
    if cp_ig is None or not (published or (cp and known.boiling_point)):
        return best
    measured = [each for each in published[1:] if each.pressures and each.pressures.source != translated_pr.SOURCE]
    # Equilibria matter more than duties, so in the end it is the heat capacity that gives way to a wide fit.
    for each, slack in [(best, 1.0), *((other, 1.0) for other in measured), (best, 3.0)]:
        heats, doubt = _residual_heat_capacities(known, cp_ig, cp, _coldest(known, each, cp, tm))
        if curve := _reconciled(cas, each, known, (heats, slack * doubt), each is not best):
            return each._replace(curve=curve)
    return best


def _reconciled(cas: str, published: Choice, known: Landmarks, residual: Evidence, is_rival: bool) -> Candidate | None:
    (wide, pressures), (heats, doubt) = published, residual
    t_min, is_reference = float(heats.T[0]), bool(reference_curves(cas))

    def carries_cp(curve: Correlation, doubts: float) -> bool:
        implied = residual_cp(curve, estimate_liquid_volume(known).value, second_virial(known), heats.T)
        return bool((np.abs(implied - heats.values) < doubts * doubt).all())

    if wide:
        fits = carries_cp(wide.value, 6.0 if is_reference or heats.source == _ESTIMATE else 3.0)
        # Where the curve of a liquefied gas misses its own equation's Cp, the fault is that of the vapour model.
        if fits or (is_reference and known.best_known_t < T_REFERENCE):
            return wide

    backbone = _from_tc_pr(cas, known) or sampled(replace(estimate_vapor_pressure(known).value, t_min=t_min), "")
    evidence = [] if wide else [_weighed(backbone, t_min, 0.1 if backbone.source else 0.2)]
    basis = f"{UNMEASURED}, and"
    if pressures:
        evidence.append(_weighed(pressures, t_min, 0.001 if is_reference else 0.004 if wide else 0.005))
        basis = f"{pressures.source}, {pressures.T[0]:.0f} to {pressures.T[-1]:.0f} K, refitted with"
    curve = fit_jointly(known, evidence, residual, t_min)
    if pressures and not (wide or is_rival) and _is_distorted(curve, evidence[-1]):
        # A narrow fit that bends as no liquid does is less sure than it seems.
        points, uncertainty = evidence.pop()
        evidence.append((points, 3.0 * uncertainty))
        curve = fit_jointly(known, evidence, residual, t_min)
    for firmness in () if wide or is_rival or known.omega <= _LARGE_OMEGA else (2.0, 4.0, 8.0):
        # The many points of a narrow fit outvote the Cp. They give way a little, and more where it is far off.
        if carries_cp(curve, 2.0):
            break
        firmer = fit_jointly(known, evidence, (heats, doubt / firmness), t_min)
        leeway = 1.0 if firmness > 2.0 or carries_cp(curve, 3.5) else 2.0
        if objection("psat", firmer, known) or (pressures and _is_distorted(firmer, evidence[-1], leeway)):
            break
        curve = firmer
    if objection("psat", curve, known) or ((wide or is_rival) and _is_distorted(curve, evidence[-1])):
        return None
    return Sourced(curve, f"{basis} the liquid's Cp of {heats.source}")


def _coldest(known: Landmarks, published: Choice, cp: Points | None, tm: float | None) -> float:
    """A measured heat capacity carries the curve below its measured pressures, down to the melting point."""
    t_min = float(published.pressures.T[0]) if published.pressures else math.inf
    if cp and not published.curve:
        t_min = min(t_min, max(float(cp.T[0]) - 25.0, min(ZERO_CELSIUS, 0.6 * known.best_known_t), tm or 0.0))
    return round(min(max(t_min, 0.2 * known.tc), 0.95 * known.best_known_t), 2)


def _residual_heat_capacities(known: Landmarks, cp_ig: HeatCapacityFit, cp: Points | None, t_min: float) -> Evidence:
    """From `t_min` to just above the boiling point. Past its measurements a liquid follows the estimate's shape."""
    gas, T = heat_capacity_curve(cp_ig), np.linspace(t_min, min(1.05 * known.best_known_t, 0.85 * known.tc), 12)
    residual, doubt = estimate_residual_cp(known, T), np.full(T.size, _ESTIMATED_CP)
    if cp:
        edge = np.clip(T, cp.T[0], cp.T[-1])
        at_edge = cp(edge) - gas(edge)
        residual = residual + at_edge - estimate_residual_cp(known, edge)
        if known.omega > _LARGE_OMEGA:
            residual = np.where(edge < T, np.maximum(residual, at_edge), residual)
        surest = edge if cp.source not in _EXTRAPOLATING else cp.nearest(min(T_REFERENCE, known.best_known_t))
        doubt = np.minimum(_MEASURED_CP + _CP_BY_DISTANCE * np.abs(T - surest), _ESTIMATED_CP)
    # Few liquids are handled far below both room temperature and their boiling point.
    doubt = doubt + _CP_BY_DISTANCE * np.maximum(min(ZERO_CELSIUS, 0.7 * known.best_known_t) - T, 0.0)
    return Points(T, residual, cp.source if cp else _ESTIMATE), doubt * (gas(T) + residual)


def _weighed(pressures: Points, t_min: float, doubt: float) -> Evidence:
    """A narrow range counts for few points. Pressures are best known from 10 kPa up, and hardly at all below 1 Pa."""
    usable = np.flatnonzero(min(t_min - 0.01, pressures.T[-1]) <= pressures.T)
    count = np.clip(round(25.0 * math.log(pressures.T[-1] / pressures.T[usable[0]])), 3, 20)
    kept = usable[np.linspace(0, usable.size - 1, count).round().astype(int)]
    P = pressures.values[kept]
    decades_below = np.maximum(np.log10(1e4 / P), 0.0)
    return Points(pressures.T[kept], P, pressures.source), doubt * (1.0 + decades_below**3 + 2.0 * (P > 3e5))


def _is_distorted(curve: Correlation, evidence: Evidence, leeway: float = 1.0) -> bool:
    """Whether the heat capacity has pulled the curve from its source, as it does where the vapour associates."""
    pressures, doubt = evidence
    misses = np.abs(np.log(curve(pressures.T) / pressures.values))
    return bool((misses > np.maximum(4.0 * leeway * doubt, _MOST_DISTORTION))[pressures.values < 5e5].any())


def tabulated_pressures(cas: str, known: Landmarks) -> Points | None:
    return next((each.pressures for each in published_pressures(cas, known)), None)


@functools.lru_cache(maxsize=1024)
def published_pressures(cas: str, known: Landmarks) -> tuple[Choice, ...]:
    """Best first: the fits up to the critical point, then Antoine's, then the curve behind tc-PR."""
    if reference := reference_curves(cas):
        fit = Sourced(reference["psat"], tables.HEOS.source_of(cas))
        return (Choice(fit, _below_tc(fit, known, 80)),)
    wide, narrow = _credible(wide_fits(cas, LOWEST_TR * known.tc), known), _credible(antoine_fits(cas), known)
    narrow += [fit for fit in wide if fit.value.t_max < 0.9 * known.tc]
    wide = [fit for fit in wide if fit not in narrow]
    if witness := _from_tc_pr(cas, known):
        narrow = [fit for fit in narrow if _gap(fit.value, witness) < 0.2]
        if any(_gap(fit.value, witness) < 0.05 for fit in narrow):
            wide = [fit for fit in wide if _gap(fit.value, witness) < 0.12]

    def ranked(fits: list[Candidate]) -> list[Candidate]:
        # All of them fit the boiling point. They part at the low pressures where a liquid is mostly handled.
        best = borne_out(fits, 0.8 * known.best_known_t, 0.03)
        return sorted(fits, key=lambda fit: fit is not best)

    return (
        *(Choice(fit, _below_tc(fit, known, 80)) for fit in ranked(wide)),
        *(Choice(None, _below_tc(fit, known, 25)) for fit in ranked(narrow)),
        *([Choice(None, witness)] if witness else []),
    )


def _below_tc(fit: Candidate, known: Landmarks, count: int) -> Points:
    return sampled(replace(fit.value, t_max=min(fit.value.t_max, 0.999 * known.tc)), fit.source, count)


def _gap(fit: Correlation, witness: Points) -> float:
    shared = (fit.t_min <= witness.T) & (fit.t_max >= witness.T) & (witness.values > LEAST_MEASURED)
    return float(np.abs(np.log(fit(witness.T[shared]) / witness.values[shared])).mean()) if shared.any() else 0.0


def _from_tc_pr(cas: str, known: Landmarks) -> Points | None:
    if (found := translated_pr.vapor_pressures(cas)) is None or found[0][-1] >= known.tc:
        return None
    points = Points(*found, translated_pr.SOURCE)
    tb = known.boiling_point
    return points if tb and abs(_ln_pressure(points, tb) - math.log(ATMOSPHERE)) < 0.08 else None


def _ln_pressure(points: Points, T: float | Floats) -> Floats:
    return np.asarray(np.interp(-1.0 / np.asarray(T), -1.0 / points.T, np.log(points.values)))


def _credible(fits: Iterable[Candidate], known: Landmarks) -> list[Candidate]:
    return [fit for fit in credible_fits("psat", fits, known) if _meets_landmarks(fit.value, known)]


def _meets_landmarks(psat: Correlation, known: Landmarks) -> bool:
    """Whether the curve boils within about 3 K of tb, and heads for the critical point."""
    estimate = estimate_vapor_pressure(known).value
    for landmark, tolerance in ((known.best_known_t, 0.1 if known.boiling_point else 0.15), (known.tc, 0.25)):
        T = psat.nearest(landmark)
        distance = abs(math.log(estimate(T) / estimate(landmark))) if known.tc >= T else math.inf
        if not abs(math.log(psat(T) / estimate(T))) <= tolerance + 0.1 * distance:
            return False
    return True
