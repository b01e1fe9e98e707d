"""Each compound's volume shift c = A T + B: given, from a correlation, or anchored on a liquid density."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from tieline.compounds.formula import atoms, is_hydrocarbon
from tieline.compounds.sourced import Sourced
from tieline.constants import R
from tieline.files.quantities import ATMOSPHERE, CM3, SIXTY_FAHRENHEIT
from tieline.models.cubic.families import PENG_ROBINSON, REDLICH_KWONG
from tieline.models.cubic.pure import PureCubic
from tieline.numerics.rounding import rounded
from tieline.package.definition.compound import CompoundDefinition
from tieline.package.pure_curves import liquid_volume
from tieline.package.resolve.cubic import ResolvedCubic
from tieline.package.resolve.part import PlainPart
from tieline.package.resolved_compound import GIVEN, ResolvedCompound
from tieline.package.wording import by_subject, some
from tieline.petroleum.estimation import complete
from tieline.petroleum.fraction import WATER_DENSITY
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note

_LIGHTEST = 72.0
"""g/mol. Below this the forms of Ungerer and Batut give a shift as large as the covolume."""
_HEAVIEST_UNANCHORED = 145.0
_UNGERER_BATUT = "Ungerer and Batut 1997"
_ESTIMATED_DENSITY = caution(
    "no-liquid-density",
    "the liquid density is estimated from the boiling point and molar mass, typically within 2 % for a chain and "
    "10 % for rings. Give liquid_density or sg.",
)
_ROOM = 293.15


class Shift(NamedTuple):
    a: float
    b: float


@dataclass(frozen=True)
class ResolvedShifts(PlainPart):
    shifts: tuple[Sourced[Shift] | None, ...]

    def of_compound(self, place: int) -> Mapping[str, Sourced[Any]]:
        shift = self.shifts[place]
        return {} if shift is None else {"shift": Sourced(shift.value._asdict(), shift.source)}

    def shown(self, key: str, value: Any) -> str:
        slope = f" {value['a'] / CM3:+.6g} T" if value["a"] else ""
        return f"{value['b'] / CM3:.6g}{slope} cm3/mol"


class _Anchor(NamedTuple):
    T: float
    P: float
    v: float
    source: str
    doubt: str = ""


def resolve_shifts(
    rule: str, entries: Sequence[CompoundDefinition], cubic: ResolvedCubic, warnings: list[str]
) -> ResolvedShifts | None:
    """Return None if no compound is shifted."""
    if rule == "none":
        if ignored := [entry.name for entry in entries if entry.shift]:
            text = f'volume_shift = "none" sets aside the shift given for {some(ignored, "compounds")}.'
            warnings.append(caution("unused-key", text))
        return None
    _check_family(rule, cubic)
    shifts: list[Sourced[Shift] | None] = []
    for place, (entry, compound, pure) in enumerate(zip(entries, cubic.compounds, cubic.pure, strict=True)):
        field = f"compounds[{place}]"
        shift = None
        if entry.shift:
            shift = Sourced(Shift(entry.shift.a, entry.shift.b), entry.sources.get("shift", GIVEN))
        elif rule != "given" and (shift := _by_rule(rule, entry, compound, pure, field)):
            shift = Sourced(Shift(*map(rounded, shift.value)), shift.source, shift.doubt)
        if shift:
            _check_size(shift.value, compound, pure, f"{field}.shift")
        shifts.append(shift)

    named = list(zip((entry.name for entry in entries), shifts, strict=True))
    warnings += by_subject((name, shift.doubt) for name, shift in named if shift and shift.doubt)
    if rule != "given" and (bare := [name for name, shift in named if shift is None]):
        text = (
            f"No liquid density is known for {some(bare, 'compounds')}, so no volume shift is applied there, and "
            'liquid densities can be 5 to 35 % off. Give liquid_density, sg or shift, or set volume_shift = "none".'
        )
        warnings.append(caution("no-liquid-density", text))
    return ResolvedShifts(tuple(shifts)) if any(shifts) else None


def _check_family(rule: str, cubic: ResolvedCubic) -> None:
    family, field = cubic.pure[0].family, "model.volume_shift"
    if (rule == "peneloux" and family != REDLICH_KWONG) or (rule.startswith("ub-") and family != PENG_ROBINSON):
        owner = "Redlich-Kwong" if rule == "peneloux" else "Peng-Robinson"
        raise InvalidInput(
            f'{field}: "{rule}" is for {owner} cubics, not {cubic.eos}. Use "constant" or "auto".', field
        )


def _by_rule(
    rule: str, entry: CompoundDefinition, compound: ResolvedCompound, pure: PureCubic, field: str
) -> Sourced[Shift] | None:
    M = compound.molar_mass
    if rule == "peneloux":
        rackett_z = 0.29056 - 0.08775 * compound.omega
        return Sourced(
            Shift(0.0, 0.40768 * (0.29441 - rackett_z) * R * compound.tc / compound.pc), "Peneloux et al. 1982"
        )

    # One who asks for these forms vouches for a compound that has no formula.
    is_oil = is_hydrocarbon(compound.formula) if compound.formula else compound.is_cut or rule.startswith("ub-")
    is_heavy = is_oil and M >= _LIGHTEST and pure.family == PENG_ROBINSON and rule != "constant"
    by_mass = Shift((0.023 - 0.00056 * M) * CM3, (-34.5 + 0.4666 * M) * CM3)
    if rule == "ub-mw" and is_heavy:
        doubt = note("shift-rule", '"ub-mw" is 6 % or more off beyond C10. "ub-anchored" is better.')
        return Sourced(by_mass, f"{_UNGERER_BATUT}, from the molar mass", doubt if M > _HEAVIEST_UNANCHORED else "")
    if rule == "ub-cn" and is_heavy and (n := _alkane_length(compound)) >= 9:
        return Sourced(Shift((0.021 - 0.008 * n) * CM3, (-64.0 + 9.6 * n) * CM3), f"{_UNGERER_BATUT}, for C{n}")

    shift = _anchored(by_mass.a if is_heavy else 0.0, entry, compound, pure, field)
    if shift is None and (rule == "constant" or (rule == "ub-anchored" and is_heavy)):
        raise InvalidInput(
            f'{field}.liquid_density of {compound.name!r:.80} is missing, and "{rule}" needs it. Give it, sg or shift.',
            f"{field}.liquid_density",
        )
    if shift is None and is_heavy and M <= _HEAVIEST_UNANCHORED and entry.tc is None:
        return Sourced(by_mass, f"{_UNGERER_BATUT}, from the molar mass")
    if shift is None and (anchor := _estimated_anchor(entry, compound)):
        shift = _shift_at(anchor, by_mass.a if is_heavy else 0.0, compound, pure)
        return shift and Sourced(shift.value, shift.source, _ESTIMATED_DENSITY)
    if shift and rule.startswith("ub-") and not (rule == "ub-anchored" and is_heavy):
        return Sourced(
            shift.value, shift.source, note("shift-rule", f'"{rule}" does not apply, so the shift is that of "auto".')
        )
    return shift


def _alkane_length(compound: ResolvedCompound) -> int:
    """Return the carbon number of what may be a normal alkane, else 0."""
    n = round((compound.molar_mass - 2.016) / 14.027)
    if compound.formula:
        counts = atoms(compound.formula)
        is_straight = compound.smiles is None or set(compound.smiles) == {"C"}
        return n if counts["H"] == 2 * counts["C"] + 2 and is_straight else 0
    return n if abs(14.027 * n + 2.016 - compound.molar_mass) < 0.5 and not compound.is_cut else 0


def _anchored(
    a: float, entry: CompoundDefinition, compound: ResolvedCompound, pure: PureCubic, field: str
) -> Sourced[Shift] | None:
    if (anchor := _anchor(entry, compound)) is None:
        return None
    shift = _shift_at(anchor, a, compound, pure)
    if shift is None and entry.liquid_density:
        raise InvalidInput(
            f"{field}.liquid_density of {compound.name!r:.80} is at {anchor.T:g} K, too near its critical point. "
            f"Give one with T up to {0.7 * compound.tc:.0f} K.",
            f"{field}.liquid_density",
        )
    return shift


def _shift_at(anchor: _Anchor, a: float, compound: ResolvedCompound, pure: PureCubic) -> Sourced[Shift] | None:
    # Nearer the critical point no shift mends a cubic, and one anchored there would spoil the rest.
    v = pure.liquid_volume(anchor.T, anchor.P) if 0.85 * compound.tc > anchor.T else None
    kind = f"{_UNGERER_BATUT}, anchored" if a else "constant, anchored"
    source = f"{kind} at {anchor.T:.5g} K on {anchor.source}"
    return None if v is None else Sourced(Shift(a, v - anchor.v - a * anchor.T), source, anchor.doubt)


def _anchor(entry: CompoundDefinition, compound: ResolvedCompound) -> _Anchor | None:
    """Prefer what the user gave, and then room temperature, where most liquids are metered."""

    def saturated(T: float, v: float, source: str) -> _Anchor:
        psat = compound.pc * math.exp(5.373 * (1.0 + compound.omega) * (1.0 - compound.tc / T))
        return _Anchor(T, max(psat, ATMOSPHERE), v, source)

    mass, curve = compound.molar_mass / 1000.0, compound.liquid_volume
    if given := entry.liquid_density:
        return _Anchor(given.T, given.P, mass / given.value, "liquid_density")
    has_gravity = compound.sg is not None and 0.85 * compound.tc > SIXTY_FAHRENHEIT
    if curve is not None and not (has_gravity and entry.sg and not entry.liquid_volume):
        T = curve.nearest(min(_ROOM, 0.7 * compound.tc))
        doubt = liquid_volume(compound).doubt
        return saturated(T, float(curve(T)), "liquid_volume")._replace(
            doubt=doubt and caution("estimated-curve", f"{doubt}.")
        )
    if has_gravity and compound.sg:
        return saturated(SIXTY_FAHRENHEIT, mass / (compound.sg * WATER_DENSITY), "sg")
    return None


def _estimated_anchor(entry: CompoundDefinition, compound: ResolvedCompound) -> _Anchor | None:
    """Take a heavy hydrocarbon for a petroleum fraction. With no shift a wax would be a third too light."""
    is_listed = compound.formula and is_hydrocarbon(compound.formula) and entry.tc is None
    if not (is_listed and compound.tb and compound.molar_mass > _HEAVIEST_UNANCHORED):
        return None
    try:
        sg = complete({"tb": compound.tb, "molar_mass": compound.molar_mass}).fraction.sg
    except InvalidInput:
        return None
    v = compound.molar_mass / 1000.0 / (sg * WATER_DENSITY)
    return _Anchor(SIXTY_FAHRENHEIT, ATMOSPHERE, v, f"an sg of {sg:.3f}, estimated from tb and molar_mass")


def _check_size(shift: Shift, compound: ResolvedCompound, pure: PureCubic, field: str) -> None:
    largest = max(shift.b, shift.a * compound.tc + shift.b)
    if largest >= pure.b or shift.a * compound.tc + shift.b < -10.0 * pure.b:
        raise InvalidInput(
            f"{field} of {compound.name!r:.80} comes to {shift.b:.4g} {shift.a:+.4g} T m3/mol, which is not "
            f"credible beside its covolume of {pure.b:.4g} m3/mol. Check the units and its constants.",
            field,
        )
