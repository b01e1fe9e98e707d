"""Signs of an edit in a document that version 0.1 froze, which has no checks."""

import re
from collections.abc import Iterator, Sequence

from tieline.compounds import tables
from tieline.package.frozen import Claim, Document
from tieline.package.wording import some
from tieline.petroleum.correlations import CORRELATIONS
from tieline.petroleum.estimation import FRACTION_KEYS
from tieline.petroleum.fraction import Fraction
from tieline_api.errors import NotAvailable
from tieline_api.notices import Notice, caution

FITTED = re.compile(r"fitted to \d+ points? (at|from) ")

_COLUMNS = {"tc": "Tc", "pc": "Pc", "omega": "omega"}
_KIJ_BOUND = 2.0


def contradicts_its_correlations(cut: Document) -> bool:
    """Whether a correlation that one of a cut's constants is credited to gives another value."""
    known, sources = {key: cut[key] for key in FRACTION_KEYS if key in cut}, cut.get("sources", {})
    if not all(isinstance(value, float) for value in known.values()):
        return False
    fraction = Fraction(**known, is_molar_mass_measured="molar_mass" not in sources)
    for key in ("molar_mass", "tc", "pc"):
        if FITTED.match(source := sources.get(key, "")):  # those after it were estimated from its earlier value
            return False
        credited = re.sub(r" \(chosen as .*|, extrapolated$", "", source)
        values = [each(fraction) for each in CORRELATIONS[key] if each.source == credited]
        if key in known and values and all(abs(value / known[key] - 1.0) > 1e-6 for value in values):
            return True
    return False


def suspected_edits(claims: Sequence[Claim]) -> Iterator[Notice]:
    """These signs are no proof, so the sources stay, and with them the id."""
    if named := [f"{each.key} of {each.owner}" for each in claims if _is_too_round(each) or _is_not_listed(each)]:
        yield caution(
            "edited-value",
            f"Values disagree with their stated sources, and seem to have been edited: {some(named, 'values')}. "
            "If so, delete the source.",
        )


def _is_too_round(claim: Claim) -> bool:
    """A fit gives all of a float's digits, unless it ends on a bound."""
    if not FITTED.match(claim.source) or "kji" in claim.table:
        return False
    value = claim.table[claim.key]
    numbers = [value.get(key) for key in ("aij", "aji", "bij", "bji")] if isinstance(value, dict) else [value]
    short = [each == float(f"{each:.4g}") for each in numbers if isinstance(each, float) and each]
    return any(short) and value not in (-_KIJ_BOUND, _KIJ_BOUND)


def _is_not_listed(claim: Claim) -> bool:
    if claim.key not in _COLUMNS or not isinstance(value := claim.table[claim.key], float):
        return False
    try:
        rows = [each.row(claim.table.get("cas", "")) for each in tables.CRITICAL_TABLES if each.source == claim.source]
    except NotAvailable:
        return False
    listed = [row[_COLUMNS[claim.key]] for row in rows if _COLUMNS[claim.key] in row]
    return bool(listed) and all(abs(value - each) > 1e-6 * abs(each) for each in listed)
