"""Assays, and the pseudo-components made of them."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, fields
from typing import Any

from tieline_api.assay import Characterization, Cut, DistillationCurve, MeanBoilingPoints
from tieline_api.assay_inputs import DEFAULT_CUTS, Assay, Cuts, Cutting
from tieline_api.errors import InvalidInput
from tieline_api.v1 import assay_service_pb2 as pb
from tieline_api.wire.notices import read_warnings, warning_fields

_WIRE_NAMES = {
    "temperature": "temperatures_k",
    "pressure": "pressure_pa",
    "t_from": "from_temperature_k",
    "t_to": "to_temperature_k",
    "tb": "boiling_point_k",
    "sg": "specific_gravity",
    "molar_mass": "molar_mass_g_per_mol",
    "tc": "critical_temperature_k",
    "pc": "critical_pressure_pa",
    "omega": "acentric_factor",
} | {field.name: f"{field.name}_k" for field in fields(MeanBoilingPoints)}
_DENSITY_NAMES = {"sg": "specific_gravities", "percent": "percent", "temperature": "temperatures_k"}


def write_assay(assay: Assay) -> pb.Assay:
    given = asdict(assay)
    given["light_ends"] = [{"name": name, "percent": percent} for name, percent in (assay.light_ends or {}).items()]
    if assay.density_curve:
        given["density_curve"] = {_DENSITY_NAMES[key]: column for key, column in assay.density_curve.items()}
    return pb.Assay(**_renamed(given))


def read_assay(message: pb.Assay) -> dict[str, Any]:
    """Return the keywords of `characterize` that are set."""
    names = {_WIRE_NAMES.get(field.name, field.name): field.name for field in fields(Assay)}
    given: dict[str, Any] = {"percent": (), "temperature": ()} | {
        names[field.name]: list(value) if field.is_repeated else value for field, value in message.ListFields()
    }
    if message.light_ends:
        compounds, percents = zip(*((each.name, each.percent) for each in message.light_ends), strict=True)
        given["light_ends"] = _by_name(compounds, percents, "light_ends")
    if message.HasField("density_curve"):
        columns = {key: list(getattr(message.density_curve, name)) for key, name in _DENSITY_NAMES.items()}
        given["density_curve"] = {key: column for key, column in columns.items() if column}
    return given


def write_cutting(cutting: Cutting) -> pb.Cutting:
    return pb.Cutting(
        count=cutting.count, scheme=cutting.scheme or "", temperatures_k=cutting.temperatures, names=cutting.names
    )


def read_cutting(message: pb.Cutting) -> Cuts:
    ends: list[float | None] = list(message.temperatures_k)
    if message.HasField("count") + bool(message.scheme) + bool(ends or message.names) > 1:
        raise InvalidInput("cuts must have one of a count, a scheme and temperatures.", "cuts")
    if message.names:
        if len(message.names) - len(ends) not in (0, 1):
            raise InvalidInput("cuts must have a name for each temperature, and at most one more.", "cuts")
        return _by_name(message.names, [*ends, None], "cuts")
    return (
        message.count if message.HasField("count") else message.scheme or list(message.temperatures_k) or DEFAULT_CUTS
    )


def write_methods(methods: str | dict[str, str]) -> pb.CutMethods:
    return pb.CutMethods(id=methods) if isinstance(methods, str) else pb.CutMethods(by_property=methods)


def read_methods(message: pb.CutMethods) -> str | dict[str, str]:
    if message.id and message.by_property:
        raise InvalidInput("methods must have either one id or ids by property.", "methods")
    return message.id or dict(sorted(message.by_property.items()))


def write_characterization(result: Characterization) -> pb.Characterization:
    given = asdict(result)
    given["definition_json"] = json.dumps(given.pop("definition"))
    for key in ("cuts", "light_ends", "curves"):
        given[key] = list(map(_renamed, given[key]))
    for key in ("mean_boiling_points", "d86_mean_boiling_points"):
        given[key] = given[key] and _renamed(given[key])
    return pb.Characterization(**_renamed(given) | warning_fields(result.warnings))


def read_characterization(message: pb.Characterization) -> Characterization:
    has_d86 = message.HasField("d86_mean_boiling_points")
    return Characterization(
        cuts=tuple(Cut(*_values(Cut, each)) for each in message.cuts),
        light_ends=tuple(Cut(*_values(Cut, each)) for each in message.light_ends),
        sg=message.specific_gravity,
        molar_mass=message.molar_mass_g_per_mol,
        watson_k=message.watson_k,
        mean_boiling_points=_read_means(message.mean_boiling_points),
        d86_mean_boiling_points=_read_means(message.d86_mean_boiling_points) if has_d86 else None,
        curves=tuple(
            DistillationCurve(each.curve, each.basis, tuple(each.percent), tuple(each.temperatures_k))
            for each in message.curves
        ),
        extrapolated=message.extrapolated,
        definition=json.loads(message.definition_json),
        notes=tuple(message.notes),
        warnings=read_warnings(message),
    )


def _read_means(message: pb.MeanBoilingPoints) -> MeanBoilingPoints:
    return MeanBoilingPoints(*_values(MeanBoilingPoints, message))


def _renamed(values: Mapping[str, Any]) -> dict[str, Any]:
    return {_WIRE_NAMES.get(name, name): value for name, value in values.items()}


def _values(kind: type, message: object) -> list[Any]:
    return [getattr(message, _WIRE_NAMES.get(field.name, field.name)) for field in fields(kind)]


def _by_name(names: Sequence[str], values: Sequence[Any], field: str) -> dict[str, Any]:
    if len(set(names)) < len(names):
        raise InvalidInput(f"{field} has one name twice.", field)
    return dict(zip(names, values, strict=False))
