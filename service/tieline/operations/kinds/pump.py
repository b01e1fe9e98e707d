from scipy.constants import g

from tieline.operations.machine import EFFICIENCY, MACHINE_RESULTS, POWER, TRACE, Machine
from tieline.operations.pressure import OUTLET_PRESSURE, PRESSURE_RATIO, PRESSURE_RISE
from tieline_api.notices import caution
from tieline_api.units import Parameter

_HEAD = "Isentropic work as a height of the liquid"


class Pump(Machine):
    """Raises the pressure of a liquid with shaft work. The losses warm the liquid."""

    parameters = (
        OUTLET_PRESSURE,
        PRESSURE_RATIO,
        PRESSURE_RISE,
        Parameter("head", "m", _HEAD, "pressure", lower=0.0),
        POWER,
        EFFICIENCY,
    )
    reports = (*MACHINE_RESULTS, Parameter("head", "m", _HEAD))

    def given_work(self) -> float:
        if "head" in self.values:
            return float(self.values["head"] * g * self.molar_mass / self.values["efficiency"])
        return super().given_work()

    def calculate(self) -> None:
        super().calculate()
        self.results["head"] = self.results["isentropic_head"] / g
        if self.feed.flow and (vapor := self.inlets[0].state.vapor_fraction) > TRACE:
            self.warnings.append(
                caution("vapor-in-pump", f"The pump's inlet holds {100 * vapor:.3g} mol % vapour, so it may cavitate.")
            )
