"""Workspaces, lent to one thread at a time, and batches shared among threads."""

import os
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from typing import TYPE_CHECKING, NamedTuple

from tieline.kernels import Matrix, Tensor, Vector, allocate, load
from tieline.models.contract import Model
from tieline.solvers.cancellation import stop_if_abandoned
from tieline.solvers.codes import SPEC_P, SPEC_T, SPEC_VF
from tieline.solvers.flash import flash_points
from tieline.solvers.report import row_width
from tieline.solvers.workspace import GAS_ABOVE, Compounds, Workspace, new_workspace

if TYPE_CHECKING:  # it imports scipy.optimize
    from tieline.solvers.continuation import Trace

_CHUNK = 256
"""Points in one kernel call: few enough to share work evenly and to notice an interrupt."""
_CHUNK_PAIRS = 250_000
"""Bounds points times compounds squared, which is how the time of a call grows."""
_TP_PAIRS, _SEARCH_PAIRS = 5000, 1000
"""The same within a scan or a diagram, whose states are harder."""


class Plan(NamedTuple):
    """The part of a `Request` that all points of a batch share."""

    first_kind: int = SPEC_T
    second_kind: int = SPEC_P
    retrograde: bool = False
    vapor_allowed: bool = True
    liquids_allowed: int = 2
    thorough: bool = True
    gas_above: float = GAS_ABOVE
    by_mass: bool = False
    T_estimate: float = 0.0
    P_estimate: float = 0.0

    def with_both_liquids(self) -> "Plan":
        return self._replace(liquids_allowed=2, thorough=True)


class Worker:
    """A workspace, with buffers for one feed and one result."""

    def __init__(self, ws: Workspace, model: Model) -> None:
        self.ws, self.model = ws, model
        self.amounts: Vector = allocate(len(ws.z))
        self.row: Vector = allocate(row_width(len(ws.z)))
        self.plan = Plan(first_kind=-1)  # none yet
        self.lines: dict[Hashable, Trace | None] = {}
        """The last that vapour-fraction flashes traced."""

    def follow(self, plan: Plan) -> None:
        if plan != self.plan:
            for name, value in zip(plan._fields, plan, strict=True):
                setattr(self.ws.request, name, value)
            self.plan = plan

    def flash(self, amounts: Matrix, first: Vector, second: Vector, table: Matrix) -> None:
        """Flash a point for each row, a few milliseconds' worth at a time. An input of length 1 serves all rows."""
        size = max(1, (_TP_PAIRS if self.plan.second_kind == SPEC_P else _SEARCH_PAIRS) // len(self.amounts) ** 2)
        for start in range(0, len(table), size):
            stop_if_abandoned()
            part = slice(start, start + size)
            flash_points(self.ws, *_rows((amounts, first, second), part), table[part])


class Workers:
    """The idle workers of one package. It holds as many as were ever busy at once."""

    def __init__(self, model: Model, compounds: Compounds, ideal_gas_table: Tensor) -> None:
        self.model, self.compounds, self._ideal_gas_table = model, compounds, ideal_gas_table
        self._idle: deque[Worker] = deque()
        self.give_back = self._idle.append

    @property
    def idle_count(self) -> int:
        return len(self._idle)

    def take(self, plan: Plan) -> Worker:
        stop_if_abandoned()
        try:
            worker = self._idle.pop()
        except IndexError:
            worker = self._new_worker()
        worker.follow(plan)
        return worker

    def _new_worker(self) -> Worker:
        load(self.model.kernels)  # all at once, for one notice
        return Worker(new_workspace(self.model.new_fluid(), self.compounds, self._ideal_gas_table), self.model)

    @contextmanager
    def borrow(self, plan: Plan) -> Iterator[Worker]:
        worker = self.take(plan)
        yield worker
        self.give_back(worker)

    def fill(
        self,
        table: Matrix,
        task: Callable[[Worker, Matrix, Vector, Vector, Matrix], None],
        inputs: tuple[Matrix, Vector, Vector],
        plan: Plan,
        threads: int | None,
    ) -> None:
        """Run `task(worker, *inputs, rows)` over chunks of the table. An input of length 1 serves all rows."""
        pairs = _CHUNK_PAIRS // (10 if plan.second_kind >= SPEC_VF else 1)  # one that is not met takes that much longer
        size = max(1, min(_CHUNK, pairs // len(self.compounds.tc) ** 2))
        starts = deque(range(0, len(table), size))

        def work() -> None:
            with self.borrow(plan) as worker:
                while (start := _next(starts)) is not None:
                    stop_if_abandoned()
                    part = slice(start, start + size)
                    task(worker, *_rows(inputs, part), table[part])

        helpers = min(threads or usable_cores(), usable_cores(), len(starts)) - 1
        with ThreadPoolExecutor(max(helpers, 1), thread_name_prefix="tieline-batch") as pool:
            others = [pool.submit(copy_context().run, work) for _ in range(helpers)]
            try:
                work()
            finally:
                starts.clear()
            for other in others:
                other.result()


def _rows(inputs: tuple[Matrix, Vector, Vector], part: slice) -> tuple[Matrix, Vector, Vector]:
    amounts, first, second = (array if len(array) == 1 else array[part] for array in inputs)
    return amounts, first, second


def _next(starts: deque[int]) -> int | None:
    try:
        return starts.popleft()
    except IndexError:
        return None


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
