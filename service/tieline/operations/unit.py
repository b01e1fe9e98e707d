"""`Unit`, the base of every kind."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, ClassVar

from tieline.operations.parameters import MOST_STREAMS, quoted, settle
from tieline.operations.streams import Feed, flash_inlet, mixed, molar_masses
from tieline.package.package import Package
from tieline_api.errors import InvalidInput, Quantity, TielineError
from tieline_api.notices import caution
from tieline_api.results import FlashResult, Floats
from tieline_api.units import HeatingCurve, Parameter, Port, Stream, Value

INLET = Port("inlet", "inlet", "The feed")
INLETS = replace(INLET, description="One feed or more", multiple=True)
OUTLET = Port("outlet", "outlet", "The product")


class Unit(ABC):
    """One calculation. A kind declares its ports, parameters and results, and its docstring describes it to users."""

    inlet_ports: ClassVar[tuple[Port, ...]] = (INLET,)
    outlet_ports: ClassVar[tuple[Port, ...]] = (OUTLET,)
    parameters: ClassVar[tuple[Parameter, ...]] = ()
    reports: ClassVar[tuple[Parameter, ...]] = ()
    """What `calculate` puts in `results`."""

    def __init__(self, package: Package, inlets: Sequence[Mapping[str, Any]], given: Mapping[str, Value]) -> None:
        self.package = package
        ports = self._inlet_names(len(inlets))
        self.values, self.assumptions = settle(self.kind(), self.parameters, given)
        self.defaulted = self.values.keys() - given.keys()
        self.kg_per_mol = molar_masses(package)
        self.inlets = [
            flash_inlet(package, inlet, port, f"inlets[{i}]", self.assumptions)
            for i, (port, inlet) in enumerate(zip(ports, inlets, strict=True))
        ]
        self.feed: Feed = mixed(self.inlets)
        self.outlets: list[Stream] = []
        self.results: dict[str, float] = {}
        self.curves: list[HeatingCurve] = []
        self.warnings: list[str] = []
        self.states_inside: list[FlashResult] = []
        """Their warnings count as the unit's."""

    @classmethod
    def kind(cls) -> str:
        return cls.__module__.rpartition(".")[2]

    @abstractmethod
    def validate(self) -> None:
        """Raise if the parameters do not suit the inlets. Types, bounds and groups are checked already."""

    @abstractmethod
    def calculate(self) -> None:
        """`send` each outlet and fill in `results`. It is called after `validate`."""

    @property
    def outside_heat(self) -> float:
        """The heat that crosses the unit's boundary, W."""
        return self.results.get("duty", 0.0)

    def passages(self) -> list[tuple[str, Sequence[Stream], Sequence[Stream]]]:
        """Return each set of inlets and outlets that share their matter, after words for where it is."""
        return [(f"In the {self.kind()}", self.inlets, self.outlets)]

    def chosen(self, group: str) -> tuple[str, Any]:
        """Return the name and value of the one parameter of this group that is in force."""
        name = next(each.name for each in self.parameters if each.group == group and each.name in self.values)
        return name, self.values[name]

    def send(self, port: str, flow: float, z: Floats, state: FlashResult) -> None:
        self.outlets.append(Stream(port, flow, flow * float(z @ self.kg_per_mol), z.copy(), state))

    def state_at(self, feed: Feed, P: float, H: float) -> FlashResult:
        """Flash at P and H, unless the feed is there already."""
        if feed.state is not None and (feed.P, feed.H) == (P, H):
            return feed.state
        return self.package.flash(feed.z, P=P, H=H)

    def per_mole(self, name: str, watts: float) -> float:
        """Return a duty or a power per mole of feed. No flow takes none up."""
        if self.feed.flow > 0.0:
            return watts / self.feed.flow
        if watts:
            given = Quantity(name, watts, "W")
            text = f"Nothing flows, so the {name} is 0 W and not the {given} that was given."
            self.warnings.append(caution("no-flow", text, [given]))
        return 0.0

    @contextmanager
    def meeting(self, group: str) -> Iterator[None]:
        """Lay the failure of a flash at the parameter of this group, since the caller never asked for the flash."""
        try:
            yield
        except TielineError as error:
            if error.field in self.values:
                raise
            name, value = self.chosen(group)
            given = quoted(next(each for each in self.parameters if each.name == name), value)
            message = f"The {self.kind()} cannot meet {name} = {given}. {error}"
            raise type(error)(message, name, (given, *error.quantities)) from None

    def _inlet_names(self, count: int) -> list[str]:
        names = [port.name for port in self.inlet_ports]
        more = self.inlet_ports[-1].multiple
        most = MOST_STREAMS if more else len(names)
        if not len(names) <= count <= most:
            wanted = f"{len(names)}{f' to {most}' * more} inlet{'s' * (most > 1)}"
            raise InvalidInput(f"The {self.kind()} takes {wanted}; got {count}.", "inlets")
        return names[:-1] + [f"{names[-1]}_{i + 1}" for i in range(count - len(names) + 1)] if more else names
