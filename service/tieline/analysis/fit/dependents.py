"""What else in a frozen document a fitted value makes out of date: volume shifts, earlier fits and warnings."""

import itertools
import re
from collections.abc import Iterator, Sequence

from tieline.analysis.fit.parameter import Document, Parameter, Problem
from tieline.files.quantities import ATMOSPHERE
from tieline.files.stored_warnings import warning_keys
from tieline.package.resolve.deviations import SIZE_CODES
from tieline.package.resolve.document import resolve
from tieline.package.wording import mention
from tieline_api.errors import InvalidInput
from tieline_api.notices import as_notice, caution

_PURE_KEYS = ("omega", "tc", "pc", "alpha", "model_alpha")
_ANCHOR = re.compile(r"anchored at (\S+) K(?: and (\S+) Pa)?")
_SETTLES = {
    "kij": "kij",
    "activity": "parameters|activity coefficients|two liquids for",
    "henry": "Henry",
    "alpha": "alpha",
    "omega": "omega",
    "shift": "shift|ub-",
}
"""By a parameter's key, what the warnings that it answers speak of."""


def update_shifts(document: Document, problem: Problem, parameters: Sequence[Parameter]) -> None:
    """Make each anchored shift give the same liquid volume at its anchor as before, and Peneloux's follow omega."""
    anchors = {}
    for place in _changed(parameters, *_PURE_KEYS) - _changed(parameters, "shift"):
        compound = document["compounds"][place]
        source = compound.get("sources", {}).get("shift", "")
        if source.startswith("Peneloux"):
            del compound["shift"], compound["sources"]["shift"]
            document["model"]["volume_shift"] = "peneloux"
        elif anchor := _ANCHOR.search(source):
            anchors[place] = float(anchor[1]), float(anchor[2] or ATMOSPHERE)
    if not anchors:
        return
    unshifted = document | {"model": document["model"] | {"volume_shift": "none"}}
    old, new = problem.resolved.cubic, resolve(unshifted).cubic
    assert old and new
    for place, state in anchors.items():
        before, after = (cubic.pure[place].liquid_volume(*state) for cubic in (old, new))
        compound = document["compounds"][place]
        if before is None or after is None:
            raise InvalidInput(f"With these values {compound['name']!r:.80} has no liquid at its anchor.", "parameters")
        compound["shift"]["b"] += after - before


def outdated(problem: Problem, parameters: Sequence[Parameter]) -> Iterator[str]:
    """Warn of values that were tuned with others which have now changed."""
    for place, key in itertools.product(sorted(_changed(parameters, *_PURE_KEYS)), ("omega", "alpha", "shift")):
        compound = problem.resolved.compounds[place]
        source = problem.frozen["compounds"][place].get("sources", {}).get(key, "")
        if source.startswith(("fitted to", "matched to")) and place not in _changed(parameters, key):
            yield caution(
                "outdated-fit",
                f"The {key} of {compound.name} was {source}, with values that have now changed. Fit it too.",
            )
    if problem.resolved.kij.predictions and _changed(parameters, "model_alpha"):
        yield caution(
            "outdated-fit", "The parameters of E-PPR78 belong to the published alpha of pr78, which has now changed."
        )


def current_warnings(problem: Problem, parameters: Sequence[Parameter], fitted: Document) -> list[str]:
    """Drop the package's warnings that the fit has answered, and amend those that concern other compounds too."""
    names, kept = problem.finder.names, list[str]()
    refitted = {system for each in parameters if each.key == "activity" for system in each.systems}
    warnings = [as_notice(each) for each in problem.resolved.warnings]
    if _changed(parameters, *_PURE_KEYS, "shift"):
        sizes = resolve(fitted | warning_keys(warnings), remeasure=True).stored_warnings
        kept += [each for each in sizes if each.code in SIZE_CODES]
        warnings = [each for each in warnings if each.code not in SIZE_CODES]
    for warning in warnings:
        answers = (each for each in parameters if each.key in _SETTLES and re.search(_SETTLES[each.key], warning))
        subjects = {" + ".join(names[place] for place in system) for each in answers for system in each.systems}
        settled, rest = [], str(warning)
        for subject in sorted(subjects):
            rest, count = mention(subject).subn("", rest)
            settled += [subject] * bool(count)
        if warning.startswith("Huron-Vidal") and len(refitted) == len(names) * (len(names) - 1) // 2:
            continue
        if not settled:
            kept.append(warning)
        elif re.search(r"and \d+ more", rest) or any(mention(name).search(rest) for name in names):
            done = ", ".join(settled)
            kept.append(warning.reworded(f"{warning} This no longer holds for {done}, which has been fitted."))
    return kept


def _changed(parameters: Sequence[Parameter], *keys: str) -> set[int]:
    return {place for each in parameters if each.key in keys for system in each.systems for place in system}
