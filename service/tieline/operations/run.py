"""Validating and calculating a unit of any kind."""

from collections.abc import Mapping
from dataclasses import replace

from tieline.operations import doubts
from tieline.operations.balances import audit
from tieline.operations.registry import unit_class, unit_kind
from tieline.operations.report import report
from tieline.operations.unit import Unit
from tieline.package.package import Package
from tieline_api.errors import TielineError
from tieline_api.notices import weightiest_first
from tieline_api.units import Inlets, UnitResult, Validation, plain_request


def validate(package: Package, kind: str, inlets: Inlets, parameters: Mapping[str, object]) -> Validation:
    """Check the parameters and the inlets, and that they suit each other, without calculating the outlets."""
    try:
        _validated(package, kind, inlets, parameters)
    except TielineError as error:
        return Validation.failed(error)
    return Validation(True)


def calculate(package: Package, kind: str, inlets: Inlets, parameters: Mapping[str, object]) -> UnitResult:
    """Validate a unit, calculate it and audit its balances."""
    unit = _validated(package, kind, inlets, parameters)
    unit.calculate()
    audit(unit)
    described = unit_kind(kind)
    found = {each.name: unit.results[each.name] for each in described.results if each.name in unit.results}
    result = UnitResult(
        kind=described.name,
        inlets=tuple(unit.inlets),
        outlets=tuple(unit.outlets),
        results={name: float(value) + 0.0 for name, value in found.items()},  # adding 0 turns -0.0 into 0.0
        curves=tuple(unit.curves),
        assumptions=tuple(unit.assumptions),
        warnings=weightiest_first((*unit.warnings, *doubts.of_mixing(unit), *doubts.of_flashes(unit))),
        report="",
    )
    return replace(result, report=report(result, described, package.compounds))


def _validated(package: Package, kind: str, inlets: Inlets, parameters: Mapping[str, object]) -> Unit:
    name, plain_inlets, given = plain_request(kind, inlets, parameters, package.matcher)
    unit = unit_class(name)(package, plain_inlets, given)
    unit.validate()
    return unit
