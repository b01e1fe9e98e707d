"""The stability test: where to start trial phases, and which results count."""

import math

from tieline.kernels import Vector, inline, kernel
from tieline.models.contract import (
    BY_AMOUNTS,
    LIQUID_ROOT,
    STABLE_ROOT,
    VAPOR_ROOT,
    differentiate,
    evaluate,
    evaluate_at_volume,
    is_liquid,
    volume_at,
)
from tieline.models.sums import dot
from tieline.solvers.linear import cholesky_solve
from tieline.solvers.phases import follow_root, gibbs, is_aqueous, round_off, separation
from tieline.solvers.tangent_plane import descend, factor_curvature
from tieline.solvers.workspace import Phase, Workspace

ANY_PHASE = STABLE_ROOT
"""As the kind of phase to seek, beside LIQUID_ROOT and VAPOR_ROOT."""

_GAS_ONLY = 1.3
"""Above this reduced temperature a phase rich in the compound is a gas, which the vapour trials find."""
_FAR_FROM_SPLITTING = 0.5
_CLOSE_TO_SPLITTING = 0.15
_SOFT_REACH = 0.3
_DISTINCT = 0.35
_DENSE_GAS = 2.0
_INVOLATILE = -25.0
"""A ln K, such as that of C20 at 220 K."""
_TOPPING = 3.5


@kernel
def set_wilson(ws: Workspace, T: float, P: float) -> None:
    """Fill `wilson` with ln K from Wilson's 1968 estimate."""
    compounds, ln_P = ws.compounds, math.log(P)
    for i in range(ws.n):
        c = ws.present[i]
        ws.wilson[i] = compounds.ln_pc[c] - ln_P + 5.373 * (1.0 + compounds.omega[c]) * (1.0 - compounds.tc[c] / T)


@kernel
def _set_tangent(ws: Workspace) -> None:
    """Fill the tangent plane, and how far below it the phases themselves may lie, being converged only so far."""
    first, residual = ws.phases[0], 0.0
    for i in range(ws.n):
        ws.tangent[i] = first.ln_x[i] + first.ln_phi[i]
    for k in range(ws.count):
        phase = ws.phases[k]
        phase.curvature = -1.0
        residual = max(residual, abs(gibbs(ws, phase) - _height(ws, phase)))
    ws.noise = round_off(ws)
    ws.margin = 10.0 * ws.noise + 4.0 * residual


@inline
def _height(ws: Workspace, phase: Phase) -> float:
    return dot(ws.tangent, phase.x, ws.n)


@kernel
def _try(ws: Workspace, root: int, kind: int) -> float:
    """Descend from the trial. Return its distance if that proves instability, NaN if undecided, else 0."""
    distance = descend(ws, root if kind == ANY_PHASE else kind)
    if distance >= -ws.margin or (kind != ANY_PHASE and is_liquid(ws.trial) != (kind == LIQUID_ROOT)):
        return 0.0
    follow_root(ws.trial)
    return distance


@kernel
def _try_wilson(ws: Workspace, phase: Phase, power: float, kind: int) -> float:
    """Try a phase more volatile than this one and one less so, the likelier first."""
    power = power if is_liquid(phase) else -power
    for _ in range(2):
        for i in range(ws.n):
            ws.trial.ln_x[i] = phase.ln_x[i] + power * ws.wilson[i]
        distance = _try(ws, VAPOR_ROOT if power > 0.0 else LIQUID_ROOT, kind)
        if distance != 0.0:
            return distance
        power = -power
    return 0.0


@kernel
def _try_other_density(ws: Workspace, phase: Phase, kind: int) -> float:
    """Near the critical point of a nearly pure or azeotropic phase, try what would coexist across that point.

    There is no second root to try there yet, and Wilson's K-values may not change the density at all.
    """
    if not (abs(phase.reduced_T - 1.0) < 0.02 and 0.6 < phase.reduced_v < 2.0):
        return 0.0
    trial, beyond = ws.trial, 1.2 * max(phase.reduced_v, 1.0 / phase.reduced_v)
    for i in range(ws.n):
        trial.x[i] = phase.x[i]
    evaluate_at_volume(ws.fluid, trial, volume_at(phase, beyond if phase.reduced_v < 1.0 else 1.0 / beyond))
    for i in range(ws.n):
        trial.ln_x[i] = ws.tangent[i] - trial.ln_phi[i]
    return _try(ws, VAPOR_ROOT if phase.reduced_v < 1.0 else LIQUID_ROOT, kind)


@kernel
def _try_softest_direction(ws: Workspace, phase: Phase, kind: int) -> float:
    """Try both ways along the direction in which the phase comes nearest to splitting, as near a critical point."""
    n, mode = ws.n, ws.vector
    differentiate(ws.fluid, phase, BY_AMOUNTS)
    shift = 0.01
    while not factor_curvature(ws, phase, shift):
        shift *= 4.0
        if shift > 1e3:
            return math.nan
    for i in range(n):
        mode[i] = ws.scratch[i] * ws.wilson[i] + 0.1
    for _ in range(4):  # inverse iteration
        cholesky_solve(ws.matrix, n, mode)
    length = 0.0
    for i in range(n):
        length += mode[i] * mode[i]
    for i in range(n):
        ws.mode[i] = 0.0  # the change of ln x, formed from that of ln phi so that it is finite for a trace
        for j in range(n):
            ws.mode[i] -= phase.ln_phi_dn[i, j] * ws.scratch[j] * mode[j] / math.sqrt(length)
    for reach in (_SOFT_REACH, -_SOFT_REACH):
        for i in range(n):
            ws.trial.ln_x[i] = phase.ln_x[i] + reach * ws.mode[i]
        distance = _try(ws, phase.root, kind)
        if distance != 0.0:
            return distance
    return 0.0


@kernel
def _try_pure_liquid(ws: Workspace, compound: int, kind: int) -> float:
    trial = ws.trial
    for i in range(ws.n):
        trial.x[i] = 0.0
    trial.x[compound] = 1.0
    evaluate(ws.fluid, trial, ws.P, LIQUID_ROOT)
    # Others enter as they would dissolve, but only so far that the trial stays rich in this compound.
    own = ws.tangent[compound] - trial.ln_phi[compound]
    for i in range(ws.n):
        trial.ln_x[i] = min(ws.tangent[i] - trial.ln_phi[i] - own, -2.0)
    trial.ln_x[compound] = 0.0
    return _try(ws, LIQUID_ROOT, kind)


@kernel
def _try_between(ws: Workspace, first: Vector, second: Vector, kind: int) -> float:
    """Try liquids between two ln x. Beside a gas, an oil's lighter part can form one, without its heavy end."""
    for weight in (0.5, 0.22, 0.78):
        for i in range(ws.n):
            ws.trial.ln_x[i] = weight * first[i] + (1.0 - weight) * second[i]
        distance = _try(ws, LIQUID_ROOT, kind)
        if distance != 0.0:
            return distance
    return 0.0


@kernel
def _try_short_of_trial(ws: Workspace, kind: int) -> float:
    """If the last trial came to rest as a phase of its own, a lower one may lie between it and a liquid."""
    for k in range(ws.count):
        if separation(ws, ws.trial, ws.phases[k]) < _DISTINCT:
            return 0.0
    for i in range(ws.n):
        ws.mode[i] = ws.trial.ln_x[i]
    distance = 0.0
    for k in range(ws.count):
        if distance == 0.0 and is_liquid(ws.phases[k]) and not is_aqueous(ws, ws.phases[k]):
            distance = _try_between(ws, ws.mode, ws.phases[k].ln_x, kind)
    return distance


@kernel
def _try_topped(ws: Workspace, oil: Phase, kind: int) -> float:
    """Try a cold oil with less of its heavy end. Wilson's K-values span so much there that their trials overshoot."""
    lowest = 0.0
    for i in range(ws.n):
        lowest = min(lowest, ws.wilson[i])
    if lowest > _INVOLATILE:
        return 0.0
    for i in range(ws.n):
        ws.trial.ln_x[i] = oil.ln_x[i] - _TOPPING * ws.wilson[i] / lowest
    return _try(ws, LIQUID_ROOT, kind)


@kernel
def _try_watered(ws: Workspace, phase: Phase, kind: int) -> float:
    """Try between the phase and the nearest thing to free water. An alcohol can draw water out into such a liquid."""
    distance = _try_pure_liquid(ws, ws.water, kind)
    if distance != 0.0:
        return distance
    for i in range(ws.n):
        ws.trial.ln_x[i] = 0.7 * phase.ln_x[i] + 0.3 * ws.trial.ln_x[i]
    return _try(ws, LIQUID_ROOT, kind)


@kernel
def _try_hard(ws: Workspace, kind: int) -> float:
    """Try the ideal gas, each pure liquid, points between the phases and those trials, and points near each."""
    for i in range(ws.n):
        ws.trial.ln_x[i] = ws.tangent[i]
    distance = _try(ws, VAPOR_ROOT, kind)
    if distance == 0.0 and ws.trial.reduced_v < _DENSE_GAS:
        distance = _try_short_of_trial(ws, kind)
    for compound in range(ws.n):
        if distance == 0.0 and compound != ws.water and _GAS_ONLY * ws.compounds.tc[ws.present[compound]] > ws.T:
            distance = _try_pure_liquid(ws, compound, kind)
            if distance == 0.0:
                distance = _try_short_of_trial(ws, kind)
    for k in range(ws.count):
        for m in range(k):
            if distance == 0.0:
                distance = _try_between(ws, ws.phases[k].ln_x, ws.phases[m].ln_x, kind)
        is_oil = is_liquid(ws.phases[k]) and not is_aqueous(ws, ws.phases[k])
        if distance == 0.0 and is_oil:
            distance = _try_topped(ws, ws.phases[k], kind)
        if distance == 0.0 and is_oil and ws.water >= 0:
            distance = _try_watered(ws, ws.phases[k], kind)
        if distance == 0.0 and ws.phases[k].curvature < _FAR_FROM_SPLITTING:
            distance = _try_wilson(ws, ws.phases[k], 1.0 / 3.0, kind)
        if distance == 0.0 and ws.phases[k].curvature < _CLOSE_TO_SPLITTING:
            distance = _try_softest_direction(ws, ws.phases[k], kind)
    return distance


@kernel
def _try_other_roots(ws: Workspace) -> float:
    trial = ws.trial
    for k in range(ws.count):
        phase = ws.phases[k]
        if phase.has_other_root:
            for i in range(ws.n):
                trial.x[i], trial.ln_x[i] = phase.x[i], phase.ln_x[i]
            trial.root = VAPOR_ROOT if phase.reduced_v < 1.0 else LIQUID_ROOT
            evaluate(ws.fluid, trial, ws.P, trial.root)
            distance = gibbs(ws, trial) - gibbs(ws, phase)
            if distance < -ws.margin:
                return distance
    return 0.0


@kernel
def find_new_phase(ws: Workspace, kind: int) -> float:
    """Seek a phase that would lower the Gibbs energy of a state in equilibrium, and leave it in `trial`.

    Return its tangent-plane distance; 0 if the state is stable; NaN if a trial stayed undecided.
    """
    thorough = ws.request.thorough
    _set_tangent(ws)
    distance = _try_other_roots(ws) if kind == ANY_PHASE else 0.0
    vapor_and_liquid = ws.count == 2 and not (is_liquid(ws.phases[0]) and is_liquid(ws.phases[1]))
    if distance != 0.0 or ws.n == 1 or (vapor_and_liquid and not thorough and ws.water < 0):
        return distance
    set_wilson(ws, ws.T, ws.P)
    if ws.water >= 0:
        distance = _try_pure_liquid(ws, ws.water, kind)
    for k in range(ws.count):
        if distance == 0.0:
            distance = _try_wilson(ws, ws.phases[k], 1.0, kind)
        if distance == 0.0:
            distance = _try_other_density(ws, ws.phases[k], kind)
    if distance == 0.0 and thorough:
        distance = _try_hard(ws, kind)
    return distance


@kernel
def is_locally_stable(ws: Workspace) -> bool:
    """Tell whether every phase is stable against small changes. Equal fugacities alone also hold at saddle points."""
    for k in range(ws.count):
        differentiate(ws.fluid, ws.phases[k], BY_AMOUNTS)
        if not factor_curvature(ws, ws.phases[k], 1e-10):
            return False
    return True
