"""Heating curves: the states of streams along a heater or an exchanger, with a point on every phase boundary.

A position runs from 0 to 1. Enthalpy and pressure are linear in it, so that a pure compound's boiling is a stretch of
the curve like any other.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tieline.operations.curve_phases import phases_along
from tieline.package.package import Package
from tieline.package.property_registry import Calculation
from tieline_api.results import FlashResult, Floats
from tieline_api.units import HeatingCurve

_BOUNDARY_WIDTH = 1e-10
_NARROWEST_REGION = 1e-4
"""Between two single phases, none narrower is sought: at the critical pressure that would end in the critical point."""
_SAME_POINT = 1e-8
_NARROWEST_STEP = 1e-6
_MOST_BEND = 0.2
"""K. A step is halved while its middle lies further than this from its chord."""


class Side:
    """One stream, from its state at position 0 to that at position 1."""

    def __init__(self, package: Package, z: Floats, first: FlashResult, last: FlashResult) -> None:
        self.package, self._z, self.first, self.last = package, z, first, last
        self._states = {0.0: first, 1.0: last}

    def at(self, position: float) -> FlashResult:
        first, last = self.first, self.last
        if first is last:
            return first
        if position not in self._states:
            P, H = first.P + position * (last.P - first.P), first.H + position * (last.H - first.H)
            self._states[position] = self.package.flash(self._z, P=P, H=H)
        return self._states[position]

    def boundaries(self, positions: Sequence[float]) -> dict[float, str]:
        """Locate and name each change of phases between these positions."""
        return {place: name for low, high in pairwise(positions) for place, name in self._between(low, high)}

    def _between(self, low: float, high: float) -> Iterator[tuple[float, str]]:
        one, other = self.at(low), self.at(high)
        if _phases(one) == _phases(other):
            return
        if high - low > (_NARROWEST_REGION if len(one.phases) == len(other.phases) == 1 else _BOUNDARY_WIDTH):
            yield from self._between(low, (low + high) / 2.0)
            yield from self._between((low + high) / 2.0, high)
        elif len(one.phases) != len(other.phases):  # or else a label changed, which is a convention
            richer = one if len(one.phases) > len(other.phases) else other
            yield low if richer is one else high, _name(richer)
        elif len(one.phases) > 1 and abs(one.vapor_fraction - other.vapor_fraction) < 0.5:  # a liquid was replaced
            yield low, "liquid-liquid"


class Points(NamedTuple):
    """A side at the positions that were chosen for it."""

    side: Side
    positions: list[float]
    boundaries: dict[float, str]

    @property
    def states(self) -> list[FlashResult]:
        return [self.side.at(position) for position in self.positions]

    def curve(self, name: str, duty: float, extra: Mapping[str, Calculation]) -> HeatingCurve:
        """`extra` are the properties that were asked for."""
        states = self.states
        T, P, H, vapor = np.array([(state.T, state.P, state.H, state.vapor_fraction) for state in states]).T.copy()
        positions = np.array(self.positions)
        marks = {int(np.abs(positions - place).argmin()): kind for place, kind in self.boundaries.items()}
        phases, warnings = phases_along(self.side.package, states, extra)
        return HeatingCurve(name, duty * positions, T, P, H, vapor, marks, phases, warnings)


def trace(
    sides: Sequence[Side], intervals: int, too_coarse: Callable[[float, float], bool] | None = None
) -> list[Points]:
    """Return the sides at common positions, between which each is smooth and nearly straight.

    The positions come in panels of two equal steps. `too_coarse` may ask for the panel between two to be halved.
    """
    grid: list[float] = np.linspace(0.0, 1.0, -(-intervals // 2) * 2 + 1).tolist()
    boundaries = [side.boundaries(grid) for side in sides]
    edges = [0.0, 1.0]
    for place in (*(place for found in boundaries for place in found), *grid[2:-1:2]):
        if min(abs(place - edge) for edge in edges) > _SAME_POINT:
            edges.append(place)

    def is_bent(low: float, high: float) -> bool:
        bends = (side.at((low + high) / 2.0).T - (side.at(low).T + side.at(high).T) / 2.0 for side in sides)
        return max(map(abs, bends)) > _MOST_BEND or (too_coarse is not None and too_coarse(low, high))

    def panels(low: float, high: float) -> Iterator[float]:
        middle = (low + high) / 2.0
        if high - low > _NARROWEST_STEP and is_bent(low, high):
            yield from panels(low, middle)
            yield from panels(middle, high)
        else:
            yield from (middle, high)

    positions = [0.0, *(position for low, high in pairwise(sorted(edges)) for position in panels(low, high))]
    return [Points(side, positions, found) for side, found in zip(sides, boundaries, strict=True)]


def _phases(state: FlashResult) -> tuple[str, ...]:
    if len(state.phases) == 1:
        return (state.phases[0].label,)
    return tuple(sorted("water" if phase.aqueous else phase.label.rstrip("2") for phase in state.phases))


def _name(state: FlashResult) -> str:
    """Name a boundary after the phase that is about to vanish."""
    scarce = min(state.phases, key=lambda phase: phase.fraction)
    if scarce.label == "Vapor":
        return "bubble"
    vapor = state.phases[0]
    if vapor.label != "Vapor":
        return "liquid-liquid"
    if len(state.phases) == 2:
        return "dew"
    if scarce.aqueous:
        return "water-dew"
    return "dew" if any(phase.aqueous for phase in state.phases) else "liquid-liquid"
