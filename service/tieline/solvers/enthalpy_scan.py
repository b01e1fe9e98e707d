"""The TH flash."""

from itertools import pairwise

import numpy as np
from scipy.optimize import minimize_scalar

from tieline.kernels import Vector
from tieline.solvers import report
from tieline.solvers.codes import NO_SUCH_STATE, OK, OTHER_BRANCH, SECOND_SOLUTION, SPEC_P
from tieline.solvers.flash import flash_between
from tieline.solvers.scan import PRESSURES, Scan

_PARTS = 6
_DEPTH = 3


class EnthalpyScan(Scan):
    """At fixed T, H falls with P until the Joule-Thomson inversion, and then rises. The lowest P is `normal`."""

    def _search(self) -> int:
        excess = self._sample(PRESSURES, _DEPTH)
        pressures, values = np.array(sorted(excess.items())).T
        distance = np.abs(values)
        for i in np.flatnonzero(distance[1:-1] < np.minimum(distance[:-2], distance[2:]) - 1e-9):
            if values[i] * values[i + 1] > 0.0 and values[i + 1] * values[i + 2] > 0.0:
                excess |= self._turning_point(pressures[i], pressures[i + 2], np.sign(values[i]))
        known = sorted((P, value) for P, value in excess.items() if not np.isnan(value))
        crossings = [(low, high, a < 0) for (low, a), (high, b) in pairwise(known) if (a < 0) != (b < 0)]
        wanted = int(self.plan.retrograde)
        if len(crossings) <= wanted:
            return self.without_solution(OTHER_BRANCH if crossings else NO_SUCH_STATE)
        flash_between(self.worker.ws, *crossings[wanted], self.row)
        if len(crossings) > wanted + 1:
            self.row[report.WARNINGS] += SECOND_SOLUTION
        return self.status

    def _sample(self, pressures: Vector, depth: int) -> dict[float, float]:
        """Return the excess of H by P, with more points near each phase boundary, where H has a kink."""
        table = self.flash(SPEC_P, pressures)
        self.note_failures(table)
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
