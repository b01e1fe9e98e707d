"""Writing Eclipse 300 files."""

import re

import pytest
from numpy.testing import assert_allclose

from tests.files.eclipse import OIL, edited, package_of
from tieline import NotAvailable, OutOfRange, Package
from tieline.package.eclipse.writer import write_eclipse

CUT = {"name": "C10-C14", "tb": 490.0, "sg": 0.8}
COMPOUNDS = ["methane", "carbon dioxide", "n-pentane", CUT]


def assert_same_phases(first, second, z, T):
    for phase in ("Vapor", "Liquid"):
        ours, theirs = (each.ln_phi(T, 2e6, z, phase).value for each in (first, second))
        assert_allclose(ours, theirs, rtol=0, atol=1e-9)
    assert pytest.approx(second.flash(z, T=T, P=3e7).V, rel=1e-10) == first.flash(z, T=T, P=3e7).V


@pytest.mark.parametrize(
    ("text", "units"),
    [
        *((OIL, units) for units in ("metric", "field", "lab", "pvt-m")),
        (edited(PRCORR=None, SSHIFT=None), "metric"),
        (edited(EOS="SRK"), "metric"),
        (edited(EOS="RK"), "metric"),
        (OIL.replace("0.39", "0.4905"), "metric"),
    ],
    ids=lambda value: value[:6],
)
def test_a_fluid_survives_a_write_and_a_read(text, units):
    first = package_of(text)
    file = write_eclipse(first.freeze(), units=units)
    second = package_of(file.text)
    assert (second.compounds, second.freeze()["model"]) == (first.compounds, first.freeze()["model"])
    assert second.freeze()["description"].endswith("(RTEMP) is 368.15 K.")
    assert not any("with temperature" in warning for warning in file.warnings)
    for T in (300.0, 450.0):
        assert_same_phases(first, second, first.z, T)
        assert pytest.approx(first.flash(T=T, P=5e6).H, rel=1e-7) == second.flash(T=T, P=5e6).H


@pytest.mark.parametrize(
    ("eos", "lost"),
    [
        ("pr78", "the E-PPR78 kij of methane + carbon dioxide"),
        ("pr78", "the volume shift of n-pentane, C10-C14"),
        ("pr-twu95", "the alpha of pr-twu95"),
        ("srk93", "the alpha of srk93"),
    ],
)
def test_what_varies_with_temperature_is_exact_at_the_stated_one(eos, lost):
    package = Package.from_dict({"model": {"eos": eos}, "compounds": COMPOUNDS})
    file = write_eclipse(package.freeze(), T=380.0)
    assert_same_phases(package, package_of(file.text), [0.4, 0.1, 0.2, 0.3], 380.0)
    assert any(lost in warning and warning.endswith("at 380 K.") for warning in file.warnings)

    for_the_surface = re.sub(r"^(BIC|SSHIFT|OMEGAA)\n[^/]*/(?=[\s\S]*^\1S$)", "", file.text, flags=re.MULTILINE)
    for_the_surface = re.sub(r"^(BIC|SSHIFT|OMEGAA)S$", r"\1", for_the_surface, flags=re.MULTILINE)
    assert_same_phases(package, package_of(for_the_surface), [0.4, 0.1, 0.2, 0.3], 519.67 / 1.8)


def test_a_kij_that_is_levelled_off_is_written_as_it_is_used():
    package = Package.from_dict({"model": {"volume_shift": "none"}, "compounds": ["ethylene", "CO2", "n-butane"]})
    T = 0.9 * max(map(float, re.findall(r"levels off below ([\d.]+) K", package.describe())))
    again = package_of(write_eclipse(package.freeze(), T=T).text)
    assert_allclose(*(each.ln_phi(T, 1e7, [1, 1, 1], "Liquid").value for each in (package, again)), rtol=1e-9)


def test_without_a_temperature_the_standard_one_is_taken_and_said():
    file = write_eclipse({"compounds": COMPOUNDS})
    assert "at 288.706 K only. Give T" in " ".join(file.warnings)
    assert "RTEMP" not in file.text


def test_names_become_distinct_labels_and_known_ones_are_recognised_again():
    awkward = ["heavy cut 1", "heavy cut 2", "heavycut", "a'/--b*", "重油"]
    definition = {
        "name": "é " * 60,
        "compounds": ["carbon dioxide", "n-hexadecane", *(CUT | {"name": name} for name in awkward)],
    }
    file = write_eclipse(definition)
    again = package_of(file.text)
    assert again.compounds == ("CO2", "NC16", "heavyc_2", "heavyc_3", "heavycut", "a-b", "COMP")
    assert [each["formula"] for each in again.freeze()["compounds"][:2]] == ["CO2", "C16H34"]
    assert "n-hexadecane is NC16" in " ".join(file.warnings)
    assert file.text.isascii()
    assert max(map(len, file.text.splitlines())) <= 80


def test_the_layout_is_the_one_that_neqsim_and_opm_need():
    text = write_eclipse({"compounds": [{"name": name, "amount": 1} for name in COMPOUNDS[:3]]}, T=380.0).text
    assert "\nEOS\n  PR /\nPRCORR\n" in text
    assert "\nFILEUNIT\n  METRIC /\n" in text
    assert "\nCNAMES\n  methane\n  CO2\n  NC5\n/" in text
    for keyword in ("MW", "TCRIT", "PCRIT", "ACF", "TBOIL", "VCRIT", "ZI", "OMEGAA", "OMEGAB", "SSHIFT"):
        assert re.search(rf"\n{keyword}\n(  \S+\n){{3}}/\n", text), keyword
    assert "\nSSHIFTS\n--" in text


@pytest.mark.parametrize(
    ("text", "units", "limit"),
    [
        (edited(OMEGAB=None), "field", "in METRIC units"),
        (edited(OMEGAB=None, ZI=None), "metric", "needs a composition"),
        (edited(OMEGAB=None, EOS="RK"), "metric", "takes RK to be PR"),
        (OIL, "metric", "passes over OMEGAB"),
        (edited(OMEGAB=None), "metric", None),
    ],
    ids=["units", "composition", "equation", "covolume", "none"],
)
def test_what_neqsim_would_misread_is_said(text, units, limit):
    found = [each for each in package_of(text).to_eclipse(units=units).warnings if each.code == "eclipse-neqsim"]
    assert [limit in each for each in found] == [True] * bool(limit)


def test_a_name_that_is_a_keyword_survives():
    names = ("MW", "zi", "FIELD", "END", "SKIP", "TITLE")
    assert package_of(write_eclipse({"compounds": [CUT | {"name": name} for name in names]}).text).compounds == names


def test_a_pure_compound_can_be_written():
    assert package_of(write_eclipse({"compounds": ["hydrogen"]}, units="field").text).compounds == ("hydrogen",)


@pytest.mark.parametrize(
    ("model", "pairs", "cause"),
    [
        ({"eos": "virial"}, [], "the equation virial"),
        ({"eos": "vdw"}, [], "the equation vdw"),
        ({"liquid": "raoult"}, [], "an activity model"),
        ({"mixing": "panagiotopoulos-reid"}, [{"kij": 0.1, "kji": 0.2}], "the mixing rule panagiotopoulos-reid"),
    ],
)
def test_a_model_that_eclipse_lacks_is_refused(model, pairs, cause):
    names = ["n-butane", "n-pentane"]
    with pytest.raises(NotAvailable, match=cause):
        write_eclipse({"model": model, "compounds": names, "pairs": [{"compounds": names} | each for each in pairs]})


def test_a_temperature_out_of_range_is_refused():
    with pytest.raises(OutOfRange, match="T must be from"):
        write_eclipse({"compounds": ["methane"]}, T=float("nan"))
    with pytest.raises(OutOfRange, match="no constant can stand for the kij of ethylene"):
        write_eclipse({"compounds": ["ethylene", "CO2"]}, T=2500.0)
