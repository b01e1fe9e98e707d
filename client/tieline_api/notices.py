"""Warnings. Each is a string for people, with a stable code and a weight for programs."""

from collections.abc import Callable, Iterable
from typing import Any, Self

from tieline_api.quantities import Quantity, respelt

NOTE, CAUTION, SERIOUS = 1, 2, 3
"""The weights: a default was assumed; the answer may be noticeably off; it is probably wrong, or not what was meant."""


class Notice(str):
    """The text of a warning, which compares and prints as any string does."""

    code: str
    """The kind of trouble, such as "may-freeze". A code keeps its meaning when the text is reworded."""
    weight: int
    quantities: tuple[Quantity, ...]
    """The values that the text quotes, in their order."""

    def __new__(
        cls, text: str, code: str = "other", weight: int = CAUTION, quantities: Iterable[Quantity] = ()
    ) -> Self:
        notice = super().__new__(cls, text)
        notice.code, notice.weight, notice.quantities = code, weight, tuple(quantities)
        return notice

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.code, self.weight, self.quantities)

    def reworded(self, text: str) -> Self:
        """Return the same warning in other words, as when it gains the name of a stream."""
        return type(self)(text, self.code, self.weight, self.quantities)

    def in_units(self, spell: Callable[[Quantity], str | None]) -> str:
        """Return the text with each quantity as `spell` gives it."""
        return respelt(self, self.quantities, spell)


def note(code: str, text: str, quantities: Iterable[Quantity] = ()) -> Notice:
    return Notice(text, code, NOTE, quantities)


def caution(code: str, text: str, quantities: Iterable[Quantity] = ()) -> Notice:
    return Notice(text, code, CAUTION, quantities)


def serious(code: str, text: str, quantities: Iterable[Quantity] = ()) -> Notice:
    return Notice(text, code, SERIOUS, quantities)


def as_notice(warning: str) -> Notice:
    """A plain string, as a custom unit or an older server gives, gets the code "other"."""
    return warning if isinstance(warning, Notice) else Notice(warning)


def weightiest_first(warnings: Iterable[str]) -> tuple[Notice, ...]:
    """Drop repeats and sort. Those of equal weight keep their order."""
    return tuple(sorted(map(as_notice, dict.fromkeys(warnings)), key=lambda notice: -notice.weight))
