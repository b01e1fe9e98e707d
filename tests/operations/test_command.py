"""`tieline unit`."""

import csv
import shlex
from pathlib import Path

import pytest

from tests.cli.conftest import tieline  # noqa: F401

GAS = "natural-gas -T 25degC -P 30bar --flow 3600kmol/h"
COOLER = f"exchanger {GAS} --inlet 'flow=36 t/h; P=2 bar; VF=10%; z=propane=9,ethane=1'"


@pytest.fixture
def unit(tieline):  # noqa: F811
    return lambda line: tieline("unit", *shlex.split(line))


def test_it_lists_and_describes_the_kinds(unit, server):
    assert "separator" in unit("").out
    assert "above 0 and at most 1" in unit("compressor").out
    assert unit(f"pump --json --server {server.address}").json() == unit("--json").json()["pump"]


@pytest.mark.parametrize(
    ("line", "name", "expected"),
    [
        (f"compressor {GAS} outlet_pressure=89barg efficiency=78%", "outlet_pressure", 90.01325e5),
        (f"compressor {GAS} power=1MW", "power", 1e6),
        (f"heater {GAS} duty=1MMBtu/h", "duty", 293071.07),
        (f"heater {GAS} temperature_change=-18degF", "temperature_change", -10),
        (f"heater {GAS} temperature-change=10C", "temperature_change", 10),
        (f"valve {GAS} pressure_drop=2bar", "pressure_drop", 2e5),
        (f"{COOLER} ua=5kW/degC", "ua", 5e3),
        (f"{COOLER} 'ua=1000 Btu/(h degF)'", "ua", 527.528),
        ("pump lpg -T 0degC -P 20bar --flow 2kg/s head=100ft", "head", 30.48),
    ],
)
def test_quantities_carry_units(unit, line, name, expected):
    assert unit(f"{line} --json").json()["results"][name] == pytest.approx(expected, rel=1e-5)


def test_a_server_gives_the_same_report(unit, server):
    line = f"compressor {GAS} pressure_ratio=2"
    local = unit(line)
    assert local == unit(f"{line} --server {server.address}")
    assert "guess" in local.err
    assert "guess" not in local.out


def test_a_saved_outlet_feeds_the_next_unit(unit):
    Path("split.json").write_text(unit(f"splitter {GAS} flows=900kmol/h --json").out)
    (outlet,) = unit("mixer natural-gas --inlet split.json:outlet_2 --json").json()["outlets"]
    assert (outlet["flow"], outlet["state"]["T"]) == pytest.approx((750, 298.15))
    assert "outlet_1, outlet_2" in unit("mixer natural-gas --inlet split.json").err
    assert "other compounds" in unit("mixer lpg --inlet split.json:outlet_1").err


@pytest.mark.parametrize("line", [f"{COOLER} min_approach=5K", f"heater {GAS} outlet_temperature=-120degC"])
def test_it_draws_heating_curves(unit, line):
    assert unit(f"{line} --plot curves.svg").status == 0
    assert "Heat transferred" in Path("curves.svg").read_text(encoding="utf-8")


def test_it_validates(unit):
    assert unit(f"valve {GAS} outlet_pressure=1bar --validate --json").json()["valid"]
    assert unit(f"valve {GAS} outlet_pressure=99bar --validate").status == 2


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("kettle", "must be one of compressor"),
        ("valve outlet_pressure=1.5bar -T 300", "package is missing"),
        ("valve natural-gas -T 300 -P 1e6 pressure_drop=1bar", "needs its flow"),
        (f"valve {GAS} pressure_drop=1barg", "not a unit of pressure difference"),
        (f"heater {GAS} duty=1MBtu/h", "not a unit of power"),
        (f"valve {GAS} 5bar", "NAME=VALUE"),
        (f"valve {GAS} outlet=5bar", "no parameter 'outlet'"),
        (f"valve {GAS} pressure_drop=1bar --plot a.png", "has none"),
        (f"splitter {GAS} flows=1,2kmol/h", "each number its unit"),
        (f"mixer {GAS} --inlet 'flow=2m3 T=300 P=1e5'", "A mass flow"),
        (f"mixer {GAS} --inlet 'hot water'", "cannot read"),
        (f"mixer {GAS} --inlet absent.json", "absent.json"),
        (f"{COOLER} duty=50MW", "temperature cross"),
    ],
)
def test_bad_input_ends_in_one_message(unit, line, words):
    finished = unit(line)
    assert (finished.status, finished.out) == (2, "")
    assert words in finished.err


def test_it_writes_the_curves_with_each_phases_properties(unit, server, tmp_path):
    line, path = f"{COOLER} min_approach=5K properties=heatCapacityRatio,fugacity", tmp_path / "curves.csv"
    hot, cold = unit(f"{line} --curves {path} --json --server {server.address}").json()["curves"]
    with path.open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["side"] for row in rows] == ["hot"] * len(hot["T"]) + ["cold"] * len(cold["T"])
    first, last, vapor = rows[0], rows[-1], hot["phases"]["vapor"]
    assert float(first["vapor viscosity [Pa s]"]) == vapor["viscosity"][0]
    assert float(first["vapor heatCapacityRatio"]) == vapor["properties"]["heatCapacityRatio"][0]
    assert float(first["vapor fugacity methane [Pa]"]) == max(vapor["properties"]["fugacity"][0])
    assert float(last["liquid surface_tension [N/m]"]) == cold["phases"]["liquid"]["surface_tension"][-1]
    assert "Add --curves FILE or --json" in unit(line).err
    assert "the valve has none" in unit(f"valve {GAS} pressure_drop=1bar --curves {path}").err


def test_an_error_speaks_in_the_users_units(unit):
    for option in ("", "--validate"):
        assert "is 40 bar, above the 30 bar at the inlet" in unit(f"valve {GAS} outlet_pressure=40bar {option}").err
