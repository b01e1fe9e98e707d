"""What compressors, expanders and pumps share: an adiabatic change of pressure with shaft work."""

import math
from dataclasses import replace
from typing import ClassVar

from tieline.operations.heat import OUTLET_TEMPERATURE
from tieline.operations.polytropic import polytropic_factor, polytropic_outlet
from tieline.operations.pressure import OUTLET_PRESSURE, PRESSURE_RATIO, lowered, raised
from tieline.operations.roots import rising_root
from tieline.operations.unit import Unit
from tieline_api.errors import InvalidInput, NoSolution, OutOfRange, Quantity
from tieline_api.notices import caution
from tieline_api.results import FlashResult
from tieline_api.units import Parameter

POWER = Parameter("power", "W", "Shaft power into the fluid", "pressure", lower=0.0)
EFFICIENCY = Parameter(
    "efficiency", "", "Isentropic efficiency", "efficiency", default=0.75, lower=0.0, upper=1.0, lower_excluded=True
)
POLYTROPIC_EFFICIENCY = replace(
    EFFICIENCY, name="polytropic_efficiency", description="Efficiency of each small step of the path", default=None
)
EFFICIENCIES = (
    EFFICIENCY,
    POLYTROPIC_EFFICIENCY,
    replace(OUTLET_TEMPERATURE, description="Temperature at the outlet, to find the efficiency", group="efficiency"),
)
MACHINE_RESULTS = (
    Parameter("power", "W", "Shaft power into the fluid"),
    *(Parameter(each.name, each.unit, each.description) for each in (OUTLET_PRESSURE, PRESSURE_RATIO, EFFICIENCY)),
)
GAS_MACHINE_RESULTS = (
    *MACHINE_RESULTS,
    Parameter(POLYTROPIC_EFFICIENCY.name, "", POLYTROPIC_EFFICIENCY.description),
    Parameter("isentropic_head", "J/kg", "Size of the work on the isentropic path"),
    Parameter("polytropic_head", "J/kg", "Size of the integral of v dP on the polytropic path"),
    Parameter("isentropic_temperature", "K", "Outlet temperature on the isentropic path"),
)

TRACE = 1e-6
"""A saturated stream that is flashed again may show less than this of the other phase."""
_LEAST_WORK = 1e-3
"""J/mol. Below it, the round-off of the flashes would show in a ratio of works, and the two efficiencies are one."""
_LEAST_EFFICIENCY = 1e-4
"""Below it, an expander's other efficiency and its polytropic head are ratios of round-off."""


class Machine(Unit):
    compresses: ClassVar[bool] = True

    def validate(self) -> None:
        name, value = self.chosen("pressure")
        self.P = None
        if "pressure" in name:
            self.P = (raised if self.compresses else lowered)(self.feed.P, name, value)
        elif "outlet_temperature" in self.values:
            raise InvalidInput(f"outlet_temperature goes with a given pressure, not with {name}.", "outlet_temperature")
        if "efficiency" in self.defaulted:
            self.warnings.append(
                caution(
                    "efficiency-assumed",
                    f"No efficiency was given, so the results rest on a guess of {EFFICIENCY.default}.",
                )
            )

    def calculate(self) -> None:
        with self.meeting("pressure"):
            if self.P is None:
                work = self.given_work()
                state = self.state_at(self.feed, self._pressure_after(work), self.feed.H + work)
            else:
                state = self._outlet_at(self.P)
                work = state.H - self.feed.H
            self.send("outlet", self.feed.flow, self.feed.z, state)
            ideal_work, ideal = self.isentropic(state.P)
            self.results = {
                "power": self.values.get("power", self.feed.flow * work) if self.feed.flow else 0.0,
                "outlet_pressure": state.P,
                "pressure_ratio": max(state.P / self.feed.P, self.feed.P / state.P),
                "isentropic_head": abs(ideal_work) / self.molar_mass,
                "isentropic_temperature": ideal.T,
            }
            self._rate(state, work, ideal_work, ideal)

    @property
    def molar_mass(self) -> float:
        return float(self.feed.z @ self.kg_per_mol)

    def given_work(self) -> float:
        """Return the work per mole, where that is given in place of a pressure."""
        return self.per_mole("power", self.values["power"])

    def isentropic(self, P: float) -> tuple[float, FlashResult]:
        """Return the reversible work per mole to reach P, and the state there."""
        start = self.inlets[0].state
        end = start if P == start.P else self.package.flash(self.feed.z, P=P, S=start.S)
        return end.H - start.H, end

    def _factor(self, efficiency: float) -> float:
        """Turn an efficiency into actual over reversible work, or that back into the efficiency."""
        return 1.0 / efficiency if self.compresses else efficiency

    def _outlet_at(self, P: float) -> FlashResult:
        name, value = self.chosen("efficiency")
        if name == "outlet_temperature":
            return self.package.flash(self.feed.z, T=value, P=P)
        if name == "polytropic_efficiency" and P != self.feed.P:
            return polytropic_outlet(self.package, self.inlets[0], P, self._factor(value))
        return self.state_at(self.feed, P, self.feed.H + self._factor(value) * self.isentropic(P)[0])

    def _pressure_after(self, work: float) -> float:
        start, sign = self.inlets[0].state, 1.0 if self.compresses else -1.0

        def excess(ln_ratio: float) -> float:
            return sign * (self._outlet_at(start.P * math.exp(sign * ln_ratio)).H - start.H - work)

        guess = min(max(math.log1p(abs(work) / (start.P * start.V)), 1e-9), 10.0)
        try:
            return start.P * math.exp(sign * rising_root(excess, guess))
        except (NoSolution, OutOfRange):
            size = Quantity("work", abs(work), "J/mol")
            raise NoSolution(f"No outlet within the model's range takes {size} of work.", "", [size]) from None

    def _rate(self, state: FlashResult, work: float, ideal_work: float, ideal: FlashResult) -> None:
        """Report both efficiencies, whichever of them was given."""
        name, value = self.chosen("efficiency")
        if name == "outlet_temperature":
            self._require_possible(value, work, ideal_work, ideal)
        slight = abs(ideal_work) < _LEAST_WORK
        efficiency = value if name == "efficiency" or slight else min(self._factor(work / ideal_work), 1.0)
        if efficiency < _LEAST_EFFICIENCY and not self.compresses:
            given = Quantity(name, value, "K" * (name == "outlet_temperature"), f"{value:g}")
            raise NoSolution(f"At {name} = {given} the expander yields next to no work. Use a valve.", name, [given])
        self.results["efficiency"] = efficiency
        if POLYTROPIC_EFFICIENCY in self.parameters:
            if name == "polytropic_efficiency" or slight:
                polytropic = value
            else:
                polytropic = min(self._factor(polytropic_factor(self.package, self.inlets[0], state)), 1.0)
            self.results["polytropic_efficiency"] = polytropic
            self.results["polytropic_head"] = abs(work) / self._factor(polytropic) / self.molar_mass

    def _require_possible(self, T: float, work: float, ideal_work: float, ideal: FlashResult) -> None:
        quoted = [Quantity("outlet_temperature", T, "K")]
        if abs(ideal_work) < _LEAST_WORK:
            cause = "gives no efficiency, since the pressure does not change"
        elif work < ideal_work - 1e-7 * abs(ideal_work):
            quoted.append(Quantity("isentropic_temperature", ideal.T, "K"))
            cause = f"would break the second law: the isentropic outlet, at {quoted[1]}, is the coldest possible"
        elif work * ideal_work <= 0.0:
            cause = "is no colder than a valve would give, so the expander would yield no work"
        else:
            return
        raise NoSolution(f"outlet_temperature = {quoted[0]} {cause}.", "outlet_temperature", quoted)

    def warn_of_liquid(self, port: str, state: FlashResult) -> None:
        if self.feed.flow and (liquid := 1.0 - state.vapor_fraction) > TRACE:
            advice = " Put a separator before it." if port == "inlet" else ""
            self.warnings.append(
                caution(
                    "liquid-in-compressor", f"The {self.kind()}'s {port} holds {100 * liquid:.3g} mol % liquid.{advice}"
                )
            )
