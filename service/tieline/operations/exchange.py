"""Heat exchange between two streams: the UA and the approach at a duty, and the duty for either of them."""

import bisect
import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from scipy.optimize import fminbound

from tieline.constants import R
from tieline.operations.curves import Points, Side, trace
from tieline.operations.roots import rising_root
from tieline.package.package import Package
from tieline_api.errors import NoSolution, Quantity, TielineError
from tieline_api.results import FlashResult
from tieline_api.units import Stream

PINCHED = 1e-6
"""K. Curves closer than this touch, as far as the flashes can tell."""
_MOST_BEND = 2e-3
"""The share by which the temperature difference may leave its chord. The UA's error is near the square of it."""


class Profile:
    """Both streams along the exchanger at one duty. Position 0 is the cold stream's inlet."""

    def __init__(self, duty: float, hot: Side, cold: Side, outlets: dict[str, FlashResult], intervals: int) -> None:
        self.duty, self.outlets, self._hot, self._cold = duty, outlets, hot, cold
        self._traced = trace((hot, cold), intervals, self._too_coarse)
        self._positions = self._traced[0].positions
        self.pinch = min((*self._positions, *self._inner_minima()), key=self._difference)
        self.approach = self._difference(self.pinch)
        self.pinch_T = hot.at(self.pinch).T

    @property
    def points(self) -> dict[str, Points]:
        """The traced points, with the pinch among them."""
        positions = list(self._positions)
        if self.pinch not in positions:
            bisect.insort(positions, self.pinch)
        hot, cold = (each._replace(positions=positions) for each in self._traced)
        return {"hot": hot, "cold": cold}

    @property
    def ua(self) -> float:
        return self.duty / self.mean_difference if self.mean_difference else math.inf

    @cached_property
    def mean_difference(self) -> float:
        """The harmonic mean over the duty: log means over each panel and its halves, extrapolated after Richardson."""
        if self.approach < PINCHED / 2.0:
            return 0.0
        total = 0.0
        for low, middle, high in zip(self._positions[:-1:2], self._positions[1::2], self._positions[2::2], strict=True):
            a, b, c = map(self._difference, (low, middle, high))
            whole, halves = _mean_inverse(a, c), (_mean_inverse(a, b) + _mean_inverse(b, c)) / 2.0
            total += (high - low) * (halves + (halves - whole) / 3.0)
        return 1.0 / total

    def _difference(self, position: float) -> float:
        return self._hot.at(position).T - self._cold.at(position).T

    def _too_coarse(self, low: float, high: float) -> bool:
        a, b, c = map(self._difference, (low, (low + high) / 2.0, high))
        return min(a, b, c) > 0.0 and abs(b - (a + c) / 2.0) > max(_MOST_BEND * min(a, b, c), PINCHED)

    def _inner_minima(self) -> Iterator[float]:
        """Search each panel whose parabola has its lowest point inside it or nearly so."""
        for low, middle, high in zip(self._positions[:-1:2], self._positions[1::2], self._positions[2::2], strict=True):
            a, b, c = map(self._difference, (low, middle, high))
            if (curvature := a - 2.0 * b + c) > PINCHED / 10.0 and abs(a - c) < 3.0 * curvature:
                yield float(fminbound(self._difference, low, high, xtol=1e-4 * (high - low), disp=0))


@dataclass
class Exchange:
    """Two inlets, with the pressures at which they leave."""

    package: Package
    hot: Stream
    cold: Stream
    hot_P: float
    cold_P: float
    counter_current: bool
    intervals: int

    def profile(self, duty: float, known: Mapping[str, FlashResult] | None = None) -> Profile:
        """Return the curves at a duty, crossed or not. `known` holds an outlet that is flashed already."""
        known = known or {}
        hot_out = known.get("hot") or self._outlet(self.hot, self.hot_P, -duty)
        cold_out = known.get("cold") or self._outlet(self.cold, self.cold_P, duty)
        ends = (hot_out, self.hot.state) if self.counter_current else (self.hot.state, hot_out)
        hot, cold = Side(self.package, self.hot.z, *ends), Side(self.package, self.cold.z, self.cold.state, cold_out)
        return Profile(duty, hot, cold, {"hot": hot_out, "cold": cold_out}, self.intervals)

    def with_duty(self, duty: float, known: Mapping[str, FlashResult] | None = None) -> Profile:
        """Return the curves at a duty, unless they cross."""
        try:
            profile = self.profile(duty, known)
        except TielineError:
            if duty <= (most := self._duty_at(0.0)):
                raise
            where, quoted = "", []
        else:
            if profile.approach >= -PINCHED or not duty:
                return profile
            most = self._duty_at(0.0)
            place = "at an end" if profile.pinch in (0.0, 1.0) else "inside the exchanger"
            cross = Quantity("cross", -profile.approach, "delta K", f"{-profile.approach:.4g} K")
            quoted = [Quantity("pinch_temperature", profile.pinch_T, "K"), cross]
            where = f" {place}: the hot stream, at {quoted[0]}, would be {cross} colder than the cold one"
        limit, asked = (Quantity(key, Q, "W", f"{Q:.7g} W") for key, Q in (("largest_duty", most), ("duty", duty)))
        message = f"There is a temperature cross{where}. The second law allows at most {limit}, not {asked}."
        raise NoSolution(message, "", [*quoted, limit, asked])

    def with_approach(self, approach: float) -> Profile:
        profile = self.profile(self._duty_at(approach))
        if not profile.duty and profile.approach < approach - PINCHED:
            gap = Quantity("approach", max(profile.approach, 0), "delta K")
            raise NoSolution(f"The streams are only {gap} apart before any heat passes.", "", [gap])
        return profile

    def with_ua(self, ua: float) -> Profile:
        def excess(duty: float) -> float:
            # Past a pinch the mean difference is zero, and the approach keeps the function rising towards it.
            profile = self.profile(duty)
            return duty / ua - (profile.mean_difference or profile.approach - PINCHED)

        if not ua:
            return self.profile(0.0)
        span = max(self.hot.state.T - self.cold.state.T, PINCHED)
        return self.profile(rising_root(excess, min(self._guess, ua * span)))

    @cached_property
    def end_limit(self) -> float | None:
        """The least duty that takes a stream to the other's inlet temperature, or None if the model ends before."""
        return max(min(self._end_duties), 0.0) if len(self._end_duties) == 2 else None

    @cached_property
    def _end_duties(self) -> list[float]:
        duties = []
        for stream, P, other, sign in ((self.hot, self.hot_P, self.cold, -1), (self.cold, self.cold_P, self.hot, 1)):
            with contextlib.suppress(TielineError):  # such as water at the temperature of liquid hydrogen
                end = self.package.flash(stream.z, T=other.state.T, P=P)
                duties.append(sign * stream.flow * (end.H - stream.state.H))
        return duties

    @property
    def _guess(self) -> float:
        fallback = min(self.hot.flow, self.cold.flow) * R * self.hot.state.T
        return min((duty for duty in self._end_duties if duty > 0.0), default=fallback) * (1.0 + 1e-9)

    def _duty_at(self, approach: float) -> float:
        return rising_root(lambda duty: approach - self.profile(duty).approach, self._guess)

    def _outlet(self, inlet: Stream, P: float, duty: float) -> FlashResult:
        if not duty and P == inlet.state.P:
            return inlet.state
        return self.package.flash(inlet.z, P=P, H=inlet.state.H + (duty and duty / inlet.flow))


def _mean_inverse(a: float, b: float) -> float:
    """Return one over the log mean of two positive numbers."""
    return math.log1p((b - a) / a) / (b - a) if a != b else 1.0 / a
