"""The columns of a table's results."""

import itertools
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from tieline.package.property_registry import SINGLE_PHASE, calculation
from tieline.package.registry import BY_P, BY_T
from tieline.package.table.headings import letters
from tieline_api.bulk import FIGURE_UNITS, BulkBatch
from tieline_api.errors import InvalidInput
from tieline_api.inputs import suggestion
from tieline_api.results import PHASE_LABELS, FlashBatch, Floats

LINE = "line"
TEXTS = ("phases", "warnings", "error")
TENSION = "surfaceTension [N/m]"

_STATE = {
    "T [K]": "T",
    "P [Pa]": "P",
    "vapor_fraction": "vapor_fraction",
    "H [J/mol]": "H",
    "S [J/(mol K)]": "S",
    "V [m3/mol]": "V",
}
_OF_A_PHASE = {"fraction": "fraction", "density [kg/m3]": "mass_density", "Z": "Z"}
_MOST_COLUMNS = 2**14
_FIGURES = {letters(name): name for name in FIGURE_UNITS}
_NAMES = {letters(name): name for name in (*SINGLE_PHASE.entries, "surfaceTension")} | {
    **_FIGURES,
    "cp": "heatCapacityCp",
    "cv": "heatCapacityCv",
    "cp/cv": "heatCapacityRatio",
    "hhv": "gross_heating_value",
    "lhv": "net_heating_value",
}
_PHASE_LISTS = [
    "+".join(PHASE_LABELS[label - 1] for label in labels if label)
    for labels in itertools.product(range(len(PHASE_LABELS) + 1), repeat=len(PHASE_LABELS))
]
"""By the number whose digits, in base 4, are 1 more than each slot's label, or 0 for an empty slot."""


class ResultColumns:
    """`properties` are those of a phase, by CAPE-OPEN identifier, and the feed's figures, as `bulk` names them."""

    def __init__(self, compounds: Sequence[str], properties: Iterable[str]) -> None:
        names = list(dict.fromkeys(map(_identifier, properties)))
        if names and (count := values_per_row(len(compounds), names)) > _MOST_COLUMNS:
            raise InvalidInput(f"These properties need {count:,} columns. Use flash_batch for so many.", "properties")
        figures = (_FIGURES[letters(name)] for name in names if letters(name) in _FIGURES)
        self.figures = {name: _with_unit(name, FIGURE_UNITS[name]) for name in figures}
        """Their headings, by name."""
        self.properties = [name for name in names if letters(name) not in _FIGURES and name != "surfaceTension"]
        self.has_tension = "surfaceTension" in names
        self._added = {name: _headings(name, compounds) for name in self.properties}
        taken = {name.casefold() for name in itertools.chain(_OF_A_PHASE, *self._added.values())}
        fractions = [f"x({name})" if name.casefold() in taken else name for name in compounds]
        of_phases = _of_each_phase([*_OF_A_PHASE, *fractions])
        self.added = [heading for each in self._added.values() for heading in _of_each_phase(each)]
        self.added += [*[TENSION] * self.has_tension, *self.figures.values()]
        self.numbers = [*_STATE, *of_phases, *self.added]
        self.headings = [*_STATE, TEXTS[0], *of_phases, *self.added, *TEXTS[1:]]

    def of_flashes(self, batch: FlashBatch) -> Floats:
        """Return a row of numbers for each point, as far as the phases' properties. A phase that is absent has NaN."""
        phases = batch.phases
        points, slots = np.nonzero(np.arange(phases.label.shape[1]) < batch.phase_count[:, None])

        def by_label(values: Floats) -> Floats:
            placed = np.full((len(batch), len(PHASE_LABELS), *values.shape[2:]), np.nan)
            placed[points, phases.label[points, slots]] = values[points, slots]
            return placed.reshape(len(batch), -1)

        own = np.dstack([*(getattr(phases, name) for name in _OF_A_PHASE.values()), phases.x])
        added = (by_label(phases.properties[name]) for name in self.properties)
        return np.column_stack([*(getattr(batch, name) for name in _STATE.values()), by_label(own), *added])

    def of_feeds(self, batch: BulkBatch) -> Floats:
        return np.column_stack([getattr(batch, name) for name in self.figures])

    def concerns_figures(self, warning: str) -> bool:
        """Tell whether one of `bulk`'s warnings names a figure that was asked for."""
        words = ("heating value" if "heating" in name else name.replace("api_gravity", "sg") for name in self.figures)
        return any(re.search(rf"\b{word}s?\b", warning) for word in words)

    def copied(self, headings: Iterable[str]) -> list[str]:
        """Return the headings of the columns that are copied, changed where they would repeat another."""
        taken, changed = {LINE, *self.headings}, []
        for heading in headings:
            others = (f"{heading} (input{f' {count}' * (count > 1)})" for count in itertools.count(1))
            changed.append(next(each for each in itertools.chain([heading], others) if each not in taken))
            taken.add(changed[-1])
        return changed


def phase_lists(batch: FlashBatch) -> Any:
    """Return an array of texts such as "Vapor+Liquid"."""
    slots = np.arange(batch.phases.label.shape[1])
    digits = (batch.phases.label + 1) * (slots < batch.phase_count[:, None])
    return np.array(_PHASE_LISTS, dtype=object)[digits @ (len(PHASE_LABELS) + 1) ** slots[::-1]]


def values_per_row(compounds: int, properties: Iterable[str]) -> int:
    """Return how many numbers a row of results has, without naming them."""
    names = set(map(_identifier, properties))
    found = (calculation(name, False, "properties") for name in names if SINGLE_PHASE.knows(name.partition(".")[0]))
    added = sum(compounds ** (each.of.is_vector + each.by_composition) for each in found)
    added_once = len(FIGURE_UNITS) + ("surfaceTension" in names)
    return len(_STATE) + added_once + len(PHASE_LABELS) * (len(_OF_A_PHASE) + compounds + added)


def _identifier(name: str) -> str:
    """Take "Cp" and "kinematic_viscosity" too."""
    return name if SINGLE_PHASE.knows(name) else _NAMES.get(letters(name), name)


def _headings(name: str, compounds: Sequence[str]) -> list[str]:
    if not SINGLE_PHASE.knows(name.partition(".")[0]):
        raise InvalidInput(
            f"{name!r:.80} is neither a property of a phase, such as viscosity, nor a figure of the feed, such as "
            f"gross_heating_value.{suggestion(name, (*SINGLE_PHASE.entries, *FIGURE_UNITS))}",
            "properties",
        )
    found, suffix = calculation(name, False, "properties"), SINGLE_PHASE.find(name)[1]
    unit = found.of.unit.replace("³", "3").replace("²", "2")
    if per := {BY_T: "K", BY_P: "Pa"}.get(suffix):
        unit = f"({unit})/{per}" if unit else f"1/{per}"
    axes = itertools.product(compounds, repeat=found.of.is_vector + found.by_composition)
    return [_with_unit(f"{name}({'; '.join(each)})" if each else name, unit) for each in axes]


def _with_unit(name: str, unit: str) -> str:
    return f"{name} [{unit}]" if unit else name


def _of_each_phase(headings: Sequence[str]) -> list[str]:
    return [f"{label} {heading}" for label in PHASE_LABELS for heading in headings]
