"""The critical points of a feed, and which of them are stable."""

from collections.abc import Sequence

import numpy as np

from tieline.constants import P_MAX, P_MIN
from tieline.kernels import Vector
from tieline.solvers import report
from tieline.solvers.critical import find_critical_points
from tieline.solvers.feed import set_feed
from tieline.solvers.worker import Worker
from tieline_api.envelope import StatePoint

_SCAN_STEPS = 150


def critical_points(worker: Worker, z: Vector) -> tuple[StatePoint, ...]:
    """Return the critical points at which the feed is stable as one phase, hottest first."""
    return stable_ones(worker, z, all_critical_points(worker, z))


def all_critical_points(worker: Worker, z: Vector) -> list[StatePoint]:
    found = np.zeros((8, 3))
    set_feed(worker.ws, z, False)
    count = find_critical_points(worker.ws, worker.ws.z, _SCAN_STEPS, found) if worker.model.has_critical_points else 0
    return [StatePoint(T, P, V) for T, P, V in sorted(found[:count].tolist(), reverse=True) if P_MIN < P < P_MAX]


def stable_ones(worker: Worker, z: Vector, points: Sequence[StatePoint]) -> tuple[StatePoint, ...]:
    def is_stable(point: StatePoint) -> bool:
        row = worker.row
        worker.flash(z[None], np.array([point.T]), np.array([point.P]), row[None])
        # Round-off can put the point just inside the envelope, where it splits into two all but equal phases.
        volumes = report.phase_blocks(row)[: int(row[report.COUNT]), report.PHASE_V]
        return bool(len(volumes) and np.abs(volumes / point.V - 1.0).max() < 0.02)

    return tuple(filter(is_stable, points))
