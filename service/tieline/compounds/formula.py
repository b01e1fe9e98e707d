"""Chemical formulas without brackets or charges."""

import re
import unicodedata
from collections import Counter

_ATOM = re.compile(r"([A-Z][a-z]?)([0-9]{0,4})")
_ATOMIC_MASSES = {"H": 1.00794, "He": 4.002602, "C": 12.0107, "N": 14.0067, "O": 15.9994, "F": 18.9984032}
_ATOMIC_MASSES |= {"S": 32.065, "Cl": 35.453, "Ar": 39.948, "Br": 79.904, "I": 126.90447}


def as_formula(name: str) -> str:
    """Return a name with plain digits, and in capitals if it is an organic formula in lower case."""
    text = unicodedata.normalize("NFKC", name).strip()
    return text.upper() if re.fullmatch(r"c[0-9]*h[0-9]+([nosf][0-9]*)*", text.lower()) else text


def atoms(formula: str) -> Counter[str]:
    """Count the atoms by symbol. The count is empty if the text is not shaped like a formula."""
    counts: Counter[str] = Counter()
    if not _ATOM.sub("", formula):
        for symbol, count in _ATOM.findall(formula):
            counts[symbol] += int(count or 1)
    return counts


def molar_mass_of(formula: str) -> float:
    """Return g/mol, for the elements that the group-contribution methods cover."""
    return sum(_ATOMIC_MASSES[symbol] * count for symbol, count in atoms(formula).items())


def hill_formula(counts: Counter[str]) -> str:
    """Write carbon, then hydrogen, then the rest in alphabetical order."""
    first = ("C", "H") if counts["C"] else ()
    order = sorted(+counts, key=lambda symbol: (symbol not in first, symbol))
    return "".join(symbol + (str(counts[symbol]) if counts[symbol] > 1 else "") for symbol in order)


def is_hydrocarbon(formula: str) -> bool:
    return atoms(formula).keys() == {"C", "H"}


def is_structural(formula: str) -> bool:
    """Whether an element is written more than once, as in C2H5OH, which says more than the count of atoms."""
    return len(_ATOM.findall(formula)) > len(atoms(formula))
