"""Tc, Pc, omega and Vc as one set that agrees with the other tables and with the boiling point.

The tables hold slipped decimals, swapped isomers and poor estimates. A cubic needs the three constants to fit one
vapour-pressure curve, so they are never mixed from several tables.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from tieline.compounds import joback, tables
from tieline.compounds.acentric import FROM_TB, lee_kesler_omega
from tieline.compounds.curve_estimates import Landmarks, estimate_vapor_pressure
from tieline.compounds.formula import atoms, is_hydrocarbon
from tieline.compounds.identity import Identity
from tieline.compounds.isomers import with_stereoisomers
from tieline.compounds.sourced import Sourced, listed
from tieline.compounds.vapor_pressure_sources import cold_pressure, tabulated_pressures
from tieline.constants import R
from tieline.files.quantities import ATMOSPHERE
from tieline.petroleum import twu
from tieline.petroleum.estimation import complete
from tieline.petroleum.fraction import Fraction
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note

Constants = dict[str, Sourced[float]]

_ONLY_YAWS = note("estimated-constants", "tc, pc and omega are only in Yaws' collection, where many are estimates")
_JOBACK_LEVELS_OFF = 0.81
"""Joback's Tb/Tc cannot pass 0.817, however large the molecule."""


@dataclass(frozen=True)
class _Entry:
    table: tables.Table
    source: str
    tc: float
    pc: float
    omega: float | None


def critical_constants(identity: Identity, tb: float | None, sg: float | None, tm: float | None) -> Constants:
    """Return those of "tc", "pc", "omega" and "vc" that survive screening. `tb` is that of the liquid."""
    entries = _entries(identity.cas)
    estimate = _hydrocarbon_estimate(identity, tb, sg)
    if entries and entries[0].table is tables.HEOS:
        credible = entries[:1]
    elif identity.is_wax:
        credible = []
    else:
        possible = [entry for entry in entries if _is_possible(entry.tc, entry.pc, entry.omega, tb, identity.formula)]
        credible = _near_the_median(possible)
        if estimate and all(entry.table is tables.YAWS_CRITICAL for entry in credible):
            credible = [entry for entry in credible if _is_near(entry, estimate)]
        if credible and tb and (better := _truer_to_cold_pressure(identity, credible[0], possible, tb, tm)):
            credible = [better, *credible]

    if credible:
        constants = _consistent_set(credible, tb)
    elif estimate:
        reason = "the tabulated ones are unreliable" if entries else "none are tabulated"
        doubt = caution(
            "estimated-constants", f"tc, pc and omega are estimated from the boiling point, because {reason}"
        )
        constants = {key: Sourced(getattr(estimate, key), "Twu 1984", doubt) for key in ("tc", "pc")}
        constants["omega"] = Sourced(estimate.omega, FROM_TB, doubt)
    else:
        return {}
    return constants | _critical_volume(identity.cas, constants["tc"].value, constants["pc"].value)


def isomer_constants(identity: Identity, tb: float) -> Constants:
    """Return the critical point of a stereoisomer, if there is one that fits this boiling point."""
    for number in with_stereoisomers(identity.cas):
        for entry in _entries(number) if number != identity.cas else ():
            omega = lee_kesler_omega(tb, entry.tc, entry.pc) if tb < entry.tc else math.inf
            if any(abs(omega - (other.omega or math.inf)) < 0.05 for other in _entries(number)):
                source = f"{entry.source}, of its isomer CAS {number}"
                doubt = _ONLY_YAWS if entry.table is tables.YAWS_CRITICAL else ""
                found = {"tc": Sourced(entry.tc, source, doubt), "pc": Sourced(entry.pc, source, doubt)}
                return found | {"omega": Sourced(omega, FROM_TB)} | _critical_volume(number, entry.tc, entry.pc)
    return {}


def joback_constants(identity: Identity, tb: float) -> Constants:
    """Return Joback's estimates from the measured boiling point. Those listed rest on an estimated one."""
    predicted = joback.predictions(identity.cas)
    # A boiling point far from Joback's is one at reduced pressure, or that of a molecule which the groups do not suit.
    if not predicted.keys() >= {"Tb", "Tc", "Pc"} or abs(predicted["Tb"] / tb - 1.0) > 0.15:
        return {}
    tc, pc = tb * predicted["Tc"] / predicted["Tb"], predicted["Pc"]
    if tb > _JOBACK_LEVELS_OFF * tc or not _is_possible(tc, pc, None, tb, identity.formula):
        return {}
    text = f"tc, pc and omega are estimated from the structure and the boiling point. {joback.ACCURACY}"
    doubt = caution("estimated-constants", text)
    constants = {"tc": Sourced(tc, joback.SOURCE, doubt), "pc": Sourced(pc, joback.SOURCE, doubt)}
    constants["omega"] = Sourced(lee_kesler_omega(tb, tc, pc), FROM_TB, doubt)
    return constants | ({"vc": Sourced(predicted["Vc"], joback.SOURCE)} if "Vc" in predicted else {})


def _entries(cas: str) -> list[_Entry]:
    return [
        _Entry(table, table.source_of(cas), row["Tc"], row["Pc"], row.get("omega"))
        for table in tables.CRITICAL_TABLES
        if {"Tc", "Pc"} <= (row := table.row(cas)).keys()
    ]


def _truer_to_cold_pressure(
    identity: Identity, best: _Entry, entries: Sequence[_Entry], tb: float, tm: float | None
) -> _Entry | None:
    """Return another entry, if `best` is an estimate that gives the wrong slope to the vapour pressure below tb.

    A measured critical point stands: a polar liquid departs from corresponding states, whatever its constants.
    """
    measured = [entry for entry in entries if entry.table in (tables.CRC_CRITICAL, tables.IUPAC)]
    if len(entries) < 2 or any(abs(entry.tc / best.tc - 1.0) < 0.02 for entry in measured):
        return None

    def landmarks(entry: _Entry) -> Landmarks:
        return Landmarks(identity.molar_mass, entry.tc, entry.pc, lee_kesler_omega(tb, entry.tc, entry.pc), tb)

    rivals = measured or entries
    pressures = (cold_pressure(tabulated_pressures(identity.cas, landmarks(each)), tb, tm) for each in (best, *rivals))
    if (point := next(filter(None, pressures), None)) is None:
        return None

    def miss(entry: _Entry) -> float:
        return abs(math.log(estimate_vapor_pressure(landmarks(entry)).value(point[0]) / point[1]))

    truest = min(rivals, key=miss)
    return truest if miss(best) > max(0.15, 2.0 * miss(truest)) else None


def _is_possible(tc: float, pc: float, listed_omega: float | None, tb: float | None, formula: str) -> bool:
    if not (tc > 4.0 and pc > 1.5 * ATMOSPHERE):
        return False
    # Metals boil at a third of Tc.
    if tb is not None and not 0.25 < tb / tc < 0.95:
        return False
    omega = listed_omega if tb is None else lee_kesler_omega(tb, tc, pc)
    # Only small molecules are nearly spherical: even a cage such as adamantane has 0.018 for each carbon.
    counts = atoms(formula)
    skeleton = counts.total() - counts["H"]
    # A slipped decimal in Pc leaves a large molecule no room. Even SF6 takes 28 cm3/mol for each atom.
    if skeleton > 3 and 0.27 * R * tc / pc < 12e-6 * skeleton:
        return False
    return omega is None or (0.012 * skeleton if skeleton > 3 else -0.4) < omega < 2.5


def _near_the_median(entries: list[_Entry]) -> list[_Entry]:
    if len(entries) < 3:
        return entries
    tc, pc = statistics.median(entry.tc for entry in entries), statistics.median(entry.pc for entry in entries)
    return [entry for entry in entries if abs(entry.tc / tc - 1.0) < 0.02 and abs(entry.pc / pc - 1.0) < 0.2] or entries


def _hydrocarbon_estimate(identity: Identity, tb: float | None, sg: float | None) -> Fraction | None:
    if tb is None or tb > twu.HIGHEST_TB or not is_hydrocarbon(identity.formula):
        return None
    given = {"tb": tb, "molar_mass": identity.molar_mass}
    if gravity := twu.alkane_gravity(tb) if identity.is_normal_alkane else sg:
        given["sg"] = gravity
    try:
        return complete(given).fraction
    except InvalidInput:
        return None


def _is_near(entry: _Entry, estimate: Fraction) -> bool:
    """Twu's Tc is at worst 4 % off, so an entry further from it than that is the poorer estimate."""
    omega = lee_kesler_omega(estimate.tb, entry.tc, entry.pc)
    return abs(entry.tc / estimate.tc - 1.0) < 0.05 and abs(omega - estimate.omega) < 0.25


def _consistent_set(entries: Sequence[_Entry], tb: float | None) -> Constants:
    best = entries[0]
    doubt = _ONLY_YAWS if best.table is tables.YAWS_CRITICAL else ""
    omega = _listed_omega(best, entries, tb)
    if omega is None and tb is not None:
        implied = lee_kesler_omega(tb, best.tc, best.pc)
        overruled = best.omega is not None and abs(best.omega - implied) > 0.1
        clash = f"the tabulated omega, {best.omega}, does not fit the boiling point; {implied:.3f} does, and is used"
        omega = Sourced(implied, FROM_TB, note("omega-replaced", clash) if overruled else "")
    if omega is None and len(entries) > 1:
        return _consistent_set(entries[1:], tb)
    constants = {"tc": Sourced(best.tc, best.source, doubt), "pc": Sourced(best.pc, best.source, doubt)}
    return constants | ({"omega": omega} if omega else {})


def _listed_omega(best: _Entry, entries: Sequence[_Entry], tb: float | None) -> Sourced[float] | None:
    """Return an omega that is listed with this same critical point and that fits the boiling point."""
    for entry in entries:
        same_point = abs(entry.tc / best.tc - 1.0) < 1e-3 and abs(entry.pc / best.pc - 1.0) < 1e-2
        if entry.omega is None or not same_point:
            continue
        # Lee-Kesler itself is up to 0.02 off for polar and for heavy compounds.
        tolerance = 0.02 + 0.03 * abs(entry.omega)
        unchecked = tb is None or entry.table is tables.HEOS
        if unchecked or (tb and abs(lee_kesler_omega(tb, best.tc, best.pc) - entry.omega) < tolerance):
            return Sourced(entry.omega, entry.source)
    return None


def _critical_volume(cas: str, tc: float, pc: float) -> Constants:
    for table in tables.CRITICAL_TABLES:
        # The Tc beside it shows that the row is this compound's.
        if abs(table.row(cas).get("Tc", 0.0) / tc - 1.0) < 0.02:
            for vc in listed(cas, "Vc", [table]):
                if 0.1 < pc * vc.value / (R * tc) < 0.45:
                    return {"vc": vc}
    return {}
