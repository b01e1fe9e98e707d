"""Each correlation against worked values. The file's "regression" rows only guard against typing errors."""

import csv
import re
from dataclasses import replace
from pathlib import Path

import pytest

from tieline.compounds.heat_capacity import heat_capacity_curve
from tieline.compounds.identity import identify
from tieline.compounds.lookup import look_up
from tieline.petroleum import thermal
from tieline.petroleum.correlations import CORRELATIONS
from tieline.petroleum.estimation import complete

ROWS = list(csv.DictReader(Path(__file__).with_name("worked_values.csv").read_text(encoding="utf-8").splitlines()))
KEY_AND_UNIT = {
    "tb_K": ("tb", 1),
    "sg": ("sg", 1),
    "M": ("molar_mass", 1),
    "molar_mass": ("molar_mass", 1),
    "tc_K": ("tc", 1),
    "pc_bar": ("pc", 1e5),
    "omega": ("omega", 1),
    "vc_cm3_mol": ("vc", 1e-6),
}


def correlation(key, method):
    return next(each for each in CORRELATIONS[key] if each.method == method)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['check']} {row['inputs']}")
def test_worked_value(row):
    inputs = [(*KEY_AND_UNIT[name], float(value)) for name, value in re.findall(r"(\w+)=([\d.]+)", row["inputs"])]
    fraction = complete({"sg": 0.8} | {key: value * unit for key, unit, value in inputs}).fraction
    if "M by api" in row["inputs"]:
        fraction = replace(fraction, molar_mass=correlation("molar_mass", "api")(fraction))
    quantity, method = row["check"].split(":")
    key, unit = KEY_AND_UNIT[quantity]
    expected = pytest.approx(float(row["expected"]), abs=float(row["tolerance"]))
    assert correlation(key, method)(fraction) / unit == expected


def test_heat_capacity_worked_value():
    fraction = complete({"tb": 500.0, "sg": 0.8}).fraction
    per_gram = heat_capacity_curve(thermal.ideal_gas_heat_capacity(fraction))([300, 500, 800]) / fraction.molar_mass
    assert per_gram == pytest.approx([1.54732, 2.36766, 3.23997], abs=1e-4)


@pytest.mark.parametrize(
    "name", ["nC6", "nC10", "nC13", "nC16", "isooctane", "methylcyclohexane", "toluene", "butylbenzene", "tetralin"]
)
def test_a_real_hydrocarbon_treated_as_a_fraction(name):
    real = {key: each.value for key, each in look_up(identify(name).identity).items()}
    fraction = complete({key: real[key] for key in ("tb", "sg", "molar_mass")}).fraction
    assert fraction.tc == pytest.approx(real["tc"], rel=0.02)
    T = [300, 500, 800]
    cp = heat_capacity_curve(thermal.ideal_gas_heat_capacity(fraction))(T)
    assert cp == pytest.approx(heat_capacity_curve(real["cp_ig"])(T), rel=0.1)
    # 650 J/g is 1.5 % of the heat of combustion.
    assert thermal.heat_of_formation(fraction) == pytest.approx(real["hf"], abs=650 * real["molar_mass"])
