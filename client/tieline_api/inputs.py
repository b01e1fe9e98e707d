"""Turning what callers pass into arrays, with the same messages in process and in the client."""

import difflib
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tieline_api.errors import InvalidInput
from tieline_api.results import PHASE_LABELS, Floats

Composition = ArrayLike | Mapping[str, Any] | None
"""Amounts in the package's order or by name; None is the package's default composition."""

BASES = ("mole", "mass")
SOLUTIONS = ("normal", "retrograde")

_FLOAT = np.dtype(np.float64)


def near_misses(word: str, known: Iterable[str]) -> list[str]:
    """Return the known words nearest to a misspelt one, the nearest first."""
    by_folded = {name.casefold(): name for name in known}
    return [by_folded[name] for name in difflib.get_close_matches(word.casefold()[:100], by_folded, n=3)]


def suggestion(word: str, known: Iterable[str]) -> str:
    """Return " Did you mean ...?" for a misspelt word, or nothing."""
    near = near_misses(word, known)
    return f" Did you mean {' or '.join(map(repr, near))}?" if near else ""


class CompoundNames:
    """A package's compounds, found by their spelling in any letter case. Subclasses know their other names."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = tuple(names)
        self._places = {name.casefold(): place for place, name in enumerate(self.names)}
        self._places |= {name: place for place, name in enumerate(self.names)}

    def __len__(self) -> int:
        return len(self.names)

    def spelt(self, name: str) -> int | None:
        return self._places.get(name, self._places.get(name.casefold()))

    def meant(self, name: str) -> int | None:
        """Return the place of the compound that has this other name. An error says only why the name will not do."""
        return None

    def suggestion(self, name: str) -> str:
        return suggestion(name, self.names)

    def find(self, name: str, field: str = "name") -> int | None:
        """Return the compound's place, or None if the package lacks it."""
        try:
            return self.meant(name) if (place := self.spelt(name)) is None else place
        except InvalidInput as error:
            raise InvalidInput(f"{field}: {error}", field) from None

    def place(self, name: str, field: str) -> int:
        if (place := self.find(name, field)) is None:
            hint = self.suggestion(name) or f" It has {', '.join(self.names):.2000}."
            raise InvalidInput(f"{field} names {name!r:.80}, which is not in the package.{hint}", field)
        return place

    def places(self, names: Sequence[str], field: str) -> list[int]:
        """Return the places of compounds that must all be in the package, and be named once each."""
        given: dict[int, str] = {}
        for name in names:
            if (place := self.place(name, field)) in given:
                ways = "" if given[place].casefold() == name.casefold() else f", as {given[place]!r} and as {name!r}"
                raise InvalidInput(f"{field} names {self.names[place]!r} twice{ways}.", field)
            given[place] = name
        return list(given)


Compounds = CompoundNames | Sequence[str]


def choice(value: object, options: Sequence[str], field: str) -> str:
    """Return the option that `value` spells, in any letter case."""
    if isinstance(value, str):
        if type(value) is str and value in options:
            return value
        for option in options:
            if option.casefold() == value.casefold():
                return option
    raise InvalidInput(f"{field} must be one of {', '.join(options)}; got {value!r:.80}.", field)


def identifiers(value: str | Iterable[str], field: str) -> list[str]:
    """Return a list of names, from one name or several."""
    names = [value] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)
    if not all(isinstance(name, str) for name in names):
        raise InvalidInput(f"{field} must be a name or a list of names; got {value!r:.80}.", field)
    return names


def phase_pair(phases: Iterable[str], compositions: Iterable[Composition]) -> list[tuple[str, Composition]]:
    """Return two different labels, each with its composition."""
    labels = [choice(label, PHASE_LABELS, "phases") for label in identifiers(phases, "phases")]
    if len(labels) != 2 or labels[0] == labels[1]:
        raise InvalidInput(f"phases must be two different labels; got {', '.join(labels) or 'none'}.", "phases")
    given = list(compositions) if isinstance(compositions, Iterable) and not isinstance(compositions, Mapping) else []
    if len(given) != 2:
        raise InvalidInput("x must be two compositions, one for each of the phases.", "x")
    return list(zip(labels, given, strict=True))


def numbers(value: object, field: str) -> Floats:
    """Return `value` as floats of any shape. NaN passes, since a batch fails only that point."""
    if type(value) is np.ndarray and value.dtype is _FLOAT:
        return value
    try:
        array = np.asarray(value)
        # A quantity would lose its unit here, and text or a truth value would become a number unnoticed.
        if array.dtype.kind in "fiuO" and value is not None and not hasattr(value, "magnitude"):
            floats = array.astype(np.float64, copy=False)
            mask = getattr(value, "mask", None)  # of a masked array, whose hidden values are no data
            return np.where(mask, np.nan, floats) if isinstance(mask, np.ndarray | np.bool_) else floats
    except (TypeError, ValueError, OverflowError):
        pass
    raise InvalidInput(f"{field} must be plain numbers in SI units; got {value!r:.80}.", field)


def number(value: object, field: str) -> float:
    """Return `value` as one float."""
    if type(value) is float:
        return value
    array = numbers(value, field)
    if array.ndim:
        raise InvalidInput(f"{field} must be one number; use the batch form of this call for arrays.", field)
    return float(array)


def one_condition(T: object, P: object) -> tuple[str, float]:
    """Return the name and the value of the one that is given."""
    if (T is None) == (P is None):
        raise InvalidInput("Give either T or P, and not both.", "T")
    return ("T", number(T, "T")) if P is None else ("P", number(P, "P"))


def thread_count(threads: object) -> int | None:
    """Return the threads asked for a batch. None leaves the choice to the package."""
    if threads is None:
        return None
    if isinstance(threads, bool) or not isinstance(threads, int | np.integer) or threads < 1:
        raise InvalidInput(f"threads must be a whole number from 1 up; got {threads!r:.80}.", "threads")
    return int(threads)


def amounts(value: Composition, compounds: Compounds, default: Floats | None, field: str) -> Floats:
    """Return one row of amounts, or a row per point, in the order of `compounds`. The values are not judged."""
    if value is None:
        if default is None:
            raise InvalidInput(f"{field} is missing, and the package has no default composition.", field)
        return default
    if hasattr(value, "keys"):  # a dict, or a pandas object whose labels must not be ignored
        named: Any = value
        if isinstance(value, Mapping) or any(isinstance(key, str) for key in named.keys()):  # noqa: SIM118
            return _amounts_by_name(named, compounds, field)
    array = numbers(value, field)
    if array.ndim not in (1, 2) or array.shape[-1] != len(compounds):
        raise InvalidInput(
            f"{field} must have one value for each of the {len(compounds)} compounds; got shape {array.shape}.", field
        )
    return array


def one_composition(value: Composition, compounds: Compounds, default: Floats | None, field: str) -> Floats:
    """Like `amounts`, for a call that takes a single composition."""
    array = amounts(value, compounds, default, field)
    if array.ndim != 1:
        raise InvalidInput(f"{field} must be one composition; use the batch form of this call for several.", field)
    return array


def point_count(composition: Floats, field: str, values: Mapping[str, Floats]) -> int:
    """Return the length of a batch whose arrays each hold one value for all points or one per point."""
    lengths = {field: len(composition) if composition.ndim == 2 else 1}
    for name, array in values.items():
        if array.ndim > 1:
            raise InvalidInput(f"{name} must be a number or a flat array; got shape {array.shape}.", name)
        lengths[name] = array.size
    distinct = set(lengths.values()) - {1}
    if len(distinct) > 1:
        listed = ", ".join(f"{name} has {length}" for name, length in lengths.items())
        raise InvalidInput(f"A batch needs one value or one per point, but {listed}.", ", ".join(lengths))
    return distinct.pop() if distinct else 1


def _amounts_by_name(value: Mapping[str, Any], compounds: Compounds, field: str) -> Floats:
    known = compounds if isinstance(compounds, CompoundNames) else CompoundNames(compounds)
    items = list(value.items())
    places = known.places([str(name) for name, _ in items], field)
    columns = {i: numbers(amount, f"{field}[{name!r}]") for i, (name, amount) in zip(places, items, strict=True)}
    count = point_count(np.zeros(0), field, {known.names[place]: column for place, column in columns.items()})
    table = np.zeros((count, len(compounds)))
    for place, column in columns.items():
        table[:, place] = column
    return table if any(column.ndim for column in columns.values()) else table[0]
