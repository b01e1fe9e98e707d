"""Phrases that warnings share."""

import re
from collections.abc import Iterable, Iterator, Sequence

from tieline_api.notices import Notice, as_notice


def some(names: Sequence[str], noun: str = "pairs") -> str:
    """List the names, or the first few of many."""
    return ", ".join(names) if len(names) <= 6 else f"{', '.join(names[:4])} and {len(names) - 4} more {noun}"


def mention(subject: str) -> re.Pattern[str]:
    """Return what finds a compound or a pair in a warning, but not as a part of a longer name."""
    return re.compile(rf"(?<![\w-]){re.escape(subject)}(?![\w-])")


def by_subject(doubts: Iterable[tuple[str, str]], noun: str = "compounds") -> Iterator[Notice]:
    """Return one warning for each kind among doubts about compounds or pairs, with the names that share each doubt."""
    kinds: dict[tuple[str, int], dict[Notice, list[str]]] = {}
    for name, text in dict.fromkeys(doubts):
        doubt = as_notice(text)
        kind = doubt if doubt.code == "other" else doubt.code
        kinds.setdefault((kind, doubt.weight), {}).setdefault(doubt, []).append(name)
    for named in kinds.values():
        first, quantities = next(iter(named)), [quantity for doubt in named for quantity in doubt.quantities]
        text = " ".join(f"{some(names, noun)}: {doubt}" for doubt, names in named.items())
        yield Notice(text, first.code, first.weight, quantities)
