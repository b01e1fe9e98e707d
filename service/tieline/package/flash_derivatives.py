"""Derivatives of a flash through its phase split, by the implicit function theorem."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tieline.package.phase_table import PhaseTable
from tieline_api.errors import NotAvailable
from tieline_api.results import FlashDerivatives, FlashResult, Floats, Sensitivities, number_or_array


def flash_derivatives(result: FlashResult, phases: Sequence[PhaseTable]) -> FlashDerivatives:
    """Every array below ends in an axis over the variables: T, P, then the amount of each compound."""
    beta = np.array([phase.fraction for phase in result.phases])
    x = np.array([phase.x for phase in result.phases])
    z = beta @ x
    d_beta, d_x = _split_derivatives(beta, x, phases)

    def total(molar: str, partial: str, by_T: Sequence[Floats], by_P: Sequence[Floats]) -> Floats:
        slopes = np.array([getattr(phase, molar) for phase in result.phases]) @ d_beta
        with np.errstate(divide="ignore"):
            partials = np.vstack([getattr(phase, partial) for phase in phases])
        slopes += np.einsum("k,ki,kiv->v", beta, np.where(np.isfinite(partials), partials, 0.0), d_x)
        slopes[:2] += beta @ np.hstack((np.vstack(by_T), np.vstack(by_P)))
        return np.asarray(slopes)

    H = total("H", "partial_h", [p.cp for p in phases], [p.h_dP for p in phases])
    S = total("S", "partial_s", [p.cp / p.T for p in phases], [-p.v_dT for p in phases])
    V = total("V", "partial_v", [p.v_dT for p in phases], [p.v_dP for p in phases])
    S[2:][z == 0.0] = np.inf  # the entropy of mixing rises vertically from an absent compound
    vapor_fraction = d_beta[0] if result.phases[0].label == "Vapor" else np.zeros_like(H)

    def by(variable: Any) -> Sensitivities:
        picked = (slopes[variable] for slopes in (vapor_fraction, H, S, V))
        return Sensitivities(d_beta[:, variable], *map(number_or_array, picked))

    return FlashDerivatives(dT=by(0), dP=by(1), dz=by(slice(2, None)))


def _split_derivatives(beta: Floats, x: Floats, phases: Sequence[PhaseTable]) -> tuple[Floats, Floats]:
    """Differentiate x_ki = q_i/phi_ki, the balance and the sums of x. This form allows absent compounds."""
    count, n = x.shape
    z = beta @ x
    if count == 1:
        return np.zeros((1, 2 + n)), np.hstack((np.zeros((n, 2)), np.eye(n) - z[:, None]))[None]
    if np.linalg.svd(x / np.sqrt(np.where(z > 0.0, z, 1.0)), compute_uv=False)[:count].min() < 1e-9 or count > n:
        raise NotAvailable(
            "Here the phase fractions jump with T and P, as at a pure compound's boiling point, so they have no "
            "derivatives.",
            "derivatives",
        )
    ln_phi = np.vstack([phase.ln_phi for phase in phases])
    share = np.exp(np.maximum(ln_phi.min(axis=0) - ln_phi, -600.0))
    share /= beta @ share

    # The unknowns, in order: x of each phase, q and the fractions. The equations come in the same sizes.
    q, fractions = slice(count * n, count * n + n), slice(count * n + n, None)
    matrix, sides = np.zeros((count * n + n + count,) * 2), np.zeros((count * n + n + count, 2 + n))
    for k, phase in enumerate(phases):
        own = slice(k * n, k * n + n)
        matrix[own, own] = np.eye(n) + x[k, :, None] * phase.ln_phi_dn[0]
        matrix[own, q] = -np.diag(share[k])
        matrix[q, own] = beta[k] * np.eye(n)
        matrix[fractions, own][k] = 1.0
        sides[own, 0], sides[own, 1] = -x[k] * phase.ln_phi_dT[0], -x[k] * phase.ln_phi_dP[0]
    matrix[q, fractions] = x.T
    sides[q, 2:] = np.eye(n) - z[:, None]
    solution = np.linalg.solve(matrix, sides)
    return solution[fractions], solution[: count * n].reshape(count, n, -1)
