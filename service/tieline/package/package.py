"""`Package`, the one front door to the models and solvers."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from tieline import kernels
from tieline.constants import P_MAX
from tieline.files.text import Content
from tieline.package.batch_properties import with_batch_properties
from tieline.package.bulk import bulk_batch
from tieline.package.bundled import bundled_packages, is_file
from tieline.package.describe import Section, sections
from tieline.package.diagram_methods import DiagramMethods
from tieline.package.eclipse.reader import read_eclipse
from tieline.package.eclipse.writer import write_eclipse
from tieline.package.flash_derivatives import flash_derivatives
from tieline.package.flash_plan import KINDS, is_by_mass, plan_flash
from tieline.package.merged_liquid import is_merged, merged_derivatives, merged_points, merged_tables
from tieline.package.property_methods import PropertyMethods
from tieline.package.property_registry import calculations
from tieline.package.reader import read_document
from tieline.package.resolve.document import resolve
from tieline.package.selection import select
from tieline.package.single_phases import with_properties
from tieline.package.unconverged import note_failures
from tieline.package.unit_methods import UnitMethods
from tieline.package.weak_spots import marks
from tieline.solvers import flash, homogeneous, probes, pure_states
from tieline.solvers.critical_points import critical_points
from tieline.solvers.retrograde_twin import find_retrograde_twins
from tieline.solvers.worker import Plan
from tieline.solvers.workspace import ANY_GAS_ABOVE
from tieline_api.bad_cells import BadCells
from tieline_api.bulk import BulkBatch
from tieline_api.eclipse import TEXT_NAME, EclipseFile, checked_text
from tieline_api.envelope import Envelope, StatePoint
from tieline_api.errors import InvalidInput, NotAvailable, NotConverged, OutOfRange
from tieline_api.inputs import (
    Composition,
    identifiers,
    number,
    numbers,
    thread_count,
)
from tieline_api.results import FlashBatch, FlashResult, Floats
from tieline_api.tables import Reading, TableResults, column_mapping, frame_pieces, results_frame

_ENTRIES = (
    flash.flash_points,
    flash.flash_between,
    flash.flash_from_spare,
    flash.flash_along_line,
    flash.flash_other_branch,
    flash.flash_ignoring_stability,
    find_retrograde_twins,
    marks.mark_flashes,
    marks.mark_densities,
    homogeneous.describe_phases,
    pure_states.describe_pure,
    probes.evaluate_trial,
    probes.seed_spare,
    probes.judge_spare,
    probes.spare_is_two_liquids,
)
_LOWEST_PRESSURE_LIMIT = 1e3


class Package(PropertyMethods, DiagramMethods, UnitMethods):
    """A fluid's compounds and model. Immutable, and safe to share between threads.

    All values are SI and molar. H = S = 0 for each pure ideal gas at 298.15 K and 101325 Pa. A composition is a
    sequence in the order of `compounds` or a dict by name, and is normalised; None is the default composition.
    """

    @classmethod
    def from_dict(cls, definition: Mapping[str, Any]) -> Self:
        """Build a package from a document, such as `{"compounds": ["methane", "n-butane"]}`."""
        return cls(resolve(definition))

    @classmethod
    def load(cls, path: str | os.PathLike[str], *, units: str | None = None, region: int | None = None) -> Self:
        """Build a package from a .toml, .json or Eclipse 300 file, or a bundled one by its name, such as "lpg".

        The keywords are those of `from_eclipse`.
        """
        source = bundled_packages().get(path, path) if isinstance(path, str) and not is_file(path) else path
        return cls.from_dict(read_document(source, units=units, region=region))

    @classmethod
    def from_eclipse(cls, text: str | bytes, *, units: str | None = None, region: int | None = None) -> Self:
        """Build a package from what an Eclipse 300 file holds. `units` is for one that states none."""
        return cls.from_dict(read_eclipse(Content(checked_text(text), TEXT_NAME), units=units, region=region))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_dict, (self.freeze(),)

    def __repr__(self) -> str:
        return f"<Package {self.name!r}: {self._resolved.eos}, {len(self._names)} compounds, id {self.id}>"

    @property
    def name(self) -> str:
        return self._resolved.name

    @property
    def id(self) -> str:
        """A hash of the frozen form: one id means one set of numbers."""
        return self._resolved.id

    @property
    def compounds(self) -> tuple[str, ...]:
        return self._names

    @property
    def z(self) -> Floats | None:
        """The default composition as mole fractions, if the document gives amounts."""
        return self._resolved.z

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was assumed in building the package."""
        return self._resolved.warnings

    def describe(self) -> str:
        """Return text that lists every constant and pair, and where it came from."""
        return self._resolved.describe()

    def freeze(self) -> dict[str, Any]:
        """Return a document with every number written out, which gives the same answers without any database."""
        return self._resolved.freeze()

    def select(self, compounds: str | Iterable[str]) -> Self:
        """Return a package of just these compounds, in this order, with the same parameters."""
        return type(self)(select(self._resolved, identifiers(compounds, "compounds")))

    def to_eclipse(self, *, T: float | None = None, units: str = "metric") -> EclipseFile:
        """Return the package as an Eclipse 300 fluid file, with what depends on temperature evaluated at T."""
        return write_eclipse(self.freeze(), T=T, units=units)

    def warm_up(self, progress: kernels.Progress | None = None) -> None:
        """Load or compile now every kernel that a later call would wait for."""
        kernels.load((*self._workers.model.kernels, *_ENTRIES), progress)

    def flash(
        self,
        z: Composition = None,
        *,
        T: float | None = None,
        P: float | None = None,
        H: float | None = None,
        S: float | None = None,
        VF: float | None = None,
        V: float | None = None,
        U: float | None = None,
        solution: str = "normal",
        phases: Iterable[str] | None = None,
        properties: str | Iterable[str] = (),
        derivatives: bool = False,
        composition_basis: str = "mole",
        vf_basis: str = "mole",
        T_estimate: float | None = None,
        P_estimate: float | None = None,
    ) -> FlashResult:
        """Return the equilibrium state that meets two specifications.

        `solution` picks the normal or the retrograde branch of a vapour fraction. `phases` limits the labels that may
        appear. `properties` adds others to each phase, and `derivatives` those of the whole by T, P and z.
        An estimate can save time, and does not change the answer.
        """
        state = {
            name: value if type(value) is float else number(value, name)
            for name, value in zip(KINDS, (T, P, U, H, S, VF, V), strict=True)
            if value is not None
        }
        if VF is not None:
            self._need_liquid("VF")
        plan = plan_flash(tuple(state), solution, phases, composition_basis, vf_basis)
        if T_estimate is not None or P_estimate is not None:
            plan = plan._replace(T_estimate=_estimate(T_estimate, "T"), P_estimate=_estimate(P_estimate, "P"))
        wanted = {} if type(properties) is tuple and not properties else calculations(properties, "mole", "properties")
        feed = self._composition(z, composition_basis, "z")
        try:
            result = self._flashes.one(plan, feed, state)
        except NotConverged as error:
            note_failures(self, plan, feed, state, {None: error})
            raise
        if not (wanted or derivatives):
            return result
        parts = self._flashes.one(plan.with_both_liquids(), feed, state) if is_merged(result.warnings) else result
        tables, count = self._single_phases.of_flash(parts), len(result.phases)
        described = with_properties(result, wanted, merged_tables(parts, tables, count))
        slopes = merged_derivatives(flash_derivatives(parts, tables), count) if derivatives else None
        return described._replace(derivatives=slopes)

    def flash_batch(
        self,
        z: Composition = None,
        *,
        T: ArrayLike | None = None,
        P: ArrayLike | None = None,
        H: ArrayLike | None = None,
        S: ArrayLike | None = None,
        VF: ArrayLike | None = None,
        V: ArrayLike | None = None,
        U: ArrayLike | None = None,
        solution: str = "normal",
        phases: Iterable[str] | None = None,
        threads: int | None = None,
        composition_basis: str = "mole",
        vf_basis: str = "mole",
        properties: str | Iterable[str] = (),
    ) -> FlashBatch:
        """Flash many points, on all cores unless `threads` says otherwise. A bad value fails its own point only.

        `properties` adds others to each phase, as in `flash`, and their arrays to `phases.properties`.
        """
        given, bad = zip(KINDS, (T, P, U, H, S, VF, V), strict=True), BadCells()
        states = {name: numbers(bad.of_points(value, name), name) for name, value in given if value is not None}
        if VF is not None:
            self._need_liquid("VF")
        plan = plan_flash(tuple(states), solution, phases, composition_basis, vf_basis)
        threads = thread_count(threads)
        wanted = calculations(properties, "mole", "properties")
        feeds = self._compositions(bad.of_compositions(z, "z"), composition_basis, "z")
        batch = self._flashes.many(plan, feeds, states, threads)
        note_failures(self, plan, feeds, states, batch.errors)
        if wanted:
            has_sums = merged_points(batch).any()
            parts = self._flashes.many(plan.with_both_liquids(), feeds, states, threads) if has_sums else batch
            batch = with_batch_properties(batch, parts, wanted, self._single_phases)
        return bad.blamed(batch)

    def flash_table(
        self, frame: Any, columns: Mapping[Any, str] | None = None, properties: str | Iterable[str] = ()
    ) -> Any:
        """Flash each row of a pandas frame, by the rules of `tieline flash --table`, and return a frame of the results.

        `columns` says what other headings mean, such as "T [degC]", "methane" or "ignore". A row that fails has its
        message in the column "error". What was assumed of the whole table is in the result's `attrs["warnings"]`.
        """
        from tieline.package.table.frames import flash_piece

        mapping, names = column_mapping(columns), identifiers(properties, "properties")
        results: list[TableResults] = []
        for piece in frame_pieces(frame, len(self._names), names):
            reading = results[-1].reading if results else Reading()
            results.append(flash_piece(self, self.matcher, piece, reading, mapping, names)[0])
        return results_frame(frame, results)

    def bulk_batch(self, z: Composition = None, *, composition_basis: str = "mole") -> BulkBatch:
        """Like `bulk`, for a composition per point. A bad one fails its own point only."""
        bad, by_mass = BadCells(), is_by_mass(composition_basis, "composition_basis")
        feeds = self._compositions(bad.of_compositions(z, "z"), composition_basis, "z")
        return bad.blamed(bulk_batch(self._resolved.compounds, np.atleast_2d(feeds), by_mass))

    def envelope(
        self,
        z: Composition = None,
        *,
        vapor_fractions: ArrayLike = (),
        max_pressure: float = 1e8,
        composition_basis: str = "mole",
    ) -> Envelope:
        """Trace the dew and bubble lines up to `max_pressure`, and a quality line for each molar vapour fraction."""
        from tieline.solvers.envelope import envelope  # it imports scipy.optimize, which most programs never need

        self._need_liquid("z")
        fractions, limit = np.ravel(numbers(vapor_fractions, "vapor_fractions")), number(max_pressure, "max_pressure")
        if not ((fractions > 0.0) & (fractions < 1.0)).all():
            raise InvalidInput("vapor_fractions must lie between 0 and 1, and be neither.", "vapor_fractions")
        if not _LOWEST_PRESSURE_LIMIT <= limit <= P_MAX:
            raise (OutOfRange if limit > 0.0 else InvalidInput)(
                f"max_pressure must be from {_LOWEST_PRESSURE_LIMIT:g} to {P_MAX:g} Pa; got {limit:g}.", "max_pressure"
            )
        feed = self._mole_fractions(z, composition_basis)
        with self._workers.borrow(Plan(gas_above=ANY_GAS_ABOVE)) as worker:
            return envelope(worker, feed, fractions.tolist(), limit)

    def critical_points(self, z: Composition = None, *, composition_basis: str = "mole") -> tuple[StatePoint, ...]:
        """Return the feed's stable critical points, hottest first. Some mixtures have none."""
        self._need_liquid("z")
        if not self._workers.model.has_critical_points:
            raise NotAvailable(
                "A gamma-phi package has no critical points: its vapour and liquid never become one. Use a cubic.",
                "z",
            )
        feed = self._mole_fractions(z, composition_basis)
        with self._workers.borrow(Plan()) as worker:
            return critical_points(worker, feed)


def _estimate(value: float | None, name: str) -> float:
    if value is None:
        return 0.0
    estimate = number(value, f"{name}_estimate")
    if not 0.0 < estimate < np.inf:
        raise InvalidInput(f"{name}_estimate must be positive and finite; got {estimate:g}.", f"{name}_estimate")
    return estimate


def description_sections(package: Package) -> list[Section]:
    """Return the tables of `Package.describe`, each row a key, its value and its source."""
    return sections(package._resolved)
