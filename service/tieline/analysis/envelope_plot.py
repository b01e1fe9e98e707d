"""A phase envelope as a picture."""

from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from scipy.constants import bar, zero_Celsius

from tieline_api.envelope import Curve, Envelope
from tieline_api.errors import InvalidInput

# Okabe and Ito's colours, which colour-blind readers can tell apart.
_LINES = {
    "dew": ("Dew line", "#D55E00", 2.0),
    "bubble": ("Bubble line", "#0072B2", 2.0),
    "liquid-liquid": ("Liquid-liquid boundary", "#CC79A7", 1.5),
    "water-dew": ("Water dew line", "#009E73", 1.5),
    "quality": ("Vapour fraction", "#777777", 0.9),
}


def require_picture_name(path: Path) -> None:
    """Refuse a file name whose ending is no picture format."""
    if path.suffix[1:].lower() not in FigureCanvasBase.get_supported_filetypes():
        raise InvalidInput(f"Cannot tell the picture format of {path}. End its name in .png, .svg or .pdf.", "plot")


def envelope_figure(envelope: Envelope, title: str) -> Figure:
    """Draw pressure against temperature, in bar and degrees Celsius."""
    figure = Figure(figsize=(8, 5.5), dpi=150, layout="constrained")
    axes = figure.add_subplot()
    for curve in envelope.curves:
        _draw_curve(axes, curve)
    for label, marker, points in (
        ("Critical point", "o", envelope.critical_points),
        ("Cricondenbar", "^", [envelope.cricondenbar]),
        ("Cricondentherm", ">", [envelope.cricondentherm]),
    ):
        for point in filter(None, points):
            T, P = point.T - zero_Celsius, point.P / bar
            text = f"{label}: {T:.1f} °C, {P:.1f} bar"
            axes.plot(T, P, marker, color="black", markerfacecolor="white", label=text, zorder=3)
    axes.set_title(title, parse_math=False)
    axes.set(xlabel="Temperature, °C", ylabel="Pressure, bar (absolute)")
    top = axes.get_ylim()[1]
    if envelope.cricondenbar is not None:  # a cold branch that rises to the pressure limit would dwarf the rest
        top = min(top, 2 * envelope.cricondenbar.P / bar)
    axes.set_ylim(0, top)
    axes.grid(color="#E5E5E5")
    handles, labels = axes.get_legend_handles_labels()
    once_each = dict(zip(labels, handles, strict=True))
    figure.legend(once_each.values(), once_each.keys(), loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    return figure


def _draw_curve(axes: Axes, curve: Curve) -> None:
    label, color, width = _LINES[curve.kind]
    T, P = curve.T - zero_Celsius, curve.P / bar
    if not curve.stable.all():
        axes.plot(T, P, ":", color=color, linewidth=width, label=f"{label}, metastable")
    if curve.stable.any():
        axes.plot(T, np.where(curve.stable, P, np.nan), color=color, linewidth=width, label=label)
    if curve.kind == "quality":
        middle = np.argmin(np.abs(P - P.max() / 2))
        box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        axes.text(T[middle], P[middle], f"{curve.vapor_fraction:g}", fontsize=8, ha="center", va="center", bbox=box)
