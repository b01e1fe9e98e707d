"""How well the warning of a cubic's density finds the states that are off, and states their error."""

import re
from collections.abc import Mapping
from contextlib import suppress

import CoolProp
import numpy as np
from CoolProp.CoolProp import get_fluid_param_string

from benchmarks.accuracy.report import Section, table
from tieline import Package
from tieline_api.results import Floats

_CO2_STREAM = {"CO2": 0.95, "Nitrogen": 0.03, "Argon": 0.01, "Methane": 0.01}
_RICH_GAS = {"Methane": 0.75, "Ethane": 0.15, "n-Propane": 0.08, "n-Butane": 0.02}
_GROUPS: dict[str, list[dict[str, float]]] = {
    "six fluids (in-sample)": [{name: 1} for name in ("Methane", "CO2", "n-Hexane", "n-Decane", "R134a", "Water")],
    "nitrogen, ethylene, propane, H2S, toluene": [
        {name: 1} for name in ("Nitrogen", "Ethylene", "n-Propane", "H2S", "Toluene")
    ],
    "ammonia, methanol, acetone, R32": [{name: 1} for name in ("Ammonia", "Methanol", "Acetone", "R32")],
    "a CO2 stream, a rich gas and an LPG": [_CO2_STREAM, _RICH_GAS, {"n-Propane": 0.6, "n-Butane": 0.4}],
}


def _stated_and_true(amounts: Mapping[str, float], model: Mapping[str, str]) -> Floats:
    """Return two rows of percentages, for the states of one phase. A state with no warning has 0."""
    package = Package.from_dict(
        {"compounds": [get_fluid_param_string(name, "CAS") for name in amounts], "model": model}
    )
    z, reference = np.array([*amounts.values()]), CoolProp.AbstractState("HEOS", "&".join(amounts))
    reference.set_mole_fractions(z.tolist())
    tc, pc = (z @ each for each in package.constants(["criticalTemperature", "criticalPressure"]).values())
    T, P = np.meshgrid(np.arange(0.62, 1.5, 0.05) * tc, np.geomspace(1.3, 10, 12) * pc)
    pairs = []
    for state in package.flash_batch(z, T=T.ravel(), P=P.ravel()):
        if len(state.phases) == 1 and reference.Tmin() < state.T < reference.Tmax():
            size = re.search(r"about (\d+) % too (low|high)", " ".join(state.warnings))
            stated = float(size[1]) * (1 if size[2] == "high" else -1) if size else 0.0
            if len(z) > 1:  # CoolProp's own search for a second phase is slow, and can stray
                reference.specify_phase(CoolProp.iphase_liquid if tc > state.T else CoolProp.iphase_supercritical)
            with suppress(ValueError):
                reference.update(CoolProp.PT_INPUTS, state.P, state.T)
                pairs.append((stated, 100.0 * (1.0 / state.V / reference.rhomolar() - 1.0)))
    return np.array(pairs).T


def _row(label: str, model: Mapping[str, str]) -> list[object]:
    stated, true = np.hstack([_stated_and_true(amounts, model) for amounts in _GROUPS[label]])
    warned, is_far = stated != 0.0, np.abs(true) > 8.0
    needless, miss = np.abs(true[warned]) < 2.5, np.abs(stated - true)[warned].mean()
    counts = f"{(is_far & warned).sum()} of {is_far.sum()}", f"{needless.sum()} of {warned.sum()}"
    return [label, "none" if model else "default", len(true), *counts, f"{miss:.1f}"]


def section() -> Section:
    header = [
        "fluids",
        "shift",
        "states",
        "over 8 % off, and warned",
        "warned, but under 2.5 % off",
        "size, points off",
    ]
    rows = [_row(label, model) for model in ({}, {"volume_shift": "none"}) for label in _GROUPS]
    text = f"""## The warning of a density

A result of a cubic [warns](warnings.md#weak-spots) where it estimates its own density to be 5 % off or more. The
estimate has four constants, fitted to the fluids of the first row. The model is `pr78` and the reference CoolProp, at
0.62 to 1.5 times the critical temperature and 1.3 to 10 times the critical pressure.

{table(header, rows)}"""
    return Section(text)
