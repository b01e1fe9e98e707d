"""Call a Tieline server from Python."""

from tieline_api.errors import (
    InvalidInput,
    NoSolution,
    NotAvailable,
    NotConverged,
    OutOfRange,
    TielineError,
    UnknownPackage,
)
from tieline_client.asynchronous import AsyncClient, AsyncRemotePackage
from tieline_client.blocking import Client, RemotePackage
from tieline_client.transport import ServerUnavailable

__all__ = [
    "AsyncClient",
    "AsyncRemotePackage",
    "Client",
    "InvalidInput",
    "NoSolution",
    "NotAvailable",
    "NotConverged",
    "OutOfRange",
    "RemotePackage",
    "ServerUnavailable",
    "TielineError",
    "UnknownPackage",
]
