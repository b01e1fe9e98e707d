"""A package of some of another's compounds, with the very same numbers."""

from collections.abc import Sequence

from tieline.files.stored_warnings import warning_keys
from tieline.package.frozen import editable
from tieline.package.resolve.document import resolve
from tieline.package.resolve.given_pairs import matcher_of
from tieline.package.resolved import ResolvedPackage
from tieline_api.errors import InvalidInput


def select(package: ResolvedPackage, wanted: Sequence[str]) -> ResolvedPackage:
    if not wanted:
        raise InvalidInput("compounds must name at least one compound.", "compounds")
    places, document = matcher_of(package.compounds).places(wanted, "compounds"), editable(package.freeze())
    compounds = document["compounds"] = [document["compounds"][place] for place in places]
    if not any(each.get("amount") for each in compounds):
        for each in compounds:
            each.pop("amount", None)
    if all(each.get("dissolved_gas") for each in compounds):  # without a solvent, gases condense as an ideal solution
        document["model"]["liquid"] = "raoult"
        for each in compounds:
            each["dissolved_gas"] = False
    names = {each["name"] for each in compounds}
    document["pairs"] = [pair for pair in document.get("pairs", ()) if names.issuperset(pair["compounds"])]
    if isinstance(kij := document["model"]["kij"], list):
        document["model"]["kij"] = [[kij[i][j] for j in places] for i in places]
    # The first pass sheds the parameters that have no more use, and warns of them, which would only confuse.
    return resolve(editable(resolve(document).freeze()) | {"warnings": []} | warning_keys(package.warnings))
