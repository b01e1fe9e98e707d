"""The methods of `Package` that give phase diagrams, with the checks of their arguments."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from tieline.constants import P_MAX, P_MIN, T_MAX, T_MIN
from tieline.package.core import PackageCore
from tieline.package.diagrams import binary_tie_lines, mixture_of, require_critical_points
from tieline.solvers.binary.projection import projection
from tieline.solvers.binary.section import Section
from tieline.solvers.mixture import LN_P, LN_T
from tieline.solvers.ternary import ternary_diagram
from tieline_api.diagrams import BinaryDiagram, MixingCurve, Projection, TernaryDiagram
from tieline_api.errors import InvalidInput, NotAvailable, OutOfRange, Quantity
from tieline_api.inputs import identifiers, number, numbers
from tieline_api.notices import weightiest_first
from tieline_api.results import FlashBatch, FlashResult, Floats

_RANGES = {
    "T": (T_MIN, T_MAX, "K"),
    "P": (P_MIN, P_MAX, "Pa"),
    "min_temperature": (T_MIN, T_MAX, "K"),
    "max_pressure": (1e3, P_MAX, "Pa"),
}
_DEFAULT_MAX_PRESSURE = 1e8
_MOST_COMPOSITIONS = 2001
_BESIDE_BOUNDARY = 1e-6
_OF_LIQUIDS = ("may-freeze", "liquid-extrapolated")


class DiagramMethods(PackageCore):
    """`compounds` names the two or three to draw, and sets their order. It may be left out if there are no others."""

    flash: Callable[..., FlashResult]
    flash_batch: Callable[..., FlashBatch]

    def binary_diagram(
        self,
        compounds: Iterable[str] | None = None,
        *,
        T: float | None = None,
        P: float | None = None,
        min_temperature: float | None = None,
        max_pressure: float | None = None,
    ) -> BinaryDiagram:
        """Return the Pxy diagram at T, up to `max_pressure`, or the Txy diagram at P, down to `min_temperature`."""
        pair, names = self._chosen(compounds, 2)
        if (T is None) == (P is None):
            raise InvalidInput("Give either T, for a Pxy diagram, or P, for a Txy diagram.", "T")
        fixed, value = (LN_P, _in_range(P, "P")) if T is None else (LN_T, _in_range(T, "T"))
        if T is not None and min_temperature is not None:
            raise InvalidInput("min_temperature limits a Txy diagram. Leave it out, or give P.", "min_temperature")
        if P is not None and max_pressure is not None:
            raise InvalidInput("max_pressure limits a Pxy diagram. Leave it out, or give T.", "max_pressure")
        limits = _limits(min_temperature, max_pressure)
        self._require_liquid()
        with mixture_of(self._workers, pair) as binary:
            section = Section(binary, fixed, value, *limits)
            section.search(self._workers.model.has_critical_points)
            diagram = section.diagram(names)
        states = [
            (region.T[i], region.P[i], x1 := 0.5 * (region.x1[i] + region.y1[i]), 1.0 - x1)
            for region in diagram.regions
            for i in range(len(region.T))
        ]
        return replace(diagram, warnings=weightiest_first(diagram.warnings + self._doubts_about_liquids(pair, states)))

    def mixing_curve(
        self, compounds: Iterable[str] | None = None, *, T: float, P: float, x1: ArrayLike | None = None
    ) -> MixingCurve:
        """Return the enthalpy and Cp of mixing at each `x1`; by default on a grid and beside each phase boundary."""
        pair, names = self._chosen(compounds, 2)
        T, P = _in_range(T, "T"), _in_range(P, "P")
        fractions = self._mixing_grid(pair, T, P) if x1 is None else _fractions(x1)
        feeds = np.zeros((len(fractions) + 2, len(self._names)))
        feeds[:, pair[0]] = (1.0, 0.0, *fractions)
        feeds[:, pair[1]] = 1.0 - feeds[:, pair[0]]
        states = [self.flash(z, T=T, P=P, derivatives=True) for z in feeds]
        values = np.array([(state.H, state.derivatives and state.derivatives.dT.H) for state in states])
        H, Cp = (values - feeds[:, pair] @ values[:2])[2:].T.copy()
        counts = np.array([len(state.phases) for state in states[2:]], dtype=np.int8)
        warnings = self._doubts_about_liquids(pair, [(T, P, *z) for z in feeds[:, pair]])
        heats = self._single_phases.heats_of(states[2:])
        warnings += self._single_phases.mixing_heats.of_curve(heats, fractions)
        return MixingCurve(names, T, P, fractions, H, Cp, counts, weightiest_first(warnings))

    def ternary_diagram(self, compounds: Iterable[str] | None = None, *, T: float, P: float) -> TernaryDiagram:
        """Return the two-phase regions of three compounds, with their plait points and three-phase triangles."""
        three, names = self._chosen(compounds, 3)
        T, P = _in_range(T, "T"), _in_range(P, "P")
        self._require_liquid()
        with mixture_of(self._workers, three) as ternary:
            diagram = ternary_diagram(ternary, names, T, P)
        states = [(T, P, *z) for region in diagram.regions for z in 0.5 * (region.x + region.y)]
        return replace(diagram, warnings=weightiest_first(diagram.warnings + self._doubts_about_liquids(three, states)))

    def pt_projection(
        self,
        compounds: Iterable[str] | None = None,
        *,
        min_temperature: float | None = None,
        max_pressure: float | None = None,
    ) -> Projection:
        """Return a binary's vapour-pressure, critical, three-phase and azeotropic lines, and its type."""
        pair, names = self._chosen(compounds, 2)
        limits = _limits(min_temperature, max_pressure)
        self._require_liquid()
        require_critical_points(self._workers)
        with mixture_of(self._workers, pair) as binary:
            result = projection(binary, names, *limits)
        states = [
            (T, P, x1 := np.mean(each), 1.0 - x1)
            for line in result.lines
            if line.kind != "vapor-pressure"
            for T, P, each in zip(line.T, line.P, line.x1[:, :2], strict=True)
        ]
        return replace(result, warnings=weightiest_first(result.warnings + self._doubts_about_liquids(pair, states)))

    def _chosen(self, compounds: Iterable[str] | None, count: int) -> tuple[list[int], tuple[str, ...]]:
        known = self._names
        given = (compounds is not None and identifiers(compounds, "compounds")) or known
        if len(given) != count:
            listed = f"The package has {', '.join(known)}"
            raise InvalidInput(f"compounds must name {count} compounds for this diagram. {listed}.", "compounds")
        chosen = self.matcher.places(given, "compounds")
        return chosen, tuple(known[place] for place in chosen)

    def _require_liquid(self) -> None:
        if not self._workers.model.has_liquid:
            raise NotAvailable(
                "This model describes a gas alone, so it has no phase diagram. Use a cubic one.", "model"
            )

    def _doubts_about_liquids(self, places: list[int], states: Sequence[Sequence[float]]) -> tuple[str, ...]:
        """Return what flashes at these rows of T, P and mole fractions say of freezing and of extrapolated liquids."""
        if not states:
            return ()
        table, feeds = np.array(states), np.zeros((len(states), len(self._names)))
        feeds[:, places] = table[:, 2:]
        sets = self.flash_batch(feeds, T=table[:, 0], P=table[:, 1], threads=1).warning_texts.values()
        return tuple(each for each in weightiest_first(chain.from_iterable(sets)) if each.code in _OF_LIQUIDS)

    def _mixing_grid(self, pair: list[int], T: float, P: float) -> Floats:
        """H has a kink at each end of a tie line, and Cp a step, so there is a point on either side."""
        ends = np.array([(line.x1, line.y1) for line in binary_tie_lines(self._workers, pair, T, P)]).ravel()
        aside = _BESIDE_BOUNDARY * ends * (1.0 - ends)
        return np.unique(np.concatenate((np.arange(51) / 50.0, ends - aside, ends + aside)))


def _in_range(value: object, field: str) -> float:
    (low, high, unit), given = _RANGES[field], number(value, field)
    if not low <= given <= high:
        error = OutOfRange if 0.0 < given < np.inf else InvalidInput
        least, got = Quantity("bound", low, unit, f"{low:g}"), Quantity(field, given, unit, f"{given:.10g}")
        most = Quantity("bound", high, unit)
        raise error(f"{field} must be from {least} to {most}; got {got}.", field, [least, most, got])
    return given


def _limits(min_temperature: float | None, max_pressure: float | None) -> tuple[float | None, float]:
    min_T = None if min_temperature is None else _in_range(min_temperature, "min_temperature")
    return min_T, _DEFAULT_MAX_PRESSURE if max_pressure is None else _in_range(max_pressure, "max_pressure")


def _fractions(x1: ArrayLike) -> Floats:
    fractions = np.ravel(numbers(x1, "x1")).copy()
    if not len(fractions):
        raise InvalidInput("x1 must have at least one value.", "x1")
    if len(fractions) > _MOST_COMPOSITIONS:
        raise InvalidInput(f"x1 may have up to {_MOST_COMPOSITIONS} values; got {len(fractions)}.", "x1")
    if not ((fractions >= 0.0) & (fractions <= 1.0)).all():
        raise InvalidInput("x1 must be mole fractions from 0 to 1.", "x1")
    return fractions
