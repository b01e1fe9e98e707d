"""The constants of a compound that gives `joback_groups`. Nothing is looked up."""

from collections.abc import Mapping
from typing import Any

from tieline.compounds import joback
from tieline.compounds.acentric import FROM_TB, lee_kesler_omega
from tieline.compounds.formula import molar_mass_of
from tieline.compounds.heat_capacity import HeatCapacityFit
from tieline.compounds.lookup import Constants
from tieline.compounds.sourced import Sourced
from tieline.files.quantities import ATMOSPHERE
from tieline.package.resolved_compound import REQUIRED_KEYS
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, serious


def estimate_from_groups(counts: joback.Counts, given: Mapping[str, Any], field: str, notes: list[str]) -> Constants:
    tb, formula = given.get("tb"), joback.formula(counts)
    if tb is None and not given.keys() >= {"tc", "omega"}:
        raise InvalidInput(f"{field}.tb is missing: joback_groups give tc and omega only with it.", f"{field}.tb")
    found: dict[str, Sourced[float | HeatCapacityFit]] = {
        key: Sourced(value, joback.SOURCE) for key, value in joback.estimate(counts, tb).items()
    }
    mass = molar_mass_of(formula)
    found["molar_mass"] = Sourced(mass, "from joback_groups")
    if abs(given.get("molar_mass", mass) / mass - 1.0) > 0.01:
        text = f"its joback_groups add up to {formula}, {mass:.5g} g/mol, which is not its molar_mass."
        notes.append(serious("groups-mismatch", text))

    known: dict[str, Any] = {key: each.value for key, each in found.items()} | dict(given)
    if tb and "omega" not in given and known.keys() >= {"tc", "pc"}:
        if not (tb < 0.95 * known["tc"] and known["pc"] > 1.5 * ATMOSPHERE):
            raise InvalidInput(
                f"{field}.omega is missing, and does not follow from tb = {tb:g} K, tc = {known['tc']:g} K and "
                f"pc = {known['pc']:g} Pa: tb is too near the critical point, or beyond it. A bare number is in K.",
                f"{field}.omega",
            )
        found["omega"] = Sourced(lee_kesler_omega(tb, known["tc"], known["pc"]), FROM_TB)
    if missing := [key for key in REQUIRED_KEYS if key not in found and key not in given]:
        raise InvalidInput(
            f"{field}.{missing[0]} is missing: Joback's method gives none for these groups, or for a molecule as "
            f"large as {formula}. Give it in the package.",
            f"{field}.{missing[0]}",
        )
    if estimated := [key for key in ("tc", "pc", "omega", "cp_ig") if key not in given]:
        text = f"estimated from joback_groups: {', '.join(estimated)}. {joback.ACCURACY}."
        notes.append(caution("estimated-constants", text))
    return found
