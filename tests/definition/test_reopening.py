"""A frozen package that is opened again: untouched, edited, or with a compound added."""

import json
import pickle
import tomllib

import numpy as np
import pytest
import tomli_w

import tieline
from tests.releases.test_releases import RELEASES, recorded
from tieline.package.resolve import document as resolving
from tieline.package.resolve.document import resolve
from tieline_api.notices import caution

CUT = {"name": "cut", "tb": 450.0, "sg": 0.8}
CO2_STREAM = {"compounds": ["CO2", "N2", "O2", "Ar", "H2", "CO", "NO", "NO2", "SO2", "water"]}


@pytest.fixture(scope="module")
def released():
    return {name: facts["frozen"] for name, facts in recorded(RELEASES[0], "packages").items()}


def frozen(*compounds, **model):
    """As it is read from a file."""
    return tomllib.loads(tomli_w.dumps(resolve({"compounds": compounds, "model": model}).freeze()))


def without_checks(document):
    """As the first release wrote it."""
    return {key: value for key, value in document.items() if key not in ("checks", "warning_details")}


def of_code(package, code):
    return [each for each in package.warnings if each.code == code]


def kinds(warnings):
    return [(each, each.code, each.weight) for each in warnings]


def fitted_kij():
    points = {"T": [250.0, 270.0], "P": [60e5, 55e5], "x1": [0.42, 0.33]}
    return tieline.fit({"compounds": ["methane", "n-butane"]}, points, "kij").definition


def test_a_stream_of_many_gases_has_few_warnings_with_the_weightiest_first():
    warnings = resolve(CO2_STREAM).warnings
    assert len({each.code for each in warnings}) == len(warnings) <= 6
    assert [each.weight for each in warnings] == sorted((each.weight for each in warnings), reverse=True)
    assert "O2 + H2 (kij = 0, no data)" in " ".join(warnings)


def test_codes_and_weights_survive_a_file_a_pickle_and_a_selection():
    package = tieline.Package.from_dict({"compounds": [*CO2_STREAM["compounds"], "C7"], "warnings": ["Ask Ann."]})
    from_file = tieline.Package.from_dict(json.loads(json.dumps(package.freeze())))
    for again in (from_file, pickle.loads(pickle.dumps(package)), package.select(package.compounds)):
        assert kinds(again.warnings) == kinds(package.warnings)
        assert again.freeze().keys() == package.freeze().keys()


def test_a_deleted_warning_leaves_the_others_their_codes():
    document = resolve(CO2_STREAM).freeze()
    gone = document["warnings"].pop(0)
    assert kinds(resolve(document).warnings) == kinds(each for each in resolve(CO2_STREAM).warnings if each != gone)


@pytest.mark.parametrize("as_written", [dict, without_checks])
def test_later_warnings_change_neither_the_id_nor_the_frozen_form(monkeypatch, as_written):
    document = as_written(frozen("methanol", "hexane"))
    before = resolve(document)
    later = [caution("polar-mixture", "Other words about methanol."), caution("new-kind", "Something new.")]
    monkeypatch.setattr(resolving, "cautions", lambda *_: later)
    after = resolve(document)
    assert (after.id, after.freeze()) == (before.id, document)
    assert set(after.warnings) == {*before.warnings, "Something new."}


def test_the_releases_warnings_get_codes_and_none_is_said_again(released):
    for name, document in released.items():
        stored = document.get("warnings", [])
        old = [each for each in resolve(document).warnings if each in stored]
        new = [each for each in resolve(document).warnings if each not in stored]
        assert len(old) == len(stored), name
        assert not {each.code for each in new} & {"edited-value", "stale-value", *(each.code for each in old)}, name
        assert "other" not in {each.code for each in old}, name


def test_an_edited_kij_is_no_longer_credited_to_the_fit():
    document = fitted_kij()
    assert not of_code(resolve(document), "edited-value")
    document["pairs"][0]["kij"] = 0.05
    package = resolve(document)
    assert "kij of methane + n-butane" in of_code(package, "edited-value")[0]
    assert package.kij.matrix[0, 1] == 0.05
    assert "fitted to" not in package.describe()
    assert resolve(package.freeze()).warnings == package.warnings


def test_an_edit_of_the_releases_fit_or_constants_is_suspected():
    document = without_checks(fitted_kij())
    assert not resolve(document).warnings
    document["pairs"][0]["kij"], document["compounds"][0]["tc"] = 0.05, 195.0
    assert "tc of methane, kij of methane + n-butane" in of_code(resolve(document), "edited-value")[0]


def test_a_value_edited_together_with_its_source_is_believed():
    document = frozen("ethanol", "water", liquid="nrtl")
    document["pairs"][0]["nrtl"] |= {"bij": -20.0, "source": "our laboratory"}
    package = resolve(document)
    assert "our laboratory" in package.describe()
    assert not of_code(package, "edited-value")


def test_an_edited_constant_is_given_and_its_shift_is_out_of_date():
    document = frozen("methane", "hexane")
    document["compounds"][1]["tc"] = 515.0
    package = resolve(document)
    assert (package.compounds[1].sources["tc"], package.compounds[1].sources["pc"]) == (
        "given",
        package.compounds[0].sources["pc"],
    )
    assert "hexane: after an edit of tc, the values of shift disagree" in of_code(package, "stale-value")[0]


def test_an_edited_equation_outdates_what_was_matched_to_it():
    document = frozen(CUT, eos="pr76")
    document["model"] |= {"eos": "srk", "alpha": None}
    assert "edit of eos, the values of omega, shift" in of_code(resolve(document), "stale-value")[0]


@pytest.mark.parametrize("as_written", [dict, without_checks])
@pytest.mark.parametrize("edit", [{"tb": 500.0}, {"sg": 0.85}])
def test_a_cut_with_a_new_boiling_point_or_gravity_is_not_credited_to_twu(as_written, edit):
    document = as_written(frozen("methane", CUT))
    cut = document["compounds"][1]
    cut |= edit
    package = resolve(document)
    assert "molar_mass, omega, pc, shift, tc" in of_code(package, "stale-value")[0]
    assert "Twu" not in str(package.compounds[1].sources)
    assert package.compounds[1].tc == cut["tc"]

    for key in cut["sources"]:  # as the warning advises
        del cut[key]
    mended, fresh = resolve(document), resolve({"compounds": ["methane", CUT | edit]})
    assert mended.freeze()["compounds"] == fresh.freeze()["compounds"]


def test_other_amounts_names_and_order_are_no_edits():
    document = frozen({"name": "methane", "amount": 1}, CUT | {"amount": 1}) | {"name": "renamed"}
    document["compounds"][0]["amount"] = 3
    document["compounds"].reverse()
    assert not resolve(document).warnings


@pytest.mark.parametrize("as_written", [dict, without_checks])
def test_a_compound_added_to_a_fitted_package_gets_the_defaults(as_written):
    document = as_written(fitted_kij())
    package = resolve(document | {"compounds": [*document["compounds"], "CO2"]})
    fresh = resolve({"compounds": ["methane", "n-butane", "CO2"], "pairs": document["pairs"]})
    assert package.kij.blocks() == fresh.kij.blocks()
    assert package.shifts == fresh.shifts
    assert resolve(package.freeze()).kij.blocks() == fresh.kij.blocks()


@pytest.mark.parametrize("as_written", [dict, without_checks])
@pytest.mark.parametrize("model", [{}, {"eos": "srk"}, {"eos": "bwrs"}, {"liquid": "nrtl"}, {"kij": "zero"}])
def test_so_it_does_in_any_frozen_package(as_written, model):
    old, new = ["methane", "hexane", CUT], ["water", "CO2"]
    document = as_written(frozen(*old, **model))
    package = resolve(document | {"compounds": [*document["compounds"], *new]})
    fresh = resolve({"compounds": [*old, *new], "model": model})
    assert package.kij.blocks() == fresh.kij.blocks()
    assert np.array_equal(resolve(package.freeze()).kij.matrix, fresh.kij.matrix)


def test_a_compound_pasted_from_another_frozen_file_gets_them_too():
    document = frozen("propane", CUT)
    document["compounds"] += frozen("CO2")["compounds"]
    assert resolve(document).kij.blocks() == resolve({"compounds": ["propane", CUT, "CO2"]}).kij.blocks()


@pytest.mark.parametrize("as_written", [dict, without_checks])
def test_shifts_that_were_switched_off_stay_off(as_written):
    document = as_written(frozen("propane"))
    document["model"]["volume_shift"] = "none"
    assert resolve(document | {"compounds": [*document["compounds"], "CO2"]}).shifts is None
