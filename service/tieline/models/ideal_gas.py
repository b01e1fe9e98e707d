"""Ideal-gas Cp, H and S by compound, as piecewise polynomials that one kernel evaluates for every form of Cp.

On each piece Cp = c + T q(T - centre), so that H and S are exact integrals of it and of Cp/T.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial

from tieline.compounds.heat_capacity import HeatCapacityCurve
from tieline.constants import T_MAX, T_MIN, T_REFERENCE
from tieline.kernels import Indices, Matrix, Struct, Tensor, Vector, allocate, kernel

_TERMS = 8
_WIDEST_PIECE = 1.25  # a ratio of temperatures
_FIT_TOLERANCE = 1e-8
_MOST_HALVINGS = 5

# Places in a piece's row: its limits, centre and c, then the coefficients of q, S and H in rising powers.
_FROM, _TO, _CENTRE, _CONSTANT, _Q = range(5)
_S = _Q + _TERMS
_H = _S + _TERMS + 1
_WIDTH = _H + _TERMS + 2


class IdealGas(Struct):
    """One thread's view of the table. The vectors hold the present compounds at 101325 Pa."""

    table: Tensor
    piece: Indices
    """The piece last used, by compound, from which the next search starts."""
    h: Vector
    s: Vector
    cp: Vector
    cp_dT: Vector
    T: float = 0.0
    """The temperature of the vectors; 0 when they are stale."""


def new_ideal_gas(table: Tensor) -> IdealGas:
    h, s, cp, cp_dT = allocate(4, len(table))
    return IdealGas(table=table, piece=allocate(len(table), dtype=np.int64), h=h, s=s, cp=cp, cp_dT=cp_dT)


@kernel
def evaluate_ideal_gas(gas: IdealGas, present: Indices, n: int, T: float) -> None:
    if T == gas.T:
        return
    gas.T = T
    ln_T = math.log(T)
    for i in range(n):
        pieces, piece = gas.table[present[i]], gas.piece[present[i]]
        while pieces[piece, _FROM] > T:
            piece -= 1
        while pieces[piece, _TO] <= T:
            piece += 1
        gas.piece[present[i]] = piece
        row = pieces[piece]
        t = T - row[_CENTRE]
        q, q_dT, s, h = 0.0, 0.0, row[_S + _TERMS], row[_H + _TERMS + 1] * t + row[_H + _TERMS]
        for k in range(_TERMS):
            power = _TERMS - 1 - k
            q_dT = q_dT * t + q
            q = q * t + row[_Q + power]
            s = s * t + row[_S + power]
            h = h * t + row[_H + power]
        gas.cp[i] = row[_CONSTANT] + T * q
        gas.cp_dT[i] = q + T * q_dT
        gas.s[i] = s + row[_CONSTANT] * ln_T
        gas.h[i] = h


def tabulate(curves: Sequence[HeatCapacityCurve]) -> Tensor:
    """Return the table, indexed [compound, piece, place]."""
    compounds = [_pieces(curve) for curve in curves]
    table = np.zeros((len(compounds), max(map(len, compounds)), _WIDTH))
    for rows, pieces in zip(table, compounds, strict=True):
        rows[: len(pieces)] = pieces
    return table


def _edges(curve: HeatCapacityCurve) -> Vector:
    joints = (T_MIN, *curve.breaks, T_MAX)
    counts = [math.ceil(math.log(high / low, _WIDEST_PIECE)) for low, high in pairwise(joints)]
    spans = (np.geomspace(*ends, count + 1)[:-1] for ends, count in zip(pairwise(joints), counts, strict=True))
    return np.concatenate([*spans, [T_MAX]])


def _pieces(curve: HeatCapacityCurve) -> Matrix:
    """Fit the curve, halving the pieces that stray from it."""
    edges = _edges(curve)
    for _ in range(_MOST_HALVINGS):
        rows = _fit(curve, edges)
        t = np.outer([-0.76, 0.0, 0.43], np.diff(edges) / 2)  # between the nodes
        T = rows[:, _CENTRE] + t
        cp = rows[:, _CONSTANT] + T * np.polynomial.polynomial.polyval(t, rows[:, _Q:_S].T, tensor=False)
        strays = (np.abs(cp / curve(T) - 1.0) > _FIT_TOLERANCE).any(axis=0)
        if not strays.any():
            break
        edges = np.union1d(edges, rows[strays, _CENTRE])
    return rows


def _fit(curve: HeatCapacityCurve, edges: Vector) -> Matrix:
    rows = np.zeros((len(edges) - 1, _WIDTH))
    centre, half = (edges[1:] + edges[:-1]) / 2, np.diff(edges) / 2
    rows[:, _FROM], rows[:, _TO], rows[:, _CENTRE] = edges[:-1], edges[1:], centre
    rows[0, _FROM], rows[-1, _TO] = -np.inf, np.inf

    nodes = np.cos(np.linspace(0, np.pi, _TERMS))
    T = centre[:, None] + half[:, None] * nodes
    constant, q = rows[:, _CONSTANT], rows[:, _Q:_S]
    constant[:] = curve(centre)
    samples = (curve(T.ravel()).reshape(T.shape) - constant[:, None]) / T
    q[:] = np.linalg.solve(np.vander(nodes, increasing=True), samples.T).T / half[:, None] ** np.arange(_TERMS)
    if curve.polynomial is not None:
        exact = (curve.t_min < centre) & (centre < curve.t_max)
        constant[exact], quotient = curve.polynomial[0], Polynomial([*curve.polynomial[1:], 0.0])
        for k in range(_TERMS):
            q[exact, k] = quotient.deriv(k)(centre[exact]) / math.factorial(k)

    cp = np.pad(q * centre[:, None], ((0, 0), (0, 1))) + np.pad(q, ((0, 0), (1, 0)))
    cp[:, 0] += constant
    rows[:, _S + 1 : _H] = q / np.arange(1, _TERMS + 1)
    rows[:, _H + 1 :] = cp / np.arange(1, _TERMS + 2)
    _join(rows[:, _S:_H], constant, edges)
    _join(rows[:, _H:], np.zeros_like(constant), edges)
    return rows


def _join(integrals: Matrix, logarithm: Vector, edges: Vector) -> None:
    """Set each piece's constant of integration, so that the pieces meet and are zero at the reference state."""

    def value(T: Vector | float) -> Vector:
        t = T - (edges[1:] + edges[:-1]) / 2
        total: Vector = np.polynomial.polynomial.polyval(t, integrals.T, tensor=False) + logarithm * np.log(T)
        return total

    integrals[1:, 0] = np.cumsum(value(edges[1:])[:-1] - value(edges[:-1])[1:])
    integrals[:, 0] -= value(T_REFERENCE)[np.searchsorted(edges, T_REFERENCE, side="right") - 1]
