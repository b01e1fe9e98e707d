"""A compound's saturation curves: the ones that it holds, or else estimates from its constants. No database is read."""

from tieline.compounds.correlations import Correlation
from tieline.compounds.curve_estimates import (
    estimate_heat_of_vaporization,
    estimate_liquid_volume,
    estimate_vapor_pressure,
)
from tieline.compounds.curve_sources import FROM_STRUCTURE
from tieline.compounds.sourced import Sourced
from tieline.compounds.vapor_pressure_sources import UNMEASURED
from tieline.package.resolved_compound import GIVEN, ResolvedCompound

# Estimates that need the databases, and so are held and frozen as a tabulated curve is.
_HELD_ESTIMATES = {
    UNMEASURED: "psat is estimated from tb, tc, pc and the liquid's Cp, and can be 30 % off at low pressure",
    FROM_STRUCTURE: "liquid_volume is estimated from the structure, typically within 3 % and seldom beyond 10 %",
}


def vapor_pressure(compound: ResolvedCompound) -> Sourced[Correlation]:
    """In Pa. An estimate says so in `doubt`, here and below."""
    return _held(compound, "psat") or estimate_vapor_pressure(compound.landmarks)


def heat_of_vaporization(compound: ResolvedCompound) -> Sourced[Correlation]:
    """In J/mol."""
    return _held(compound, "hvap") or estimate_heat_of_vaporization(compound.landmarks, compound.psat)


def liquid_volume(compound: ResolvedCompound) -> Sourced[Correlation]:
    """Of the saturated liquid, in m3/mol."""
    return _held(compound, "liquid_volume") or estimate_liquid_volume(compound.landmarks)


def _held(compound: ResolvedCompound, key: str) -> Sourced[Correlation] | None:
    curve, source = getattr(compound, key), compound.sources.get(key, GIVEN)
    doubt = next((doubt for start, doubt in _HELD_ESTIMATES.items() if source.startswith(start)), "")
    return None if curve is None else Sourced(curve, source, doubt)
