"""The tension between two phases: parachors, with corrections where one phase is aqueous."""

from dataclasses import dataclass

import numpy as np

from tieline.models.transport.mixture import Constants, Mixture
from tieline.models.transport.smooth import Curves, Numbers, step, total
from tieline_api.results import Floats

LEVEL_FROM, HOTTEST_TR = 0.88, 0.94
"""A compound's parachor and tension level off between these, and so also stand for it as a dissolved gas."""

_NEAR_CRITICAL = 1.6
_NEWTON_STEPS = 12


def critical_factor(gap: Numbers) -> Numbers:
    """Return what turns a cubic's vanishing of the tension, as tau^2, into the measured tau^1.26.

    `gap` is the difference in reduced density, which a cubic closes as the root of tau.
    """
    square = gap * gap + 1e-30
    return np.asarray((1.0 + (_NEAR_CRITICAL**2 / square) ** 2) ** 0.37)


def aqueous_share(phase: Mixture) -> Numbers:
    """Return 1 for a liquid with water enough to set its surface, and 0 for steam or an oil."""
    return step(phase.water_fraction, 0.02, 0.15) * step(phase.reduced_density, 1.0, 1.5)


def wetness(phase: Mixture) -> Floats:
    return np.asarray((aqueous_share(phase) * phase.mean(phase.of.water) / phase.v).real)


@dataclass(frozen=True)
class Tension:
    of: Constants
    parachors: Curves
    pure: Curves
    """The compounds' own tensions."""
    lowering: Floats
    """The share of water's tension that a dense phase of each gas or oil takes away. It is 0 for what dissolves."""

    def __call__(self, first: Mixture, second: Mixture) -> Numbers:
        """Of several states, the same table must hold the wetter phase in each."""
        wet, dry = self.by_wetness(first, second)
        aqueous, is_foreign = aqueous_share(wet), self.lowering > 0.0
        parachors, difference, both = (
            self.parachors(wet.T),
            wet.x / wet.v - dry.x / dry.v,
            wet.x / wet.v + dry.x / dry.v,
        )
        # Weinaug and Katz 1943. It would overstate what gas and oil do to water several times, so they are left out.
        counted = 1.0 - aqueous * is_foreign
        root = total(parachors * counted * difference) / total(wet.volume_fractions * counted)
        gap = root * total(both * counted * self.of.vc) / total(both * counted * parachors)
        tension = (root * root) ** 2 * critical_factor(gap)
        if not aqueous.real.any():
            return np.asarray(tension)
        foreign = dry.x / dry.v * self.of.vc * is_foreign
        amount = total(foreign) + 1e-9
        lowered = total(foreign * self.lowering) / amount * (1.0 - np.exp(-amount / 0.6))
        return np.asarray(tension * (1.0 - aqueous * lowered) * self._enrichment(wet) ** aqueous)

    def by_wetness(self, first: Mixture, second: Mixture) -> tuple[Mixture, Mixture]:
        """Put the aqueous phase first, if there is one."""
        return (first, second) if wetness(first).flat[0] >= wetness(second).flat[0] else (second, first)

    def _enrichment(self, liquid: Mixture) -> Numbers:
        """Return the tension of a surface enriched in the solutes, over that of one like the bulk.

        Tamura, Kurata and Odani 1955, for any number of solutes. Their q, a chain length, follows from the volume.
        """
        pure, area, water = self.pure(liquid.T), (1e6 * self.of.volume) ** (2 / 3), self.of.water
        q = np.maximum((1e6 * self.of.volume - 17.0) / 24.0, 1.0)
        pull = 1015.0 / liquid.T * (q * total(water * pure * area) - pure * area)
        bulk = liquid.volume_fractions * (self.lowering == 0.0)
        bulk = bulk / total(bulk)
        # The surface fractions are bulk exp(pull + q y), and their sum is convex in y on a logarithmic scale.
        pull = 30.0 * np.tanh(pull / 30.0)
        y = np.zeros_like(total(bulk * pull))
        for _ in range(_NEWTON_STEPS):
            surface = bulk * np.exp(pull + q * y)
            y = y - np.log(total(surface)) * total(surface) / total(q * surface)
        roots = pure**0.25
        return np.asarray((total(bulk * np.exp(pull + q * y) * roots) / total(bulk * roots)) ** 4)
