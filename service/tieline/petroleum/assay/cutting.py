"""The ways of dividing an oil into pseudo-components."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tieline.files.quantities import ZERO_CELSIUS
from tieline.petroleum import twu
from tieline.petroleum.assay.curve import END_OF_BUTANES, LIGHTEST_TB
from tieline.petroleum.assay.remarks import Remarks
from tieline.petroleum.assay.slices import Slices
from tieline.petroleum.quoted import kelvin_range
from tieline_api.assay_inputs import MOST_CUTS, Cutting
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note

PRODUCTS = {
    "LPG": END_OF_BUTANES,
    "light naphtha": ZERO_CELSIUS + 80.0,
    "heavy naphtha": ZERO_CELSIUS + 175.0,
    "kerosene": ZERO_CELSIUS + 250.0,
    "diesel": ZERO_CELSIUS + 350.0,
    "vacuum gas oil": ZERO_CELSIUS + 550.0,
    "vacuum residue": math.inf,
}
"""Where each ends."""

_GRADED_FAHRENHEIT = np.concatenate((np.arange(100, 800, 25), np.arange(800, 1200, 50), np.arange(1200, 2300, 100)))
_SLIVER = 1e-3
"""K. A cut temperature this near an end of the curve is that end."""
_SCHEME = re.compile(r"([a-z-]+)(?::\s*(\d{1,6}))?", re.ASCII)


class Divided(NamedTuple):
    names: list[str]
    cuts: Slices


def divide(slices: Slices, cutting: Cutting, remarks: Remarks) -> Divided:
    if cutting.count is not None:
        return _by_count(slices, cutting.count)
    if cutting.scheme is None:
        return _as_asked(slices, cutting, remarks)
    found = _SCHEME.fullmatch(cutting.scheme.casefold())
    if found is None or found[1] not in _SCHEMES or (found[2] and found[1] in ("products", "graded")):
        raise InvalidInput(
            f"cuts: {cutting.scheme!r} is no scheme. There are products, graded, carbon-number and edmister; "
            "the last two can take a number, as in edmister:9.",
            "cuts",
        )
    return _SCHEMES[found[1]](slices, int(found[2]) if found[2] else None, remarks)


def _numbered(cuts: Slices) -> Divided:
    width = max(len(str(len(cuts))), 2)
    return Divided([f"cut-{number:0{width}}" for number in range(1, len(cuts) + 1)], cuts)


def _at(slices: Slices, inner: Sequence[float]) -> tuple[Slices, list[int]]:
    """Return the cuts that hold anything, and their places among all that the temperatures make."""
    start, end = slices.span
    edges = np.array([start, *inner, end])
    edges[edges < start + _SLIVER], edges[edges > end - _SLIVER] = start, end
    return slices.between(edges)


def _by_count(slices: Slices, count: int) -> Divided:
    """Equal widths, except that a crude's propane and butanes stay together: the correlations start at pentane."""
    start, end = slices.span
    inner = np.linspace(start, end, count + 1)[1:-1]
    if count > 2 and inner[0] < END_OF_BUTANES < 0.5 * (start + end):
        inner = np.linspace(END_OF_BUTANES, end, count)[:-1]
    return _numbered(_at(slices, inner.tolist())[0])


def _as_asked(slices: Slices, cutting: Cutting, remarks: Remarks) -> Divided:
    inner, names = list(cutting.temperatures), list(cutting.names)
    start, end = slices.span
    if (np.diff(inner) <= 0.0).any() or min(inner, default=1.0) <= 0.0:
        raise InvalidInput(f"cuts: the temperatures must be in K and increase; got {inner!r:.120}.", "cuts")
    if len({name.casefold() for name in names}) < len(names):
        raise InvalidInput("cuts: two products have one name.", "cuts")
    (cuts, places), span = _at(slices, inner), kelvin_range(start, end)
    runs = f"runs from {span[0]} to {span[1]}"
    if not names:
        if inner and len(cuts) == 1:
            raise InvalidInput(f"cuts: no temperature lies within the curve, which {runs}.", "cuts", span)
        if empty := len(inner) + 1 - len(cuts):
            remarks.warnings.append(
                note(
                    "empty-cuts",
                    f"The curve {runs}, so {empty} of the {len(inner) + 1} cuts "
                    f"would be empty and {'is' if empty == 1 else 'are'} left out.",
                    span,
                )
            )
        return _numbered(cuts)
    if absent := [name for place, name in enumerate(names) if place not in places]:
        remarks.warnings.append(note("empty-cuts", f"The curve {runs} and yields no {', '.join(absent)}.", span))
    names.append("rest" if "residue" in map(str.casefold, names) else "residue")
    return Divided([names[place] for place in places], cuts)


def _products(slices: Slices, number: int | None, remarks: Remarks) -> Divided:
    cuts, places = _at(slices, list(PRODUCTS.values())[:-1])
    return Divided([list(PRODUCTS)[place] for place in places], cuts)


def _graded(slices: Slices, number: int | None, remarks: Remarks) -> Divided:
    return _numbered(_at(slices, ((_GRADED_FAHRENHEIT + 459.67) / 1.8).tolist())[0])


def _by_carbon_number(slices: Slices, number: int | None, remarks: Remarks) -> Divided:
    """Cn ends 0.5 K above the boiling point of its n-alkane, as in Katz and Firoozabadi 1978."""
    last = 80 if number is None else number
    if not 6 <= last <= MOST_CUTS:
        raise InvalidInput(f"cuts: the last carbon number must be from 6 to {MOST_CUTS}; got {last}.", "cuts")
    ends = [twu.alkane_boiling_point(14.027 * n + 2.016) + 0.5 for n in range(4, last)]
    cuts, places = _at(slices, ends)
    return Divided([f"C{place + 4}{'+' if place + 4 == last else ''}" for place in places], cuts)


def _by_edmister(slices: Slices, number: int | None, remarks: Remarks) -> Divided:
    """Equally spaced points of the molar curve, with the weights of Simpson's rule as their mole fractions."""
    count = 11 if number is None else number
    if count % 2 == 0 or not 3 <= count < MOST_CUTS:
        raise InvalidInput(f"cuts: Edmister's scheme takes an odd number from 3 to {MOST_CUTS - 1}.", "cuts")
    weights = np.where(np.arange(count) % 2, 4.0, 2.0)
    weights[[0, -1]] = 1.0
    weights /= weights.sum()
    edges = slices.temperature_at(np.append(0.0, np.cumsum(weights)), "mole")
    thin, _ = slices.between(np.linspace(*slices.span, 2 * MOST_CUTS))
    tb = np.maximum(slices.temperature_at(np.linspace(0.0, 1.0, count), "mole"), LIGHTEST_TB)
    sg, molar_mass, beyond = (
        np.interp(tb, thin.tb, each) for each in (thin.sg, thin.molar_mass, thin.extrapolated / thin.volume)
    )
    points = Slices.of(edges[:-1], edges[1:], weights, "mole", sg, molar_mass)
    # A quadrature conserves nothing exactly. Mass and volume are restored, and the moles give way.
    points = points.scaled(slices.total("mass") / points.total("mass"))
    volume = points.volume * slices.total("volume") / points.total("volume")
    if abs(drift := slices.total("mole") / points.total("mole") - 1.0) > 0.02:
        remarks.warnings.append(
            caution(
                "edmister-molar-mass",
                f"Edmister's scheme with {count} points changes the molar mass by {drift:+.0%}. It suits "
                "narrow fractions.",
            )
        )
    return _numbered(replace(points, tb=tb, volume=volume, extrapolated=beyond * volume))


_SCHEMES: dict[str, Callable[[Slices, int | None, Remarks], Divided]] = {
    "products": _products,
    "graded": _graded,
    "carbon-number": _by_carbon_number,
    "edmister": _by_edmister,
}
