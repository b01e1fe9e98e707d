"""Forms of one molecule that have CAS numbers of their own: stereoisomers, and the spin isomers of hydrogen."""

import functools
import math
import re
from collections.abc import Iterator

import numpy as np

from tieline.compounds import tables
from tieline.constants import T_REFERENCE, R

_FILES = [
    f"Identifiers/chemical identifiers {name}.tsv" for name in ("example user db", "pubchem small", "pubchem large")
]
_CAS, _MOLAR_MASS, _INCHI_KEY = 1, 3, 6
_CAS_NUMBER = re.compile(r"[0-9]{2,7}-[0-9]{2}-[0-9]")

_HYDROGEN, _DEUTERIUM = "1333-74-0", "7782-39-0"
# By the numbers that `chemicals` gives them: the ordinary gas, and the share of molecules on odd rotational levels.
_SPIN_ISOMERS = {
    "2099474000-00-0": (_HYDROGEN, 3 / 4),  # normal
    "2099479000-00-0": (_HYDROGEN, 1.0),  # ortho
    "2099490000-00-0": (_HYDROGEN, 0.0),  # para
    "2099437000-00-0": (_DEUTERIUM, 1 / 3),  # normal
    "2099453000-00-0": (_DEUTERIUM, 0.0),  # ortho
    "2099458000-00-0": (_DEUTERIUM, 1.0),  # para
}
# The rotational temperature in K, and the share on odd levels in the normal gas, which is that of their spin states.
_ROTORS = {_HYDROGEN: (85.3, 3 / 4), _DEUTERIUM: (43.0, 1 / 3)}


def ordinary_form(cas: str) -> str:
    """Return the number of hydrogen or deuterium for a spin isomer, which mixes and flows as they do."""
    return _SPIN_ISOMERS[cas][0] if cas in _SPIN_ISOMERS else cas


def spin_isomer_formation(cas: str) -> dict[str, float]:
    """Return "hf" and "gf" from the normal gas, as a rigid rotor has them. Nothing for any other compound."""
    if cas not in _SPIN_ISOMERS:
        return {}
    gas, odd = _SPIN_ISOMERS[cas]
    theta, normal = _ROTORS[gas]

    def molar(share: float) -> tuple[float, float]:
        energy = free = 0.0
        for first, x, spins in ((0, 1.0 - share, 1.0 - normal), (1, share, normal)):
            J = np.arange(first, 40, 2)
            level = J * (J + 1) * theta / T_REFERENCE
            weights = spins * (2 * J + 1) * np.exp(-level)
            energy += x * float(weights @ level / weights.sum())
            free += x * math.log(x / weights.sum()) if x else 0.0
        return energy, free

    changes = (own - usual for own, usual in zip(molar(odd), molar(normal), strict=True))
    return {key: round(R * T_REFERENCE * change, 1) + 0.0 for key, change in zip(("hf", "gf"), changes, strict=True)}


def with_stereoisomers(cas: str) -> Iterator[str]:
    """Yield the number, and then the others of the same skeleton, which are searched for only if they are wanted.

    Handbooks file linalool under its racemate, and menthol under one enantiomer. The lists of synonyms that link them
    are not clean, so what is found under another number has to be checked.
    """
    yield cas
    yield from _stereoisomers(cas)


@functools.lru_cache(maxsize=1024)
def _stereoisomers(cas: str) -> tuple[str, ...]:
    lines = [cells for cells in _lines(f"\t{cas}") if cas in cells]
    own = next((cells for cells in lines if cells[_CAS] == cas), next(iter(lines), None))
    if own is None or len(skeleton := own[_INCHI_KEY].partition("-")[0]) != 14:
        return ()
    # Isotopes share the skeleton, but not the mass.
    lines = [
        cells for cells in _lines(f"\t{skeleton}-") if abs(float(cells[_MOLAR_MASS]) - float(own[_MOLAR_MASS])) < 0.1
    ]
    numbers = (cell for cells in (own, *lines) for cell in cells if _CAS_NUMBER.fullmatch(cell))
    return tuple(number for number in dict.fromkeys(numbers) if number != cas)


def _lines(text: str) -> Iterator[list[str]]:
    return (cells for file in _FILES for cells in tables.search_file("chemicals", file, text, any_case=False))
