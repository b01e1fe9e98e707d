"""Where the phase envelope ends, to say why no state has a vapour fraction."""

from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from tieline.solvers.codes import SPEC_T, SPEC_VF
from tieline.solvers.feed import set_feed
from tieline.solvers.worker import Plan, Workers
from tieline.solvers.workspace import ANY_GAS_ABOVE
from tieline_api.envelope import Envelope
from tieline_api.errors import NotConverged
from tieline_api.quantities import Quantity
from tieline_api.results import Floats

_HIGHEST_PRESSURE = 1e8


class Landmark(NamedTuple):
    title: str
    quantity: Quantity


class Landmarks:
    def __init__(self, workers: Workers) -> None:
        self._has_envelope = workers.model.has_critical_points
        # The rows of a table often share their feed. This holds the workers and not the object, to make no cycle.
        self._envelope = lru_cache(maxsize=2)(partial(_envelope, workers))

    def below(self, plan: Plan, amounts: Floats, fixed: float, fraction: float) -> Landmark | None:
        """Return the landmark that the fixed T or P of a vapour-fraction flash lies above, if there is one."""
        quality = (fraction,) if 0.0 < fraction < 1.0 and plan.second_kind == SPEC_VF else ()
        envelope = self._envelope(amounts.tobytes(), plan.by_mass, quality) if self._has_envelope else None
        if envelope is None:
            return None
        axis, unit, word = ("T", "K", "temperature") if plan.first_kind == SPEC_T else ("P", "Pa", "pressure")
        summit = envelope.cricondentherm if axis == "T" else envelope.cricondenbar
        summit_name = "cricondentherm" if axis == "T" else "cricondenbar"
        critical = [getattr(point, axis) for point in envelope.critical_points]
        own_line = [getattr(each, axis).max() for each in envelope.curves if each.vapor_fraction == fraction]
        line = {0.0: "bubble line", 1.0: "dew line"}.get(fraction, "line of that vapour fraction")
        is_wet = any(each.kind == "water-dew" for each in envelope.curves)
        candidates = [(summit_name, summit_name, getattr(summit, axis))] if summit else []
        if own_line and not is_wet:
            candidates.append((f"highest_{axis}", f"highest {word} of the {line}", max(own_line)))
        for name, title, value in candidates:
            if fixed > value:
                if np.isclose(critical, value, rtol=1e-5).any():
                    name, title = f"critical_{axis}", f"critical {word}"
                return Landmark(f"the {title}{' of the dry feed' * is_wet}", Quantity(name, value, unit))
        return None


def _envelope(workers: Workers, amounts: bytes, by_mass: bool, quality: tuple[float, ...]) -> Envelope | None:
    from tieline.solvers.envelope import envelope  # it imports scipy.optimize, which most programs never need

    with workers.borrow(Plan(by_mass=by_mass)) as worker:
        set_feed(worker.ws, np.frombuffer(amounts).copy(), True)
        z = worker.ws.z.copy()
    try:
        with workers.borrow(Plan(gas_above=ANY_GAS_ABOVE)) as worker:
            return envelope(worker, z, quality, _HIGHEST_PRESSURE)
    except NotConverged:
        return None
