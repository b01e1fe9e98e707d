"""One compound's liquid under either kind of model, in plain Python, so that checking it compiles nothing."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from tieline.compounds.correlations import Correlation
from tieline.compounds.joint_fit import Function, residual_cp
from tieline.constants import R
from tieline.files.quantities import ATMOSPHERE
from tieline.models.cubic.fluid import attraction_integral
from tieline.models.cubic.pure import PureCubic
from tieline.package.resolve.shift import Shift

_NO_SHIFT = Shift(0.0, 0.0)
_LEAST_LN_P = -12.0


class Liquid(Protocol):
    """Each is of the saturated liquid, and NaN where the model has none."""

    def vapor_pressure(self, T: float) -> float: ...

    def volume(self, T: float) -> float: ...

    def residual_cp(self, T: float) -> float: ...


def boiling_point(liquid: Liquid, near: float) -> float:
    """By a secant on ln P against 1/T, which is nearly straight."""
    (x0, y0), (x1, y1) = ((1.0 / T, math.log(liquid.vapor_pressure(T) / ATMOSPHERE)) for T in (0.99 * near, near))
    return 1.0 / (x1 - y1 * (x1 - x0) / (y1 - y0)) if y1 > y0 else math.nan


@dataclass(frozen=True)
class LiquidOnCurves:
    """That of an activity model, up to a few bar."""

    psat: Correlation
    liquid_volume: Correlation
    virial: Function

    def vapor_pressure(self, T: float) -> float:
        """Past an end, ln P goes on straight in 1/T."""
        edge = self.psat.nearest(T)
        inside = edge * (1.0001 if edge == self.psat.t_min else 0.9999)
        value, neighbour = self.psat([edge, inside])
        return float(value * (neighbour / value) ** ((1.0 / T - 1.0 / edge) / (1.0 / inside - 1.0 / edge)))

    def volume(self, T: float) -> float:
        return float(self.liquid_volume(self.liquid_volume.nearest(T)))

    def residual_cp(self, T: float) -> float:
        """Past an end of the vapour pressure it keeps its value there, unless that is negative."""
        edge = self.psat.nearest(T)
        cp = float(residual_cp(self.psat, self.liquid_volume, self.virial, np.array(edge)))
        # That is at P = 0. Under its own pressure, a liquid that expands ever faster has less.
        if self.liquid_volume.t_min < 0.999 * T and self.liquid_volume.t_max > 1.001 * T:
            colder, at, warmer = self.liquid_volume(T * np.array([0.999, 1.0, 1.001]))
            cp -= float(self.psat(edge) * (colder - 2.0 * at + warmer) / (1e-6 * T))
        return cp if edge == T else max(cp, 0.0)


@dataclass(frozen=True)
class LiquidOnCubic:
    cubic: PureCubic
    shift: Shift = _NO_SHIFT

    def vapor_pressure(self, T: float) -> float:
        """By Newton's method on ln P, inside a bracket that a lone root narrows."""
        family = self.cubic.family
        pc = family.omega_b * R * self.cubic.tc / self.cubic.b
        low, high, ln_p = _LEAST_LN_P, math.log(pc), math.log(pc) + 6.0 * (1.0 - self.cubic.tc / T)
        for _ in range(40):
            P = math.exp(ln_p := ln_p if low < ln_p < high else (low + high) / 2.0)
            states = self._states(T, P)
            (liquid, ln_liquid), (vapor, ln_vapor) = states[0], states[-1]
            if vapor == liquid:
                low, high = (low, ln_p) if liquid < family.critical_z / family.omega_b else (ln_p, high)
                continue
            ln_p += (step := (ln_liquid - ln_vapor) * R * T / (P * self.cubic.b * (vapor - liquid)))
            if abs(step) < 1e-3:
                return math.exp(ln_p)
        return math.nan

    def volume(self, T: float) -> float:
        return self.cubic.b * self._saturated(T) - self.shift.a * T - self.shift.b

    def stable_volume(self, T: float, P: float) -> float:
        y, _ = min(self._states(T, P), key=lambda state: state[1])
        return self.cubic.b * y - self.shift.a * T - self.shift.b

    def residual_cp(self, T: float) -> float:
        cubic, y, family = self.cubic, self._saturated(T), self.cubic.family
        root, slope, curvature, _ = cubic.alpha.root(T / cubic.tc)
        scale, tr, shape = cubic.ac / (cubic.b * R * T), T / cubic.tc, y * y + family.u * y + family.w
        by_t = 1.0 / (y - 1.0) - scale * 2.0 * root * slope * tr / shape
        by_v = scale * root * root * (2.0 * y + family.u) / shape**2 - 1.0 / (y - 1.0) ** 2
        cv = (
            scale * 2.0 * (slope * slope + root * curvature) * tr * tr * attraction_integral(family.u, family.root_d, y)
        )
        return R * (cv - by_t * by_t / by_v - 1.0)

    def _saturated(self, T: float) -> float:
        """Return v/b. Below 1 atm the pressure makes no difference."""
        P = max(self.vapor_pressure(T), ATMOSPHERE) if 0.55 * self.cubic.tc < T else ATMOSPHERE
        y = self._states(T, P)[0][0] if math.isfinite(P) else math.nan
        return y if y < self.cubic.family.critical_z / self.cubic.family.omega_b else math.nan

    def virial_at(self, psat: Correlation) -> Function:
        """Return the second virial coefficient that gives this cubic's fugacity to the vapour at `psat`."""
        return np.vectorize(lambda T: R * T * self._states(T, P := float(psat(T)))[-1][1] / P)

    def _states(self, T: float, P: float) -> list[tuple[float, float]]:
        """Return v/b and ln phi of each real root, by rising volume."""
        family, B, theta = self.cubic.family, self.cubic.b * P / (R * T), self.cubic.a(T) / (self.cubic.b * R * T)
        u, w = family.u, family.w
        roots = np.roots([B, B * (u - 1.0) - 1.0, B * (w - u) - u + theta, -B * w - w - theta])
        return [
            (y, B * y - 1.0 - math.log(B * (y - 1.0)) - theta * attraction_integral(u, family.root_d, y))
            for y in sorted(root.real for root in roots.tolist() if root.imag == 0.0 and root.real > 1.0)
        ]
