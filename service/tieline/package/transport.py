"""A package's transport methods. Each is set up when first asked for, so that building a package pays nothing."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tieline.compounds.correlations import Correlation
from tieline.compounds.curve_estimates import extrapolate
from tieline.compounds.formula import is_hydrocarbon
from tieline.compounds.transport_estimates import watson_k
from tieline.constants import R
from tieline.models.contract import LIQUID_ROOT, VAPOR_ROOT
from tieline.models.transport import liquid, tension
from tieline.models.transport.mixture import Constants
from tieline.models.transport.phase import ANCHOR_TR, Conductivity, Viscosity
from tieline.models.transport.smooth import NODES, Curves, levelled, total
from tieline.package.pure_curves import liquid_volume, vapor_pressure
from tieline.package.resolved_compound import ResolvedCompound
from tieline.package.transport_curves import DOUBTS, TransportCurve, transport_curve
from tieline.package.wording import some
from tieline.solvers.pure_states import PURE
from tieline_api.notices import caution
from tieline_api.results import Floats

PureStates = Callable[[Floats, Floats, int], Floats]
"""From T, P and a root to the rows of `describe_pure`."""

_WITH_WATER = {
    "67-56-1": 3.15,  # methanol
    "64-17-5": 4.2,  # ethanol
    "107-21-1": 2.45,  # ethylene glycol
    "57-55-6": 3.9,  # propylene glycol
    "56-81-5": 3.6,  # glycerol
    "7664-41-7": 3.5,  # ammonia
}
"""Fitted to the viscosities of their solutions in Melinder 2010."""
_USUALLY_WITH_WATER = 3.5
_ACID_GASES = {"124-38-9": 0.58, "7783-06-4": 0.8}
"""What dense CO2 and H2S take off the tension of water."""
_SATURATION_STEPS = 4
_CALIBRATION_TR = np.linspace(0.3, tension.HOTTEST_TR, 17)


class _Coverage(NamedTuple):
    t_min: Floats
    t_max: Floats
    is_estimate: Floats
    warning: str


class Transport:
    def __init__(self, compounds: Sequence[ResolvedCompound], pure_states: PureStates) -> None:
        self._compounds, self._pure_states = compounds, pure_states

    @cached_property
    def constants(self) -> Constants:
        columns = [(c.molar_mass, c.tc, c.pc, c.omega, _volume(c, 0.6), c.is_water) for c in self._compounds]
        return Constants(*np.array(columns, dtype=np.float64).T.copy())

    @cached_property
    def viscosity(self) -> Viscosity:
        with_water = np.array([_WITH_WATER.get(each.cas or "", _USUALLY_WITH_WATER) for each in self._compounds])
        key = "liquid_viscosity"
        return Viscosity(self.constants, self._gas_viscosity, self._liquid(key), self._anchors(key), with_water)

    @cached_property
    def conductivity(self) -> Conductivity:
        gas, key = self._gas("vapor_conductivity"), "liquid_conductivity"
        return Conductivity(self.constants, self._gas_viscosity, gas, self._liquid(key), self._anchors(key))

    @cached_property
    def tension(self) -> tension.Tension:
        reduced = levelled(NODES[:, None] / self.constants.tc, tension.LEVEL_FROM, tension.HOTTEST_TR)
        pure = self._sampled("surface_tension", reduced * self.constants.tc)
        gaps = np.column_stack([self._density_gap(place, tr) for place, tr in enumerate(reduced.T)])
        parachors = (pure / tension.critical_factor(gaps * self.constants.vc)) ** 0.25 / gaps
        lowering = np.array([_lowering(each) for each in self._compounds])
        return tension.Tension(self.constants, Curves(parachors), Curves(pure), lowering)

    def doubts(self, key: str, fractions: Floats, T: Floats) -> dict[str, NDArray[np.bool_]]:
        """Return the warnings about a curve, each with its states. `fractions` say how much each compound counts."""
        coverage = self._coverage[key]
        found: dict[str, NDArray[np.bool_]] = {}
        if coverage.warning:
            found[caution("transport-estimated", coverage.warning)] = np.ravel(
                total(fractions * coverage.is_estimate) > 0.0
            )
        outside = total(fractions * ((coverage.t_min > T) | (coverage.t_max < T)))
        text = f"{key} is extrapolated: T is outside the range of a main compound's curve."
        return found | {caution("transport-extrapolated", text): np.ravel(outside > 0.1)}

    @cached_property
    def _curves(self) -> dict[str, list[TransportCurve]]:
        return {key: [transport_curve(each, key) for each in self._compounds] for key in DOUBTS}

    @cached_property
    def _coverage(self) -> dict[str, _Coverage]:
        found = {}
        for key, curves in self._curves.items():
            t_min, t_max, is_estimate = np.array([(each.t_min, each.t_max, each.is_estimate) for each in curves]).T
            if not key.startswith("vapor"):  # a liquid's curve has little left to do near the critical point
                t_max[t_max > 0.8 * self.constants.tc] = np.inf
            names = [each.name for each, curve in zip(self._compounds, curves, strict=True) if curve.is_estimate]
            warning = f"{key} is estimated for {some(names, 'compounds')}: {DOUBTS[key]}." if names else ""
            found[key] = _Coverage(t_min, t_max, is_estimate, warning)
        return found

    @cached_property
    def _gas_viscosity(self) -> Curves:
        return self._gas("vapor_viscosity")

    def _gas(self, key: str) -> Curves:
        return Curves(np.column_stack([curve.at(NODES) for curve in self._curves[key]]))

    def _liquid(self, key: str) -> Curves:
        tc = self.constants.tc
        return Curves(self._sampled(key, tc * levelled(NODES[:, None] / tc, liquid.LEVEL_FROM, liquid.HOTTEST_TR)))

    def _sampled(self, key: str, T: Floats) -> Floats:
        return np.column_stack([curve.at(own) for curve, own in zip(self._curves[key], T.T, strict=True)])

    def _anchors(self, key: str) -> Floats:
        """Hydrogen and helium have none: as liquids they say nothing about their gas at room temperature."""

        def has_data(compound: ResolvedCompound, curve: TransportCurve) -> bool:
            is_covered = not curve.is_estimate and curve.t_max > 0.8 * compound.tc
            return is_covered and compound.liquid_volume is not None and compound.tc > 50.0

        pairs = zip(self._compounds, self._curves[key], strict=True)
        return np.array([_volume(each, ANCHOR_TR) if has_data(each, curve) else np.nan for each, curve in pairs])

    def _density_gap(self, place: int, reduced: Floats) -> Floats:
        """Return the saturated liquid's density less the vapour's, by the package's own model.

        A parachor made from it gives back the compound's tension, however poor the model's densities are.
        """
        compound, count = self._compounds[place], len(self._compounds)
        psat, T = vapor_pressure(compound).value, _CALIBRATION_TR * compound.tc
        P = np.maximum([_extended(compound, "psat", psat, each) for each in T], 1e-3)
        columns = [PURE.index(name) * count + place for name in ("ln_phi", "v")]
        with np.errstate(all="ignore"):
            for _ in range(_SATURATION_STEPS):
                roots = (self._pure_states(T, P, root)[:, columns].T for root in (LIQUID_ROOT, VAPOR_ROOT))
                (ln_phi_liquid, v_liquid), (ln_phi_vapor, v_vapor) = roots
                dense, thin = 1.0 / v_liquid, 1.0 / v_vapor
                is_split = (dense > 1.5 * thin) & (thin > 0.0)
                # Newton's step in ln P, to the model's own vapour pressure.
                change = (ln_phi_liquid - ln_phi_vapor) * R * T / (P * (v_vapor - v_liquid))
                P = np.maximum(P * np.exp(np.where(is_split, np.clip(change, -1.0, 1.0), 0.0)), 1e-3)
        if is_split.sum() < 4:  # the model has no liquid of this compound alone
            gaps, nodes = 1.0 / np.array([_volume(compound, tr) for tr in _CALIBRATION_TR]), _CALIBRATION_TR
        else:
            gaps, nodes = (dense - thin)[is_split], _CALIBRATION_TR[is_split]
        fit = np.polynomial.Chebyshev.fit(nodes, np.log(gaps), len(nodes) // 2)
        return np.asarray(np.exp(fit(np.clip(reduced, nodes[0], nodes[-1]))))


def _volume(compound: ResolvedCompound, tr: float) -> float:
    return _extended(compound, "liquid_volume", liquid_volume(compound).value, tr * compound.tc)


def _extended(compound: ResolvedCompound, key: str, curve: Correlation, T: float) -> float:
    return float(curve(T)) if curve.nearest(T) == T else extrapolate(key, curve, compound.landmarks, T)


def _lowering(compound: ResolvedCompound) -> float:
    """A light gas takes less than an alkane, and an aromatic more. A polar liquid dissolves instead."""
    if compound.cas in _ACID_GASES:
        return _ACID_GASES[compound.cas]
    if compound.formula:
        is_polar = not is_hydrocarbon(compound.formula)
    else:
        is_polar = not compound.is_cut and (compound.pc > 55e5 or (compound.omega > 0.5 and compound.pc > 30e5))
    if compound.is_water or (is_polar and compound.tc > 380.0):
        return 0.0
    if compound.tb and compound.landmarks.volume_from_gravity:
        return float(np.interp(watson_k(compound.landmarks), (10.0, 11.0), (0.5, 0.3)))
    return 0.3 * math.pow(min(compound.tc / 190.0, 1.0), 1.2)
