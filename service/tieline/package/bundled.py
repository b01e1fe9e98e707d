"""The fluids that ship with Tieline."""

from pathlib import Path

BUNDLED_FOLDER = Path(__file__).resolve().parent.parent / "fluids"
