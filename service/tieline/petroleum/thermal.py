"""The ideal-gas heat capacity and the heat of formation of a fraction."""

import math

from tieline.compounds.heat_capacity import HeatCapacityFit
from tieline.petroleum.fraction import Fraction, riazi_daubert

CP_SOURCE = "Kesler and Lee, as in the API Technical Data Book"
HF_SOURCE = "rough estimate from molar mass and the C/H ratio of Riazi and Daubert 1986"

_BTU_PER_LB_F = 4.1868
"""In J/(g K)."""
_CARBON, _HYDROGEN = 12.011, 1.008


def ideal_gas_heat_capacity(f: Fraction) -> HeatCapacityFit:
    """Return Cp in J/(mol K). The parabola turns over near 1250 K, so its range ends before that."""
    k, s = f.watson_k, f.sg
    naphthenic = 10.0 < k < 12.8 and 0.70 < s < 0.885
    c = ((12.8 / k - 1.0) * (1.0 - 10.0 / k) * (s - 0.885) * (s - 0.70) * 1e4) ** 2 if naphthenic else 0.0
    in_rankine = (
        -0.35644 + 0.02972 * k + c * (0.29502 - 0.24846 / s),
        -1e-4 * (2.9247 - (1.5524 - 0.05543 * k) * k + c * (6.0283 - 5.0694 / s)),
        -1e-7 * (1.6946 + 0.0844 * c),
    )
    coefficients = tuple(b * 1.8**power * _BTU_PER_LB_F * f.molar_mass for power, b in enumerate(in_rankine))
    return HeatCapacityFit("polynomial", coefficients, 200.0, 1000.0)


def carbon_to_hydrogen(f: Fraction) -> float:
    """Return the mass ratio, by Riazi and Daubert 1986, within what hydrocarbons of this size can have."""
    t = f.rankine
    if f.molar_mass <= 200.0:
        ratio = riazi_daubert(t, f.sg, 17.22022, 8.24983e-3, 16.9402, -6.93931e-3, -2.72522, -6.79769)
    else:
        i = riazi_daubert(t, f.sg, 2.341e-2, 6.464e-4, 5.144, -3.289e-4, -0.407, -3.333)
        ratio = 3.408e-22 * math.exp(4.68e-3 * t + 103.12 * i - 0.0152 * t * i) * t**-0.789 * i**-21.567
    alkane_carbons = (f.molar_mass - 2.0 * _HYDROGEN) / (_CARBON + 2.0 * _HYDROGEN)
    alkane = _CARBON * alkane_carbons / (f.molar_mass - _CARBON * alkane_carbons)
    return float(min(max(ratio, alkane), 20.0))


def heat_of_formation(f: Fraction) -> float:
    """Return that of the ideal gas at 25 degC in J/mol: the n-alkane's, plus a share for each ring or double bond.

    The share, 58 kJ/mol, lies between those of cyclohexane (43), naphthalene (57) and benzene (62).
    """
    ratio = carbon_to_hydrogen(f)
    carbons = f.molar_mass * ratio / (1.0 + ratio) / _CARBON
    hydrogens = f.molar_mass / (1.0 + ratio) / _HYDROGEN
    unsaturations = carbons + 1.0 - hydrogens / 2.0
    return -43.3e3 - 20.6e3 * carbons + 58e3 * unsaturations
