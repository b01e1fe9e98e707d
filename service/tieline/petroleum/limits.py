"""What a petroleum fraction can be, and what a value beyond that probably was."""

from collections.abc import Sequence

from tieline.petroleum.fraction import Fraction
from tieline_api.errors import InvalidInput

TB_RANGE = (225.0, 1500.0)
SG_RANGE = (0.45, 1.5)
MOLAR_MASS_RANGE = (40.0, 5000.0)
WATSON_K_RANGE = (8.0, 15.5)
"""From fused aromatics to propane and heavy wax."""
USUAL_WATSON_K = (9.5, 13.6)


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
        field = prefix + given[0]
        raise InvalidInput(
            f"{field}: no petroleum fraction has tb = {fraction.tb:.5g} K with sg = {fraction.sg:.4g}. Its Watson K "
            f"would be {fraction.watson_k:.1f}, outside {low:g} to {high:g}. Check both; a bare tb is in K.",
            field,
        )


def gravity_hint(sg: float) -> str:
    """Return a sentence on what an impossible specific gravity looks like, or nothing."""
    if SG_RANGE[1] < sg <= 150.0:
        return f" If this is an API gravity, give sg = {141.5 / (sg + 131.5):.4f}, which is 141.5/(API + 131.5)."
    if 400.0 <= sg <= 1500.0:
        return f" If this is a density in kg/m3 at 60 degF, give sg = {sg / 999.016:.4f}."
    return ""
