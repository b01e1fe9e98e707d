"""All that the databases hold about one compound, screened, each value with its source."""

import functools
import math
from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from tieline.compounds import joback, tables
from tieline.compounds.critical import critical_constants, isomer_constants, joback_constants
from tieline.compounds.curve_choice import Candidate
from tieline.compounds.curve_estimates import Landmarks, extrapolate
from tieline.compounds.curve_sources import find_curves, fitted_volume
from tieline.compounds.formation import find_formation
from tieline.compounds.formula import atoms, is_hydrocarbon
from tieline.compounds.heat_capacity import HeatCapacityFit
from tieline.compounds.heat_capacity_sources import find_heat_capacity
from tieline.compounds.identity import Identity, find_by_cas
from tieline.compounds.isomers import with_stereoisomers
from tieline.compounds.shorthand import WATER_CAS
from tieline.compounds.sourced import Sourced, best_supported, listed
from tieline.compounds.vapor_pressure_tables import implied_boiling_points
from tieline.files.quantities import SIXTY_FAHRENHEIT
from tieline.petroleum import twu
from tieline.petroleum.fraction import WATER_DENSITY, gravity_from_d20
from tieline_api.notices import caution, serious

Constants = Mapping[str, Sourced[float | HeatCapacityFit]]

_UNKNOWN_BOILING_POINT = serious(
    "estimated-boiling-point",
    "no boiling point is tabulated. Joback's estimate is used, which is typically 15 K off, and the vapour pressure "
    "a factor of two. Give tb",
)
_HANDBOOKS = (tables.CRC_ORGANIC, tables.CRC_INORGANIC)


@functools.lru_cache(maxsize=1024)
def look_up(identity: Identity, given_tb: float | None = None) -> Constants:
    """Return the constants that are known, under their keys in a package document.

    `given_tb` serves Joback's method where the tables have neither a boiling point nor a critical point.
    """
    cas = identity.cas
    tm = _melting_point(cas)
    tb = _boiling_point(identity, tm)
    sg = _gravity(identity, tm, tb)
    critical = critical_constants(
        identity, tb.value if tb else None, sg.value if sg else None, tm.value if tm else None
    )
    if not critical and "omega" in (unchecked := critical_constants(identity, None, None, None)):
        # No critical point fits this "boiling point": handbooks also list where a compound decomposes.
        doubt = caution("estimated-constants", "tc, pc and omega could not be checked against a boiling point")
        tb, critical = None, {key: replace(each, doubt=doubt) for key, each in unchecked.items()}
    if not critical:
        tb = tb or (None if given_tb else _estimated_boiling_point(identity, tm))
        if boiling := tb.value if tb else given_tb:
            critical = isomer_constants(identity, boiling) or joback_constants(identity, boiling)
    if tm and "tc" in critical and tm.value >= critical["tc"].value:
        tm = None
    if sg and sg.source == tables.CHEMSEP.source and critical.keys() >= {"tc", "pc", "omega"}:
        tc, pc, omega = (critical[key].value for key in ("tc", "pc", "omega"))
        sg = _screened_gravity(cas, sg, Landmarks(identity.molar_mass, tc, pc, omega, tb.value if tb else None, None))
    hfus = [each for each in listed(cas, "Hfus", (tables.CRC_FUSION, tables.CHEMSEP, tables.WEBBOOK)) if each.value > 0]
    cp = find_heat_capacity(identity)
    found: dict[str, Sourced[float | HeatCapacityFit] | None] = {
        "molar_mass": Sourced(identity.molar_mass, "from the formula"),
        **critical,
        "cp_ig": cp,
        "tb": tb,
        "sg": sg,
        **find_formation(identity, cp),
        "tm": tm,
        "hfus": best_supported(hfus, relative=0.1),
    }
    return MappingProxyType({key: value for key, value in found.items() if value is not None})


def _melting_point(cas: str) -> Sourced[float] | None:
    melting = listed(cas, "Tm", (tables.CHEMSEP, *_HANDBOOKS, tables.WEBBOOK))
    # A triple point is within a fraction of a kelvin of the melting point. Helium has none: 2.18 K is its lambda point.
    values = melting + listed(cas, "Tt", (tables.HEOS, tables.WEBBOOK))
    return best_supported([each for each in values if each.value > 3.0], relative=0.0, absolute=2.0)


def _boiling_point(identity: Identity, tm: Sourced[float] | None) -> Sourced[float] | None:
    """Return that of the liquid. A compound that sublimes at 1 atm, such as CO2, has none."""
    if identity.is_wax:
        return Sourced(twu.alkane_boiling_point(identity.molar_mass), "Twu 1984, from the molar mass")
    tb = _listed_boiling_point(identity.cas)
    return None if tb and tm and tb.value <= tm.value else tb


def _listed_boiling_point(cas: str) -> Sourced[float] | None:
    if reference := listed(cas, "Tb", [tables.HEOS]):
        return reference[0] if reference[0].value > 3.0 else None
    values = listed(cas, "Tb", (tables.CHEMSEP, *_HANDBOOKS, tables.YAWS_BOILING, tables.WEBBOOK))
    if common := tables.common_chemistry(cas).get("Tb"):
        values.append(Sourced(common, tables.COMMON_CHEMISTRY))
    witnesses = [each.value for each in implied_boiling_points(cas)]

    def support(tb: Sourced[float]) -> float:
        """Agreement counts for less from 0.3 % apart. A vapour-pressure curve outweighs a handbook."""
        votes = [(other.value, 0.5 if other.source == tables.COMMON_CHEMISTRY else 1.0) for other in values]
        votes += [(other, 2.0) for other in witnesses]
        return sum(weight * min(max(1.3 - 100.0 * abs(other / tb.value - 1.0), 0.0), 1.0) for other, weight in votes)

    return max((each for each in values if each.value > 3.0), key=support, default=None)


def measured_isomer(cas: str) -> str | None:
    """Return the number of a stereoisomer that has a boiling point and a critical point."""
    return next(
        (
            each
            for each in with_stereoisomers(cas)
            if each != cas and tables.has_critical_point(each) and _listed_boiling_point(each) and find_by_cas(each)
        ),
        None,
    )


def _estimated_boiling_point(identity: Identity, tm: Sourced[float] | None) -> Sourced[float] | None:
    """Return Joback's for a plain liquid, unless an isomer would serve better. A salt or a sugar decomposes first."""
    predicted = joback.predictions(identity.cas).get("Tb", math.inf)
    counts = atoms(identity.formula)
    is_plain = counts.total() - counts["C"] - counts["H"] <= 2 and "." not in identity.smiles
    if predicted < 620.0 and is_plain and (tm is None or tm.value < 300.0) and not measured_isomer(identity.cas):
        return Sourced(predicted, joback.SOURCE, _UNKNOWN_BOILING_POINT)
    return None


def look_up_curves(identity: Identity, fallback: Landmarks) -> tuple[Landmarks, Mapping[str, Candidate]]:
    """Return the databases' own constants, or else `fallback`, and the saturation curves that go with them."""
    found: dict[str, Any] = {key: each.value for key, each in look_up(identity).items()}
    known = fallback
    if found.keys() >= {"tc", "pc", "omega"}:
        known = Landmarks(*(found[key] for key in ("molar_mass", "tc", "pc", "omega")), *map(found.get, ("tb", "sg")))
    return known, find_curves(identity, known, found.get("cp_ig"), found.get("tm"))


def _screened_gravity(cas: str, sg: Sourced[float], known: Landmarks) -> Sourced[float]:
    """ChemSep lists some wrong gravities, such as 0.62 for biphenyl, so they must agree with the density curve."""
    if (curve := fitted_volume(cas, known)) is None:
        return sg
    volume, is_inside = curve.value, curve.value.nearest(SIXTY_FAHRENHEIT) == SIXTY_FAHRENHEIT
    v = float(volume(SIXTY_FAHRENHEIT)) if is_inside else extrapolate("liquid_volume", volume, known, SIXTY_FAHRENHEIT)
    of_curve = known.molar_mass / 1000.0 / v / WATER_DENSITY
    return sg if abs(sg.value / of_curve - 1.0) < 0.005 else Sourced(round(of_curve, 4), curve.source)


def _gravity(identity: Identity, tm: Sourced[float] | None, tb: Sourced[float] | None) -> Sourced[float] | None:
    """Return the specific gravity at 60 degF, for what can be a liquid there."""
    row = tables.CHEMSEP.row(identity.cas)
    if row.get("Tc", 0.0) > 300.0 and 0.3 < row.get("sg", 0.0) < 3.5:
        # ChemSep's gravities are all 0.2 % low, water's own too.
        return Sourced(round(row["sg"] / tables.CHEMSEP.row(WATER_CAS)["sg"], 5), tables.CHEMSEP.source)
    liquid_at_room = tb and tb.value > 300.0 and (tm is None or tm.value < 293.0)
    for density in listed(identity.cas, "rho", [tables.CRC_ORGANIC]):
        if liquid_at_room and is_hydrocarbon(identity.formula) and 550.0 < density.value < 1200.0:
            return Sourced(gravity_from_d20(density.value / 1e3), f"{density.source}, from the density near 20 degC")
    return None
