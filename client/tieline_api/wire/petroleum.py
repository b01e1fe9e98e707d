"""Estimates for petroleum fractions."""

from typing import Any

from google.protobuf.message import Message

from tieline_api.petroleum import FractionEstimate, MethodValue
from tieline_api.v1 import petroleum_service_pb2 as pb
from tieline_api.wire.notices import read_warnings, warning_fields

FIELD_OF_ARGUMENT = {"tb": "boiling_point_k", "sg": "specific_gravity", "molar_mass": "molar_mass_g_per_mol"}
_CONSTANTS = FIELD_OF_ARGUMENT | {
    "tc": "critical_temperature_k",
    "pc": "critical_pressure_pa",
    "omega": "acentric_factor",
    "vc": "critical_volume_m3_per_mol",
    "T": "temperature_k",
}
ESTIMATE_NUMBERS = FIELD_OF_ARGUMENT | {
    "api": "api_gravity",
    "density_20": "density_at_20c_kg_per_m3",
    "T": "temperature_k",
}


def write_estimate(estimate: FractionEstimate) -> pb.EstimateFractionResponse:
    constants = {field: getattr(estimate, name) for name, field in _CONSTANTS.items()}
    methods = (
        pb.MethodComparison(
            property=name,
            values=map(_write_method, rows),
            unit=estimate.units[name],
            value=estimate.values.get(name),
            mean=estimate.means.get(name),
        )
        for name, rows in estimate.methods.items()
    )
    return pb.EstimateFractionResponse(methods=methods, **warning_fields(estimate.warnings), **constants)


def read_estimate(response: pb.EstimateFractionResponse) -> FractionEstimate:
    return FractionEstimate(
        values={each.property: each.value for each in response.methods if each.HasField("value")},
        units={each.property: each.unit for each in response.methods},
        methods={each.property: tuple(map(_read_method, each.values)) for each in response.methods},
        means={each.property: each.mean for each in response.methods if each.HasField("mean")},
        warnings=read_warnings(response),
        **{name: getattr(response, field) for name, field in _CONSTANTS.items()},
    )


def _write_method(row: MethodValue) -> pb.MethodValue:
    return pb.MethodValue(
        method=row.method,
        value=row.value,
        is_default=row.default,
        in_range=row.in_range,
        source=row.source,
        valid_range=row.valid_range,
        deviation=row.deviation,
    )


def _read_method(row: pb.MethodValue) -> MethodValue:
    deviation = if_set(row, "deviation")
    return MethodValue(row.method, row.value, row.is_default, row.in_range, row.source, row.valid_range, deviation)


def if_set(message: Message, field: str) -> Any:
    return getattr(message, field) if message.HasField(field) else None
