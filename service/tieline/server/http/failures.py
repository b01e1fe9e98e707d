"""Errors as HTTP responses."""

import json
from http import HTTPStatus

from starlette.responses import Response

from tieline_api.errors import InvalidInput, LimitExceeded, TielineError, Unauthenticated, UnknownPackage
from tieline_api.wire.errors import KIND_TRAILER, error_class, write_error

# A failed solve is 422 and never 5xx, which proxies retry and count against the server: the failure would repeat.
_STATUSES = {
    InvalidInput: HTTPStatus.BAD_REQUEST,
    Unauthenticated: HTTPStatus.UNAUTHORIZED,
    UnknownPackage: HTTPStatus.NOT_FOUND,
    LimitExceeded: HTTPStatus.REQUEST_ENTITY_TOO_LARGE,
    TielineError: HTTPStatus.INTERNAL_SERVER_ERROR,
}
_HEADERS = {
    HTTPStatus.UNAUTHORIZED: {"www-authenticate": "Bearer"},
    HTTPStatus.REQUEST_TIMEOUT: {"connection": "close"},
    HTTPStatus.TOO_MANY_REQUESTS: {"retry-after": "1"},
    HTTPStatus.SERVICE_UNAVAILABLE: {"retry-after": "1"},
}


class Refusal(InvalidInput):
    """A fault in the use of HTTP, which has a status of its own for it."""

    def __init__(self, status: HTTPStatus, message: str, field: str = "", allow: str = "") -> None:
        super().__init__(message, field)
        self.status = status
        self.allow = allow


class Forbidden(Unauthenticated):
    """No token would help."""


class Starting(TielineError):
    """The packages have not been read yet."""


def failure_response(failure: TielineError) -> Response:
    error, kind, status = write_error(failure), error_class(failure).__name__, _status(failure)
    body = {"kind": kind, "message": error.message, "field": error.field, "cape_open_name": error.cape_open_name}
    headers = {KIND_TRAILER: kind, **_HEADERS.get(status, {})}
    if isinstance(failure, Refusal) and failure.allow:
        headers["allow"] = failure.allow
    return Response(json.dumps({"error": body}) + "\n", status, headers, "application/json")


def _status(error: TielineError) -> HTTPStatus:
    match error:
        case Refusal():
            return error.status
        case Forbidden():
            return HTTPStatus.FORBIDDEN
        case Starting():
            return HTTPStatus.SERVICE_UNAVAILABLE
        case LimitExceeded(transient=True):
            return HTTPStatus.TOO_MANY_REQUESTS
        case LimitExceeded(field="max_receive_s"):
            return HTTPStatus.REQUEST_TIMEOUT
        case LimitExceeded(field="deadline"):
            return HTTPStatus.GATEWAY_TIMEOUT
    return _STATUSES.get(error_class(error), HTTPStatus.UNPROCESSABLE_ENTITY)
