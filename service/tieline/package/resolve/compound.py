"""One entry of `compounds` as numbers: what it gives, and the rest from the databases or the fraction correlations."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from types import MappingProxyType
from typing import Any

from tieline.compounds import joback
from tieline.compounds.correlations import Correlation
from tieline.compounds.formula import atoms, is_hydrocarbon
from tieline.compounds.heat_capacity import HeatCapacityFit, heat_capacity_curve
from tieline.compounds.identity import Identity, find_by_cas, find_plainly, identify
from tieline.compounds.lookup import Constants, look_up, measured_isomer
from tieline.compounds.shorthand import carbon_number, is_carbon_group, names_a_mixture
from tieline.constants import T_REFERENCE
from tieline.files.stored_warnings import by_wording
from tieline.numerics.rounding import rounded
from tieline.package.definition.compound import CompoundDefinition
from tieline.package.definition.document import PackageDefinition
from tieline.package.resolve.curves import given_curves, tabulated_curves
from tieline.package.resolve.fraction import estimate_fraction
from tieline.package.resolve.joback import estimate_from_groups
from tieline.package.resolve.matched_omega import with_omega_matched
from tieline.package.resolved_compound import CONSTANT_KEYS, GIVEN, IDENTITY_KEYS, REQUIRED_KEYS, ResolvedCompound
from tieline.petroleum.estimation import DEFINING_KEYS
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution


def resolve_compound(
    entry: CompoundDefinition, field: str, package: PackageDefinition, warnings: list[str]
) -> ResolvedCompound:
    """Return the entry's constants, and add what was assumed to `warnings`. A given value is never replaced."""
    given = _given_constants(entry)
    labels = {key: value for key in IDENTITY_KEYS if (value := getattr(entry, key)) is not None}
    notes: list[str] = []
    found: Constants = {}
    identity, is_fraction = None, False
    if entry.joback_groups:
        found = estimate_from_groups(entry.joback_groups, given, field, notes)
        labels = {"formula": joback.formula(entry.joback_groups)} | labels
    elif not given.keys() >= set(REQUIRED_KEYS):
        if is_fraction := _is_fraction(entry, notes):
            methods = package.fraction_methods | entry.fraction_methods
            found = estimate_fraction(given, methods, package.model, field, notes)
        else:
            identity = _identify(entry, field, notes)
            found = look_up(identity)
            if entry.tb and ("tb" not in found or found["tb"].doubt):
                found = look_up(identity, entry.tb)
            labels = {key: value for key in IDENTITY_KEYS if (value := getattr(identity, key))} | labels
            _check_not_a_cut(entry, identity, found, field)
            _check_complete({**found, **given}, identity, field)
            if not (given.keys() & {"tc", "pc", "omega", "tb"} or entry.omega_a or entry.omega_b or identity.is_wax):
                found = with_omega_matched(found, package.model)
    if entry.fraction_methods and not is_fraction:
        raise InvalidInput(
            f"{field}.fraction_methods of {entry.name!r:.80} has no use: it is for a petroleum fraction whose "
            "constants are estimated from two of tb, sg and molar_mass.",
            f"{field}.fraction_methods",
        )

    found = {key: each for key, each in _with_given_hf(found, given).items() if key not in given}
    notes += [by_wording(each.doubt).reworded(f"{each.doubt}.") for each in found.values() if each.doubt]
    warnings += [by_wording(each).reworded(f"{entry.name}: {each}") for each in notes]
    values: dict[str, Any] = given | labels | {key: _rounded(each.value) for key, each in found.items()}
    sources = {
        key: found[key].source if key in found else entry.sources.get(key, GIVEN)
        for key in CONSTANT_KEYS
        if key in values
    }
    compound = ResolvedCompound(entry.name, amount=entry.amount, sources=MappingProxyType(sources), **values)
    _check_together(compound, given, field)
    return _with_curves(compound, entry, identity, field)


def _with_given_hf(found: Constants, given: Mapping[str, Any]) -> Constants:
    """Move gf with a given hf, since the entropy of formation, their difference, has not changed."""
    if "hf" not in given or "gf" not in found:
        return found
    known: dict[str, Any] = {key: each.value for key, each in found.items()}
    return {**found, "gf": replace(found["gf"], value=known["gf"] + given["hf"] - known["hf"])}


def _with_curves(
    compound: ResolvedCompound, entry: CompoundDefinition, identity: Identity | None, field: str
) -> ResolvedCompound:
    found = tabulated_curves(identity, compound) if identity else {}
    given = given_curves(entry, compound, field)
    curves: dict[str, Any] = {key: _rounded(each.value) for key, each in found.items()} | given
    sources = {key: entry.sources.get(key, GIVEN) if key in given else found[key].source for key in curves}
    return replace(compound, sources=MappingProxyType({**compound.sources, **sources}), **curves)


def _given_constants(entry: CompoundDefinition) -> dict[str, Any]:
    given = {key: value for key in CONSTANT_KEYS if (value := getattr(entry, key)) is not None}
    if fit := entry.cp_ig:
        given["cp_ig"] = HeatCapacityFit(fit.form, tuple(fit.coefficients), fit.t_min, fit.t_max)
    return given


def _is_fraction(entry: CompoundDefinition, notes: list[str]) -> bool:
    """Two of tb, sg and molar_mass make a fraction, unless the name is plainly that of something else."""
    count = sum(getattr(entry, key) is not None for key in DEFINING_KEYS)
    if entry.cas is not None or count == 0:
        return False
    if names_a_mixture(entry.name) or (is_carbon_group(entry.name) and (carbon_number(entry.name) or 0) >= 6):
        return True
    if count == 1:
        return False
    namesake = find_plainly(entry.name)
    if namesake is None or is_carbon_group(entry.name):
        return True
    if not is_hydrocarbon(namesake.formula) or atoms(namesake.formula)["C"] < 5:
        return False
    notes.append(
        caution(
            "name-assumed",
            "taken as a petroleum fraction, because it gives two of tb, sg and molar_mass. "
            f'For the pure compound, add cas = "{namesake.cas}".',
        )
    )
    return True


def _check_not_a_cut(entry: CompoundDefinition, identity: Identity, found: Constants, field: str) -> None:
    """Cuts numbered C1, C2 and so on would otherwise become methane and ethane with a new boiling point."""
    listed = found["tb"].value if "tb" in found else None
    may_be_a_cut = entry.cas is None and (entry.sg or entry.molar_mass)
    if may_be_a_cut and entry.tb and isinstance(listed, float) and abs(entry.tb / listed - 1.0) > 0.05:
        raise InvalidInput(
            f"{field}.name: {entry.name!r:.80} stands for {identity}, which boils at {listed:.4g} K, not at "
            f'{entry.tb:.4g} K. Call a petroleum fraction something else, such as "cut {entry.name:.20}".',
            f"{field}.name",
        )


def _identify(entry: CompoundDefinition, field: str, notes: list[str]) -> Identity:
    if entry.cas is not None:
        if identity := find_by_cas(entry.cas):
            return identity
        raise InvalidInput(f"{field}.cas: no compound has the CAS number {entry.cas!r:.40}.", f"{field}.cas")
    try:
        match = identify(entry.name, f"{field}.name")
    except InvalidInput as error:
        missing = [key for key in REQUIRED_KEYS if getattr(entry, key) is None]
        if len(missing) > 2:
            raise
        raise InvalidInput(
            f"{field}.{missing[0]} is missing, and it cannot be looked up. {error}", f"{field}.{missing[0]}"
        ) from None
    if not match.certain:
        notes.append(caution("name-assumed", f"taken to be {match.identity}."))
    return match.identity


def _rounded(value: float | HeatCapacityFit | Correlation) -> Any:
    cut = partial(rounded, digits=11)
    if isinstance(value, HeatCapacityFit | Correlation):
        ends: dict[str, Any] = {key: cut(T) for key in ("t_min", "t_max") if (T := getattr(value, key)) is not None}
        return replace(value, coefficients=tuple(map(cut, value.coefficients)), **ends)
    return cut(value)


def _check_complete(constants: Mapping[str, object], identity: Identity, field: str) -> None:
    if missing := [key for key in REQUIRED_KEYS if key not in constants]:
        isomer = measured_isomer(identity.cas)
        raise InvalidInput(
            f"{field}.{missing[0]} is missing: the databases have no credible {', '.join(missing)} for {identity}. "
            f"Give {'them' if len(missing) > 1 else 'it'} in the package, or give joback_groups and tb."
            + (f' They do have its stereoisomer, cas = "{isomer}".' if isomer else ""),
            f"{field}.{missing[0]}",
        )


def _check_together(compound: ResolvedCompound, given: Mapping[str, object], field: str) -> None:
    if compound.tb is not None and compound.tb >= compound.tc:
        key = "tb" if "tb" in given else "tc"
        raise InvalidInput(
            f"{field}.{key} of {compound.name!r:.80}: tb ({compound.tb:g} K) must be below tc ({compound.tc:g} K). "
            "A bare number is in K.",
            f"{field}.{key}",
        )
    cp = float(heat_capacity_curve(compound.cp_ig, f"{field}.cp_ig")(T_REFERENCE))
    # Hydrogen has the most per gram, 14.3 J/(g K).
    if cp > 200.0 + 15.0 * compound.molar_mass:
        raise InvalidInput(
            f"{field}.cp_ig of {compound.name!r:.80} gives {cp:.4g} J/(mol K) at 25 degC, which no gas of "
            f"{compound.molar_mass:g} g/mol has. The coefficients must give J/(mol K), not per kmol or per kg.",
            f"{field}.cp_ig",
        )
