"""Boiling points under vacuum and at 1 atm, by Maxwell and Bonnell 1957."""

import math

import numpy as np

from tieline.files.quantities import ATMOSPHERE
from tieline_api.results import Floats

MMHG = ATMOSPHERE / 760.0

# Below 2 mmHg, up to 760 mmHg, and above.
_RANGES = np.array(
    [
        [6.761560, 0.987672, 3000.538, 43.0],
        [5.994296, 0.972546, 2663.129, 95.76],
        [6.412631, 0.989679, 2770.085, 36.0],
    ]
)


def normal_boiling_point(T: Floats, P: float, watson_k: float = 12.0) -> Floats:
    """Return where a fraction that boils at T under P boils at 1 atm."""
    q = _q(P)
    paraffin = 748.1 * q * T / (1.0 + T * (0.3861 * q - 0.00051606))
    weight = np.clip(0.009 * paraffin - 3.2985, 0.0, 1.0)
    return np.asarray(paraffin + 1.3889 * weight * (watson_k - 12.0) * math.log10(P / ATMOSPHERE))


def boiling_point_at(tb: Floats, P: float) -> Floats:
    """Invert `normal_boiling_point`, for a Watson K of 12."""
    q = _q(P)
    return tb / (748.1 * q - tb * (0.3861 * q - 0.00051606))


def vapor_pressure(tb: Floats, T: Floats) -> Floats:
    """Return Pa, for a Watson K of 12."""
    q = np.minimum((tb / T - 0.00051606 * tb) / (748.1 - 0.3861 * tb), 0.01)
    a, b, c, d = np.moveaxis(_RANGES[np.digitize(q, (_q(2.0 * MMHG), _q(ATMOSPHERE)))], -1, 0)
    return np.asarray(MMHG * 10.0 ** ((a - c * q) / (b - d * q)))


def _q(P: float) -> float:
    mmhg = P / MMHG
    a, b, c, d = _RANGES[(mmhg >= 2.0) + (mmhg > 760.0)].tolist()
    return float((a - b * math.log10(mmhg)) / (c - d * math.log10(mmhg)))
