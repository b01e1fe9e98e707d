"""The calls on whole tables."""

from tieline.server.handlers.arguments import basis, rows
from tieline.server.handlers.context import Context
from tieline_api.v1 import petroleum_service_pb2 as petroleum_pb
from tieline_api.wire.bulk import write_bulk_batch


def bulk_batch(
    request: petroleum_pb.CalcBulkFiguresBatchRequest, context: Context
) -> petroleum_pb.CalcBulkFiguresBatchResponse:
    feeds = rows(request.feed, context.package, "z")
    return write_bulk_batch(context.package.bulk_batch(feeds, composition_basis=basis(request.feed.basis)))
