"""Where Python enters the flash kernels. Each entry writes rows in the layout of `report`."""

import math

from tieline.constants import P_MAX, P_MIN, T_MAX, T_MIN
from tieline.kernels import Matrix, Vector, entry, inline, kernel
from tieline.solvers.bracket import open_bracket
from tieline.solvers.codes import NEEDS_SCAN, NOT_CONVERGED, REFUSED, SPEC_H, SPEC_P, SPEC_T, SPEC_V, SPEC_VF
from tieline.solvers.feed import set_feed
from tieline.solvers.isothermal import flash_tp
from tieline.solvers.merged_liquid import may_merge, merge_liquids, merges_liquids
from tieline.solvers.phases import restore_by_volume, sort_phases
from tieline.solvers.report import write_row
from tieline.solvers.restricted_search import flash_by_search
from tieline.solvers.saturation import finish_saturation, flash_saturation, saturate_regardless
from tieline.solvers.saturation_line import follow_line, round_turning_point
from tieline.solvers.search import search_bracket
from tieline.solvers.workspace import Workspace


@inline
def _is_acceptable(kind: int, value: float) -> bool:
    if kind == SPEC_T:
        return T_MIN <= value <= T_MAX
    if kind == SPEC_P:
        return P_MIN <= value <= P_MAX
    if kind >= SPEC_VF:
        return 0.0 <= value <= 1.0
    return math.isfinite(value) and (kind != SPEC_V or value > 0.0)


@kernel
def _solve(ws: Workspace) -> int:
    request = ws.request
    if request.second_kind == SPEC_P:
        return flash_tp(ws, request.first, request.second)
    if request.second_kind >= SPEC_VF:
        return flash_saturation(ws)
    if request.first_kind == SPEC_T and request.second_kind == SPEC_H:
        return NEEDS_SCAN
    return flash_by_search(ws)


@entry
def flash_point(ws: Workspace, amounts: Vector, first: float, second: float, row: Vector) -> None:
    """Flash at these values of the request's two specifications."""
    request = ws.request
    request.first, request.second = first, second
    first_kind, kind = request.first_kind, request.second_kind
    if not (_is_acceptable(first_kind, first) and _is_acceptable(kind, second) and set_feed(ws, amounts, False)):
        write_row(ws, REFUSED, row)
        return
    status = NOT_CONVERGED if merges_liquids(ws) else _solve(ws)
    if status == NOT_CONVERGED and may_merge(ws):
        request.liquids_allowed, request.thorough = 2, True
        write_row(ws, _solve(ws), row)
        request.liquids_allowed, request.thorough = 1, False
        merge_liquids(ws, row)
    else:
        write_row(ws, status, row)


@entry
def flash_points(ws: Workspace, amounts: Matrix, first: Vector, second: Vector, table: Matrix) -> None:
    """Flash a point for each row of the table. An input of length 1 serves all points."""
    for point in range(len(table)):
        feed = amounts[min(point, len(amounts) - 1)]
        flash_point(ws, feed, first[min(point, len(first) - 1)], second[min(point, len(second) - 1)], table[point])


@entry
def flash_between(ws: Workspace, low: float, high: float, rising: bool, row: Vector) -> None:
    """Meet the request with the unknown T or P between two values at which the mismatch has opposite signs."""
    request = ws.request
    open_bracket(ws.inner, math.log(low), math.log(high))
    middle, sign = 0.5 * math.log(low * high), 1.0 if rising else -1.0
    status = search_bracket(ws, request.first_kind, request.first, request.second_kind, request.second, middle, sign)
    write_row(ws, status, row)


@entry
def flash_from_spare(ws: Workspace, row: Vector) -> None:
    """Meet a vapour fraction from the phases that Python has put in `spare`."""
    restore_by_volume(ws, ws.spare)
    sort_phases(ws)
    write_row(ws, finish_saturation(ws), row)


@entry
def flash_along_line(ws: Workspace, start: float, row: Vector) -> None:
    """Meet a vapour fraction from the present state, which meets it where the fixed T or P is `start`."""
    write_row(ws, follow_line(ws, start), row)


@entry
def flash_other_branch(ws: Workspace, row: Vector) -> None:
    """Meet a vapour fraction from the present state, which meets it on the wrong branch."""
    write_row(ws, round_turning_point(ws), row)


@entry
def flash_ignoring_stability(ws: Workspace, row: Vector) -> None:
    write_row(ws, saturate_regardless(ws), row)
