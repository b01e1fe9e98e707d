"""Ideal-gas heat capacity in J/(mol K): the forms that a package can hold, continued sanely beyond their range."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tieline.constants import T_MAX, T_MIN, T_REFERENCE, R
from tieline_api.errors import InvalidInput
from tieline_api.results import Floats

LEAST_CP = 1.5 * R
"""No gas is below 2.5 R, but fits dip under that when cold, and a user's fit is followed while Cv stays clear of 0."""

_NEARLY_CLASSICAL_T = 1000.0
"""Above this, a real Cp neither falls nor gains more than half of its value."""


def _polynomial(c: Sequence[float], T: Floats) -> Floats:
    return np.asarray(np.polyval(c[::-1], T), dtype=np.float64)


def _trc(a: Sequence[float], T: Floats) -> Floats:
    """Frenkel et al. 1994, Thermodynamics of Organic Compounds in the Gas State."""
    above = np.maximum(T - a[7], 0.0)
    y = above / (T + a[6])
    return R * (
        a[0] + a[1] / T**2 * np.exp(-a[2] / T) + a[3] * y**2 + a[4] * y**8 - a[5] * y**6 / (T + a[6]) ** 2
    )  # the last term is a5 y^8/(T - a7)^2, without its 0/0 at T = a7


def _exponential(c: Sequence[float], T: Floats) -> Floats:
    """ChemSep's equation 16."""
    return c[0] + np.exp(c[1] / T + c[2] + c[3] * T + c[4] * T**2)


def _shomate(c: Sequence[float], T: Floats) -> Floats:
    return _polynomial(c[:4], T) + c[4] / T**2


def _chebyshev(c: Sequence[float], x: Floats) -> Floats:
    return np.asarray(np.polynomial.chebyshev.chebval(x, c), dtype=np.float64)


@dataclass(frozen=True)
class Form:
    formula: Callable[[Sequence[float], Floats], Floats]
    fewest: int
    most: int
    scaled: bool = False
    """Whether the formula takes the temperature mapped from (t_min, t_max) to (-1, 1)."""


FORMS = {
    "polynomial": Form(_polynomial, 1, 8),
    "trc": Form(_trc, 8, 8),
    "exponential": Form(_exponential, 5, 5),
    "shomate": Form(_shomate, 5, 5),
    "chebyshev": Form(_chebyshev, 1, 40, scaled=True),
}


@dataclass(frozen=True)
class HeatCapacityFit:
    """A formula of `FORMS`, its coefficients, and the range in K where it was fitted, if that is known."""

    form: str
    coefficients: tuple[float, ...]
    t_min: float | None = None
    t_max: float | None = None

    def __call__(self, T: ArrayLike) -> Floats:
        """Return the bare formula's value, whatever the range."""
        form, argument = FORMS[self.form], np.asarray(T, dtype=np.float64)
        if form.scaled and self.t_min is not None and self.t_max is not None:
            argument = (2.0 * argument - self.t_min - self.t_max) / (self.t_max - self.t_min)
        with np.errstate(all="ignore"):
            return form.formula(self.coefficients, argument)


@dataclass(frozen=True)
class HeatCapacityCurve:
    """A fit between `t_min` and `t_max`, and outside them tails that level off as a real gas does."""

    fit: HeatCapacityFit
    t_min: float
    t_max: float

    @property
    def breaks(self) -> tuple[float, ...]:
        """The temperatures strictly between 2 and 3000 K where the formula changes, in rising order."""
        inner = {self.fit.coefficients[7]} if self.fit.form == "trc" else set()
        joints = {self.t_min, self.t_max} | {T for T in inner if self.t_min < T < self.t_max}
        return tuple(sorted(T for T in joints if T_MIN < T < T_MAX))

    @property
    def polynomial(self) -> tuple[float, ...] | None:
        """The coefficients in rising powers of T, if the curve is a polynomial from `t_min` to `t_max`."""
        return self.fit.coefficients if self.fit.form == "polynomial" else None

    def __call__(self, T: ArrayLike) -> Floats:
        T = np.asarray(T, dtype=np.float64)
        within = self.fit(np.clip(T, self.t_min, self.t_max))
        return within - self._fall(np.minimum(T, self.t_min)) + self._rise(np.maximum(T, self.t_max))

    def _fall(self, T: Floats) -> Floats:
        """Vibrations freeze out on cooling, which leaves the 4 R of a rigid molecule."""
        edge, inside = self.fit([self.t_min, self.t_min + 0.01])
        vibration, slope = float(edge) - 4.0 * R, float(inside - edge) / 0.01
        if vibration <= 0.0 or slope <= 0.0:
            return np.zeros_like(T)
        return -vibration * np.expm1((T - self.t_min) * min(slope / vibration, 0.1))

    def _rise(self, T: Floats) -> Floats:
        """Cp nears its classical limit about as T^-1.5. A fit that rises faster than T has already overshot it."""
        inside, edge = self.fit([self.t_max - 0.01, self.t_max])
        growth = float(edge - inside) / 0.01 * self.t_max
        if growth <= 0.0 or (growth > edge and self.t_max >= _NEARLY_CLASSICAL_T):
            return np.zeros_like(T)
        return min(growth, float(edge)) / 1.5 * (1.0 - (self.t_max / T) ** 1.5)


def heat_capacity_curve(cp_ig: HeatCapacityFit | Sequence[float], field: str = "cp_ig") -> HeatCapacityCurve:
    """Return the curve of a fit, or of polynomial coefficients in rising powers of T.

    The fit is followed outwards from room temperature, to the end of its stated range or until it stops being physical.
    """
    fit = cp_ig if isinstance(cp_ig, HeatCapacityFit) else HeatCapacityFit("polynomial", tuple(map(float, cp_ig)))
    form, count = FORMS[fit.form], len(fit.coefficients)
    if not form.fewest <= count <= form.most:
        wanted = str(form.most) if form.fewest == form.most else f"{form.fewest} to {form.most}"
        raise InvalidInput(f"{field} must have {wanted} coefficients in the {fit.form} form; got {count}.", field)
    if form.scaled and None in (fit.t_min, fit.t_max):
        raise InvalidInput(f"{field} needs t_min and t_max in the {fit.form} form.", field)
    low, high = max(fit.t_min or T_MIN, T_MIN), min(fit.t_max or T_MAX, T_MAX)
    if low >= high:
        raise InvalidInput(f"{field} must have t_min below t_max; got {low:g} and {high:g} K.", field)

    T = np.concatenate(([low], np.arange(np.floor(low) + 1.0, high), [high]))
    cp = fit(T)
    start = int(np.abs(T - T_REFERENCE).argmin())
    physical = (cp >= LEAST_CP) & (cp < 1e4 * max(cp[start], 0.0))
    if fit.t_max is None:
        physical &= _plausible_when_hot(T, cp)
    faults = np.flatnonzero(~physical)
    first = faults[faults <= start].max(initial=-1) + 1
    last = faults[faults >= start].min(initial=T.size) - 1
    if first >= last:
        raise InvalidInput(
            f"{field} gives {cp[start]:.4g} J/(mol K) at {T[start]:.0f} K, but an ideal gas has at least "
            f"{2.5 * R:.1f}. The coefficients must give J/(mol K), in rising powers of T in K.",
            field,
        )
    return HeatCapacityCurve(fit, float(T[first]), float(T[last]))


def _plausible_when_hot(T: Floats, cp: Floats) -> np.typing.NDArray[np.bool_]:
    """Find where a fit of unknown range has not yet turned over or run away. A straight line never runs away."""
    plausible = np.ones(T.size, dtype=np.bool_)
    hot = T >= _NEARLY_CLASSICAL_T
    if hot.any():
        ceiling = cp[hot][0] * np.maximum(1.5, T[hot] / _NEARLY_CLASSICAL_T) * (1.0 + 1e-12)
        plausible[hot] = (cp[hot] <= ceiling) & (cp[hot] >= 0.9 * np.maximum.accumulate(cp[hot]))
    return plausible
