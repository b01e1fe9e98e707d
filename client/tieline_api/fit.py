"""What a regression takes and returns. SI units; a deviation is in %, or in K for a temperature."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from tieline_api.errors import InvalidInput
from tieline_api.inputs import choice, identifiers, number, numbers
from tieline_api.results import Floats

POINT_KINDS = (
    "bubble",
    "dew",
    "liquid_liquid",
    "vapor_pressure",
    "density",
    "saturated_density",
    "critical",
    "mixing_enthalpy",
    "activity_coefficient",
)
OBJECTIVES = ("pressure", "temperature", "density", "composition")
LOSSES = ("squares", "absolute")
TIME_LIMIT = 300.0
"""Seconds: the default, and the most that a server grants."""
PREDICTED_ROW = "UNIFAC at"
"""How the row of a point begins that stands in for a measurement."""


@dataclass(frozen=True)
class Measurement:
    """One measured point. In `x`, `y` and `gamma`, which follow `compounds`, NaN is a value that was not given."""

    kind: str
    """One of POINT_KINDS."""
    T: float
    P: float | None = None
    compounds: tuple[str, ...] = ()
    """Names or CAS numbers. Empty means the package's compounds, in its order."""
    cas: tuple[str, ...] = ()
    x: tuple[float, ...] = ()
    """Mole fractions of the liquid or of the only phase. One may be left to the balance."""
    y: tuple[float, ...] = ()
    """Likewise of the vapour, or of the second liquid."""
    value: float | None = None
    """A density in kg/m3, or a mixing enthalpy in J/mol."""
    gamma: tuple[float, ...] = ()
    weight: float = 1.0
    row: str = ""
    """Where the point came from, for messages."""
    must_match: bool = False
    """Whether a compound that the package lacks is an error, as when a title names it. Else the point is left out."""

    def __post_init__(self) -> None:
        for name in ("T", "weight", *(name for name in ("P", "value") if getattr(self, name) is not None)):
            object.__setattr__(self, name, number(getattr(self, name), name))
        for name in ("x", "y", "gamma"):
            object.__setattr__(self, name, tuple(numbers(getattr(self, name), name).ravel().tolist()))
        for name in ("compounds", "cas"):
            object.__setattr__(self, name, tuple(identifiers(getattr(self, name), name)))
        for name in ("kind", "row"):
            object.__setattr__(self, name, str(getattr(self, name)))


@dataclass(frozen=True)
class Measurements:
    points: tuple[Measurement, ...]
    notes: tuple[str, ...] = ()
    """What was ignored in reading them."""


class FitOptions(NamedTuple):
    """What is empty is chosen from the data and the model."""

    parameters: tuple[str, ...]
    objective: str
    loss: str
    time_limit: float


def fit_options(
    parameters: str | Iterable[str] | None, objective: str | None, loss: str | None, time_limit: float
) -> FitOptions:
    seconds = number(time_limit, "time_limit")
    if not seconds > 0.0:
        raise InvalidInput(f"time_limit must be a positive number of seconds; got {seconds:g}.", "time_limit")
    return FitOptions(
        () if parameters is None else tuple(identifiers(parameters, "parameters")),
        "" if objective is None else choice(objective, OBJECTIVES, "objective"),
        "" if loss is None else choice(loss, LOSSES, "loss"),
        seconds,
    )


def objective_matters(objective: str, kinds: Iterable[str]) -> bool:
    """Whether the objective's name describes these points: only phase boundaries have a pressure or a temperature."""
    return objective in ("density", "composition") or not {"bubble", "dew", "vapor_pressure"}.isdisjoint(kinds)


@dataclass(frozen=True)
class FittedValue:
    name: str
    """Such as "kij:methane+n-butane" or "shift.b:n-decane"."""
    unit: str
    before: float | None
    """None where the package had no such number."""
    after: float
    standard_error: float | None
    """None where the points do not determine the value, or none is left over to judge their scatter by."""
    at_bound: bool


@dataclass(frozen=True)
class Deviation:
    """One measured number beside the model's. The model's is None where the point failed."""

    row: str
    kind: str
    compounds: tuple[str, ...]
    """Those present, by the package's names and in its order."""
    T: float
    P: float | None
    x: tuple[float, ...]
    y: tuple[float, ...]
    quantity: str
    """"P", "T", "x", "y", "density", "mixing_enthalpy" or "gamma"."""
    compound: str
    """Whose x, y or gamma it is."""
    measured: float
    before: float | None
    after: float | None
    deviation_before: float | None
    deviation_after: float | None
    unit: str
    """Of the deviations: "%" of the measured value, "K", or "mol %" for a plain difference."""
    weight: float
    """0 for a number that is reported but is no part of the objective."""


@dataclass(frozen=True)
class SystemDeviation:
    """Absolute deviations of one quantity in one system, over the numbers that neither failed nor were dropped."""

    compounds: tuple[str, ...]
    kind: str
    quantity: str
    unit: str
    in_objective: bool
    count: int
    failed_before: int
    failed_after: int
    mean_before: float | None
    mean_after: float | None
    largest_after: float | None


@dataclass(frozen=True)
class FailedPoint:
    row: str
    stage: str
    """"before" or "after" the fit."""
    cause: str


@dataclass(frozen=True)
class FitResult:
    """A converged fit."""

    parameters: tuple[FittedValue, ...]
    correlations: Floats
    """Between the parameters, in their order. NaN for one that has no standard error."""
    objective: str
    loss: str
    objective_before: float
    objective_after: float
    """The weighted root mean square or mean absolute deviation, with a heavy charge for each failed point."""
    mean_before: float | None
    mean_after: float | None
    """The weighted mean absolute deviation without the failed and dropped points. By composition, it is F_obj."""
    systems: tuple[SystemDeviation, ...]
    deviations: tuple[Deviation, ...]
    failed: tuple[FailedPoint, ...]
    evaluations: int
    """How many packages were tried."""
    definition: dict[str, Any]
    """The fitted package, frozen."""
    notes: tuple[str, ...]
    """What was chosen for the caller, and which rows and columns were left out."""
    warnings: tuple[str, ...]
