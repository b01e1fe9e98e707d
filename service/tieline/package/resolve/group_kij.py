"""Which pairs E-PPR78 predicts, from which groups and cells, and why it declines the others."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tieline.compounds.eppr78 import GROUPS, find_groups, find_groups_by_name, interactions
from tieline.compounds.sourced import Sourced
from tieline.models.cubic.eppr78 import Cell, GroupContribution, Limits, Range
from tieline.package.definition.compound import CompoundDefinition
from tieline.package.definition.pairs import GroupPairDefinition
from tieline.package.resolve.cubic import ResolvedCubic
from tieline.package.resolve.part import Pair
from tieline.package.resolved_compound import GIVEN, ResolvedCompound
from tieline_api.errors import InvalidInput

GroupPair = tuple[str, str]
Counts = Mapping[str, float]

_PUBLISHED = "Jaubert et al. 2022"
_EXPLOSIVE = 10.0
"""The |B/A| above which a cell changes tenfold in a quarter of its temperature."""
_HYDROCARBON_GROUPS = frozenset(
    (
        "CH3",
        "CH2",
        "CH",
        "C",
        "CH4",
        "C2H6",
        "CHaro",
        "Caro",
        "Cfused",
        "CH2cyc",
        "CHcyc",
        "C2H4",
        "CHalk",
        "Calk",
        "CHcycalk",
    )
)


class Objection(NamedTuple):
    """Why a pair cannot be predicted."""

    reason: str
    """With a place for the groups, if it is about some."""
    groups: str = ""

    def __str__(self) -> str:
        return self.reason.format(self.groups)


@dataclass(frozen=True, eq=False)
class Predictions:
    groups: Mapping[int, Sourced[Counts]]
    """Of the compounds in a predicted pair."""
    cells: Mapping[GroupPair, Sourced[tuple[float, float]]]
    """Those that a predicted pair needs."""
    ranges: Mapping[Pair, Range]
    """By predicted pair."""
    model: GroupContribution


class GroupPredictor:
    def __init__(
        self, entries: Sequence[CompoundDefinition], cubic: ResolvedCubic, given: Sequence[GroupPairDefinition]
    ) -> None:
        self._cubic, self._given = cubic, _given_cells(given)
        found = (_groups(entry, compound) for entry, compound in zip(entries, cubic.compounds, strict=True))
        self.groups = {place: each for place, each in enumerate(found) if each}
        self._shares = {
            place: {group: count / sum(each.value.values()) for group, count in each.value.items()}
            for place, each in self.groups.items()
        }

    def covers(self, pair: Pair) -> bool:
        return pair[0] in self.groups and pair[1] in self.groups

    def is_water_and_oil(self, pair: Pair) -> bool:
        """These were fitted above 450 K. When cold their kij passes 1, and dries an oil a thousandfold."""
        kinds = [self._shares[place].keys() for place in pair]
        is_oil = any(each <= _HYDROCARBON_GROUPS - {"CH4"} for each in kinds)
        own = (key for key, cell in self._given.items() if cell.source != _PUBLISHED)  # a frozen package lists both
        return is_oil and any("H2O" in each for each in kinds) and not set(own).intersection(self._needed(pair))

    def objection(self, pair: Pair, insisted: bool) -> Objection | None:
        """Return why a covered pair cannot be predicted, or nothing."""
        for key in self._needed(pair):
            if (cell := self._cell(key)) is None:
                return Objection("E-PPR78 has no parameters for the groups {}", " and ".join(key))
            a, b = cell.value
            if abs(b) > _EXPLOSIVE * abs(a) and key not in self._given and not insisted:
                reason = "the E-PPR78 parameters of {} explode outside a narrow range of temperature"
                return Objection(reason, " and ".join(key))
        return None

    def predict(self, pairs: Sequence[Pair]) -> Predictions | None:
        """Leave out the pairs whose kij is wild at every ordinary temperature."""
        if not pairs:
            return None
        places = sorted({place for pair in pairs for place in pair})
        keys = sorted(
            {key for pair in pairs for key in self._needed(pair)}, key=lambda key: tuple(map(GROUPS.index, key))
        )
        cells = {key: cell for key in keys if (cell := self._cell(key))}
        columns = [group for group in GROUPS if any(group in self._shares[place] for place in places)]
        shares = np.zeros((len(self._cubic.pure), len(columns)))
        for place in places:
            shares[place] = [self._shares[place].get(group, 0.0) for group in columns]
        numbered = [Cell(columns.index(key[0]), columns.index(key[1]), *cell.value) for key, cell in cells.items()]
        model = GroupContribution(self._cubic.pure, shares, numbered)
        found = model.ranges(pairs, [self._limits(pair) for pair in pairs])
        ranges = {pair: each for pair, each in zip(pairs, found, strict=True) if each}
        if len(ranges) < len(pairs):
            return self.predict(list(ranges))
        return Predictions({place: self.groups[place] for place in places}, cells, ranges, model)

    def unused(self, predictions: Predictions | None) -> Collection[GroupPair]:
        return [key for key in self._given if predictions is None or key not in predictions.cells]

    def _needed(self, pair: Pair) -> list[GroupPair]:
        first, second = (self._shares[place] for place in pair)
        differing = [
            group for group in {*first, *second} if abs(first.get(group, 0.0) - second.get(group, 0.0)) > 1e-12
        ]
        return list(itertools.combinations(sorted(differing, key=GROUPS.index), 2))

    def _cell(self, key: GroupPair) -> Sourced[tuple[float, float]] | None:
        return self._given.get(key) or interactions().get(frozenset(key))

    def _limits(self, pair: Pair) -> Limits:
        """Return bounds well outside all fitted kij of this kind of pair. The first two never mix evenly."""
        groups = {*self._shares[pair[0]], *self._shares[pair[1]]}
        if "H2O" in groups:
            return Limits(-2.0, 2.5, np.inf)
        if groups & {"H2", "He"}:
            return Limits(-0.6, 2.0, np.inf)
        return Limits(-0.2, 0.3, 0.35) if groups <= _HYDROCARBON_GROUPS else Limits(-0.3, 0.75, 0.8)


def _groups(entry: CompoundDefinition, compound: ResolvedCompound) -> Sourced[Counts] | None:
    if entry.groups:
        return Sourced(entry.groups, entry.sources.get("groups", GIVEN))
    if entry.omega_a or entry.omega_b or compound.is_cut:  # the parameters belong to the plain equation
        return None
    if compound.cas or compound.smiles:
        found = find_groups(compound.cas, compound.smiles)
    else:
        found = find_groups_by_name(compound.name, compound.molar_mass)
    return found and Sourced({group: float(count) for group, count in found.value.items()}, found.source)


def _given_cells(entries: Sequence[GroupPairDefinition]) -> dict[GroupPair, Sourced[tuple[float, float]]]:
    cells: dict[GroupPair, Sourced[tuple[float, float]]] = {}
    for number, entry in enumerate(entries):
        first, second = sorted(entry.groups, key=GROUPS.index)
        if (first, second) in cells:
            field = f"group_pairs[{number}].groups"
            raise InvalidInput(f"{field}: {first} + {second} is a duplicate of an earlier pair.", field)
        cells[first, second] = Sourced((entry.a, entry.b), entry.source or GIVEN)
    return cells
