"""Constants from a molecule's groups and its boiling point, after Joback and Reid 1987."""

import functools
import re
from collections import Counter
from collections.abc import Mapping

from tieline.compounds import tables
from tieline.compounds.formula import atoms, hill_formula
from tieline.compounds.heat_capacity import HeatCapacityFit
from tieline.compounds.isomers import with_stereoisomers
from tieline_api.errors import InvalidInput
from tieline_api.inputs import suggestion

SOURCE = "Joback's group contributions"
ACCURACY = "Joback's tc is typically within 1 % and its pc within 5 %, and worse for a large or very polar molecule"

_LARGEST_TC_SUM = 0.965 / 2
"""The formula for Tb/Tc turns back here, at about C26 among the alkanes."""
_CP_BASE = (-37.93, 0.21, -3.91e-4, 2.06e-7)
_PREDICTED = ("Tm", "Hfus", "Hvap", "Tb", "Tc", "Pc", "Vc", "Hfg", "Cpg0", "Cpg1", "Cpg2", "Cpg3")

Counts = Mapping[str, int]


@functools.cache
def _groups() -> dict[str, dict[str, str]]:
    return {row["group"]: row for row in tables.bundled_rows("joback_groups.csv")}


def _key(spelling: str) -> tuple[str, ...]:
    """Drop the marks of free bonds and the order of the words, so that ">CH- (ring)" is "ring CH"."""
    plain = re.sub(r"non-?ring|[-<>()_]", " ", spelling.casefold().replace("≡", "#"))
    return tuple(sorted(plain.split()))


def group_named(spelling: str) -> str:
    """Return the group's own name, from that or from the way that the paper writes it."""
    for name, row in _groups().items():
        if _key(spelling) in (_key(name), _key(row["published_as"])):
            return name
    hint = suggestion(spelling, _groups())
    raise InvalidInput(f" has no group {spelling!r:.40}.{hint} Joback's groups are {', '.join(_groups())}.")


def check_molecule(counts: Counts) -> None:
    """Refuse groups whose bonds cannot all be joined: a miscount would otherwise give plausible constants."""
    bond_ends = sum(int(_groups()[group]["neighbours"]) * count for group, count in counts.items())
    rings = bond_ends / 2 - sum(counts.values()) + 1
    in_rings = sum(count for group, count in counts.items() if group.startswith("ring"))
    if not (rings.is_integer() and (rings >= 1 if in_rings else rings == 0)):
        raise InvalidInput(
            f" do not join into one molecule: they add up to {formula(counts) or 'nothing'} with {rings:g} rings. "
            "Check the counts, and give every atom in a ring a ring group."
        )


def formula(counts: Counts) -> str:
    total: Counter[str] = Counter()
    for group, count in counts.items():
        total.update({symbol: each * count for symbol, each in atoms(_groups()[group]["formula"]).items()})
    return hill_formula(total)


def estimate(counts: Counts, tb: float | None) -> dict[str, float | HeatCapacityFit]:
    """Return those of "tc", "pc", "vc", "hf", "gf" and "cp_ig" that the method gives for these groups."""

    def total(column: str) -> float | None:
        cells = [(_groups()[group][column], count) for group, count in counts.items()]
        return sum(float(cell) * count for cell, count in cells) if all(cell for cell, _ in cells) else None

    found: dict[str, float | HeatCapacityFit] = {}
    if tb is not None and (tc := total("tc")) is not None and tc < _LARGEST_TC_SUM:
        found["tc"] = tb / (0.584 + 0.965 * tc - tc * tc)
    if (pc := total("pc")) is not None and (root := 0.113 + 0.0032 * atoms(formula(counts)).total() - pc) > 0.0:
        found["pc"] = 1e5 / root**2
    if (vc := total("vc")) is not None:
        found["vc"] = (17.5 + vc) * 1e-6
    if (hf := total("hf")) is not None:
        found["hf"] = (68.29 + hf) * 1e3
        if (gf := total("gf")) is not None:
            found["gf"] = (53.88 + gf) * 1e3
    terms = [total(f"cp{power}") for power in range(4)]
    cp = tuple(term + base for term, base in zip(terms, _CP_BASE, strict=True) if term is not None)
    if len(cp) == len(terms):
        found["cp_ig"] = heat_capacity(cp)
    return found


def heat_capacity(coefficients: tuple[float, ...]) -> HeatCapacityFit:
    return HeatCapacityFit("polynomial", coefficients, 273.0, 1000.0)


def predictions(cas: str) -> dict[str, float]:
    """Return what `chemicals` lists from the same method, by its column names. Its Tc rests on an estimated Tb."""
    for number in with_stereoisomers(cas):
        for cells in tables.search_number("Misc/joback_predictions.tsv", number.replace("-", "")):
            return {column: float(cell) for column, cell in zip(_PREDICTED, cells[1:], strict=False) if cell}
    return {}
