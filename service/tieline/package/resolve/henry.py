"""The dissolved gases of a gamma-phi package, and their Henry's constants in each solvent."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tieline.compounds.henry import Henry, henry_constant
from tieline.compounds.sourced import Sourced
from tieline.constants import R
from tieline.files.quantities import ATMOSPHERE
from tieline.models.cubic.families import PENG_ROBINSON
from tieline.models.cubic.presets import PRESETS, Traits
from tieline.models.cubic.pure import PureCubic, ln_henry
from tieline.numerics.rounding import rounded
from tieline.package.definition.activity import PairActivityKeys
from tieline.package.definition.compound import CompoundDefinition
from tieline.package.definition.pairs import HenryDefinition
from tieline.package.resolve.default_kij import default_kij
from tieline.package.resolve.given_pairs import GivenPairs
from tieline.package.resolve.part import Block, Pair, PlainPart, stated
from tieline.package.resolved_compound import GIVEN, ResolvedCompound, present
from tieline.package.wording import by_subject, some
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, serious

_GAS_BELOW = 310.0
"""The tc in K below which a compound is a gas at ordinary temperatures."""
_HYDROGEN_SULFIDE = "7783-06-4"
_ESTIMATED = "estimated with Peng-Robinson"


@dataclass(frozen=True)
class ResolvedGases(PlainPart):
    names: tuple[str, ...]
    is_gas: Mapping[int, Sourced[bool]]
    """For the compounds that are gases or could be taken for one."""
    henry: Mapping[Pair, Sourced[Henry]]
    """By gas and solvent."""

    @property
    def gases(self) -> list[int]:
        return [place for place, each in self.is_gas.items() if each.value]

    def of_compound(self, place: int) -> Mapping[str, Sourced[Any]]:
        return present({"dissolved_gas": self.is_gas.get(place)})

    def shown(self, key: str, value: Any) -> str:
        return "yes" if value else "no"

    def pair_keys(self) -> dict[Pair, dict[str, Any]]:
        def frozen(each: Sourced[Henry]) -> dict[str, Any]:
            henry = each.value
            numbers = {"coefficients": list(henry.coefficients), "t_min": henry.t_min, "t_max": henry.t_max}
            return present(numbers | {"source": stated(each.source)})

        return {(min(pair), max(pair)): {"henry": frozen(each)} for pair, each in self.henry.items()}

    def blocks(self) -> list[Block]:
        rows = []
        for (gas, solvent), each in self.henry.items():
            henry = each.value
            T = min(max(298.15, henry.t_min), henry.t_max)
            value = f"{math.exp(ln_henry_of(henry, np.array(T))) / 1e5:.4g} bar at {T:.5g} K"
            source = f"{each.source}; followed from {henry.t_min:.4g} to {henry.t_max:.4g} K"
            rows.append((f"{self.names[gas]} in {self.names[solvent]}", value, source))
        return [("Henry's constants", rows)]


def ln_henry_of(henry: Henry, T: Any) -> Any:
    a, b, c, d = henry.coefficients
    return a + b / T + c * np.log(T) + d * T


def resolve_gases(
    entries: Sequence[CompoundDefinition], compounds: Sequence[ResolvedCompound], given: GivenPairs, warnings: list[str]
) -> ResolvedGases:
    names = tuple(compound.name for compound in compounds)
    is_gas = {place: each for place in range(len(names)) if (each := _is_gas(place, entries[place], compounds, given))}
    gases = [place for place, each in is_gas.items() if each.value]
    if len(gases) == len(names):
        raise InvalidInput("compounds: every one is a dissolved_gas, which leaves no solvent.", "compounds")
    stated_henry = {}
    for (i, j), (field, entry) in given.items():
        if entry.henry and (i in gases) == (j in gases):
            raise InvalidInput(
                f"{field}.henry needs one dissolved gas and one solvent. Set dissolved_gas.", f"{field}.henry"
            )
        if entry.henry:
            gas, solvent = (i, j) if i in gases else (j, i)
            stated_henry[gas, solvent] = _given(entry.henry, compounds[solvent], f"{field}.henry")

    henry, estimated, doubts = {}, [], []
    for gas, solvent in ((gas, solvent) for gas in gases for solvent in range(len(names)) if solvent not in gases):
        found = stated_henry.get((gas, solvent))
        if found is None and compounds[gas].cas and compounds[solvent].cas:
            found = henry_constant(compounds[gas].cas or "", compounds[solvent].cas or "")
        if found is None:
            found = Sourced(_estimate(compounds[gas], compounds[solvent]), _ESTIMATED)
            estimated.append(f"{names[gas]} in {names[solvent]}")
        henry[gas, solvent] = found
        if found.doubt:
            doubts.append((f"{names[gas]} in {names[solvent]}", serious("reacting-pair", f"{found.doubt}.")))
    warnings += by_subject(doubts, "pairs")
    if estimated:
        warnings.append(
            caution(
                "estimated-henry",
                f"Henry's constant is {_ESTIMATED} for {some(estimated)}. In a polar solvent it can be several times "
                "off, and in water by far more. Give henry under [[pairs]].",
            )
        )
    return ResolvedGases(names, is_gas, henry)


def _is_gas(
    place: int, entry: CompoundDefinition, compounds: Sequence[ResolvedCompound], given: GivenPairs
) -> Sourced[bool] | None:
    if entry.dissolved_gas is not None:
        return Sourced(entry.dissolved_gas, entry.sources.get("dissolved_gas", GIVEN))
    compound = compounds[place]
    own = {j if i == place else i: each for (i, j), (_, each) in given.items() if place in (i, j)}
    if any(each.henry and compounds[other].tc > compound.tc for other, each in own.items()):
        return Sourced(True, "it has a Henry's constant")
    is_light = compound.tc < _GAS_BELOW or compound.cas == _HYDROGEN_SULFIDE
    if not (is_light and compound.tc < 0.7 * max(other.tc for other in compounds)):
        return None
    if entry.unifac_groups or any(
        each.model_fields_set & PairActivityKeys.model_fields.keys() for each in own.values()
    ):
        return Sourced(False, "it has activity parameters")
    return Sourced(True, "from its tc")


def _given(entry: HenryDefinition, solvent: ResolvedCompound, field: str) -> Sourced[Henry]:
    a, b, c, d = (*entry.coefficients, 0.0, 0.0, 0.0)[:4]
    low = entry.t_min or min(0.4 * solvent.tc, 0.9 * (entry.t_max or math.inf))
    henry = Henry((a, b, c, d), low, entry.t_max or max(0.9 * solvent.tc, 1.1 * low))
    if span := _absurd_span(henry):
        raise InvalidInput(
            f"{field} gives {span}. The coefficients are those of ln(H/Pa) = c0 + c1/T + c2 ln T + c3 T.", field
        )
    return Sourced(henry, entry.source or GIVEN)


def _absurd_span(henry: Henry) -> str | None:
    ln_values = ln_henry_of(henry, np.linspace(henry.t_min, henry.t_max, 9))
    low, high = ln_values.min(), ln_values.max()
    if low > -10.0 and high < 35.0:
        return None
    return f"ln(H/Pa) from {low:.3g} to {high:.3g} between {henry.t_min:.4g} and {henry.t_max:.4g} K"


def _estimate(gas: ResolvedCompound, solvent: ResolvedCompound) -> Henry:
    def pure(compound: ResolvedCompound) -> PureCubic:
        volume, preset = R * compound.tc / compound.pc, PRESETS["pr78"]
        ac, b = PENG_ROBINSON.omega_a * volume * R * compound.tc, PENG_ROBINSON.omega_b * volume
        return PureCubic(PENG_ROBINSON, compound.tc, ac, b, preset.rule(preset.coefficients, Traits(compound.omega)))

    T, kij = solvent.tc * np.linspace(0.4, 0.8, 9), default_kij(gas, solvent, "pr78").value
    values = [ln_henry(pure(gas), pure(solvent), kij, each, ATMOSPHERE) for each in T.tolist()]
    a, b, c = np.linalg.lstsq(np.array([np.ones_like(T), 1.0 / T, np.log(T)]).T, np.array(values))[0].tolist()
    henry = Henry((rounded(a, 7), rounded(b, 7), rounded(c, 7), 0.0), rounded(T[0], 4), rounded(T[-1], 4))
    if span := _absurd_span(henry):
        raise InvalidInput(
            f"pairs: Henry's constant of {gas.name!r} in {solvent.name!r} cannot be estimated, since their constants "
            f"give {span}. Check them, or give henry under [[pairs]].",
            "pairs",
        )
    return henry
