"""A ternary diagram at one T and P: its two-phase regions, followed from the sides and from a grid of flashes."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from tieline.kernels import Vector
from tieline.solvers.binary.tie_lines import FlashFailed, search_tie_lines
from tieline.solvers.codes import OK
from tieline.solvers.mixture import LN_P, LN_T, Flashed, Mixture, volumes
from tieline.solvers.network import Network, is_two_liquids, tie_line_ends, vapor_last
from tieline.solvers.state_lines import two_phase_line
from tieline.solvers.stretches import Limits, Reason, leave_edge
from tieline_api.diagrams import LIQUID_LIQUID, VAPOR_LIQUID, TernaryDiagram, TernaryRegion
from tieline_api.notices import note, weightiest_first

_GRID = 36
_BOILS_BETWEEN = 1.3
"""Neighbours whose volumes differ by this factor may have a thin vapour-liquid band between them."""
_BISECTIONS = 20


def ternary_diagram(ternary: Mixture, names: tuple[str, ...], T: float, P: float) -> TernaryDiagram:
    """Raise the failure of a flash if there was one and nothing was found."""
    network, failures = Network(two_phase_line(ternary, LN_T, LN_P), Limits()), list[FlashFailed]()
    for absent in range(3):
        side = ternary.part([place for place in range(3) if place != absent])
        for state in search_tie_lines(side, T, P)[0]:
            network.add(leave_edge(network.line, state, absent))
    for feed, (status, state) in _grid(ternary, T, P):
        count = len(ternary.phases(state))
        if status != OK:
            failures.append(FlashFailed(status, feed, T, P))
        elif count == 2:
            network.add_state(state)
        elif count == 3 and (solved := network.line.with_new_phase().correct(state, None)):
            network.add_junction(solved.state)
    if failures and not network.stretches:
        raise failures[0]

    regions = []
    for stretch in network.stretches:
        two_liquids = is_two_liquids(stretch)
        _, x, y = tie_line_ends(stretch, two_liquids)
        regions.append(TernaryRegion(LIQUID_LIQUID if two_liquids else VAPOR_LIQUID, x.copy(), y.copy()))
    plait_points = [ternary.fractions(state)[0] for state in network.tips(Reason.CRITICAL)]
    triangles = [ternary.fractions(state)[vapor_last(network, state)] for state in network.junctions]
    warnings = list(network.warnings("A two-phase region"))
    warnings += failures[0].warnings(ternary) if failures else ()
    complete = not warnings
    if not regions:
        warnings.append(note("empty-diagram", "No two-phase region was found."))
    return TernaryDiagram(
        names,
        T,
        P,
        tuple(regions),
        np.reshape(plait_points, (-1, 3)),
        np.reshape(triangles, (-1, 3, 3)),
        complete,
        weightiest_first(warnings),
    )


def _grid(ternary: Mixture, T: float, P: float) -> Iterator[tuple[Vector, Flashed]]:
    for row in range(_GRID):
        across = np.arange(_GRID - row)
        feeds = np.column_stack((np.full(len(across), row), across, across[::-1])) + 1.0 / 3.0
        flashed = list(zip(feeds, ternary.flash(feeds, T, P), strict=True))
        yield from flashed
        for pair in pairwise(flashed):
            yield from _boiling_between(ternary, list(pair), T, P)


def _boiling_between(
    ternary: Mixture, ends: list[tuple[Vector, Flashed]], T: float, P: float
) -> Iterator[tuple[Vector, Flashed]]:
    for _ in range(_BISECTIONS):
        v = [volumes(ternary.phases(flashed.state)) for _, flashed in ends]
        if any(len(each) != 1 for each in v) or max(v[0] / v[1], v[1] / v[0]) < _BOILS_BETWEEN:
            return
        feed = 0.5 * (ends[0][0] + ends[1][0])
        (flashed,) = ternary.flash(feed[None], T, P)
        middle = volumes(ternary.phases(flashed.state))
        if len(middle) != 1:
            yield feed, flashed
            return
        ends[int((middle**2 > v[0] * v[1]).item() == (v[1] > v[0]).item())] = feed, flashed
