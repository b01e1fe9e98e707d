"""PetroleumService."""

from tieline.petroleum import estimate
from tieline.server.handlers.arguments import optional
from tieline.server.handlers.context import Context
from tieline_api.v1 import petroleum_service_pb2 as pb
from tieline_api.wire.petroleum import FIELD_OF_ARGUMENT, write_estimate


def estimate_fraction(request: pb.EstimateFractionRequest, context: Context) -> pb.EstimateFractionResponse:
    return write_estimate(estimate(**{name: optional(request, field) for name, field in FIELD_OF_ARGUMENT.items()}))
