"""What flashes with several solutions, or none, have in common: they scan the unknown T or P with simpler flashes."""

from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from tieline.constants import P_MAX, P_MIN
from tieline.kernels import Matrix, Vector
from tieline.solvers import report
from tieline.solvers.cancellation import stop_if_abandoned
from tieline.solvers.codes import LIQUID_AS_VAPOR, NOT_CONVERGED, OK, OUTSIDE_MODEL, PHASE_LEFT_OUT, SPEC_P, SPEC_T
from tieline.solvers.merged_liquid import may_merge, merge_liquids, merges_liquids
from tieline.solvers.worker import Worker

PRESSURES = np.concatenate((np.geomspace(P_MIN, 1e5, 25)[:-1], np.geomspace(1e5, P_MAX, 80)))


def has_flags(table: Matrix, flags: int) -> NDArray[np.bool_]:
    return np.asarray(table[:, report.WARNINGS].astype(np.int64) & flags > 0)


class Scan(ABC):
    """A flash that the kernels left as NEEDS_SCAN."""

    def __init__(self, worker: Worker, amounts: Vector, fixed: float, target: float, row: Vector) -> None:
        self.worker, self.amounts, self.fixed, self.target, self.row = worker, amounts, fixed, target, row
        self.plan = worker.plan
        self.in_doubt = False
        """Whether a solution may have been missed, so that finding none does not show that there is none."""
        self.left_model = False
        """Whether part of the scan lay where the model has no meaning."""
        self.lacked_a_label = False

    def solve(self) -> int:
        """Fill the row and return the outcome."""
        ws = self.worker.ws
        if not merges_liquids(ws):
            status = self._search()
            if status == OK or not (self.lacked_a_label and may_merge(ws)):
                return status
        self.worker.follow(self.plan.with_both_liquids())
        status = type(self)(self.worker, self.amounts, self.fixed, self.target, self.row).solve()
        self.restore_request()
        if status == OK:
            merge_liquids(ws, self.row)
        return status

    @abstractmethod
    def _search(self) -> int: ...

    @property
    def status(self) -> int:
        return int(self.row[report.STATUS])

    def flash(self, kind: int, values: Vector) -> Matrix:
        """Return the flashes at the fixed T or P and these values of another specification."""
        table, fixed = np.empty((len(values), len(self.row))), np.array([self.fixed])
        kinds = (SPEC_T, SPEC_P) if kind == SPEC_T else (self.plan.first_kind, kind)
        self.worker.follow(self.plan._replace(first_kind=kinds[0], second_kind=kinds[1], T_estimate=0, P_estimate=0))
        first, second = (values, fixed) if kind == SPEC_T else (fixed, values)
        self.worker.flash(self.amounts[None], first, second, table)
        self.restore_request()
        self.lacked_a_label |= bool(has_flags(table, PHASE_LEFT_OUT | LIQUID_AS_VAPOR).any())
        return table

    def note_failures(self, table: Matrix) -> None:
        statuses = table[:, report.STATUS]
        self.left_model |= OUTSIDE_MODEL in statuses
        self.in_doubt |= not np.isin(statuses, (OK, OUTSIDE_MODEL)).all()

    def without_solution(self, status: int) -> int:
        """Return the outcome of a scan that found nothing, which is `status` only if it saw everything."""
        return OUTSIDE_MODEL if self.left_model else NOT_CONVERGED if self.in_doubt else status

    def restore_request(self) -> None:
        """Make the workspace ready for a kernel that meets the request."""
        stop_if_abandoned()
        self.worker.follow(self.plan)
        self.worker.ws.request.first, self.worker.ws.request.second = self.fixed, self.target
