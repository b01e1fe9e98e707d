"""The fraction correlations on pure hydrocarbons, each given only its boiling point and gravity."""

import functools
import math
from typing import NamedTuple

import numpy as np
from chemicals import critical, heat_capacity, phase_change, reaction, refractivity

from benchmarks.accuracy.report import Goal, Section, cell, percent, table
from tieline.compounds import translated_pr
from tieline.compounds.formula import atoms, is_hydrocarbon
from tieline.compounds.heat_capacity import heat_capacity_curve
from tieline.compounds.identity import Identity, find_plainly
from tieline.constants import R
from tieline.package.bulk import bulk_figures
from tieline.package.resolve.document import resolve
from tieline.petroleum import estimate
from tieline_api.errors import InvalidInput
from tieline_api.petroleum import FractionEstimate
from tieline_api.results import Floats

_CONSTANTS = {"molar_mass": "M", "tc": "Tc", "pc": "Pc", "vc": "Vc", "zc": "Zc"}
_OTHERS = {
    "omega": "omega (absolute)",
    "heat_of_vaporization": "heat of vaporisation at Tb",
    "cp_ig": "ideal-gas Cp",
    "cp_liquid": "liquid Cp",
    "standard_entropy": "ideal-gas entropy",
    "gross_heating_value": "gross heating value",
    "net_heating_value": "net heating value",
    "hydrogen": "hydrogen content",
    "refractive_index": "refractive index",
}
_HEAVY = 15
_CO2, _WATER, _STEAM = -393510.0, -285830.0, -241826.0


class Hydrocarbon(NamedTuple):
    family: str
    carbons: int
    reference: dict[str, float]
    """NaN where there is none."""
    estimate: FractionEstimate


def _family(identity: Identity) -> str | None:
    """Return None for what a straight-run cut does not hold: olefins, and all outside C5 to C22."""
    counts, double_bonds = atoms(identity.formula), identity.smiles.count("=") + identity.smiles.count("c") // 2
    if not is_hydrocarbon(identity.formula) or not 5 <= counts["C"] <= 22 or "#" in identity.smiles:
        return None
    rings = counts["C"] + 1 - counts["H"] // 2 - double_bonds
    if double_bonds == 0:
        return "naphthenes" if rings else "paraffins"
    return "aromatics" if double_bonds in (3, 5) and rings >= double_bonds // 2 else None


def _reference(identity: Identity) -> dict[str, float]:
    def listed(frame, column: str) -> float:
        return float(frame.at[identity.cas, column]) if identity.cas in frame.index else math.nan

    counts, per_kg = atoms(identity.formula), 1000.0 / identity.molar_mass
    tc, pc, vc = (listed(critical.critical_data_CRC, column) for column in ("Tc", "Pc", "Vc"))
    standard = functools.partial(listed, heat_capacity.CRC_standard_data)
    to_carbon_dioxide = standard("Hfl") - counts["C"] * _CO2
    index = functools.partial(listed, refractivity.RI_data_CRC_organic)
    return {
        "molar_mass": identity.molar_mass,
        "tc": tc,
        "pc": pc,
        "vc": vc,
        "zc": pc * vc / (R * tc),
        "heat_of_vaporization": per_kg * listed(phase_change.Hvap_data_CRC, "HvapTb"),
        "cp_liquid": per_kg * standard("Cpl"),
        "standard_entropy": per_kg * listed(reaction.Hfg_S0g_YAWS_data, "S0g"),
        "gross_heating_value": per_kg * (to_carbon_dioxide - counts["H"] / 2 * _WATER),
        "net_heating_value": per_kg * (to_carbon_dioxide - counts["H"] / 2 * _STEAM),
        "hydrogen": 1.00794 * counts["H"] / identity.molar_mass,
        "refractive_index": index("RI") if abs(index("RIT") - 293.15) < 0.5 else math.nan,
    }


@functools.cache
def hydrocarbons() -> list[Hydrocarbon]:
    """Every one in the CRC table of critical constants whose boiling point and liquid density are known."""
    found = []
    for cas in critical.critical_data_CRC.index:
        if not ((identity := find_plainly(cas)) and (family := _family(identity))):
            continue
        try:
            (compound,) = resolve({"compounds": [cas], "model": {"eos": "ideal"}}).compounds
        except InvalidInput:
            continue
        is_measured = translated_pr.SOURCE not in compound.sources.get("liquid_volume", "") or compound.sg
        if compound.tb and is_measured and (sg := bulk_figures([compound], np.ones(1)).sg):
            cp = 1000.0 * float(heat_capacity_curve(compound.cp_ig)(298.15)) / compound.molar_mass
            reference = _reference(identity) | {"omega": compound.omega, "cp_ig": cp}
            found.append(Hydrocarbon(family, atoms(identity.formula)["C"], reference, estimate(compound.tb, sg)))
    return found


def deviations(key: str, method: str, least_carbons: int = 0) -> Floats:
    """Return one for each compound that has a reference, in range or not: in %, or for omega as a difference."""
    pairs = [
        (next((row.value for row in each.estimate.methods[key] if row.method == method), math.nan), each.reference[key])
        for each in hydrocarbons()
        if each.carbons >= least_carbons and not math.isnan(each.reference[key])
    ]
    found, reference = np.array(pairs).T
    return found - reference if key == "omega" else percent(found, reference)


def _methods(key: str) -> list[str]:
    return list(dict.fromkeys(row.method for each in hydrocarbons() for row in each.estimate.methods[key]))


def goals() -> list[Goal]:
    return [
        Goal(f"{_CONSTANTS[key]} of pure hydrocarbons from Tb and SG, `twu`", most, deviations(key, "twu"))
        for key, most in (("molar_mass", 4.0), ("tc", 1.0), ("pc", 5.0))
    ]


def section() -> Section:
    def both(key: str, method: str) -> str:
        if method not in _methods(key):
            return ""
        digits = 2 if key == "tc" else 1
        return f"{cell(deviations(key, method), digits)} ({cell(deviations(key, method, _HEAVY), digits)})"

    methods = dict.fromkeys(method for key in _CONSTANTS for method in _methods(key))
    constants = [(f"`{method}`", *(both(key, method) for key in _CONSTANTS)) for method in methods]
    counts = ("compounds", *(f"{len(deviations(key, _methods(key)[0]))}" for key in _CONSTANTS))
    others = [
        (
            title,
            len(deviations(key, _methods(key)[0])),
            ", ".join(f"`{each}` {cell(deviations(key, each), 3 if key == 'omega' else 1)}" for each in _methods(key)),
        )
        for key, title in _OTHERS.items()
    ]
    families = [each.family for each in hydrocarbons()]
    census = ", ".join(f"{families.count(family)} {family}" for family in ("paraffins", "naphthenes", "aromatics"))
    heavy = sum(each.carbons >= _HEAVY for each in hydrocarbons())
    text = f"""## Petroleum fraction correlations

Each [correlation](petroleum.md) is given only the boiling point and gravity of a pure hydrocarbon, and is scored even
where it is out of range. The compounds are the common ones from C5 to C22 in the CRC Handbook's table of critical
constants whose liquid density is known, without olefins: {census}. In brackets are the {heavy} from C{_HEAVY} up,
mostly n-alkanes. The authors fitted their correlations on much the same compounds, so real heavy cuts will be worse.

{table(["method", *_CONSTANTS.values()], [*constants, counts])}

Thermal properties are per kg and at 25 degC, and heating values are those of the liquid. The references are the CRC
Handbook's too, apart from the entropy (Yaws), and omega and the ideal-gas Cp, which are [those that a package looks
up](compounds.md). `sahhaf` and `skander` are weighted by the estimated PNA, not told the true family.

{table(["property", "compounds", "mean deviation by method"], others)}"""
    return Section(text, goals())
