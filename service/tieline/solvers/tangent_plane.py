"""Descent of the tangent-plane distance from one trial phase (Michelsen 1982)."""

import math

from tieline.constants import R
from tieline.kernels import inline, kernel
from tieline.models.contract import BY_AMOUNTS, STABLE_ROOT, differentiate, evaluate
from tieline.solvers.linear import cholesky, cholesky_solve
from tieline.solvers.phases import noise_of, normalise
from tieline.solvers.workspace import Phase, Workspace

_MOST_STEPS = 200
_SUBSTITUTIONS = 7
_PLAINLY_UNSTABLE = -0.01
_LONGEST_STEP = 0.5
_FLAT = 1e-11


@kernel
def factor_curvature(ws: Workspace, phase: Phase, shift: float) -> bool:
    """Factor (1 + shift) I + sqrt(x_i x_j) dlnphi_i/dn_j, leaving sqrt(x) in `scratch`."""
    root_x = ws.scratch
    ws.factorisations += 1
    for i in range(ws.n):
        root_x[i] = math.sqrt(phase.x[i])
    for i in range(ws.n):
        row, source, scale = ws.matrix[i], phase.ln_phi_dn[i], root_x[i]
        for j in range(i + 1):
            row[j] = scale * root_x[j] * source[j]
        row[i] += 1.0 + shift
    return cholesky(ws.matrix, ws.n)


@kernel
def _least_curvature(ws: Workspace, phase: Phase) -> float:
    """Estimate it by inverse iteration from the way to the trial, along which the softest mode already prevails."""
    differentiate(ws.fluid, phase, BY_AMOUNTS)
    if not factor_curvature(ws, phase, 0.0):
        return 0.0
    vector, before, after = ws.vector, 0.0, 0.0
    for i in range(ws.n):
        vector[i] = ws.scratch[i] * (ws.trial.ln_x[i] - phase.ln_x[i])
    for _ in range(2):
        cholesky_solve(ws.matrix, ws.n, vector)
        before, after = after, 0.0
        for i in range(ws.n):
            after += vector[i] * vector[i]
    return min(math.sqrt(before / after), 1.0)


@inline
def _falls_into_known_phase(ws: Workspace, distance: float) -> bool:
    """Tell whether the trial lies in the parabolic bowl around a known phase. Near a critical point it is small."""
    trial = ws.trial
    for k in range(ws.count):
        phase = ws.phases[k]
        if abs(trial.v - phase.v) > 0.2 * phase.v:
            continue
        apart, slope = 0.0, 0.0
        for i in range(ws.n):
            difference = trial.x[i] - phase.x[i]
            apart += difference * (trial.ln_x[i] - phase.ln_x[i])
            slope += difference * ws.gradient[i]
        if apart < 0.05 and abs(2.0 * distance - slope) < 0.2 * slope:
            if phase.curvature < 0.0:
                phase.curvature = _least_curvature(ws, phase)
            # A nearly pure fluid changes its density, not its composition, and softens towards its critical point.
            stiffness = -phase.P_dv * phase.v**2 / (R * ws.T)
            if apart < 0.1 * phase.curvature**2 and abs(trial.v - phase.v) < 0.5 * stiffness * phase.v:
                return True
    return False


@inline
def _extrapolation(ws: Workspace) -> float:
    """Return how many substitutions' worth to step at once, from the rate at which the last two shrank."""
    along, before, now = 0.0, 0.0, 0.0
    for i in range(ws.n):
        weighted = ws.trial.x[i] * ws.step[0, i]
        along -= weighted * ws.gradient[i]
        before += weighted * ws.step[0, i]
        now += ws.trial.x[i] * ws.gradient[i] ** 2
    rate = along / before
    return max(1.0, min(1.0 / (1.0 - min(rate, 0.9)), _LONGEST_STEP / math.sqrt(now))) if rate > 0.0 else 1.0


@kernel
def _newton_step(ws: Workspace, residual: float) -> None:
    """Replace the substitution step by Newton's. Formed from the change of ln phi, it keeps the digits of traces."""
    n, trial, step, change = ws.n, ws.trial, ws.step[0], ws.vector
    differentiate(ws.fluid, trial, BY_AMOUNTS)
    shift = 0.0
    while not factor_curvature(ws, trial, shift):
        shift = max(4.0 * shift, min(residual, 0.1), 1e-9)
        if shift > 1e3:
            return
    for i in range(n):
        change[i] = -ws.scratch[i] * ws.gradient[i]
    cholesky_solve(ws.matrix, n, change)
    length = 0.0
    for i in range(n):
        length += change[i] * change[i]
        change[i] *= ws.scratch[i]
    scale = min(1.0, _LONGEST_STEP / math.sqrt(length)) / (1.0 + shift)
    for i in range(n):
        row, total = trial.ln_phi_dn[i], ws.gradient[i]
        for j in range(n):
            total += row[j] * change[j]
        step[i] = -scale * total


@kernel
def descend(ws: Workspace, root: int) -> float:
    """Lower the distance from `trial.ln_x` until its sign is plain, and return it; NaN if it never is."""
    n, trial, gradient, origin, step = ws.n, ws.trial, ws.gradient, ws.origin[0], ws.step[0]
    lowest, length, was_dense, use_newton = math.inf, 1.0, False, False
    for iteration in range(_MOST_STEPS):
        normalise(ws, trial)
        evaluate(ws.fluid, trial, ws.P, root)
        distance = 0.0
        for i in range(n):
            gradient[i] = trial.ln_x[i] + trial.ln_phi[i] - ws.tangent[i]
            distance += trial.x[i] * gradient[i]

        if not (distance <= lowest or distance <= lowest + max(ws.noise, noise_of(ws, trial))):
            if root != STABLE_ROOT and trial.has_other_root and was_dense != (trial.reduced_v < 1.0):
                root = STABLE_ROOT  # the root that was asked for has only now appeared, and is the worse one
                continue
            length = 0.3 * length if length > 1e-6 else 0.0
            use_newton = True
            for i in range(n):
                trial.ln_x[i] = origin[i] + length * step[i]
            continue

        residual = 0.0
        for i in range(n):
            gradient[i] -= distance
            residual = max(residual, abs(gradient[i]))
        if (
            distance < _PLAINLY_UNSTABLE
            or residual < max(0.01 * abs(distance), _FLAT + 100.0 * ws.noise)
            or length == 0.0
        ):
            return distance
        if distance > 0.0 and _falls_into_known_phase(ws, distance):
            return 0.0

        use_newton = use_newton or iteration >= _SUBSTITUTIONS
        stretch = _extrapolation(ws) if iteration % 2 == 0 and iteration > 0 and not use_newton else 1.0
        for i in range(n):
            origin[i], step[i] = trial.ln_x[i], -stretch * gradient[i]
        if use_newton:
            _newton_step(ws, residual)
        for i in range(n):
            trial.ln_x[i] += step[i]
        lowest, length, was_dense = distance, 1.0, trial.reduced_v < 1.0
    return math.nan
