"""A dew point names its upper twin, and an error the landmark that was passed."""

import numpy as np
import pytest

import tieline
from tieline.package.bundled import BUNDLED_FOLDER


@pytest.fixture(scope="module")
def condensate():
    return tieline.Package.load(BUNDLED_FOLDER / "gas-condensate.toml")


@pytest.mark.parametrize(("T", "VF"), [(335.0, 1.0), (358.7, 1.0), (450.0, 1.0), (540.0, 1.0), (400.0, 0.95)])
def test_the_lower_solution_names_the_upper(condensate, T, VF):
    (warning,) = (each for each in condensate.flash(T=T, VF=VF).warnings if each.code == "second-solution")
    upper = condensate.flash(T=T, VF=VF, solution="retrograde")
    assert warning.quantities[0].value == pytest.approx(upper.P, rel=1e-6)
    assert "second-solution" not in [each.code for each in upper.warnings]
    below, above = (condensate.flash(T=T, P=upper.P * factor).vapor_fraction for factor in (0.99, 1.01))
    assert below < VF <= above


def test_a_dew_point_has_a_twin_just_where_the_envelope_says(condensate):
    envelope = condensate.envelope()
    T = np.linspace(220.0, envelope.cricondentherm.T - 1.0, 40)
    batch = condensate.flash_batch(T=T, VF=1.0)
    has_twin = [any("upper one" in warning for warning in each.warnings) for each in batch]
    assert has_twin == (envelope.critical_points[0].T < T).tolist()
    assert [each.warnings for each in batch] == [condensate.flash(T=each, VF=1.0).warnings for each in T]


@pytest.mark.parametrize(
    ("state", "name", "words", "axis"),
    [
        ({"T": 600.0, "VF": 1.0}, "cricondentherm", "T is above the cricondentherm, ", "T"),
        ({"P": 5e7, "VF": 0.5}, "cricondenbar", "P is above the cricondenbar, ", "P"),
        ({"T": 400.0, "VF": 0.0}, "critical_T", "T is above the critical temperature, ", "T"),
    ],
)
def test_no_solution_names_the_landmark(condensate, state, name, words, axis):
    with pytest.raises(tieline.NoSolution, match=words) as refusal:
        condensate.flash(**state)
    given, _, landmark = refusal.value.quantities
    point = condensate.critical_points()[0] if name == "critical_T" else getattr(condensate.envelope(), name)
    assert (given.name, given.value) == (axis, state[axis])
    assert (landmark.name, landmark.value) == (name, pytest.approx(getattr(point, axis), rel=1e-4))


def test_a_pure_fluid_names_its_critical_point():
    propane = tieline.Package.from_dict({"compounds": ["propane"]})
    with pytest.raises(tieline.NoSolution, match=r"above the critical temperature, 369\.89 K"):  # Lemmon et al. 2009
        propane.flash([1], T=400.0, VF=0.5)
