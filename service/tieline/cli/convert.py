"""`tieline convert`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tieline.cli.connection import with_credentials
from tieline.cli.options import PackageArgument, ServerOption
from tieline.cli.output import say, warn, writing
from tieline.cli.package_output import check_new_file
from tieline.cli.packages import is_file, open_package, package_path
from tieline.cli.specifications import read_option
from tieline.package.reader import ECLIPSE_SUFFIXES, PARSERS, read_document
from tieline.package.writer import package_text
from tieline_api.errors import InvalidInput

_ECLIPSE_OUTPUTS = (*ECLIPSE_SUFFIXES, ".inc")
_UNITS = "metric|field|lab|pvt-m"


@with_credentials
def convert(
    package: PackageArgument,
    output: Annotated[Path, Argument(metavar="OUTPUT", help="A .toml, .json or Eclipse 300 (.e300, .inc) file.")],
    T: Annotated[
        str | None,
        Option("-T", "--temperature", metavar="QUANTITY", help="For Eclipse output: the reservoir's, such as 95degC."),
    ] = None,
    units: Annotated[str | None, Option(metavar=_UNITS, help="Of Eclipse output.  [default: metric]")] = None,
    input_units: Annotated[str | None, Option(metavar=_UNITS, help="Of Eclipse input that states none.")] = None,
    region: Annotated[int | None, Option(metavar="N", help="The EOS region of Eclipse input.  [default: 1]")] = None,
    include_folder: Annotated[
        Path | None, Option(metavar="DIR", help="Follow INCLUDE anywhere under here.  [default: the deck's folder]")
    ] = None,
    freeze: Annotated[bool, Option("--freeze", help="Fill in every parameter of .toml or .json output.")] = False,
    force: Annotated[bool, Option("--force", help="Replace OUTPUT if it exists.")] = False,
    server: ServerOption = None,
) -> None:
    """Convert a package between TOML, JSON and Eclipse 300."""
    suffix = output.suffix.lower()
    if suffix not in (*PARSERS, *_ECLIPSE_OUTPUTS):
        raise InvalidInput(f"OUTPUT must end in {', '.join((*PARSERS, *_ECLIPSE_OUTPUTS))}; got {output}.", "output")
    if suffix in PARSERS and (T or units):
        raise InvalidInput("-T and --units are for Eclipse output. The units of Eclipse input go in --input-units.")
    if server is not None and not is_file(package):
        if input_units or region is not None or include_folder:
            raise InvalidInput("--input-units, --region and --include-folder are for an Eclipse 300 file.")
        with open_package(package, server) as served:
            document = served.freeze()
    else:
        path = package_path(package)
        document = read_document(path, units=input_units, region=region, include_folder=include_folder)
    check_new_file(output, "OUTPUT", force)

    from tieline.package.eclipse.writer import write_eclipse
    from tieline.package.resolve.document import resolve

    resolved = resolve(document)
    warnings: tuple[str, ...] = resolved.warnings
    if suffix in PARSERS:
        document = resolved.freeze() if freeze else document
        text = package_text(document, suffix)
    else:
        file = write_eclipse(resolved.freeze(), T=read_option("T", T) if T else None, units=units or "metric")
        text, warnings = file.text, (*warnings, *file.warnings)
    with writing(output, "OUTPUT") as draft:
        draft.write_text(text, encoding="utf-8")
    warn(warnings)
    say(f"Wrote {output}: {len(resolved.compounds)} compounds.")
