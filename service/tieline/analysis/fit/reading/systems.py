"""Which compounds a caption names, and which of them is compound 1."""

import functools
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from tieline.compounds.identity import candidates_for, numbers_for
from tieline_api.errors import NotAvailable

_PROSE = (
    r"for|of|the|in|at|on|and|with|from|by|is|are|where|to|as|between|under|containing|binary|ternary|pure|systems?|"
    r"mixtures?|solutions?|data|points?|results?|values|measure\w+|experimental|equilibri\w+|iso(?:bar|therm)\w*|"
    r"vl?le|lle|[ptxy](?:-?[ptxy]){1,3}|diagram|vapou?r(?:-liquid)?|liquid(?:-liquid)?|pressures?|temperatures?|"
    r"densit\w+|solubilit\w+|enthalp\w+|coefficients?|comp(?:onent|ound)s?|et al|\d{4}"
)
_BREAK = re.compile(rf"(?<![\w-])(?:{_PROSE})(?![\w-])|[:;={{}}]|[,.](?:\s|$)|\s-\s|\s\(?\d+(?:\.\d*)?\s", re.I)
"""What no compound's name holds."""
_JOINT = r"(?:[-+/,;&]|\band\b|\bwith\b|\bin\b)"
_MARK = re.compile(r"\(([1-9]\d?)\)")
_OTHER_MARKS = (
    (re.compile(r"\b([^\W\d]{2,}[a-z]{2})1 ?\+ ?([^\W\d]{2,}[a-z]{2})2\b"), r"\1 (1) + \2 (2)"),  # water1 + ethanol2
    (re.compile(r"(?i)(?<=\w) (?=comp(?:onent|ound|\.)? ?[2-9] ?[=:])"), "; "),
    (re.compile(r" ?\([>≥~]? ?\d[\d.,]* ?(?:wt|mass|mol)?\.? ?%\)"), ""),  # a purity
    (re.compile(r"^([a-z]|\*+) (?=[A-Z])"), ""),  # a footnote's letter
)
_LEADING_MARK = re.compile(r"(?:^|[,;:] )(?:\(([1-9])\)|([1-9])[.)] )[\s,]*([^;:]+?)(?=$|[;:]|, )")
_FACTOR = re.compile(r"\(1 ?- ?[xw][^()]{0,30}\)|(?<![\w(-])[xw]([1-9](?![-,\d]))?(?![a-z=]| ?=)")
_FRACTION = r"\b(?:mol[a-z]*|mass|weight|wt)\.? ?(?:fractions?|%|per ?cent)"
_FRACTION_OF = rf"{_FRACTION} of"
_DEFINED = re.compile(
    r"\b(?P<label>comp(?:onent|ound|\.)?) ?\(?(?P<a>[1-9])\)?(?:[\s=:,]|is\b|- )+"
    r"|(?:^|[,;.:]|\((?!\d\))|\band|\bwhere|\bsubscripts?) ?\(?(?P<b>[1-9])\)? ?"
    r"(?:[=:]|is\b|refers to|denotes|- )[\s,]*"
    rf"|\b[xyw](?P<c>[1-9])?(?:(?:[\s=:,]+[a-z -]{{0,40}}?){_FRACTION_OF}| ?[=:]| of| refers? to)[\s,]*"
    rf"|{_FRACTION_OF}|{_FRACTION}",
    re.I,
)
_LONGEST_NAME, _MOST_NAMES = 100, 20


class System(NamedTuple):
    numbered: list[tuple[int, str]]
    """Each compound's place from 0, with its name. A caption about two systems gives a place twice."""
    listed: list[str]
    """Those named without numbers, as in "water + ethanol"."""
    subject: str = ""
    """The one that the fractions are said to be of."""


def read_system(text: str) -> System:
    text = re.sub(r"(?i)\((?:comp(?:onent|ound)? ?|[xw])([1-9])\)", r"(\1)", text)
    for pattern, marked in _OTHER_MARKS:
        text = pattern.sub(marked, text)
    for first, second in (("[1]", "[2]"), ("(A)", "(B)")):
        if re.search(rf"{re.escape(first)} ?\+.*{re.escape(second)}", text):
            text = text.replace(first, "(1)").replace(second, "(2)")
    numbered, subjects = list(_marked(text)) or list(_itemised(text)), []
    for place, name, is_subject in [*_with_factors(text), *_defined(text)]:
        numbered += [] if place is None else [(place, name)]
        subjects += [name] * is_subject
    return System(numbered, [] if len(numbered) > 1 else _listed(text), subjects[0] if len(set(subjects)) == 1 else "")


def is_same(first: str, second: str) -> bool:
    return first.casefold() == second.casefold() or not _numbers(first).isdisjoint(_numbers(second))


def is_known(name: str) -> bool:
    return bool(_numbers(name))


@functools.lru_cache(maxsize=1024)
def _numbers(name: str) -> frozenset[str]:
    if not 1 < len(name) <= _LONGEST_NAME:
        return frozenset()
    try:
        found = {cas for cas, is_own in numbers_for(name).items() if is_own or len(name) > 4}
        if not found and re.fullmatch(r"(?:[A-Z][a-z]?\d*)+", name) and re.search(r"\d|[a-z][A-Z]", name):
            found = {each.cas for each in candidates_for(name)}
    except NotAvailable:
        return frozenset()
    return frozenset(found)


def _marked(text: str) -> Iterator[tuple[int, str]]:
    """Read "water (1) + ethanol (2)" and "(1) water + (2) ethanol"."""
    parts = _MARK.split(text, _MOST_NAMES)
    places, between = [int(number) - 1 for number in parts[1::2]], parts[::2]
    if len(places) > 1 and re.search(rf"\w.*{_JOINT} ?$", between[1]) and not re.match(rf" ?{_JOINT}", between[1]):
        names = [_first_name(each) for each in between[1:]]
    else:
        names = [_last_name(each) for each in between[:-1]]
    # "Equation (1)" and a journal's issue (2) name no compound.
    is_sum = any(re.search(r"^ ?\+|\+ ?$", each) for each in between[1:-1])
    yield from (each for each in zip(places, names, strict=True) if each[1] and (is_sum or is_known(each[1])))


def _itemised(text: str) -> Iterator[tuple[int, str]]:
    """Read a compound to a line, as data collections print them: "(1) WATER H2O", "1, H2O, Water", "1. water"."""
    if row := re.fullmatch(r"([1-9]), (.+)", text):
        cells = sorted(row[2].split(", ")[:_MOST_NAMES], key=lambda cell: not re.search(r"[a-z]{3}", cell))
        yield from ((int(row[1]) - 1, name) for name in itertools.islice(filter(is_known, cells), 1))
        return
    for found in itertools.islice(_LEADING_MARK.finditer(text), _MOST_NAMES):
        names = (found[3], re.sub(r" [A-Z][A-Za-z\d]*$", "", found[3]))
        if name := next(filter(is_known, names), None):
            yield int(found[1] or found[2]) - 1, name


def _with_factors(text: str) -> Iterator[tuple[int | None, str, bool]]:
    """Read "x1 water + (1 - x1) ethanol"."""
    factors = list(_FACTOR.finditer(text))[:_MOST_NAMES]
    ends = [*(each.start() for each in factors[1:]), len(text)]
    terms = [
        (factor, _first_name(text[factor.end() : end]))
        for factor, end in zip(factors, ends, strict=False)
        if text[: factor.start()].rstrip().endswith("+") or (end < len(text) and text[:end].rstrip().endswith("+"))
    ]
    if len(terms) > 1 and all(name for _, name in terms):
        own = {int(factor[1] or 1) - 1: name for factor, name in terms if factor[0][0] != "("}
        yield from ((place, name, len(own) == 1) for place, name in own.items())
        free = min(set(range(len(terms) + 1)) - set(own))
        yield from ((free, name, False) for factor, name in terms if factor[0][0] == "(")


def _defined(text: str) -> Iterator[tuple[int | None, str, bool]]:
    """Read "1 = water", "component 2: ethanol" and "x1 is the mole fraction of water"."""
    for found in itertools.islice(re.finditer(_FRACTION, text, re.I), _MOST_NAMES):
        if is_known(name := _last_name(text[: found.start()])):  # "water mole fraction x1"
            symbol = re.match(r",? \(?[xyw]([1-9])", text[found.end() :])
            yield int(symbol[1]) - 1 if symbol else None, name, True
    for found in itertools.islice(_DEFINED.finditer(text), _MOST_NAMES):
        name, number = _first_name(_MARK.split(text[found.end() :])[0]), found["a"] or found["b"] or found["c"]
        is_plain = bool(found["label"] or "=" in found[0]) and not (found["c"] or not number)
        if is_known(name) or (is_plain and re.search(r"[^\W\d]{2}", name)):
            yield int(number) - 1 if number else None, name, not (found["a"] or found["b"])


def _listed(text: str) -> list[str]:
    """Read "water + ethanol", "water/ethanol", "CO2 in water" and "vapour pressure of water"."""
    for joint in (
        r"(?<!C\d)\+(?!\))",
        "/",
        r" - |(?<=[^\W\d]{2})-|(?<=[A-Z]\d)-|(?<=\d[A-Z])-",
        r"\band\b|\bin\b|\bwith\b|, ",
    ):
        parts = re.split(joint, text, maxsplit=_MOST_NAMES)
        for start in range(len(parts) - 1):
            names = [_last_name(parts[start])]
            for part in parts[start + 1 :]:
                names.append(_first_name(part))
                if names[-1] != _bare(part):
                    break
            if all(names) and (any if "+" in joint else all)(map(is_known, names)):
                return names
    subject = re.split(r"\b(?:with|under|in|by|over|against)\b", text)[0]
    if len(words := _side_by_side(subject)) > 1:
        return words
    alone = {name for part in _BREAK.split(subject, _MOST_NAMES) if is_known(name := _bare(part))}
    return list(alone) if len(alone) == 1 else []


def _side_by_side(text: str) -> list[str]:
    """Return the compounds that nothing joins, as in "water ethanol" or "water_acetic_acid"."""
    words, names = re.findall(r"[^\s_]+", text)[: 3 * _MOST_NAMES], list[str]()
    while words:
        starts = (" ".join(words[:count]) for count in (3, 2, 1))
        tried = (name.strip(",.;:") for start in starts for name in (start, re.sub(r"^[1-9]-", "", start)))
        # A short word may be prose, as "No" and "He" are.
        name = next((each for each in tried if re.search(r"[^\W\d]{5}|[A-Z]\d", each) and is_known(each)), "")
        if not name and len(names) > 1:
            break
        names = [*names, name] if name else []
        del words[: name.count(" ") + 1]
    return [] if len(names) > 1 and is_same(*names[:2]) else names


def _last_name(text: str) -> str:
    return _bare(_BREAK.split(f" {text.rstrip()[-2 * _LONGEST_NAME :]}")[-1])


def _first_name(text: str) -> str:
    return _bare(re.split(r" \((?!\d\))|\s[TPtp] ?[=/]", _BREAK.split(f"{text.lstrip()[: 2 * _LONGEST_NAME]} ")[0])[0])


def _bare(text: str) -> str:
    """Strip a name of what joins it to its neighbours, and of the brackets around the system."""
    name = re.sub(r"^[-+/,&.*\s]+|(?:[-/,&.*\s]|(?<!\d)\+)+$", "", text)
    for opening, closing in ("()", "[]"):
        if name.count(opening) > name.count(closing):
            name = name.partition(opening)[2]
        elif name.count(opening) < name.count(closing):
            name = name.rpartition(closing)[0]
    return name.strip()
