"""The warnings that any kind of unit may have: those of its flashes, and that of its heat of mixing."""

from collections.abc import Iterator, Sequence

import numpy as np

from tieline.constants import R
from tieline.operations.machine import TRACE
from tieline.operations.unit import Unit
from tieline.package.mixing_heats import rough
from tieline.package.wording import some
from tieline_api.notices import Notice, as_notice, weightiest_first
from tieline_api.units import Stream

_MOST_OF_A_KIND = 3
_OF_A_SPLIT = ("water-content", "solubility-in-water", "gas-solubility")
_LEAST_CHANGE = 0.5
"""K. A heat of mixing is negligible if it moves the outlets by less."""
_LEAST_SHARE = 0.02
"""So it is below this share of the heat that passes or that changes a phase."""
_TROUTON = 10.5


def of_flashes(unit: Unit) -> Iterator[Notice]:
    """Give one warning for each code, with the ports that it holds at. An empty stream's state is of no concern."""
    ports: dict[str, list[str]] = {}
    for stream in (*unit.inlets, *unit.outlets):
        for text in stream.state.warnings if stream.flow else ():
            if as_notice(text).code not in _OF_A_SPLIT or _is_split(stream):
                ports.setdefault(text, []).append(stream.port)
    for state in unit.states_inside:
        for text in state.warnings:
            ports.setdefault(text, [])
    kinds: dict[str, list[Notice]] = {}
    at_inlets = {text for stream in unit.inlets for text in stream.state.warnings}
    for each in weightiest_first(sorted(ports, key=at_inlets.__contains__)):  # what the unit brings about goes first
        place = f"At {some(ports[each], 'ports')}" if ports[each] else "Between inlet and outlet"
        kinds.setdefault(each if each.code == "other" else each.code, []).append(each.reworded(f"{place}: {each}"))
    for alike in kinds.values():
        shown, rest = alike[:_MOST_OF_A_KIND], len(alike) - _MOST_OF_A_KIND
        text = " ".join(shown) + f" There {'is 1 more' if rest == 1 else f'are {rest} more'} of this kind." * (rest > 0)
        yield Notice(text, shown[0].code, shown[0].weight, (value for each in shown for value in each.quantities))


def _is_split(stream: Stream) -> bool:
    """A saturated stream that is flashed again may show a trace of another phase. A dew point shows none of it."""
    fractions = [phase.fraction for phase in stream.state.phases]
    return len(fractions) == 1 or min(fractions) == 0.0 or max(fractions) < 1.0 - TRACE


def of_mixing(unit: Unit) -> Iterator[Notice]:
    """Warn where the outlets or the duty rest on an excess enthalpy that is in doubt."""
    phases = unit.package._single_phases
    if not phases.mixing_heats.may_be_off:
        return
    for place, inlets, outlets in unit.passages():
        streams = [stream for stream in (*inlets, *outlets) if stream.flow]
        flows = np.array([-each.flow for each in inlets if each.flow] + [each.flow for each in outlets if each.flow])
        own, yardstick = (np.asarray(flows @ each) for each in phases.heats_of([each.state for each in streams]))
        if not np.fmax(abs(own), abs(yardstick)):
            continue
        capacity = _heat_capacity(unit, outlets)
        latent = _TROUTON * R * streams[0].state.T * abs(flows @ [each.state.vapor_fraction for each in streams])
        duty = abs(unit.results.get("duty", 0.0))
        least = max(_LEAST_CHANGE * capacity, _LEAST_SHARE * max(duty, latent))
        if not (weight := int(phases.mixing_heats.weights(own, yardstick, least))):
            continue
        gap = float(abs(own if np.isnan(yardstick) else own - yardstick))
        quantities = [rough("mixing_heat", abs(float(own)), "W")]
        text = f"{place} the heat of mixing {_verb(own)} {quantities[0]}, "
        if np.isnan(yardstick):
            text += "which may be off by as much. That"
        else:
            quantities.append(rough("yardstick_heat", abs(float(yardstick)), "W"))
            text += f"and by modified UNIFAC it {_verb(yardstick)} {quantities[1]}. The difference"
        if (scale := max(duty, latent)) > gap:
            text += f" is {100.0 * gap / scale:.0f} % of the {'duty' if duty >= latent else 'latent heat'}."
        else:
            quantities.append(rough("temperature_change", gap / capacity, "delta K"))
            text += f" is worth {quantities[-1]} at the outlet."
        yield phases.mixing_heats.notice(weight, text, quantities)


def _verb(heat: np.ndarray) -> str:
    return "gives off" if heat < 0.0 else "takes up"


def _heat_capacity(unit: Unit, streams: Sequence[Stream]) -> float:
    """Return W/K, with the phases held as they are. One that the model cannot give counts as a monatomic gas."""
    total = 0.0
    for stream in streams:
        for phase in stream.state.phases if stream.flow else ():
            state = stream.state.T, stream.state.P, phase.x, phase.label
            (cp,) = unit.package.properties_batch("heatCapacityCp", *state)["heatCapacityCp"]
            total += stream.flow * phase.fraction * float(np.fmax(cp, 2.5 * R))
    return total
