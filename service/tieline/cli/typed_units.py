"""Errors and warnings in the units that the user typed, and with the command line's words."""

import re
import sys
from collections.abc import Sequence
from functools import lru_cache

from tieline.files.quantities import is_unit
from tieline.files.spelling import KIND_OF_SI, spelt_in, with_companions
from tieline_api.quantities import Quantity

_NUMBER_AND_UNIT = re.compile(r"(?:^|^-[A-Za-z]|[=,])\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?\s*([^\d,=.][^,=]*)")
_OPTIONS = {"K": re.compile("-T|--temperature"), "Pa": re.compile("-P|--pressure")}
_KEYWORD = re.compile(r'solution="(normal|retrograde)"')


def units_typed() -> dict[str, str]:
    """Return the units on the command line, by the SI unit of their kind."""
    return _units_in(tuple(sys.argv[1:]))


@lru_cache(maxsize=1)
def _units_in(arguments: Sequence[str]) -> dict[str, str]:
    units: dict[str, str] = {}
    for unit in (found.strip() for argument in arguments for found in _NUMBER_AND_UNIT.findall(argument)):
        if si := next((si for si, kind in KIND_OF_SI.items() if is_unit(unit, kind)), None):
            units.setdefault(si, unit)
    bare = {si: si for si, option in _OPTIONS.items() if any(map(option.match, arguments))}
    return with_companions(units) | bare | units


def spelt(quantity: Quantity) -> str | None:
    return spelt_in(units_typed(), quantity)


def with_options(message: str) -> str:
    """Name options in place of Python's keywords."""
    return _KEYWORD.sub(r"--solution \1", message)
