"""LookupService, and a package's description as tables."""

from collections.abc import Callable, Mapping
from typing import Any

from google.protobuf.message import Message

from tieline.compounds.search import search_compounds
from tieline.files.quantities import scale_and_offset, to_si
from tieline.files.usual_units import USUAL_UNITS
from tieline.package.definition.activity import ACTIVITY_MODELS
from tieline.package.definition.model import EQUATIONS, KIJ_RULES, MIXING_RULES, SHIFTS, ModelDefinition
from tieline.package.package import description_sections
from tieline.server.handlers.context import Context
from tieline.solvers.cancellation import stop_if_abandoned
from tieline_api.errors import InvalidInput
from tieline_api.inputs import choice
from tieline_api.search import DEFAULT_FOUND, MOST_MATCHED
from tieline_api.v1 import lookup_service_pb2 as pb
from tieline_api.v1 import package_service_pb2 as package_pb

_MOST_QUANTITIES = 1000
_MODEL_KEYS: dict[str, Mapping[str, str]] = {
    "eos": EQUATIONS,
    "liquid": ACTIVITY_MODELS,
    "mixing": MIXING_RULES,
    "activity": ACTIVITY_MODELS,
    "kij": dict.fromkeys(KIJ_RULES, ""),
    "volume_shift": dict.fromkeys(SHIFTS, ""),
}


def search(request: pb.SearchCompoundsRequest, context: Context) -> pb.SearchCompoundsResponse:
    found = search_compounds(request.query, request.limit if request.HasField("limit") else DEFAULT_FOUND)
    return pb.SearchCompoundsResponse(
        compounds=(
            pb.FoundCompound(name=name, cas_number=cas, formula=formula, molar_mass_g_per_mol=mass, matched=matched)
            for name, cas, formula, mass, matched in found
        )
    )


def match(request: pb.MatchCompoundsRequest, context: Context) -> pb.MatchCompoundsResponse:
    if len(request.names) > MOST_MATCHED:
        raise InvalidInput(f"names must have at most {MOST_MATCHED} items; got {len(request.names)}.", "names")
    matcher, response = context.package.matcher, pb.MatchCompoundsResponse()
    for name in request.names:
        stop_if_abandoned()
        try:
            place = matcher.meant(name) if (spelt := matcher.spelt(name)) is None else spelt
            response.matches.add(compound_id=None if place is None else matcher.names[place], index=place)
        except InvalidInput as error:
            response.matches.add(refusal=str(error))
    return response


def list_models(request: pb.ListModelsRequest, context: Context) -> pb.ListModelsResponse:
    response = pb.ListModelsResponse()
    for key, titles in _MODEL_KEYS.items():
        options = (pb.ModelOption(id=name, title=title) for name, title in titles.items())
        response.keys.add(key=key, default_id=ModelDefinition.model_fields[key].default, options=options)
    return response


def list_units(request: pb.ListUnitsOfMeasureRequest, context: Context) -> pb.ListUnitsOfMeasureResponse:
    response = pb.ListUnitsOfMeasureResponse()
    for kind, names in USUAL_UNITS.items():
        units = response.kinds.add(kind=kind).units
        for name in names:
            scale, offset = scale_and_offset(kind, name)
            units.add(name=name, scale=scale, offset=offset)
    return response


def convert(request: pb.ConvertQuantitiesRequest, context: Context) -> pb.ConvertQuantitiesResponse:
    if not 0 < len(request.quantities) <= _MOST_QUANTITIES:
        raise InvalidInput(
            f"quantities must have from 1 to {_MOST_QUANTITIES} items. For a column, use ListUnitsOfMeasure.",
            "quantities",
        )
    response = pb.ConvertQuantitiesResponse()
    for place, each in enumerate(request.quantities):
        kind = choice(each.kind, list(USUAL_UNITS), f"quantities[{place}].kind")
        response.values.append(to_si(each.text, kind, each.field[:80] or f"quantities[{place}]"))
    return response


def describe(
    request: package_pb.DescribePropertyPackageRequest, context: Context
) -> package_pb.DescribePropertyPackageResponse:
    response = package_pb.DescribePropertyPackageResponse()
    for title, rows, compound in description_sections(context.package):
        written = (package_pb.DescribedRow(key=key, value=value.strip(), source=source) for key, value, source in rows)
        response.sections.add(title=title, compound=compound, rows=written)
    return response


HANDLERS: dict[str, Callable[[Any, Context], Message]] = {
    "SearchCompounds": search,
    "MatchCompounds": match,
    "ListModels": list_models,
    "ListUnitsOfMeasure": list_units,
    "ConvertQuantities": convert,
    "DescribePropertyPackage": describe,
}
