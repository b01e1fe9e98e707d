"""Cubic equations of state in the general (u, w) form."""
