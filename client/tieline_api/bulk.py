"""The results of `bulk` and `bulk_batch`."""

import math
from dataclasses import dataclass
from typing import Any

from tieline_api.results import Batch, Floats


@dataclass(frozen=True)
class BulkFigures:
    """Figures of a whole mixture that need no flash. One that cannot be had is None, and `warnings` says why."""

    molar_mass: float
    """g/mol."""
    pseudo_tc: float
    """K. This and the next four are mole averages (Kay's rule), not the true critical point."""
    pseudo_pc: float
    """Pa."""
    pseudo_vc: float | None
    """m3/mol."""
    pseudo_zc: float | None
    omega: float
    sg: float | None
    """Standard gravity: of the whole as a liquid at 60/60 degF, with additive volumes."""
    api_gravity: float | None
    gas_gravity: float
    """Of the ideal gas, against dry air."""
    gross_heating_value: float | None
    """J/mol, of the ideal gas burnt at 25 degC, with all water condensed."""
    net_heating_value: float | None
    """The same, with the water left as vapour."""
    liquid_gross_heating_value: float | None
    """J/mol, of the liquid burnt at 25 degC. A permanent gas in it counts as a gas."""
    liquid_net_heating_value: float | None
    warnings: tuple[str, ...]


FIGURE_UNITS = {
    "molar_mass": "g/mol",
    "pseudo_tc": "K",
    "pseudo_pc": "Pa",
    "pseudo_vc": "m3/mol",
    "pseudo_zc": "",
    "omega": "",
    "sg": "",
    "api_gravity": "",
    "gas_gravity": "",
    "gross_heating_value": "J/mol",
    "net_heating_value": "J/mol",
    "liquid_gross_heating_value": "J/mol",
    "liquid_net_heating_value": "J/mol",
}


@dataclass(frozen=True)
class BulkBatch(Batch):
    """Many `BulkFigures`, with NaN for one that cannot be had. `batch[i]` is one point's, or raises its error."""

    molar_mass: Floats
    pseudo_tc: Floats
    pseudo_pc: Floats
    pseudo_vc: Floats
    pseudo_zc: Floats
    omega: Floats
    sg: Floats
    api_gravity: Floats
    gas_gravity: Floats
    gross_heating_value: Floats
    net_heating_value: Floats
    liquid_gross_heating_value: Floats
    liquid_net_heating_value: Floats

    def __getitem__(self, index: int) -> BulkFigures:
        warnings = self._warnings_or_raise(index)
        values = {name: getattr(self, name).item(index) for name in FIGURE_UNITS}
        figures: dict[str, Any] = {name: None if math.isnan(value) else value for name, value in values.items()}
        return BulkFigures(**figures, warnings=warnings)
