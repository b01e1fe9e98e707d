"""The phase envelope of a feed, put together from traced lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from tieline.kernels import Vector
from tieline.solvers.continuation import End, Trace, between, critical_point, crosses_critical_point, trace
from tieline.solvers.critical_points import all_critical_points, stable_ones
from tieline.solvers.free_water import water_dew_line, without_free_water
from tieline.solvers.probes import METASTABLE, STABLE, UNSTABLE, judge_spare, spare_is_two_liquids
from tieline.solvers.two_phase_line import LinePoint, TwoPhaseLine
from tieline.solvers.worker import Worker
from tieline_api.envelope import Curve, Envelope, StatePoint
from tieline_api.errors import NotConverged

_START_PRESSURES = (1e4, 1e5, 1e3, 5e5)
_TOO_CLOSE_TO_JUDGE = 0.02
"""With a smaller gap between the phases, their stability is lost in the round-off of the trace."""
_CORNER_BISECTIONS = 12


@dataclass(frozen=True)
class _Vertex:
    state: StatePoint
    vapor_fraction: float
    """NaN at a critical point."""
    stability: int
    two_liquids: bool


def envelope(worker: Worker, z: Vector, vapor_fractions: Sequence[float], max_pressure: float) -> Envelope:
    """Trace the envelope of mole fractions z. With free water it is that of the dry feed, plus the water dew line."""
    dry = without_free_water(worker, z)
    result = _Tracer(worker, z if dry is None else dry, max_pressure).envelope(vapor_fractions)
    if dry is None:
        return result
    top = min(max_pressure, max(1.2 * result.P.max(), 2e7))
    pressures = np.concatenate((np.geomspace(result.P.min(), top, 25)[:-1], np.linspace(0.1 * top, top, 25)))
    water_dew = water_dew_line(worker, z, np.unique(pressures))
    boundary = sum(curve.kind != "quality" for curve in result.curves)
    notice = "Water does not mix with this feed, so the envelope and the critical points are those of the dry feed."
    return replace(
        result,
        curves=(*result.curves[:boundary], *water_dew, *result.curves[boundary:]),
        warnings=(notice, *result.warnings),
    )


class _Tracer:
    def __init__(self, worker: Worker, z: Vector, max_pressure: float) -> None:
        self.ws, self.max_pressure = worker.ws, max_pressure
        self.solved_critical = all_critical_points(worker, z)
        self.stable_critical = stable_ones(worker, z, self.solved_critical)
        self.warnings: list[str] = []
        self.meets_third_phase = False

    def envelope(self, vapor_fractions: Sequence[float]) -> Envelope:
        pieces, came_back = self._line(1.0)
        if not came_back:
            pieces += [piece[::-1] for piece in reversed(self._line(0.0)[0])]
        if not pieces:
            raise NotConverged("No dew or bubble point was found at low pressure to start the envelope from.", "z")
        vertices = [vertex for piece in pieces for vertex in piece]
        if max(vertex.state.P for vertex in vertices) > self.max_pressure * (1.0 - 1e-6):
            self.warnings.append(f"The envelope is open: it ends at the limit of {self.max_pressure:.6g} Pa.")
        if self.meets_third_phase:
            self.warnings.append("A third phase forms along part of the envelope, which is left out or not `stable`.")
        quality = [curve for fraction in vapor_fractions for curve in _curves(self._line(fraction)[0])]
        return Envelope(
            T=np.array([vertex.state.T for vertex in vertices]),
            P=np.array([vertex.state.P for vertex in vertices]),
            curves=(*_curves(pieces), *quality),
            critical_points=tuple(point for point in self.stable_critical if self.max_pressure >= point.P),
            cricondenbar=_summit(pieces, "P"),
            cricondentherm=_summit(pieces, "T"),
            warnings=tuple(self.warnings),
        )

    def _line(self, fraction: float) -> tuple[list[list[_Vertex]], bool]:
        """Trace a line from low pressure. Return its unbroken pieces, and whether it came back as its opposite."""
        line, name = TwoPhaseLine(self.ws, fraction), f"The line of vapour fraction {fraction:g}"
        starts = (line.start(min(P, 0.1 * self.max_pressure)) for P in _START_PRESSURES)
        start = next(filter(None, starts), None)
        if start is None:
            self.warnings.append(f"{name} was not found at low pressure, and is left out.")
            return [], False
        traced = trace(line, start, self.max_pressure, stop_at_critical=0.0 < fraction < 1.0)
        vertices = list(self._vertices(traced))
        self.meets_third_phase |= any(vertex.stability != STABLE for vertex in vertices)
        if traced.end is End.STALLED and vertices[-1].stability == STABLE:
            last = vertices[-1].state
            self.warnings.append(f"{name} could not be followed beyond {last.T:.5g} K and {last.P:.6g} Pa.")
        return _without_loops(vertices), traced.came_back

    def _vertices(self, traced: Trace) -> Iterator[_Vertex]:
        line = traced.line
        last = self._vertex(line, traced.points[0], METASTABLE)
        yield last
        for before, point in pairwise(traced.points):
            vertex = self._vertex(line, point, last.stability)
            if crosses_critical_point(before, point):
                yield self._critical_vertex(self._vertex(line, critical_point(line, before, point), last.stability))
                if traced.end is End.CRITICAL_POINT:
                    return
            elif (last.stability == STABLE) != (vertex.stability == STABLE):
                yield from self._corner(line, before, point, float(vertex.stability == STABLE))
            if np.linalg.norm(point.gap) > 1e-5:
                yield (last := vertex)

    def _vertex(self, line: TwoPhaseLine, point: LinePoint, stability_nearby: int) -> _Vertex:
        line.put_in_spare(point)
        state = StatePoint(point.T, point.P, float(self.ws.spare.beta[:2] @ self.ws.spare.v[:2]))
        fraction = line.fraction if line.first_is_lighter(point) else 1.0 - line.fraction
        stability = judge_spare(self.ws) if np.linalg.norm(point.gap) > _TOO_CLOSE_TO_JUDGE else stability_nearby
        return _Vertex(state, fraction, stability, spare_is_two_liquids(self.ws))

    def _corner(self, line: TwoPhaseLine, before: LinePoint, after: LinePoint, stable_end: float) -> list[_Vertex]:
        """Return the last stable point between two neighbours, where a third phase appears."""
        stable, other, found = stable_end, 1.0 - stable_end, []
        for _ in range(_CORNER_BISECTIONS):
            middle = 0.5 * (stable + other)
            vertex = self._vertex(line, between(line, before, after, middle), METASTABLE)
            if vertex.stability == STABLE:
                stable, found = middle, [vertex]
            else:
                other = middle
        return found

    def _critical_vertex(self, traced: _Vertex) -> _Vertex:
        """Take the directly solved point in place of the interpolated one."""
        for solved in self.solved_critical:
            if abs(solved.T / traced.state.T - 1.0) + abs(solved.P / traced.state.P - 1.0) < 1e-3:
                traced = replace(traced, state=solved)
        return replace(traced, vapor_fraction=np.nan)


def _without_loops(vertices: list[_Vertex]) -> list[list[_Vertex]]:
    """Cut out each stretch that leaves the stable boundary, unless it stays a metastable vapour and liquid."""
    pieces: list[list[_Vertex]] = [[]]
    for is_stable, group in groupby(vertices, lambda vertex: vertex.stability == STABLE):
        stretch = list(group)
        if not is_stable and any(vertex.stability == UNSTABLE or vertex.two_liquids for vertex in stretch):
            pieces.append([])
        else:
            pieces[-1] += stretch
    return [piece for piece in pieces if len(piece) > 1]


def _kind(vertex: _Vertex) -> str:
    if 0.0 < vertex.vapor_fraction < 1.0:
        return "quality"
    return "liquid-liquid" if vertex.two_liquids else "dew" if vertex.vapor_fraction else "bubble"


def _curves(pieces: list[list[_Vertex]]) -> Iterator[Curve]:
    """Split pieces where their kind or fraction changes. Neighbouring curves share the point between them."""
    for piece in pieces:
        keys = {i: (_kind(v), v.vapor_fraction) for i, v in enumerate(piece) if not np.isnan(v.vapor_fraction)}
        start = 0
        for (kind, fraction), group in groupby(keys, keys.__getitem__):
            end = max(group) + 1
            end += end < len(piece) and np.isnan(piece[end].vapor_fraction)
            part, start = piece[start:end], end - 1
            part = part if part[0].state.P < part[-1].state.P else part[::-1]
            T, P = np.array([(vertex.state.T, vertex.state.P) for vertex in part]).T
            yield Curve(kind, float(fraction), T, P, np.array([vertex.stability == STABLE for vertex in part]))


def _summit(pieces: list[list[_Vertex]], variable: str) -> StatePoint | None:
    """Return the stable vapour-liquid point of highest T or P, unless the line merely ends or turns liquid there."""
    best, is_inside = None, False
    for piece in pieces:
        values = [getattr(vertex.state, variable) for vertex in piece]
        for i, vertex in enumerate(piece):
            is_inner = 0 < i < len(piece) - 1 and values[i - 1] <= values[i] >= values[i + 1]
            counts = vertex.stability == STABLE and not vertex.two_liquids
            if counts and (best is None or values[i] > getattr(best, variable)):
                best, is_inside = vertex.state, is_inner
    return best if is_inside else None
