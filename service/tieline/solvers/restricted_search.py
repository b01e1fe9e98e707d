"""Flashes at a given H, S, V or U when the stable state may need more phases than the caller allows."""

import math

from tieline.kernels import kernel
from tieline.solvers.codes import OK, PHASE_LEFT_OUT, SPEC_T, SPEC_U
from tieline.solvers.newton import solve_phases
from tieline.solvers.phases import add_subset, restore, save, set_conditions, sort_phases
from tieline.solvers.restriction import is_allowed
from tieline.solvers.search import flash_monotonic, flash_uv
from tieline.solvers.stability import is_locally_stable
from tieline.solvers.step_change import rebalance
from tieline.solvers.workspace import MOST_PHASES, Workspace


@kernel
def _search(ws: Workspace) -> int:
    """Search from the caller's estimate. Unless that ends in a stable state, search as if there were none."""
    request = ws.request
    fixed_kind, fixed, kind, target = request.first_kind, request.first, request.second_kind, request.second
    estimate = request.P_estimate if fixed_kind == SPEC_T else request.T_estimate
    while True:
        if fixed_kind == SPEC_U:
            status = flash_uv(ws, fixed, target, estimate)
        else:
            status = flash_monotonic(ws, fixed_kind, fixed, kind, target, estimate)
        if estimate == 0.0 or (status == OK and not ws.warnings & PHASE_LEFT_OUT):
            return status
        estimate = 0.0


@kernel
def _solve_nearest_subset(ws: Workspace) -> bool:
    """Converge each allowed subset of the stable state's phases, and keep the one nearest to it in T and P."""
    request, stable, nearest = ws.request, ws.stable, math.inf
    for subset in range(1, (1 << stable.count) - 1):
        set_conditions(ws, stable.T, stable.P)
        add_subset(ws, stable, subset)
        rebalance(ws)
        converged = solve_phases(ws, request.first_kind, request.first, request.second_kind, request.second)
        if converged and is_allowed(ws) and is_locally_stable(ws):
            distance = abs(math.log(ws.T / stable.T)) + 0.1 * abs(math.log(ws.P / stable.P))
            if distance < nearest:
                nearest, ws.warnings = distance, PHASE_LEFT_OUT
                save(ws, ws.best)
    if nearest < math.inf:
        restore(ws, ws.best)
        sort_phases(ws)
    return nearest < math.inf


@kernel
def flash_by_search(ws: Workspace) -> int:
    """With phases left out, H, S and V jump and can meet a target twice. So the stable state wins if it is allowed.

    It is sought with a fourth phase too, since the way to a state of three can lead through states of four.
    """
    request = ws.request
    vapor_allowed, liquids_allowed = request.vapor_allowed, request.liquids_allowed
    request.vapor_allowed, request.liquids_allowed = True, MOST_PHASES - 1
    status = _search(ws)
    request.vapor_allowed, request.liquids_allowed = vapor_allowed, liquids_allowed
    if status == OK and is_allowed(ws):
        return status
    if status != OK:
        ws.count = 0  # no stable state to take subsets of
    save(ws, ws.stable)
    status = _search(ws)
    return OK if status == OK or _solve_nearest_subset(ws) else status
