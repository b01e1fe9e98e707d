"""A binary's P-T projection. Its lines are followed up to the highest pressure of all, which the type depends on."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tieline.constants import P_MAX, T_MIN
from tieline.kernels import Matrix, Vector
from tieline.solvers.binary.azeotropes import azeotropic_lines
from tieline.solvers.binary.classification import classify
from tieline.solvers.binary.critical_lines import CriticalLines
from tieline.solvers.binary.section import Section
from tieline.solvers.codes import OK
from tieline.solvers.mixture import LN_P, LN_T, Mixture
from tieline.solvers.network import Network, shortfalls, vapor_last
from tieline.solvers.quoting import line_lost, pressure, temperature
from tieline.solvers.state_lines import Point, StateLine, two_phase_line
from tieline.solvers.stretches import Reason, Stretch, follow_both_ways
from tieline_api.diagrams import BinaryPoint, Projection, ProjectionLine
from tieline_api.notices import Notice, caution, note, weightiest_first

_LOWEST_REDUCED_T = 0.4
"""Of the lighter compound: few compounds are still liquid below it."""


def projection(binary: Mixture, names: tuple[str, ...], min_T: float | None, max_P: float) -> Projection:
    min_T = min_T or max(_LOWEST_REDUCED_T * float(binary.tc.min()), T_MIN)
    lines = _Lines(binary, min_T)
    kind, doubts = classify(lines.critical, lines.three_phase.stretches)
    drawn = tuple(lines.drawn(max_P))
    gaps = list(lines.warnings())
    warnings = [*gaps, *doubts]
    lowest, highest = temperature(min_T, "min_temperature"), pressure(max_P, "max_pressure")
    if not drawn:
        text = f"No line was found above {lowest} and below {highest}."
        warnings.append(note("empty-diagram", text, (lowest, highest)))
    if any(line.P.max() > max_P * (1.0 - 1e-6) for line in drawn):
        warnings.append(note("open-diagram", f"A line is open: it ends at the limit of {highest}.", [highest]))
    points = sorted((point for point in lines.landmarks() if max_P >= point.P), key=lambda point: point.T)
    return Projection(names, kind, drawn, tuple(points), min_T, not gaps, weightiest_first(warnings))


class _Lines:
    def __init__(self, binary: Mixture, min_T: float) -> None:
        self.binary, self.critical = binary, CriticalLines(binary, min_T)
        self.limits, self._lost = self.critical.limits, list[Notice]()
        self.vapor_pressures = {place: curve for place in range(2) if (curve := self._vapor_pressure(place))}
        self.three_phase = Network(StateLine(binary, 3), self.limits)
        self._start_at_lowest_temperature()
        self._join_at_end_points()
        self.azeotropic = azeotropic_lines(binary, self.limits, self.vapor_pressures, self.three_phase.stretches)

    def _vapor_pressure(self, place: int) -> Stretch | None:
        pure, tc, min_T = self.binary.part([place]), float(self.binary.tc[place]), self.limits.min_T
        if tc <= min_T:
            return None
        line = two_phase_line(pure)
        ((status, state),) = pure.boil(np.ones((1, 1)), LN_T, max(0.8 * tc, 0.5 * (min_T + tc)))
        if status == OK and (seed := line.through(state)):
            return follow_both_ways(line, seed, self.limits)
        T = temperature(tc, "tc")
        self._lost.append(
            caution("line-lost", f"The vapour-pressure curve that ends at {T} could not be started.", [T])
        )
        return None

    def _start_at_lowest_temperature(self) -> None:
        section = Section(self.binary, LN_T, 1.001 * self.limits.min_T, None, P_MAX)
        section.search(has_critical_points=False)
        self._lost += section.failure.warnings(self.binary) if section.failure else ()
        for state in section.network.junctions:
            self.three_phase.add_state(state)

    def _join_at_end_points(self) -> None:
        """A critical line that loses its stability starts a three-phase line, whose other end starts a critical one."""
        critical, three_phase = self.critical, self.three_phase
        for done in range(critical.MOST_LINES):
            for state in list(three_phase.tips(Reason.CRITICAL)):
                self._start_critical_line(state)
            if done == len(critical.stretches):
                break
            for end, state in critical.stretches[done].tips():
                if end.reason is not Reason.NEW_PHASE or end.phase is None or self._ends_three_phase_line(state):
                    continue
                any(map(three_phase.add, critical.line.halves(state, three_phase.line, [end.phase])))
                if not self._ends_three_phase_line(state):
                    self._lose("No three-phase line could be followed to the end point at", state)

    def _ends_three_phase_line(self, state: Vector) -> bool:
        return any(_is_near(self._critical_phase(tip), state) for tip in self.three_phase.tips(Reason.CRITICAL))

    def _start_critical_line(self, end_point: Vector) -> None:
        line, state = self.critical.line, self._critical_phase(end_point)
        if any(_is_near(tip, state) for stretch in self.critical.stretches for _, tip in stretch.tips()):
            return
        if point := line.through(state):
            for way in (1e-3, -1e-3):
                self.critical.add(line.correct(point.state + way * point.tangent, point.tangent))
        if not any(_is_near(tip, state) for stretch in self.critical.stretches for _, tip in stretch.tips()):
            self._lose("No critical line could be followed from the end point at", state)

    def _lose(self, words: str, state: Vector) -> None:
        self._lost.append(line_lost(words, math.exp(state[LN_T]), math.exp(state[LN_P])))

    def _critical_phase(self, end_point: Vector) -> Vector:
        return np.append(
            self.binary.phases(end_point)[self.three_phase.line.closest_pair(end_point)[1]], end_point[LN_T:]
        )

    def drawn(self, max_P: float) -> Iterator[ProjectionLine]:
        for place in self.binary.order:
            for states in _pieces(self.vapor_pressures[place], max_P) if place in self.vapor_pressures else ():
                yield _line("vapor-pressure", states, np.full((len(states), 1), float(place == self.binary.order[0])))
        for kind, stretches in (
            ("critical", self.critical.stretches),
            ("three-phase", self.three_phase.stretches),
            ("azeotropic", self.azeotropic.stretches),
        ):
            for stretch in stretches:
                middle = stretch.states[len(stretch.states) // 2]
                phases = vapor_last(self.three_phase, middle) if kind == "three-phase" else [0]
                for states in _pieces(stretch, max_P):
                    yield _line(kind, states, np.array([self.binary.fractions(state)[phases, 0] for state in states]))

    def landmarks(self) -> Iterator[BinaryPoint]:
        def point(kind: str, state: Vector, x1: float | None = None) -> BinaryPoint:
            x1 = self.binary.fractions(state).item(0) if x1 is None else x1
            return BinaryPoint(kind, math.exp(state[LN_T]), math.exp(state[LN_P]), x1)

        for place, state in enumerate(self.critical.pure):
            if state is not None and not self.limits.exceeded(state):
                yield point("pure critical point", state, float(place == self.binary.order[0]))
        for stretch in self.three_phase.stretches:
            for (end, state), inner in zip(stretch.tips(), stretch.states[[1, -2]], strict=True):
                if end.reason is Reason.CRITICAL:
                    yield point("UCEP" if state[LN_T] > inner[LN_T] else "LCEP", self._critical_phase(state))
        for state in self.three_phase.junctions:
            yield point("quadruple point", state)
        for stretch in self.azeotropic.stretches:
            for end, state in zip(stretch.ends, stretch.drawn()[[0, -1]], strict=True):
                if end.reason in (Reason.EDGE, Reason.CRITICAL, Reason.JUNCTION):
                    yield point("azeotropic end point", state)

    def _has_critical_line_from(self, pure: Vector) -> bool:
        tips = (tip for stretch in self.critical.stretches for end, tip in stretch.tips() if end.reason is Reason.EDGE)
        return any(_is_near(tip[LN_T:], pure[LN_T:]) for tip in tips)

    def warnings(self) -> Iterator[Notice]:
        yield from self._lost
        for state, tc in zip(self.critical.pure, self.binary.tc, strict=True):
            if tc > self.limits.min_T and not (state is not None and self._has_critical_line_from(state)):
                T = temperature(tc, "tc")
                text = f"No critical line could be followed from the compound's critical point at {T}."
                yield caution("line-lost", text, [T])
                yield from self.binary.limit_notices
        for curve in self.vapor_pressures.values():
            yield from shortfalls(curve, "A vapour-pressure curve", (Reason.STALLED, Reason.NEW_PHASE))
        for stretch in self.critical.stretches:
            yield from shortfalls(stretch, "A critical line")
        yield from self.three_phase.warnings("A three-phase line")
        yield from self.azeotropic.warnings("An azeotropic line")


def _is_near(first: Vector, second: Vector) -> bool:
    return bool(np.abs((first - second) / np.maximum(1.0, 0.1 * np.abs(first))).max() < 3e-3)


def _line(kind: str, states: Matrix, x1: Matrix) -> ProjectionLine:
    way = slice(None, None, 1 if states[0, LN_P] <= states[-1, LN_P] else -1)
    T, P = np.exp(states[way, LN_T:]).T.copy()
    return ProjectionLine(kind, T, P, x1[way].copy())


def _pieces(stretch: Stretch, max_P: float) -> list[Matrix]:
    """Return the parts of a stretch that lie below a pressure."""
    line, limit, states = stretch.line, math.log(max_P), stretch.drawn()
    pieces = [[states[0]] if states[0, LN_P] <= limit else []]
    for before, after in pairwise(states):
        if (before[LN_P] > limit) != (after[LN_P] > limit):
            guess = before + (after - before) * (limit - before[LN_P]) / (after[LN_P] - before[LN_P])
            cut: Point | None = line.correct(guess, line.axis(LN_P))
            pieces += [[]] if before[LN_P] > limit else []
            pieces[-1] += [cut.state] if cut else []
        pieces[-1] += [after] if after[LN_P] <= limit else []
    return [np.array(piece) for piece in pieces if len(piece) > 1]
