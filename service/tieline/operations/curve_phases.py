"""The properties of each phase along a heating curve, as an exchanger's designer needs them.

They are an addition to a unit's answer, so one that cannot be had is NaN, with a warning, and fails nothing.
"""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from tieline.operations.streams import by_kind, molar_masses
from tieline.package.package import Package
from tieline.package.property_registry import Calculation, calculations
from tieline.package.transport_properties import tensions_against_vapor
from tieline.solvers.cancellation import stop_if_abandoned
from tieline_api.errors import InvalidInput, NotAvailable, TielineError
from tieline_api.notices import Notice, caution, weightiest_first
from tieline_api.results import FlashResult, Floats, Phase
from tieline_api.units import CurvePhase, Parameter

PROPERTIES = Parameter("properties", "", "More properties of each phase on the curves, by identifier", "", "names", "")

_MOST_VALUES = 1_000_000


def wanted(package: Package, text: str) -> dict[str, Calculation]:
    """Return what the parameter `properties` asks for."""
    found = calculations(re.findall(r"[^\s,;]+", text), "mole", PROPERTIES.name)
    for name, each in found.items():
        if not package.can_calculate(name, "Vapor"):
            raise NotAvailable(f"{name} needs every compound's {' and '.join(each.of.needs)}.", PROPERTIES.name)
    return found


def phases_along(
    package: Package, states: Sequence[FlashResult], extra: Mapping[str, Calculation]
) -> tuple[dict[str, CurvePhase], tuple[Notice, ...]]:
    """Return each phase that is present somewhere, and the warnings about its properties."""
    found = [by_kind(state) for state in states]
    if not any(each.keys() >= {"liquid", "water"} for each in found):  # a lone liquid keeps one name, however wet
        found = [{"vapor" if name == "vapor" else "liquid": phase for name, phase in each.items()} for each in found]
    tracks = {
        name: _Track(package, name, states, {i: each[name] for i, each in enumerate(found) if name in each})
        for name in ("vapor", "liquid", "water")
        if any(name in each for each in found)
    }
    size = sum(len(package.compounds) ** (each.of.is_vector + each.by_composition) for each in extra.values())
    if size * len(states) * len(tracks) > _MOST_VALUES:
        message = f"properties would put over {_MOST_VALUES} values on a curve. Ask for fewer, or for fewer intervals."
        raise InvalidInput(message, PROPERTIES.name)
    phases = {name: track.described(list(extra)) for name, track in tracks.items()}
    return phases, weightiest_first(warning for track in tracks.values() for warning in track.warnings)


class _Track:
    """One phase, at the points where it is present."""

    def __init__(self, package: Package, name: str, states: Sequence[FlashResult], at: Mapping[int, Phase]) -> None:
        self._package, self._name, self._states, self._at = package, name, states, at
        self._points, self._x = np.array(list(at)), np.array([phase.x for phase in at.values()])
        self._T, self._P = np.array([(states[i].T, states[i].P) for i in at]).T
        self.warnings: list[str] = []
        # A label alone may not say which root has the phase's volume.
        own, other = ("Vapor", "Liquid") if name == "vapor" else ("Liquid", "Vapor")
        volumes = package.properties_batch("volume", self._T, self._P, self._x, own)
        is_own = np.isclose(volumes["volume"], [phase.V for phase in at.values()], rtol=1e-3, atol=0.0) | ~volumes.ok
        self._roots = {label: rows for label, rows in ((own, is_own), (other, ~is_own)) if rows.any()}
        self._said = {text for texts in volumes.warning_texts.values() for text in texts}

    def described(self, extra: Sequence[str]) -> CurvePhase:
        kg_per_mol, phases = molar_masses(self._package), self._at.values()
        whole = sum(phase.fraction * float(phase.x @ kg_per_mol) for phase in self._states[0].phases)
        fraction, mass = np.array([phase.fraction for phase in phases]), self._x @ kg_per_mol
        return CurvePhase(
            fraction=np.nan_to_num(self._spread(fraction)),
            mass_fraction=np.nan_to_num(self._spread(fraction * mass / whole)),
            molar_mass=self._spread(1000.0 * mass),
            mass_density=self._spread(np.array([phase.mass_density for phase in phases])),
            specific_heat=self._property("heatCapacityCp") / self._spread(mass),
            viscosity=self._property("viscosity"),
            thermal_conductivity=self._property("thermalConductivity"),
            surface_tension=self._tension(),
            properties={name: self._property(name) for name in extra},
        )

    def _spread(self, values: Floats, rows: slice | np.ndarray = slice(None)) -> Floats:
        spread = np.full((len(self._states), *values.shape[1:]), np.nan)
        spread[self._points[rows]] = values
        return spread

    def _property(self, name: str) -> Floats:
        parts = []
        for label, rows in self._roots.items():
            stop_if_abandoned()
            batch = self._package.properties_batch(name, self._T[rows], self._P[rows], self._x[rows], label)
            parts.append(self._spread(batch[name], rows))
            self.warnings += (
                text for texts in batch.warning_texts.values() for text in texts if text not in self._said
            )
            self._report(name, len(batch.errors), next(iter(batch.errors.values()), None))
        return np.asarray(np.fmax.reduce(parts))

    def _tension(self) -> Floats:
        rows = np.array([self._states[i].phases[0].label == "Vapor" != phase.label for i, phase in self._at.items()])
        if not rows.any():
            return np.full(len(self._states), np.nan)
        states, liquids = zip(*((self._states[i], self._at[i]) for i in self._points[rows]), strict=True)
        values, doubts = tensions_against_vapor(self._package._single_phases.transport, states, liquids)
        self.warnings += doubts
        self._report("surfaceTension", int(np.isnan(values).sum()))
        return self._spread(values, rows)

    def _report(self, name: str, count: int, cause: TielineError | None = None) -> None:
        if count:
            text = f"The {self._name} has no {name} at {count} of the curve's points. {cause or ''}".strip()
            self.warnings.append(caution("property-missing", text, cause.quantities if cause else ()))
