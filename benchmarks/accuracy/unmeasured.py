"""What the databank's fallbacks give for a compound whose measurements are withheld from them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from benchmarks.accuracy.measured_liquids import Point, measured
from benchmarks.accuracy.report import percent, table
from tieline.compounds import translated_pr
from tieline.compounds.curve_estimates import (
    Landmarks,
    estimate_liquid_volume,
    estimate_vapor_pressure,
    rackett_through,
)
from tieline.compounds.curve_sources import schroeder_volume
from tieline.compounds.formula import is_hydrocarbon
from tieline.compounds.heat_capacity import heat_capacity_curve
from tieline.compounds.identity import Identity, find_by_cas
from tieline.compounds.joint_fit import residual_cp, second_virial
from tieline.compounds.liquid_data import find_liquid_cp
from tieline.compounds.lookup import look_up
from tieline.compounds.reference_curves import reference_curves
from tieline.compounds.vapor_pressure_sources import choose_vapor_pressure, published_pressures


def _trials(identity: Identity, points: dict[str, Point]) -> Iterator[tuple[tuple[str, str], float, float]]:
    """Yield what is withheld and what stands in, the value that this gives, and the measured one."""
    constants: dict[str, Any] = {key: each.value for key, each in look_up(identity).items()}
    cas, cp_ig, tm = identity.cas, constants["cp_ig"], constants.get("tm")
    known = Landmarks(*(constants[key] for key in ("molar_mass", "tc", "pc", "omega")), constants.get("tb"))
    volume = estimate_liquid_volume(known).value
    if density := points.get("density"):
        point, structure = translated_pr.liquid_volume(cas), schroeder_volume(identity, known)
        stand_ins = {
            "the density behind tc-PR": point and rackett_through(known, *point),
            "Schroeder's estimate": structure and not is_hydrocarbon(identity.formula) and structure.value,
            "Tc, Pc and omega alone": volume,
        }
        yield from (
            (("liquid density", name), 1.0 / float(curve(density.T)), density.value)
            for name, curve in stand_ins.items()
            if curve
        )
    if reference_curves(cas):
        return
    if (cp := points.get("cp")) and (
        psat := choose_vapor_pressure(cas, published_pressures(cas, known), known, cp_ig, None, tm).curve
    ):
        residual = residual_cp(psat.value, volume, second_virial(known), np.array(psat.value.nearest(cp.T)))
        yield (
            ("liquid Cp", "vapour pressures, with an estimated Cp"),
            float(heat_capacity_curve(cp_ig)(cp.T) + residual),
            cp.value,
        )
    if (pressure := points.get("psat")) and (heat := find_liquid_cp(cas, known, cp_ig)):
        stand_ins = {
            "the boiling point and the liquid's Cp": (
                curve := choose_vapor_pressure(cas, (), known, cp_ig, heat, tm).curve
            )
            and curve.value
        }
        stand_ins["the boiling point alone"] = estimate_vapor_pressure(known).value
        yield from (
            (("vapour pressure", name), float(curve(pressure.T)), pressure.value)
            for name, curve in stand_ins.items()
            if curve
        )


def withheld(numbers: Iterable[str]) -> str:
    deviations = defaultdict(list)
    for identity in filter(None, map(find_by_cas, numbers)):
        if look_up(identity).keys() >= {"tc", "pc", "omega", "cp_ig"}:
            for row, found, reference in _trials(identity, measured(identity.cas, identity.molar_mass)):
                deviations[row].append(abs(percent(found, reference)))
    rows = [
        (*row, len(sizes), *(f"{size:.1f}" for size in np.percentile(sizes, (50, 90))))
        for row, sizes in sorted(deviations.items())
    ]
    return table(["withheld", "what stands in", "compounds", "median, %", "90th percentile"], rows)
