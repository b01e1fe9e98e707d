"""Temperatures and pressures as the solvers' warnings quote them."""

from tieline_api.notices import Notice, caution
from tieline_api.quantities import Quantity


def temperature(value: float, name: str = "T", digits: int = 5) -> Quantity:
    return Quantity(name, value, "K", f"{value:.{digits}g} K")


def pressure(value: float, name: str = "P") -> Quantity:
    return Quantity(name, value, "Pa")


def line_lost(words: str, T: float, P: float, detail: str = "") -> Notice:
    """Return the warning of a line that could not be followed. The words lead up to its state."""
    at = temperature(T), pressure(P)
    return caution("line-lost", f"{words} {at[0]} and {at[1]}{detail}.", at)
