"""Validating and calculating a unit of any kind."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from tieline.operations.balances import audit
from tieline.operations.registry import unit_class, unit_kind
from tieline.operations.report import report
from tieline.operations.unit import Unit
from tieline.package.package import Package
from tieline_api.errors import TielineError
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
        warnings=(*unit.warnings, *_flash_warnings(unit)),
        report="",
    )
    return replace(result, report=report(result, described, package.compounds))


def _validated(package: Package, kind: str, inlets: Inlets, parameters: Mapping[str, object]) -> Unit:
    name, plain_inlets, given = plain_request(kind, inlets, parameters, package.matcher)
    unit = unit_class(name)(package, plain_inlets, given)
    unit.validate()
    return unit


def _flash_warnings(unit: Unit) -> Iterator[str]:
    """Give each warning once, with the ports that it holds at. The state of an empty stream is of no concern."""
    ports: dict[str, list[str]] = {}
    for stream in (*unit.inlets, *unit.outlets):
        for text in stream.state.warnings if stream.flow else ():
            ports.setdefault(text, []).append(stream.port)
    return (f"At {', '.join(names)}: {text}" for text, names in ports.items())
