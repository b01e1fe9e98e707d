"""The sections of the page, in order. To add one, write a module and list it here.

A module has `section() -> Section`. It may have `goals() -> list[Goal]`, which the tests then hold, and `NEEDS`, the
paths of the files that it reads from outside the repository.
"""

from pathlib import Path
from types import ModuleType

from benchmarks.accuracy import (
    crude_cuts,
    databank,
    density,
    fractions,
    measured_mixtures,
    methane,
    naphtha_flashes,
    reference_mixtures,
    saturation,
    terpenes,
    transport,
    vapor_pressure,
    water,
    weak_spots,
)

MODULES = (
    databank,
    vapor_pressure,
    measured_mixtures,
    methane,
    reference_mixtures,
    water,
    density,
    saturation,
    weak_spots,
    transport,
    terpenes,
    naphtha_flashes,
    crude_cuts,
    fractions,
)


def missing_files(module: ModuleType) -> list[Path]:
    return [path for path in getattr(module, "NEEDS", ()) if not path.exists()]
