"""The file that --plot names. matplotlib is slow to import, so it is loaded only if there is one."""

from pathlib import Path
from typing import TYPE_CHECKING

from tieline.cli.output import say, writing
from tieline.cli.package_output import check_folder
from tieline_api.errors import InvalidInput

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def check_plot(path: Path | None) -> None:
    """Refuse a name that cannot be drawn to, before any work is done."""
    if path is None:
        return
    from matplotlib.backend_bases import FigureCanvasBase

    if path.suffix[1:].lower() not in FigureCanvasBase.get_supported_filetypes():
        raise InvalidInput(f"Cannot tell the picture format of {path}. End its name in .png, .svg or .pdf.", "plot")
    check_folder(path, "--plot")


def save_plot(path: Path, figure: "Figure") -> None:
    with writing(path, "--plot") as draft:
        figure.savefig(draft)
    say(f"Wrote {path}.")
