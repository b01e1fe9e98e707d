"""Warnings in a package document: the texts under `warnings`, and their codes and weights under `warning_details`.

A detail names its warning by the opening words, so that it survives when lines are deleted or amended by hand.
"""

import bisect
import itertools
import operator
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from tieline_api.notices import CAUTION, NOTE, SERIOUS, Notice, as_notice

_OPENING = 40

# Version 0.1 stored only the texts.
_BY_WORDING = (
    ("taken to be", "name-assumed", CAUTION),
    ("taken as a petroleum fraction", "name-assumed", CAUTION),
    ("no kij suits both phases", "water-kij", CAUTION),
    ("a constant stands in", "constant-kij", CAUTION),
    ("No kij is known", "no-kij", CAUTION),
    ("A typical kij|Starling's table|G2 takes no kij", "typical-kij", NOTE),
    ("kij were fitted for Peng-Robinson", "borrowed-kij", NOTE),
    ("^The E-PPR78 pair", "doubtful-group-pair", NOTE),
    ("runs wild", "kij-levelled-off", NOTE),
    ("makes no use of|set aside:|needs the group_pairs|sets aside the shift", "unused-key", CAUTION),
    ("of historical interest", "historical-model", CAUTION),
    ("The critical volume of", "estimated-critical-volume", NOTE),
    ("BWRS", "outside-bwrs", CAUTION),
    ("describes a gas alone", "gas-only-model", NOTE),
    ("^Huron-Vidal starts", "low-pressure-parameters", CAUTION),
    ("with polar liquids poorly", "polar-mixture", CAUTION),
    ("heat capacity of a polar liquid", "polar-heat-capacity", CAUTION),
    ("alpha is fitted to an estimate|the fitted alpha misses", "fitted-alpha", CAUTION),
    ("(psat|liquid_volume) is estimated", "estimated-curve", CAUTION),
    ("No liquid density is known|the liquid density is estimated", "no-liquid-density", CAUTION),
    ("associates strongly", "associating-vapor", CAUTION),
    ("No reactions or ions|it reacts with water", "reacting-pair", SERIOUS),
    ('"ub-[a-z]+" (is|does)', "shift-rule", NOTE),
    ("^raoult takes", "ideal-solution", CAUTION),
    ("an ideal solution is assumed", "ideal-solution", SERIOUS),
    ("Henry's constant is estimated", "estimated-henry", CAUTION),
    ("are fitted to UNIFAC|rest on Henry's constant", "estimated-activity", CAUTION),
    ("fitted to ChemSep's|refitted to give one liquid", "refitted-activity", NOTE),
    ("only roughly", "rough-activity", CAUTION),
    ("cannot give two liquids", "missed-liquid-split", CAUTION),
    ("can give two liquids", "false-liquid-split", CAUTION),
    ("UNIFAC is far from|UNIFAC dissolves", "poor-unifac", CAUTION),
    ("UNIFAC has no parameters", "no-unifac-parameters", CAUTION),
    ("Give unifac_groups|r and q are estimated", "estimated-groups", CAUTION),
    ("no real liquid has|terms differ in sign", "implausible-activity", CAUTION),
    ("gives no alpha", "default-nrtl-alpha", NOTE),
    ("no omega makes it boil", "omega-not-matched", CAUTION),
    ("only in Yaws' collection", "estimated-constants", NOTE),
    ("tc, pc and omega (are estimated|could not)|estimated from joback_groups", "estimated-constants", CAUTION),
    ("the tabulated omega", "omega-replaced", NOTE),
    ("cp_ig is (an estimate|known only)", "estimated-cp", NOTE),
    ("joback_groups add up to", "groups-mismatch", SERIOUS),
    ("A Watson K of|make a Watson K of", "unusual-watson-k", SERIOUS),
    ("No hydrocarbon that boils", "inconsistent-fraction", SERIOUS),
    ("sg is estimated from tb", "estimated-gravity", CAUTION),
    ("the estimated molar mass can be", "estimated-molar-mass", CAUTION),
    ("extrapolated outside the range", "extrapolated-correlation", NOTE),
    ("^The curve covers", "extrapolated-curve", CAUTION),
    ("^The file (names no EOS|states no units)", "eclipse-default", NOTE),
    ("^The file gives no ideal-gas", "eclipse-heat-capacities", NOTE),
    ("^Ignored in the file|surface conditions are not used", "eclipse-ignored", NOTE),
)


def warning_keys(warnings: Sequence[str]) -> dict[str, Any]:
    """Return both keys for a document, each only if it has something to hold."""
    openings = _openings(warnings)
    details = [
        {"starts": openings[each], "code": each.code, "weight": each.weight}
        for each in map(as_notice, warnings)
        if each.code != "other"
    ]
    return {key: value for key, value in (("warnings", [*map(str, warnings)]), ("warning_details", details)) if value}


def stored_notices(texts: Iterable[str], details: Sequence[Mapping[str, Any]]) -> list[Notice]:
    by_opening = {each["starts"]: each for each in details}
    lengths = sorted(set(map(len, by_opening)))

    def notice(text: str) -> Notice:
        for length in reversed(lengths[: bisect.bisect(lengths, len(text))]):
            if detail := by_opening.get(text[:length]):
                return Notice(text, detail["code"], detail["weight"])
        return by_wording(text)

    return [notice(text) for text in texts]


def by_wording(text: str) -> Notice:
    """Give a bare text the code that its wording shows."""
    if isinstance(text, Notice):
        return text
    kinds = (Notice(text, code, weight) for words, code, weight in _BY_WORDING if re.search(words, text))
    return next(kinds, Notice(text))


def _openings(warnings: Iterable[str]) -> dict[str, str]:
    """Return enough words of each text to tell it from the others, of which the likest are its neighbours."""
    texts, openings = sorted(set(warnings)), {}
    for place, text in enumerate(texts):
        neighbours = (*texts[max(place - 1, 0) : place], *texts[place + 1 : place + 2])
        end = text.find(" ", max([_OPENING, *(_shared(text, each) + 1 for each in neighbours)]))
        openings[text] = text[: end if end > 0 else None].rstrip()
    return openings


def _shared(first: str, second: str) -> int:
    return sum(1 for _ in itertools.takewhile(bool, map(operator.eq, first, second)))
