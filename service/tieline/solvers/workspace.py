"""All that one thread's solvers read and write. Vectors cover the present compounds, in their first `n` places."""

from typing import Any

import numpy as np

from tieline.kernels import Indices, Matrix, Struct, Tensor, Vector, allocate
from tieline.models.contract import Fluid, PhaseState, phase_arrays
from tieline.models.ideal_gas import IdealGas, new_ideal_gas
from tieline.solvers.bracket import Bracket

MOST_PHASES = 4
"""One more than a result can hold, to see whether a fourth would form."""
GAS_ABOVE = 1.05
"""The T/Tc from which a compound counts as a gas in labelling a dense phase. CO2 over oil is a liquid up to 319 K."""
ANY_GAS_ABOVE = 1.0
"""The same in seeking a vapour fraction, where a marginal vapour with a warning is of more use than no answer."""


class Compounds(Struct):
    """What the solvers know of a package's compounds apart from the model. Shared by all threads."""

    molar_mass: Vector
    """kg/mol."""
    tc: Vector
    ln_pc: Vector
    omega: Vector
    relative_vc: Vector
    """Tc/Pc, which is nearly in proportion to the critical volume."""
    melting_T: Vector
    """0 where unknown."""
    fusion_T: Vector
    """The heat of fusion over R."""
    cp_from: Vector
    cp_to: Vector
    liquid_from: Vector
    liquid_to: Vector
    """Where the model of a liquid follows data for the compound. Unbounded for an equation of state."""
    water: int
    """Its index, or -1."""


class Phase(PhaseState):
    ln_x: Vector
    """Kept beside x, which underflows for a heavy compound in a cold gas."""
    beta: float = 0.0
    root: int = 0
    """The root that the phase follows while it is iterated, even through states where the other is more stable."""
    molar_mass: float = 0.0
    curvature: float = 0.0
    """The least curvature of its Gibbs energy, where an ideal mixture has 1; negative until it is needed."""


class Snapshot(Struct):
    """A state that can be returned to."""

    ln_x: Matrix
    beta: Vector
    v: Vector
    root: Indices
    count: int = 0
    T: float = 0.0
    P: float = 0.0
    warnings: int = 0


class Request(Struct):
    """What a flash is asked. The first specification is T, P or U."""

    first_kind: int = 0
    second_kind: int = 0
    first: float = 0.0
    second: float = 0.0
    retrograde: bool = False
    vapor_allowed: bool = True
    liquids_allowed: int = 2
    thorough: bool = True
    """Whether the stability test searches hard, or makes the classical trials only."""
    gas_above: float = GAS_ABOVE
    by_mass: bool = False
    T_estimate: float = 0.0
    P_estimate: float = 0.0


class CriticalMemo(Struct):
    """The critical point of the composition that was last labelled."""

    x: Vector
    """Over all of the package's compounds, of which `n` are present."""
    n: int = 0
    point: Matrix
    """One row of T, P and v. T is 0 if there is no critical point."""


class Workspace(Struct):
    fluid: Fluid
    gas: IdealGas
    compounds: Compounds
    request: Request

    # The feed.
    present: Indices
    z: Vector
    ln_z: Vector
    molar_mass: Vector
    n: int = 0
    water: int = -1
    immiscible: int = -1
    """Whether its compounds are apt to form two liquids, as 0 or 1; negative until that is needed."""

    # The state.
    phases: list[Phase]
    count: int = 0
    T: float = 0.0
    P: float = 0.0
    warnings: int = 0

    # Stability.
    trial: Phase
    tangent: Vector
    wilson: Vector
    noise: float = 0.0
    margin: float = 0.0
    """How far below the tangent plane a trial must lie to count."""

    # Steps in composition, a row for each phase.
    origin: Matrix
    step: Matrix
    ln_share: Matrix
    share: Matrix
    weights: Matrix
    by_ln_k: Tensor
    by_beta: Tensor

    # Linear systems and scratch.
    matrix: Matrix
    pivots: Indices
    vector: Vector
    gradient: Vector
    scratch: Vector
    mode: Vector

    # Searches.
    inner: Bracket
    outer: Bracket
    low: Snapshot
    high: Snapshot
    spare: Snapshot
    unrestricted: Snapshot
    stable: Snapshot
    best: Snapshot
    critical: CriticalMemo
    factorisations: int = 0
    logarithms: int = 0
    """With `factorisations`, for profiling: the solvers' own logarithms and exponentials so far."""


def new_workspace(fluid: Fluid, compounds: Compounds, ideal_gas_table: Tensor) -> Workspace:
    size = len(compounds.tc)
    unknowns = (MOST_PHASES - 1) * size + MOST_PHASES + 2

    def phase() -> Phase:
        return Phase(ln_x=allocate(size), **phase_arrays(size))

    def snapshot() -> Snapshot:
        beta, v = allocate(2, MOST_PHASES)
        return Snapshot(ln_x=allocate(MOST_PHASES, size), beta=beta, v=v, root=allocate(MOST_PHASES, dtype=np.int64))

    shapes = {
        ("z", "ln_z", "molar_mass", "tangent", "wilson", "mode"): (size,),
        ("origin", "step", "ln_share", "share"): (MOST_PHASES, size),
        ("by_ln_k", "by_beta"): (MOST_PHASES, MOST_PHASES, size),
        ("vector", "gradient", "scratch"): (unknowns,),
        ("weights",): (MOST_PHASES, unknowns),
        ("matrix",): (unknowns, unknowns),
    }
    fields: dict[str, Any] = {name: allocate(*shape) for names, shape in shapes.items() for name in names}
    fields |= {name: snapshot() for name in ("low", "high", "spare", "unrestricted", "stable", "best")}
    fields["ln_z"][:] = -np.inf  # to match z, since `set_feed` takes logarithms only of what changes
    return Workspace(
        fluid=fluid,
        gas=new_ideal_gas(ideal_gas_table),
        compounds=compounds,
        request=Request(),
        present=allocate(size, dtype=np.int64),
        pivots=allocate(unknowns, dtype=np.int64),
        phases=[phase() for _ in range(MOST_PHASES)],
        trial=phase(),
        inner=Bracket(),
        outer=Bracket(),
        critical=CriticalMemo(x=allocate(size), point=allocate(1, 3)),
        **fields,
    )
