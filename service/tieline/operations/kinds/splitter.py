import math

from tieline.operations.pressure import OPTIONAL_DROP, lowered
from tieline.operations.unit import Unit
from tieline_api.errors import InvalidInput, Quantity
from tieline_api.notices import caution
from tieline_api.units import Parameter, Port

_SLACK = 1e-6
"""Shares that were typed or rounded may miss their sum by this much, and are scaled to meet it."""
_BUT_LAST = "of each outlet but the last, which takes the rest"


class Splitter(Unit):
    """Divides a stream into parts of the same composition and state."""

    outlet_ports = (Port("outlet", "outlet", "One for each part", multiple=True),)
    parameters = (
        Parameter("fractions", "", "Share of each outlet, adding up to 1", "split", "array", lower=0.0, upper=1.0),
        Parameter("flows", "mol/s", f"Flow {_BUT_LAST}", "split", "array", lower=0.0, upper=1e30),
        Parameter("mass_flows", "kg/s", f"Mass flow {_BUT_LAST}", "split", "array", lower=0.0, upper=1e30),
        *OPTIONAL_DROP,
    )

    def validate(self) -> None:
        self.P = lowered(self.feed.P, *self.chosen("pressure"))
        name, parts = self.chosen("split")
        total = math.fsum(parts)
        if name == "fractions":
            if abs(total - 1.0) > _SLACK:
                raise InvalidInput(f"fractions must add up to 1, with one for each outlet; got {total:.10g}.", name)
            self.flows = [self.feed.flow * part / total for part in parts]
            return
        available = self.feed.flow if name == "flows" else self.inlets[0].mass_flow
        if not available:
            self.flows = [0.0] * (len(parts) + 1)
            if total:
                self.warnings.append(
                    caution("no-flow", f"Nothing flows, so every outlet is empty in spite of the {name} given.")
                )
            return
        if total > available * (1.0 + _SLACK):
            unit = "mol/s" if name == "flows" else "kg/s"
            asked, has = (
                Quantity(key, each, unit, f"{each:.10g}") for key, each in ((name, total), ("flow", available))
            )
            raise InvalidInput(f"{name} add up to {asked}, but the inlet has only {has}.", name, [asked, has])
        scale = self.feed.flow / max(available, total)
        self.flows = [scale * part for part in (*parts, max(available - total, 0.0))]

    def calculate(self) -> None:
        with self.meeting("pressure"):
            state = self.state_at(self.feed, self.P, self.feed.H)
        for number, flow in enumerate(self.flows, 1):
            self.send(f"outlet_{number}", flow, self.feed.z, state)
