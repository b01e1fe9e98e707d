"""The keys of one entry of `compounds`."""

import numbers
from collections.abc import Mapping
from typing import Annotated

from pydantic import (
    BeforeValidator,
)

from tieline.compounds.heat_capacity import FORMS
from tieline.package.definition.curves import (
    HeatOfVaporizationDefinition,
    LiquidVolumeDefinition,
    TransportDefinition,
    VaporPressureDefinition,
)
from tieline.package.definition.fields import (
    IS_LIST,
    Number,
    Table,
    Temperature,
    Text,
    as_list,
    between,
    finite_number,
    meant,
    option,
)
from tieline.package.definition.joback_groups import JobackGroups
from tieline.package.definition.model_keys import CompoundModelKeys
from tieline.petroleum.choices import PACKAGE_METHODS, read_choices
from tieline.petroleum.limits import gravity_hint
from tieline_api.errors import InvalidInput


def _amount(value: object) -> float:
    if (amount := finite_number(value)) < 0.0:
        raise InvalidInput(f" must not be negative; got {amount:g}.")
    return amount


def _gravity(value: object) -> float:
    if not 0.05 <= (sg := finite_number(value)) <= 3.5:
        raise InvalidInput(f" is a specific gravity (water = 1) and cannot be {sg:g}.{gravity_hint(sg)}")
    return sg


FractionMethods = Annotated[dict[str, str], BeforeValidator(lambda value: read_choices(value, PACKAGE_METHODS, ""))]


class HeatCapacityDefinition(Table):
    form: Annotated[str, option(*FORMS)] = "polynomial"
    coefficients: Annotated[list[Number], IS_LIST]
    t_min: Temperature | None = None
    t_max: Temperature | None = None

    @classmethod
    def expand(cls, value: object) -> object:
        if isinstance(value, Mapping):
            return value
        return {"coefficients": [value] if isinstance(value, numbers.Real) else as_list(value)}


class CompoundDefinition(CompoundModelKeys):
    name: Text
    amount: Annotated[float, BeforeValidator(_amount)] | None = None
    molar_mass: Annotated[float, between(1.0, 1e5, "molar_mass")] | None = None
    tc: Temperature | None = None
    pc: Annotated[float, between(1e4, 1e10, "pressure")] | None = None
    omega: Annotated[float, between(-0.6, 5.0)] | None = None
    cp_ig: HeatCapacityDefinition | None = None
    tb: Temperature | None = None
    vc: Annotated[float, between(1e-5, 0.03, "molar_volume")] | None = None
    sg: Annotated[float, BeforeValidator(_gravity)] | None = None
    hf: Annotated[float, between(-1e9, 1e9, "molar_energy")] | None = None
    gf: Annotated[float, between(-1e9, 1e9, "molar_energy")] | None = None
    tm: Temperature | None = None
    hfus: Annotated[float, between(0.0, 1e7, "molar_energy")] | None = None
    psat: VaporPressureDefinition | None = None
    hvap: HeatOfVaporizationDefinition | None = None
    liquid_volume: LiquidVolumeDefinition | None = None
    liquid_viscosity: TransportDefinition | None = None
    vapor_viscosity: TransportDefinition | None = None
    liquid_conductivity: TransportDefinition | None = None
    vapor_conductivity: TransportDefinition | None = None
    surface_tension: TransportDefinition | None = None
    joback_groups: JobackGroups | None = None
    fraction_methods: FractionMethods = {}
    cas: Text | None = None
    formula: Text | None = None
    iupac_name: Text | None = None
    smiles: Text | None = None
    sources: dict[Text, Text] = {}

    advice = (
        meant("molar_mass", "mw", "m", "molecular_weight", "molar_weight")
        | meant("amount", "z", "x", "fraction", "mole_fraction", "moles")
        | meant("omega", "w", "acentric", "acentric_factor")
        | meant("tb", "nbp", "boiling_point")
        | meant("tc", "critical_temperature")
        | meant("pc", "critical_pressure")
        | meant("sg", "density", "gravity", "specific_gravity")
        | meant("psat", "antoine", "wagner", "vapor_pressure", "vapour_pressure")
        | meant("hvap", "heat_of_vaporization", "heat_of_vaporisation", "latent_heat")
        | meant("liquid_viscosity", "viscosity", "mu")
        | meant("liquid_conductivity", "conductivity", "thermal_conductivity")
        | meant("surface_tension", "sigma", "parachor")
        | meant("fraction_methods", "method", "methods", "correlation", "correlations")
        | {"api": "Give 'sg', which is 141.5/(API + 131.5)."}
    )

    @classmethod
    def expand(cls, value: object) -> object:
        return {"name": value} if isinstance(value, str) else value
