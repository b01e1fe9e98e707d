"""Refrigerant numbers, abbreviations and trade names, against CoolProp, `chemicals` and ASHRAE's numbering rule."""

import re

import CoolProp.CoolProp as CP
import pytest

import tieline
from tieline.compounds import tables
from tieline.compounds.formula import atoms
from tieline.compounds.identity import find_by_cas, identify
from tieline.compounds.search import search_compounds
from tieline.compounds.trade_names import meanings
from tieline_api.errors import InvalidInput

ROWS = tables.bundled_rows("names.csv")


@pytest.mark.parametrize(
    ("cas", "names"),
    [
        ("7732-18-5", ["R718", "R-718", "r 718"]),
        ("124-38-9", ["R744", "CarbonDioxide"]),
        ("74-98-6", ["R290", "HC-290"]),
        ("7664-41-7", ["R717", "Refrigerant 717"]),
        ("811-97-2", ["R 134a", "HFC-134a", "R-134A", "Suva 134a"]),
        ("75-45-6", ["HCFC-22", "Freon 22", "F-22"]),
        ("430-66-0", ["R143"]),
        ("29118-24-9", ["R1234ze(E)", "HFO-1234ze-E"]),
        ("66711-86-2", ["R1336mzz(E)"]),
        ("115-10-6", ["R-E170"]),
        ("57-55-6", ["PG", "MPG", "propylene glycol"]),
        ("929-06-6", ["DGA"]),
        ("124-68-5", ["AMP"]),
        ("109-99-9", ["THF"]),
        ("872-50-4", ["NMP", "nmp"]),
        ("79-20-9", ["methylacetate", "MeOAc"]),
        ("142-82-5", ["n-C7H16"]),
        ("7783-06-4", ["hydrogen sulphide"]),
        ("2099490000-00-0", ["parahydrogen", "para-hydrogen", "p-H2"]),
        ("106-24-1", ["geraniol"]),
    ],
)
def test_a_trade_name_means_its_compound_with_no_doubt(cas, names):
    assert {(identify(name).identity.cas, identify(name).certain) for name in names} == {(cas, True)}


@pytest.mark.parametrize(
    ("name", "cas"), [("R1234ze", "29118-24-9"), ("TEA", "102-71-6"), ("ACN", "75-05-8"), ("Co", "630-08-0")]
)
def test_a_usual_meaning_says_that_it_was_assumed(name, cas):
    assert (identify(name).identity.cas, identify(name).certain) == (cas, False)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("DIPA", "ambiguous.*diisopropanolamine.*diisopropylamine"),
        ("R1336mzz", "ambiguous.*66711-86-2.*692-49-9"),
        ("cresol", "ambiguous.*95-48-7"),
        ("dichloroethylene", "ambiguous.*156-60-5"),
        ("PEG", "no settled meaning.*ethylene glycol"),
        ("E290", "no settled meaning"),
        ("9002-86-2", "no settled meaning"),
        ("R616", "no refrigerant number"),
        ("R407", "Which of R407A, R407B, R407C"),
        ("R729", "mixture"),
    ],
)
def test_a_name_with_no_one_meaning_is_refused(name, words):
    with pytest.raises(InvalidInput, match=words):
        identify(name)


@pytest.mark.parametrize("blend", ["R410A", "R404A", "R407C", "R454B", "R513A"])
def test_a_blend_is_refused_with_its_make_up(blend):
    with pytest.raises(InvalidInput, match="refrigerant blend") as refusal:
        identify(blend)
    amounts, state = re.findall(r"(\S+) = (0\.\d+)", str(refusal.value)), CP.AbstractState("HEOS", f"{blend}.mix")
    numbers = [CP.get_fluid_param_string(fluid, "CAS") for fluid in state.fluid_names()]
    expected = dict(zip(numbers, state.get_mole_fractions(), strict=True))
    assert {identify(name).identity.cas: float(amount) for name, amount in amounts} == pytest.approx(expected, abs=1e-4)


def test_coolprops_pure_refrigerants_have_its_cas_numbers():
    fluids = CP.get_global_param_string("FluidsList").split(",")
    names = [name for fluid in fluids for name in (fluid, *CP.get_fluid_param_string(fluid, "aliases").split(","))]
    numbers = {name: CP.get_fluid_param_string(name, "CAS") for name in names if re.match(r"R[CE]?\d", name)}
    pure = {name: cas for name, cas in numbers.items() if not cas.endswith("PPF")}
    assert len(pure) > 50
    assert {name: identify(name).identity.cas for name in pure} == pure


def test_each_number_has_the_formula_that_chemicals_gives_it():
    for row in ROWS:
        assert atoms(find_by_cas(row["cas"]).formula) == atoms(row["formula"]), row
        assert all(row["cas"] in meanings(name.removesuffix("?")) for name in row["names"].split(";")), row


def test_a_refrigerants_number_counts_its_atoms():
    """The digits are the double bonds, C - 1, H + 1 and F. In the 700 series they are the molar mass."""
    checked = 0
    for row in ROWS:
        if found := re.match(r"R[CE]?(\d+)(?![-\d])", row["names"]):
            number, counts = int(found[1]), atoms(row["formula"])
            if number // 100 == 7:
                assert number - 700 == round(find_by_cas(row["cas"]).molar_mass), row
            elif number // 100 != 6:
                assert f"{number:03}"[-3:] == f"{counts['C'] - 1}{counts['H'] + 1}{counts['F']}", row
            checked += 1
    assert checked > 100


def test_a_cut_may_have_a_name_that_is_also_an_abbreviation():
    cuts = [{"name": name, "tb": 500.0, "sg": 0.82} for name in ("F2", "HF", "D4", "PC")]
    package = tieline.Package.from_dict({"compounds": cuts})
    assert not any("cas" in each for each in package.freeze()["compounds"])
    assert package.find_compound("fluorine") is None


def test_a_package_and_the_search_know_the_trade_names():
    package = tieline.Package.from_dict({"compounds": ["R718", "R290", "PG", "diisopropanolamine"]})
    found = [package.find_compound(name) for name in ("water", "C3", "1,2-propanediol", "DIPA", "R744")]
    assert found == ["R718", "R290", "PG", "diisopropanolamine", None]
    assert [each.cas for each in search_compounds("DIPA", 2)] == ["110-97-4", "108-18-9"]
