"""Sharing the feed among phases at fixed K-values.

`ln_share[k, i]` is ln x of compound i in phase k, less any amount that is the same in all phases.
"""

import math

from tieline.kernels import Vector, inline, kernel
from tieline.kernels.elementary import small_exp
from tieline.solvers.linear import cholesky, cholesky_solve
from tieline.solvers.workspace import MOST_PHASES, Workspace

_MOST_STEPS = 100


@kernel
def set_shares(ws: Workspace) -> None:
    """Scale each compound's largest share to 1, so that nothing overflows."""
    n, highest = ws.n, ws.scratch
    ws.logarithms += n * ws.count
    for i in range(n):
        highest[i] = max(ws.ln_share[0, i], ws.ln_share[ws.count - 1, i])
    for k in range(1, ws.count - 1):
        for i in range(n):
            highest[i] = max(highest[i], ws.ln_share[k, i])
    for k in range(ws.count):
        ln_share, share = ws.ln_share[k], ws.share[k]
        for i in range(n):
            ln_share[i] -= highest[i]
            share[i] = small_exp(ln_share[i])


@inline
def _sum_shares(ws: Workspace, totals: Vector) -> None:
    for i in range(ws.n):
        totals[i] = 0.0
    for k in range(ws.count):
        beta, share = ws.phases[k].beta, ws.share[k]
        for i in range(ws.n):
            totals[i] += beta * share[i]


@kernel
def set_compositions(ws: Workspace) -> None:
    """Fill x from the shares and fractions, and correct the fractions so that the balance holds exactly."""
    n, scale, ln_scale = ws.n, ws.scratch, ws.gradient
    ws.logarithms += n + ws.count
    _sum_shares(ws, scale)
    for i in range(n):
        scale[i] = ws.z[i] / scale[i]
        ln_scale[i] = math.log(scale[i])
    for k in range(ws.count):
        phase, share, ln_share, total = ws.phases[k], ws.share[k], ws.ln_share[k], 0.0
        for i in range(n):
            total += scale[i] * share[i]
        phase.beta *= total
        ln_total, per_total = math.log(total), 1.0 / total
        for i in range(n):
            phase.x[i] = scale[i] * share[i] * per_total
            phase.ln_x[i] = ln_scale[i] + ln_share[i] - ln_total


@kernel
def _rachford_rice(ws: Workspace) -> None:
    """Solve for the smaller of two fractions, which keeps its digits however small it is."""
    n, z, at_half = ws.n, ws.z, 0.0
    for i in range(n):
        at_half += z[i] * (ws.share[1, i] - ws.share[0, i]) / (ws.share[1, i] + ws.share[0, i])
    minor = 1 if at_half < 0.0 else 0
    small, large = ws.share[minor], ws.share[1 - minor]
    low, high, pole = 0.0, 0.5, 1.0
    for i in range(n):
        if small[i] > large[i]:
            per_gap = 1.0 / (small[i] - large[i])
            low = max(low, (z[i] * small[i] - large[i]) * per_gap)  # or the compound's x would pass 1
            pole = min(pole, large[i] * per_gap)

    beta, floor_untried = min(max(ws.phases[minor].beta, low), high), True
    for _ in range(_MOST_STEPS):
        value, slope = 0.0, 0.0
        for i in range(n):
            term = (small[i] - large[i]) / (large[i] + beta * (small[i] - large[i]))
            value += z[i] * term
            slope += z[i] * term * term
        floor_untried = floor_untried and beta > low and value <= 0.0
        if value > 0.0:
            low = beta
        else:
            high = beta
        # Newton on the sum times the distance to its nearest pole, which is nearly straight.
        step = value / (slope - value / (beta + pole))
        if low <= beta + step <= high:
            beta += step
            if abs(step) <= 1e-7 * beta:
                break
        elif high - low <= 1e-15 * high:
            break
        else:
            beta = low if floor_untried and value < 0.0 else 0.5 * (low + high)
    ws.phases[minor].beta, ws.phases[1 - minor].beta = beta, 1.0 - beta


@kernel
def _objective(ws: Workspace) -> float:
    """Raise any fraction at which a mole fraction would pass 1, and return Q. Leaves the sums in `scratch`."""
    totals, value = ws.scratch, 0.0
    _sum_shares(ws, totals)
    for k in range(ws.count):
        share, lack = ws.share[k], 0.0
        for i in range(ws.n):
            lack = max(lack, ws.z[i] - totals[i] / share[i])
        ws.phases[k].beta += lack
        value += ws.phases[k].beta
        for i in range(ws.n):
            totals[i] += lack * share[i]
    ws.logarithms += ws.n
    for i in range(ws.n):
        value -= ws.z[i] * math.log(totals[i])
    return value


@kernel
def _newton_on_fractions(ws: Workspace, held: int) -> float:
    """Leave Newton's step in `vector` for the phases not in the bit mask `held`, and return the largest slope."""
    totals, step, largest = ws.scratch, ws.vector, 0.0
    for k in range(ws.count):
        step[k] = -1.0
        for i in range(ws.n):
            step[k] += ws.z[i] * ws.share[k, i] / totals[i]
        if ws.phases[k].beta == 0.0 and step[k] <= 0.0:
            held |= 1 << k
        for m in range(k + 1):
            entry = 0.0
            if not held & (1 << k | 1 << m):
                for i in range(ws.n):
                    entry += ws.z[i] * (ws.share[k, i] / totals[i]) * (ws.share[m, i] / totals[i])
            ws.matrix[k, m] = entry
        # With more phases than compounds the matrix is singular. The ridge then sends one phase to zero.
        ws.matrix[k, k] = ws.matrix[k, k] * (1.0 + 1e-13) + 1e-200
        if held & 1 << k:
            step[k] = 0.0
        largest = max(largest, abs(step[k]))
    if not cholesky(ws.matrix, ws.count):
        return 0.0
    cholesky_solve(ws.matrix, ws.count, step)
    return largest


@kernel
def _minimise_q(ws: Workspace) -> None:
    """Minimise Michelsen's (1994) convex Q = sum(beta) - sum(z ln E) over fractions that are not negative."""
    phases, step, start = ws.phases, ws.vector, ws.vector[MOST_PHASES:]
    value = _objective(ws)
    for _ in range(_MOST_STEPS):
        slope, held = _newton_on_fractions(ws, 0), 0
        for k in range(ws.count):
            if phases[k].beta == 0.0 and step[k] < 0.0:
                held |= 1 << k
        if held:
            slope = _newton_on_fractions(ws, held)
        if slope < 1e-14:
            return
        length, emptied = 1.0, -1
        for k in range(ws.count):
            start[k] = phases[k].beta
            if start[k] > 0.0 and start[k] + length * step[k] < 0.0:
                length, emptied = -start[k] / step[k], k
        before = value
        for _ in range(30):
            for k in range(ws.count):
                phases[k].beta = 0.0 if k == emptied else max(start[k] + length * step[k], 0.0)
            value = _objective(ws)
            if value <= before + 1e-14 * (1.0 + abs(before)):
                break
            length, emptied = 0.5 * length, -1
        if slope < 1e-9 and length == 1.0:
            return


@kernel
def distribute(ws: Workspace) -> None:
    """Find the fractions and compositions that `ln_share` gives. A phase that cannot exist gets a fraction of 0."""
    set_shares(ws)
    if ws.count == 2:
        _rachford_rice(ws)
    else:
        _minimise_q(ws)
    set_compositions(ws)
