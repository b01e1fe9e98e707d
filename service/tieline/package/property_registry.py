"""Single-phase properties by CAPE-OPEN identifier, each with its derivatives."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from tieline.constants import R
from tieline.package import reference_states, responses
from tieline.package.bulk import heating_values
from tieline.package.flash_plan import is_by_mass
from tieline.package.phase_table import Doubts, PhaseTable, weighted
from tieline.package.registry import BY_FRACTION, BY_MOLES, BY_P, BY_T, OWN, SUFFIXES, UNCONSTRAINED, Entry, Registry
from tieline.package.transport_properties import CONDUCTIVITY, VISCOSITY, PhaseTransport
from tieline_api.errors import NotAvailable
from tieline_api.inputs import identifiers
from tieline_api.results import Floats

Formula = Callable[[PhaseTable], Floats]


@dataclass(frozen=True)
class Property(Entry):
    value: Formula
    dT: Formula
    dP: Formula
    dn: Formula
    """For 1 mol in all. That of an extensive property is its partial molar value."""
    per_mole: int = 0
    """1 if the unit is per mole (extensive), -1 if it is moles per something, else 0."""
    is_vector: bool = False
    growth: Formula | None = None
    """Its slope as all mole fractions grow in proportion. By default that is `per_mole` times its value."""
    doubts: Callable[[PhaseTable], Doubts] | None = None
    doubts_by_compound: Callable[[PhaseTable], Doubts] | None = None
    """In place of `doubts` for a composition derivative, in which an absent compound counts too."""

    def normalised_slope(self, p: PhaseTable) -> Floats:
        return self.dn(p) - self.value(p) if self.per_mole == 1 else self.dn(p)

    def unconstrained_slope(self, p: PhaseTable) -> Floats:
        growth = self.growth(p) if self.growth else self.per_mole * self.value(p)
        return self.normalised_slope(p) + (growth[..., None] if self.is_vector else growth)


def _extensive(value: Formula, dT: Formula, dP: Formula, partial: Formula, unit: str = "J/mol") -> Property:
    return Property(value, dT, dP, partial, per_mole=1, unit=unit)


def _response(value: Formula, slope: Callable[[PhaseTable, responses.Slopes], Floats], unit: str) -> Property:
    return Property(
        value,
        lambda p: slope(p, responses.by_T(p)),
        lambda p: slope(p, responses.by_P(p)),
        lambda p: slope(p, responses.by_amounts(p)),
        unit=unit,
    )


def _heating_value(kind: str) -> Property:
    return Property(
        lambda p: weighted(p.x, heating_values(p.compounds, kind)),
        lambda p: 0.0 * p.T,
        lambda p: 0.0 * p.T,
        lambda p: heating_values(p.compounds, kind) + 0.0 * p.x,
        per_mole=1,
        unit="J/mol",
        note=f"of the phase's composition as an ideal gas at 25 °C, [as in `bulk`](petroleum.md#bulk-figures); {OWN}",
        is_listed=False,
    )


def _identity(p: PhaseTable) -> Floats:
    return np.eye(p.x.shape[1])


def _z(p: PhaseTable) -> Floats:
    return p.P * p.v / (R * p.T)


_ENTHALPY = _extensive(lambda p: p.h, lambda p: p.cp, lambda p: p.h_dP, lambda p: p.partial_h)
_ENTROPY = _extensive(lambda p: p.s, lambda p: p.cp / p.T, lambda p: -p.v_dT, lambda p: p.partial_s, "J/(mol K)")
_CV = _response(lambda p: p.cv, responses.cv_slope, "J/(mol K)")

PROPERTIES = {
    "enthalpy": _ENTHALPY,
    "enthalpyNF": replace(_ENTHALPY, note="the same as `enthalpy`"),
    "enthalpyF": replace(
        _ENTHALPY,
        value=lambda p: p.h + weighted(p.x, p.formation_enthalpy),
        dn=lambda p: p.partial_h + p.formation_enthalpy,
        note="with the heats of formation",
        needs=("hf",),
    ),
    "entropy": _ENTROPY,
    "entropyNF": replace(_ENTROPY, note="the same as `entropy`"),
    "entropyF": replace(
        _ENTROPY,
        value=lambda p: p.s + weighted(p.x, p.formation_entropy),
        dn=lambda p: p.partial_s + p.formation_entropy,
        note="with the entropies of formation",
        needs=("hf", "gf"),
    ),
    "volume": replace(
        _extensive(lambda p: p.v, lambda p: p.v_dT, lambda p: p.v_dP, lambda p: p.partial_v, "m³/mol"),
        doubts=PhaseTable.density_doubts,
    ),
    "gibbsEnergy": _extensive(lambda p: p.g, lambda p: -p.s, lambda p: p.v, lambda p: p.partial_g),
    "internalEnergy": _extensive(
        lambda p: p.h - p.P * p.v,
        lambda p: p.cp - p.P * p.v_dT,
        lambda p: -p.T * p.v_dT - p.P * p.v_dP,
        lambda p: p.partial_h - p.P * p.partial_v,
    ),
    "helmholtzEnergy": _extensive(
        lambda p: p.g - p.P * p.v,
        lambda p: -p.s - p.P * p.v_dT,
        lambda p: -p.P * p.v_dP,
        lambda p: p.partial_g - p.P * p.partial_v,
    ),
    "heatCapacityCp": _extensive(
        lambda p: p.cp,
        lambda p: weighted(p.x, p.cp_ig_dT) + p.cp_res_dT,
        lambda p: p.cp_res_dP,
        lambda p: p.cp_ig + p.cp_res + p.cp_res_dn,
        "J/(mol K)",
    ),
    "heatCapacityCv": replace(_CV, dn=lambda p: p.cv + _CV.dn(p), per_mole=1),
    "density": Property(
        lambda p: 1.0 / p.v,
        lambda p: -p.v_dT / p.v**2,
        lambda p: -p.v_dP / p.v**2,
        lambda p: (p.v - p.partial_v) / p.v**2,
        per_mole=-1,
        doubts=PhaseTable.density_doubts,
        unit="mol/m³",
    ),
    "compressibilityFactor": Property(
        _z,
        lambda p: _z(p) * (p.v_dT / p.v - 1.0 / p.T),
        lambda p: _z(p) * (p.v_dP / p.v + 1.0 / p.P),
        lambda p: _z(p) * (p.partial_v / p.v - 1.0),
        doubts=PhaseTable.density_doubts,
    ),
    "molecularWeight": Property(
        lambda p: p.molar_mass,
        lambda p: 0.0 * p.T,
        lambda p: 0.0 * p.T,
        lambda p: p.compound_molar_mass - p.molar_mass,
        growth=lambda p: p.molar_mass,
        unit="g/mol",
    ),
    "compressibility": replace(
        _response(responses.compressibility, responses.compressibility_slope, "1/Pa"),
        note="-(dV/dP)/V at fixed T",
        doubts=responses.stiffness_doubts,
    ),
    "jouleThomsonCoefficient": _response(responses.joule_thomson, responses.joule_thomson_slope, "K/Pa"),
    "speedOfSound": replace(
        _response(responses.speed_of_sound, responses.speed_of_sound_slope, "m/s"), doubts=responses.stiffness_doubts
    ),
    "logFugacityCoefficient": Property(
        lambda p: p.ln_phi, lambda p: p.ln_phi_dT, lambda p: p.ln_phi_dP, lambda p: p.ln_phi_dn, is_vector=True
    ),
    "fugacityCoefficient": Property(
        lambda p: p.phi,
        lambda p: p.phi * p.ln_phi_dT,
        lambda p: p.phi * p.ln_phi_dP,
        lambda p: p.phi[..., None] * p.ln_phi_dn,
        is_vector=True,
    ),
    "logFugacity": Property(
        lambda p: p.ln_f,
        lambda p: p.ln_phi_dT,
        lambda p: p.partial_v / (R * p.T),
        lambda p: p.ln_phi_dn - 1.0 + np.where(_identity(p) == 1.0, 1.0 / p.x[..., None], 0.0),
        is_vector=True,
        growth=lambda p: np.ones_like(p.x),
        note="ln(f/Pa)",
    ),
    "fugacity": Property(
        lambda p: p.f,
        lambda p: p.f * p.ln_phi_dT,
        lambda p: p.f * p.partial_v / (R * p.T),
        lambda p: p.f[..., None] * (p.ln_phi_dn - 1.0) + np.where(_identity(p) == 1.0, (p.phi * p.P)[..., None], 0.0),
        is_vector=True,
        growth=lambda p: p.f,
        unit="Pa",
    ),
}


def _of(view: str, name: str) -> Property:
    """Return a property of the phase's `excess` or `mixing` part."""
    of = PROPERTIES[name]

    def through(formula: Formula) -> Formula:
        return lambda p: formula(getattr(p, view))

    return replace(of, value=through(of.value), dT=through(of.dT), dP=through(of.dP), dn=through(of.dn))


def _excess(name: str) -> Property:
    of, of_all = _of("excess", name), reference_states.of_all_compounds
    return replace(of, doubts=of_all if of.is_vector else reference_states.of_those_present, doubts_by_compound=of_all)


def _of_heat(of: Property) -> Property:
    """Add the doubt about a heat of mixing."""

    def both(doubts: Callable[[PhaseTable], Doubts] | None) -> Callable[[PhaseTable], Doubts]:
        return lambda p: (doubts(p) if doubts else {}) | p.mixing_heats.doubts(p)

    return replace(of, doubts=both(of.doubts), doubts_by_compound=both(of.doubts_by_compound))


def _activity(p: PhaseTable) -> Floats:
    return p.x * p.excess.phi


def _transport(of: PhaseTransport, unit: str) -> Property:
    slopes = (lambda p: of(p, BY_T)), (lambda p: of(p, BY_P)), (lambda p: of(p, BY_MOLES))
    return Property(of, *slopes, doubts=of.doubts, unit=unit, note="see [Transport](transport.md)")


def _kinematic_viscosity(p: PhaseTable) -> Floats:
    return VISCOSITY(p) * p.v * 1000.0 / p.molar_mass


def _kinematic_slope(by: str, slopes: Callable[[PhaseTable], responses.Slopes]) -> Formula:
    def slope(p: PhaseTable) -> Floats:
        d = slopes(p)
        return _kinematic_viscosity(p) * (VISCOSITY(p, by) / VISCOSITY(p) + d.v / p.v - d.molar_mass / p.molar_mass)

    return slope


PROPERTIES |= {
    "viscosity": _transport(VISCOSITY, "Pa s"),
    "thermalConductivity": _transport(CONDUCTIVITY, "W/(m K)"),
    "activityCoefficient": _excess("fugacityCoefficient"),
    "activity": Property(
        _activity,
        lambda p: _activity(p) * p.excess.ln_phi_dT,
        lambda p: _activity(p) * p.excess.ln_phi_dP,
        lambda p: _activity(p)[..., None] * (p.ln_phi_dn - 1.0) + _identity(p) * p.excess.phi[..., None],
        is_vector=True,
        growth=_activity,
        doubts=reference_states.of_all_compounds,
    ),
    "excessEnthalpy": _of_heat(_excess("enthalpy")),
    "excessEntropy": _of_heat(_excess("entropy")),
    "excessGibbsEnergy": _excess("gibbsEnergy"),
    "excessHelmholtzEnergy": _excess("helmholtzEnergy"),
    "excessInternalEnergy": _of_heat(_excess("internalEnergy")),
    "excessVolume": _excess("volume"),
    "mixingEnthalpy": replace(_of_heat(_of("mixing", "enthalpy")), note=OWN),
    "mixingHeatCapacity": replace(_of_heat(_of("mixing", "heatCapacityCp")), note=OWN),
    "heatCapacityRatio": replace(
        _response(responses.heat_capacity_ratio, responses.heat_capacity_ratio_slope, ""),
        note=f"Cp/Cv of the real fluid; {OWN}",
        doubts=responses.stiffness_doubts,
    ),
    "idealGasHeatCapacityRatio": replace(
        _response(responses.ideal_ratio, responses.ideal_ratio_slope, ""),
        note=f"Cp/(Cp - R) of the ideal gas at this T; {OWN}",
    ),
    "isentropicExponent": replace(
        _response(responses.isentropic_exponent, responses.isentropic_exponent_slope, ""),
        note=f"-(V/P)(dP/dV) at fixed S, the exponent of a nozzle or an orifice; {OWN}",
        doubts=responses.stiffness_doubts,
    ),
    "kinematicViscosity": Property(
        _kinematic_viscosity,
        _kinematic_slope(BY_T, responses.by_T),
        _kinematic_slope(BY_P, responses.by_P),
        _kinematic_slope(BY_MOLES, responses.by_amounts),
        doubts=VISCOSITY.doubts,
        unit="m²/s",
        note=f"`viscosity` over the density by mass; {OWN}",
    ),
    "grossHeatingValue": _heating_value("gross"),
    "netHeatingValue": _heating_value("net"),
}

SINGLE_PHASE = Registry(
    "single-phase property",
    PROPERTIES,
    SUFFIXES,
    absent="diffusionCoefficient dissociationConstant meanActivityCoefficient osmoticCoefficient pH pOH",
    aliases={  # of version 1.0
        "energy": "internalEnergy",
        "gibbsFreeEnergy": "gibbsEnergy",
        "helmholtzFreeEnergy": "helmholtzEnergy",
        "heatCapacity": "heatCapacityCp",
    },
)


@dataclass(frozen=True)
class Calculation:
    """One identifier on one basis."""

    of: Property
    formula: Formula
    by_composition: bool
    mass_power: int

    @property
    def needs_matrix(self) -> bool:
        return self.of.is_vector and self.by_composition

    @property
    def doubts(self) -> Callable[[PhaseTable], Doubts] | None:
        return (self.by_composition and self.of.doubts_by_compound) or self.of.doubts

    def __call__(self, phases: PhaseTable) -> Floats:
        with np.errstate(all="ignore"):  # ln 0 of an absent compound is rightly infinite
            values = self.formula(phases)
            if self.mass_power:
                values = values * (1000.0 / phases.molar_mass) ** self.mass_power
        return values if self.of.is_vector or self.by_composition else values[:, 0]


@lru_cache(maxsize=512)
def calculation(identifier: str, by_mass: bool, field: str) -> Calculation:
    of, suffix = SINGLE_PHASE.find(identifier, field)
    formulas = {"": of.value, BY_T: of.dT, BY_P: of.dP, BY_MOLES: of.dn}
    formulas |= {BY_FRACTION: of.normalised_slope, UNCONSTRAINED: of.unconstrained_slope}
    by_composition = suffix in (BY_MOLES, BY_FRACTION, UNCONSTRAINED)
    if by_composition and by_mass and of.per_mole:
        raise NotAvailable(f"{identifier!r} is defined on the mole basis only.", "basis")
    return Calculation(of, formulas[suffix], by_composition, of.per_mole * by_mass)


def calculations(names: str | Iterable[str], basis: str, field: str) -> dict[str, Calculation]:
    by_mass = is_by_mass(basis, "basis")
    return {name: calculation(name, by_mass, field) for name in identifiers(names, field)}
