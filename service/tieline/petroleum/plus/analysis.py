"""Sorting a laboratory's analysis into real compounds, measured cuts and the plus fraction."""

import itertools
import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from tieline.compounds.identity import Identity, identify
from tieline.compounds.shorthand import normalised
from tieline.petroleum import limits, soreide
from tieline.petroleum.plus.groups import Group, usual_molar_mass
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note, serious
from tieline_api.plus import AnalysisRow

_WORDS = ("hexanes", "heptanes", "octanes", "nonanes", "decanes", "undecanes", "dodecanes")
_CARBONS_OF_WORD = {word: n for n, word in enumerate(_WORDS, 6)} | {"eicosanes": 20, "triacontanes": 30}
_GROUP = re.compile(r"c([0-9]{1,3})s?(?:(?P<plus> ?-?(?:\+|p|plus))| ?(?:-|to) ?c?(?P<last>[0-9]{1,3}))?")
_LEAST_AMOUNT = 1e-100
"""Less counts as none, since its products with other numbers would underflow."""
_FIRST_CUT, _LATEST_PLUS = 6, 70
_FACTOR_RANGE, _USUAL_FACTORS = (0.2, 0.42), (0.26, 0.33)
"""Of Søreide's curve, on which paraffins have 0.27 and aromatic oils 0.31."""


class Compound(NamedTuple):
    name: str
    identity: Identity
    moles: float


class Analysis(NamedTuple):
    """Amounts are mole fractions of the whole."""

    compounds: list[Compound]
    cuts: list[Group]
    plus: Group


def sort_analysis(rows: Sequence[AnalysisRow], by_mass: bool, notes: list[str]) -> Analysis:
    compounds: list[Compound] = []
    cuts: list[Group] = []
    pluses: list[Group] = []
    assumed: list[str] = []
    unused: list[str] = []
    for row in rows:
        if not 0.0 <= row.amount < 1e100:
            raise _fault(row, f"the amount must be a number from 0 up; got {row.amount:g}.")
        first, last = _carbon_numbers(row)
        if last is None:
            pluses.append(_plus(row, first, by_mass, notes))
        elif first > _FIRST_CUT or (first == _FIRST_CUT and (last > first or row.molar_mass or row.sg)):
            cuts.append(_cut(row, first, last, by_mass))
            assumed += [row.name] if row.molar_mass is None or row.sg is None else []
        else:
            name = "C6" if first == _FIRST_CUT else row.name  # a package knows no "hexanes"
            identity = identify(name, "analysis").identity
            compounds.append(Compound(name, identity, row.amount / identity.molar_mass if by_mass else row.amount))
            unused += [name] if row.molar_mass or row.sg else []
    if len(pluses) != 1:
        raise InvalidInput(f'analysis must have one plus fraction, such as "C7+"; it has {len(pluses)}.', "analysis")
    cuts.sort()
    _check_distinct(compounds, [*cuts, *pluses])
    for before, after in itertools.pairwise([*cuts, *pluses]):
        if after.first > before.last + 1:
            notes.append(
                caution(
                    "missing-cut",
                    f"The analysis has no cut between C{before.last} and C{after.first}. Check that none is lost.",
                )
            )
    if assumed:
        notes.append(
            note("typical-cut", f"{', '.join(assumed)}: typical values stand in for the missing molar mass or gravity.")
        )
    if unused:
        notes.append(
            note(
                "unused-cut-data",
                f"{', '.join(unused)}: pure compounds keep the databases' molar mass and gravity, not the analysis's.",
            )
        )
    stated = sum(row.amount for row in rows)
    if not any(math.isclose(stated, whole, rel_tol=0.005) for whole in (1.0, 100.0)):
        notes.append(caution("normalised-analysis", f"The amounts sum to {stated:.6g}, and were normalised."))

    total = sum(each.moles for each in compounds) + sum(each.moles for each in (*cuts, *pluses))
    return Analysis(
        [each._replace(moles=each.moles / total) for each in compounds],
        [each._replace(moles=each.moles / total) for each in cuts if each.moles / total > _LEAST_AMOUNT],
        pluses[0]._replace(moles=pluses[0].moles / total),
    )


def _carbon_numbers(row: AnalysisRow) -> tuple[int, int | None]:
    """Return the first and the last. A plus fraction has no last, and a real compound has zeros."""
    name = normalised(row.name)
    for word, carbons in _CARBONS_OF_WORD.items():
        name = name.replace(word, f"c{carbons}")
    found = _GROUP.fullmatch(name)
    return (0, 0) if found is None else (int(found[1]), None if found["plus"] else int(found["last"] or found[1]))


def _plus(row: AnalysisRow, first: int, by_mass: bool, notes: list[str]) -> Group:
    if not _FIRST_CUT <= first <= _LATEST_PLUS:
        raise _fault(row, f"a plus fraction must start from C{_FIRST_CUT} to C{_LATEST_PLUS}.")
    if row.molar_mass is None or row.sg is None:
        missing = "molar_mass" if row.molar_mass is None else "sg"
        raise InvalidInput(f"{missing} of the plus fraction {row.name!r:.80} is missing.", missing)
    if row.amount < _LEAST_AMOUNT:
        raise _fault(row, "its amount is 0, so there is nothing to split.")
    low, high = _USUAL_FACTORS
    if not low <= _checked_factor(row, row.molar_mass, row.sg) <= high:
        notes.append(
            serious(
                "unusual-watson-k",
                f"{row.name}: a gravity of {row.sg:.4g} is unusual at {row.molar_mass:g} g/mol. Check both.",
            )
        )
    return Group(first, first, row.amount / row.molar_mass if by_mass else row.amount, row.molar_mass, row.sg)


def _cut(row: AnalysisRow, first: int, last: int, by_mass: bool) -> Group:
    typical = usual_molar_mass((first + last) / 2.0)
    mass = typical if row.molar_mass is None else row.molar_mass
    if last < first:
        raise _fault(row, "the lower carbon number comes first.")
    if not 0.7 * usual_molar_mass(first) <= mass <= 1.3 * usual_molar_mass(last):
        raise _fault(row, f"a molar mass of {mass:g} g/mol does not fit the carbon number. About {typical:g} would.")
    sg = soreide.gravity(max(mass, 70.0), soreide.USUAL_FACTOR) if row.sg is None else row.sg
    _checked_factor(row, mass, sg)
    return Group(first, last, row.amount / mass if by_mass else row.amount, mass, sg)


def _checked_factor(row: AnalysisRow, molar_mass: float, sg: float) -> float:
    if not 70.0 <= molar_mass <= 3000.0:
        raise InvalidInput(
            f"molar_mass of {row.name!r:.80} must be from 70 to 3000 g/mol; got {molar_mass:g}.", "molar_mass"
        )
    factor = soreide.factor(molar_mass, sg)
    if not _FACTOR_RANGE[0] <= factor <= _FACTOR_RANGE[1]:
        raise InvalidInput(
            f"sg of {row.name!r:.80}: no oil of {molar_mass:g} g/mol has a specific gravity of {sg:g}; about "
            f"{soreide.gravity(molar_mass, soreide.USUAL_FACTOR):.2f} is usual.{limits.gravity_hint(sg)}",
            "sg",
        )
    return factor


def _check_distinct(compounds: Sequence[Compound], groups: Sequence[Group]) -> None:
    names: dict[str, str] = {}
    for each in compounds:
        if each.identity.cas in names:
            both = f"{names[each.identity.cas]!r:.80} and {each.name!r:.80}"
            raise InvalidInput(f"analysis: {both} are both {each.identity}. List it once.", "analysis")
        names[each.identity.cas] = each.name
    for before, after in itertools.pairwise(groups):
        if before.last >= after.first:
            raise InvalidInput(
                f"analysis counts C{max(before.first, after.first)} twice. Its cuts must not overlap each other or "
                "the plus fraction.",
                "analysis",
            )


def _fault(row: AnalysisRow, cause: str) -> InvalidInput:
    return InvalidInput(f"analysis, {row.name!r:.80}: {cause}", "analysis")
