from dataclasses import replace

from tieline.operations.heat import DUTY, OUTLET_TEMPERATURE, VAPOR_FRACTION, duty_of, heated
from tieline.operations.pressure import OPTIONAL_DROP, lowered
from tieline.operations.streams import by_kind
from tieline.operations.unit import INLETS, Unit
from tieline_api.notices import caution
from tieline_api.results import FlashResult, Phase
from tieline_api.units import Parameter, Port

_NEITHER_WET = "Neither of the two liquids is aqueous. The heavier one leaves at the water port."
_BOTH_WET = "Both liquids are more than half water. The wetter one leaves at the water port."


class Separator(Unit):
    """Parts the phases of its feeds, by default at their lowest pressure and with no duty."""

    inlet_ports = (INLETS,)
    outlet_ports = (
        Port("vapor", "outlet", "The vapour"),
        Port("liquid", "outlet", "The liquid that is not aqueous"),
        Port("water", "outlet", "The aqueous liquid, or else the heavier of two liquids"),
    )
    parameters = (*OPTIONAL_DROP, replace(DUTY, default=0.0), OUTLET_TEMPERATURE, VAPOR_FRACTION)
    reports = (Parameter("duty", "W", DUTY.description), Parameter("vapor_fraction", "", "Molar share of the vapour"))

    def validate(self) -> None:
        self.P = lowered(self.feed.P, *self.chosen("pressure"))

    def calculate(self) -> None:
        feed, (name, value) = self.feed, self.chosen("heat")
        with self.meeting("heat"):
            state = heated(self, feed, self.P, name, value)
        phases = by_kind(state)
        if feed.flow and phases.keys() >= {"liquid", "water"} and phases["liquid"].aqueous == phases["water"].aqueous:
            self.warnings.append(caution("water-port", _BOTH_WET if phases["water"].aqueous else _NEITHER_WET))
        for port in self.outlet_ports:
            if phase := phases.get(port.name):
                self.send(port.name, feed.flow * phase.fraction, phase.x, _alone(phase, state))
            else:
                self.send(port.name, 0.0, feed.z, state)
        self.results = {"duty": duty_of(feed, state, name, value), "vapor_fraction": state.vapor_fraction}


def _alone(phase: Phase, state: FlashResult) -> FlashResult:
    is_vapor = phase.label == "Vapor"
    whole = phase._replace(label="Vapor" if is_vapor else "Liquid", fraction=1.0)
    return state._replace(H=phase.H, S=phase.S, V=phase.V, vapor_fraction=float(is_vapor), phases=(whole,))
