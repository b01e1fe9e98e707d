"""The reliability survey of one fluid. The tests run it small, and the benchmark large."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

import tieline
from tests.reference.audit import UNSTABLE, breaks_its_conditions, least_distance

LEFT_OUT = "not the most stable state"


@dataclass
class Survey:
    counts: Counter = field(default_factory=Counter)
    faults: list = field(default_factory=list)
    """(what went wrong, z, T, P) of each wrong or unconverged flash."""

    def note(self, what, which, z, T, P):
        self.faults += [(what, z[i].tolist(), float(T[i]), float(P[i])) for i in np.flatnonzero(which)]


def draw_states(fluid, count, rng):
    """Return z, T and P: a quarter each of the fluid's feed, random feeds, phase boundaries and critical regions."""
    near_critical = _near_critical(fluid, count // 4, rng)
    on_boundaries = _on_boundaries(fluid, count // 4, rng)
    rest = count - len(near_critical[1]) - len(on_boundaries[1])
    z = np.vstack((np.tile(fluid.z, (rest // 2, 1)), _random_feeds(fluid, rest - rest // 2, rng)))
    parts = (near_critical, on_boundaries, (z, *_random_conditions(fluid, rest, rng)))
    return tuple(np.concatenate(arrays) for arrays in zip(*parts, strict=True))


def _random_conditions(fluid, count, rng):
    """Half of the pressures are uniform and half log-uniform."""
    spread = np.exp(rng.uniform(*np.log(fluid.P_range), count))
    return rng.uniform(*fluid.T_range, count), np.where(
        rng.random(count) < 0.5, spread, rng.uniform(*fluid.P_range, count)
    )


def _random_feeds(fluid, count, rng):
    """Half are near the fluid's own and half anywhere. A tenth of the amounts are zero, and a tenth are traces."""
    shape = (count, len(fluid.z))
    z = np.where(rng.random((count, 1)) < 0.5, fluid.z * rng.lognormal(size=shape), rng.exponential(size=shape))
    dice, largest = rng.random(shape), z == z.max(axis=1, keepdims=True)
    z *= np.where(largest | (dice > 0.2), 1.0, np.where(dice < 0.1, 0.0, 10 ** rng.uniform(-14, -3, shape)))
    return z / z.sum(axis=1, keepdims=True)


def _offsets(count, rng, smallest, largest):
    return 1 + rng.choice([-1, 1], count) * 10 ** rng.uniform(smallest, largest, count)


def _on_boundaries(fluid, count, rng):
    """Bisect between random states whose phases differ, then step 1e-9 to 1e-2 to either side."""
    tries = max(count // 8, 24)
    z = np.where(rng.random((tries, 1)) < 0.5, fluid.z, _random_feeds(fluid, tries, rng))

    def kind(z, ln_state):
        batch = fluid.package.flash_batch(z, T=np.exp(ln_state[0]), P=np.exp(ln_state[1]))
        return 2 * batch.phase_count + (batch.vapor_fraction > 0)

    start, end = (np.log(_random_conditions(fluid, tries, rng)) for _ in range(2))
    start_kind = kind(z, start)
    differ = start_kind != kind(z, end)
    z, start, end, start_kind = z[differ], start[:, differ], end[:, differ], start_kind[differ]
    for _ in range(32):
        middle = (start + end) / 2
        same = kind(z, middle) == start_kind
        start, end = np.where(same, middle, start), np.where(same, end, middle)
    picks = rng.integers(len(z), size=count)
    T, P = np.exp(start[:, picks])
    return z[picks], T * _offsets(count, rng, -9, -2), P


def _near_critical(fluid, count, rng):
    """Step 1e-7 to 3e-2 in T and in P from the critical points of the fluid's feed and of random ones."""
    feeds = np.vstack((fluid.z, _random_feeds(fluid, max(count // 200, 4), rng)))
    points = [(z, p.T, p.P) for z in feeds for p in fluid.package.critical_points(z) if p.P < 5e8]
    if not points:
        return np.empty((0, len(fluid.z))), np.empty(0), np.empty(0)
    picks = np.where(rng.random(count) < 0.3, 0, rng.integers(len(points), size=count))
    z, T, P = (np.array(values)[picks] for values in zip(*points, strict=True))
    return z, T * _offsets(count, rng, -7, -1.5), P * _offsets(count, rng, -7, -1.5)


def survey(fluid, count, audits, seed):
    """Flash at T and P, check each answer, send it back through PH and PS, and audit a sample."""
    rng, outcome = np.random.default_rng(seed), Survey()
    z, T, P = states = draw_states(fluid, count, rng)
    tp = fluid.package.flash_batch(z, T=T, P=P)
    left_out = np.isin(
        tp.warning_code, [code for code, texts in tp.warning_texts.items() if LEFT_OUT in "".join(texts)]
    )
    outcome.counts.update({f"{k} phases": int((tp.phase_count == k).sum()) for k in (1, 2, 3)})
    outcome.counts.update({"states": len(T), "4 phases": int(left_out.sum())})
    outcome.note("unconverged TP", ~tp.ok, *states)
    outcome.note("wrong TP", breaks_its_conditions(fluid.cubic, z, tp), *states)

    for name in "HS":
        back = fluid.package.flash_batch(z, P=P, **{name: getattr(tp, name)})
        gave_up = np.isin(np.arange(len(T)), [i for i, e in back.errors.items() if isinstance(e, tieline.NotConverged)])
        same = (np.abs(back.T / T - 1) < 1e-7) & (np.abs(back.V / tp.V - 1) < 1e-6)
        # With a fourth phase left out, H(T) can step back, and two states can then have one H.
        wrong = ~(same | left_out) | breaks_its_conditions(fluid.cubic, z, back)
        outcome.note(f"unconverged P{name}", gave_up, *states)
        outcome.note(f"wrong P{name}", tp.ok & ~gave_up & wrong, *states)

    missed = np.zeros(len(T), dtype=bool)
    for i in rng.choice(np.flatnonzero(tp.ok & ~left_out), audits, replace=False):
        missed[i] = least_distance(fluid.cubic, tp[i], rng) < UNSTABLE
    outcome.counts["audited"] = audits
    outcome.note("wrong TP (audit)", missed, *states)
    return outcome
