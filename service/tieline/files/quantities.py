"""Quantities as people type them: a bare number is SI, and a string is a number followed by its unit."""

import functools
import math
import numbers
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tieline.constants import R
from tieline.files.standard_volumes import StandardFlow, read_standard_flow
from tieline_api.errors import InvalidInput
from tieline_api.notices import Notice, note

ATMOSPHERE = 101325.0
BAR = 1e5
CM3 = 1e-6
PSI = 6894.757293168361
ZERO_CELSIUS = 273.15
SIXTY_FAHRENHEIT = (60.0 + 459.67) / 1.8

_DEGREES = ("", "o", "deg", "deg ", "deg.", "deg. ", "deg_", "degree ", "degrees ")


@dataclass(frozen=True)
class _Kind:
    unit: str
    example: str
    spellings: dict[str, str] = field(default_factory=dict)
    """What engineers write, in lower case, where pint would misread or reject it."""


def _any_case(*units: str) -> dict[str, str]:
    return {unit.lower(): unit for unit in units}


KINDS = {
    "temperature": _Kind(
        "K",
        "25 degC",
        {"k": "K", "degk": "K", "kelvin": "K", "celsius": "degC", "fahrenheit": "degF", "rankine": "degR"}
        | {prefix + scale: "deg" + scale.upper() for prefix in _DEGREES for scale in "cfr"}
        | {prefix + "k": "K" for prefix in _DEGREES},
    ),
    "pressure": _Kind(
        "Pa",
        "60 bar",
        _any_case("Pa", "hPa", "kPa", "MPa", "GPa", "bar", "mbar", "psi", "atm", "mmHg", "torr")
        | {"mm hg": "mmHg"}
        | dict.fromkeys(("kg/cm2", "kgf/cm2"), "kgf/cm2"),
    ),
    "molar_mass": _Kind("g/mol", "44.1 g/mol", _any_case("g/mol", "kg/mol", "kg/kmol", "lb/lbmol")),
    "molar_energy": _Kind("J/mol", "-74.5 kJ/mol", _any_case("J/mol", "kJ/mol", "kJ/kmol", "kcal/mol", "Btu/lbmol")),
    "molar_entropy": _Kind("J/(mol K)", "35 J/(mol K)", _any_case("J/(mol K)", "J/mol/K", "kJ/(kmol K)")),
    "molar_volume": _Kind("m3/mol", "200 cm3/mol", _any_case("m3/mol", "m3/kmol", "cm3/mol", "L/mol")),
    "density": _Kind("kg/m3", "0.78 g/cm3", _any_case("kg/m3", "g/cm3", "g/cc", "g/mL", "kg/L", "lb/ft3")),
}
_RECOGNISED = tuple(KINDS)
"""The kinds that a unit alone may stand for. The rest must be asked for: "K" and "m" would be ambiguous."""
KINDS |= {
    "molar_flow": _Kind("mol/s", "100 kmol/h", _any_case("mol/s", "kmol/s", "kmol/h", "kgmol/h", "lbmol/h")),
    "mass_flow": _Kind("kg/s", "2 t/h", _any_case("kg/s", "kg/h", "t/h", "lb/h")),
    "power": _Kind(
        "W",
        "250 kW",
        _any_case("W", "kW", "hp", "kJ/h", "kcal/h", "Btu/h")
        | dict.fromkeys(("mmbtu/h", "mmbtu/hr"), "megaBtu/h")
        | dict.fromkeys(("mbtu/h", "mbtu/hr"), ""),  # refused: a thousand to some, a million to others
    ),
    "conductance": _Kind("W/K", "5 kW/K", _any_case("W/K", "kW/K")),
    "volume_flow": _Kind("m3/s", "12 m3/h", _any_case("m3/s", "m3/h", "ft3/h")),
    "speed": _Kind("m/s", "340 m/s"),
    "length": _Kind("m", "40 m"),
    "mass_energy": _Kind("J/kg", "250 kJ/kg", _any_case("J/kg", "kJ/kg", "kcal/kg", "Btu/lb")),
    "mass_entropy": _Kind("J/(kg K)", "2.1 kJ/(kg K)", _any_case("J/(kg K)", "kJ/(kg K)")),
    "mass_volume": _Kind("m3/kg", "1.2 cm3/g", _any_case("m3/kg", "cm3/g", "ft3/lb")),
    "viscosity": _Kind("Pa s", "0.9 cP", _any_case("Pa s", "mPa s", "cP")),
    "thermal_conductivity": _Kind("W/(m K)", "26 mW/(m K)", _any_case("W/(m K)")),
    "surface_tension": _Kind("N/m", "72 mN/m", _any_case("N/m", "mN/m", "dyn/cm")),
}
# A difference has no offset: 10 degC of it is 10 K, and it cannot be gauge.
KINDS["temperature_difference"] = _Kind(
    "K",
    "10 K",
    {typed: re.sub("^(?=deg[CF])", "delta_", unit) for typed, unit in KINDS["temperature"].spellings.items()},
)
KINDS["pressure_difference"] = _Kind("Pa", "0.5 bar", KINDS["pressure"].spellings)

_USUAL = {("K", "degC"): (1.0, ZERO_CELSIUS), ("Pa", "bar"): (BAR, 0.0), ("Pa", "kPa"): (1e3, 0.0)}
"""Scales and offsets that spare most commands the third of a second that pint takes to start."""

_QUANTITY = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*)", re.ASCII)
# pint evaluates arithmetic, so it is shown only names with a one-digit power.
_FACTOR = re.compile(r"([A-Za-zµμ_]+)\^?(-?[1-9])?", re.ASCII)
_GAUGE_OR_ABSOLUTE = re.compile(r"(.+?)[ _-]?\(?(g|a|gauge|abs|absolute)\)?", re.IGNORECASE)
_TYPOGRAPHY = str.maketrans(
    {
        "\N{MINUS SIGN}": "-",
        "°": "deg",
        "º": "deg",
        "\N{RING ABOVE}": "deg",
        "℃": "degC",
        "℉": "degF",
        "²": "2",
        "³": "3",
        "·": " ",
    }
)

_BASES = {
    "mole": r"(?:k|kg|lb)?-?mol(?:es?|ar|aire)?|mol/mol",
    "mass": r"wt|weight|mass(?:e|en|ique|a)?|gew(?:ichts)?|poids|peso|w/w|m/m|kg/kg|w|m|kg|g|t|lb",
    "volume": r"(?:liq(?:uid)?)?vol(?:ume)?|lv|v/v|v",
}
_PERCENT = re.compile(r"%|percent(?:age)?|pct|prozent")
_TRACES = {"ppm": 1e-6, "ppb": 1e-9, "\N{PER MILLE SIGN}": 1e-3}
_TRACE_RATIOS = {"mg/kg": "ppmw", "ug/g": "ppmw", "ug/kg": "ppbw", "umol/mol": "ppmmol", "nmol/mol": "ppbmol"}
_TRACE_RATIOS |= {"cmol/mol": "%mol", "mmol/mol": "\N{PER MILLE SIGN}mol", "g/kg": "\N{PER MILLE SIGN}w"}
_OF_ONE = re.compile(r"frac(?:tion)?|anteile?|^-$|^0-1$")


class Share(NamedTuple):
    """What a unit such as "mol%", "% v/v", "ppmw" or "mass fraction" says. None stands for what it leaves open."""

    scale: float | None
    basis: str | None
    """"mole", "mass" or "volume"."""


def read_share(unit: str) -> Share | None:
    """Return what the unit of a part of a whole says, or None if it is no such unit."""
    word = re.sub(r"[\s_.,()]|\bby\b", "", unit.casefold())
    word = _TRACE_RATIOS.get(word.replace("\N{GREEK SMALL LETTER MU}", "u"), word)
    if trace := re.search("|".join(_TRACES), word):
        scale: float | None = _TRACES[trace[0]]
        word = word.replace(trace[0], "", 1).strip("-")
    else:
        scale = 0.01 if _PERCENT.search(word) else 1.0 if _OF_ONE.search(word) or "/" in word else None
        word = (_PERCENT if scale == 0.01 else _OF_ONE).sub("", word, count=1).strip("-")
    basis = next((basis for basis, pattern in _BASES.items() if re.fullmatch(pattern, word)), None)
    return Share(scale, basis) if basis or not word else None


@functools.lru_cache(maxsize=1024)
def is_unit(unit: str, kind: str | None = None) -> bool:
    """Tell whether this is a unit of `kind`, or of any kind."""
    for each in (kind,) if kind else ("fraction", *_RECOGNISED):
        try:
            scale_and_offset(each, unit)
        except InvalidInput:
            continue
        return True
    return False


def same_unit(first: str, second: str) -> bool:
    """Tell whether two spellings, such as "°C" and "degC" or "%" and "mol%", can stand for one unit."""
    if (one := read_share(first)) and (other := read_share(second)):
        return (one.scale or 1.0) == (other.scale or 1.0) and (
            other.basis == one.basis or not (one.basis and other.basis)
        )
    kinds = [kind for kind in _RECOGNISED if is_unit(first, kind) and is_unit(second, kind)]
    return any(scale_and_offset(kind, first) == scale_and_offset(kind, second) for kind in kinds)


@functools.lru_cache(maxsize=1024)
def scale_and_offset(kind: str, unit: str) -> tuple[float, float]:
    """Return what turns numbers in `unit` into SI, so that a long column need not go through pint cell by cell.

    `kind` is a key of `KINDS`, "fraction" or "number".
    """
    if kind == "number":
        if unit not in ("", "-"):
            raise InvalidInput(f"this is a plain number, with no unit; got {unit!r:.40}.")
        return 1.0, 0.0
    if kind == "fraction":
        if (share := read_share(unit)) is None:
            raise InvalidInput(f"{unit!r:.40} is neither a fraction nor a percentage.")
        return share.scale or 1.0, 0.0
    if not unit:
        return 1.0, 0.0
    span = 2.0**30  # a power of two, and large, so that neither the division nor the offset costs a digit
    typed = " ".join(unit[:50].translate(_TYPOGRAPHY).split())
    for spelling in dict.fromkeys((typed, typed.replace("_", "/"))):  # a name such as density_kg_m3 holds no slash
        offset = _convert(0.0, spelling, kind)
        if offset is not None and (far := _convert(span, spelling, kind)) is not None:
            return (far - offset) / span, offset
    raise InvalidInput(_not_a_unit(unit, kind))


def _not_a_unit(unit: str, kind: str) -> str:
    return f"{unit!r:.40} is not a unit of {kind.replace('_', ' ')}. Write it like {KINDS[kind].example!r}."


def to_si(value: object, kind: str, field: str) -> float:
    """Return `value` as a finite number in SI units, or in g/mol for a molar mass. `kind` is a key of `KINDS`."""
    expected = KINDS[kind]
    number, unit = _split(value)
    converted = _convert(number, unit, kind) if unit else number
    if converted is None:
        raise InvalidInput(f"{field}: {_not_a_unit(unit, kind)}", field)
    if not math.isfinite(converted):
        comma = " Use a decimal point and no thousands separator." if isinstance(value, str) and "," in value else ""
        raise InvalidInput(
            f"{field} must be a finite number in {expected.unit}, or a number with its unit such as "
            f"{expected.example!r}; got {value!r:.80}.{comma}",
            field,
        )
    return converted


def standard_conditions_note(typed: str) -> list[Notice]:
    """Say at which conditions a flow, or its unit alone, was taken, if it is by standard volume."""
    unit = _split(typed)[1] or " ".join(typed.translate(_TYPOGRAPHY).split())
    if (flow := read_standard_flow(unit)) is None:
        return []
    T, P = _standard_conditions(flow)
    text = f"{unit} is taken as ideal gas at {T} and {P}: one is {scale_and_offset('molar_flow', unit)[0]:.6g} mol/s."
    return [note("standard-conditions", text + ("" if flow.stated else f" State others as in '{unit}@20degC,1bar'."))]


def _standard_conditions(flow: StandardFlow) -> tuple[str, str]:
    stated: dict[str, str] = {}
    for text in flow.stated:
        unit = _split(text)[1]
        kind = next((each for each in ("temperature", "pressure") if unit and is_unit(unit, each)), None)
        if kind is None or kind in stated or to_si(text, kind, "The standard conditions") <= 0.0:
            raise InvalidInput(
                f"Standard conditions are a temperature, a pressure or both, as in '@20degC,1bar'; got {text!r:.40}."
            )
        stated[kind] = text
    return stated.get("temperature", flow.T), stated.get("pressure", flow.P)


def _split(value: object) -> tuple[float, str]:
    """Return the number and the unit; the number is NaN where there is none."""
    if isinstance(value, str):
        found = _QUANTITY.fullmatch(" ".join(value.translate(_TYPOGRAPHY).split()))
        if found and not re.match(r"[\d,.]", found[2]):
            return float(found[1]), found[2]
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            return float(value), ""
        except OverflowError:
            pass
    return math.nan, ""


def _convert(number: float, unit: str, kind: str) -> float | None:
    expected = KINDS[kind]
    offset = 0.0
    if kind == "molar_flow" and (flow := read_standard_flow(unit)):
        T, P = _standard_conditions(flow)
        return number * flow.volume_flow * to_si(P, "pressure", unit) / (R * to_si(T, "temperature", unit))
    if kind == "pressure" and unit.lower() not in expected.spellings:
        marked = _GAUGE_OR_ABSOLUTE.fullmatch(unit)
        if marked and marked[1].lower() in expected.spellings:
            unit, offset = marked[1], ATMOSPHERE if marked[2].lower().startswith("g") else 0.0
    if unit != "mPa":  # the one spelling whose letter case changes its meaning
        unit = expected.spellings.get(unit.lower(), unit)
    if unit == expected.unit:
        return number + offset
    if usual := _USUAL.get((expected.unit, unit)):
        return number * usual[0] + usual[1] + offset
    expression = _expression(unit)
    if expression is None:
        return None

    import pint

    try:
        return float(_registry().Quantity(number, expression).m_as(_expression(expected.unit))) + offset
    except (pint.PintError, ArithmeticError, ValueError):
        return None


def _expression(unit: str) -> str | None:
    """Spell a unit for pint. All that follows a slash divides, so "J/mol K" is J/(mol K)."""
    if len(unit) > 40:
        return None
    terms = []
    for place, part in enumerate(unit.replace("**", "^").split("/")):
        for word in re.sub(r"[()*.]|-(?!\d)", " ", part).split() or [""]:
            factor = _FACTOR.fullmatch(word)
            if factor is None:
                return None
            power = int(factor[2] or 1) * (-1 if place else 1)
            terms.append(factor[1] if power == 1 else f"{factor[1]}**{power}")
    return "*".join(terms)


@functools.cache
def _registry() -> Any:
    import pint

    registry: Any = pint.UnitRegistry()
    registry.define("lbmol = 453.59237 * mole = lbmole")
    registry.define("kgmol = 1000 * mole = kgmole")
    registry.define("gmol = mole = gmole")
    return registry
