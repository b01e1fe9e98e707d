"""Flashing inlets, and adding streams up."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from tieline.package.package import Package
from tieline_api.errors import InvalidInput, TielineError
from tieline_api.results import FlashResult, Floats, Phase
from tieline_api.units import Stream

_MOST_FLOW = 1e30
"""Far above any plant's, and low enough that no product with it overflows."""


class Feed(NamedTuple):
    """Streams taken together, at the lowest pressure among them."""

    flow: float
    z: Floats
    P: float
    H: float
    state: FlashResult | None
    """Known if there is just one stream."""


def molar_masses(package: Package) -> Floats:
    """In kg/mol."""
    grams: Floats = package.constants("molecularWeight")["molecularWeight"]
    return grams / 1000.0


def flash_inlet(package: Package, inlet: Mapping[str, Any], port: str, place: str, assumptions: list[str]) -> Stream:
    """Return an inlet as a stream. `place` names it in errors."""
    arguments = dict(inlet)
    key = "flow" if "flow" in arguments else "mass_flow"
    rate = arguments.pop(key)
    if not 0.0 <= rate <= _MOST_FLOW:
        raise InvalidInput(f"{place}.{key} must be from 0 to {_MOST_FLOW:g}; got {rate:g}.", f"{place}.{key}")
    amounts: Any = arguments.get("z", package.z)
    if rate == 0.0 and (amounts is None or not amounts.any()):  # as a simulator gives a stream that is empty
        amounts = arguments["z"] = np.ones(len(package.compounds))
        assumptions.append(f"{place} is empty and has no composition, so its state is that of equal amounts.")
    try:
        state = package.flash(**arguments)
    except TielineError as error:
        raise type(error)(f"{place}: {error}", f"{place}.{error.field}", error.quantities) from None

    kg_per_mol = molar_masses(package)
    z = np.maximum(amounts / amounts.max(), 0.0)
    if "z" in arguments and arguments.get("composition_basis") == "mass":
        z /= kg_per_mol
    z /= math.fsum(z)
    molar_mass = float(z @ kg_per_mol)
    flow = rate if key == "flow" else rate / molar_mass
    return Stream(port, flow, flow * molar_mass, z, state)


def by_kind(state: FlashResult) -> dict[str, Phase]:
    """Return the phases as "vapor", "liquid" and "water": the aqueous liquid, or else the wetter or heavier of two."""
    found = {"vapor": state.phases[0]} if state.phases[0].label == "Vapor" else {}
    liquids = list(state.phases[len(found) :])
    if len(liquids) < 2:
        return found | {"water" if phase.aqueous else "liquid": phase for phase in liquids}
    liquids.sort(key=lambda phase: phase.aqueous * phase.x.max())
    return found | {"liquid": liquids[0], "water": liquids[1]}


def mixed(streams: Sequence[Stream]) -> Feed:
    """Add streams up. An empty one has no say in the pressure, unless all are empty; they then count alike."""
    present = [stream for stream in streams if stream.flow > 0.0] or streams
    if len(present) == 1:
        (only,) = present
        return Feed(only.flow, only.z, only.state.P, only.state.H, only.state)
    flow = math.fsum(stream.flow for stream in present)
    shares = np.array([stream.flow / flow if flow else 1.0 / len(present) for stream in present])
    z = shares @ np.array([stream.z for stream in present])
    H = float(shares @ [stream.state.H for stream in present])
    return Feed(flow, z, min(stream.state.P for stream in present), H, None)
