"""Where a heading has its unit, and what the headings of measured points mean, in a file and in Python alike."""

import functools
import re
from collections.abc import Callable
from typing import NamedTuple


class Meaning(NamedTuple):
    key: str
    which: int | str = 0
    """For what a point has once for each compound: the compound's place from 0, or its name."""


TEXT_KEYS = ("kind", "use", "compound", "cas")
FRACTION_KEYS = ("x", "y", "second_liquid", "critical_x")

_NAMES = {
    "T": ("t", "temp", "temperature", "tbubble", "tdew", "tsat", "tboil", "tb", "boilingpoint", "boilingtemperature"),
    "P": (
        "p",
        "press",
        "pressure",
        "pbubble",
        "pdew",
        "psat",
        "pvap",
        "vaporpressure",
        "bubblepressure",
        "dewpressure",
    ),
    "critical_T": ("tc", "criticaltemperature"),
    "critical_P": ("pc", "criticalpressure"),
    "density": ("rho", "\N{GREEK SMALL LETTER RHO}", "density", "massdensity"),
    "saturated_density": ("rhosat", "saturateddensity", "saturatedliquiddensity"),
    "mixing_enthalpy": ("he", "hm", "hmix", "hmixing", "mixingenthalpy", "excessenthalpy", "heatofmixing"),
    "weight": ("weight",),
    "use": ("use",),
    "kind": ("kind",),
}
_KEYS = {name: key for key, names in _NAMES.items() for name in names}
_PHASE_FRACTIONS = {"liquidmolefraction": "x", "vapormolefraction": "y", "gasmolefraction": "y"}
_NUMBERED = {
    "compound": r"(?:compound|component)(\d{0,3})",
    "cas": r"cas(?:no|number)?(\d{0,3})",
    "x": r"x(\d{0,3})(?:i|'|alpha)?",
    "second_liquid": r"x(\d{0,3})(?:ii|''|\"|beta)",
    "y": r"y(\d{0,3})",
    "critical_x": r"xc(\d?)",
    "gamma": r"gamma(\d{0,3})",
}
_SYMBOLS = str.maketrans(
    dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
    | {"\N{PRIME}": "'", "\N{DOUBLE PRIME}": "''", "\N{GREEK SMALL LETTER GAMMA}": "gamma"}
    | {"\N{GREEK SMALL LETTER ALPHA}": "alpha", "\N{GREEK SMALL LETTER BETA}": "beta"}
)
_CARBON_NUMBER = re.compile(r"[xX][_ ]*C\d+")
"""x_C1 is of methane, where xc1 is a critical composition."""
_FORMULA = re.compile(r"([xy])((?=.*\d|..$)(?:[A-Z][a-z]?\d*)+)")
_PREFIXES = {"x": "x", "xi": "x", "xii": "second_liquid", "y": "y", "xc": "critical_x", "gamma": "gamma"}
_BY_NAME = re.compile(rf"({'|'.join(_PREFIXES)})[_ ]\s*(.+)", re.IGNORECASE)
_MEASURED = re.compile(r"(?:[_ ,^]+|(?<=^[tp])|(?<=^[xy]\d))(measured|meas|experimental|exp|exptl)\b\.?", re.IGNORECASE)
_BRACKETED = re.compile(r"(.+?)\s*(?:\[(.*)\]|\((.*)\))")
_SEPARATOR = re.compile(r"\s+in\s+|\s*[/,_]\s*|\s+|(?<=\w)(?=[°º℃℉%])", re.IGNORECASE)
_LONGEST = 100
_MOST_UNIT_PARTS = 6


def squeezed(text: str) -> str:
    return re.sub(r"[\s_.]", "", text).casefold().replace("vapour", "vapor")


def names_and_units(heading: str) -> list[tuple[str, str]]:
    """Return each way to read "T", "T [K]", "T (K)", "T/K", "T_K", "T in K" or "% off", longest name first."""
    readings = [(heading, "")]
    if len(heading) <= _LONGEST:
        readings += filter(None, [_bracketed(heading)])
        readings += _cuts(heading)
        if heading.startswith("%"):
            readings.append((heading[1:].strip(), "%"))
    return readings


def _bracketed(heading: str) -> tuple[str, str] | None:
    match = _BRACKETED.fullmatch(heading)
    return (match[1].rstrip(",_/ "), (match[2] or match[3] or "").strip()) if match else None


def _cuts(heading: str) -> list[tuple[str, str]]:
    return [(heading[: cut.start()], heading[cut.end() :]) for cut in _SEPARATOR.finditer(heading)][::-1][
        :_MOST_UNIT_PARTS
    ]


def read_heading(heading: str, is_unit: Callable[[str, str], bool]) -> tuple[Meaning, str] | None:
    """Return the meaning and the unit of "T [K]", "T_K", "P_bubble_measured_Pa" or "x_methane".

    Without brackets, what follows the name must be a unit by `is_unit(key, unit)`: "P_calc" is some other column.
    """
    heading = heading.strip()
    if len(heading) > _LONGEST:
        return None
    bracketed = _bracketed(heading)
    name, unit = bracketed or (heading, "")
    if meaning := _plain(name):
        if squeezed(name) in _PREFIXES and unit.isdigit() and (numbered := _plain(name + unit)):
            return numbered, ""  # x(1)
        if squeezed(name) in _PREFIXES and unit and not re.search(r"%|frac|/|^(-|wt|mass|mol)$", unit, re.IGNORECASE):
            return Meaning(meaning.key, unit), ""  # x(methane)
        return meaning, unit
    for start, rest in _cuts(heading):
        if (meaning := _plain(start) or _named(start)) and is_unit(meaning.key, rest):
            return meaning, rest
    if bracketed and (meaning := _named(name)) and (heading.endswith("]") or is_unit(meaning.key, unit)):
        return meaning, unit
    return (meaning, "") if (meaning := _named(heading)) else None


@functools.lru_cache(maxsize=4096)  # a file's first rows are all tried as headings
def _plain(name: str) -> Meaning | None:
    if _CARBON_NUMBER.fullmatch(name):
        return None
    word = squeezed(_MEASURED.sub("", name).translate(_SYMBOLS))
    word = _PHASE_FRACTIONS.get(re.sub(r"-|phase", "", word), word)
    if word in _KEYS:
        return Meaning(_KEYS[word])
    for key, pattern in _NUMBERED.items():
        if (match := re.fullmatch(pattern, word)) and int(match[1] or 1):
            return Meaning(key, int(match[1] or 1) - 1)
    return None


def _named(name: str) -> Meaning | None:
    match = _BY_NAME.fullmatch(name) or _FORMULA.fullmatch(name)
    return Meaning(_PREFIXES[match[1].casefold()], match[2]) if match else None
