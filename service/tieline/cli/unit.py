"""`tieline unit`."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from tieline.cli.connection import connect, with_credentials
from tieline.cli.options import ByMassOption, FeedOption, JsonOption, ServerOption
from tieline.cli.output import plain, say, show, show_json, show_table, warn, writing
from tieline.cli.packages import identity, load_kernels, open_package
from tieline.cli.plot_file import check_plot, save_plot
from tieline.cli.reports import Row
from tieline_api.errors import InvalidInput

if TYPE_CHECKING:
    from tieline_api.units import UnitKind


def _of_inlet(*names: str, example: str) -> Any:
    return Option(*names, metavar="QUANTITY", help=f"Of the first inlet: {example}")


@with_credentials
def unit(
    kind: Annotated[str | None, Argument(metavar="[KIND]", help="Such as separator or compressor.")] = None,
    package: Annotated[str | None, Argument(metavar="[PACKAGE]", help="A package file, or a name.")] = None,
    parameters: Annotated[
        list[str] | None, Argument(metavar="[NAME=VALUE]...", help="Such as outlet_pressure=120bar efficiency=78%.")
    ] = None,
    flow: Annotated[str | None, _of_inlet("--flow", example="100kmol/h, 2kg/s, 30t/h")] = None,
    T: Annotated[str | None, _of_inlet("-T", "--temperature", example="25degC")] = None,
    P: Annotated[str | None, _of_inlet("-P", "--pressure", example="60bar, 5barg")] = None,
    H: Annotated[str | None, _of_inlet("-H", "--enthalpy", example="-4.2kJ/mol")] = None,
    VF: Annotated[str | None, _of_inlet("--vf", "--VF", example="a vapour fraction, from 0 to 1")] = None,
    feed: FeedOption = None,
    inlet: Annotated[
        list[str] | None,
        Option(
            metavar="STREAM",
            help="One more inlet: 'flow=2kg/s T=80degC P=5bar z=water=1', or FILE.json:PORT from --json.",
        ),
    ] = None,
    by_mass: ByMassOption = False,
    validate: Annotated[bool, Option("--validate", help="Check the unit, and do not calculate it.")] = False,
    plot: Annotated[
        Path | None, Option(metavar="FILE", help="Draw the heating curves into a .png, .svg or .pdf file.")
    ] = None,
    curves: Annotated[
        Path | None,
        Option(metavar="FILE", help="Write the heating curves, with each phase's properties, as .csv or .xlsx."),
    ] = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """Calculate a unit operation.

    Alone, it lists the kinds. With a kind alone, it lists that kind's ports, parameters and results.
    A number without a unit is SI: K, Pa, W, W/K, mol/s.
    """
    from tieline.cli.unit_input import inlet_of, read_inlet, read_parameters
    from tieline_api.inputs import choice

    kinds = _kinds(server)
    if kind is None:
        if json:
            show_json(kinds)
        else:
            show_table(["kind", ""], ((each.name, each.description) for each in kinds.values()), text_columns=2)
        return
    described = kinds[choice(kind, tuple(kinds), "KIND")]
    typed = {"flow": flow, "T": T, "P": P, "H": H, "VF": VF, "z": ",".join(feed) if feed else None}
    first = {key: text for key, text in typed.items() if text is not None}
    if package is None and not (first or inlet or plot or curves or validate):
        (show_json if json else _show_kind)(described)
        return
    if package is None or ("=" in package and not Path(package).suffix[1:].isalpha()):
        raise InvalidInput(f"The package is missing. Write: tieline unit {described.name} PACKAGE NAME=VALUE ...")

    values = read_parameters(parameters or (), described)
    if plot is not None:
        check_plot(plot)
        _ask_for_curves("--plot", "draws", described, values)
    if curves is not None:
        _ask_for_curves("--curves", "writes", described, values)
    if "properties" in values and not (curves or json or validate):
        raise InvalidInput("properties are those of the heating curves. Add --curves FILE or --json.", "properties")
    with open_package(package, server) as fluid:
        inlets = [inlet_of(first, by_mass)] if first or not inlet else []
        inlets += [read_inlet(text, fluid.compounds, by_mass) for text in inlet or ()]
        load_kernels(fluid)
        if validate:
            verdict = fluid.validate_unit(kind, inlets, **values)
            if json:
                show_json(verdict)
            if not verdict:
                raise InvalidInput(verdict.message, verdict.field, verdict.quantities)
            say(f"The {described.name} is valid.")
            return
        result = fluid.unit(kind, inlets, **values)
    if plot is not None:
        from tieline.analysis.plots import heating_figure

        save_plot(plot, heating_figure(result, f"{result.kind.capitalize()} on {fluid.name or Path(package).stem}"))
    if curves is not None:
        from tieline.cli.curve_table import curve_rows
        from tieline.files.writer import write_table

        with writing(curves, "--curves") as draft:
            write_table(draft, curve_rows(result, fluid.compounds), "Heating curves")
    if json:
        show_json({"package": identity(fluid), **plain(result)})
    else:
        warn((*fluid.warnings, *result.warnings, *(text for each in result.curves if curves for text in each.warnings)))
        show(result.report.partition("\n\nWarning: ")[0])


def _kinds(server: str | None) -> dict[str, "UnitKind"]:
    if server is None:
        from tieline.operations import unit_kinds

        return unit_kinds()
    with connect(server) as client:
        return client.unit_kinds()


def _ask_for_curves(option: str, verb: str, kind: "UnitKind", values: dict[str, Any]) -> None:
    if not any(parameter.name == "intervals" for parameter in kind.parameters):
        raise InvalidInput(f"{option} {verb} heating curves, and the {kind.name} has none.", option)
    values["intervals"] = values.get("intervals") or 20


def _show_kind(kind: "UnitKind") -> None:
    show(f"{kind.description}\n")
    ports = ((port.name + "_1, ..." * port.multiple, port.direction, port.description) for port in kind.ports)
    show_table(["port", "direction", ""], ports, text_columns=3)
    show()
    show_table(["parameter", "give one of", "unit", "allowed", "default", ""], _parameter_rows(kind), text_columns=6)
    show()
    show_table(["result", "unit", ""], ((each.name, each.unit, each.description) for each in kind.results), 3)


def _parameter_rows(kind: "UnitKind") -> Iterator[Row]:
    for each in kind.parameters:
        yield (
            each.name,
            each.group,
            each.unit,
            each.allowed,
            "" if each.default is None else each.default,
            each.description,
        )
