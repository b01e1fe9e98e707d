"""PackageService and CompoundService: what packages there are, and what is in them."""

import json

from tieline.package.package import Package
from tieline.server.handlers.context import Context
from tieline_api.v1 import package_service_pb2 as pb
from tieline_api.v1.compound_service_pb2 import GetCompoundConstantRequest, GetCompoundConstantResponse
from tieline_api.wire.constants import write_constants


def list_packages(request: pb.GetPropertyPackageListRequest, context: Context) -> pb.GetPropertyPackageListResponse:
    return pb.GetPropertyPackageListResponse(names=sorted(context.packages.named))


def get_package(request: pb.GetPropertyPackageRequest, context: Context) -> pb.GetPropertyPackageResponse:
    return pb.GetPropertyPackageResponse(info=_info(context.package, request.include_description))


def create_package(request: pb.CreatePropertyPackageRequest, context: Context) -> pb.CreatePropertyPackageResponse:
    package = context.packages.define(request.definition_json)
    package.warm_up()  # here, among the long calls, rather than in the package's first flash
    return pb.CreatePropertyPackageResponse(info=_info(package, request.include_description))


def constants(request: GetCompoundConstantRequest, context: Context) -> GetCompoundConstantResponse:
    return write_constants(context.package.constants(list(request.properties)))


def _info(package: Package, include_description: bool) -> pb.PackageInfo:
    return pb.PackageInfo(
        id=package.id,
        name=package.name,
        compounds=package.compounds,
        default_mole_fractions=None if package.z is None else package.z.tolist(),
        warnings=package.warnings,
        frozen_json=json.dumps(package.freeze()),
        description=package.describe() if include_description else "",
    )
