"""The feed of each row, from the compounds' columns."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tieline.files.cells import is_trace
from tieline.files.columns import Column, Table
from tieline.files.quantities import scale_and_offset, standard_conditions_note
from tieline.package.table.amount_units import AmountUnit, amount_unit
from tieline.package.table.headings import COMPOUND
from tieline.package.table.rows import Rows
from tieline.package.wording import some
from tieline.solvers.feed import ROUND_OFF
from tieline_api.errors import InvalidInput
from tieline_api.notices import Notice, caution, note, serious
from tieline_api.results import Floats

_CLOSE, _FAR = 0.01 + 1e-9, 0.05 + 1e-9
"""A sum further than these from its whole warns, and fails. An analyser's own total is within a few percent."""
_EVIDENT = 0.02
_DASHES = frozenset(("-", "--", "\N{EN DASH}", "\N{EM DASH}"))


class _Cells(NamedTuple):
    """Indexed [row, column]."""

    values: Floats
    shares: Floats
    """What part of the whole one is, or NaN where no unit says."""
    is_blank: NDArray[np.bool_]


class Feeds:
    """`stated` is the unit that a title gives. `whole` is what bare amounts add up to, or 0 until rows show it."""

    def __init__(self, table: Table, compounds: Sequence[str], stated: AmountUnit, by_mass: bool, whole: float) -> None:
        self.places = [place for place, column in enumerate(table.columns) if (column.key or "").startswith(COMPOUND)]
        columns = [table.columns[place] for place in self.places]
        self._names = [(column.key or "").removeprefix(COMPOUND) for column in columns]
        self._compounds, self.whole = compounds, whole
        self.absent = [name for name in compounds if name not in self._names]
        self._units = [_unit(table, column, stated) for column in columns]
        self.basis = _basis(table, columns, self._units, by_mass)
        self._factors = _factors(table, columns, self._units)
        self._may_be_shares = all(
            unit.share or column.unit in ("", "-") for column, unit in zip(columns, self._units, strict=True)
        )
        self.notes: list[Notice] = [
            each for unit in {c.unit for c in columns} for each in standard_conditions_note(unit)
        ]
        if columns and self.absent:
            self.notes.append(
                note("compound-absent", f"{table.name} has no column for {', '.join(self.absent)}, taken as zero.")
            )
        bare = [repr(c.heading) for c, unit in zip(columns, self._units, strict=True) if not unit.basis]
        if self.basis == "mass" and 0 < len(bare) < len(columns):
            self.notes.append(note("unit-assumed", f"Taken as by mass, like the others: {some(bare, 'columns')}."))

    def read(self, rows: Rows) -> tuple[Floats, Floats | None]:
        """Return the amounts of the package's compounds, and the sum of each row if they may be shares."""
        columns = [rows.table.columns[place] for place in self.places]
        read = [self._column(rows, *each) for each in zip(columns, self._units, strict=True)]
        cells = _Cells(*map(np.column_stack, zip(*read, strict=True)))
        whole = self._whole(rows, cells) if self._may_be_shares else 0.0
        values = cells.values * np.where(np.isnan(cells.shares), self._factors, cells.shares * whole)
        totals = values.sum(axis=1)
        self._judge(rows, columns, cells, totals, whole)
        amounts = np.zeros((len(rows), len(self._compounds)))
        for name, column in zip(self._names, values.T, strict=True):
            amounts[:, self._compounds.index(name)] += column
        return amounts, totals if self._may_be_shares else None

    def _column(self, rows: Rows, column: Column, unit: AmountUnit) -> _Cells:
        def read(cell: str) -> tuple[float, float]:
            if cell in _DASHES:
                return math.nan, math.nan
            if is_trace(cell):
                return 0.0, 0.0
            number, own_unit = rows.table.quantity(cell)
            own = amount_unit(own_unit)
            if own_unit and not (own and own.share and self._may_be_shares and own.basis in (None, self.basis)):
                raise InvalidInput(f"An amount must be a plain number; put {own_unit!r:.80} in the heading.")
            return number, (own and own.share) or unit.share or math.nan

        values, shares = rows.numbers(column), np.full(len(rows), unit.share or math.nan)
        for row, (number, share) in rows.others(column, values, read):
            values[row] = number
            if share:
                shares[row] = share
            else:
                text = f"{column.heading!r:.80} is {column.cells[row]!r:.40}, taken as zero."
                rows.warnings[row].append(note("below-detection", text))
        for row in np.flatnonzero(values < ROUND_OFF).tolist():
            rows.fail(row, f"an amount cannot be negative; got {values[row]:g}.", column)
        is_blank = np.isnan(values)
        return _Cells(np.where(is_blank, 0.0, values), shares, is_blank)

    def _whole(self, rows: Rows, cells: _Cells) -> float:
        """Return what a row should add up to, in the unit of its bare numbers. 0 if they are not shares."""
        is_bare = np.isnan(cells.shares)
        bare, stated = (cells.values * is_bare).sum(axis=1), np.nansum(cells.values * cells.shares, axis=1)
        if not np.any(bare > 0.0):
            return 100.0 if np.any(cells.shares == 0.01) else self.whole or 1.0
        if self.whole:
            return self.whole
        votes = bare > 0.0
        votes[list(rows.errors)] = False
        misses = {whole: np.abs(bare / whole + stated - 1.0) for whole in (100.0, 1.0)}
        for whole, miss in misses.items():
            fits = votes & (miss <= _EVIDENT)
            if fits.any() and 3 * fits.sum() >= (fits | (votes & ~cells.is_blank.any(axis=1))).sum():
                self.whole = whole
                return whole
        if stated.any() or len(self.places) == 1 < len(self._compounds):  # nothing else that they could be
            return min(misses, key=lambda whole: float(np.median(misses[whole][bare > 0.0])))
        text = f"{rows.table.name}: the amounts add up to neither 1 nor 100, so only their proportions count."
        self.notes += [caution("amounts-normalised", text)] * bool(votes.any() and text not in self.notes)
        return 0.0

    def _judge(self, rows: Rows, columns: list[Column], cells: _Cells, totals: Floats, whole: float) -> None:
        """Fail a row that is far from its whole, and warn of one that is not close or that cannot be checked."""
        has_blank = cells.is_blank.any(axis=1)
        misses = np.abs(totals / whole - 1.0) if whole else np.zeros(len(rows))
        is_stated = np.asarray(~np.isnan(cells.shares).all(axis=1) | (self.whole == 0.0))
        for row in np.flatnonzero(misses > _CLOSE if whole else has_blank).tolist():
            if row in rows.errors:
                continue
            blanks = some([f"{columns[i].heading!r:.80}" for i in np.flatnonzero(cells.is_blank[row])], "columns")
            text = f"The amounts add up to {totals[row]:.6g}, not {whole:g}" + f", with no value in {blanks}" * bool(
                blanks
            )
            if not whole:
                rows.warnings[row].append(caution("blank-amount", f"No value in {blanks}, taken as zero."))
            elif misses[row] <= (_EVIDENT + 1e-9 if blanks else _FAR):
                rows.warnings[row].append(caution("amounts-normalised", f"{text}. They were normalised."))
            elif blanks or is_stated[row]:
                rows.fail(row, f"{text}.")
            else:
                rows.warnings[row].append(
                    serious("amounts-normalised", f"{text} as in other rows. They were normalised.")
                )


def _unit(table: Table, column: Column, stated: AmountUnit) -> AmountUnit:
    unit = amount_unit(column.unit)
    if unit is None or (unit.basis or stated.basis) == "volume":
        raise InvalidInput(
            f"{table.name}: amounts must be by mole or by mass, such as mol% or kg/h; got "
            f"{column.unit or 'a title that says by volume'!r:.80}. The vol% of an ideal gas is its mol%.",
            "table",
        )
    if unit.basis and stated.basis not in (None, unit.basis) and not (stated.is_flow or unit.is_flow):
        raise table.fault(column, None, f"this is by {unit.basis}, and a title says by {stated.basis}. Mend one.")
    return AmountUnit(
        unit.basis or stated.basis, stated.share if column.unit in ("", "-") else unit.share, unit.is_flow
    )


def _basis(table: Table, columns: list[Column], units: list[AmountUnit], by_mass: bool) -> str:
    bases = {unit.basis for unit in units if unit.basis}
    if len(bases) > 1:
        raise _mixed(table, columns)
    if by_mass and bases == {"mole"}:
        raise InvalidInput(f"{table.name} gives its amounts by mole. Leave --by-mass out.")
    return bases.pop() if bases else "mass" if by_mass else "mole"


def _factors(table: Table, columns: list[Column], units: list[AmountUnit]) -> Floats:
    """Return what brings flows in several units to one. Shares are brought together by their whole."""
    spellings = {_spelling(column) for column, unit in zip(columns, units, strict=True) if not unit.share}
    if not spellings - {"", "-"} or (len(spellings) == 1 and not any(unit.share for unit in units)):
        return np.ones(len(columns))
    if not all(unit.is_flow for unit in units):
        raise _mixed(table, columns)
    return np.array(
        [scale_and_offset("mass_flow" if units[0].basis == "mass" else "molar_flow", c.unit)[0] for c in columns]
    )


def _spelling(column: Column) -> str:
    return re.sub(r"\s", "", column.unit.casefold())


def _mixed(table: Table, columns: list[Column]) -> InvalidInput:
    return InvalidInput(
        f"{table.name}: the compounds' columns must share one unit, or be all shares or all flows, on one basis of "
        f"mole or mass; got {sorted(set(map(_spelling, columns)))}.",
        "table",
    )
