"""The audit that every result passes before it leaves, whatever its kind."""

import math

import numpy as np

from tieline.constants import R
from tieline.operations.unit import Unit
from tieline_api.errors import NoSolution, NotConverged, Quantity
from tieline_api.units import Parameter

ENTROPY_GENERATION = Parameter("entropy_generation", "W/K", "Entropy made. Left out if heat comes from outside")

_TOLERANCE = 1e-8
_NEGLIGIBLE_FLOW = 1e-290
"""Below this, products with a flow lose digits to underflow."""


def audit(unit: Unit) -> None:
    """Raise unless mass and energy are conserved and the second law holds. Add the entropy made to the results."""
    streams = [*unit.inlets, *unit.outlets]
    flows = np.array([-stream.flow for stream in unit.inlets] + [stream.flow for stream in unit.outlets])
    sizes = np.abs(flows) / 2.0 + _NEGLIGIBLE_FLOW
    T, H, S = np.array([(stream.state.T, stream.state.H, stream.state.S) for stream in streams]).T
    supplied = unit.outside_heat + unit.results.get("power", 0.0)
    errors = {
        "mass": np.abs(flows @ np.array([stream.z for stream in streams])).max() / sizes.sum(),
        "energy": abs(flows @ H - supplied) / (sizes @ np.maximum(np.abs(H), R * T)),
    }
    for name, error in errors.items():
        if not error <= _TOLERANCE:
            raise NotConverged(
                f"The {name} balance of the {unit.kind()} is off by {error:.2g}. A state close by may do."
            )
    if unit.outside_heat:  # its temperature is not known, so neither is the entropy that it brings
        return
    generated = math.fsum(flows * S)
    if not generated >= -_TOLERANCE * (sizes @ np.maximum(np.abs(S), R)):
        lost = Quantity("entropy_destroyed", -generated, "W/K", f"{-generated:.4g} W/K")
        raise NoSolution(f"The {unit.kind()} would destroy {lost} of entropy, against the second law.", "", [lost])
    unit.results[ENTROPY_GENERATION.name] = max(0.0, generated)
