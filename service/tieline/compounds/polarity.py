"""Which compounds a plain equation of state mixes poorly, and which associate in the vapour."""

from tieline.compounds.formula import atoms

DIMERISING = ("64-18-6", "64-19-7", "79-09-4", "79-10-7", "107-92-6", "79-31-2", "7664-39-3")
"""Formic, acetic, propionic, acrylic, butyric and isobutyric acid, and hydrogen fluoride."""

_POLAR_INORGANICS = [
    atoms(each) for each in ("NH3", "N2H4", "HF", "HCl", "HBr", "HI", "H2O2", "HNO3", "H2SO4", "H3PO4")
]


def is_polar(formula: str) -> bool:
    """Water is left out: its pairs have kij of their own."""
    return is_polar_organic(formula) or atoms(formula) in _POLAR_INORGANICS


def is_polar_organic(formula: str) -> bool:
    counts = atoms(formula)
    return bool(counts["C"] and counts["H"] and counts["O"] + counts["N"])
