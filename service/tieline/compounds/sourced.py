"""Values that remember their source, and choosing among sources that disagree."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from tieline.compounds.tables import Table

Value = TypeVar("Value", covariant=True)


@dataclass(frozen=True)
class Sourced(Generic[Value]):
    value: Value
    source: str
    doubt: str = ""
    """What a user who relies on this value should be told."""


def listed(cas: str, column: str, tables: Iterable[Table]) -> list[Sourced[float]]:
    """Return what each table has for a compound, in the order of the tables."""
    return [Sourced(row[column], table.source_of(cas)) for table in tables if column in (row := table.row(cas))]


def best_supported(values: list[Sourced[float]], relative: float, absolute: float = 0.0) -> Sourced[float] | None:
    """Return the value that most others agree with, and the earliest of equals. A lone misprint thus loses."""

    def support(candidate: Sourced[float]) -> int:
        tolerance = absolute + relative * abs(candidate.value)
        return sum(abs(other.value - candidate.value) <= tolerance for other in values)

    return max(values, key=support, default=None)
