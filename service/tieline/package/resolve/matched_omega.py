"""The acentric factor with which a cubic equation makes a compound boil at its own boiling point."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tieline.compounds.lookup import Constants
from tieline.files.quantities import ATMOSPHERE
from tieline.models.cubic.presets import PRESETS, Traits
from tieline.models.cubic.pure import alpha_at_saturation
from tieline.numerics.roots import find_root
from tieline.numerics.rounding import rounded
from tieline.package.definition.model import ModelDefinition

_LARGEST_MISS = 1.5
"""K."""
_LARGEST_CHANGE = 0.1

HIGHEST_OMEGAS = (2.8, 5.0)
"""The alpha of every preset rises with omega up to 2.8, and that of some on to the 5 that a document admits."""


def follows_omega(eos: str) -> bool:
    """Tell whether the equation's vapour pressure is set by omega, through a generalised alpha."""
    return eos in PRESETS and bool(PRESETS[eos].coefficients) and PRESETS[eos].family is not None


def omega_matching_tb(eos: str, coefficients: Sequence[float] | None, tb: float, tc: float, pc: float) -> float | None:
    """Return the omega that gives a vapour pressure of 1 atm at `tb`, or None if the equation has none.

    A residue beyond the equation's reach gets one of `HIGHEST_OMEGAS`, so that omega never falls as cuts get heavier.
    """
    preset, tr = PRESETS[eos], tb / tc

    def excess(omega: float) -> float:
        return preset.rule(coefficients or preset.coefficients, Traits(omega))(tr) - alpha

    try:
        alpha, _ = alpha_at_saturation(preset.family_of(Traits(0.0)), tr, ATMOSPHERE / pc)
        for top in HIGHEST_OMEGAS:
            if excess(top) >= 0.0:
                return find_root(excess, -0.2, top)
        return max(HIGHEST_OMEGAS, key=excess)
    except (ArithmeticError, ValueError):
        return None


def with_omega_matched(found: Constants, model: ModelDefinition) -> Constants:
    """Move a looked-up omega a little, where the cubic would otherwise miss the measured boiling point.

    Omega is defined at 0.7 Tc, and a heavy compound boils far above that.
    """
    preset = PRESETS.get(model.eos)
    if model.liquid or model.alpha or not follows_omega(model.eos) or preset is None or preset.own or "tb" not in found:
        return found
    known: dict[str, Any] = {key: each.value for key, each in found.items()}
    tb, tc, pc, listed = (known[key] for key in ("tb", "tc", "pc", "omega"))
    if (
        model.eos == "rk-wilson"
        or found["tb"].doubt
        or (omega := omega_matching_tb(model.eos, None, tb, tc, pc)) is None
    ):
        return found
    # 1/Tr - 1 at the boiling point goes as 1/(1 + omega), after Edmister.
    miss = tb * (1.0 - tb / tc) * abs(omega - listed) / (1.0 + listed)
    if miss < _LARGEST_MISS or abs(omega - listed) > _LARGEST_CHANGE:
        return found
    source = f"matched to tb with {model.eos}, in place of {listed:.4g} ({found['omega'].source})"
    return {**found, "omega": replace(found["omega"], value=rounded(omega, 6), source=source)}
