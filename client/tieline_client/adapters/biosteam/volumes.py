"""Flows by volume: `vol`, `ivol`, and units such as m3/hr.

BioSTEAM adds up the volumes of pure chemicals. Here a chemical has its share of the phase's own volume, so that the
shares add up to `F_vol`: by mole fraction in a gas, and by partial molar volume in a liquid.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from thermosteam.base import PhaseTPHandle, VolumetricFlowDict

from tieline_api.errors import NotAvailable, NotConverged
from tieline_api.results import Floats
from tieline_client.adapters.common import Package

_M3_PER_KMOL = 1000.0
_MOST_STEPS = 100


@dataclass(frozen=True)
class _PureVolume:
    package: Package
    place: int
    phase: str

    def __call__(self, T: float, P: float | None = None) -> float:
        alone = np.eye(len(self.package.compounds))[self.place]
        return float(_shares(self.package, self.phase, tuple(alone), T, P or 101325.0)[self.place])

    def copy(self) -> Self:
        return self


def volume_handle(package: Package, place: int, tc: float) -> Any:
    """Return a chemical's `V`."""
    return PhaseTPHandle("V", *(_PureVolume(package, place, phase) for phase in "slg"), tc)


def require_fluid(phase: str) -> None:
    if phase not in ("g", "l", "L"):
        raise NotAvailable(f"Tieline models gases and liquids, not the phase {phase!r}.", "phase")


@functools.lru_cache(maxsize=1024)
def _shares(package: Package, phase: str, x: tuple[float, ...], T: float, P: float) -> Floats:
    """Return the m3/mol of each compound that is present."""
    require_fluid(phase)
    if phase == "g":
        return np.full(len(x), package.properties("volume", T, P, x, "Vapor")["volume"])
    liquids = package.flash(x, T=T, P=P, phases=("Liquid", "Liquid2"), properties="volume.Dmoles").phases
    amounts = np.array([liquid.fraction * liquid.x for liquid in liquids])
    volumes = (amounts * [liquid.properties["volume.Dmoles"] for liquid in liquids]).sum(axis=0)
    return np.asarray(volumes / np.maximum(amounts.sum(axis=0), 1e-300))


def _molar_volumes(view: Any, flows: dict[int, float]) -> dict[int, float]:
    """Return the m3/kmol of each chemical in a phase of these flows."""
    package, places = view.V[0].g.package, [view.V[index].g.place for index in flows]
    x = np.zeros(len(package.compounds))
    x[places] = list(flows.values())
    shares = _shares(package, view.phase or view.phase_container._phase, tuple(x / x.sum()), *view.TP)
    return dict(zip(flows, (_M3_PER_KMOL * shares[places]).tolist(), strict=True))


def _output(view: Any, index: int, flow: float) -> float:
    return flow * _molar_volumes(view, view.dct | {index: flow})[index] if flow else 0.0


def _input(view: Any, index: int, volume: float) -> float:
    """Return the molar flow that has this volume.

    It moves the others' volumes a little. BioSTEAM sets several one at a time, so those set just before are held.
    """
    phase = view.phase or view.phase_container._phase
    wanted, then = view.cache.get("set", ({}, None))
    wanted = (wanted if then == (phase, *view.TP, view.dct) else {}) | {index: volume}
    if not volume:
        return 0.0
    flows = view.dct | {index: volume / _molar_volumes(view, {index: 1.0})[index]}
    for _ in range(_MOST_STEPS):
        molar = _molar_volumes(view, flows)
        if min(molar[each] for each in wanted) <= 0.0:
            break
        if all(abs(flows[each] * molar[each] / wanted[each] - 1.0) < 1e-10 for each in wanted):
            view.dct.update(flows)
            view.cache["set"] = (wanted, (phase, *view.TP, flows))
            return float(flows[index])
        flows |= {each: wanted[each] / molar[each] for each in wanted}
    raise NotConverged("No molar flows give these volumes in this phase. Give molar or mass flows, and then F_vol.")


@functools.cache
def redirect_volumes() -> None:
    _redirect("output", _output)
    _redirect("input", _input)


def _redirect(name: str, replacement: Callable[[Any, int, float], float]) -> None:
    original = getattr(VolumetricFlowDict, name)

    @functools.wraps(original)
    def method(view: Any, index: int, value: float) -> Any:
        is_ours = isinstance(getattr(view.V[index], "g", None), _PureVolume)
        return (replacement if is_ours else original)(view, index, value)

    setattr(VolumetricFlowDict, name, method)
