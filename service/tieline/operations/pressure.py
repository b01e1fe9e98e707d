"""The ways to give an outlet pressure, which the kinds share."""

from dataclasses import replace

from tieline.constants import P_MAX, P_MIN
from tieline_api.errors import InvalidInput, Quantity
from tieline_api.units import Parameter

OUTLET_PRESSURE = Parameter(
    "outlet_pressure", "Pa", "Absolute pressure at the outlet", "pressure", lower=P_MIN, upper=P_MAX
)
PRESSURE_DROP = Parameter("pressure_drop", "Pa", "Inlet less outlet pressure", "pressure", lower=0.0, difference=True)
PRESSURE_RISE = replace(PRESSURE_DROP, name="pressure_rise", description="Outlet less inlet pressure")
PRESSURE_RATIO = Parameter("pressure_ratio", "", "The higher absolute pressure over the lower", "pressure", lower=1.0)
OPTIONAL_DROP = (OUTLET_PRESSURE, replace(PRESSURE_DROP, default=0.0))

_ROUND_OFF = 1e-12
"""A pressure that has come through a flash or a change of units may differ from its equal by this share."""


def lowered(inlet: float, name: str, value: float) -> float:
    """Return the outlet pressure of a unit that takes in no work."""
    outlet = value if name.endswith("outlet_pressure") else inlet / value if name.endswith("ratio") else inlet - value
    if outlet > inlet * (1.0 + _ROUND_OFF):
        ends = _pressure(name, outlet), _pressure("inlet_pressure", inlet)
        raise InvalidInput(
            f"{name} is {ends[0]}, above the {ends[1]} at the inlet. By the second law the pressure "
            "cannot rise without work: use a pump or a compressor.",
            name,
            ends,
        )
    if outlet < P_MIN:
        given = Quantity(name, value, "" if name.endswith("ratio") else "delta Pa", f"{value:g}")
        start = _pressure("inlet_pressure", inlet)
        raise InvalidInput(f"{name} = {given} leaves no pressure: the inlet has {start}.", name, [given, start])
    return outlet


def raised(inlet: float, name: str, value: float) -> float:
    """Return the outlet pressure of a pump or a compressor."""
    outlet = value if name == "outlet_pressure" else inlet * value if name == "pressure_ratio" else inlet + value
    if outlet < inlet * (1.0 - _ROUND_OFF):
        ends = _pressure(name, outlet), _pressure("inlet_pressure", inlet)
        message = f"{name} is {ends[0]}, below the {ends[1]} at the inlet. Use a valve or an expander."
        raise InvalidInput(message, name, ends)
    return max(outlet, inlet)


def _pressure(name: str, P: float) -> Quantity:
    return Quantity(name, P, "Pa", f"{P:.10g} Pa")
