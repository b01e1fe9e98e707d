"""NeqSim and OPM's parser read the Eclipse 300 files that Tieline writes, and find the same fluid in them."""

import json
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest
from scipy.constants import bar, psi

from tests.files.eclipse import OIL_PATH
from tests.server.process import PATIENCE_S
from tieline import Package

HEAVY = {"methane": 0.6, "propane": 0.1, "n-decane": 0.1, "n-eicosane": 0.2}
WET = {"methane": 0.5, "CO2": 0.05, "n-hexane": 0.25, "water": 0.2}
SOUR = {"nitrogen": 0.02, "H2S": 0.08, "CO2": 0.1, "methane": 0.4, "isobutane": 0.1, "toluene": 0.2, "hydrogen": 0.1}


class Case(NamedTuple):
    package: Package
    model: str
    T: float
    P: float
    phases: int = 2


def package_of(amounts, **model):
    compounds = [{"name": name, "amount": amount} for name, amount in amounts.items()]
    return Package.from_dict({"compounds": compounds, "model": model})


CASES = {
    "pr76": lambda: Case(package_of(HEAVY, eos="pr76", volume_shift="none"), "SystemPrEos", 400.0, 100e5),
    "pr78, a heavy compound": lambda: Case(package_of(HEAVY, volume_shift="none"), "SystemPrEos1978", 400.0, 100e5),
    "pr78, shifts that vary": lambda: Case(package_of(HEAVY), "SystemPrEos1978", 400.0, 100e5),
    "srk, shifts": lambda: Case(package_of(HEAVY, eos="srk"), "SystemSrkEos", 350.0, 80e5),
    "another alpha": lambda: Case(package_of(HEAVY, eos="pr-twu95"), "SystemPrEos1978", 380.0, 60e5),
    "water": lambda: Case(package_of(WET), "SystemPrEos1978", 330.0, 50e5, 3),
    "water, srk": lambda: Case(package_of(WET, eos="srk"), "SystemSrkEos", 330.0, 50e5, 3),
    "water, no shifts": lambda: Case(package_of(WET, volume_shift="none"), "SystemPrEos1978", 330.0, 50e5, 3),
    "sour": lambda: Case(package_of(SOUR), "SystemPrEos1978", 320.0, 60e5),
    "cuts, read from a file": lambda: Case(Package.load(OIL_PATH), "SystemPrEos1978", 368.15, 80e5),
    "the bundled condensate": lambda: Case(Package.load(CONDENSATE), "SystemPrEos1978", 358.7, 100e5),
}
CONDENSATE = Path(__file__).parents[2] / "service" / "tieline" / "fluids" / "gas-condensate.toml"
# NeqSim takes any file as METRIC. A cubic has only T/Tc and P/Pc, so a FIELD file flashes rightly at degR and psia.
SIZES = {"metric": (1.0, bar), "field": (1 / 1.8, psi)}


@pytest.fixture(scope="module")
def cases():
    return {name: make() for name, make in CASES.items()}


@pytest.fixture(scope="module")
def outcomes(cases, build_folder, tmp_path_factory):
    python = build_folder / "eclipse" / "bin" / "python"
    assert python.exists(), "Run `make integration`, or `python scripts/setup_eclipse_readers.py`."
    folder, asked = tmp_path_factory.mktemp("eclipse"), {}
    for name, case in cases.items():
        for units, (degree, pressure) in SIZES.items():
            (path := folder / f"{len(asked)}.e300").write_text(case.package.to_eclipse(T=case.T, units=units).text)
            state = {"T": case.T / degree, "P": case.P / pressure, "count": len(case.package.compounds)}
            asked[f"{name} {units}"] = state | {"path": str(path), "units": units.upper()}
    (folder / "cases.json").write_text(json.dumps(asked))
    command = [python, Path(__file__).parent / "simulators" / "eclipse_readers.py", "cases.json", "outcomes.json"]
    subprocess.run(command, cwd=folder, check=True, timeout=PATIENCE_S)
    return json.loads((folder / "outcomes.json").read_text())


def assert_same_phases(found, state, tolerance, density_unit=1.0):
    assert len(found) == len(state.phases)
    by_density = sorted(found, key=lambda phase: phase["density"])
    for theirs, ours in zip(by_density, sorted(state.phases, key=lambda phase: phase.mass_density), strict=True):
        assert [theirs["fraction"], *theirs["x"]] == pytest.approx([ours.fraction, *ours.x], abs=tolerance)
        assert theirs["density"] * density_unit == pytest.approx(ours.mass_density, rel=tolerance)


@pytest.mark.parametrize("units", SIZES)
@pytest.mark.parametrize("name", CASES)
def test_neqsim_flashes_an_export_as_tieline_does(cases, outcomes, name, units):
    case, found = cases[name], outcomes[f"{name} {units}"]
    state = case.package.flash(T=case.T, P=case.P)
    assert (found["model"], len(state.phases)) == (case.model, case.phases)
    degree, pressure = SIZES[units]
    assert_same_phases(found["with OMEGAB"], state, 1e-6, pressure / bar / degree)
    # Its plain `read` keeps its own OMEGAB, which is 1e-4 off Peng and Robinson's.
    is_warned = "passes over OMEGAB" in " ".join(case.package.to_eclipse(T=case.T).warnings)
    assert is_warned == (name == "cuts, read from a file")
    if not is_warned:
        assert_same_phases(found["phases"], state, 2e-4, pressure / bar / degree)


@pytest.mark.parametrize("units", SIZES)
@pytest.mark.parametrize("name", CASES)
def test_opm_finds_the_constants_in_si(cases, outcomes, name, units):
    case, found = cases[name], outcomes[f"{name} {units}"]
    keywords = {"TCRIT": "criticalTemperature", "PCRIT": "criticalPressure", "ACF": "acentricFactor"}
    for keyword, identifier in keywords.items():
        assert found[keyword] == pytest.approx(case.package.constants(identifier)[identifier], rel=1e-9)
    count = len(case.package.compounds)
    assert (len(found["CNAMES"]), len(found["BIC"])) == (count, count * (count - 1) // 2)
    assert found["RTEMP"] == pytest.approx([case.T])
    assert not {"METRIC", "FIELD"} & {*found["keywords"][found["keywords"].index("PROPS") :]}


@pytest.mark.parametrize("name", CASES)
def test_tieline_reads_what_neqsim_writes(cases, outcomes, name):
    case, found = cases[name], outcomes[f"{name} metric"]
    state = Package.from_eclipse(found["rewritten"]).flash(T=case.T, P=case.P)
    assert_same_phases(found["phases"], state, 2e-4)
