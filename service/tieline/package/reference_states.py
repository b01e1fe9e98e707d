"""Warnings where an activity or an excess property cannot refer to a compound in the state of its phase."""

import numpy as np
from numpy.typing import NDArray

from tieline.models.contract import LIQUID_ROOT
from tieline.package.phase_table import Doubts, PhaseTable
from tieline.package.wording import some
from tieline_api.notices import note


def of_all_compounds(p: PhaseTable) -> Doubts:
    """For what has a value for each compound, an absent one too."""
    return _doubts(p, p.excess.in_other_state)


def of_those_present(p: PhaseTable) -> Doubts:
    return _doubts(p, p.excess.in_other_state & (p.x > 0.0))


def _doubts(p: PhaseTable, in_other_state: NDArray[np.bool_]) -> Doubts:
    asked, taken = ("liquid", "gas") if p.root == LIQUID_ROOT else ("gas", "liquid")
    found: Doubts = {}
    for pattern in np.unique(in_other_state[in_other_state.any(axis=1)], axis=0):
        names = some([p.compounds[i].name for i in np.flatnonzero(pattern).tolist()], "compounds")
        text = note(
            "other-reference-state",
            f"Activities and excess properties refer to the pure {taken} for {names}: no pure {asked} exists here.",
        )
        found[text] = found.get(text, False) | (in_other_state == pattern).all(axis=1)
    return found
