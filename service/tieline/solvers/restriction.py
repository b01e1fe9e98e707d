"""The best state that the allowed phases can form, when the stable one needs others."""

import math

from tieline.kernels import kernel
from tieline.models.contract import LIQUID_ROOT, VAPOR_ROOT, is_liquid
from tieline.solvers.codes import NOT_CONVERGED, OK, PHASE_LEFT_OUT
from tieline.solvers.phases import (
    add_subset,
    evaluate_phases,
    is_aqueous,
    lightest_is_liquid,
    restore,
    save,
    set_homogeneous,
    sort_phases,
)
from tieline.solvers.split import admit_trial, converge_split
from tieline.solvers.stability import find_new_phase
from tieline.solvers.workspace import Workspace

_NEAR_CRITICAL = 0.8


@kernel
def is_allowed(ws: Workspace) -> bool:
    """Put the phases in order, and tell whether the caller's labels can name them all."""
    sort_phases(ws)
    vapor_allowed, liquids_allowed, lightest = ws.request.vapor_allowed, ws.request.liquids_allowed, ws.phases[0]
    if ws.count == 1:
        wrong_kind = liquids_allowed == 0 if is_liquid(lightest) else not vapor_allowed
        return not (wrong_kind and lightest.has_other_root)
    if not lightest_is_liquid(ws, ws.request.gas_above):
        return vapor_allowed and ws.count - 1 <= liquids_allowed
    if ws.count <= liquids_allowed:
        return True
    if not vapor_allowed or ws.count > liquids_allowed + 1:
        return False
    # The lightest liquid would take the vapour's label. That beats merging it if it is nearly a gas, or one of many.
    return ws.count >= 3 or (lightest.reduced_T > _NEAR_CRITICAL and not is_aqueous(ws, ws.phases[1]))


@kernel
def _keep_if_better(ws: Workspace, energy: float, lowest: float) -> float:
    if energy < lowest and is_allowed(ws):
        save(ws, ws.best)
        return energy
    return lowest


@kernel
def restrict(ws: Workspace) -> int:
    """Converge each allowed subset of the phases, and keep the one of lowest Gibbs energy."""
    request, found, lowest = ws.request, ws.unrestricted, math.inf
    most = request.liquids_allowed + request.vapor_allowed
    ws.warnings |= PHASE_LEFT_OUT
    save(ws, found)
    for root in (LIQUID_ROOT, VAPOR_ROOT):
        set_homogeneous(ws, root)
        lowest = _keep_if_better(ws, evaluate_phases(ws), lowest)
    for subset in range(1, (1 << found.count) - 1):
        add_subset(ws, found, subset)
        if 1 < ws.count <= most:
            lowest = _keep_if_better(ws, converge_split(ws, math.inf), lowest)
    if lowest == math.inf:
        return NOT_CONVERGED

    # Without the phase that was left out, one that the stable state lacks may form.
    for kind in (LIQUID_ROOT, VAPOR_ROOT):
        restore(ws, ws.best)
        has_vapor = not lightest_is_liquid(ws, ws.request.gas_above)
        has_room = ws.count - has_vapor < request.liquids_allowed
        if kind == VAPOR_ROOT:
            has_room = request.vapor_allowed and not has_vapor
        if has_room and ws.count < most and find_new_phase(ws, kind) < 0.0:
            lowest = _keep_if_better(ws, admit_trial(ws, lowest), lowest)
    restore(ws, ws.best)
    sort_phases(ws)
    return OK
