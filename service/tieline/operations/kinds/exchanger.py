import math
from collections.abc import Sequence
from dataclasses import replace

from tieline.operations.curve_phases import PROPERTIES, wanted
from tieline.operations.exchange import PINCHED, Exchange, Profile
from tieline.operations.heat import OUTLET_TEMPERATURE, SUBCOOLING, SUPERHEAT, VAPOR_FRACTION, heated
from tieline.operations.pressure import OPTIONAL_DROP, lowered
from tieline.operations.streams import mixed
from tieline.operations.unit import Unit
from tieline_api.errors import NoSolution
from tieline_api.notices import caution
from tieline_api.units import Parameter, Port, Stream

_ARRANGEMENTS = ("counter-current", "co-current")
_RATINGS = (
    Parameter("duty", "W", "Heat from the hot stream into the cold one"),
    Parameter("ua", "W/K", "Heat-transfer coefficient times area"),
    Parameter("min_approach", "K", "Least temperature difference, at an end or inside", difference=True),
    Parameter("effectiveness", "", "Duty over that which takes one stream to the other's inlet temperature"),
)


def _of_side(side: str, *parameters: Parameter, group: str) -> tuple[Parameter, ...]:
    return tuple(
        replace(each, name=f"{side}_{each.name}", description=f"{each.description}, {side} side", group=group)
        for each in parameters
    )


class Exchanger(Unit):
    """Passes heat from the hotter of two streams to the colder. The outlets come in the order of the inlets."""

    inlet_ports = (Port("hot_inlet", "inlet", "The hotter feed"), Port("cold_inlet", "inlet", "The colder feed"))
    outlet_ports = (
        Port("hot_outlet", "outlet", "The cooled stream"),
        Port("cold_outlet", "outlet", "The heated stream"),
    )
    parameters = (
        *(replace(each, group="heat", lower=0.0, upper=1.0 if not each.unit else None) for each in _RATINGS),
        *_of_side("hot", OUTLET_TEMPERATURE, VAPOR_FRACTION, SUBCOOLING, group="heat"),
        *_of_side("cold", OUTLET_TEMPERATURE, VAPOR_FRACTION, SUPERHEAT, group="heat"),
        *_of_side("hot", *OPTIONAL_DROP, group="hot_pressure"),
        *_of_side("cold", *OPTIONAL_DROP, group="cold_pressure"),
        Parameter("arrangement", "", "How the streams run", "", "option", _ARRANGEMENTS[0], options=_ARRANGEMENTS),
        Parameter("intervals", "", "Fewest steps of the heating curves", "", "integer", 20, 10, 1000),
        PROPERTIES,
    )
    reports = (
        *_RATINGS,
        Parameter("mean_temperature_difference", "K", "Duty over UA", difference=True),
        Parameter("pinch_temperature", "K", "The hot stream's temperature at the least difference"),
    )

    @property
    def outside_heat(self) -> float:
        return 0.0

    def passages(self) -> list[tuple[str, Sequence[Stream], Sequence[Stream]]]:
        ends = zip(self.sides, self.inlets, self.outlets, strict=True)
        return [(f"On the {side} side", [inlet], [outlet]) for side, inlet, outlet in ends]

    def validate(self) -> None:
        self.extra = wanted(self.package, self.values["properties"])
        first, second = self.inlets
        self.sides = ("cold", "hot") if first.state.T < second.state.T else ("hot", "cold")
        self.inlets = [
            replace(inlet, port=f"{side}_inlet") for side, inlet in zip(self.sides, self.inlets, strict=True)
        ]
        if self.sides[0] == "cold":
            self.assumptions.append("The second inlet is the hot side, since it is the hotter.")
        self.streams = dict(zip(self.sides, self.inlets, strict=True))
        self.P = {side: lowered(self.streams[side].state.P, *self.chosen(f"{side}_pressure")) for side in self.sides}

    def calculate(self) -> None:
        hot, cold = self.streams["hot"], self.streams["cold"]
        counter = self.values["arrangement"] == _ARRANGEMENTS[0]
        exchange = Exchange(self.package, hot, cold, self.P["hot"], self.P["cold"], counter, self.values["intervals"])
        with self.meeting("heat"):
            profile = self._solve(exchange)
        for side, inlet in self.streams.items():
            self.send(f"{side}_outlet", inlet.flow, inlet.z, profile.outlets[side])
        for side, points in profile.points.items():
            self.curves.append(points.curve(side, profile.duty, self.extra))
            self.states_inside += points.states if profile.duty else ()

        # Next to a pinch, the last digits of the duty move the UA of the curves, so a given one is the better figure.
        ua = self.values.get("ua", profile.ua) if profile.duty else 0.0
        self.results = {"duty": profile.duty, "ua": ua, "min_approach": max(profile.approach, 0.0)}
        self.results["pinch_temperature"] = profile.pinch_T
        if profile.duty:
            self.results["mean_temperature_difference"] = profile.duty / ua
            if profile.approach < 2.0 * PINCHED:
                self.warnings.append(
                    caution("pinched", "The exchanger is pinched: the curves touch, and no UA could pass more heat.")
                )
        if exchange.end_limit:
            self.results["effectiveness"] = profile.duty / exchange.end_limit

    def _solve(self, exchange: Exchange) -> Profile:
        name, value = self.chosen("heat")
        if not (exchange.hot.flow and exchange.cold.flow):
            self.warnings.append(
                caution("no-flow", f"Nothing flows on one side, so no heat passes, whatever the {name}.")
            )
            return exchange.profile(0.0)
        if name == "ua":
            profile = exchange.with_ua(value)
            if value and not profile.duty:
                self.warnings.append(caution("pinched", "No heat passes: the curves touch or cross even with no duty."))
            return profile
        if name == "min_approach":
            return exchange.with_approach(value)
        if name == "effectiveness":
            if exchange.end_limit is None:
                raise NoSolution("One stream has no state at the other's inlet temperature. Give the duty or UA.")
            return exchange.with_duty(value * exchange.end_limit)
        if name == "duty":
            return exchange.with_duty(value)
        side, _, specification = name.partition("_")
        feed = mixed([self.streams[side]])
        state = heated(self, feed, self.P[side], specification, value)
        duty = math.copysign(feed.flow, -1.0 if side == "hot" else 1.0) * (state.H - feed.H)
        if duty < 0.0:
            raise NoSolution("Heat would have to pass from the cold stream to the hot one, against the second law.")
        return exchange.with_duty(duty, {side: state})
