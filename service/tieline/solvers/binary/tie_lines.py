"""All the tie lines of a binary at one T and P.

Along the composition, ln(f1/f2) of a stable phase rises. Inside every two-phase range it falls somewhere, or jumps
with the volume. A scan looks for signs of either, however narrow, and the TP flash settles each.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from tieline.kernels import Matrix, Vector
from tieline.solvers.codes import OK, OUTSIDE_MODEL
from tieline.solvers.mixture import Mixture
from tieline.solvers.quoting import pressure, temperature
from tieline_api.notices import Notice, caution

LOGITS = 1.2 * np.sinh(np.linspace(-3.9, 3.9, 100))
"""ln(x1/x2), from traces of 1e-13, and about 0.02 apart in x at the middle."""
_ZOOM = np.linspace(-1.0, 2.0, 25)
_NARROWEST = 1e-10
_MOST_FLASHES = 60


class FlashFailed(Exception):
    def __init__(self, status: int, amounts: Vector, T: float, P: float) -> None:
        self.status, self.amounts, self.T, self.P = status, amounts, T, P

    def warnings(self, mixture: Mixture) -> Iterator[Notice]:
        cause = "The model does not hold" if self.status == OUTSIDE_MODEL else "The flash did not converge"
        x1 = self.amounts[mixture.order[0]] / self.amounts.sum()
        T, P = temperature(self.T), pressure(self.P)
        text = f"{cause} at some states, such as {T}, {P} and x1 = {x1:.3g}. They are left blank."
        yield caution("blank-states", text, (T, P))
        yield from mixture.limit_notices


def amounts_at(logits: Vector) -> Matrix:
    return np.exp(np.multiply.outer(logits, (0.5, -0.5)))


def logits_of(phases: Matrix) -> Vector:
    return np.asarray(phases[..., 0] - phases[..., 1])


def scan(binary: Mixture, logits: Vector, T: float, P: float) -> tuple[Vector, Vector]:
    """Return the slope of ln(f1/f2) in each interval, which is 1 in an ideal mixture, and the volumes at their ends."""
    ln_phi, v = binary.homogeneous(amounts_at(logits), T, P)
    return 1.0 + np.diff(ln_phi[:, 0] - ln_phi[:, 1]) / np.diff(logits), v


def tie_lines(binary: Mixture, T: float, P: float) -> list[Vector]:
    """Return the stable two-phase states, each with its lighter phase first."""
    states, failure = search_tie_lines(binary, T, P)
    if failure:
        raise failure
    return states


def search_tie_lines(binary: Mixture, T: float, P: float) -> tuple[list[Vector], FlashFailed | None]:
    """Return those that were found, and the failure of a flash outside them."""
    found: dict[tuple[float, float], Vector] = {}
    failed: dict[float, int] = {}

    def is_known(logit: float) -> bool:
        return any(low <= logit <= high for low, high in found)

    suspects, flashes = _suspects(binary, LOGITS, T, P), 0
    while suspects and flashes < _MOST_FLASHES:
        low, high = suspects.pop(0)
        if is_known(middle := 0.5 * (low + high)) and is_known(low) and is_known(high):
            continue
        if not is_known(middle):
            flashes += 1
            ((status, state),) = binary.flash(amounts_at(np.array([middle])), T, P)
            if status != OK:
                failed[middle] = status
                continue
            if len(phases := binary.phases(state)) == 2:
                found[min(logits_of(phases)), max(logits_of(phases))] = state
        if high - low > _NARROWEST and not (is_known(low) and is_known(high)):
            suspects += _suspects(binary, low + (high - low) * _ZOOM, T, P)
    failures = (
        FlashFailed(status, amounts_at(np.array(logit)), T, P)
        for logit, status in failed.items()
        if not is_known(logit)
    )
    return [found[span] for span in sorted(found)], next(failures, None)


def _stand_out(values: Vector, by: Vector) -> NDArray[np.bool_]:
    """Mark the inner peaks that exceed a neighbour by so much. On a fine enough grid, a smooth curve has none."""
    inner, neighbours = values[1:-1], np.array([values[:-2], values[2:]])
    return np.asarray((inner >= neighbours.max(axis=0)) & (inner > neighbours.min(axis=0) + by[1:-1]))


def _suspects(binary: Mixture, logits: Vector, T: float, P: float) -> list[tuple[float, float]]:
    """Return the intervals whose slope is negative or may dip below zero, and those where the volume may jump."""
    slopes, v = scan(binary, logits, T, P)
    jumps, unknown = np.abs(np.diff(np.log(v))), np.isnan(slopes)
    suspect = (slopes[1:-1] < 0.0) | _stand_out(-slopes, 0.5 * slopes) | _stand_out(jumps, 1e-3 + 0.3 * jumps)
    # Where one phase would be outside the model, two may still be inside it.
    suspect |= unknown[1:-1] & ~(unknown[:-2] & unknown[2:])
    suspect[len(suspect) // 2] |= unknown.all()
    places = np.flatnonzero(suspect) + 1
    places = places[np.argsort(slopes[places])]
    return list(zip(logits[places].tolist(), logits[places + 1].tolist(), strict=True))
