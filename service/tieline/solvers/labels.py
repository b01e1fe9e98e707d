"""Whether the lightest phase is a vapour. All others are liquids."""

from tieline.kernels import kernel
from tieline.models.contract import set_temperature
from tieline.solvers.codes import LIQUID_AS_VAPOR, MISSING_ROOT, SPEC_VF
from tieline.solvers.critical import find_critical_points
from tieline.solvers.phases import is_aqueous, lightest_is_liquid
from tieline.solvers.workspace import GAS_ABOVE, Phase, Workspace

_SCAN_STEPS = 12


@kernel
def _is_below_true_critical_point(ws: Workspace, phase: Phase) -> bool:
    """Tell a volatile oil above its bubble point from a condensate above its dew point."""
    compounds, memo, volume, weighted = ws.compounds, ws.critical, 0.0, 0.0
    if ws.n == 1 or phase.reduced_v > 2.0:
        return False
    for i in range(ws.n):
        tc = compounds.tc[ws.present[i]]
        share = phase.x[i] * compounds.relative_vc[ws.present[i]]
        volume += share
        weighted += share * tc
    if ws.T * volume > 1.4 * weighted:  # far above Li's 1971 estimate of the critical temperature
        return False

    known = True
    for i in range(ws.n):
        known = known and memo.x[ws.present[i]] == phase.x[i]
    if not (known and memo.n == ws.n):
        for c in range(len(memo.x)):
            memo.x[c] = 0.0
        for i in range(ws.n):
            memo.x[ws.present[i]] = phase.x[i]
        memo.n = ws.n
        if find_critical_points(ws, phase.x, _SCAN_STEPS, memo.point) == 0:
            memo.point[0, 0] = 0.0
        set_temperature(ws.fluid, ws.T)
    return bool(memo.point[0, 0] > ws.T and phase.v < memo.point[0, 2])


@kernel
def has_vapor(ws: Workspace) -> bool:
    """Label a finished state, and warn where the allowed labels force one that does not fit."""
    request, lightest = ws.request, ws.phases[0]
    liquid = lightest_is_liquid(ws, ws.request.gas_above)
    alone = ws.count == 1 or (ws.count == 2 and is_aqueous(ws, ws.phases[1]) and request.second_kind < SPEC_VF)
    if not liquid and alone and ws.count <= request.liquids_allowed:
        liquid = _is_below_true_critical_point(ws, lightest)
    if request.second_kind >= SPEC_VF and lightest_is_liquid(ws, GAS_ABOVE):
        ws.warnings |= LIQUID_AS_VAPOR
    if liquid and ws.count > request.liquids_allowed:
        ws.warnings |= MISSING_ROOT if ws.count == 1 else LIQUID_AS_VAPOR
        return True
    if not liquid and not request.vapor_allowed:
        ws.warnings |= MISSING_ROOT
        return False
    return not liquid
