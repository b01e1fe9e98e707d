"""How far a state is from a specification, and how that changes with T, P and the amounts in each phase."""

import math

from tieline.constants import P_REFERENCE, R
from tieline.kernels import Vector, inline, kernel
from tieline.models.ideal_gas import evaluate_ideal_gas
from tieline.solvers.codes import SPEC_H, SPEC_MASS_VF, SPEC_P, SPEC_S, SPEC_T, SPEC_U, SPEC_V, SPEC_VF
from tieline.solvers.phases import mean_molar_mass
from tieline.solvers.workspace import Phase, Workspace


@kernel
def phase_value(ws: Workspace, phase: Phase, kind: int) -> float:
    """Return the molar H, S, V or U of a phase whose residual enthalpy is filled."""
    if kind == SPEC_V:
        return phase.v
    gas, total = ws.gas, 0.0
    evaluate_ideal_gas(gas, ws.present, ws.n, ws.T)
    if kind == SPEC_S:
        for i in range(ws.n):
            total += phase.x[i] * (gas.s[i] - R * (phase.ln_x[i] + phase.ln_phi[i]))
        return total + phase.h_res / ws.T - R * math.log(ws.P / P_REFERENCE)
    for i in range(ws.n):
        total += phase.x[i] * gas.h[i]
    return total + phase.h_res - (ws.P * phase.v if kind == SPEC_U else 0.0)


@kernel
def mismatch(ws: Workspace, kind: int, target: float) -> float:
    """Return the state's excess over the target, without dimension. A vapour fraction is that of phase 0."""
    if kind <= SPEC_P:
        return math.log((ws.T if kind == SPEC_T else ws.P) / target)
    if kind >= SPEC_VF:
        vapor = ws.phases[0]
        weight = mean_molar_mass(ws, vapor.x) / mean_molar_mass(ws, ws.z) if kind == SPEC_MASS_VF else 1.0
        return vapor.beta * weight - target
    total = 0.0
    for k in range(ws.count):
        total += ws.phases[k].beta * phase_value(ws, ws.phases[k], kind)
    if kind == SPEC_V:
        return math.log(total / target)
    return (total - target) / (R if kind == SPEC_S else R * ws.T)


@inline
def _volume(ws: Workspace) -> float:
    total = 0.0
    for k in range(ws.count):
        total += ws.phases[k].beta * ws.phases[k].v
    return total


@kernel
def mismatch_slopes(ws: Workspace, kind: int) -> tuple[float, float]:
    """Return the slopes of `mismatch` by ln T and ln P, with the amounts in the phases held."""
    if kind <= SPEC_P or kind >= SPEC_VF:
        return 1.0 if kind == SPEC_T else 0.0, 1.0 if kind == SPEC_P else 0.0
    T, P, cp, h_dP, v_dT, v_dP = ws.T, ws.P, 0.0, 0.0, 0.0, 0.0
    for k in range(ws.count):
        phase = ws.phases[k]
        cp += phase.beta * phase.cp_res
        h_dP += phase.beta * phase.h_dP
        v_dT += phase.beta * phase.v_dT
        v_dP += phase.beta * phase.v_dP
    if kind == SPEC_V:
        return T * v_dT / _volume(ws), P * v_dP / _volume(ws)
    evaluate_ideal_gas(ws.gas, ws.present, ws.n, T)
    for i in range(ws.n):
        cp += ws.z[i] * ws.gas.cp[i]
    if kind == SPEC_S:
        return cp / R, -P * v_dT / R
    if kind == SPEC_H:
        return cp / R, P * h_dP / (R * T)
    return (cp - P * v_dT) / R, -P * (T * v_dT + P * v_dP) / (R * T)


@kernel
def mismatch_by_amounts(ws: Workspace, kind: int, k: int, slopes: Vector) -> None:
    """Fill the slopes of `mismatch` by the amounts in phase k, less terms that cancel between the phases."""
    phase = ws.phases[k]
    if kind >= SPEC_VF:
        per_weight = 1.0 / mean_molar_mass(ws, ws.z)
        for i in range(ws.n):
            slopes[i] = (k == 0) * (ws.molar_mass[i] * per_weight if kind == SPEC_MASS_VF else 1.0)
        return
    times_h = 0.0 if kind == SPEC_V else -ws.T
    times_v = 1.0 / _volume(ws) if kind == SPEC_V else -ws.P / (R * ws.T) * (kind == SPEC_U)
    times_g = -1.0 if kind == SPEC_S else 0.0
    for i in range(ws.n):
        thermal = times_h * phase.ln_phi_dT[i] + times_g * (phase.ln_x[i] + phase.ln_phi[i])
        slopes[i] = thermal + times_v * phase.partial_v[i]
