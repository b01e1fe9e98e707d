"""Oil and water under one label, for a caller that knows only a vapour and a liquid.

No model gives a useful answer for the two as one solution: it drives the water, or the oil, into the vapour.
So such a feed gets the full flash, and its liquids are added up afterwards. Any other feed gets that only
where one liquid gives no answer.
"""

from tieline.constants import T_REFERENCE
from tieline.kernels import Vector, entry, inline, kernel
from tieline.models.contract import LIQUID_ROOT, evaluate, set_temperature
from tieline.solvers.codes import LIQUID, LIQUID_AS_VAPOR, LIQUIDS_MERGED, SPEC_VF, VAPOR
from tieline.solvers.report import (
    AQUEOUS,
    COUNT,
    DENSITY,
    FRACTION,
    HEAD,
    LABEL,
    PHASE_V,
    PHASE_X,
    PHASE_Z,
    STATE_VF,
    WARNINGS,
)
from tieline.solvers.workspace import Workspace

_LEAST_TC = 360.0
"""Of the compounds that count as liquids here: propane does, and CO2 does not."""
_PRESSURE = 2e6
_NEAR_SPLITTING = 1.5
"""A symmetric pair splits where ln gamma at infinite dilution passes 2. The margin is for colder states."""


@kernel
def _has_immiscible_pair(ws: Workspace) -> bool:
    """Tell whether two of the feed's liquids dissolve each other poorly at room temperature, as oil and glycol do."""
    trial, ln_phi, tc = ws.trial, ws.matrix, ws.compounds.tc
    set_temperature(ws.fluid, T_REFERENCE)
    for j in range(ws.n):
        if tc[ws.present[j]] < _LEAST_TC:
            continue
        for i in range(ws.n):
            trial.x[i] = i == j
        evaluate(ws.fluid, trial, _PRESSURE, LIQUID_ROOT)
        for i in range(ws.n):
            ln_phi[j, i] = trial.ln_phi[i]
        for i in range(j):
            if tc[ws.present[i]] >= _LEAST_TC:
                first, second = ln_phi[j, i] - ln_phi[i, i], ln_phi[i, j] - ln_phi[j, j]
                if min(first, second) > 0.0 and first * second > _NEAR_SPLITTING**2:
                    return True
    return False


@entry
def may_merge(ws: Workspace) -> bool:
    """Tell whether the request allows just a vapour and a liquid, of a mixture."""
    return ws.request.vapor_allowed and ws.request.liquids_allowed == 1 and ws.n > 1


@entry
def merges_liquids(ws: Workspace) -> bool:
    """Tell whether it does so of a feed that is apt to form two liquids."""
    if not may_merge(ws):
        return False
    if ws.immiscible < 0:
        ws.immiscible = 1 if ws.water >= 0 or _has_immiscible_pair(ws) else 0
    return ws.immiscible == 1


@inline
def _pour(into: Vector, other: Vector, width: int) -> None:
    """Add the second phase's block to the first, and empty it."""
    share = other[FRACTION] / (into[FRACTION] + other[FRACTION])
    into[FRACTION] += other[FRACTION]
    into[DENSITY] *= into[PHASE_V]  # a molar mass, which adds up like the rest
    other[DENSITY] *= other[PHASE_V]
    for place in range(PHASE_Z, width):
        into[place] = (1.0 - share) * into[place] + share * other[place]
    into[DENSITY] /= into[PHASE_V]
    for place in range(width):
        other[place] = 0.0


@entry
def merge_liquids(ws: Workspace, row: Vector) -> None:
    """Add up the liquids of a finished row. A failed one has none."""
    count, warnings, width = int(row[COUNT]), int(row[WARNINGS]), PHASE_X + len(ws.present)
    first = 1 if row[HEAD + LABEL] == VAPOR else 0
    if warnings & LIQUID_AS_VAPOR and ws.request.second_kind < SPEC_VF:  # the lightest of three liquids
        first, warnings, row[STATE_VF] = 0, warnings - LIQUID_AS_VAPOR, 0.0
    if count - first < 2:
        return
    liquid, water = row[HEAD + first * width :], ws.compounds.water
    for k in range(first + 1, count):
        _pour(liquid, row[HEAD + k * width :], width)
    liquid[LABEL], liquid[AQUEOUS] = LIQUID, water >= 0 and liquid[PHASE_X + water] > 0.5
    row[COUNT], row[WARNINGS] = first + 1, warnings | LIQUIDS_MERGED
