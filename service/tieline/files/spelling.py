"""The quantities of a message, in the units that the user wrote."""

import math
import re

from tieline.files.quantities import KINDS, scale_and_offset
from tieline_api.quantities import Quantity

KIND_OF_SI = {
    "K": "temperature",
    "Pa": "pressure",
    "J/mol": "molar_energy",
    "J/(mol K)": "molar_entropy",
    "m3/mol": "molar_volume",
    "kg/m3": "density",
    "mol/s": "molar_flow",
    "kg/s": "mass_flow",
    "W": "power",
}
_DIFFERENCES = {"delta K": "K", "delta Pa": "Pa"}


def with_companions(units: dict[str, str]) -> dict[str, str]:
    """Whoever types degF expects psia in a message, and the other way round; likewise degC and bar."""
    if "K" in units:
        scale, offset = scale_and_offset("temperature", units["K"])
        return ({"Pa": "psia"} if scale < 0.9 else {"Pa": "bar"} if offset else {}) | units
    if "Pa" in units and scale_and_offset("pressure", units["Pa"])[0] > 1.0:
        return {"K": "degF" if "psi" in units["Pa"].lower() else "degC"} | units
    return units


def spelt_in(units: dict[str, str], quantity: Quantity) -> str | None:
    """Return a quantity in the user's unit, or None where that is not known."""
    si = _DIFFERENCES.get(quantity.unit, quantity.unit)
    if si not in KIND_OF_SI or (unit := units.get(si)) is None:
        return None
    scale, offset = scale_and_offset(KIND_OF_SI[si], unit)
    if (scale, offset) == (1.0, 0.0):
        return None
    if si != quantity.unit:
        offset, unit = 0.0, re.sub(r"(?i)(?<=bar|psi|.pa)[ _-]?\(?(g|a|gauge|abs|absolute)\)?$", "", unit)
    value = 0.0 if math.isclose(quantity.value, offset) else (quantity.value - offset) / scale
    is_own = quantity.name in ("T", "P", "H", "S", "U", "V") or float(f"{quantity.value:.3g}") == quantity.value
    number = f"{value:.7g}" if is_own else f"{value:.1f}" if si == "K" else f"{float(f'{value:.4g}'):.7g}"
    if si == "K":
        unit = KINDS["temperature"].spellings.get(unit.lower(), unit).replace("deg", "°")
    return f"{number} {unit}"
