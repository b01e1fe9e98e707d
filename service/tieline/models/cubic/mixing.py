"""The van der Waals one-fluid mixing rule."""

from tieline.kernels import inline, kernel
from tieline.models.contract import PhaseState
from tieline.models.cubic.fluid import CubicFluid, prepare_orders

# Places in `PhaseState.memo`: b, J, a and its three T derivatives, then d(n^2 a)/dn_i and its three.
MEMO_B = 0
MEMO_J = 1
MEMO_A = 2
MEMO_PARTIAL_A = 6


@kernel
def mix_a(fluid: CubicFluid, phase: PhaseState, order: int) -> float:
    """Return a T derivative of the mixture's a, and note it and its mole derivatives in the memo."""
    if order >= fluid.orders_ready:
        prepare_orders(fluid, order + 1)
    n, x, a = fluid.n, phase.x, fluid.a[order]
    partial = phase.memo[MEMO_PARTIAL_A + order * n :]
    total = 0.0
    for pair in range((n + 1) // 2):  # two rows at a time share the loop's overhead, which rivals its work
        i, k = 2 * pair, min(2 * pair + 1, n - 1)
        row_i, row_k, sum_i, sum_k = a[i], a[k], 0.0, 0.0
        for j in range(n):
            sum_i += row_i[j] * x[j]
            sum_k += row_k[j] * x[j]
        partial[i], partial[k] = 2.0 * sum_i, 2.0 * sum_k
        total += sum_i * x[i] + (sum_k * x[k] if k > i else 0.0)
    phase.memo[MEMO_A + order] = total
    return total


@inline
def mix_b(fluid: CubicFluid, phase: PhaseState) -> float:
    """Return the mixture's covolume, and note it in the memo."""
    total = 0.0
    for i in range(fluid.n):
        total += fluid.selected.b[i] * phase.x[i]
    phase.memo[MEMO_B] = total
    return total
