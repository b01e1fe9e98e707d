"""Reading a reservoir fluid's analysis from a laboratory's table."""

import math
import re
from typing import Any, NamedTuple

from tieline.files.cells import Row, is_trace
from tieline.files.quantities import read_share
from tieline.files.table import Table, read_table
from tieline.files.text import Source
from tieline.petroleum.fraction import SIXTY_FAHRENHEIT_IN_CELSIUS, gravity_from_api, gravity_from_density
from tieline_api.errors import InvalidInput
from tieline_api.headings import names_and_units, squeezed
from tieline_api.plus import AnalysisRow

_AT = r"(at|@)?"
_PATTERNS = {
    "name": r"(component|compound)s?(name)?|name|comp",
    "molar_mass": r"mw|m|mol(e|ar|ecular)?(mass|weight|wt)",
    "mole": r"(mole?s?|molar)(fraction|frac|percent|pct)?",
    "mass": r"(mass|weight|wt)(fraction|frac|percent|pct)?",
    "amount": r"amount|z|zi|composition",
    "sg": rf"(sg|spgr|specificgravity|relativedensity)({_AT}60(/60)?°?f?)?",
    "api": r"°?api(gravity)?",
    "density": rf"(liquid)?density({_AT}(60°?f|15(6|56)°?c))?",
    "density_15": rf"(liquid)?density{_AT}15°?c?",
    "density_20": rf"(liquid)?density{_AT}20°?c?",
}
_CELSIUS_OF_DENSITY = {"density": SIXTY_FAHRENHEIT_IN_CELSIUS, "density_15": 15.0, "density_20": 20.0}
_GRAVITIES = ("sg", *_CELSIUS_OF_DENSITY, "api")
_BASIS = re.compile(
    r"(?i)\b(?:mol\w*|mass|weight|wt|vol\w*)\.? ?(?:%|per ?cent|fraction)|\bby (?:mole|mass|weight|volume)"
)
_PLUS = re.compile(r"(?i)\b(?:C\d+|he[px]t?anes) ?(?:\+|plus)")
_FACT = re.compile(r"([^\W\d][^=:,;]*?)(?:\s*[=:,][\s,]*)(\d+(?:[.,]\d+)*)(?:,? ?(\w+/\w+))?")
_LONGEST = 1000
_EXPECTED = "'Component' and 'Mole %', and perhaps 'Molar mass' and 'SG'"


class AnalysisTable(NamedTuple):
    rows: list[AnalysisRow]
    basis: str
    notes: list[str]
    """What was assumed or passed over."""


def read_analysis(source: Source, sheet: str | None = None) -> AnalysisTable:
    """Read what `split_plus` takes from a CSV file or a workbook. Mole amounts are preferred to masses."""
    table = read_table(source, _key_of, _EXPECTED, sheet, is_remark=lambda row: bool(_plus_facts(row)))
    names, amounts = table.column("name"), table.column("mole") or table.column("amount") or table.column("mass")
    if names is None or amounts is None:
        raise InvalidInput(f"{table.name} needs the columns {_EXPECTED}.", "table")
    basis = table.basis(amounts) or (str(amounts.key) if amounts.key != "amount" else _basis_in_titles(table))
    if basis == "volume":
        raise table.fault(amounts, None, "give the amounts by mole or by mass, not by volume.")
    masses = table.column("molar_mass")
    columns = (
        table.numbers(amounts.without(is_trace), "fraction", blank=math.nan),
        table.numbers(masses, "molar_mass", "g/mol", math.nan) if masses else [math.nan] * len(names.cells),
        _gravities(table),
    )
    rows, notes = [], table.notes
    for place, (name, amount, *others) in enumerate(zip(names.cells, *columns, strict=True)):
        if re.fullmatch(r"(totals?|sum):?", name.casefold()):
            notes.append(f"{table.place(place)}: passed over the row {name!r}.")
        elif not name:
            raise table.fault(names, place, "the cell is empty.")
        elif is_trace(amounts.cells[place]):
            notes.append(f"{table.place(place)}: left out {name!r:.80}, which has no measured amount.")
        elif math.isnan(amount):
            raise table.fault(amounts, place, f"the cell of {name!r:.80} is empty.")
        else:
            rows.append(AnalysisRow(name, amount, *(None if math.isnan(value) else value for value in others)))
    rows = _with_plus_facts(table, rows)
    if unused := [column.heading for column in table.columns if column.key is None]:
        notes.append(f"{table.name}: did not use the columns {', '.join(map(repr, unused)):.400}.")
    return AnalysisTable(rows, basis, notes)


def _basis_in_titles(table: Table) -> str:
    text = " ".join(" ".join(row.cells)[:_LONGEST] for row in (*table.above, *table.remarks))
    named = sorted({share.basis for each in _BASIS.findall(text) if (share := read_share(each)) and share.basis})
    if len(named) > 1:
        raise InvalidInput(
            f"{table.name} mentions {' and '.join(named)}. Head the amounts 'Mole %' or 'Mass %'.", "table"
        )
    cause = "as its title says" if named else "since it does not say"
    table.notes.append(f"{table.name}: took the amounts as by {(basis := named[0] if named else 'mole')}, {cause}.")
    return basis


def _plus_facts(row: Row) -> list[tuple[str, str, str, str]]:
    """Read "C7+ molar mass: 218" or "C7+: MW = 218, SG = 0.85". Each has the fraction, a key, a value and its unit."""
    text = re.sub(r"(?<=\d), (?=\d)", ",", ", ".join(filter(None, row.cells[:20]))[:_LONGEST])
    if (plus := _PLUS.search(text)) is None:
        return []
    text = re.sub(r"(?i)\b(of|the|fraction|properties)\b", "", text.replace(plus[0], "", 1))
    facts = []
    for label, value, own in _FACT.findall(text):
        readings = ((_key_of(name), unit) for name, unit in names_and_units(label.strip(" #:,")))
        if found := next((each for each in readings if each[0] in ("molar_mass", *_GRAVITIES)), None):
            facts.append((plus[0], str(found[0]), value, own or found[1]))
    return facts


def _with_plus_facts(table: Table, rows: list[AnalysisRow]) -> list[AnalysisRow]:
    """Laboratories give the plus fraction's molar mass and gravity above or below the table."""
    for line in (*table.above, *table.remarks):
        for plus, key, cell, unit in _plus_facts(line):
            where = f"{table.name}, {table.row_word} {line.line}"
            places = [i for i, row in enumerate(rows) if _spelling(row.name) == _spelling(plus)]
            if not places:
                table.notes.append(f"{where}: passed over the figures of {plus}, which is no row of the table.")
                continue
            field = "molar_mass" if key == "molar_mass" else "sg"
            kind = "molar_mass" if key == "molar_mass" else "density" if key in _CELSIUS_OF_DENSITY else "number"
            try:
                value = table.convert(cell, kind, unit or ("g/mol" if key == "molar_mass" else ""))
            except InvalidInput as error:
                raise InvalidInput(f"{where}: {error}", "table") from None
            value = _as_gravity(key, max(value, -131.0) if key == "api" else value)
            if (own := getattr(rows[places[0]], field)) is None:
                change: dict[str, Any] = {field: value}
                rows[places[0]] = rows[places[0]]._replace(**change)
            elif not math.isclose(own, value, rel_tol=0.005):
                raise InvalidInput(
                    f"{where}: this gives {plus} {field} = {value:g}, and another line {own:g}.", "table"
                )
    return rows


def _spelling(name: str) -> str:
    return re.sub(r"plus$", "+", squeezed(name)).replace("heptanes", "c7").replace("hexanes", "c6")


def _key_of(name: str) -> str | None:
    word = squeezed(name)
    return next((key for key, pattern in _PATTERNS.items() if re.fullmatch(pattern, word)), None)


def _gravities(table: Table) -> list[float]:
    """Return a specific gravity for each row, from the first of the columns that has one."""
    found = [math.nan] * len(table.lines)
    for column in filter(None, map(table.column, _GRAVITIES)):
        values = table.numbers(column, "density" if column.key in _CELSIUS_OF_DENSITY else "number", blank=math.nan)
        for place, value in enumerate(values):
            if column.key == "api" and value <= -131.5:
                raise table.fault(column, place, "no liquid has this API gravity.")
            if math.isnan(found[place]):
                found[place] = _as_gravity(column.key, value)
    return found


def _as_gravity(key: str | None, value: float) -> float:
    if key in _CELSIUS_OF_DENSITY:
        return gravity_from_density(value, _CELSIUS_OF_DENSITY[key])
    return gravity_from_api(value) if key == "api" else value
