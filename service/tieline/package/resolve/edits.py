"""A frozen document that is opened again: what was edited or added since, and which sources that makes untrue."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from tieline.package.definition.document import PackageDefinition, parse
from tieline.package.definition.model import SHIFTS
from tieline.package.frozen import Checks, Claim, Document, claims, plain
from tieline.package.resolve.unchecked_edits import FITTED, contradicts_its_correlations, suspected_edits
from tieline.package.resolved_compound import REQUIRED_KEYS
from tieline.package.wording import some
from tieline.petroleum.estimation import DEFINING_KEYS, FRACTION_KEYS
from tieline_api.notices import Notice, caution, serious

_ON_THE_CUBIC = {"tc", "pc", "omega", "alpha", "omega_a", "omega_b", "eos"}
_CONSTANTS_OF_A_CUT = (*FRACTION_KEYS, "cp_ig", "hf", "alpha", "shift", "unifac_groups")
_LEFT_OVER = "left over from before an edit"


class Reopened(NamedTuple):
    definition: PackageDefinition
    added: frozenset[int] = frozenset()
    """The places of the compounds that were not frozen with the rest, and so need the defaults."""
    warnings: Sequence[Notice] = ()
    is_changed: bool = False
    """Whether a compound or the model is no longer as it was frozen."""


def reopen(given: Mapping[str, Any], definition: PackageDefinition) -> Reopened:
    """Return the definition with no source that has ceased to be true. No value is changed."""
    document = plain(given)
    document["compounds"] = [{"name": each} if isinstance(each, str) else each for each in document["compounds"]]
    every, checks = list(claims(document)), Checks(definition.checks)
    verdicts = [(claim, *checks.judge(claim)) for claim in every] if definition.checks else []
    edited = [claim for claim, was_there, _, same_value in verdicts if was_there and not same_value]
    false = [claim for claim, _, same_source, same_value in verdicts if same_source and claim.source and not same_value]
    stale = list(_stale(every, edited, by_formula=not definition.checks))
    warnings = [*_about_edits(false), *_about_stale(stale)]
    if not definition.checks:
        warnings += suspected_edits(every)
    for claim in false:
        claim.credit(None)
    for claim, _ in stale:
        claim.credit(_LEFT_OVER)

    new = {claim.owner for claim, was_there, *_ in verdicts if claim.key == "name" and not was_there}
    compounds = document["compounds"]
    added = frozenset(i for i, each in enumerate(compounds) if each["name"] in new or set(REQUIRED_KEYS) - each.keys())
    orphans = [(each, key) for each in compounds for key in each.get("sources", ()) if key not in each]
    for compound, key in orphans:
        del compound["sources"][key]
    if added or any(key == "shift" for _, key in orphans):
        _restore_shift_rule(document.get("model", {}), compounds)
    is_changed = bool(added) or any(claim.kind in ("compound", "model") for claim in edited)
    return Reopened(parse(document) if false or stale or added or orphans else definition, added, warnings, is_changed)


def _restore_shift_rule(model: Document, compounds: Sequence[Document]) -> None:
    if model.get("volume_shift") == "none" and any("shift" in each for each in compounds):  # switched off by hand
        return
    for rule in SHIFTS:
        if model.get("sources", {}).get("volume_shift") == f'chosen by "{rule}"':
            model["volume_shift"] = rule


def _stale(every: Sequence[Claim], edited: Sequence[Claim], by_formula: bool) -> Iterator[tuple[Claim, str]]:
    """Yield each value that was worked out from one that has changed, with the keys of those."""
    changed: dict[str, set[str]] = defaultdict(set)
    for claim in edited:
        changed[claim.owner if claim.kind == "compound" else claim.kind].add(claim.key)
    cuts = (claim for claim in every if by_formula and claim.key == "tb" and _is_cut(claim.table))
    at_odds = {claim.owner for claim in cuts if contradicts_its_correlations(claim.table)}
    of_model = changed["model"] & {"eos", "alpha"}
    for claim in every:
        if claim.kind != "compound" or claim.key in changed[claim.owner] or claim.source in ("", _LEFT_OVER):
            continue
        if causes := [key for key in sorted(changed[claim.owner] | of_model) if _follows(claim, key)]:
            yield claim, " and ".join(causes)
        elif claim.owner in at_odds and _follows(claim, "tb"):
            yield claim, "tb or another constant"


def _follows(claim: Claim, key: str) -> bool:
    source = claim.source
    if re.search(rf"\b{key}\b", source):
        return True
    if key in DEFINING_KEYS and _is_cut(claim.table) and not FITTED.match(source):
        # One of the defining values may come from an analysis. A correlation has a year.
        return bool(re.search(r"\d{4}", source)) if claim.key in DEFINING_KEYS else claim.key in _CONSTANTS_OF_A_CUT
    if key == "tb":
        return claim.key in ("tc", "omega") and bool(re.search("Joback|Twu|boiling point", source))
    is_tuned = claim.key == "alpha" or source.startswith(("matched to", "Peneloux")) or "anchored" in source
    return key in _ON_THE_CUBIC and is_tuned and source != "default"


def _is_cut(compound: Document) -> bool:
    return compound.keys() >= {"tb", "sg"} and not compound.keys() & {"cas", "formula"}


def _about_edits(false: Sequence[Claim]) -> Iterator[Notice]:
    if named := [f"{claim.key} of {claim.owner}" for claim in false if claim.kind != "model"]:
        yield caution(
            "edited-value",
            f"Edited values disagree with their sources, and now count as given: {some(named, 'values')}.",
        )


def _about_stale(stale: Sequence[tuple[Claim, str]]) -> Iterator[Notice]:
    for cause in dict.fromkeys(cause for _, cause in stale):
        owners = dict.fromkeys(claim.owner for claim, its in stale if its == cause)
        keys = dict.fromkeys(claim.key for claim, its in stale if its == cause)
        yield serious(
            "stale-value",
            f"{some(list(owners), 'compounds')}: after an edit of {cause}, the values of {', '.join(keys)} disagree "
            "with it, since they were worked out before. Delete them to have them worked out again.",
        )
