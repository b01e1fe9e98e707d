"""Water that forms a phase of its own: whether it does, and where it first appears."""

import numpy as np
from numpy.typing import NDArray

from tieline.kernels import Tensor, Vector
from tieline.solvers import report
from tieline.solvers.worker import Worker
from tieline_api.envelope import Curve

_TEMPERATURES = np.linspace(700.0, 160.0, 28)
_BISECTIONS = 30
_MOST_DISSOLVED_WATER = 0.05


def without_free_water(worker: Worker, z: Vector) -> Vector | None:
    """Return the dry feed, if it dissolves little water at ordinary conditions."""
    water = worker.ws.compounds.water
    if water < 0 or z[water] == 0.0 or np.count_nonzero(z) == 1:
        return None
    is_water = np.arange(len(z)) == water
    dry = np.where(is_water, 0.0, z) / z[~is_water].sum()
    (phases,) = _flash(worker, dry + is_water, np.array([300.0]), np.array([1e7]))
    dissolved = phases[phases[:, report.FRACTION] > 0.0, report.PHASE_X + water].min(initial=1.0)
    return dry if dissolved < _MOST_DISSOLVED_WATER else None


def water_dew_line(worker: Worker, z: Vector, pressures: Vector) -> list[Curve]:
    """Return the highest temperatures at which there is an aqueous phase. Other liquids may be present there."""

    def is_wet(T: Vector, P: Vector) -> NDArray[np.bool_]:
        return np.asarray(_flash(worker, z, T, P)[:, :, report.AQUEOUS].any(axis=1))

    wet = np.array([is_wet(_TEMPERATURES, np.array([P])) for P in pressures])
    first = wet.argmax(axis=1)
    P, cold, hot = pressures[first > 0], _TEMPERATURES[first[first > 0]], _TEMPERATURES[first[first > 0] - 1]
    for _ in range(_BISECTIONS):
        middle = 0.5 * (cold + hot)
        wet = is_wet(middle, P)
        cold, hot = np.where(wet, middle, cold), np.where(wet, hot, middle)
    # Above its critical pressure a water-rich feed turns liquid without a boundary.
    splits = _flash(worker, z, cold, P)[:, 1, report.FRACTION] > 0.0
    return [Curve("water-dew", 1.0, cold[splits], P[splits], splits[splits])] if splits.sum() > 1 else []


def _flash(worker: Worker, z: Vector, T: Vector, P: Vector) -> Tensor:
    """Return the phases' blocks, indexed [point, phase, place]."""
    table = np.empty((len(T), len(worker.row)))
    worker.flash(z[None], T, P, table)
    return report.phase_blocks(table)
