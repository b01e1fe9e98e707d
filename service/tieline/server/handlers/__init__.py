"""One function for each method of tieline.v1, from request message to response message."""

from collections.abc import Callable
from typing import Any

from google.protobuf.message import Message

from tieline.server.handlers import (
    assay,
    capabilities,
    compounds,
    diagrams,
    documents,
    envelope,
    equilibrium,
    fit,
    lookups,
    packages,
    petroleum,
    properties,
    tables,
    units,
)
from tieline.server.handlers.context import Context

HANDLERS: dict[str, Callable[[Any, Context], Message]] = {
    "GetPropertyPackageList": packages.list_packages,
    "GetPropertyPackage": packages.get_package,
    "CreatePropertyPackage": packages.create_package,
    "GetCompoundConstant": packages.constants,
    "GetNumCompounds": compounds.count,
    "GetCompoundList": compounds.compound_list,
    "GetTDependentProperty": compounds.at_temperature,
    "GetPDependentProperty": compounds.at_pressure,
    "CalcAndGetLnPhi": properties.ln_phi,
    "CalcAndGetLnPhiBatch": properties.ln_phi_batch,
    "CalcSinglePhaseProp": properties.properties,
    "CalcSinglePhasePropBatch": properties.properties_batch,
    "CalcTwoPhaseProp": properties.two_phase_properties,
    "CalcEquilibrium": equilibrium.flash,
    "CalcEquilibriumBatch": equilibrium.flash_batch,
    "FlashTable": tables.flash_table,
    "CalcBulkFiguresBatch": tables.bulk_batch,
    "CalcPhaseEnvelope": envelope.envelope,
    "CalcCriticalPoints": envelope.critical_points,
    **capabilities.HANDLERS,
    **diagrams.HANDLERS,
    **petroleum.HANDLERS,
    **assay.HANDLERS,
    **units.HANDLERS,
    **lookups.HANDLERS,
    **documents.HANDLERS,
    "FitParameters": fit.fit_parameters,
}

CACHED_METHODS = frozenset(
    {
        "CalcAndGetLnPhi",
        "CalcSinglePhaseProp",
        "CalcTwoPhaseProp",
        "CalcEquilibrium",
        "CalcPhaseEnvelope",
        "CalcCriticalPoints",
        "CalculateUnit",
    }
)
"""Single calculations on a package, which simulators repeat with the very same arguments."""

LONG_METHODS = frozenset(
    {"CreatePropertyPackage", "CalcPhaseEnvelope", "CalcCriticalPoints", "FitParameters", "FlashTable"}
    | set(diagrams.HANDLERS)
    | set(petroleum.HANDLERS)
    | set(assay.HANDLERS)
    | set(units.HANDLERS)
    | set(lookups.HANDLERS)
    | set(documents.HANDLERS)
    | {name for name in HANDLERS if name.endswith("Batch")}
)
"""Those that may look compounds up, compile kernels or calculate for long."""
