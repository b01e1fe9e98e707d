"""The real compounds of a light-ends analysis."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tieline.petroleum.assay.remarks import Remarks
from tieline.petroleum.assay.slices import Slices
from tieline.petroleum.gases import CONVENTIONAL_SG
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution

_HEAVIEST_TB = 450.0
_HAIR = 1e-6
_AND_LIGHTER = re.compile(r"(?: ?(?:and|&|\+) ?lighter| ?minus|(?<=\d)-)$", re.IGNORECASE)
_SUBLIMATION_POINTS = {"CO2": 194.7}


@dataclass(frozen=True)
class LightEnd:
    name: str
    cas: str
    tb: float
    sg: float
    molar_mass: float
    tc: float
    pc: float
    omega: float


def read_light_ends(percents: Mapping[str, float], remarks: Remarks) -> dict[LightEnd, float]:
    """Return each compound's share of the whole oil, lightest first."""
    if min(percents.values()) < 0.0 or sum(percents.values()) >= 95.0:
        raise InvalidInput(
            "light_ends are in percent of the whole oil, so none is negative and they leave room for the curve; "
            f"they run from {min(percents.values()):g} and add up to {sum(percents.values()):g}.",
            "light_ends",
        )
    shares: dict[LightEnd, float] = {}
    for label, percent in percents.items():
        named = _AND_LIGHTER.sub("", label)
        members = [_look_up(name.strip(), remarks) for name in re.split(r"\+(?=\s*\w)", named)]
        compound = max(members, key=lambda each: each.tb)
        if len(members) > 1 or named != label:
            remarks.warnings.append(
                caution("lumped-light-end", f"The light end {label!r} is taken to be all {compound.name}.")
            )
        if any(other.cas == compound.cas for other in shares):
            raise InvalidInput(f"light_ends names {compound.name} twice.", "light_ends")
        shares[compound] = percent / 100.0
    return dict(sorted(shares.items(), key=lambda item: item[0].tb))


def as_slices(compounds: Sequence[LightEnd], amounts: Sequence[float], basis: str) -> Slices:
    """Return a slice of no width for each compound."""
    tb, sg, molar_mass = np.array([(each.tb, each.sg, each.molar_mass) for each in compounds]).reshape(-1, 3).T
    return Slices.of(tb - _HAIR, tb + _HAIR, np.array(amounts), basis, sg, molar_mass)


def _look_up(name: str, remarks: Remarks) -> LightEnd:
    from tieline.compounds.identity import identify  # these import tieline.petroleum in their turn
    from tieline.compounds.lookup import look_up

    try:
        match = identify(name, "light_ends")
    except InvalidInput as error:
        # Its advice, to give constants, is for a package.
        raise InvalidInput(str(error).partition(" For a petroleum fraction")[0], "light_ends") from None
    identity = match.identity
    if not match.certain:
        remarks.warnings.append(caution("name-assumed", f"The light end {name!r} is taken to be {identity}."))
    found = {key: each.value for key, each in look_up(identity).items() if isinstance(each.value, float)}
    for key, table in (("sg", CONVENTIONAL_SG), ("tb", _SUBLIMATION_POINTS)):
        if identity.formula in table:
            found[key] = table[identity.formula]
    keys = ("tb", "sg", "molar_mass", "tc", "pc", "omega")
    if missing := [key for key in keys if key not in found]:
        raise InvalidInput(f"light_ends: the databases have no {', '.join(missing)} for {identity}.", "light_ends")
    if found["tb"] > _HEAVIEST_TB or identity.formula == "H2O":
        raise InvalidInput(
            f"light_ends: {identity} is not at the front of a distillation curve. Add it to the package instead.",
            "light_ends",
        )
    return LightEnd(name, identity.cas, *(found[key] for key in keys))
