"""Warnings about what goes on between a package's compounds that its activity model cannot describe."""

import itertools
from collections.abc import Iterator, Sequence

from tieline.compounds.formula import atoms, is_hydrocarbon
from tieline.compounds.polarity import DIMERISING
from tieline.package.resolved_compound import ResolvedCompound
from tieline.package.wording import some
from tieline_api.notices import caution, serious

# HCl, HBr, HI, and sulfuric, nitric and phosphoric acid.
_MINERAL_ACIDS = ("7647-01-0", "10035-10-6", "10034-85-2", "7664-93-9", "7697-37-2", "7664-38-2")
_ACIDS = ("124-38-9", "7783-06-4", "7446-09-5", *DIMERISING, *_MINERAL_ACIDS)  # with CO2, H2S and SO2
_BASES = (
    *("7664-41-7", "74-89-5", "124-40-3", "75-50-3", "75-04-7", "109-89-7", "121-44-8"),  # ammonia and alkylamines
    *("141-43-5", "111-42-2", "102-71-6", "105-59-9", "929-06-6", "110-97-4", "124-68-5"),  # alkanolamines
    *("107-15-3", "110-85-0", "110-91-8"),  # ethylenediamine, piperazine and morpholine
)
_SALT_FORMERS = ("Li", "Na", "K", "Mg", "Ca", "Ba", "Zn", "Fe", "Cu")
_FORMALDEHYDE = "50-00-0"


def chemistry(compounds: Sequence[ResolvedCompound]) -> Iterator[str]:
    if acids := [each.name for each in compounds if each.cas in DIMERISING]:
        yield caution(
            "associating-vapor",
            f"The vapour of {some(acids, 'compounds')} associates strongly, which no model here describes. "
            "Heats of vaporisation are far off, and azeotropes can be false unless the parameters are "
            "fitted to data.",
        )
    if reacting := [f"{a.name} + {b.name}" for a, b in itertools.permutations(compounds, 2) if _react(a, b)]:
        yield serious(
            "reacting-pair",
            f"No reactions or ions are modelled, but they govern {some(reacting)}. "
            "Solubilities, vapour pressures and heats can be wrong by orders of magnitude.",
        )


def unlike_pairs(liquids: Sequence[ResolvedCompound]) -> Iterator[str]:
    """Name the pairs that their formulas alone show to be far from ideal."""
    if pairs := [f"{a.name} + {b.name}" for a, b in itertools.permutations(liquids, 2) if _are_unlike(a, b)]:
        yield caution(
            "ideal-solution",
            f"raoult takes {some(pairs)} as ideal, so it misses their azeotropes and any second liquid. "
            "Use nrtl or unifac.",
        )


def _react(first: ResolvedCompound, second: ResolvedCompound) -> bool:
    if first.is_water:
        counts = atoms(second.formula or "")
        return second.cas in (*_MINERAL_ACIDS, _FORMALDEHYDE) or any(counts[metal] for metal in _SALT_FORMERS)
    return first.cas in _ACIDS and second.cas in _BASES


def _are_unlike(first: ResolvedCompound, second: ResolvedCompound) -> bool:
    is_oil = second.is_cut or is_hydrocarbon(second.formula or "")
    if first.is_water:
        return is_oil or atoms(second.formula or "")["C"] > 0
    counts = atoms(first.formula or "")
    return is_oil and 0 < counts["C"] <= 4 * (counts["O"] + counts["N"])
