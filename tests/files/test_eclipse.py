"""Reading Eclipse 300 files."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.files.eclipse import OIL, OIL_PATH, edited, numbers_of, package_of
from tests.server.folder import Folder
from tieline import InvalidInput, Package
from tieline.constants import R
from tieline.files.text import Content
from tieline.package.eclipse.reader import read_eclipse
from tieline.package.eclipse.writer import write_eclipse

SAMPLES = Path(__file__).parents[3] / "shared" / "samples"
with (Path(__file__).parents[1] / "data" / "checks_petroleum.csv").open(encoding="utf-8") as stream:
    CHECKS = [row for row in csv.DictReader(stream) if row["check"].startswith("e300")]

IN_FIELD_UNITS = edited(
    METRIC=None,
    RTEMP="203",
    TCRIT="338.58 547.56 665.64 845.28 1071 1476",
    PCRIT=" ".join(repr(bar * 14.503773773020923) for bar in (45.6, 73.8, 42.5, 33.7, 26, 13.5)),
)
IN_ATMOSPHERES = edited(METRIC=None, PCRIT=" ".join(repr(bar / 1.01325) for bar in (45.6, 73.8, 42.5, 33.7, 26, 13.5)))
DECK = f"""RUNSPEC =====
TITLE
FIELD study
COMPS
6 /
GRID
INCLUDE
 '../grid.inc' /
PORO
 999999999*0.3 /
PROPS
RPTPROPS
BIC
TCRIT /
SKIP
ACF
 6*1 /
ENDSKIP
{OIL}
SCHEDULE
GCONPROD
FIELD ORAT 100 /
/
"""
SPELLINGS = {
    "three digits of exponent": OIL.replace("188.1", "1.881e+002").replace("0.012", "1.2E-002"),
    "three parameters": edited(EOS="PR3"),
    "FIELD": "FIELD\n" + IN_FIELD_UNITS,
    "FILEUNIT": "FILEUNIT\n 'FIELD' /\n" + IN_FIELD_UNITS,
    "FIELD, unsaid": IN_FIELD_UNITS,
    "METRIC, unsaid": edited(METRIC=None),
    "LAB": "LAB\n" + IN_ATMOSPHERES,
    "PVT-M": "PVT-M\n" + IN_ATMOSPHERES,
    "a deck": DECK,
    "lower case": OIL.lower(),
    "no count and no EOS": edited(NCOMPS=None, EOS=None),
    "values beside the keyword": re.sub(r"\n (?=\S)", " ", OIL),
    "remarks": OIL.replace(" /", "/ 7 remarks")
    .replace("TCRIT", "TCRIT (K)\n# 5\n-- 6\n=====")
    .replace("0.1\n", "0.1--2\n"),
    "Fortran and commas": edited(MW="1.65D1, 44.01, +44.097, 72.15, 1.25E+02, 320."),
    "a default in BIC": OIL.replace("2*0", "2*"),
    "a lone star": OIL.replace("2*0", "* *").replace("OMEGAA\n 5*", "OMEGAA * 4*"),
    "RTEMPA": OIL.replace("RTEMP", "RTEMPA"),
    "RTEMP before RTEMPA": OIL + "RTEMPA\n 20 /",
    "RTEMP in SOLUTION": edited(RTEMP=None) + "SOLUTION\nRPTSOL\nRTEMP /\nRTEMP\n 95 /\nSWAT\n 999999999*0.2 /",
    "RTEMP given again": edited(RTEMP="60") + "SOLUTION\nRTEMP\n 95 /\nSCHEDULE\nRTEMP\n 20 /",
    "a table of temperatures": edited(RTEMP=None) + "SOLUTION\nRTEMPVD\n 2000 95\n 2100 98 /\n 2000 70 /",
    "a stray slash": OIL.replace("MW", "/\nMW"),
    "Windows": OIL.replace("\n", "\r\n").encode("utf-16"),
    "a Russian comment": f"-- Летучая нефть\n{OIL}".encode("cp1251"),
}


@pytest.mark.skipif(not SAMPLES.exists(), reason="the sample fluid files are not distributed")
@pytest.mark.parametrize("units", [None, "metric", "field"], ids=["as given", "rewritten", "rewritten in FIELD"])
@pytest.mark.parametrize("row", CHECKS, ids=lambda row: f"{row['inputs'].split(';')[0]}: {row['check']}")
def test_the_sample_fluids_flash_to_their_check_values(row, units):
    package = Package.load(SAMPLES / row["inputs"].split(";")[0])
    if units:
        package = package_of(write_eclipse(package.freeze(), units=units).text)
    z = {name: amount for name, amount in zip(package.compounds, package.z, strict=True) if name != "H2O"}
    state = {key: float(value) for key, value in re.findall(r"(T_K|P_bar)=([\d.]+)", row["inputs"])}
    if "bubble" in row["check"]:
        found = package.flash(z, T=state["T_K"], VF=0).P / 1e5
    else:
        result = package.flash(z, T=state["T_K"], P=state["P_bar"] * 1e5)
        found = result.phases[1].mass_density if "density" in row["check"] else result.vapor_fraction
    assert found == pytest.approx(float(row["expected"]), abs=float(row["tolerance"]))


@pytest.mark.parametrize(
    ("changes", "heavy_acf"),
    [({}, 0.88), ({}, 0.4905), ({"PRCORR": None}, 0.88), ({"EOS": "SRK"}, 0.88), ({"EOS": "RK"}, 0.88)],
)
def test_the_pressure_is_that_of_the_equation_as_eclipse_defines_it(changes, heavy_acf):
    T, x = 368.15, np.array([0.5, 0.05, 0.1, 0.05, 0.2, 0.1])
    tc, pc = np.array([188.1, 304.2, 369.8, 469.6, 595, 820]), 1e5 * np.array([45.6, 73.8, 42.5, 33.7, 26, 13.5])
    w, s = np.array([0.012, 0.225, 0.152, 0.251, 0.39, heavy_acf]), np.array([-0.16, -0.06, -0.09, -0.04, 0.03, 0.11])
    k = np.zeros((6, 6))
    k[np.tril_indices(6, -1)] = [0.1, 0.01, 0.12, 0.02, 0.11, 0, 0.03, 0.1, 0, 0, 0.05, 0.09, 0.005, 0, 0]
    is_pr = "EOS" not in changes
    m = np.polyval([-0.26992, 1.54226, 0.37464] if is_pr else [-0.176, 1.574, 0.48], w)
    if not changes:
        m[5] = np.polyval([0.016666, -0.164423, 1.48503, 0.379642], heavy_acf)
    alpha = np.sqrt(tc / T) if changes.get("EOS") == "RK" else (1 + m * (1 - np.sqrt(T / tc))) ** 2
    omega_a, omega_b = (0.457235529, 0.077796074) if is_pr else (0.42748023, 0.08664035)
    root_a = np.sqrt(np.array([omega_a] * 5 + [0.47]) * alpha / pc) * R * tc
    each_b = np.array([omega_b] * 5 + [0.079]) * R * tc / pc
    a, b = (x * root_a) @ (1 - k - k.T) @ (x * root_a), x @ each_b

    package = package_of(edited(ACF=" ".join(map(str, w)), **changes))
    v = package.flash(T=T, P=5e7).V + x @ (s * each_b)
    assert R * T / (v - b) - a / (v * (v + b) + is_pr * b * (v - b)) == pytest.approx(5e7, rel=2e-7)


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_a_fluid_reads_the_same_however_it_was_written(text):
    document, clean = read_eclipse(Content(text)), read_eclipse(OIL_PATH)
    assert (document["model"], document["description"]) == (clean["model"], clean["description"])
    assert_allclose(numbers_of(document), numbers_of(clean), rtol=1e-12)


def test_labels_get_heat_capacities_near_those_of_what_they_stand_for():
    package = Package.load(OIL_PATH)
    assert [each.get("cas") for each in package.freeze()["compounds"][1:4]] == ["124-38-9", "74-98-6", "109-66-0"]
    cp = package.compound_properties("idealGasHeatCapacity", 400.0)["idealGasHeatCapacity"]
    # NIST: methane 40.6 and carbon dioxide 41.3 J/(mol K); alkanes and naphthenes of this size 1.9 to 2.1 J/(g K).
    assert cp[:2] == pytest.approx([40.6, 41.3], rel=0.02)
    assert cp[4:] / [125, 320] == pytest.approx([2.0, 2.0], rel=0.08)


def test_a_label_with_another_molar_mass_is_no_compound():
    first, *_ = read_eclipse(Content(OIL.replace("N2C1", "C1")))["compounds"]
    assert (first["name"], first["molar_mass"], first.get("cas")) == ("C1", 16.5, None)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (OIL, "Those of N2C1, C7-C12, C13+ are estimated"),
        (OIL, "surface conditions are not used: SSHIFTS."),
        (DECK, "TITLE, the GRID section, RPTPROPS, what follows SKIP, PARACHOR, all from SCHEDULE on."),
        (IN_FIELD_UNITS, "taken as FIELD (degR and psia), since CO2 has a TCRIT of 547.56"),
        (IN_FIELD_UNITS.replace("CO2 'C3' nC5", "A B D"), "taken as FIELD (degR and psia), going by the sizes"),
        ("METRIC\n" + IN_FIELD_UNITS.replace("CO2 'C3' nC5", "A B D"), "does not look as if it is in METRIC"),
        (OIL + "HYDRO\n N N H\n H H H /\nDREF\n 6*1 /", "HYDRO, DREF."),
        (edited(EOS=None), "default, PR"),
        (edited(RTEMP=None) + "TEMPVD\n 2000 95 /", "first row of TEMPVD, at a depth of 2000"),
        (edited(RTEMP=None) + "SOLUTION\nINCLUDE\n'init.inc' /", "SOLUTION section's init.inc may hold one"),
        (OIL.replace("PRCORR", "PRLKCORR"), "PRLKCORR asks for NeqSim's own alpha"),
        (edited(EOS="SRK"), "PRCORR has no effect on SRK"),
        (edited(ZI="5*0.2 0.1"), "ZI sums to 1.1"),
        (edited(ZI=None), "no composition"),
        (edited(CNAMES=None), "COMP1, COMP2"),
        (OIL + "TBOIL\n 5* 900 /", "Set aside as impossible beside TCRIT and PCRIT: TBOIL of C13+"),
    ],
    ids=lambda value: value if len(value) < 100 else "",
)
def test_what_is_assumed_or_ignored_is_said(text, note):
    assert note in " ".join(read_eclipse(Content(text))["warnings"])


@pytest.mark.parametrize("table", ["ZMFVD\n 2000 0.5 5*0.1\n 2100 0 5*0.2 /", "COMPVD\n 2000 0.5 5*0.1 1 250 /"])
def test_without_zi_the_composition_is_the_shallowest(table):
    package = package_of(edited(ZI=None) + table)
    assert package.z == pytest.approx([0.5, 0.1, 0.1, 0.1, 0.1, 0.1])
    assert "at a depth of 2000" in " ".join(package.warnings)


def test_each_region_has_its_own_numbers():
    text = "EOS\nPR /\nSRK /\nCNAMES\nC1 C3 /\nMW\n16 44 /\n/\nTCRIT\n190 370 /\n191 371 /\nPCRIT\n46 42 /\n47 43 /\n"
    text += "ACF\n0.01 0.15 /\n0.02 0.16 /\nBIC\n0.01 /\n0.02 /\nZI\n0.3 0.7 /\n"
    first, second = read_eclipse(Content(text)), read_eclipse(Content(text), region=2)
    assert (first["model"]["eos"], first["compounds"][1]["tc"], first["pairs"][0]["kij"]) == ("pr76", 370, 0.01)
    assert (second["model"]["eos"], second["compounds"][1]["tc"], second["pairs"][0]["kij"]) == ("srk", 371, 0.02)
    assert (second["compounds"][1]["molar_mass"], second["compounds"][1]["amount"]) == (44, 0.7)
    assert first["warnings"][0] == "The file has 2 EOS regions, and the first is read."
    with pytest.raises(InvalidInput, match="region is 3, but the text has only 2"):
        read_eclipse(Content(text), region=3)
    with pytest.raises(InvalidInput, match="SSHIFT has no record for region 2"):
        read_eclipse(Content(text + "SSHIFT\n2*0.1 /"), region=2)


@pytest.mark.parametrize(
    ("records", "equations"),
    [
        ("SRK /\n/", ["srk", "pr76"]),
        ("SRK /\n1* /", ["srk", "pr76"]),
        ("/\nSRK /", ["pr76", "srk"]),
        ("SRK /", ["srk"] * 2),
    ],
)
def test_a_defaulted_record_of_eos_is_peng_robinson(records, equations):
    text = f"EOS\n{records}\nCNAMES\nC1 /\nMW\n16 /\n/\nTCRIT\n190 /\n191 /\nPCRIT\n46 /\n47 /\nACF\n0.01 /\n0.02 /\n"
    assert [read_eclipse(Content(text), region=region)["model"]["eos"] for region in (1, 2)] == equations


FAULTS = {
    "line 2: PATHS needs an alias and a folder": "PATHS\n'PVT' /\n/\n" + OIL,
    "line 30: BIC has the repeat count 999999999": OIL.replace("BIC\n", "BIC\n999999999*0\n"),
    "BIC has 40000 values, and 6 components need 15": edited(BIC="40000*0"),
    "BIC has 14 values": edited(BIC="14*0"),
    "NCOMPS must give from 1 to 300 components": edited(NCOMPS="999999999"),
    "NCOMPS is 6, and differs from COMPS": "COMPS\n7 /\n" + OIL,
    "has no PCRIT, ACF": edited(PCRIT=None, ACF=None),
    "line 13: MW is not ended by a slash before line 15": OIL.replace("320 /", "320"),
    "CNAMES is not ended by a slash before line 13": OIL.replace("C13+ /", "C13+"),
    "line 14: MW has '16,5', which is not a number. Use a decimal point": OIL.replace("16.5", "16,5"),
    "MW has 'nan'": OIL.replace("16.5", "nan"),
    "TCRIT has no default": OIL.replace("188.1", "1*"),
    "PCRIT of 'C13[+]' cannot be -13.5": OIL.replace("13.5", "-13.5"),
    "OMEGAA of 'C13[+]' cannot be 47": OIL.replace("5* 0.47", "5* 47"),
    "SSHIFT of 'C13[+]' is a share of the covolume": OIL.replace("0.03 0.11 /", "0.03 11 /"),
    "BIC of N2C1 [+] CO2 cannot be 10": edited(BIC="10 14*0"),
    "ZI must have a positive": edited(ZI="6*0"),
    "CNAMES has 'co2' twice": OIL.replace("nC5", "co2"),
    "CNAMES has a quotation mark": OIL.replace("'C3'", "'C3"),
    "PCRIT of CO2 is 7.38, and about 73.77 in METRIC": edited(PCRIT="4.56 7.38 4.25 3.37 2.6 1.35"),
    "PCRIT of CO2 is 1070, and about": edited(PCRIT="661 1070 616 489 377 196"),
    "EOS is 'ZJ'": edited(EOS="ZJ"),
    "ACF was given other values in the text, line 19": OIL + "ACF\n6*0.1 /",
    "METRIC sets the units, but line 1 of the text says FIELD": "FIELD\n" + OIL,
    "does not look as if it is in METRIC units .*CO2 has a TCRIT of 547.56": "METRIC\n" + IN_FIELD_UNITS,
    "INCLUDE of 'oil.e300' cannot be followed from text": "INCLUDE\n'oil.e300' /\n" + OIL,
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_faulty_file_is_refused_with_its_place(message):
    with pytest.raises(InvalidInput, match=message):
        read_eclipse(Content(FAULTS[message]))


def test_the_caller_may_state_the_units_but_not_against_the_file():
    document = read_eclipse(Content(IN_ATMOSPHERES), units="LAB")
    assert document["compounds"][0]["pc"] == pytest.approx(45.6e5)
    with pytest.raises(InvalidInput, match="METRIC sets the units, but units says FIELD"):
        read_eclipse(OIL_PATH, units="field")


def test_includes_are_followed_within_the_folder_only(tmp_path):
    (folder := tmp_path / "model" / "pvt").mkdir(parents=True)
    (folder / "oil.inc").write_text(IN_FIELD_UNITS)
    (tmp_path / "oil.inc").write_text(IN_FIELD_UNITS)
    (folder / "link.inc").symlink_to(tmp_path / "oil.inc")
    deck, clean = folder.parent / "CASE.DATA", numbers_of(read_eclipse(OIL_PATH))

    def include(name, **options):
        deck.write_text(f"RUNSPEC\nFIELD\nPROPS\nINCLUDE\n {name} /\n")
        return numbers_of(read_eclipse(deck, **options))

    for found in (include("pvt/oil.inc"), include(r"'pvt\oil.inc'"), include("../oil.inc", include_folder=tmp_path)):
        assert_allclose(found, clean, rtol=1e-12)
    causes = {"../oil.inc": "outside", "pvt/link.inc": "outside", "pvt": "no such file", "CASE.DATA": "include itself"}
    for name, cause in causes.items():
        with pytest.raises(InvalidInput, match=f"CASE.DATA, line 4: INCLUDE .*{cause}"):
            include(name)


def test_an_alias_of_paths_is_followed_within_the_folder_only(tmp_path):
    (folder := tmp_path / "model" / "include" / "my pvt").mkdir(parents=True)
    for each in (folder, tmp_path):
        (each / "oil.inc").write_text(edited(RTEMP=None))
    (folder.parent / "init.inc").write_text("EQUIL\n 2000 250 /\nRTEMP\n 95 /\n")
    deck, clean = tmp_path / "model" / "CASE.DATA", read_eclipse(OIL_PATH)

    def include(name):
        aliases = "PATHS\n 'PVT' './include/my pvt' / the fluid\n-- more\n INC include /\n 'UP' '..'/\n/"
        initial = "INCLUDE\n '../far.inc' /\nINCLUDE\n '$INC/init.inc' /"
        deck.write_text(f"RUNSPEC\n{aliases}\nPROPS\nINCLUDE\n {name} /\nSOLUTION\n{initial}\n")
        return read_eclipse(deck)

    found = include("'$PVT/oil.inc'")
    assert (numbers_of(found), found["description"]) == (numbers_of(clean), clean["description"])
    for name, cause in {"$UP/oil.inc": "outside the folder", "$FLUID/oil.inc": "PATHS has no alias 'FLUID'"}.items():
        with pytest.raises(InvalidInput, match=cause):
            include(name)


def test_a_file_of_the_first_release_is_still_read():
    package, oil = Package.load(OIL_PATH.with_name("oil_0.1.0.e300")), Package.load(OIL_PATH)
    assert pytest.approx(oil.flash(T=368.15, VF=0).P, rel=1e-10) == package.flash(T=368.15, VF=0).P


def test_a_folder_serves_fluid_files_and_decks_but_not_their_parts(tmp_path):
    for name, text in {"north.E300": OIL, "SOUTH.DATA": "INCLUDE\n'oil.pvo' /", "oil.pvo": OIL}.items():
        (tmp_path / name).write_text(text)
    served = Folder(tmp_path).ids
    assert served == dict.fromkeys(("north", "SOUTH"), Package.load(tmp_path / "oil.pvo").id)
