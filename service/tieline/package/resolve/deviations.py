"""Warnings of how far a package's model is from what the tables say of its compounds, one for each property."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tieline.compounds.heat_capacity import heat_capacity_curve
from tieline.compounds.joint_fit import second_virial
from tieline.compounds.published_alpha import published_alpha
from tieline.compounds.reference_curves import reference_gas_densities
from tieline.compounds.witnesses import Witnesses, find_witnesses
from tieline.package.definition.compound import CompoundDefinition
from tieline.package.definition.document import PackageDefinition
from tieline.package.pure_curves import liquid_volume, vapor_pressure
from tieline.package.resolve.cubic import ResolvedCubic, published_cubic
from tieline.package.resolve.pure_liquids import Liquid, LiquidOnCubic, LiquidOnCurves, boiling_point
from tieline.package.resolve.shift import ResolvedShifts
from tieline.package.resolved_compound import GIVEN, REQUIRED_KEYS, ResolvedCompound
from tieline.package.wording import some
from tieline_api.errors import Quantity
from tieline_api.notices import CAUTION, NOTE, SERIOUS, Notice

_NEARLY_PURE, _TRACE = 0.9, 0.05
"""Mole fractions of the package's default composition."""
_WARM_T = 323.15
_HOT_T = 373.15
_CRYOGENIC_TC = 100.0
_VIRIAL_TR = 0.75
_MOST_NAMED = 5
_ACTIVITY_MODEL = 'an activity model (liquid = "nrtl")'


class _Miss(NamedTuple):
    size: float
    """Signed: in %, or for a boiling point in K."""
    state: tuple[Quantity, ...]


@dataclass(frozen=True)
class _Subject:
    entry: CompoundDefinition
    compound: ResolvedCompound
    known: Witnesses
    share: float | None
    """Of the default composition, if there is one."""
    has_ideal_vapor: bool

    @property
    def is_nearly_pure(self) -> bool:
        return (self.share or 0.0) >= _NEARLY_PURE and self.known.has_reference_equation

    @property
    def is_trace(self) -> bool:
        return self.share is not None and self.share < _TRACE

    @property
    def boils_near_tc(self) -> bool:
        """As helium does, whose vapour is beyond a second virial coefficient even at 1 atm."""
        return self.known.usual_t > _VIRIAL_TR * self.compound.tc

    @property
    def temperatures(self) -> list[float]:
        """The usual one first. A nearly pure liquefied gas is also met at its vapour pressure on a warm day."""
        usual, tc = self.known.usual_t, self.compound.tc
        # One who chooses an ideal vapour accepts the Cp that it gives to a boiling liquid.
        warmer = [] if self.has_ideal_vapor else [min(self.compound.tb or usual, _HOT_T)]
        if self.is_nearly_pure and tc > 280.0:
            warmer += [min(T, 0.95 * tc) for T in (298.15, _WARM_T)]
        return [T for T in (usual, *(T for T in warmer if usual < T)) if 0.95 * tc >= T]


_Measure = Callable[[_Subject, Liquid], Iterator[_Miss]]


def _at(T: float) -> Quantity:
    return Quantity("T", T, "K", f"{T:.0f} K" if T > 50.0 else f"{T:.1f} K")


def _percent(found: float, tabulated: float) -> float:
    return 100.0 * (found / tabulated - 1.0)


def _heat_capacity(subject: _Subject, liquid: Liquid) -> Iterator[_Miss]:
    if cp := subject.known.cp:
        gas = heat_capacity_curve(subject.compound.cp_ig)
        # An activity model's vapour is taken here to its second virial coefficient only.
        is_exact = isinstance(liquid, LiquidOnCubic) or subject.boils_near_tc
        hottest = (0.9 if is_exact else _VIRIAL_TR) * subject.compound.tc
        for T in dict.fromkeys(cp.nearest(min(T, hottest)) for T in subject.temperatures):
            if 0.9 * subject.compound.tc >= T:
                yield _Miss(_percent(float(gas(T)) + liquid.residual_cp(T), float(cp(T))), (_at(T),))


def _density(subject: _Subject, liquid: Liquid) -> Iterator[_Miss]:
    entry, volume = subject.entry, subject.known.volume
    if volume and not (entry.liquid_density or entry.sg or entry.liquid_volume or entry.shift):
        for T in subject.temperatures[: None if (subject.share or 0.0) >= _NEARLY_PURE else 1]:
            if volume.nearest(T) == T:
                yield _Miss(_percent(float(volume(T)), liquid.volume(T)), (_at(T),))


def _gas_density(subject: _Subject, liquid: Liquid) -> Iterator[_Miss]:
    if subject.is_nearly_pure and isinstance(liquid, LiquidOnCubic):
        misses = [
            _Miss(
                _percent(1.0, density * liquid.stable_volume(T, P)),
                (_at(T), Quantity("P", P, "Pa", f"{P / 1e5:g} bar")),
            )
            for T, P, density in reference_gas_densities(subject.compound.cas or "")
        ]
        yield from sorted(misses, key=lambda miss: -abs(miss.size))


def _boiling_point(subject: _Subject, liquid: Liquid) -> Iterator[_Miss]:
    if (tb := subject.known.tb) and tb < subject.compound.tc and not (subject.entry.tb or subject.entry.psat):
        yield _Miss(boiling_point(liquid, tb) - tb, (Quantity("tb", tb, "K", f"{tb:.1f} K"),))


def _vapor_pressure(subject: _Subject, liquid: Liquid) -> Iterator[_Miss]:
    for T, P in sorted(subject.known.cold_pressures):
        if subject.compound.tc > T and not subject.entry.psat:
            yield _Miss(_percent(liquid.vapor_pressure(T), P), (_at(T),))


@dataclass(frozen=True)
class _Kind:
    code: str
    opening: str
    measure: _Measure
    limits: tuple[float, float, float]
    """The sizes from which it is a note, a caution and serious."""
    matters_in_traces: bool = False
    unit: str = "%"

    def size(self, miss: _Miss) -> float:
        """A half is as far off as a double."""
        is_ratio = self.measure is _vapor_pressure and -100.0 < miss.size < 0.0
        return 100.0 * (100.0 / (100.0 + miss.size) - 1.0) if is_ratio else abs(miss.size)

    def first_miss(self, subject: _Subject, liquid: Liquid) -> _Miss | None:
        return next((miss for miss in self.measure(subject, liquid) if self.size(miss) >= self.limits[0]), None)

    def weight(self, subject: _Subject, miss: _Miss) -> int:
        by_size = NOTE + sum(self.size(miss) >= limit for limit in self.limits[1:])
        # A trace matters little, a compound of unknown share may be one, and hydrogen is seldom a liquid.
        is_sure = subject.share is not None and subject.compound.tc > _CRYOGENIC_TC
        return min(by_size, NOTE if subject.is_trace else SERIOUS if is_sure else CAUTION)


_KINDS = (
    _Kind("liquid-cp-off", "The liquid's heat capacity (Cp) is off the tabulated value", _heat_capacity, (10, 15, 30)),
    _Kind("liquid-density-off", "The liquid's density is off the tabulated value", _density, (3, 5, 15)),
    _Kind("gas-density-off", "The compressed fluid's density is off its reference equation", _gas_density, (3, 5, 25)),
    _Kind("boiling-point-off", "The boiling point is off the tabulated one", _boiling_point, (2, 4, 10), True, "K"),
    _Kind("vapor-pressure-off", "The vapour pressure is off the tabulated value", _vapor_pressure, (25, 50, 200), True),
)

SIZE_CODES = frozenset(kind.code for kind in _KINDS)


def deviations(
    definition: PackageDefinition,
    compounds: Sequence[ResolvedCompound],
    cubic: ResolvedCubic | None,
    shifts: ResolvedShifts | None,
    dissolved_gases: Collection[int],
) -> Iterator[Notice]:
    """Only compounds that were looked up are checked, so that a frozen package reads no table."""
    model, cases = definition.model, []
    for place, subject in _subjects(definition, compounds):
        if model.liquid and place not in dissolved_gases:
            vapor = LiquidOnCubic(cubic.pure[place]) if cubic and subject.boils_near_tc else None
            cases.append((subject, _on_curves(subject.compound, subject.has_ideal_vapor, vapor)))
        elif cubic and not model.liquid:
            shift = shifts.shifts[place] if shifts else None
            cases.append((subject, LiquidOnCubic(cubic.pure[place], *([shift.value] if shift else []))))
    for kind in _KINDS:
        wanted = [case for case in cases if kind.matters_in_traces or not case[0].is_trace]
        misses = [(subject, miss) for subject, liquid in wanted if (miss := kind.first_miss(subject, liquid))]
        if misses:
            misses.sort(key=lambda each: (-kind.weight(*each), -kind.size(each[1])))
            yield _worded(kind, misses, [] if model.liquid else _ways_out(kind, misses[:_MOST_NAMED], model.eos))


def as_looked_up(definition: PackageDefinition) -> PackageDefinition:
    """Return a frozen definition with only what its user gave, so that `deviations` checks its compounds again."""
    entries = [
        entry.model_copy(update={key: None for key, source in entry.sources.items() if source != GIVEN})
        for entry in definition.compounds
    ]
    return definition.model_copy(update={"compounds": entries})


def has_tabulated_cp(entry: CompoundDefinition, compound: ResolvedCompound) -> bool:
    """Whether `deviations` can tell the size of the error. A frozen compound was checked when it was looked up."""
    if known := _witnesses(entry, compound):
        return known.cp is not None
    return bool(compound.cas and entry.sources.keys() & set(REQUIRED_KEYS))


def _witnesses(entry: CompoundDefinition, compound: ResolvedCompound) -> Witnesses | None:
    if entry.joback_groups or not compound.cas or all(getattr(entry, key) is not None for key in REQUIRED_KEYS):
        return None
    return find_witnesses(compound.cas, compound.landmarks)


def _subjects(definition: PackageDefinition, compounds: Sequence[ResolvedCompound]) -> Iterator[tuple[int, _Subject]]:
    total, heaviest = sum(each.amount or 0.0 for each in compounds), max(each.tc for each in compounds)
    for place, (entry, compound) in enumerate(zip(definition.compounds, compounds, strict=True)):
        share = 1.0 if len(compounds) == 1 else (compound.amount or 0.0) / total if total else None
        # A permanent gas among heavier compounds is never a liquid of its own.
        is_solute = compound.tc < min(0.7 * heaviest, 300.0) and (share or 0.0) < _NEARLY_PURE
        if not is_solute and (known := _witnesses(entry, compound)):
            yield place, _Subject(entry, compound, known, share, definition.model.eos == "ideal")


def _on_curves(compound: ResolvedCompound, is_ideal_gas: bool = False, vapor: LiquidOnCubic | None = None) -> Liquid:
    psat = vapor_pressure(compound).value
    virial = np.zeros_like if is_ideal_gas else second_virial(compound.landmarks)
    return LiquidOnCurves(psat, liquid_volume(compound).value, vapor.virial_at(psat) if vapor else virial)


def _ways_out(kind: _Kind, misses: Sequence[tuple[_Subject, _Miss]], eos: str) -> list[str]:
    """Name the models that are at least twice as close for all of these compounds."""

    def is_better(liquid_of: Callable[[ResolvedCompound], Liquid | None]) -> bool:
        for subject, miss in misses:
            liquid = liquid_of(subject.compound)
            others = [kind.size(each) for each in kind.measure(subject, liquid)] if liquid else []
            if not others or not all(size < 0.5 * kind.size(miss) for size in others):
                return False
        return True

    def by_twu(compound: ResolvedCompound) -> Liquid | None:
        alpha = published_alpha(compound.cas or "", "pr-twu91") if kind.measure is not _density else None
        return LiquidOnCubic(published_cubic("pr-twu91", alpha)) if alpha and eos != "pr-twu91" else None

    if kind.measure is _gas_density:
        return []
    models = {'eos = "pr-twu91"': by_twu, _ACTIVITY_MODEL: _on_curves}
    if any(subject.known.usual_t < 230.0 for subject, _ in misses):  # such fluids cross the critical region
        del models[_ACTIVITY_MODEL]
    return [name for name, liquid_of in models.items() if is_better(liquid_of)]


def _worded(kind: _Kind, misses: Sequence[tuple[_Subject, _Miss]], ways_out: Sequence[str]) -> Notice:
    parts, quantities = [], []
    for subject, miss in misses[:_MOST_NAMED]:
        side, state = "above" if miss.size > 0.0 else "below", " and ".join(map(str, miss.state))
        if kind.unit == "K":
            size = Quantity("miss", abs(miss.size), "delta K", f"{abs(miss.size):.1f} K")
            parts.append(f"{subject.compound.name} is {size} {side} {state}")
            quantities.append(size)
        else:
            parts.append(f"{subject.compound.name} is {abs(miss.size):.0f} % {side} it at {state}")
        quantities += miss.state
    if rest := [subject.compound.name for subject, _ in misses[_MOST_NAMED:]]:
        parts.append(f"less so {some(rest, 'compounds')}")
    advice = f" Where that matters, use {' or '.join(ways_out)}." if ways_out else ""
    return Notice(f"{kind.opening}: {'; '.join(parts)}.{advice}", kind.code, kind.weight(*misses[0]), quantities)
