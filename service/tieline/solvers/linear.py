"""Small dense linear systems, solved in place in the top left corner of a work matrix."""

import math

from tieline.kernels import Indices, Matrix, Vector, kernel


@kernel
def cholesky(matrix: Matrix, size: int) -> bool:
    """Factor the lower triangle, leaving reciprocals on the diagonal. False if it is not positive definite."""
    for j in range(size):
        pivot_row = matrix[j]
        pivot = pivot_row[j]
        for k in range(j):
            pivot -= pivot_row[k] * pivot_row[k]
        if not pivot > 0.0:
            return False
        pivot_row[j] = scale = 1.0 / math.sqrt(pivot)
        for i in range(j + 1, size):
            row = matrix[i]
            value = row[j]
            for k in range(j):
                value -= row[k] * pivot_row[k]
            row[j] = value * scale
    return True


@kernel
def cholesky_solve(matrix: Matrix, size: int, vector: Vector) -> None:
    for i in range(size):
        row, value = matrix[i], vector[i]
        for k in range(i):
            value -= row[k] * vector[k]
        vector[i] = value * row[i]
    for i in range(size - 1, -1, -1):
        row = matrix[i]
        vector[i] = value = vector[i] * row[i]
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
