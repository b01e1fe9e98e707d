"""Slices that meet an assay's curve, light ends, bulk gravity and molar mass at once."""

from dataclasses import dataclass, replace

import numpy as np

from tieline.numerics.roots import find_root
from tieline.petroleum import limits
from tieline.petroleum.assay import gravity
from tieline.petroleum.assay.curve import LIGHTEST_TB, Curve, rising
from tieline.petroleum.assay.light_ends import LightEnd, as_slices
from tieline.petroleum.assay.slices import Slices
from tieline.petroleum.assay.true_boiling import TrueBoiling, usual_basis
from tieline.petroleum.correlation import Correlation
from tieline.petroleum.fraction import Fraction
from tieline.petroleum.quoted import kelvin
from tieline_api.assay_inputs import Assay
from tieline_api.errors import InvalidInput, NotConverged
from tieline_api.results import Floats

_SLICE_PERCENT = 0.25
_FEWEST_SLICES = 1000
_MOLAR_MASS_NODES = 60
_PROPANE = 44.1
_MOST_PASSES = 200


@dataclass(frozen=True)
class Oil:
    slices: Slices
    light_ends: dict[LightEnd, float]
    """Moles, on the scale of `slices`."""
    d86: Floats | None = None

    @property
    def whole(self) -> Slices:
        return Slices.joined((as_slices(list(self.light_ends), list(self.light_ends.values()), "mole"), self.slices))

    def scaled(self, factor: float) -> "Oil":
        light_ends = {compound: factor * moles for compound, moles in self.light_ends.items()}
        return replace(self, slices=self.slices.scaled(factor), light_ends=light_ends)


@dataclass(frozen=True)
class Match:
    oil: Oil
    factor: float
    """Of the gravity method."""
    molar_mass_factor: float


class Matcher:
    def __init__(
        self, assay: Assay, tbp: TrueBoiling, light_shares: dict[LightEnd, float], molar_mass: Correlation
    ) -> None:
        self.assay, self.tbp, self._molar_mass = assay, tbp, molar_mass
        self._fine = _subdivided(tbp)
        self._compounds = list(light_shares)
        self._light_basis = light_basis(assay)
        self._light = as_slices(self._compounds, list(light_shares.values()), self._light_basis)

    def match(self, method: gravity.Method, factors: tuple[float, float]) -> Match | None:
        """Return None if no factor in the range gives the bulk gravity.

        The light ends' share of the curve, the gravities and the molar masses depend weakly on each other.
        """
        basis, front, factor, mass_factor = self.tbp.basis, 0.0, 1.0, 1.0
        for passes in range(_MOST_PASSES):
            before = (front, factor, mass_factor)
            percent = np.append(front, self._fine.percent[self._fine.percent > front + 1e-9])
            T = np.interp(percent, self._fine.percent, self._fine.T)
            tb = np.maximum(0.5 * (T[:-1] + T[1:]), LIGHTEST_TB)
            gravities = method(tb)
            molar_mass = mass_factor * _molar_masses(self._molar_mass, tb, gravities(factor))
            if (found := self._factor(percent, T, gravities, molar_mass, factors)) is None:
                return None
            factor = found
            rest = self._rest(percent, T, gravities(factor), molar_mass)
            front = 100.0 * self._light.total(basis) / (self._light.total(basis) + rest.total(basis))
            mass_factor *= self._molar_mass_correction(rest)
            if passes and np.allclose((front, factor, mass_factor), before, rtol=0.0, atol=1e-10):
                first, last = self.tbp.measured
                middle = 0.5 * (percent[:-1] + percent[1:])
                rest = replace(rest, extrapolated=rest.volume * ((middle < first) | (middle > last)))
                light_ends = dict(zip(self._compounds, self._light.mole.tolist(), strict=True))
                return Match(Oil(rest, light_ends, self.tbp.d86), factor, mass_factor)
        raise NotConverged("The curve, the light ends and the bulk properties could not be reconciled. Check them.")

    def _rest(self, percent: Floats, T: Floats, sg: Floats, molar_mass: Floats) -> Slices:
        """Return what the light ends leave, such that both add up to one on the basis of the light ends."""
        rest = Slices.of(T[:-1], np.maximum(T[1:], T[:-1] + 1e-10), np.diff(percent), self.tbp.basis, sg, molar_mass)
        return rest.scaled((1.0 - self._light.total(self._light_basis)) / rest.total(self._light_basis))

    def _factor(
        self, percent: Floats, T: Floats, gravities: gravity.Gravities, molar_mass: Floats, factors: tuple[float, float]
    ) -> float | None:
        if (sg := self.assay.sg) is None:
            return 1.0

        def excess(factor: float) -> float:
            whole = Slices.joined((self._light, self._rest(percent, T, gravities(factor), molar_mass)))
            return whole.total("mass") / whole.total("volume") - sg

        return find_root(excess, *factors) if excess(factors[0]) < 0.0 < excess(factors[1]) else None

    def _molar_mass_correction(self, rest: Slices) -> float:
        if self.assay.molar_mass is None:
            return 1.0
        light = self._light
        moles = (light.total("mass") + rest.total("mass")) / self.assay.molar_mass - light.total("mole")
        if moles <= 0.0:
            raise InvalidInput("molar_mass is higher than the light ends alone allow. Check both.", "molar_mass")
        return rest.total("mole") / moles


def _subdivided(tbp: TrueBoiling) -> Curve:
    coarse = np.union1d(tbp.curve.percent, tbp.measured)
    rises = np.diff(tbp.curve(coarse))
    pieces = np.ceil(np.maximum(np.diff(coarse) / _SLICE_PERCENT, _FEWEST_SLICES * rises / rises.sum()))
    ends = np.append(0.0, np.cumsum(pieces))
    percent = np.interp(np.arange(ends[-1] + 1.0), ends, coarse)
    return rising(percent, np.maximum.accumulate(tbp.curve(percent)))


def _molar_masses(correlation: Correlation, tb: Floats, sg: Floats) -> Floats:
    """Interpolated, for speed. A trial gravity that no hydrocarbon has is judged later, if it stays."""
    nodes = np.geomspace(tb[0], tb[-1], _MOLAR_MASS_NODES)
    (low, high), root = limits.WATSON_K_RANGE, np.cbrt(1.8 * nodes)
    gravities = np.clip(np.clip(np.interp(nodes, tb, sg), 1.001 * root / high, 0.999 * root / low), *limits.SG_RANGE)
    pairs = zip(np.minimum(nodes, limits.TB_RANGE[1]).tolist(), gravities.tolist(), strict=True)
    masses = np.array([correlation(Fraction(T, each)) for T, each in pairs])
    if len(failed := nodes[~(masses > 0.0)]):
        first = kelvin("tb", failed[0], ".0f")
        raise InvalidInput(
            f"methods: {correlation.method!r} has no molar mass at {first}. Choose another.",
            "methods",
            [first],
        )
    return np.asarray(np.exp(np.interp(np.log(tb), np.log(nodes), np.log(np.maximum(masses, _PROPANE)))))


def light_basis(assay: Assay) -> str:
    return assay.light_ends_basis or assay.basis or usual_basis(assay.curve)
