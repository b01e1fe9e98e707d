"""Properties and derivatives of a flash whose liquids share one label. They come from the liquids themselves."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tieline.package.phase_table import PhaseTable
from tieline.package.single_phases import SinglePhases
from tieline.solvers.homogeneous import SCALARS, VECTORS
from tieline_api.errors import TielineError
from tieline_api.notices import as_notice
from tieline_api.results import Batch, FlashBatch, FlashDerivatives, FlashResult, Floats, Sensitivities

_PARTIAL = ("ln_phi_dT", "ln_phi_dP", "partial_v")


def is_merged(warnings: Iterable[str]) -> bool:
    return any(as_notice(warning).code == "liquids-merged" for warning in warnings)


def merged_points(batch: FlashBatch) -> NDArray[np.bool_]:
    return np.isin(batch.warning_code, [code for code, texts in batch.warning_texts.items() if is_merged(texts)])


class MergedLiquid(PhaseTable):
    """Liquids in equilibrium as one phase. In its derivatives each keeps its share of every compound."""

    def __init__(self, liquids: Sequence[PhaseTable], fractions: Floats) -> None:
        """`fractions` is indexed [liquid, point]. A liquid with none of a point must still have finite values."""
        # T, P, the ideal gas and the model are those of each liquid. What one has cached is its own.
        vars(self).update({name: value for name, value in vars(liquids[0]).items() if not hasattr(PhaseTable, name)})

        def stacked(name: str) -> Floats:
            return np.array([getattr(liquid, name) for liquid in liquids])

        beta = (fractions / fractions.sum(axis=0))[..., None]
        with np.errstate(divide="ignore", invalid="ignore"):
            ln_shares = np.log(beta) - stacked("ln_phi")  # as x is in proportion to 1/phi, also if it is 0
            self.ln_phi = -np.logaddexp.reduce(ln_shares)
        shares = np.exp(ln_shares + self.ln_phi)
        for name in (*SCALARS[SCALARS.index("v") :], "x"):
            setattr(self, name, (beta * stacked(name)).sum(axis=0))
        for name in _PARTIAL:
            setattr(self, name, (shares * stacked(name)).sum(axis=0))
        for name in (each.removesuffix("_dn") for each in VECTORS if each.endswith("_dn")):
            partial = (shares * (stacked(f"{name}_dn") + stacked(name))).sum(axis=0)
            setattr(self, f"{name}_dn", partial - getattr(self, name))
        self._parts = list(zip(liquids, shares, shares / np.where(beta > 0.0, beta, 1.0), strict=True))

    @property
    def ln_phi_dn(self) -> Floats:
        terms = (share[:, :, None] * ratio[:, None] * (each.ln_phi_dn - 1.0) for each, share, ratio in self._parts)
        return np.asarray(1.0 + sum(terms))


def merged_tables(parts: FlashResult, tables: list[PhaseTable], count: int) -> list[PhaseTable]:
    """Return the tables of `count` phases, of which the last holds all the remaining parts."""
    if count == len(tables):
        return tables
    fractions = np.array([[phase.fraction] for phase in parts.phases[count - 1 :]])
    return [*tables[: count - 1], MergedLiquid(tables[count - 1 :], fractions)]


def merged_batch_table(
    parts: FlashBatch, points: NDArray[np.intp], first: int, singles: SinglePhases, matrix: bool
) -> tuple[PhaseTable, Batch]:
    """Return the sum of the phases from slot `first` on, at these points of a batch, and which points have one."""
    liquids, errors, phases = [], dict[int, TielineError](), parts.phases
    for slot in range(first, phases.label.shape[1]):
        x = phases.x[points, np.minimum(slot, parts.phase_count[points] - 1)]
        table, outcome = singles.many(
            parts.T[points], parts.P[points], x, "Liquid", "mole", matrix=matrix, caloric=False
        )
        liquids.append(table)
        errors |= outcome.errors
    outcome = Batch(~np.isin(np.arange(len(points)), list(errors)), errors, np.zeros(len(points), np.int64), {0: ()})
    return MergedLiquid(liquids, phases.fraction[points, first:].T), outcome


def merged_derivatives(parts: FlashDerivatives, count: int) -> FlashDerivatives:
    """Return the derivatives of `count` phases. If that is one, there is no vapour."""

    def merged(slopes: Sensitivities) -> Sensitivities:
        if count == len(slopes.fraction):
            return slopes
        fraction = np.add.reduceat(slopes.fraction, range(count))
        return replace(slopes, fraction=fraction, vapor_fraction=slopes.vapor_fraction * (count > 1))

    return FlashDerivatives(merged(parts.dT), merged(parts.dP), merged(parts.dz))
