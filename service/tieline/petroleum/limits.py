"""What a petroleum fraction can be, and what a value beyond that probably was."""

from collections.abc import Sequence

from tieline.petroleum.fraction import WATER_DENSITY, Fraction, gravity_from_api
from tieline.petroleum.quoted import kelvin
from tieline_api.errors import InvalidInput

TB_RANGE = (225.0, 1500.0)
SG_RANGE = (0.45, 1.5)
MOLAR_MASS_RANGE = (40.0, 6000.0)
WATSON_K_RANGE = (8.0, 15.5)
"""From fused aromatics to propane and heavy wax."""
USUAL_WATSON_K = (9.5, 13.6)
DENSEST_BUTANES = 0.7
"""No hydrocarbon that boils below pentane has a higher gravity."""
CREDIBLE = {"molar_mass": (10.0, 1e5), "tc": (0.0, 2e4), "pc": (0.0, 1e8), "omega": (0.0, 5.0), "vc": (1e-5, 0.03)}
"""A correlation that leaves these has broken down, and a frozen package could not hold its value."""


def check(key: str, value: float, field: str) -> None:
    """Refuse a tb, sg or molar_mass that no fraction has."""
    (low, high), unit, hint = {
        "tb": (TB_RANGE, " K", " A bare number is in K; otherwise add the unit, as in '150 degC'."),
        "sg": (SG_RANGE, "", gravity_hint(value)),
        "molar_mass": (MOLAR_MASS_RANGE, " g/mol", ""),
    }[key]
    if not low <= value <= high:
        raise InvalidInput(
            f"{field} of a petroleum fraction must be between {low:g} and {high:g}{unit}; got {value:g}.{hint}", field
        )


def check_together(fraction: Fraction, given: Sequence[str], prefix: str) -> None:
    """Refuse a boiling point and a gravity that no hydrocarbon has at once."""
    low, high = WATSON_K_RANGE
    if not low <= fraction.watson_k <= high:
        field, tb = prefix + given[0], kelvin("tb", fraction.tb)
        raise InvalidInput(
            f"{field}: no petroleum fraction has tb = {tb} with sg = {fraction.sg:.4g}. Its Watson K "
            f"would be {fraction.watson_k:.1f}, outside {low:g} to {high:g}. Check both; a bare tb is in K.",
            field,
            [tb],
        )


def gravity_hint(sg: float) -> str:
    """Return a sentence on what an impossible specific gravity looks like, or nothing."""
    if SG_RANGE[1] < sg <= 150.0:
        return f" If this is an API gravity, give sg = {gravity_from_api(sg):.4f}, which is 141.5/(API + 131.5)."
    if 400.0 <= sg <= 1500.0:
        return f" If this is a density in kg/m3 at 60 degF, give sg = {sg / WATER_DENSITY:.4f}."
    return ""
