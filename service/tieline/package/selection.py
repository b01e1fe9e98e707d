"""A package of some of another's compounds, with the very same numbers."""

import re
from collections.abc import Collection, Sequence

from tieline.files.stored_warnings import warning_keys
from tieline.package.frozen import editable
from tieline.package.resolve.document import resolve
from tieline.package.resolve.given_pairs import matcher_of
from tieline.package.resolved import ResolvedPackage
from tieline.package.wording import mention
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
    left_out = [each.name for each in package.compounds if each.name not in names]
    warnings = [each for each in package.warnings if _still_applies(each, names, left_out)]
    # The first pass sheds the parameters that have no more use, and warns of them, which would only confuse.
    return resolve(editable(resolve(document).freeze()) | {"warnings": []} | warning_keys(warnings))


def _still_applies(warning: str, kept: Collection[str], left_out: Collection[str]) -> bool:
    """False if it names only compounds that are left out, and pairs with one of them."""
    gone, present = ([name for name in names if name in warning] for names in (left_out, kept))
    pairs = [" + ".join(pair) for a in gone for b in present for pair in ((a, b), (b, a))]
    rest = warning
    for subject in (*pairs, *(name for name in gone if not any(name in other for other in present))):
        rest = mention(subject).sub("", rest) if subject in rest else rest
    return rest == warning or bool(re.search(r"\d more", rest)) or any(mention(name).search(rest) for name in present)
