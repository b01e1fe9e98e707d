"""Turning a failed gRPC call into an error that says what to do, and judging whether to try again."""

from typing import Any

import grpc

from tieline_api.errors import LimitExceeded, TielineError, Unauthenticated
from tieline_api.wire.errors import read_status
from tieline_client.proxies import proxy_advice
from tieline_client.retries import Outlook

# gRPC gives every failure to connect one code, so only its wording tells them apart.
_NO_CONNECTION = "failed to connect"
_NO_ADDRESS = ("resolving", "resolution", "lookup failed", "DNS", "address list")
_UNTRUSTED = ("CERTIFICATE_VERIFY_FAILED", "Hostname Verification")
_HUNG_UP = ("Socket closed", "Connection reset", "Broken pipe")
_REFUSING_ALERTS = ("ALERT_CERTIFICATE", "ALERT_BAD_CERTIFICATE", "ALERT_UNKNOWN_CA")
# Envoy's words. It says the last, with the code UNKNOWN, if a large request goes on arriving after its replica died.
_NO_REPLICA = ("no healthy upstream", "upstream connect error")
_TOO_LARGE_TO_REPEAT = "exceeded request buffer limit while retrying"


class ServerUnavailable(TielineError, ConnectionError):
    """The server could not be reached, or did not answer in time."""


def translate(failure: Any, address: str, tls: bool) -> TielineError:
    if error := read_status(failure.trailing_metadata() or ()):
        if isinstance(error, Unauthenticated):
            return Unauthenticated(f"{address} refused the call. {error} Check TIELINE_TOKEN or `token`.", error.field)
        return error
    code, details = failure.code(), failure.details() or ""
    if code in (grpc.StatusCode.UNAUTHENTICATED, grpc.StatusCode.PERMISSION_DENIED):
        return Unauthenticated(f"A proxy at {address} refused the call. ({details})")
    if code == grpc.StatusCode.UNAVAILABLE:
        return _unreachable(details, address, tls)
    if _was_cut_off(code, details):
        return ServerUnavailable(f"The call to {address} was cut off. ({details})")
    return TielineError(f"The call to {address} failed with {code.name}: {details}")


def outlook(failure: Any, error: TielineError) -> Outlook:
    """Judge a failure and its translation. An error of Tieline's own would only come again, unless it says "busy"."""
    code, details = failure.code(), failure.details() or ""
    if isinstance(error, LimitExceeded) and error.transient:
        return Outlook.PASSING
    if code == grpc.StatusCode.UNAVAILABLE:
        if error.field == "ca":
            return Outlook.FINAL
        # A refused certificate counts too: it looks the same as a server that dies just after the handshake.
        return Outlook.NO_CONNECTION if _says(details, (_NO_CONNECTION, *_NO_ADDRESS)) else Outlook.PASSING
    return Outlook.PASSING if isinstance(error, ServerUnavailable) and _was_cut_off(code, details) else Outlook.FINAL


def _was_cut_off(code: grpc.StatusCode, details: str) -> bool:
    """A server at the end of its grace cancels its calls, and a proxy resets those of a replica that dies."""
    return (
        code == grpc.StatusCode.CANCELLED
        or (code == grpc.StatusCode.INTERNAL and "RST_STREAM" in details)
        or (code == grpc.StatusCode.UNKNOWN and _TOO_LARGE_TO_REPEAT in details)
    )


def _says(details: str, phrases: tuple[str, ...]) -> bool:
    return any(phrase in details for phrase in phrases)


def _unreachable(details: str, address: str, tls: bool) -> TielineError:
    if _says(details, _UNTRUSTED):
        return Unauthenticated(
            f"The certificate of {address} is not trusted. It must be in date, name that host, and come from an "
            f"authority in TIELINE_CA or `ca`. ({details})",
            "ca",
        )
    if _says(details, _NO_REPLICA):
        return ServerUnavailable(f"The proxy at {address} has no Tieline server that answers. ({details})")
    proxy = proxy_advice(address)
    hung_up = _NO_CONNECTION in details and _says(details, _HUNG_UP) and "handshake" not in details.lower()
    if _says(details, _REFUSING_ALERTS) or (tls and hung_up and not proxy):
        return Unauthenticated(
            f"{address} hung up after the TLS handshake, as it does without a client certificate that it accepts. "
            f"Check TIELINE_CERT and TIELINE_KEY, or `cert` and `key`. ({details})",
            "cert",
        )
    if hung_up:
        advice = "It hung up, as a server with TLS would: set TIELINE_CA or `ca`."
    elif "WRONG_VERSION_NUMBER" in details:
        advice = "The client uses TLS, and that port does not."
    elif "Handshake read failed" in details:
        advice = "It broke off the TLS handshake: it may have no TLS, or a key that is not RSA, P-256 or P-384."
    else:
        advice = "" if proxy else "Check the address, or start one with `tieline serve`."
    advice = f"{proxy} {advice}".strip()
    return ServerUnavailable(f"Cannot reach a Tieline server at {address}. {advice} ({details})")
