"""The equilibrium flash vaporisation curve of a distillate at 1 atm."""

import numpy as np

from tieline.files.quantities import ATMOSPHERE
from tieline.petroleum.assay import conversions
from tieline.petroleum.assay.conversions import STANDARD
from tieline.petroleum.assay.remarks import Remarks
from tieline.petroleum.assay.slices import Slices
from tieline.petroleum.assay.vacuum import vapor_pressure
from tieline_api.results import Floats

_VAPOR_FRACTIONS = np.linspace(0.0, 1.0, 41)[:, None]
_HALVINGS = 40
_NEAR = 20.0


def efv_curve(whole: Slices, d86: Floats, sg: float, remarks: Remarks) -> Floats:
    """Return the temperatures at `STANDARD`.

    Riazi and Daubert convert each point alone, so in a narrow cut the errors of neighbours outweigh the rise between
    them. Their curve is kept, as the one that an EFV input undoes, only where it rises much as the flash does.
    """
    converted, flashed = conversions.d86_to_efv(d86, sg), flashed_curve(whole)
    ratio = np.diff(converted)[1:-1] / np.diff(flashed)[1:-1].clip(1e-9)
    is_near = np.abs(converted - flashed).max() < _NEAR
    if is_near and np.diff(converted).min() > 0.0 and ratio.min() > 0.5 and ratio.max() < 2.0:
        remarks.notes.append("The EFV curve is from the D86 curve, by Riazi and Daubert 1986.")
        return converted
    remarks.notes.append("The EFV curve is a flash by Raoult's law, with Maxwell and Bonnell's vapour pressures.")
    return flashed


def flashed_curve(whole: Slices) -> Floats:
    V = _VAPOR_FRACTIONS
    low, high = np.full(V.shape, whole.tb.min()), np.full(V.shape, whole.tb.max())
    for _ in range(_HALVINGS):
        T = 0.5 * (low + high)
        K = vapor_pressure(whole.tb, T) / ATMOSPHERE
        per_liquid = 1.0 / (1.0 - V + V * K)
        is_hot = (((K - 1.0) * per_liquid) @ whole.mole > 0.0)[:, None]
        low, high = np.where(is_hot, low, T), np.where(is_hot, T, high)
    vaporized = 100.0 * (V * K * per_liquid) @ whole.volume / whole.total("volume")
    return np.asarray(np.interp(STANDARD, vaporized, T[:, 0]))
