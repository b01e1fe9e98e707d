"""Two or three of a package's compounds, as the diagrams see them.

A phase is the logarithms of its concentrations, ln(x/v). Like a volume, these leave no root to choose, and they
keep the digits of a trace. A state is its phases one after another, then ln T and ln P.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tieline.constants import R
from tieline.kernels import Matrix, Vector
from tieline.models.contract import STABLE_ROOT, PhaseState
from tieline.solvers import report
from tieline.solvers.cancellation import stop_if_abandoned
from tieline.solvers.codes import SPEC_P, SPEC_T, SPEC_VF
from tieline.solvers.feed import set_feed
from tieline.solvers.homogeneous import SCALARS, VECTORS, describe_phases
from tieline.solvers.probes import METASTABLE, STABLE, evaluate_trial, judge_spare, spare_is_two_liquids
from tieline.solvers.worker import Plan, Worker
from tieline_api.notices import note

LN_T, LN_P = -2, -1
_SAME_PHASE = 1e-3
_MOST_CORRECTIONS = 80_000


class Flashed(NamedTuple):
    status: int
    state: Vector
    """Without phases if the flash failed."""


class Mixture:
    """Arrays run in the package's order of compounds. `fractions` alone answers in the order that was asked for."""

    def __init__(self, worker: Worker, compounds: Sequence[int], model_limits: str = "") -> None:
        self.model_limits = model_limits
        self.limit_notices = [note("model-limits", model_limits)] if model_limits else []
        self.worker, self.ws, self.n = worker, worker.ws, len(compounds)
        self.compounds = sorted(compounds)
        self.order = [self.compounds.index(compound) for compound in compounds]
        self.tc: Vector = self.ws.compounds.tc[self.compounds]
        self.corrections_left = _MOST_CORRECTIONS  # bounds the work of one diagram
        self._present = self._feeds(np.ones((1, self.n)))[0]

    def part(self, places: Sequence[int]) -> "Mixture":
        return Mixture(self.worker, [self.compounds[place] for place in places])

    def select(self) -> None:
        """Make the workspace ready for `evaluate`. Any flash, and any other mixture, undoes this."""
        stop_if_abandoned()
        set_feed(self.ws, self._present, False)

    def phases(self, state: Vector) -> Matrix:
        return state[:LN_T].reshape(-1, self.n)

    def fractions(self, state: Vector) -> Matrix:
        """Return the mole fractions of each phase."""
        return np.exp(ln_fractions(self.phases(state)))[:, self.order]

    def evaluate(self, phase: Vector, T: float) -> PhaseState:
        """Return the workspace's trial, which the next call overwrites."""
        concentrations = np.exp(phase)
        v = 1.0 / concentrations.sum()
        evaluate_trial(self.ws, concentrations * v, T, v)
        return self.ws.trial

    def reduced_volumes(self, state: Vector) -> Vector:
        self.select()
        return np.array([self.evaluate(phase, math.exp(state[LN_T])).reduced_v for phase in self.phases(state)])

    def is_outside_model(self, state: Vector) -> bool:
        self.select()
        return any(self.evaluate(phase, math.exp(state[LN_T])).outside_model for phase in self.phases(state))

    def height(self, phase: Vector, state: Vector) -> float:
        """Return how far a phase, at its own volume, lies above the tangent plane of a state, in RT per mole."""
        self.select()
        (T, P), first = np.exp(state[LN_T:]), self.phases(state)[0]
        plane = first + self.evaluate(first, T).ln_phi[: self.n]
        trial = self.evaluate(phase, T)
        above = trial.x[: self.n] @ (phase + trial.ln_phi[: self.n] - plane)
        return float(above - trial.v * (trial.P - P) / (R * T))

    def judge(self, state: Vector) -> tuple[bool, Vector | None]:
        """Return whether a state in equilibrium is stable, and if not, the phase that would form, where one shows."""
        self._put_in_spare(state)
        verdict = judge_spare(self.ws)
        if verdict != METASTABLE:
            return verdict == STABLE, None
        found = self.ws.trial.ln_x[: self.n] - math.log(self.ws.trial.v)
        # In the flat bowl of a critical phase, round-off alone can put a trial below the plane.
        if any(separation(found, phase) < _SAME_PHASE for phase in self.phases(state)):
            return True, None
        return False, found

    def is_all_liquid(self, state: Vector) -> bool:
        self._put_in_spare(state)
        return spare_is_two_liquids(self.ws)

    def flash(self, amounts: Matrix, T: float, P: float) -> list[Flashed]:
        return self._flash(Plan(), amounts, T, P)

    def boil(self, amounts: Matrix, fixed: int, value: float) -> list[Flashed]:
        """Return the bubble points that the quick search finds. `fixed` is LN_T or LN_P, and `value` in K or Pa."""
        return self._flash(Plan(SPEC_T if fixed == LN_T else SPEC_P, SPEC_VF), amounts, value, 0.0)

    def homogeneous(self, amounts: Matrix, T: float, P: float) -> tuple[Matrix, Vector]:
        """Return ln phi and the volume of each row as one phase, on its more stable root. NaN outside the model."""
        size = len(self._present)
        table = np.full((len(amounts), len(SCALARS) + size * len(VECTORS)), np.nan)
        describe_phases(self.ws, self._feeds(amounts), np.array([T], float), np.array([P], float), STABLE_ROOT, table)
        ln_phi = table[:, len(SCALARS) + size * VECTORS.index("ln_phi") :]
        return ln_phi[:, self.compounds], table[:, SCALARS.index("v")]

    def _feeds(self, amounts: Matrix) -> Matrix:
        feeds = np.zeros((len(amounts), len(self.ws.z)))
        feeds[:, self.compounds] = amounts
        return feeds

    def _flash(self, plan: Plan, amounts: Matrix, first: float, second: float) -> list[Flashed]:
        table = np.empty((len(amounts), len(self.worker.row)))
        self.worker.follow(plan)
        self.worker.flash(self._feeds(amounts), np.array([first], float), np.array([second], float), table)
        self.worker.follow(Plan())
        blocks = report.phase_blocks(table)
        with np.errstate(divide="ignore", invalid="ignore"):
            x = np.maximum(blocks[..., report.PHASE_X :][..., self.compounds], np.finfo(float).tiny)
            phases = np.log(x / blocks[..., report.PHASE_V, None])
            conditions = np.log(table[:, [report.STATE_T, report.STATE_P]])
        heads = table[:, [report.STATUS, report.COUNT]].astype(int).tolist()
        return [Flashed(status, np.append(phases[i, :count], conditions[i])) for i, (status, count) in enumerate(heads)]

    def _put_in_spare(self, state: Vector) -> None:
        self.select()
        spare, phases = self.ws.spare, self.phases(state)
        count = spare.count = len(phases)
        spare.ln_x[:count, : self.n], spare.v[:count] = ln_fractions(phases), volumes(phases)
        spare.beta[:count], spare.warnings = 1.0 / count, 0
        spare.T, spare.P = np.exp(state[LN_T:])


def ln_fractions(phases: Matrix) -> Matrix:
    return np.asarray(phases - np.logaddexp.reduce(phases, axis=-1, keepdims=True))


def volumes(phases: Matrix) -> Vector:
    return np.asarray(1.0 / np.exp(phases).sum(axis=-1))


def separation(first: Vector, second: Vector) -> float:
    """Return how far apart two phases are, in density and composition. A trace counts for little."""
    shares = np.exp(first) + np.exp(second)
    return math.sqrt(shares @ (first - second) ** 2 / shares.sum())


def state_of(phases: Sequence[Vector] | Matrix, like: Vector) -> Vector:
    """Return these phases at the T and P of another state."""
    return np.concatenate((*phases, like[LN_T:]))
