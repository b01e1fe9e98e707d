"""What the tables say of a compound at everyday states, for a model to be checked against."""

import functools
from dataclasses import dataclass
from typing import Any

from tieline.compounds import joback
from tieline.compounds.correlations import Correlation
from tieline.compounds.curve_estimates import Landmarks
from tieline.compounds.curve_sources import FROM_STRUCTURE
from tieline.compounds.identity import find_by_cas
from tieline.compounds.liquid_data import Points, find_liquid_cp, sampled
from tieline.compounds.lookup import look_up, look_up_curves
from tieline.compounds.reference_curves import reference_curves
from tieline.compounds.vapor_pressure_sources import cold_pressure, find_vapor_pressure
from tieline.constants import T_REFERENCE


@dataclass(frozen=True)
class Witnesses:
    """A value is None where there is only an estimate."""

    usual_t: float
    """25 degC, or the nearest temperature at which the compound is a liquid under 1 atm."""
    tb: float | None
    cold_pressures: tuple[tuple[float, float], ...]
    """T and the vapour pressure: as published, and where the liquid's Cp carries that further down."""
    volume: Correlation | None
    cp: Points | None
    has_reference_equation: bool


@functools.lru_cache(maxsize=1024)
def find_witnesses(cas: str, fallback: Landmarks) -> Witnesses | None:
    if (identity := find_by_cas(cas)) is None:
        return None
    constants, (known, curves) = look_up(identity), look_up_curves(identity, fallback)
    values: dict[str, Any] = {key: each.value for key, each in constants.items()}
    cp_ig, tm, volume = values.get("cp_ig"), values.get("tm"), curves.get("liquid_volume")
    is_listed = "tb" in constants and constants["tb"].source != joback.SOURCE and not identity.is_wax
    psat, published = find_vapor_pressure(identity.cas, known, cp_ig, tm)
    carried = sampled(psat.value, psat.source, 80) if psat and published and psat.value.t_min < published.T[0] else None
    return Witnesses(
        usual_t=max(min(T_REFERENCE, known.best_known_t), tm or 0.0),
        tb=known.boiling_point if is_listed else None,
        cold_pressures=tuple(
            filter(None, (cold_pressure(each, known.best_known_t, tm) for each in (published, carried)))
        ),
        volume=volume.value if volume and volume.source != FROM_STRUCTURE else None,
        cp=find_liquid_cp(identity.cas, known, cp_ig) if cp_ig else None,
        has_reference_equation=bool(reference_curves(identity.cas)),
    )
