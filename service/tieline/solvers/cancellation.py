"""Stopping a long calculation whose answer nobody waits for."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_LOOK_AGAIN_S = 0.25

_current: ContextVar["only_while | None"] = ContextVar("only_while", default=None)


class Abandoned(Exception):
    """Not a `TielineError`, which a search would take for one failed trial and carry on."""


class only_while:
    """Makes the calculations within raise `Abandoned` soon after `still_wanted` turns false.

    Every call to a server enters it, and a class does that in a third of a generator's time.
    """

    __slots__ = ("_token", "on_search", "still_wanted")

    def __init__(self, still_wanted: Callable[[], bool], on_search: Callable[[], None] | None = None) -> None:
        self.still_wanted, self.on_search = still_wanted, on_search

    def __enter__(self) -> None:
        self._token = _current.set(self)

    def __exit__(self, *exception: object) -> None:
        _current.reset(self._token)


def stop_if_abandoned() -> None:
    if (current := _current.get()) is not None and not current.still_wanted():
        raise Abandoned


def begin_search() -> None:
    """Say that the calculation will be long, so that a server can give it a turn before it has cost anything."""
    if (current := _current.get()) is not None and current.on_search is not None:
        current.on_search()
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
