"""The phase envelope of a feed, put together from traced lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from operator import attrgetter

import numpy as np

from tieline.kernels import Vector
from tieline.solvers.cancellation import stop_if_abandoned
from tieline.solvers.continuation import End, Trace, between, critical_point, crosses_critical_point, trace
from tieline.solvers.critical_points import all_critical_points, stable_ones
from tieline.solvers.free_water import water_dew_line, without_free_water
from tieline.solvers.probes import MEANINGLESS, METASTABLE, STABLE, UNSTABLE, judge_spare, spare_is_two_liquids
from tieline.solvers.quoting import line_lost, pressure, temperature
from tieline.solvers.two_phase_line import LinePoint, TwoPhaseLine
from tieline.solvers.worker import Worker
from tieline_api.envelope import Curve, Envelope, StatePoint
from tieline_api.errors import NotConverged
from tieline_api.notices import Notice, caution, note, weightiest_first

_START_PRESSURES = (1e4, 1e5, 1e3, 5e5)
_TOO_CLOSE_TO_JUDGE = 0.02
"""With a smaller gap between the phases, their stability is lost in the round-off of the trace."""
_CORNER_BISECTIONS = 12
_MOST_CORNERS = 4


@dataclass(frozen=True)
class _Vertex:
    state: StatePoint
    vapor_fraction: float
    """NaN at a critical point."""
    stability: int
    two_liquids: bool
    beyond: LinePoint | None = None
    """Of the last stable point before a third phase appears: a point just past it."""

    @property
    def is_saturated(self) -> bool:
        """Whether it is a real dew or bubble point."""
        return self.stability == STABLE and not self.two_liquids


def envelope(worker: Worker, z: Vector, vapor_fractions: Sequence[float], max_pressure: float) -> Envelope:
    """Trace the envelope of mole fractions z. With free water it is that of the dry feed, plus the water dew line."""
    dry = without_free_water(worker, z)
    tracer = _Tracer(worker, z if dry is None else dry, max_pressure)
    pieces = tracer.boundary()
    T, P = np.array([(vertex.state.T, vertex.state.P) for piece in pieces for vertex in piece]).T.copy()
    cricondenbar, cricondentherm = _summit(pieces, "P"), _summit(pieces, "T")
    if P.max() > max_pressure * (1.0 - 1e-6):
        limit = pressure(max_pressure, "max_pressure")
        tracer.warnings.append(
            note("open-envelope", f"The envelope is open: it ends at the limit of {limit}.", [limit])
        )
    elif cricondenbar is None or cricondentherm is None:
        text = "The vapour-liquid boundary is highest or hottest where it ends, not where it turns."
        tracer.warnings.append(note("no-turning-point", text))
    if cricondenbar is not None:
        tracer.warnings += _rises_again(pieces, cricondenbar)
    quality = [curve for fraction in vapor_fractions for curve in _curves(tracer.quality_line(fraction))]
    water_dew = []
    if dry is not None:
        top = min(max_pressure, max(1.2 * P.max(), 2e7))
        pressures = np.concatenate((np.geomspace(P.min(), top, 25)[:-1], np.linspace(0.1 * top, top, 25)))
        water_dew = water_dew_line(worker, z, np.unique(pressures))
        text = "Water does not mix with this feed, so the envelope and the critical points are those of the dry feed."
        tracer.warnings.insert(0, caution("dry-envelope", text))
    critical = tuple(point for point in tracer.stable_critical if max_pressure >= point.P)
    curves = (*_curves(pieces), *water_dew, *quality)
    return Envelope(T, P, curves, critical, cricondenbar, cricondentherm, weightiest_first(tracer.warnings))


class _Tracer:
    def __init__(self, worker: Worker, z: Vector, max_pressure: float) -> None:
        self.ws, self.max_pressure, self.limits = worker.ws, max_pressure, worker.model.limits
        self.solved_critical = all_critical_points(worker, z)
        self.stable_critical = stable_ones(worker, z, self.solved_critical)
        self.warnings: list[Notice] = []

    def boundary(self) -> list[list[_Vertex]]:
        """Return the unbroken pieces of the boundary. A fluid rich in hydrogen has no bubble point at low pressure."""
        pieces, came_back = self._follow(1.0)
        if not came_back:
            from_bubble, came_back = self._follow(0.0)
            from_bubble = [piece[::-1] for piece in reversed(from_bubble)]
            # Both ways can pass the same critical point, if each stops short of the other's start.
            known = {vertex.state for piece in pieces for vertex in piece}
            pieces += [piece for piece in from_bubble if known.isdisjoint(vertex.state for vertex in piece)]
            pieces = from_bubble if came_back else pieces
        if not pieces:
            raise NotConverged("No dew or bubble point was found at low pressure to start the envelope from.", "z")
        return pieces

    def quality_line(self, fraction: float) -> list[list[_Vertex]]:
        pieces, _ = self._follow(fraction)
        if not pieces:
            text = f"No stable line of vapour fraction {fraction:g} starts at low pressure."
            self.warnings.append(caution("no-quality-line", text))
        return pieces

    def _follow(self, fraction: float) -> tuple[list[list[_Vertex]], bool]:
        """Trace a line from low pressure. Return its unbroken pieces, and whether it came back as its opposite."""
        line, is_quality = TwoPhaseLine(self.ws, fraction), 0.0 < fraction < 1.0
        start = next(filter(None, (line.start(min(P, 0.1 * self.max_pressure)) for P in _START_PRESSURES)), None)
        if start is None:
            return [], False
        pieces, lowest = [], start.P
        for _ in range(_MOST_CORNERS):
            traced = trace(line, start, lowest, self.max_pressure, stop_at_critical=is_quality)
            vertices = list(self._vertices(traced))
            pieces += (kept := _without_loops(vertices))
            stabilities = _stabilities(vertices)
            if MEANINGLESS in stabilities:
                self.warnings.append(caution("line-leaves-model", f"The lines end where the model does. {self.limits}"))
            if not is_quality and stabilities & {UNSTABLE, METASTABLE}:
                text = "Where a third phase forms, the envelope is left out or marked as not stable."
                self.warnings.append(caution("third-phase", text))
            if traced.end is End.STALLED and vertices[-1].stability == STABLE:
                words = f"The line of vapour fraction {fraction:g} could not be followed beyond"
                self.warnings.append(line_lost(words, vertices[-1].state.T, vertices[-1].state.P))
            if is_quality or not kept or kept[-1][-1] is vertices[-1] or traced.came_back:
                break
            if (start := self._round_corner(line, kept[-1][-1])) is None:
                break
        return pieces, traced.came_back

    def _round_corner(self, line: TwoPhaseLine, corner: _Vertex) -> LinePoint | None:
        """Where a third phase cuts a dew or bubble line off, return the start of the line on which that one forms."""
        if corner.beyond is None or self._vertex(line, corner.beyond, STABLE).stability != METASTABLE:
            return None
        judge_spare(self.ws)  # leaves the third phase as the trial
        if (start := line.swap_incipient_phase(corner.beyond)) is None:
            return None
        for tangent in (start.tangent, -start.tangent):
            ahead = line.correct(start.unknowns + 0.003 * tangent, tangent, tangent)
            vertex = ahead and self._vertex(line, ahead, METASTABLE)
            if vertex and vertex.is_saturated:
                return ahead
        return None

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
        stop_if_abandoned()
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
        return [replace(vertex, beyond=between(line, before, after, other)) for vertex in found]

    def _critical_vertex(self, traced: _Vertex) -> _Vertex:
        """Take the directly solved point in place of the interpolated one."""
        for solved in self.solved_critical:
            if abs(solved.T / traced.state.T - 1.0) + abs(solved.P / traced.state.P - 1.0) < 1e-3:
                traced = replace(traced, state=solved)
        return replace(traced, vapor_fraction=np.nan)


def _stabilities(vertices: list[_Vertex]) -> set[int]:
    """Return those that the line meets. Once it has left the model, they tell nothing until it is stable again."""
    met, has_left = set(), False
    for vertex in vertices:
        has_left = vertex.stability == MEANINGLESS or (has_left and vertex.stability != STABLE)
        met.add(MEANINGLESS if has_left else vertex.stability)
    return met


def _without_loops(vertices: list[_Vertex]) -> list[list[_Vertex]]:
    """Cut out each stretch that leaves the stable boundary, unless it stays a metastable vapour and liquid."""
    pieces: list[list[_Vertex]] = [[]]
    for is_stable, group in groupby(vertices, lambda vertex: vertex.stability == STABLE):
        stretch = list(group)
        if not is_stable and any(
            vertex.stability in (UNSTABLE, MEANINGLESS) or vertex.two_liquids for vertex in stretch
        ):
            pieces.append([])
        else:
            pieces[-1] += stretch
    return [piece for piece in pieces if len(piece) > 1]


def _kind(vertex: _Vertex) -> str:
    if vertex.two_liquids:
        return "liquid-liquid"
    return "quality" if 0.0 < vertex.vapor_fraction < 1.0 else "dew" if vertex.vapor_fraction else "bubble"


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
    """Return the highest turning point of T or P on the stable vapour-liquid line, if only colder parts rise above it.

    They do where a gas such as hydrogen dissolves less and less in the cooling liquid.
    """
    height = attrgetter(variable)
    peaks = [
        vertex.state
        for piece in pieces
        for before, vertex, after in zip(piece, piece[1:], piece[2:], strict=False)
        if vertex.is_saturated and height(before.state) <= height(vertex.state) >= height(after.state)
    ]
    if (best := max(peaks, key=height, default=None)) is None:
        return None
    states = (vertex.state for piece in pieces for vertex in piece if vertex.is_saturated)
    return best if all(state.T < best.T for state in states if height(state) > height(best)) else None


def _rises_again(pieces: list[list[_Vertex]], top: StatePoint) -> Iterator[Notice]:
    """Say below what temperature the cricondenbar no longer bounds the region of vapour and liquid."""
    passes = []
    for piece in pieces:
        passes += [vertex.state.T for vertex in piece if vertex.is_saturated and vertex.state.P > top.P]
        for pair in pairwise(piece):
            low, high = sorted(pair, key=attrgetter("state.P"))
            if high.is_saturated and low.state.P < top.P < high.state.P:
                passes.append(float(np.interp(top.P, (low.state.P, high.state.P), (low.state.T, high.state.T))))
    if passes:
        P, T = pressure(top.P, "cricondenbar"), temperature(max(passes), digits=4)
        text = f"The cricondenbar, {P}, is a local maximum: the line rises again, and is higher below about {T}."
        yield caution("local-cricondenbar", text, (P, T))
