"""What a title, a sub-heading or a footnote says about a table of measured points."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from tieline.analysis.fit.reading.systems import System, is_known, read_system
from tieline.files.cells import Row, is_blank, starts_with_number, unit_after_number
from tieline.files.quantities import Share, is_unit, read_share
from tieline_api.errors import InvalidInput
from tieline_api.headings import Meaning

_LONGEST = 1000
_DASHES = dict.fromkeys(map(ord, "\N{MINUS SIGN}\N{EN DASH}\N{EM DASH}\N{HYPHEN}"), "-") | {ord("º"): "°"}
_NUMBER = r"-?\d{1,9}(?:[.,]\d{1,12}| \d{3}(?![\d.,])){0,3}(?:[eE][-+]?\d{1,2})?"
_POWER = re.compile(r"(?<=\d) ?[x*·\N{MULTIPLICATION SIGN}] ?10(?:\^|\*\*)?(-?\d)\b")
_UNITS = {
    "T": r"K|[Kk]elvin|(?:°|o|deg(?:rees?)?\.? ?) ?[CFK]|[CF]",
    "P": r"(?i:[hkm]?pa|m?bar|psi|atm|mm ?hg|torr)(?: ?\([ag]\)|[ag])?",
}
_SYMBOLS = {"T": r"(?i:t|temp\.?|temperature)", "P": r"(?i:p|press\.?|pressure)"}
_KINDS = {"T": "temperature", "P": "pressure"}
_OR_MORE = r"(?:, |,? ?(?:and|or|to|-|\.\.+) ?)"
_NOT_FIXED = re.compile(
    rf"(?:(?<![\w.]){_NUMBER} ?{_OR_MORE}|(?:\b(?:to|from|between|above|below|over|than|every)|[<>≤≥]) ?"
    r"(?:[TPtp] ?= ?)?)\(?$"
)
_OTHER_SYMBOL = re.compile(r"(\S*?),? ?=[\s,(]*$")
_OTHER_TEMPERATURE = re.compile(r"(?i)(?:\bT[bcm]\b|(?:boiling|melting) point|critical temp|condenser)[^,;]*$")
_ERROR = re.compile(rf"(?:±|\+/-) ?{_NUMBER}|\b[uU][a-z]?\([^()]*\) ?= ?{_NUMBER}")
_ASIDE = re.compile(
    r"uncertaint|accura|precision|\berror|deviation|calibrat|purit|impurit|azeotrop|\broom\b|ambient temp|"
    r"normal boiling|reference (?:state|temp|press)|stored|dried|degassed",
    re.I,
)
"""Its values are not those at which the points were measured."""
_SHARE = re.compile(
    r"(?P<amount>\d ?)?\b(?P<unit>(?:mol[a-z]*|mass(?:en?)?|weight|wt|gew(?:ichts)?|vol[a-z]*)[. -]*"
    r"(?:fraction|%|per ?cent|anteile?|prozent)|(?:%|fractions?) massique|"
    r"by (?:mass|weight|volume)|w/w)s?(?: of)? ?(?P<of>[\w-]*)",
    re.I,
)
_SUBJECTS = {
    "boundary": r"\bvl?le\b|(?:vapou?r|gas) ?[-+/ ] ?liquid|liquid ?[-+/ ] ?vapou?r|boiling|vapou?r pressure|bubble",
    "dew": r"\bdew\b",
    "liquid_liquid": r"\blle\b|liquid ?[-+/ ] ?liquid|tie.?lines?|binodal|cloud.?point|mutual solubilit",
    "critical": r"\bcritical (?:points|locus|loci|line|curve)",
    "other": r"\bsle\b|solid ?[-+/ ] ?liquid|\bhydrate|melting|freezing|sublimation|flash.?point|viscosit|refractive|"
    r"speeds? of sound|surface tension|heat capacit|excess (?:molar )?volume|conductivit",
}


class Caption(NamedTuple):
    line: int
    text: str
    system: System
    fixed: list[tuple[Meaning, float]]
    """Each variable that it holds at one value, in SI units."""
    shares: set[Share]
    """What it says the fractions are."""
    subjects: set[str]
    """The keys of `_SUBJECTS` that it speaks of, and "atmospheric" and "gauge" of the pressure."""


def is_caption(row: Row) -> bool:
    """Tell a line of prose among the rows from a point, and from a row of units."""
    filled = [cell[:_LONGEST] for cell in row.cells if not is_blank(cell)]
    if not filled or filled[0].startswith("="):  # a formula that was never calculated
        return False
    if filled[0].endswith(("=", ":")) or re.match(r"\d,\d-\w.*(\(1\)|\+)", ",".join(filled[:2])):  # 1,4-dioxane
        return True
    if sum(starts_with_number(cell) and not unit_after_number(cell) for cell in filled) > 1:
        return False
    if re.search(r"=|\(1\)", filled[0]):
        return True
    if len(filled) == 1:
        return not (_is_number(filled[0], "number") or is_unit(filled[0].strip("()[]")))
    if any(map(_is_number, filled)) or sum(is_unit(cell.strip("()[]")) for cell in filled[:10]) > 1:
        return False
    return any(re.search(r"\s|=|\(\d\)", cell) for cell in filled)


def _is_number(cell: str, kind: str | None = None) -> bool:
    return starts_with_number(cell) and (not (unit := unit_after_number(cell)) or is_unit(unit, kind))


def read_caption(row: Row, convert: Callable[[str, str, str], float]) -> Caption:
    """`convert` takes a number's text, its kind and its unit to SI."""
    text = _joined(row.cells)
    plain = re.sub(
        r"(?i)\b(?:table|tab\.|fig\.|figure) ?[A-Z]?\d+[.:,]?", "", _ERROR.sub(" ± ", _POWER.sub(r"e\1", text))
    )
    sentences = re.split(r"; |\. (?=[A-Z])", plain)
    main = "; ".join(filter(_is_main, sentences))
    main = re.sub(r"(?<=[\d ]) +± +(?=\)| ?[a-zA-Z°])", lambda _: " ", main) if "±" in main else main
    subjects = {key for key, pattern in _SUBJECTS.items() if re.search(pattern, main, re.I)}
    subjects |= {"atmospheric"} if re.search(r"(?i)atmospheric pressure|\bp ?= ?atm", main) else set()
    subjects |= {"gauge"} if re.search(r"(?i)gauge pressure|(?:are|is|in|as) gauge|\(gauge\)", main) else set()
    fixed = [*_state(main, "T", convert), *_state(main, "P", convert)]
    shares = set(_shares(main))
    for found in re.finditer(rf"\b([xyw])([1-9]\d?)? ?=[\s,]*({_NUMBER})( ?%)?(?![\d.]|{_OR_MORE}\d|[-a-zA-Z])", main):
        meaning = Meaning("y" if found[1] == "y" else "x", int(found[2] or 1) - 1)
        fixed.append((meaning, convert(found[3], "fraction", found[4] or "")))
        shares |= {Share(None, "mass")} if found[1] == "w" else set()
    shares |= {Share(None, "mass")} if re.search(r"\(1 ?- ?w\d?\)", main) else set()
    about = "; ".join(each if _is_main(each) else _ASIDE.split(each)[0] for each in sentences)
    return Caption(row.line, text, read_system(about), fixed, shares, subjects)


def _is_main(sentence: str) -> bool:
    return not _ASIDE.search(sentence) or bool(re.search(r"\(1\).*\+", sentence))


def _joined(cells: Sequence[str]) -> str:
    """Undo the splitting at commas, which also parts "101,3" and "1,4-dioxane"."""
    text = ""
    for cell in filter(None, cells[:50]):
        is_tight = re.search(r"(?<![\w.])(\d+|N)$", text[-20:]) and re.match(r"\d|N[-',]", cell)
        text += ("," if is_tight else ", " if text else "") + cell[:_LONGEST]
    return " ".join(unicodedata.normalize("NFKC", text[:_LONGEST].translate(_DASHES)).lstrip("# ").split())


def _state(text: str, key: str, convert: Callable[[str, str, str], float]) -> list[tuple[Meaning, float]]:
    """Read "T/K = 323.15" and "at 50 °C". A range or a list fixes nothing."""
    symbol, unit, values = _SYMBOLS[key], rf"(?P<unit>{_UNITS[key]})(?![\w/-])", set()
    for found in re.finditer(rf"\b{symbol} ?(?:[/(\[,]|in) ?{unit}[)\]]?[\s=:,]+\(?(?P<number>{_NUMBER})", text):
        if re.match(rf"{_OR_MORE}\d", text[found.end() :]):
            return []
        values.add(convert(found["number"], _KINDS[key], found["unit"]))
    for found in re.finditer(rf"(?<![\w.])(?P<number>{_NUMBER})[ )]*,? ?{unit}", text):
        before = text[: found.start()][-60:]
        is_named = re.search(rf"\b{symbol}[\s=:,(]*$", before)
        if (_OTHER_SYMBOL.search(before) and not is_named) or before.rstrip().endswith("±"):
            continue
        if key == "T" and not is_named and _OTHER_TEMPERATURE.search(before):
            continue
        if _NOT_FIXED.search(before):
            return []
        if found["unit"] not in "CF" or is_named or re.search(r"(^|\bat )$", before):
            values.add(convert(found["number"], _KINDS[key], found["unit"]))
    is_one = values and max(values) - min(values) <= 1e-3 * abs(max(values))  # "25 °C (298.15 K)"
    return [(Meaning(key), max(values))] if is_one else []


def _shares(text: str) -> Iterator[Share]:
    for found in _SHARE.finditer(text):
        if found["amount"] and re.search(r"(?<![\w.])[\d.,]+ ?$", text[: found.start("unit")]):
            if is_known(found["of"]):
                raise InvalidInput(f"give the amount of {found['of']!r:.80} as a column of fractions.")
        elif share := read_share(found["unit"].replace("-", " ").replace("fractions", "fraction")):
            yield share
