"""The compounds that fit part of a name, for a list that grows as someone types."""

from collections import defaultdict
from typing import NamedTuple

from tieline.compounds import tables
from tieline.compounds.identity import Identity, candidates_for, common_compounds, find_plainly
from tieline.compounds.shorthand import CAS_OF_SHORTHAND, names_a_mixture, normalised
from tieline.compounds.trade_names import is_code, meanings, names_by_cas
from tieline_api.errors import InvalidInput
from tieline_api.inputs import near_misses
from tieline_api.search import MOST_FOUND, FoundCompound

_LONGEST_QUERY = 200
_SHORTEST_IN_SYNONYMS = 3
"""Among trade names and registry codes, anything shorter fits nearly every compound."""


class _Entry(NamedTuple):
    """Each text has a line break before every name, so that one search finds the start of any."""

    identity: Identity
    is_everyday: bool
    names: str
    shorthand: str
    synonyms: str


@tables.once
def _entries() -> list[_Entry]:
    """Those with critical constants, the best known first."""
    index = common_compounds()
    shorthand, synonyms = defaultdict(list), defaultdict(list)
    for spelling, cas in CAS_OF_SHORTHAND.items():
        shorthand[cas].append(spelling)
    for cas, names in names_by_cas().items():
        shorthand[cas] += names
    for carbons, alkane in index.normal_alkanes.items():
        shorthand[alkane.cas] += [f"nc{carbons}", f"n-{alkane.name}"] if carbons > 3 else []
    for synonym, identities in index.by_synonym.items():
        for identity in identities:
            synonyms[identity.cas].append(synonym)
    entries = [
        _Entry(
            each,
            cas in tables.CHEMSEP.records() or cas in tables.HEOS.records(),
            _lines([each.name, each.iupac_name, each.formula, cas]),
            _lines(shorthand[cas]),
            _lines(synonyms[cas]),
        )
        for cas, each in index.by_cas.items()
        if tables.has_critical_point(cas)
    ]
    return sorted(entries, key=lambda entry: (not entry.shorthand, len(entry.identity.name)))


def search_compounds(query: str, limit: int) -> list[FoundCompound]:
    """Return the compounds that fit, the likeliest first. A rare one is found only by its whole name or number."""
    if not 1 <= limit <= MOST_FOUND:
        raise InvalidInput(f"limit must be from 1 to {MOST_FOUND}; got {limit}.", "limit")
    if not 0 < len(query) <= _LONGEST_QUERY:
        raise InvalidInput(f"query must have from 1 to {_LONGEST_QUERY} characters; got {len(query)}.", "query")
    if not (key := normalised(query)):
        return []
    meant = candidates_for(query) if meanings(query) else [find_plainly(query)]
    found = {each: "" for each in meant if each and tables.has_critical_point(each.cas)}
    for identity, matched in _fitting(key) or ([] if found else _last_resort(query)):
        found.setdefault(identity, matched)
    return [
        FoundCompound(_certain_name(each), each.cas, each.formula, each.molar_mass, matched)
        for each, matched in list(found.items())[:limit]
    ]


def _fitting(key: str) -> list[tuple[Identity, str]]:
    whole, start = f"\n{key}\n", f"\n{key}"
    in_synonyms = len(key) >= _SHORTEST_IN_SYNONYMS and not names_a_mixture(key) and not is_code(key)
    ranked = []
    for entry in _entries():
        name = entry.identity.name.lower()
        if whole in entry.names:
            rank, matched = 0, ""
        elif in_synonyms and whole in entry.synonyms:
            rank, matched = 1, key
        elif name.startswith(key):
            rank, matched = 2, ""
        elif start in entry.shorthand:
            rank, matched = 2, _line_with(start, entry.shorthand)
        elif key in name:
            rank, matched = 3, ""
        elif start in entry.names:
            rank, matched = 4, ""
        else:
            continue
        ranked.append(((rank > 0 and not entry.is_everyday, rank), entry.identity, matched))
    return [each[1:] for each in sorted(ranked, key=lambda each: each[0])]


def _last_resort(query: str) -> list[tuple[Identity, str]]:
    """A structural formula, a rare compound, a misspelling or the start of a synonym."""
    if names_a_mixture(query):
        return []
    everyday = {entry.identity.name: entry.identity for entry in _entries() if entry.is_everyday}
    usable = [each for each in candidates_for(query) if tables.has_critical_point(each.cas)]
    start = f"\n{normalised(query)}"
    begun = [(each.identity, _line_with(start, each.synonyms)) for each in _entries() if start in each.synonyms]
    return [(each, "") for each in usable or [everyday[name] for name in near_misses(query, everyday)]] + begun


def _certain_name(identity: Identity) -> str:
    for name in (identity.name, identity.iupac_name):
        meant = [plain] if (plain := find_plainly(name)) else [] if names_a_mixture(name) else candidates_for(name)
        if [each.cas for each in meant] == [identity.cas]:
            return name
    return identity.cas


def _lines(names: list[str]) -> str:
    return "".join(f"\n{name.lower()}" for name in names) + "\n"


def _line_with(start: str, lines: str) -> str:
    return lines[lines.index(start) + 1 :].partition("\n")[0]
