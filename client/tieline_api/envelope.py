"""What a phase envelope calculation returns."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tieline_api.results import Floats


@dataclass(frozen=True)
class StatePoint:
    """A state of the feed: K, Pa and m3/mol."""

    T: float
    P: float
    V: float


@dataclass(frozen=True)
class Curve:
    """One unbroken line of constant vapour fraction, from its low-pressure end."""

    kind: str
    """"dew", "bubble", "liquid-liquid", "water-dew" or "quality"."""
    vapor_fraction: float
    T: Floats
    P: Floats
    stable: NDArray[np.bool_]
    """False where another phase forms first, so that the point is only metastable."""


@dataclass(frozen=True)
class Envelope:
    """The vapour-liquid boundary of one feed.

    `T` and `P` run up the dew line, through the critical point and down the bubble line. `curves` holds
    the same points line by line, then the water dew line and the quality lines.
    """

    T: Floats
    P: Floats
    curves: tuple[Curve, ...]
    critical_points: tuple[StatePoint, ...]
    """Hottest first."""
    cricondenbar: StatePoint | None
    """Where the pressure turns; None if it never does. A warning says if a colder part of the line rises higher."""
    cricondentherm: StatePoint | None
    warnings: tuple[str, ...]
