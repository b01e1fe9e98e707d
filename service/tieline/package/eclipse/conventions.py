"""What the numbers of an Eclipse 300 file mean: its units and its equations of state."""

from typing import NamedTuple

from tieline.files.quantities import ATMOSPHERE, PSI, ZERO_CELSIUS
from tieline.models.cubic.alpha import AlphaCurve
from tieline.models.cubic.families import Family
from tieline.models.cubic.presets import PRESETS, Traits
from tieline_api.eclipse import checked_units

LARGEST_KIJ = 2.0
PRCORR_ABOVE = 0.49
"""Eclipse changes to the 1978 slope above this acentric factor, and Robinson and Peng above 0.491."""
NO_SHIFT = 1e-9
"""The SSHIFT that stands for none. At 0 NeqSim takes a shift of its own, and its own constants for water."""

RESERVOIR_T_WORDS = "The reservoir temperature (RTEMP) is"
"""A package has no temperature of its own, so its description carries this one from a read to a write."""


class Units(NamedTuple):
    flag: str
    degree: float
    """In K."""
    zero: float
    """That of RTEMP and STCOND, in degrees above absolute zero."""
    pressure: float
    """In Pa."""
    molar_volume: float
    """In m3/mol."""
    names: str


UNITS = {
    "metric": Units("METRIC", 1.0, ZERO_CELSIUS, 1e5, 1e-3, "K and bar"),
    "field": Units("FIELD", 1 / 1.8, 459.67, PSI, 0.3048**3 / 453.59237, "degR and psia"),
    "lab": Units("LAB", 1.0, ZERO_CELSIUS, ATMOSPHERE, 1e-6, "K and atm"),
    "pvt-m": Units("PVT-M", 1.0, ZERO_CELSIUS, ATMOSPHERE, 1e-3, "K and atm"),
}


def units_named(name: object) -> Units:
    return UNITS[checked_units(name)]


class Equation(NamedTuple):
    name: str
    """The value of EOS."""
    preset: str

    @property
    def has_prcorr(self) -> bool:
        return self.preset == "pr78"

    @property
    def family(self) -> Family:
        return PRESETS[self.preset].family_of(Traits(0.0))

    def alpha(self, omega: float) -> AlphaCurve:
        preset = PRESETS[self.preset]
        if self.has_prcorr and omega > PRCORR_ABOVE:
            return PRESETS["pr76"].rule(preset.coefficients[3:], Traits(omega))
        return preset.rule(preset.coefficients, Traits(omega))


PRCORR = Equation("PR", "pr78")
EQUATIONS = {"PR": Equation("PR", "pr76"), "SRK": Equation("SRK", "srk"), "RK": Equation("RK", "rk")}
