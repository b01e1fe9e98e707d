"""Write docs/properties.md from the registries of identifiers."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tieline.constants import UNIVERSAL_CONSTANTS
from tieline.package.identifiers import REGISTRIES
from tieline.package.registry import Registry

PAGE = Path(__file__).resolve().parents[1] / "docs" / "properties.md"

_OPENING = """\
<!-- Written by scripts/generate_reference.py. Change the registries, and run `make reference`. -->
# Properties

These are the identifiers of CAPE-OPEN Thermo 1.1, and may be in any letter case. Those marked as Tieline's own are
beyond the standard. `property_names(kind)` lists those of one package. Asking for another of the standard's raises
`NotAvailable`.

| Suffix | Derivative |
|---|---|
| `.Dtemperature`, `.Dpressure` | at fixed composition |
| `.Dmoles` | by the amount of each compound in 1 mol. For a property per mole it is the partial molar value |
| `.DmolFraction` | by each mole fraction, with the composition normalised afterwards |
| `.DmolFractionUnconstrained` | the same [without normalising](cape-open.md#identifiers). It is in no list |

In Python the composition derivative of a vector is a matrix whose `[i, j]` is that of element `i` by compound `j`.
"""

_SECTIONS = {
    "single-phase": (
        "One phase",
        "From `properties`, or with a flash. On the mass basis, mol in a unit becomes kg, and such a property has no\n"
        "composition derivative. Thermodynamic derivatives are analytic.\n\n"
        "Activities and excess properties refer to each compound alone at the same T and P and in the same phase;\n"
        "one that cannot be in that phase there, such as a dissolved gas, is taken as it is, with a warning.\n"
        "Mixing properties refer to each compound in its stable state, as a calorimeter does.\n"
        "Both warn where [the heat of mixing](units.md#heats-of-mixing) is in doubt.",
    ),
    "two-phase": (
        "Two phases",
        "From `two_phase_properties`. T and P change in both phases together. A composition derivative has a\n"
        "first axis of two: by the amounts of the first phase, and by those of the second.",
    ),
    "constant": ("Constants", "From `constants`. What a compound lacks is NaN, or `None` if it is text."),
    "temperature": (
        "Pure compounds at a temperature",
        "From `compound_properties(names, T)`, by each compound's own [correlations](compounds.md#saturation-curves)\n"
        "unless noted. Liquids are saturated, and NaN above Tc. The warnings say what is estimated or extrapolated.",
    ),
    "pressure": ("Pure compounds at a pressure", "From `compound_properties(names, P=...)`. NaN above Pc."),
}


def _section(title: str, text: str, registry: Registry[Any]) -> Iterator[str]:
    yield from (f"## {title}", "", text, "", "| Identifier | Unit | Notes |", "|---|---|---|")
    for name, entry in registry.entries.items():
        aliases = [f"also `{alias}`" for alias, meant in registry.aliases.items() if meant == name]
        notes = ["per compound" * getattr(entry, "is_vector", False), entry.note, *aliases]
        notes += [f"needs every compound's `{'` and `'.join(entry.needs)}`"] if entry.needs else []
        yield f"| `{name}` | {entry.unit} | {'; '.join(filter(None, notes))} |"
    if registry.suffixes:
        yield from ("", f"Each takes {', '.join(f'`.{suffix}`' for suffix in registry.suffixes)}.")
    yield ""


def page() -> str:
    lines = [_OPENING, *(line for kind, texts in _SECTIONS.items() for line in _section(*texts, REGISTRIES[kind]))]
    lines += ["## Universal constants", "", "From `tieline.UNIVERSAL_CONSTANTS` or `client.universal_constants()`.", ""]
    lines += ["| Identifier | SI value |", "|---|---|"]
    return "\n".join([*lines, *(f"| `{name}` | {value!r} |" for name, value in UNIVERSAL_CONSTANTS.items()), ""])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
