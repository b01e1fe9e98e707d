"""From a package document to numbers: look up, estimate, apply defaults."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from types import MappingProxyType
from typing import Any

from tieline.files.stored_warnings import by_wording, stored_notices
from tieline.models.cubic.presets import PRESETS
from tieline.package.definition.compound import CompoundDefinition
from tieline.package.definition.document import PackageDefinition, parse
from tieline.package.definition.model import ModelDefinition
from tieline.package.frozen import plain
from tieline.package.resolve.activity import resolve_activity
from tieline.package.resolve.cautions import cautions
from tieline.package.resolve.compound import resolve_compound
from tieline.package.resolve.cubic import resolve_cubic
from tieline.package.resolve.deviations import SIZE_CODES, as_looked_up, deviations
from tieline.package.resolve.edits import Reopened, reopen
from tieline.package.resolve.given_pairs import given_pairs
from tieline.package.resolve.henry import resolve_gases
from tieline.package.resolve.kij import resolve_kij
from tieline.package.resolve.shift import resolve_shifts
from tieline.package.resolve.warnings import merged
from tieline.package.resolved import ResolvedPackage
from tieline.package.resolved_compound import GIVEN, ResolvedCompound, present
from tieline.package.wording import by_subject
from tieline.solvers.cancellation import stop_if_abandoned
from tieline_api.errors import InvalidInput, NotAvailable
from tieline_api.notices import Notice, weightiest_first


def resolve(document: Mapping[str, Any], *, remeasure: bool = False) -> ResolvedPackage:
    """Return the numbers that a document stands for, or raise `InvalidInput` naming the field at fault.

    With `remeasure`, or after an edit, a frozen document's warnings of size are worked out anew.
    """
    definition = parse(document)
    stored = stored_notices(definition.warnings, [vars(each) for each in definition.warning_details])
    if not definition.was_frozen:
        return _resolved(Reopened(definition), stored, remeasure)
    opened = reopen(document, definition)
    is_stale = opened.is_changed and any(each.code in SIZE_CODES for each in stored)
    package = _resolved(opened, stored, remeasure or is_stale)
    if remeasure:
        return package
    # A document that is its own frozen form stays so, and keeps its id, whatever this version finds to warn of.
    untouched = replace(package, stored_warnings=tuple(stored), has_checks=bool(definition.checks))
    return untouched if plain(untouched.freeze()) == plain(document) else package


def _resolved(opened: Reopened, stored: Sequence[Notice], remeasure: bool) -> ResolvedPackage:
    definition, warnings = opened.definition, list[str](opened.warnings)
    model, entries = definition.model, definition.compounds
    _check_entries(entries)
    compounds = _compounds(definition, warnings)
    _check_distinct(entries, compounds)
    pairs = given_pairs(definition.pairs, compounds)

    cubic = resolve_cubic(model, entries, compounds, warnings) if model.is_cubic else None
    compounds = cubic.compounds if cubic else compounds
    kij = resolve_kij(definition, compounds, cubic, pairs, opened.added, warnings)
    shifts = resolve_shifts(model.volume_shift, entries, cubic, warnings) if cubic and not model.liquid else None
    gases = resolve_gases(entries, compounds, pairs, warnings) if model.liquid else None
    activity = None
    if kind := model.activity_kind:
        excluded = gases.gases if gases else ()
        pure = cubic.pure if cubic and not model.liquid else ()
        activity = resolve_activity(kind, compounds, entries, pairs, definition.unifac, excluded, warnings, pure)
    warnings += cautions(definition, compounds, activity)
    checked = as_looked_up(definition) if remeasure else definition
    with suppress(NotAvailable):  # without the tables, the stored sizes are all that is known
        warnings += list(deviations(checked, compounds, cubic, shifts, gases.gases if gases else ()))
        stored = [each for each in stored if not (remeasure and each.code in SIZE_CODES)]
    every = merged(stored, warnings, [entry.name for entry in entries])
    return ResolvedPackage(
        name=definition.name or "",
        description=definition.description or "",
        eos=model.eos,
        mixing=model.mixing,
        compounds=compounds,
        cubic=cubic,
        kij=kij,
        shifts=shifts,
        activity=activity,
        gases=gases,
        sources=MappingProxyType(_model_sources(model, kij.base_source)),
        warnings=weightiest_first(every),
        stored_warnings=every,
    )


def _compounds(definition: PackageDefinition, warnings: list[str]) -> tuple[ResolvedCompound, ...]:
    """Compounds with the same doubt, such as a crude's heavy cuts, share one warning."""
    compounds, doubts = [], []
    for place, entry in enumerate(definition.compounds):
        stop_if_abandoned()
        own: list[str] = []
        compounds.append(resolve_compound(entry, f"compounds[{place}]", definition, own))
        doubts += [(entry.name, each.reworded(each.removeprefix(f"{entry.name}: "))) for each in map(by_wording, own)]
    warnings += by_subject(doubts)
    return tuple(compounds)


def _model_sources(model: ModelDefinition, of_kij: str) -> dict[str, str]:
    stated, is_rule = model.sources, model.volume_shift not in ("none", "given")
    is_replaced = model.alpha is not None and tuple(model.alpha) != PRESETS[model.eos].coefficients
    return present(
        {
            "eos": (stated.eos or GIVEN) if "eos" in model.model_fields_set else "default",
            "alpha": (stated.alpha or GIVEN) if is_replaced else None,
            "kij": of_kij,
            "volume_shift": f'chosen by "{model.volume_shift}"' if is_rule else stated.volume_shift or GIVEN,
        }
    )


def _check_entries(entries: Sequence[CompoundDefinition]) -> None:
    if not entries:
        raise InvalidInput("compounds must list at least one compound.", "compounds")
    places: dict[str, int] = {}
    for place, entry in enumerate(entries):
        if (earlier := places.setdefault(entry.name.casefold(), place)) != place:
            field = f"compounds[{place}].name"
            raise InvalidInput(f"{field}: {entry.name!r:.80} is a duplicate of compounds[{earlier}].", field)
        if unknown := [key for key in entry.sources if key not in entry.model_fields_set]:
            field = f"compounds[{place}].sources"
            raise InvalidInput(
                f"{field} of {entry.name!r:.80} names {unknown[0]!r:.80}, which this compound does not give.", field
            )

    amounts = [entry.amount for entry in entries]
    if None in amounts and any(amount is not None for amount in amounts):
        place = amounts.index(None)
        field = f"compounds[{place}].amount"
        raise InvalidInput(
            f"{field} of {entries[place].name!r:.80} is missing. Give every compound an amount (0 will do), or none.",
            field,
        )
    if all(amount == 0.0 for amount in amounts):
        raise InvalidInput("compounds: every amount is 0; at least one must be positive.", "compounds")


def _check_distinct(entries: Sequence[CompoundDefinition], compounds: Sequence[ResolvedCompound]) -> None:
    places: dict[str, int] = {}
    for place, compound in enumerate(compounds):
        if compound.cas and (earlier := places.setdefault(compound.cas, place)) != place:
            field = f"compounds[{place}].{'cas' if entries[place].cas else 'name'}"
            raise InvalidInput(
                f"{field}: {compound.name!r:.80} is a duplicate of {compounds[earlier].name!r:.80}; both are "
                f"CAS {compound.cas}. List it once.",
                field,
            )
