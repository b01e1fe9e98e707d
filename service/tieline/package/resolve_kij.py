"""The kij of a package: the given matrix, the given pairs, and what "auto" finds for the rest."""

import itertools
from collections.abc import Sequence

from tieline.package.definition import PackageDefinition
from tieline.package.resolved import GIVEN, ResolvedCompound, ResolvedPair
from tieline_api.errors import InvalidInput
from tieline_api.inputs import suggestion

AUTO_ZERO = "usual between hydrocarbons of like size"
"""The source of the pairs for which "auto" lists nothing."""


def checked_matrix(rows: Sequence[Sequence[float]], count: int) -> tuple[tuple[float, ...], ...]:
    """Return a given matrix, which must be square, symmetric and zero on its diagonal."""
    if len(rows) != count:
        raise InvalidInput(
            f"model.kij must have a row for each of the {count} compounds; got {len(rows)}.", "model.kij"
        )
    for i, row in enumerate(rows):
        field = f"model.kij[{i}]"
        if len(row) != count:
            raise InvalidInput(f"{field} must have a value for each of the {count} compounds; got {len(row)}.", field)
        if row[i]:
            raise InvalidInput(f"{field}[{i}] is on the diagonal and must be 0; got {row[i]:g}.", f"{field}[{i}]")
        for j in range(i):
            if abs(row[j] - rows[j][i]) > 1e-12:  # a computed matrix may differ by round-off
                raise InvalidInput(
                    f"model.kij must be symmetric, but [{i}][{j}] is {row[j]} and [{j}][{i}] is {rows[j][i]}.",
                    f"{field}[{j}]",
                )
    return tuple(tuple(rows[min(i, j)][max(i, j)] for j in range(count)) for i in range(count))


def resolve_pairs(
    definition: PackageDefinition, compounds: Sequence[ResolvedCompound], warnings: list[str]
) -> tuple[ResolvedPair, ...]:
    """Return the pairs that have a source of their own, in the order of the compounds."""
    pairs = _given_pairs(definition, compounds)
    if definition.model.kij == "auto":
        unknown = []
        for i, j in itertools.combinations(range(len(compounds)), 2):
            if (i, j) not in pairs:
                pairs[i, j] = ResolvedPair(i, j, 0.0, "no data")
                unknown.append(f"{compounds[i].name} + {compounds[j].name}")
        if unknown:
            warnings.append(f"No kij is known for {_some(unknown)}; 0 is used. Give values under [[pairs]].")
    return tuple(pairs[key] for key in sorted(pairs))


def _some(pairs: Sequence[str]) -> str:
    return "; ".join(pairs[:8]) + (f" and {len(pairs) - 8} more pairs" if len(pairs) > 8 else "")


def _given_pairs(
    definition: PackageDefinition, compounds: Sequence[ResolvedCompound]
) -> dict[tuple[int, int], ResolvedPair]:
    places = {compound.name.casefold(): place for place, compound in enumerate(compounds)}
    pairs: dict[tuple[int, int], ResolvedPair] = {}
    for number, pair in enumerate(definition.pairs):
        field = f"pairs[{number}].compounds"
        for name in pair.compounds:
            if name.casefold() not in places:
                names = [compound.name for compound in compounds]
                hint = suggestion(name, names) or f" It has {', '.join(names):.400}."
                raise InvalidInput(f"{field} names {name!r:.80}, which is not in the package.{hint}", field)
        i, j = sorted(places[name.casefold()] for name in pair.compounds)
        if i == j:
            raise InvalidInput(
                f"{field} must name two different compounds; got {pair.compounds[0]!r:.80} twice.", field
            )
        if (i, j) in pairs:
            raise InvalidInput(f"{field}: {' + '.join(pair.compounds):.160} is a duplicate of an earlier pair.", field)
        pairs[i, j] = ResolvedPair(i, j, pair.kij, pair.source or GIVEN)
    return pairs
