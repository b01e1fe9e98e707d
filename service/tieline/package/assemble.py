"""The second step of building a package: from numbers alone to a model that the solvers can use."""

from functools import partial

import numpy as np

from tieline.compounds.heat_capacity import heat_capacity_curve
from tieline.constants import R
from tieline.models.bwrs.model import COLDEST_SOUND, BwrsModel
from tieline.models.contract import Model
from tieline.models.cubic.group_terms import GroupTerms
from tieline.models.cubic.mixing.huron_vidal import HuronVidal
from tieline.models.cubic.mixing.panagiotopoulos_reid import PanagiotopoulosReid
from tieline.models.cubic.mixing.van_der_waals import VanDerWaals
from tieline.models.cubic.model import CubicModel, Mixing
from tieline.models.gamma_phi.model import GammaPhiModel, HenryCurve
from tieline.models.gamma_phi.pure_liquid import PureLiquid
from tieline.models.ideal import IdealModel
from tieline.models.ideal_gas import tabulate
from tieline.models.translation import TranslatedModel
from tieline.models.virial import VirialModel
from tieline.package.pure_curves import liquid_volume, vapor_pressure
from tieline.package.resolve.cubic import ResolvedCubic
from tieline.package.resolve.henry import ln_henry_of
from tieline.package.resolved import ResolvedPackage
from tieline.package.resolved_compound import ResolvedCompound
from tieline.solvers.worker import Workers
from tieline.solvers.workspace import Compounds
from tieline_api.results import Floats

_WALDEN_ENTROPY_OF_FUSION = 56.5
"""J/(mol K). Walden's rule stands in for an unknown heat of fusion, which only a warning depends on."""


def assemble(resolved: ResolvedPackage) -> Workers:
    tc, pc, omega, tm, hfus = (_column(resolved, key) for key in ("tc", "pc", "omega", "tm", "hfus"))
    curves = [heat_capacity_curve(compound.cp_ig) for compound in resolved.compounds]
    liquid_from, liquid_to = _liquid_ranges(resolved)
    compounds = Compounds(
        molar_mass=_column(resolved, "molar_mass") / 1000.0,
        tc=tc,
        ln_pc=np.log(pc),
        omega=omega,
        relative_vc=tc / pc,
        melting_T=tm,
        fusion_T=np.where(hfus > 0.0, hfus, _WALDEN_ENTROPY_OF_FUSION * tm) / R,
        cp_from=np.array([curve.t_min for curve in curves]),
        cp_to=np.array([curve.t_max for curve in curves]),
        liquid_from=liquid_from,
        liquid_to=liquid_to,
        water=next((i for i, compound in enumerate(resolved.compounds) if compound.is_water), -1),
    )
    return Workers(_model(resolved), compounds, tabulate(curves))


def _column(resolved: ResolvedPackage, key: str) -> Floats:
    return np.array([getattr(compound, key) or 0.0 for compound in resolved.compounds], dtype=np.float64)


def critical_volume(compound: ResolvedCompound) -> float:
    """Where none is known, take the Zc of Lee and Kesler 1975."""
    return compound.vc or max(0.2905 - 0.085 * compound.omega, 0.15) * R * compound.tc / compound.pc


def _model(resolved: ResolvedPackage) -> Model:
    model = _equation(resolved)
    if resolved.shifts:
        a, b = np.array([shift.value if shift else (0.0, 0.0) for shift in resolved.shifts.shifts]).T.copy()
        return TranslatedModel(model, a, b)
    if resolved.gases and resolved.activity:
        henry = {
            pair: HenryCurve(partial(ln_henry_of, each.value), each.value.t_min, each.value.t_max)
            for pair, each in resolved.gases.henry.items()
        }
        liquids = [_pure_liquid(compound) for compound in resolved.compounds]
        return GammaPhiModel(model, resolved.activity.model(), liquids, resolved.gases.gases, henry)
    return model


def _equation(resolved: ResolvedPackage) -> Model:
    if resolved.cubic:
        return _cubic(resolved, resolved.cubic)
    if resolved.eos == "ideal":
        return IdealModel(len(resolved.compounds))
    tc, pc, omega = (_column(resolved, key) for key in ("tc", "pc", "omega"))
    vc, kij = np.array([critical_volume(compound) for compound in resolved.compounds]), np.array(resolved.kij.matrix)
    return BwrsModel(tc, vc, omega, kij) if resolved.eos == "bwrs" else VirialModel(tc, pc, omega, vc, kij)


def _cubic(resolved: ResolvedPackage, cubic: ResolvedCubic) -> Model:
    kij, predictions = resolved.kij.matrix, resolved.kij.predictions
    mixing: Mixing = VanDerWaals()
    if resolved.mixing == "panagiotopoulos-reid":
        mixing = PanagiotopoulosReid(kij - kij.T)
    elif resolved.mixing == "huron-vidal" and resolved.activity:
        mixing = HuronVidal(resolved.activity.model(), len(kij))
    groups = GroupTerms(predictions.model, predictions.ranges) if predictions else None
    return CubicModel(cubic.pure, 0.5 * (kij + kij.T), mixing, groups, cubic.limits)


def _pure_liquid(compound: ResolvedCompound) -> PureLiquid:
    psat, volume = vapor_pressure(compound).value, liquid_volume(compound).value
    return PureLiquid(compound.tc, compound.pc, compound.omega, psat, volume)


def _liquid_ranges(resolved: ResolvedPackage) -> Floats:
    """Return a row of the lowest T and one of the highest at which each compound's liquid follows its data."""
    ranges = np.tile([0.0, np.inf], (len(resolved.compounds), 1))
    if gases := resolved.gases:
        for place, compound in enumerate(resolved.compounds):
            liquid = _pure_liquid(compound)
            own = [each.value for pair, each in gases.henry.items() if pair[0] == place]
            by_henry = max((each.t_min for each in own), default=0.0), min((each.t_max for each in own), default=0.0)
            ranges[place] = by_henry if own else liquid.followed(liquid.psat)
    elif resolved.eos == "bwrs":
        ranges[:, 0] = COLDEST_SOUND * _column(resolved, "tc")
    return ranges.T.copy()
