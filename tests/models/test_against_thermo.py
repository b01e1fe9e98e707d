"""The cubics against the `thermo` library, on the same constants."""

import pytest
from thermo import PR78MIX, PRMIX, SRKMIX, CEOSGas, CEOSLiquid, HeatCapacityGas

from tests.reference.fluids import BENCHMARK_GAS, HARD_CASES, from_case

EQUATIONS = {"pr76": PRMIX, "pr78": PR78MIX, "srk": SRKMIX}
STATES = [(300, 1e5), (250, 2e6), (350, 1.5e7), (180, 5e5), (600, 9e7), (420, 1e2)]


def peer_phase(case, eos, phase, T, P, x):
    columns = {key: [c[key] for c in case["components"]] for key in ("tc", "pc", "omega", "cp_ig")}
    constants = {"Tcs": columns["tc"], "Pcs": columns["pc"], "omegas": columns["omega"], "kijs": case["kij"]}
    curves = [HeatCapacityGas(poly_fit=(50.0, 1000.0, cp[::-1])) for cp in columns["cp_ig"]]
    kind = CEOSGas if phase == "Vapor" else CEOSLiquid
    return kind(EQUATIONS[eos], constants, HeatCapacityGases=curves, T=T, P=P, zs=list(x))


@pytest.mark.parametrize("phase", ["Vapor", "Liquid"])
@pytest.mark.parametrize("eos", EQUATIONS)
@pytest.mark.parametrize("case", [BENCHMARK_GAS, HARD_CASES["bob-slaughter-co2-tp"]], ids=["gas", "oil"])
def test_ln_phi_enthalpy_entropy_and_cp(case, eos, phase):
    fluid = from_case(case | {"eos": eos})
    for x in (fluid.z, fluid.z[::-1]):
        for T, P in STATES:
            peer = peer_phase(case, eos, phase, float(T), P, x)
            expected = {
                "logFugacityCoefficient": peer.lnphis(),
                "compressibilityFactor": peer.Z(),
                "enthalpy": peer.H(),
                "entropy": peer.S(),
                "heatCapacityCp": peer.Cp(),
                "heatCapacityCv": peer.Cv(),
                "jouleThomsonCoefficient": peer.Joule_Thomson(),
            }
            found = fluid.package.properties(expected, T, P, x, phase)
            for name, value in expected.items():
                floor = 1e-9 if name.startswith("log") else 0
                assert found[name] == pytest.approx(value, rel=1e-9, abs=floor), (name, T, P)


def test_speed_of_sound():
    fluid = from_case(BENCHMARK_GAS)
    molar_mass = fluid.z @ [c["molar_mass"] for c in BENCHMARK_GAS["components"]]
    peer = peer_phase(BENCHMARK_GAS, "pr76", "Vapor", 450.0, 8e6, fluid.z)
    found = fluid.package.properties("speedOfSound", 450, 8e6, fluid.z, "Vapor")["speedOfSound"]
    assert found == pytest.approx(peer.speed_of_sound() * (1000 / molar_mass) ** 0.5, rel=1e-9)
