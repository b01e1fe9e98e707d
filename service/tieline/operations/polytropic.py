"""The polytropic path of a real fluid, on which dH = k V dP throughout.

k is 1/efficiency in compression and the efficiency in expansion. As T dS = (k - 1) V dP, the entropy rises by
(k - 1) times the integral of PV/T over ln P. That integrand is ZR, which hardly changes along a gas's path. So few
steps are needed, and the entropy cannot fall.
"""

import math

from scipy.integrate import solve_ivp
from scipy.optimize import root_scalar

from tieline.package.package import Package
from tieline_api.errors import NotConverged, Quantity
from tieline_api.results import FlashResult, Floats
from tieline_api.units import Stream

_TOLERANCE = 1e-8
_FIRST_STEP = 0.5
"""In ln P."""


def polytropic_outlet(package: Package, inlet: Stream, P: float, k: float) -> FlashResult:
    """Return the state in which the path reaches P."""
    return package.flash(inlet.z, P=P, S=inlet.state.S + (k - 1.0) * _integral(package, inlet, P, k))


def polytropic_factor(package: Package, inlet: Stream, outlet: FlashResult) -> float:
    """Return the k of the path that joins two states."""
    start = inlet.state
    rise = outlet.S - start.S

    def implied(k: float) -> float:
        return 1.0 + rise / _integral(package, inlet, outlet.P, k)

    mean = math.sqrt(start.P * start.V / start.T * outlet.P * outlet.V / outlet.T)
    first = 1.0 + rise / (mean * math.log(outlet.P / start.P))
    second = implied(first)
    if abs(second - first) < 100 * _TOLERANCE * abs(first - 1.0) + _TOLERANCE:
        return second
    found = root_scalar(lambda k: implied(k) - k, x0=first, x1=second, method="secant", xtol=1e-7, rtol=1e-6)
    if not found.converged:
        raise NotConverged("No polytropic path was found from the inlet to the outlet.")
    return float(found.root)


def _integral(package: Package, inlet: Stream, P: float, k: float) -> float:
    start = inlet.state
    span = math.log(P / start.P)
    if not span:
        return 0.0

    def slope(ln_ratio: float, so_far: Floats) -> list[float]:
        state = package.flash(inlet.z, P=start.P * math.exp(ln_ratio), S=start.S + (k - 1.0) * so_far[0])
        return [state.P * state.V / state.T]

    size = start.P * start.V / start.T * min(abs(span), 1.0)
    step = min(abs(span), _FIRST_STEP)
    path = solve_ivp(slope, (0.0, span), [0.0], rtol=_TOLERANCE, atol=_TOLERANCE * size, first_step=step)
    if not path.success:
        end = Quantity("P", P, "Pa")
        raise NotConverged(f"The polytropic path could not be followed to {end}.", "", [end])
    return float(path.y[0, -1])
