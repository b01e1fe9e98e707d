"""`tieline flash --table` on tables as plants, laboratories and historians write them."""

import csv
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tieline import Package
from tieline.cli import flash_table, packages
from tieline.files import blocks
from tieline.files.writer import workbook_bytes

DATA = Path(__file__).parents[1] / "data" / "tables"
DENSITY = "Vapor density [kg/m3]"
FEED = {"methane": 90, "ethane": 7, "propane": 2.95, "nitrogen": 0.05}
PERCENT = "T [degC],P [bar],methane [mol%],ethane [mol%],propane [mol%]\n"


@pytest.fixture(scope="module")
def gas():
    return Package.load("natural-gas")


@pytest.fixture
def flash(tieline, gas, monkeypatch):
    load = packages.load_package  # building it anew would take most of each run
    monkeypatch.setattr(packages, "load_package", lambda name: gas if name == "natural-gas" else load(name))

    def run(content, *options, package="natural-gas"):
        Path("in.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tieline("flash", package, "--table", "in.csv", *options)

    return run


@pytest.fixture
def short_pieces(monkeypatch):
    monkeypatch.setattr(flash_table, "_MOST_ROWS", 10)
    monkeypatch.setattr(blocks, "_BLOCK_BYTES", 101)


def records(text):
    return list(csv.DictReader(io.StringIO(text)))


def solved(finished):
    assert finished.status == 0, finished.err
    return records(finished.out)


def assert_is_flash(row, state):
    assert_allclose([float(row[name]) for name in ("T [K]", "P [Pa]", "H [J/mol]")], [state.T, state.P, state.H], 1e-9)


def test_shorthand_headings_give_the_gas_of_the_file(flash):
    short, clean = (solved(flash((DATA / f"gas_{name}.csv").read_text())) for name in ("shorthand", "shorthand_clean"))
    assert short == clean
    assert float(short[0][DENSITY]) == pytest.approx(68.8, abs=0.1)


def test_a_trace_may_be_in_ppm(flash):
    (row,) = solved(flash((DATA / "gas_ppm.csv").read_text()))
    assert (float(row["Vapor nitrogen"]), row["warnings"]) == (pytest.approx(5e-4), "")


STATE = "T [degC],P [bar],"
LAYOUTS = {
    "formulas": STATE + "CH4,C2H6,C3H8,N2\n15.5,60,90,7,2.95,0.05",
    "fractions and CAS numbers": STATE + "74-82-8,R170,z_C3,Nitrogen (N2)\n15.5,60,0.9,0.07,0.0295,0.0005",
    "two names": STATE + "C1 Methane,Ethane C2H6,Feed propane,N2,I_BUTANE\n15.5,60,90,7,2.95,0.05,0",
    "a phase's symbols": STATE + "y_CH4,y(C2),yC3,y_N2\n15.5,60,0.9,0.07,0.0295,0.0005",
    "German": "Temperatur [°C],Druck [bar],"
    "C1 [Mol-%],C2 [cmol/mol],C3 [% molaire],N2 [mmol/mol]\n15.5,60,90,7,2.95,0.5",
    "strangers with nothing in them": STATE + "C1,C2,C3,N2,H2S [ppm],He,C6+\n15.5,60,90,7,2.95,0.05,<1,0,",
    "descriptions under the units": "Time,T,P,C1,C2,C3,N2\n,°C,bar\n,Inlet,Inlet\n10:00,15.5,60,90,7,2.95,0.05",
    "units first": STATE + "mol% C1,% C2,Comp Mole Frac (Propane),ppm N2\n15.5,60,90,7,0.0295,500",
    "every share": STATE + "C1 [mol%],C2 (mole fraction),C3 ppmv,N2_ppb\n15.5,60,90,0.07,29500,500000",
    "bare percent beside ppm": STATE + "C1,C2,C3,N2 [ppm]\n15.5,60,90,7,2.95,500",
    "bare fractions beside ppm": STATE + "C1,C2,C3,N2 [ppm]\n15.5,60,0.9,0.07,0.0295,500",
    "units in cells": STATE + "C1 [%],C2 [%],C3 [%],N2 [%]\n15.5,60,90,7%,2.95 mol%,500 ppm",
    "flows": STATE + "C1 [kmol/h],C2 [kmol/h],C3 [mol/h],N2 [mol/h]\n15.5,60,9,0.7,295,5",
    "standard volumes": STATE + "C1 [kSm3/h],C2 [kSm3/h],C3 [Sm3/h],N2 [Sm3/h]\n15.5,60,9,0.7,295,5",
    "what was not found": STATE + "C1,C2,C3,N2,iC4,nC4,CO2,nC5\n15.5,60,90,7,2.95,0.05,<0.01,n.d.,-,",
    "totals": "Sample," + STATE + "C1,C2,C3,N2,Total [mol%]\nA,15.5,60,90,7,2.95,0.05,100\nTotal,,,90,7,2.95,0.05,100",
    "harmless columns": "No,Time,Valve [%],Water temp [degC],Flow [MSm3/d],P_status,"
    + STATE
    + "C1,C2,C3,N2\n1,2025-03-01 10:00,45,12,900,Good,15.5,60,90,7,2.95,0.05",
    "a title's pressure": "Run 7 (P = 60 bar)\nT [degC],C1,C2,C3,N2\n15.5,90,7,2.95,0.05",
    "a title's state": "Analysis at 15.5 °C and 6 MPa\nC1,C2,C3,N2\n90,7,2.95,0.05",
    "facts above": "Sample,12\nPressure,60,bar\nTemperature [degC],15.5\n\nC1,C2,C3,N2\n90,7,2.95,0.05",
    "wide brackets": "T\uff08K\uff09,P\uff3bbar\uff3d,C1,C2,C3,N2\n288.65,60,90,7,2.95,0.05",
    "an uncertainty": "p = (6.0 ± 0.1) MPa\nT [degC],C1,C2,C3,N2\n15.5,90,7,2.95,0.05",
    "units above": "s,degC,bar,%,%,%,ppm\nt [s],T,P,C1,C2,C3,N2\n0,15.5,60,90,7,2.95,500",
    "a comment's pressure": "T [degC],C1,C2,C3,N2\n# pressure: 58.98675 barg\n15.5,90,7,2.95,0.05",
    "a footnote's pressure": "T [degC],C1,C2,C3,N2\n15.5,90,7,2.95,0.05\nAll at 60 bar",
    "standard conditions": "Sm3 at 15 °C and 1.01325 bar\n" + STATE + "C1,C2,C3,N2\n15.5,60,90,7,2.95,0.05",
}
HISTORIAN = """Export of 1 March
Timestamp,21TI1001.PV,21PI1002.PV,21AI1003A.PV,21AI1003B.PV,21AI1003C.PV,21AI1003D.PV
,Inlet température,Inlet pressure,Methane,Ethane,Propane,Nitrogen
,°C,bar,mol%,mol%,mol%,ppm
2025-03-01 10:00,15.5,60,90,7,2.95,500"""
TAGS = {"21TI1001.PV": "T", "21PI1002.PV": "P"} | {f"21AI1003{a}.PV": b for a, b in zip("ABCD", FEED, strict=True)}
TAG_OPTIONS = [f"--column={tag}={meaning}" for tag, meaning in TAGS.items()]


def with_decimal_commas(text):
    rows = (line.split(",") for line in text.splitlines())
    return "\r\n".join(
        ";".join(cell if cell.endswith(("PV", "d.")) else cell.replace(".", ",") for cell in row) for row in rows
    )


def as_workbook(text):
    def typed(cell):
        try:
            return float(cell)
        except ValueError:
            return cell

    return workbook_bytes({"Data": [list(map(typed, line.split(","))) for line in text.splitlines()]})


SAVED = {
    "plain": str.encode,
    "German": lambda text: with_decimal_commas(text).encode("utf-8" if "\uff08" in text else "cp1252"),
    "Unicode text": lambda text: text.replace(",", "\t").encode("utf-16"),
    "workbook": as_workbook,
}


@pytest.mark.parametrize("layout", [*LAYOUTS, "historian"])
def test_every_layout_gives_the_clean_result_however_it_was_saved(flash, gas, layout):
    state = gas.flash(FEED, T=288.65, P=6e6)
    for save in SAVED.values():
        (row,) = solved(flash(save(LAYOUTS.get(layout, HISTORIAN)), *(TAG_OPTIONS if layout == "historian" else ())))
        assert_is_flash(row, state)
        assert row["warnings"] == "" or row["warnings"].startswith("[below-detection] 'iC4' is '<0")


@pytest.mark.parametrize(
    "content",
    [
        STATE + "C1 [wt%],C2 [mass fraction],C3 [%],N2 [ppmw]\n15,60,90,0.07,2.95,500",
        STATE + "C1 [wt%],C2 [wt%],C3 [wt%],N2 [ppm]\n15,60,90,7,2.95,500",
        STATE + "C1 [t/h],C2 [t/h],C3 [kg/h],N2 [kg/h]\n15,60,9,0.7,295,5",
        STATE + "C1,C2,C3,N2\n,,kg/h,kg/h,kg/h,kg/h\n15,60,90,7,2.95,0.05",
        ",,kg/h,kg/h,kg/h,kg/h\n" + STATE + "C1,C2,C3,N2\n15,60,90,7,2.95,0.05",
        "Composition in wt %\n" + STATE + "C1,C2,C3,N2\n15,60,90,7,2.95,0.05",
        "Angaben in Gew.-%\n" + STATE + "C1,C2,C3,N2\n15,60,90,7,2.95,0.05",
        "Massenanteile\n" + STATE + "C1,C2,C3,N2\n15,60,0.9,0.07,0.0295,0.0005",
        "Analyse en % massique\n" + STATE + "C1,C2,C3,N2\n15,60,90,7,2.95,0.05",
        "Basis:,mass\n" + STATE + "C1,C2,C3,N2\n15,60,90,7,2.95,0.05",
        STATE + "C1 [%],C2 [%],C3 [%],N2 [%]\n15,60,90,7,2.95,0.05\nAmounts are by weight",
    ],
)
def test_amounts_by_mass(flash, gas, content):
    assert_is_flash(solved(flash(content))[0], gas.flash(FEED, T=288.15, P=6e6, composition_basis="mass"))


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("C1,H2S", "99,1", "'H2S' is no compound of the package"),
        ("C1,C6+", "99,1", "'C6+' is no compound"),
        ("C1,Hexanes plus", "99,1", "'Hexanes plus' is no compound"),
        ("C1,C4", "99,1", "'isobutane' or 'n-butane'"),
        ("helium [ppm]", "Bad Input", "'helium [ppm]' is no compound"),
        ("Lump A [mol%]", "100", "has the unit of an amount"),
        ("Total sulphur [mg/Sm3]", "5", "has the unit of an amount"),
        ("x_metane", "0.9", "Did you mean 'methane'"),
        ("x(H2S)", "0.9", "may be an amount of H2S"),
        ("C1,He", "100,balance", "'He' is no compound"),
        ("C1,CO", "100,0.01", "'CO' is no compound"),
        ("composition", "methane=1", "holds a composition"),
        ("z", "[0.5 0.5]", "holds a composition"),
        ("NBP 100", "9", "looks like an amount"),
        ("y1", "0.9", "looks like an amount"),
        ("z_heavy", "0.9", "looks like an amount"),
        ("metane", "90", "Did you mean 'methane'"),
        ("C1,benzen", "100,0.01", "benzene"),
        ("CO2 content", "2", "may be an amount of CO2"),
        ("C1,Others", "99,1", "looks like an amount"),
        ("21AI1003A.PV [%]", "90", "an analyser's tag"),
        ("Flow,A,B,C", "52,90,7,3", "'A' looks like an amount"),
        ("C1,C2,Lump", "90,7,3", "'Lump' looks like an amount"),
        ("Fluid", "propane", "names a compound"),
        ("C1,C2,Basis", "90,10,mass", "states a basis"),
    ],
)
def test_a_column_that_looks_like_an_amount_stops_the_run_unless_it_is_ignored(flash, headings, cells, cause):
    content = f"{STATE}{headings}\n15,60,{cells}\n"
    status, out, err = flash(content)
    assert (status, out) == (2, "")
    assert cause in err
    (row,) = solved(flash(content, "--column", "*=ignore"))
    assert row[headings.split(",")[-1]] == cells.split(",")[-1]


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        ("P = 60 bar\nT [K]\n300", ("-P", "50bar"), "at odds with the option -P"),
        ("Isobar at 60 bar\nT [K]\n300", ("-P", "50bar"), "at odds with the option -P"),
        ("P = 60 bar\nT [K],P [bar]\n300,50", (), "at odds with the column"),
        ("P = 60\nT [K]\n300", (), "cannot read 'P = 60'"),
        ("P = 60,5 bar\nT [K],case\n300,a", (), "cannot read 'P = 60'"),
        ("P = 60 bar\nT [K]\n300\nP = 80 bar\n310", (), "'P = 80 bar' follows 'P = 60 bar'"),
        ("From 20 to 60 bar\nT [K]\n300", (), "needs two of"),
        ("Gas,N2,C1\nA,1,99\nT [K],P [bar],case\n300,50,a", (), "names compounds"),
        ("Component,mol%\nmethane,90\nethane,10\nTotal,100", ("-T300", "-P1bar"), "Transpose it"),
        ("Design pressure: 100 bar\nT [K]\n300", (), "needs two of"),
        ("Gas with 5 mol% hydrogen\nT [K],P [bar]\n300,50", (), "states an amount"),
        ("CO2 = 2.5\nT [K],P [bar]\n300,50", (), "states an amount"),
        ("90 % methane\nT [K],P [bar]\n300,50", (), "states an amount"),
        ("Fluid: propane\nT [K],P [bar]\n300,50", (), "names the fluid"),
        ("T [K],P [bar]\n300,50\nAll pressures are gauge", (), "says gauge"),
        ("In wt%\nT [K],P [bar],C1 [mol%]\n300,50,100", (), "a title says by mass"),
        ("T,P\nK,bar\n300,50\ndegC,psia\n25,700", (), "line 4: other units start here"),
        ("T [K],P [bar],C1,CH4\n300,50,50,50", (), "mean the same"),
        ("T [K],P [bar],C1 [mol%],C2 [ppmw]\n300,50,100,5", (), "on one basis"),
        ("T [K],P [bar],C1 [mol%],C2 [kmol/h]\n300,50,100,5", (), "all shares or all flows"),
        ("TI1 [degC],P [bar]\n15,50", (), "--column 'TAG=T'"),
        ("TI1,P [bar]\n15,50", ("--column", "TI1=T"), "the unit is missing"),
        ("TI1 [degC],P [bar]\n15,50", ("--column", "TI1=T [K]"), "is mapped with another"),
        ("TI1 [degC],P [bar]\n15,50", ("--column", "TI2=T"), "has no column 'TI2'"),
        ("TI1 [degC],P [bar]\n15,50", ("--column", "TI1=metane"), "Did you mean 'methane'"),
        ("T [K],P [bar]\n300,50", ("--properties", "heating_value"), "Did you mean 'net_heating_value'"),
    ],
)
def test_what_cannot_be_used_stops_the_run(flash, content, options, cause):
    status, out, err = flash(content, *options)
    assert (status, out) == (2, "")
    assert cause in err


def test_a_pattern_does_not_pass_over_the_titles(flash):
    assert "states an amount" in flash("CO2 = 2.5\nT [K],P [bar]\n300,50", "--column", "*=ignore").err


def test_titles_can_be_passed_over_and_what_they_do_is_said(flash):
    assert solved(flash("CO2 = 2.5\nT [K],P [bar]\n300,50", "--column", "title=ignore"))
    assert "took 'P = 60 bar' as P of every row" in flash("P = 60 bar\nT [K]\n300").err
    assert "did not use '60 bar'" in flash("Sampled at 60 bar\nT [K],P [bar]\n300,50").err


@pytest.mark.parametrize("headings", [PERCENT, "T [degC],P [bar],C1,C2,C3\n"], ids=["percent", "bare"])
def test_a_bad_value_fails_its_own_row(flash, headings):
    rows = {
        "Bad Input,Bad Input,Bad Input,Bad Input,Bad Input": "'Bad Input' is not a number",
        "15,60,90,7,3": "",
        "15,60,,7,3": "add up to 10, not 100, with no value in",
        "15,60,90,7,": "add up to 97, not 100, with no value in",
        "15,60,9999,7,3": "9999 marks a missing reading",
        "15,9999,90,7,3": "9999 marks a missing reading",
        "-999,60,90,7,3": "-999 marks a missing reading",
        "15,60,90,-999,3": "-999 marks a missing reading",
        "15,60,104,-7,3": "cannot be negative",
        "15,60,90,#N/A,3": "'#N/A' is not a number",
        "15,60,90,nan,10": "'nan' is not a number",
        "15,60,90,1_0,0": "must be a plain number",
        "15,I/O Timeout,90,7,3": "'I/O Timeout' is not a number",
        "15,60,,,": "add up to 0",
        "15,60,93,6.98,": "",
    }
    finished = flash(headings + "\n".join(rows))
    assert finished.status == 2
    for row, cause in zip(records(finished.out), rows.values(), strict=True):
        assert cause in row["error"] if cause else row["error"] == row["warnings"] == ""
        assert bool(row["T [K]"]) != bool(cause)


def test_a_row_that_misses_its_whole_says_so(flash):
    near, far, fractions = records(flash(PERCENT + "15,60,88,7,3\n15,60,50,7,3\n15,60,0.9,0.07,0.03").out)
    assert near["warnings"] == "[amounts-normalised] The amounts add up to 98, not 100. They were normalised."
    assert [far["error"], fractions["error"]] == [f"The amounts add up to {total}, not 100." for total in (60, 1)]
    good, odd = solved(flash(STATE + "C1,C2\n15,60,0.9,0.1\n15,60,0.5,0.1"))
    assert good["warnings"] == "" and "add up to 0.6, not 1" in odd["warnings"]
    assert "add up to 2, not 1" in records(flash(STATE + "CO2\n15,60,2").out)[0]["error"]


def test_amounts_that_have_no_whole_count_by_proportion_and_a_blank_among_them_warns(flash):
    finished = flash(STATE + "C1,C2\n15,60,3,1\n15,60,,2")
    full, blank = solved(finished)
    assert (float(full["Vapor methane"]), full["warnings"]) == (0.75, "")
    assert blank["warnings"].startswith("[blank-amount] No value in 'C1'")
    assert "neither 1 nor 100" in finished.err


def test_a_row_s_error_speaks_in_the_units_of_the_headings(flash):
    assert "got 6000 °F" in flash("T [degF],P [psig]\n6000,100").out


def test_nines_among_their_neighbours_are_a_reading(flash):
    assert [row["P [Pa]"] for row in solved(flash("T [K],P [kPa]\n300,9999\n300,10010"))] == ["9999000.0", "10010000.0"]


def test_labels_of_rows_are_heeded(flash):
    first, total, doubted = records(flash("Case,T [K],P [bar],Status\nA,300,5,Good\nSubtotal,600,9,\nB,300,5,Bad").out)
    assert first["warnings"] == "" and "a sum of others" in total["error"]
    assert doubted["warnings"] == "[bad-quality] 'Status' says 'Bad'."


MAPPING_FILES = {
    "tags.txt": "# unit 21\nTI1.PV = T [degC]\nPI2.PV=P\nAI3.PV=C1\nFI9.PV=ethane\n",
    "tags.csv": "Tag;Meaning;Unit\nTI1.PV;T;degC\nPI2.PV;P\nAI3.PV;methane;mol%\nFI9.PV;C2\n",
    "tags.toml": "[columns]\nTI1.PV = 'T [degC]'\n'PI2.PV' = 'P'\n'AI3.PV' = 'C1'\n'FI9.PV' = 'C2'\n",
    "tags.json": json.dumps({"TI1.PV": "T (°C)", "pi2.pv [barg]": "pressure", "AI3.PV": "C1", "FI9.PV": "C2"}),
}


@pytest.mark.parametrize("name", MAPPING_FILES)
def test_tags_are_mapped_by_a_file_that_is_never_written_over(flash, gas, name):
    Path(name).write_text(MAPPING_FILES[name])
    content = "TI1.PV,PI2.PV [barg],AI3.PV\n15,60,100"
    finished = flash(content, "--column-file", name)
    assert_is_flash(solved(finished)[0], gas.flash({"methane": 1}, T=288.15, P=6101325))
    assert "no column for 'FI9.PV'" in finished.err
    assert "would overwrite" in flash(content, "--column-file", name, "--output", name).err


def test_columns_mapped_to_one_compound_are_added(flash):
    (row,) = solved(flash(STATE + "C1,nC6,C7+\n90,1,99,0.6,0.4", "--column", "C7+=n-hexane"))
    assert float(row["Vapor n-hexane"]) == pytest.approx(0.01)


def test_any_property_is_a_column(flash, gas, server):
    names = ["viscosity", "heatCapacityCp", "molecularWeight", "fugacity"]
    arguments = (
        PERCENT + "15,60,90,7,3\n-60,30,70,20,10\n15,60,,7,3",
        "--properties",
        ",".join(names) + ",gross_heating_value",
    )
    dry, wet, failed = records(flash(*arguments).out)
    feed = {"methane": 70, "ethane": 20, "propane": 10}
    vapor, liquid = (phase.properties for phase in gas.flash(feed, T=213.15, P=3e6, properties=names).phases)
    headings = ("Vapor viscosity [Pa s]", "Liquid heatCapacityCp [J/(mol K)]", "Liquid fugacity(ethane) [Pa]")
    expected = [vapor["viscosity"], liquid["heatCapacityCp"], liquid["fugacity"][gas.compounds.index("ethane")]]
    assert_allclose([float(wet[name]) for name in headings], expected, 1e-9)
    assert float(dry["Vapor molecularWeight [g/mol]"]) == pytest.approx(
        0.9 * 16.043 + 0.07 * 30.069 + 0.03 * 44.096, 1e-4
    )
    # The heats of combustion of ISO 6976 at 25 degC, recalled.
    assert float(dry["gross_heating_value [J/mol]"]) == pytest.approx(
        0.9 * 890580 + 0.07 * 1560690 + 0.03 * 2219170, 1e-3
    )
    assert dry[headings[1]] == dry["warnings"] == failed["gross_heating_value [J/mol]"] == ""
    row = json.loads(flash(*arguments, "--json").out)["rows"][1]
    assert row["phases"][0]["properties"]["viscosity"] == float(wet[headings[0]])
    assert row["bulk"] == {"gross_heating_value": float(wet["gross_heating_value [J/mol]"])}
    Path("gas.json").write_text(json.dumps(gas.freeze()))
    assert flash(*arguments, "--server", server.address, package="gas.json").out == flash(*arguments).out


def test_a_frame_has_the_columns_and_the_numbers_of_the_command(flash, gas):
    content = "case," + PERCENT + "a,15,60,90,7,3\nb,-60,30,69,20,9\nc,15,60,,7,3\nd,15,Bad Input,90,7,3"
    printed = pd.read_csv(io.StringIO(flash(content, "--properties", "viscosity,net_heating_value").out))
    results = gas.flash_table(pd.read_csv(io.StringIO(content)), properties=["viscosity", "net_heating_value"])
    pd.testing.assert_frame_equal(results.replace("", np.nan), printed, rtol=1e-12)


def test_compounds_named_like_other_columns_have_headings_of_their_own(flash):
    cuts = [{"name": name, "tb": tb, "sg": 0.7} for name, tb in (("T", 340), ("Z", 370), ("fraction", 400))]
    Path("odd.json").write_text(json.dumps({"compounds": cuts}))
    finished = flash("error,T [K],P [bar],T,Z [%],fraction\nnone,300,5,50,30,20", package="odd.json")
    (row,), headings = solved(finished), finished.out.splitlines()[0].split(",")
    assert len(set(headings)) == len(headings)
    names = ("T [K]", "Liquid fraction", "Liquid T", "Liquid x(Z)", "Liquid x(fraction)")
    assert_allclose([float(row[name]) for name in names], [300, 1, 0.5, 0.3, 0.2])
    assert (row["error (input)"], row["error"]) == ("none", "")


@pytest.mark.parametrize(("encoding", "end"), [("utf-8", "\r"), ("utf-8", "\r\n"), ("utf-16", "\r\n"), ("cp850", "\n")])
def test_a_table_reads_the_same_in_pieces(flash, request, encoding, end):
    rows = (f'"é{end}{i}";{i},5;{90 - i % 7};{"" if i == 200 else 10 + i % 7}' for i in range(250))
    content = end.join(["Run at 60 bar", "Case;T [°C];C1;C2", *rows, "Source: shift log"]).encode(encoding)
    whole = flash(content)
    request.getfixturevalue("short_pieces")
    pieces = flash(content)
    assert (pieces.out, sorted(pieces.err.splitlines())) == (whole.out, sorted(whole.err.splitlines()))
    assert [row["line"] for row in records(whole.out) if row["error"]] == ["403"]


@pytest.mark.parametrize(
    ("last", "cause"),
    [
        ("300\t2,5", "may have grouped thousands"),
        ("300\t2\t7", "3 cells under 2 headings"),
        ("# T = 310 K", "at odds with the column"),
        ("Pressures are in barg", "says gauge"),
        ("T [degC]\tP [psi]", "other headings start here"),
    ],
)
def test_a_late_row_that_belies_the_first_stops_the_run_and_leaves_the_old_output(flash, short_pieces, last, cause):
    Path("out.csv").write_text("old")
    status, _, err = flash("T [K]\tP [kPa]\n" + "300\t1.500\n" * 150 + last, "--output", "out.csv")
    assert (status, Path("out.csv").read_text()) == (2, "old")
    assert cause in err
    assert sorted(path.name for path in Path().iterdir()) == ["in.csv", "out.csv"]


def test_later_rows_are_held_to_the_whole_of_the_first(flash, short_pieces):
    rows = solved(flash(STATE + "C1,C2\n" + "15,60,90,10\n" * 20 + "15,60,0.7,0.3\n" * 150))
    assert np.array_equal([bool(row["warnings"]) for row in rows], np.arange(170) >= 20)


def test_a_flow_by_standard_volume_states_its_conditions(tieline):
    finished = tieline(
        "unit", "valve", "natural-gas", "pressure_drop=1bar", "--flow=50MMscfd", "-T300", "-P60bar", "--json"
    )
    assert finished.json()["outlets"][0]["flow"] == pytest.approx(50e6 / 379.48 * 453.59237 / 86400, rel=3e-5)
    assert "60 degF and 14.696 psia" in finished.err


def test_python_takes_the_bundled_names_too():
    assert Package.load("gas-condensate").name == "gas-condensate"


def test_a_stranger_that_appears_late_stops_the_run(flash, short_pieces):
    status, _, err = flash(STATE + "C1,H2S\n" + "15,60,100,0\n" * 150 + "15,60,99.9,0.1\n")
    assert status == 2
    assert "'H2S' is no compound" in err


def test_a_phase_that_is_taken_for_the_feed_is_reported(flash):
    assert "Taken as the feed, and not as a phase: 'x_C1'" in flash(STATE + "x_C1,x_C2\n15,60,0.9,0.1").err


def test_surface_tension_and_everyday_names_of_properties(flash, gas):
    content, options = STATE[:-1] + "\n15,60\n-80,30", ("--properties", "surface_tension,Cp,HHV")
    dry, wet = solved(flash(content, *options))
    state = gas.flash(T=193.15, P=30e5, properties="heatCapacityCp")
    pair = gas.two_phase_properties("surfaceTension", state.T, state.P, [phase.x for phase in state.phases])
    assert (dry["surfaceTension [N/m]"], float(wet["surfaceTension [N/m]"])) == (
        "",
        pytest.approx(pair["surfaceTension"]),
    )
    assert float(wet["Vapor heatCapacityCp [J/(mol K)]"]) == pytest.approx(state.phases[0].properties["heatCapacityCp"])
    assert float(wet["gross_heating_value [J/mol]"]) == pytest.approx(gas.bulk().gross_heating_value)
    assert f'"surfaceTension": {wet["surfaceTension [N/m]"][:7]}' in flash(content, *options, "--json").out
