"""Measured points from a table."""

import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from tieline.analysis.fit.reading.captions import is_caption
from tieline.analysis.fit.reading.conditions import Captions
from tieline.analysis.fit.reading.masses import mole_fractions
from tieline.analysis.fit.reading.systems import is_known
from tieline.compounds.identity import identify
from tieline.files.cells import Row, is_blank
from tieline.files.quantities import is_unit, read_share, scale_and_offset
from tieline.files.table import Column, Table, read_table
from tieline.files.text import Content
from tieline_api.errors import InvalidInput
from tieline_api.fit import Measurement, Measurements
from tieline_api.headings import FRACTION_KEYS, TEXT_KEYS, Meaning, read_heading
from tieline_api.measurements import collect, is_used, known_columns

_EXPECTED = "a row such as: compound1,compound2,T [K],P [bar],x1,y1"
_KINDS = (
    dict.fromkeys(("T", "critical_T"), "temperature")
    | dict.fromkeys(("P", "critical_P"), "pressure")
    | dict.fromkeys(("density", "saturated_density"), "density")
    | dict.fromkeys(FRACTION_KEYS, "fraction")
    | {"mixing_enthalpy": "molar_energy"}
)
_MASS_FRACTION = re.compile(r"^w(?=[\d_₁₂₃(])")
_FACTOR = re.compile(r"10(?:(0+)|\^?([1-9])|([²³⁴⁵⁶]))\s*[·*\N{MULTIPLICATION SIGN}]?\s*(?=[xyw])")
"""Journals head small fractions "100 x1" or "10^4 x1"."""
_UNCERTAINTY = re.compile(r"(?<=\d)(?: ?(?:±|\+/-) ?[\d.,]+|\(\d\d?\))$")
"""As in "368.7 ± 0.1" and "368.7(1)"."""
_MOST_NOTES = 12
_MOST_BLOCKS = 10
_MOST_COMPOUNDS = 100


def read_points(content: Content) -> Measurements:
    table = read_table(content, _key_of, _EXPECTED, is_remark=is_caption, may_repeat=True)
    parts = [_measurements(each) for each in _blocks(table)]
    notes = list(dict.fromkeys(note for part in parts for note in part.notes))
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES - 2 : -1] = [f"{table.name}: {len(notes) - _MOST_NOTES + 1} more notes are left out."]
    return Measurements(sum((part.points for part in parts), ()), tuple(dict.fromkeys((*notes, *table.notes))))


def _blocks(table: Table) -> Iterator[Table]:
    """Part a table whose headings repeat side by side."""
    headings = [column.heading for column in table.columns]
    width = headings.index(headings[0], 1) if headings[0] in headings[1:] else len(headings)
    count = len(headings) // width
    if not 1 < count <= _MOST_BLOCKS or width == 1 or headings != headings[:width] * count:
        known = [column.heading for column in table.columns if column.key]
        if twice := [heading for heading in known if known.count(heading) > 1]:
            raise InvalidInput(f"{table.name}: the columns {twice[0]!r:.80} and {twice[0]!r:.80} mean the same.")
        yield table
        return
    for block in range(count):
        columns = table.columns[block * width : (block + 1) * width]
        rows = [row for row in range(len(table.lines)) if not all(is_blank(each.cells[row]) for each in columns)]
        if rows:
            yield replace(
                table,
                name=f"{table.name}, block {block + 1}",
                columns=[replace(each, cells=[each.cells[row] for row in rows]) for each in columns],
                lines=[table.lines[row] for row in rows],
                above=[_own_caption(table, row, block, count, is_title=True) for row in table.above],
                remarks=[_own_caption(table, row, block, count, row.line > table.lines[-1]) for row in table.remarks],
            )


def _own_caption(table: Table, row: Row, block: int, count: int, is_title: bool) -> Row:
    """Captions that stand apart in one row go with a block each. A single one spans them all."""
    runs: list[list[str]] = []
    for before, cell in zip(["", *row.cells], row.cells, strict=False):
        if cell:
            runs += [] if before else [[]]
            runs[-1].append(cell)
    if len(runs) == count:
        return Row(row.line, runs[block])
    if not is_title and (len(runs) > 1 or not row.cells[0]):
        raise InvalidInput(
            f"{table.name}, {table.row_word} {row.line}: give each block its sub-heading, or one to all."
        )
    return row


def _measurements(table: Table) -> Measurements:
    columns, notes = _columns(table), []
    fractions = {meaning: each for meaning, each in columns.items() if meaning.key in FRACTION_KEYS}
    named = []
    for meaning, column in fractions.items():
        if isinstance(meaning.which, int) and is_known(column.unit) and not read_share(column.unit):  # "x1 (water)"
            named.append(Row(table.lines[0] - 1, [f"{meaning.which + 1} = {column.unit}"]))
            columns[meaning] = replace(column, unit="")
    is_bare = not any(re.match(r"\w\W?\d", _FACTOR.sub("", each.heading)) for each in fractions.values())
    captions = Captions(replace(table, above=[*table.above, *named]), {meaning.which for meaning in fractions}, is_bare)
    rows, by_mass = {}, {}
    for row in range(len(table.lines)):
        filled = {meaning: column for meaning, column in columns.items() if not is_blank(column.cells[row])}
        if (use := filled.get(Meaning("use"))) is None or is_used(use.cells[row], table.place(row)):
            rows[table.place(row)], by_mass[table.place(row)] = _cells(table, filled, row, captions)
    used = {column.heading for column in columns.values()}
    ignored = list(dict.fromkeys(column.heading for column in table.columns if column.heading not in used))
    found = collect(rows, table.name, ignored, len(table.lines) - len(rows))
    molar_masses: dict[str, float] = {}
    points = [_by_mole(each, by_mass[each.row], molar_masses) if by_mass[each.row] else each for each in found.points]
    if molar_masses:
        notes.append(f"{table.name}: turned mass fractions into mole fractions.")
    if captions.is_of_one_system and captions.at(0).naming and Meaning("compound") not in columns:
        points = [replace(each, must_match=True) for each in points]
    return Measurements(tuple(points), (*found.notes, *notes, *captions.notes))


def _columns(table: Table) -> dict[Meaning, Column]:
    readings = {column.heading: _reading(column.heading) for column in table.columns}
    by_mass = {heading for heading in readings if _is_by_mass(heading)}
    if any(each and each[0].key == "x" and heading not in by_mass for heading, each in readings.items()):
        readings |= dict.fromkeys(by_mass)  # the same composition once more
    known = known_columns({heading: each[0] if each else None for heading, each in readings.items()}, table.name)
    return {
        known[column.heading]: replace(
            column, unit=reading[1] or column.unit, cells=[_UNCERTAINTY.sub("", cell) for cell in column.cells]
        )
        for column in table.columns
        if column.heading in known and (reading := readings[column.heading])
    }


@functools.lru_cache(maxsize=1024)
def _reading(heading: str) -> tuple[Meaning, str] | None:
    return read_heading(_as_mole_fraction(heading), _is_unit)


def _as_mole_fraction(heading: str) -> str:
    return _MASS_FRACTION.sub("x", _without_factor(heading)[0])


def _is_by_mass(heading: str) -> bool:
    return _MASS_FRACTION.match(_without_factor(heading)[0]) is not None


@functools.lru_cache(maxsize=1024)
def _without_factor(heading: str) -> tuple[str, float]:
    if (found := _FACTOR.match(heading)) is None:
        return heading, 1.0
    power = 1 + min(len(found[1]), 9) if found[1] else int(found[2] or 2 + "²³⁴⁵⁶".index(found[3]))
    return heading[found.end() :], 10.0**power


def _key_of(heading: str) -> str | None:
    """Give `read_table` a key for the whole heading, lest it take "P_calc" for P in the unit "calc"."""
    if _reading(heading) or ("=" not in heading and read_heading(heading, lambda key, unit: True)):
        return heading
    return None


def _is_unit(key: str, unit: str) -> bool:
    return key not in TEXT_KEYS and is_unit(unit, _KINDS.get(key, "number"))


def _cells(
    table: Table, filled: Mapping[Meaning, Column], row: int, captions: Captions
) -> tuple[dict[Meaning, Any], set[str]]:
    """Return a row's values, and the keys of the phases that it gives by mass."""
    cells: dict[Meaning, Any] = {}
    conditions, bases = captions.at(row), dict[str, str]()
    for meaning, column in filled.items():
        if meaning.key in TEXT_KEYS:
            cells[meaning] = column.cells[row]
        elif meaning.key in FRACTION_KEYS:
            cells[meaning], basis = _fraction(table, column, row, captions)
            if bases.setdefault(meaning.key, basis) != basis:
                raise table.fault(column, row, "one phase has fractions both by mass and by mole. Keep one basis.")
        else:
            cells[meaning] = table.number(column, row, _KINDS.get(meaning.key, "number"))
            gauge = conditions.subjects.get("gauge") if meaning.key == "P" else None
            if gauge and not scale_and_offset("pressure", table.quantity(column.cells[row])[1] or column.unit)[1]:
                raise captions.fault(gauge, f"contradicts {column.heading!r:.80}. Write a unit such as barg.")
    captions.complete(cells, row)
    for meaning, (_, caption) in conditions.fixed.items():
        if meaning.key in FRACTION_KEYS and {share.basis for share in (*caption.shares, *conditions.shares)} == {
            "mass"
        }:
            bases.setdefault(meaning.key, "mass")
    return cells, {key for key, basis in bases.items() if basis == "mass"}


def _fraction(table: Table, column: Column, row: int, captions: Captions) -> tuple[float, str]:
    """Return it with its basis. What the heading and the cell leave open, a caption may say."""
    value, factor = table.number(column, row, "fraction"), _without_factor(column.heading)[1]
    units = column.unit, table.quantity(column.cells[row])[1]
    shares = list(map(read_share, units))
    own = {share.basis if share else "other" for share in shares} - {None} | (
        {"mass"} if _is_by_mass(column.heading) else set()
    )
    stated = captions.at(row).shares
    if any(_is_by_mass(each.heading) for each in table.columns if stated) and column.heading[0] != "y":
        stated = {share: caption for share, caption in stated.items() if (share.basis == "mass") == (own == {"mass"})}
    said = {share.basis for share in stated}
    if own and said and not own <= said:
        raise captions.fault(next(iter(stated.values())), f"contradicts the column {column.heading!r:.80}.")
    if not own and len(said) > 1 and not any(_is_by_mass(each.heading) for each in table.columns):
        cause = f"leaves open whether {column.heading!r:.80} is by mole or by mass. Put its unit in the heading."
        raise captions.fault(next(iter(stated.values())), cause)
    bases = own or (said if len(said) == 1 else {"mole"})
    if bases not in ({"mole"}, {"mass"}):
        got = " ".join(units).strip() or f"{next(iter(bases))} fractions"
        raise table.fault(column, row, f"compositions must be mole fractions, mol% or by mass; got {got!r:.40}.")
    if factor == 1.0 and not any(share and share.scale for share in shares) and {s.scale for s in stated} == {0.01}:
        factor = 100.0
    return value / factor, str(*bases)


def _by_mole(point: Measurement, by_mass: set[str], molar_masses: dict[str, float]) -> Measurement:
    def converted(w: Sequence[float]) -> tuple[float, ...]:
        if len(point.compounds) < 2:
            raise InvalidInput(
                f"{point.row}: compositions must be mole fractions or mol%, unless the table names all its compounds, "
                "as in a title 'water (1) + ethanol (2)'."
            )
        names = [cas or name for cas, name in zip((*point.cas, *[""] * len(w)), point.compounds, strict=False)]
        for name in names:
            if name not in molar_masses:
                if len(molar_masses) >= _MOST_COMPOUNDS:
                    raise InvalidInput(f"{point.row}: a table by mass may name {_MOST_COMPOUNDS} compounds.")
                molar_masses[name] = _molar_mass(name, point.row)
        if (x := mole_fractions(w, [molar_masses[name] for name in names])) is None:
            raise InvalidInput(f"{point.row}: mass fractions must add up to 1, or leave out one compound. Is it wt%?")
        return x

    second = "second_liquid" if point.kind == "liquid_liquid" else "y"
    return replace(
        point,
        x=converted(point.x) if point.x and by_mass & {"x", "critical_x"} else point.x,
        y=converted(point.y) if point.y and second in by_mass else point.y,
    )


def _molar_mass(name: str, where: str) -> float:
    try:
        return identify(name[:200]).identity.molar_mass
    except InvalidInput:
        raise InvalidInput(
            f"{where}: compositions must be mole fractions or mol%, since no molar mass is known for {name!r:.80}."
        ) from None
