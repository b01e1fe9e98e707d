"""The result of a search for compounds."""

from typing import NamedTuple

DEFAULT_FOUND = 12
MOST_FOUND = 50
MOST_MATCHED = 1000
"""The names that one request can match to a package's compounds."""


class FoundCompound(NamedTuple):
    name: str
    """What means this compound, and no other, in a definition."""
    cas: str
    formula: str
    molar_mass: float
    """g/mol."""
    matched: str
    """The synonym or shorthand that fitted, if none of the above did."""
