"""The stable stretches of one kind of line, and the junctions at which a further phase joins them."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from tieline.kernels import Matrix, Vector
from tieline.solvers.mixture import LN_P, LN_T, state_of
from tieline.solvers.quoting import line_lost, pressure, temperature
from tieline.solvers.state_lines import Point, StateLine
from tieline.solvers.stretches import End, Limits, Reason, Stretch, follow, follow_both_ways
from tieline_api.notices import Notice, caution

_MOST_STRETCHES = 30
_NUDGE = 1e-6


class Network:
    """Unless `branches` is false, each way of leaving out one phase of a junction starts another stretch."""

    def __init__(self, line: StateLine, limits: Limits, branches: bool = True) -> None:
        self.line, self.mixture, self.limits, self._branches = line, line.mixture, limits, branches
        self.stretches: list[Stretch] = []
        self.junctions: list[Vector] = []
        self._is_full = False

    def covers(self, state: Vector) -> bool:
        return any(stretch.covers(state) for stretch in self.stretches)

    def add(self, seed: Point | None) -> bool:
        """Follow the line through a point and all that it leads to. False if the point is not a stable one in range."""
        if seed is None or self.limits.exceeded(seed.state) or self.line.closest_pair(seed.state)[0] < 1e-4:
            return False
        if self.mixture.is_outside_model(seed.state) or not self.mixture.judge(seed.state)[0]:
            return False
        if self._has_room() and not self.covers(seed.state):
            self._keep(follow_both_ways(self.line, seed, self.limits))
        return True

    def add_state(self, state: Vector) -> None:
        """Like `add`, for the result of a flash."""
        if not self.covers(state):
            self.add(self.line.through(state))

    def add_junction(self, state: Vector) -> None:
        if any(self._are_same(state, known) for known in self.junctions):
            return
        self.junctions.append(state)
        phases = self.mixture.phases(state)
        for kept in combinations(range(len(phases)), self.line.count) if self._branches else ():
            branch, left_out = state_of(phases[list(kept)], state), np.delete(phases, kept, axis=0)[0]
            # A stretch that runs through the junction has stepped over a metastable part. The branches replace it.
            self.stretches = [each for each in self.stretches if self._ends_at(each, branch) or not each.covers(branch)]
            if self.covers(branch) or not self._has_room():
                continue
            if start := self.line.through(branch):
                ahead, behind = (start.state + way * _NUDGE * start.tangent for way in (1.0, -1.0))
                rises = self.mixture.height(left_out, ahead) > self.mixture.height(left_out, behind)
                points, end = follow(self.line, start if rises else start.reversed(), self.limits)
            else:
                points, end = [Point(branch, np.zeros_like(branch))], End(Reason.STALLED)
            self._keep(Stretch(self.line, points, (End(Reason.JUNCTION, left_out), end)))

    def tips(self, reason: Reason) -> Iterator[Vector]:
        return (state for stretch in self.stretches for end, state in stretch.tips() if end.reason is reason)

    def warnings(self, subject: str) -> Iterator[Notice]:
        """Say where a line ends for no reason of its own."""
        for stretch in self.stretches:
            yield from shortfalls(stretch, subject, (Reason.STALLED, Reason.NEW_PHASE))
        if self._is_full or self.mixture.corrections_left < 0:
            yield caution("work-limit", "The search reached its limit of work, so parts of the diagram may be missing.")

    def _has_room(self) -> bool:
        self._is_full = len(self.stretches) >= _MOST_STRETCHES
        return not self._is_full

    def _keep(self, stretch: Stretch) -> None:
        met = []
        for _ in range(2):
            stretch, junction = self._end_at_junction(stretch.reversed())
            met += [] if junction is None else [junction]
        self.stretches.append(stretch)
        for junction in met:
            self.add_junction(junction)

    def _end_at_junction(self, stretch: Stretch) -> tuple[Stretch, Vector | None]:
        """If a new phase cuts the far end off, solve for the state that holds it too, and end there exactly."""
        end, last, fuller = stretch.ends[1], stretch.points[-1], self.line.with_new_phase()
        if end.reason is not Reason.NEW_PHASE or end.phase is None:
            return stretch, None
        solved = fuller.correct(state_of([*self.mixture.phases(last.state), end.phase], last.state), None)
        if solved is None or fuller.closest_pair(solved.state)[0] < 1e-4:
            return stretch, None
        *phases, new = self.mixture.phases(solved.state)
        tip = Point(state_of(phases, solved.state), last.tangent)
        if math.dist(tip.state, last.state) > 0.01:
            return stretch, None
        if self.mixture.is_outside_model(solved.state):
            return Stretch(self.line, stretch.points, (stretch.ends[0], End(Reason.OUTSIDE_MODEL))), None
        points = [*(stretch.points[:-1] or stretch.points), tip]
        return Stretch(self.line, points, (stretch.ends[0], End(Reason.JUNCTION, new))), solved.state

    def _ends_at(self, stretch: Stretch, state: Vector) -> bool:
        return any(self._are_same(tip, state) for _, tip in stretch.tips())

    def _are_same(self, *states: Vector) -> bool:
        """Compare two states, whatever the order of their phases."""
        first, second = (np.append(np.sort(self.mixture.phases(each), axis=0), each[LN_T:]) for each in states)
        return bool(np.abs(first - second).max() < 1e-4)


def shortfalls(stretch: Stretch, subject: str, failures: tuple[Reason, ...] = (Reason.STALLED,)) -> Iterator[Notice]:
    for end, state in stretch.tips():
        fractions = ", ".join(f"{x1:.5g}" for x1 in stretch.line.mixture.fractions(state)[:, 0])
        T, P = temperature(math.exp(state[LN_T])), pressure(math.exp(state[LN_P]))
        detail = f" (x1 = {fractions})" if stretch.line.mixture.n > 1 else ""
        if end.reason in failures:
            yield line_lost(f"{subject} could not be followed beyond", T.value, P.value, detail)
        elif end.reason is Reason.OUTSIDE_MODEL:
            text = f"{subject} ends at {T} and {P}{detail}, beyond which the model does not hold."
            yield caution("line-leaves-model", text, (T, P))
        if end.reason in (*failures, Reason.OUTSIDE_MODEL):
            yield from stretch.line.mixture.limit_notices


def is_two_liquids(stretch: Stretch) -> bool:
    """Judge a region as a whole, although a dense gas can turn into a liquid along it."""
    mixture = stretch.line.mixture
    if mixture.n == 2 and any(end.reason is Reason.EDGE for end in stretch.ends):
        return False
    for end, state in stretch.tips():
        if end.reason is Reason.JUNCTION and end.phase is not None:
            three = state_of([*mixture.phases(state), end.phase], state)
            if not mixture.is_all_liquid(three):
                return int(np.argmax(mixture.reduced_volumes(three))) == 2
    return all(map(mixture.is_all_liquid, stretch.states[:: max(1, len(stretch.states) // 12)]))


def tie_line_ends(stretch: Stretch, two_liquids: bool) -> tuple[Matrix, Matrix, Matrix]:
    """Return T and P, then the mole fractions of the liquid and of the other phase, a row for each tie line."""
    mixture, states = stretch.line.mixture, stretch.drawn()
    first, second = np.array([mixture.fractions(state) for state in states]).transpose(1, 0, 2)
    if two_liquids:
        swapped = first[:, 0].sum() > second[:, 0].sum()
    else:
        # A compressed gas can be the more densely packed, so the state that tells them best apart decides.
        ratios = [np.log(np.divide(*mixture.reduced_volumes(state))) for state in stretch.states]
        swapped = max(ratios, key=abs) > 0.0
    return (np.exp(states[:, LN_T:]), *((second, first) if swapped else (first, second)))


def vapor_last(network: Network, state: Vector) -> list[int]:
    """Return the order of three phases: the liquids by rising x1, then the most loosely packed phase."""
    loosest, x1 = int(np.argmax(network.mixture.reduced_volumes(state))), network.mixture.fractions(state)[:, 0]
    return sorted(range(3), key=lambda k: (k == loosest, x1[k]))
