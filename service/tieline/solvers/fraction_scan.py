"""The search for a vapour fraction that Newton's method did not find from Wilson's K-values."""

from collections.abc import Iterator
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from tieline.constants import P_MAX, T_MAX, T_MIN
from tieline.kernels import Matrix, Vector
from tieline.solvers import report
from tieline.solvers.codes import (
    LIQUID_AS_VAPOR,
    NO_SUCH_STATE,
    NOT_CONVERGED,
    OK,
    OTHER_BRANCH,
    SPEC_MASS_VF,
    SPEC_P,
    SPEC_S,
    SPEC_T,
    SPEC_V,
    TOO_MUCH_GAS,
    VAPOR,
)
from tieline.solvers.continuation import Trace, critical_point, crosses_critical_point, trace, where
from tieline.solvers.flash import flash_along_line, flash_from_spare, flash_ignoring_stability, flash_other_branch
from tieline.solvers.scan import PRESSURES, Scan, has_flags
from tieline.solvers.two_phase_line import LinePoint, TwoPhaseLine

_PARTS = 6
_DEPTH = 6
_LINE_START_PRESSURE = 5e4
_FROZEN = 0.2
"""A T/Tc below the triple point of nearly every liquid."""
_LINES_KEPT = 2
_EASIER = {SPEC_P: (0.96, 0.75), SPEC_T: (0.993, 0.95)}


class FractionScan(Scan):
    """Each stage yields the outcomes of its tries, and the first OK ends the search."""

    refinements_left = 200
    """Bounds the time that a fluid with many changes of phase can take."""
    stray: Vector | None = None
    """The row of a solution that was put aside."""
    has_too_much_gas = False

    def _search(self) -> int:
        on_other_branch = set()
        for status in chain(self._scan(), self._take_stray(), self._cut_lines(), self._come_from_easier_states()):
            if status == OTHER_BRANCH and self._place() not in on_other_branch:
                on_other_branch.add(self._place())
                flash_other_branch(self.worker.ws, self.row)
                status = self._unless_doubtful(self.status, strayed=False)
            if status == OK:
                return OK
        if any(status == OK for status in self._take_stray()):
            return OK
        if self.has_too_much_gas and not on_other_branch:
            return TOO_MUCH_GAS
        if self.in_doubt and not self.plan.thorough:
            self.restore_request()
            flash_ignoring_stability(self.worker.ws, self.row)
            return self.status
        return OTHER_BRANCH if on_other_branch and not self.in_doubt else self.without_solution(NO_SUCH_STATE)

    def _place(self) -> str:
        """Name the workspace's state, to tell solutions that were met before."""
        return f"{self.worker.ws.T:.7g} {self.worker.ws.P:.7g}"

    def _unless_doubtful(self, status: int, strayed: bool) -> int:
        """Put a solution aside if its vapour is marginal or it is far from its start: a likelier one may follow."""
        if status == OK and (strayed or int(self.row[report.WARNINGS]) & LIQUID_AS_VAPOR):
            self.stray = self.row.copy() if self.stray is None else self.stray
            return NO_SUCH_STATE
        return status

    def _scan(self) -> Iterator[int]:
        """Look from the vapour side: from high T down, or from low P up."""
        ws = self.worker.ws
        if self.plan.first_kind == SPEC_P:
            tc = ws.compounds.tc[ws.present[: ws.n]]
            coldest, hottest = max(T_MIN, 0.08 * tc.min()), min(T_MAX, 2.0 * tc.max())
            grid = np.geomspace(hottest, coldest, round(np.log(hottest / coldest) / 0.04) + 2)
            table = self.flash(SPEC_T, grid)
            progress = table[:, report.STATE_S]
            self.has_too_much_gas = self._keeps_its_gas(table)
        else:
            grid, table = PRESSURES, self.flash(SPEC_P, PRESSURES)
            progress = np.log(np.maximum(table[:, report.STATE_V], 1e-300))
        self.note_failures(table)
        yield from self._examine(table, _DEPTH)

        # A thin band of three phases can lie between states that look alike. It shows as a steep rise of S or V.
        slope = np.abs(np.diff(progress) / np.diff(np.log(grid)))
        is_split = table[:, report.COUNT] > 1
        steep = (slope[1:-1] > 1.15 * np.minimum(slope[:-2], slope[2:])) & is_split[1:-2] & is_split[2:-1]
        for i in np.flatnonzero(steep & ~table[1:-2, report.STATUS].astype(bool)) + 1:
            yield from self._refine(table[i], table[i + 1], _DEPTH - 1)

    def _keeps_its_gas(self, cooling: Matrix) -> bool:
        """Tell whether the fraction stays above the target until the liquid is frozen. Colder failures hide nothing."""
        above = (cooling[:, report.STATUS] == OK) & (self._fractions(cooling) > self.target)
        states = cooling[np.logical_and.accumulate(above) & (cooling[:, report.COUNT] > 1)]
        liquid_tc = report.phase_blocks(states)[:, 1, report.PHASE_X :] @ self.worker.ws.compounds.tc
        return bool((states[:, report.STATE_T] < _FROZEN * liquid_tc).any())

    def _refine(self, first: Vector, last: Vector, depth: int) -> Iterator[int]:
        """Examine states between two others, in even steps of S or V. Unlike T and P, these never stand still."""
        self.refinements_left -= 1
        if self.refinements_left < 0 or last[report.STATUS] != OK:
            self.in_doubt = True
            return
        if self.plan.first_kind == SPEC_P:
            inner = self.flash(SPEC_S, np.linspace(first[report.STATE_S], last[report.STATE_S], _PARTS + 1)[1:-1])
        else:
            inner = self.flash(SPEC_V, np.geomspace(first[report.STATE_V], last[report.STATE_V], _PARTS + 1)[1:-1])
        yield from self._examine(np.vstack((first, inner, last)), depth)

    def _examine(self, table: Matrix, depth: int) -> Iterator[int]:
        """Try each interval where the phases change or the fraction passes or nears the target; then its parts."""
        table = table[table[:, report.STATUS] == OK]
        count, has_vapor = table[:, report.COUNT], table[:, report.HEAD + report.LABEL] == VAPOR
        is_split: NDArray[np.bool_] = has_vapor & (count > 1)
        excess = np.where(is_split, self._fractions(table) - self.target, np.nan)
        passes = (np.sign(excess[:-1]) * np.sign(excess[1:]) < 1.0) & (0.0 < self.target < 1.0)
        crucial = passes | (is_split[:-1] != is_split[1:]) | (has_vapor[:-1] != has_vapor[1:])
        suspects = crucial | (count[:-1] != count[1:])
        # The lightest of three liquids is labelled Vapor too, but its fraction is no solution that could be missed.
        three_liquids = (count == 3) & has_flags(table, LIQUID_AS_VAPOR)
        for i in range(len(table) - 1):
            if suspects[i]:
                outcomes = []
                for end in i + np.flatnonzero(is_split[i : i + 2]):
                    outcomes.append(self._start_from(table[end]))
                    yield self._unless_doubtful(outcomes[-1], self._has_strayed(table[end]))
                if depth and (crucial[i] or depth > _DEPTH - 3):
                    yield from self._refine(table[i], table[i + 1], depth - 1)
                elif outcomes and set(outcomes) == {NOT_CONVERGED} and (passes[i] or count[i : i + 2].min() == 1):
                    self.in_doubt |= bool((np.abs(excess[i : i + 2]) < 1e-3)[~three_liquids[i : i + 2]].any())
            elif depth and i > 0 and not suspects[i - 1] and self._may_dip_through(excess[i - 1 : i + 2]):
                yield from self._refine(table[i - 1], table[i + 1], depth - 1)

    def _start_from(self, state: Vector) -> int:
        ws, spare, count = self.worker.ws, self.worker.ws.spare, int(state[report.COUNT])
        phases = report.phase_blocks(state)[:count]
        spare.count, spare.T, spare.P, spare.warnings = count, state[report.STATE_T], state[report.STATE_P], 0
        spare.beta[:count], spare.v[:count] = phases[:, report.FRACTION], phases[:, report.PHASE_V]
        spare.ln_x[:count, : ws.n] = np.log(np.maximum(phases[:, report.PHASE_X + ws.present[: ws.n]], 1e-300))
        return self._finish()

    def _has_strayed(self, start: Vector) -> bool:
        T, P = self.row[report.STATE_T : report.STATE_P + 1] / start[report.STATE_T : report.STATE_P + 1]
        return not (0.9 < T < 1.1 and 0.2 < P < 5.0)

    def _finish(self) -> int:
        self.restore_request()
        flash_from_spare(self.worker.ws, self.row)
        return self.status

    def _may_dip_through(self, excess: Vector) -> bool:
        before, middle, after = np.abs(excess)
        turns = middle < before and middle <= after and middle < 2.0 * (before + after - 2.0 * middle)
        return bool(turns and 0.0 < self.target < 1.0)

    def _fractions(self, table: Matrix) -> Vector:
        fractions = table[:, report.STATE_VF]
        if self.plan.second_kind != SPEC_MASS_VF:
            return fractions
        ws, vapor = self.worker.ws, table[:, report.HEAD :]
        molar_mass = vapor[:, report.DENSITY] * vapor[:, report.PHASE_V]
        return np.asarray(fractions * molar_mass / (ws.z[: ws.n] @ ws.molar_mass[: ws.n]))

    def _take_stray(self) -> Iterator[int]:
        if self.stray is not None:
            self.row[:] = self.stray
            yield OK

    def _cut_lines(self) -> Iterator[int]:
        """Near the top or the nose of the envelope the two-phase range is too thin to scan, so follow the line."""

        def excess(point: LinePoint) -> float:
            return (point.P if self.plan.first_kind == SPEC_P else point.T) / self.fixed - 1.0

        for fraction in dict.fromkeys((self.target, 1.0 - self.target)):
            if (traced := self._traced(fraction)) is None:
                continue
            line = traced.line
            for before, after in pairwise(traced.points):
                if crosses_critical_point(before, after):
                    self.in_doubt |= abs(excess(critical_point(line, before, after))) < 1e-6
                if excess(before) * excess(after) > 0.0:
                    continue
                point = where(line, before, after, excess)
                if abs((fraction if line.first_is_lighter(point) else 1.0 - fraction) - self.target) < 1e-12:
                    line.put_in_spare(point)
                    status = self._finish()
                    self.in_doubt |= status == NOT_CONVERGED and bool(np.linalg.norm(point.gap) < 0.02)
                    yield status
            if traced.came_back:
                return

    def _traced(self, fraction: float) -> Trace | None:
        """A line costs twenty scans and does not depend on the fixed T or P, so a sweep of one feed shares it."""
        lines, key = self.worker.lines, (self.amounts.tobytes(), fraction, self.plan)
        if key not in lines:
            if len(lines) == _LINES_KEPT:
                del lines[next(iter(lines))]
            line = TwoPhaseLine(self.worker.ws, fraction, by_mass=self.plan.second_kind == SPEC_MASS_VF)
            start = line.start(_LINE_START_PRESSURE)
            lines[key] = None if start is None else trace(line, start, start.P, P_MAX)
        return lines[key]

    def _come_from_easier_states(self) -> Iterator[int]:
        """A region of three phases thins out towards its top too. Find solutions lower down, and follow them up."""
        ws = self.worker.ws
        for factor in _EASIER[self.plan.first_kind] if ws.n > 1 and self.plan.thorough else ():
            easier, seen = FractionScan(self.worker, self.amounts, factor * self.fixed, self.target, self.row), set()
            for status in easier._scan():
                if status in (OK, OTHER_BRANCH) and self._place() not in seen:
                    seen.add(self._place())
                    self.restore_request()
                    flash_along_line(ws, easier.fixed, self.row)
                    yield self.status
