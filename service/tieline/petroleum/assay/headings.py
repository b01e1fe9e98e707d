"""What the headings and labels of a laboratory's table mean. One with a word that is not known here means nothing."""

import functools
import re
from typing import NamedTuple

from tieline.files.quantities import ATMOSPHERE, is_unit, to_si
from tieline.petroleum.fraction import SIXTY_FAHRENHEIT_IN_CELSIUS
from tieline_api.headings import names_and_units

_CURVE_WORDS = {
    "tbp": r"tbp|true boiling|d ?-?2892|d ?-?5236",
    "d86": r"d ?-?86|iso ?3405",
    "d1160": r"d ?-?1160",
    "d2887": r"d ?-?2887|d ?-?7169|sim ?dist?|simulated distillation",
    "efv": r"efv",
}
_CURVES = {kind: re.compile(rf"(?<![a-z0-9])(?:astm ?)?({words})(?![a-z0-9])") for kind, words in _CURVE_WORDS.items()}
_BASIS_WORDS = {
    "volume": r"vol|volume|volumetric|lv|v",
    "mass": r"mass|masse|massique|wt|wgt|weight|gew|poids|w|m",
    "mole": r"mol|mole|molar",
}
_FILLERS = r"astm|of|on|by|in|at|the|crude|whole|oil|feed|mid|point|cut|liquid|liq|distillation|distillate|curve|assay"
_TEMPERATURE = r"t|temp|temperature|tb|bp|nbp|boiling|aet|[vw]abp|meabp"
_TEMPERATURE_FILLERS = r"vapou?r|head|overhead"
_RESTATED = r"aet|nbp|atmospheric|atm|equivalent|corrected|normal"
_PLACES = {
    "start": r"from|start|initial|ibp",
    "end": r"to|end|final|fbp|ep",
    "middle": r"mid|mean|average|[vw]abp|meabp",
}
_PRESSURE = re.compile(
    r"(?<![\w.,])(\d{1,6}(?:[.,]\d{1,2})?|\d{1,6}\.\d+) ?(mm ?hg|torr|[kh]?pa|m?bara?|psia?|atm)\b", re.I
)
_CUMULATIVE = r"cum|cumul|cumulative|distilled|recovered|recovery|off|over|evap|evaporated|sum|vapou?ri[sz]ed"
_PERCENT, _FRACTION = r"%|pct|percent|percentage", r"fraction|frac"
_YIELD = r"yields?|ausbeute|rendement"
_COMPOUND = r"component|compound|name|species|light ends?"
_AT = r"(?: ?(?:at|@)? ?(?P<at>60 ?/ ?60|15(?:[.,][56]6?)?|20|59|60) ?(?:°|deg)? ?[cf]?)?"
_GRAVITIES = {
    "sg": re.compile(rf"(?:bulk )?(?:sg|s\.g\.|sp\.? ?gr\.?|specific gravity|relative density){_AT}"),
    "api": re.compile(rf"(?:bulk )?(?:gravity )?(?:°|deg)? ?api(?: gravity)?{_AT}"),
    "density": re.compile(rf"(?:bulk |liquid )?(?:density|rho|d(?= ?(?:15|20))){_AT}"),
}
_LONGEST = 100


class Heading(NamedTuple):
    key: str
    """"temperature", "share", "compound", "sg", "api" or "density"."""
    unit: str = ""
    curve: str | None = None
    basis: str | None = None
    is_cumulative: bool = False
    celsius: float | None = None
    """The temperature of a density."""
    place: str | None = None
    """In a table of cuts: the "start", "middle" or "end" of each, or for a share its "yield"."""
    pressure: float | None = None
    """At which the temperatures are stated."""


def curves_named(text: str) -> list[str]:
    return [kind for kind, pattern in _CURVES.items() if pattern.search(text.casefold().replace("_", " "))]


def basis_named(text: str) -> str | None:
    found = [basis for basis, pattern in _BASIS_WORDS.items() if _has(_words(text), pattern)]
    return found[0] if len(found) == 1 else None


def pressures_named(text: str) -> list[float]:
    return [to_si(found[0].replace(",", "."), "pressure", "table") for found in _PRESSURE.finditer(text)]


@functools.lru_cache(maxsize=4096)  # a file's first rows are all tried as headings
def read_heading(text: str) -> Heading | None:
    if len(text) > _LONGEST:
        return None
    readings = [*names_and_units(text), ("T", text if re.match(r"°|deg", text, re.IGNORECASE) else "?")]
    for name, unit in readings[1:] + readings[:1]:
        if found := _temperature(name, unit) or _gravity(name, unit):
            return found
    words = _words(text)
    if re.fullmatch(_COMPOUND, " ".join(words)):
        return Heading("compound")
    meaningful = "|".join((_CUMULATIVE, _PERCENT, _FRACTION, *_BASIS_WORDS.values(), _YIELD, "amount|content"))
    if not (_has(words, meaningful) and _only(words, f"{meaningful}|{_FILLERS}|total")):
        return None
    unit = "%" if _has(words, _PERCENT) else "fraction" if _has(words, _FRACTION) else ""
    place = "middle" if _has(words, "mid") else "yield" if _has(words, f"{_YIELD}|cut") else None
    curve = next(iter(curves_named(text)), None)
    return Heading("share", unit, curve, basis_named(text), _has(words, _CUMULATIVE), place=place)


def _temperature(name: str, unit: str) -> Heading | None:
    words, curve = _words(_PRESSURE.sub(" ", name)), next(iter(curves_named(name)), None)
    place = next((place for place, pattern in _PLACES.items() if _has(words, pattern)), None)
    if place is None and _has(words, "cut") and _has(words, "point|t|temp|temperature"):
        place = "end"
    is_named = curve or _has(words, _TEMPERATURE) or words == ["cut", "point"] or (place and unit)
    known = "|".join((_TEMPERATURE, _TEMPERATURE_FILLERS, _RESTATED, *_PLACES.values(), _FILLERS))
    if not (is_named and _only(words, known)) or (unit and not is_unit(unit, "temperature")):
        return None
    pressures = [ATMOSPHERE] if _has(words, _RESTATED) else pressures_named(name)
    return Heading("temperature", unit, curve, place=place, pressure=pressures[-1] if pressures else None)


def _gravity(name: str, unit: str) -> Heading | None:
    plain = " ".join(re.sub(r"[_()\[\]]|,(?!\d)", " ", name.casefold()).split())
    for key, pattern in _GRAVITIES.items():
        if (found := pattern.fullmatch(plain)) and (unit in ("", "-") or (key == "density" and is_unit(unit, key))):
            celsius = _celsius(found["at"]) if found["at"] else None
            # A gravity at 20 degC is another quantity.
            return None if celsius == 20.0 and key != "density" else Heading(key, unit.strip("-"), celsius=celsius)
    return None


def _celsius(stated: str) -> float:
    return {"15": 15.0, "20": 20.0, "59": 15.0}.get(stated, SIXTY_FAHRENHEIT_IN_CELSIUS)


def _words(text: str) -> list[str]:
    """Return the words, less the name of a test method."""
    text = text.casefold().replace("_", " ")
    for pattern in _CURVES.values():
        text = pattern.sub(" ", text)
    return re.findall(r"%|[^\W_]+", text)


def _has(words: list[str], pattern: str) -> bool:
    return any(re.fullmatch(pattern, word) for word in words)


def _only(words: list[str], pattern: str) -> bool:
    return all(re.fullmatch(pattern, word) for word in words)
