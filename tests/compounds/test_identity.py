import pytest

from tieline.compounds import tables
from tieline.compounds.identity import identify
from tieline.compounds.shorthand import CAS_OF_SHORTHAND
from tieline_api.errors import InvalidInput


@pytest.mark.parametrize(
    ("cas", "names"),
    [
        ("74-82-8", ["methane", " Methane ", "C1", "c1", "CH4", "74-82-8"]),
        ("630-08-0", ["CO", "carbon monoxide", "Carbon_Monoxide"]),
        ("124-38-9", ["CO2", "co2", "CO₂"]),
        ("7783-06-4", ["H2S", "hydrogen sulfide"]),
        ("75-28-5", ["iC4", "i-C4", "isobutane", "i-Butane"]),
        ("106-97-8", ["nC4", "n-C4", "n-butane", "butane"]),
        ("124-18-5", ["nC10", "n\N{EN DASH}decane"]),
        ("71-23-8", ["n-propanol", "1-propanol"]),
        ("811-97-2", ["R134a", "R-134a"]),
        ("7667-80-3", ["nC60"]),
        ("470-82-6", ["470-82-6", "eucalyptol"]),
    ],
)
def test_plain_names(cas, names):
    assert {(identify(name).identity.cas, identify(name).certain) for name in names} == {(cas, True)}


@pytest.mark.parametrize(("name", "cas"), [("toluol", "108-88-3"), ("C7", "142-82-5"), ("C6H6", "71-43-2")])
def test_a_match_that_could_be_mistaken_says_so(name, cas):
    match = identify(name)
    assert (match.identity.cas, match.certain) == (cas, False)


def test_all_shorthand_leads_to_a_compound_with_data():
    for spelling, cas in CAS_OF_SHORTHAND.items():
        assert identify(spelling).identity.cas == cas
        assert tables.has_critical_point(cas)


@pytest.mark.parametrize(
    ("formula", "one", "other"), [("C4H10", "isobutane", " butane"), ("c2h6o", "ethanol", "ether")]
)
def test_an_ambiguous_formula_lists_its_isomers(formula, one, other):
    with pytest.raises(InvalidInput, match="ambiguous") as raised:
        identify(formula)
    assert one in str(raised.value)
    assert other in str(raised.value)


@pytest.mark.parametrize(("typed", "meant"), [("metane", "methane"), ("carbon dioxyde", "carbon dioxide")])
def test_a_misspelt_name_suggests_the_right_one_first(typed, meant):
    with pytest.raises(InvalidInput, match=f"Did you mean '{meant}'"):
        identify(typed)


@pytest.mark.parametrize("name", ["C7+", "C7-C12", "C10 plus", "PC1", "natural gas", "benzine", "hexanes", "air"])
def test_a_cut_or_a_stream_is_never_taken_for_a_compound(name):
    with pytest.raises(InvalidInput, match="mixture or a cut"):
        identify(name)


def test_an_element_is_not_taken_for_its_hydride():
    with pytest.raises(InvalidInput, match="no compound is known"):
        identify("sulfur")


def test_common_names_leave_the_large_index_unread(monkeypatch):
    searched = []
    monkeypatch.setattr(tables, "search_file", lambda *arguments: searched.append(arguments) or [])
    for name in ("methane", "nC20", "water", "toluene", "MEG", "n-butylbenzene", "propylene", "ethyl mercaptan"):
        identify(name)
    assert searched == []
