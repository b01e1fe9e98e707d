"""A resolved package as plain text: every number beside its source."""

import itertools
from collections.abc import Sequence
from typing import TYPE_CHECKING

from tieline.compounds.heat_capacity import heat_capacity_curve
from tieline.constants import T_REFERENCE
from tieline.models.cubic.presets import PRESETS

if TYPE_CHECKING:
    from tieline.package.resolved import ResolvedCompound, ResolvedPackage

# Key, and the unit shown with its size in SI.
_SHOWN_IN = {
    "molar_mass": ("g/mol", 1.0),
    "tc": ("K", 1.0),
    "pc": ("bar", 1e5),
    "omega": ("", 1.0),
    "tb": ("K", 1.0),
    "vc": ("cm3/mol", 1e-6),
    "sg": ("", 1.0),
    "hf": ("kJ/mol", 1e3),
    "tm": ("K", 1.0),
    "hfus": ("kJ/mol", 1e3),
}


def describe(package: "ResolvedPackage") -> str:
    heading = [f"Package {package.name}".rstrip(), *filter(None, [package.description])]
    model = [
        ("eos", f"{package.eos}: {PRESETS[package.eos].title}", package.sources["eos"]),
        ("volume_shift", "none", package.sources["volume_shift"]),
    ]
    blocks = [[*heading, f"id {package.id}"], ["Model", *_columns(model)]]
    for place, compound in enumerate(package.compounds):
        blocks.append(_compound(compound, None if package.z is None else package.z[place]))
    if len(package.compounds) > 1:
        blocks.append(["Binary interaction parameters (kij)", *_pairs(package)])
    if package.warnings:
        blocks.append(["Warnings", *(f"  - {warning}" for warning in package.warnings)])
    return "\n\n".join("\n".join(block) for block in blocks)


def _compound(compound: "ResolvedCompound", fraction: float | None) -> list[str]:
    facts = [
        "pseudo-component" if compound.is_cut else compound.formula,
        compound.cas and f"CAS {compound.cas}",
        None if fraction is None else f"mole fraction {fraction:.6g}",
    ]
    rows = [
        (key, f"{value / size:.6g} {unit}", compound.sources[key])
        for key, (unit, size) in _SHOWN_IN.items()
        if (value := getattr(compound, key)) is not None
    ]
    curve = heat_capacity_curve(compound.cp_ig)
    source = f"{compound.sources['cp_ig']}; followed from {curve.t_min:g} to {curve.t_max:g} K"
    rows.append(("cp_ig", f"{float(curve(T_REFERENCE)):.5g} J/(mol K) at 25 degC", source))
    return [f"{compound.name} ({', '.join(filter(None, facts))})" if any(facts) else compound.name, *_columns(rows)]


def _pairs(package: "ResolvedPackage") -> list[str]:
    names = [compound.name for compound in package.compounds]
    own_source = {(pair.first, pair.second): pair.source for pair in package.pairs}
    every_pair = list(itertools.combinations(range(len(names)), 2))
    rows = [
        (f"{names[i]} + {names[j]}", f"{package.kij[i, j]: .4g}", own_source.get((i, j), package.sources["kij"]))
        for i, j in every_pair
        if (i, j) in own_source or package.kij[i, j]
    ]
    if len(rows) < len(every_pair):
        rows.append(("all other pairs" if rows else "all pairs", " 0", package.sources["kij"]))
    return _columns(rows)


def _columns(rows: Sequence[tuple[str, str, str]]) -> list[str]:
    first, second = (max(len(row[column]) for row in rows) for column in (0, 1))
    return [f"  {key:<{first}}  {value:<{second}}  {source}" for key, value, source in rows]
