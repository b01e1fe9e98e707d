"""What a form offers: compounds, models, units, and a package's sources."""

import pytest

from tests.server.json_calls import post
from tieline import InvalidInput, Package
from tieline.compounds.identity import identify


@pytest.mark.parametrize(
    ("query", "cas"),
    [
        ("meth", "74-82-8"),
        ("but", "106-97-8"),
        ("  C1 ", "74-82-8"),
        ("iC4", "75-28-5"),
        ("n-hex", "110-54-3"),
        ("H\N{SUBSCRIPT TWO}S", "7783-06-4"),
        ("7732-1", "7732-18-5"),
        ("R134a", "811-97-2"),
        ("glycol", "107-21-1"),
        ("CH3COCH3", "67-64-1"),
        ("tolune", "108-88-3"),
    ],
)
def test_the_compound_that_was_meant_comes_first(client, query, cas):
    assert client.search_compounds(query)[0].cas == cas


def test_a_formula_finds_its_isomers_and_a_word_its_family(client):
    assert {(each.cas, each.formula) for each in client.search_compounds("c4h10", 2)} == {
        ("106-97-8", "C4H10"),
        ("75-28-5", "C4H10"),
    }
    assert {each.name for each in client.search_compounds("xylene", 3)} == {"o-xylene", "m-xylene", "p-xylene"}
    assert client.search_compounds("water")[0].molar_mass == pytest.approx(18.015, abs=1e-3)


@pytest.mark.parametrize("query", ["a", "pent", "cyclo", "C8H", "chlor", "acid"])
def test_each_name_that_is_found_means_its_compound(client, query):
    found = client.search_compounds(query, 50)
    assert len(found) == len({each.cas for each in found}) == 50
    assert [identify(each.name).identity.cas for each in found] == [each.cas for each in found]


def test_a_search_is_bounded_and_offers_no_compound_for_a_mixture(server, client):
    for query in (" ", "natural gas", "C7+", "\t\n\0", "<img src=x>"):
        assert client.search_compounds(query) == []
    with pytest.raises(InvalidInput, match="200 characters"):
        client.search_compounds("a" * 201)
    for limit in (0, 51):
        assert post(server, "SearchCompounds", {"query": "a", "limit": limit}).error["field"] == "limit"


def test_the_models_on_offer_are_those_that_a_definition_takes(server):
    keys = {each["key"]: each for each in post(server, "ListModels").json["keys"]}
    assert {key: each["default_id"] for key, each in keys.items() if each["default_id"]} == {
        "eos": "pr78",
        "mixing": "vdw1f",
        "kij": "auto",
        "volume_shift": "auto",
    }
    assert {"raoult", "nrtl", "unifac"} <= {option["id"] for option in keys["liquid"]["options"]}
    for key, each in keys.items():
        with pytest.raises(InvalidInput) as caught:
            Package.from_dict({"compounds": ["C1"], "model": {key: "?"}})
        assert all(option["id"] in str(caught.value) for option in each["options"])


def test_units_have_their_defined_sizes_and_can_be_typed(server):
    kinds = post(server, "ListUnitsOfMeasure").json["kinds"]
    assert {(each["units"][0]["scale"], each["units"][0]["offset"]) for each in kinds} == {(1, 0)}
    in_si = {(each["kind"], u["name"]): 60 * u["scale"] + u["offset"] for each in kinds for u in each["units"]}
    for unit, expected in {
        ("temperature", "degF"): 288.705556,
        ("temperature_difference", "degF"): 33.333333,
        ("pressure", "barg"): 6_101_325,
        ("pressure", "psia"): 60 * 6894.757,
        ("mass_energy", "Btu/lb"): 60 * 2326,
        ("viscosity", "cP"): 0.06,
        ("thermal_conductivity", "Btu/(h ft degR)"): 60 * 1.730735,
    }.items():
        assert in_si[unit] == pytest.approx(expected, rel=1e-6)
    typed = [{"kind": kind, "text": f"60 {name}"} for kind, name in in_si]
    values = post(server, "ConvertQuantities", {"quantities": typed}).json["values"]
    assert values == pytest.approx(list(in_si.values()), rel=1e-14)


@pytest.mark.parametrize(
    ("quantity", "field"),
    [
        ({"kind": "pressure", "text": "60 degC", "field": "P"}, "P"),
        ({"kind": "pressure", "text": "1,5 bar"}, "quantities[0]"),
        ({"kind": "presure", "text": "1"}, "quantities[0].kind"),
    ],
)
def test_a_quantity_that_cannot_be_read_names_its_field(server, quantity, field):
    assert post(server, "ConvertQuantities", {"quantities": [quantity]}).error["field"] == field


def test_the_tables_of_a_description_say_what_its_text_says(server, client):
    lpg = client.package("lpg")
    sections = post(server, "DescribePropertyPackage", {"package": "lpg"}).json["sections"]
    assert tuple(each["compound"] for each in sections if each["compound"]) == lpg.compounds
    words = [
        word
        for each in sections
        for text in (each["title"], *(cell for row in each["rows"] for cell in row.values()))
        for word in text.split()
    ]
    assert " ".join(words) in " ".join(lpg.describe().split())
    assert "E-PPR78" in str(sections[len(lpg.compounds) + 1 :])


def test_names_are_matched_to_a_packages_compounds(server):
    package = {"definition_json": '{"compounds": ["C1", "iC4", "nC4"]}'}
    reply = post(server, "MatchCompounds", {"package": package, "names": ["methane", "R600", "C4", "water"]})
    methane, butane, both, water = reply.json["matches"]
    assert [(each["compound_id"], each["index"]) for each in (methane, butane)] == [("C1", 0), ("nC4", 2)]
    assert "ambiguous" in both["refusal"]
    assert "index" not in both | water
    assert post(server, "MatchCompounds", {"package": package, "names": ["a"] * 1001}).error["field"] == "names"
