"""Flashing a table, a piece at a time."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from tieline.compounds.matching import CompoundMatcher
from tieline.files.body import repeated
from tieline.files.columns import Column, Table
from tieline.files.quantities import read_share, scale_and_offset
from tieline.package.flash_plan import KINDS, PAIRS
from tieline.package.table.feeds import Feeds
from tieline.package.table.headings import COMPOUND, Headings
from tieline.package.table.results import TENSION, TEXTS, ResultColumns, phase_lists
from tieline.package.table.rows import Rows
from tieline.package.table.specifications import SPECIFICATIONS
from tieline.package.table.strangers import Strangers
from tieline.package.table.titles import Titles
from tieline.package.wording import some
from tieline.solvers.cancellation import stop_if_abandoned
from tieline_api.bulk import BulkBatch
from tieline_api.errors import InvalidInput, NotAvailable, OutOfRange, TielineError
from tieline_api.inputs import suggestion
from tieline_api.notices import Notice, as_notice, caution, note, weightiest_first
from tieline_api.results import FlashBatch, Floats, Properties

EXPECTED = (
    f"two of {', '.join(SPECIFICATIONS)}, such as: T [degC],P [bar]. Name a tag in full, as in --column 'TI1.PV=T'"
)


class Fluid(Protocol):
    """A package, in process or on a server."""

    def flash_batch(self, *args: Any, **keywords: Any) -> FlashBatch: ...

    def bulk_batch(self, *args: Any, **keywords: Any) -> BulkBatch: ...

    def two_phase_properties(self, *args: Any, **keywords: Any) -> Properties: ...


@dataclass(frozen=True)
class Options:
    columns: Mapping[str, str] = field(default_factory=dict)
    """What headings mean. Each must be in the table, unless it is to be ignored."""
    tags: Mapping[str, str] = field(default_factory=dict)
    """The same, from a list that may serve many tables."""
    properties: Sequence[str] = ()
    z: Any = None
    given: Mapping[str, float] = field(default_factory=dict)
    """Specifications for all rows."""
    choices: Mapping[str, Any] = field(default_factory=dict)
    """Other keywords of `flash_batch`."""


class Flashed(NamedTuple):
    """The results of a piece. `errors` and `warnings` are by row."""

    columns: dict[str, Any]
    """An array of numbers, or a list of texts, by heading."""
    errors: dict[int, TielineError]
    warnings: dict[int, tuple[Notice, ...]]
    batches: list[tuple[tuple[str, ...], list[int], FlashBatch]]
    """Each with its specifications and its rows."""


class TableFlasher:
    """A fault of the headings or the titles is raised. A fault of one cell fails its own row only."""

    def __init__(self, fluid: Fluid, matcher: CompoundMatcher, options: Options, whole: float = 0.0) -> None:
        self._fluid, self._options, self._first_whole = fluid, options, whole
        self.headings = Headings(matcher, {**options.tags, **options.columns})
        self.results = ResultColumns(matcher.names, options.properties)
        self.copied: dict[str, int] = {}
        """The places of the columns that play no part, by their headings in the results."""
        self._notes: list[str] = []
        self._titles = Titles(self.headings)
        self.is_remark = self._titles.is_remark
        self._fixed: dict[str, float] | None = None
        self._vf_bases: set[str | None] = set()

    @property
    def whole(self) -> float:
        """What amounts with no unit add up to, or 0 if no rows have shown it."""
        return self._feeds.whole

    @property
    def notes(self) -> tuple[Notice, ...]:
        """What was assumed of the table as a whole."""
        return weightiest_first((*self._notes, *self._titles.notes, *self._feeds.notes))

    def flash(self, table: Table) -> Flashed:
        self._notes += table.notes
        is_first = self._fixed is None
        has_feed = self._options.z is not None or any(COMPOUND in (column.key or "") for column in table.columns)
        is_news = self._titles.hear(table, [*table.above * is_first, *table.remarks], has_feed)
        if is_first:
            self._lay_out(table, has_feed)
        rows = Rows(table)
        rows.heed_labels([table.columns[place] for place in self.copied.values()])
        states = {
            key: self._specification(rows, key, column) for key in SPECIFICATIONS if (column := table.column(key))
        }
        if is_first or is_news:
            self._fix(table, states)
        z, totals = self._feeds.read(rows) if self._feeds.places else (None, None)
        self._strangers.check(table, totals)
        return self._flash_rows(rows, states, z)

    def _lay_out(self, table: Table, has_feed: bool) -> None:
        options, headings = self._options, [column.heading for column in table.columns]
        for tag in self.headings.unused(options.columns, headings)[:1]:
            raise InvalidInput(f"{table.name} has no column {tag!r:.80}.{suggestion(tag, headings)}", "columns")
        if unused := self.headings.unused(options.tags, headings):
            self._notes.append(
                note("tag-absent", f"{table.name} has no column for {some(list(map(repr, unused)), 'tags')}.")
            )
        self._check_repeats(table)
        if twice := [SPECIFICATIONS[keyword].option for keyword in options.given if table.column(keyword)]:
            raise InvalidInput(f"{table.name} has a column for {twice[0]} as well. Leave the option out.")
        self._amount_unit = self._titles.amount_unit(table)
        by_mass = options.choices.get("composition_basis") == "mass"
        self._feeds = Feeds(table, self.headings.matcher.names, self._amount_unit, by_mass, self._first_whole)
        if self._feeds.places and options.z is not None:
            raise InvalidInput(f"{table.name} has columns for the compounds. Leave -z out.")
        self._strangers = Strangers(table, self.headings, self._feeds.absent, has_feed)
        places = [place for place, column in enumerate(table.columns) if column.key is None]
        self.copied = dict(zip(self.results.copied(headings[place] for place in places), places, strict=True))
        if unasked := [f"{headings[i]!r:.80}" for i in places if not self.headings.is_ignored(headings[i])]:
            text = f"Copied to the results, and not used in the flash: {', '.join(unasked)}."
            self._notes.append(note("column-copied", text))
        names, fed = self.headings.matcher.names, (headings[place] for place in self._feeds.places)
        if of_phases := [
            f"{each!r:.80}" for each in fed if re.match(r"[xy][^a-z]|[XY][_ (]", each) and each not in names
        ]:
            self._notes.append(
                note("name-assumed", f"Taken as the feed, and not as a phase: {some(of_phases, 'columns')}.")
            )
        for name, compound in self.headings.loose.items():
            if (column := table.column(COMPOUND + compound)) and name in column.heading:
                self._notes.append(
                    caution("name-assumed", f"The column {column.heading!r:.80} is taken to be {compound}.")
                )

    def _check_repeats(self, table: Table) -> None:
        """Columns that are mapped to one compound are added up, as C6+ may be to n-hexane."""
        first: dict[str, str] = {}
        for key, heading in ((column.key, column.heading) for column in table.columns if column.key):
            if key not in first:
                first[key] = heading
            elif (
                key.startswith(COMPOUND)
                and any(map(self.headings.is_mapped, {first[key], heading}))
                and heading != first[key]
            ):
                text = f"The columns {first[key]!r:.80} and {heading!r:.80} are added up."
                self._notes.append(note("columns-added", text))
            else:
                raise InvalidInput(f"{table.name}: {repeated(first[key], heading)}", "table")

    def _fix(self, table: Table, states: Mapping[str, Floats]) -> None:
        given = self._options.given
        fixed = {**given, **self._titles.conditions(table, states, given)}
        if self._fixed is not None and (fixed != self._fixed or self._titles.amount_unit(table) != self._amount_unit):
            place = f"{table.name}, near {table.row_word} {table.remarks[0].line}"
            raise InvalidInput(f"{place}: a remark bears on the rows before it. Put it above the headings.", "table")
        self._fixed = fixed
        if len(known := [*states, *fixed]) < 2:
            hint = f" Say what a heading means with {table.mapping_example('TAG', 'T')}." if self.copied else ""
            raise InvalidInput(
                f"{table.name}: a flash needs two of {', '.join(SPECIFICATIONS)}, as columns or options; "
                f"got {', '.join(known) or 'none'}.{hint}"
            )

    def _specification(self, rows: Rows, keyword: str, column: Column) -> Floats:
        """Return a column in SI units. An empty cell is NaN."""
        kind, table = SPECIFICATIONS[keyword].kind, rows.table
        table.require_unit(column, kind)

        def read(cell: str) -> tuple[float]:
            if keyword == "VF" and (share := read_share(table.quantity(cell)[1] or column.unit)):
                self._vf_bases.add(share.basis)
            return (table.convert(cell, kind, column.unit),)

        scale, offset = scale_and_offset(kind, column.unit)
        values = rows.numbers(column) * scale + offset
        if keyword == "VF" and not np.isnan(values).all() and (share := read_share(column.unit)):
            self._vf_bases.add(share.basis)
        for row, (value,) in rows.others(column, values, read):
            values[row] = value
        return values

    def _vf_basis(self, table: Table) -> str:
        option: str = self._options.choices.get("vf_basis", "mole")
        bases = {basis or option for basis in self._vf_bases} or {option}
        if len(bases) > 1 or "volume" in bases:
            raise InvalidInput(f"{table.name}: the vapour fractions must be all by mole or all by mass.", "table")
        if option == "mass" and bases == {"mole"}:
            raise InvalidInput(f"{table.name} gives its vapour fractions by mole. Leave --vf-by-mass out.")
        return bases.pop()

    def _flash_rows(self, rows: Rows, states: Mapping[str, Floats], z: Floats | None) -> Flashed:
        results, options = self.results, self._options
        basis = options.choices.get("composition_basis", "mole") if z is None else self._feeds.basis
        choices = {**options.choices, "composition_basis": basis, "vf_basis": self._vf_basis(rows.table)}
        numbers, phases = np.full((len(rows), len(results.numbers)), np.nan), np.full(len(rows), "", dtype=object)
        batches = []
        for chosen, given in _alike(rows, states, self._fixed or {}):
            feed = options.z if z is None else z[chosen]
            batch = self._fluid.flash_batch(feed, **given, **choices, properties=results.properties)
            found = results.of_flashes(batch)
            numbers[chosen, : found.shape[1]], phases[chosen] = found, phase_lists(batch)
            rows.errors |= {chosen.item(i): error for i, error in batch.errors.items()}
            rows.warn_as(chosen, batch)
            batches.append((tuple(given), chosen.tolist(), batch))
        if results.has_tension:
            for _, chosen_rows, batch in batches:
                self._add_tensions(rows, chosen_rows, batch, numbers[:, results.numbers.index(TENSION)])
        if results.figures and (solved := np.flatnonzero(phases != "")).size:
            bulk = self._fluid.bulk_batch(options.z if z is None else z[solved], composition_basis=basis)
            numbers[solved, -len(results.figures) :] = results.of_feeds(bulk)
            rows.warn_as(solved, bulk, results.concerns_figures)
        warnings = rows.sorted_warnings()
        columns: dict[str, Any] = dict(zip(results.numbers, numbers.T, strict=True))
        columns |= zip(TEXTS, (phases.tolist(), *rows.words(warnings)), strict=True)
        return Flashed({heading: columns[heading] for heading in results.headings}, rows.errors, warnings, batches)

    def _add_tensions(self, rows: Rows, chosen: list[int], batch: FlashBatch, tensions: Floats) -> None:
        """Between the vapour and the first liquid, in the rows that have both."""
        for point in np.flatnonzero(batch.phase_count > 1).tolist():
            stop_if_abandoned()
            state = batch[point]
            x = {phase.label: phase.x for phase in state.phases}
            if "Vapor" not in x:
                continue
            try:
                found = self._fluid.two_phase_properties("surfaceTension", state.T, state.P, (x["Vapor"], x["Liquid"]))
            except (NotAvailable, OutOfRange) as error:
                rows.warnings[chosen[point]].append(caution("figure-left-out", str(error)))
            else:
                tensions[chosen[point]] = found["surfaceTension"]
                rows.warnings[chosen[point]] += map(as_notice, found.warnings)


def _alike(
    rows: Rows, states: Mapping[str, Floats], fixed: Mapping[str, float]
) -> Iterator[tuple[NDArray[np.intp], dict[str, Floats]]]:
    """Yield the rows that fill the same columns, with their specifications. Fail those that make no flash."""
    kinds = sum((~np.isnan(values) * 2**bit for bit, values in enumerate(states.values())), np.zeros(len(rows), int))
    kinds[list(rows.errors)] = -1
    for kind in np.unique(kinds[kinds >= 0]).tolist():
        chosen = np.flatnonzero(kinds == kind)
        given = {key: values[chosen] for bit, (key, values) in enumerate(states.items()) if kind >> bit & 1}
        given |= {key: np.full(len(chosen), value) for key, value in fixed.items()}
        if "-".join(key for key in KINDS if key in given) in PAIRS:
            yield chosen, given
        else:
            rows.errors |= dict.fromkeys(chosen.tolist(), _no_such_flash(list(given)))


def _no_such_flash(keywords: list[str]) -> TielineError:
    if len(keywords) == 2:
        return NotAvailable(f"There is no {'-'.join(keywords)} flash. Use one of {', '.join(PAIRS)}.", "table")
    return InvalidInput(
        f"A flash needs exactly two specifications; this row has {', '.join(keywords) or 'none'}.", "table"
    )
