"""Viscosity, conductivity and surface tension of phase tables, with derivatives by a complex step."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tieline.models.contract import LIQUID_ROOT
from tieline.models.transport.mixture import Mixture
from tieline.models.transport.phase import liquid_share
from tieline.models.transport.smooth import Numbers, total
from tieline.models.transport.tension import aqueous_share
from tieline.package.phase_table import Doubts, PhaseTable
from tieline.package.registry import BY_MOLES, BY_P, BY_T
from tieline.package.transport_curves import GLASS_VISCOSITY
from tieline_api.errors import NotAvailable
from tieline_api.notices import caution
from tieline_api.results import Floats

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
    _check_pair(p, q)
    if by == BY_MOLES:
        pairs = (_mixture(p, by), _mixture(q)), (_mixture(p), _mixture(q, by))
        return np.array([_read(tension(*pair), by)[0] for pair in pairs])
    return np.asarray(_read(tension(_mixture(p, by), _mixture(q, by)), by)[0, 0])


def tension_doubts(p: PhaseTable, q: PhaseTable) -> Iterator[str]:
    wet, dry = p.transport.tension.by_wetness(_mixture(p), _mixture(q))
    liquid = wet if aqueous_share(wet).item() > 0.0 else max(wet, dry, key=lambda each: each.reduced_density.item())
    doubts = p.transport.doubts("surface_tension", liquid.volume_fractions, liquid.T)
    yield from (text for text, applies in doubts.items() if applies)
    foreign = dry.mean(dry.of.vc * (p.transport.tension.lowering > 0.0)) / dry.v
    if aqueous_share(wet).item() > 0.0 and foreign.item() > 0.1:
        yield caution(
            "transport-estimated",
            "The tension of water against oil or dense gas is an estimate for a clean interface, to about 20 %. "
            "The surfactants in a crude oil can halve it.",
        )


def _check_pair(p: PhaseTable, q: PhaseTable) -> None:
    """Refuse two liquids whose tension comes from polarity, which parachors know nothing of, unless water meets oil."""
    tension = p.transport.tension
    wet, dry = tension.by_wetness(_mixture(p), _mixture(q))
    if not (p.root == q.root == LIQUID_ROOT or min(each.reduced_density.item() for each in (wet, dry)) > 2.0):
        return
    polar = [total(each.volume_fractions * (tension.lowering == 0.0)).item() > 0.2 for each in (wet, dry)]
    if polar[1] or (polar[0] and aqueous_share(wet).item() < 0.5):
        raise NotAvailable(
            "surfaceTension between two liquids is known only for an aqueous one against hydrocarbons or liquefied "
            "gases, and for two that are not polar. Use a measured value for this pair.",
            "phases",
        )
