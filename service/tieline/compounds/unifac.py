"""The published tables of original UNIFAC, and the Dortmund Data Bank's groups by compound, from `thermo`'s files."""

import contextlib
import re
import sqlite3
from dataclasses import dataclass

from tieline.compounds import tables
from tieline.compounds.sourced import Sourced

PUBLISHED = "original UNIFAC, published table"
_ASSIGNED = "DDBST group assignment"

_SUBGROUP = re.compile(r'^UFSG\[\d+\] = UNIFAC_subgroup\((\d+), "(.+?)", (\d+), "(.+?)", ([\d.]+), ([\d.]+),', re.M)
_ETHER_CHO = 26
_LAST_SHARED_WITH_PSRK = 108
_IDENTIFIERS = [
    f"Identifiers/chemical identifiers {part}.tsv" for part in ("example user db", "pubchem small", "pubchem large")
]

# Common compounds that the data bank's file leaves out.
_BY_STRUCTURE = {
    "75-52-5": {"CH3NO2": 1},
    "79-24-3": {"CH3": 1, "CH2NO2": 1},
    "108-03-2": {"CH3": 1, "CH2": 1, "CH2NO2": 1},
    "79-46-9": {"CH3": 2, "CHNO2": 1},
    "627-05-4": {"CH3": 1, "CH2": 2, "CH2NO2": 1},
    **{cas: {"ACH": 4, "ACCH3": 1, "ACNO2": 1} for cas in ("88-72-2", "99-08-1", "99-99-0")},
}
# The same, where the table lacks a group that the compound needs.
_BY_NEAREST_GROUPS = {
    "470-82-6": {"CH3": 3, "CH2": 4, "C": 2, "CH-O": 1},  # 1,8-cineole
    "75-21-8": {"CH2": 1, "THF": 1},  # ethylene oxide
    "75-56-9": {"CH3": 1, "CH": 1, "THF": 1},  # propylene oxide
    "565-80-0": {"CH3": 4, "CH": 1, "CH2CO": 1},  # diisopropyl ketone
}


@dataclass(frozen=True)
class Subgroup:
    name: str
    main: str
    r: float
    q: float
    source: str


@tables.once
def _rows() -> list[tuple[str, ...]]:
    # thermo has R and Q in its source alone, and importing that takes seconds.
    return _SUBGROUP.findall(tables.data_file("thermo", "unifac.py").read_text(encoding="utf-8"))


@tables.once
def subgroups() -> dict[int, Subgroup]:
    """By their published numbers. The ether's CHO is called CH-O, to tell it from the aldehyde's."""
    return {
        int(number): Subgroup("CH-O" if int(number) == _ETHER_CHO else name, main, float(r), float(q), PUBLISHED)
        for number, name, _, main, r, q in _rows()
    }


@tables.once
def interactions() -> dict[tuple[str, str], float]:
    """a_mn in K, by the names of the main groups."""
    names = {number: main for _, _, number, main, _, _ in _rows()}
    file = tables.data_file("thermo", "Phase Change/UNIFAC original interaction parameters.tsv")
    rows = (line.split() for line in file.read_text(encoding="utf-8").splitlines() if line.strip())
    return {(names[m], names[n]): float(a) for m, n, a in rows}


def assigned_groups(cas: str) -> Sourced[dict[str, int]] | None:
    """Return a compound's count of each subgroup, by name."""
    if counts := _from_data_bank(cas):
        return Sourced(counts, _ASSIGNED)
    if cas in _BY_STRUCTURE:
        return Sourced(_BY_STRUCTURE[cas], "from the structure")
    if cas in _BY_NEAREST_GROUPS:
        doubt = "UNIFAC lacks one of its groups, so the nearest stands in"
        return Sourced(_BY_NEAREST_GROUPS[cas], "the nearest groups to the structure", doubt)
    if counts := _from_stereoisomer(cas):
        return Sourced(counts, f"{_ASSIGNED}, by structure")
    return None


def data_bank_row(cas: str) -> dict[str, str]:
    """Return a compound's subgroups in each method, as in "1:2,2:4", or else as an empty text."""
    methods = ("UNIFAC", "MODIFIED_UNIFAC", "PSRK")
    file = tables.data_file("thermo", "Phase Change/DDBST_UNIFAC_assignments.sqlite")
    with contextlib.closing(sqlite3.connect(f"{file.as_uri()}?immutable=1", uri=True)) as database:
        query = 'SELECT UNIFAC, MODIFIED_UNIFAC, PSRK FROM DDBST WHERE "index" = ?'
        row = database.execute(query, (cas.replace("-", ""),)).fetchone() or ("", "", "")
    return {method: listed or "" for method, listed in zip(methods, row, strict=True)}


def _from_data_bank(cas: str) -> dict[str, int]:
    original, _, psrk = data_bank_row(cas).values()
    if not original and psrk and all(int(each) <= _LAST_SHARED_WITH_PSRK for each in re.findall(r"(\d+):", psrk)):
        return _by_name(psrk)
    return _by_name(original)


def _from_stereoisomer(cas: str) -> dict[str, int]:
    """Search the same assignments by the first block of the InChIKey, which knows no stereochemistry."""
    lines = (cells for file in _IDENTIFIERS for cells in tables.search_file("chemicals", file, f"\t{cas}\t"))
    if skeleton := next((cells[6].partition("-")[0] for cells in lines if cells[1] == cas), ""):
        for _, valid, original, *_ in tables.search_file(
            "thermo", "Phase Change/DDBST UNIFAC assignments.tsv", skeleton
        ):
            if valid.startswith("1"):
                return _by_name(original)
    return {}


def _by_name(listed: str) -> dict[str, int]:
    numbers = [int(number) for number in re.findall(r"\d+", listed)]
    return {subgroups()[number].name: count for number, count in zip(numbers[::2], numbers[1::2], strict=True)}
