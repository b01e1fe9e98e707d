"""Walking along a line of constant vapour fraction with any number of phases, from one solution to another."""

import math

from tieline.kernels import kernel
from tieline.solvers.codes import NOT_CONVERGED, OK, SPEC_P, SPEC_T
from tieline.solvers.newton import solve_phases
from tieline.solvers.phases import restore, save
from tieline.solvers.saturation import finish_saturation
from tieline.solvers.workspace import Workspace


@kernel
def follow_line(ws: Workspace, start: float) -> int:
    """Carry the present solution to the fixed T or P of the request, in steps that shrink near a turning point."""
    request, here = ws.request, start
    step = 0.5 * (request.first - start)
    save(ws, ws.low)
    for _ in range(100):
        there = min(here + step, request.first)
        if solve_phases(ws, request.first_kind, there, request.second_kind, request.second):
            if there == request.first:
                return finish_saturation(ws)
            here, step = there, 1.5 * step
            save(ws, ws.low)
        elif there - here < 1e-9 * here:
            break
        else:
            step = 0.3 * (there - here)
            restore(ws, ws.low)
    return NOT_CONVERGED


@kernel
def round_turning_point(ws: Workspace) -> int:
    """From a solution on one branch, step the unknown T or P along the line until the fixed one returns."""
    request = ws.request
    at_fixed_P = request.first_kind == SPEC_P
    save(ws, ws.high)
    for direction in (1.0, -1.0):
        restore(ws, ws.high)
        save(ws, ws.low)
        step, side = direction * (1e-4 if at_fixed_P else 1e-3), 0.0
        for _ in range(60):
            unknown = (ws.T if at_fixed_P else ws.P) * math.exp(step)
            if not solve_phases(ws, SPEC_T if at_fixed_P else SPEC_P, unknown, request.second_kind, request.second):
                restore(ws, ws.low)
                step *= 0.3
                continue
            excess = (ws.P if at_fixed_P else ws.T) / request.first - 1.0
            if excess * side < 0.0 and finish_saturation(ws) == OK:
                return OK
            if excess * side < 0.0 or abs(excess) > 0.1:  # a wider turn shows in a scan
                break
            save(ws, ws.low)
            step, side = direction * min(2.0 * abs(step), 0.01 if at_fixed_P else 0.05), excess
    return NOT_CONVERGED
