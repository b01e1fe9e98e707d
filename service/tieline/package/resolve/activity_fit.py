"""The terms with which one activity model best follows another's ln gamma, for one pair."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tieline.numerics.rounding import rounded
from tieline.package.resolve.activity_binaries import Numbers, X, is_one_liquid, profile, splits, stability
from tieline.package.resolved_activity import BinaryTerms, Size
from tieline_api.results import Floats

USUAL_ALPHA = 0.3

# A liquid that would split is never seen, and a dilute compound's gamma counts for less than that of the bulk.
_WEIGHT_INSIDE_GAP = 0.03
_WEIGHTS = np.sqrt(0.1 + X)
_STABILITY_MARGIN = 0.02
_STABILITY_WEIGHT = 30.0
# Nearly ideal pairs fix only the sum of their terms; this keeps each small, and its slope too.
_RIDGE = np.array([0.003, 0.003, 0.01, 0.01])
_COMPLEX_STEPS = 1e-20j * np.eye(4)


@dataclass(frozen=True)
class Target:
    T: Floats
    ln_gamma: Floats
    miscible: bool
    """The fit must give one liquid, whatever `ln_gamma` does."""
    offset: Floats | float = 0.0
    """By how much the model's own ln gamma must exceed the liquid's, as it does inside a mixing rule."""

    @property
    def of_model(self) -> Floats:
        return self.ln_gamma + self.offset


@dataclass(frozen=True)
class Fit:
    terms: BinaryTerms
    deviation: float
    """The weighted root mean square, in ln gamma."""


def fit_terms(kind: str, target: Target, sizes: tuple[Size, Size] | None) -> Fit:
    """Return terms that follow the target, and give two liquids where it does, if the model can."""
    if kind != "uniquac" and np.abs(target.of_model).max() < 1e-6:
        return Fit(BinaryTerms(alpha=USUAL_ALPHA if kind == "nrtl" else None), 0.0)
    if kind != "nrtl":
        return _fit(kind, target, None, sizes)
    # Renon and Prausnitz's values: 0.2 for two liquids, 0.47 for miscible pairs that are far from ideal.
    if not target.miscible and splits(target.ln_gamma).any():
        # A large alpha tau would give a third liquid between the two.
        return _fit(kind, target, min(0.2, max(round(2.5 / float(target.of_model.max()), 2), 0.01)), sizes)
    usual = _fit(kind, target, USUAL_ALPHA, sizes)
    if usual.deviation < 0.02:
        return usual
    return min(usual, _fit(kind, target, 0.47, sizes), key=lambda fit: fit.deviation)


def _fit(kind: str, target: Target, alpha: float | None, sizes: tuple[Size, Size] | None) -> Fit:
    middle = len(target.T) // 2
    coldness = (target.T[middle] / target.T - 1.0)[:, None]
    two_liquids = splits(target.ln_gamma) & (not target.miscible)
    seen = is_one_liquid(target.ln_gamma) | target.miscible
    weights = _WEIGHTS * np.where(seen, 1.0, _WEIGHT_INSIDE_GAP)[:, None, :]
    sign = 1.0 if (target.of_model[middle] * X).sum() > 0.0 else -1.0

    def values_and_slopes(unknowns: Numbers) -> tuple[Numbers, Numbers]:
        """Return the two terms at the middle temperature, and their b over that temperature."""
        values, slopes = unknowns[..., :2], unknowns[..., 2:]
        if kind == "van-laar":  # a and b all of one sign, so that there is a pole at no temperature
            values = sign * np.exp(values)
            slopes = values / (1.0 + np.exp(-slopes))
        return values, slopes

    def ln_gamma(unknowns: Numbers) -> Numbers:
        values, slopes = values_and_slopes(unknowns)
        return profile(kind, values[..., None, :] + slopes[..., None, :] * coldness, alpha, sizes) - target.offset

    def residuals(unknowns: Numbers) -> Numbers:
        fitted = ln_gamma(unknowns)
        parts = [weights * (fitted - target.ln_gamma), _RIDGE * unknowns]
        if kind != "wilson":
            parts.append(_STABILITY_WEIGHT * _wrong_stability(stability(fitted), two_liquids))
        return np.concatenate([part.reshape(len(unknowns), -1) for part in parts], axis=1)

    best = _least_squares(residuals, _start(kind, target.of_model[middle, [0, 1], [0, -1]]))
    values, slopes = values_and_slopes(best)
    # Few digits, so that a package has the same id on every machine. A term that should be 0 is all round-off.
    a = [rounded(round(each, 7), 5) for each in values - slopes]
    b = [rounded(round(each, 4), 5) for each in slopes * target.T[middle]]
    deviation = np.linalg.norm(weights * (ln_gamma(best) - target.ln_gamma)) / np.linalg.norm(weights)
    return Fit(BinaryTerms(a[0], a[1], b[0], b[1], alpha), float(deviation))


def _wrong_stability(curvature: Numbers, two_liquids: Numbers) -> Numbers:
    """Return by how much the curvature is too low where there is one liquid, or its least too high where two."""
    too_low = np.where(curvature.real < _STABILITY_MARGIN, _STABILITY_MARGIN - curvature, 0.0)
    least = np.take_along_axis(curvature, curvature.real.argmin(axis=-1)[..., None], axis=-1)
    too_high = np.where(least.real > -_STABILITY_MARGIN, least + _STABILITY_MARGIN, 0.0)
    return np.where(two_liquids[:, None], too_high / np.sqrt(curvature.shape[-1]), too_low)


def _start(kind: str, dilute: Floats) -> Floats:
    """Return a first guess from ln gamma at the two infinite dilutions."""
    guesses = {
        "margules": dilute,
        "van-laar": np.log(np.abs(dilute) + 1e-3),
        "nrtl": 0.5 * dilute[::-1],
        "wilson": -0.5 * np.maximum(dilute, -1.0),
        "uniquac": np.zeros(2),
    }
    return np.concatenate([guesses[kind], np.zeros(2)])


def _least_squares(residuals: Callable[[Numbers], Numbers], unknowns: Floats) -> Floats:
    """Levenberg and Marquardt's method with complex-step slopes. scipy's costs more to import than all the fits."""
    stepped, damping = residuals(unknowns + _COMPLEX_STEPS), 1e-2
    for _ in range(200):
        errors, slopes = stepped[0].real, stepped.imag * 1e20
        step = np.linalg.solve(slopes @ slopes.T + damping * np.eye(4), -slopes @ errors)
        if (length := np.abs(step).max()) < 1e-6:
            break
        trial = unknowns + step * min(1.0, 2.0 / length)
        tried = residuals(trial + _COMPLEX_STEPS)
        if tried[0].real @ tried[0].real < errors @ errors:
            unknowns, stepped, damping = trial, tried, damping / 4.0
        else:
            damping = max(8.0 * damping, 1e-4)
    return unknowns
