"""`tieline fit`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from tieline.cli.connection import connect, with_credentials
from tieline.cli.options import JsonOption, PackageArgument, ServerOption
from tieline.cli.output import check_not_an_input, plain, say, show_json, warn
from tieline.cli.package_output import ForceOption, OutputOption, check_output, write_package
from tieline.cli.packages import AnyPackage, identity, load_kernels, open_package
from tieline.cli.plot_file import check_plot, save_plot
from tieline.cli.progress import ProgressBar

if TYPE_CHECKING:
    from tieline_api.fit import FitResult


@with_credentials
def fit(
    package: PackageArgument,
    data: Annotated[
        list[Path] | None,
        Argument(metavar="DATA", help="Tables or ThermoML files. Without any, an activity model is fitted to UNIFAC."),
    ] = None,
    parameters: Annotated[
        list[str] | None,
        Option(
            "-p",
            "--parameter",
            metavar="NAME",
            help="What to fit; repeat it for more. kij, kji, activity, henry, groups, alpha, model_alpha, omega, tc, "
            "pc or shift, each with an optional target, as in kij:methane+ethane. Without it, what suits the data.",
        ),
    ] = None,
    objective: Annotated[
        str | None, Option(metavar="BY", help="pressure, temperature, density or composition.")
    ] = None,
    loss: Annotated[str | None, Option(metavar="KIND", help="squares, or absolute deviations.")] = None,
    output: OutputOption = None,
    force: ForceOption = False,
    points: Annotated[bool, Option("--points", help="List the deviation of every point.")] = False,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Draw the fit into a .png, .svg or .pdf file.")] = None,
    time_limit: Annotated[float | None, Option(metavar="SECONDS", help="When to give up; 300 by default.")] = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """Fit parameters of a package to measured points."""
    from tieline.analysis.fit import read_measurements
    from tieline.cli.fit_report import show_fit
    from tieline_api.fit import TIME_LIMIT

    if output is not None:
        check_output(output, force)
    check_plot(plot)
    time_limit = TIME_LIMIT if time_limit is None else time_limit
    measured = [read_measurements(path) for path in data or ()] or None
    with open_package(package, server) as fluid, _fitter(fluid, server) as (run, build):
        if output is not None:
            check_not_an_input(output, "--output")
        result = run(fluid, measured, parameters, objective=objective, loss=loss, time_limit=time_limit)
        if json:
            show_json({"package": identity(fluid), **plain(result)})
        else:
            for note in result.notes:
                say(f"Note: {note}")
            warn((*result.definition.get("warnings", ()), *result.warnings))
            show_fit(result, points)
        if output is not None:
            write_package(output, result.definition)
        if plot is not None:  # last, so that a fault here loses no fit
            from tieline.analysis.plots import fit_figure

            save_plot(plot, fit_figure(result, fluid, build(result.definition)))


@contextmanager
def _fitter(
    fluid: AnyPackage, server: str | None
) -> Iterator[tuple[Callable[..., "FitResult"], Callable[[dict[str, Any]], AnyPackage]]]:
    """Yield the function that fits and the one that builds a package, in process or on the server."""
    if server is not None:
        with connect(server) as client:
            yield client.fit, client.create_package
        return
    from tieline import Package
    from tieline.analysis.fit import fit as fit_here

    def run(*arguments: Any, **options: Any) -> "FitResult":
        with ProgressBar("Fitting") as bar:
            return fit_here(
                *arguments, **options, progress=lambda tried, best: bar(tried, None, f"objective {best:.5g}")
            )

    load_kernels(fluid)
    yield run, Package.from_dict
