"""Properties of each pure compound at one temperature or at one pressure."""

import functools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tieline.compounds.correlations import Correlation
from tieline.compounds.curve_estimates import extrapolate
from tieline.compounds.formula import atoms
from tieline.compounds.heat_capacity import HeatCapacityCurve, heat_capacity_curve
from tieline.compounds.sourced import Sourced
from tieline.constants import P_MAX, P_MIN, T_MAX, T_MIN, T_REFERENCE, R
from tieline.numerics.roots import find_root
from tieline.package.outcomes import refusal
from tieline.package.pure_curves import heat_of_vaporization, liquid_volume, vapor_pressure
from tieline.package.registry import BY_P, BY_T, OWN, Entry, Registry
from tieline.package.resolved_compound import ResolvedCompound
from tieline.package.transport_curves import DOUBTS, GLASS_VISCOSITY, transport_curve
from tieline.package.wording import some
from tieline_api.errors import Quantity
from tieline_api.notices import Notice, caution, note, weightiest_first
from tieline_api.results import Properties

ModelProperty = Callable[[int, str, float, float, str], float]
"""The model's value for the compound in this place, by identifier, T, P and phase. NaN where it has none."""

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(40)
_cp_curve = functools.lru_cache(maxsize=1024)(heat_capacity_curve)
_DILUTE = 1e-3
"""Pa."""


class Pure(NamedTuple):
    compound: ResolvedCompound
    by_model: Callable[[str, float, float, str], float]
    doubts: list[Notice]
    """A calculation adds to them."""


Formula = Callable[[Pure, float], float]


@dataclass(frozen=True)
class PureProperty(Entry):
    value: Formula
    slope: Formula | None = None
    """Without one, differences of `value` are taken."""


def _extrapolated(key: str, t_min: float, t_max: float) -> Notice:
    span = Quantity("lowest_T", t_min, "K", f"{t_min:.5g}"), Quantity("highest_T", t_max, "K", f"{t_max:.5g} K")
    return caution("curve-extrapolated", f"{key} is extrapolated beyond its range, {span[0]} to {span[1]}", span)


def _saturated(key: str, find: Callable[[ResolvedCompound], Sourced[Correlation]]) -> Formula:
    def calculate(pure: Pure, T: float) -> float:
        if pure.compound.tc < T:
            return math.nan
        found = find(pure.compound)
        curve = found.value
        if found.doubt:
            pure.doubts.append(caution("estimated-curve", found.doubt))
        if curve.t_min <= T <= curve.t_max:
            return float(curve(T))
        pure.doubts.append(_extrapolated(key, curve.t_min, curve.t_max))
        return extrapolate(key, curve, pure.compound.landmarks, T)

    return calculate


_psat = _saturated("psat", vapor_pressure)
_hvap = _saturated("hvap", heat_of_vaporization)
_volume = _saturated("liquid_volume", liquid_volume)


def _transport(key: str) -> Formula:
    def calculate(pure: Pure, T: float) -> float:
        if pure.compound.tc < T and not key.startswith("vapor"):
            return math.nan
        curve = transport_curve(pure.compound, key)
        if curve.is_estimate:
            pure.doubts.append(caution("transport-estimated", f"{key} is estimated, {DOUBTS[key]}"))
        if not curve.t_min <= T <= curve.t_max:
            pure.doubts.append(_extrapolated(key, curve.t_min, curve.t_max))
        value = float(curve.at(np.array(T)))
        return value if value < GLASS_VISCOSITY else math.nan

    return calculate


def _slope(value: Formula, pure: Pure, T: float) -> float:
    """Take five-point differences, in steps that shrink towards the critical point, where the curves end."""
    step, quiet = min(1e-4 * T, abs(pure.compound.tc - T) / 200.0), pure._replace(doubts=[])
    if math.isnan(value(pure, T)) or not step:
        return math.nan
    near, far = (value(quiet, T + k * step) - value(quiet, T - k * step) for k in (1, 2))
    return (8.0 * near - far) / (12.0 * step)


def _at_saturation(identifier: str, phase: str) -> Formula:
    def calculate(pure: Pure, T: float) -> float:
        return math.nan if math.isnan(P := _psat(pure, T)) else pure.by_model(identifier, T, max(P, P_MIN), phase)

    return calculate


def _volume_change(pure: Pure, T: float) -> float:
    slope = _slope(_psat, pure, T)
    # Where the vapour pressure all but underflows, the volume or its slope would overflow.
    return _hvap(pure, T) / (T * slope) if slope > 1e-250 else math.nan


def _liquid_expansivity(pure: Pure, T: float) -> float:
    return _slope(_volume, pure, T) / _volume(pure, T)


def _expansivity(pure: Pure, T: float) -> float:
    text = "expansivity is the liquid's, by volume. CAPE-OPEN's is linearExpansivityOfSolid here"
    pure.doubts.append(note("differs-from-standard", text))
    return _liquid_expansivity(pure, T)


def _solid_expansivity(pure: Pure, T: float) -> float:
    """Goodman, Wilding, Oscarson and Rowley 2004: an organic solid's density goes as 1.28 - 0.16 T/Tm."""
    tm, counts = pure.compound.tm, atoms(pure.compound.formula or "")
    if tm is None or not (counts["C"] and counts["H"] and 0.3 * tm <= T <= tm):
        return math.nan
    pure.doubts.append(caution("estimated-curve", "the solid's expansivity is estimated, to about a factor of 2"))
    return 0.16 / (1.28 * tm - 0.16 * T) / 3.0


def _cp(pure: Pure, T: float) -> float:
    return float(_checked_cp_curve(pure, T)(T))


def _checked_cp_curve(pure: Pure, T: float) -> HeatCapacityCurve:
    curve = _cp_curve(pure.compound.cp_ig)
    if not curve.t_min <= T <= curve.t_max:
        pure.doubts.append(_extrapolated("cp_ig", curve.t_min, curve.t_max))
    return curve


def _integral(pure: Pure, T: float, power: int) -> float:
    """Integrate Cp T^power over ln T from the reference state, in pieces that are smooth."""
    curve, (low, high) = _checked_cp_curve(pure, T), sorted((T_REFERENCE, T))
    edges = np.log([low, *(each for each in curve.breaks if low < each < high), high])
    half = np.diff(edges)[:, None] / 2.0
    points = np.exp(edges[:-1, None] + half * (1.0 + _NODES))
    total = float(np.sum(half * _WEIGHTS * curve(points) * points**power))
    return total if T >= T_REFERENCE else -total


def _boiling_point(pure: Pure, P: float) -> float:
    quiet, tc = pure._replace(doubts=[]), pure.compound.tc

    def excess(T: float) -> float:
        return math.log(max(_psat(quiet, T), 1e-300) / P)

    if not excess(0.05 * tc) < 0.0 <= excess(tc):
        return math.nan
    T = find_root(excess, 0.05 * tc, tc)
    _psat(pure, T)  # for its doubts
    return T


_BY_MODEL = "by the package's model"
_DILUTE_GAS = "of the dilute gas"

BY_TEMPERATURE = Registry(
    "temperature-dependent property of a compound",
    {
        "vaporPressure": PureProperty(_psat, unit="Pa"),
        "heatOfVaporization": PureProperty(_hvap, unit="J/mol"),
        "volumeOfLiquid": PureProperty(_volume, unit="m³/mol"),
        "volumeChangeUponVaporization": PureProperty(_volume_change, unit="m³/mol", note="by Clapeyron's equation"),
        "expansivity": PureProperty(
            _expansivity,
            unit="1/K",
            note="the same as `expansivityOfLiquid`, [unlike the standard's](cape-open.md#identifiers)",
        ),
        "expansivityOfLiquid": PureProperty(_liquid_expansivity, unit="1/K", note=f"by volume; {OWN}"),
        "linearExpansivityOfSolid": PureProperty(
            _solid_expansivity,
            unit="1/K",
            note=f"estimated, for an organic compound from 0.3 to 1 times its melting point; in no list; {OWN}",
            is_listed=False,
        ),
        "heatCapacityOfLiquid": PureProperty(
            _at_saturation("heatCapacityCp", "Liquid"), unit="J/(mol K)", note=_BY_MODEL
        ),
        "fugacityCoefficientOfVapor": PureProperty(
            _at_saturation("fugacityCoefficient", "Vapor"), note=f"at saturation, {_BY_MODEL}"
        ),
        "virialCoefficient": PureProperty(
            lambda pure, T: R * T * pure.by_model("logFugacityCoefficient.Dpressure", T, _DILUTE, "Vapor"),
            unit="m³/mol",
            note=f"the second, {_BY_MODEL}",
        ),
        "viscosityOfLiquid": PureProperty(_transport("liquid_viscosity"), unit="Pa s"),
        "viscosityOfVapor": PureProperty(_transport("vapor_viscosity"), unit="Pa s", note=_DILUTE_GAS),
        "thermalConductivityOfLiquid": PureProperty(_transport("liquid_conductivity"), unit="W/(m K)"),
        "thermalConductivityOfVapor": PureProperty(_transport("vapor_conductivity"), unit="W/(m K)", note=_DILUTE_GAS),
        "surfaceTensionSatLiquid": PureProperty(_transport("surface_tension"), unit="N/m"),
        "idealGasHeatCapacity": PureProperty(_cp, unit="J/(mol K)"),
        "idealGasEnthalpy": PureProperty(functools.partial(_integral, power=1), _cp, unit="J/mol", note="0 at 25 °C"),
        "idealGasEntropy": PureProperty(
            functools.partial(_integral, power=0),
            lambda pure, T: _cp(pure, T) / T,
            unit="J/(mol K)",
            note="at 101325 Pa; 0 at 25 °C",
        ),
    },
    suffixes=(BY_T,),
    absent=(
        "cpAqueousInfiniteDilution dielectricConstant glassTransitionPressure heatCapacityOfSolid heatOfFusion "
        "heatOfSolidSolidPhaseTransition heatOfSublimation meltingPressure selfDiffusionCoefficientGas "
        "selfDiffusionCoefficientLiquid solidSolidPhaseTransitionPressure sublimationPressure "
        "thermalConductivityOfSolid volumeChangeUponMelting volumeChangeUponSolidSolidPhaseTransition "
        "volumeChangeUponSublimation volumeOfSolid"
    ),
)

BY_PRESSURE = Registry(
    "pressure-dependent property of a compound",
    {
        "boilingPointTemperature": PureProperty(
            _boiling_point, lambda pure, P: 1.0 / _slope(_psat, pure, _boiling_point(pure, P)), unit="K"
        )
    },
    suffixes=(BY_P,),
    absent="glassTransitionTemperature meltingTemperature solidSolidPhaseTransitionTemperature",
)


def saturated(identifier: str, compound: ResolvedCompound, T: float) -> float:
    """Return a property that follows from the compound's own curves alone."""
    return BY_TEMPERATURE.entries[identifier].value(Pure(compound, lambda *state: math.nan, []), T)


def compound_properties(
    names: Sequence[str], field: str, at: float, compounds: Sequence[ResolvedCompound], model: ModelProperty
) -> Properties:
    """Return a value for each compound at a T or a P, as `field` says. A saturation property is NaN above Tc."""
    registry, low, high = (BY_TEMPERATURE, T_MIN, T_MAX) if field == "T" else (BY_PRESSURE, P_MIN, P_MAX)
    formulas = {name: _formula(*registry.find(name)) for name in names}
    if not low <= at <= high:
        raise refusal({field: at}, np.empty(0), (), field)
    each = [Pure(compound, functools.partial(model, place), []) for place, compound in enumerate(compounds)]
    values = [(name, np.array([formula(pure, at) for pure in each])) for name, formula in formulas.items()]
    concerned: dict[Notice, list[str]] = {}
    for pure in each:
        for doubt in dict.fromkeys(pure.doubts):
            concerned.setdefault(doubt, []).append(pure.compound.name)
    warnings = (doubt.reworded(f"{some(names, 'compounds')}: {doubt}.") for doubt, names in concerned.items())
    return Properties(values, weightiest_first(warnings))


def _formula(entry: PureProperty, suffix: str) -> Formula:
    return entry.slope or functools.partial(_slope, entry.value) if suffix else entry.value
