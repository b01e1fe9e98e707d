"""The words for the errors that the kernels report as numbers."""

import math
from collections.abc import Mapping, Sequence

from tieline.constants import P_MAX, P_MIN, T_MAX, T_MIN
from tieline.package.landmarks import Landmark
from tieline.solvers import codes
from tieline.solvers.feed import ROUND_OFF
from tieline.solvers.worker import Plan
from tieline_api.errors import InvalidInput, NoSolution, NotConverged, OutOfRange, TielineError
from tieline_api.quantities import Quantity
from tieline_api.results import Floats

_UNITS = {"T": "K", "P": "Pa", "H": "J/mol", "U": "J/mol", "S": "J/(mol K)", "V": "m3/mol", "VF": ""}
_RANGES = {"T": (T_MIN, T_MAX), "P": (P_MIN, P_MAX)}


def refusal(state: Mapping[str, float], amounts: Floats, names: Sequence[str], field: str) -> TielineError:
    """Say why the kernels' gate turned these inputs away."""
    for name, value in state.items():
        low, high = _RANGES.get(name, (-math.inf, math.inf))
        if not math.isfinite(value):
            return InvalidInput(f"{name} must be a finite number; got {value}.", name)
        got = Quantity(name, value, _UNITS[name], f"{value:.10g}")
        if value <= 0.0 and name in ("T", "P", "V"):
            return InvalidInput(f"{name} must be positive, in {_UNITS[name]}; got {got}.", name, [got])
        if not low <= value <= high:
            ends = _range(name)
            return OutOfRange(f"{name} must be from {ends[0]} to {ends[1]}; got {got}.", name, [*ends, got])
        if name == "VF" and not 0.0 <= value <= 1.0:
            return InvalidInput(f"VF must be from 0 to 1; got {value:.17g}.", name)
    for name, amount in zip(names, amounts, strict=True):
        if not ROUND_OFF <= amount < math.inf:
            return InvalidInput(f"{field} must be finite and not negative; got {amount:g} for {name!r}.", field)
    return InvalidInput(f"{field} must have a positive amount of at least one compound.", field)


def _range(name: str) -> list[Quantity]:
    (low, high), unit = _RANGES[name], _UNITS[name]
    return [Quantity(f"lowest_{name}", low, unit, f"{low:g}"), Quantity(f"highest_{name}", high, unit)]


def _where(state: Mapping[str, float]) -> tuple[str, list[Quantity]]:
    given = [
        Quantity(name, value, _UNITS[name], f"{value:.10g} {_UNITS[name]}".strip()) for name, value in state.items()
    ]
    return " and ".join(f"{each.name} = {each}" for each in given), given


def outside_model(state: Mapping[str, float], limits: str) -> OutOfRange:
    where, given = _where(state)
    return OutOfRange(f"The model has no meaning at {where}. {limits}".strip(), next(iter(state)), given)


def not_finite(
    state: Mapping[str, float], subject: str = "The model", cause: str = "its equations overflow or are singular there"
) -> OutOfRange:
    where, given = _where(state)
    return OutOfRange(f"{subject} has no finite value at {where}: {cause}.", next(iter(state)), given)


def failure(
    status: int,
    plan: Plan,
    state: Mapping[str, float],
    amounts: Floats,
    names: Sequence[str],
    limits: str = "",
    landmark: Landmark | None = None,
) -> TielineError:
    """Return the error of a flash that did not end in OK. `landmark` is one that its fixed T or P lies above."""
    if status == codes.REFUSED:
        return refusal(state, amounts, names, "z")
    if status == codes.OUTSIDE_MODEL:
        return outside_model(state, limits)
    if status == codes.NOT_FINITE:
        return not_finite(state)
    (where, quantities), (fixed, field) = _where(state), state
    if status == codes.NOT_CONVERGED:
        feed = ", ".join(f"{amount:.10g}" for amount in amounts)
        hint = f"It may lie outside the model. {limits}" if limits else "A state close by may."
        return NotConverged(f"The flash at {where} did not converge for z = [{feed}]. {hint}", field, quantities)
    if status in (codes.BELOW_RANGE, codes.ABOVE_RANGE):
        ranges = {name: _range(name) for name in _RANGES if name not in state}
        limits = " or ".join(f"{name} from {low} to {high}" for name, (low, high) in ranges.items())
        quantities += [end for ends in ranges.values() for end in ends]
        side = "below" if status == codes.BELOW_RANGE else "above"
        cause = f"it would lie {side} the accepted range of {limits}. Check the units, which are SI and molar"
    elif status == codes.NO_ALLOWED_STATE:
        cause = "the allowed phases cannot reach it. Allow more phases"
    elif status == codes.OTHER_BRANCH:
        asked, other = ("retrograde", "normal") if plan.retrograde else ("normal", "retrograde")
        cause = f'there is no {asked} solution, only a {other} one. Ask for solution="{other}"'
    elif status == codes.TOO_MUCH_GAS:
        cause = (
            "the feed holds more gas than that, which neither dissolves nor condenses before the liquid freezes. "
            "Ask for a larger VF, or leave the gas out"
        )
    elif "VF" in state:
        cause = "vapour and liquid never coexist in that proportion there. The phase envelope shows where they do"
        if landmark:
            cause = f"{fixed} is above {landmark.title}, {landmark.quantity}, so {cause}"
            quantities.append(landmark.quantity)
    else:
        cause = "no pressure gives that enthalpy at that temperature. Give P in place of T"
    return NoSolution(f"No state has {where}: {cause}.", field, quantities)
