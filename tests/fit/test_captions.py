"""Tables as journals print them: the compounds and the fixed variable are in a title, a sub-heading or a footnote."""

import csv
import io
import re

import pytest

from tests.fit.fluids import definition
from tests.fit.journals import BY_ETHANOL, BY_WATER, ETHANOL_WATER, read
from tieline import InvalidInput, Package
from tieline.analysis.fit import fit
from tieline.analysis.fit.binary_points import binary_points
from tieline.files.writer import workbook_bytes
from tieline_api.measurements import measurements

ISOTHERMS = """Table 3. Vapour-liquid equilibria of methane (1) + n-butane (2) at T = (310.93 and 344.26) K
P/MPa,x1
T/K = 310.93
3.545,0.160
6.228,0.287
T/K = 344.26
4.332,0.160
7.233,0.287
"a Standard uncertainties are u(T) = 0.02 K and u(P) = 5 kPa."
"""
ISOTHERM_POINTS = [(310.93, 3.545e6, 0.16), (310.93, 6.228e6, 0.287), (344.26, 4.332e6, 0.16), (344.26, 7.233e6, 0.287)]


def states(data):
    return [pytest.approx((point.T, point.P, point.x[0])) for point in data.points]


@pytest.mark.parametrize(
    "text", ["Water (1) + ethanol (2)\n" + BY_WATER, "Ethanol (1) + water (2) at P = 101.3 kPa\n" + BY_ETHANOL]
)
def test_a_title_gives_the_fit_of_the_plain_table(text):
    plain = fit(ETHANOL_WATER | {"compounds": ["water", "ethanol"]}, read(BY_WATER))
    result = fit(ETHANOL_WATER, read(text))
    assert result.objective_before == pytest.approx(plain.objective_before, rel=1e-6)
    assert result.objective_before == pytest.approx(0.30, abs=0.01)
    assert any("line 1: took" in note for note in result.notes)


@pytest.mark.parametrize(
    "caption",
    [
        "water(1)-ethanol(2)",
        "Ethanol (2) / Water (1)",
        "Table 2. Experimental VLE Data for the Binary System Water (1) + Ethanol (2) at 101.3 kPa",
        "Isobaric vapour\N{EN DASH}liquid equilibrium, {water (1) + ethanol (2)}",
        "Mixtures of water (1) with ethanol (2), Smith 1990",
        "VLE (water (1) + ethanol (2))",
        "(1) water + (2) ethanol",
        "{x1 water + (1-x1) ethanol}",
        "{(1 \N{MINUS SIGN} x) ethanol + x water} at p = (101.3 ± 0.1) kPa",
        "x\N{SUBSCRIPT ONE} water + x\N{SUBSCRIPT TWO} ethanol",
        "1 = water, 2 = ethanol",
        "# 1: water; 2: ethanol",
        "Component 1:,water\nComponent 2:,ethanol",
        "Ethanol + water\nx1 is the liquid-phase mole fraction of water",
        "Ethanol-water mixtures, in mole fractions of water",
        "System: water + ethanol",
        "Water/ethanol",
        "(1) WATER H2O\n(2) ETHANOL C2H6O",
        "2. ethanol\n1. water",
        "Water (99.9 %) + ethanol (> 99 wt %)",
        "Water ethanol system",
        "water_ethanol",
        "1-water 2-ethanol",
        "water1 + ethanol2",
        "Comp1=Water Comp2=Ethanol",
        "a Water (1) + ethanol (2)",
        "Water + ethanol\nEthanol from Merck; water deionised",
        "water (1) - ethanol (2), P=1.013 bar",
        "Water [1] + ethanol [2]",
        "water (component 1) and ethanol (component 2)",
        "Components: water, ethanol",
        "Water-ethanol data with their uncertainties",
        "Ethanol + water, by water mole fraction x1",
        "Water\N{EN DASH}ethanol VLE data",
    ],
)
@pytest.mark.parametrize("layout", ["{caption}\n{table}", "{table}{caption}"], ids=["title", "footnote"])
def test_a_caption_gives_the_order_of_the_compounds(caption, layout):
    for point in read(layout.format(caption=caption, table=BY_WATER)).points:
        assert [name.lower() for name in point.compounds] == ["water", "ethanol"]


@pytest.mark.parametrize(
    ("title", "names"),
    [
        ("1,4-dioxane (1) + N,N-dimethylformamide (2)", ("1,4-dioxane", "N,N-dimethylformamide")),
        ("Table 1, carbon dioxide (1) + methyl tert-butyl ether (2)", ("carbon dioxide", "methyl tert-butyl ether")),
        ("{xC2H5OH + (1-x)H2O}", ("C2H5OH", "H2O")),
        ("CO2 (1) + (R)-(+)-limonene (2)", ("CO2", "(R)-(+)-limonene")),
        ("C1 (1) + C7+ (2)", ("C1", "C7+")),
        ("p-xylene (1) + Oil A (2)", ("p-xylene", "Oil A")),
        ("Solubility of CO2 in n-decane", ("CO2", "n-decane")),
        ("System: H2O-EtOH", ("H2O", "EtOH")),
        ("No.,Formula,Name\n1,H2O,Water\n2,C2H6O,Ethanol", ("Water", "Ethanol")),
        ("2,ethanol\n1,water", ("water", "ethanol")),
        ("2-propanol-water", ("2-propanol", "water")),
        ("J. Chem. Eng. Data 50 (2), fitted by equations (1) and (2)", ()),
        ("Run 2: P + T logged by hand, after drying with methanol", ()),
    ],
)
def test_names_are_cut_out_whole(title, names):
    assert read(f"{title}\n{BY_WATER}").points[0].compounds == names


@pytest.mark.parametrize(
    ("title", "P"),
    [
        ("p/kPa = 101.3", 101300),
        ("Isobaric data, 760 mmHg", 101325),
        ("Pressure:,1.013,bar", 101300),
        ("Pressure [MPa]: 0.1013", 101300),
        ("P = 101,3 kPa", 101300),
        ("P = 101 325 Pa", 101325),
        ("P = 1.013 \N{MULTIPLICATION SIGN} 10\N{SUPERSCRIPT FIVE} Pa", 101300),
        ("At 1 atm\nBoiling point of ethanol: 351.4 K", 101325),
        ("at 0.5 barg", 151325),
        ("Boiling points at atmospheric pressure", 101325),
        ("At 101.3 kPa; u(P) = 0.1 kPa, u(T) = 0.05 K", 101300),
        ("P = 101.3 kPa from 350 to 370 K\nPc = 6.1 MPa\nThe gauge was calibrated at 20 °C and 2 bar", 101300),
    ],
)
def test_a_caption_gives_the_pressure(title, P):
    points = read(f"{title}\n{BY_ETHANOL}").points
    assert [point.P for point in points] == pytest.approx([P] * 5, rel=1e-6)
    assert points[0].T == 368.7


@pytest.mark.parametrize("title", ["T/K = 323.15", "50 °C isotherm", "t = 122 F", "Temperature (K),323.15", "323.15K"])
def test_a_caption_gives_the_temperature(title):
    assert states(read(f"{title}\nP/kPa,x1\n20,0.1")) == [(323.15, 2e4, 0.1)]


@pytest.mark.parametrize(
    "text",
    [
        ISOTHERMS,
        "T = 310.93 K\nP/MPa,x1\n3.545,0.160\n6.228,0.287\n\nT = 344.26 K\nP/MPa,x1\n4.332,0.160\n7.233,0.287",
        "P,x1\nMPa,-\n310.93 K\n3.545,0.160\n6.228,0.287\n# 344.26 K\n4.332,0.160\n7.233,0.287",
        "P/MPa,x1\nT/K =,310.93\n3.545,0.160\n6.228,0.287\nT/K =,344.26\n4.332,0.160\n7.233,0.287",
        "P/MPa,x1,P/MPa,x1\nT = 310.93 K,,T = 344.26 K\n3.545,0.160,4.332,0.160\n6.228,0.287,7.233,0.287",
        "T = 310.93 K,,,T = 344.26 K\nP/MPa,x1,,P/MPa,x1\n3.545,0.160,,4.332,0.160\n6.228,0.287,,7.233,0.287",
        "T/K,P/MPa\nx1 = 0.160\n310.93,3.545\n344.26,4.332\nx1 = 0.287\n310.93,6.228\n344.26,7.233",
        "T/K,P/MPa,100 x1\n310.93,3.545,16\n310.93,6.228,28.7\n344.26,4.332,16\n344.26,7.233,28.7",
        "x in mol%\nT/K,P/MPa,x\n310.93,3.545,16\n310.93,6.228,28.7\n344.26,4.332,16\n344.26,7.233,28.7",
    ],
)
def test_isotherms_and_isopleths_in_blocks(text):
    assert sorted((p.T, p.P, p.x[0]) for p in read(text).points) == [pytest.approx(each) for each in ISOTHERM_POINTS]


def _semicolons(text):
    return "\r\n".join(re.sub(r"(?<=\d)\.(?=\d)", ",", ";".join(row)) for row in csv.reader(io.StringIO(text)))


@pytest.mark.parametrize(
    "saved",
    [
        _semicolons(ISOTHERMS).encode("cp1252"),
        ISOTHERMS.replace(",", "\t").encode("utf-16"),
        ISOTHERMS.encode("utf-8-sig"),
        workbook_bytes(
            {"VLE": [[float(c) if c[0].isdigit() else c for c in row] for row in csv.reader(io.StringIO(ISOTHERMS))]}
        ),
    ],
    ids=["decimal commas", "utf-16", "utf-8 with a mark", "xlsx"],
)
def test_blocks_as_spreadsheets_save_them(saved):
    data = read(saved)
    assert states(data) == ISOTHERM_POINTS
    assert {point.compounds for point in data.points} == {("methane", "n-butane")}


def test_sub_headings_may_change_the_system():
    text = "Methane (1) + alkanes (2) at 310.93 K\nP/MPa,x1\nn-Butane (2)\n3.545,0.16\n6.228,0.287\nPropane (2)\n3,0.1"
    assert [point.compounds[1] for point in read(text).points] == ["n-Butane", "n-Butane", "Propane"]
    result = fit(definition("methane", "n-butane"), read(text), "kij")
    assert any("Left out 1 points" in note and "Propane" in note for note in result.notes)


@pytest.mark.parametrize(
    ("text", "compounds", "x"),
    [
        ("{(1-x2) water + x2 ethanol}\nT/K,P/bar,x\n355,1,0.3", ("ethanol", "water"), (0.3,)),
        ("x2 = mole fraction of ethanol\nT/K,P/bar,x2\n355,1,0.3", ("ethanol",), (0.3,)),
        ("Water (1) + ethanol (2)\nT/K,P/bar,x_EtOH\n355,1,0.3", ("EtOH", "Water"), (0.3,)),
        ("T/K,P/bar,x1 (water),x2 (ethanol)\n355,1,0.3,0.7", ("water", "ethanol"), (0.3,)),
        ("Manometer filled with mercury\nT/K,P/bar\n351,1", (), ()),
        ("run,T/K,P/bar,x1\nx = 0.3 (1),355,1,0.3", (), (0.3,)),
        ("Vapour pressure of ethanol\nT/K,P/bar\n351,1", ("ethanol",), ()),
    ],
)
def test_a_caption_and_the_headings_together(text, compounds, x):
    (point,) = read(text).points
    assert (point.compounds, point.x[:1]) == (compounds, x)


@pytest.mark.parametrize(
    "text",
    [
        "Ethanol (1) + water (2), in mass fractions\nT/K,P/bar,x1,y1\n355,1,0.5,0.8",
        "Ethanol (1) + water (2)\nT/K,P/bar,x1,y1\n355,1,50,80\nCompositions are in wt%",
        "Ethanol (1) + water (2)\nT/K,P/bar,w1,y1 [wt%]\n355,1,0.5,80",
        "compound1,compound2,T/K,P/bar,x1 [wt%],y1 [mass fraction]\nethanol,water,355,1,50,0.8",
        "Ethanol (1) + water (2): mass fraction w1, mole fraction x1\nT/K,P/bar,w1,x1,y1\n355,1,.5,.28112,.61001",
    ],
)
def test_mass_fractions_become_mole_fractions(text):
    (point,) = read(text).points
    ethanol, water = 46.068, 18.015
    expected = [w / ethanol / (w / ethanol + (1 - w) / water) for w in (0.5, 0.8)]
    assert [point.x[0], point.y[0]] == pytest.approx(expected, abs=2e-5)


def test_a_caption_may_say_what_was_measured():
    assert read("Cloud points at 1 bar\nT/K,x1\n300,0.3").points[0].kind == "liquid_liquid"
    assert read("Critical points\nT/K,P/bar,x1\n300,90,0.3").points[0].kind == "critical"
    assert read("Density and viscosity at 1 bar\nT/K,x1,rho [kg/m3]\n300,0.3,900").points[0].kind == "density"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("At 50 kPa\n" + BY_WATER, r"line 1: 'At 50 kPa' contradicts line 3, where P is 101300 Pa"),
        ("T = 368.7 K\n" + BY_WATER, "contradicts line 4, where T is 362.2 K"),
        (f"At 1 bar\n{BY_ETHANOL}P = 2 bar", "line 8: 'P = 2 bar' contradicts 'At 1 bar'"),
        ("At 300 K\nP/bar,x1\nT = 310 K\n1,0.2", "contradicts 'T = 310 K'"),
        ("At 300, 310 and 320 K\nP/bar,x1\n1,0.2", "has no temperature"),
        ("Up to 320 K\nP/bar,x1\n1,0.2", "has no temperature"),
        ("P/bar,x1\nT = 300 K\n1,0.2\nT = 310\n2,0.2", "line 4: 'T = 310' is no row of numbers"),
        ("T/K,P/bar,x1\n300,1,0.2\nWith salt\n300,2,0.2", "'With salt' is no row of numbers"),
        ("Ethanol + water with 10 wt% NaCl\n" + BY_WATER, "amount of 'NaCl'"),
        (f"Water (1) + ethanol (2)\n{BY_WATER}1 = ethanol", "contradicts 'Water' as compound 1"),
        ("Water (1) + ethanol (2)\ncompound1,T/K,P/bar,x1\nethanol,355,1,0.3", "compound 1 is 'ethanol'"),
        ("Water (1) + ethanol (2)\nT/K,P/bar,x_methanol\n355,1,0.3", "does not name 'methanol'"),
        ("Water (1) + ethanol (2) and water (1) + methanol (2)\n" + BY_WATER, "several systems"),
        ("In mass fractions\n" + BY_WATER, "unless the table names all its compounds"),
        ("In mass fractions\nT/K,P/bar,x1 [mol%]\n355,1,30", "contradicts the column"),
        ("Water (1) + ethanol (2), vol%\n" + BY_WATER, "must be mole fractions"),
        ("Pressures are gauge\n" + BY_WATER, "Write a unit such as barg"),
        ("Solid-liquid equilibria at 0.1 MPa\nT/K,x1\n260,0.1", "is not about bubble points"),
        ("Dew points\nT/K,P/bar,x1\n300,1,0.1", "is not about bubble points"),
    ],
)
def test_a_caption_that_cannot_be_followed_stops_the_run(text, message):
    with pytest.raises(InvalidInput, match=message):
        read(text)


@pytest.mark.parametrize("title", ["Methanol (1) + water (2)", "Methanol + water", "Oil A (1) + water (2)"])
def test_a_title_of_other_compounds_stops_the_fit_even_beside_good_points(title):
    other = read(f"{title}\nT/K,P/kPa,x1\n373.1,101.3,0\n350,101.3,0.3")
    with pytest.raises(InvalidInput, match=r"line 3 is of .* caption says, but the package has no '(Methanol|Oil A)'"):
        fit(ETHANOL_WATER, [read("Water (1) + ethanol (2)\n" + BY_WATER), other])


@pytest.mark.parametrize("headings", ["x_C1,y_C1", "x_CH4,y_CH4", "xC1,yC1", "x_c1,y_c1", "X C1,Y C1", "xCH4,yCH4"])
def test_carbon_numbers_name_compounds(headings):
    rows = "\n310.93,35.45,0.160,0.84\n310.93,62.28,0.287,0.87"
    package = definition("n-butane", "methane")
    named = fit(package, read(f"T/K,P/bar,{headings}{rows}"), "kij")
    plain = fit(package, read(f"T/K,P/bar,x2,y2{rows}"), "kij")
    assert {each.kind for each in named.deviations} == {"bubble"}
    assert named.parameters[0].after == pytest.approx(plain.parameters[0].after, abs=1e-9)


def test_a_lone_fraction_near_one_is_still_of_a_mixture():
    result = fit(ETHANOL_WATER, read("T/K,P/kPa,x_water\n371.9,101.3,0.995\n362.2,101.3,0.93\n353.9,101.3,0.6"))
    assert (result.deviations[0].kind, result.deviations[0].x) == ("bubble", pytest.approx((0.005, 0.995)))


def test_a_server_reads_and_matches_captions_alike(client):
    text = "Water (1) + ethanol (2)\n" + BY_WATER
    remote = client.fit(ETHANOL_WATER, client.read_measurements(text))
    assert remote.objective_before == pytest.approx(0.30, abs=0.01)
    with pytest.raises(InvalidInput, match="package has no 'Water'"):
        client.fit({"compounds": ["methanol", "ethanol"]}, client.read_measurements(text))


def test_a_diagram_gets_the_points_by_its_own_first_compound():
    compounds = Package.from_dict(ETHANOL_WATER).freeze()["compounds"]
    measured = binary_points(read("Water (1) + ethanol (2)\n" + BY_WATER), ["ethanol", "water"], compounds)
    assert measured.x1 == pytest.approx([0.02, 0.07, 0.17, 0.40, 0.68])


def test_several_carbon_numbers_in_rows():
    (point,) = measurements([{"T": 300.0, "P": 4e6, "x_C1": 0.2, "x_C2": 0.3, "x_C3": 0.4, "x_C10": 0.1}]).points
    assert (point.kind, point.compounds, point.x) == ("bubble", ("C1", "C2", "C3", "C10"), (0.2, 0.3, 0.4, 0.1))


@pytest.mark.parametrize("heading", ["xc", "xc1", "x_c", "xc_1", "Xc1"])
def test_critical_compositions_keep_their_spellings(heading):
    (point,) = read(f"T/K,P/bar,{heading}\n350,110,0.6").points
    assert (point.kind, point.compounds, point.x) == ("critical", (), (0.6,))


def test_a_small_c_is_methane_unless_the_point_is_critical():
    (bubble,), (critical,) = (read(f"{state},x_c1\n350,110,0.6").points for state in ("T/K,P/bar", "Tc/K,Pc/bar"))
    assert (bubble.kind, bubble.compounds, critical.kind, critical.x) == ("bubble", ("c1",), "critical", (0.6,))


@pytest.mark.parametrize(
    "text",
    [
        "T/K,P/kPa,x(1),y(1)\n362.2,101.3,0.93,0.61",
        "Table 2\nT (K) P/kPa x1 y1\n362.2 101.3 0.93 0.61",
        "Texp/K,Pexp/kPa,x1exp,y1^exp\n362.2,101.3,0.93,0.61",
        "Tb/K,P/kPa,Liquid mole fraction,Vapour-phase mole fraction\n362.2,101.3,0.93,0.61",
        "T/K,Tb/K,P/kPa,x1,y1\n362.2 ± 0.1,373.1,101.3 +/- 0.1,0.93(1),0.61±0.02",
    ],
)
def test_other_headings_and_cells_of_journals(text):
    (point,) = read(text).points
    assert (point.T, point.P, *point.x, *point.y) == pytest.approx((362.2, 101300.0, 0.93, 0.61))


@pytest.mark.parametrize("basis", ["Massenanteile", "fractions massiques"])
def test_other_languages_say_by_mass(basis):
    stated, plain = (read(f"Water (1) + ethanol (2), {each}\n{BY_WATER}") for each in (basis, "mass fractions"))
    assert stated.points == plain.points


def test_single_spaces_do_not_show_an_empty_cell():
    with pytest.raises(InvalidInput, match="spaces do not show which cell is empty"):
        read("T/K P/kPa x1 y1\n362.2 101.3 0.93 0.61\n357.3 0.83 0.49")


def test_seventeen_compounds_are_all_read():
    x = [n / 153 for n in range(1, 18)]
    text = f"T/K,P/bar,{','.join(f'x{n}' for n in range(1, 18))}\n300,1,{','.join(map(repr, x))}"
    assert read(text).points[0].x == tuple(x)
