"""The excess enthalpy by modified UNIFAC (Dortmund), from the published tables in `thermo`'s files.

Weidlich and Gmehling 1987. Unlike the original's, its parameters were fitted to measured heats of mixing too.
"""

import re
from collections.abc import Sequence

import numpy as np

from tieline.compounds import tables
from tieline.compounds.unifac import data_bank_row
from tieline.constants import R
from tieline_api.results import Floats

_SUBGROUP = re.compile(r'^DOUFSG\[\d+\] = UNIFAC_subgroup\((\d+), ".+?", (\d+), ".+?", [\d.]+, ([\d.]+),', re.M)
_T_RANGE = (250.0, 430.0)
"""K. The interactions are parabolas in T, which run away outside the data."""
_TRACE = 0.02
"""So much of a liquid may lack groups or interactions."""


@tables.once
def _subgroups() -> dict[int, tuple[int, float]]:
    """The main group and the area Q."""
    rows = _SUBGROUP.findall(tables.data_file("thermo", "unifac.py").read_text(encoding="utf-8"))
    return {int(number): (int(main), float(q)) for number, main, q in rows}


@tables.once
def _interactions() -> dict[tuple[int, int], list[float]]:
    """a, b and c of a + b T + c T^2."""
    file = tables.data_file("thermo", "Phase Change/UNIFAC modified Dortmund interaction parameters.tsv")
    rows = (line.split() for line in file.read_text(encoding="utf-8").splitlines() if line.strip())
    return {(int(m), int(n)): [float(each) for each in terms] for m, n, *terms in rows}


def _areas(cas: str) -> dict[int, float]:
    """Return a compound's area in each main group, or nothing."""
    areas: dict[int, float] = {}
    for number, count in re.findall(r"(\d+):(\d+)", data_bank_row(cas)["MODIFIED_UNIFAC"]):
        if int(number) not in _subgroups():
            return {}
        main, q = _subgroups()[int(number)]
        areas[main] = areas.get(main, 0.0) + q * int(count)
    return areas


class ModifiedUnifac:
    def __init__(self, cas_numbers: Sequence[str]) -> None:
        areas = [_areas(cas) for cas in cas_numbers]
        mains, known = sorted({main for each in areas for main in each}), _interactions()
        count = len(mains)
        self._areas = np.array([[each.get(main, 0.0) for main in mains] for each in areas]).reshape(len(areas), count)
        self._terms = np.array([[known.get((m, n), [0.0] * 3) for n in mains] for m in mains]).reshape(count, count, 3)
        lacking = np.array([[m != n and (m, n) not in known for n in mains] for m in mains]).reshape(count, count)
        self._has_groups = self._areas.any(axis=1)
        self._unknown = (self._areas @ lacking @ self._areas.T > 0.0) | ~np.outer(self._has_groups, self._has_groups)
        np.fill_diagonal(self._unknown, False)

    def excess_enthalpy(self, T: Floats, x: Floats) -> Floats:
        """Return J/mol for each row of mole fractions, or NaN where the tables do not cover the liquid."""
        is_covered = (((x @ self._unknown) * x).sum(axis=1) <= _TRACE) & (np.clip(T, *_T_RANGE) == T)
        T = np.clip(T, *_T_RANGE)[:, None, None]
        a, b, c = np.moveaxis(self._terms, 2, 0)
        psi = np.exp(-a / T - b - c * T)
        energy = R * (a - c * T**2) * psi
        mixed, pure = (x @ self._areas)[:, None], np.broadcast_to(self._areas, (len(x), *self._areas.shape))
        whole, alone = (
            (areas * (areas @ energy) / np.maximum(areas @ psi, 1e-300)).sum(axis=2) for areas in (mixed, pure)
        )
        return np.where(is_covered, whole[:, 0] - (x * alone).sum(axis=1), np.nan)
