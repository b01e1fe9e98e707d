"""Which weaknesses a package's compounds have under its model. A pair that was given or fitted is trusted."""

from collections.abc import Callable
from typing import Any

import numpy as np

from tieline.compounds.polarity import DIMERISING, is_polar
from tieline.models.cubic.presets import PRESETS
from tieline.package.assemble import critical_volume
from tieline.package.pure_curves import liquid_volume
from tieline.package.resolved import ResolvedPackage
from tieline.package.resolved_compound import GIVEN, ResolvedCompound
from tieline.package.weak_spots.marks import Traits
from tieline_api.results import Floats

_LIGHT_SOLUTES = {"H2": 0.01, "He": 0.01, "N2": 0.03}
"""By formula: the mole fraction from which it counts."""
_HEAVY_TC = 500.0
_COLD_TR = 0.6


def traits_of(resolved: ResolvedPackage) -> Traits:
    compounds, cubic = resolved.compounds, None if resolved.gases else resolved.cubic
    tuned = _tuned_pairs(resolved)
    water = np.array([each.is_water for each in compounds])
    is_plain = cubic is not None and resolved.mixing not in ("huron-vidal", "panagiotopoulos-reid")

    def column(value: Callable[[ResolvedCompound], Any]) -> Floats:
        return np.array([value(each) for each in compounds], dtype=np.float64)

    tc, nitrogen = column(lambda each: each.tc), column(lambda each: each.formula == "N2")
    polar = column(lambda each: is_polar(each.formula or ""))
    untuned, untuned_with_water = is_plain & ~tuned.any(axis=1), is_plain & ~tuned[:, water].any(axis=1)
    light_solute = untuned / column(lambda each: _LIGHT_SOLUTES.get(each.formula or "", np.inf))
    predicted = resolved.kij.predictions.ranges if resolved.kij.predictions else {}
    by_eppr78 = np.zeros(len(compounds))
    by_eppr78[[place for pair in predicted if water[list(pair)].any() for place in pair]] = 1.0
    return Traits(
        tc=tc,
        pc=column(lambda each: each.pc),
        omega=column(lambda each: each.omega),
        water=water.astype(np.float64),
        insoluble=untuned_with_water * ~water * (1.0 - polar),
        carbon_dioxide=untuned_with_water * column(lambda each: each.formula == "CO2"),
        permanent_gas=by_eppr78 * column(lambda each: each.formula in ("H2", "O2")),
        # Nitrogen is well described in light liquids.
        light_solute=light_solute * (1.0 - nitrogen * (tc[~water].max(initial=0.0) < _HEAVY_TC)),
        polar=untuned * polar,
        associating=column(lambda each: each.cas in DIMERISING),
        true_vc=column(critical_volume),
        is_cubic=cubic is not None,
        is_ideal_gas=resolved.eos == "ideal",
        is_gamma_phi=resolved.gases is not None,
        water_has_general_alpha=cubic is not None and not PRESETS[cubic.eos].own,
        **_volumes(resolved),
    )


def _tuned_pairs(resolved: ResolvedPackage) -> np.ndarray[Any, np.dtype[np.bool_]]:
    kij = resolved.kij
    tuned = np.zeros(kij.matrix.shape, dtype=np.bool_) if isinstance(kij.base, str) else np.array(kij.base) != 0.0
    for (i, j), constant in kij.constants.items():
        is_fitted = constant.source.startswith("fitted to") and "point" in constant.source
        tuned[i, j] = tuned[j, i] = constant.source == GIVEN or is_fitted
    return tuned


def _volumes(resolved: ResolvedPackage) -> dict[str, Floats]:
    """Return the fields of a cubic, which are zero for any other model."""
    names = ("b", "u", "w", "shift_a", "shift_b", "missing_shift", "model_vc")
    table = np.zeros((len(names), len(resolved.compounds)))
    for place, pure in enumerate(resolved.cubic.pure if resolved.cubic and not resolved.gases else ()):
        shift = resolved.shifts.shifts[place] if resolved.shifts else None
        missing, T, family = 0.0, _COLD_TR * pure.tc, pure.family
        if shift is None and (volume := pure.liquid_volume(T, 1e5)) is not None:
            curve = liquid_volume(resolved.compounds[place]).value
            missing = volume - float(curve(T))
        model_vc = pure.b * family.critical_z / family.omega_b
        table[:, place] = pure.b, family.u, family.w, *(shift.value if shift else (0.0, 0.0)), missing, model_vc
    return dict(zip(names, table, strict=True))
