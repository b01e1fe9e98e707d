"""`flash_table`."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pandas.testing import assert_frame_equal

from tieline_api import tables
from tieline_api.errors import InvalidInput


def log():
    cells = {
        "TI1.PV": [25.0, -20.0, 25.0, 25.0],
        "P [bar]": ["60", 30, "Bad Input", 60],
        "shift": pd.Categorical(list("abab")),
        "C1": pd.array([90, 60, 90, None], dtype="Int64"),
        "C3 [mol%]": [10, 40, 10, 10],
        "sampled": pd.date_range("2025-03-01", periods=4, tz="UTC"),
        7: [True, False, True, True],
    }
    return pd.DataFrame(cells, index=pd.Index(["x", "y", "y", "z"], name="run"))


def test_a_frame_gives_a_frame(gas):
    frame = log()
    results = gas.flash_table(frame, {"TI1.PV": "T [degC]"}, ["viscosity", "molar_mass"])
    assert_frame_equal(frame, log())
    assert_frame_equal(results[["shift", "sampled", 7]], frame[["shift", "sampled", 7]])
    state = gas.flash({"methane": 60, "propane": 40}, T=-20 + 273.15, P=30e5, properties="viscosity")
    assert results["H [J/mol]"].iloc[1] == state.H
    assert results["Liquid viscosity [Pa s]"].iloc[1] == pytest.approx(state.phases[1].properties["viscosity"], 1e-12)
    assert results["phases"].tolist() == ["Vapor", "Vapor+Liquid", "", ""]
    assert results["error"].tolist() == [
        *("", ""),
        "Column 'P [bar]': 'Bad Input' is not a number.",
        "The amounts add up to 10, not 100, with no value in 'C1'.",
    ]
    assert_array_equal(results["molar_mass [g/mol]"].isna(), [False, False, True, True])
    assert {each.code for each in results.attrs["warnings"]} == {"compound-absent", "column-copied"}


def test_a_frame_in_pieces_gives_the_same(gas, monkeypatch):
    frame = pd.DataFrame({"T [K]": np.linspace(250, 350, 9), "P [bar]": 20, "C1": [90] * 4 + [0.9] * 5})
    frame["C3"] = frame["C1"] / 9
    whole = gas.flash_table(frame)
    monkeypatch.setattr(tables, "_MOST_ROWS", 4)
    assert_frame_equal(gas.flash_table(frame), whole)
    assert_array_equal(whole["warnings"] != "", np.arange(9) >= 4)


def test_headings_may_have_two_levels_and_a_frame_no_rows(gas):
    frame = pd.DataFrame([[300, 20]], columns=pd.MultiIndex.from_tuples([("T", "K"), ("P", "bar")]))
    results = gas.flash_table(frame)
    assert results["H [J/mol]"].tolist() == [gas.flash(T=300, P=2e6).H]
    assert_frame_equal(gas.flash_table(frame[:0]), results[:0])


@pytest.mark.parametrize(
    ("frame", "columns", "cause"),
    [
        ({"T [K]": [300], "P [bar]": [1], "H2S": [5]}, None, r"pass over it with columns=\{'H2S': 'ignore'\}"),
        ({"T": [300], "P [bar]": [1]}, None, "the unit is missing"),
        ({"T [K]": [300]}, None, "needs two of"),
        ({"T [K]": [300], "P [bar]": [1]}, {"TI1": "T"}, "has no column 'TI1'"),
        ({"T [K]": [300], "P [bar]": [1]}, ["T"], "columns must be like"),
        ([[300, 1e5]], None, "must be a pandas DataFrame"),
    ],
)
def test_a_frame_is_refused_as_a_file_is(gas, frame, columns, cause):
    with pytest.raises(InvalidInput, match=cause):
        gas.flash_table(pd.DataFrame(frame) if isinstance(frame, dict) else frame, columns)
