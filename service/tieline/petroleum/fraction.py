"""A narrow fraction, as the correlations see it."""

import math
from dataclasses import dataclass

BAR = 1e5
PSI = 6894.75729
CM3 = 1e-6


@dataclass(frozen=True)
class Fraction:
    """SI units, except `molar_mass` in g/mol. A value that is not yet known is NaN."""

    tb: float = math.nan
    sg: float = math.nan
    molar_mass: float = math.nan
    tc: float = math.nan
    pc: float = math.nan
    omega: float = math.nan
    vc: float = math.nan

    @property
    def rankine(self) -> float:
        """The boiling point in degR."""
        return 1.8 * self.tb

    @property
    def api(self) -> float:
        return 141.5 / self.sg - 131.5

    @property
    def watson_k(self) -> float:
        return math.cbrt(self.rankine) / self.sg

    @property
    def d20(self) -> float:
        """Density at 20 degC in g/cm3."""
        return self.sg - 0.0045 * (2.34 - 1.9 * self.sg)


def gravity_from_d20(d20: float) -> float:
    """Return the specific gravity at 60 degF of a hydrocarbon liquid, from its density at 20 degC in g/cm3."""
    return (d20 + 0.0045 * 2.34) / (1.0 + 0.0045 * 1.9)


def riazi_daubert(tb: float, sg: float, a: float, b: float, c: float, d: float, e: float, g: float) -> float:
    """The form that Riazi and Daubert fitted to many properties."""
    return a * math.exp(b * tb + c * sg + d * tb * sg) * math.pow(tb, e) * math.pow(sg, g)
