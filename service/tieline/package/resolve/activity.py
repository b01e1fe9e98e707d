"""The parameters of an activity model: what the document gives, and defaults for the rest."""

import itertools
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from tieline.compounds import tables
from tieline.compounds.activity_pairs import stored_size
from tieline.compounds.sourced import Sourced
from tieline.constants import R
from tieline.models.cubic.pure import PureCubic
from tieline.package.definition.activity import (
    CompoundActivityKeys,
    NrtlTerms,
    PairActivityKeys,
    PairTerms,
    UnifacDefinition,
)
from tieline.package.resolve.activity_binaries import terms_profile
from tieline.package.resolve.activity_cautions import chemistry, unlike_pairs
from tieline.package.resolve.activity_defaults import DefaultPair, liquid_range
from tieline.package.resolve.activity_fit import USUAL_ALPHA
from tieline.package.resolve.activity_groups import Groups, cas_of, given_source
from tieline.package.resolve.activity_huron_vidal import at_infinite_pressure
from tieline.package.resolve.activity_notes import Note, Notes
from tieline.package.resolve.part import Pair
from tieline.package.resolved_activity import BinaryTerms, ResolvedActivity, Size, pair_key
from tieline.package.resolved_compound import GIVEN, ResolvedCompound
from tieline.package.wording import by_subject
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, serious

_CREDIBLE_LN_GAMMA = (-15.0, 60.0)
"""At infinite dilution. A heavy oil in water comes near the upper end."""

GivenPairs = Mapping[Pair, tuple[str, PairActivityKeys]]
"""The field and the keys of each pair, by its compounds' places in the order listed."""


def resolve_activity(
    kind: str,
    compounds: Sequence[ResolvedCompound],
    entries: Sequence[CompoundActivityKeys],
    pairs: GivenPairs,
    unifac: UnifacDefinition | None,
    excluded: Collection[int],
    warnings: list[str],
    cubic: Sequence[PureCubic] = (),
) -> ResolvedActivity:
    """Return the numbers of the model `kind`, and add what was assumed to `warnings`.

    The `excluded` compounds are dissolved gases: they get no parameters, and the model must never select them.
    `cubic` is the equation whose mixing rule the model is, if it is one.
    """
    names = tuple(compound.name for compound in compounds)
    if ignored := list(_ignored(kind, entries, pairs, unifac, excluded)):
        warnings.append(
            caution("unused-key", f"The activity model is {kind}, which makes no use of {', '.join(ignored):.400}.")
        )
    liquids = [place for place in range(len(compounds)) if place not in excluded]
    warnings += chemistry(compounds)
    if kind == "raoult":
        warnings += unlike_pairs([compounds[place] for place in liquids])
        return ResolvedActivity(kind, names)

    every_pair, notes = list(itertools.combinations(liquids, 2)), Notes(kind, names)
    groups = Groups(compounds, entries, unifac or UnifacDefinition())
    if kind == "unifac":
        _check_groups(compounds, liquids, groups)
        resolved = ResolvedActivity(kind, names, unifac=groups.tables(liquids))
        groups.report(resolved.unifac)
        for pair in every_pair:
            if not any(entries[place].unifac_groups for place in pair):
                DefaultPair(pair, compounds, groups, notes).judge_unifac(as_model=True)
    else:
        sizes = {i: _size(i, compounds[i], entries[i], groups) for i in liquids if kind == "uniquac"}
        warnings += by_subject((names[i], size.doubt) for i, size in sizes.items() if size.doubt)
        given = dict(_given_terms(kind, compounds, pairs, excluded, notes, warnings))
        warnings += _wild_terms(kind, compounds, given, sizes)
        terms = {
            pair: given.get(pair) or DefaultPair(pair, compounds, groups, notes).terms(kind, _of_pair(sizes, *pair))
            for pair in every_pair
        }
        for i, j in (pair for pair in every_pair if cubic and pair not in given):
            T = liquid_range(compounds[i], compounds[j])
            terms[i, j] = at_infinite_pressure(kind, terms[i, j], (cubic[i], cubic[j]), _of_pair(sizes, i, j), T)
        resolved = ResolvedActivity(kind, names, terms, sizes)
    warnings += [*groups.warnings(), *notes]
    return resolved


def _of_pair(sizes: Mapping[int, Sourced[Size]], i: int, j: int) -> tuple[Size, Size] | None:
    return (sizes[i].value, sizes[j].value) if sizes else None


def _ignored(
    kind: str,
    entries: Sequence[CompoundActivityKeys],
    pairs: GivenPairs,
    unifac: UnifacDefinition | None,
    excluded: Collection[int],
) -> Iterator[str]:
    """Yield the fields that have no effect. Groups serve every model but Raoult's, as the source of defaults."""
    if unifac and kind == "raoult":
        yield "unifac"
    for place, entry in enumerate(entries):
        for key, used in (("unifac_groups", kind != "raoult"), ("uniquac", kind == "uniquac")):
            if getattr(entry, key) and (not used or place in excluded):
                yield f"compounds[{place}].{key}{' (a dissolved gas)' if used else ''}"
    for pair, (field, keys) in pairs.items():
        for key in PairActivityKeys.model_fields:
            used = key == pair_key(kind)
            if getattr(keys, key) and (not used or any(place in excluded for place in pair)):
                yield f"{field}.{key}{' (of a dissolved gas)' if used else ''}"


def _check_groups(compounds: Sequence[ResolvedCompound], liquids: Sequence[int], groups: Groups) -> None:
    for place in liquids:
        if groups.counts(place) is None:
            field = f"compounds[{place}].unifac_groups"
            raise InvalidInput(
                f"{field} is missing: no UNIFAC groups are known for {compounds[place].name!r:.80}. Give them, as in "
                "unifac_groups = { CH3 = 1, CH2 = 1, OH = 1 }, or use nrtl with parameters for its pairs.",
                field,
            )


def _given_terms(
    kind: str,
    compounds: Sequence[ResolvedCompound],
    pairs: GivenPairs,
    excluded: Collection[int],
    notes: Notes,
    warnings: list[str],
) -> Iterator[tuple[Pair, Sourced[BinaryTerms]]]:
    for (i, j), (field, keys) in pairs.items():
        table: PairTerms | None = getattr(keys, pair_key(kind))
        if table is None or i in excluded or j in excluded:
            continue
        first, second = compounds[min(i, j)], compounds[max(i, j)]
        alpha = table.alpha if isinstance(table, NrtlTerms) else None
        if kind == "nrtl" and alpha is None:
            alpha = USUAL_ALPHA
            notes.add(Note.NO_ALPHA, (min(i, j), max(i, j)))
        terms = BinaryTerms(table.aij, table.aji, table.bij, table.bji, alpha)
        if kind == "van-laar":
            _check_van_laar(terms, first, second, f"{field}.van_laar", warnings)
        yield (min(i, j), max(i, j)), Sourced(terms if i < j else terms.reversed(), table.source or GIVEN)


def _wild_terms(
    kind: str,
    compounds: Sequence[ResolvedCompound],
    given: Mapping[Pair, Sourced[BinaryTerms]],
    sizes: Mapping[int, Sourced[Size]],
) -> Iterator[str]:
    """Catch terms typed in another program's units or places. A frozen default states its source, and is let be."""
    lowest, highest = _CREDIBLE_LN_GAMMA
    for (i, j), each in given.items():
        if each.source != GIVEN:
            continue
        T = liquid_range(compounds[i], compounds[j])[1:2]
        with np.errstate(all="ignore"):
            ln_gamma = terms_profile(kind, each.value, _of_pair(sizes, i, j), T)
        if not (ln_gamma.min() > lowest and ln_gamma.max() < highest):
            yield serious(
                "implausible-activity",
                f"{compounds[i].name} + {compounds[j].name}: the {pair_key(kind)} terms give activity coefficients "
                f"that no real liquid has at {T[0]:.0f} K. Each term is a + b/T, where a has no unit and b "
                "is in K.",
            )


def _check_van_laar(
    terms: BinaryTerms, first: ResolvedCompound, second: ResolvedCompound, field: str, warnings: list[str]
) -> None:
    low, middle, high = liquid_range(first, second)
    T = np.linspace(low, high, 50)
    at_odds = np.sign(terms.aij + terms.bij / T) != np.sign(terms.aji + terms.bji / T)
    if at_odds.all():
        raise InvalidInput(
            f"{field}: the two terms must have the same sign, but at {middle:.0f} K they are "
            f"{terms.aij + terms.bij / middle:.4g} and {terms.aji + terms.bji / middle:.4g}. "
            "Use margules for such a pair.",
            field,
        )
    if at_odds.any():
        warnings.append(
            caution(
                "implausible-activity",
                f"{first.name} + {second.name}: the van_laar terms differ in sign from about {T[at_odds][0]:.0f} to "
                f"{T[at_odds][-1]:.0f} K, where the pair is taken as ideal.",
            )
        )


def _size(place: int, compound: ResolvedCompound, entry: CompoundActivityKeys, groups: Groups) -> Sourced[Size]:
    if entry.uniquac:
        return Sourced((entry.uniquac.r, entry.uniquac.q), given_source(entry, "uniquac"))
    if (cas := cas_of(compound)) and (size := stored_size(cas)):
        return Sourced(size, tables.CHEMSEP.source)
    if groups.counts(place):
        own = groups.tables([place]).model([place])
        return Sourced((round(float(own.r[0]), 6), round(float(own.q[0]), 6)), "the sum over its UNIFAC groups")
    # Bondi's volume is about 0.185 Vc, in units of 15.17 cm3/mol; q is that of an open chain, for z = 10.
    r = max(0.185 * (compound.vc or 0.26 * R * compound.tc / compound.pc) / 15.17e-6, 0.2)
    doubt = caution(
        "estimated-groups", "UNIQUAC's r and q are estimated from the critical volume. Give uniquac = { r, q }."
    )
    return Sourced((round(r, 3), round(0.8 * r + 0.2, 3)), "estimated from the critical volume", doubt)
