"""What flashes and property calls return. SI and molar throughout."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from tieline_api.errors import TielineError

Floats = NDArray[np.float64]

PHASE_LABELS = ("Vapor", "Liquid", "Liquid2")


def number_or_array(array: Floats) -> Any:
    """Return a plain float for an array with no axes."""
    return array if array.ndim else float(array)


class Properties(dict[str, Any]):
    """Values by CAPE-OPEN identifier, spelt as the caller spelt them: a float, or an array for a vector."""

    def __init__(self, values: Iterable[tuple[str, Any]] = (), warnings: tuple[str, ...] = ()) -> None:
        super().__init__(values)
        self.warnings = warnings


class Phase(NamedTuple):
    """One phase of an equilibrium state. H, S and V are per mole of the phase."""

    label: str
    aqueous: bool
    fraction: float
    x: Floats
    Z: float
    H: float
    S: float
    V: float
    mass_density: float
    properties: Mapping[str, Any]


@dataclass(frozen=True)
class Sensitivities:
    """Derivatives of a flash's results with respect to one variable.

    `fraction` has a row per phase. For the feed, every field gains a last axis over the compounds.
    """

    fraction: Floats
    vapor_fraction: Any
    H: Any
    S: Any
    V: Any


@dataclass(frozen=True)
class FlashDerivatives:
    """Derivatives through the phase split, with T, P and the feed as the independent variables.

    `dz` is with respect to the amount of each compound in 1 mol of feed, which is then normalised again.
    """

    dT: Sensitivities
    dP: Sensitivities
    dz: Sensitivities


class FlashResult(NamedTuple):
    """An equilibrium state. H, S and V are per mole of feed, and the lightest phase comes first."""

    T: float
    P: float
    H: float
    S: float
    V: float
    vapor_fraction: float
    phases: tuple[Phase, ...]
    warnings: tuple[str, ...]
    derivatives: FlashDerivatives | None = None

    @property
    def U(self) -> float:
        return self.H - self.P * self.V


@dataclass(frozen=True)
class LnPhi:
    """Log fugacity coefficients. `dn[i, j]` is d ln phi_i / d n_j for 1 mol of the phase."""

    value: Floats
    dT: Floats | None = None
    dP: Floats | None = None
    dn: Floats | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Batch:
    """The outcome of each point of a batch. The arrays of a subclass hold NaN where `ok` is false."""

    ok: NDArray[np.bool_]
    errors: Mapping[int, TielineError]
    """The error of each failed point, by index."""
    warning_code: NDArray[np.int64]
    warning_texts: Mapping[int, tuple[str, ...]]
    """The warnings that each distinct value of `warning_code` stands for."""

    def __len__(self) -> int:
        return len(self.ok)

    def _warnings_or_raise(self, index: int) -> tuple[str, ...]:
        if not self.ok[index]:
            raise self.errors[range(len(self))[index]].with_traceback(None)
        return self.warning_texts[int(self.warning_code[index])]


AnyBatch = TypeVar("AnyBatch", bound=Batch)


@dataclass(frozen=True)
class PhaseArrays:
    """The phases of a batch, indexed [point, phase], lightest first. Places past `phase_count` hold zeros."""

    label: NDArray[np.int8]
    """Indices into PHASE_LABELS."""
    aqueous: NDArray[np.bool_]
    fraction: Floats
    x: Floats
    """Indexed [point, phase, compound]."""
    Z: Floats
    H: Floats
    S: Floats
    V: Floats
    mass_density: Floats
    properties: Mapping[str, Floats] = field(default_factory=dict)
    """Those that were asked for, by identifier. A vector has a further axis over the compounds."""


@dataclass(frozen=True)
class FlashBatch(Batch):
    """Many flashes. `batch[i]` is one point's full result, or raises that point's error."""

    T: Floats
    P: Floats
    H: Floats
    S: Floats
    V: Floats
    vapor_fraction: Floats
    phase_count: NDArray[np.int8]
    phases: PhaseArrays

    def __getitem__(self, index: int) -> FlashResult:
        warnings = self._warnings_or_raise(index)
        each = self.phases
        phases = tuple(
            Phase(
                label=PHASE_LABELS[each.label[index, k]],
                aqueous=bool(each.aqueous[index, k]),
                fraction=float(each.fraction[index, k]),
                x=each.x[index, k].copy(),
                Z=float(each.Z[index, k]),
                H=float(each.H[index, k]),
                S=float(each.S[index, k]),
                V=float(each.V[index, k]),
                mass_density=float(each.mass_density[index, k]),
                properties=Properties(
                    (name, number_or_array(of[index, k].copy())) for name, of in each.properties.items()
                ),
            )
            for k in range(self.phase_count[index])
        )
        T, P, H, S, V = (float(values[index]) for values in (self.T, self.P, self.H, self.S, self.V))
        return FlashResult(T, P, H, S, V, float(self.vapor_fraction[index]), phases, warnings)

    def __iter__(self) -> Iterator[FlashResult]:
        return (self[index] for index in range(len(self)))


@dataclass(frozen=True)
class LnPhiBatch(Batch):
    """Many `LnPhi`, with the point as first axis. `batch[i]` is one of them, or raises its error."""

    value: Floats
    dT: Floats | None = None
    dP: Floats | None = None
    dn: Floats | None = None

    def __getitem__(self, index: int) -> LnPhi:
        warnings = self._warnings_or_raise(index)
        dT, dP, dn = (None if values is None else values[index] for values in (self.dT, self.dP, self.dn))
        return LnPhi(self.value[index], dT, dP, dn, warnings)


@dataclass(frozen=True)
class PropertyBatch(Batch):
    """Many `Properties`. `batch["enthalpy"]` is an array over the points; `batch[i]` is one point, or raises."""

    values: Mapping[str, Floats]

    def __getitem__(self, key: int | str) -> Any:
        if isinstance(key, str):
            return self.values[key]
        warnings = self._warnings_or_raise(key)
        items = ((name, float(array[key]) if array.ndim == 1 else array[key]) for name, array in self.values.items())
        return Properties(items, warnings)
