"""Measured points, checked and matched to a package's compounds."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tieline.compounds.identity import identify
from tieline.compounds.matching import CompoundMatcher
from tieline.constants import P_MAX, P_MIN, T_MAX, T_MIN
from tieline.files.quantities import ATMOSPHERE
from tieline_api.errors import InvalidInput, NotAvailable, OutOfRange, Quantity
from tieline_api.fit import POINT_KINDS, Measurement
from tieline_api.inputs import choice
from tieline_api.results import Floats

_MOST_POINTS = 20_000
_MOST_LOOK_UPS = 300
_SUM_TOLERANCE = 0.01
_ATMOSPHERIC_KINDS = ("liquid_liquid", "mixing_enthalpy", "activity_coefficient")
"""Their pressure matters little, and often goes unreported."""


@dataclass(frozen=True, eq=False)
class Point:
    """Its vectors follow the package's compounds."""

    row: str
    kind: str
    system: tuple[int, ...]
    """The places of its compounds, rising."""
    T: float
    P: float
    """NaN for a saturated density."""
    x: Floats | None
    y: Floats | None = None
    value: float = math.nan
    gamma: Floats | None = None
    weight: float = 1.0
    is_predicted: bool = False
    """Whether UNIFAC made it."""

    @property
    def feed(self) -> Floats:
        """The composition that fixes the point."""
        feed = self.y if self.kind == "dew" else self.x
        assert feed is not None
        return feed


class CompoundFinder:
    """Finds a package's compounds by name, synonym or CAS number."""

    def __init__(self, compounds: Sequence[Mapping[str, Any]]) -> None:
        self._matcher = CompoundMatcher(compounds)
        self.names = self._matcher.names
        self.loose: dict[str, str] = {}
        """The synonyms that could also mean another compound, each with the one that it was taken for."""
        self._found: dict[tuple[str, str], int | None] = {}
        self._spellings = {name.casefold() for name in self.names}
        self._look_ups = 0

    def find(self, name: str, cas: str = "") -> int | None:
        if (name, cas) not in self._found:
            is_own = name.strip().casefold() in self._spellings
            self._found[name, cas] = self._matcher.find(cas, "data") if cas and not is_own else self._by_name(name)
        return self._found[name, cas]

    def _by_name(self, name: str) -> int | None:
        try:
            if (place := self._matcher.find(name.strip(), "data")) is not None:
                return place
            place = self._by_rare_synonym(name)
        except InvalidInput:
            if (place := self._matcher.find(name.strip(), "data", loosely=True)) is None:
                raise
        if place is not None:
            self.loose[name] = self.names[place]
        return place

    def _by_rare_synonym(self, name: str) -> int | None:
        """This scans a large file."""
        self._look_ups += 1
        if self._look_ups > _MOST_LOOK_UPS + len(self.names):
            raise InvalidInput(
                f"data names over {_MOST_LOOK_UPS} compounds that the package does not. Leave their rows out, or "
                "add the columns cas1 and cas2.",
                "data",
            )
        try:
            return self._matcher.find(identify(name[:200]).identity.cas)
        except (InvalidInput, NotAvailable):
            return None


def match_points(measured: Sequence[Measurement], finder: CompoundFinder, notes: list[str]) -> list[Point]:
    """Return the points that concern the package, and add to `notes` what was left out or assumed."""
    if len(measured) > _MOST_POINTS:
        raise InvalidInput(f"data has {len(measured)} points, and a fit takes at most {_MOST_POINTS}.", "data")
    points, strangers = [], Counter[str]()
    for number, each in enumerate(measured):
        row = each.row or f"data[{number}]"
        places = _places(each, finder, row, notes)
        if each.must_match and None in places:
            raise InvalidInput(
                f"{row} is of {' + '.join(each.compounds):.200}, as its table's caption says, but the package has no "
                f"{each.compounds[places.index(None)]!r:.80}. It has {', '.join(finder.names):.400}.",
                "data",
            )
        absent = [i for i, place in enumerate(places) if place is None and _is_involved(each, i)]
        if absent:
            strangers[" + ".join(each.compounds)] += 1
        elif point := _point(each, row, places, finder.names, notes):
            points.append(point)
    listed = ", ".join(f"{system:.80} ({count})" for system, count in strangers.most_common(5))
    others = f"{listed}{' and others' if len(strangers) > 5 else ''}"
    if measured and not any(point.weight for point in points):
        has = f" The package has {', '.join(finder.names):.400}; the points are of {others}." if strangers else ""
        raise InvalidInput(f"data has no point that the package can be fitted to.{has}", "data")
    notes += [f"{name!r:.80} is taken to be {own}." for name, own in finder.loose.items()]
    if strangers:
        notes.append(f"Left out {strangers.total()} points with compounds that the package lacks: {others}.")
    return points


def _places(each: Measurement, finder: CompoundFinder, row: str, notes: list[str]) -> list[int | None]:
    given = max(len(each.x), len(each.y), len(each.gamma))
    count = len(each.compounds) or len(finder.names)
    if given > count or len(each.cas) > len(each.compounds):
        raise InvalidInput(f"{row} has values for {max(given, len(each.cas))} compounds, but names {count}.", "data")
    if not each.compounds:
        if given < count - 1:
            raise InvalidInput(
                f"{row} does not say which of the package's {count} compounds it is of. Add the columns compound1 and "
                "compound2, or name the fractions, as in x_methane.",
                "data",
            )
        if count > 1:
            notes.append(f"Points that name no compounds are taken to be of {', '.join(finder.names)}, in that order.")
        return list(range(count))
    cas = (*each.cas, *[""] * (count - len(each.cas)))
    places = [finder.find(name, number) for name, number in zip(each.compounds, cas, strict=True)]
    found = [place for place in places if place is not None]
    if len(set(found)) < len(found):
        raise InvalidInput(f"{row} names one compound twice: {', '.join(each.compounds):.200}.", "data")
    others = [place for place in range(len(finder.names)) if place not in found]
    whole = 1.0 - _SUM_TOLERANCE * (count > 1)  # a lone 0.995 is no rounded 1
    if len(others) == 1 and any(len(v) == count and sum(v) < whole for v in (each.x, each.y)):
        notes.append(f"Where mole fractions fall short of 1, the rest is taken to be {finder.names[others[0]]}.")
        places.append(others[0])
    return places


def _is_involved(each: Measurement, i: int) -> bool:
    """Whether the point depends on its i-th compound: the end point of a binary with a stranger does not."""
    if each.gamma or not (each.x or each.y):
        return True
    for phase in filter(None, (each.x, each.y)):
        own = phase[i] if i < len(phase) else math.nan
        if own != 0.0 and not (math.isnan(own) and np.nansum(phase) == 1.0):
            return True
    return False


def _point(
    each: Measurement, row: str, places: Sequence[int | None], names: Sequence[str], notes: list[str]
) -> Point | None:
    kind = choice(each.kind, POINT_KINDS, f"{row}: kind")
    P = each.P
    if P is None and kind in _ATMOSPHERIC_KINDS:
        notes.append(f"Points of the kind {kind} that give no P are taken to be at 101325 Pa.")
        P = ATMOSPHERE
    if P is None and kind != "saturated_density":
        raise InvalidInput(f"{row} has no pressure P, which a point of the kind {kind} needs.", "data")
    for name, value, low, high, unit in (("T", each.T, T_MIN, T_MAX, "K"), ("P", P, P_MIN, P_MAX, "Pa")):
        if value is not None and not low <= value <= high:
            least, most, got = (
                Quantity("lowest", low, unit),
                Quantity("highest", high, unit),
                Quantity(name, value, unit),
            )
            raise (OutOfRange if 0.0 < value < math.inf else InvalidInput)(
                f"{row}: {name} must be from {least} to {most}; got {got}.", "data", (least, most, got)
            )
    if not 0.0 <= each.weight <= 1e12:
        raise InvalidInput(f"{row}: weight must be from 0 to 1e12; got {each.weight:g}.", "data")

    given_x = each.x or ((1.0,) if len(places) == 1 else ())
    x, y = (_fractions(v, places, len(names), f"{row}: {name}") for name, v in (("x", given_x), ("y", each.y)))
    feed = y if kind == "dew" else x
    if feed is None:
        raise InvalidInput(f"{row} is of a mixture, and has no mole fractions {'y' if kind == 'dew' else 'x'}.", "data")
    gamma = _gammas(each.gamma, places, len(names), row) if kind == "activity_coefficient" else None
    present = feed > 0.0
    if gamma is not None:
        present |= ~np.isnan(gamma)
    elif kind == "liquid_liquid" and y is not None:
        present |= y > 0.0
    system = tuple(np.flatnonzero(present).tolist())

    if len(system) == 1 and kind in ("bubble", "dew"):
        kind, x, y = "vapor_pressure", feed, None
    elif len(system) == 1 and kind in (*_ATMOSPHERIC_KINDS, "critical"):
        notes.append(f"Left out the pure compounds among the points of the kind {kind}.")
        return None
    elif len(system) > 1 and kind == "vapor_pressure":
        kind = "bubble"
    if len(system) > 2 and (kind == "critical" or (kind == "liquid_liquid" and y is None)):
        raise InvalidInput(
            f"{row}: a critical point, or a tie line with one liquid given, must be of a binary.", "data"
        )
    return Point(row, kind, system, each.T, P or math.nan, x, y, _value(each, kind, row), gamma, each.weight)


def _spread(values: Sequence[float], places: Sequence[int | None], count: int, rest: float) -> Floats:
    vector = np.full(count, rest)
    for place, value in zip(places, values, strict=False):
        if place is not None:
            vector[place] = value
    return vector


def _fractions(given: Sequence[float], places: Sequence[int | None], count: int, field: str) -> Floats | None:
    if not given:
        return None
    values = np.array([*given, *[math.nan] * (len(places) - len(given))], dtype=np.float64)
    missing = np.isnan(values)
    if not ((values[~missing] >= 0.0) & (values[~missing] <= 1.0)).all():
        listed = ", ".join(f"{value:g}" for value in values[~missing])
        raise InvalidInput(f"{field} must be mole fractions from 0 to 1; got {listed:.200}. Is the unit mol%?", "data")
    rest = 1.0 - values[~missing].sum()
    values[missing] = rest if missing.sum() == 1 and rest > 1e-14 else 0.0
    if abs(values.sum() - 1.0) > _SUM_TOLERANCE:
        raise InvalidInput(f"{field} must add up to 1, or leave out one compound; got {values.sum():g}.", "data")
    return _spread((values / values.sum()).tolist(), places, count, 0.0)


def _gammas(given: Sequence[float], places: Sequence[int | None], count: int, row: str) -> Floats:
    gamma = _spread(given, places, count, math.nan)
    if np.isnan(gamma).all() or (gamma <= 0.0).any() or np.isinf(gamma).any():
        raise InvalidInput(f"{row} needs an activity coefficient, such as gamma1, that is positive and finite.", "data")
    return gamma


def _value(each: Measurement, kind: str, row: str) -> float:
    value = math.nan if each.value is None else each.value
    if kind.endswith("density") and not 0.0 < value < 3e4:
        raise InvalidInput(f"{row} needs a density from 0 to 30000 kg/m3; got {each.value}.", "data")
    if kind == "mixing_enthalpy" and not 0.0 < abs(value) < 1e7:
        raise InvalidInput(
            f"{row} needs a mixing enthalpy in J/mol that is not 0, as deviations are relative; got {each.value}.",
            "data",
        )
    return value
