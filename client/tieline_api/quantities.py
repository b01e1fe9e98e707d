"""The numbers that a message quotes, as data, so that a caller can put it in the user's units."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    """A value that an error or a warning quotes. It prints as its `text`."""

    name: str
    """What it is: an argument such as "T", or a landmark such as "cricondentherm"."""
    value: float
    unit: str
    """SI: "K", "Pa", "J/mol", "J/(mol K)", "m3/mol" and so on. A difference is in "delta K" or "delta Pa"."""
    text: str = ""
    """How the message spells it. By default that is six digits and the unit."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "value", float(self.value))
        if not self.text:
            object.__setattr__(self, "text", f"{self.value:.6g} {self.unit.removeprefix('delta ')}".strip())

    def __str__(self) -> str:
        return self.text


def respelt(message: str, quantities: Iterable[Quantity], spell: Callable[[Quantity], str | None]) -> str:
    """Return the message with each of its quantities as `spell` gives it. None leaves one as it is."""
    done, rest = "", message
    for quantity in quantities:
        if found := re.search(rf"(?<![\w.+-]){re.escape(quantity.text)}(?![\w/]|\.\d)", rest):
            done, rest = done + rest[: found.start()] + (spell(quantity) or found[0]), rest[found.end() :]
    return done + rest
