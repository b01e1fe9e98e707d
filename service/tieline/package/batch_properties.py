"""The properties of every phase of a batch of flashes."""

from collections.abc import Iterator, Mapping
from dataclasses import fields, replace

import numpy as np
from numpy.typing import NDArray

from tieline.package.merged_liquid import merged_batch_table, merged_points
from tieline.package.phase_table import table_width
from tieline.package.property_registry import Calculation
from tieline.package.single_phases import SinglePhases, evaluate_many
from tieline.package.warning_texts import with_more_warnings
from tieline.solvers.cancellation import stop_if_abandoned
from tieline_api.errors import OutOfRange, TielineError
from tieline_api.results import PHASE_LABELS, Batch, FlashBatch, PropertyBatch

_VALUES_AT_ONCE = 500_000
_SAME_VOLUME = 1e-9
_SAME_ROOT = 1e-3

_Places = NDArray[np.intp]


def with_batch_properties(
    batch: FlashBatch, parts: FlashBatch, wanted: Mapping[str, Calculation], singles: SinglePhases
) -> FlashBatch:
    """Return the batch with each phase's properties, as a single flash has them. A point that lacks one fails.

    `parts` holds the liquids apart where the batch has merged them.
    """
    shape, n = batch.phases.label.shape, batch.phases.x.shape[-1]
    values = {name: np.zeros(shape + (n,) * (each.of.is_vector + each.by_composition)) for name, each in wanted.items()}
    doubts, words = np.zeros(shape, np.int64), dict[int, tuple[str, ...]]()
    errors: dict[int, TielineError] = {}
    matrix = any(each.needs_matrix for each in wanted.values())
    size = max(1, _VALUES_AT_ONCE // table_width(n, matrix))
    merged = merged_points(batch)

    def pieces(chosen: NDArray[np.bool_], slot: int) -> Iterator[_Places]:
        points = np.flatnonzero(chosen & (batch.phase_count > slot))
        for start in range(0, len(points), size):
            stop_if_abandoned()
            yield points[start : start + size]

    def evaluated(slot: int) -> Iterator[tuple[_Places, PropertyBatch]]:
        is_vapor = batch.phases.label[:, slot] == PHASE_LABELS.index("Vapor")
        for labels, chosen in ((("Vapor", "Liquid"), is_vapor), (("Liquid", "Vapor"), ~is_vapor & ~merged)):
            for points in pieces(chosen, slot):
                yield from _on_own_roots(batch, points, slot, labels, wanted, singles)
        for points in pieces(~is_vapor & merged, slot):
            yield points, evaluate_many(wanted, *merged_batch_table(parts, points, slot, singles, matrix))

    for slot in range(shape[1]):
        for some, found in evaluated(slot):
            for name, array in values.items():
                array[some, slot] = found.values[name]
            doubts[some, slot] = found.warning_code
            words |= found.warning_texts
            errors = {some.item(i): error for i, error in found.errors.items()} | errors
    batch = failed(replace(batch, phases=replace(batch.phases, properties=values)), errors)
    codes, texts = batch.warning_code * batch.ok, batch.warning_texts
    for of_slot in doubts.T:
        codes, texts = with_more_warnings(codes, texts, of_slot * batch.ok, words.__getitem__)
    return replace(batch, warning_code=codes, warning_texts=texts)


def _on_own_roots(
    batch: FlashBatch,
    points: _Places,
    slot: int,
    labels: tuple[str, str],
    wanted: Mapping[str, Calculation],
    singles: SinglePhases,
) -> Iterator[tuple[_Places, PropertyBatch]]:
    """Yield points with their phases' properties, on the root that has the phase's volume: a label may not say."""
    matrix = any(each.needs_matrix for each in wanted.values())

    def on_root(label: str, some: _Places) -> tuple[PropertyBatch, NDArray[np.float64]]:
        state = batch.T[some], batch.P[some], batch.phases.x[some, slot]
        table, outcome = singles.many(*state, label, "mole", matrix=matrix, caloric=False)
        misses = np.where(outcome.ok, np.abs(table.v[:, 0] / batch.phases.V[some, slot] - 1.0), np.inf)
        errors = dict(outcome.errors)
        for i in np.flatnonzero(outcome.ok & (misses > _SAME_ROOT)).tolist():
            name = PHASE_LABELS[batch.phases.label[some[i], slot]]
            errors[i] = OutOfRange(f"The phase {name} lies outside the model, and has no properties there.", "T")
        status = Batch(misses <= _SAME_ROOT, errors, np.zeros(len(some), np.int64), {0: ()})
        return evaluate_many(wanted, table, status), misses

    found, misses = on_root(labels[0], points)
    if (doubtful := np.flatnonzero(misses > _SAME_VOLUME)).size:
        moved = doubtful[on_root(labels[1], points[doubtful])[1] < misses[doubtful]]
        if moved.size:
            yield points[moved], on_root(labels[1], points[moved])[0]
            points = np.delete(points, moved)
            found = on_root(labels[0], points)[0]
    yield points, found


def failed(batch: FlashBatch, errors: Mapping[int, TielineError]) -> FlashBatch:
    """Empty these points in place, as a failed flash leaves its own."""
    points = list(errors)
    for array in (batch.T, batch.P, batch.H, batch.S, batch.V, batch.vapor_fraction):
        array[points] = np.nan
    of_phases = (getattr(batch.phases, field.name) for field in fields(batch.phases) if field.name != "properties")
    for zeroed in (batch.ok, batch.phase_count, *of_phases, *batch.phases.properties.values()):
        zeroed[points] = 0
    return replace(batch, errors=dict(sorted({**batch.errors, **errors}.items())))
