"""The second step of building a package: from numbers alone to a model that the solvers can use."""

import numpy as np

from tieline.compounds.heat_capacity import heat_capacity_curve
from tieline.constants import R
from tieline.models.cubic.model import CubicModel
from tieline.models.cubic.presets import PRESETS
from tieline.models.ideal_gas import tabulate
from tieline.package.resolved import ResolvedPackage
from tieline.solvers.worker import Workers
from tieline.solvers.workspace import Compounds
from tieline_api.results import Floats

_WALDEN_ENTROPY_OF_FUSION = 56.5
"""J/(mol K). Walden's rule stands in for an unknown heat of fusion, which only a warning depends on."""


def assemble(resolved: ResolvedPackage) -> Workers:
    def column(key: str) -> Floats:
        return np.array([getattr(compound, key) or 0.0 for compound in resolved.compounds], dtype=np.float64)

    tc, pc, omega, tm, hfus = map(column, ("tc", "pc", "omega", "tm", "hfus"))
    curves = [heat_capacity_curve(compound.cp_ig) for compound in resolved.compounds]
    compounds = Compounds(
        molar_mass=column("molar_mass") / 1000.0,
        tc=tc,
        ln_pc=np.log(pc),
        omega=omega,
        relative_vc=tc / pc,
        melting_T=tm,
        fusion_T=np.where(hfus > 0.0, hfus, _WALDEN_ENTROPY_OF_FUSION * tm) / R,
        cp_from=np.array([curve.t_min for curve in curves]),
        cp_to=np.array([curve.t_max for curve in curves]),
        water=next((i for i, compound in enumerate(resolved.compounds) if compound.is_water), -1),
    )
    model = CubicModel(PRESETS[resolved.eos], tc, pc, omega, np.array(resolved.kij, dtype=np.float64))
    return Workers(model, compounds, tabulate(curves))
