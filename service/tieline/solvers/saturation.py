"""Flashes at a given vapour fraction, bubble and dew points included."""

import math

from tieline.constants import P_MAX, P_MIN, T_MAX, T_MIN
from tieline.kernels import inline, kernel
from tieline.models.contract import LIQUID_ROOT, VAPOR_ROOT
from tieline.solvers.codes import NEEDS_SCAN, NOT_CONVERGED, OK, OTHER_BRANCH, PHASE_LEFT_OUT, SPEC_P, SPEC_VF
from tieline.solvers.distribution import set_compositions, set_shares
from tieline.solvers.isothermal import flash_tp
from tieline.solvers.linear import lu_solve
from tieline.solvers.newton import factor_jacobian, solve_phases, unknown_count
from tieline.solvers.phases import (
    add_phase,
    drop_phase,
    least_separation,
    lightest_is_liquid,
    restore,
    save,
    set_conditions,
    sort_phases,
)
from tieline.solvers.restriction import is_allowed
from tieline.solvers.search import is_equilibrium
from tieline.solvers.specification import mismatch
from tieline.solvers.stability import is_locally_stable, set_wilson
from tieline.solvers.step_change import rebalance
from tieline.solvers.workspace import GAS_ABOVE, Workspace

_HIGH_PRESSURE = 7e7
_COLD_LIQUID = 0.1
_FLAT = 1e-11
"""Below this slope of ln T or ln P by the vapour fraction, the feed boils like a pure compound."""


@kernel
def start_from_wilson(ws: Workspace, fixed_kind: int, fixed: float, fraction: float) -> None:
    """Set up a vapour and a liquid where Wilson's K-values give the fraction."""
    at_fixed_P = fixed_kind == SPEC_P
    # The unknown is ln T, or -ln P, so that K rises with it.
    low, high = (math.log(T_MIN), math.log(T_MAX)) if at_fixed_P else (-math.log(P_MAX), -math.log(P_MIN))
    T = P = fixed
    for _ in range(14):
        middle, excess = 0.5 * (low + high), 0.0
        T, P = (math.exp(middle), fixed) if at_fixed_P else (fixed, math.exp(-middle))
        set_wilson(ws, T, P)
        for i in range(ws.n):
            K = math.exp(min(max(ws.wilson[i], -300.0), 300.0))
            excess += ws.z[i] * (K - 1.0) / (1.0 - fraction + fraction * K)
        low, high = (middle, high) if excess < 0.0 else (low, middle)
    set_conditions(ws, T, P)
    ws.count, vapor, liquid = 2, ws.phases[0], ws.phases[1]
    vapor.beta, vapor.root, liquid.beta, liquid.root = fraction, VAPOR_ROOT, 1.0 - fraction, LIQUID_ROOT
    for i in range(ws.n):
        ws.ln_share[0, i], ws.ln_share[1, i] = min(max(ws.wilson[i], -300.0), 300.0), 0.0
    set_shares(ws)
    set_compositions(ws)


@inline
def _set_vapor_fraction(ws: Workspace, fraction: float) -> None:
    liquid = 0.0
    for k in range(1, ws.count):
        liquid += ws.phases[k].beta
    ws.phases[0].beta = fraction
    for k in range(1, ws.count):
        phase = ws.phases[k]
        phase.beta = (1.0 - fraction) * (phase.beta / liquid if ws.count > 2 else 1.0)


@kernel
def _converge(ws: Workspace) -> bool:
    """Meet the request from phases whose first is the vapour."""
    request = ws.request
    fraction = request.second
    if fraction == 1.0 and ws.count == 3:
        drop_phase(ws, 1 if ws.phases[1].beta < ws.phases[2].beta else 2)
    if fraction * (1.0 - fraction) == 0.0 or ws.phases[0].beta * (1.0 - ws.phases[0].beta) == 0.0:
        _set_vapor_fraction(ws, fraction)
        rebalance(ws)
    if not solve_phases(ws, request.first_kind, request.first, request.second_kind, fraction):
        return False
    sort_phases(ws)
    if lightest_is_liquid(ws, ws.request.gas_above) or abs(mismatch(ws, request.second_kind, fraction)) > 1e-9:
        return False  # two liquids, or the phases changed places at a critical point
    if request.second_kind == SPEC_VF:
        _set_vapor_fraction(ws, fraction)
    return True


@kernel
def _judge_branch(ws: Workspace) -> int:
    """CAPE-OPEN calls a solution normal if the vapour fraction rises with the unknown T, or falls with P."""
    request, size, slopes = ws.request, unknown_count(ws), ws.vector
    if not factor_jacobian(ws, request.first_kind, request.second_kind, -1):
        return NOT_CONVERGED
    for a in range(size):
        slopes[a] = a == size - 1
    lu_solve(ws.matrix, size, ws.pivots, slopes)
    slope = slopes[size - 2] if request.first_kind == SPEC_P else -slopes[size - 1]
    return OK if (slope < -_FLAT) == request.retrograde else OTHER_BRANCH


@kernel
def finish_saturation(ws: Workspace) -> int:
    """Converge from phases whose first is the vapour. If another phase would form there, go on with it."""
    for _ in range(3):
        if not _converge(ws):
            break
        if is_equilibrium(ws):
            return _judge_branch(ws)
        if not (is_allowed(ws) and is_locally_stable(ws)):
            break
        save(ws, ws.spare)
        if flash_tp(ws, ws.T, ws.P) != OK:
            break
        if ws.warnings & PHASE_LEFT_OUT and abs(mismatch(ws, ws.request.second_kind, ws.request.second)) < 1e-6:
            restore(ws, ws.spare)
            ws.warnings = PHASE_LEFT_OUT
            return _judge_branch(ws) if _converge(ws) else NOT_CONVERGED
        if lightest_is_liquid(ws, ws.request.gas_above) and ws.count <= ws.request.liquids_allowed:
            add_phase(ws, ws.spare.ln_x[0], 0.0, VAPOR_ROOT)
            ws.phases[0], ws.phases[ws.count - 1] = ws.phases[ws.count - 1], ws.phases[0]
        if ws.count == 1:
            break
    return NOT_CONVERGED


@kernel
def _is_plausible(ws: Workspace, status: int) -> bool:
    """With a marginal vapour, a very high P or a very cold liquid, the scan may find a likelier solution."""
    if status != OK or lightest_is_liquid(ws, GAS_ABOVE):
        return False
    if ws.request.first_kind == SPEC_P:
        return ws.n == 1 or ws.phases[0].beta == 1.0 or ws.phases[1].reduced_T > _COLD_LIQUID
    return ws.P < _HIGH_PRESSURE


@kernel
def flash_saturation(ws: Workspace) -> int:
    """Try the quick ways, which find the normal solution away from the critical region."""
    request = ws.request
    kind, fraction = request.first_kind, request.second
    start_from_wilson(ws, kind, request.first, fraction)
    if _is_plausible(ws, finish_saturation(ws)):
        return OK
    # Wilson's K-values are better at lower pressure, so start there and climb in shrinking steps.
    shortfall = 1.5 if kind == SPEC_P else 0.2
    start_from_wilson(ws, kind, request.first * math.exp(-shortfall), fraction)
    for _ in range(4):
        if not solve_phases(ws, kind, request.first * math.exp(-shortfall), SPEC_VF, fraction):
            return NEEDS_SCAN
        shortfall *= 0.4
    return OK if _is_plausible(ws, finish_saturation(ws)) else NEEDS_SCAN


@kernel
def saturate_regardless(ws: Workspace) -> int:
    """Meet the fraction with one liquid that would split in two, as it must when the caller allows only one."""
    request = ws.request
    start_from_wilson(ws, request.first_kind, request.first, request.second)
    if not _converge(ws) or least_separation(ws) < 0.3:
        return NOT_CONVERGED
    ws.warnings = PHASE_LEFT_OUT
    return OK if _judge_branch(ws) == OK else NOT_CONVERGED
