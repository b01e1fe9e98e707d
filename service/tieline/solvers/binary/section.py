"""A binary's Pxy or Txy diagram: its two-phase regions, followed from every point at which one shows."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tieline.constants import P_MIN, T_MAX, T_MIN
from tieline.kernels import Vector
from tieline.solvers.binary.azeotropes import LN_VOLATILITY, ROUND_OFF
from tieline.solvers.binary.critical_lines import CriticalLines
from tieline.solvers.binary.tie_lines import FlashFailed, logits_of, search_tie_lines
from tieline.solvers.codes import OK
from tieline.solvers.mixture import LN_P, LN_T, Mixture
from tieline.solvers.network import Network, is_two_liquids, tie_line_ends, vapor_last
from tieline.solvers.quoting import pressure, temperature
from tieline.solvers.state_lines import two_phase_line
from tieline.solvers.stretches import Limits, Reason, Stretch, leave_edge
from tieline_api.diagrams import (
    LIQUID_LIQUID,
    OPEN_REGION,
    VAPOR_LIQUID,
    BinaryDiagram,
    BinaryPoint,
    BinaryRegion,
    ThreePhaseLine,
)
from tieline_api.notices import Notice, caution, note, weightiest_first

_SCAN_LEVELS = 48
_BELOW_BOILING = 0.8


class Section:
    """`fixed` is LN_T or LN_P, and `value` that T or P."""

    def __init__(self, binary: Mixture, fixed: int, value: float, min_T: float | None, max_P: float) -> None:
        self.binary, self.fixed, self.value = binary, fixed, value
        boiling = [binary.part([place]).boil(np.ones((1, 1)), fixed, value)[0] for place in range(2)]
        self._saturated = {place: state for place, (status, state) in enumerate(boiling) if status == OK}
        if fixed == LN_T:
            limits = Limits(max_P=max_P)
        else:
            lowest = min(*binary.tc, *(math.exp(state[LN_T]) for state in self._saturated.values()))
            limits = Limits(min_T=min_T or max(_BELOW_BOILING * lowest, T_MIN))
        self.network = Network(two_phase_line(binary, fixed), limits)
        self.failure: FlashFailed | None = None
        self._warnings: list[Notice] = []

    def search(self, has_critical_points: bool) -> None:
        network = self.network
        for place, state in self._saturated.items():
            network.add(leave_edge(network.line, state, 1 - place))
        for T, P in self._levels():
            states, failure = search_tie_lines(self.binary, T, P)
            self.failure = self.failure or failure
            for state in states:
                network.add_state(state)
        if has_critical_points:
            self._search_from_critical_points()

    def diagram(self, names: tuple[str, ...]) -> BinaryDiagram:
        """Raise the failure of a flash, if there was one and nothing was found."""
        if self.failure and not self.network.stretches:
            raise self.failure
        regions, critical, remarks, azeotropes = [], [], [], list[BinaryPoint]()
        for stretch in self.network.stretches:
            kind = LIQUID_LIQUID if is_two_liquids(stretch) else VAPOR_LIQUID
            regions.append(self._region(stretch, kind))
            critical += [self._point(kind, state) for end, state in stretch.tips() if end.reason is Reason.CRITICAL]
            if np.abs(stretch.states @ LN_VOLATILITY).max() > ROUND_OFF:
                azeotropes += self._azeotropes(stretch)
            else:
                remarks.append(note("equally-volatile", "The two compounds are equally volatile at every composition."))
        three_phase = [self._three_phase(state) for state in self.network.junctions]
        for line, state in zip(three_phase, self.network.junctions, strict=True):
            if line.x1[0] < line.y1 < line.x1[1] and not self.binary.is_all_liquid(state):
                azeotropes.append(BinaryPoint("heterogeneous", line.T, line.P, line.y1))
        gaps = list(self._gaps())
        return BinaryDiagram(
            names,
            self.value if self.fixed == LN_T else None,
            self.value if self.fixed == LN_P else None,
            tuple(sorted(regions, key=lambda region: (region.kind != VAPOR_LIQUID, region.x1.min()))),
            tuple(sorted(three_phase, key=lambda line: (line.T, line.P))),
            tuple(sorted(azeotropes, key=lambda point: point.x1)),
            tuple(sorted(critical, key=lambda point: (point.T, point.P))),
            not gaps,
            weightiest_first((*gaps, *remarks, *self._remarks_on_limits())),
        )

    def _levels(self) -> list[tuple[float, float]]:
        limits = self.network.limits
        if self.fixed == LN_P:
            top = max(limits.min_T, min(1.3 * self.binary.tc.max(), T_MAX))
            return [(T, self.value) for T in np.geomspace(limits.min_T, top, _SCAN_LEVELS).tolist()]
        known = [math.exp(self._saturated[i][LN_P]) if i in self._saturated else P_MIN for i in range(2)]
        lowest = min(1e5, *(0.1 * P for P, tc in zip(known, self.binary.tc, strict=True) if tc > self.value), math.inf)
        lowest = max(min(lowest, 0.1 * limits.max_P), P_MIN)
        return [(self.value, P) for P in np.geomspace(lowest, limits.max_P, _SCAN_LEVELS).tolist()]

    def _search_from_critical_points(self) -> None:
        """An island ends in critical points, however small it is."""
        network = self.network
        coldest = self.value if self.fixed == LN_T else network.limits.min_T
        lines = CriticalLines(self.binary, max(0.9 * min(coldest, *self.binary.tc), T_MIN))
        for state in lines.at(self.fixed, self.value):
            state[self.fixed] = math.log(self.value)
            ends = (tip[2:] for tip in network.tips(Reason.CRITICAL))
            if network.limits.exceeded(state) or any(np.abs(end - state).max() < 1e-3 for end in ends):
                continue
            if not any(map(network.add, lines.line.halves(state, network.line))):
                point = self._point("", state)
                T, P = temperature(point.T, digits=6), pressure(point.P)
                text = (
                    f"The region that ends in a critical point at {T}, {P} and x1 = {point.x1:.6g} is too small to be "
                    "followed."
                )
                self._warnings.append(caution("line-lost", text, (T, P)))

    def _conditions(self, T: float, P: float) -> tuple[float, float]:
        """Undo the round-off of the logarithm in the one that was given."""
        return (self.value, P) if self.fixed == LN_T else (T, self.value)

    def _point(self, kind: str, state: Vector) -> BinaryPoint:
        T, P = self._conditions(math.exp(state[LN_T]), math.exp(state[LN_P]))
        return BinaryPoint(kind, T, P, self.binary.fractions(state).item(0))

    def _region(self, stretch: Stretch, kind: str) -> BinaryRegion:
        conditions, x, y = tie_line_ends(stretch, kind == LIQUID_LIQUID)
        conditions[:, self.fixed] = self.value
        rows = np.column_stack((conditions, x[:, 0], y[:, 0]))
        place = 2 if kind == VAPOR_LIQUID else int(self.fixed == LN_T)
        T, P, x1, y1 = (rows if rows[0, place] <= rows[-1, place] else rows[::-1]).T.copy()
        return BinaryRegion(kind, T, P, x1, y1)

    def _three_phase(self, state: Vector) -> ThreePhaseLine:
        point = self._point("", state)
        first, second, vapor = self.binary.fractions(state)[vapor_last(self.network, state), 0].tolist()
        return ThreePhaseLine(point.T, point.P, (first, second), vapor)

    def _azeotropes(self, stretch: Stretch) -> Iterator[BinaryPoint]:
        line = stretch.line
        apart = [point for point in stretch.points if line.closest_pair(point.state)[0] > 0.0]
        for before, after in pairwise(apart):
            for point in line.crossings(before, after, LN_VOLATILITY, 0.0):
                if point is None:
                    near = self._point("", before.state).x1
                    text = f"An azeotrope near x1 = {near:.4g} could not be solved for."
                    self._warnings.append(caution("azeotrope-lost", text))
                    continue
                # Where the vapour's composition moves more slowly than the liquid's, the pressure is at a maximum.
                moves = np.abs(logits_of(self.binary.phases(point.tangent)))
                is_positive = np.argmin(moves) == np.argmax(self.binary.reduced_volumes(point.state))
                yield self._point("minimum-boiling" if is_positive else "maximum-boiling", point.state)

    def _gaps(self) -> Iterator[Notice]:
        yield from self.network.warnings("A two-phase region")
        yield from self._warnings
        yield from self.failure.warnings(self.binary) if self.failure else ()

    def _remarks_on_limits(self) -> Iterator[Notice]:
        for state in self.network.tips(Reason.LIMIT):
            limit = pressure(math.exp(state[LN_P])) if self.fixed == LN_T else temperature(math.exp(state[LN_T]))
            yield note("open-diagram", f"{OPEN_REGION}: it ends at the limit of {limit}.", [limit])
        if not (self.network.stretches or self._warnings):
            limits = self.network.limits
            side, limit = (
                ("up to", pressure(limits.max_P)) if self.fixed == LN_T else ("above", temperature(limits.min_T))
            )
            yield note("empty-diagram", f"No two-phase region was found {side} {limit}.", [limit])
