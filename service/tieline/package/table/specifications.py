"""The seven quantities that can fix a flash, as options and table headings spell them."""

import re
from typing import NamedTuple


class Specification(NamedTuple):
    option: str
    kind: str
    """A key of `quantities.KINDS`, or "fraction"."""
    names: tuple[str, ...]


SPECIFICATIONS = {
    "T": Specification("-T", "temperature", ("temperature", "temp", "temperatur", "température", "temperatura")),
    "P": Specification("-P", "pressure", ("pressure", "press", "druck", "pression", "presión")),
    "H": Specification("-H", "molar_energy", ("enthalpy",)),
    "S": Specification("-S", "molar_entropy", ("entropy",)),
    "VF": Specification("--vf", "fraction", ("vaporfraction", "vapourfraction", "phasefraction")),
    "V": Specification("-V", "molar_volume", ("volume", "molarvolume")),
    "U": Specification("-U", "molar_energy", ("internalenergy",)),
}
_KEYWORDS = {name: keyword for keyword, each in SPECIFICATIONS.items() for name in (keyword.casefold(), *each.names)}


def keyword_of(name: str) -> str | None:
    """Return the keyword of `Package.flash` that a heading's name stands for."""
    return _KEYWORDS.get(re.sub(r"[\s_.]", "", name).casefold())
