"""Running single-phase calculations, for one point or many."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from tieline.models.contract import LIQUID_ROOT, VAPOR_ROOT
from tieline.package.flash_plan import is_by_mass
from tieline.package.mixing_heats import Heats, MixingHeats
from tieline.package.outcomes import not_finite, outside_model, refusal
from tieline.package.phase_table import Doubts, PhaseTable, table_width
from tieline.package.property_registry import Calculation
from tieline.package.resolved import ResolvedPackage
from tieline.package.transport import Transport
from tieline.package.transport_properties import BEYOND_TRANSPORT
from tieline.package.warning_texts import WarningTexts, with_more_warnings
from tieline.package.weak_spots.notices import WeakSpots
from tieline.solvers.codes import EXTRAPOLATED, NOT_FINITE, OK, OUTSIDE_MODEL
from tieline.solvers.homogeneous import describe_phase, describe_phases
from tieline.solvers.pure_states import PURE, describe_pure
from tieline.solvers.worker import Plan, Workers
from tieline_api.errors import OutOfRange, TielineError
from tieline_api.inputs import choice, point_count
from tieline_api.notices import weightiest_first
from tieline_api.results import PHASE_LABELS, Batch, FlashResult, Floats, Properties, PropertyBatch, number_or_array

_BY_MOLE, _BY_MASS = Plan(), Plan(by_mass=True)


def evaluate(calculations: Mapping[str, Calculation], phase: PhaseTable, warnings: tuple[str, ...] = ()) -> Properties:
    """Return the properties of a table's one row."""
    values = {name: each(phase) for name, each in calculations.items()}
    for name, value in values.items():
        if not math.isfinite(value.sum()) and _has_no_value(value, phase)[0]:
            raise _no_value(name, phase, 0)
    if doubts := _doubts(calculations, phase):
        warnings = weightiest_first((*warnings, *(text for text, applies in doubts.items() if applies)))
    return Properties(((name, number_or_array(value[0])) for name, value in values.items()), warnings)


def with_properties(
    result: FlashResult, calculations: Mapping[str, Calculation], tables: Sequence[PhaseTable]
) -> FlashResult:
    """Return a flash with the properties of each phase, and with their warnings among its own."""
    found = [evaluate(calculations, table) for table in tables]
    phases = (
        phase._replace(properties=Properties(each.items(), ()))
        for phase, each in zip(result.phases, found, strict=True)
    )
    warnings = (*result.warnings, *(text for each in found for text in each.warnings))
    return result._replace(phases=tuple(phases), warnings=weightiest_first(warnings))


def evaluate_many(calculations: Mapping[str, Calculation], phases: PhaseTable, outcome: Batch) -> PropertyBatch:
    """Return the properties of every row. A point that lacks one of them fails."""
    values = {name: each(phases).copy() for name, each in calculations.items()}
    ok, errors = outcome.ok.copy(), dict(outcome.errors)
    for name, value in values.items():
        for i in np.flatnonzero(ok & _has_no_value(value, phases)).tolist():
            ok[i], errors[i] = False, _no_value(name, phases, i)
    for value in values.values():
        value[~ok] = np.nan
    codes, texts = outcome.warning_code * ok, outcome.warning_texts
    if doubts := _doubts(calculations, phases):
        applying, kinds = np.unique(np.column_stack([*doubts.values()]), axis=0, return_inverse=True)
        keys = (kinds.ravel() + 1) * (ok & applying[kinds.ravel()].any(axis=1))
        codes, texts = with_more_warnings(codes, texts, keys, lambda key: compress(doubts, applying[key - 1]))
    return PropertyBatch(ok, dict(sorted(errors.items())), codes, texts, values)


def _doubts(calculations: Mapping[str, Calculation], phases: PhaseTable) -> Doubts:
    sources = dict.fromkeys(each.doubts for each in calculations.values())
    found: Doubts = {}
    for source in filter(None, sources):
        for text, applies in source(phases).items():
            found[text] = found.get(text, False) | applies
    return found


def _has_no_value(values: Floats, phases: PhaseTable) -> NDArray[np.bool_]:
    """Tell by point. Infinity is the true limit of what has ln x of an absent compound in it, and is let through."""
    faults = ~np.isfinite(values)
    if values.ndim > 1 and faults.any():
        absent = phases.x.reshape(*phases.x.shape, *[1] * (values.ndim - 2)) == 0.0
        with np.errstate(over="ignore"):
            faults &= ~(absent & np.isinf(values) & np.isfinite(phases.phi * phases.P).reshape(absent.shape))
    return np.asarray(faults.any(axis=tuple(range(1, values.ndim))))


def _no_value(name: str, phases: PhaseTable, row: int) -> OutOfRange:
    cause = "it is too large for a floating-point number"
    if name.casefold().startswith(("speedofsound", "heatcapacityratio", "isentropicexponent")):
        cause = "the model's Cp and Cv are not both positive"
    elif name.casefold().startswith(("viscosity", "kinematicviscosity", "thermalconductivity")):
        cause = BEYOND_TRANSPORT
    elif "fugacity" in name.casefold() and not name.casefold().startswith("log"):
        cause += ". Ask for its logarithm"
    return not_finite({"T": phases.T.item(row), "P": phases.P.item(row)}, name, cause)


class SinglePhases:
    def __init__(
        self,
        workers: Workers,
        resolved: ResolvedPackage,
        warning_texts: WarningTexts,
        weak_spots: WeakSpots,
    ) -> None:
        compounds, self.mixing_heats = resolved.compounds, MixingHeats(resolved)
        self._workers, self._compounds, self._warning_texts = workers, compounds, warning_texts
        self._weak_spots = weak_spots
        self._names = [compound.name for compound in compounds]
        # It holds the workers and not this object, so that no cycle keeps a dropped package alive.
        self._pure_states = partial(_pure_states, workers, len(compounds))
        self.transport = Transport(compounds, self._pure_states)

    def one(
        self, T: float, P: float, amounts: Floats, phase: str, basis: str, *, matrix: bool, caloric: bool
    ) -> tuple[PhaseTable, tuple[str, ...]]:
        """Return the phase and its warnings. `matrix` adds `ln_phi_dn`; `caloric` says that Cp matters."""
        root, table = _root(phase), np.empty((1, table_width(len(self._names), matrix)))
        worker = self._workers.take(_plan(basis))
        worker.amounts[:] = amounts
        describe_phase(worker.ws, worker.amounts, T, P, root, table[0])
        self._workers.give_back(worker)
        if table[0, 0] != OK:
            raise self._error(table[0], T, P, amounts)
        code = int(table[0, 1])
        return self._table(table, root), self._warning_texts[code if caloric else code % EXTRAPOLATED]

    def many(
        self, T: Floats, P: Floats, amounts: Floats, phase: str, basis: str, *, matrix: bool, caloric: bool
    ) -> tuple[PhaseTable, Batch]:
        root, count = _root(phase), point_count(amounts, "x", {"T": T, "P": P})
        table = np.empty((count, table_width(len(self._names), matrix)))
        x, T, P = map(np.ascontiguousarray, (np.atleast_2d(amounts), T, P))
        self._workers.fill(
            table,
            lambda worker, x, T, P, rows: describe_phases(worker.ws, x, T, P, root, rows),
            (x, T, P),
            _plan(basis),
            1,
        )
        ok, errors = table[:, 0] == OK, {}
        for i in np.flatnonzero(~ok).tolist():
            errors[i] = self._error(table[i], T[i % len(T)], P[i % len(P)], x[i % len(x)])
        codes = np.where(ok, table[:, 1], 0.0).astype(np.int64)
        codes = codes if caloric else codes % EXTRAPOLATED
        table[~ok] = np.nan
        return self._table(table, root), Batch(ok, errors, codes, self._warning_texts.of(codes))

    def _table(self, table: Floats, root: int) -> PhaseTable:
        return PhaseTable(
            table,
            self._compounds,
            root,
            self._workers.model,
            self._pure_states,
            self.transport,
            self._weak_spots,
            self.mixing_heats,
        )

    def _error(self, row: Floats, T: float, P: float, amounts: Floats) -> TielineError:
        if row[0] == OUTSIDE_MODEL:
            return outside_model({"T": T, "P": P}, self._workers.model.limits)
        if row[0] == NOT_FINITE:
            return not_finite({"T": T, "P": P})
        return refusal({"T": T, "P": P}, amounts, self._names, "x")

    def heats_of(self, states: Sequence[FlashResult]) -> Heats:
        """Return the excess enthalpy of the liquids in a mole of each state."""
        found = np.zeros((len(states), 2))
        liquids = [(i, phase) for i, state in enumerate(states) for phase in state.phases if phase.label != "Vapor"]
        if liquids and self.mixing_heats.may_be_off:
            places, x, fractions = zip(*((i, phase.x, phase.fraction) for i, phase in liquids), strict=True)
            T, P = np.array([(states[i].T, states[i].P) for i in places]).T
            table, _ = self.many(T, P, np.array(x), "Liquid", "mole", matrix=False, caloric=False)
            np.add.at(found, list(places), (np.array(self.mixing_heats.of(table)) * fractions).T)
        return Heats(*found.T)

    def of_flash(self, result: FlashResult) -> list[PhaseTable]:
        """Return each phase of a flash, on the root that has its volume: a label alone may not say which."""
        tables = []
        for phase in result.phases:
            roots = []
            # Its own label goes first: that wins where there is one root, and sets the reference of an activity.
            for label in ("Vapor", "Liquid") if phase.label == "Vapor" else ("Liquid", "Vapor"):
                with suppress(OutOfRange):  # the other root may lie outside the model
                    roots.append(self.one(result.T, result.P, phase.x, label, "mole", matrix=True, caloric=False)[0])
            nearest = min(roots, key=lambda table: abs(table.v.item() - phase.V), default=None)
            if nearest is None or (len(roots) == 1 and not math.isclose(nearest.v.item(), phase.V, rel_tol=1e-3)):
                limits = f"The phase {phase.label} has no properties or derivatives there. {self._workers.model.limits}"
                raise outside_model({"T": result.T, "P": result.P}, limits)
            tables.append(nearest)
        return tables


def _pure_states(workers: Workers, count: int, T: Floats, P: Floats, root: int) -> Floats:
    table = np.empty((len(T), len(PURE) * count))
    with workers.borrow(_BY_MOLE) as worker:
        describe_pure(worker.ws, worker.amounts, T.flatten(), P.flatten(), root, table)
    return table


def _root(phase: str) -> int:
    return VAPOR_ROOT if choice(phase, PHASE_LABELS, "phase") == "Vapor" else LIQUID_ROOT


def _plan(composition_basis: str) -> Plan:
    return _BY_MASS if is_by_mass(composition_basis, "composition_basis") else _BY_MOLE
