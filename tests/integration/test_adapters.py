"""TESPy, IDAES and BioSTEAM converge against a real server, and agree with flashes made here, in process.

Each simulator runs its cases (see simulators/) once, in the environment that scripts/setup_simulators.py made for it.
"""

import importlib
import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
from fluids.friction import friction_factor
from scipy.optimize import minimize_scalar

from tests.server.process import PATIENCE_S
from tieline import Package

HERE = Path(__file__).resolve().parent
SIMULATORS = ("biosteam", "idaes", "tespy")
ROUND_OFF = 1e-15


def close(expected, zero=1e-9):
    return pytest.approx(expected, rel=1e-6, abs=zero)


def cases_of(simulator):
    @pytest.fixture(scope="module", name=simulator)
    def fixture(server, build_folder, tmp_path_factory):
        python = build_folder / simulator / "bin" / "python"
        assert python.exists(), f"Run `make integration`, or `python scripts/setup_simulators.py {simulator}`."
        folder = tmp_path_factory.mktemp(simulator)
        command = [python, HERE / "simulators" / "run_cases.py", simulator, server.address, "cases.json", *sys.path]
        variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        subprocess.run(command, cwd=folder, env=variables, check=True, timeout=PATIENCE_S)
        outcomes = json.loads((folder / "cases.json").read_text())

        def outcome(name):
            assert "value" in outcomes[name], outcomes[name]["traceback"]
            return outcomes[name]["value"]

        return outcome

    return fixture


tespy_cases, idaes_cases, biosteam_cases = map(cases_of, ("tespy", "idaes", "biosteam"))


def molar_mass(package, z):
    return package.constants("molecularWeight")["molecularWeight"] @ z / 1000


def part(state, label):
    """Return the moles of each compound in one phase, per mole of feed."""
    return sum(phase.fraction * phase.x * (phase.label == label) for phase in state.phases)


@pytest.fixture(scope="module")
def lpg():
    return Package.from_dict({"compounds": ["propane", "n-butane"]})


@pytest.fixture(scope="module")
def oily():
    return Package.from_dict({"compounds": ["methane", "propane", {"name": "cut", "tb": 420, "sg": 0.78}, "water"]})


@pytest.mark.parametrize("simulator", SIMULATORS)
def test_a_missing_simulator_names_its_extra(simulator, monkeypatch):
    for module in ("tespy", "idaes", "thermosteam"):
        monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ModuleNotFoundError, match=rf"pip install './client\[{simulator}\]'"):
        importlib.import_module(f"tieline_client.adapters.{simulator}")


def test_both_distributions_have_the_same_extras():
    whole, client = (
        tomllib.loads((HERE.parents[1] / folder / "pyproject.toml").read_text())["project"]["optional-dependencies"]
        for folder in (".", "client")
    )
    assert client == {name: whole[name] for name in SIMULATORS}


@pytest.mark.parametrize(
    ("simulator", "case", "kind", "words"),
    [
        ("tespy", "no dew point", "NoSolution", "never coexist"),
        ("tespy", "no dew point", "ValueError", "never coexist"),
        ("tespy", "out of range", "OutOfRange", "5000"),
        ("tespy", "unknown compound", "InvalidInput", "'water'"),
        ("tespy", "asyncio", "InvalidInput", "blocking Client"),
        ("idaes", "out of range", "OutOfRange", "5000"),
        ("idaes", "no package", "InvalidInput", "package must be"),
        ("idaes", "degrees of freedom", "InvalidInput", "degrees of freedom are 1"),
        ("idaes", "negative amount", "InvalidInput", "'ethane'"),
        ("idaes", "negative flow", "NoSolution", "negative flow"),
        ("idaes", "equal temperatures", "InvalidInput", "enthalpy_split"),
        ("idaes", "closed client", "TielineError", "is closed"),
        ("biosteam", "no dew point", "NoSolution", "never coexist"),
        ("biosteam", "out of range", "OutOfRange", "5000"),
        ("biosteam", "own solver", "NotAvailable", "use stream.vlle"),
        ("biosteam", "unknown compound", "InvalidInput", "'Water'"),
    ],
)
def test_an_error_reaches_the_user(simulator, case, kind, words, request):
    error = request.getfixturevalue(simulator)("errors")[case]
    assert kind in error["classes"]
    assert words in error["message"]


class TestTespy:
    @pytest.mark.parametrize("case", ["mixture", "zero_amount", "in_process"])
    def test_the_heat_pump_agrees_with_flashes(self, tespy, case):
        found = tespy(case)
        package = Package.from_dict(found["definition"])
        mass = molar_mass(package, package.z)
        suction = package.flash(T=283.15, P=package.flash(T=278.15, VF=1).P)
        liquid = package.flash(T=318.15, VF=0)
        work = (package.flash(P=liquid.P, S=suction.S).H - suction.H) / 0.75
        discharge = package.flash(P=liquid.P, H=suction.H + work)
        expanded = package.flash(P=suction.P, H=liquid.H)
        flow = 100e3 * mass / (discharge.H - liquid.H)
        for label, state in {
            "suction": suction,
            "discharge": discharge,
            "liquid": liquid,
            "expanded": expanded,
        }.items():
            quality = molar_mass(package, part(state, "Vapor")) / mass
            expected = {"m": flow, "p": state.P, "T": state.T, "h": state.H / mass, "s": state.S / mass, "x": quality}
            assert found[label] == close(expected), label

    def test_the_example_prints_its_cop(self, tespy):
        h = {label: tespy("mixture")[label]["h"] for label in ("suction", "discharge", "liquid")}
        assert f"COP {(h['discharge'] - h['liquid']) / (h['discharge'] - h['suction']):.4f}" in tespy("printed")

    def test_no_method_is_left_out(self, tespy):
        assert tespy("unimplemented") == []

    @pytest.mark.parametrize(("label", "given"), [("tp", {"VF": 0.3}), ("l", {"T": 280}), ("g", {"T": 380})])
    def test_every_route_to_a_property_gives_the_flash_s_value(self, tespy, lpg, label, given):
        found = tespy("interface")[label]
        names = ["viscosity", "thermalConductivity"]
        state = lpg.flash([1, 1], P=8e5, composition_basis="mass", vf_basis="mass", properties=names, **given)
        masses = np.array([molar_mass(lpg, phase.fraction * phase.x) for phase in state.phases])
        viscosity, conductivity = (np.array([phase.properties[name] for phase in state.phases]) for name in names)
        mass = masses.sum()
        expected = {"T": state.T, "h": state.H / mass, "s": state.S / mass, "d": mass / state.V}
        expected |= {"viscosity": mass / (masses / viscosity).sum(), "conductivity": masses @ conductivity / mass}
        for name, value in expected.items():
            assert found[name] == close([value] * len(found[name]), zero=0), name
        assert found["phase"] == label
        assert found["Q"] == close({"tp": 0.3, "l": 0, "g": 1}[label])

    def test_saturation(self, tespy, lpg):
        found = tespy("interface")
        bubble, dew = (lpg.flash([1, 1], P=8e5, VF=VF, composition_basis="mass").T for VF in (0, 1))
        assert found["saturation"] == close([bubble, bubble, dew])
        assert found["pressures"] == close([8e5] * 4)
        assert found["sc"] == "sc"

    def test_a_gas_pipe_follows_darcy_and_weisbach(self, tespy, client):
        inlet, outlet = tespy("pipe")
        gas = client.package("natural-gas").flash(T=300, P=(inlet + outlet) / 2, properties="viscosity").phases[0]
        flux = 2 / (np.pi * 0.05**2)
        friction = friction_factor(flux * 0.1 / gas.properties["viscosity"], 5e-4)
        # The gas cools by a fraction of a kelvin on its way, which this estimate leaves out.
        assert inlet - outlet == pytest.approx(friction * 1e4 * flux**2 / 2 / gas.mass_density, rel=5e-3)


class TestIdaes:
    @pytest.mark.parametrize(
        "case",
        [
            *("plant", "in_process", "design", "new_feed", "zero_amount"),
            *("vapor_only", "empty_stream", "laboratory", "world_scale"),
        ],
    )
    def test_the_gas_plant_agrees_with_flashes(self, idaes, case):
        found = idaes(case)
        package, feed = Package.from_dict(found["definition"]), found["feed"]

        def check(name, flow, state, label):
            amounts = flow * part(state, label)
            shares = found[name]["flow"] * np.array(found[name]["z"]) / feed["flow"]
            assert shares == close(amounts / feed["flow"]), name
            for phase in state.phases:
                if phase.label == label:
                    assert [found[name]["P"], found[name]["H"]] == close([state.P, phase.H]), name

        cold = package.flash(feed["z"], T=found["T"][0], P=feed["P"])
        assert found["duties"][0] == close(feed["flow"] * (cold.H - feed["H"]), zero=0)
        check("sales gas", feed["flow"], cold, "Vapor")
        liquid = cold.phases[-1]
        if case == "empty_stream":
            assert liquid.label == "Vapor"
            assert [found["off-gas"]["flow"], found["product"]["flow"]] == close([0, 0])
            return
        flow = feed["flow"] * liquid.fraction
        warm = package.flash(liquid.x, P=feed["P"] - 48e5, H=liquid.H + found["duties"][1] / flow)
        assert found["T"][1] == close(warm.T)
        check("off-gas", flow, warm, "Vapor")
        check("product", flow, warm, "Liquid")

    def test_the_cases_reach_what_they_aim_at(self, idaes):
        assert idaes("design")["product"]["flow"] == close(12)
        assert idaes("vapor_only")["product"]["flow"] == idaes("new_feed")["sales gas"]["flow"] == 0
        assert idaes("plant")["T"][0] == 260
        assert f"product    {idaes('plant')['product']['flow']:7.3f}" in idaes("printed")

    def test_state_properties(self, idaes):
        found, package = idaes("properties"), Package.from_dict(idaes("plant")["definition"])
        state, mass = package.flash(T=260, P=60e5), molar_mass(package, package.z)
        for name, phase in zip(("Vap", "Liq"), state.phases, strict=True):
            expected = [molar_mass(package, phase.x), 100 * phase.fraction * phase.V, phase.S, 1 / phase.V]
            assert found[name] == close([*expected, phase.mass_density])
        totals = [found[name] for name in ("mw", "flow_mass", "flow_vol", "entr_mol")]
        assert totals == close([mass, 100 * mass, 100 * state.V, state.S])

    def test_an_optimum(self, idaes):
        found = idaes("optimum")
        package = Package.from_dict(found["definition"])
        best = minimize_scalar(lambda P: package.flash(T=320, P=P).vapor_fraction, bounds=(50e5, 120e5))
        assert [found["flow"], found["P"]] == close([1 - best.fun, best.x])

    def test_a_pure_compound_keeps_its_quality_between_units(self, idaes):
        propane = Package.from_dict({"compounds": ["propane"]})
        state = propane.flash([1], P=10e5, H=propane.flash([1], T=280, P=10e5).H + 12000)
        assert 0 < state.vapor_fraction < 1
        assert idaes("pure_boiling") == close([state.T, state.vapor_fraction])
        assert idaes("pure_split") == close(0.4)

    def test_a_mixer_and_a_compressor(self, idaes):
        found = idaes("mix_and_compress")
        package, z = Package.from_dict(found["definition"]), [0.75, 0, 0.25, 0, 0]
        H = (
            0.75 * package.flash({"methane": 1}, T=300, P=10e5).H
            + 0.25 * package.flash({"propane": 1}, T=340, P=12e5).H
        )
        work = (package.flash(z, P=30e5, S=package.flash(z, P=10e5, H=H).S).H - H) / 0.8
        assert [found["flow"], found["P"], found["H"], *found["z"]] == close([4, 30e5, H + work, *z])

    def test_a_three_phase_separator(self, idaes):
        state = Package.from_dict({"compounds": ["methane", "n-hexane", "water"]}).flash([5, 3, 2], T=320, P=20e5)
        for found, phase in zip(idaes("three_phases"), state.phases, strict=True):
            assert [found["flow"], found["H"], *found["z"]] == close([10 * phase.fraction, phase.H, *phase.x])

    def test_gradients_match_differences(self, idaes):
        for state, outputs in idaes("gradients").items():
            for output in outputs:
                size = max(abs(output["value"]), *map(abs, output["exact"]))
                assert output["exact"] == pytest.approx(output["numerical"], abs=1e-5 * size + ROUND_OFF), state

    def test_a_failed_solve_says_why_and_changes_nothing(self, idaes):
        found = idaes("impossible_duty")
        assert found["condition"] != "optimal"
        assert "No state has" in found["message"]
        assert found["T"][0] == found["T"][1]

    def test_a_solution_s_warning_is_passed_on(self, idaes):
        assert any("water may freeze" in text for text in idaes("warning"))


class TestBiosteam:
    @pytest.mark.parametrize("case", ["train", "zero_amount", "liquid_only", "vapor_only"])
    def test_the_train_agrees_with_flashes(self, biosteam, case):
        found = biosteam(case)
        package, feed = Package.from_dict(found["definition"]), np.array(found["feed"]["mol"])
        recycle = oil = 0 * feed
        for _ in range(60):
            H = sum(n.sum() * package.flash(n, T=T, P=30e5).H for n, T in ((feed, 330), (recycle, 320)) if n.any())
            total = (feed + recycle).sum()
            high = package.flash(feed + recycle, P=30e5, H=H / total)
            if (liquid := high.phases[-1]).label == "Liquid":
                low = package.flash(liquid.x, P=5e5, H=liquid.H)
                recycle, oil = (total * liquid.fraction * part(low, label) for label in ("Vapor", "Liquid"))
        for name, amounts in {"recycle": recycle, "oil": oil, "sales_gas": total * part(high, "Vapor")}.items():
            assert found[name]["mol"] == close(amounts), name
        assert found["sales_gas"]["T"] == close(high.T)
        if oil.any():
            assert [found["oil"]["T"], found["oil"]["H"]] == close([low.T, oil.sum() * low.phases[-1].H])
        assert recycle.any() == (case in ("train", "zero_amount"))

    def test_the_example_prints_the_dew_point(self, biosteam):
        found = biosteam("train")
        dew = Package.from_dict(found["definition"]).flash(found["sales_gas"]["mol"], P=20e5, VF=1)
        assert f"at 20 bar: {dew.T:.3f} K" in biosteam("printed")

    def test_saturation_where_its_own_solver_goes_wrong(self, biosteam, lpg):
        found = biosteam("saturation")
        dew, bubble = (lpg.flash([99, 1], P=15e5, VF=VF) for VF in (1, 0))
        assert found["dew"] == close([dew.T, *dew.phases[1].x])
        assert found["bubble"] == close([bubble.T, *bubble.phases[0].x])
        assert found["pressures"] == close([15e5, 15e5])

    def test_every_specification(self, biosteam, lpg):
        expected = [310, 7e5, lpg.flash([1, 1], T=310, P=7e5).vapor_fraction]
        assert biosteam("specifications") == [close(expected)] * 10

    def test_stream_properties(self, biosteam, lpg):
        names = ["heatCapacityCp", "viscosity", "thermalConductivity"]
        for found, T in zip(biosteam("properties"), (290, 400), strict=True):
            (phase,) = lpg.flash([1, 3], T=T, P=10e5, properties=names).phases
            Cp, viscosity, conductivity = (phase.properties[name] for name in names)
            assert found == close([phase.H, phase.S, Cp, phase.mass_density, viscosity, conductivity], zero=0)

    @pytest.mark.parametrize("case", ["column", "stages"])
    def test_a_column_s_products_are_saturated(self, biosteam, lpg, case):
        top, bottom = biosteam(case)
        assert top["mol"][0] > bottom["mol"][0]
        assert top["T"] == close(lpg.flash(top["mol"], P=15e5, VF=1).T)
        assert bottom["T"] == close(lpg.flash(bottom["mol"], P=15e5, VF=0).T)

    def test_water_and_a_petroleum_cut(self, biosteam):
        found = biosteam("water_and_cuts")
        package = Package.from_dict(found["definition"])
        state = package.flash([5, 3, 2], T=320, P=20e5)
        assert found["apart"] == [close(10 * part(state, label)) for label in ("Vapor", "Liquid", "Liquid2")]
        assert [found["lumped"]["H"], found["lumped"]["V"]] == close([10 * state.H, state.vapor_fraction])
        assert found["dew T"] == close(package.flash([5, 3, 2], P=1e5, VF=1).T)
        assert found["Hf of water"] == pytest.approx(-241826, abs=40)  # as a gas (CODATA), like Tieline's reference

    @pytest.mark.parametrize(
        ("case", "given"),
        [
            ("propane", [0, 100, 0, 0]),
            ("gas", [90, 10, 0, 0]),
            ("live oil", [5, 15, 80, 0]),
            ("oil and water", [0, 0, 80, 20]),
            ("by total", [0, 25, 75, 0]),
            ("in litres", [0, 100, 0, 0]),
            ("two phases", [60, 10, 30, 0]),
            ("set later", [0, 40, 60, 0]),
        ],
    )
    def test_flows_by_volume_read_back_as_given(self, biosteam, case, given):
        found = biosteam("volumes")[case]
        assert [found["F_vol"], *found["vol"]] == close([100, *given])
        assert found["z_vol"] == close(np.array(given) / 100)

    @pytest.mark.parametrize("case", ["propane", "gas", "live oil", "oil and water", "flashed"])
    def test_a_volume_is_the_package_s(self, biosteam, oily, case):
        found = biosteam("volumes")[case]
        volume = 1000 * sum(found["mol"]) * oily.flash(found["mol"], T=found["T"], P=found["P"]).V
        assert [volume, sum(found["vol"])] == close([100, 100])

    def test_a_volume_follows_the_stream_s_state(self, biosteam, oily):
        found = biosteam("volumes")
        liquid, gas = (oily.flash({"propane": 1}, T=T, P=10e5) for T in (290, 400))
        assert [found["heated"], found["pure density"]] == close(
            [100 * gas.V / liquid.V, liquid.phases[0].mass_density]
        )

    def test_heats_of_formation_and_combustion_with_a_cut(self, biosteam, oily):
        for found, flows in zip(biosteam("heats"), ([1, 2, 3, 4], [0, 1, 0, 0]), strict=True):
            state = oily.flash(flows, T=300, P=60e5, phases=("Liquid", "Liquid2"), properties="enthalpyF")
            whole = sum(phase.fraction * phase.properties["enthalpyF"] for phase in state.phases)
            assert found[:2] == close([sum(flows) * (whole - state.H), sum(flows) * whole])
            # BioSTEAM burns a real compound with its own heats of formation of water and CO2.
            heats = oily.bulk(flows).net_heating_value, oily.bulk(flows).gross_heating_value
            assert found[2:] == pytest.approx(sum(flows) * np.array(heats), rel=2e-4)

    def test_a_failed_flash_leaves_the_stream_alone(self, biosteam):
        before, after = biosteam("errors")["unchanged"]
        assert after == before

    def test_its_own_models_are_untouched(self, biosteam):
        assert biosteam("other_thermo") == [
            pytest.approx(373.124, abs=1e-3),
            pytest.approx(997.05, abs=0.1),
        ]  # IAPWS-95
