"""Flows of gas by standard volume, such as MMscfd and Nm3/h. They are molar flows: the gas is taken as ideal."""

import re
from typing import NamedTuple

from tieline_api.errors import InvalidInput

_CUBIC_FOOT = 0.3048**3
_SECONDS = {"s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600, "hr": 3600, "hour": 3600, "d": 86400, "day": 86400}
_MULTIPLES = {"": 1.0, "k": 1e3, "m": 1e3, "mm": 1e6, "b": 1e9, "e3": 1e3, "e6": 1e6}
_STANDARD_FLOW = re.compile(
    r"(?P<multiple>|k|m|mm|b|e3|e6) ?(?P<volume>scf|sft3|s ?m\^?3|scm|std\.? ?m3|n ?m\^?3|ncm)"
    rf" ?[/_]? ?(?P<time>{'|'.join(_SECONDS)})(?: ?(?:@|\bat )(?P<conditions>.+))?",
    re.IGNORECASE,
)


class StandardFlow(NamedTuple):
    volume_flow: float
    """m3/s, of one unit."""
    T: str
    P: str
    """The conditions that the unit usually has."""
    stated: list[str]
    """Others, as in "MMscfd@14.73psia"."""


def is_standard_flow(unit: str) -> bool:
    return _STANDARD_FLOW.fullmatch(unit.replace("³", "3")) is not None


def read_standard_flow(unit: str) -> StandardFlow | None:
    if (found := _STANDARD_FLOW.fullmatch(unit)) is None:
        return None
    multiple, volume = found["multiple"].lower(), found["volume"].lower()
    in_feet = "f" in volume
    if multiple == "m" and not in_feet:
        raise InvalidInput(
            f"In {unit!r:.40}, M is a thousand to some and a million to others. Write k or MM, as in kSm3/h or MMSm3/d."
        )
    size = _MULTIPLES[multiple] * (_CUBIC_FOOT if in_feet else 1.0) / _SECONDS[found["time"].lower()]
    T = "60 degF" if in_feet else "0 degC" if volume.startswith("n") else "15 degC"
    stated = re.split(r",\s+|,(?!\d)|(?<!\d),|@| and ", found["conditions"]) if found["conditions"] else []
    return StandardFlow(size, T, "14.696 psia" if in_feet else "101.325 kPa", [each.strip() for each in stated])
