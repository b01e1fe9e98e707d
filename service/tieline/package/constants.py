"""Compound constants by CAPE-OPEN identifier."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tieline.compounds.correlations import Correlation
from tieline.compounds.sourced import Sourced
from tieline.constants import T_REFERENCE, R
from tieline.package.pure_curves import heat_of_vaporization, liquid_volume
from tieline.package.registry import OWN, Entry, Registry
from tieline.package.resolved_compound import ResolvedCompound

_TEXT = "text"


@dataclass(frozen=True)
class Constant(Entry):
    value: Callable[[ResolvedCompound], float | str | None]


def _within_range(curve: Sourced[Correlation], T: float | None) -> float | None:
    return float(curve.value(T)) if T is not None and curve.value.nearest(T) == T else None


def _volume(compound: ResolvedCompound) -> float | None:
    return _within_range(liquid_volume(compound), T_REFERENCE)


def _liquid_hf(compound: ResolvedCompound) -> float | None:
    """Only where the vapour is dilute enough to be taken as ideal."""
    latent = _within_range(heat_of_vaporization(compound), T_REFERENCE) if (compound.tb or 0.0) > T_REFERENCE else None
    return None if compound.hf is None or latent is None else compound.hf - latent


CONSTANTS = Registry(
    "compound constant",
    {
        "molecularWeight": Constant(lambda c: c.molar_mass, unit="g/mol"),
        "criticalTemperature": Constant(lambda c: c.tc, unit="K"),
        "criticalPressure": Constant(lambda c: c.pc, unit="Pa"),
        "acentricFactor": Constant(lambda c: c.omega),
        "criticalVolume": Constant(lambda c: c.vc, unit="m³/mol"),
        "criticalDensity": Constant(lambda c: c.vc and 1.0 / c.vc, unit="mol/m³"),
        "criticalCompressibilityFactor": Constant(lambda c: c.vc and c.pc * c.vc / (R * c.tc)),
        "normalBoilingPoint": Constant(lambda c: c.tb, unit="K"),
        "normalFreezingPoint": Constant(lambda c: c.tm, unit="K"),
        "heatOfFusionAtNormalFreezingPoint": Constant(lambda c: c.hfus, unit="J/mol"),
        "heatOfVaporizationAtNormalBoilingPoint": Constant(
            lambda c: _within_range(heat_of_vaporization(c), c.tb), unit="J/mol"
        ),
        "idealGasEnthalpyOfFormationAt25C": Constant(lambda c: c.hf, unit="J/mol"),
        "standardFormationEnthalpyGas": Constant(lambda c: c.hf, unit="J/mol"),
        "standardFormationEnthalpyLiquid": Constant(_liquid_hf, unit="J/mol", note="of what boils above 25 °C"),
        "idealGasGibbsFreeEnergyOfFormationAt25C": Constant(lambda c: c.gf, unit="J/mol", note="at 101325 Pa"),
        "standardFormationGibbsEnergyGas": Constant(lambda c: c.gf, unit="J/mol", note="at 101325 Pa"),
        "liquidVolumeAt25C": Constant(_volume, unit="m³/mol"),
        "liquidDensityAt25C": Constant(lambda c: (v := _volume(c)) and 1.0 / v, unit="mol/m³"),
        "specificGravity": Constant(lambda c: c.sg, note=f"at 60/60 °F; {OWN}"),
        "charge": Constant(lambda c: 0.0, note="0: there are no ions"),
        "casRegistryNumber": Constant(lambda c: c.cas, unit=_TEXT),
        "chemicalFormula": Constant(lambda c: c.formula, unit=_TEXT),
        "iupacName": Constant(lambda c: c.iupac_name, unit=_TEXT),
        "SMILESformula": Constant(lambda c: c.smiles, unit=_TEXT),
    },
    suffixes=(),
    absent=(
        "associationParameter bornRadius diffusionVolume dipoleMoment energyLennardJones gyrationRadius "
        "lengthLennardJones parachor standardEnthalpyAqueousDilution "
        "standardEntropyGas standardEntropyLiquid standardEntropySolid standardFormationEnthalpySolid "
        "standardFormationGibbsEnergyLiquid standardFormationGibbsEnergySolid "
        "standardGibbsAqueousDilution triplePointPressure triplePointTemperature vanderwaalsArea vanderwaalsVolume"
    ),
)


def constant(identifier: str, compounds: Sequence[ResolvedCompound]) -> NDArray[Any]:
    """Return a value for each compound: NaN where a number is unknown, and None where a text is."""
    entry, _ = CONSTANTS.find(identifier)
    return np.array([entry.value(each) for each in compounds], dtype=object if entry.unit == _TEXT else np.float64)
