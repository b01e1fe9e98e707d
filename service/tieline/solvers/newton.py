"""Newton's method on a fixed set of phases, for any two specifications.

The unknowns are ln K against phase 0, the phase fractions, ln T and ln P. With the fractions among them,
nothing changes where H(T) steps: at a pure compound's boiling point, or a binary's three-phase temperature.
"""

import math

from tieline.kernels import Vector, inline, kernel
from tieline.models.contract import BY_AMOUNTS, BY_T_AND_P, differentiate
from tieline.solvers.codes import SPEC_P, SPEC_T, SPEC_VF
from tieline.solvers.distribution import set_compositions, set_shares
from tieline.solvers.feed import is_in_range
from tieline.solvers.linear import lu, lu_solve
from tieline.solvers.phases import evaluate_phases, follow_root, least_separation, round_off, set_conditions
from tieline.solvers.specification import mismatch, mismatch_by_amounts, mismatch_slopes
from tieline.solvers.split import SAME_PHASE, TOLERANCE
from tieline.solvers.workspace import Workspace

_MOST_STEPS = 40
_LONGEST_LN_T_STEP = 0.15
_LONGEST_LN_P_STEP = 2.0
_MOST_BLOCKED_STEPS = 4


@inline
def unknown_count(ws: Workspace) -> int:
    return ws.n * (ws.count - 1) + ws.count + 2


@kernel
def _set_composition_slopes(ws: Workspace, held: int) -> None:
    """Fill `by_ln_k[k, m]` and `by_beta[k, m]`: how x of phase k moves with the unknowns of phase m."""
    for k in range(ws.count):
        x = ws.phases[k].x
        for m in range(ws.count):
            other, by_ln_k, by_beta = ws.phases[m], ws.by_ln_k[k, m], ws.by_beta[k, m]
            own, beta, free = 1.0 if k == m else 0.0, other.beta, 0.0 if m == held else 1.0
            for i in range(ws.n):
                shared = x[i] / ws.z[i] * other.x[i]
                by_ln_k[i] = own * x[i] - beta * shared
                by_beta[i] = -free * shared


@kernel
def _add_through_x(ws: Workspace, row: Vector, k: int, slopes: Vector, factor: float) -> None:
    """Add to a row of the Jacobian a term that has these slopes by x of phase k."""
    n = ws.n
    for m in range(1, ws.count):
        block, by_ln_k = row[(m - 1) * n :], ws.by_ln_k[k, m]
        for i in range(n):
            block[i] += factor * slopes[i] * by_ln_k[i]
    for m in range(ws.count):
        by_beta, total = ws.by_beta[k, m], 0.0
        for i in range(n):
            total += slopes[i] * by_beta[i]
        row[n * (ws.count - 1) + m] += factor * total


@kernel
def _fill_specification_row(ws: Workspace, row: Vector, kind: int) -> None:
    size, slopes = unknown_count(ws), ws.scratch
    row[size - 2], row[size - 1] = mismatch_slopes(ws, kind)
    by_fraction = row[ws.n * (ws.count - 1) :]
    for k in range(ws.count if kind > SPEC_P else 0):
        phase = ws.phases[k]
        mismatch_by_amounts(ws, kind, k, slopes)
        if kind != SPEC_VF:
            _add_through_x(ws, row, k, slopes, phase.beta)
        for i in range(ws.n):
            by_fraction[k] += phase.x[i] * slopes[i]


@kernel
def factor_jacobian(ws: Workspace, first_kind: int, second_kind: int, held: int) -> bool:
    """Factor the Jacobian of: equal fugacities, the sums of x, and the two specifications.

    Holding the fraction of phase `held`, if that is not -1, replaces the second specification. The drop at a dew
    point can be made of a trace of the feed, and round-off in its fraction would then spoil the other unknowns.
    """
    n, size, matrix, first, ones = ws.n, unknown_count(ws), ws.matrix, ws.phases[0], ws.scratch
    for a in range(size):
        for b in range(size):
            matrix[a, b] = 0.0
    _set_composition_slopes(ws, held)
    for i in range(n):
        ones[i] = 1.0
    for k in range(1, ws.count):
        phase = ws.phases[k]
        for i in range(n):
            row = matrix[(k - 1) * n + i]
            row[(k - 1) * n + i] = 1.0
            _add_through_x(ws, row, k, phase.ln_phi_dn[i], 1.0)
            _add_through_x(ws, row, 0, first.ln_phi_dn[i], -1.0)
            row[size - 2] = ws.T * (phase.ln_phi_dT[i] - first.ln_phi_dT[i])
            row[size - 1] = ws.P * (phase.ln_phi_dP[i] - first.ln_phi_dP[i])
    for k in range(ws.count):
        _add_through_x(ws, matrix[n * (ws.count - 1) + k], k, ones, 1.0)
    _fill_specification_row(ws, matrix[size - 2], first_kind)
    if held < 0:
        _fill_specification_row(ws, matrix[size - 1], second_kind)
    else:
        matrix[size - 1, n * (ws.count - 1) + held] = 1.0
    ws.factorisations += 1
    return lu(matrix, size, ws.pivots)


@kernel
def _fill_residuals(ws: Workspace, first_kind: int, first: float, second_kind: int, second: float) -> float:
    """Leave the residuals, negated, in `vector`, and return the largest."""
    n, size, vector, reference = ws.n, unknown_count(ws), ws.vector, ws.phases[0]
    evaluate_phases(ws)
    for k in range(ws.count):
        phase = ws.phases[k]
        differentiate(ws.fluid, phase, BY_AMOUNTS + BY_T_AND_P)
        if k > 0:
            block = vector[(k - 1) * n :]
            for i in range(n):
                block[i] = (reference.ln_x[i] - phase.ln_x[i]) + (reference.ln_phi[i] - phase.ln_phi[i])
        vector[n * (ws.count - 1) + k] = 0.0
    vector[size - 2] = -mismatch(ws, first_kind, first)
    vector[size - 1] = -mismatch(ws, second_kind, second)
    largest, total = 0.0, 0.0
    for a in range(size):
        largest = max(largest, abs(vector[a]))
        total += vector[a]
    return math.nan if math.isnan(total) else largest


@kernel
def _move_phases(ws: Workspace, length: float) -> bool:
    """Take this much of the step in K and the fractions. Tell whether a fraction had to be kept from passing zero."""
    n, by_fraction, blocked = ws.n, ws.vector[ws.n * (ws.count - 1) :], False
    for k in range(ws.count):
        phase, change = ws.phases[k], length * by_fraction[k]
        if phase.beta > 0.0:  # an incipient phase stays so
            blocked = blocked or phase.beta + change <= 0.0
            phase.beta = phase.beta + change if phase.beta + change > 0.0 else 0.1 * phase.beta
        for i in range(n):
            ws.ln_share[k, i] = phase.ln_x[i] + (length * ws.vector[(k - 1) * n + i] if k > 0 else 0.0)
    set_shares(ws)
    set_compositions(ws)
    return blocked


@kernel
def solve_phases(ws: Workspace, first_kind: int, first: float, second_kind: int, second: float) -> bool:
    """Converge the present phases, which must add up to the feed. On failure T and P show where it was heading."""
    size, step, last_move, blocked_steps = unknown_count(ws), ws.vector, math.inf, 0
    held = -1
    for k in range(ws.count):
        if ws.phases[k].beta == 0.0 and second_kind >= SPEC_VF:
            held = k
    for _ in range(_MOST_STEPS):
        residual = _fill_residuals(ws, first_kind, first, second_kind, second)
        apart = least_separation(ws)
        if math.isnan(residual) or apart < SAME_PHASE:
            return False
        # The residual also vanishes on the way to the trivial solution, but the steps stay as large as the gap.
        if residual < max(TOLERANCE, 100.0 * round_off(ws)) and last_move < min(1e-4, 0.01 * apart):
            for k in range(ws.count):
                follow_root(ws.phases[k])
            return True
        if not factor_jacobian(ws, first_kind, second_kind, held):
            return False
        lu_solve(ws.matrix, size, ws.pivots, step)
        last_move = 0.0
        for a in range(size):
            is_fraction = size - ws.count - 2 <= a < size - 2  # of phases that are alike, it means little
            last_move = max(last_move, abs(step[a]) * (min(1.0, 100.0 * apart) if is_fraction else 1.0))
        length = 1.0 / max(1.0, abs(step[size - 2]) / _LONGEST_LN_T_STEP, abs(step[size - 1]) / _LONGEST_LN_P_STEP)
        T = first if first_kind == SPEC_T else ws.T * math.exp(length * step[size - 2])
        P = first if first_kind == SPEC_P else ws.P * math.exp(length * step[size - 1])
        if not is_in_range(T, P):
            return False
        set_conditions(ws, T, P)
        if ws.count > 1 and _move_phases(ws, length):
            blocked_steps += 1
            if blocked_steps == _MOST_BLOCKED_STEPS:
                return False
    return False
