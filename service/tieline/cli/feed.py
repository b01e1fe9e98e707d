"""Compositions and lists as people type them on a command line."""

import re
from collections.abc import Sequence

from tieline_api.errors import InvalidInput

# A name may hold commas, as 1,3-butadiene does, so an entry ends only at the comma after its amount.
# It may also end in "=", as C3= does.
_NAMED_AMOUNT = re.compile(r"\s*([^=]+?=?)\s*=\s*([^=,;\s]+)\s*(?:[,;]|$)")


def read_feed(texts: Sequence[str] | None) -> dict[str, float] | list[float] | None:
    """Return the amounts of each `-z`: by name, or in the package's order."""
    if not texts:
        return None
    text = ",".join(texts).strip()
    if "=" not in text:
        return read_numbers(texts, "-z")
    amounts: dict[str, float] = {}
    position = 0
    while position < len(text):
        entry = _NAMED_AMOUNT.match(text, position)
        if entry is None:
            raise InvalidInput(
                f"-z: cannot read {text[position:]!r:.80}. Write methane=0.9,ethane=0.1, with decimal points.", "z"
            )
        if entry[1] in amounts:
            raise InvalidInput(f"-z names {entry[1]!r:.80} twice.", "z")
        amounts[entry[1]] = _number(entry[2], "-z")
        position = entry.end()
    return amounts


def read_words(texts: Sequence[str] | None) -> list[str]:
    """Return the items of an option that may be repeated, or hold several between commas."""
    return [word for text in texts or () for word in re.split(r"[,;\s]+", text) if word]


def read_numbers(texts: Sequence[str] | None, option: str) -> list[float]:
    return [_number(word, option) for word in read_words(texts)]


def _number(text: str, option: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InvalidInput(f"{option}: {text!r:.80} is not a number.", option) from None
