"""`tieline assay`."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from tieline.cli.assay_options import PerFile, added_compounds, read_amounts, read_assays, read_cuts, read_methods
from tieline.cli.assay_report import cut_rows, show_characterization
from tieline.cli.connection import with_credentials
from tieline.cli.options import JsonOption, ServerOption
from tieline.cli.output import say, show_json, warn, writing
from tieline.cli.package_output import OutputOption, check_new_file, check_output, write_package
from tieline.cli.petroleum_calls import built_package, petroleum_calls
from tieline.cli.plot_file import check_plot, save_plot
from tieline.files.replacing import note_input
from tieline_api.errors import InvalidInput


def _per_file(metavar: str, text: str) -> Any:
    return Option(metavar=metavar, help=text)


@with_credentials
def assay(
    files: Annotated[
        list[Path],
        Argument(
            metavar="FILE...",
            help="A table of percent distilled and temperature, as text or .xlsx. Several files make a blend; then "
            "give each option that describes an oil once for all, or once for each file, with - for none.",
        ),
    ],
    sg: Annotated[list[str] | None, _per_file("NUMBER", "Specific gravity of the whole oil, 60/60 degF.")] = None,
    api: Annotated[list[str] | None, _per_file("NUMBER", "Or its API gravity.")] = None,
    curve: Annotated[list[str] | None, _per_file("KIND", "tbp, d86, d1160, d2887 or efv.")] = None,
    basis: Annotated[list[str] | None, _per_file("BY", "Of the percents: volume, mass or mole.")] = None,
    pressure: Annotated[list[str] | None, _per_file("QUANTITY", "Of the temperatures, as in 10mmHg or 1atm.")] = None,
    conversion: Annotated[list[str] | None, _per_file("METHOD", "To TBP: daubert94, riazi86 or none.")] = None,
    light_ends: Annotated[
        list[str] | None, _per_file("FILE", "A table of compounds and their percent of the whole oil.")
    ] = None,
    gravity: Annotated[list[str] | None, _per_file("METHOD", "Of the cuts: watson-light, watson or sahhaf.")] = None,
    pna: Annotated[list[str] | None, _per_file("P,N,A", "Paraffins, naphthenes and aromatics, for sahhaf.")] = None,
    density_curve: Annotated[
        list[str] | None, _per_file("FILE", "A table of gravities by mid percent or by boiling point.")
    ] = None,
    molar_mass: Annotated[list[str] | None, _per_file("QUANTITY", "Of the whole oil, if measured, in g/mol.")] = None,
    sheet: Annotated[list[str] | None, _per_file("NAME", "Which sheet of a workbook holds the curve.")] = None,
    cuts: Annotated[
        str,
        Option(
            metavar="HOW",
            help="A count; temperatures, as in 150,250,350degC; products with their ends, as in "
            "naphtha=175degC,distillate=350degC,residue; or a scheme: products, graded, carbon-number[:LAST] or "
            "edmister[:COUNT].",
        ),
    ] = "20",
    method: Annotated[
        list[str] | None,
        Option(metavar="ID", help="Replace correlations: kl for M, Tc and Pc, or as in molar_mass=api,omega=kl."),
    ] = None,
    amounts: Annotated[str | None, Option(metavar="A,B,...", help="How much of each oil a blend has.")] = None,
    blend_basis: Annotated[str, Option(metavar="BY", help="Of the amounts: volume, mass or mole.")] = "volume",
    keep_apart: Annotated[bool, Option("--keep-apart", help="Give each oil of a blend cuts of its own.")] = False,
    name: Annotated[str | None, Option(metavar="TEXT", help="Of the package. Without it, that of the file.")] = None,
    add: Annotated[
        list[str] | None,
        Option(metavar="NAME=MOLES", help="Add a compound to the package, per mole of oil, as in water=0.1."),
    ] = None,
    output: OutputOption = None,
    cut_table: Annotated[Path | None, Option(metavar="FILE", help="Write the cuts, as .csv or .xlsx.")] = None,
    plot: Annotated[Path | None, Option(metavar="FILE", help="Draw the cuts into a .png, .svg or .pdf file.")] = None,
    force: Annotated[bool, Option("--force", help="Let --output and --cut-table replace files.")] = False,
    server: ServerOption = None,
    json: JsonOption = False,
) -> None:
    """Turn a distillation curve and a gravity into pseudo-components and a package."""
    typed = PerFile(
        sg, api, curve, basis, pressure, conversion, light_ends, gravity, pna, density_curve, molar_mass, sheet
    )
    _check_targets(output, cut_table, plot, force, [*files, *map(Path, (*(light_ends or ()), *(density_curve or ())))])
    assays, added = read_assays(files, typed), added_compounds(add or ())
    choices = {"cuts": read_cuts(cuts), "methods": read_methods(method or ())}
    with petroleum_calls(server) as petroleum, _naming(files):
        if len(files) == 1 and amounts is None and not keep_apart:
            result = petroleum.characterize(**assays[0] | ({"name": name} if name else {}), **choices)
        else:
            shares = read_amounts(amounts, len(files))
            result = petroleum.blend(assays, shares, blend_basis, merge=not keep_apart, name=name or "blend", **choices)
        if added:
            result.definition["compounds"] += added
            built_package(result.definition, petroleum if server else None)

    if json:
        show_json(result)
    else:
        for note in result.notes:
            say(f"Note: {note}")
        warn(result.warnings)
        show_characterization(result)
    if output is not None:
        write_package(output, result.definition)
    if cut_table is not None:
        from tieline.files.writer import write_table

        with writing(cut_table, "--cut-table") as draft:
            write_table(draft, cut_rows(result), "Cuts")
        say(f"Wrote {cut_table}.")
    if plot is not None:
        from tieline.analysis.plots import assay_figure

        save_plot(plot, assay_figure(result, result.definition.get("name", ""), assays))


def _check_targets(
    output: Path | None, cut_table: Path | None, plot: Path | None, force: bool, inputs: Sequence[Path]
) -> None:
    """Refuse now what would otherwise leave some of the files written."""
    for each in inputs:
        note_input(each)
    check_plot(plot)
    if output is not None:
        check_output(output, force)
    if cut_table is not None and cut_table.suffix.lower() not in (".csv", ".tsv", ".xlsx"):
        raise InvalidInput(f"--cut-table: end the name {cut_table} in .csv, .tsv or .xlsx.", "--cut-table")
    for option, path in (("--cut-table", cut_table), ("--plot", plot)):
        if path is not None:
            check_new_file(path, option, force or path is plot)


@contextmanager
def _naming(files: Sequence[Path]) -> Iterator[None]:
    """Make an error about an assay name its file."""
    try:
        yield
    except InvalidInput as error:
        text = str(error)
        for place, path in enumerate(files):
            text = text.replace(f"assays[{place}]: ", f"{path.name}: ", 1)
        if len(files) == 1 and error.field in ("percent", "temperature"):
            text = f"{files[0].name}: {text}"
        raise InvalidInput(text, error.field, error.quantities) from None
