"""What every kind of `tieline diagram` does: read its options, calculate, draw and report."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tieline.cli.output import plain, show_json, warn
from tieline.cli.packages import AnyPackage, identity, load_kernels, open_package
from tieline.cli.plot_file import check_plot
from tieline.files.quantities import to_si


class Run:
    def __init__(
        self, package: str, compounds: list[str] | None, server: str | None, json: bool, plot: Path | None
    ) -> None:
        self._package, self._compounds, self._server, self._json, self.plot = package, compounds, server, json, plot
        check_plot(plot)

    @contextmanager
    def open(self) -> Iterator[tuple[AnyPackage, list[str]]]:
        """Yield the package, and the compounds that were asked for."""
        with open_package(self._package, self._server) as fluid:
            self._identity, self.frozen = identity(fluid), fluid.freeze()
            names = _read_names(self._compounds or (), self.frozen["compounds"])
            load_kernels(fluid)
            yield fluid, names

    def calculate(self, method: str, **arguments: object) -> Any:
        with self.open() as (fluid, names):
            return getattr(fluid, method)(names, **arguments)

    def report(self, result: Any, show: Callable[[Any], None]) -> None:
        document = plain(result)
        if self._json:
            show_json({"package": self._identity, **document})
        else:
            warn((*self._identity["warnings"], *document["warnings"]))
            show(result)


def in_si(**quantities: str | None) -> dict[str, float]:
    values = {}
    for name, text in quantities.items():
        kind = "temperature" if name in ("T", "min_temperature") else "pressure"
        if text is not None:
            values[name] = to_si(text, kind, f"-{name}" if len(name) == 1 else f"--{name.replace('_', '-')}")
    return values


def _read_names(texts: Sequence[str], compounds: Sequence[Mapping[str, Any]]) -> list[str]:
    """Split at commas, except those inside a name, as in 1,3-butadiene. The package reports what matches nothing."""
    from tieline.compounds.matching import CompoundMatcher

    matcher, names = CompoundMatcher(compounds), []
    for text in texts:
        parts = text.split(",")
        while parts:
            for count in range(len(parts), 0, -1):
                name = ",".join(parts[:count]).strip()
                if (place := matcher.find(name, "compounds", loosely=True)) is not None:
                    break
            names.append(name if place is None else matcher.names[place])
            parts = parts[count:]
    return names
