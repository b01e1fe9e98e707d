"""The words for the marks of weak spots. The sizes are those of the accuracy page."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from tieline.package.weak_spots import marks
from tieline.package.wording import some
from tieline_api.notices import CAUTION, SERIOUS, Notice, caution, note, serious, weightiest_first
from tieline_api.results import Floats

_FIXED = {
    marks.CO2_TOO_WET: serious(
        "water-content",
        "The water content of this dense CO2 is unreliable: the model can give several times the true value. "
        "Fit the kij of carbon dioxide + water to a measurement near this state.",
    ),
    marks.GAS_TOO_WET: serious(
        "water-content",
        "The water content of compressed hydrogen or oxygen can be several times too high under E-PPR78. "
        'Use eos = "pr-twu91".',
    ),
    marks.GAS_TOO_DRY: caution(
        "water-content",
        "The water content of this gas can be 10 to 30 % too low, and its water dew point too cold. "
        'eos = "pr-twu91" does better.',
    ),
    marks.DISSOLVED_IN_WATER: note(
        "solubility-in-water",
        "The gas and oil dissolved in the aqueous phase can be wrong by a factor of ten or more. "
        "Where they matter, use an activity model.",
    ),
    marks.CRITICAL_LIQUID: caution(
        "activity-near-critical",
        "The liquid is near its critical temperature, where an activity model loses its meaning. "
        'Use a cubic equation, with mixing = "huron-vidal" for polar compounds.',
    ),
}


class WeakSpots(dict[int, tuple[Notice, ...]]):
    """The warnings that each mark stands for, worded when first needed."""

    def __init__(self, names: Sequence[str], traits: marks.Traits) -> None:
        self._names, self.traits = names, traits

    def __missing__(self, mark: int) -> tuple[Notice, ...]:
        self[mark] = weightiest_first(self._notices(mark))
        return self[mark]

    def of_densities(self, T: Floats, P: Floats, v: Floats, x: Floats) -> dict[str, NDArray[np.bool_]]:
        """Return the warnings about single phases, each with the points that it concerns."""
        found = np.empty(len(x), dtype=np.int64)
        marks.mark_densities(self.traits, T.flatten(), P.flatten(), v.flatten(), np.ascontiguousarray(x), found)
        return {self[mark][0]: found == mark for mark in set(found.tolist()) if mark}

    def _notices(self, mark: int) -> Iterator[Notice]:
        traits = self.traits
        if steps := mark // marks.DENSITY:
            yield self._density(steps, "water" if mark & marks.OF_WATER else "a dense phase")
        if mark & marks.POLAR_MIXTURE:
            yield caution(
                "polar-mixture",
                f"The liquid holds {self._named(traits.polar)}, whose mixtures a plain equation of state describes "
                'poorly, so the phase split can be far off. Use liquid = "nrtl" or "unifac", or fit the kij.',
            )
        if mark & marks.ASSOCIATING_VAPOR:
            yield caution(
                "associating-vapor",
                f"The vapour holds {self._named(traits.associating)}, whose molecules pair up. No model here "
                "describes that, so its density and the heat of vaporisation can be off by half or more.",
            )
        if mark & marks.GAS_IN_LIQUID:
            yield caution(
                "gas-solubility",
                f"The solubility of {self._named(traits.light_solute)} in the liquid, and so its bubble pressure, is "
                "typically 10 to 20 % off. Fit the kij where that matters.",
            )
        yield from (notice for flag, notice in _FIXED.items() if mark & flag)

    def _density(self, steps: int, phase: str) -> Notice:
        percent = round(100 * abs(steps) * marks.DENSITY_STEP)
        size = f"{'about' if percent < 50 else 'over'} {percent} % too {'high' if steps > 0 else 'low'}"
        if self.traits.is_ideal_gas:
            text = f"The gas is not ideal here: its density is {size}. Use a cubic equation."
        elif self.traits.missing_shift.any():
            text = f'The density of {phase} is {size} here. For a cold liquid, volume_shift = "auto" mends that.'
        else:
            text = (
                f"The density of {phase} is {size} here. A cubic equation is weak towards the critical point, in Cp "
                "and transport too. Where they matter, use a reference equation."
            )
        return Notice(text, "density-off", SERIOUS if percent >= 20 else CAUTION)

    def _named(self, flags: Floats) -> str:
        return some([name for name, flag in zip(self._names, flags, strict=True) if flag], "compounds")
