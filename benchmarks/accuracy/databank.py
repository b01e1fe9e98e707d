"""The screen of the databank: everyday compounds from their names alone, against tables and reference equations."""

import contextlib
import functools
import math
import random
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from benchmarks.accuracy.measured_liquids import ATMOSPHERE, Point, measured
from benchmarks.accuracy.report import DATA, Goal, Row, Section, read_rows, table
from benchmarks.accuracy.unmeasured import withheld
from tieline import Package, TielineError
from tieline.compounds import tables
from tieline.compounds.identity import common_compounds
from tieline_api.results import Floats

MODELS = {"default": {}, "activity": {"liquid": "nrtl"}}
_MISPRINT = ("ethyl methyl carbonate", "cp")
_HELD_OUT, _SAMPLE = 400, 40


class Property(NamedTuple):
    title: str
    unit: str
    limit: float
    """A larger deviation is an outlier."""
    code: str
    """Of the warning that should then give its size."""


PROPERTIES = {
    "density": Property("liquid density", "%", 5.0, "liquid-density-off"),
    "tb": Property("boiling point", "K", 3.0, "boiling-point-off"),
    "cp": Property("liquid Cp", "%", 15.0, "liquid-cp-off"),
    "psat": Property("vapour pressure", "%", 35.0, "vapor-pressure-off"),
}


@dataclass(frozen=True)
class Finding:
    name: str
    key: str
    deviation: float
    is_disputed: bool
    """Whether the tables differ among themselves by more than half of the limit."""
    stated: float | None
    """The size that the package's warning gives, if it has one."""

    @property
    def is_outlier(self) -> bool:
        return not abs(self.deviation) <= PROPERTIES[self.key].limit


def everyday_compounds() -> list[Row]:
    return read_rows(DATA / "everyday_compounds.csv")


def _calculated(package: Package, key: str, T: float) -> float:
    if key == "tb":
        return package.flash([1], P=ATMOSPHERE, VF=0).T
    P = 0.0
    with contextlib.suppress(TielineError):  # a salt's is below the accepted range
        P = package.flash([1], T=T, VF=0).P
    if key == "psat":
        return P or math.nan
    name = "density" if key == "density" else "heatCapacityCp"
    return float(package.properties([name], T, max(1.01 * P, ATMOSPHERE), [1], "Liquid")[name])


def _finding(name: str, package: Package, key: str, point: Point) -> Finding:
    try:
        value = _calculated(package, key, point.T)
    except TielineError:
        value = math.nan
    wanted, scale = PROPERTIES[key], point.value if key == "tb" else 100.0
    texts = (warning for warning in package.warnings if warning.code == wanted.code)
    stated = re.search(r" is ([0-9.]+) [%K] (above|below)", next(texts, ""))
    size = float(stated[1]) * (1.0 if stated[2] == "above" else -1.0) if stated else None
    return Finding(name, key, scale * (value / point.value - 1.0), scale * point.spread > wanted.limit / 2.0, size)


@functools.cache
def screen(name: str, model: str) -> tuple[Finding, ...]:
    """Raise `InvalidInput` if the compound is refused."""
    package = Package.from_dict({"compounds": [name], "model": MODELS[model]})
    compound = package.freeze()["compounds"][0]
    points = measured(compound["cas"], compound["molar_mass"])
    return tuple(_finding(name, package, key, point) for key, point in points.items())


def findings(names: Iterable[str], model: str, key: str) -> list[Finding]:
    return [each for name in names for each in screen(name, model) if each.key == key and not each.is_disputed]


def _builds(name: str) -> bool:
    try:
        return screen(name, "default") is not None
    except TielineError:
        return False


def _held_out(listed: Sequence[Row]) -> list[str]:
    """Draw other common compounds that the CRC Handbook has as liquids at room temperature."""
    rows = {
        cas: tables.CRC_ORGANIC.row(cas) for cas in common_compounds().by_cas.keys() - {row["cas"] for row in listed}
    }
    liquids = [cas for cas, row in rows.items() if "rho" in row and row.get("Tm", 0.0) < 293.0 < row.get("Tb", 0.0)]
    return random.Random(13).sample(sorted(liquids), _HELD_OUT)


def _deviations(found: Iterable[Finding]) -> Floats:
    return np.array([each.deviation for each in found])


def _summary(names: Sequence[str]) -> str:
    rows = []
    for key, wanted in PROPERTIES.items():
        for model in MODELS:
            found = findings(names, model, key)
            sizes, outliers = np.abs(_deviations(found)), [each for each in found if each.is_outlier]
            spread = (f"{np.nanpercentile(sizes, share):.1f}" for share in (50, 90))
            silent = sum(each.stated is None for each in outliers)
            rows.append(
                (f"{wanted.title}, {wanted.unit}", model, len(found), *spread, wanted.limit, len(outliers), silent)
            )
    header = ["property", "model", "compounds", "median", "90th percentile", "limit", "outliers", "with no size given"]
    return table(header, [(*row[:5], f"{row[5]:g}", *row[6:]) for row in rows])


def _silent(names: Sequence[str]) -> str:
    rows = []
    for key, wanted in PROPERTIES.items():
        found = [each for model in MODELS for each in findings(names, model, key) if each.is_outlier]
        worst = {
            each.name: each.deviation
            for each in sorted(found, key=lambda each: abs(each.deviation))
            if each.stated is None
        }
        if worst:
            rows.append(
                (
                    f"{wanted.title}, {wanted.unit}",
                    ", ".join(f"{name} {size:+.0f}" for name, size in sorted(worst.items())),
                )
            )
    return table(["property", "outliers with no size given"], rows)


def _stated_errors(names: Sequence[str]) -> Floats:
    found = [each for model in MODELS for key in ("density", "cp") for each in findings(names, model, key)]
    return np.array([each.stated - each.deviation for each in found if each.is_outlier and each.stated is not None])


def _goals(names: Sequence[str], of: str) -> list[Goal]:
    most = {("density", "default"): 0.5, ("tb", "default"): 0.7, ("cp", "activity"): 3.0}
    titles = {"default": "default package", "activity": "`nrtl`"}
    return [
        Goal(
            f"{PROPERTIES[key].title.capitalize().replace('cp', 'Cp')} of {of}, {titles[model]} (in-sample)",
            limit,
            _deviations(each for each in findings(names, model, key) if (each.name, key) != _MISPRINT),
            PROPERTIES[key].unit,
        )
        for (key, model), limit in most.items()
    ]


def goals() -> list[Goal]:
    """Of a sample, so that the tests stay quick."""
    names = [row["name"] for row in everyday_compounds() if not row["refusal"]]
    return _goals(random.Random(12).sample(names, _SAMPLE), "a sample of everyday compounds")


def section() -> Section:
    listed = everyday_compounds()
    names = [row["name"] for row in listed if _builds(row["name"])]
    refused = [row["name"] for row in listed if row["name"] not in names]
    families = ", ".join(f"{count} {family}" for family, count in Counter(row["family"] for row in listed).items())
    drawn = _held_out(listed)
    others = list(filter(_builds, drawn))
    disputed = sum(each.is_disputed for name in names for each in screen(name, "default"))
    text = f"""## Everyday compounds from their names

`tests/data/everyday_compounds.csv` lists {len(listed)} compounds: {families}.
Of these {len(names)} build from that name, and {", ".join(refused) or "none"} is refused. Each is calculated alone, by
the default `pr78` and with `liquid = "nrtl"`, at 25 °C or the nearest temperature at which it is a liquid under 1 atm.
Its vapour pressure is taken there, or where it reaches 100 Pa. `python -m benchmarks.accuracy.databank` prints this
section alone, and needs no other files.

The reference is CoolProp where it has the fluid. Otherwise it is the median of the tables in `chemicals`: Zábranský,
the CRC Handbook, Perry's Handbook, the VDI Heat Atlas, Poling et al., Landolt-Börnstein, Yaws and the NIST WebBook.
Left out are {disputed} values on which those differ by more than half of the limit. Tieline draws on the same tables,
so most of this is in-sample: it shows that the right source is found and followed. Only the default's Cp and vapour
pressure are predictions. The goal for Cp leaves out one compound whose table has it at 2 J/(mol K).

{_summary(names)}

An outlier's package [warns with the size](compounds.md#warnings-of-size) of the error. For density and Cp, the size
that it gives is within {np.median(np.abs(_stated_errors(names))):.1f} points of the one found here (median). It gives
none where Tieline follows another table than this reference, or has set a lone value aside as a misprint:

{_silent(names)}

The rules for choosing among sources were worked out on that list. These are {len(drawn)} other liquids of the CRC
Handbook, drawn at random, of which {len(others)} build. Their tables are still in-sample, but the rules were not tuned
on them.

{_summary(others)}

The last table shows what to expect of a compound that a table lacks. Each row withholds a measurement of the everyday
compounds, and compares it with what Tieline then makes of the rest.

{withheld([row["cas"] for row in listed])}"""
    return Section(text, _goals(names, f"{len(names)} everyday compounds"))


if __name__ == "__main__":
    print(section().text)
