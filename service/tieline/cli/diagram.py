"""`tieline diagram`, with a command for each kind."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option, Typer

from tieline.cli import diagram_tables as tables
from tieline.cli.connection import with_credentials
from tieline.cli.diagram_run import Run, in_si
from tieline.cli.feed import read_numbers
from tieline.cli.options import JsonOption, PackageArgument, ServerOption
from tieline.cli.output import plain, warn
from tieline.cli.packages import AnyPackage
from tieline.cli.plot_file import save_plot
from tieline_api.errors import InvalidInput, NotConverged, OutOfRange
from tieline_api.notices import as_notice, caution, note

if TYPE_CHECKING:
    from tieline_api.diagrams import BinaryDiagram

Compounds = Annotated[
    list[str] | None,
    Option(
        "-c",
        "--compounds",
        metavar="NAMES",
        help="The compounds to draw, in order, such as 'ethanol,water'. Without it, all of the package's.",
    ),
]
_T = Option("-T", metavar="QUANTITY", help="The temperature, such as 25degC.")
_P = Option("-P", metavar="QUANTITY", help="The pressure, such as 1atm.")
MaxPressure = Annotated[
    str | None, Option(metavar="QUANTITY", help="Where open lines and the plot end. Without it, lines end at 1000 bar.")
]
MinTemperature = Annotated[str | None, Option(metavar="QUANTITY", help="The lowest temperature to search.")]
Points = Annotated[bool, Option("--points", help="List every point of every line.")]
Plot = Annotated[Path | None, Option(metavar="FILE", help="Draw it into a .png, .svg or .pdf file.")]
Data = Annotated[Path | None, Option(metavar="FILE", help="A CSV file of measured points to lay over the plot.")]

app = Typer(help="Phase diagrams of two or three compounds.", no_args_is_help=True, rich_markup_mode=None)


@app.command()
@with_credentials
def pxy(
    package: PackageArgument,
    T: Annotated[str, _T],
    compounds: Compounds = None,
    max_pressure: MaxPressure = None,
    points: Points = False,
    plot: Plot = None,
    data: Data = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """Pressure against composition at one temperature."""
    run = Run(package, compounds, server, json, plot)
    _binary(run, points, data, T=T, max_pressure=max_pressure)


@app.command()
@with_credentials
def txy(
    package: PackageArgument,
    P: Annotated[str, _P],
    compounds: Compounds = None,
    min_temperature: MinTemperature = None,
    points: Points = False,
    plot: Plot = None,
    data: Data = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """Temperature against composition at one pressure."""
    run = Run(package, compounds, server, json, plot)
    _binary(run, points, data, P=P, min_temperature=min_temperature)


@app.command()
@with_credentials
def xy(
    package: PackageArgument,
    T: Annotated[str | None, _T] = None,
    P: Annotated[str | None, _P] = None,
    compounds: Compounds = None,
    points: Points = False,
    plot: Plot = None,
    data: Data = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """The vapour's composition against the liquid's, at -T or at -P."""
    run = Run(package, compounds, server, json, plot)
    _binary(run, points, data, as_xy=True, T=T, P=P)


@app.command()
@with_credentials
def azeotropes(
    package: PackageArgument,
    T: Annotated[str | None, _T] = None,
    P: Annotated[str | None, _P] = None,
    compounds: Compounds = None,
    plot: Plot = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """The azeotropes of every pair of compounds, at -T or at -P."""
    run, state = Run(package, compounds, server, json, plot), in_si(T=T, P=P)
    with run.open() as (fluid, names):
        names = names or list(fluid.compounds)
        pairs = [list(pair) for pair in combinations(names, 2)] or [names]
        if plot is not None and len(pairs) > 1:
            raise InvalidInput("--plot draws one pair. Name its two compounds with -c.", "plot")
        diagrams, warnings = _search_pairs(fluid, pairs, state)
    if run.plot is not None:
        from tieline.analysis.plots import binary_figure

        save_plot(run.plot, binary_figure(diagrams[0]))
    found = [{"compounds": each.compounds, **plain(point)} for each in diagrams for point in each.azeotropes]
    complete = len(diagrams) == len(pairs) and all(each.complete for each in diagrams)
    run.report(
        {"azeotropes": found, "complete": complete, "warnings": warnings}, lambda _: tables.show_azeotropes(diagrams)
    )


@app.command()
@with_credentials
def mixing(
    package: PackageArgument,
    T: Annotated[str, _T],
    P: Annotated[str, _P],
    compounds: Compounds = None,
    x1: Annotated[
        list[str] | None, Option("--x1", metavar="FRACTIONS", help="Mole fractions of the first compound: 0.25,0.5.")
    ] = None,
    plot: Plot = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """The enthalpy and heat capacity of mixing against composition."""
    run = Run(package, compounds, server, json, plot)
    curve = run.calculate("mixing_curve", x1=sorted(read_numbers(x1, "--x1")) or None, **in_si(T=T, P=P))
    if run.plot is not None:
        from tieline.analysis.plots import mixing_figure

        save_plot(run.plot, mixing_figure(curve))
    run.report(curve, tables.show_mixing_curve)


@app.command()
@with_credentials
def ternary(
    package: PackageArgument,
    T: Annotated[str, _T],
    P: Annotated[str, _P],
    compounds: Compounds = None,
    points: Points = False,
    plot: Plot = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """Binodal curves and tie lines of three compounds."""
    run = Run(package, compounds, server, json, plot)
    diagram = run.calculate("ternary_diagram", **in_si(T=T, P=P))
    if run.plot is not None:
        from tieline.analysis.plots import ternary_figure

        save_plot(run.plot, ternary_figure(diagram))
    run.report(diagram, lambda result: tables.show_ternary_diagram(result, points))


@app.command()
@with_credentials
def pt(
    package: PackageArgument,
    compounds: Compounds = None,
    min_temperature: MinTemperature = None,
    max_pressure: MaxPressure = None,
    points: Points = False,
    plot: Plot = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """A binary's critical and three-phase lines, and its type."""
    run = Run(package, compounds, server, json, plot)
    projection = run.calculate("pt_projection", **in_si(min_temperature=min_temperature, max_pressure=max_pressure))
    if run.plot is not None:
        from tieline.analysis.plots import projection_figure

        save_plot(run.plot, projection_figure(projection, max_pressure is not None))
    run.report(projection, lambda result: tables.show_projection(result, points))


def _binary(run: Run, points: bool, data: Path | None, as_xy: bool = False, **quantities: str | None) -> None:
    if data is not None and run.plot is None:
        raise InvalidInput("--data lays points over a picture, so it needs --plot FILE.", "data")
    diagram, measured = run.calculate("binary_diagram", **in_si(**quantities)), None
    if data is not None:
        from tieline.analysis.plots.measured import measured_points

        measured = measured_points(data, diagram, run.frozen["compounds"])
        warn(note("data-reading", text) for text in measured.notes)
    if run.plot is not None:
        from tieline.analysis.plots import binary_figure, xy_figure

        whole = quantities.get("max_pressure") is not None
        save_plot(run.plot, xy_figure(diagram, measured) if as_xy else binary_figure(diagram, measured, whole))
    if as_xy:
        diagram = replace(diagram, regions=tuple(each for each in diagram.regions if each.kind == "vapor-liquid"))
    run.report(diagram, lambda result: tables.show_binary_diagram(result, points))


def _search_pairs(
    fluid: AnyPackage, pairs: list[list[str]], state: dict[str, float]
) -> tuple[list["BinaryDiagram"], list[str]]:
    """Return the diagrams, and the warnings that bear on azeotropes. One pair's failure spares the others."""
    from tieline_api.diagrams import OPEN_REGION

    diagrams, warnings, failures = [], list[str](), []
    for pair in pairs:
        try:
            diagrams.append(diagram := fluid.binary_diagram(pair, **state))
            doubts = diagram.warnings if diagram.azeotropes or not diagram.complete else ()
        except (OutOfRange, NotConverged) as error:
            failures.append(error)
            doubts = (caution("diagram-failed", str(error), error.quantities),)
        warnings += [
            as_notice(text).reworded(f"{' + '.join(pair)}: {text}")
            for text in doubts
            if not text.startswith(OPEN_REGION)
        ]
    if not diagrams:
        raise failures[0]
    return diagrams, warnings
