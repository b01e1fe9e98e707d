"""Refrigerant numbers, abbreviations and trade names. They are bundled, and overrule the database's synonyms."""

import re
from collections import defaultdict
from collections.abc import Mapping

from tieline.compounds import tables
from tieline.compounds.formula import molar_mass_of
from tieline.compounds.shorthand import CAS_OF_SHORTHAND, normalised

_PREFIX = r"refrigerant(?: r)?|h?c?f[co]|hc[co]?|pf[co]|freon|genetron|suva|forane|solstice|opteon|arcton|klea"
_REFRIGERANT = re.compile(rf"(?:r|{_PREFIX}|f(?=[- ])|(hfe))[- ]?((?:[ce][- ]?)?[0-9][-0-9]*[-a-z0-9() ]{{0,8}})")
_BLEND = re.compile(r"r[45][0-9][0-9][a-z]?")
_LOCANTS = re.compile(r"^([0-9][0-9,]*|[a-z])-|-[0-9](,[0-9])*$")


def spelling(name: str) -> str:
    """Return a name without what varies between writers, so that "HFO-1234ze(E)" is "r1234zee"."""
    key = normalised(name)
    if found := _REFRIGERANT.fullmatch(key):
        return ("re" if found[1] else "r") + re.sub(r"[-() ]", "", found[2])
    return squeezed(key)


def squeezed(key: str) -> str:
    """Drop spaces and hyphens, but not those between digits."""
    return re.sub(r"(?<![0-9])[- ]|[- ](?![0-9])", "", key)


def meanings(name: str) -> Mapping[str, bool]:
    """Return the CAS numbers that a name stands for, each with False if it is only the usual meaning."""
    if cas := CAS_OF_SHORTHAND.get(normalised(name)):
        return {cas: True}
    return _meanings().get(spelling(name), {})


def names_by_cas() -> dict[str, list[str]]:
    return {row["cas"]: row["names"].replace("?", "").split(";") for row in _rows()}


def is_refrigerant_number(name: str) -> bool:
    return _REFRIGERANT.fullmatch(normalised(name)) is not None


def is_code(name: str) -> bool:
    """Whether a name looks like an abbreviation or a catalogue number, of which the synonyms hold thousands."""
    stem = _LOCANTS.sub("", normalised(name))
    letters = re.sub("[^a-z]", "", stem)
    is_no_word = name.isupper() or not re.search("[aeiouy].*[aeiouy]", stem)
    is_initials = stem == letters and len(letters) <= 5 and is_no_word
    return is_initials or (len(letters) <= 4 and "(" not in stem) or bool(re.search(r"[0-9]{3}|[0-9][a-z]{0,3}$", stem))


def about_blend(name: str) -> str | None:
    """Return what to tell someone who names a refrigerant blend as a compound."""
    if not _BLEND.fullmatch(key := spelling(name)):
        return None
    blends = {row["number"].lower(): row["mass_percent"] for row in tables.bundled_rows("blends.csv")}
    variants = [number for number in blends if number.startswith(key)]
    if len(variants) != 1:
        which = f" Which of {', '.join(map(str.upper, variants))}?" if variants else ""
        return f"is a refrigerant blend, not one compound. List its compounds.{which}"
    formulas = {row["cas"]: row["formula"] for row in _rows()}
    percent = dict(each.split(":") for each in blends[variants[0]].split(";"))
    moles = {each: float(percent[each]) / molar_mass_of(formulas[next(iter(meanings(each)))]) for each in percent}
    amounts = ", ".join(f"{each} = {amount / sum(moles.values()):.5f}" for each, amount in moles.items())
    return (
        f"is a refrigerant blend, not one compound: {'/'.join(percent)} at {'/'.join(percent.values())} % by mass. "
        f"List those compounds, with the amounts by mole {amounts}."
    )


@tables.once
def _rows() -> list[dict[str, str]]:
    return tables.bundled_rows("names.csv")


@tables.once
def _meanings() -> dict[str, dict[str, bool]]:
    found: dict[str, dict[str, bool]] = defaultdict(dict)
    for row in _rows():
        for name in row["names"].split(";"):
            found[spelling(name.removesuffix("?"))][row["cas"]] = not name.endswith("?")
    return dict(found)
