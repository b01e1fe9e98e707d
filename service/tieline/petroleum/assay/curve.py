"""A distillation curve: checking its points, interpolating between them and extending them to 0 and 100 %."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from tieline.petroleum import limits
from tieline.petroleum.assay.remarks import Remarks
from tieline.petroleum.quoted import fall, kelvin, kelvin_range
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution
from tieline_api.results import Floats

LIGHTEST_TB = 231.0
"""Propane's. The fraction correlations reach no lower."""
END_OF_BUTANES = 288.15
TBP_END, FLASK_END = 99.5, 98.0
"""The percent on the probability scale that stands for the end point. A flask leaves about 2 % behind."""

_FEWEST_POINTS = 5
_LOWEST_T = 100.0
_SCATTER = 2.0
"""K. A curve may fall back by this much, which is about the repeatability of the tests."""
_NARROWEST = 0.5
_SLOPE_SPAN = 5.0
"""Percent. The slope of an extension is taken over at least this much, lest one noisy point set it."""
_HEAVY_BEND, _HEAVY_LIMIT = 1000.0, 1100.0
_HAIR = 1e-7
_NORMAL = NormalDist()


@dataclass(frozen=True)
class Curve:
    """Both columns rise strictly."""

    percent: Floats
    T: Floats

    def __call__(self, percent: float | Floats) -> Floats:
        """Return the temperatures, by a monotone cubic."""
        from scipy.interpolate import PchipInterpolator  # slow to import, and most runs have no assay

        return np.asarray(PchipInterpolator(self.percent, self.T)(percent))

    @property
    def span(self) -> tuple[float, float]:
        return float(self.percent[0]), float(self.percent[-1])


def measured_curve(percent: Sequence[float], temperature: Sequence[float], remarks: Remarks) -> Curve:
    """Return the points in order, or refuse what is no distillation curve."""
    _check_ranges(percent, temperature)
    order = np.lexsort((temperature, percent))
    x, T = np.array(percent)[order], np.array(temperature)[order]
    # A table by temperature goes on at 0 % before the oil starts to boil, and at 100 % after it has ended.
    keep = slice(max(np.count_nonzero(x == 0.0) - 1, 0), np.count_nonzero(x < 100.0) + 1)
    x, T = x[keep], T[keep]
    if (distinct := len(set(x))) < _FEWEST_POINTS:
        raise InvalidInput(
            f"percent: a distillation curve needs at least {_FEWEST_POINTS} different points; got {distinct}. "
            "For a narrow fraction, give a package one pseudo-component with its tb and sg.",
            "percent",
        )
    falls = np.maximum.accumulate(T) - T
    if falls.max() > _SCATTER:
        low = int(np.argmax(falls > _SCATTER))
        high = int(np.argmax(T[:low]))
        first, second = kelvin("temperature", T[high]), kelvin("temperature", T[low])
        raise InvalidInput(
            f"temperature must increase with the percent distilled, but it is {first} at {x[high]:g} % "
            f"and {second} at {x[low]:g} %. Correct or remove the wrong point.",
            "temperature",
            [first, second],
        )
    if T[-1] - T[0] < _NARROWEST:
        level = kelvin("temperature", T[0])
        raise InvalidInput(
            f"temperature must increase along the curve, but it stays at {level}. "
            "For so narrow a fraction, give a package one pseudo-component with its tb and sg.",
            "temperature",
            [level],
        )
    if (back := fall(falls.max())).value:
        remarks.warnings.append(
            caution(
                "curve-falls",
                f"The curve falls back by {back} at {x[np.argmax(falls)]:g} %. Such points were averaged.",
                [back],
            )
        )
    if len(repeated := x[1:][(np.diff(x) == 0.0) & (np.diff(T) > 0.0)]):
        remarks.warnings.append(
            caution(
                "curve-gap",
                f"The curve has several temperatures at {repeated[0]:g} %. Nothing is taken to boil between them.",
            )
        )
    return rising(x, T)


def _check_ranges(percent: Sequence[float], temperature: Sequence[float]) -> None:
    if len(percent) != len(temperature):
        raise InvalidInput(
            f"percent and temperature must be of one length; got {len(percent)} and {len(temperature)}.", "temperature"
        )
    for place, (x, T) in enumerate(zip(percent, temperature, strict=True)):
        if not 0.0 <= x <= 100.0:
            raise InvalidInput(f"percent[{place}] must be between 0 and 100; got {x:g}.", "percent")
        if not _LOWEST_T <= T <= limits.TB_RANGE[1]:
            (low, high), got = kelvin_range(_LOWEST_T, limits.TB_RANGE[1]), kelvin("temperature", T, "g")
            raise InvalidInput(
                f"temperature[{place}] must be between {low} and {high}; got {got}. Check the unit.",
                "temperature",
                [low, high, got],
            )
    if 0.0 < max(percent, default=0.0) <= 1.0:
        raise InvalidInput(
            f"percent ends at {max(percent):g}, which looks like a fraction. Give it from 0 to 100.", "percent"
        )


def rising(percent: Floats, T: Floats) -> Curve:
    """Return the nearest curve that rises. Ties are parted by a hair, so that each column fixes the other."""
    if (np.diff(T) < 0.0).any():
        from scipy.optimize import isotonic_regression

        T = isotonic_regression(T).x
    parted = _parted(percent)
    parted = np.interp(parted, parted[[0, -1]], percent[[0, -1]]) if parted[-1] > percent[-1] else parted
    return Curve(parted, _parted(T))


def _parted(values: Floats) -> Floats:
    ramp = _HAIR * np.arange(len(values))
    return values if np.diff(values).min() >= _HAIR else np.maximum.accumulate(values - ramp) + ramp


def extended(curve: Curve, end: float = TBP_END) -> Curve:
    """Return the curve from 0 to 100 %, each missing end as a straight line on probability paper."""
    x, T = curve.percent, curve.T
    tail_x, tail_T = _tail(curve, end, _HEAVY_BEND, max(_HEAVY_LIMIT, min(T[-1] + 50.0, limits.TB_RANGE[1])))
    mirrored = Curve(100.0 - x[::-1], -T[::-1])
    front_x, front_T = _tail(mirrored, end, -END_OF_BUTANES, -min(LIGHTEST_TB, T[0] - 5.0))
    return rising(np.concatenate((100.0 - front_x[::-1], x, tail_x)), np.concatenate((-front_T[::-1], T, tail_T)))


def _tail(curve: Curve, end: float, bend: float, limit: float) -> tuple[Floats, Floats]:
    """Return points beyond the last one. From `bend` on they level off towards `limit`, as those of real crudes do."""
    last, T = float(curve.percent[-1]), float(curve.T[-1])
    if last > 100.0 - 1e3 * _HAIR:
        return np.array([100.0] * (last < 100.0)), np.array([T] * (last < 100.0))
    # The last step, up to 100 %, has `end` at its middle.
    joint = max(last, 2.0 * end - 100.0)
    scores = np.linspace(_score(last), _score(joint), math.ceil(10.0 * (_score(joint) - _score(last))) + 1)[1:]
    percent = np.array([*(100.0 * _NORMAL.cdf(score) for score in scores), 100.0])
    line = T + _slope(curve) * (np.append(scores, _score(0.5 * (joint + 100.0))) - _score(last))
    bend = max(bend, T)
    room = max(limit - bend, _HAIR)
    return percent, np.minimum(line, bend) + room * np.tanh(np.maximum(line - bend, 0.0) / room)


def _slope(curve: Curve) -> float:
    """Return the last rise of temperature per unit of the normal score, from before any plateau."""
    x, T = curve.percent, curve.T
    far_enough = np.flatnonzero((x <= x[-1] - _SLOPE_SPAN) & (T[-1] - T >= _NARROWEST))
    start = far_enough[-1] if len(far_enough) else 0
    return float(T[-1] - T[start]) / (_score(x[-1]) - _score(max(x[start], min(100.0 - TBP_END, 0.5 * x[-1]))))


def _score(percent: float) -> float:
    return _NORMAL.inv_cdf(percent / 100.0)
