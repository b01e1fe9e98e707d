"""The checks of a frozen document, by which a value that was edited is told from one that its source gave."""

import hashlib
import numbers
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

Document = dict[str, Any]

_WHERE, _SOURCE, _VALUE = slice(0, 10), slice(10, 14), slice(14, 20)
_PER_LINE = 5
_NO_CLAIMS = ("amount", "compounds", "source", "sources")


class Claim(NamedTuple):
    """A value of a document, in the table that holds it."""

    kind: str
    """One of model, compound, pair and groups."""
    owner: str
    key: str
    table: Document

    @property
    def _credit(self) -> tuple[Document, str]:
        if self.kind in ("model", "compound"):
            return self.table.get("sources", {}), self.key
        value = self.table[self.key]
        return value if isinstance(value, dict) else self.table, "source"

    @property
    def source(self) -> str:
        table, key = self._credit
        return str(table.get(key, ""))

    def credit(self, source: str | None) -> None:
        """Replace the source that it has. Without one, a value counts as given."""
        table, key = self._credit
        if source:
            table[key] = source
        else:
            table.pop(key, None)

    @property
    def check(self) -> str:
        value = self.table[self.key]
        value = {key: each for key, each in value.items() if key != "source"} if isinstance(value, dict) else value
        where = f"{self.kind} {self.owner} {self.key}"
        return _digest(where)[_WHERE] + _digest(self.source)[_SOURCE] + _digest(ascii(value))[_VALUE]


class Checks:
    def __init__(self, lines: list[str]) -> None:
        every = " ".join(lines).split()
        self._places = {check[_WHERE] for check in every}
        self._sources = {(check[_WHERE], check[_SOURCE]) for check in every}
        self._values = {(check[_WHERE], check[_VALUE]) for check in every}

    def judge(self, claim: Claim) -> tuple[bool, bool, bool]:
        """Return whether it was there when frozen, and whether with this source, and with this value."""
        check = claim.check
        where = check[_WHERE]
        return where in self._places, (where, check[_SOURCE]) in self._sources, (where, check[_VALUE]) in self._values


def checks_of(document: Mapping[str, Any]) -> list[str]:
    """Return a digest of each value's place, source and content, a few to a line."""
    every = [claim.check for claim in claims(plain(document))]
    return [" ".join(every[start : start + _PER_LINE]) for start in range(0, len(every), _PER_LINE)]


def claims(document: Document) -> Iterator[Claim]:
    unifac = document.get("unifac", {})
    groups = (*document.get("group_pairs", ()), *unifac.get("subgroups", ()), *unifac.get("interactions", ()))
    for kind, owner, table in (
        ("model", "the model", document.get("model", {})),
        *(("compound", each["name"], each) for each in document["compounds"]),
        *(("pair", " + ".join(each["compounds"]), each) for each in document.get("pairs", ())),
        *(("groups", " + ".join(each.get("groups") or [each["name"]]), each) for each in groups),
    ):
        yield from (Claim(kind, owner, key, table) for key in table if key not in _NO_CLAIMS)


def plain(value: Any) -> Any:
    """Return a copy of a valid document that does not show whether it came from TOML, JSON or Python."""
    if type(value) is float or isinstance(value, str | bool):
        return value
    if isinstance(value, Mapping):
        return {str(key): plain(value[key]) for key in sorted(value, key=str) if value[key] is not None}
    if isinstance(value, list | tuple | np.ndarray):
        return [plain(each) for each in value]
    return float(value) if isinstance(value, numbers.Real) else str(value)


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def editable(frozen: Mapping[str, Any]) -> Document:
    """Return a frozen document for code that changes its values, and that keeps their sources true."""
    return {key: value for key, value in frozen.items() if key not in ("format", "checks")}
