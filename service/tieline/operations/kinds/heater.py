from tieline.operations.curve_phases import PROPERTIES, wanted
from tieline.operations.curves import Side, trace
from tieline.operations.heat import DUTY, OUTLET_TEMPERATURE, SUBCOOLING, SUPERHEAT, VAPOR_FRACTION, duty_of, heated
from tieline.operations.pressure import OPTIONAL_DROP, lowered
from tieline.operations.unit import Unit
from tieline_api.errors import InvalidInput
from tieline_api.units import Parameter

_CHANGE = "Outlet less inlet temperature"


class Heater(Unit):
    """Heats or cools a stream."""

    parameters = (
        DUTY,
        OUTLET_TEMPERATURE,
        Parameter("temperature_change", "K", _CHANGE, "heat", difference=True),
        VAPOR_FRACTION,
        SUPERHEAT,
        SUBCOOLING,
        *OPTIONAL_DROP,
        Parameter("intervals", "", "Fewest steps of the heating curve, or 0 for none", "", "integer", 0, 0, 1000),
        PROPERTIES,
    )
    reports = (Parameter("duty", "W", DUTY.description), Parameter("temperature_change", "K", _CHANGE, difference=True))

    def validate(self) -> None:
        self.P = lowered(self.feed.P, *self.chosen("pressure"))
        self.extra = wanted(self.package, self.values["properties"])
        if self.extra and not self.values["intervals"]:
            raise InvalidInput(
                "properties are those of the heating curve. Give intervals too, such as 20.", "intervals"
            )

    def calculate(self) -> None:
        feed, inlet = self.feed, self.inlets[0]
        name, value = self.chosen("heat")
        if name == "temperature_change":
            name, value = "outlet_temperature", inlet.state.T + value
        with self.meeting("heat"):
            state = heated(self, feed, self.P, name, value)
            duty = duty_of(feed, state, name, value)
            if self.values["intervals"]:
                side = Side(self.package, inlet.z, inlet.state, state)
                (points,) = trace([side], self.values["intervals"])
                self.curves.append(points.curve("hot" if state.H < feed.H else "cold", abs(duty), self.extra))
                self.states_inside = points.states if feed.flow else []
        self.send("outlet", feed.flow, feed.z, state)
        self.results = {"duty": duty, "temperature_change": state.T - inlet.state.T}
