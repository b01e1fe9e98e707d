"""The commands, apart from `serve` and `flash --table`."""

import json
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

from tests.contract.fluids import GAS, PAIRS, specifications_of
from tests.server.process import run_tieline
from tieline import Package
from tieline.package.bundled import BUNDLED_FOLDER

STATE = ("-T", "25degC", "-P", "60bar")


@pytest.fixture(scope="module")
def condensate():
    package = Package.load(BUNDLED_FOLDER / "gas-condensate.toml")
    package.warm_up()
    return package


def imported_by(*arguments):
    command = [sys.executable, "-X", "importtime", "-m", "tieline", *arguments]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stderr.splitlines()
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in lines}


def test_help_loads_nothing_heavy():
    modules = imported_by("--help")
    assert "typer" in modules
    assert not modules & {"numba", "pandas", "numpy", "grpc", "matplotlib", "pint"}


def test_asking_a_server_does_not_load_the_solver(server):
    assert not imported_by("flash", "lpg", *STATE, "--server", server.address) & {"numba", "pandas"}


def test_the_demo_shows_its_five_answers():
    finished = run_tieline("demo")
    assert finished.returncode == 0, finished.stderr
    for text in ("Tc [K]", "TP flash", "ln phi", "H [J/mol]", "PH flash", "gRPC"):
        assert text in finished.stdout


def test_the_demos_answers_agree_with_each_other(tieline, server):
    answers = tieline("demo", "--json", "--server", server.address).json()
    inlet, outlet = answers["inlet"], answers["outlet"]
    assert answers["enthalpy"] == pytest.approx({phase["label"]: phase["H"] for phase in inlet["phases"]})
    assert list(answers["ln_phi"]) == ["Vapor", "Liquid"]
    assert outlet["H"] == pytest.approx(inlet["H"])
    assert outlet["T"] < inlet["T"]
    assert answers["pseudo_components"]
    assert all(cut["criticalTemperature"] > cut["normalBoilingPoint"] for cut in answers["pseudo_components"].values())


def test_a_flash_is_the_same_in_process_and_on_a_server(tieline, server, condensate):
    Path("gas.json").write_text(json.dumps(GAS))
    for package in ("gas.json", "gas-condensate"):
        arguments = ("flash", package, *STATE, "--derivatives", "--properties", "fugacity", "--json")
        answer = tieline(*arguments).json()
        assert answer == tieline(*arguments, "--server", server.address).json()
    assert answer["H"] == condensate.flash(T=298.15, P=6e6).H
    assert answer["package"]["id"] == condensate.id


@pytest.mark.parametrize("pair", PAIRS, ids="-".join)
def test_every_pair_of_specifications(tieline, condensate, pair):
    values = specifications_of(condensate.flash(T=300, P=1e6), pair)
    options = [word for name, value in values.items() for word in ("--vf" if name == "VF" else f"-{name}", value)]
    answer = tieline("flash", "gas-condensate", *options, "--json").json()
    assert_allclose([answer["T"], answer["P"]], [300, 1e6], rtol=1e-6)


def test_field_units_and_negative_values(tieline):
    answer = tieline("flash", "lpg", "-T", "-40degF", "-P", "0 psig", "--json").json()
    assert_allclose([answer["T"], answer["P"]], [233.15, 101325], rtol=1e-12)


def test_a_feed_by_name_whose_names_hold_commas(tieline):
    Path("p.json").write_text(json.dumps({"compounds": ["methane", "2,2-dimethylpropane", "ethane"]}))
    by_name, in_order = (
        tieline("flash", "p.json", *STATE, "--json", *feed).json()
        for feed in (("-z", "methane=3,2,2-dimethylpropane=1", "-z", "ethane = 2"), ("-z", "3, 1, 2"))
    )
    assert by_name == in_order


def test_the_stream_table_has_every_phase_compound_and_extra(tieline, condensate):
    extras = ("--properties", "heatCapacityCp,fugacity.Dmoles", "--derivatives")
    lines = tieline("flash", "gas-condensate", *STATE, *extras).out.splitlines()
    state = condensate.flash(T=298.15, P=6e6)
    assert lines[0].startswith("298.15 K (25.00 degC), 60 bar")
    assert lines[2].split() == ["Overall", "Vapor", "Liquid"]
    (row,) = (line for line in lines if line.startswith("Enthalpy"))
    assert_allclose([float(word) for word in row.split()[2:]], [state.H, *(each.H for each in state.phases)], rtol=1e-5)
    assert all(
        any(line.startswith(name) for line in lines) for name in (*condensate.compounds, "heatCapacityCp", "P [Pa]")
    )


@pytest.mark.parametrize("command", [("flash", *STATE), ("describe",)], ids=lambda command: command[0])
def test_a_name_is_shown_as_text(tieline, command):
    Path("p.json").write_text(
        json.dumps({"compounds": [{"name": "[red]:fire:[/x]", "amount": 1, "tb": 400, "sg": 0.75}]})
    )
    assert "[red]:fire:[/x]" in tieline(command[0], "p.json", *command[1:]).out


def test_a_frozen_file_is_the_same_package(tieline, condensate):
    Path("frozen.toml").write_text(tieline("describe", "gas-condensate", "--freeze").out, encoding="utf-8")
    assert tieline("describe", "frozen.toml", "--json").json()["id"] == condensate.id


def test_describe_is_the_same_on_a_server(tieline, server, condensate):
    assert (
        tieline("describe", "gas-condensate", "--server", server.address).out.strip() == condensate.describe().strip()
    )


def test_the_envelope_in_numbers_and_as_a_picture(tieline, server, condensate):
    answer = tieline("envelope", "gas-condensate", "--vf", "0.8,0.9", "--plot", "e.svg", "--json").json()
    assert answer["cricondenbar"]["P"] == condensate.envelope().cricondenbar.P
    assert [curve["vapor_fraction"] for curve in answer["curves"] if curve["kind"] == "quality"] == [0.8, 0.9]
    assert all(
        text in Path("e.svg").read_text(encoding="utf-8") for text in ("Dew line", "Cricondenbar", "Pressure, bar")
    )
    table = tieline("envelope", "gas-condensate", "--points", "--server", server.address).out
    assert f"{answer['cricondentherm']['T']:.6g}" in table
    assert len(table.splitlines()) > len(answer["T"])


def test_warmup_finds_nothing_to_do_a_second_time(server):
    assert json.loads(run_tieline("warmup", "--json").stdout)["compiled"] == 0


@pytest.mark.parametrize(
    ("arguments", "culprit"),
    [
        (("flash", "lgp", *STATE), "Did you mean 'lpg'"),
        (("flash", "missing.toml", *STATE), "missing.toml"),
        (("flash", "x" * 5000, *STATE), "neither a file"),
        (("flash", "lpg", "-T", "300"), "two of"),
        (("flash", "lpg", "-T", "60bar", "-P", "60bar"), "-T"),
        (("flash", "lpg", "-T", "25,5degC", "-P", "60bar"), "decimal point"),
        (("flash", "lpg", "-T", "5000", "-P", "60bar"), "3000"),
        (("flash", "lpg", "-T", "900", "--vf", "0.5"), "900"),
        (("flash", "lpg", "-T", "300", "--vf", "half"), "--vf"),
        (("flash", "lpg", *STATE, "-z", "propan=1"), "propane"),
        (("flash", "lpg", *STATE, "-z", "propane=1,propane=2"), "twice"),
        (("flash", "lpg", *STATE, "-z", "propane=0,5"), "decimal points"),
        (("flash", "lpg", *STATE, "--phases", "Solid"), "Solid"),
        (("flash", "lpg", *STATE, "--output", "x.csv"), "--table"),
        (("flash", "lpg", *STATE, "--server", "http://127.0.0.1:0"), "HOST:PORT"),
        (("envelope", "lpg", "--plot", "picture"), ".png"),
        (("envelope", "lpg", "--plot", "no/folder/e.png"), "cannot write"),
        (("describe", "\x1b[2J.toml"), "\\x1b[2J.toml"),
    ],
    ids=lambda value: str(value)[:50],
)
def test_bad_input_ends_in_one_message_and_status_2(tieline, condensate, arguments, culprit):
    status, out, err = tieline(*arguments)
    assert (status, out) == (2, "")
    (message,) = err.splitlines()
    assert message.startswith("Error: ")
    assert culprit in message


def test_an_absent_server_ends_in_status_1(tieline):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        status, _, err = tieline("describe", "lpg", "--server", f"127.0.0.1:{unused.getsockname()[1]}")
    assert status == 1
    assert "tieline serve" in err
