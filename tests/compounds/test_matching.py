"""One compound, many names."""

import json
import subprocess
import sys

import pytest

import tieline
from tieline.cli.feed import read_feed
from tieline.compounds import tables
from tieline.compounds.matching import CompoundMatcher
from tieline_api.errors import InvalidInput

OWN = {"tc": 190.6, "pc": 46e5, "omega": 0.011, "cp_ig": 35.0}
CUT = {"name": "C7", "molar_mass": 100.0, "sg": 0.72}


def package_of(*compounds):
    return tieline.Package.from_dict({"compounds": list(compounds)})


@pytest.fixture(scope="module")
def gas():
    return package_of(
        "C1", "water", "methanol", "carbon monoxide", "nitric oxide", "iC4", "n-butane", "pentane", CUT, "ethanol"
    )


@pytest.mark.parametrize(
    ("name", "own"),
    [
        *[(name, "C1") for name in ("C1", "c1", "methane", " Methane ", "CH4", "CH₄", "74-82-8")],
        *[(name, "methanol") for name in ("MeOH", "CH3OH", "CH4O", "methyl alcohol")],
        *[(name, "iC4") for name in ("isobutane", "i-Butane", "2-methylpropane", "R600a")],
        *[(name, "pentane") for name in ("nC5", "C5", "n-Pentane", "C5H12")],
        ("CO", "carbon monoxide"),
        ("NO", "nitric oxide"),
        ("H2O", "water"),
        ("c7", "C7"),
        ("C2H5OH", "ethanol"),
    ],
)
def test_a_compound_is_found_by_any_of_its_names(gas, name, own):
    assert gas.find_compound(name) == own


@pytest.mark.parametrize(
    "name", ["heptane", "nC7", "C7+", "iC5", "ethane", "Co", "No", "CH3OCH3", "Timestamp", "21TI1001.PV", "", "50-00-0"]
)
def test_another_name_finds_nothing_and_scans_nothing(gas, name, monkeypatch):
    monkeypatch.delattr(tables, "search_file")
    assert gas.find_compound(name) is None


@pytest.mark.parametrize("name", ["C4", "C4H10"])
def test_a_name_of_two_compounds_is_refused(gas, name):
    with pytest.raises(InvalidInput, match="could be 'iC4' or 'n-butane'"):
        gas.find_compound(name)


def test_a_loose_synonym_is_refused(gas):
    with pytest.raises(InvalidInput, match="loose synonym of 'methanol'"):
        gas.find_compound("wood alcohol")


def test_own_constants_are_known_by_their_name_if_the_molar_mass_agrees():
    assert package_of({"name": "methane", "molar_mass": 16.04, **OWN}).find_compound("C1") == "methane"
    assert package_of({"name": "methane", "molar_mass": 17.5, **OWN}).find_compound("C1") is None


def test_names_and_numbers_are_enough():
    matcher = CompoundMatcher([{"name": "solvent", "cas": "110-54-3"}, {"name": "CO2"}])
    assert [matcher.find(name) for name in ("nC6", "hexane", "carbon dioxide", "water")] == [0, 0, 1, None]


def test_a_frozen_package_knows_its_compounds_without_the_databases():
    program = """
import json, sys
sys.modules["chemicals"] = sys.modules["thermo"] = None
from tieline.compounds.matching import CompoundMatcher
matcher = CompoundMatcher(json.load(sys.stdin)["compounds"])
print([matcher.find(name) for name in ("methane", "CH4", "nC6", "110-54-3", "R744", "Timestamp")])
"""
    frozen = json.dumps(package_of("C1", "hexane", "carbon dioxide").freeze())
    run = subprocess.run([sys.executable, "-c", program], input=frozen, capture_output=True, text=True)
    assert run.stdout.strip() == "[0, 0, 1, 1, 2, None]", run.stderr


def test_a_feed_on_the_command_line_may_name_an_olefin():
    assert read_feed(["C3==0.4,1,3-butadiene=0.6"]) == {"C3=": 0.4, "1,3-butadiene": 0.6}


def test_another_compound_is_not_taken_for_a_misspelling():
    fluid = tieline.Package.from_dict({"compounds": ["methane", "water"]})
    with pytest.raises(InvalidInput, match="It has methane, water"):
        fluid.select(["ethane"])
    with pytest.raises(InvalidInput, match="Did you mean 'methane'"):
        fluid.select(["methhane"])
