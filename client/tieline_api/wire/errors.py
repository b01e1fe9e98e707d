"""Errors as messages, and as the status of a failed call."""

from collections.abc import Iterable

import grpc
from google.rpc import error_details_pb2, status_pb2

from tieline_api.errors import (
    InvalidInput,
    LimitExceeded,
    NoSolution,
    NotAvailable,
    NotConverged,
    OutOfRange,
    TielineError,
    Unauthenticated,
    UnknownPackage,
)
from tieline_api.v1 import common_pb2 as pb
from tieline_api.wire.notices import read_quantities, write_quantities

ERROR_DOMAIN = "tieline"
KIND_TRAILER = "x-tieline-error"
"""Names the kind of a failed call's error in plain text, for callers that lack the google.rpc protos."""

_STATUS_TRAILER = "grpc-status-details-bin"

# A failed solve is ABORTED and never UNAVAILABLE, which proxies retry: the failure would repeat.
_KINDS: dict[type[TielineError], tuple[pb.ErrorKind.ValueType, grpc.StatusCode]] = {
    InvalidInput: (pb.ERROR_KIND_INVALID_INPUT, grpc.StatusCode.INVALID_ARGUMENT),
    UnknownPackage: (pb.ERROR_KIND_UNKNOWN_PACKAGE, grpc.StatusCode.NOT_FOUND),
    OutOfRange: (pb.ERROR_KIND_OUT_OF_RANGE, grpc.StatusCode.OUT_OF_RANGE),
    NotAvailable: (pb.ERROR_KIND_NOT_AVAILABLE, grpc.StatusCode.FAILED_PRECONDITION),
    NoSolution: (pb.ERROR_KIND_NO_SOLUTION, grpc.StatusCode.ABORTED),
    NotConverged: (pb.ERROR_KIND_NOT_CONVERGED, grpc.StatusCode.ABORTED),
    Unauthenticated: (pb.ERROR_KIND_UNAUTHENTICATED, grpc.StatusCode.UNAUTHENTICATED),
    LimitExceeded: (pb.ERROR_KIND_LIMIT_EXCEEDED, grpc.StatusCode.RESOURCE_EXHAUSTED),
    TielineError: (pb.ERROR_KIND_UNSPECIFIED, grpc.StatusCode.INTERNAL),
}
_CLASSES = {kind: error_class for error_class, (kind, _) in _KINDS.items()}

# gRPC drops trailers over 8 KiB, and the caller then sees RESOURCE_EXHAUSTED in place of the error. The summary
# travels twice, once percent-encoded, and the details in base64: these sizes stay under that limit together.
_SUMMARY_BYTES = 450
_MESSAGE_BYTES = 3500
_FIELD_BYTES = 150
_MOST_QUANTITIES = 8


def error_class(error: TielineError) -> type[TielineError]:
    """Return the public class under which `error` travels."""
    return next(base for base in type(error).__mro__ if base in _KINDS)


def status_code(error: TielineError) -> grpc.StatusCode:
    return _KINDS[error_class(error)][1]


def write_error(error: TielineError) -> pb.Error:
    return pb.Error(
        kind=_KINDS[error_class(error)][0],
        cape_open_name=error.cape_open_name,
        message=_shortened(str(error), _MESSAGE_BYTES),
        field=_shortened(error.field, _FIELD_BYTES),
        quantities=write_quantities(error.quantities[:_MOST_QUANTITIES]),
    )


def read_error(message: pb.Error) -> TielineError:
    return _CLASSES.get(message.kind, TielineError)(message.message, message.field, read_quantities(message.quantities))


def write_status(error: TielineError, method: str) -> status_pb2.Status:
    """Return the status that ends a call to `method` with `error`."""
    message = write_error(error)
    status = status_pb2.Status(code=status_code(error).value[0], message=_shortened(str(error), _SUMMARY_BYTES))
    metadata = {"kind": error_class(error).__name__, "field": message.field, "operation": method}
    status.details.add().Pack(
        error_details_pb2.ErrorInfo(reason=error.cape_open_name, domain=ERROR_DOMAIN, metadata=metadata)
    )
    status.details.add().Pack(message)
    return status


def write_failure(error: TielineError, method: str) -> tuple[grpc.StatusCode, str, tuple[tuple[str, str | bytes], ...]]:
    """Return the code, the message and the trailers with which gRPC sends that status."""
    status = write_status(error, method)
    trailers = ((KIND_TRAILER, error_class(error).__name__), (_STATUS_TRAILER, status.SerializeToString()))
    return status_code(error), status.message, trailers


def read_status(trailers: Iterable[tuple[str, str | bytes]]) -> TielineError | None:
    """Return the error in the trailers of a failed call, or None if the failure did not come from Tieline."""
    for key, value in trailers:
        if key == _STATUS_TRAILER and isinstance(value, bytes):
            for detail in status_pb2.Status.FromString(value).details:
                if detail.Unpack(message := pb.Error()):
                    return read_error(message)
    return None


def _shortened(text: str, limit: int) -> str:
    encoded = text.encode(errors="backslashreplace")
    if len(encoded) <= limit:
        return encoded.decode()
    # The way out is at the end of a message, so the middle goes.
    half = (limit - len(" ... ")) // 2
    return (encoded[:half] + b" ... " + encoded[-half:]).decode(errors="ignore")
