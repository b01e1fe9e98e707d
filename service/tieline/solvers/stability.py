"""The stability test: where to start trial phases, and which results count."""

import math

from tieline.kernels import inline, kernel
from tieline.models.contract import BY_AMOUNTS, LIQUID_ROOT, STABLE_ROOT, VAPOR_ROOT, differentiate, evaluate
from tieline.solvers.phases import follow_root, gibbs, is_liquid
from tieline.solvers.tangent_plane import descend, factor_curvature
from tieline.solvers.workspace import Phase, Workspace

ANY_PHASE = STABLE_ROOT
"""As the kind of phase to seek, beside LIQUID_ROOT and VAPOR_ROOT."""

# A split is converged to 1e-10 in ln f, so its own phases can lie that far below its tangent plane.
_FEED_MARGIN = 1e-11
_SPLIT_MARGIN = 1e-9


@kernel
def set_wilson(ws: Workspace, T: float, P: float) -> None:
    """Fill `wilson` with ln K from Wilson's 1968 estimate."""
    compounds, ln_P = ws.compounds, math.log(P)
    for i in range(ws.n):
        c = ws.present[i]
        ws.wilson[i] = compounds.ln_pc[c] - ln_P + 5.373 * (1.0 + compounds.omega[c]) * (1.0 - compounds.tc[c] / T)


@kernel
def round_off(ws: Workspace) -> float:
    """Return the noise in a Gibbs energy or a ln f of this state."""
    largest = 1.0
    for k in range(ws.count):
        for i in range(ws.n):
            largest = max(largest, abs(ws.phases[k].ln_phi[i]))
    return 4e-15 * largest


@inline
def _margin(ws: Workspace, noise: float) -> float:
    return max(_FEED_MARGIN, 100.0 * noise) if ws.count == 1 else max(_SPLIT_MARGIN, 1000.0 * noise)


@kernel
def _try(ws: Workspace, root: int, kind: int, noise: float) -> float:
    """Descend from the trial. Return its distance if that proves instability, NaN if undecided, else 0."""
    distance = descend(ws, root if kind == ANY_PHASE else kind, noise)
    if distance >= -_margin(ws, noise) or (kind != ANY_PHASE and is_liquid(ws.trial) != (kind == LIQUID_ROOT)):
        return 0.0
    follow_root(ws.trial)
    return distance


@kernel
def _try_wilson(ws: Workspace, phase: Phase, power: float, kind: int, noise: float) -> float:
    """Try a phase more volatile than this one and one less so, the likelier first."""
    power = power if phase.reduced_T < 1.0 and phase.reduced_v < 1.0 else -power
    for _ in range(2):
        for i in range(ws.n):
            ws.trial.ln_x[i] = phase.ln_x[i] + power * ws.wilson[i]
        distance = _try(ws, VAPOR_ROOT if power > 0.0 else LIQUID_ROOT, kind, noise)
        if distance != 0.0:
            return distance
        power = -power
    return 0.0


@kernel
def _try_pure_liquid(ws: Workspace, compound: int, kind: int, noise: float) -> float:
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
    return _try(ws, LIQUID_ROOT, kind, noise)


@kernel
def _try_hard(ws: Workspace, kind: int, noise: float) -> float:
    """Try the ideal gas, each pure liquid, points between the phases, and points near each."""
    for i in range(ws.n):
        ws.trial.ln_x[i] = ws.tangent[i]
    distance = _try(ws, VAPOR_ROOT, kind, noise)
    for compound in range(ws.n):
        if distance == 0.0 and compound != ws.water:
            distance = _try_pure_liquid(ws, compound, kind, noise)
    for k in range(ws.count):
        for m in range(k):
            if distance == 0.0:
                for i in range(ws.n):
                    ws.trial.ln_x[i] = 0.5 * (ws.phases[k].ln_x[i] + ws.phases[m].ln_x[i])
                distance = _try(ws, LIQUID_ROOT, kind, noise)
        if distance == 0.0:
            distance = _try_wilson(ws, ws.phases[k], 1.0 / 3.0, kind, noise)
    return distance


@kernel
def _try_other_roots(ws: Workspace, noise: float) -> float:
    trial = ws.trial
    for k in range(ws.count):
        phase = ws.phases[k]
        if phase.has_other_root:
            for i in range(ws.n):
                trial.x[i], trial.ln_x[i] = phase.x[i], phase.ln_x[i]
            trial.root = VAPOR_ROOT if phase.reduced_v < 1.0 else LIQUID_ROOT
            evaluate(ws.fluid, trial, ws.P, trial.root)
            distance = gibbs(ws, trial) - gibbs(ws, phase)
            if distance < -_margin(ws, noise):
                return distance
    return 0.0


@kernel
def find_new_phase(ws: Workspace, kind: int) -> float:
    """Seek a phase that would lower the Gibbs energy of a state in equilibrium, and leave it in `trial`.

    Return its tangent-plane distance; 0 if the state is stable; NaN if a trial stayed undecided.
    """
    noise, thorough = round_off(ws), ws.request.liquids_allowed > 1
    distance = _try_other_roots(ws, noise) if kind == ANY_PHASE else 0.0
    if distance != 0.0 or ws.n == 1 or (ws.count > 1 and not thorough and ws.water < 0):
        return distance
    for i in range(ws.n):
        ws.tangent[i] = ws.phases[0].ln_x[i] + ws.phases[0].ln_phi[i]
    for k in range(ws.count):
        ws.phases[k].curvature = -1.0
    set_wilson(ws, ws.T, ws.P)
    if ws.water >= 0:
        distance = _try_pure_liquid(ws, ws.water, kind, noise)
    for k in range(ws.count):
        if distance == 0.0:
            distance = _try_wilson(ws, ws.phases[k], 1.0, kind, noise)
    if distance == 0.0 and thorough:
        distance = _try_hard(ws, kind, noise)
    return distance


@kernel
def is_locally_stable(ws: Workspace) -> bool:
    """Tell whether every phase is stable against small changes. Equal fugacities alone also hold at saddle points."""
    for k in range(ws.count):
        differentiate(ws.fluid, ws.phases[k], BY_AMOUNTS)
        if not factor_curvature(ws, ws.phases[k], 1e-10):
            return False
    return True
