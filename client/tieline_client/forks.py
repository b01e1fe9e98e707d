"""Keeping clients usable in a forked process.

gRPC prepares for a fork only if no thread is within it. So a fork waits for brief calls, holds back new ones and ends
the idle streams. If a thread is within it all the same, the child's gRPC still takes that thread for alive: it aborts
when a new thread calls it, and its asyncio hangs.
"""

import os
import sys
import threading
import time
from collections.abc import Callable
from weakref import WeakSet

from tieline_api.errors import TielineError
from tieline_client.streams import BlockingStream, StreamKeeper

_BRIEF_S = 0.5


class _Forks:
    def __init__(self) -> None:
        self.generation = 0
        """How many forks lie between the process that imported this and the present one."""
        self.sole_thread: int | None = None
        """After a fork that gRPC was not prepared for, the one thread that can make calls, and only unary ones."""
        self.stream_keepers: WeakSet[StreamKeeper[BlockingStream]] = WeakSet()
        self._calls: dict[int, float] = {}
        self._forking = threading.Lock()
        self._is_prepared = True

    def begin_call(self, started: float) -> None:
        thread = threading.get_ident()
        if self.sole_thread not in (None, thread):
            raise unprepared("calls from further threads")
        self._calls[thread] = started
        while self._forking.locked():
            self.end_call()
            with self._forking:
                self._calls[thread] = time.monotonic()

    def end_call(self) -> None:
        self._calls.pop(threading.get_ident(), None)

    def before(self) -> None:
        self._forking.acquire()
        self._is_prepared = False
        _wait_while(lambda: any(time.monotonic() - started < _BRIEF_S for started in self._calls.copy().values()))
        streams = [keeper.latest for keeper in self.stream_keepers if keeper.latest and not keeper.latest.ended]
        if sum(stream.finish_if_idle() for stream in streams):
            _wait_while(_a_thread_is_within_grpc)
        self._is_prepared = not _a_thread_is_within_grpc()

    def in_parent(self) -> None:
        self._forking.release()

    def in_child(self) -> None:
        self.generation += 1
        self.stream_keepers, self._calls, self._forking = WeakSet(), {}, threading.Lock()
        if not self._is_prepared and self.sole_thread is None:
            self.sole_thread = threading.get_ident()


def unprepared(what: str) -> TielineError:
    return TielineError(
        f"This process was forked while its parent had an AsyncClient open or another thread in a gRPC call, and after "
        f"that gRPC cannot serve {what}. Call a Client from the thread that forked, or start the workers with "
        'multiprocessing.get_context("spawn").'
    )


def _wait_while(condition: Callable[[], bool]) -> None:
    end = time.monotonic() + _BRIEF_S
    while condition() and time.monotonic() < end:
        time.sleep(0.001)


def _a_thread_is_within_grpc() -> bool:
    """It may be another library's. The thread that serves grpc.aio runs no Python, so only its name tells."""
    modules = (frame.f_globals.get("__name__", "") for frame in sys._current_frames().values())
    return any(name.startswith("grpc.") for name in modules) or any(
        "_poll_wrapper" in thread.name for thread in threading.enumerate()
    )


FORKS = _Forks()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=FORKS.before, after_in_parent=FORKS.in_parent, after_in_child=FORKS.in_child)
