"""Temperatures and pressures for messages, which a caller may put in other units."""

from tieline_api.quantities import Quantity


def kelvin(name: str, T: float, spec: str = ".5g") -> Quantity:
    return Quantity(name, T, "K", f"{T:{spec}} K")


def kelvin_range(low: float, high: float) -> tuple[Quantity, Quantity]:
    """For "from 300 to 500 K"."""
    return Quantity("lowest", low, "K", f"{low:.5g}"), kelvin("highest", high)


def fall(kelvins: float) -> Quantity:
    return Quantity("fall", kelvins, "delta K", f"{kelvins:.2g} K")
