"""Checking what a unit is told against the parameters that it declares."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from tieline_api.errors import InvalidInput, OutOfRange, Quantity
from tieline_api.inputs import choice, suggestion
from tieline_api.units import Parameter, Value

MOST_STREAMS = 1000
"""At one port, so that a small request cannot ask for a huge answer."""


def settle(kind: str, declared: Sequence[Parameter], given: Mapping[str, Value]) -> tuple[dict[str, Any], list[str]]:
    """Return one value from each group of parameters, and a sentence for each default among them."""
    known = {parameter.name: parameter for parameter in declared}
    for name in given:
        if name not in known:
            hint = f"{suggestion(name, known)} It takes {', '.join(known)}."
            raise InvalidInput(f"The {kind} has no parameter {name!r:.80}.{hint}", name[:80])
    groups: dict[str, list[Parameter]] = {}
    for parameter in declared:
        groups.setdefault(parameter.group or parameter.name, []).append(parameter)

    values, assumptions = {}, []
    for members in groups.values():
        names = [each.name for each in members if each.name in given]
        fallback = next((each for each in members if each.default is not None), None)
        if len(names) > 1:
            raise InvalidInput(f"The {kind} takes only one of {' and '.join(names)}.", names[1])
        if names:
            values[names[0]] = _checked(known[names[0]], given[names[0]])
        elif fallback is not None and fallback.default is not None:
            values[fallback.name] = _checked(fallback, fallback.default)
            if shown := format(fallback.default, "" if isinstance(fallback.default, str) else "g"):
                assumptions.append(f"{fallback.name} = {shown} {fallback.unit}".strip() + ", by default.")
        else:
            wanted = ", ".join(each.name for each in members)
            raise InvalidInput(f"The {kind} needs {'one of ' * (len(members) > 1)}{wanted}.", members[0].name)
    return values, assumptions


def quoted(parameter: Parameter, value: float, text: str = "") -> Quantity:
    """Return a parameter's value for a message. By default it is spelt with no unit, as it was given."""
    return Quantity(parameter.name, value, "delta " * parameter.difference + parameter.unit, text or f"{value:g}")


def _checked(parameter: Parameter, value: Value) -> Any:
    name = parameter.name
    if parameter.type == "names":
        if not isinstance(value, str):
            raise InvalidInput(f"{name} must be names, such as 'speedOfSound'; got {value!r:.80}.", name)
        return value
    if parameter.type == "option":
        return choice(value, parameter.options, name)
    if parameter.type == "array":
        if isinstance(value, str) or (isinstance(value, tuple) and not 0 < len(value) <= MOST_STREAMS):
            raise InvalidInput(f"{name} must be a list of 1 to {MOST_STREAMS} numbers; got {value!r:.80}.", name)
        return tuple(_bounded(parameter, each) for each in (value if isinstance(value, tuple) else (value,)))
    if isinstance(value, str | tuple):
        unit = f" in {parameter.unit}" if parameter.unit else ""
        raise InvalidInput(f"{name} must be one plain number{unit}; got {value!r:.80}.", name)
    number = _bounded(parameter, value)
    if parameter.type == "integer" and number % 1:
        raise InvalidInput(f"{name} must be a whole number; got {number:g}.", name)
    return int(number) if parameter.type == "integer" else number


def _bounded(parameter: Parameter, value: float) -> float:
    name, lower, upper = parameter.name, parameter.lower, parameter.upper
    if not math.isfinite(value):
        raise InvalidInput(f"{name} must be a finite number; got {value}.", name)
    too_low = lower is not None and (value <= lower if parameter.lower_excluded else value < lower)
    if too_low or (upper is not None and value > upper):
        is_state = parameter.unit in ("K", "Pa") and not parameter.difference and value > 0.0
        allowed = f"{parameter.allowed} {parameter.unit}".strip()
        got = quoted(parameter, value, f"{value:.10g}")
        bounds = [replace(quoted(parameter, each), name="bound") for each in (lower, upper) if each is not None]
        bounds[-1] = replace(bounds[-1], text=f"{bounds[-1]} {parameter.unit}".strip())
        raise (OutOfRange if is_state else InvalidInput)(
            f"{name} must be {allowed}; got {got}. {parameter.description}.", name, [*bounds, got]
        )
    return float(value)
