"""Petroleum fractions: their constants from boiling point, gravity and molar mass."""

from tieline.petroleum.estimation import estimate

__all__ = ["estimate"]
