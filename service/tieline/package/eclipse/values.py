"""The values of a deck's keywords for one EOS region, checked and expanded."""

import re
from collections.abc import Sequence

from tieline.package.eclipse.deck import BY_COMPONENT, MOST_COMPONENTS, Deck, Keyword, Run
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note

_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eEdD][-+]?0?\d{1,2})?,?", re.ASCII)
"""Programs built for Windows write three digits of exponent, as in 1e-005."""
_LONGEST = 80
_REQUIRED = ("MW", "TCRIT", "PCRIT", "ACF")
_REGIONAL = (*(name for name in BY_COMPONENT if name != "ZI"), "BIC", "EOS")
_SHARED = ("EOS", "RTEMP", "RTEMPA", "ZI", "ZMFVD", "COMPVD")
"""Where these have one record, it serves every region."""


class Values:
    def __init__(self, deck: Deck, region: int | None, notes: list[str]) -> None:
        self.keywords, self._notes = deck.keywords, notes
        if missing := [name for name in _REQUIRED if name not in self.keywords]:
            raise InvalidInput(
                f"{deck.name} has no {', '.join(missing)}. An Eclipse 300 fluid needs {', '.join(_REQUIRED)}.",
                missing[0],
            )
        self._region = self._checked_region(deck.name, region)
        self.names = self._names()

    def word(self, name: str) -> str | None:
        """Return the one value of a keyword such as EOS, in capitals."""
        (run,) = self._expanded(name, 1)
        return run.text and run.text.upper()

    def numbers(self, name: str, count: int | None = None) -> list[float | None]:
        """Return `count` values, or one for each component. None stands for a default."""
        runs = self._expanded(name, len(self.names) if count is None else count)
        if name in _REQUIRED and (defaulted := [run for run in runs if run.text is None]):
            raise self.keywords[name].fault("has no default. Give a value for each component.", defaulted[0].line)
        return [self._number(name, run) for run in runs]

    def first_row(self, name: str, width: int) -> list[float | None]:
        record = self._record(name)
        if (total := _length(record)) % width or not total:
            raise self.keywords[name].fault(f"has {total} values, which do not make rows of {width}.")
        row: list[Run] = []
        for run in record:
            row += [run] * min(run.repeats, width - len(row))
        return [self._number(name, run) for run in row]

    def _checked_region(self, file: str, region: int | None) -> int:
        regional = (self.keywords[name].records for name in _REGIONAL if name in self.keywords)
        count = max((i for records in regional for i, record in enumerate(records, 1) if record), default=1)
        if region is None:
            if count > 1:
                text = f"The file has {count} EOS regions, and the first is read."
                self._notes.append(caution("eclipse-first-region", text))
            return 1
        if region > count:
            raise InvalidInput(f"region is {region}, but {file} has only {count}.", "region")
        return region

    def _record(self, name: str) -> list[Run]:
        if (keyword := self.keywords.get(name)) is None:
            return []
        records = keyword.records
        given = records if name == "EOS" else keyword.values  # an empty record of EOS asks for PR
        if name not in (*_REGIONAL, *_SHARED) or (name in _SHARED and len(given) == 1):
            return records[0]
        if len(records) < self._region:
            raise keyword.fault(f"has no record for region {self._region}.")
        if not records[self._region - 1] and self._region > 1:
            used = "that of the region before" if name in _REQUIRED else "its default"
            self._notes.append(
                note("eclipse-default", f"{name} is empty for region {self._region}, so {used} is used.")
            )
            if name in _REQUIRED:
                return next((record for record in reversed(records[: self._region]) if record), [])
        return records[self._region - 1]

    def _expanded(self, name: str, count: int) -> list[Run]:
        if not (record := self._record(name)):
            return [Run(1, None, 0)] * count
        if (total := _length(record)) != count:
            if name not in ("CNAMES", "EOS", "FILEUNIT"):
                for run in record:  # a misspelt number is the likelier cause
                    self._number(name, run)
            needs = f"{len(self.names)} components need" if count > 1 and name != "CNAMES" else "it needs"
            raise self.keywords[name].fault(f"has {total} values, and {needs} {count}. Write n* for n defaults.")
        return [run for run in record for _ in range(run.repeats)]

    def _number(self, name: str, run: Run) -> float | None:
        if run.text is None:
            return None
        text = run.text.replace("\N{MINUS SIGN}", "-")
        if len(text) > _LONGEST or not _NUMBER.fullmatch(text):
            advice = " Use a decimal point, and spaces between values." if "," in text else ""
            raise self.keywords[name].fault(f"has {run.text!r:.40}, which is not a number.{advice}", run.line)
        return float(text.rstrip(",").lower().replace("d", "e"))

    def _names(self) -> list[str]:
        count = self._count()
        runs = self._expanded("CNAMES", count)
        names = [(run.text or "").rstrip(",") or f"COMP{place}" for place, run in enumerate(runs, 1)]
        if not all(run.text for run in runs):
            text = "Components that CNAMES does not name are called COMP1, COMP2 and so on."
            self._notes.append(note("eclipse-default", text))
        seen: set[str] = set()
        for name, run in zip(names, runs, strict=True):
            if name.casefold() in seen or len(name) > _LONGEST:
                cause = "twice" if len(name) <= _LONGEST else "which is too long a name"
                raise self.keywords["CNAMES"].fault(f"has {name!r:.80} {cause}.", run.line)
            seen.add(name.casefold())
        return names

    def _count(self) -> int:
        stated: list[tuple[Keyword, float | None]] = [
            (self.keywords[name], self.numbers(name, 1)[0]) for name in ("NCOMPS", "COMPS") if name in self.keywords
        ]
        counted = "CNAMES" if self._record("CNAMES") else "MW"
        keyword, count = stated[0] if stated else (self.keywords[counted], _length(self._record(counted)))
        if count is None or count != int(count) or not 1 <= count <= MOST_COMPONENTS:
            raise keyword.fault(f"must give from 1 to {MOST_COMPONENTS} components; got {count or 0:g}.")
        if stated and stated[-1][1] != count:
            raise keyword.fault(f"is {count:g}, and differs from COMPS.")
        return int(count)


def _length(record: Sequence[Run]) -> int:
    return sum(run.repeats for run in record)
