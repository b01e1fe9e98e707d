"""Flashes that can have several solutions, or none: found by scanning the unknown T or P with TP flashes."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.optimize import minimize_scalar

from tieline.kernels import Matrix, Vector
from tieline.models.constants import P_MAX, P_MIN, T_MAX, T_MIN
from tieline.solvers import report
from tieline.solvers.codes import (
    NO_SUCH_STATE,
    NOT_CONVERGED,
    OK,
    OTHER_BRANCH,
    SECOND_SOLUTION,
    SPEC_H,
    SPEC_MASS_VF,
    SPEC_P,
    SPEC_T,
    VAPOR,
)
from tieline.solvers.continuation import trace, where
from tieline.solvers.flash import flash_between, flash_from_spare, flash_points
from tieline.solvers.two_phase_line import LinePoint, TwoPhaseLine
from tieline.solvers.worker import Worker

_PRESSURES = np.concatenate((np.geomspace(P_MIN, 1e5, 25)[:-1], np.geomspace(1e5, P_MAX, 80)))
_PARTS = 6
_DEPTH = 7
_LINE_START_PRESSURE = 5e4


def scan(worker: Worker, amounts: Vector, first: float, second: float, row: Vector) -> None:
    """Finish a flash that the kernels left as NEEDS_SCAN."""
    search = _EnthalpyScan if worker.plan.second_kind == SPEC_H else _FractionScan
    row[report.STATUS] = search(worker, amounts, first, second, row).solve()


class _Scan:
    def __init__(self, worker: Worker, amounts: Vector, fixed: float, target: float, row: Vector) -> None:
        self.worker, self.amounts, self.fixed, self.target, self.row = worker, amounts, fixed, target, row
        self.in_doubt = False
        """Whether a solution may have been missed, so that finding none does not show that there is none."""

    def flash(self, unknowns: Vector) -> Matrix:
        """Return the TP flashes at these values of the unknown, and put the request back."""
        worker, plan, fixed = self.worker, self.worker.plan, np.array([self.fixed])
        table = np.empty((len(unknowns), len(self.row)))
        T, P = (unknowns, fixed) if plan.first_kind == SPEC_P else (fixed, unknowns)
        worker.follow(plan._replace(first_kind=SPEC_T, second_kind=SPEC_P))
        flash_points(worker.ws, self.amounts[None], T, P, table)
        worker.follow(plan)
        worker.ws.request.first, worker.ws.request.second = self.fixed, self.target
        self.in_doubt |= bool(table[:, report.STATUS].any())
        return table

    def solve_between(self, low: float, high: float, rising: bool = True) -> int:
        flash_between(self.worker.ws, low, high, rising, self.row)
        return int(self.row[report.STATUS])


class _EnthalpyScan(_Scan):
    """At fixed T, H falls with P until the Joule-Thomson inversion, and then rises. The lowest P is `normal`."""

    def solve(self) -> int:
        excess = self._sample(_PRESSURES, _DEPTH // 2)
        pressures, values = np.array(sorted(excess.items())).T
        distance = np.abs(values)
        for i in np.flatnonzero(distance[1:-1] < np.minimum(distance[:-2], distance[2:]) - 1e-9):
            if values[i] * values[i + 1] > 0.0 and values[i + 1] * values[i + 2] > 0.0:
                excess |= self._turning_point(pressures[i], pressures[i + 2], np.sign(values[i]))
        known = sorted((P, value) for P, value in excess.items() if not np.isnan(value))
        crossings = [(low, high, a < 0) for (low, a), (high, b) in pairwise(known) if (a < 0) != (b < 0)]
        wanted = int(self.worker.plan.retrograde)
        if len(crossings) <= wanted:
            return NOT_CONVERGED if self.in_doubt else OTHER_BRANCH if crossings else NO_SUCH_STATE
        status = self.solve_between(*crossings[wanted])
        if len(crossings) > wanted + 1:
            self.row[report.WARNINGS] += SECOND_SOLUTION
        return status

    def _sample(self, pressures: Vector, depth: int) -> dict[float, float]:
        """Return the excess of H by P, with more points near each phase boundary, where H has a kink."""
        table = self.flash(pressures)
        values = np.where(table[:, report.STATUS] == OK, table[:, report.STATE_H] - self.target, np.nan)
        excess = dict(zip(pressures.tolist(), values.tolist(), strict=True))
        for i in np.flatnonzero(np.diff(table[:, report.COUNT]) * depth):
            excess |= self._sample(np.geomspace(pressures[i], pressures[i + 1], _PARTS + 1), depth - 1)
        return excess

    def _turning_point(self, low: float, high: float, sign: float) -> dict[float, float]:
        """Two solutions can hide between neighbouring pressures, where H turns round."""
        seen: dict[float, float] = {}

        def distance(rise: float) -> float:
            seen.update(self._sample(np.array([low + rise]), 0))
            return sign * seen[low + rise]

        minimize_scalar(distance, bounds=(0.0, high - low), options={"xatol": 1e-12 * low})
        return dict([min(seen.items(), key=lambda item: sign * item[1])])


class _FractionScan(_Scan):
    grids_left = 200
    """Bounds the time that a fluid with many changes of phase can take."""

    def solve(self) -> int:
        """Look from the vapour side: from high T down, or from low P up."""
        ws, outcomes = self.worker.ws, set()
        grid = _PRESSURES
        if self.worker.plan.first_kind == SPEC_P:
            tc = ws.compounds.tc[ws.present[: ws.n]]
            coldest, hottest = max(T_MIN, 0.08 * tc.min()), min(T_MAX, 2.0 * tc.max())
            grid = np.geomspace(hottest, coldest, round(np.log(hottest / coldest) / 0.04) + 2)
        for attempts in (self._refine(grid, _DEPTH), self._cut_lines()):
            for status in attempts:
                if status == OK:
                    return OK
                outcomes.add(status)
        return NOT_CONVERGED if self.in_doubt else OTHER_BRANCH if OTHER_BRANCH in outcomes else NO_SUCH_STATE

    def _refine(self, grid: Vector, depth: int) -> Iterator[int]:
        """Try each interval where the phases change or the fraction passes or nears the target; then its parts."""
        self.grids_left -= 1
        if self.grids_left < 0:
            self.in_doubt = True
            return
        table = self.flash(grid)
        count, has_vapor = table[:, report.COUNT], table[:, report.HEAD + report.LABEL] == VAPOR
        is_split = has_vapor & (count > 1)
        excess = np.where(is_split, self._fractions(table) - self.target, np.nan)
        passes = (np.sign(excess[:-1]) * np.sign(excess[1:]) < 1.0) & (0.0 < self.target < 1.0)
        crucial = passes | (is_split[:-1] != is_split[1:]) | (has_vapor[:-1] != has_vapor[1:])
        suspects = crucial | (count[:-1] != count[1:])
        for i in range(len(grid) - 1):
            if suspects[i]:
                status = self.solve_between(*sorted(grid[i : i + 2]))
                yield status
                if depth and (crucial[i] or depth > _DEPTH - 2):
                    yield from self._refine(np.geomspace(grid[i], grid[i + 1], _PARTS + 1), depth - 1)
                elif status == NOT_CONVERGED:
                    nearest = np.nan_to_num(np.abs(excess[i : i + 2]), nan=np.inf).min()
                    self.in_doubt |= bool((passes[i] or count[i : i + 2].min() == 1) and nearest < 1e-3)
            elif depth and i > 0 and not suspects[i - 1] and self._may_dip_through(excess[i - 1 : i + 2]):
                yield from self._refine(np.geomspace(grid[i - 1], grid[i + 1], _PARTS + 1), depth - 1)

    def _may_dip_through(self, excess: Vector) -> bool:
        before, middle, after = np.abs(excess)
        turns = middle < before and middle <= after and middle < 2.0 * (before + after - 2.0 * middle)
        return bool(turns and 0.0 < self.target < 1.0)

    def _fractions(self, table: Matrix) -> Vector:
        fractions = table[:, report.STATE_VF]
        if self.worker.plan.second_kind != SPEC_MASS_VF:
            return fractions
        ws, vapor = self.worker.ws, table[:, report.HEAD :]
        molar_mass = vapor[:, report.DENSITY] * vapor[:, report.PHASE_V]
        return np.asarray(fractions * molar_mass / (ws.z[: ws.n] @ ws.molar_mass[: ws.n]))

    def _cut_lines(self) -> Iterator[int]:
        """Near the top or the nose of the envelope the two-phase range is too thin to scan, so follow the line."""
        plan = self.worker.plan

        def excess(point: LinePoint) -> float:
            return (point.P if plan.first_kind == SPEC_P else point.T) / self.fixed - 1.0

        for fraction in dict.fromkeys((self.target, 1.0 - self.target)):
            line = TwoPhaseLine(self.worker.ws, fraction, by_mass=plan.second_kind == SPEC_MASS_VF)
            if (start := line.start(_LINE_START_PRESSURE)) is None:
                continue
            traced = trace(line, start, P_MAX)
            for before, after in pairwise(traced.points):
                if excess(before) * excess(after) <= 0.0:
                    yield from self._finish(line, where(line, before, after, excess))
            if traced.came_back:
                return  # it came back down as the other line

    def _finish(self, line: TwoPhaseLine, point: LinePoint) -> Iterator[int]:
        if abs((line.fraction if line.first_is_lighter(point) else 1.0 - line.fraction) - self.target) < 1e-12:
            line.put_in_spare(point)
            flash_from_spare(self.worker.ws, self.row)
            status = int(self.row[report.STATUS])
            self.in_doubt |= status == NOT_CONVERGED and bool(np.linalg.norm(point.gap) < 0.02)
            yield status
