"""All the constants of a fraction from any two of boiling point, gravity and molar mass."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any

import numpy as np

from tieline.files.quantities import ATMOSPHERE
from tieline.numerics.roots import find_root
from tieline.petroleum import limits
from tieline.petroleum.correlation import Correlation
from tieline.petroleum.correlations import CORRELATIONS
from tieline.petroleum.fraction import Fraction, Pna
from tieline.petroleum.quoted import kelvin
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note, serious, weightiest_first

DEFINING_KEYS = ("tb", "sg", "molar_mass")
FRACTION_KEYS = ("tb", "sg", *CORRELATIONS)


@dataclass(frozen=True)
class CompletedFraction:
    fraction: Fraction
    used: Mapping[str, Correlation]
    """The correlation behind each value that was not given. That of tb or sg is one for molar mass, inverted."""
    warnings: tuple[str, ...]


def complete(
    given: Mapping[str, float],
    prefix: str = "",
    chosen: Mapping[str, str] = MappingProxyType({}),
    pna: Pna | None = None,
) -> CompletedFraction:
    """Fill in the `FRACTION_KEYS` that are not given, each from those before it. Errors name `prefix` + key.

    `chosen` holds the ids of the methods that replace the defaults, and `pna` an analysis.
    """
    stated = [key for key in DEFINING_KEYS if key in given]
    if len(stated) < 2:
        field = prefix + next(key for key in DEFINING_KEYS if key not in given)
        raise InvalidInput(
            f"{field} is missing: a petroleum fraction needs any two of tb, sg and molar_mass; got "
            f"{f'only {stated[0]}' if stated else 'none'}.",
            field,
        )
    for key in stated:
        limits.check(key, given[key], prefix + key)

    known: dict[str, Any] = dict(given)
    fraction, used = Fraction(**known, measured_pna=pna, is_molar_mass_measured="molar_mass" in given), {}
    for key in ("tb", "sg"):
        if key not in given:
            fraction, used[key] = _match_molar_mass(fraction, key, chosen.get("molar_mass"), prefix)
    limits.check_together(fraction, stated, prefix)
    for key in CORRELATIONS:
        if key not in given:
            used[key] = correlation_for(key, chosen.get(key))
            fraction = _apply(used[key], fraction, key, prefix)
        _check_critical_point(fraction, key, used.get(key), prefix)
    return CompletedFraction(fraction, used, weightiest_first(_doubts(fraction, used)))


def correlation_for(key: str, method: str | None) -> Correlation:
    """Return the correlation of this id, or without one the default."""
    return next(each for each in CORRELATIONS[key] if method in (None, each.method))


def invert(correlation: Correlation, fraction: Fraction, key: str) -> Fraction | None:
    """Find the tb or sg at which a molar-mass correlation returns the fraction's molar mass, if there is one."""
    # Twu's molar mass peaks near the n-alkane's gravity, so gravities are tried from the dense side.
    trials = np.linspace(*limits.TB_RANGE, 256) if key == "tb" else np.linspace(*limits.SG_RANGE, 106)[::-1]
    for root in _roots(correlation, fraction, key, trials.tolist()):
        found = _with(fraction, key, root)
        if limits.WATSON_K_RANGE[0] <= found.watson_k <= limits.WATSON_K_RANGE[1]:
            return found
    return None


def _with(fraction: Fraction, key: str, value: float) -> Fraction:
    change: dict[str, Any] = {key: value}
    return replace(fraction, **change)


def _apply(correlation: Correlation, fraction: Fraction, key: str, prefix: str) -> Fraction:
    value = correlation(fraction)
    least, most = limits.CREDIBLE[key]
    if least < value < most:
        return _with(fraction, key, value)
    known = ", ".join(f"{name} = {each:.5g}" for name in FRACTION_KEYS if (each := getattr(fraction, name)) > 0.0)
    raise InvalidInput(
        f"{prefix}{key}: the method {correlation.method!r} has no credible value for a fraction with {known}. "
        f"Check those, choose another method, or in a package give {key}.",
        prefix + key,
    )


def _check_critical_point(fraction: Fraction, key: str, used: Correlation | None, prefix: str) -> None:
    """A liquid that boils at 1 atm has its critical point above that state."""
    least, value = {"tc": fraction.tb, "pc": ATMOSPHERE}.get(key), getattr(fraction, key)
    if least is None or value > least:
        return
    cause = f"got {value:g}."
    if used is not None:
        cause = f"the method {used.method!r} gives {value:g}. Choose another, or in a package give tc and pc."
    tb = kelvin("tb", fraction.tb)
    raise InvalidInput(
        f"{prefix}{key} must be above the normal boiling point ({tb}, 1 atm); {cause}", prefix + key, [tb]
    )


def _match_molar_mass(fraction: Fraction, key: str, method: str | None, prefix: str) -> tuple[Fraction, Correlation]:
    # Goossens serves for a molar mass above the peak of Twu's.
    for each in (method,) if method else ("twu", "goossens") if key == "sg" else ("twu",):
        correlation = correlation_for("molar_mass", each)
        if found := invert(correlation, fraction, key):
            return found, correlation
    quoted = [] if key == "tb" else [kelvin("tb", fraction.tb, "g")]
    other = f"tb = {quoted[0]}" if quoted else f"sg = {fraction.sg:g}"
    raise InvalidInput(
        f"{prefix}molar_mass: no petroleum fraction has a molar mass of {fraction.molar_mass:g} g/mol with {other}"
        f"{f', by the method {method!r}' if method else ''}. Check both values and their units.",
        prefix + "molar_mass",
        quoted,
    )


def _roots(correlation: Correlation, fraction: Fraction, key: str, trials: list[float]) -> Iterator[float]:
    def excess(value: float) -> float:
        return correlation(_with(fraction, key, value)) - fraction.molar_mass

    for (start, before), (end, after) in itertools.pairwise((trial, excess(trial)) for trial in trials):
        if before <= 0.0 < after:
            yield find_root(excess, start, end)


_BUTANES_BELOW = 300.0
"""K. The Watson K of butanes and propane is 13.5 to 14.7."""
_HEAVY_ABOVE = 750.0
_MARGIN, _HEAVY_MARGIN = 1.2, 1.5
"""How far beyond all the methods a real fraction's molar mass may lie."""


def _molar_mass_doubt(fraction: Fraction) -> Iterator[str]:
    """Any two of tb, sg and molar mass fix the third, so one of three given may be a slip."""
    methods = [each for each in CORRELATIONS["molar_mass"] if each(fraction) > 0.0]
    is_heavy = fraction.tb > _HEAVY_ABOVE
    values = [each(fraction) for each in methods if each.covers(fraction) and not is_heavy]
    values = values or [each(fraction) for each in methods]
    margin = _HEAVY_MARGIN if is_heavy else _MARGIN
    if values and not min(values) / margin <= fraction.molar_mass <= max(values) * margin:
        tb = kelvin("tb", fraction.tb)
        yield serious(
            "inconsistent-fraction",
            f"A molar mass of {fraction.molar_mass:.4g} g/mol does not go with tb = {tb} and sg = {fraction.sg:.4g}, "
            f"for which the methods give {min(values):.0f} to {max(values):.0f} g/mol. Check all three "
            "and their units.",
            [tb],
        )


def _doubts(fraction: Fraction, used: Mapping[str, Correlation]) -> Iterator[str]:
    (low, high), tb = limits.USUAL_WATSON_K, kelvin("tb", fraction.tb)
    if fraction.watson_k < low or (fraction.watson_k > high and fraction.tb > _BUTANES_BELOW):
        yield (
            serious(
                "unusual-watson-k",
                f"A Watson K of {fraction.watson_k:.1f} (tb = {tb}, sg = {fraction.sg:.4g}) is unusual for "
                f"petroleum, which has {low:g} to {high:g}. Check the values and their units.",
                [tb],
            )
        )
    elif fraction.tb < _BUTANES_BELOW and fraction.sg > limits.DENSEST_BUTANES:
        yield (
            serious(
                "inconsistent-fraction",
                f"No hydrocarbon that boils at {tb} is as dense as sg = {fraction.sg:.4g}. "
                "Check both; a bare tb is in K.",
                [tb],
            )
        )
    if not set(DEFINING_KEYS) & set(used):
        yield from _molar_mass_doubt(fraction)
    if "sg" in used:
        yield caution(
            "estimated-gravity",
            "sg is estimated from tb and molar_mass, which fix it only to about 5 %. Give sg if it is known.",
        )
    if "molar_mass" in used and fraction.tb > _HEAVY_ABOVE:
        yield caution(
            "estimated-molar-mass",
            "Above a tb of 750 K the estimated molar mass can be 15 to 30 % low. Give molar_mass if it is known.",
        )
    beyond: dict[tuple[str, str], list[str]] = {}
    for key, correlation in used.items():
        if not correlation.covers(fraction):
            beyond.setdefault((correlation.source, correlation.valid_range), []).append(key)
    for (source, valid_range), keys in beyond.items():
        yield note(
            "extrapolated-correlation",
            f"{', '.join(keys)}: extrapolated outside the range of {source}, which is {valid_range}.",
        )
