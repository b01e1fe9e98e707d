"""Each compound's place on a cubic equation: its alpha, and its omega_a and omega_b."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType
from typing import Any

import numpy as np

from tieline.compounds.published_alpha import PublishedAlpha, published_alpha
from tieline.compounds.sourced import Sourced
from tieline.constants import R
from tieline.models.cubic.alpha_fit import fit_alpha
from tieline.models.cubic.families import JAN_TSAI_ZC
from tieline.models.cubic.presets import PRESETS, Preset, Traits
from tieline.models.cubic.pure import PureCubic
from tieline.numerics.rounding import rounded
from tieline.package.definition.compound import CompoundDefinition
from tieline.package.definition.model import ModelDefinition
from tieline.package.pure_curves import vapor_pressure
from tieline.package.resolve.part import PlainPart
from tieline.package.resolved_compound import GIVEN, ResolvedCompound
from tieline.package.wording import by_subject, some
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution

_FIT_POINTS = 30
_POOR_FIT = 0.03


@dataclass(frozen=True, eq=False)
class ResolvedCubic(PlainPart):
    eos: str
    coefficients: tuple[float, ...]
    """Of the generalised alpha."""
    compounds: tuple[ResolvedCompound, ...]
    own: tuple[Mapping[str, Sourced[Any]], ...]
    """By compound, those of "alpha", "omega_a" and "omega_b" that it has."""

    def of_compound(self, place: int) -> Mapping[str, Sourced[Any]]:
        own = self.own[place]
        return {key: replace(each, value=list(each.value)) if key == "alpha" else each for key, each in own.items()}

    @cached_property
    def pure(self) -> tuple[PureCubic, ...]:
        preset, pure = PRESETS[self.eos], []
        for compound, sourced in zip(self.compounds, self.own, strict=True):
            own = {key: each.value for key, each in sourced.items()}
            traits, volume = _traits(compound, own.get("alpha", ())), R * compound.tc / compound.pc
            family = preset.family_of(traits)
            ac, b = (
                own.get("omega_a", family.omega_a) * volume * R * compound.tc,
                own.get("omega_b", family.omega_b) * volume,
            )
            pure.append(PureCubic(family, compound.tc, ac, b, preset.rule(self.coefficients, traits)))
        return tuple(pure)

    @property
    def limits(self) -> str:
        ends = sorted(
            (each.alpha.highest_Tr * each.tc, c.name) for each, c in zip(self.pure, self.compounds, strict=True)
        )
        if not (named := [f"{name} {T:.5g} K" for T, name in ends if np.inf > T]):
            return ""
        where = "the critical temperature" if self.pure[0].alpha.highest_Tr == 1.0 else "its zero"
        return f"The alpha of {self.eos} ends at {where} ({some(named, 'compounds')}). Above that, use another eos."


def resolve_cubic(
    model: ModelDefinition,
    entries: Sequence[CompoundDefinition],
    compounds: Sequence[ResolvedCompound],
    warnings: list[str],
) -> ResolvedCubic:
    """The result has the compounds too, since published coefficients bring their own critical point."""
    preset = PRESETS[model.eos]
    if preset.family is None:
        _check_jan_tsai(compounds)
    settled, own, named = [], [], []
    for place, (entry, compound) in enumerate(zip(entries, compounds, strict=True)):
        field, keys, doubts = f"compounds[{place}].alpha", {}, list[str]()
        if preset.own:
            compound, keys["alpha"] = _own_alpha(model, entry, compound, field, doubts)
        elif entry.alpha is not None:
            takers = ", ".join(name for name, each in PRESETS.items() if each.own)
            raise InvalidInput(
                f"{field} of {entry.name!r:.80} is for {takers}; {model.eos} has none by compound.", field
            )
        for key in ("omega_a", "omega_b"):
            if (value := getattr(entry, key)) is not None:
                keys[key] = Sourced(value, entry.sources.get(key, GIVEN))
        settled.append(compound)
        own.append(keys)
        named += [(compound.name, doubt) for doubt in doubts]
    warnings += by_subject(named)
    cubic = ResolvedCubic(model.eos, tuple(model.alpha or preset.coefficients), tuple(settled), tuple(own))
    _check_alphas(cubic, model)
    return cubic


def published_cubic(eos: str, alpha: PublishedAlpha) -> PureCubic:
    preset, traits, volume = PRESETS[eos], Traits(0.0, alpha.coefficients), R * alpha.tc / alpha.pc
    family = preset.family_of(traits)
    return PureCubic(
        family, alpha.tc, family.omega_a * volume * R * alpha.tc, family.omega_b * volume, preset.rule((), traits)
    )


def _traits(compound: ResolvedCompound, own: Sequence[float]) -> Traits:
    return Traits(compound.omega, own, compound.pc * (compound.vc or np.nan) / (R * compound.tc))


def _check_jan_tsai(compounds: Sequence[ResolvedCompound]) -> None:
    if len(compounds) > 1:
        raise InvalidInput("model.eos: jan-tsai has no mixing rule, so it takes one compound only.", "model.eos")
    zc, (low, high) = _traits(compounds[0], ()).zc, JAN_TSAI_ZC
    if not low <= zc <= high:
        found = "it has no vc" if np.isnan(zc) else f"its vc gives {zc:.3g}"
        raise InvalidInput(
            f"compounds[0].vc: jan-tsai needs a critical compressibility from {low} to {high}, but {found}.",
            "compounds[0].vc",
        )


def _own_alpha(
    model: ModelDefinition, entry: CompoundDefinition, compound: ResolvedCompound, field: str, warnings: list[str]
) -> tuple[ResolvedCompound, Sourced[Sequence[float]]]:
    preset, asked = PRESETS[model.eos], entry.alpha
    if isinstance(asked, list):
        if len(asked) != len(preset.own):
            raise InvalidInput(f"{field} of {entry.name!r:.80} must list {', '.join(preset.own)}; got {asked}.", field)
        return compound, Sourced(tuple(asked), entry.sources.get("alpha", GIVEN))
    if asked is None and preset.coefficients:
        return compound, Sourced((0.0,) * len(preset.own), "default")

    has_own_constants = entry.tc is not None or entry.pc is not None or entry.psat is not None
    may_be_published = asked != "fit" and compound.cas and not has_own_constants
    if published := published_alpha(compound.cas or "", model.eos) if may_be_published else None:
        sources = MappingProxyType({**compound.sources, "tc": published.source, "pc": published.source})
        compound = replace(compound, tc=published.tc, pc=published.pc, sources=sources)
        return compound, Sourced(published.coefficients, published.source)
    if asked == "published":
        cause = "they hold only with their own tc, pc and vapour pressure" if has_own_constants else "there are none"
        raise InvalidInput(
            f'{field}: {entry.name!r:.80} cannot take published coefficients for {model.eos}: {cause}. Use "fit".',
            field,
        )
    return compound, _fitted(preset, model.alpha or preset.coefficients, compound, field, warnings)


def _fitted(
    preset: Preset, coefficients: Sequence[float], compound: ResolvedCompound, field: str, warnings: list[str]
) -> Sourced[Sequence[float]]:
    psat, traits = vapor_pressure(compound), _traits(compound, (0.0,) * len(preset.own))
    high = min(psat.value.t_max, 0.99 * compound.tc)
    T = np.linspace(min(max(psat.value.t_min, 0.3 * compound.tc), 0.9 * high), high, _FIT_POINTS)
    start = preset.rule(coefficients, traits)
    try:
        own, error = fit_alpha(preset.family_of(traits), start, T / compound.tc, psat.value(T) / compound.pc)
    except ValueError:
        raise InvalidInput(
            f"{field} of {compound.name!r:.80} cannot be fitted: its vapour pressure does not go with its tc and pc.",
            field,
        ) from None
    if psat.doubt and not compound.is_cut:
        warnings.append(caution("fitted-alpha", f"alpha is fitted to an estimate: {psat.doubt}."))
    if error > _POOR_FIT:
        text = f"the fitted alpha misses its vapour pressure by {error:.1%} on average."
        warnings.append(caution("fitted-alpha", text))
    source = f"fitted to psat ({psat.source}) from {T[0]:.4g} to {T[-1]:.4g} K, within {100 * error:.2f} %"
    return Sourced(tuple(rounded(each, 7) for each in own), source)


def _check_alphas(cubic: ResolvedCubic, model: ModelDefinition) -> None:
    """Refuse coefficients with which a compound could not condense, or whose alpha overflows."""
    for place, compound in enumerate(cubic.compounds):
        field = f"compounds[{place}].alpha" if "alpha" in cubic.own[place] else "model.alpha"
        try:
            alpha = cubic.pure[place].alpha
            is_sound = 0.7 < alpha(0.7) < 50.0 and alpha(0.01) < 1e30 and alpha(100.0) < 1e30
        except (ArithmeticError, ValueError):
            is_sound = False
        if not is_sound:
            field = field if "alpha" in cubic.own[place] or model.alpha else f"compounds[{place}].omega"
            raise InvalidInput(
                f"{field}: with these numbers {cubic.eos} gives {compound.name!r:.80} no sound alpha. "
                "It should be 1 at tc, and fall as T rises.",
                field,
            )
