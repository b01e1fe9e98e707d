"""The words for the warnings that the kernels report as numbers, and the codes of a batch's sets of warnings."""

import hashlib
import math
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from tieline.solvers import codes
from tieline.solvers.workspace import Compounds
from tieline_api.notices import Notice, caution, note, serious, weightiest_first
from tieline_api.quantities import Quantity

_FLAGS = {
    codes.PHASE_LEFT_OUT: serious(
        "phase-left-out",
        "This is not the most stable state: a phase would form that is not allowed, or a fourth one.",
    ),
    codes.LIQUIDS_MERGED: caution(
        "liquids-merged",
        "Two liquids form, and Liquid is their sum. One solution of that composition is not the most stable state, so "
        "a property call on it gives other values. Allow Liquid2 to see both.",
    ),
    codes.LIQUID_AS_VAPOR: caution(
        "liquid-as-vapor", "The phase labelled Vapor is a liquid, or nearly one. No other label was left for it."
    ),
    codes.MISSING_ROOT: serious(
        "phase-cannot-exist",
        "The phase that was asked for cannot exist here. The values are those of the one that can.",
    ),
    codes.TRACE_OUTSIDE_MODEL: caution(
        "trace-outside-model", "A liquid of under 1 % of the feed lies outside the model. Its values are extrapolated."
    ),
    codes.SECOND_SOLUTION: note(
        "second-solution", 'A higher pressure has this T and H too. solution="retrograde" gives the second lowest.'
    ),
}
_FIRST_HASH = codes.EXTRAPOLATED * codes.FIELD_SIZE
"""Codes from here up stand for more warnings than the kernels' own."""


class WarningTexts(dict[int, tuple[str, ...]]):
    """The warnings that each code stands for, worded when first needed."""

    def __init__(self, names: Sequence[str], compounds: Compounds) -> None:
        self._names, self._compounds = names, compounds

    def of(self, batch_codes: NDArray[np.int64]) -> dict[int, tuple[str, ...]]:
        """Return the texts that a batch needs. Most of its codes are 0, so only the rest are sorted."""
        return {code: self[code] for code in (0, *np.unique(batch_codes[batch_codes != 0]).tolist())}

    def __missing__(self, code: int) -> tuple[str, ...]:
        texts, known = [text for flag, text in _FLAGS.items() if code & flag], self._compounds
        if (i := code // codes.FREEZES % codes.FIELD_SIZE - 1) >= 0:
            melting = _kelvin("melting_T", known.melting_T[i])
            text = f"{self._names[i]} may freeze out: it melts at {melting}. No solid is modelled."
            texts.append(caution("may-freeze", text, [melting]))
        if (i := code // codes.LIQUID_EXTRAPOLATED % codes.FIELD_SIZE - 1) >= 0:
            if known.liquid_to[i] < math.inf:
                ends = _span(known.liquid_from[i], known.liquid_to[i])
                text = (
                    f"The liquid's fugacity is extrapolated: the vapour pressure or Henry's constant of "
                    f"{self._names[i]} is followed from {ends[0]} to {ends[1]}."
                )
            else:
                ends = [_kelvin("lowest_T", known.liquid_from[i])]
                text = (
                    f"The liquid is extrapolated: the model holds for {self._names[i]} from {ends[0]} up. "
                    "Its volatility, and the Cp of a liquid rich in it, can be far off."
                )
            texts.append(caution("liquid-extrapolated", text, ends))
        if (i := code // codes.EXTRAPOLATED - 1) >= 0:
            ends = _span(known.cp_from[i], known.cp_to[i])
            text = (
                f"Ideal-gas Cp is extrapolated, which affects H and S: that of {self._names[i]} holds from "
                f"{ends[0]} to {ends[1]}."
            )
            texts.append(note("cp-extrapolated", text, ends))
        self[code] = weightiest_first(texts)
        return self[code]


def _kelvin(name: str, T: float, unit: str = " K") -> Quantity:
    return Quantity(name, T, "K", f"{T:.5g}{unit}")


def _span(low: float, high: float) -> list[Quantity]:
    return [_kelvin("lowest_T", low, ""), _kelvin("highest_T", high)]


def retrograde_twin(P: float, fraction: float) -> Notice:
    upper = Quantity("retrograde_P", P, "Pa", f"{P / 1e6:.4g} MPa")
    if fraction == 1.0:
        text = f'This is the lower dew point. An upper one lies at {upper}, and solution="retrograde" gives it.'
    else:
        text = f'This vapour fraction is met again at {upper}, and solution="retrograde" gives that state.'
    return caution("second-solution", text, [upper])


def with_more_warnings(
    batch_codes: NDArray[np.int64],
    texts: Mapping[int, tuple[str, ...]],
    keys: NDArray[np.int64],
    more: Callable[[int], Iterable[str]],
) -> tuple[NDArray[np.int64], dict[int, tuple[str, ...]]]:
    """Add `more(key)` where the key is not 0. A new code hashes its words, so that a batch's pieces agree on it."""
    points = np.flatnonzero(keys)
    if not len(points):
        return batch_codes, dict(texts)
    (old, old_places), (added, added_places) = (
        np.unique(each[points], return_inverse=True) for each in (batch_codes, keys)
    )
    kinds, places = np.unique(old_places * len(added) + added_places, return_inverse=True)
    new_codes, new_texts = [], dict(texts)
    for kind in kinds.tolist():
        words = weightiest_first((*texts[int(old[kind // len(added)])], *more(int(added[kind % len(added)]))))
        digest = hashlib.blake2b(repr(words).encode(), digest_size=7).digest()
        new_codes.append(_FIRST_HASH + int.from_bytes(digest, "big"))
        new_texts[new_codes[-1]] = words
    batch_codes = batch_codes.copy()
    batch_codes[points] = np.array(new_codes)[places]
    return batch_codes, {code: new_texts[code] for code in (0, *np.unique(batch_codes[batch_codes != 0]).tolist())}
