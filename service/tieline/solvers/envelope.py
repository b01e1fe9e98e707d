"""The phase envelope and the critical points of a feed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from tieline.kernels import Vector
from tieline.models.constants import P_MAX, P_MIN
from tieline.solvers import report
from tieline.solvers.continuation import End, Trace, critical_point, crosses_critical_point, trace
from tieline.solvers.critical import find_critical_points
from tieline.solvers.feed import set_feed
from tieline.solvers.flash import flash_point
from tieline.solvers.probes import METASTABLE, STABLE, UNSTABLE, judge_spare
from tieline.solvers.two_phase_line import TwoPhaseLine
from tieline.solvers.worker import Worker
from tieline_api.envelope import Curve, Envelope, StatePoint
from tieline_api.errors import NotConverged

_START_PRESSURES = (1e4, 1e5, 1e3, 5e5)
_CRITICAL_SCAN_STEPS = 150
_WATER_BIAS = -5.0


@dataclass(frozen=True)
class _Vertex:
    state: StatePoint
    vapor_fraction: float
    stability: int


def critical_points(worker: Worker, z: Vector) -> tuple[StatePoint, ...]:
    """Return the critical points at which the feed is stable as one phase, hottest first."""
    return _stable_ones(worker, z, _all_critical_points(worker, z))


def _all_critical_points(worker: Worker, z: Vector) -> list[StatePoint]:
    found = np.zeros((8, 3))
    set_feed(worker.ws, z, False)
    count = find_critical_points(worker.ws, worker.ws.z, _CRITICAL_SCAN_STEPS, found)
    return [StatePoint(T, P, V) for T, P, V in sorted(found[:count].tolist(), reverse=True) if P_MIN < P < P_MAX]


def _stable_ones(worker: Worker, z: Vector, points: Sequence[StatePoint]) -> tuple[StatePoint, ...]:
    def is_stable(point: StatePoint) -> bool:
        flash_point(worker.ws, z, point.T, point.P, worker.row)
        return bool(worker.row[report.COUNT] == 1 and abs(worker.row[report.STATE_V] / point.V - 1.0) < 0.02)

    return tuple(filter(is_stable, points))


def envelope(worker: Worker, z: Vector, vapor_fractions: Sequence[float], max_pressure: float) -> Envelope:
    """Trace the envelope of mole fractions z. With free water it is that of the dry feed, plus the water dew line."""
    dry = _without_free_water(worker, z)
    if dry is None:
        return _Tracer(worker, z, max_pressure).envelope(vapor_fractions)
    result = _Tracer(worker, dry, max_pressure).envelope(vapor_fractions)
    wet = _Tracer(worker, z, max_pressure)
    water_dew = [replace(curve, kind="water-dew") for curve in _curves(wet.line(1.0, _WATER_BIAS)[0], "dew")]
    boundary = sum(curve.kind != "quality" for curve in result.curves)
    notice = "Water forms a phase of its own. Only the water dew line includes it: all else is for the dry feed."
    return replace(
        result,
        curves=(*result.curves[:boundary], *water_dew, *result.curves[boundary:]),
        warnings=(notice, *result.warnings, *wet.warnings),
    )


def _without_free_water(worker: Worker, z: Vector) -> Vector | None:
    """Return the dry feed, if it does not mix with as much water at ordinary conditions."""
    water = worker.ws.compounds.water
    if water < 0 or z[water] == 0.0 or np.count_nonzero(z) == 1:
        return None
    dry = np.where(np.arange(len(z)) == water, 0.0, z)
    dry /= dry.sum()
    flash_point(worker.ws, dry + (np.arange(len(z)) == water), 300.0, 1e7, worker.row)
    return dry if worker.row[report.COUNT] > 1 else None


class _Tracer:
    def __init__(self, worker: Worker, z: Vector, max_pressure: float) -> None:
        self.ws, self.max_pressure = worker.ws, max_pressure
        self.solved_critical = _all_critical_points(worker, z)
        self.stable_critical = _stable_ones(worker, z, self.solved_critical)
        self.warnings: list[str] = []

    def envelope(self, vapor_fractions: Sequence[float]) -> Envelope:
        pieces, dew = self.line(1.0)
        if dew is None or dew.end is not End.LOW or dew.points[0].gap @ dew.points[-1].gap > 0.0:
            pieces += [piece[::-1] for piece in reversed(self.line(0.0)[0])]
        if not pieces:
            raise NotConverged("No dew or bubble point was found at low pressure to start the envelope from.", "z")
        vertices = [vertex for piece in pieces for vertex in piece]
        if max(vertex.state.P for vertex in vertices) > self.max_pressure * (1.0 - 1e-6):
            self.warnings.append(f"The envelope is open: it ends at the limit of {self.max_pressure:.6g} Pa.")
        if any(vertex.stability != STABLE for vertex in vertices):
            self.warnings.append("Another phase forms along part of the envelope. `stable` is false on that part.")
        quality = [curve for fraction in vapor_fractions for curve in _curves(self.line(fraction)[0], "quality")]
        return Envelope(
            T=np.array([vertex.state.T for vertex in vertices]),
            P=np.array([vertex.state.P for vertex in vertices]),
            curves=(*_curves(pieces, None), *quality),
            critical_points=tuple(point for point in self.stable_critical if self.max_pressure >= point.P),
            cricondenbar=_highest_summit(pieces, "P"),
            cricondentherm=_highest_summit(pieces, "T"),
            warnings=tuple(self.warnings),
        )

    def line(self, fraction: float, water_bias: float = 0.0) -> tuple[list[list[_Vertex]], Trace | None]:
        """Trace a line from low pressure. Return its unbroken pieces, and the trace that they came from."""
        line, name = TwoPhaseLine(self.ws, fraction), f"The line of vapour fraction {fraction:g}"
        starts = (line.start(min(P, 0.1 * self.max_pressure), water_bias) for P in _START_PRESSURES)
        start = next(filter(None, starts), None)
        if start is None:
            self.warnings.append(f"{name} was not found at low pressure, and is left out.")
            return [], None
        traced = trace(line, start, self.max_pressure, stop_at_critical=0.0 < fraction < 1.0 or water_bias != 0.0)
        vertices = list(self._vertices(traced))
        if traced.end is End.STALLED and vertices[-1].stability == STABLE:
            last = vertices[-1].state
            self.warnings.append(f"{name} could not be followed beyond {last.T:.5g} K and {last.P:.6g} Pa.")
        return _without_loops(vertices), traced

    def _vertices(self, traced: Trace) -> Iterator[_Vertex]:
        line, fraction = traced.line, traced.line.fraction
        for before, point in pairwise([None, *traced.points]):
            assert point is not None
            if before is not None and crosses_critical_point(before, point):
                crossing = critical_point(line, before, point)
                yield self._critical_vertex(StatePoint(crossing.T, crossing.P, float(line.phases(crossing)[2][0])))
                if traced.end is End.CRITICAL_POINT:
                    return
            if np.linalg.norm(point.gap) > 1e-5:
                line.put_in_spare(point)
                state = StatePoint(point.T, point.P, float(self.ws.spare.beta[:2] @ self.ws.spare.v[:2]))
                yield _Vertex(state, fraction if line.first_is_lighter(point) else 1 - fraction, judge_spare(self.ws))

    def _critical_vertex(self, traced: StatePoint) -> _Vertex:
        """Take the directly solved point in place of the interpolated one."""
        for solved in self.solved_critical:
            if abs(solved.T / traced.T - 1.0) + abs(solved.P / traced.P - 1.0) < 1e-3:
                return _Vertex(solved, np.nan, STABLE if solved in self.stable_critical else METASTABLE)
        return _Vertex(traced, np.nan, METASTABLE)


def _without_loops(vertices: list[_Vertex]) -> list[list[_Vertex]]:
    """Cut out each stretch that leaves the stable boundary and passes through states that cannot exist at all."""
    pieces: list[list[_Vertex]] = [[]]
    for _, group in groupby(vertices, lambda vertex: vertex.stability == STABLE):
        stretch = list(group)
        if any(vertex.stability == UNSTABLE for vertex in stretch):
            pieces.append([])
        else:
            pieces[-1] += stretch
    return [piece for piece in pieces if len(piece) > 1]


def _curves(pieces: list[list[_Vertex]], kind: str | None) -> Iterator[Curve]:
    """Split pieces where the vapour fraction changes. A critical point belongs to the curves on both its sides."""
    for piece in pieces:
        start = 0
        for fraction, group in groupby(piece, lambda vertex: vertex.vapor_fraction):
            end = start + len(list(group))
            if not np.isnan(fraction):
                low = start - (start > 0 and np.isnan(piece[start - 1].vapor_fraction))
                part = piece[low : end + (end < len(piece) and np.isnan(piece[end].vapor_fraction))]
                part = part if part[0].state.P < part[-1].state.P else part[::-1]
                T, P = np.array([(vertex.state.T, vertex.state.P) for vertex in part]).T
                stable = np.array([vertex.stability == STABLE for vertex in part])
                yield Curve(kind or ("dew" if fraction else "bubble"), float(fraction), T, P, stable)
            start = end


def _highest_summit(pieces: list[list[_Vertex]], variable: str) -> StatePoint | None:
    """Return the highest point at which T or P turns round on the stable boundary."""
    summits = [
        middle.state
        for piece in pieces
        for before, middle, after in zip(piece, piece[1:], piece[2:], strict=False)
        if middle.stability == STABLE
        and getattr(before.state, variable) <= getattr(middle.state, variable) >= getattr(after.state, variable)
    ]
    return max(summits, key=lambda state: getattr(state, variable), default=None)
