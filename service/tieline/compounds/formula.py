"""Chemical formulas without brackets or charges."""

import re
from collections import Counter

_ATOM = re.compile(r"([A-Z][a-z]?)([0-9]{0,4})")


def atoms(formula: str) -> Counter[str]:
    """Count the atoms by symbol. The count is empty if the text is not shaped like a formula."""
    counts: Counter[str] = Counter()
    if not _ATOM.sub("", formula):
        for symbol, count in _ATOM.findall(formula):
            counts[symbol] += int(count or 1)
    return counts


def is_hydrocarbon(formula: str) -> bool:
    return atoms(formula).keys() == {"C", "H"}


def is_structural(formula: str) -> bool:
    """Whether an element is written more than once, as in C2H5OH, which says more than the count of atoms."""
    return len(_ATOM.findall(formula)) > len(atoms(formula))
