"""The constant kij of a pair that E-PPR78 does not predict: a stored value that is credible, else a typical one."""

import math
from dataclasses import replace

import numpy as np

from tieline.compounds import tables
from tieline.compounds.formula import atoms, is_hydrocarbon
from tieline.compounds.isomers import ordinary_form
from tieline.compounds.reference_kij import reference_kij
from tieline.compounds.sourced import Sourced
from tieline.constants import R
from tieline.models.bwrs.interaction import ALKANE_VOLUMES, STARLING_KIJ
from tieline.models.cubic.presets import PRESETS
from tieline.package.resolved_compound import ResolvedCompound
from tieline_api.notices import caution, note

STORED = "ChemSep, fitted for Peng-Robinson"
HYDROCARBON_ZERO = "usual between hydrocarbons"
TYPICAL = "typical of this kind of pair"
NO_DATA = "no data"
LIKE_AN_ALKANE = "Starling 1973, for the n-alkane of the same critical volume"
_STARLING = "Starling 1973"
_IN_G2 = "none with G2, whose alpha above tc does the work of a kij"

_METHANE, _HYDROGEN, _HELIUM = "74-82-8", "1333-74-0", "7440-59-7"
_NITROGEN, _CARBON_MONOXIDE, _CARBON_DIOXIDE, _HYDROGEN_SULFIDE = "7727-37-9", "630-08-0", "124-38-9", "7783-06-4"

# With methane, and with heavier hydrocarbons: round values in the middle of the fitted ones.
_WITH_HYDROCARBONS = {
    _NITROGEN: (0.03, 0.11),
    _CARBON_MONOXIDE: (0.03, 0.03),
    _CARBON_DIOXIDE: (0.10, 0.115),
    _HYDROGEN_SULFIDE: (0.08, 0.05),
}

WATER_DOUBT = caution(
    "water-kij",
    "With water, no kij suits both phases. The defaults suit the water content of hydrocarbon gas and oil. The amounts "
    "dissolved in the aqueous phase, and the water content of dense CO2, can be wrong by a factor of ten or more.",
)


def default_kij(first: ResolvedCompound, second: ResolvedCompound, eos: str) -> Sourced[float]:
    """Return the best constant at hand for this equation."""
    first, second = _as_ordinary(first), _as_ordinary(second)
    are_hydrocarbons = _is_hydrocarbon(first) and _is_hydrocarbon(second)
    if eos == "bwrs" and (starling := _of_starling(first, second)):
        return starling
    if eos not in PRESETS or (eos.endswith("g2") and are_hydrocarbons):
        return Sourced(0.0, HYDROCARBON_ZERO if are_hydrocarbons else NO_DATA)
    if eos.endswith("g2") and min(first.tc, second.tc) < 200.0 and not (first.is_water or second.is_water):
        doubt = note("typical-kij", "G2 takes no kij for a permanent gas: published values belong to other alphas.")
        return Sourced(0.0, _IN_G2, doubt)
    if fitted := reference_kij(first.cas, second.cas):  # ahead of ChemSep, whose R22 + R115 boils 3 K too low
        return fitted
    typical = _typical(first, second) or _typical(second, first)
    stored = _stored().get(frozenset((first.cas, second.cas))) if first.cas and second.cas else None
    if stored is not None and _is_credible(stored, typical, first, second):
        gas_in_water = (first.is_water or second.is_water) and {first.cas, second.cas} & _WITH_HYDROCARBONS.keys()
        return Sourced(stored, STORED, WATER_DOUBT if gas_in_water else "")
    return typical or _with_water(first, second) or _with_water(second, first) or Sourced(0.0, NO_DATA)


def _of_starling(first: ResolvedCompound, second: ResolvedCompound) -> Sourced[float] | None:
    """Within the hydrocarbons the table follows size, so one that it lacks is placed among the n-alkanes."""
    if (kij := STARLING_KIJ.get(frozenset((first.cas or "", second.cas or "")))) is not None:
        return Sourced(kij, _STARLING)
    for listed, other in ((first, second), (second, first)):
        row = [STARLING_KIJ.get(frozenset((listed.cas or "", alkane)), 0.0) for alkane in ALKANE_VOLUMES]
        if _is_hydrocarbon(other) and (kij := float(np.interp(_volume(other), [*ALKANE_VOLUMES.values()], row))):
            return Sourced(round(kij, 4), LIKE_AN_ALKANE)
    return None


def _volume(compound: ResolvedCompound) -> float:
    return compound.vc or 0.26 * R * compound.tc / compound.pc


@tables.once
def _stored() -> dict[frozenset[str], float]:
    table = tables.json_file("thermo", "Interaction Parameters/ChemSep/pr.json")["data"]
    return {frozenset(pair.split()): float(entry["kij"]) for pair, entry in table.items()}


def _is_credible(kij: float, typical: Sourced[float] | None, *pair: ResolvedCompound) -> bool:
    """The table has slips, such as -0.4 for nitrogen + octane, and hydrogen values that hold only when very hot."""
    if typical is not None:
        return -0.09 < kij - typical.value < 0.12
    # A light gas dissolves less than the mixing rule says, never much more; only polar pairs attract strongly.
    cas_numbers = {compound.cas for compound in pair}
    lowest = -0.1 if cas_numbers & {_HYDROGEN, _HELIUM} else -0.3
    return lowest < kij < (1.6 if _HELIUM in cas_numbers else 0.3)


def _is_hydrocarbon(compound: ResolvedCompound) -> bool:
    return compound.is_cut or is_hydrocarbon(compound.formula or "")


def _typical(solute: ResolvedCompound, other: ResolvedCompound) -> Sourced[float] | None:
    if solute.is_water and other.cas in (_NITROGEN, _CARBON_MONOXIDE, _HYDROGEN):
        return Sourced(0.48, TYPICAL, WATER_DOUBT)
    if not _is_hydrocarbon(other):
        return None
    if solute.is_water:
        counts = atoms(other.formula or "")
        aromatic = counts["C"] >= 6 and counts["H"] <= 1.4 * counts["C"]
        return Sourced(0.3 if aromatic else 0.5, TYPICAL, WATER_DOUBT)
    if solute.cas in _WITH_HYDROCARBONS:
        return Sourced(_WITH_HYDROCARBONS[solute.cas][other.cas != _METHANE], TYPICAL)
    if solute.cas == _HYDROGEN:
        return Sourced(_with_hydrogen(other), TYPICAL)
    if solute.cas == _METHANE:
        return Sourced(_with_methane(solute, other), "from the critical volumes, after Chueh and Prausnitz 1967")
    if _is_hydrocarbon(solute) and other.cas != _METHANE:
        return Sourced(0.0, HYDROCARBON_ZERO)
    return None


def _with_water(water: ResolvedCompound, other: ResolvedCompound) -> Sourced[float] | None:
    """Class a compound that has neither groups nor a stored value, by how much of it can bond to water."""
    counts = atoms(other.formula or "")
    if not (water.is_water and counts):
        return None
    bonding = counts["O"] + counts["N"] if counts["H"] else 0
    if bonding:
        return Sourced(-0.08 if counts["C"] <= 4 * bonding else 0.0, TYPICAL, WATER_DOUBT)
    return Sourced(0.48 if other.tc < 250.0 else 0.3, TYPICAL, WATER_DOUBT) if other.tc < 250.0 or counts["C"] else None


def _with_hydrogen(hydrocarbon: ResolvedCompound) -> float:
    """Fitted values rise from 0 with methane to about 0.4 with decane."""
    return round(min(max((hydrocarbon.tc - 190.0) / 1000.0, 0.0), 0.5), 3)


def _with_methane(*pair: ResolvedCompound) -> float:
    a, b = (math.cbrt(_volume(each)) for each in pair)
    # The formula goes on rising with size, but fitted values level off.
    return round(min(1.0 - 2.0 * math.sqrt(a * b) / (a + b), 0.06), 4)


def _as_ordinary(compound: ResolvedCompound) -> ResolvedCompound:
    """Parahydrogen mixes as hydrogen does."""
    cas = compound.cas and ordinary_form(compound.cas)
    return compound if cas == compound.cas else replace(compound, cas=cas)
