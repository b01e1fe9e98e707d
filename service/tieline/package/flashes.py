"""Running flashes, and reading the kernels' rows as results."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from tieline.kernels import Matrix, Vector
from tieline.package.landmarks import Landmarks
from tieline.package.outcomes import failure
from tieline.package.warning_texts import WarningTexts, retrograde_twin, with_more_warnings
from tieline.package.weak_spots.marks import mark_flash, mark_flashes
from tieline.package.weak_spots.notices import WeakSpots
from tieline.solvers.cancellation import Abandoned, begin_search, stop_if_abandoned
from tieline.solvers.codes import NEEDS_SCAN, NO_SUCH_STATE, OK, SPEC_H, SPEC_T, SPEC_VF
from tieline.solvers.flash import flash_point, flash_points
from tieline.solvers.report import (
    AQUEOUS,
    COUNT,
    FRACTION,
    HEAD,
    LABEL,
    PHASE_X,
    STATE_T,
    STATUS,
    WARNINGS,
    phase_blocks,
    row_width,
)
from tieline.solvers.retrograde_twin import find_retrograde_twins
from tieline.solvers.worker import Plan, Worker, Workers
from tieline_api.errors import TielineError
from tieline_api.inputs import point_count
from tieline_api.notices import weightiest_first
from tieline_api.results import PHASE_LABELS, FlashBatch, FlashResult, Floats, Phase, PhaseArrays


class Flashes:
    def __init__(
        self, workers: Workers, names: Sequence[str], warning_texts: WarningTexts, weak_spots: WeakSpots
    ) -> None:
        self._workers, self._names, self._warning_texts = workers, names, warning_texts
        self._weak_spots, self._landmarks = weak_spots, Landmarks(workers)
        self._traits = weak_spots.traits
        self._block = PHASE_X + len(names)

    def one(self, plan: Plan, amounts: Floats, state: Mapping[str, float]) -> FlashResult:
        first, second = state.values()
        worker = self._workers.take(plan)
        worker.amounts[:] = amounts
        flash_point(worker.ws, worker.amounts, first, second, worker.row)
        if worker.row.item(STATUS) == NEEDS_SCAN:
            try:
                begin_search()
            except Abandoned:  # as it is for each call that must wait for a turn, and a new workspace is dear
                self._workers.give_back(worker)
                raise
            _scan(worker, worker.amounts, first, second, worker.row)
        row, twin = worker.row.copy(), 0.0
        if _may_have_twins(plan):
            twins = np.empty((1, 1))
            _find_twins(worker, worker.amounts[None], np.array([second]), row[None], twins)
            twin = twins.item()
        self._workers.give_back(worker)

        status, code, count, T, P, H, S, V, vapor_fraction = row[:HEAD].tolist()
        if status != OK:
            raise self._failure(int(status), plan, state, amounts)
        warnings = self._warning_texts[int(code)]
        if mark := mark_flash(self._traits, row):
            warnings = _joined(warnings, self._weak_spots[mark]) if warnings else self._weak_spots[mark]
        if twin:
            warnings = weightiest_first((*warnings, retrograde_twin(twin, second)))
        phases = []
        for start in range(HEAD, HEAD + int(count) * self._block, self._block):
            label, aqueous, fraction, *values = row[start : start + PHASE_X].tolist()
            x = row[start + PHASE_X : start + self._block]
            described: tuple[Any, ...] = (PHASE_LABELS[int(label)], aqueous != 0.0, fraction, x, *values, {})
            phases.append(Phase._make(described))
        return FlashResult(T, P, H, S, V, vapor_fraction, tuple(phases), warnings)

    def many(self, plan: Plan, amounts: Floats, states: Mapping[str, Floats], threads: int | None) -> FlashBatch:
        table = np.empty((point_count(amounts, "z", states), row_width(len(self._names))))
        feeds = np.ascontiguousarray(np.atleast_2d(amounts))
        first, second = map(np.ascontiguousarray, states.values())
        self._workers.fill(table, _flash_chunk, (feeds, first, second), plan, threads)

        ok, errors = table[:, STATUS] == OK, {}
        for i in np.flatnonzero(~ok).tolist():
            stop_if_abandoned()
            state = dict(zip(states, (float(_at(first, i)), float(_at(second, i))), strict=True))
            errors[i] = self._failure(int(table[i, STATUS]), plan, state, _at(feeds, i))
            table[i, WARNINGS:] = 0.0
            table[i, STATE_T:HEAD] = np.nan
        codes, marks = table[:, WARNINGS].astype(np.int64), np.empty(len(table), dtype=np.int64)
        mark_flashes(self._traits, table, marks)
        codes, texts = with_more_warnings(codes, self._warning_texts.of(codes), marks, self._weak_spots.__getitem__)
        if _may_have_twins(plan):
            twins = np.empty((len(table), 1))
            self._workers.fill(twins, _find_twins, (feeds, second, table), plan, threads)
            places = np.arange(1, len(table) + 1) * (twins[:, 0] > 0.0)
            codes, texts = with_more_warnings(
                codes, texts, places, lambda place: [retrograde_twin(twins.item(place - 1), _at(second, place - 1))]
            )
        blocks = phase_blocks(table)
        fraction, Z, H, S, V, mass_density = np.moveaxis(blocks[..., FRACTION:PHASE_X], 2, 0)
        label, aqueous = blocks[..., LABEL].astype(np.int8), blocks[..., AQUEOUS] != 0.0
        phases = PhaseArrays(label, aqueous, fraction, blocks[..., PHASE_X:], Z, H, S, V, mass_density)
        T, P, H, S, V, vapor_fraction = table[:, STATE_T:HEAD].T
        return FlashBatch(
            ok, errors, codes, texts, T, P, H, S, V, vapor_fraction, table[:, COUNT].astype(np.int8), phases
        )

    def _failure(self, status: int, plan: Plan, state: Mapping[str, float], amounts: Floats) -> TielineError:
        has_no_such_fraction = status == NO_SUCH_STATE and "VF" in state
        landmark = self._landmarks.below(plan, amounts, *state.values()) if has_no_such_fraction else None
        return failure(status, plan, state, amounts, self._names, self._workers.model.limits, landmark)


@lru_cache(maxsize=256)
def _joined(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[str, ...]:
    return weightiest_first(first + second)


def _may_have_twins(plan: Plan) -> bool:
    return plan.first_kind == SPEC_T and plan.second_kind >= SPEC_VF and not plan.retrograde


def _find_twins(worker: Worker, amounts: Matrix, fractions: Vector, rows: Matrix, twins: Matrix) -> None:
    find_retrograde_twins(worker.ws, amounts, fractions, rows, twins[:, 0])


def _at(values: Floats, point: int) -> Any:
    return values[min(point, len(values) - 1)]


def _flash_chunk(worker: Worker, amounts: Matrix, first: Vector, second: Vector, table: Matrix) -> None:
    flash_points(worker.ws, amounts, first, second, table)
    for i in np.flatnonzero(table[:, STATUS] == NEEDS_SCAN).tolist():
        _scan(worker, _at(amounts, i), float(_at(first, i)), float(_at(second, i)), table[i])


def _scan(worker: Worker, amounts: Vector, first: float, second: float, row: Vector) -> None:
    # These import scipy.optimize, which most programs never need.
    from tieline.solvers.enthalpy_scan import EnthalpyScan
    from tieline.solvers.fraction_scan import FractionScan

    stop_if_abandoned()
    scan = EnthalpyScan if worker.plan.second_kind == SPEC_H else FractionScan
    row[STATUS] = scan(worker, amounts, first, second, row).solve()
