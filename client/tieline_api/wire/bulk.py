"""Bulk figures."""

from typing import Any

from tieline_api.bulk import BulkBatch, BulkFigures
from tieline_api.v1 import petroleum_service_pb2 as pb
from tieline_api.wire.arrays import floats, put_floats
from tieline_api.wire.batches import read_batch_status, write_batch_status
from tieline_api.wire.notices import read_warnings, warning_fields
from tieline_api.wire.petroleum import if_set

_ALWAYS = {
    "molar_mass": "molar_mass_g_per_mol",
    "pseudo_tc": "pseudo_critical_temperature_k",
    "pseudo_pc": "pseudo_critical_pressure_pa",
    "omega": "acentric_factor",
    "gas_gravity": "gas_gravity",
}
_OPTIONAL = {
    "pseudo_vc": "pseudo_critical_volume_m3_per_mol",
    "pseudo_zc": "pseudo_critical_compressibility",
    "sg": "specific_gravity",
    "api_gravity": "api_gravity",
} | {
    f"{kind}_heating_value": f"{kind}_heating_value_j_per_mol"
    for kind in ("gross", "net", "liquid_gross", "liquid_net")
}


def write_bulk(figures: BulkFigures) -> pb.CalcBulkFiguresResponse:
    values = {field: getattr(figures, name) for name, field in (_ALWAYS | _OPTIONAL).items()}
    return pb.CalcBulkFiguresResponse(**warning_fields(figures.warnings), **values)


def read_bulk(response: pb.CalcBulkFiguresResponse) -> BulkFigures:
    return BulkFigures(
        warnings=read_warnings(response),
        **{name: getattr(response, field) for name, field in _ALWAYS.items()},
        **{name: if_set(response, field) for name, field in _OPTIONAL.items()},
    )


def write_bulk_batch(batch: BulkBatch) -> pb.CalcBulkFiguresBatchResponse:
    response = pb.CalcBulkFiguresBatchResponse()
    write_batch_status(response.status, batch)
    put_floats(response, **{field: getattr(batch, name) for name, field in (_ALWAYS | _OPTIONAL).items()})
    return response


def read_bulk_batch(response: pb.CalcBulkFiguresBatchResponse) -> BulkBatch:
    figures: dict[str, Any] = {name: floats(getattr(response, field)) for name, field in (_ALWAYS | _OPTIONAL).items()}
    return BulkBatch(**(read_batch_status(response.status) | figures))
