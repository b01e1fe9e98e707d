"""Splitting a plus fraction."""

import json
from collections.abc import Sequence
from typing import Any

from tieline_api.errors import InvalidInput
from tieline_api.plus import AnalysisRow, CarbonGroup, PlusCut, PlusOptions, PlusSplit
from tieline_api.v1 import petroleum_service_pb2 as pb
from tieline_api.wire.notices import read_warnings, warning_fields
from tieline_api.wire.petroleum import if_set

_TEXT_OPTIONS = ("basis", "method", "lumping", "constants", "eos")
_NUMBER_OPTIONS = {"lumps": "lump_count", "last": "last_carbon_number", "alpha": "alpha", "eta": "eta_g_per_mol"}
_GROUP = {
    "name": "name",
    "first": "first_carbon_number",
    "last": "last_carbon_number",
    "mole_fraction": "mole_fraction",
    "molar_mass": "molar_mass_g_per_mol",
    "sg": "specific_gravity",
}
_CUT = {
    "tb": "boiling_point_k",
    "tc": "critical_temperature_k",
    "pc": "critical_pressure_pa",
    "omega": "acentric_factor",
}


def write_split_request(rows: Sequence[AnalysisRow], options: PlusOptions) -> pb.SplitPlusFractionRequest:
    given = {name: getattr(options, name) for name in _TEXT_OPTIONS}
    given |= {field: getattr(options, name) for name, field in _NUMBER_OPTIONS.items()}
    if isinstance(options.lumps, tuple):
        given["lump_starts"] = given.pop("lump_count")
    analysis = (
        pb.AnalysisRow(name=row.name, amount=row.amount, molar_mass_g_per_mol=row.molar_mass, specific_gravity=row.sg)
        for row in rows
    )
    return pb.SplitPlusFractionRequest(analysis=analysis, **given)


def read_split_request(request: pb.SplitPlusFractionRequest) -> dict[str, Any]:
    """Return the arguments of `split_plus`."""
    given = {name: text for name in _TEXT_OPTIONS if (text := getattr(request, name))}
    given |= {name: if_set(request, field) for name, field in _NUMBER_OPTIONS.items()}
    if request.lump_starts:
        if request.HasField("lump_count"):
            raise InvalidInput("lumps: set lump_count or lump_starts, not both.", "lumps")
        given["lumps"] = list(request.lump_starts)
    given["analysis"] = [
        AnalysisRow(row.name, row.amount, if_set(row, "molar_mass_g_per_mol"), if_set(row, "specific_gravity"))
        for row in request.analysis
    ]
    return given


def write_split(split: PlusSplit) -> pb.SplitPlusFractionResponse:
    return pb.SplitPlusFractionResponse(
        carbon_numbers=map(_write_group, split.carbon_numbers),
        cuts=(
            pb.PlusCut(group=_write_group(cut), **{field: getattr(cut, name) for name, field in _CUT.items()})
            for cut in split.cuts
        ),
        parameters=split.parameters,
        definition_json=json.dumps(split.definition),
        **warning_fields(split.warnings),
    )


def read_split(response: pb.SplitPlusFractionResponse) -> PlusSplit:
    return PlusSplit(
        carbon_numbers=tuple(CarbonGroup(**_read(group, _GROUP)) for group in response.carbon_numbers),
        cuts=tuple(PlusCut(**_read(cut.group, _GROUP), **_read(cut, _CUT)) for cut in response.cuts),
        parameters=dict(sorted(response.parameters.items())),
        definition=json.loads(response.definition_json),
        warnings=read_warnings(response),
    )


def _write_group(group: CarbonGroup) -> pb.CarbonGroup:
    return pb.CarbonGroup(**{field: getattr(group, name) for name, field in _GROUP.items()})


def _read(message: object, fields: dict[str, str]) -> dict[str, Any]:
    return {name: getattr(message, field) for name, field in fields.items()}
