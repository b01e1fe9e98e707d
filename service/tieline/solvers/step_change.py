"""A start for states inside a step, where the phases of both sides coexist at one T and P."""

import math

from tieline.kernels import inline, kernel
from tieline.solvers.distribution import set_compositions, set_shares
from tieline.solvers.phases import add_phase, restore
from tieline.solvers.workspace import Snapshot, Workspace


@kernel
def _nearest(ws: Workspace, count: int, other: Snapshot, m: int) -> tuple[int, float]:
    """Return which of the first `count` phases is most like phase m of a snapshot, and how unlike it still is."""
    nearest, least = 0, math.inf
    for k in range(count):
        phase = ws.phases[k]
        unlike = abs(math.log(phase.v / other.v[m]))
        for i in range(ws.n):
            unlike += abs(phase.x[i] - math.exp(other.ln_x[m, i]))
        if unlike < least:
            nearest, least = k, unlike
    return nearest, least


@inline
def rebalance(ws: Workspace) -> None:
    """Make the phases add up to the feed, keeping their K-values."""
    for k in range(ws.count):
        for i in range(ws.n):
            ws.ln_share[k, i] = ws.phases[k].ln_x[i]
    set_shares(ws)
    set_compositions(ws)


@kernel
def blend_ends(ws: Workspace, weight: float) -> bool:
    """Join the phases of `low` and `high`, with this weight on the latter. False if they would be too many."""
    base, other = ws.low, ws.high
    if base.count > other.count:
        base, other, weight = other, base, 1.0 - weight
    count = base.count
    if count >= min(ws.n + 1, ws.request.liquids_allowed + ws.request.vapor_allowed):
        return False
    weight = min(max(weight, 1e-12), 1.0 - 1e-12)
    restore(ws, base)
    newcomer, most = 0, -1.0
    for m in range(other.count):
        _, unlike = _nearest(ws, count, other, m)
        if unlike > most:
            newcomer, most = m, unlike
    for k in range(count):
        ws.phases[k].beta *= 1.0 - weight
    for m in range(other.count):
        if m != newcomer:
            nearest, _ = _nearest(ws, count, other, m)
            ws.phases[nearest].beta += weight * other.beta[m]
    add_phase(ws, other.ln_x[newcomer], weight * other.beta[newcomer], other.root[newcomer])
    rebalance(ws)
    return True
