"""Properties of two phases at one T and P, by CAPE-OPEN identifier. The phases need not be in equilibrium."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from tieline.package.outcomes import not_finite
from tieline.package.phase_table import PhaseTable
from tieline.package.registry import BY_MOLES, BY_P, BY_T, SUFFIXES, Entry, Registry
from tieline.package.transport_properties import BEYOND_TRANSPORT, surface_tension, tension_doubts
from tieline_api.notices import weightiest_first
from tieline_api.results import Floats, Properties, number_or_array

Formula = Callable[[PhaseTable, PhaseTable], Floats]
"""Of two tables of one row each."""


@dataclass(frozen=True)
class PairProperty(Entry):
    value: Formula
    dT: Formula
    dP: Formula
    dn: Formula
    """A block for each phase."""

    def formula(self, suffix: str) -> Formula:
        return {"": self.value, BY_T: self.dT, BY_P: self.dP}.get(suffix, self.dn)


_LN_K = PairProperty(
    lambda p, q: q.ln_phi[0] - p.ln_phi[0],
    lambda p, q: q.ln_phi_dT[0] - p.ln_phi_dT[0],
    lambda p, q: q.ln_phi_dP[0] - p.ln_phi_dP[0],
    lambda p, q: np.array([-p.ln_phi_dn[0], q.ln_phi_dn[0]]),
    note="per compound",
)


def _k(p: PhaseTable, q: PhaseTable) -> Floats:
    return np.exp(_LN_K.value(p, q))


TWO_PHASE = Registry(
    "two-phase property",
    {
        "kvalue": PairProperty(
            _k,
            lambda p, q: _k(p, q) * _LN_K.dT(p, q),
            lambda p, q: _k(p, q) * _LN_K.dP(p, q),
            lambda p, q: _k(p, q)[:, None] * _LN_K.dn(p, q),
            note="per compound: phi of the second phase over phi of the first, which is y/x for Vapor and Liquid",
        ),
        "logKvalue": _LN_K,
        "surfaceTension": PairProperty(
            surface_tension,
            partial(surface_tension, by=BY_T),
            partial(surface_tension, by=BY_P),
            partial(surface_tension, by=BY_MOLES),
            unit="N/m",
            note="see [Transport](transport.md)",
        ),
    },
    suffixes=SUFFIXES,
    absent="",
)


def evaluate_pair(
    formulas: Mapping[str, Formula], first: PhaseTable, second: PhaseTable, warnings: tuple[str, ...]
) -> Properties:
    with np.errstate(all="ignore"):
        values = {name: formula(first, second) for name, formula in formulas.items()}
    for name, value in values.items():
        if not np.isfinite(value).all():
            state = {"T": first.T.item(), "P": first.P.item()}
            cause = "it is too large for a floating-point number. Ask for its logarithm"
            raise not_finite(state, name, BEYOND_TRANSPORT if _is_tension(name) else cause)
    if any(map(_is_tension, formulas)):
        warnings += tuple(tension_doubts(first, second))
    return Properties(((name, number_or_array(value)) for name, value in values.items()), weightiest_first(warnings))


def _is_tension(name: str) -> bool:
    return name.casefold().startswith("surfacetension")
