"""The heat and the Gibbs energy of forming a compound as an ideal gas from its elements, at 25 degC and 1 atm."""

import math

from tieline.compounds import tables
from tieline.compounds.formula import atoms
from tieline.compounds.heat_capacity import HeatCapacityFit, heat_capacity_curve
from tieline.compounds.identity import Identity
from tieline.compounds.isomers import spin_isomer_formation
from tieline.compounds.sourced import Sourced, best_supported, listed
from tieline.constants import P_REFERENCE, T_REFERENCE, R

_HEAT_TABLES = (
    tables.ATCT,
    tables.CRC_STANDARD,
    tables.CHEMSEP,
    tables.API_FORMATION,
    tables.JANAF,
    tables.WEBBOOK,
    tables.YAWS_FORMATION,
)
"""TRC is left out: its heats of formation are at 0 K."""
_ENTROPY_TABLES = (tables.CRC_STANDARD, tables.CHEMSEP, tables.JANAF, tables.WEBBOOK, tables.YAWS_FORMATION)

_FROM_ONE_BAR = -R * math.log(P_REFERENCE / 1e5)
"""The tables' entropies are at 1 bar."""
# J/(mol K) at 1 bar, from CODATA's key values (Cox et al. 1989).
_DIATOMIC = {"H": 130.680, "N": 191.609, "O": 205.152, "F": 202.791, "Cl": 223.081}
_CONDENSED = {"C": 5.74, "S": 32.054, "Si": 18.81, "P": 41.09, "B": 5.90, "Br": 76.105, "I": 58.07, "Hg": 75.90}
_PER_ATOM = _CONDENSED | {symbol: (entropy + _FROM_ONE_BAR) / 2.0 for symbol, entropy in _DIATOMIC.items()}


def find_formation(identity: Identity, cp: Sourced[HeatCapacityFit] | None) -> dict[str, Sourced[float]]:
    """Return those of "hf" and "gf" that are known. The latter is made from the former, so that the two agree."""
    if formed := spin_isomer_formation(identity.cas):
        return {key: Sourced(value, "from the rotational levels") for key, value in formed.items()}
    counts = atoms(identity.formula)
    hf = best_supported(_credible_heats(identity.cas, is_element=len(counts) == 1), relative=0.02, absolute=5e3)
    if hf is None:
        return {}
    if len(counts) == 1 and hf.value == 0.0:
        return {"hf": hf, "gf": Sourced(0.0, "an element")}
    if cp is None or not counts or not counts.keys() <= _PER_ATOM.keys():
        return {"hf": hf}
    entropies = listed(identity.cas, "S0g", _ENTROPY_TABLES)
    credible = [each for each in entropies if _is_credible(each.value, identity.molar_mass, cp.value)]
    if (entropy := best_supported(credible, relative=0.01)) is None:
        return {"hf": hf}
    gained = entropy.value + _FROM_ONE_BAR - sum(count * _PER_ATOM[symbol] for symbol, count in counts.items())
    return {"hf": hf, "gf": Sourced(hf.value - T_REFERENCE * gained, f"from hf and the entropy in {entropy.source}")}


def _credible_heats(cas: str, is_element: bool) -> list[Sourced[float]]:
    """A compound's zero stands for a blank. The API table has gross errors, such as +539 kJ/mol for octylbenzene."""
    heats = [each for each in listed(cas, "Hfg", _HEAT_TABLES) if abs(each.value) > 1.0 or is_element]
    others = [each for each in heats if each.source != tables.API_FORMATION.source]
    return [each for each in heats if not others or any(abs(each.value - other.value) < 50e3 for other in others)]


def _is_credible(entropy: float, molar_mass: float, cp: HeatCapacityFit) -> bool:
    """Beyond that of translation (Sackur and Tetrode), a molecule's entropy goes with its heat capacity."""
    inner_entropy = entropy - 108.86 - 1.5 * R * math.log(molar_mass)
    inner_cp = float(heat_capacity_curve(cp)(T_REFERENCE)) - 2.5 * R
    return inner_cp - 1.0 < inner_entropy < 2.2 * inner_cp + 70.0
