"""Cutting a large batch into calls of bounded size, and joining their results."""

import dataclasses
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from tieline_api.errors import TielineError
from tieline_api.inputs import point_count
from tieline_api.results import AnyBatch, Floats
from tieline_api.wire.pieces import PIECE_VALUES, STATUS_VALUES


def split(
    composition: Floats, field: str, arrays: Mapping[str, Floats], values_per_point: int
) -> Iterator[tuple[Floats, dict[str, Floats]]]:
    """Yield the composition and the arrays of each piece. What all points share is not repeated."""
    count = point_count(composition, field, arrays)
    if count == 0:
        # On the wire no amounts mean the default composition, so the other arrays say that there are no points.
        yield np.ones(composition.shape[-1]), {name: np.zeros(0) for name in arrays}
        return
    size = max(1, PIECE_VALUES // (values_per_point + STATUS_VALUES))
    for start in range(0, count, size):
        points = slice(start, start + size)
        rows = composition[points] if composition.ndim == 2 and len(composition) > 1 else composition
        yield rows, {name: array[points] if array.size > 1 else array for name, array in arrays.items()}


def join(pieces: Sequence[AnyBatch]) -> AnyBatch:
    """Return the batch that one call would have given."""
    if len(pieces) == 1:
        return pieces[0]
    errors: dict[int, TielineError] = {}
    warning_texts: dict[int, tuple[str, ...]] = {}
    start = 0
    for piece in pieces:
        errors |= {start + index: error for index, error in piece.errors.items()}
        warning_texts |= piece.warning_texts
        start += len(piece)
    return dataclasses.replace(
        pieces[0], errors=errors, warning_texts=warning_texts, **_join_fields(pieces, skip=("errors", "warning_texts"))
    )


def _join_fields(parts: Sequence[Any], skip: tuple[str, ...] = ()) -> dict[str, Any]:
    names = (field.name for field in dataclasses.fields(parts[0]) if field.name not in skip)
    return {name: _join_values([getattr(part, name) for part in parts]) for name in names}


def _join_values(parts: Sequence[Any]) -> Any:
    first = parts[0]
    if first is None:
        return None
    if isinstance(first, np.ndarray):
        return np.concatenate(parts)
    if isinstance(first, Mapping):
        return {key: _join_values([part[key] for part in parts]) for key in first}
    return type(first)(**_join_fields(parts))
