"""Stopping a long calculation whose answer nobody waits for."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LOOK_AGAIN_S = 0.25

_current: ContextVar["Watch | None"] = ContextVar("watch", default=None)


class Abandoned(Exception):
    """Not a `TielineError`, which a search would take for one failed trial and carry on."""


class Watch(ABC):
    """Follows the calculations within it, which raise `Abandoned` soon after `still_wanted` turns false."""

    @abstractmethod
    def still_wanted(self) -> bool: ...

    def search_begins(self) -> None:  # noqa: B027 (most need not know)
        """Hear that the calculation will be long."""

    def __enter__(self) -> None:
        self._token = _current.set(self)

    def __exit__(self, *exception: object) -> None:
        _current.reset(self._token)


class only_while(Watch):
    def __init__(self, still_wanted: Callable[[], bool]) -> None:
        self._still_wanted = still_wanted

    def still_wanted(self) -> bool:
        return self._still_wanted()


def stop_if_abandoned() -> None:
    if (watch := _current.get()) is not None and not watch.still_wanted():
        raise Abandoned


def begin_search() -> None:
    """Say that the calculation will be long, so that a server can give it a turn before it has cost anything."""
    if (watch := _current.get()) is not None:
        watch.search_begins()
    stop_if_abandoned()


@contextmanager
def held(semaphore: threading.Semaphore, wait: bool = True) -> Iterator[None]:
    """Hold a semaphore, unless the calculation is abandoned while it waits, or would have to wait and may not."""
    while not semaphore.acquire(timeout=_LOOK_AGAIN_S if wait else 0):
        if not wait:
            raise Abandoned
        stop_if_abandoned()
    try:
        stop_if_abandoned()
        yield
    finally:
        semaphore.release()
