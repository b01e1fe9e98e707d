"""Listening addresses, and what to say when one cannot be had."""

import socket

from tieline_api.errors import InvalidInput


def join_address(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def listen(host: str, port: int, setting: str) -> socket.socket:
    """Return a listening socket. `setting` names the port in the error."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, TypeError) as error:
        raise listening_error(host, port, setting, str(getattr(error, "strerror", error)).split(" (")[0]) from None


def require_free(host: str, port: int, setting: str) -> None:
    """Fail with the system's reason, which gRPC would only write to its own log."""
    listen(host, port, setting).close()


def listening_error(host: str, port: int, setting: str, reason: str) -> InvalidInput:
    return InvalidInput(
        f"Cannot listen on {join_address(host, port)}: {reason}. "
        f"Check --host, or choose another --{setting.replace('_', '-')} (0 takes any free port).",
        setting,
    )
