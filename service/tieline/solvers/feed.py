"""The gate between callers' numbers and the solvers."""

import math

from tieline.constants import P_MAX, P_MIN, T_MAX, T_MIN
from tieline.kernels import Vector, entry, inline
from tieline.models.contract import select
from tieline.solvers.workspace import Workspace

ROUND_OFF = -1e-10
"""A caller's solver leaves amounts down to this in place of zero."""
_NEGLIGIBLE = 1e-100


@inline
def is_in_range(T: float, P: float) -> bool:
    return T_MIN <= T <= T_MAX and P_MIN <= P <= P_MAX


@entry
def set_feed(ws: Workspace, amounts: Vector, keep_absent: bool) -> bool:
    """Normalise the amounts and select their compounds. False if they are no composition."""
    compounds, moles = ws.compounds, ws.scratch
    size, largest = len(compounds.tc), 0.0
    for i in range(size):
        if not ROUND_OFF <= amounts[i] < math.inf:
            return False
        largest = max(largest, amounts[i])
    if largest < 1e-300:
        return False
    total = 0.0
    for i in range(size):
        moles[i] = max(amounts[i], 0.0) / largest
        if ws.request.by_mass:
            moles[i] /= compounds.molar_mass[i]
        total += moles[i]

    n, same = 0, True
    for i in range(size):
        fraction = moles[i] / total
        if fraction > _NEGLIGIBLE or keep_absent:
            same = same and ws.present[n] == i
            ws.present[n] = i
            if fraction != ws.z[n]:
                ws.z[n], ws.ln_z[n] = fraction, math.log(fraction)
            n += 1
    if not same or n != ws.n:
        ws.n, ws.water, ws.immiscible, ws.gas.T = n, -1, -1, 0.0
        select(ws.fluid, ws.present, n)
        for i in range(n):
            ws.molar_mass[i] = compounds.molar_mass[ws.present[i]]
            if ws.present[i] == compounds.water:
                ws.water = i
    return True
