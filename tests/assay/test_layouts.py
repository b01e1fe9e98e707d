"""Assays as oil companies publish them: summary sheets, and tables of cuts. The figures are made up."""

import csv
import io
import re

import pytest

from tieline import InvalidInput
from tieline.files.text import Content
from tieline.files.writer import workbook_bytes
from tieline.petroleum import characterize, read_assay

SUMMARY = """Example Oil Company,,,
,,,
SAMPLE01,Whole crude,Kerosene 330 - 480F,Diesel 480 - 650F
"Cut volume, %",100,15.0,17.0
"API Gravity,  ",34.0,44.0,33.0
"Sulfur, wt%",0.9,0.1,0.6
"Distillation type, TBP",,,
"IBP, F",-40,331,481
"5 vol%, F",110,337,488
"10 vol%, F",180,345,497
"30 vol%, F",370,375,531
"50 vol%, F",575,405,565
"70 vol%, F",790,435,598
"90 vol%, F",1100,465,632
"""
PLAIN = "API gravity: 34\nvol%,TBP [F]\n0,-40\n5,110\n10,180\n30,370\n50,575\n70,790\n90,1100\n"
RANGES = """API gravity: 35
Cut (°C),Yield (wt%)
C5-65,4.5
65-100,5.2
100-150,9.1
150-200,8.5
200-250,8.8
250-300,9.5
300-350,9.2
350-450,16.0
450-550,12.0
550+,15.0
"""
# The yields add up to 97.8 %, and the first cut starts at C5: the other 2.2 % is the gas.
RUNNING = "API gravity: 35\nwt%,TBP [C]\n6.7,65\n11.9,100\n21,150\n29.5,200\n38.3,250\n47.8,300\n57,350\n73,450\n85,550"
ACROSS = """,Crude:,Example
,Cut Data,,Atmospheric Cuts,,,,Vacuum Cuts
,Start (°C),IBP,C5,65,150,250,370,370,550
,End (°C),FBP,65,150,250,370,FBP,550,FBP
,Yield (% wt),,3,12,15,22,47,29,18
,Yield (% vol),,4,13.5,16,22,43,27.5,15.5
,Cumulative Yield (% wt),,1,4,16,31,53,53,82
,Density @ 15°C (g/cc),0.863,0.645,0.748,0.810,0.861,0.948,0.915,1.003
,Total Sulphur (% wt),0.6,0,0,0.1,0.4,1,0.7,1.5
"""


def read(text, **options):
    return read_assay(Content(text, "lab.csv"), **options)


def assert_same_oil(assay, expected):
    for key in ("percent", "temperature", "sg"):
        assert assay[key] == pytest.approx(expected[key]), key
    assert [assay.get(key) for key in ("curve", "basis")] == [expected.get(key) for key in ("curve", "basis")]


def cells_of(text):
    return list(csv.reader(io.StringIO(text)))


def as_text(rows, delimiter=","):
    written = io.StringIO()
    csv.writer(written, delimiter=delimiter).writerows(rows)
    return written.getvalue()


def transposed(text, titles):
    rows = cells_of(text)
    return as_text([*rows[:titles], *zip(*rows[titles:], strict=True)])


SAVED = {
    "as it is": lambda text: text,
    "decimal commas": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", as_text(cells_of(text), ";")).encode("cp1252"),
    "utf-16": lambda text: as_text(cells_of(text), "\t").encode("utf-16"),
    "xlsx": lambda text: workbook_bytes(
        {"Assay": [[float(c) if re.fullmatch(r"-?[\d.]+", c) else c for c in row] for row in cells_of(text)]}
    ),
}


@pytest.mark.parametrize("save", SAVED)
@pytest.mark.parametrize(
    ("text", "plain"),
    [(SUMMARY, PLAIN), (RANGES, RUNNING), (transposed(RANGES, 1), RUNNING), (transposed(PLAIN, 1), PLAIN)],
    ids=["summary", "ranges", "ranges across", "curve across"],
)
def test_a_layout_gives_the_oil_of_the_plain_curve(text, plain, save):
    assay = read(SAVED[save](text))
    assert_same_oil(assay, read(plain))
    assert "density_curve" not in assay


@pytest.mark.parametrize(
    "text",
    [
        as_text([row[0], *row[:0:-1]] for row in cells_of(SUMMARY)),
        as_text(row[:2] for row in cells_of(SUMMARY)).replace("Whole crude", "Blend 7"),
        re.sub(r'"(\d+) vol%, F"', r"\1% vol recovered (°F)", SUMMARY),
        re.sub(r', F"', '"', SUMMARY).replace("Distillation type, TBP", "TBP distillation, °F"),
        re.sub(r'"(\d+) vol%, F"', r"T\1 [degF]", SUMMARY).replace("Distillation type, TBP", "TBP by volume"),
        "Property,Unit,Min,Result\nAPI gravity,,30,34\n"
        + "".join(f"TBP {x} vol%,°F,1,{T}\n" for x, T in cells_of(PLAIN)[2:]),
        PLAIN.removeprefix("API gravity: 34\n") + "API gravity:,34",
        SUMMARY.replace("Whole crude", "Whole crude - 200 to 1499"),
        SUMMARY.replace("Whole crude", "Total"),
    ],
)
def test_other_summaries(text):
    assert_same_oil(read(text), read(PLAIN))


def test_a_summary_with_two_curves():
    text = SUMMARY + "ASTM D86\n" + "".join(f'"{x} vol%, C",{100 + x}\n' for x in (0, 10, 50, 90, 100))
    assert_same_oil(read(text), read(PLAIN))
    assert read(text, curve="d86")["temperature"][0] == pytest.approx(373.15)


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("-", "\N{EN DASH}"),
        lambda text: text.replace("-", " to ").replace("550+", ">550"),
        lambda text: text.replace("C5-65", "IBP - 65").replace("550+", "550-FBP"),
        lambda text: text.replace("C5-65", "<65").replace("550+", "Vacuum residue"),
        lambda text: text.replace("C5-65", "Gas (C1-C4),2.2\nC5-65") + "Total,100",
        lambda text: text.replace("65-100", "Light naphtha (65-100)").replace("Cut (°C)", '"TBP range, °C"'),
        lambda text: re.sub(r"(?<=[\d+]),", " °C,", text).replace("Cut (°C)", "Fraction"),
        lambda text: text.replace("Cut (°C),Yield (wt%)", "Boiling range,Yield\n°C,% m/m"),
        lambda text: text.replace("Yield (wt%)", "Ausbeute (Gew.-%)"),
        lambda text: "\n".join(text.splitlines()[:2] + text.splitlines()[:1:-1]),
        lambda text: (
            as_text(zip(*cells_of(text.replace("(wt%)", "(wt%)\nWhole crude,100"))[1:], strict=True))
            + "\nAPI gravity,35"
        ),
        lambda text: text.replace("350-450", "350+,43\n350-450"),
        lambda text: re.sub(r"\n(?=[C\d])", "\nName,", text),
        lambda text: text.replace("API gravity: 35\n", "").replace("(wt%)", "(wt%),API\nWhole crude,100,35"),
    ],
)
def test_other_ways_to_write_ranges(change):
    assert_same_oil(read(change(RANGES)), read(RUNNING))


def test_ranges_with_running_totals():
    ranges = [row[0] for row in cells_of(RANGES)[2:]]
    totals = [*(row[0] for row in cells_of(RUNNING)[2:]), 100]
    text = "API gravity: 35\nCut (°C),Cumulative wt%\n" + as_text(zip(ranges, totals, strict=True))
    assert_same_oil(read(text), read(RUNNING))


@pytest.mark.parametrize(
    ("text", "said", "last"),
    [
        (RANGES, "add up to 97.8 %; took the missing 2.2 % as lighter", 85.0),
        (RANGES.replace("15.0", "18.2"), "add up to 101 %; took the excess off", 82.8),
        (RANGES.replace("550+,15.0", ""), "add up to 82.8 %; took the rest as the residue", 82.8),
    ],
)
def test_yields_that_miss_the_whole_are_reported(text, said, last):
    assay = read(text)
    assert said in " ".join(assay["notes"])
    assert assay["percent"][-1] == pytest.approx(last)


@pytest.mark.parametrize("save", SAVED)
def test_cuts_across_with_totals_at_their_starts(save):
    assay = read(SAVED[save](ACROSS), basis="mass")
    assert (assay["name"], assay["percent"]) == ("Example", [4, 16, 31, 53, 82])
    assert assay["temperature"] == pytest.approx([338.15, 423.15, 523.15, 643.15, 823.15])
    assert assay["sg"] == pytest.approx(0.863, abs=1e-3)
    assert assay["density_curve"]["percent"] == pytest.approx([2.5, 10, 23.5, 42, 67.5, 91])


def test_the_cuts_of_a_summary_get_their_gravities():
    cuts = characterize(**read(ACROSS), cuts=[338.15, 423.15, 523.15, 643.15, 823.15]).cuts
    assert [cut.sg for cut in cuts[1:]] == pytest.approx([0.748, 0.810, 0.861, 0.915, 1.003], abs=0.012)
    assert "density_curve" not in read(ACROSS, gravity="watson")
    assert "did not use the cuts' gravities" in read(SUMMARY)["notes"][-1]


def test_the_cuts_gravities_stand_in_for_a_missing_bulk_gravity():
    text = "Cut [C],vol%,SG\nIBP-100,10,0.68\n100-200,20,0.77\n200-300,20,0.83\n300-400,20,0.88\n"
    text += "400-500,15,0.92\n500+,15,0.98"
    assert characterize(**read(text)).sg == pytest.approx(0.068 + 0.2 * (0.77 + 0.83 + 0.88) + 0.15 * 1.9, abs=0.005)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SUMMARY.replace("Whole crude", "Naphtha"), "3 columns hold a curve"),
        (SUMMARY.replace("575", "57S"), "line 12, column .*not a unit"),
        (SUMMARY.replace("50 vol%, F", "50 vol%, C"), "one unit and one basis"),
        (RANGES.replace(" (°C)", ""), "the unit is missing"),
        (RANGES.replace("100-150,9.1\n", ""), "line 5, .*does not start where"),
        (RANGES.replace("100-150", "100-150 °F"), "Keep one unit"),
        (RANGES.replace("100-150", "100 150"), "is no boiling range"),
        (RANGES.replace("16.0", "26.0"), "add up to 107.8 %"),
        (RANGES.replace("C5-65", "IBP-65").replace("16.0", "6.0"), "add up to 87.8 %"),
        (ACROSS.replace(",22,43,", ",2z,43,"), r"column 7, row 'Yield \(% vol\)'"),
    ],
)
def test_a_faulty_sheet_is_refused_with_its_place(text, message):
    with pytest.raises(InvalidInput, match=message):
        read(text)
