"""Viscosity, conductivity and surface tension of phase tables, with derivatives by a complex step."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tieline.models.contract import LIQUID_ROOT
from tieline.models.transport.mixture import Mixture
from tieline.models.transport.phase import liquid_share
from tieline.models.transport.smooth import Numbers, total
from tieline.models.transport.tension import aqueous_share, wetness
from tieline.package.phase_table import Doubts, PhaseTable
from tieline.package.registry import BY_MOLES, BY_P, BY_T
from tieline.package.transport import Transport
from tieline.package.transport_curves import GLASS_VISCOSITY
from tieline_api.errors import NotAvailable
from tieline_api.notices import caution
from tieline_api.results import FlashResult, Floats, Phase

_STEP = 1e-40
_CELLS = 200_000
"""The size of the largest array in one pass over a batch."""


def _mixture(p: PhaseTable, by: str = "", rows: slice = slice(None)) -> Mixture:
    """Return the states, after an imaginary step in T, in P or in each amount."""
    state: list[Numbers] = [each[rows, None] for each in (p.T, p.P, p.v, p.x)]
    T, P, v, x = state
    step = 1j * _STEP
    if by == BY_T:
        T, v = T + step, v + step * p.v_dT[rows, None]
    elif by == BY_P:
        P, v = P + step, v + step * p.v_dP[rows, None]
    elif by == BY_MOLES:
        x, v = x + step * (np.eye(x.shape[-1]) - x), v + step * (p.partial_v[rows, :, None] - v)
    return Mixture(p.transport.constants, T, P, v, x)


def _read(values: Numbers, by: str) -> Floats:
    return np.asarray(values.imag / _STEP if by else values)[..., 0]


@dataclass(frozen=True)
class PhaseTransport:
    name: str
    """Of the method in `Transport`, and of its curves."""
    most: float

    def __call__(self, p: PhaseTable, by: str = "") -> Floats:
        """Return NaN where there is no credible value."""
        method, (count, n), pieces = getattr(p.transport, self.name), p.x.shape, []
        size = max(_CELLS // (n * n), 1)
        for start in range(0, max(count, 1), size):
            values = method(_mixture(p, by, slice(start, start + size)))
            is_credible = (values.real > 0.0) & (values.real < self.most)
            pieces.append(np.where(is_credible[..., 0], _read(values, by), np.nan))
        return np.concatenate(pieces)

    def doubts(self, p: PhaseTable) -> Doubts:
        with np.errstate(all="ignore"):
            mixture = _mixture(p)
            share = liquid_share(mixture)
        as_gas = p.transport.doubts(f"vapor_{self.name}", (1.0 - share) * mixture.x, mixture.T)
        return as_gas | p.transport.doubts(f"liquid_{self.name}", share * mixture.volume_fractions, mixture.T)


VISCOSITY, CONDUCTIVITY = PhaseTransport("viscosity", GLASS_VISCOSITY), PhaseTransport("conductivity", 10.0)
BEYOND_TRANSPORT = "the fluid is a glass there, or denser than any that the method was made for"


def surface_tension(p: PhaseTable, q: PhaseTable, by: str = "") -> Floats:
    tension = p.transport.tension
    if _lacks_tension(p.transport, _mixture(p), _mixture(q), p.root == q.root == LIQUID_ROOT).item():
        raise NotAvailable(
            "surfaceTension between two liquids is known only for an aqueous one against hydrocarbons or liquefied "
            "gases, and for two that are not polar. Use a measured value for this pair.",
            "phases",
        )
    if by == BY_MOLES:
        pairs = (_mixture(p, by), _mixture(q)), (_mixture(p), _mixture(q, by))
        return np.array([_read(tension(*pair), by)[0] for pair in pairs])
    return np.asarray(_read(tension(_mixture(p, by), _mixture(q, by)), by)[0, 0])


def tension_doubts(p: PhaseTable, q: PhaseTable) -> list[str]:
    return _tension_doubts(p.transport, _mixture(p), _mixture(q))


def tensions_against_vapor(
    transport: Transport, states: Sequence[FlashResult], liquids: Sequence[Phase]
) -> tuple[Floats, list[str]]:
    """Return the tension of a liquid of each state, or NaN where there is none, and the warnings about them."""

    def mixture(phases: Sequence[Phase]) -> Mixture:
        scalars = np.array([(state.T, state.P, phase.V) for state, phase in zip(states, phases, strict=True)])
        T, P, v = scalars.T[..., None, None]
        return Mixture(transport.constants, T, P, v, np.array([phase.x for phase in phases])[:, None])

    with np.errstate(all="ignore"):
        pair = _by_wetness(mixture([state.phases[0] for state in states]), mixture(liquids))
        values = np.where(_lacks_tension(transport, *pair, False), np.nan, transport.tension(*pair))
        return np.where(np.isfinite(values), values, np.nan).ravel(), _tension_doubts(transport, *pair)


def _by_wetness(first: Mixture, second: Mixture) -> tuple[Mixture, Mixture]:
    """Put the aqueous phase of each row first."""
    return _first_where(wetness(first) >= wetness(second), first, second)


def _first_where(keep: NDArray[np.bool_], first: Mixture, second: Mixture) -> tuple[Mixture, Mixture]:
    one, other = (
        Mixture(a.of, a.T, a.P, np.where(keep, a.v, b.v), np.where(keep, a.x, b.x))
        for a, b in ((first, second), (second, first))
    )
    return one, other


def _tension_doubts(transport: Transport, first: Mixture, second: Mixture) -> list[str]:
    wet, dry = _by_wetness(first, second)
    is_aqueous = aqueous_share(wet) > 0.0
    liquid, _ = _first_where(is_aqueous | (wet.reduced_density >= dry.reduced_density), wet, dry)
    doubts = transport.doubts("surface_tension", liquid.volume_fractions, liquid.T)
    foreign = dry.mean(dry.of.vc * (transport.tension.lowering > 0.0)) / dry.v
    text = (
        "The tension of water against oil or dense gas is an estimate for a clean interface, to about 20 %. "
        "The surfactants in a crude oil can halve it."
    )
    doubts[caution("transport-estimated", text)] = is_aqueous & (foreign > 0.1)
    return [text for text, applies in doubts.items() if applies.any()]


def _lacks_tension(transport: Transport, first: Mixture, second: Mixture, are_liquids: bool) -> NDArray[np.bool_]:
    """Parachors know nothing of the polarity that gives two liquids their tension, unless water meets oil."""
    wet, dry = _by_wetness(first, second)
    are_dense = are_liquids | (np.minimum(wet.reduced_density, dry.reduced_density) > 2.0)
    polar = [total(each.volume_fractions * (transport.tension.lowering == 0.0)) > 0.2 for each in (wet, dry)]
    return np.asarray(are_dense & (polar[1] | (polar[0] & (aqueous_share(wet) < 0.5))))
