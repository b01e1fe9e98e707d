"""Estimates for petroleum fractions."""

from tieline_api.petroleum import FractionEstimate, MethodValue
from tieline_api.v1 import petroleum_service_pb2 as pb

FIELD_OF_ARGUMENT = {"tb": "boiling_point_k", "sg": "specific_gravity", "molar_mass": "molar_mass_g_per_mol"}
_CONSTANTS = FIELD_OF_ARGUMENT | {
    "tc": "critical_temperature_k",
    "pc": "critical_pressure_pa",
    "omega": "acentric_factor",
    "vc": "critical_volume_m3_per_mol",
}


def write_estimate(estimate: FractionEstimate) -> pb.EstimateFractionResponse:
    constants = {field: getattr(estimate, name) for name, field in _CONSTANTS.items()}
    methods = (
        pb.MethodComparison(property=name, values=map(_write_method, values))
        for name, values in estimate.methods.items()
    )
    return pb.EstimateFractionResponse(methods=methods, warnings=estimate.warnings, **constants)


def read_estimate(response: pb.EstimateFractionResponse) -> FractionEstimate:
    constants = {name: getattr(response, field) for name, field in _CONSTANTS.items()}
    methods = {comparison.property: tuple(map(_read_method, comparison.values)) for comparison in response.methods}
    return FractionEstimate(methods=methods, warnings=tuple(response.warnings), **constants)


def _write_method(row: MethodValue) -> pb.MethodValue:
    return pb.MethodValue(
        method=row.method, value=row.value, is_default=row.default, in_range=row.in_range, source=row.source
    )


def _read_method(row: pb.MethodValue) -> MethodValue:
    return MethodValue(row.method, row.value, row.is_default, row.in_range, row.source)
