"""The `Thermo` object: chemicals, stream properties and fugacities."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any, Self

import numpy as np
from thermosteam import Chemical, Chemicals, IdealMixture, Mixture, Thermo
from thermosteam.equilibrium.activity_coefficients import EOSActivityCoefficients

from tieline_api.errors import NotAvailable
from tieline_client.adapters.biosteam.equilibrium import Fugacities, Selection, redirect_solvers
from tieline_client.adapters.biosteam.volumes import redirect_volumes, require_fluid, volume_handle
from tieline_client.adapters.common import Package, accept, pass_on

_CONSTANTS = {
    "MW": "molecularWeight",
    "Tb": "normalBoilingPoint",
    "Tc": "criticalTemperature",
    "Pc": "criticalPressure",
    "omega": "acentricFactor",
    "Hf": "idealGasEnthalpyOfFormationAt25C",
}
_ATMOSPHERE = 101325.0


def create_thermo(package: Package) -> Any:
    """Return what `biosteam.settings.set_thermo` takes. The chemicals' IDs are the package's compound names."""
    accept(package)
    redirect_solvers()
    redirect_volumes()
    chemicals = Chemicals(_chemicals(package))
    chemicals.compile(skip_checks=True)
    if lacking := [each.ID for each in chemicals if each.Hf is None]:
        pass_on(
            [f"Hf, Hnet, LHV and HHV are NaN: no heat of formation is known for {', '.join(lacking)}. Give its hf."]
        )
    # BioSTEAM caches by class, so each package needs its own.
    phi = type("TielineFugacities", (Fugacities,), {"package": package})
    return Thermo(chemicals, mixture=TielineMixture(package, chemicals), Gamma=_NoActivities, Phi=phi, skip_checks=True)


def _chemicals(package: Package) -> Iterable[Any]:
    constants = package.constants(["casRegistryNumber", *_CONSTANTS.values()])
    for i, name in enumerate(package.compounds):
        known = {key: float(constants[each][i]) for key, each in _CONSTANTS.items() if np.isfinite(constants[each][i])}
        # Tieline's enthalpies start from the ideal gas, so the heats of formation must too.
        options = {"cache": False, "phase_ref": "g"}
        if cas := constants["casRegistryNumber"][i]:
            chemical = Chemical(name, search_ID=cas, MW=known["MW"], Hf=known.get("Hf"), **options)
        else:  # it has no formula from which BioSTEAM could work out the heating values
            alone = package.bulk({name: 1.0})
            heats = {"LHV": alone.net_heating_value, "HHV": alone.gross_heating_value}
            chemical = Chemical(name, search_db=False, **options, **known, **heats)
        chemical._V = volume_handle(package, i, known["Tc"])
        yield chemical


class _NoActivities(EOSActivityCoefficients):
    """This base class tells BioSTEAM to use fugacities for the liquid too. Asking for an instance would bypass them."""

    def __new__(cls, chemicals: object) -> Self:
        raise NotAvailable(
            "This calculation uses one of BioSTEAM's own activity-coefficient solvers, which Tieline does not feed. "
            "For two liquids, use stream.vlle."
        )


@lru_cache(maxsize=4096)
def _molar(package: Package, name: str, gas: bool, x: tuple[float, ...], T: float, P: float) -> float:
    if gas:
        return float(package.properties(name, T, P, x, "Vapor")[name])
    # BioSTEAM's one liquid may hold both oil and water, and must have the enthalpy that the flash gave it.
    liquids = package.flash(x, T=T, P=P, phases=("Liquid", "Liquid2"), properties=name).phases
    return float(sum(phase.fraction * phase.properties[name] for phase in liquids))


class TielineMixture(Mixture):
    """Properties of a phase. Given kmol/h, BioSTEAM expects a molar value in SI units times that flow."""

    include_excess_energies = True

    def __init__(self, package: Package, chemicals: Any) -> None:
        self._selection = Selection(package, chemicals)
        own = IdealMixture.from_chemicals(chemicals)
        self.MWs, self.Hvap, self.sigma, self.epsilon = own.MWs, own.Hvap, own.sigma, own.epsilon

    def from_chemicals(self, chemicals: Any) -> "TielineMixture":
        return TielineMixture(self._selection.package, chemicals)

    def _total(self, name: str, phase: str, mol: Any, T: float, P: float | None) -> float:
        amounts = self._selection.spread(mol)
        total = float(amounts.sum())
        if not amounts.any():
            return 0.0
        require_fluid(phase)
        x = tuple((amounts / total).tolist())
        return total * _molar(self._selection.package, name, phase == "g", x, T, _ATMOSPHERE if P is None else P)

    def H(self, phase: str, mol: Any, T: float, P: float) -> float:
        return self._total("enthalpy", phase, mol, T, P)

    def S(self, phase: str, mol: Any, T: float, P: float) -> float:
        return self._total("entropy", phase, mol, T, P)

    def Cn(self, phase: str, mol: Any, T: float, P: float | None = None) -> float:
        return self._total("heatCapacityCp", phase, mol, T, P)

    def V(self, phase: str, mol: Any, T: float, P: float) -> float:
        return self._total("volume", phase, mol, T, P)

    def mu(self, phase: str, mol: Any, T: float, P: float) -> float:
        return self._total("viscosity", phase, mol, T, P)

    def kappa(self, phase: str, mol: Any, T: float, P: float) -> float:
        return self._total("thermalConductivity", phase, mol, T, P)
