"""Writing the package that a command has made."""

from pathlib import Path
from typing import Annotated, Any

from typer import Option

from tieline.cli.output import blaming, check_not_an_input, say, writing
from tieline.package.writer import WRITERS, package_text
from tieline_api.errors import InvalidInput

OutputOption = Annotated[
    Path | None, Option("-o", "--output", metavar="FILE", help="Write the package, as .toml or .json.")
]
ForceOption = Annotated[bool, Option("--force", help="Let --output replace a file.")]


def check_output(path: Path, force: bool) -> None:
    """Refuse now what would otherwise be refused after the work."""
    if path.suffix.lower() not in WRITERS:
        raise InvalidInput(f"--output: end the name {path} in {' or '.join(WRITERS)}.", "--output")
    check_new_file(path, "--output", force)


def check_new_file(path: Path, option: str, force: bool) -> None:
    check_not_an_input(path, option)
    with blaming(path, option):
        if path.exists() and not force:
            raise InvalidInput(f"{option}: {path} exists. Choose another name, or add --force.", option)
    check_folder(path, option)


def check_folder(path: Path, option: str) -> None:
    with blaming(path, option):
        if not path.parent.is_dir():
            raise InvalidInput(f"{option}: cannot write {path}: there is no folder {path.parent}.", option)


def write_package(path: Path, definition: dict[str, Any]) -> None:
    with writing(path, "--output") as draft:
        draft.write_text(package_text(definition, path.suffix), encoding="utf-8")
    say(f"Wrote {path}.")
