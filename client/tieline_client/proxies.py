"""Telling whether gRPC will dial an address through the HTTP proxy that the environment names."""

import ipaddress
import os
from urllib.parse import urlsplit

from tieline_client.credentials import is_local


def proxy_advice(address: str) -> str:
    """Return what to tell a user whose connection failed, or nothing if no proxy applies. These are gRPC's rules."""
    variable = _first_set("grpc_proxy", "https_proxy", "http_proxy")
    scheme, _, rest = os.environ.get(variable, "").partition("://")
    if scheme != "http" or not rest or is_local(address) or address.startswith(("unix:", "vsock:")):
        return ""
    host, exceptions = _host_of(address), _first_set("no_grpc_proxy", "no_proxy")
    if any(_covers(entry.strip(), host) for entry in os.environ.get(exceptions, "").split(",") if entry):
        return ""
    proxy = rest.rpartition("@")[2].rstrip("/")  # without the password
    return (
        f"The connection goes through the proxy {proxy}, since {variable} is set. "
        f"If the server is to be reached directly, add {host} to {exceptions}, in lower case."
    )


def _first_set(*names: str) -> str:
    return next((name for name in names if name in os.environ), names[-1])


def _host_of(address: str) -> str:
    try:
        return urlsplit(f"//{address.rpartition('/')[2]}").hostname or address
    except ValueError:
        return address


def _covers(entry: str, host: str) -> bool:
    try:
        return ipaddress.ip_address(host) in ipaddress.ip_network(entry, strict=False)
    except ValueError:
        return host.endswith(entry.lower())
