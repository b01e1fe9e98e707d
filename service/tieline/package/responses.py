"""What follows from the slopes of a phase's volume and enthalpy, such as Cv and the speed of sound, with its slopes.

Each formula serves T, P and the amounts alike, from the slopes of the few quantities that it is made of.
"""

from typing import NamedTuple

import numpy as np

from tieline.constants import R
from tieline.package.phase_table import Doubts, PhaseTable, weighted
from tieline_api.notices import caution
from tieline_api.results import Floats

_LIQUID_V = 0.17
"""In R Tc/Pc, of which the critical volume is about 0.3."""


class Slopes(NamedTuple):
    """Of molar quantities, along one direction."""

    T: float
    v: Floats
    v_dP: Floats
    h_dP: Floats
    cp: Floats
    cp_ig: Floats | float = 0.0
    molar_mass: Floats | float = 0.0
    P: float = 0.0


def by_T(p: PhaseTable) -> Slopes:
    cp_ig = weighted(p.x, p.cp_ig_dT)
    return Slopes(1.0, p.v_dT, (p.v_dP - p.h_dP_dP) / p.T, p.cp_res_dP, cp_ig + p.cp_res_dT, cp_ig)


def by_P(p: PhaseTable) -> Slopes:
    return Slopes(0.0, p.v_dP, p.v_dP_dP, p.h_dP_dP, p.cp_res_dP, P=1.0)


def by_amounts(p: PhaseTable) -> Slopes:
    cp_ig, molar_mass = p.cp_ig - weighted(p.x, p.cp_ig), p.compound_molar_mass - p.molar_mass
    return Slopes(0.0, p.partial_v - p.v, p.v_dP_dn, p.h_dP_dn, cp_ig + p.cp_res_dn, cp_ig, molar_mass)


def cv_slope(p: PhaseTable, d: Slopes) -> Floats:
    """Cv = Cp + T v_T^2/v_P, where T v_T = v - h_P."""
    P_dT = -p.v_dT / p.v_dP
    return d.cp - P_dT * (2.0 * (d.v - d.h_dP) - d.T * p.v_dT + p.T * P_dT * d.v_dP)


def compressibility(p: PhaseTable) -> Floats:
    return -p.v_dP / p.v


def compressibility_slope(p: PhaseTable, d: Slopes) -> Floats:
    return -(d.v_dP + compressibility(p) * d.v) / p.v


def heat_capacity_ratio(p: PhaseTable) -> Floats:
    return np.where((p.cp > 0.0) & (p.cv > 0.0), p.cp / p.cv, np.nan)


def heat_capacity_ratio_slope(p: PhaseTable, d: Slopes) -> Floats:
    return heat_capacity_ratio(p) * (d.cp / p.cp - cv_slope(p, d) / p.cv)


def ideal_ratio(p: PhaseTable) -> Floats:
    return 1.0 + R / (weighted(p.x, p.cp_ig) - R)


def ideal_ratio_slope(p: PhaseTable, d: Slopes) -> Floats:
    return -((ideal_ratio(p) - 1.0) ** 2) * d.cp_ig / R


def isentropic_exponent(p: PhaseTable) -> Floats:
    return heat_capacity_ratio(p) / (p.P * compressibility(p))


def isentropic_exponent_slope(p: PhaseTable, d: Slopes) -> Floats:
    of_stiffness = d.v / p.v - d.v_dP / p.v_dP - d.P / p.P
    return isentropic_exponent(p) * (d.cp / p.cp - cv_slope(p, d) / p.cv + of_stiffness)


def stiffness_doubts(p: PhaseTable) -> Doubts:
    """Warn of the compressibility and the speed of sound where an equation of state gives them for a liquid."""
    if not p.model.has_critical_points:
        return {}
    scale = weighted(p.x, np.array([R * compound.tc / compound.pc for compound in p.compounds]))
    text = (
        "An equation of state gives a liquid's speed of sound and compressibility only roughly: often 20 % and 50 % "
        'off, and by factors of 2 and 3 for cold water. An activity model, such as liquid = "raoult", does better.'
    )
    return {caution("liquid-stiffness", text): (p.v < _LIQUID_V * scale)[:, 0]}


def joule_thomson(p: PhaseTable) -> Floats:
    return -p.h_dP / p.cp


def joule_thomson_slope(p: PhaseTable, d: Slopes) -> Floats:
    return -(d.h_dP + joule_thomson(p) * d.cp) / p.cp


def speed_of_sound(p: PhaseTable) -> Floats:
    return p.v * np.sqrt(-1000.0 * p.cp / (p.cv * p.v_dP * p.molar_mass))


def speed_of_sound_slope(p: PhaseTable, d: Slopes) -> Floats:
    of_root = d.cp / p.cp - cv_slope(p, d) / p.cv - d.v_dP / p.v_dP - d.molar_mass / p.molar_mass
    return speed_of_sound(p) * (d.v / p.v + 0.5 * of_root)
