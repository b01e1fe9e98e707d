"""A cubic's parameters as the kernels see them, and the parts that depend on temperature alone."""

import math

from tieline.kernels import Indices, Matrix, Struct, Tensor, Vector, inline, kernel
from tieline.models.contract import Fluid


class CubicCompounds(Struct):
    """Constants by compound."""

    tc: Vector
    root_ac: Vector
    """The square root of a at the critical temperature."""
    b: Vector
    m: Vector
    kij: Matrix


class CubicFluid(Fluid):
    u: float
    w: float
    root_d: float
    """sqrt(u^2 - 4w)."""
    critical_theta: float
    """a/(bRT) at the critical point."""
    critical_y: float
    """v/b at the critical point."""
    package: CubicCompounds
    selected: CubicCompounds
    root_a: Matrix
    """sqrt(a_i) and its first three T derivatives, a row each."""
    a: Tensor
    """a_ij and its first three T derivatives. The mixing kernels read nothing else that depends on T."""
    orders_ready: int = 0


@kernel
def select(fluid: CubicFluid, present: Indices, n: int) -> None:
    package, selected = fluid.package, fluid.selected
    fluid.n = n
    fluid.T = 0.0
    for i in range(n):
        source = present[i]
        selected.tc[i] = package.tc[source]
        selected.root_ac[i] = package.root_ac[source]
        selected.b[i] = package.b[source]
        selected.m[i] = package.m[source]
        for j in range(n):
            selected.kij[i, j] = package.kij[source, present[j]]


@inline
def _soave_alpha(fluid: CubicFluid, T: float) -> None:
    """Fill `root_a` from Soave 1972. The root of alpha stays positive past its zero, as in sqrt(a_i a_j)."""
    compounds, root_a = fluid.selected, fluid.root_a
    for i in range(fluid.n):
        falling = compounds.m[i] * math.sqrt(T / compounds.tc[i])
        root_alpha = 1.0 + compounds.m[i] - falling
        scale = math.copysign(compounds.root_ac[i], root_alpha)
        slope = -0.5 * scale * falling / T
        root_a[0, i] = scale * root_alpha
        root_a[1, i] = slope
        root_a[2, i] = -0.5 * slope / T
        root_a[3, i] = 0.75 * slope / (T * T)


@kernel
def prepare_orders(fluid: CubicFluid, orders: int) -> None:
    """Make `a[:orders]` ready, by Leibniz's rule on a_ij = sqrt(a_i) sqrt(a_j) (1 - kij)."""
    n, kij = fluid.n, fluid.selected.kij
    for order in range(fluid.orders_ready, orders):
        highest, second = fluid.root_a[order], fluid.root_a[max(order - 1, 0)]
        value, slope = fluid.root_a[0], fluid.root_a[1]
        outer = 0.5 if order == 0 else 1.0
        inner = (0.0, 0.0, 1.0, 3.0)[order]
        for i in range(n):
            row, k = fluid.a[order, i], kij[i]
            c0, c1, c2, c3 = outer * highest[i], outer * value[i], inner * second[i], inner * slope[i]
            for j in range(n):
                row[j] = (1.0 - k[j]) * (c0 * value[j] + c1 * highest[j] + c2 * slope[j] + c3 * second[j])
        fluid.orders_ready = order + 1


@kernel
def set_temperature(fluid: CubicFluid, T: float) -> None:
    if T != fluid.T:
        fluid.T = T
        fluid.orders_ready = 0
        _soave_alpha(fluid, T)
        prepare_orders(fluid, 1)
