"""The methods of `Package` that give properties without a flash."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tieline.package.bulk import bulk_figures
from tieline.package.capability_methods import CapabilityMethods
from tieline.package.compound_properties import compound_properties
from tieline.package.constants import constant
from tieline.package.property_registry import calculations
from tieline.package.single_phases import evaluate, evaluate_many
from tieline.package.two_phase import TWO_PHASE, evaluate_pair
from tieline_api.bulk import BulkFigures
from tieline_api.errors import OutOfRange
from tieline_api.inputs import (
    Composition,
    identifiers,
    number,
    numbers,
    one_condition,
    phase_pair,
)
from tieline_api.results import LnPhi, LnPhiBatch, Properties, PropertyBatch


class PropertyMethods(CapabilityMethods):
    def ln_phi(
        self,
        T: float,
        P: float,
        x: Composition,
        phase: str,
        derivatives: bool = False,
        *,
        composition_basis: str = "mole",
    ) -> LnPhi:
        """Return the log fugacity coefficients of a phase as given, without a flash."""
        state = (number(T, "T"), number(P, "P"), self._composition(x, composition_basis, "x"))
        table, warnings = self._single_phases.one(
            *state, phase, composition_basis, matrix=bool(derivatives), caloric=False
        )
        if not derivatives:
            return LnPhi(table.ln_phi[0], warnings=warnings)
        return LnPhi(table.ln_phi[0], table.ln_phi_dT[0], table.ln_phi_dP[0], table.ln_phi_dn[0], warnings)

    def ln_phi_batch(
        self,
        T: ArrayLike,
        P: ArrayLike,
        x: Composition,
        phase: str,
        derivatives: bool = False,
        *,
        composition_basis: str = "mole",
    ) -> LnPhiBatch:
        """Like `ln_phi`, for many points."""
        states = (numbers(T, "T"), numbers(P, "P"), self._compositions(x, composition_basis, "x"))
        table, outcome = self._single_phases.many(
            *states, phase, composition_basis, matrix=bool(derivatives), caloric=False
        )
        if not derivatives:
            return LnPhiBatch(**vars(outcome), value=table.ln_phi.copy())
        return LnPhiBatch(
            **vars(outcome), value=table.ln_phi, dT=table.ln_phi_dT, dP=table.ln_phi_dP, dn=table.ln_phi_dn
        )

    def properties(
        self,
        names: str | Iterable[str],
        T: float,
        P: float,
        x: Composition,
        phase: str,
        basis: str = "mole",
        *,
        composition_basis: str = "mole",
    ) -> Properties:
        """Return properties of a phase as given, by CAPE-OPEN identifier, such as "enthalpy.Dtemperature"."""
        wanted = calculations(names, basis, "names")
        state = (number(T, "T"), number(P, "P"), self._composition(x, composition_basis, "x"))
        matrix = any(each.needs_matrix for each in wanted.values())
        return evaluate(wanted, *self._single_phases.one(*state, phase, composition_basis, matrix=matrix, caloric=True))

    def properties_batch(
        self,
        names: str | Iterable[str],
        T: ArrayLike,
        P: ArrayLike,
        x: Composition,
        phase: str,
        basis: str = "mole",
        *,
        composition_basis: str = "mole",
    ) -> PropertyBatch:
        """Like `properties`, for many points."""
        wanted = calculations(names, basis, "names")
        states = (numbers(T, "T"), numbers(P, "P"), self._compositions(x, composition_basis, "x"))
        matrix = any(each.needs_matrix for each in wanted.values())
        table, outcome = self._single_phases.many(*states, phase, composition_basis, matrix=matrix, caloric=True)
        return evaluate_many(wanted, table, outcome)

    def two_phase_properties(
        self,
        names: str | Iterable[str],
        T: float,
        P: float,
        x: Iterable[Composition],
        phases: Iterable[str] = ("Vapor", "Liquid"),
        *,
        composition_basis: str = "mole",
    ) -> Properties:
        """Return properties of two phases, such as "kvalue". `x` holds the composition of each."""
        entries = {name: TWO_PHASE.find(name) for name in identifiers(names, "names")}
        self._need_liquid("phases")
        T, P, basis = number(T, "T"), number(P, "P"), composition_basis
        (first, doubts), (second, more) = (
            self._single_phases.one(T, P, self._composition(each, basis, "x"), label, basis, matrix=True, caloric=False)
            for label, each in phase_pair(phases, x)
        )
        formulas = {name: entry.formula(suffix) for name, (entry, suffix) in entries.items()}
        return evaluate_pair(formulas, first, second, doubts + more)

    def constants(self, names: str | Iterable[str]) -> dict[str, NDArray[Any]]:
        """Return a value per compound for each CAPE-OPEN identifier: NaN or None where one is unknown."""
        return {name: constant(name, self._resolved.compounds) for name in identifiers(names, "names")}

    def compound_properties(
        self, names: str | Iterable[str], T: float | None = None, *, P: float | None = None
    ) -> Properties:
        """Return properties of each pure compound at T or at P by CAPE-OPEN identifier, such as "vaporPressure"."""
        wanted = identifiers(names, "names")
        return compound_properties(wanted, *one_condition(T, P), self._resolved.compounds, self._of_pure)

    def _of_pure(self, place: int, name: str, T: float, P: float, phase: str) -> float:
        if not self.can_calculate(name, phase):
            return math.nan
        try:
            value = self.properties(name, T, P, {self._names[place]: 1.0}, phase)[name]
        except OutOfRange:
            return math.nan
        return float(value[place] if np.ndim(value) else value)

    def bulk(self, z: Composition = None, *, composition_basis: str = "mole") -> BulkFigures:
        """Return a mixture's pseudo-critical constants, standard gravity and heating values."""
        return bulk_figures(self._resolved.compounds, self._mole_fractions(z, composition_basis))
