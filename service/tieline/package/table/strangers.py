"""The columns that play no part in the flash. One that should have is refused, since the answer would be wrong."""

import functools
import itertools
import re
from collections.abc import Iterator, Sequence

import numpy as np

from tieline.compounds.identity import common_compounds, numbers_for
from tieline.compounds.shorthand import CAS_OF_SHORTHAND, carbon_number, names_a_mixture
from tieline.files.cells import is_trace
from tieline.files.columns import Column, Table
from tieline.files.quantities import is_unit
from tieline.package.table.amount_units import amount_unit
from tieline.package.table.headings import IGNORE, Headings, bracketed_unit, letters, near_names
from tieline.package.table.rows import bare_numbers
from tieline.solvers.cancellation import stop_if_abandoned
from tieline_api.errors import InvalidInput, NotAvailable
from tieline_api.headings import names_and_units
from tieline_api.results import Floats

_SUM = re.compile(r"(un-?normali[sz]ed )?(totals?|sum)[\W_]*(\(.*|\[.*|(mol|wt|mass)\w*\W*|)", re.IGNORECASE)
_FRACTION_OF = re.compile(r"[xyzw](_.+|\s?\d+|\s?[\[(].+)", re.IGNORECASE)
_COORDINATE = re.compile(r"[xyzw]_(factor|pos|position|coord|axis|score|m|mm|km|ft)", re.IGNORECASE)
_REST = re.compile(
    r"others?|inerts?|balance|rest|heav(ies|y ends)|light ends|impurities|unknowns?|moisture|air|mercaptans?|rsh|bte?x"
    r"|naphtha|aromatics|olefins|(comp(onent|ound)?|pc|pseudo|hypo|scn|nbp)[-_ ]?\d+"
)
_COMPOSITION = re.compile(r"[xyz]|(\w+[ _])?(comp(osition)?|feed|mix(ture)?|fluid|analysis|fractions)")
_NO_AMOUNT = re.compile(r"dew ?p|number|temp|press", re.IGNORECASE)
_ANALYSER = re.compile(r"(?<![A-Z])[AQ](I|T|E|R|IT|IC|IR|RC)[-_ ]?\d")
"""An analyser's tag by ISA 5.1, or a quality's by ISO 3511."""
_CONTENT = re.compile(r"(mg|g|lb)/(N|S|MM)?(m3|m³|scf)", re.IGNORECASE)
_EVERYDAY_WORDS = frozenset(("no", "co", "he", "ar", "deg", "cos", "mea", "dea", "lead", "tin", "iron", "gold"))
_MOST_ROWS, _MOST_TAGS = 50, 60


class Strangers:
    """`absent` are the package's compounds that have no column. `has_feed`: the default feed is not used."""

    def __init__(self, table: Table, headings: Headings, absent: Sequence[str], has_feed: bool) -> None:
        self._headings, self._has_feed = headings, has_feed
        self._absent = {letters(name): name for name in absent}
        self._places = [
            place
            for place, column in enumerate(table.columns)
            if column.key is None and not (headings.is_ignored(column.heading) or _SUM.fullmatch(column.heading))
        ]
        self._doubts: dict[int, str] = {}
        """What is wrong with a column if it holds numbers, and not labels."""
        self._faults: dict[int, str] = {}
        """What is wrong with it unless it holds nothing but zeros, as an analysis does for what it did not find."""
        for place in self._places:
            stop_if_abandoned()
            column = table.columns[place]
            if cause := self._fault(column):
                self._faults[place] = cause
            elif cause := self._doubt(column):
                self._doubts[place] = cause
        self._refuse_faults(table)

    def _refuse_faults(self, table: Table) -> None:
        for place, cause in self._faults.items():
            column = table.columns[place]
            numbers = bare_numbers(table, column)
            texts = (column.cells[row] for row in np.flatnonzero(np.isnan(numbers)))
            if np.any(np.nan_to_num(numbers)) or any(text and not is_trace(text) for text in texts):
                raise _refusal(table, column, cause)

    def check(self, table: Table, totals: Floats | None) -> None:
        """Judge them by their cells. `totals` are the sums of the compounds' cells, if those are shares."""
        self._refuse_faults(table)
        numbers: dict[int, Floats] = {}
        for place in self._places:
            column = table.columns[place]
            if place in self._doubts and not np.isnan(bare_numbers(table, column)).all():
                raise _refusal(table, column, self._doubts[place])
            if cause := self._fault_of_labels(column):
                raise _refusal(table, column, cause)
            if _unit_of(column) in ("", "-", "%"):
                numbers[place] = bare_numbers(table, column, _MOST_ROWS)
        shares = {place: each for place, each in numbers.items() if np.any((each >= 0.0) & (each <= 100.0))}
        if places := _completing(shares, None if totals is None else totals[:_MOST_ROWS]):
            others = "the compounds'" if totals is not None else "those beside it"
            raise _refusal(
                table, table.columns[places[0]], f"looks like an amount: with {others}, its numbers make a whole."
            )

    def _fault(self, column: Column) -> str | None:
        heading, unit = column.heading[:200], _unit_of(column)
        names = [name for name, rest in names_and_units(heading) if rest in ("", unit) or amount_unit(rest)]
        if (near := near_names(names[-1], self._absent)) and not is_a_compound(names[-1]):
            return f"is no compound of the package. Did you mean {self._absent[near[0]]!r}?"
        for name in names:
            try:
                self._headings.matcher.find(name)
            except InvalidInput as error:
                return f"cannot be used: {str(error).removeprefix('name: ')}"
            if is_a_compound(name) and (name != heading or heading.casefold() != "no" or heading == "NO"):
                return (
                    f"has the unit {unit!r:.40}, which is no amount's."
                    if self._headings.compound(name)
                    else "is no compound of the package."
                )
        units = (unit, heading, *(part for reading in names_and_units(heading)[1:] for part in reading))
        if any(map(_is_composition_unit, units)) and not re.search(r"(?i)vapou?r frac|liquid frac|quality", heading):
            return "has the unit of an amount, and is no compound of the package."
        return None

    def _doubt(self, column: Column) -> str | None:
        unit = _unit_of(column)
        if unit and not amount_unit(unit) and (is_unit(unit) or not column.heading.endswith(")")):
            return None
        name = column.heading[:200].removesuffix(f"[{unit}]").removesuffix(f"({unit})").strip()
        is_fraction = _FRACTION_OF.fullmatch(name) or (name[:1] in "xyz" and is_a_compound(name[1:]))
        if (is_fraction and not _COORDINATE.fullmatch(name)) or _REST.fullmatch(name.casefold()):
            return "looks like an amount, and is no compound of the package."
        if _ANALYSER.search(name) and unit in ("", "%") and not self._has_feed:
            return "looks like an analyser's tag."
        for word in () if _NO_AMOUNT.search(name) else _words(column.heading[:200]):
            if word.casefold() not in _EVERYDAY_WORDS and (is_a_compound(word) or word in self._headings.matcher.names):
                return f"may be an amount of {word}."
        if near := near_names(name, _plant_compounds(), cutoff=0.85):
            return f"may be an amount of {_plant_compounds()[near[0]]}."
        return None

    def _fault_of_labels(self, column: Column) -> str | None:
        name = column.heading.casefold().strip()
        if name in ("fluid", "compound", "component", "substance", "species", "gas") and not self._has_feed:
            named = next(filter(is_a_compound, column.cells[:_MOST_ROWS]), None)
            if named and self._headings.matcher.names != (self._headings.compound(named),):
                return f"names a compound, {named!r:.80}, and amounts need a column for each compound."
        if _COMPOSITION.fullmatch(name) and not self._has_feed:
            for cell in column.cells[:_MOST_ROWS]:
                if len(re.findall(r"(?<![\w.])\d*\.?\d+(?![\w.])", cell[:200])) > 1 or "%" in cell or "=" in cell:
                    return f"holds a composition, {cell!r:.80}, and amounts need a column for each compound."
        if re.fullmatch(r"(\w+[ _])?(basis|units?|uom)", name):
            for cell in filter(None, column.cells[:_MOST_ROWS]):
                if (amount := amount_unit(cell)) and amount.basis and len(cell) > 1:
                    return f"states a basis, {cell!r:.80}, which belongs in the compounds' headings."
                if re.search(r"(?i)gauge|(bar|psi|pa) ?\(?g\b", cell):
                    return f"states a unit, {cell!r:.80}, which belongs in the pressure's heading."
        return None


def is_a_compound(name: str) -> bool:
    """Tell whether a name is plainly that of a compound or a cut, in any package."""
    if len(name) < 2:
        return False
    if name.casefold() in CAS_OF_SHORTHAND or re.fullmatch(r"\d{2,7}-\d\d-\d", name):
        return True
    if carbons := carbon_number(name):
        return carbons < 100  # C-101 is a column or a compressor
    if names_a_mixture(name):
        return re.search(r"(?i)c\d|[ae]nes|plus", name) is not None
    try:
        return any(numbers_for(name).values())
    except NotAvailable:
        return False


def _refusal(table: Table, column: Column, cause: str) -> InvalidInput:
    way_out = (
        f"Map it to a compound of the package, or pass over it with {table.mapping_example(column.heading, IGNORE)}."
    )
    return InvalidInput(f"{table.name}: the column {column.heading!r:.80} {cause} {way_out}", "table")


def _unit_of(column: Column) -> str:
    return column.unit or bracketed_unit(column.heading)


def _is_composition_unit(unit: str) -> bool:
    amount = amount_unit(unit)
    return bool(amount and amount.share and (amount.basis or amount.share < 0.01)) or bool(_CONTENT.fullmatch(unit))


def _words(name: str) -> Iterator[str]:
    words = re.findall(r"[^\W_]+\+?", name)
    yield from words
    yield from map(" ".join, itertools.pairwise(words))


@functools.cache
def _plant_compounds() -> dict[str, str]:
    """The names whose misspellings are looked for, by their letters."""
    try:
        index = common_compounds()
    except NotAvailable:
        return {}
    known = [index.by_cas[cas] for cas in set(CAS_OF_SHORTHAND.values()) if cas in index.by_cas]
    names = [each.name for each in (*known, *index.normal_alkanes.values())] + ["benzene", "toluene", "xylene"]
    return {letters(name): name for name in sorted(names)}


def _completing(shares: dict[int, Floats], totals: Floats | None) -> list[int]:
    """Return neighbouring columns that add up to 1 or 100 in most rows, alone or with the compounds'."""
    places, columns = list(shares), np.nan_to_num(np.array(list(shares.values())))
    base = 0.0 if totals is None else totals
    for start in range(len(places)):
        sums = base + np.cumsum(columns[start : start + _MOST_TAGS], axis=0)
        for whole in (1.0, 100.0):
            misses = np.abs(sums / whole - 1.0)
            if totals is None:  # two columns at least must have something
                fits = (misses < 0.01) & (np.cumsum(columns[start : start + _MOST_TAGS] > 0.0, axis=0) > 1)
            else:
                fits = (misses < 1e-3) & (np.abs(totals / whole - 1.0) > 1e-3 + 4.0 * misses)
            if columns[start].any() and (counts := np.flatnonzero(fits.mean(axis=1) > 0.5)).size:
                return places[start : start + counts[0] + 1]
    return []
