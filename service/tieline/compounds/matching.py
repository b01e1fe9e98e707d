"""Which of a package's compounds a name means."""

import functools
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from tieline.compounds.formula import as_formula, atoms, is_structural
from tieline.compounds.identity import common_compounds, numbers_for
from tieline.compounds.shorthand import OTHER_ELEMENTS, carbon_number, is_carbon_group, normalised
from tieline.compounds.trade_names import meanings
from tieline_api.errors import InvalidInput, NotAvailable
from tieline_api.inputs import CompoundNames

_LONGEST_NAME = 200


class _Known(NamedTuple):
    """What identifies one compound. A cut has only its name."""

    spellings: frozenset[str]
    cas: str | None
    atoms: Counter[str]
    is_normal_alkane: bool


class CompoundMatcher(CompoundNames):
    """Matches a name by its spelling, then in any letter case, then by what it means.

    Each compound is a mapping with the keys of a package document. Only "name" is needed, and "cas" settles what it is.
    Without the databases, a compound is still found by its shorthand and by the labels that it carries.
    """

    def __init__(self, compounds: Sequence[Mapping[str, Any]]) -> None:
        super().__init__(compound["name"] for compound in compounds)
        self._compounds = compounds

    def find(self, name: str, field: str = "name", *, loosely: bool = False) -> int | None:
        """Return the compound's place, or None. A loose synonym is refused, unless `loosely`."""
        if loosely and self.spelt(name) is None and len(places := self._fitting(name)[0]) == 1:
            return places[0]
        return super().find(name, field)

    def meant(self, name: str) -> int | None:
        places, is_sure = self._fitting(name)
        listed = " or ".join(repr(self.names[place]) for place in places)
        if len(places) > 1:
            raise InvalidInput(f"{name!r:.80} is ambiguous. It could be {listed:.400}.")
        if places and not is_sure:
            raise InvalidInput(f"{name!r:.80} is only a loose synonym of {listed}. Did you mean that?")
        return places[0] if places else None

    def suggestion(self, name: str) -> str:
        """Ethane is no misspelling of methane."""
        return "" if len(name) <= _LONGEST_NAME and any(_numbers(name).values()) else super().suggestion(name)

    def _fitting(self, name: str) -> tuple[list[int], bool]:
        if len(name) > _LONGEST_NAME or name.strip() in OTHER_ELEMENTS:
            return [], True
        key, known = normalised(name), list(enumerate(self._known))
        if spelt := [place for place, each in known if key in each.spellings]:
            return spelt, True
        if (carbons := carbon_number(key)) is not None:
            alkanes = [(place, each) for place, each in known if each.atoms == {"C": carbons, "H": 2 * carbons + 2}]
            normal = [place for place, each in alkanes if each.is_normal_alkane]
            # In an analysis, "C4" is all the butanes.
            return [place for place, _ in alkanes] if normal and is_carbon_group(key) else normal, True
        meant, formula = _numbers(name), as_formula(name)
        if any(meant.values()):
            return [place for place, each in known if meant.get(each.cas or "")], True
        counts = atoms(formula)
        isomers = [place for place, each in known if counts and each.atoms == counts]
        if isomers and not is_structural(formula):
            return isomers, True
        synonyms = [place for place, each in known if each.cas in meant]
        return synonyms, bool(synonyms) and synonyms == [place for place in isomers if place in synonyms]

    @functools.cached_property
    def _known(self) -> list[_Known]:
        return [_identified(compound) for compound in self._compounds]


@functools.lru_cache(maxsize=4096)
def _numbers(name: str) -> Mapping[str, bool]:
    if listed := meanings(name):
        return dict.fromkeys(listed, True)
    try:
        return numbers_for(name)
    except NotAvailable:
        return {}


def _identified(compound: Mapping[str, Any]) -> _Known:
    labels = {key: compound.get(key) or "" for key in ("name", "cas", "iupac_name", "formula", "smiles")}
    if not (labels["cas"] and labels["formula"]):
        labels = _namesake(labels["cas"], labels["name"], compound.get("molar_mass")) | {
            key: label for key, label in labels.items() if label
        }
    spellings = frozenset(normalised(labels[key]) for key in ("name", "cas", "iupac_name") if labels.get(key))
    return _Known(
        spellings, labels.get("cas"), atoms(labels.get("formula", "")), set(labels.get("smiles", "")) == {"C"}
    )


def _namesake(cas: str, name: str, molar_mass: float | None) -> dict[str, str]:
    """Return the labels of what a user's own constants describe, by the name, if the molar mass agrees."""
    if not cas and is_carbon_group(name) and (carbon_number(name) or 0) >= 6:
        return {}
    numbers = [cas] if cas else [number for number, is_own in _numbers(name).items() if is_own]
    try:
        identity = common_compounds().by_cas.get(numbers[0]) if len(numbers) == 1 else None
    except NotAvailable:
        return {}
    if identity is None or (not cas and molar_mass and abs(molar_mass / identity.molar_mass - 1.0) > 0.01):
        return {}
    return {key: getattr(identity, key) for key in ("cas", "iupac_name", "formula", "smiles")}
