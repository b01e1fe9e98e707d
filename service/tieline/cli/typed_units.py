"""Errors and warnings in the units that the user typed, and with the command line's words."""

import math
import re
import sys
from collections.abc import Sequence
from functools import lru_cache

from tieline.files.quantities import KINDS, is_unit, scale_and_offset
from tieline_api.quantities import Quantity

_KIND_OF_SI = {
    "K": "temperature",
    "Pa": "pressure",
    "J/mol": "molar_energy",
    "J/(mol K)": "molar_entropy",
    "m3/mol": "molar_volume",
    "kg/m3": "density",
    "mol/s": "molar_flow",
    "kg/s": "mass_flow",
    "W": "power",
}
_DIFFERENCES = {"delta K": "K", "delta Pa": "Pa"}
_NUMBER_AND_UNIT = re.compile(r"(?:^|^-[A-Za-z]|[=,])\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\s*([^\d,=.][^,=]*)")
_KEYWORD = re.compile(r'solution="(normal|retrograde)"')


def units_typed() -> dict[str, str]:
    """Return the units on the command line, by the SI unit of their kind."""
    return _units_in(tuple(sys.argv[1:]))


@lru_cache(maxsize=1)
def _units_in(arguments: Sequence[str]) -> dict[str, str]:
    units: dict[str, str] = {}
    for unit in (found.strip() for argument in arguments for found in _NUMBER_AND_UNIT.findall(argument)):
        if si := next((si for si, kind in _KIND_OF_SI.items() if is_unit(unit, kind)), None):
            units.setdefault(si, unit)
    return with_companions(units)


def with_companions(units: dict[str, str]) -> dict[str, str]:
    """Whoever types degF expects psia in a message, and the other way round; likewise degC and bar."""
    if "K" in units:
        scale, offset = scale_and_offset("temperature", units["K"])
        return ({"Pa": "psia"} if scale < 0.9 else {"Pa": "bar"} if offset else {}) | units
    if "Pa" in units and scale_and_offset("pressure", units["Pa"])[0] > 1.0:
        return {"K": "degF" if "psi" in units["Pa"].lower() else "degC"} | units
    return units


def spelt(quantity: Quantity, units: dict[str, str] | None = None) -> str | None:
    """Return a quantity in the user's unit, or None where that is not known."""
    si = _DIFFERENCES.get(quantity.unit, quantity.unit)
    if si not in _KIND_OF_SI or (unit := (units_typed() if units is None else units).get(si)) is None:
        return None
    scale, offset = scale_and_offset(_KIND_OF_SI[si], unit)
    if (scale, offset) == (1.0, 0.0):
        return None
    if si != quantity.unit:
        offset, unit = 0.0, re.sub(r"(?i)(?<=bar|psi|.pa)[ _-]?\(?(g|a|gauge|abs|absolute)\)?$", "", unit)
    value = 0.0 if math.isclose(quantity.value, offset) else (quantity.value - offset) / scale
    is_own = quantity.name in ("T", "P", "H", "S", "U", "V") or float(f"{quantity.value:.3g}") == quantity.value
    number = f"{value:.7g}" if is_own else f"{value:.1f}" if si == "K" else f"{float(f'{value:.4g}'):.7g}"
    if si == "K":
        unit = KINDS["temperature"].spellings.get(unit.lower(), unit).replace("deg", "°")
    return f"{number} {unit}"


def with_options(message: str) -> str:
    """Name options in place of Python's keywords."""
    return _KEYWORD.sub(r"--solution \1", message)
