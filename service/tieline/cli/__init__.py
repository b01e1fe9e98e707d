"""The command line. Commands import the solver and gRPC only when they run, so that `--help` is quick."""

import errno
import io
import logging
import os
import sys
from contextlib import suppress

import typer

from tieline.cli import (
    assay,
    bulk,
    convert,
    demo,
    describe,
    diagram,
    envelope,
    fit,
    flash,
    fraction,
    plus,
    properties,
    replay,
    serve,
    unit,
    warmup,
)
from tieline.cli.output import say
from tieline.cli.serve_flags import ServeCommand
from tieline.cli.typed_units import spelt, with_options
from tieline.files.replacing import watching_inputs
from tieline_api.errors import InvalidInput, NoSolution, NotAvailable, OutOfRange, TielineError, UnknownPackage

_CALLERS_FAULT = (InvalidInput, UnknownPackage, OutOfRange, NotAvailable, NoSolution)
_NO_ROOM = (errno.ENOSPC, errno.EFBIG, errno.EDQUOT, errno.EIO)

app = typer.Typer(
    help="Thermodynamic property packages: fugacities, enthalpies and flashes, in process or over gRPC.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["--help", "-h"], "max_content_width": 110},
)
for command in (
    demo.demo,
    serve.serve,
    flash.flash,
    properties.properties,
    envelope.envelope,
    unit.unit,
    fit.fit,
    fraction.fraction,
    assay.assay,
    plus.plus,
    bulk.bulk,
    describe.describe,
    convert.convert,
    replay.replay,
    warmup.warmup,
):
    app.command(cls=ServeCommand if command is serve.serve else None)(command)
app.add_typer(diagram.app, name="diagram")


def main() -> None:
    """Run a command. Exit with 2 if the request was at fault, and with 1 if the solver or the server was."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a legacy code page lacks some compounds' letters
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    try:
        with watching_inputs():
            try:
                app(prog_name="tieline")
            finally:
                sys.stdout.flush()
    except TielineError as error:
        say(f"Error: {with_options(error.in_units(spelt))}")
        sys.exit(2 if isinstance(error, _CALLERS_FAULT) else 1)
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        # Python flushes again on its way out, and would fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        with suppress(OSError):
            say(f"Error: the output is incomplete: {error.strerror}.")
        sys.exit(1)
