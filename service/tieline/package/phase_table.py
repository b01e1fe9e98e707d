"""Single phases at given T, P and x: the kernels' rows by name, and the quantities that follow directly."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from tieline.constants import P_REFERENCE, T_REFERENCE, R
from tieline.models.contract import LIQUID_ROOT, STABLE_ROOT, Model
from tieline.package.resolved_compound import ResolvedCompound
from tieline.package.transport import PureStates, Transport
from tieline.package.weak_spots.notices import WeakSpots
from tieline.solvers.homogeneous import SCALARS, VECTORS
from tieline.solvers.pure_states import PURE
from tieline_api.errors import NotAvailable
from tieline_api.results import Floats

if TYPE_CHECKING:
    from tieline.package.mixing_heats import MixingHeats

Doubts = dict[str, NDArray[np.bool_]]
"""Warnings, each with the points that it concerns."""


def table_width(compounds: int, with_matrix: bool) -> int:
    return len(SCALARS) + compounds * (len(VECTORS) + compounds * with_matrix)


def weighted(x: Floats, values: Floats) -> Floats:
    """Return the mole-fraction average. An absent compound adds nothing, even if its value is infinite."""
    return np.asarray((x * np.where(x > 0.0, values, 0.0)).sum(axis=1, keepdims=True))


class PhaseTable:
    """A row for each point. Scalars are columns of width 1, so that they broadcast over the compounds."""

    # The names in SCALARS and VECTORS, as in `PhaseState` and `IdealGas`.
    T: Floats
    P: Floats
    v: Floats
    x: Floats
    ln_phi: Floats

    def __init__(
        self,
        table: Floats,
        compounds: Sequence[ResolvedCompound],
        root: int,
        model: Model,
        pure: PureStates,
        transport: Transport,
        weak_spots: WeakSpots,
        mixing_heats: "MixingHeats",
    ) -> None:
        self._weak_spots, self.mixing_heats = weak_spots, mixing_heats
        self._table, self.compounds, self._n = table, compounds, len(compounds)
        self.root, self.model, self._pure, self.transport = root, model, pure, transport

    def __getattr__(self, name: str) -> Floats:
        if name in SCALARS:
            return self._table[:, SCALARS.index(name), None]
        if name in VECTORS:
            start = len(SCALARS) + VECTORS.index(name) * self._n
            return self._table[:, start : start + self._n]
        raise AttributeError(name)

    @property
    def ln_phi_dn(self) -> Floats:
        return self._table[:, table_width(self._n, False) :].reshape(len(self._table), self._n, self._n)

    def density_doubts(self) -> Doubts:
        return self._weak_spots.of_densities(self.T, self.P, self.v, self.x)

    @cached_property
    def compound_molar_mass(self) -> Floats:
        """g/mol."""
        return np.array([compound.molar_mass for compound in self.compounds])

    @cached_property
    def molar_mass(self) -> Floats:
        return weighted(self.x, self.compound_molar_mass)

    @cached_property
    def formation_enthalpy(self) -> Floats:
        return self._of_formation("hf", "heat")

    @cached_property
    def formation_entropy(self) -> Floats:
        return (self.formation_enthalpy - self._of_formation("gf", "Gibbs energy")) / T_REFERENCE

    def _of_formation(self, key: str, noun: str) -> Floats:
        for compound in self.compounds:
            if getattr(compound, key) is None:
                raise NotAvailable(f"This needs the {noun} of formation of {compound.name!r}. Give its {key}.", "names")
        return np.array([getattr(compound, key) for compound in self.compounds])

    @cached_property
    def h(self) -> Floats:
        return weighted(self.x, self.h_ig) + self.h_res

    @cached_property
    def cp(self) -> Floats:
        return weighted(self.x, self.cp_ig) + self.cp_res

    @cached_property
    def cv(self) -> Floats:
        return self.cp + self.T * self.v_dT**2 / self.v_dP

    @cached_property
    def ln_f(self) -> Floats:
        return np.log(self.x) + self.ln_phi + np.log(self.P)

    @cached_property
    def partial_h(self) -> Floats:
        return self.h_ig - R * self.T**2 * self.ln_phi_dT

    @cached_property
    def partial_g(self) -> Floats:
        return np.asarray(self.h_ig - self.T * (self.s_ig - R * (self.ln_f - np.log(P_REFERENCE))))

    @cached_property
    def partial_s(self) -> Floats:
        return (self.partial_h - self.partial_g) / self.T

    @cached_property
    def g(self) -> Floats:
        return weighted(self.x, self.partial_g)

    @cached_property
    def s(self) -> Floats:
        return (self.h - self.g) / self.T

    @cached_property
    def phi(self) -> Floats:
        return np.exp(self.ln_phi)

    @cached_property
    def f(self) -> Floats:
        return np.exp(self.ln_f)

    @cached_property
    def excess(self) -> "Surplus":
        """Relative to each compound in this phase's state of aggregation, where it has that."""
        return Surplus(self, self._pure(self.T, self.P, self.root))

    @cached_property
    def mixing(self) -> "Surplus":
        """Relative to each compound in its own stable state, as a calorimeter sees it."""
        return Surplus(self, self._pure(self.T, self.P, STABLE_ROOT))


class Surplus(PhaseTable):
    """A phase less the ideal solution of its pure compounds. It has a phase's names, so one formula serves both."""

    def __init__(self, phase: PhaseTable, pure_table: Floats) -> None:
        pure = dict(zip(PURE, np.split(pure_table, len(PURE), axis=1), strict=True))
        self._phase, self.T, self.P, self.x = phase, phase.T, phase.P, phase.x
        self.in_other_state = pure["is_liquid"] == (0.0 if phase.root == LIQUID_ROOT else 1.0)
        for name in PURE[1:-1]:
            setattr(self, name, getattr(phase, name) - weighted(phase.x, pure[name]))
        self.h_ig = self.cp_ig = self.cp_ig_dT = np.zeros_like(phase.x)
        self.h_dP = self.v - self.T * self.v_dT
        self.partial_v = phase.partial_v - pure["v"]
        self.cp_res_dn = phase.cp_res_dn + phase.cp_res - pure["cp_res"] - self.cp_res
        self.ln_phi = phase.ln_phi - pure["ln_phi"]  # ln gamma
        self.ln_phi_dT = phase.ln_phi_dT + pure["h_res"] / (R * self.T**2)
        self.ln_phi_dP = self.partial_v / (R * self.T)
        self.partial_g = R * self.T * self.ln_phi

    @property
    def ln_phi_dn(self) -> Floats:
        return self._phase.ln_phi_dn

    def __getattr__(self, name: str) -> Floats:
        raise AttributeError(name)
