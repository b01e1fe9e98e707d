"""Errors and warnings speak in the units that were typed."""

import pytest


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("-T 300degC --vf 1", "No state has T = 300 °C and VF = 1: T is above the cricondentherm, 271.6 °C"),
        ("-T600degF --vf 1", "T = 600 °F and VF = 1: T is above the cricondentherm, 520.9 °F"),
        ("-T 600 --vf 1", "T = 600 K and VF = 1: T is above the cricondentherm, 544.74 K"),
        ("--pressure=400barg --vf 1", "P = 400 barg and VF = 1: P is above the cricondenbar, 267.4 barg"),
        ("-T -300degC -P 1bar", "got -300 °C"),
        ("-T 3000degC -P 1bar", "T must be from -271.15 °C to 2726.85 °C; got 3000 °C."),
    ],
)
def test_an_error_names_the_landmark_in_the_users_units(tieline, arguments, words):
    run = tieline("flash", "gas-condensate", *arguments.split())
    assert run.status == 2
    assert words in run.err


@pytest.mark.parametrize(("T", "pressure"), [("186degF", "3876 psia"), ("85.55degC", "267.2 bar")])
def test_a_warning_takes_the_pressure_unit_that_goes_with_the_temperatures(tieline, T, pressure):
    run = tieline("flash", "gas-condensate", "-T", T, "--vf", "1")
    assert f"An upper one lies at {pressure}, and --solution retrograde gives it." in run.err


def test_json_has_the_codes_beside_the_texts(tieline):
    result = tieline("flash", "gas-condensate", "-T", "358.7", "--vf", "1", "--json").json()
    (text,), (detail,) = result["warnings"], result["warning_details"]
    assert (detail["code"], detail["weight"]) == ("second-solution", 2)
    assert detail["quantities"][0]["text"] in text
