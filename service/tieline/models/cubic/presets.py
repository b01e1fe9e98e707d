"""Named cubic equations: a family of P = RT/(v - b) - a/(v^2 + u b v + w b^2) and an alpha function."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Family:
    """The shape of a cubic, with the unrounded constants that put its critical point at Tc and Pc."""

    u: float
    w: float
    omega_a: float
    omega_b: float

    @property
    def critical_z(self) -> float:
        return (1.0 + (1.0 - self.u) * self.omega_b) / 3.0


REDLICH_KWONG = Family(u=1.0, w=0.0, omega_a=1 / (9 * (2 ** (1 / 3) - 1)), omega_b=(2 ** (1 / 3) - 1) / 3)
PENG_ROBINSON = Family(u=2.0, w=-1.0, omega_a=0.4572355289213822, omega_b=0.07779607390388846)


@dataclass(frozen=True)
class Preset:
    """A cubic with Soave's alpha, (1 + m (1 - sqrt(Tr)))^2, where `slope` gives m from the acentric factor."""

    title: str
    family: Family
    slope: Callable[[float], float]


def _soave_1972(omega: float) -> float:
    return 0.480 + 1.574 * omega - 0.176 * omega**2


def _peng_robinson_1976(omega: float) -> float:
    return 0.37464 + 1.54226 * omega - 0.26992 * omega**2


def _peng_robinson_1978(omega: float) -> float:
    if omega <= 0.491:
        return _peng_robinson_1976(omega)
    return 0.379642 + 1.48503 * omega - 0.164423 * omega**2 + 0.016666 * omega**3


PRESETS = {
    "pr76": Preset("Peng-Robinson (1976)", PENG_ROBINSON, _peng_robinson_1976),
    "pr78": Preset("Peng-Robinson (1978)", PENG_ROBINSON, _peng_robinson_1978),
    "srk": Preset("Soave-Redlich-Kwong (1972)", REDLICH_KWONG, _soave_1972),
}
