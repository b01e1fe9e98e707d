"""EquilibriumService."""

from collections.abc import Iterable
from typing import Any

from tieline.package.flash_plan import PAIRS
from tieline.package.package import Package
from tieline.server.handlers.arguments import basis, one_row, optional, rows
from tieline.server.handlers.context import Context
from tieline.server.handlers.specifications import read_specifications, require_one_liquid, solution_of, with_one_liquid
from tieline_api.errors import TielineError
from tieline_api.results import Floats
from tieline_api.v1 import equilibrium_service_pb2 as pb
from tieline_api.wire.flash import write_flash, write_flash_batch
from tieline_api.wire.specifications import PROPERTY_OF_KEYWORD

_KIND_LABELS = {frozenset(kind.split("-")): kind.replace("-", "") for kind in PAIRS}


def flash(request: pb.CalcEquilibriumRequest, context: Context) -> pb.CalcEquilibriumResponse:
    arguments = _arguments(request, context.package, one_row(request.feed))
    try:
        result = context.package.flash(
            properties=tuple(request.properties[:]),
            derivatives=request.derivatives,
            T_estimate=optional(request, "temperature_estimate_k"),
            P_estimate=optional(request, "pressure_estimate_pa"),
            **arguments,
        )
        require_one_liquid(request.specifications, result)
    except TielineError as error:
        context.metrics.count_flashes(kind_label(arguments), errors=[error])
        raise
    context.metrics.count_flashes(kind_label(arguments), solved=1)
    return write_flash(result)


def flash_batch(request: pb.CalcEquilibriumBatchRequest, context: Context) -> pb.CalcEquilibriumBatchResponse:
    arguments = _arguments(request, context.package, rows(request.feed, context.package, "z"))
    threads = min(request.threads, context.cores) if request.HasField("threads") else context.cores
    batch = context.package.flash_batch(threads=threads, properties=tuple(request.properties), **arguments)
    batch = with_one_liquid(request.specifications, batch)
    context.metrics.count_flashes(kind_label(arguments), int(batch.ok.sum()), batch.errors.values())
    return write_flash_batch(batch)


def _arguments(
    request: pb.CalcEquilibriumRequest | pb.CalcEquilibriumBatchRequest, package: Package, z: Floats | None
) -> dict[str, Any]:
    z_basis = basis(request.feed.basis)
    return {
        "z": z,
        "composition_basis": z_basis,
        "solution": solution_of(request.solution_type),
        "phases": tuple(request.phase_labels[:]) or None,
        **read_specifications(request.specifications[:], package, z, z_basis),
    }


def kind_label(keywords: Iterable[str]) -> str:
    return _KIND_LABELS.get(frozenset(PROPERTY_OF_KEYWORD.keys() & keywords), "other")
