"""Warnings about a model as a whole: where it does not suit the compounds, and given keys that it makes no use of."""

from collections.abc import Iterator, Sequence

from tieline.compounds.polarity import is_polar, is_polar_organic
from tieline.models.bwrs.model import OMEGA_RANGE
from tieline.models.cubic.presets import PRESETS
from tieline.package.definition.activity import CompoundActivityKeys, PairActivityKeys
from tieline.package.definition.document import PackageDefinition
from tieline.package.pure_curves import liquid_volume, vapor_pressure
from tieline.package.resolve.deviations import has_tabulated_cp
from tieline.package.resolved_activity import ResolvedActivity
from tieline.package.resolved_compound import ResolvedCompound
from tieline.package.wording import by_subject, some
from tieline_api.notices import caution, note


def cautions(
    definition: PackageDefinition, compounds: Sequence[ResolvedCompound], activity: ResolvedActivity | None
) -> Iterator[str]:
    model = definition.model
    if unused := _unused_keys(definition):
        yield caution("unused-key", f"This model makes no use of the keys {', '.join(unused)}.")
    if model.eos in ("vdw", "rk", "rk-wilson") and not model.liquid:
        yield caution(
            "historical-model",
            f"{model.eos} is of historical interest: its vapour pressures are off by a factor of two or more.",
        )
    if model.eos in ("virial", "bwrs") and (without := [each.name for each in compounds if each.vc is None]):
        yield note(
            "estimated-critical-volume",
            f"The critical volume of {some(without, 'compounds')} is estimated from omega. Give vc.",
        )
    if model.eos == "bwrs" and not model.liquid:
        yield from _outside_bwrs(compounds)
    if model.liquid:
        doubts = ((each.name, curve(each).doubt) for curve in (vapor_pressure, liquid_volume) for each in compounds)
        yield from by_subject((name, caution("estimated-curve", f"{doubt}.")) for name, doubt in doubts if doubt)
    elif model.eos in ("ideal", "virial"):
        yield note(
            "gas-only-model",
            f"{model.eos} describes a gas alone, so nothing will condense. Set liquid to add an activity model.",
        )
    elif model.mixing == "huron-vidal":
        if activity and (activity.kind == "unifac" or _has_borrowed_terms(definition, activity)):
            yield caution(
                "low-pressure-parameters",
                "Huron-Vidal starts from activity parameters made for low pressure. Refit them with tieline fit.",
            )
    elif len(compounds) > 1 and all(pair.kji is None for pair in definition.pairs):
        polar = [each.name for each in compounds if is_polar(each.formula or "")]
        if polar:
            yield caution(
                "polar-mixture",
                f"A plain equation of state describes mixtures with polar liquids poorly ({some(polar, 'compounds')}). "
                'Use an activity model: liquid = "nrtl" or "unifac".',
            )
    elif (
        model.is_cubic
        and not PRESETS[model.eos].own
        and len(compounds) == 1
        and is_polar_organic(compounds[0].formula or "")
        and not has_tabulated_cp(definition.compounds[0], compounds[0])
    ):
        yield caution(
            "polar-heat-capacity",
            f"A generalised alpha can put the heat capacity of a polar liquid ({compounds[0].name}) a fifth too "
            "low or a third too high, and no measured value is at hand to check it.",
        )


def _outside_bwrs(compounds: Sequence[ResolvedCompound]) -> Iterator[str]:
    low, high = OMEGA_RANGE
    if quantum := [each.name for each in compounds if each.omega < low]:
        yield caution(
            "outside-bwrs",
            f"BWRS has no constants for an omega below {low}, and takes that value for {some(quantum, 'compounds')}.",
        )
    if heavy := [each.name for each in compounds if each.omega > high]:
        yield caution(
            "outside-bwrs",
            f"BWRS has no constants for an omega above {high}, and takes that value for {some(heavy, 'compounds')}, "
            "whose volatility is then far too high. Use a cubic equation where heavy ends matter.",
        )
    lightest = min(compounds, key=lambda each: each.tc)
    if large := [each.name for each in compounds if each.tc / each.pc > 2.5 * lightest.tc / lightest.pc]:
        yield caution(
            "outside-bwrs",
            f"BWRS is poor at the phase equilibrium of molecules as unlike as {lightest.name} and "
            f"{some(large, 'compounds')}: bubble and upper dew pressures can be off by 20 % to a factor of two or "
            "more.",
        )
    if polar := [each.name for each in compounds if each.is_water or is_polar(each.formula or "")]:
        yield caution(
            "outside-bwrs",
            f"The constants of BWRS were fitted to light alkanes. For {some(polar, 'compounds')}, vapour pressures "
            "and solubilities can be wrong by a factor of two or more.",
        )


def _has_borrowed_terms(definition: PackageDefinition, activity: ResolvedActivity) -> bool:
    given = sum(bool(pair.model_fields_set & PairActivityKeys.model_fields.keys()) for pair in definition.pairs)
    return given < len(activity.pairs)


def _unused_keys(definition: PackageDefinition) -> list[str]:
    model, unused = definition.model, set()
    if not model.is_cubic:
        unused |= {"alpha", "omega_a", "omega_b"}
    if not model.is_cubic or model.liquid:
        unused |= {"shift", "liquid_density"}
    if not model.liquid:
        unused |= {"dissolved_gas", "henry"}
    if not model.activity_kind:
        unused |= {*CompoundActivityKeys.model_fields, *PairActivityKeys.model_fields, "unifac"}
    tables = (definition, *definition.compounds, *definition.pairs)
    return sorted(unused & {key for table in tables for key in table.model_fields_set})
