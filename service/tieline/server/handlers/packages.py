"""PackageService and CompoundService: what packages there are, and what is in them."""

import json

from tieline.files.text import Content
from tieline.package.eclipse.reader import read_eclipse
from tieline.package.eclipse.writer import write_eclipse
from tieline.package.package import Package
from tieline.server.handlers.context import Context
from tieline_api.eclipse import TEXT_NAME
from tieline_api.v1 import package_service_pb2 as pb
from tieline_api.v1.compound_service_pb2 import GetCompoundConstantRequest, GetCompoundConstantResponse
from tieline_api.wire.constants import write_constants
from tieline_api.wire.notices import warning_fields


def list_packages(request: pb.GetPropertyPackageListRequest, context: Context) -> pb.GetPropertyPackageListResponse:
    return pb.GetPropertyPackageListResponse(names=sorted(context.packages.named))


def get_package(request: pb.GetPropertyPackageRequest, context: Context) -> pb.GetPropertyPackageResponse:
    eclipse = _as_eclipse(context.package, request.eclipse) if request.HasField("eclipse") else None
    return pb.GetPropertyPackageResponse(info=_info(context.package, request.include_description), eclipse=eclipse)


def create_package(request: pb.CreatePropertyPackageRequest, context: Context) -> pb.CreatePropertyPackageResponse:
    definition = _from_eclipse(request.eclipse) if request.HasField("eclipse") else request.definition_json
    package = context.define(definition)
    return pb.CreatePropertyPackageResponse(info=_info(package, request.include_description))


def constants(request: GetCompoundConstantRequest, context: Context) -> GetCompoundConstantResponse:
    return write_constants(context.package.constants(list(request.properties)))


def _from_eclipse(source: pb.EclipseSource) -> str:
    document = read_eclipse(
        Content(source.data or source.text, TEXT_NAME),
        units=source.units if source.HasField("units") else None,
        region=source.region if source.HasField("region") else None,
    )
    return json.dumps(document)


def _as_eclipse(package: Package, options: pb.EclipseOptions) -> pb.EclipseFile:
    T = options.temperature_k if options.HasField("temperature_k") else None
    file = write_eclipse(package.freeze(), T=T, units=options.units if options.HasField("units") else "metric")
    return pb.EclipseFile(text=file.text, **warning_fields(file.warnings))


def _info(package: Package, include_description: bool) -> pb.PackageInfo:
    return pb.PackageInfo(
        id=package.id,
        name=package.name,
        compounds=package.compounds,
        default_mole_fractions=None if package.z is None else package.z.tolist(),
        **warning_fields(package.warnings),
        frozen_json=json.dumps(package.freeze()),
        description=package.describe() if include_description else "",
    )
