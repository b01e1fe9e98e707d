"""What a laboratory writes above and below a fluid's analysis."""

import pytest

from tieline import InvalidInput
from tieline.files.text import Content
from tieline.petroleum import read_analysis

TABLE = "Component,Composition\nC1,60\nC3,10\nC7+,30\n"


def read(text):
    return read_analysis(Content(text, "fluid.csv"))


@pytest.mark.parametrize(
    ("title", "basis"), [("Well stream, weight %\n", "mass"), ("In mole percent\n", "mole"), ("", "mole")]
)
def test_a_title_gives_the_basis_that_the_heading_leaves_open(title, basis):
    analysis = read(title + TABLE)
    assert analysis.basis == basis
    assert f"took the amounts as by {basis}" in analysis.notes[0]


@pytest.mark.parametrize(
    "text",
    [
        "C7+ molecular weight: 218\nC7+ specific gravity: 0.85\n" + TABLE,
        TABLE + "C7+ MW,218\nC7+ SG,0.85",
        TABLE + "Heptanes plus: MW = 218 g/mol, API = 34.97",
        TABLE.replace(",", ";") + "Molar mass of C7+;218,0\nDensity of C7+ [kg/m3];849,2",
    ],
)
def test_the_plus_fraction_may_be_described_beside_the_table(text):
    *_, plus = rows = read(text).rows
    assert (len(rows), plus.molar_mass, plus.sg) == (3, pytest.approx(218), pytest.approx(0.85, abs=1e-4))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("By volume\n" + TABLE, "not by volume"),
        ("Mole % and weight %\n" + TABLE, "mentions mass and mole"),
        ("C7+ MW: 218\nComponent,Mole %,MW\nC1,70,\nC7+,30,190", "molar_mass = 218, and another line 190"),
    ],
)
def test_a_caption_that_cannot_be_followed_stops_the_run(text, message):
    with pytest.raises(InvalidInput, match=message):
        read(text)
