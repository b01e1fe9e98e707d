"""The calls on whole tables."""

from tieline.package.table.frames import flash_piece
from tieline.server.handlers.arguments import basis, rows
from tieline.server.handlers.context import Context
from tieline.server.handlers.equilibrium import kind_label
from tieline_api.v1 import petroleum_service_pb2 as petroleum_pb
from tieline_api.v1 import table_service_pb2 as pb
from tieline_api.wire.bulk import write_bulk_batch
from tieline_api.wire.tables import read_piece, read_reading, write_results


def flash_table(request: pb.FlashTableRequest, context: Context) -> pb.FlashTableResponse:
    package, piece, reading = context.package, read_piece(request), read_reading(request.reading)
    mapping, properties = dict(request.mapping), list(request.properties)
    results, flashed = flash_piece(package, package.matcher, piece, reading, mapping, properties, context.cores)
    for keywords, _, batch in flashed.batches:
        context.metrics.count_flashes(kind_label(keywords), int(batch.ok.sum()), batch.errors.values())
    return write_results(results)


def bulk_batch(
    request: petroleum_pb.CalcBulkFiguresBatchRequest, context: Context
) -> petroleum_pb.CalcBulkFiguresBatchResponse:
    feeds = rows(request.feed, context.package, "z")
    return write_bulk_batch(context.package.bulk_batch(feeds, composition_basis=basis(request.feed.basis)))
