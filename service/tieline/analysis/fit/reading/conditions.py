"""What a table's captions add to each of its rows. One that contradicts the row, or another caption, is refused."""

import bisect
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from tieline.analysis.fit.reading.captions import Caption, read_caption
from tieline.analysis.fit.reading.systems import is_known, is_same
from tieline.files.cells import Row
from tieline.files.quantities import ATMOSPHERE, Share
from tieline.files.table import Table
from tieline_api.errors import InvalidInput
from tieline_api.headings import FRACTION_KEYS, Meaning
from tieline_api.measurements import kinds_of
from tieline_api.quantities import Quantity

_MOST_LETTERS = 100_000
_SAME_T, _SAME_P, _SAME_FRACTION = 1.0, 0.03, 0.005
"""A title rounds: 0.1 MPa stands for 101.3 kPa, and a barometer moves."""
_UNITS = {"T": "K", "P": "Pa"}
_ON_A_BOUNDARY = {"bubble", "dew", "vapor_pressure"}
_P = Meaning("P")


@dataclass(frozen=True)
class Conditions:
    """What holds for some rows, each with the caption that says so."""

    fixed: dict[Meaning, tuple[float, Caption]] = field(default_factory=dict)
    numbered: dict[int, str] = field(default_factory=dict)
    listed: Sequence[str] = ()
    subject: str = ""
    naming: Caption | None = None
    shares: dict[Share, Caption] = field(default_factory=dict)
    subjects: dict[str, Caption] = field(default_factory=dict)


class Captions:
    """A title and the footnotes hold for all rows, and a sub-heading for those down to the next one."""

    def __init__(self, table: Table, places: set[int | str], is_bare: bool) -> None:
        """`places` are the compounds that have a column of fractions, and `is_bare` says that it is headed "x"."""
        self._table, self._places, self._is_bare = table, places, is_bare
        remarks = table.remarks
        self.notes: dict[str, None] = {}
        if sum(min(sum(map(len, row.cells)), 1000) + 20 for row in remarks) > _MOST_LETTERS:
            raise InvalidInput(f"{table.name} has too many lines of text among its rows. Split it.", "data")
        by_row = itertools.groupby(remarks, lambda row: bisect.bisect(table.lines, row.line))
        groups = {start: list(rows) for start, rows in by_row}
        titles, footnotes = self._read(table.above), self._read(groups.pop(len(table.lines), ()))
        self._has_fractions = bool(places)
        self._starts, self._conditions = [0], [self._with(Conditions(), [*titles, *footnotes])]
        for start, rows in groups.items():
            self._starts.append(start)
            self._conditions.append(self._under(rows, is_first=start == 0))
        self.is_of_one_system = len({each.naming and each.naming.line for each in self._conditions[0 in groups :]}) == 1
        for caption in footnotes:
            if self._with(Conditions(), [caption]) == Conditions():
                self._note(caption, "for a footnote")

    def at(self, row: int) -> Conditions:
        return self._conditions[bisect.bisect(self._starts, row) - 1]

    def fault(self, caption: Caption, cause: str, quantities: Iterable[Quantity] = ()) -> InvalidInput:
        return InvalidInput(
            f"{self._place(caption.line)}: {caption.text!r:.160} {cause}", "data", quantities=quantities
        )

    def complete(self, cells: dict[Meaning, Any], row: int) -> None:
        """Add to a row what its captions say."""
        conditions, where = self.at(row), f"{self._table.row_word} {self._table.lines[row]}"
        for meaning, (value, caption) in conditions.fixed.items():
            if meaning.key in _UNITS and Meaning(f"critical_{meaning.key}") in cells:
                continue
            if meaning not in cells:
                cells[meaning] = value
                self._note(caption, f"for {_label(meaning)} = {_quantity(meaning, value)}")
            elif not _agree(meaning, value, cells[meaning]):
                own = _quantity(meaning, cells[meaning])
                raise self.fault(caption, f"contradicts {where}, where {_label(meaning)} is {own}.", [own])
        if (open_air := conditions.subjects.get("atmospheric")) and not {_P, Meaning("critical_P")} & set(cells):
            cells[_P] = ATMOSPHERE
            self._note(open_air, f"for P = {ATMOSPHERE:g} Pa")
        if conditions.naming:
            self._name_compounds(cells, conditions, conditions.naming, where)
        if conditions.subjects and Meaning("kind") not in cells:
            self._set_kind(cells, conditions.subjects)

    def _read(self, rows: Iterable[Row]) -> list[Caption]:
        captions = []
        for row in rows:
            try:
                captions.append(read_caption(row, self._table.convert))
            except InvalidInput as error:
                raise InvalidInput(f"{self._place(row.line)}: {error}", "data") from None
        return captions

    def _under(self, rows: Sequence[Row], is_first: bool) -> Conditions:
        captions, before = self._read(rows), self._conditions[-1]
        for row, caption in zip(rows, captions, strict=True):
            if self._with(Conditions(), [caption]) == Conditions() and not row.cells[0].startswith("#"):
                raise self.fault(
                    caption,
                    "is no row of numbers, and gives no compounds, nor one T, P or x with its unit. If it does not "
                    "bear on the rows under it, start it with #.",
                )
        after = self._with(before, captions)
        for meaning, (value, caption) in before.fixed.items() if is_first else ():
            if not _agree(meaning, value, after.fixed[meaning][0]):
                raise self.fault(caption, f"contradicts {after.fixed[meaning][1].text!r:.80}.")
        return after

    def _with(self, before: Conditions, captions: Sequence[Caption]) -> Conditions:
        """Return the conditions after captions that stand together."""
        fixed: dict[Meaning, tuple[float, Caption]] = {}
        for caption in captions:
            for meaning, value in caption.fixed:
                first, other = fixed.setdefault(meaning, (value, caption))
                if not _agree(meaning, first, value):
                    raise self.fault(caption, f"contradicts {other.text!r:.80}.")
        self._has_fractions |= any(meaning.key in FRACTION_KEYS for meaning in fixed)
        return replace(
            self._with_system(before, captions),
            fixed=before.fixed | fixed,
            shares={share: caption for caption in captions for share in caption.shares} or before.shares,
            subjects={subject: caption for caption in captions for subject in caption.subjects} or before.subjects,
        )

    def _with_system(self, before: Conditions, captions: Sequence[Caption]) -> Conditions:
        numbered: dict[int, str] = {}
        listed: Sequence[str] = ()
        subject, naming, several = "", None, None
        for caption in captions:
            system = caption.system
            own = dict(system.numbered)
            if not all(is_same(name, own[place]) for place, name in system.numbered):
                several = caption
                continue
            for place, name in own.items():
                if not is_same(name, first := numbered.setdefault(place, name)) and is_known(first):
                    raise self.fault(caption, f"contradicts {first!r:.80} as compound {place + 1}.")
            # One name says nothing of a mixture: it may be the solvent, or the drying agent.
            names = system.listed if len(system.listed) > self._has_fractions else ()
            if own or names or system.subject:
                numbered, listed, subject, naming = numbered | own, names or listed, system.subject or subject, caption
        if naming is None:
            return replace(before, numbered={}, listed=(), subject="", naming=several) if several else before
        if len(numbered) < 2 and not listed:  # "Methanol (2)" under "Water (1) + alcohols (2)"
            numbered, listed = before.numbered | numbered, before.listed
        return replace(before, numbered=numbered, listed=listed, subject=subject, naming=naming)

    def _order(self, conditions: Conditions) -> dict[int, str]:
        numbered, others = conditions.numbered, list(conditions.listed)
        if conditions.subject and len(self._places) == 1 and (self._is_bare or not numbered):
            [place] = self._places
            others = [name for _, name in sorted(numbered.items())] + others
            numbered = {place if isinstance(place, int) else 0: conditions.subject}
        order = dict(numbered)
        for name in others:
            if not any(is_same(name, each) for each in order.values()):
                order[min(set(range(len(order) + 1)) - set(order))] = name
        return dict(sorted(order.items()))

    def _name_compounds(self, cells: dict[Meaning, Any], conditions: Conditions, caption: Caption, where: str) -> None:
        order = self._order(conditions)
        if own := {each.which: cells[each] for key in ("cas", "compound") for each in cells if each.key == key}:
            for place, name in conditions.numbered.items():
                if not is_same(name, its := own.get(place, name)) and is_known(name) and is_known(its):
                    raise self.fault(caption, f"contradicts {where}, where compound {place + 1} is {its!r:.80}.")
            order = {place: name for place, name in conditions.numbered.items() if place not in own}
        elif named := list(dict.fromkeys(each.which for each in cells if isinstance(each.which, str))):
            others = [name for name in order.values() if not any(is_same(name, each) for each in named)]
            strangers = [name for name in named if not any(is_same(name, each) for each in order.values())]
            if len(order) > 1 and any(map(is_known, strangers)) and all(map(is_known, others)):
                raise self.fault(caption, f"does not name {strangers[0]!r:.80}, which has a column.")
            order = {} if strangers else dict(enumerate([*named, *others]))
        elif not order:
            raise self.fault(caption, "names several systems. Head each one's rows by its own, or keep one to a file.")
        else:
            order = self._with_balance(cells, order)
            self._note(caption, "for " + " + ".join(f"{name:.80} ({place + 1})" for place, name in order.items()))
        cells |= {Meaning("compound", place): name for place, name in order.items()}

    def _with_balance(self, cells: dict[Meaning, Any], order: dict[int, str]) -> dict[int, str]:
        """Where only compound 2 is named and measured, it comes first, and the package supplies the other."""
        if len(order) == 1 and self._places == set(order) != {0}:
            for meaning in [each for each in cells if each.which in order]:
                cells[Meaning(meaning.key)] = cells.pop(meaning)
            return dict(enumerate(order.values()))
        return order

    def _set_kind(self, cells: dict[Meaning, Any], subjects: dict[str, Caption]) -> None:
        """T, P and x make a bubble point, unless the caption says that something else was measured."""
        said = [each for each in ("dew", "liquid_liquid", "critical", "other") if each in subjects]
        if "boundary" in subjects or not said or _ON_A_BOUNDARY.isdisjoint(kinds_of(cells, "")):
            return
        has_vapor = any(meaning.key == "y" for meaning in cells)
        if has_vapor and said[0] != "liquid_liquid":
            return
        if has_vapor or said[0] in ("dew", "other"):
            cause = (
                "is not about bubble points, which is what the columns hold. Head them otherwise, or add a column kind."
            )
            raise self.fault(subjects[said[0]], cause)
        cells[Meaning("kind")] = said[0]
        self._note(subjects[said[0]], f"for points of the kind {said[0]}")

    def _note(self, caption: Caption, what: str) -> None:
        self.notes[f"{self._place(caption.line)}: took {caption.text!r:.80} {what}."] = None

    def _place(self, line: int) -> str:
        return f"{self._table.name}, {self._table.row_word} {line}"


def _agree(meaning: Meaning, first: float, second: float) -> bool:
    return abs(first - second) <= {"T": _SAME_T, "P": _SAME_P * abs(first)}.get(meaning.key, _SAME_FRACTION)


def _label(meaning: Meaning) -> str:
    return meaning.key if meaning.key in _UNITS else f"{meaning.key}{int(meaning.which) + 1}"


def _quantity(meaning: Meaning, value: float) -> Quantity:
    return Quantity(_label(meaning), value, _UNITS.get(meaning.key, ""))
