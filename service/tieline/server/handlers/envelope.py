"""EnvelopeService."""

from tieline.server.handlers.arguments import basis, one_row
from tieline.server.handlers.context import Context
from tieline_api.v1 import envelope_service_pb2 as pb
from tieline_api.wire.envelope import write_envelope, write_point


def envelope(request: pb.CalcPhaseEnvelopeRequest, context: Context) -> pb.CalcPhaseEnvelopeResponse:
    limit = {"max_pressure": request.max_pressure_pa} if request.HasField("max_pressure_pa") else {}
    result = context.package.envelope(
        one_row(request.feed),
        vapor_fractions=tuple(request.vapor_fractions),
        composition_basis=basis(request.feed.basis),
        **limit,
    )
    return write_envelope(result)


def critical_points(request: pb.CalcCriticalPointsRequest, context: Context) -> pb.CalcCriticalPointsResponse:
    points = context.package.critical_points(one_row(request.feed), composition_basis=basis(request.feed.basis))
    return pb.CalcCriticalPointsResponse(critical_points=map(write_point, points))
