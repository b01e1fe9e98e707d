"""A pseudo-component's constants, from the correlations that its package chooses."""

from collections.abc import Mapping
from typing import Any

from tieline.compounds.heat_capacity import HeatCapacityFit
from tieline.compounds.lookup import Constants
from tieline.compounds.sourced import Sourced
from tieline.package.definition.model import ModelDefinition
from tieline.package.resolve.matched_omega import HIGHEST_OMEGAS, follows_omega, omega_matching_tb
from tieline.petroleum import thermal
from tieline.petroleum.choices import MATCHED_OMEGA
from tieline.petroleum.estimation import FRACTION_KEYS, complete
from tieline.petroleum.fraction import Fraction
from tieline_api.notices import caution


def estimate_fraction(
    given: Mapping[str, Any], methods: Mapping[str, str], model: ModelDefinition, field: str, notes: list[str]
) -> Constants:
    """Return what `given` lacks. The source of a value names its method's id, where that was chosen."""
    chosen = {key: method for key, method in methods.items() if method != MATCHED_OMEGA}
    done = complete({key: given[key] for key in FRACTION_KEYS if key in given}, f"{field}.", chosen)
    fraction = done.fraction
    notes += done.warnings

    def source(text: str, key: str) -> str:
        return f'{text} (chosen as "{chosen[key]}")' if key in chosen else text

    found: dict[str, Sourced[float | HeatCapacityFit]] = {}
    for key, correlation in done.used.items():
        is_inverted = key in ("tb", "sg")
        text = source(correlation.source, "molar_mass" if is_inverted else key)
        text += ", from the molar mass" if is_inverted else ""
        text += "" if correlation.covers(fraction) else ", extrapolated"
        found[key] = Sourced(getattr(fraction, key), text)

    if "omega" in found and "omega" not in chosen and (follows_omega(model.eos) or "omega" in methods):
        found["omega"] = _matched_omega(fraction, model, found["omega"].source)
    ideal_gas = thermal.IDEAL_GAS[chosen.get("cp_ig", "api")]
    found["cp_ig"] = Sourced(ideal_gas.molar_fit(fraction), source(ideal_gas.source, "cp_ig"))
    found["hf"] = Sourced(thermal.heat_of_formation(fraction), thermal.HF_SOURCE)
    return found


def _matched_omega(f: Fraction, model: ModelDefinition, estimated_by: str) -> Sourced[float]:
    eos = model.eos
    omega = omega_matching_tb(eos, model.alpha, f.tb, f.tc, f.pc) if follows_omega(eos) else None
    doubt = f"no omega makes it boil at its tb with {eos}"
    if omega is None:
        return Sourced(f.omega, estimated_by, caution("omega-not-matched", f"{doubt}; that of {estimated_by} is used"))
    if omega in HIGHEST_OMEGAS:
        doubt = caution("omega-not-matched", f"{doubt}; the highest is used, and it boils lower")
        return Sourced(omega, f"the highest for {eos}", doubt)
    return Sourced(omega, f"matched to tb with {eos}")
