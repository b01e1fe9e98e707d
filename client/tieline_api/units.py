"""Unit operations: how a kind describes itself, what it is given and what it returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from tieline_api.errors import InvalidInput, Quantity, TielineError
from tieline_api.inputs import BASES, SOLUTIONS, Compounds, choice, identifiers, numbers, one_composition, suggestion
from tieline_api.results import FlashResult, Floats

Value = float | str | tuple[float, ...]

STATE_KEYS = ("T", "P", "U", "H", "S", "VF", "V")
_NUMBER_KEYS = ("flow", "mass_flow", *STATE_KEYS)
_OPTION_KEYS = {"composition_basis": BASES, "vf_basis": BASES, "solution": SOLUTIONS}


@dataclass(frozen=True)
class Port:
    """Where a stream enters or leaves."""

    name: str
    direction: str
    """"inlet" or "outlet"."""
    description: str
    multiple: bool = False
    """Whether it stands for one stream or more, named `name_1`, `name_2` and so on."""


@dataclass(frozen=True)
class Parameter:
    """Something that a unit is told, or that it reports."""

    name: str
    unit: str
    """SI, or empty for a pure number."""
    description: str
    group: str = ""
    """Parameters of one group are alternatives. One must be given, unless one of them has a default."""
    type: str = "real"
    """"real", "integer", "option", "array" or "names": a list of texts, or one with commas between them."""
    default: float | str | None = None
    lower: float | None = None
    upper: float | None = None
    lower_excluded: bool = False
    difference: bool = False
    """Whether it is a difference of temperatures or pressures, to which a unit's offset does not apply."""
    options: tuple[str, ...] = ()

    @property
    def allowed(self) -> str:
        """The options or bounds in words. Empty if there are none."""
        if self.options:
            return " or ".join(self.options)
        lower = "" if self.lower is None else f"{'above' if self.lower_excluded else 'at least'} {self.lower:g}"
        upper = "" if self.upper is None else f"at most {self.upper:g}"
        return " and ".join(filter(None, (lower, upper)))


@dataclass(frozen=True)
class UnitKind:
    """What a kind of unit takes and gives."""

    name: str
    description: str
    ports: tuple[Port, ...]
    parameters: tuple[Parameter, ...]
    results: tuple[Parameter, ...]


@dataclass(frozen=True)
class Stream:
    """What flows through a port, in mol/s and kg/s. An outlet can be another unit's inlet as it is."""

    port: str
    flow: float
    mass_flow: float
    z: Floats
    state: FlashResult


@dataclass(frozen=True)
class CurvePhase:
    """One phase at each point of a heating curve. Where it is absent its fractions are 0, and the rest is NaN."""

    fraction: Floats
    """mol/mol of the stream."""
    mass_fraction: Floats
    molar_mass: Floats
    """g/mol."""
    mass_density: Floats
    """kg/m3."""
    specific_heat: Floats
    """Cp, J/(kg K)."""
    viscosity: Floats
    """Pa s."""
    thermal_conductivity: Floats
    """W/(m K)."""
    surface_tension: Floats
    """N/m, of a liquid against the vapour. NaN where there is no vapour."""
    properties: dict[str, Floats]
    """Those that were asked for, by identifier and per mole."""


@dataclass(frozen=True)
class HeatingCurve:
    """The states of one stream along a heater or an exchanger."""

    side: str
    """"hot" for a stream that is cooled, "cold" for one that is heated."""
    duty: Floats
    """The heat transferred so far, W. Both sides of an exchanger count from the cold stream's inlet."""
    T: Floats
    P: Floats
    H: Floats
    vapor_fraction: Floats
    boundaries: dict[int, str]
    """Where a phase appears or vanishes, by index: "bubble", "dew", "water-dew" or "liquid-liquid"."""
    phases: dict[str, CurvePhase] = field(default_factory=dict)
    """"vapor" and "liquid". If two liquids meet on the curve, the aqueous or else the heavier is "water"."""
    warnings: tuple[str, ...] = ()
    """About the properties of the phases."""


@dataclass(frozen=True)
class UnitResult:
    """A calculated unit. `duty` and `power` among the `results` are in W, positive into the fluid."""

    kind: str
    inlets: tuple[Stream, ...]
    outlets: tuple[Stream, ...]
    results: dict[str, float]
    curves: tuple[HeatingCurve, ...] = field(repr=False)
    assumptions: tuple[str, ...]
    """The defaults that were used."""
    warnings: tuple[str, ...]
    report: str = field(repr=False)
    """The streams, results, assumptions and warnings as text for people."""

    def outlet(self, port: str) -> Stream:
        """Return the outlet at the port of this name."""
        by_port = {stream.port: stream for stream in self.outlets}
        return by_port[choice(port, tuple(by_port), "port")]


@dataclass(frozen=True)
class Validation:
    """Whether a unit is ready to calculate, and if not, why. It is true when `valid` is."""

    valid: bool
    message: str = ""
    field: str = ""
    quantities: tuple[Quantity, ...] = ()
    """The values that the message quotes."""

    def __bool__(self) -> bool:
        return self.valid

    @classmethod
    def failed(cls, error: TielineError) -> "Validation":
        return cls(False, str(error), error.field, error.quantities)


Inlet = Stream | Mapping[str, Any]
"""A unit's outlet, or `{"flow": mol/s, "z": ..., two specifications}`."""
Inlets = Inlet | Iterable[Inlet]


def plain_request(
    kind: object, inlets: Inlets, parameters: Mapping[str, object], compounds: Compounds
) -> tuple[str, list[dict[str, Any]], dict[str, Value]]:
    """Return a call's arguments as the wire can carry them. Shapes and types are checked, and values are not."""
    if not isinstance(kind, str):
        raise InvalidInput(f"kind must be a name, such as 'valve'; got {kind!r:.80}.", "kind")
    listed = list(inlets) if isinstance(inlets, Iterable) and not isinstance(inlets, Mapping | str) else [inlets]
    return (
        _encodable(kind),
        [_plain_inlet(inlet, f"inlets[{i}]", compounds) for i, inlet in enumerate(listed)],
        {_encodable(name): _plain_value(value, name) for name, value in parameters.items() if value is not None},
    )


def _plain_inlet(inlet: object, place: str, compounds: Compounds) -> dict[str, Any]:
    if isinstance(inlet, Stream):  # P and H fix any state, a boiling pure compound too
        inlet = {"flow": inlet.flow, "z": inlet.z, "P": inlet.state.P, "H": inlet.state.H}
    if not isinstance(inlet, Mapping):
        raise InvalidInput(
            f"{place} must be a unit's outlet, or a dict of flow, z and two specifications; got {inlet!r:.80}.", place
        )
    known = ("z", *_NUMBER_KEYS, *_OPTION_KEYS)
    for key in inlet:
        if key not in known:
            hint = suggestion(str(key), known) or f" Use {', '.join(known)}."
            raise InvalidInput(f"{place} has the unknown key {key!r:.80}.{hint}", place)
    given = {key: inlet[key] for key in known if inlet.get(key) is not None}
    if ("flow" in given) == ("mass_flow" in given):
        raise InvalidInput(f"{place} needs either flow in mol/s or mass_flow in kg/s.", f"{place}.flow")
    for key, value in given.items():
        name = f"{place}.{key}"
        if key == "z":
            given[key] = one_composition(value, compounds, None, name)
        elif key in _OPTION_KEYS:
            given[key] = choice(value, _OPTION_KEYS[key], name)
        elif (array := numbers(value, name)).ndim:
            raise InvalidInput(f"{name} must be one number; got {value!r:.80}.", name)
        else:
            given[key] = float(array)
    return given


def _plain_value(value: Any, name: str) -> Value:
    if isinstance(value, str):
        return _encodable(value)
    if name == "properties":
        return _encodable(",".join(identifiers(value, name)))
    array = numbers(value, name)
    if array.ndim > 1:
        raise InvalidInput(f"{name} must be a number or a flat list; got shape {array.shape}.", name)
    return tuple(array.tolist()) if array.ndim else float(array)


def _encodable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()
