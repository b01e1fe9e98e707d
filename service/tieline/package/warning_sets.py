"""Codes for the sets of warnings that the points of a batch have."""

import hashlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

_FIRST_CODE = 2**60
"""Above any that a kernel reports."""


def warning_sets(
    causes: NDArray[Any], words: Callable[[list[int]], tuple[str, ...]]
) -> tuple[NDArray[np.int64], dict[int, tuple[str, ...]]]:
    """Return each point's code and each code's warnings. `causes` has a row per point, of zeros if it has none.

    A code is a hash of its words, so that the pieces of one batch agree on it.
    """
    codes, warned = np.zeros(len(causes), np.int64), causes.any(axis=1)
    texts: dict[int, tuple[str, ...]] = {0: ()}
    if warned.any():
        kinds, places = np.unique(causes[warned], axis=0, return_inverse=True)
        sets = [words(kind) for kind in kinds.tolist()]
        digests = (hashlib.blake2b(repr(each).encode(), digest_size=7).digest() for each in sets)
        hashes = [_FIRST_CODE + int.from_bytes(digest, "big") for digest in digests]
        codes[warned] = np.array(hashes)[places.ravel()]
        texts |= zip(hashes, sets, strict=True)
    return codes, texts
