"""A safeguard for finding the zero of a rising function of one variable, whatever proposes the steps."""

import math

from tieline.kernels import Struct, inline, kernel

_FREE_STEPS = 8


class Bracket(Struct):
    low: float = 0.0
    high: float = 0.0
    below: float = 0.0
    """The function at `low`; NaN while that is only the limit of the range."""
    above: float = 0.0
    last_step: float = 0.0
    older_step: float = 0.0
    steps: int = 0


@inline
def open_bracket(bracket: Bracket, low: float, high: float) -> None:
    bracket.low, bracket.high = low, high
    bracket.below = bracket.above = math.nan
    bracket.last_step = bracket.older_step = math.inf
    bracket.steps = 0


@inline
def narrow(bracket: Bracket, point: float, value: float) -> None:
    if value < 0.0:
        bracket.low, bracket.below = point, value
    else:
        bracket.high, bracket.above = point, value


@inline
def is_closed(bracket: Bracket) -> bool:
    return not math.isnan(bracket.below + bracket.above)


@inline
def is_spent(bracket: Bracket) -> bool:
    """Tell whether no point is left inside: the function jumps here, or has no zero in the range."""
    return bracket.high - bracket.low <= 1e-15 * max(1.0, abs(bracket.low))


@kernel
def next_point(bracket: Bracket, point: float, estimate: float, stride: float) -> float:
    """Return `estimate` if it makes progress from `point`; else bisect, or walk on by at most `stride`."""
    if is_closed(bracket):
        if not (bracket.low < estimate < bracket.high and abs(estimate - point) <= 0.5 * bracket.older_step):
            estimate = 0.5 * (bracket.low + bracket.high)
        bracket.older_step = bracket.last_step if bracket.steps < 0 else math.inf
        bracket.steps = -1
    else:
        direction = 1.0 if math.isnan(bracket.above) else -1.0
        step = (estimate - point) * direction
        if not step > 0.0:
            step = 0.25 * stride
        bracket.steps += 1
        if bracket.steps > _FREE_STEPS:
            step = max(step, 4.0 * bracket.last_step)
        estimate = min(max(point + direction * min(step, stride), bracket.low), bracket.high)
    bracket.last_step = abs(estimate - point)
    return estimate
