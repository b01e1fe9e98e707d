"""The cells of a JSON batch that hold no number, such as a historian's "Bad Input". Each fails its own point alone."""

import json
import math
from array import array
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any

from google.protobuf.descriptor import MethodDescriptor

from tieline_api.errors import InvalidInput
from tieline_api.v1.common_pb2 import BatchStatus, Composition
from tieline_api.wire.errors import write_error


def is_batch(method: MethodDescriptor) -> bool:
    return any(field.message_type is BatchStatus.DESCRIPTOR for field in method.output_type.fields)


class OddCells:
    """Those of one list, which is at `place` in the message `owner`."""

    def __init__(self, owner: Any, place: str, length: int) -> None:
        self._owner, self._place, self._length = owner, place, length
        self._indices = array("q")
        self._cells: list[object] = []

    def __len__(self) -> int:
        return len(self._cells)

    def note(self, index: int, cell: object) -> float:
        """Return what stands in for the cell, and makes its point fail."""
        self._indices.append(index)
        self._cells.append(cell)
        return math.nan

    def error_of(self, point: int, compounds: Sequence[str]) -> InvalidInput | None:
        is_rows = isinstance(self._owner, Composition)
        width = len(compounds) if is_rows else 1
        start = 0 if self._length == width else point * width  # one value or row serves all points
        found = bisect_left(self._indices, start)
        if found == len(self._indices) or (index := self._indices[found]) >= start + width:
            return None
        place = f"{self._place}[{index}]"
        meaning = compounds[index - start] if is_rows else getattr(self._owner, "property", "")
        subject = f"{place} ({meaning:.80})" if meaning else place
        quoted = json.dumps(self._cells[found], ensure_ascii=False)
        return InvalidInput(f"{subject} must be a number; got {quoted:.80}.", place)


def blame(lists: Sequence[OddCells], response: Any, compounds: Sequence[str]) -> None:
    """Give each point that failed for a bad cell an error that quotes the cell, and not the NaN that stood in."""
    errors = response.status.errors
    for point in errors:
        if error := next(filter(None, (each.error_of(point, compounds) for each in lists)), None):
            errors[point].CopyFrom(write_error(error))
