"""`tieline flash`."""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from typer import Option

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
from tieline.cli.output import plain, show_json, warn
from tieline.cli.packages import identity, load_kernels, open_package
from tieline.cli.reports import show_flash
from tieline.cli.specifications import read_option, require_two
from tieline_api.errors import InvalidInput


def _quantity(*names: str, example: str) -> Any:
    return Option(*names, metavar="QUANTITY", help=example)


@contextmanager
def _collecting_seldom() -> Iterator[None]:
    """Python's search for cycles among numba's objects and a table's cells would take a third of the time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@with_credentials
@_collecting_seldom()
def flash(
    package: PackageArgument,
    T: TemperatureOption = None,
    P: PressureOption = None,
    H: Annotated[str | None, _quantity("-H", "--enthalpy", example="-4.2kJ/mol")] = None,
    S: Annotated[str | None, _quantity("-S", "--entropy", example="'-35 J/(mol K)'")] = None,
    V: Annotated[str | None, _quantity("-V", "--volume", example="0.35L/mol")] = None,
    U: Annotated[str | None, _quantity("-U", "--internal-energy", example="-6kJ/mol")] = None,
    VF: Annotated[
        str | None,
        Option("--vf", "--VF", metavar="FRACTION", help="Vapour fraction: 0 at the bubble point, 1 at the dew point."),
    ] = None,
    vf_by_mass: Annotated[bool, Option("--vf-by-mass", help="--vf is by mass, not by mole.")] = False,
    solution: Annotated[
        str, Option(metavar="normal|retrograde", help="Which of two states with this vapour fraction.")
    ] = "normal",
    feed: FeedOption = None,
    by_mass: ByMassOption = False,
    phases: Annotated[
        list[str] | None, Option(metavar="LABELS", help="The phases that may form.  [default: Vapor,Liquid,Liquid2]")
    ] = None,
    properties: Annotated[
        list[str] | None, Option(metavar="NAMES", help="More of each phase, such as heatCapacityCp,fugacity.")
    ] = None,
    derivatives: Annotated[bool, Option("--derivatives", help="Add derivatives by T, P and the feed.")] = False,
    table: Annotated[Path | None, Option(metavar="FILE", help="Flash each row of a CSV or Excel file.")] = None,
    column: Annotated[
        list[str] | None,
        Option(metavar="TAG=MEANING", help="What a heading of --table is: T, 'P [barg]', a compound or ignore."),
    ] = None,
    column_file: Annotated[Path | None, Option(metavar="FILE", help="A list of such tags and meanings.")] = None,
    output: Annotated[Path | None, Option("-o", "--output", metavar="FILE", help="Where --table writes.")] = None,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """Find the equilibrium state that meets two specifications.

    A number without a unit is SI: K, Pa, J/mol, J/(mol K), m3/mol.
    """
    texts = {"T": T, "P": P, "H": H, "S": S, "VF": VF, "V": V, "U": U}
    given: dict[str, Any] = {keyword: read_option(keyword, text) for keyword, text in texts.items() if text is not None}
    z = read_feed(feed)
    choices: dict[str, Any] = {
        "solution": solution,
        "phases": read_words(phases) if phases else None,
        "composition_basis": "mass" if by_mass else "mole",
        "vf_basis": "mass" if vf_by_mass else "mole",
    }
    if table is not None:
        if derivatives:
            raise InvalidInput("--derivatives is for a single flash. Leave it out with --table.")
        from tieline.cli.column_mapping import read_column_file, read_columns
        from tieline.cli.flash_table import flash_table
        from tieline.package.table.flasher import Options

        tags = read_column_file(column_file) if column_file else {}
        options = Options(read_columns(column or ()), tags, read_words(properties), z, given, choices)
        with open_package(package, server) as fluid:
            flash_table(fluid, table, options, output, json)
        return
    if column or column_file:
        raise InvalidInput("--column and --column-file go with --table.")
    if output is not None:
        raise InvalidInput("--output goes with --table. To keep a single flash, redirect it: > FILE.")
    require_two(list(given))
    with open_package(package, server) as fluid:
        load_kernels(fluid)
        result = fluid.flash(z, properties=read_words(properties), derivatives=derivatives, **given, **choices)
    if json:
        show_json({"package": identity(fluid), **plain(result)})
    else:
        warn((*fluid.warnings, *result.warnings))
        show_flash(result, fluid.compounds)
