"""Mole fractions from mass fractions."""

from collections.abc import Sequence

import numpy as np

_SUM_TOLERANCE = 0.01


def mole_fractions(by_mass: Sequence[float], molar_masses: Sequence[float]) -> tuple[float, ...] | None:
    """One compound, as NaN, may be left to the balance. Return None if they are no whole composition."""
    w = np.array(by_mass)
    if (missing := np.isnan(w)).sum() == 1:
        w[missing] = max(1.0 - np.nansum(w), 0.0)
    w = np.nan_to_num(w)
    if len(w) != len(molar_masses) or w.min() < 0.0 or not abs(w.sum() - 1.0) <= _SUM_TOLERANCE:
        return None
    moles = w / molar_masses
    return tuple((moles / moles.sum()).tolist())
