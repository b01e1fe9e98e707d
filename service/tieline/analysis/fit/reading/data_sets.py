"""ThermoML files one experiment as a data set for each property. This joins their rows into whole points."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from tieline.analysis.fit.reading.masses import mole_fractions
from tieline_api.fit import Measurement

_PHASES = ("x", "y", "second")


class Unusable(Exception):
    """Its text completes "left out ..."."""


class Compound(NamedTuple):
    name: str
    cas: str
    molar_mass: float | None


class Key(NamedTuple):
    quantity: str
    """"T", "P", one of `_PHASES` for a fraction, or what was measured."""
    place: int = 0
    basis: str = ""


@dataclass
class Record:
    family: str
    compounds: tuple[Compound, ...]
    values: dict[Key, float]
    sets: list[str]
    number: int
    """Of its row, in the first of its data sets."""


def joined(records: Iterable[Record]) -> Iterator[Record]:
    """Join rows that share enough values to be one state, as T and x do for a binary's P and y."""
    groups: dict[object, dict[tuple[str, frozenset[Key]], list[Record]]] = defaultdict(lambda: defaultdict(list))
    for record in records:
        _by_first_compound(record)
        groups[record.family, record.compounds][record.sets[0], frozenset(record.values)].append(record)
    for batches in groups.values():
        done: dict[frozenset[Key], list[Record]] = defaultdict(list)
        for (_, keys), batch in batches.items():
            for own in sorted(done, key=lambda each: -len(each & keys)):
                shared = sorted(own & keys)
                if batch and not (keys <= own or own <= keys) and len(shared) >= _freedom(batch[0], own | keys):
                    done[own], both, batch = _paired(done[own], batch, shared)
                    done[own | keys] += both
            done[keys] += batch
        yield from (record for batch in done.values() for record in batch)


def _by_first_compound(record: Record) -> None:
    """One data set of a binary may give x1, and the next x2."""
    for key in list(record.values) if len(record.compounds) == 2 else ():
        if key.quantity in _PHASES and key.place == 1:
            record.values.setdefault(key._replace(place=0), round(1.0 - record.values.pop(key), 12))


def _freedom(record: Record, keys: frozenset[Key]) -> float:
    """Return how many values fix a state, by the phase rule."""
    count = len(record.compounds)
    if record.family == "liquid_liquid":
        return count - (Key("P") not in keys)
    return {"vapor_liquid": count, "critical": count - 1}.get(record.family, math.inf)


def _paired(
    earlier: list[Record], later: list[Record], shared: list[Key]
) -> tuple[list[Record], list[Record], list[Record]]:
    """Return the earlier rows left over, the joined ones, and the later left over. Repeats pair off in their order."""
    waiting: dict[tuple[float, ...], deque[Record]] = defaultdict(deque)
    for record in later:
        waiting[tuple(record.values[key] for key in shared)].append(record)
    alone, both = [], []
    for record in earlier:
        if partners := waiting.get(tuple(record.values[key] for key in shared)):
            other = partners.popleft()
            record.values |= other.values
            record.sets = list(dict.fromkeys((*record.sets, *other.sets)))
            both.append(record)
        else:
            alone.append(record)
    return alone, both, sorted((each for rest in waiting.values() for each in rest), key=lambda each: each.number)


def measurement(record: Record, where: str) -> Measurement:
    values, kind, count = record.values, record.family, len(record.compounds)
    x, y, second = (_composition(record, phase) for phase in _PHASES)
    T, P, value = values.get(Key("T")), values.get(Key("P")), None
    if kind == "vapor_liquid":
        kind = "vapor_pressure" if count == 1 else "bubble" if x else "dew"
    elif kind == "liquid_liquid":
        x, y = (x, second) if x else (second, ())
    if kind == "coexisting_density":
        raise Unusable("of the density of a saturated vapour, or of two liquids")
    if kind == "critical" and count != 2:
        raise Unusable("that are critical, and not of a binary")
    if T is None or (P is None and kind in ("bubble", "dew", "vapor_pressure", "density", "critical")):
        raise Unusable(f"that lack a {'temperature' if T is None else 'pressure'}")
    if count > 1 and not (y if kind == "dew" else x and (y or count == 2 or kind != "liquid_liquid")):
        raise Unusable("that lack a whole composition")
    if kind.endswith("density"):
        value = _density(record, x or (1.0,))
    elif kind == "mixing_enthalpy" and not (value := values[Key("enthalpy")]):
        raise Unusable("with a mixing enthalpy of 0")
    gamma = [values.get(Key("gamma", place), math.nan) for place in range(count)]
    names, cas, _ = zip(*record.compounds, strict=True) if count else ((), (), ())
    return Measurement(
        kind, T, P, names, cas, x, y, value, tuple(gamma) if kind == "activity_coefficient" else (), row=where
    )


def _composition(record: Record, phase: str) -> tuple[float, ...]:
    """Return nothing unless at most one compound is left to the balance."""
    count = len(record.compounds)
    for basis in ("mole", "mass") if count > 1 else ():
        given = [record.values.get(Key(phase, place, basis), math.nan) for place in range(count)]
        if sum(map(math.isnan, given)) <= 1:
            return mole_fractions(given, _molar_masses(record) if basis == "mass" else [1.0] * count) or ()
    return ()


def _molar_masses(record: Record) -> list[float]:
    masses = [each.molar_mass for each in record.compounds if each.molar_mass]
    if len(masses) < len(record.compounds):
        raise Unusable("that need the molar mass of a compound without a formula")
    return masses


def _density(record: Record, x: tuple[float, ...]) -> float:
    name, value = next(
        (key.quantity, value)
        for key, value in record.values.items()
        if "density" in key.quantity or "volume" in key.quantity
    )
    if not value > 0.0:
        raise Unusable("with a density that is not positive")
    value = 1.0 / value if name.endswith("volume") else value
    return (
        value * sum(a * b for a, b in zip(x, _molar_masses(record), strict=False)) / 1e3 if "molar" in name else value
    )
