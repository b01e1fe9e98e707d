"""Kernels that mark finished states with their weak spots, as the bits of one integer."""

from tieline.constants import R
from tieline.kernels import Indices, Matrix, Struct, Vector, entry, kernel
from tieline.solvers.codes import LIQUIDS_MERGED, VAPOR
from tieline.solvers.report import AQUEOUS, COUNT, HEAD, LABEL, PHASE_V, PHASE_X, STATE_P, STATE_T, WARNINGS

GAS_TOO_DRY = 1
CO2_TOO_WET = 2
GAS_TOO_WET = 4
DISSOLVED_IN_WATER = 8
GAS_IN_LIQUID = 16
POLAR_MIXTURE = 32
ASSOCIATING_VAPOR = 64
CRITICAL_LIQUID = 128
OF_WATER = 256
"""The density field is that of a phase of water."""
DENSITY = 1 << 9
"""The unit of a signed field: the largest error of a phase's density, in steps of DENSITY_STEP."""
DENSITY_STEP = 0.05

_PRESSURISED = 5e5
"""Below this, little dissolves in water, and the error in a gas is that of water's vapour pressure alone."""


class Traits(Struct):
    """By compound. A vector of flags holds 1 for those that have the weakness under this model, and 0 for the rest."""

    tc: Vector
    pc: Vector
    omega: Vector
    water: Vector
    insoluble: Vector
    carbon_dioxide: Vector
    permanent_gas: Vector
    light_solute: Vector
    """The inverse of the mole fraction from which it sets a liquid's bubble pressure."""
    polar: Vector
    associating: Vector

    # Of a cubic.
    b: Vector
    u: Vector
    w: Vector
    shift_a: Vector
    shift_b: Vector
    missing_shift: Vector
    """The volume of the cold liquid less the true one, where no shift takes that out."""
    model_vc: Vector
    """Before any shift."""
    true_vc: Vector

    is_cubic: bool = False
    is_ideal_gas: bool = False
    is_gamma_phi: bool = False
    water_has_general_alpha: bool = False


@kernel
def _mean(x: Vector, values: Vector) -> float:
    total = 0.0
    for i in range(len(values)):
        total += x[i] * values[i]
    return total


@kernel
def _cubic_density_error(traits: Traits, T: float, P: float, v: float, x: Vector) -> float:
    """The excess of the critical volume, fading with the distance d = (dP/d rho)/(R Tc) of Chou and Prausnitz 1989.

    The four constants were fitted to six fluids of CoolProp, under pr78 and srk.
    """
    model_vc = _mean(x, traits.model_vc)
    if v > 3.0 * model_vc:
        return 0.0
    shift = T * _mean(x, traits.shift_a) + _mean(x, traits.shift_b)
    missing, u, w = _mean(x, traits.missing_shift), _mean(x, traits.u), _mean(x, traits.w)
    y, Z = (v + shift) / _mean(x, traits.b), P * (v + shift) / (R * T)
    repulsion = y / (y - 1.0)
    stiffness = repulsion**2 - (repulsion - Z) * y * (2.0 * y + u) / (y * y + u * y + w)
    distance = max(stiffness, 0.0) * T / _mean(x, traits.tc)
    excess = missing + 1.4 * (model_vc - shift - missing - _mean(x, traits.true_vc)) / (1.0 + distance / 0.3)
    return float(-excess / v / (1.0 + ((v + shift) / (1.35 * model_vc)) ** 8))


@kernel
def _ideal_density_error(traits: Traits, T: float, P: float, x: Vector) -> float:
    """BP/(RT), with B by Abbott's form of Pitzer's correlation, at Kay's critical point."""
    Tr = T / _mean(x, traits.tc)
    B = 0.083 - 0.422 / Tr**1.6 + _mean(x, traits.omega) * (0.139 - 0.172 / Tr**4.2)
    return float(B * P / (_mean(x, traits.pc) * Tr))


@kernel
def _mark_density(traits: Traits, T: float, P: float, v: float, x: Vector) -> int:
    error = 0.0
    if traits.is_cubic:
        error = _cubic_density_error(traits, T, P, v, x)
    elif traits.is_ideal_gas and P * v > 0.99 * R * T:
        error = _ideal_density_error(traits, T, P, x)
    if not abs(error) >= DENSITY_STEP:
        return 0
    steps = round(min(max(error, -0.5), 0.5) / DENSITY_STEP)
    return steps * DENSITY + OF_WATER * (_mean(x, traits.water) > 0.5)


@kernel
def _mark_beside_water(traits: Traits, T: float, P: float, v: float, x: Vector, is_vapor: bool) -> int:
    """Judge a phase that an aqueous one saturates."""
    if P < _PRESSURISED or _mean(x, traits.water) > 0.5:
        return 0
    marks = DISSOLVED_IN_WATER * (_mean(x, traits.insoluble) > 0.5)
    if _mean(x, traits.carbon_dioxide) > 0.5 and v < 2.0 * _mean(x, traits.model_vc):
        return marks | CO2_TOO_WET
    if is_vapor and P > 5e6 and _mean(x, traits.permanent_gas) > 0.5:
        return marks | GAS_TOO_WET
    return marks | GAS_TOO_DRY * (is_vapor and traits.water_has_general_alpha and T < 335.0)


@kernel
def _mark_liquid(traits: Traits, T: float, x: Vector) -> int:
    """Judge a liquid in equilibrium with another phase."""
    marks, largest = 0, 0.0
    for i in range(len(traits.tc)):
        largest = max(largest, x[i])
    if _mean(x, traits.light_solute) > 1.0 and _mean(x, traits.water) < 0.5:
        marks |= GAS_IN_LIQUID
    if _mean(x, traits.polar) > 0.01 and largest < 0.999:
        marks |= POLAR_MIXTURE
    if traits.is_gamma_phi and largest < 0.999 and 0.9 * _mean(x, traits.tc) < T:
        marks |= CRITICAL_LIQUID
    return marks


@entry
def mark_flash(traits: Traits, row: Vector) -> int:
    """A failed flash has no phases, and so no marks."""
    T, P, count, width = row[STATE_T], row[STATE_P], int(row[COUNT]), PHASE_X + len(traits.tc)
    marks, density, has_water = 0, 0, False
    for k in range(count):
        has_water = has_water or row[HEAD + k * width + AQUEOUS] != 0.0
    judged = count
    if int(row[WARNINGS]) & LIQUIDS_MERGED:  # their sum is no phase of the model
        judged -= 1
        has_water = has_water or _mean(row[HEAD + judged * width + PHASE_X :], traits.water) > 0.01
    for k in range(judged):
        block = row[HEAD + k * width :]
        x, v, is_vapor = block[PHASE_X:], block[PHASE_V], block[LABEL] == VAPOR
        own = _mark_density(traits, T, P, v, x)
        if abs(own // DENSITY) > abs(density // DENSITY):
            density = own
        if is_vapor and _mean(x, traits.associating) > 0.05:
            marks |= ASSOCIATING_VAPOR
        if has_water and traits.is_cubic:
            marks |= _mark_beside_water(traits, T, P, v, x, is_vapor)
        if count > 1 and not is_vapor:
            marks |= _mark_liquid(traits, T, x)
    return marks + density


@entry
def mark_flashes(traits: Traits, table: Matrix, marks: Indices) -> None:
    for point in range(len(table)):
        marks[point] = mark_flash(traits, table[point])


@entry
def mark_densities(traits: Traits, T: Vector, P: Vector, v: Vector, x: Matrix, marks: Indices) -> None:
    for point in range(len(T)):
        marks[point] = _mark_density(traits, T[point], P[point], v[point], x[point])
