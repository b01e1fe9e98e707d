"""Finding a compound's ideal-gas heat capacity among the published fits."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.polynomial import chebyshev

from tieline.compounds import joback, tables
from tieline.compounds.formula import atoms
from tieline.compounds.heat_capacity import HeatCapacityFit, heat_capacity_curve
from tieline.compounds.identity import Identity
from tieline.compounds.sourced import Sourced, best_supported, listed
from tieline.constants import T_MIN, T_REFERENCE, R
from tieline.numerics.rounding import rounded
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note

Candidate = Sourced[HeatCapacityFit]

_ESTIMATED = note("estimated-cp", "cp_ig is an estimate, typically within 5 to 10 %")


def find_heat_capacity(identity: Identity) -> Candidate | None:
    """Return the best fit that the other sources bear out, or else an estimate."""
    fits = [fit for fit in _published(identity.cas) if _is_physical(fit.value, identity)]
    if reference := _reference(identity.cas):
        return _checked_against(reference, fits)
    if fits and atoms(identity.formula).total() == 1 and (constant := _monatomic(fits[0])):
        return constant
    if fits:
        at_room = [Sourced(float(heat_capacity_curve(fit.value)(T_REFERENCE)), fit.source) for fit in fits]
        best = best_supported(at_room + listed(identity.cas, "Cpg", [tables.CRC_STANDARD]), relative=0.04)
        return fits[at_room.index(best)] if best in at_room else fits[0]
    return next((fit for fit in _estimates(identity) if _is_physical(fit.value, identity)), None)


def _monatomic(fit: Candidate) -> Candidate | None:
    """A metal's fit starts at its boiling point. If its atoms only translate there, they do so at any lower T."""
    curve = heat_capacity_curve(fit.value)
    T = np.linspace(curve.t_min, curve.t_max, 60)
    if curve.t_min <= T_REFERENCE or np.abs(curve(T) / (2.5 * R) - 1.0).max() > 0.01:
        return None
    return Sourced(HeatCapacityFit("polynomial", (2.5 * R,), T_MIN, curve.t_max), fit.source)


def _checked_against(reference: Candidate, fits: list[Candidate]) -> Candidate:
    """A reference equation is the most accurate, but often ends near 600 K, so a wider fit that matches it wins."""
    curve = heat_capacity_curve(reference.value)
    T = np.linspace(curve.t_min, curve.t_max, 60)
    errors = [np.abs(heat_capacity_curve(fit.value)(T) / curve(T) - 1.0) for fit in fits]
    # Last, a miss in the cold is forgiven where the reference would be 9 % off in a furnace, as for isopentane.
    may_miss_cold = 400.0 < curve.t_max <= 600.0 and curve.t_min > 50.0
    trials = [(0.015, 0.0)] + [(0.04, 0.0)] * (curve.t_max < 1000.0) + [(0.02, 200.0)] * may_miss_cold
    for tolerance, coldest in trials:
        for fit, error in zip(fits, errors, strict=True):
            if error[coldest <= T].max() < tolerance and (not coldest or (fit.value.t_max or 0.0) >= 1000.0):
                return fit
    return reference


def _is_physical(fit: HeatCapacityFit, identity: Identity) -> bool:
    """Whether Cp lies between that of a rigid molecule and about its classical limit, at ordinary temperatures."""
    try:
        cp = heat_capacity_curve(fit)([250.0, 400.0, 700.0, 1000.0]) / R
    except InvalidInput:
        return False
    count = atoms(identity.formula).total() or math.inf
    return bool(cp.min() > (2.45 if count == 1 else 3.3) and cp.max() < 3.0 * count + 1.0 and cp[-1] > 0.9 * cp[0])


def _published(cas: str) -> Iterator[Candidate]:
    if row := tables.TRC.row(cas):
        coefficients = tuple(row.get(f"a{i}", 0.0) for i in range(8))
        yield Sourced(HeatCapacityFit("trc", coefficients, max(row["Tmin"], T_MIN), row["Tmax"]), tables.TRC.source)

    row = tables.CHEMSEP.row(cas)
    if row.get("Cp_eqno") in (16, 100):
        a, b, c, d, e = (row.get(f"Cp_{letter}", 0.0) for letter in "ABCDE")
        # ChemSep gives J/(kmol K).
        if row["Cp_eqno"] == 16:
            form, coefficients = "exponential", (a / 1e3, b, c - math.log(1e3), d, e)
        else:
            form, coefficients = "polynomial", tuple(value / 1e3 for value in (a, b, c, d, e))
        fit = HeatCapacityFit(form, coefficients, max(row["Cp_Tmin"], T_MIN), row["Cp_Tmax"])
        yield Sourced(fit, tables.CHEMSEP.source)

    if "a0" in (row := tables.POLING.row(cas)):
        coefficients = tuple(R * row.get(f"a{i}", 0.0) for i in range(5))
        yield Sourced(
            HeatCapacityFit("polynomial", coefficients, row.get("Tmin"), row.get("Tmax")), tables.POLING.source
        )

    if ranges := _shomate_ranges().get(cas):
        t_min, t_max, *first = next((each for each in ranges if each[1] > 400.0), ranges[0])
        yield Sourced(HeatCapacityFit("shomate", tuple(first), max(t_min, T_MIN), t_max), tables.WEBBOOK.source)


@tables.once
def _shomate_ranges() -> dict[str, list[list[float]]]:
    by_phase = tables.json_file("chemicals", "Heat Capacity/webbook_shomate_coefficients.json")
    return {cas: gas for cas, (_, _, gas) in by_phase.items() if gas}


def _reference(cas: str) -> Candidate | None:
    if not (fit := tables.reference_fits().get(cas, {}).get("HeatCapacityGas")):
        return None
    coefficients = tuple(chebyshev.poly2cheb(fit["coeffs"][::-1]).tolist())
    return Sourced(HeatCapacityFit("chebyshev", coefficients, fit["Tmin"], fit["Tmax"]), tables.HEOS.source_of(cas))


def _estimates(identity: Identity) -> Iterator[Candidate]:
    predicted, columns = joback.predictions(identity.cas), [f"Cpg{power}" for power in range(4)]
    if predicted.keys() >= set(columns):
        yield Sourced(joback.heat_capacity(tuple(predicted[column] for column in columns)), joback.SOURCE, _ESTIMATED)

    counts = atoms(identity.formula)
    if counts["C"] and counts["H"]:
        from chemicals.heat_capacity import Lastovka_Shaw

        mass = identity.molar_mass
        T = np.linspace(200.0, 1000.0, 17)
        cp = [Lastovka_Shaw(float(each), counts.total() / mass, MW=mass) for each in T]
        # Few digits, so that the package's id does not depend on the linear algebra library.
        coefficients = tuple(rounded(c, 7) for c in np.polyfit(T, cp, 4)[::-1])
        yield Sourced(HeatCapacityFit("polynomial", coefficients, 200.0, 1000.0), "Lastovka and Shaw", _ESTIMATED)

    for cp_at_room in listed(identity.cas, "Cpg", [tables.CRC_STANDARD, tables.POLING]):
        fit = HeatCapacityFit("polynomial", (cp_at_room.value,), 273.0, 323.0)
        yield Sourced(
            fit, cp_at_room.source, caution("estimated-cp", "cp_ig is known only at 25 degC and is taken as constant")
        )
