"""What a table's headings stand for: a specification, a compound or nothing."""

import difflib
import fnmatch
import functools
import re
from collections.abc import Collection, Iterable, Iterator, Mapping

from tieline.compounds.matching import CompoundMatcher
from tieline.files.quantities import is_unit, same_unit
from tieline.package.table.amount_units import amount_unit
from tieline.package.table.specifications import SPECIFICATIONS, keyword_of
from tieline_api.errors import InvalidInput
from tieline_api.headings import names_and_units
from tieline_api.inputs import suggestion

COMPOUND = "compound:"
"""Before its name in a key, since a compound may be named T."""
IGNORE = "ignore"

_MOST_PATTERNS = 100
_OF_THE_FEED = re.compile(r"(?i:[xyz]|feed)[_ ]\s*(.+)|(?i:[xyz])\s*[\[(](.+)[\])]|[xyz]([A-Z].+)|(.+)\.(?i:pv|value)")
_OF_OTHER_QUANTITIES = re.compile(r"s|sec|min|h|d|m|ft|m/s|m[3³](/h)?|[kM]?W|k?V")
"""As in "t [s]", which is a time, or "H [m]"."""
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d\u3010\u3011", "()[][]")
_TWO_NAMES = tuple(map(re.compile, (r"(.+?)\s*\((.+)\)", r"(\S*\d\S*) (?:- )?(.+)", r"(.+?) (?:- )?(\S*\d\S*)")))
"""As in "Methane (C1)", "C1 Methane" and "Methane CH4"."""


class Headings:
    """`mapping` gives other headings a meaning, such as "T", "methane [mol%]" or "ignore"."""

    def __init__(self, matcher: CompoundMatcher, mapping: Mapping[str, str]) -> None:
        self.matcher = matcher
        self.loose: dict[str, str] = {}
        """The compounds that were found by a loose synonym, by that."""
        self._by_letters = {letters(name): name for name in matcher.names}
        if len(self._by_letters) < len(matcher.names):
            self._by_letters = {}
        self._targets = {_folded(tag): self._target(tag, target) for tag, target in mapping.items()}
        self._patterns = [tag for tag, (key, _) in self._targets.items() if key == IGNORE and "*" in tag]
        if len(self._patterns) > _MOST_PATTERNS:
            raise InvalidInput(f"At most {_MOST_PATTERNS} patterns may be ignored.", "columns")
        self.meaning = functools.lru_cache(maxsize=8192)(self._meaning)
        """From a heading to its key, or None, and its unit."""

    def is_mapped(self, heading: str) -> bool:
        return self._mapped(heading) is not None

    def is_ignored(self, heading: str) -> bool:
        """Tell whether a heading with no meaning was said to have none."""
        folded = _folded(heading)[:200]
        return self.is_mapped(heading) or any(
            fnmatch.fnmatchcase(folded, each.replace("[", "[[]")) for each in self._patterns
        )

    def unused(self, tags: Collection[str], headings: Collection[str]) -> list[str]:
        """Return the tags that are meant to be used, and that no heading has."""
        present = {_folded(name) for heading in headings for name, _ in _tags_in(heading)}
        return [tag for tag in tags if _folded(tag) not in present and self._targets[_folded(tag)][0] != IGNORE]

    def compound(self, name: str) -> str | None:
        """Return the package's compound that a name means. One that could mean several means none."""
        if (found := self._compound(name)) is not None:
            return found
        if feed := _OF_THE_FEED.fullmatch(name):
            return self._compound(feed[feed.lastindex or 0])
        for both in filter(None, (pattern.fullmatch(name) for pattern in _TWO_NAMES)):
            if (found := self._compound(both[1])) and found == self._compound(both[2]):
                return found
        return None

    def _compound(self, name: str) -> str | None:
        if self.matcher.spelt(name) is None:
            if letters(name) in self._by_letters:
                return self._by_letters[letters(name)]
            name = re.sub(r"(?i)^([in])(?:ormal)?[_ ]", r"\1-", name)  # I_BUTANE, normal butane
        for loosely in (False, True):
            try:
                place = self.matcher.find(name, loosely=loosely)
            except InvalidInput:
                continue
            if place is not None and loosely:
                if near_names(name, [letters(self.matcher.names[place])]):  # "propan" may as well be propanol
                    return None
                self.loose[name] = self.matcher.names[place]
            return None if place is None else self.matcher.names[place]
        return None

    def _meaning(self, heading: str) -> tuple[str | None, str]:
        if (mapped := self._mapped(heading)) is None:
            return self._own_meaning(heading)
        (key, unit), own_unit = mapped
        if key == IGNORE:
            return None, ""
        if unit and own_unit and _is_unit_of(key, own_unit) and not _agree(own_unit, unit):
            raise InvalidInput(
                f"The column {heading!r:.80} has a unit, and is mapped with another, {unit!r:.40}.", "columns"
            )
        return key, unit or own_unit

    def _mapped(self, heading: str) -> tuple[tuple[str, str], str] | None:
        """Return what a heading is mapped to, and the unit that it has itself."""
        for name, unit in _tags_in(heading):
            if (target := self._targets.get(_folded(name))) is not None:
                units = (each for _, each in names_and_units(heading) if each and _is_unit_of(target[0], each))
                return target, unit or next(units, "") or bracketed_unit(heading)
        return None

    def _own_meaning(self, heading: str) -> tuple[str | None, str]:
        """A name with a wrong unit in brackets keeps its meaning, so that the unit is refused."""
        if len(heading) > 300 or (heading[:1].isdigit() and not re.search(r"[^\W\d]|^\d+-\d\d-\d$", heading)):
            return None, ""
        heading = heading.translate(_WIDE_BRACKETS)
        readings = names_and_units(heading)
        for name, unit in readings:
            keyword, is_bracketed = keyword_of(name), bool(unit) and unit == bracketed_unit(heading)
            if keyword and unit and is_unit(unit, SPECIFICATIONS[keyword].kind):
                return keyword, unit
            compound = self.compound(name) if not keyword or self.matcher.spelt(name) is not None else None
            if compound and (amount_unit(unit) or (is_bracketed and heading.endswith("]"))):
                return COMPOUND + compound, unit
            if keyword and (not unit or (is_bracketed and not _OF_OTHER_QUANTITIES.fullmatch(unit))):
                return keyword, unit
        for unit, name in readings[1:]:  # mol% methane, Comp Mole Frac (Methane)
            unit = re.sub(r"(?i)^(master )?comp\.? | of$", "", unit)
            if (amount := amount_unit(unit)) and amount.share and (compound := self.compound(name)):
                return COMPOUND + compound, unit
        return None, ""

    def _target(self, tag: str, target: str) -> tuple[str, str]:
        if target.strip().casefold() == IGNORE:
            return IGNORE, ""
        key, unit = self._own_meaning(target.strip())
        if key is None:
            self.matcher.find(target, f"The column {tag!r:.80}")  # it may say that the name is ambiguous
            hint = suggestion(target, (*self.matcher.names, IGNORE))
            raise InvalidInput(
                f"The column {tag!r:.80} is mapped to {target!r:.80}, which is none of {', '.join(SPECIFICATIONS)}, "
                f"a compound of the package or {IGNORE!r}. A unit goes in brackets, as in 'T [degC]'.{hint}",
                "columns",
            )
        return key, unit


def letters(name: str) -> str:
    """Make "n-butane", "n_butane" and "N Butane" alike."""
    return re.sub(r"[-_\s]", "", name).casefold()


def near_names(name: str, known: Iterable[str], cutoff: float = 0.8) -> list[str]:
    """Return the one of `known`, which are `letters`, that a name may be a misspelling of."""
    return difflib.get_close_matches(letters(name)[:100], known, n=1, cutoff=cutoff)


def bracketed_unit(heading: str) -> str:
    return names_and_units(heading)[1][1] if re.fullmatch(r"(?=.{1,100}$).+(\[.*\]|\(.*\))", heading) else ""


def _tags_in(heading: str) -> Iterator[tuple[str, str]]:
    """Yield a heading, and its name without its unit."""
    yield heading, ""
    for name, unit in names_and_units(heading)[1:]:
        if unit == bracketed_unit(heading) or re.fullmatch(r"(?i)°.|deg.|.*%|ppm.?|[km]?pa.?|bar.?|psi.?", unit):
            yield name, unit


def _is_unit_of(key: str, unit: str) -> bool:
    if key in SPECIFICATIONS:
        return is_unit(unit, SPECIFICATIONS[key].kind)
    return (amount := amount_unit(unit)) is not None and amount.basis != "volume"


def _agree(first: str, second: str) -> bool:
    return _folded(first) == _folded(second) or same_unit(first, second)


def _folded(tag: str) -> str:
    return " ".join(tag.split()).casefold()
