"""Opening the package that a command names, in process or on a server."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from tieline.cli.connection import connect
from tieline.cli.progress import compile_progress
from tieline.package.bundled import bundled_packages as bundled_packages
from tieline.package.bundled import is_file as is_file
from tieline.package.bundled import package_path as package_path
from tieline.package.reader import read_document

if TYPE_CHECKING:
    from tieline import Package
    from tieline_client import RemotePackage

AnyPackage: TypeAlias = "Package | RemotePackage"


@contextmanager
def open_package(reference: str, server: str | None) -> Iterator[AnyPackage]:
    if server is None:
        yield load_package(reference)
        return
    with connect(server) as client:
        yield (
            client.create_package(read_document(Path(reference))) if is_file(reference) else client.package(reference)
        )


def load_package(reference: str) -> "Package":
    """Return the package in a file, or the bundled one of this name."""
    path = package_path(reference)
    from tieline import Package

    return Package.load(path)


def load_kernels(package: AnyPackage) -> None:
    """Compile what an in-process package needs, showing progress. A server sees to its own."""
    if hasattr(package, "warm_up"):
        with compile_progress() as progress:
            package.warm_up(progress)


def identity(package: AnyPackage) -> dict[str, Any]:
    """Return what JSON output says of the package that gave an answer."""
    return {"name": package.name, "id": package.id, "compounds": package.compounds, "warnings": package.warnings}
