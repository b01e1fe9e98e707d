"""Henry's constants from measurements. The files have them for water alone: those for other solvents are computed."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from tieline.compounds import tables
from tieline.compounds.isomers import ordinary_form
from tieline.compounds.shorthand import WATER_CAS
from tieline.compounds.sourced import Sourced
from tieline.constants import T_REFERENCE
from tieline.files.quantities import ZERO_CELSIUS
from tieline.numerics.rounding import rounded

_WATER_TC, _WATER_PC = 647.096, 22.064e6

# IAPWS G7-04 (Fernandez-Prini, Alvarez and Harvey 2003): A, B, C and the highest temperature of the data.
_IAPWS = {
    "7440-59-7": (-3.52839, 7.12983, 4.47770, 553.18),  # helium
    "7440-01-9": (-3.18301, 5.31448, 5.43774, 543.36),  # neon
    "7440-37-1": (-8.40954, 4.29587, 10.52779, 568.36),  # argon
    "7439-90-9": (-8.97358, 3.61508, 11.29963, 525.56),  # krypton
    "7440-63-3": (-14.21635, 4.00041, 15.60999, 574.85),  # xenon
    "1333-74-0": (-4.73284, 6.08954, 6.06066, 636.09),  # hydrogen
    "7727-37-9": (-9.67578, 4.72162, 11.70585, 636.46),  # nitrogen
    "7782-44-7": (-9.44833, 4.43822, 11.42005, 616.52),  # oxygen
    "630-08-0": (-10.52862, 5.13259, 12.01421, 588.67),  # carbon monoxide
    "124-38-9": (-8.55445, 4.01195, 9.52345, 642.66),  # carbon dioxide
    "7783-06-4": (-4.51499, 5.23538, 4.42126, 533.09),  # hydrogen sulfide
    "74-82-8": (-10.44708, 4.66491, 12.12986, 633.11),  # methane
    "74-84-0": (-19.67563, 4.51222, 20.62567, 473.46),  # ethane
    "2551-62-4": (-16.56118, 2.15289, 20.35440, 505.55),  # sulfur hexafluoride
}
# Water's vapour pressure in that guideline (Wagner and Pruss 1993), by the power of 1 - Tr.
_WAGNER = {1.0: -7.85951783, 1.5: 1.84408259, 3.0: -11.7866497, 3.5: 22.6807411, 4.0: -15.9618719, 7.5: 1.80122502}
# Above this, H plunges towards water's critical point, which four terms cannot follow.
_HOTTEST = 573.15

_REACTIVE = ("7647-01-0", "10035-10-6", "50-00-0", "10102-44-0", "10544-72-6")  # HCl, HBr, HCHO, NO2, N2O4


@dataclass(frozen=True)
class Henry:
    """ln(H/Pa) = a + b/T + c ln T + d T, where H is fugacity over mole fraction at the solvent's vapour pressure."""

    coefficients: tuple[float, float, float, float]
    t_min: float
    t_max: float


def henry_constant(gas_cas: str, solvent_cas: str) -> Sourced[Henry] | None:
    if solvent_cas != WATER_CAS:
        return None
    gas_cas = ordinary_form(gas_cas)
    if gas_cas in _IAPWS:
        return Sourced(_from_iapws(*_IAPWS[gas_cas]), "IAPWS G7-04, refitted within 3 %")
    chemsep, sander, at_room = (table.get(f"{gas_cas} {WATER_CAS}") for table in _tables())
    doubt = "it reacts with water, so Henry's law says little of how much dissolves" if gas_cas in _REACTIVE else ""
    # ChemSep's curves reach further, but some are misprinted by powers of ten. Neither file states a range.
    if chemsep and any(abs(_ln_at_room(chemsep) - _ln_at_room(row)) < 0.4 for row in (sander, at_room) if row):
        return Sourced(_from_row(chemsep, 353.15), "ChemSep (Kooijman and Taylor)", doubt)
    return Sourced(_from_row(sander, 323.15), "Sander's compilation", doubt) if sander else None


@tables.once
def _tables() -> list[dict[str, Any]]:
    files = ("ChemSep/henry", "Sander_henry_T_dep", "Sander_henry_const")
    return [tables.json_file("thermo", f"Interaction Parameters/{file}.json")["data"] for file in files]


def _ln_at_room(row: dict[str, float]) -> float:
    return row["A"] + row["B"] / T_REFERENCE + row["C"] * math.log(T_REFERENCE) + row["D"] * T_REFERENCE


def _from_row(row: dict[str, float], t_max: float) -> Henry:
    a, b, c, d = (rounded(row[key], 11) for key in "ABCD")
    return Henry((a, b, c, d), ZERO_CELSIUS, t_max)


def _from_iapws(A: float, B: float, C: float, t_max: float) -> Henry:
    t_max = min(t_max, _HOTTEST)
    T = 1.0 / np.linspace(1.0 / ZERO_CELSIUS, 1.0 / t_max, 40)
    Tr = T / _WATER_TC
    tau = 1.0 - Tr
    ln_psat = math.log(_WATER_PC) + sum(factor * tau**power for power, factor in _WAGNER.items()) / Tr
    ln_henry = ln_psat + (A + B * tau**0.355) / Tr + C * Tr**-0.41 * np.exp(tau)
    columns = np.column_stack([np.ones_like(T), 1.0 / T, np.log(T), T])
    scales = columns.mean(axis=0)
    # The columns are nearly dependent, so only the first digits are the same on every machine.
    b, c, d = (rounded(each, 6) for each in (np.linalg.lstsq(columns / scales, ln_henry)[0] / scales)[1:])
    return Henry((round(float(np.mean(ln_henry - columns[:, 1:] @ (b, c, d))), 5), b, c, d), ZERO_CELSIUS, t_max)
