"""Whether a vapour fraction that was met at a given T is met again at a higher pressure, as a gas's dew point is."""

import math

from tieline.kernels import Matrix, Vector, entry, kernel
from tieline.solvers.codes import OK
from tieline.solvers.feed import set_feed
from tieline.solvers.isothermal import flash_tp
from tieline.solvers.report import STATE_P, STATE_T, STATUS
from tieline.solvers.saturation import finish_saturation
from tieline.solvers.specification import mismatch
from tieline.solvers.workspace import Workspace

_HIGHEST_PRESSURE = 1e8
_STEP = 1.5
_CLOSE_ENOUGH_FOR_NEWTON = 1.15
_NARROWEST = 1.0005


@kernel
def _converges_above(ws: Workspace, P: float) -> bool:
    return finish_saturation(ws) == OK and P < ws.P


@kernel
def _upper_pressure(ws: Workspace, T: float, lower: float, fraction: float) -> float:
    """Bracket the end of the range with less vapour than asked, and converge from inside it. 0 if that fails."""
    tc, ln_pc = 0.0, 0.0
    for i in range(ws.n):
        tc += ws.z[i] * ws.compounds.tc[ws.present[i]]
        ln_pc += ws.z[i] * ws.compounds.ln_pc[ws.present[i]]
    if ws.n == 1 or fraction == 0.0 or tc > T:  # a second solution needs T above the critical one, which exceeds Kay's
        return 0.0
    inside, outside, vapor = lower, math.inf, 0.0
    P = max(_STEP * lower, math.exp(ln_pc))
    while outside > _NARROWEST * inside:
        if P > _HIGHEST_PRESSURE or flash_tp(ws, T, P) != OK or ws.count > 2:
            return 0.0
        if ws.count == 1 or mismatch(ws, ws.request.second_kind, fraction) >= 0.0:
            outside = P
        elif ws.phases[0].beta < 0.2 * fraction:  # on the way to a bubble point
            return 0.0
        else:
            inside, is_rising, vapor = P, ws.phases[0].beta > vapor, ws.phases[0].beta
            if is_rising and outside < _CLOSE_ENOUGH_FOR_NEWTON * inside and _converges_above(ws, inside):
                return ws.P
        P = _STEP * inside if outside == math.inf else math.sqrt(inside * outside)
    return ws.P if flash_tp(ws, T, inside) == OK and ws.count == 2 and _converges_above(ws, inside) else 0.0


@entry
def find_retrograde_twins(ws: Workspace, amounts: Matrix, fractions: Vector, rows: Matrix, pressures: Vector) -> None:
    """For each solved row of a normal T-VF flash, give the pressure of the retrograde solution, or 0."""
    request = ws.request
    request.retrograde = True
    for point in range(len(rows)):
        pressures[point], T = 0.0, rows[point, STATE_T]
        if rows[point, STATUS] == OK and set_feed(ws, amounts[min(point, len(amounts) - 1)], False):
            request.first, request.second = T, fractions[min(point, len(fractions) - 1)]
            pressures[point] = _upper_pressure(ws, T, rows[point, STATE_P], request.second)
    request.retrograde = False
