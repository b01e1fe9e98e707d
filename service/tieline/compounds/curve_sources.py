"""Finding a compound's saturation curves among the published fits."""

import functools
from collections.abc import Iterator, Mapping
from types import MappingProxyType

from tieline.compounds import tables, translated_pr
from tieline.compounds.curve_checks import faults
from tieline.compounds.curve_choice import Candidate, borne_out, cells_of, credible_fits, fit_from, vdi_melting_point
from tieline.compounds.curve_estimates import Landmarks, rackett_through
from tieline.compounds.formula import atoms, is_hydrocarbon
from tieline.compounds.heat_capacity import HeatCapacityFit
from tieline.compounds.identity import Identity
from tieline.compounds.isomers import with_stereoisomers
from tieline.compounds.liquid_data import ROOM_T, handbook_volumes
from tieline.compounds.reference_curves import reference_curves
from tieline.compounds.sourced import Sourced
from tieline.compounds.vapor_pressure_sources import find_vapor_pressure
from tieline.files.quantities import CM3, SIXTY_FAHRENHEIT

FROM_STRUCTURE = "Rackett, through Schroeder's estimate from the structure"

# cm3/mol at the boiling point. Each double bond adds 7, and each ring takes 7 off (Poling et al. 2001, table 4-10).
_SCHROEDER = dict.fromkeys("CHON", 7.0) | {"F": 10.5, "Cl": 24.5, "Br": 31.5, "I": 38.5, "S": 21.0}

_MELTS_BY = 300.0


@functools.lru_cache(maxsize=1024)
def find_curves(
    identity: Identity, known: Landmarks, cp_ig: HeatCapacityFit | None, tm: float | None
) -> Mapping[str, Candidate]:
    """Return those of "psat", "hvap" and "liquid_volume" that are tabulated and that fit the compound's constants."""
    cas = identity.cas
    heats = _heats(cas)
    found = {
        "psat": find_vapor_pressure(cas, known, cp_ig, tm).curve,
        "hvap": _of_reference(cas, "hvap") or borne_out(credible_fits("hvap", heats, known), known.best_known_t, 0.02),
        "liquid_volume": _to_the_critical_point(fitted_volume(cas, known), known)
        or _volume_through_a_point(identity, known, tm),
    }
    return MappingProxyType({key: each for key, each in found.items() if each})


def _of_reference(cas: str, key: str) -> Candidate | None:
    return Sourced(curves[key], tables.HEOS.source_of(cas)) if (curves := reference_curves(cas)) else None


def fitted_volume(cas: str, known: Landmarks) -> Candidate | None:
    if reference := _of_reference(cas, "liquid_volume"):
        return reference
    fits = credible_fits("liquid_volume", _volumes(cas), known)
    if volume := known.volume_from_gravity:
        return borne_out(fits, SIXTY_FAHRENHEIT, 0.01, volume)
    return borne_out(fits, 0.8 * known.best_known_t, 0.01)


def _to_the_critical_point(fit: Candidate | None, known: Landmarks) -> Candidate | None:
    """Replace a fit that was made for a lower Tc. Its end would put ripples into an activity model's liquid Cp."""
    if fit is None or fit.value.t_max > 0.96 * known.tc:
        return fit
    T = fit.value.nearest(min(ROOM_T, known.best_known_t))
    source = f"Rackett, through the density at {T:.0f} K of {fit.source}"
    return Sourced(rackett_through(known, T, float(fit.value(T))), source)


def _volume_through_a_point(identity: Identity, known: Landmarks, tm: float | None) -> Candidate | None:
    """Take the first density that the structure does not contradict. Estimated critical constants are no judge."""
    estimate = schroeder_volume(identity, known)
    at_boiling = float(estimate.value(known.best_known_t)) if estimate else None
    for fit in _single_volumes(identity.cas, known, tm):
        volume = float(fit.value(fit.value.nearest(min(ROOM_T, known.best_known_t))))
        if not faults("liquid_volume", fit.value).size and (at_boiling is None or 0.55 < volume / at_boiling < 1.2):
            return fit
    return None if is_hydrocarbon(identity.formula) else estimate


def _single_volumes(cas: str, known: Landmarks, tm: float | None) -> Iterator[Candidate]:
    def near_room(number: str) -> Iterator[Candidate]:
        for each in handbook_volumes(number, known.molar_mass) if is_liquid else ():
            of = "" if number == cas else f" of its isomer CAS {number}"
            source = f"Rackett, through the density near 20 degC{of} in the {each.source}"
            yield Sourced(rackett_through(known, ROOM_T, each.value), source)

    is_liquid = (tm or 0.0) < _MELTS_BY and (known.tb or 0.0) > 300.0
    if (row := tables.CRC_MOLTEN.row(cas)) and row["Tm"] < known.tc:
        curve = rackett_through(known, row["Tm"], known.molar_mass / (1e3 * row["rho"]))
        yield Sourced(curve, f"Rackett, through the melt's density in the {tables.CRC_MOLTEN.source}")
    yield from near_room(cas)
    if (point := translated_pr.liquid_volume(cas)) and point[0] < 0.9 * known.tc:
        yield Sourced(rackett_through(known, *point), f"Rackett, through the density behind {translated_pr.SOURCE}")
    for number in with_stereoisomers(cas):
        yield from near_room(number)


def schroeder_volume(identity: Identity, known: Landmarks) -> Candidate | None:
    counts, smiles = atoms(identity.formula), identity.smiles
    if not (known.boiling_point and smiles and counts["C"] and counts.keys() <= _SCHROEDER.keys()):
        return None
    rings = sum(map(str.isdigit, smiles)) // 2
    bonds = smiles.count("=") + 2 * smiles.count("#") + sum(map(smiles.count, "cn")) // 2
    volume = sum(_SCHROEDER[symbol] * count for symbol, count in counts.items()) + 7.0 * (bonds - rings)
    return Sourced(rackett_through(known, known.boiling_point, volume * CM3), FROM_STRUCTURE)


def _heats(cas: str) -> Iterator[Candidate]:
    if row := tables.VDI_HEAT.row(cas):
        yield fit_from(tables.VDI_HEAT, "ppds12", cells_of(row, "A B C D E Tc"), vdi_melting_point(cas, row), row["Tc"])
    row = tables.CHEMSEP.row(cas)
    if row.get("Hvap_eqno") == 106:
        coefficients = [row["Hvap_A"] / 1e3, *cells_of(row, "B C D E", "Hvap_"), row["Tc"]]
        yield fit_from(tables.CHEMSEP, "dippr106", coefficients, row["Hvap_Tmin"], min(row["Hvap_Tmax"], row["Tc"]))
    if row := tables.PERRY_HEAT.row(cas):
        coefficients = [*cells_of(row, "C1 C2 C3 C4"), 0.0, row["Tc"]]
        yield fit_from(tables.PERRY_HEAT, "dippr106", coefficients, row["Tmin"], min(row["Tmax"], row["Tc"]))


def _volumes(cas: str) -> Iterator[Candidate]:
    if row := tables.VDI_DENSITY.row(cas):
        reduced = [each / row["rhoc"] for each in cells_of(row, "A B C D")]
        coefficients = [*reduced, row["Tc"], row["MW"] / (1e3 * row["rhoc"])]
        yield fit_from(tables.VDI_DENSITY, "ppds10", coefficients, vdi_melting_point(cas, row), row["Tc"])
    if row := tables.PERRY_DENSITY.row(cas):
        t_max = min(row["Tmax"], row["C3"])
        yield fit_from(tables.PERRY_DENSITY, "dippr105", cells_of(row, "C1 C2 C3 C4"), row["Tmin"], t_max)
    row = tables.CHEMSEP.row(cas)
    if row.get("Density_eqno") == 105:
        coefficients = [row["Density_A"] * 1e3, *cells_of(row, "B C D", "Density_")]
        t_max = min(row["Density_Tmax"], row["Density_C"])
        yield fit_from(tables.CHEMSEP, "dippr105", coefficients, row["Density_Tmin"], t_max)
