"""Results of the petroleum calls. SI units, except molar mass in g/mol."""

from dataclasses import dataclass


@dataclass(frozen=True)
class MethodValue:
    """What one correlation gives for one property of a fraction."""

    method: str
    value: float
    default: bool
    """True for the correlation whose value the estimate uses. None is, where the value was given."""
    in_range: bool
    """False where the fraction lies outside the range that the correlation's authors state."""
    source: str


@dataclass(frozen=True)
class FractionEstimate:
    """Constants of a narrow petroleum fraction, and every correlation side by side."""

    tb: float
    """Normal boiling point, K."""
    sg: float
    """Specific gravity, 60/60 degF."""
    molar_mass: float
    """g/mol."""
    tc: float
    """Critical temperature, K."""
    pc: float
    """Critical pressure, Pa."""
    omega: float
    """Acentric factor."""
    vc: float
    """Critical volume, m3/mol."""
    methods: dict[str, tuple[MethodValue, ...]]
    """Keyed by the names of the fields above."""
    warnings: tuple[str, ...]
