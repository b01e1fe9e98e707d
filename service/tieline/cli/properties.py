"""`tieline properties`."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Annotated, Any, NamedTuple

from typer import Argument, Option

from tieline.cli.connection import with_credentials
from tieline.cli.feed import read_feed, read_words
from tieline.cli.options import (
    ByMassOption,
    FeedOption,
    JsonOption,
    PackageArgument,
    PressureOption,
    ServerOption,
    TemperatureOption,
)
from tieline.cli.output import show, show_json, show_table, warn
from tieline.cli.packages import AnyPackage, identity, load_kernels, open_package
from tieline.cli.reports import Row, phase_name, property_rows, state_text
from tieline.cli.specifications import read_option
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, weightiest_first

_USUAL_OF_A_PHASE = (
    "molecularWeight density compressibilityFactor enthalpy entropy heatCapacityCp heatCapacityCv speedOfSound "
    "jouleThomsonCoefficient viscosity thermalConductivity fugacityCoefficient"
)
_USUAL = {
    (True, True): _USUAL_OF_A_PHASE,
    (True, False): "vaporPressure heatOfVaporization volumeOfLiquid idealGasHeatCapacity",
    (False, True): "boilingPointTemperature",
    (False, False): "molecularWeight criticalTemperature criticalPressure acentricFactor normalBoilingPoint",
}
"""What is shown unasked, by whether T and P are given."""

_NEEDS = {"single-phase": "TP", "two-phase": "TP", "temperature": "T", "pressure": "P", "constant": ""}


class Found(NamedTuple):
    """The properties of one phase or of a pair: a column of the table."""

    heading: str
    about: dict[str, Any]
    values: Mapping[str, Any]


@with_credentials
def properties(
    package: PackageArgument,
    names: Annotated[
        list[str] | None, Argument(metavar="[NAMES]...", help="Identifiers, such as viscosity or vaporPressure.")
    ] = None,
    T: TemperatureOption = None,
    P: PressureOption = None,
    phase: Annotated[
        str | None, Option(metavar="LABEL", help="Take the feed as this phase, Vapor or Liquid, without a flash.")
    ] = None,
    basis: Annotated[str, Option(metavar="mole|mass", help="Give a phase's properties per mol or per kg.")] = "mole",
    feed: FeedOption = None,
    by_mass: ByMassOption = False,
    list_names: Annotated[bool, Option("--list", help="List the identifiers that the package has.")] = False,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """Show properties of each phase at T and P, or of the pure compounds.

    Without names, it shows the usual ones for what is given: T and P, one of them, or neither.
    """
    state = {keyword: read_option(keyword, text) for keyword, text in (("T", T), ("P", P)) if text is not None}
    z, z_basis = read_feed(feed), "mass" if by_mass else "mole"
    with open_package(package, server) as fluid:
        if list_names:
            _show_identifiers(fluid, json)
            return
        wanted = _sort_by_kind(read_words(names) or _usual(fluid, state), state)
        _refuse_unused(wanted, {"--phase": phase, "-z": feed, "--basis": basis != "mole"})
        if wanted.keys() != {"constant"}:
            load_kernels(fluid)
        warnings = list(fluid.warnings)
        phases, pairs = _of_phases(fluid, wanted, state, z, z_basis, phase, basis, warnings)
        pure = _of_compounds(fluid, wanted, state, warnings)
    if json:
        shown = {
            key: [{**each.about, "properties": each.values} for each in found]
            for key, found in (("phases", phases), ("pairs", pairs))
        }
        own = weightiest_first(each for each in warnings if each not in fluid.warnings)
        show_json({"package": identity(fluid), **state, "basis": basis, **shown, "compounds": pure, "warnings": own})
        return
    warn(warnings)
    if phases or pairs:
        show(state_text(state["T"], state["P"]))
    for found in filter(None, (phases, pairs)):
        show()
        show_table(["", "", *(each.heading for each in found)], _rows(found, fluid.compounds, basis), text_columns=2)
    if pure:
        if phases or pairs:
            show()
        _show_compounds(pure, wanted, fluid.compounds)


def _usual(fluid: AnyPackage, state: Mapping[str, float]) -> list[str]:
    names = _USUAL["T" in state, "P" in state].split()
    return [name for name in names if len(state) < 2 or fluid.can_calculate(name, "Vapor")]


def _sort_by_kind(names: Sequence[str], state: Mapping[str, float]) -> dict[str, list[str]]:
    """A name of two kinds, as molecularWeight is, takes the first whose state is given."""
    from tieline.package.identifiers import kinds_of

    wanted: dict[str, list[str]] = {}
    for name in dict.fromkeys(names):
        kinds = sorted(kinds_of(name), key=list(_NEEDS).index)
        kind = next((kind for kind in kinds if state.keys() >= set(_NEEDS[kind])), None)
        if kind is None:
            raise InvalidInput(f"{name} needs {' and '.join(f'-{keyword}' for keyword in _NEEDS[kinds[-1]])}.", "names")
        wanted.setdefault(kind, []).append(name)
    return wanted


def _refuse_unused(wanted: Mapping[str, list[str]], options: Mapping[str, object]) -> None:
    if options["--phase"] and "two-phase" in wanted:
        raise InvalidInput(f"{wanted['two-phase'][0]} is a property of two phases. Leave --phase out.", "phase")
    if not wanted.keys() & {"single-phase", "two-phase"}:
        for option in filter(options.get, options):
            raise InvalidInput(f"{option} has no bearing on pure compounds. For a mixture, give -T and -P.", option)


def _of_phases(
    fluid: AnyPackage,
    wanted: Mapping[str, list[str]],
    state: Mapping[str, float],
    z: Any,
    z_basis: str,
    label: str | None,
    basis: str,
    warnings: list[str],
) -> tuple[list[Found], list[Found]]:
    single, double = wanted.get("single-phase"), wanted.get("two-phase")
    if not (single or double):
        return [], []
    T, P = state["T"], state["P"]
    if single and label is not None:
        values = fluid.properties(single, T, P, z, label, basis, composition_basis=z_basis)
        warnings += values.warnings
        return [Found(label, {"label": label}, values)], []
    result = fluid.flash(z, T=T, P=P, composition_basis=z_basis)
    warnings += result.warnings
    phases, pairs = [], []
    for each in result.phases if single else ():
        values = fluid.properties(single or (), T, P, each.x, each.label, basis)
        warnings += values.warnings
        phases.append(Found(phase_name(each), {"label": each.label, "fraction": each.fraction, "x": each.x}, values))
    if double and len(result.phases) == 1:
        warnings.append(
            caution("one-phase", f"There is one phase at this state, so there is no {' or '.join(double)}.")
        )
    for first, second in combinations(result.phases, 2) if double else ():
        labels = (first.label, second.label)
        values = fluid.two_phase_properties(double or (), T, P, (first.x, second.x), labels)
        warnings += values.warnings
        pairs.append(Found("/".join(labels), {"labels": labels}, values))
    return phases, pairs


def _of_compounds(
    fluid: AnyPackage, wanted: Mapping[str, list[str]], state: Mapping[str, float], warnings: list[str]
) -> dict[str, Any]:
    found: dict[str, Any] = dict(fluid.constants(wanted["constant"])) if "constant" in wanted else {}
    for kind in ("temperature", "pressure"):
        if kind in wanted:
            values = fluid.compound_properties(wanted[kind], **{_NEEDS[kind]: state[_NEEDS[kind]]})
            warnings += values.warnings
            found |= values
    return found


def _rows(found: Sequence[Found], compounds: Sequence[str], basis: str) -> Iterator[Row]:
    if "fraction" in found[0].about:
        yield "phase fraction", "mol/mol", *(each.about["fraction"] for each in found)
    yield from property_rows([each.values for each in found], compounds, basis)


def _show_compounds(pure: Mapping[str, Any], wanted: Mapping[str, list[str]], compounds: Sequence[str]) -> None:
    from tieline.package.identifiers import unit_of

    units = {name: unit_of(name, kind) for kind, names in wanted.items() for name in names}
    headings = [f"{name} [{units[name]}]" if units[name] else name for name in pure]
    rows = ([compound, *(_cell(values[i]) for values in pure.values())] for i, compound in enumerate(compounds))
    show_table(["", *headings], rows)


def _cell(value: Any) -> str | float:
    return "-" if value is None or value != value else value if isinstance(value, str) else float(value)


def _show_identifiers(fluid: AnyPackage, json: bool) -> None:
    from tieline.package.identifiers import unit_of

    listed = {kind: fluid.property_names(kind) for kind in _NEEDS}
    if json:
        show_json(listed)
        return
    rows = [(name, unit_of(name, kind), kind) for kind, names in listed.items() for name in names if "." not in name]
    show_table(["identifier", "unit", "kind"], rows, text_columns=3)
