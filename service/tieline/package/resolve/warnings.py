"""A package's warnings: those that its document stores, and those that resolving it gave."""

from collections.abc import Iterable, Sequence

from tieline.files.stored_warnings import by_wording
from tieline.package.wording import mention
from tieline_api.notices import Notice

_EACH_ITS_OWN = ("other", "edited-value", "stale-value", "unused-key")
"""A new warning of these kinds is about something new."""


def merged(stored: Sequence[Notice], found: Iterable[str], names: Sequence[str]) -> tuple[Notice, ...]:
    """Leave out what is stored already, as it may be in the words of another version."""
    fresh = {notice: notice for notice in map(by_wording, found)}
    # A fresh one that reads the same also has its quantities.
    kept = [Notice(each, each.code, each.weight, fresh.pop(each, each).quantities) for each in dict.fromkeys(stored)]
    return (*kept, *(each for each in fresh if not _is_told(each, kept, names)))


def _is_told(warning: Notice, stored: Sequence[Notice], names: Sequence[str]) -> bool:
    told = " ".join(each for each in stored if each.code == warning.code and each.code not in _EACH_ITS_OWN)
    return bool(told) and all(_mentions(told, name) for name in names if _mentions(warning, name))


def _mentions(text: str, name: str) -> bool:
    return name in text and mention(name).search(text) is not None
