"""What a table's titles, comments and footnotes say about its states. It is used, or refused, or reported."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from tieline.files.cells import Row, proven_marks, read_number, starts_with_number
from tieline.files.columns import Table
from tieline.files.quantities import KINDS, is_unit, scale_and_offset
from tieline.package.table.amount_units import AmountUnit, amount_unit
from tieline.package.table.headings import COMPOUND, Headings
from tieline.package.table.specifications import SPECIFICATIONS
from tieline.package.table.strangers import is_a_compound
from tieline_api.errors import InvalidInput
from tieline_api.notices import Notice, caution, note
from tieline_api.results import Floats

TITLE = "title"
"""Mapped to "ignore", it has them all passed over."""

_NUMBER = re.compile(
    r"(?<![\w.,/+-])(?<!\d:)[-+\u2212]?\.?\d(?:\d|[.,](?=\d)|[ \u00a0\u202f](?=\d{3}\b))*(?:[eE][-+]?\d+)?"
)
_UNCERTAINTY = re.compile(r"\(?(?<![\d.,])(-?\d[\d.,]*+)\s*(?:±|\+/-)\s*\d[\d.,]*\)?")
_BOUND = re.compile(r"(\b(to|above|below|under|over)|\d\s*(,|and|or|\N{EN DASH})|[<>≤≥])\s*$", re.IGNORECASE)
"""Before a value, it makes that one of several, or the end of a range."""
_NAME = re.compile(r"([^=:;,\t]+?)\s*(?:[=:\t][=:\t ]*|\bis |\bof )$")
_ASIDE = re.compile(
    r"standard|\bstd\b|\bref(erence|\b)|\bbase cond|normal cond|design|\brated|ambient|atmospheric|baromet|critical"
    r"|\b(max|min)(imum)?\b|metering|combustion|[sn]m[3³]|scf|\bdrop|dew ?point|uncertain|\bu\w?\(|±|accura"
    r"|alarm|limit|detect|normali[sz]|base (temp|press)",
    re.IGNORECASE,
)
"""Words by which a value is not that of the states."""
_TEMPERATURE_UNIT = re.compile(r"(?i:(°|º|deg\w*\.?) ?[cfrk]|celsius|fahrenheit|kelvin)|[℃℉K]")
_BASIS = r"(?:mol(?:e|ar|aire)?|wt|weight|mass(?:e|en|ique|a)?|gew(?:ichts)?|poids|peso|vol(?:ume)?|w/w|m/m|v/v)"
_AMOUNT_UNIT = re.compile(
    rf"\b{_BASIS}[ ._-]{{0,2}}(?:%|percent|pct|prozent|frac(?:tion)?|anteil)"
    rf"|(?:%|percent|\bfraction) ?\(?(?:by )?{_BASIS}\b"
    rf"|(?<=\bby ){_BASIS}\b|\b{_BASIS}(?= basis)|(?:(?<=basis\W)|(?<=basis\W\W)|(?<=basis\W\W\W)){_BASIS}\b(?! ?%)"
    r"|(?<=\bin )(?:k?mol|kg|t|lb|lbmol)/(?:s|hr?|d)\b",
    re.IGNORECASE,
)
_GAUGE = re.compile(r"\bgauge\b|\bgage\b|\b(bar|psi|[km]pa) ?\(?g\b", re.IGNORECASE)
_FLUID = re.compile(r"(?:\b(?:fluid|compound|component|substance|feed)\s*[=:\t]|\bpure )\s*([^,;\t]+)", re.IGNORECASE)
_PLAINLY_MOLAR = re.compile(r"(enthalpy|entropy|energy|molar volume|^\W*[HSU])\W*$", re.IGNORECASE)
"""Elsewhere in a title, V or H may be a vessel's volume or height."""
_LONGEST = 1000
_MOST_KEPT = 20
"""Of the values in passing, of which a log's comments may hold any number."""


class _Value(NamedTuple):
    keyword: str
    value: float
    """NaN if it cannot be read."""
    is_named: bool
    """As in "P = 60 bar", and not just in "sampled at 60 bar"."""
    text: str
    place: str


class Titles:
    def __init__(self, headings: Headings) -> None:
        self._headings = headings
        self._values: dict[tuple[str, str], _Value] = {}
        self._units: set[AmountUnit] = set()
        self._gauge: str | None = None
        self.notes: list[Notice] = []

    def is_remark(self, row: Row) -> bool:
        """Tell a line of text that states a value, among the rows, from a row of bad data."""
        if len(row.cells) > 1 or starts_with_number(text := row.cells[0][:_LONGEST]):
            return False
        return bool(_AMOUNT_UNIT.search(text) or _GAUGE.search(text) or re.search(r"(=|:|@|\bat )\s*-?\d", text))

    def hear(self, table: Table, rows: Iterable[Row], has_feed: bool) -> bool:
        """Note what these rows say, and tell whether any of it is new."""
        before = len(self._values), len(self._units), self._gauge
        for row in () if self._headings.is_mapped(TITLE) else rows:
            text, place = "\t".join(filter(None, row.cells))[:_LONGEST], f"{table.name}, {table.row_word} {row.line}"
            if not has_feed and sum(map(is_a_compound, row.cells[:_LONGEST])) > 1:
                raise _refusal(place, "this names compounds. Give each a column beside the states")
            text, start, unspoken = _UNCERTAINTY.sub(r"\1", text), 0, ""
            for number in _NUMBER.finditer(text):
                if number.start() >= start:
                    unspoken += text[start : number.start()] + " "
                    start = self._hear_number(table, text, start, number, place)
            unspoken += text[start:]
            self._hear_words(unspoken, text, place, has_feed)
        self.notes = list(dict.fromkeys(self.notes))[:_MOST_KEPT]
        return before != (len(self._values), len(self._units), self._gauge)

    def _hear_words(self, words: str, text: str, place: str, has_feed: bool) -> None:
        """`words` are the text without its values."""
        self._units.update(unit for unit in map(amount_unit, _AMOUNT_UNIT.findall(words)) if unit and unit.basis)
        if _GAUGE.search(words) and not re.search(r"(?i)gauge\W*[\w-]*\d", text):  # that one names an instrument
            self._gauge = self._gauge or place
        name = fluid[1].partition(" at ")[0].strip() if (fluid := _FLUID.search(text)) and not has_feed else ""
        if is_a_compound(name) and self._headings.matcher.names != (self._headings.compound(name),):
            raise _refusal(place, f"this names the fluid, {name!r:.80}. Give it with -z, or as a column")

    def _hear_number(self, table: Table, text: str, start: int, number: re.Match[str], place: str) -> int:
        """Note what a number states, and return where its unit ends."""
        before, after = text[start : number.start()], text[number.end() :]
        key, name, named_unit = self._named(before)
        units = [unit.strip("[] \t.,;") for unit in _starts(after)]
        is_aside = _ASIDE.search(re.split(r"[;,]", before)[-1] if key else text[: number.start()]) is not None
        kinds = {key: SPECIFICATIONS[key].kind} if key in SPECIFICATIONS else {"T": "temperature", "P": "pressure"}
        for keyword, kind in kinds.items():
            is_expected = key == keyword or re.search(r"(@|\bat)\s*$", before) is not None
            unit = next((each for each in units if _is_unit(each, kind, is_expected)), "")
            if not unit and key != keyword:
                continue
            end = number.end() + (after.index(unit) + len(unit) if unit else 0)
            said = " ".join(text[text.rindex(name, 0, number.start()) if key else number.start() : end].split())
            if is_aside or _BOUND.search(text[: number.start()]):
                self.notes.append(note("title-not-used", f"{place}: took {said!r:.80} for no condition of the rows."))
            elif key == keyword or len(self._values) < _MOST_KEPT:
                value = _in_si(table, number[0], unit or named_unit, kind)
                self._values.setdefault((keyword, repr(value)), _Value(keyword, value, key == keyword, said, place))
            return end
        shares = [share for share in map(amount_unit, units) if share and share.share]
        beside = [*before.split()[-1:], *after.replace("%", " ").split()[:2]] if shares else []
        is_named = key or any(is_a_compound(word.strip(",;:=()")) for word in beside)
        is_amount = any(each.basis or each.share != 0.01 for each in shares) and number[0] != "100"
        if (is_named or is_amount) and not is_aside:
            said = " ".join(text.split())
            raise _refusal(place, f"{said!r:.120} states an amount. Give each compound a column, or use -z")
        return number.end()

    def _named(self, before: str) -> tuple[str | None, str, str]:
        """Return the key, the name and the unit of what stands before a number, as "P [bar] =" does."""
        words = named[1].split() if (named := _NAME.search(before[-200:].lstrip("# "))) else []
        for count in range(min(len(words), 4), 0, -1):
            key, unit = self._headings.meaning(name := " ".join(words[-count:]).lstrip("("))
            if key is None and len(name) > 2 and name.casefold() != "no." and is_a_compound(name):
                key = COMPOUND + name
            is_doubtful = key in ("H", "S", "V", "U") and not (unit or _PLAINLY_MOLAR.search(before))
            if key and name in before and not is_doubtful:
                return key, name, unit
        return None, "", ""

    def amount_unit(self, table: Table) -> AmountUnit:
        """Return the unit that they give the amounts, which may say nothing."""
        units = {unit for unit in self._units if not unit.is_flow} or self._units
        if len({unit.basis for unit in units}) > 1:
            if all((unit := amount_unit(c.unit)) and unit.basis for c in table.columns if COMPOUND in (c.key or "")):
                return AmountUnit(None)
            raise _refusal(table.name, "the titles speak of amounts on several bases. Put the unit in each heading")
        shares = {unit.share for unit in units if unit.share}
        # "Mass fraction" is often said of percentages, so the rows decide that.
        return next((unit._replace(share=0.01 if shares == {0.01} else None) for unit in units), AmountUnit(None))

    def conditions(self, table: Table, columns: Mapping[str, Floats], options: Mapping[str, float]) -> dict[str, float]:
        """Return the specifications that they fix for all rows, beside those of the columns and the options."""
        if self._gauge and (P := table.column("P")) and not re.search(r"(?i)^$|g\)?$|gauge|(?<!p)a\)?$|abs", P.unit):
            raise _refusal(self._gauge, f"this says gauge, and {P.heading!r:.80} does not. Write barg or bara, say")
        fixed: dict[str, float] = {}
        for keyword in SPECIFICATIONS:
            stated = [each for each in self._values.values() if each.keyword == keyword]
            stated = [each for each in stated if each.is_named] or stated
            if not stated:
                continue
            first, given = stated[0], columns.get(keyword, options.get(keyword))
            if given is not None:
                self._compare(stated, np.atleast_1d(given), keyword in options)
            elif not first.is_named and (len(stated) > 1 or len({*columns, *options}) >= 2):
                self.notes.append(caution("title-not-used", f"{first.place}: did not use {first.text!r:.80}."))
            elif len(stated) > 1:
                raise _refusal(
                    stated[1].place, f"{stated[1].text!r:.80} follows {first.text!r:.80}. Give {keyword} a column"
                )
            elif np.isnan(first.value):
                raise _refusal(first.place, f"cannot read {first.text!r:.80}. Write it like 'P = 60.5 bar'")
            else:
                fixed[keyword] = first.value
                self.notes.append(
                    note("title-used", f"{first.place}: took {first.text!r:.80} as {keyword} of every row.")
                )
        return fixed

    def _compare(self, stated: list[_Value], given: Floats, is_option: bool) -> None:
        for each in stated:
            agrees = np.isclose(given[~np.isnan(given)], each.value, rtol=1e-3, atol=0.0)
            is_binding = each.is_named or (is_option and len(stated) == 1)
            if is_binding and not (agrees.any() or np.isnan(each.value)):
                source = f"the option {SPECIFICATIONS[each.keyword].option}" if is_option else "the column"
                raise _refusal(each.place, f"{each.text!r:.80} is at odds with {source}. Leave one out")
            if not agrees.all():
                self.notes.append(caution("title-not-used", f"{each.place}: did not use {each.text!r:.80}."))


def _starts(text: str) -> Iterator[str]:
    """Yield the first three words, the first two and the first."""
    words = list(re.finditer(r"[^\s,;]+", re.split(r"[,;]", text[:60])[0]))[:3]
    for word in reversed(words):
        start = text[: word.end()]
        yield start[:-1] if start.count(")") > start.count("(") else start


def _is_unit(unit: str, kind: str, is_expected: bool) -> bool:
    """Most words are some unit to pint, so one that nothing announces must be a usual one."""
    if kind == "temperature" and not (_TEMPERATURE_UNIT.fullmatch(unit) or (is_expected and unit in ("C", "F"))):
        return False
    if kind == "pressure" and not unit.lower().startswith(tuple(KINDS[kind].spellings)):
        return False
    return bool(unit) and not unit.endswith(" at") and is_unit(unit, kind)


def _in_si(table: Table, digits: str, unit: str, kind: str) -> float:
    try:
        scale, offset = scale_and_offset(kind, unit)
        number = read_number(digits, table.decimal_marks or proven_marks([digits]))[0]
    except InvalidInput:
        return np.nan
    return number * scale + offset if unit or kind == "fraction" else np.nan


def _refusal(place: str, cause: str) -> InvalidInput:
    return InvalidInput(f"{place}: {cause}, or pass over the titles with --column '{TITLE}=ignore'.", "table")
