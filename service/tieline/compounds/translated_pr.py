"""The saturation curve behind the parameters of tc-PR, which were fitted to DIPPR's curves of 1,800 compounds.

Most of these compounds are in no open table of vapour pressure or density. DIPPR has predicted some of its curves.
"""

import math

import numpy as np

from tieline.compounds import tables
from tieline.compounds.published_alpha import PublishedAlpha, published_alpha
from tieline.constants import R
from tieline_api.results import Floats

SOURCE = "tc-PR (Pina-Martinez et al.)"
OMEGA_A, OMEGA_B = 0.45723553, 0.07779607
_SHIFT_TR = 0.8
"""The volume shift gives the liquid's density at this T/Tc."""


def vapor_pressures(cas: str) -> tuple[Floats, Floats] | None:
    """Return temperatures and pressures, from about 10 Pa to 2 bar."""
    if (fit := published_alpha(cas, "pr-twu91")) is None:
        return None
    T = np.linspace(0.3, 0.85, 45) * fit.tc
    P = _pressure(fit, T)
    wanted = (P > 10.0) & (P < 2e5)
    return (T[wanted], P[wanted]) if wanted.sum() > 3 else None


def liquid_volume(cas: str) -> tuple[float, float] | None:
    """Return a temperature and the saturated liquid's volume there."""
    if (fit := published_alpha(cas, "pr-twu91")) is None or cas not in _shifts():
        return None
    T = np.array(_SHIFT_TR * fit.tc)
    theta, B = float(_theta(fit, T)), float(OMEGA_B * _pressure(fit, T) / fit.pc / _SHIFT_TR)
    y = min(np.roots([B, B - 1.0, theta - 2.0 - 3.0 * B, 1.0 + B - theta]).real)
    return (float(T), y * OMEGA_B * R * fit.tc / fit.pc - _shifts()[cas]) if math.isfinite(y) else None


@tables.once
def _shifts() -> dict[str, float]:
    rows = tables.json_file("thermo", "Scalar Parameters/PRVolumeTranslation_PinaMartinez.json")["data"]
    return {cas: row["PRc"] for cas, row in rows.items()}


def _theta(fit: PublishedAlpha, T: Floats) -> Floats:
    """Return a/(bRT)."""
    (L, M, N), tr = fit.coefficients, T / fit.tc
    return np.asarray(OMEGA_A / OMEGA_B * tr ** (N * (M - 1.0) - 1.0) * np.exp(L * (1.0 - tr ** (N * M))))


def _pressure(fit: PublishedAlpha, T: Floats) -> Floats:
    """From the liquid at P = 0 and the second virial coefficient, which is close up to a few bar."""
    theta, root = np.maximum(_theta(fit, T), 6.83), math.sqrt(2.0)
    y = (theta - 2.0 - np.sqrt(theta * theta - 8.0 * theta + 8.0)) / 2.0
    B = fugacity = np.exp(-1.0 - theta / (2.0 * root) * np.log((y + 1.0 + root) / (y + 1.0 - root))) / (y - 1.0)
    for _ in range(4):
        B = fugacity * np.exp(B * (y + theta - 1.0))
    return np.asarray(B * fit.pc * T / (OMEGA_B * fit.tc))
