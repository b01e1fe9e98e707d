"""What the adapters share."""

import inspect
import warnings
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from numpy.typing import NDArray

from tieline_api.bulk import BulkFigures
from tieline_api.envelope import StatePoint
from tieline_api.errors import InvalidInput
from tieline_api.results import FlashResult, Floats, LnPhi, Properties


class Package(Hashable, Protocol):
    """A `RemotePackage` or a `tieline.Package`."""

    @property
    def compounds(self) -> tuple[str, ...]: ...
    @property
    def z(self) -> Floats | None: ...
    @property
    def warnings(self) -> tuple[str, ...]: ...
    def bulk(self, *args: Any, **kwargs: Any) -> BulkFigures: ...
    def constants(self, *args: Any, **kwargs: Any) -> dict[str, NDArray[Any]]: ...
    def critical_points(self, *args: Any, **kwargs: Any) -> tuple[StatePoint, ...]: ...
    def flash(self, *args: Any, **kwargs: Any) -> FlashResult: ...
    def ln_phi(self, *args: Any, **kwargs: Any) -> LnPhi: ...
    def properties(self, *args: Any, **kwargs: Any) -> Properties: ...


class TielineWarning(UserWarning):
    """A warning of a package or a result, for which the simulator has no place."""


def pass_on(texts: Iterable[str]) -> None:
    for text in texts:
        warnings.warn(text, TielineWarning, stacklevel=1)  # from one line, so that Python shows each text once


def accept(package: Package) -> Package:
    """Check that a simulator can call this package, and report what was assumed in building it."""
    flash = getattr(package, "flash", None)
    if flash is None or inspect.iscoroutinefunction(flash):
        raise InvalidInput(
            f"package must be a tieline.Package or come from the blocking Client, not be of type "
            f"{type(package).__name__}.",
            "package",
        )
    pass_on(package.warnings)
    return package


@contextmanager
def importing(simulator: str, extra: str) -> Iterator[None]:
    """Turn a missing module into advice."""
    try:
        yield
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"This adapter needs {simulator}, but there is no module {error.name!r}. "
            f"Install the extra: in a clone of Tieline, run pip install './client[{extra}]'",
            name=error.name,
        ) from error
