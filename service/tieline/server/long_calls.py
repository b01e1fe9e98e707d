"""Sharing the server among long calls: which are let in, which run now, and when they are stopped."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeVar

from tieline.server.backend_settings import BackendSettings
from tieline.server.caller import Caller
from tieline.server.limits import refusal
from tieline.server.metrics import Metrics
from tieline.solvers.cancellation import Abandoned, Watch, held, only_while
from tieline.solvers.worker import usable_cores
from tieline_api.errors import LimitExceeded

BYTES_PER_CALL = 4 * 2**20
"""A large request counts as several calls, which bounds the memory of those that wait."""
LIGHT_CPU_S = 3e-3
"""What a call may use without a turn. It is CPU time, since on a busy server every call is slow by the clock."""


class Lane(Enum):
    """Each has turns of its own, so that a simulator's call waits neither for batches nor for the compiler."""

    BULK = auto()
    BUILD = auto()
    SINGLE = auto()
    SEARCH = auto()
    """A call that looked light and turned out long."""


Result = TypeVar("Result")
Turns = dict[Lane, threading.Semaphore]


@dataclass
class _Share:
    turns: Turns
    in_flight: int = 0


class LongCalls:
    """One caller gets at most half of the turns, so that another's call need not wait for it."""

    def __init__(self, settings: BackendSettings, metrics: Metrics) -> None:
        self._settings = settings
        self._lock = threading.Lock()
        self._turns = _turns(settings)
        self._shares: dict[str, _Share] = {}
        self._in_flight = 0
        self._running = dict.fromkeys(Lane, 0)
        self._turned_long = metrics.turned_long
        metrics.long_calls_in_flight.set_function(lambda: self._in_flight)
        metrics.long_calls_running.set_function(lambda: sum(self._running.values()))

    @contextmanager
    def turn(self, caller: Caller, request_bytes: int, lane: Lane = Lane.BULK) -> Iterator[int]:
        """Wait for a turn, and yield the call's share of the cores. Work within stops once the caller is gone."""
        with self.place(caller, request_bytes, lane) as (cores, still_wanted), only_while(still_wanted):
            yield cores

    def light(self, method: str, caller: Caller, work: Callable[[], Result]) -> Result:
        """Do `work` at once. If it turns out long, it goes on in a free turn, or else waits for one and starts afresh.

        It never waits midway, where it may hold a lock that the calls ahead of it need.
        """
        watch = _Watch(self, caller)
        try:
            with watch:
                return work()
        except Abandoned:
            if watch.place is not None:
                with watch.place:  # which tells a call that ran out of time from one whose caller left
                    raise
        finally:
            if watch.is_long:
                self._turned_long.labels(method).inc()
            if watch.place is not None:
                watch.place.close()
        with self.turn(caller, 0, Lane.SEARCH):
            return work()

    @contextmanager
    def place(
        self, caller: Caller, request_bytes: int, lane: Lane, wait: bool = True
    ) -> Iterator[tuple[int, Callable[[], bool]]]:
        """Hold a turn, and yield the call's share of the cores and the test of whether it may go on."""
        with ExitStack() as stack:
            share = stack.enter_context(self._admitted(caller.name, 1 + request_bytes // BYTES_PER_CALL))
            with only_while(caller.waits):
                stack.enter_context(held(share.turns[lane], wait))
                stack.enter_context(held(self._turns[lane], wait))
            running = stack.enter_context(self._counted(lane))
            end = time.monotonic() + self._settings.max_call_s
            try:
                yield max(1, usable_cores() // running), lambda: caller.waits() and time.monotonic() < end
            except Abandoned:
                if caller.waits():
                    finding = "The call ran for more seconds than one may"
                    raise refusal(self._settings, "max_call_s", finding, "Ask for less at a time") from None
                raise

    @contextmanager
    def _admitted(self, name: str, weight: int) -> Iterator[_Share]:
        settings = self._settings
        with self._lock:
            share = self._shares.get(name) or _Share(_turns(settings, parts=2))
            for limit, in_flight, whose in (
                ("max_long_calls_per_caller", share.in_flight, "This caller"),
                ("max_long_calls", self._in_flight, "The server"),
            ):
                if in_flight and in_flight + weight > getattr(settings, limit):
                    finding = f"{whose} would have {in_flight + weight:,} long calls in flight"
                    raise refusal(settings, limit, finding, "Call again when some have ended")
            self._shares[name] = share
            share.in_flight += weight
            self._in_flight += weight
        try:
            yield share
        finally:
            with self._lock:
                share.in_flight -= weight
                self._in_flight -= weight
                if not share.in_flight:
                    del self._shares[name]

    @contextmanager
    def _counted(self, lane: Lane) -> Iterator[int]:
        with self._lock:
            running = self._running[lane] = self._running[lane] + 1
        try:
            yield running
        finally:
            with self._lock:
                self._running[lane] -= 1


class _Watch(Watch):
    """Follows a call that began as a light one. Most have a single step, and never read a clock."""

    is_long = False
    place: ExitStack | None = None
    """Holds the turn of a long call, if one was free."""
    _steps = 0

    def __init__(self, long_calls: LongCalls, caller: Caller) -> None:
        self._long_calls, self._caller = long_calls, caller

    def still_wanted(self) -> bool:
        self._steps += 1
        if self._steps == 2:
            self._light_until = time.thread_time() + LIGHT_CPU_S
        elif self._steps > 2 and not self.is_long and time.thread_time() > self._light_until:
            self.search_begins()
        return not self.is_long or (self.place is not None and self._may_go_on())

    def search_begins(self) -> None:
        if self.is_long:
            return
        self.is_long, place = True, ExitStack()
        with suppress(Abandoned, LimitExceeded):  # a search would take a refusal for one failed trial
            _, self._may_go_on = place.enter_context(self._long_calls.place(self._caller, 0, Lane.SEARCH, wait=False))
            self.place = place


def _turns(settings: BackendSettings, parts: int = 1) -> Turns:
    """Searches hold the GIL for much of their time, so more of them than cores would only slow the light calls."""
    counts = dict.fromkeys(Lane, settings.call_threads)
    counts[Lane.SEARCH] = min(settings.call_threads, max(2, usable_cores()))
    return {lane: threading.Semaphore(max(1, count // parts)) for lane, count in counts.items()}
