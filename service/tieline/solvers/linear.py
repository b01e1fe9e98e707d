"""Small dense linear systems, solved in place in the top left corner of a work matrix."""

import math

from tieline.kernels import Indices, Matrix, Vector, kernel


@kernel
def cholesky(matrix: Matrix, size: int) -> bool:
    """Factor the lower triangle as L D L', leaving 1/D on the diagonal. False if it is not positive definite.

    Each column updates all that remains, which has no chain of dependent sums. The upper triangle is scratch.
    """
    for j in range(size):
        if not matrix[j, j] > 0.0:
            return False
        matrix[j, j] = scale = 1.0 / matrix[j, j]
        column = matrix[j, j + 1 :]
        for i in range(size - j - 1):
            row = matrix[j + 1 + i, j:]
            column[i] = row[0]
            row[0] = factor = row[0] * scale
            for k in range(i + 1):
                row[k + 1] -= factor * column[k]
    return True


@kernel
def cholesky_solve(matrix: Matrix, size: int, vector: Vector) -> None:
    for i in range(size):
        row, value = matrix[i], vector[i]
        for k in range(i):
            value -= row[k] * vector[k]
        vector[i] = value
    for i in range(size):
        vector[i] *= matrix[i, i]
    for i in range(size - 1, 0, -1):
        row, value = matrix[i], vector[i]
        for k in range(i):
            vector[k] -= row[k] * value


@kernel
def lu(matrix: Matrix, size: int, pivots: Indices) -> bool:
    """Factor with row exchanges. False if the matrix is singular."""
    for j in range(size):
        best, largest = j, 0.0
        for i in range(j, size):
            if abs(matrix[i, j]) > largest:
                best, largest = i, abs(matrix[i, j])
        if not 0.0 < largest < math.inf:
            return False
        pivots[j] = best
        if best != j:
            for k in range(size):
                matrix[j, k], matrix[best, k] = matrix[best, k], matrix[j, k]
        scale, pivot_tail = 1.0 / matrix[j, j], matrix[j, j + 1 :]
        for i in range(j + 1, size):
            matrix[i, j] = factor = matrix[i, j] * scale
            tail = matrix[i, j + 1 :]
            for k in range(size - j - 1):
                tail[k] -= factor * pivot_tail[k]
    return True


@kernel
def lu_solve(matrix: Matrix, size: int, pivots: Indices, vector: Vector) -> None:
    for i in range(size):
        row, value = matrix[i], vector[pivots[i]]
        vector[pivots[i]] = vector[i]
        for k in range(i):
            value -= row[k] * vector[k]
        vector[i] = value
    for i in range(size - 1, -1, -1):
        tail, known, value = matrix[i, i + 1 :], vector[i + 1 :], vector[i]
        for k in range(size - i - 1):
            value -= tail[k] * known[k]
        vector[i] = value / matrix[i, i]
