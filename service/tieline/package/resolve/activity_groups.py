"""The UNIFAC groups of a package's compounds and their parameters: given, else published, else estimated."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence

from tieline.compounds import unifac
from tieline.compounds.formula import atoms, is_hydrocarbon
from tieline.compounds.shorthand import WATER_CAS
from tieline.compounds.sourced import Sourced
from tieline.compounds.unifac import Subgroup
from tieline.package.definition.activity import CompoundActivityKeys, UnifacDefinition
from tieline.package.resolved_activity import UnifacTables
from tieline.package.resolved_compound import GIVEN, ResolvedCompound
from tieline.package.wording import by_subject, some
from tieline_api.errors import InvalidInput
from tieline_api.inputs import suggestion
from tieline_api.notices import Notice, caution

NO_DATA = "no data"

Counts = Sourced[Mapping[str, float]]


def given_source(entry: CompoundActivityKeys, key: str) -> str:
    return str(getattr(entry, "sources", {}).get(key, GIVEN))


class Groups:
    """Looks up only what it is asked for, so that a document which gives everything needs no database."""

    def __init__(
        self,
        compounds: Sequence[ResolvedCompound],
        entries: Sequence[CompoundActivityKeys],
        definition: UnifacDefinition,
    ) -> None:
        self._compounds = compounds
        self._doubts: dict[int, str] = {}
        self._unknown: dict[tuple[str, str], None] = {}
        self._subgroups: dict[str, Subgroup] = {}
        for number, each in enumerate(definition.subgroups):
            if (name := each.name.upper()) in self._subgroups:
                field = f"unifac.subgroups[{number}].name"
                raise InvalidInput(f"{field}: {each.name!r:.80} is a duplicate of an earlier subgroup.", field)
            self._subgroups[name] = Subgroup(name, each.main.upper(), each.r, each.q, each.source or GIVEN)
        self._interactions = self._given_interactions(definition)
        self._counts: dict[int, Counts | None] = {
            place: Sourced(self._given_counts(place, entry.unifac_groups), given_source(entry, "unifac_groups"))
            for place, entry in enumerate(entries)
            if entry.unifac_groups
        }

    def counts(self, place: int) -> Counts | None:
        if place not in self._counts:
            self._counts[place] = _default_counts(self._compounds[place])
        return self._counts[place]

    def tables(self, places: Iterable[int]) -> UnifacTables:
        """Return what those of the compounds that have groups need. A missing interaction is 0, from `NO_DATA`."""
        counts = {place: found for place in places if (found := self.counts(place))}
        names = sorted({name for each in counts.values() for name in each.value})
        subgroups = {name: self._subgroup(name, "unifac.subgroups") for name in names}
        mains = sorted({each.main for each in subgroups.values()})
        return UnifacTables(
            counts, subgroups, {pair: self._interaction(*pair) for pair in itertools.combinations(mains, 2)}
        )

    def report(self, tables: UnifacTables) -> None:
        """Note what was assumed in tables that are put to use."""
        self._doubts |= {place: counts.doubt for place, counts in tables.counts.items() if counts.doubt}
        self._unknown |= {mains: None for mains, each in tables.interactions.items() if each.source == NO_DATA}

    def warnings(self) -> Iterator[Notice]:
        yield from by_subject(
            (self._compounds[place].name, caution("estimated-groups", f"{doubt}. Give unifac_groups to change that."))
            for place, doubt in self._doubts.items()
        )
        if self._unknown:
            listed = [f"no parameters between the main groups {m} and {n}" for m, n in self._unknown]
            m, n = next(iter(self._unknown))
            yield caution(
                "no-unifac-parameters",
                f"UNIFAC has {some(listed)}; 0 is used, which can be far "
                f'off. Give them under [[unifac.interactions]], with groups = ["{m}", "{n}"], amn and anm.',
            )

    def _subgroup(self, name: str, field: str) -> Subgroup:
        if name.upper() in self._subgroups:
            return self._subgroups[name.upper()]
        for number, each in unifac.subgroups().items():
            if name.upper() in (each.name, str(number)):
                return self._subgroups.get(each.name, each)
        hint = suggestion(name, [*self._subgroups, *(each.name for each in unifac.subgroups().values())])
        raise InvalidInput(
            f"{field}: UNIFAC has no subgroup {name!r:.80}.{hint} Define a new one under [[unifac.subgroups]].", field
        )

    def _interaction(self, m: str, n: str) -> Sourced[tuple[float, float]]:
        if (m, n) in self._interactions:
            return self._interactions[m, n]
        if (m, n) in (table := unifac.interactions()):
            return Sourced((table[m, n], table[n, m]), unifac.PUBLISHED)
        return Sourced((0.0, 0.0), NO_DATA)

    def _given_interactions(self, definition: UnifacDefinition) -> dict[tuple[str, str], Sourced[tuple[float, float]]]:
        known, given = {each.main for each in self._subgroups.values()}, {}
        for number, each in enumerate(definition.interactions):
            field = f"unifac.interactions[{number}].groups"
            m, n = (name.upper() for name in each.groups)
            if not {m, n} <= known:
                known |= {subgroup.main for subgroup in unifac.subgroups().values()}
            if unknown := [name for name in each.groups if name.upper() not in known]:
                hint = suggestion(unknown[0], sorted(known))
                raise InvalidInput(f"{field}: UNIFAC has no main group {unknown[0]!r:.80}.{hint}", field)
            pair, values = ((m, n), (each.amn, each.anm)) if m < n else ((n, m), (each.anm, each.amn))
            if pair in given:
                raise InvalidInput(f"{field}: {m:.40} + {n:.40} is a duplicate of an earlier interaction.", field)
            given[pair] = Sourced(values, each.source or GIVEN)
        return given

    def _given_counts(self, place: int, given: Mapping[str, float]) -> dict[str, float]:
        field = f"compounds[{place}].unifac_groups"
        subgroups = [self._subgroup(name, field) for name in given]
        counts = {each.name: count for each, count in zip(subgroups, given.values(), strict=True)}
        if len(counts) < len(given):
            raise InvalidInput(f"{field} names one subgroup twice.", field)
        if sum(each.q * counts[each.name] for each in subgroups) < 0.1:
            raise InvalidInput(f"{field} gives {self._compounds[place].name!r:.80} no surface area.", field)
        return _in_order(counts)


def _in_order(counts: Mapping[str, float]) -> dict[str, float]:
    """One order of summing gives one answer, however a document lists the groups."""
    return {name: float(count) for name, count in sorted(counts.items()) if count}


def _default_counts(compound: ResolvedCompound) -> Counts | None:
    found: Counts | None = None
    if cas := cas_of(compound):
        found = unifac.assigned_groups(cas)
    found = found or _as_alkane(compound) or _as_cut(compound)
    return found and Sourced(_in_order(found.value), found.source, found.doubt)


def cas_of(compound: ResolvedCompound) -> str:
    """Return the CAS number, or nothing. Water is known without one."""
    return WATER_CAS if compound.is_water else compound.cas or ""


def _as_alkane(compound: ResolvedCompound) -> Counts | None:
    counts = atoms(compound.formula or "")
    if not is_hydrocarbon(compound.formula or "") or counts["C"] < 2 or counts["H"] != 2 * counts["C"] + 2:
        return None
    doubt = "" if set(compound.smiles or "") == {"C"} else "its UNIFAC groups are taken as those of the n-alkane"
    return Sourced({"CH3": 2, "CH2": counts["C"] - 2}, "those of the n-alkane", doubt)


def _as_cut(compound: ResolvedCompound) -> Counts | None:
    """Blend the n-alkane of this molar mass with aromatic CH, by Watson's K: 12.5 for paraffins, 9.7 for benzene."""
    if not compound.is_cut or compound.tb is None or compound.sg is None:
        return None
    watson_k = (1.8 * compound.tb) ** (1.0 / 3.0) / compound.sg
    aromatic = min(max((12.5 - watson_k) / 2.8, 0.0), 1.0) ** 1.5
    counts = {
        "CH3": 2.0 * (1.0 - aromatic),
        "CH2": max(compound.molar_mass - 30.07, 0.0) / 14.027 * (1.0 - aromatic),
        "ACH": compound.molar_mass / 13.019 * aromatic,
    }
    return Sourced(
        {name: round(count, 3) for name, count in counts.items()},
        "estimated from the molar mass and Watson's K",
        "its UNIFAC groups are estimated from its molar mass and Watson's K",
    )
