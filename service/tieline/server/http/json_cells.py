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
from tieline_api.v1.table_service_pb2 import TableColumn
from tieline_api.wire.errors import write_error

_LONGEST_TEXT = 120


def is_batch(method: MethodDescriptor) -> bool:
    parts = {field.message_type for field in (*method.input_type.fields, *method.output_type.fields)}
    return not parts.isdisjoint({BatchStatus.DESCRIPTOR, TableColumn.DESCRIPTOR})


class OddCells:
    """Those of one list, which is at `place` in the message `owner`."""

    def __init__(self, owner: Any, place: str, length: int) -> None:
        self._owner, self._place, self._length = owner, place, length
        self._indices = array("q")
        self._cells: list[object] = []

    def __len__(self) -> int:
        return len(self._cells)

    def note(self, index: int, cell: object) -> float:
        """Return what stands in for the cell."""
        self._indices.append(index)
        self._cells.append(cell)
        return math.nan

    def move_to_text(self) -> bool:
        """Hand a table's cells to its own rules, by which NaN is only an empty cell. Return whether it is a table's."""
        if not isinstance(column := self._owner, TableColumn):
            return False
        if all(cell is None for cell in self._cells):
            return True
        if column.text:
            raise InvalidInput(
                f"{self._place} must hold only numbers and null if the column has a text too.", self._place
            )
        lines = [""] * self._length
        for index, cell in zip(self._indices, self._cells, strict=True):
            text = "" if cell is None else cell if isinstance(cell, str) else json.dumps(cell, ensure_ascii=False)
            lines[index] = " ".join(text[:_LONGEST_TEXT].split())
        column.text = "\n".join(lines).encode(errors="replace").decode()
        return True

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
