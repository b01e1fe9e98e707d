"""Sending bytes to a server, and judging what comes back."""

import http.client
import json
import math
import re
from contextlib import closing

import grpc
import numpy as np
from google.protobuf import json_format
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass

from tieline.server.http.json_reader import read_request
from tieline.server.limits import Limits
from tieline.server.settings import read_settings
from tieline_api.v1.common_pb2 import ERROR_KIND_UNSPECIFIED
from tieline_api.wire.errors import read_status

HANG_S = 240
"""Far more than any of these requests needs, even on a loaded machine."""
_NOT_MEASURED = (
    *(".deviations.x", ".deviations.y", ".points.x", ".points.y", ".points.activity_coefficients"),
    *(".binary.pressures_pa", ".binary.x1", ".binary.y1"),
)


class Fault(AssertionError):
    """The server did what no request may make it do."""


class Target:
    def __init__(self, channel, hang_s=HANG_S):
        self._channel, self._hang_s = channel, hang_s

    def send(self, method, request):
        """Return the answer to a message or to bytes, or None for a proper refusal."""
        body = request if isinstance(request, bytes) else request.SerializeToString()
        path = _path(method)
        try:
            if method.client_streaming:
                # The stream must outlive a bad call, and answer the next.
                reply, _ = self._channel.stream_stream(path)(iter([body, b""]), timeout=self._hang_s)
            else:
                reply = self._channel.unary_unary(path)(body, timeout=self._hang_s)
        except grpc.RpcError as failure:
            if failure.code() == grpc.StatusCode.INTERNAL or read_status(failure.trailing_metadata() or ()) is None:
                raise Fault(f"{failure.code().name}: {failure.details()}") from None
            return None
        response = GetMessageClass(method.output_type).FromString(reply)
        if method.client_streaming:
            response = getattr(response, response.WhichOneof("outcome"))
        _check_answer(response, lambda: GetMessageClass(method.input_type).FromString(body))
        return None if response.DESCRIPTOR.name == "Error" else response


def post(address, method, body):
    """Like `Target.send`, with bytes that are meant as JSON."""
    with closing(http.client.HTTPConnection(address, timeout=HANG_S)) as connection:
        connection.request("POST", _path(method), body, {"Content-Type": "application/json"})
        reply = connection.getresponse()
        text = reply.read()
    if reply.status >= 500:
        raise Fault(f"INTERNAL: {reply.status} {text}")
    document = json.loads(text, parse_constant=_refuse_constant)
    if reply.status != 200:
        assert document["error"]["message"]
        return None
    response = json_format.ParseDict(document, GetMessageClass(method.output_type)())
    _check_answer(response, lambda: read_request(body, method.input_type, Limits(read_settings()), []))
    return response


def _path(method):
    return f"/{method.containing_service.full_name}/{method.name}"


def _refuse_constant(word):
    raise Fault(f"JSON holds {word}")


def _check_answer(response, request):
    """Refuse an unclassified error, and a NaN or an infinity that the contract does not provide for."""
    if response.DESCRIPTOR.name == "Error":
        _check_error(response)
    for place, numbers in _numbers(response, response.DESCRIPTOR.name):
        if np.isnan(numbers).any() and (np.isnan(numbers) & ~np.asarray(_may_be_nan(response, place, numbers))).any():
            raise Fault(f"{place} holds NaN")
        if np.isinf(numbers).any() and not _may_be_infinite(response, place, request()):
            raise Fault(f"{place} holds an infinity")


def _check_error(error):
    if error.kind == ERROR_KIND_UNSPECIFIED:
        raise Fault(f"INTERNAL: {error.message}")


def _may_be_infinite(response, place, request):
    """Infinity is the true limit of a pinched exchanger's UA, and of what has ln x of an absent compound in it."""
    if place.startswith("CalculateUnitResponse"):
        infinite = {each.name for each in response.results if math.isinf(each.number)}
        return place.endswith(".results.number") and infinite == {"ua"} and "pinched" in " ".join(response.warnings)
    if place.startswith("FlashTableResponse"):
        return not any(np.isinf(each.numbers).any() for each in response.columns if "(" not in each.heading)
    vectors = [*_numbers(request, ""), *_numbers(response, "")]
    compositions = [x[np.isfinite(x)] for name, x in vectors if name.endswith((".amounts", ".mole_fractions"))]
    is_absent = any((x <= 1e-300 * x.max(initial=0)).any() for x in compositions)
    return is_absent and place.endswith((".properties.values", ".d_feed.entropy")) and "Dependent" not in place


def _may_be_nan(response, place, numbers):
    if place.startswith("FlashTableResponse.columns"):  # where a row failed or lacks the phase
        return True
    if place.startswith("CalcBulkFiguresBatchResponse"):  # a warning names each figure that is left out
        return [not ok or code != 0 for ok, code in zip(response.status.ok, response.status.warning_codes, strict=True)]
    if hasattr(response, "status"):
        return np.repeat(np.logical_not(response.status.ok), len(numbers) // len(response.status.ok))
    if ".curves.phases." in place:
        return not place.endswith("fraction")
    if place.endswith(".correlations"):
        unknown = np.array([not each.HasField("standard_error") for each in response.parameters])
        return np.logical_or.outer(unknown, unknown).ravel()
    return getattr(response, "contains_missing_values", False) or place.endswith(_NOT_MEASURED)


def _numbers(message, place):
    for field, value in message.ListFields():
        inner = f"{place}.{field.name}"
        items = value.values() if hasattr(value, "keys") else value if field.is_repeated else [value]
        if field.type == field.TYPE_DOUBLE:
            yield inner, np.array(items)
        elif field.name.endswith("_json") and "Response" in place:
            json.loads(value, parse_constant=_refuse_constant)
        elif field.name in ("text", "report") and "Response" in place and re.search(r"(?m) nan( |$)", value):
            raise Fault(f"{inner} prints NaN")
        elif field.message_type:
            for item in items:
                if isinstance(item, float):
                    yield inner, np.array([item])
                elif isinstance(item, Message) and item.DESCRIPTOR.name == "Error":
                    _check_error(item)
                elif isinstance(item, Message):
                    yield from _numbers(item, inner)
