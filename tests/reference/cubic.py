"""The cubic equations again, in plain numpy and the textbook's form. Nothing here comes from `tieline`."""

import numpy as np

R = 8.31446261815324
FAMILIES = {
    "pr": (1 + 2**0.5, 1 - 2**0.5, 0.4572355289213822, 0.07779607390388846),
    "srk": (1.0, 0.0, 1 / (9 * (2 ** (1 / 3) - 1)), (2 ** (1 / 3) - 1) / 3),
}


class Cubic:
    """Built from a document with explicit constants. T and P are numbers or have a value for each row of x."""

    def __init__(self, document):
        eos = document["model"]["eos"]
        self.tc, self.pc, w = (np.array([c[key] for c in document["compounds"]]) for key in ("tc", "pc", "omega"))
        self.omega = w
        self.d1, self.d2, self.omega_a, self.omega_b = FAMILIES["srk" if eos == "srk" else "pr"]
        self.m = 0.480 + 1.574 * w - 0.176 * w**2 if eos == "srk" else 0.37464 + 1.54226 * w - 0.26992 * w**2
        if eos == "pr78":
            self.m = np.where(w > 0.491, 0.379642 + 1.48503 * w - 0.164423 * w**2 + 0.016666 * w**3, self.m)
        self.kij = np.array(document["model"]["kij"], dtype=float)

    def mix(self, T, P, x):
        """Return A, B, and the compounds' sum of x_j A_ij and B_i."""
        tr, pr = np.reshape(T, (-1, 1)) / self.tc, np.reshape(P, (-1, 1)) / self.pc
        root_a = np.sqrt(self.omega_a * pr) / tr * np.abs(1 + self.m * (1 - np.sqrt(tr)))
        a_i, b_i = root_a * ((x * root_a) @ (1 - self.kij)), self.omega_b * pr / tr
        return (x * a_i).sum(axis=1), (x * b_i).sum(axis=1), a_i, b_i

    def roots(self, T, P, x):
        """Return the smallest and the largest Z."""
        A, B, _, _ = self.mix(T, P, x)
        u, w = self.d1 + self.d2, self.d1 * self.d2
        c2, c1, c0 = (u - 1) * B - 1, A + (w - u) * B**2 - u * B, -(A * B + w * B**2 * (1 + B))
        companion = np.zeros((len(A), 3, 3))
        companion[:, 0] = -np.column_stack((c2, c1, c0))
        companion[:, 1, 0] = companion[:, 2, 1] = 1
        found = np.linalg.eigvals(companion)
        Z = np.where((found.imag == 0) & (found.real > B[:, None]), found.real, np.nan)
        return np.nanmin(Z, axis=1), np.nanmax(Z, axis=1)

    def pressure_error(self, T, P, x, Z):
        """Return by how much Z misses the equation, relative to its repulsive term."""
        A, B, _, _ = self.mix(T, P, x)
        return 1 - (Z - B) * (1 + A / ((Z + self.d1 * B) * (Z + self.d2 * B)))

    def ln_phi(self, T, P, x, Z):
        A, B, a_i, b_i = self.mix(T, P, x)
        A, B, Z = A[:, None], B[:, None], Z[:, None]
        logarithm = np.log((Z + self.d1 * B) / (Z + self.d2 * B)) / (self.d1 - self.d2)
        return b_i / B * (Z - 1) - np.log(Z - B) - (2 * a_i - A * b_i / B) / B * logarithm
