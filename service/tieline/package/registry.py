"""A table of CAPE-OPEN identifiers. It drives the calculation, the list and check calls, and docs/properties.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, TypeVar

from tieline.package.resolved_compound import ResolvedCompound
from tieline_api.errors import InvalidInput, NotAvailable, TielineError
from tieline_api.inputs import suggestion

BY_T, BY_P, BY_MOLES, BY_FRACTION = SUFFIXES = ("Dtemperature", "Dpressure", "Dmoles", "DmolFraction")
UNCONSTRAINED = "DmolFractionUnconstrained"
"""It goes wherever BY_FRACTION does. The lists leave it out, since a simulator expects the standard's four."""
OWN = "Tieline's own"
"""The note on an identifier that is beyond the standard."""


@dataclass(frozen=True, kw_only=True)
class Entry:
    unit: str = ""
    """On the mole basis."""
    note: str = ""
    """What the name does not say."""
    needs: tuple[str, ...] = ()
    """The keys that every compound must have."""
    is_listed: bool = True
    """A simulator takes what is listed for granted, so the lists leave out what few compounds have."""


AnyEntry = TypeVar("AnyEntry", bound=Entry)


@dataclass(frozen=True)
class Registry(Generic[AnyEntry]):
    noun: str
    entries: Mapping[str, AnyEntry]
    suffixes: tuple[str, ...]
    """The derivatives, which every entry has."""
    absent: str
    """The standard's other identifiers, separated by spaces."""
    aliases: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def _by_folded_name(self) -> dict[str, AnyEntry]:
        return {name.casefold(): self.entries[self.aliases.get(name, name)] for name in (*self.entries, *self.aliases)}

    def knows(self, name: str) -> bool:
        """Tell whether the standard or this table has the name."""
        return name.casefold() in (*self._by_folded_name, *self.absent.casefold().split())

    def find(self, identifier: str, field: str = "names") -> tuple[AnyEntry, str]:
        """Return the entry of an identifier in any letter case, and its suffix or nothing."""
        name, dot, suffix = identifier.casefold().partition(".")
        if name in self.absent.casefold().split():
            raise NotAvailable(f"This package cannot calculate {identifier!r:.80}.", field)
        if name not in self._by_folded_name:
            hint = suggestion(name, self.entries) or f" Use one of {', '.join(self.entries)}."
            raise InvalidInput(f"{identifier!r:.80} is not a {self.noun}.{hint}", field)
        known = (*self.suffixes, UNCONSTRAINED) if BY_FRACTION in self.suffixes else self.suffixes
        spelling = next((each for each in known if each.casefold() == suffix), "")
        if dot and not spelling:
            allowed = f"ends in .{' or .'.join(self.suffixes)}" if self.suffixes else "does not exist"
            raise InvalidInput(f"{identifier!r:.80}: the derivative of a {self.noun} {allowed}.", field)
        return self._by_folded_name[name], spelling

    def identifiers(self, compounds: Sequence[ResolvedCompound]) -> list[str]:
        """Return all that can be calculated for these compounds, each derivative included."""
        endings = ("", *(f".{suffix}" for suffix in self.suffixes))
        listed = (name for name, entry in self.entries.items() if entry.is_listed and _is_met(entry, compounds))
        return [name + end for name in listed for end in endings]

    def has(self, identifier: str, compounds: Sequence[ResolvedCompound]) -> bool:
        try:
            return _is_met(self.find(identifier)[0], compounds)
        except TielineError:
            return False


def _is_met(entry: Entry, compounds: Sequence[ResolvedCompound]) -> bool:
    return all(getattr(compound, key) is not None for key in entry.needs for compound in compounds)
