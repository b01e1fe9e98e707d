"""How far a liquid's heat of mixing can be trusted.

Parameters that were fitted to phase equilibria fix gE near the boiling points, and say little of its slope in T. The
yardstick is modified UNIFAC, which was fitted to measured heats too.
"""

import re
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tieline.compounds.formula import is_hydrocarbon
from tieline.compounds.modified_unifac import ModifiedUnifac
from tieline.constants import R
from tieline.models.contract import LIQUID_ROOT
from tieline.package.phase_table import Doubts, PhaseTable, weighted
from tieline.package.resolve.activity_groups import cas_of
from tieline.package.resolved import ResolvedPackage
from tieline_api.errors import NotAvailable, Quantity
from tieline_api.notices import CAUTION, NOTE, SERIOUS, Notice
from tieline_api.results import Floats

_NEGLIGIBLE = 75.0
"""J/mol, which is 1 K of water."""
_AGREEMENT = 0.3
_MOSTLY_FITTED = 0.05
"""The share of a liquid's unlike neighbours whose pairs may be without heats."""
_HOTTEST_TR = 0.85
"""Above it a compound counts as dissolved gas, whose heat of solution is no matter of excess enthalpy."""
_ROWS_AT_ONCE = 2000
_WITH_HEATS = re.compile(r"(heat|enthalp)\w* of mixing|(excess|mixing)[ _-](enthalp|heat)|calorimet", re.IGNORECASE)


class Heats(NamedTuple):
    """Excess enthalpies in J/mol. Both are 0 where the package's is not in doubt."""

    own: Floats
    yardstick: Floats
    """NaN where there is none."""


class MixingHeats:
    def __init__(self, package: ResolvedPackage) -> None:
        self._compounds, self._activity, self._eos = package.compounds, package.activity, package.eos
        self._gases = package.gases.gases if package.gases else []

    @cached_property
    def may_be_off(self) -> bool:
        return bool(self._unfitted.any())

    def of(self, p: PhaseTable) -> Heats:
        if p.root != LIQUID_ROOT or not self.may_be_off:
            return Heats(*np.zeros((2, len(p.x))))
        is_solvent = ~p.excess.in_other_state & (np.array([_HOTTEST_TR * each.tc for each in self._compounds]) > p.T)
        is_solvent[:, self._gases] = False
        amounts = np.where(is_solvent, p.x, 0.0)
        total = amounts.sum(axis=1)
        x = amounts / np.maximum(total, 1e-300)[:, None]
        own = weighted(amounts, -R * p.T**2 * p.excess.ln_phi_dT)[:, 0]
        yardstick = total * self._by_yardstick(p.T[:, 0], x)
        is_doubtful = ((x @ self._unfitted) * x).sum(axis=1) > _MOSTLY_FITTED * (1.0 - (x * x).sum(axis=1)) + 1e-12
        is_doubtful &= total > 0.5
        if self._activity is None:  # with no yardstick, only an aqueous solution is known to be beyond a cubic
            is_doubtful &= np.isfinite(yardstick) | (x @ [each.is_water for each in self._compounds] > _MOSTLY_FITTED)
        return Heats(np.where(is_doubtful, own, 0.0), np.where(is_doubtful, yardstick, 0.0))

    def doubts(self, p: PhaseTable) -> Doubts:
        """The sizes are rounded, so that the points of a batch share few warnings."""
        own, yardstick = heats = self.of(p)
        weights, is_known = self.weights(own, yardstick, _NEGLIGIBLE), np.isfinite(yardstick)
        kinds = np.column_stack([weights, is_known, np.round(np.where(is_known, *heats[::-1]), -2) + 0.0])
        found: Doubts = {}
        for kind in np.unique(kinds[weights > 0], axis=0):
            size = Quantity("excess_enthalpy", kind[2], "J/mol")
            text = (
                f"Modified UNIFAC gives an excess enthalpy of about {size} here."
                if kind[1]
                else f"Its excess enthalpy of about {size} may be off by as much."
            )
            found[self.notice(int(kind[0]), text, [size])] = (kinds == kind).all(axis=1)
        return found

    def of_curve(self, heats: Heats, x1: Floats) -> tuple[Notice, ...]:
        """Warn of a mixing curve by its worst point."""
        weights, gaps = self.weights(*heats, _NEGLIGIBLE), np.abs(heats.own - np.nan_to_num(heats.yardstick))
        if not weights.any():
            return ()
        i = int(np.where(weights > 0, gaps, -1.0).argmax())
        own, yardstick = (rough("excess_enthalpy", each[i], "J/mol") for each in heats)
        text = f"At x1 = {x1[i]:.3g} its excess enthalpy is {own}, "
        if np.isnan(yardstick.value):
            return (self.notice(CAUTION, text + "which may be off by as much.", [own]),)
        return (self.notice(int(weights.max()), text + f"and that of modified UNIFAC {yardstick}.", [own, yardstick]),)

    def weights(self, own: Floats, yardstick: Floats, negligible: float) -> Floats:
        """Return the weight of a warning about each heat, or 0 for none."""
        size, gap = np.fmax(np.abs(own), np.abs(yardstick)), np.abs(own - yardstick)
        return np.select(
            [
                size < negligible,
                (own * yardstick < 0.0) & (np.fmin(np.abs(own), np.abs(yardstick)) > negligible),
                gap < np.maximum(_AGREEMENT * size, negligible),
            ],
            [0, SERIOUS, NOTE if self._activity else 0],
            CAUTION,
        )

    def notice(self, weight: int, finding: str, quantities: Sequence[Quantity]) -> Notice:
        if self._activity is None:
            cause = f"{self._eos} gives a polar liquid's heat of mixing only roughly."
        elif self._activity.kind == "raoult":
            cause = "raoult has no heat of mixing."
        else:
            cause = f"The parameters of {self._activity.kind} were not fitted to heats of mixing."
        advice = " Fit an activity model to measured heats." * (weight > NOTE)
        return Notice(f"{cause} {finding}{advice}", "heat-of-mixing", weight, quantities)

    @cached_property
    def _unfitted(self) -> Floats:
        """1 for each pair whose source does not speak of heats; or, with no activity model, that has a polar liquid."""
        unfitted = 1.0 - np.eye(len(self._compounds))
        if self._activity is None:
            # Water counts only beside another polar liquid, since it dissolves next to nothing else.
            polar = [c.tc > 380.0 and not (c.is_water or is_hydrocarbon(c.formula or "CH")) for c in self._compounds]
            return np.asarray(unfitted * np.logical_or.outer(polar, polar))
        if any(_WITH_HEATS.search(each.source) for each in self._activity.unifac.interactions.values()):
            return 0.0 * unfitted
        for (i, j), terms in self._activity.pairs.items():
            unfitted[i, j] = unfitted[j, i] = not _WITH_HEATS.search(terms.source)
        return unfitted

    @cached_property
    def _yardstick(self) -> ModifiedUnifac | None:
        try:
            return ModifiedUnifac([cas_of(each) for each in self._compounds])
        except NotAvailable:  # a frozen package works without the tables
            return None

    def _by_yardstick(self, T: Floats, x: Floats) -> Floats:
        found = np.full(len(x), np.nan)
        for start in range(0, len(x), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            if self._yardstick:
                found[rows] = self._yardstick.excess_enthalpy(T[rows], x[rows])
        return found


def rough(name: str, value: float, unit: str) -> Quantity:
    """Return a quantity that prints with two digits."""
    return Quantity(name, value, unit, f"{float(f'{value:.2g}') + 0.0:.10g} {unit.removeprefix('delta ')}")
