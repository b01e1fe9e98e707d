"""Other flash libraries, each set to work on the benchmark gas. A contender flashes a slice of the states."""

from collections.abc import Callable

import numpy as np
import vle
from thermopack.cubic import cubic

from tests.reference.fluids import BENCHMARK_GAS
from tieline_api.results import Floats

Contender = Callable[[slice], object]
FEED = np.array(BENCHMARK_GAS["z"])


def thermopack(T: Floats, P: Floats) -> tuple[Contender, Contender]:
    """Return its TP and its PH flash. It uses its own constants, and so its own enthalpies."""
    model = cubic(BENCHMARK_GAS["thermopack_names"], "PR")

    def enthalpy(T: float, P: float) -> float:
        state = model.two_phase_tpflash(T, P, FEED)
        if state.phase != model.TWOPH:
            return float(model.enthalpy(T, P, FEED, model.LIQPH if state.phase == model.LIQPH else model.VAPPH)[0])
        vapor, liquid = model.enthalpy(T, P, state.y, model.VAPPH), model.enthalpy(T, P, state.x, model.LIQPH)
        return float(state.betaV * vapor[0] + state.betaL * liquid[0])

    states = [(t, p, enthalpy(t, p)) for t, p in zip(T.tolist(), P.tolist(), strict=True)]
    return (
        lambda part: [model.two_phase_tpflash(t, p, FEED) for t, p, _ in states[part]],
        lambda part: [model.two_phase_phflash(p, FEED, h) for _, p, h in states[part]],
    )


def vle_thermo(T: Floats, P: Floats) -> Contender:
    tc, pc, omega = ([compound[key] for compound in BENCHMARK_GAS["components"]] for key in ("tc", "pc", "omega"))
    kilopascals = [value / 1000 for value in pc]
    system = vle.System.from_arrays(tcs=tc, pcs=kilopascals, omegas=omega, eos="PR", kij=BENCHMARK_GAS["kij"])
    return lambda part: system.flash_pt_batch(T[part], P[part] / 1000, FEED, warm_start=False, parallel=False)
