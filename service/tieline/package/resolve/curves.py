"""A compound's saturation and transport curves: those that it gives, checked, and the rest from the databases."""

from dataclasses import replace

from tieline.compounds.antoine import EVERY_UNITS, SI_UNITS, antoine_in_si
from tieline.compounds.correlations import FORMS, Correlation
from tieline.compounds.curve_checks import faults, objection
from tieline.compounds.curve_estimates import LOWEST_TR, Landmarks, estimate_vapor_pressure
from tieline.compounds.identity import Identity
from tieline.compounds.isomers import ordinary_form
from tieline.compounds.lookup import look_up_curves
from tieline.compounds.sourced import Sourced
from tieline.compounds.transport_sources import find_transport
from tieline.package.definition.compound import CompoundDefinition
from tieline.package.definition.curves import CurveDefinition
from tieline.package.resolved_compound import CURVE_KEYS, ResolvedCompound
from tieline_api.errors import InvalidInput

_COLDEST, _HOTTEST = 1.0, 2e4
"""What a document accepts as a temperature, and so what a frozen range has to stay within."""

_HOT_GAS = 1000.0

_UNITS = {
    "psat": "The coefficients must give Pa from T in K.",
    "hvap": "The coefficients must give J/mol, not J/kmol or kJ/mol.",
    "liquid_volume": "The coefficients must be in mol and m3: A of dippr105 is in mol/m3, not kmol/m3 or kg/m3.",
    **dict.fromkeys(("liquid_viscosity", "vapor_viscosity"), "The coefficients must give Pa s, not cP, from T in K."),
    **dict.fromkeys(("liquid_conductivity", "vapor_conductivity"), "The coefficients must give W/(m K) from T in K."),
    "surface_tension": "The coefficients must give N/m, not mN/m or dyn/cm, from T in K.",
}


def tabulated_curves(identity: Identity, compound: ResolvedCompound) -> dict[str, Sourced[Correlation]]:
    """Return the databases' curves, less any that the given constants contradict outright.

    They are chosen by the databases' own constants, so that tuning tc or pc does not change which one is used.
    """
    known, found = look_up_curves(identity, compound.landmarks)
    if not compound.is_water:  # water has the IAPWS formulations, which no fit improves on
        found = {**found, **find_transport(replace(identity, cas=ordinary_form(identity.cas)), known)}
    return {
        key: each
        for key, each in found.items()
        if not objection(key, each.value, compound.landmarks) or objection(key, each.value, known)
    }


def given_curves(entry: CompoundDefinition, compound: ResolvedCompound, field: str) -> dict[str, Correlation]:
    given = {key: definition for key in CURVE_KEYS if (definition := getattr(entry, key)) is not None}
    return {key: _checked(key, definition, compound, f"{field}.{key}") for key, definition in given.items()}


def _checked(key: str, definition: CurveDefinition, compound: ResolvedCompound, field: str) -> Correlation:
    coefficients, known = _coefficients(definition, compound, field), compound.landmarks
    named = dict(zip(FORMS[definition.form].names, coefficients, strict=True))
    for name in ("tc", "pc", "vc", "ZRA"):
        if named.get(name, 1.0) <= 0.0:
            where = f"{field}.coefficients"
            raise InvalidInput(f"{where} are {', '.join(named)}, and {name} must be positive.", where)
    tc = named.get("tc", compound.tc)
    t_max = definition.t_max or min(max(tc, _HOT_GAS) if key.startswith("vapor") else tc, _HOTTEST)
    t_min = definition.t_min or max(min(LOWEST_TR * tc, 0.9 * t_max), _COLDEST)
    if t_min >= t_max:
        raise InvalidInput(f"{field} must have t_min below t_max; got {t_min:g} and {t_max:g} K.", field)

    stated = Correlation(definition.form, coefficients, t_min, t_max)
    curve = _trimmed(key, _in_units(stated, definition.units), definition, known)
    if reason := objection(key, curve, known):
        advice = _antoine_advice(stated, definition, known) if curve.form == "antoine" else _UNITS[key]
        raise InvalidInput(f"{field} of {compound.name!r:.80} {reason}. {advice}", field)
    return curve


def _coefficients(definition: CurveDefinition, compound: ResolvedCompound, field: str) -> tuple[float, ...]:
    """Return the coefficients, with the compound's own constants where the list stops short of them."""
    form, given = FORMS[definition.form], tuple(definition.coefficients)
    if len(given) == len(form.own):
        constants = [getattr(compound, key) for key in form.constants]
        given += tuple(constant for constant in constants if constant is not None)
    if len(given) != len(form.names):
        optional = f" Leave out {', '.join(form.constants)} to use the compound's own." if form.constants else ""
        raise InvalidInput(
            f"{field}.coefficients must be {', '.join(form.names)} in the {definition.form} form; "
            f"got {len(definition.coefficients)} numbers.{optional}",
            f"{field}.coefficients",
        )
    return given


def _in_units(curve: Correlation, units: str | None) -> Correlation:
    return curve if units is None else replace(curve, coefficients=antoine_in_si(curve.coefficients, units))


def _trimmed(key: str, curve: Correlation, definition: CurveDefinition, known: Landmarks) -> Correlation:
    """Move in each end that the document leaves open, to where the formula is still physical."""
    T, middle = faults(key, curve), curve.nearest(known.best_known_t)
    below, above, margin = T[middle > T], T[middle < T], 0.02 * (curve.t_max - curve.t_min)
    if below.size and definition.t_min is None:
        curve = replace(curve, t_min=min(float(below[-1] + margin), middle))
    if above.size and definition.t_max is None:
        curve = replace(curve, t_max=max(float(above[0] - margin), middle))
    return curve


def _antoine_advice(stated: Correlation, definition: CurveDefinition, known: Landmarks) -> str:
    T = known.best_known_t
    expected = float(estimate_vapor_pressure(known).value(T))
    readings = {units: _trimmed("psat", _in_units(stated, units), definition, known) for units in EVERY_UNITS}
    fitting = [units for units, curve in readings.items() if not objection("psat", curve, known)]
    read_as = f"The constants were read as log P = A - B/(T + C) in units = {definition.units or SI_UNITS!r}."
    if not fitting:
        return f"{read_as} State the units of their table, as in units = 'log10 mmHg degC', and check the sign of B."
    best = min(fitting, key=lambda units: abs(float(readings[units](T)) - expected))
    return f"{read_as} They would fit with units = {best!r}: check that against their table."
