"""Turning rows or columns into measured points, with the same messages in process and in the client."""

import math
import numbers
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from tieline_api.errors import InvalidInput
from tieline_api.fit import POINT_KINDS, Measurement, Measurements
from tieline_api.headings import FRACTION_KEYS, TEXT_KEYS, Meaning, read_heading, squeezed

Row = Mapping[Meaning, Any]
"""The cells that are not empty: text for TEXT_KEYS, and otherwise numbers in SI units."""

_SI_UNITS = (
    dict.fromkeys(("T", "critical_T"), ("k",))
    | dict.fromkeys(("P", "critical_P"), ("pa",))
    | dict.fromkeys(("density", "saturated_density"), ("kg/m3", "kgm3"))
    | dict.fromkeys(FRACTION_KEYS, ("-", "mol/mol", "molfrac", "molefrac", "molefraction"))
    | {"mixing_enthalpy": ("j/mol", "jmol")}
)
_USE = dict.fromkeys(("1", "1.0", "yes", "y", "true"), True) | dict.fromkeys(("0", "0.0", "no", "n", "false"), False)
_KINDS = {squeezed(kind): kind for kind in POINT_KINDS} | {"lle": "liquid_liquid", "psat": "vapor_pressure", "vle": ""}
_VALUE_KEYS = ("density", "saturated_density", "mixing_enthalpy")


def measurements(data: object, read_file: Callable[[Any], Measurements] | None = None) -> Measurements:
    """Return the points of rows, of columns, of a file, or of a list of such tables."""
    if data is None:
        return Measurements(())
    if isinstance(data, Measurements):
        return data
    if isinstance(data, Measurement):
        return Measurements((data,))
    if isinstance(data, str | os.PathLike):
        if read_file is None:
            raise InvalidInput(
                "data: the client reads no files. Pass rows, columns, or tieline.read_measurements(path).", "data"
            )
        return read_file(data)
    if hasattr(data, "keys"):
        return _from_rows(_transposed(data))
    if not isinstance(data, Iterable) or isinstance(data, bytes):
        raise InvalidInput(f"data must be rows (dicts), columns (a dict of lists) or a file; got {data!r:.80}.", "data")
    items = list(data)
    if not items:
        raise InvalidInput("data has no points.", "data")
    if all(isinstance(item, Mapping) and not any(map(_is_column, item.values())) for item in items):
        return _from_rows(items)
    parts = [measurements(item, read_file) for item in items]
    return Measurements(sum((part.points for part in parts), ()), sum((part.notes for part in parts), ()))


def is_used(cell: object, where: str) -> bool:
    """Read a cell of the column `use`."""
    word = str(cell).strip().casefold()
    if word not in _USE:
        raise InvalidInput(f"{where}: use must be 1 or 0; got {cell!r:.80}.", "data")
    return _USE[word]


def known_columns(headings: Mapping[str, Meaning | None], source: str) -> dict[str, Meaning]:
    """Return the columns to read. Beside x1, an x_calc names no compound."""
    known = {heading: meaning for heading, meaning in headings.items() if meaning}
    # An x_c1 is of methane, unless it stands beside Tc, Pc or x1, and no other column names a compound.
    is_named = any(isinstance(meaning.which, str) and _is_compound(meaning.which) for meaning in known.values())
    if is_named or not any(meaning.key in ("critical_T", "critical_P", "x", "y") for meaning in known.values()):
        lower = {heading: re.match(r"(?i)x[_ ](c\d)(?![a-z\d])", heading) for heading in known}
        known |= {heading: Meaning("x", match[1]) for heading, match in lower.items() if match}
    if any(meaning.key in FRACTION_KEYS and isinstance(meaning.which, int) for meaning in known.values()):
        known = {heading: meaning for heading, meaning in known.items() if isinstance(meaning.which, int)}
    if sum(meaning.key == "T" for meaning in known.values()) > 1:  # beside T, a boiling point is a compound's constant
        known = {
            heading: meaning for heading, meaning in known.items() if not re.match(r"(?i)t_?b(?![a-z])|boil", heading)
        }
    first: dict[Meaning, str] = {}
    for heading, meaning in known.items():
        if (other := first.setdefault(meaning, heading)) != heading:
            raise InvalidInput(f"{source}: the columns {other!r:.80} and {heading!r:.80} mean the same.", "data")
    return known


def _is_compound(name: str) -> bool:
    return not re.search(r"(?i)calc|pred|model|fit|err|dev|lit", name)


def collect(rows: Mapping[str, Row], source: str, ignored: Sequence[str], unused: int) -> Measurements:
    """Return the points of a table's rows, which are keyed by where each is."""
    notes = []
    if ignored:
        notes.append(f"{source}: ignored the columns {', '.join(f'{heading!r:.80}' for heading in ignored):.800}.")
    try:
        points = tuple(point for where, row in rows.items() for point in _points(row, where))
    except InvalidInput as error:
        raise InvalidInput(" ".join((str(error), *notes)), "data") from None
    if not points:
        raise InvalidInput(f"{source} has no points{' with use = 1' if unused else ''}.", "data")
    if unused:
        notes.append(f"{source}: left out {unused} of {unused + len(rows)} rows, with use = 0.")
    return Measurements(points, tuple(notes))


def _points(row: Row, where: str) -> list[Measurement]:
    """Return a point for each thing that the row measures."""
    names = _compound_names(row, where)
    places = [meaning.which for meaning in row if isinstance(meaning.which, int)]
    count = len(names) or max(places, default=0) + 1

    def cell(*keys: str) -> Any:
        return next((row[Meaning(key)] for key in keys if Meaning(key) in row), None)

    def vector(*keys: str) -> tuple[float, ...]:
        for key in keys:
            found = {names.index(m.which) if isinstance(m.which, str) else m.which: row[m] for m in row if m.key == key}
            if found:
                return tuple(found.get(place, math.nan) for place in range(max(count, max(found) + 1)))
        return ()

    if (T := cell("T", "critical_T")) is None:
        raise InvalidInput(f"{where} has no temperature T.", "data")
    cas = tuple(row.get(Meaning("cas", place), "") for place in range(len(names)))
    return [
        Measurement(
            kind=kind,
            T=T,
            P=cell("P", "critical_P"),
            compounds=names,
            cas=cas if any(cas) else (),
            x=vector("x", "critical_x"),
            y=vector("second_liquid" if kind == "liquid_liquid" else "y"),
            value=cell(kind, "density") if kind in _VALUE_KEYS else None,
            gamma=vector("gamma") if kind == "activity_coefficient" else (),
            weight=row.get(Meaning("weight"), 1.0),
            row=where,
        )
        for kind in kinds_of(row, where)
    ]


def _compound_names(row: Row, where: str) -> tuple[str, ...]:
    listed = {meaning.which: row[meaning] for key in ("cas", "compound") for meaning in row if meaning.key == key}
    if named := tuple(dict.fromkeys(meaning.which for meaning in row if isinstance(meaning.which, str))):
        return tuple(listed.values()) if tuple(listed.values())[: len(named)] == named else named
    for place in range(len(listed)):
        if place not in listed:
            raise InvalidInput(f"{where} has no compound{place + 1}.", "data")
    return tuple(listed[place] for place in range(len(listed)))


def kinds_of(row: Row, where: str) -> list[str]:
    """Return the kind of each point that a row holds."""
    stated = row.get(Meaning("kind"), "vle")
    if (kind := _KINDS.get(squeezed(stated).replace("-", ""))) is None:
        raise InvalidInput(f"{where}: kind must be one of {', '.join(POINT_KINDS)}; got {stated!r:.80}.", "data")
    if kind:
        return [kind]
    keys = {meaning.key for meaning in row}
    kinds = [key for key in _VALUE_KEYS if key in keys]
    if "second_liquid" in keys:
        return [*kinds, "liquid_liquid"]
    if "T" not in keys or "critical_x" in keys:
        return [*kinds, "critical"]
    # Activity coefficients beside x, y and P were derived from them, and would count the point twice.
    if "gamma" in keys and not keys >= {"y", "P"}:
        return [*kinds, "activity_coefficient"]
    if kinds and not ("P" in keys and ("y" in keys or kinds == ["saturated_density"])):
        return kinds
    return [*kinds, "bubble" if "x" in keys else "dew" if "y" in keys else "vapor_pressure"]


def _is_column(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes) and getattr(value, "ndim", 1) > 0


def _transposed(table: Any) -> list[dict[Any, Any]]:
    """Return the rows of columns. A single value serves all rows."""
    columns = {key: list(table[key]) for key in table if _is_column(table[key])}
    lengths = {len(column) for column in columns.values()}
    if len(lengths) > 1:
        listed = ", ".join(f"{key} has {len(column)}" for key, column in columns.items())
        raise InvalidInput(f"data: the columns must be equally long, but {listed:.400}.", "data")
    count = lengths.pop() if lengths else 1
    return [{key: columns[key][i] if key in columns else table[key] for key in table} for i in range(count)]


def _from_rows(items: Sequence[Mapping[Any, Any]]) -> Measurements:
    headings = {key: _meaning(key) for key in dict.fromkeys(str(key) for item in items for key in item)}
    known = known_columns(headings, "data")
    rows = {}
    for place, item in enumerate(items):
        where = f"data[{place}]"
        cells = {known[key]: (key, value) for key, value in item.items() if key in known and not _is_empty(value)}
        if Meaning("use") not in cells or is_used(cells[Meaning("use")][1], where):
            rows[where] = {meaning: _cell(meaning, *cell, where) for meaning, cell in cells.items()}
    return collect(rows, "data", [key for key in headings if key not in known], len(items) - len(rows))


def _meaning(heading: str) -> Meaning | None:
    def is_si(key: str, unit: str) -> bool:
        return squeezed(unit) in ("", *_SI_UNITS.get(key, ()))

    reading = read_heading(heading, is_si)
    if reading and not is_si(reading[0].key, reading[1]):
        raise InvalidInput(f"data: {heading!r:.80} is not in SI units, as values given in Python must be.", "data")
    return reading[0] if reading else None


def _is_empty(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, numbers.Real) and value != value)


def _cell(meaning: Meaning, heading: str, value: Any, where: str) -> str | float:
    if meaning.key in TEXT_KEYS:
        return str(value).strip()
    try:
        if isinstance(value, str | numbers.Real) and not isinstance(value, bool):  # csv.DictReader gives text
            return float(value)
    except (ValueError, OverflowError):
        pass
    raise InvalidInput(f"{where}: {heading:.80} must be a plain number in SI units; got {value!r:.80}.", "data")
