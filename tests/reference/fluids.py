"""Test fluids with every constant written out, so that no database is involved."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

import tieline
from tests.reference.cubic import Cubic

DATA = Path(__file__).parents[1] / "data"
HARD_CASES = {case["id"]: case for case in map(json.loads, (DATA / "hard_flashes.jsonl").read_text().splitlines())}
BENCHMARK_GAS = json.loads((DATA / "benchmark_gas.json").read_text())
COMPOUNDS = {c["name"]: c for case in (*HARD_CASES.values(), BENCHMARK_GAS) for c in case["components"]}


@dataclass
class Fluid:
    document: dict
    z: np.ndarray
    T_range: tuple[float, float] = (200.0, 500.0)
    P_range: tuple[float, float] = (1e4, 3e7)

    @cached_property
    def package(self):
        return tieline.Package.from_dict(self.document)

    @cached_property
    def cubic(self):
        return Cubic(self.document)


def from_case(case, *ranges, z=None):
    document = {"model": {"eos": case["eos"], "kij": case["kij"]}, "compounds": case["components"]}
    amounts = np.array(z or case["z"], dtype=float)
    return Fluid(document, amounts / amounts.sum(), *ranges)


def from_names(eos, amounts, pairs, *ranges):
    kij = [[pairs.get((a, b), pairs.get((b, a), 0.0)) for b in amounts] for a in amounts]
    case = {"eos": eos, "kij": kij, "components": [COMPOUNDS[name] for name in amounts], "z": list(amounts.values())}
    return from_case(case, *ranges)


def homologous_series(count, *ranges):
    """A condensate of any size: methane, then compounds evenly spaced from ethane to about C25."""
    carbons = [1, 2, 3, 5, 7, 10, 16, 25]
    constants = {
        "tc": [190.6, 305.3, 369.9, 469.7, 540.2, 617.7, 722.0, 812.0],
        "pc": [4.60e6, 4.87e6, 4.25e6, 3.37e6, 2.74e6, 2.10e6, 1.40e6, 0.95e6],
        "omega": [0.011, 0.100, 0.152, 0.251, 0.349, 0.488, 0.717, 1.10],
    }
    sizes, decane = np.append(1.0, np.geomspace(2, 25 if count > 5 else 10, count - 1)), COMPOUNDS["n-decane"]
    compounds = [
        {"name": f"member {i}", "molar_mass": 14.027 * size + 2.016}
        | {"cp_ig": [c * (size + 0.5) / 10.5 for c in decane["cp_ig"]]}
        | {key: float(np.interp(size, carbons, values)) for key, values in constants.items()}
        for i, size in enumerate(sizes.tolist())
    ]
    kij = np.zeros((count, count))
    kij[0, 1:] = kij[1:, 0] = 0.002 * sizes[1:]
    z = np.append(0.75, 0.25 / sizes[1:] / (1 / sizes[1:]).sum())
    return from_case({"eos": "pr78", "kij": kij.tolist(), "components": compounds, "z": z.tolist()}, *ranges)


def _hard(case_id, *ranges, z=None):
    return from_case(HARD_CASES[case_id], *ranges, z=z)


FLUIDS = {
    "lean gas": _hard("gas7-cold-dew-pvf", (100, 350), (1e4, 1.5e7)),
    "sales gas with traces": _hard("sales-gas-ppm-dew-pvf", (100, 350), (1e4, 1.5e7)),
    "rich gas": from_case(BENCHMARK_GAS, (150, 550), (1e4, 3.5e7)),
    "gas condensate": _hard("y8-critical-tp", (150, 500), (1e4, 3e7)),
    "near-critical oil": from_case(BENCHMARK_GAS, (200, 600), (1e4, 3.5e7), z=[1, 3, 58, 8, 5, 2, 3, 4, 6, 10]),
    "CO2 and oil": _hard("bob-slaughter-co2-tp", (270, 450), (1e5, 3e7)),
    "sour gas": _hard("sour-gas-three-phase-tp", (150, 380), (1e5, 2e7)),
    "methane and H2S": _hard("c1-h2s-two-liquids-tp", (150, 380), (1e5, 2e7)),
    "wet gas": _hard("trace-water-gas-tp", (230, 500), (1e4, 4e7)),
    "wet oil": _hard("wet-oil-three-phase-tp", (270, 650), (1e4, 3e7)),
    "water and toluene": _hard("water-toluene-three-phase-ph", (280, 680), (1e3, 3e7)),
    "hydrogen-rich": from_names(
        "srk",
        {"hydrogen": 70, "methane": 15, "ethane": 5, "propane": 4, "n-heptane": 3, "toluene": 3},
        {("hydrogen", "n-heptane"): 0.1, ("hydrogen", "toluene"): 0.15},
        (100, 600),
        (1e4, 5e7),
    ),
    "humid air": _hard("humid-air-no-co2-ps", (70, 500), (1e3, 2e7)),
    "narrow-boiling": _hard("butane-with-traces-ph", (200, 500), (1e3, 6e6)),
    "azeotropic refrigerant": _hard("refrigerant-azeotrope-tvf", (200, 420), (1e4, 6e6)),
    "azeotropic CO2 and ethane": from_names(
        "pr76", {"carbon dioxide": 0.67, "ethane": 0.33}, {("carbon dioxide", "ethane"): 0.13}, (170, 340), (1e4, 1e7)
    ),
    "pure": _hard("propane-wet-ph", (100, 600), (1e0, 1e8)),
    "50 compounds": homologous_series(50, (200, 700), (1e4, 5e7)),
}
