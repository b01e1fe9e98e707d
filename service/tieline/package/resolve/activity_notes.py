"""What a user should be told about an activity model's defaults: one warning of each kind, naming its pairs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from enum import Enum

from tieline.package.resolve.activity_fit import USUAL_ALPHA
from tieline.package.resolve.part import Pair
from tieline.package.resolved_activity import pair_key
from tieline.package.wording import some
from tieline_api.notices import caution, note, serious


class Note(Enum):
    FROM_UNIFAC = caution(
        "estimated-activity", "The {kind} parameters of {pairs} are fitted to UNIFAC, not to measurements. {way_out}"
    )
    FROM_OTHER_SET = note(
        "refitted-activity", "The {kind} parameters of {pairs} are fitted to ChemSep's for another model or size."
    )
    FROM_HENRY = caution(
        "estimated-activity",
        "The {kind} parameters of {pairs} rest on Henry's constant alone, so trust only dilute solutions.",
    )
    KEPT_WHOLE = note(
        "refitted-activity",
        "ChemSep's {kind} parameters would split {pairs}, which mix. They are refitted to give one liquid.",
    )
    IDEAL = serious(
        "ideal-solution",
        "No {kind} parameters are known for {pairs}, nor UNIFAC groups to estimate them, so an ideal solution is "
        "assumed, which can be far off. {way_out}",
    )
    ROUGH = caution(
        "rough-activity",
        "{kind} can follow {pairs} only roughly: activity coefficients are more than 10 % off the fit's source.",
    )
    CANNOT_SPLIT = caution(
        "missed-liquid-split",
        "wilson cannot give two liquids, which {pairs} can form. Use nrtl, uniquac or unifac for that.",
    )
    FALSE_SPLIT = caution(
        "false-liquid-split", "{kind} can give two liquids for {pairs}, which in fact mix. nrtl and wilson do not."
    )
    AT_ODDS = caution(
        "poor-unifac",
        "UNIFAC is far from the measurements behind ChemSep's parameters for {pairs}. nrtl follows those.",
    )
    TOO_SOLUBLE = caution(
        "poor-unifac", "For {pairs}, UNIFAC dissolves ten times too much hydrocarbon in the water, or more."
    )
    NO_ALPHA = note("default-nrtl-alpha", f"{{pairs}}: nrtl gives no alpha; {USUAL_ALPHA} is used.")


class Notes:
    def __init__(self, kind: str, names: Sequence[str]) -> None:
        self._kind, self._names = kind, names
        self._pairs: dict[Note, list[str]] = defaultdict(list)

    def add(self, kind: Note, pair: Pair) -> None:
        self._pairs[kind].append(" + ".join(self._names[place] for place in pair))

    def __iter__(self) -> Iterator[str]:
        way_out = f"Give {pair_key(self._kind)} = {{ aij, aji, bij, bji }} under [[pairs]], or fit them to data."
        for each in Note:
            if pairs := self._pairs[each]:
                yield each.value.reworded(each.value.format(kind=self._kind, pairs=some(pairs), way_out=way_out))
