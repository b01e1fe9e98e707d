"""A binary's type after Van Konynenburg and Scott 1980, from the ends of its stable lines."""

import math
from collections.abc import Sequence

import numpy as np

from tieline.constants import T_MIN
from tieline.solvers.binary.critical_lines import CriticalLines
from tieline.solvers.binary.tie_lines import search_tie_lines
from tieline.solvers.mixture import LN_T, Mixture
from tieline.solvers.quoting import temperature
from tieline.solvers.stretches import Reason, Stretch
from tieline_api.notices import Notice, caution
from tieline_api.quantities import Quantity

_JOINED, _OPEN, _BROKEN = (
    frozenset({Reason.EDGE}),
    frozenset({Reason.NEW_PHASE, Reason.LIMIT}),
    frozenset({Reason.NEW_PHASE}),
)
_TYPES = {
    (_JOINED, 0, 0): "I",
    (_JOINED, 1, 0): "II",
    (_OPEN, 1, 0): "III",
    (_BROKEN, 1, 1): "IV",
    (_BROKEN, 0, 1): "V",
    (_JOINED, 0, 1): "VI",
    (_BROKEN, 0, 2): "VII",
}
"""By the far ends of the critical lines from the pure compounds, and by the number of three-phase lines that have one
critical end point and that have two."""
_WITH_COLD_SPLIT = {"I": "II", "V": "IV"}
_COLD_PRESSURE = 1e6


def classify(critical: CriticalLines, three_phase: Sequence[Stretch]) -> tuple[str | None, list[Notice]]:
    """Return the type, or None, and warnings."""
    min_T, unsettled = critical.limits.min_T, "The type could not be settled"
    if any(state is not None and math.exp(state[LN_T]) < min_T for state in critical.pure):
        return None, [caution("no-type", f"{unsettled}: a compound's critical point lies below min_temperature.")]
    far_ends = [
        (_reasons(stretch)[1 - side], stretch.states[side - 1])
        for stretch in critical.stretches
        for side, end in enumerate(stretch.ends)
        if end.reason is Reason.EDGE
    ]
    reasons = [set(_reasons(stretch)) for stretch in three_phase]
    rising, closed = reasons.count({Reason.LIMIT, Reason.CRITICAL}), reasons.count({Reason.CRITICAL})
    kind = _TYPES.get((frozenset(reason for reason, _ in far_ends), rising, closed))
    lowest = temperature(min_T, "min_temperature")
    if kind is None or len(far_ends) != 2 or rising + closed != len(reasons):
        text = f"{unsettled}: the lines found above {lowest} fit none of the types I to VII."
        return None, [caution("no-type", text, [lowest])]

    def depends(reason: str, *quoted: Quantity) -> list[Notice]:
        text = f"The type depends on the lowest temperature searched, {lowest}: {reason}."
        return [caution("type-depends-on-limit", text, (lowest, *quoted))]

    if any(reason is Reason.LIMIT and state[LN_T] < math.log(min_T) + 1e-9 for reason, state in far_ends):
        return kind, depends("a critical line runs on below it, and if that ends there, the type is IV or V")
    if kind in _WITH_COLD_SPLIT and (T := _cold_split(critical.binary, min_T)):
        cold = temperature(T, digits=4)
        return kind, depends(f"at {cold} the model has two liquids, as type {_WITH_COLD_SPLIT[kind]} has", cold)
    if kind == "II" and _splits(critical.binary, max(0.6 * min_T, T_MIN)) is False:
        return kind, depends("further down the model's two liquids mix again, as in type VI")
    return kind, []


def _reasons(stretch: Stretch) -> list[Reason]:
    """A line that leaves the model at its colder end is as open as one that leaves the search."""
    coldest = stretch.states[[0, -1], LN_T].min()
    return [
        Reason.LIMIT if end.reason is Reason.OUTSIDE_MODEL and state[LN_T] == coldest else end.reason
        for end, state in stretch.tips()
    ]


def _cold_split(binary: Mixture, min_T: float) -> float | None:
    """Return a temperature below those searched at which there are two liquids."""
    return next((T for T in (min_T * np.geomspace(0.95, 0.3, 12)).tolist() if T >= T_MIN and _splits(binary, T)), None)


def _splits(binary: Mixture, T: float) -> bool | None:
    """Tell whether there are two liquids. None if a flash failed before any were found."""
    states, failure = search_tie_lines(binary, T, _COLD_PRESSURE)
    return any(map(binary.is_all_liquid, states)) or (None if failure else False)
