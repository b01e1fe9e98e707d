"""A plan is a call written without I/O, so that the blocking and the asyncio client share it.

It is a generator that yields each request, is sent the response or thrown the error, and returns the result.
"""

from collections.abc import Generator
from typing import Any, NamedTuple, TypeVar

from google.protobuf.message import Message

Result = TypeVar("Result")


class Rpc(NamedTuple):
    """One request. Each method has a request type of its own, so the type says where it goes."""

    request: Message
    package_id: str = ""


Plan = Generator[Rpc, Any, Result]
