"""Checks of a flash that share no code with it: its own conditions, and a many-start tangent-plane search."""

import numpy as np

UNSTABLE = -1e-8
"""A tangent-plane distance below this shows that a phase was missed."""


def breaks_its_conditions(cubic, z, batch):
    """Return which solved points fail the balance, the equation of state or equal fugacities, or repeat a phase."""
    phases, wrong = batch.phases, np.zeros(len(batch), dtype=bool)
    z = np.broadcast_to(z / z.sum(axis=-1, keepdims=True), phases.x[:, 0].shape)
    wrong |= batch.ok & ~(np.abs(np.einsum("pk,pki->pi", phases.fraction, phases.x) - z) <= 1e-9 * z).all(axis=1)
    ln_f = np.full(phases.x.shape, np.nan)
    for k in range(3):
        rows = batch.phase_count > k
        state = (batch.T[rows], batch.P[rows], phases.x[rows, k], phases.Z[rows, k])
        wrong[rows] |= ~(np.abs(cubic.pressure_error(*state)) < 1e-9) | (phases.fraction[rows, k] < 0)
        ln_f[rows, k] = np.log(np.where(state[2] > 1e-150, state[2], np.nan)) + cubic.ln_phi(*state)
        for m in range(k):
            wrong |= (np.abs(ln_f[:, k] - ln_f[:, m]) > 1e-8).any(axis=1)
            gap = np.abs(phases.x[:, k] - phases.x[:, m]).sum(axis=1) + np.abs(phases.Z[:, k] - phases.Z[:, m])
            wrong |= rows & (gap < 1e-6 * phases.Z[:, k])
    return wrong


def least_distance(cubic, result, rng, random_starts=40, steps=80):
    """Return the lowest tangent-plane distance that successive substitution meets, on both roots from every start."""
    T, P = result.T, result.P
    x = np.array([phase.x for phase in result.phases])
    present = x.max(axis=0) > 0
    with np.errstate(divide="ignore"):
        ln_f = np.log(x) + cubic.ln_phi(T, P, x, np.array([phase.Z for phase in result.phases]))
    plane = np.where(present, ln_f[x.argmax(axis=0), np.arange(x.shape[1])], 0.0)

    ln_w = np.tile(_starts(cubic, T, P, x, rng, random_starts), (2, 1))
    on_liquid_root = np.arange(len(ln_w)) < len(ln_w) // 2
    lowest = np.inf
    for _ in range(steps):
        ln_w = np.where(present, ln_w, -np.inf)
        ln_w = np.maximum(ln_w - np.logaddexp.reduce(ln_w, axis=1, keepdims=True), -700.0)
        w = np.exp(ln_w) * present
        ln_phi = cubic.ln_phi(T, P, w, np.where(on_liquid_root, *cubic.roots(T, P, w)))
        slopes = ln_w + ln_phi - plane
        distance = (w * slopes).sum(axis=1)
        lowest = min(lowest, distance.min())
        moving = np.abs((slopes - distance[:, None])[:, present]).max(axis=1) > 1e-6
        if not moving.any():
            break
        ln_w, on_liquid_root = (plane - ln_phi)[moving], on_liquid_root[moving]
    return lowest


def _starts(cubic, T, P, x, rng, count):
    n, ln_x = x.shape[1], np.log(np.maximum(x, 1e-300))
    wilson = np.log(cubic.pc / P) + 5.373 * (1 + cubic.omega) * (1 - cubic.tc / T)
    along_wilson = [row + power * wilson for row in ln_x for power in (-1, -0.3, -0.1, -0.02, 0.02, 0.1, 0.3, 1)]
    anywhere = np.log(rng.dirichlet(np.full(n, 0.4), count) + 1e-12)
    nearby = (
        ln_x[rng.integers(len(x), size=count)] + rng.normal(size=(count, n)) * np.geomspace(0.01, 3, count)[:, None]
    )
    return np.vstack((along_wilson, np.log(np.eye(n) + 1e-4), anywhere, nearby))
