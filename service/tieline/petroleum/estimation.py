"""All the constants of a fraction from any two of boiling point, gravity and molar mass."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, replace

import numpy as np

from tieline.files.quantities import ATMOSPHERE, to_si
from tieline.petroleum import limits
from tieline.petroleum.correlations import CORRELATIONS, Correlation
from tieline.petroleum.fraction import Fraction
from tieline.petroleum.roots import find_root
from tieline_api.errors import InvalidInput
from tieline_api.inputs import number
from tieline_api.petroleum import FractionEstimate, MethodValue

DEFINING_KEYS = ("tb", "sg", "molar_mass")


@dataclass(frozen=True)
class CompletedFraction:
    fraction: Fraction
    used: Mapping[str, Correlation]
    """The correlation behind each value that was not given. That of tb or sg is one for molar mass, inverted."""
    warnings: tuple[str, ...]


def estimate(
    tb: float | str | None = None, sg: float | None = None, molar_mass: float | str | None = None
) -> FractionEstimate:
    """Estimate a narrow fraction's constants from any two of the arguments. What is given is kept.

    `tb` is the normal boiling point in K, `sg` the specific gravity at 60/60 degF, and `molar_mass` is in g/mol.
    """
    given = {}
    if tb is not None:
        given["tb"] = to_si(tb if isinstance(tb, str) else number(tb, "tb"), "temperature", "tb")
    if sg is not None:
        given["sg"] = number(sg, "sg")
    if molar_mass is not None:
        mass = molar_mass if isinstance(molar_mass, str) else number(molar_mass, "molar_mass")
        given["molar_mass"] = to_si(mass, "molar_mass", "molar_mass")
    done = complete(given)
    methods = {
        key: tuple(
            MethodValue(each.method, value, each is done.used.get(key), each.covers(done.fraction), each.source)
            for each in correlations
            if _is_usable(value := each(done.fraction))
        )
        for key, correlations in CORRELATIONS.items()
    }
    return FractionEstimate(**asdict(done.fraction), methods=methods, warnings=done.warnings)


def complete(given: Mapping[str, float], prefix: str = "") -> CompletedFraction:
    """Fill in the fields of `Fraction` that are not given, each from those before it. Errors name `prefix` + key."""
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

    fraction, used = Fraction(**given), {}
    for key in ("tb", "sg"):
        if key not in given:
            fraction, used[key] = _match_molar_mass(fraction, key, prefix)
    limits.check_together(fraction, stated, prefix)
    for key in CORRELATIONS:
        if key not in given:
            fraction, used[key] = _apply_default(fraction, key, prefix)
        _check_critical_point(fraction, key, given, prefix)
    return CompletedFraction(fraction, used, tuple(_doubts(fraction, used)))


def _is_usable(value: float) -> bool:
    return 0.0 < value < math.inf


def _apply_default(fraction: Fraction, key: str, prefix: str) -> tuple[Fraction, Correlation]:
    for correlation in CORRELATIONS[key]:
        if _is_usable(value := correlation(fraction)):
            return replace(fraction, **{key: value}), correlation
    raise InvalidInput(
        f"{prefix}{key}: no correlation has a value for a fraction with tb = {fraction.tb:.5g} K, "
        f"tc = {fraction.tc:.5g} K and pc = {fraction.pc:.5g} Pa. Check those, or give {key}.",
        prefix + key,
    )


def _check_critical_point(fraction: Fraction, key: str, given: Mapping[str, float], prefix: str) -> None:
    """A liquid that boils at 1 atm has its critical point above that state."""
    least = {"tc": fraction.tb, "pc": ATMOSPHERE}.get(key)
    if least is None or getattr(fraction, key) > least:
        return
    if key in given:
        raise InvalidInput(
            f"{prefix}{key} must be above the normal boiling point ({fraction.tb:.5g} K, 1 atm); got {given[key]:g}.",
            prefix + key,
        )
    field = prefix + ("tb" if "tb" in given else "molar_mass")
    raise InvalidInput(
        f"{field}: a fraction with tb = {fraction.tb:.5g} K and sg = {fraction.sg:.4g} is too heavy for the "
        "correlations, which put its critical point below its boiling point. In a package, give its tc and pc.",
        field,
    )


def _match_molar_mass(fraction: Fraction, key: str, prefix: str) -> tuple[Fraction, Correlation]:
    """Find the tb or sg at which a molar-mass correlation returns the given molar mass."""
    by_method = {correlation.method: correlation for correlation in CORRELATIONS["molar_mass"]}
    # Twu's molar mass peaks near the n-alkane's gravity, so gravities are tried from the dense side,
    # and Goossens serves for a molar mass above that peak.
    if key == "tb":
        trials, methods = np.linspace(*limits.TB_RANGE, 256), ("twu", "kl")
    else:
        trials, methods = np.linspace(*limits.SG_RANGE, 106)[::-1], ("twu", "goossens")
    for method in methods:
        for root in _roots(by_method[method], fraction, key, trials.tolist()):
            found = replace(fraction, **{key: root})
            if limits.WATSON_K_RANGE[0] <= found.watson_k <= limits.WATSON_K_RANGE[1]:
                return found, by_method[method]
    other = f"sg = {fraction.sg:g}" if key == "tb" else f"tb = {fraction.tb:g} K"
    raise InvalidInput(
        f"{prefix}molar_mass: no petroleum fraction has a molar mass of {fraction.molar_mass:g} g/mol with {other}. "
        "Check both values and their units.",
        prefix + "molar_mass",
    )


def _roots(correlation: Correlation, fraction: Fraction, key: str, trials: list[float]) -> Iterator[float]:
    def excess(value: float) -> float:
        return correlation(replace(fraction, **{key: value})) - fraction.molar_mass

    for (start, before), (end, after) in itertools.pairwise((trial, excess(trial)) for trial in trials):
        if before <= 0.0 < after:
            yield find_root(excess, start, end)


def _doubts(fraction: Fraction, used: Mapping[str, Correlation]) -> Iterator[str]:
    low, high = limits.USUAL_WATSON_K
    if not low <= fraction.watson_k <= high:
        yield (
            f"A Watson K of {fraction.watson_k:.1f} (tb = {fraction.tb:.5g} K, sg = {fraction.sg:.4g}) is unusual for "
            f"petroleum, which has {low:g} to {high:g}. Check the values and their units."
        )
    if "sg" in used:
        yield "sg is estimated from tb and molar_mass, which fix it only to about 5 %. Give sg if it is known."
    if "molar_mass" in used and fraction.tb > 750.0:
        yield "Above a tb of 750 K the estimated molar mass can be 15 to 30 % low. Give molar_mass if it is known."
    for key, correlation in used.items():
        if not correlation.covers(fraction):
            yield f"{key} comes from {correlation.source}, outside the range of that correlation."
