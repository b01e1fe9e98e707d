"""Following a two-phase line by prediction and correction (after Michelsen 1980), and finding points on it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from scipy.optimize import brentq

from tieline.constants import T_MIN
from tieline.kernels import Vector
from tieline.solvers.two_phase_line import LN_T, LN_V_FIRST, LN_V_SECOND, LinePoint, TwoPhaseLine, gap_of

_MOST_POINTS = 1500
_NEAR_CRITICAL = 0.5
_LEAP = 0.05
"""From a gap this small, one step goes to the same gap on the other side of the critical point."""


class End(Enum):
    LOW = auto()
    """The line came down to the lowest pressure, or to the lowest temperature."""
    PRESSURE_LIMIT = auto()
    CRITICAL_POINT = auto()
    STALLED = auto()


@dataclass(frozen=True)
class Trace:
    """Points in order. Every turning point of T and of P is among them."""

    line: TwoPhaseLine
    points: list[LinePoint]
    end: End

    @property
    def came_back(self) -> bool:
        """Whether it returned to low pressure with the second phase as the vapour, having drawn that line too."""
        return self.end is End.LOW and bool(self.points[-1].gap[-1] < -2.0)


def crosses_critical_point(before: LinePoint, after: LinePoint) -> bool:
    return bool(before.gap @ after.gap < 0.0)


def trace(
    line: TwoPhaseLine, start: LinePoint, min_pressure: float, max_pressure: float, stop_at_critical: bool = False
) -> Trace:
    points, length = [start], 0.1
    while len(points) < _MOST_POINTS and length > 1e-7:
        here = points[-1]
        length = _step_length(here, length)
        there = _advance(line, here, length, points[-2] if len(points) > 1 else None)
        if there is None:
            if here.T < 1.05 * T_MIN:
                return Trace(line, points, End.LOW)
            length *= 0.3
            continue
        for point in (*_turning_points(line, here, there), there):
            for limit, end in ((max_pressure, End.PRESSURE_LIMIT), (min_pressure * (1.0 - 1e-9), End.LOW)):
                if (points[-1].P - limit) * (point.P - limit) <= 0.0:
                    return Trace(line, [*points, at_pressure(line, points[-1], point, limit)], end)
            points.append(point)
        if stop_at_critical and crosses_critical_point(here, there):
            return Trace(line, points, End.CRITICAL_POINT)
        length *= 1.8 if there.corrections <= 3 else 1.0 if there.corrections <= 4 else 0.6
    return Trace(line, points, End.STALLED)


def _step_length(here: LinePoint, wanted: float) -> float:
    """Keep the points close enough to draw a smooth line, and none too near a critical point."""
    tangent, gap = here.tangent, here.gap
    pace = max(
        abs(tangent[LN_T]) / 0.012,
        abs(here.ln_P_slope) / (0.25 if here.P < 5e5 else 0.06),
        np.abs(tangent[LN_V_FIRST:]).max() / 0.3,
    )
    length, size = min(wanted, 1.0 / pace), float(np.linalg.norm(gap))
    closing = -float(gap @ gap_of(tangent)) / size
    if closing * length <= 0.5 * size:
        return length
    may_leap = size < _LEAP * max(1.0, 0.4 * math.sqrt(len(gap))) and closing * wanted > 0.8 * size
    return (2.0 if may_leap else 0.5) * size / closing


def _normal(here: LinePoint, direction: Vector) -> Vector:
    """Return the plane to correct in. Near a critical point it holds the gap, which shuts out the trivial solution."""
    gap = here.gap
    size = np.linalg.norm(gap)
    if size > _NEAR_CRITICAL or abs(gap @ gap_of(direction)) < 0.2 * size * np.linalg.norm(direction):
        return direction
    normal = np.append(gap[:-1], np.zeros(3))
    normal[LN_V_FIRST], normal[LN_V_SECOND] = gap[-1], -gap[-1]
    return normal / size


def _advance(line: TwoPhaseLine, here: LinePoint, length: float, earlier: LinePoint | None) -> LinePoint | None:
    guess = here.unknowns + length * here.tangent
    if earlier is not None and (back := np.linalg.norm(here.unknowns - earlier.unknowns)) > 0.1 * length:
        guess += 0.5 * length**2 * (here.tangent - earlier.tangent) / back
    there = line.correct(guess, _normal(here, here.tangent), here.tangent)
    if there is None or np.linalg.norm(there.gap) < 1e-4:
        return None
    # A long correction or a sharp turn may have jumped to another line.
    on_course = np.linalg.norm(there.unknowns - guess) < 0.3 * length and there.tangent @ here.tangent > 0.9
    return there if on_course else None


def between(line: TwoPhaseLine, before: LinePoint, after: LinePoint, t: float) -> LinePoint:
    """Return the point this share of the way between two neighbours."""
    if t in (0.0, 1.0):
        return after if t else before
    chord = after.unknowns - before.unknowns
    length = float(np.linalg.norm(chord))

    def hermite(start: Vector, end: Vector, start_slope: Vector, end_slope: Vector) -> tuple[Vector, Vector]:
        a, b = length * start_slope - (end - start), (end - start) - length * end_slope
        bend = (1.0 - t) * a + t * b
        return start + t * (end - start + (1.0 - t) * bend), end - start + (1.0 - 2.0 * t) * bend + t * (1 - t) * (
            b - a
        )

    guess, slope = hermite(before.unknowns, after.unknowns, before.tangent, after.tangent)
    point = line.correct(guess, _normal(before, chord), chord) if np.linalg.norm(gap_of(guess)) > 5e-4 else None
    if point is not None:
        return point
    # At the critical point itself the equations are singular, and the interpolation is the better answer.
    ends = np.array([[before.P], [after.P], [before.P * before.ln_P_slope], [after.P * after.ln_P_slope]])
    (P,), (P_slope,) = hermite(*ends)
    speed = float(np.linalg.norm(slope))
    return LinePoint(guess, slope / speed, float(P), float(P_slope / P) / speed, 0)


def where(line: TwoPhaseLine, before: LinePoint, after: LinePoint, excess: Callable[[LinePoint], float]) -> LinePoint:
    """Return the point between two neighbours at which `excess` changes sign."""
    t = brentq(lambda t: excess(between(line, before, after, t)), 0.0, 1.0, xtol=1e-11, disp=False)
    return between(line, before, after, t)


def at_pressure(line: TwoPhaseLine, before: LinePoint, after: LinePoint, P: float) -> LinePoint:
    return where(line, before, after, lambda point: point.P / P - 1.0)


def critical_point(line: TwoPhaseLine, before: LinePoint, after: LinePoint) -> LinePoint:
    return where(line, before, after, lambda point: float(point.gap @ before.gap))


def _turning_points(line: TwoPhaseLine, before: LinePoint, after: LinePoint) -> list[LinePoint]:
    slopes: tuple[Callable[[LinePoint], float], ...] = (lambda p: p.tangent[LN_T], lambda p: p.ln_P_slope)
    found = [where(line, before, after, slope) for slope in slopes if slope(before) * slope(after) < 0.0]
    return sorted(found, key=lambda point: math.dist(point.unknowns, before.unknowns))
