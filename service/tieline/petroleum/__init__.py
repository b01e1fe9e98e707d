"""Petroleum fractions: their constants from boiling point, gravity and molar mass."""
