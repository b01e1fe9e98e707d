"""The tables of E-PPR78 (Jaubert, Qian, Lasala and Privat 2022): its groups, their interactions, and compounds' groups.

They are bundled, and need no database.
"""

import functools
import re
from collections.abc import Mapping
from types import MappingProxyType

from tieline.compounds.eppr78_structure import groups_from_smiles
from tieline.compounds.formula import atoms, molar_mass_of
from tieline.compounds.isomers import ordinary_form
from tieline.compounds.shorthand import CAS_OF_SHORTHAND, carbon_number, normalised
from tieline.compounds.sourced import Sourced
from tieline.compounds.tables import bundled_rows

Groups = Mapping[str, int]

_TABLE = "E-PPR78 compound table"


GROUPS = tuple(row["group"] for row in bundled_rows("eppr78_groups.csv"))


@functools.cache
def interactions() -> Mapping[frozenset[str], Sourced[tuple[float, float]]]:
    """Return A and B in Pa by pair of groups. A pair that is absent is unknown, not zero."""
    table = {}
    for row in bundled_rows("eppr78_interactions.csv"):
        first, second, status = row["group_k"], row["group_l"], row["status"]
        doubt = "" if status == "checked" else f"the E-PPR78 pair {first}/{second} is {status} ({row['note']})"
        cell = float(f"{row['A_MPa']}e6"), float(f"{row['B_MPa']}e6")
        table[frozenset((first, second))] = Sourced(cell, "Jaubert et al. 2022", doubt)
    return MappingProxyType(table)


def find_groups(cas: str | None, smiles: str | None) -> Sourced[Groups] | None:
    """Return the tabulated groups, or else those that the structure plainly has."""
    if row := _compounds().get(ordinary_form(cas or "")):
        return _tabulated(row)
    if counts := groups_from_smiles(smiles or ""):
        return Sourced(_in_order(counts), "from the structure")
    return None


def find_groups_by_name(name: str, molar_mass: float) -> Sourced[Groups] | None:
    """Return the groups of the tabulated compound with this name, formula or shorthand, if its molar mass agrees."""
    key = normalised(name)
    rows = [row for row in _compounds().values() if _is_called(row, key)]
    if len(rows) == 1 and abs(molar_mass / molar_mass_of(rows[0]["formula"]) - 1.0) <= 0.01:
        return _tabulated(rows[0])
    return None


def _is_called(row: Mapping[str, str], key: str) -> bool:
    if row["cas"] in (key, CAS_OF_SHORTHAND.get(key)) or key.replace("sulph", "sulf") == row["name"]:
        return True
    if row["family"] == "n-alkane" and carbon_number(key) == atoms(row["formula"])["C"]:
        return True
    if re.sub(r"^(n|normal)[- ]", "", key) == row["name"]:
        return True
    # Only the smallest formulas have no isomers.
    return key == row["formula"].lower() and re.fullmatch(r"[^;]+:1", row["groups"]) is not None and "f" not in key


@functools.cache
def _compounds() -> dict[str, dict[str, str]]:
    return {row["cas"]: row for row in bundled_rows("eppr78_compounds.csv")}


def _tabulated(row: Mapping[str, str]) -> Sourced[Groups]:
    counts = {group: int(count) for group, count in (each.split(":") for each in row["groups"].split(";"))}
    return Sourced(_in_order(counts), _TABLE)


def _in_order(counts: Groups) -> Groups:
    return MappingProxyType({group: counts[group] for group in GROUPS if group in counts})
