"""The entries of `pairs`, by the places of their compounds."""

from collections.abc import Sequence

from tieline.compounds.matching import CompoundMatcher
from tieline.package.definition.pairs import PairDefinition
from tieline.package.resolve.part import Pair
from tieline.package.resolved_compound import ResolvedCompound
from tieline_api.errors import InvalidInput

GivenPairs = dict[Pair, tuple[str, PairDefinition]]
"""The field and the entry, by the compounds' places in the order listed."""


def matcher_of(compounds: Sequence[ResolvedCompound]) -> CompoundMatcher:
    return CompoundMatcher([vars(compound) for compound in compounds])


def given_pairs(entries: Sequence[PairDefinition], compounds: Sequence[ResolvedCompound]) -> GivenPairs:
    matcher = matcher_of(compounds)
    pairs: GivenPairs = {}
    for number, pair in enumerate(entries):
        field = f"pairs[{number}].compounds"
        i, j = (matcher.place(name, field) for name in pair.compounds)
        if i == j:
            raise InvalidInput(
                f"{field} must name two different compounds; got {pair.compounds[0]!r:.80} twice.", field
            )
        if (i, j) in pairs or (j, i) in pairs:
            raise InvalidInput(f"{field}: {' + '.join(pair.compounds):.160} is a duplicate of an earlier pair.", field)
        pairs[i, j] = (f"pairs[{number}]", pair)
    return pairs
