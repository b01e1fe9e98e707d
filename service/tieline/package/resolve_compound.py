"""One entry of `compounds` as numbers."""

from types import MappingProxyType
from typing import Any

from tieline.compounds.heat_capacity import HeatCapacityFit, heat_capacity_curve
from tieline.package.definition import CompoundDefinition
from tieline.package.resolved import CONSTANT_KEYS, GIVEN, IDENTITY_KEYS, REQUIRED_KEYS, ResolvedCompound
from tieline_api.errors import InvalidInput


def resolve_compound(entry: CompoundDefinition, field: str, eos: str, warnings: list[str]) -> ResolvedCompound:
    """Return the entry's constants."""
    values: dict[str, Any] = {
        key: value for key in (*CONSTANT_KEYS, *IDENTITY_KEYS) if (value := getattr(entry, key)) is not None
    }
    for key in REQUIRED_KEYS:
        if key not in values:
            raise InvalidInput(f"{field}.{key} is missing.", f"{field}.{key}")
    fit = values["cp_ig"]
    values["cp_ig"] = HeatCapacityFit(fit.form, tuple(fit.coefficients), fit.t_min, fit.t_max)
    heat_capacity_curve(values["cp_ig"], f"{field}.cp_ig")
    sources = {key: entry.sources.get(key, GIVEN) for key in CONSTANT_KEYS if key in values}
    return ResolvedCompound(entry.name, amount=entry.amount, sources=MappingProxyType(sources), **values)
