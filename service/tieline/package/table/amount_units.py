"""The units of a compound's column: a share of the whole, a flow or a plain amount."""

import re
from typing import NamedTuple

from tieline.files.quantities import read_share
from tieline.files.standard_volumes import is_standard_flow

_PER_TIME = re.compile(r"/\s*(s|min|h|hr|d|day)$", re.IGNORECASE)
_TRACE = 1e-6


class AmountUnit(NamedTuple):
    basis: str | None
    """"mole", "mass" or "volume", if it says."""
    share: float | None = None
    """What part of the whole one of it is, if it is a share."""
    is_flow: bool = False


def amount_unit(unit: str) -> AmountUnit | None:
    if unit in ("", "-"):
        return AmountUnit(None)
    if is_standard_flow(unit):
        return AmountUnit("mole", is_flow=True)
    if (share := read_share(plain := _PER_TIME.sub("", unit))) is None:
        return None
    if plain != unit:
        return AmountUnit(share.basis, is_flow=True) if share.basis and not share.scale else None
    is_gas_trace = share.basis == "volume" and (share.scale or 1.0) <= _TRACE  # ppmv is by mole, as analysers mean it
    return AmountUnit("mole" if is_gas_trace else share.basis, share.scale)
