"""Envelopes and critical points."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tieline import InvalidInput


def test_the_landmarks_bound_the_curve(gas):
    envelope = gas.envelope()
    assert_allclose(
        [envelope.cricondentherm.T, envelope.cricondenbar.P], [envelope.T.max(), envelope.P.max()], rtol=1e-3
    )
    assert {curve.kind for curve in envelope.curves} == {"dew", "bubble"}


def test_the_traced_critical_point_is_the_one_solved_directly(gas):
    traced, direct = gas.envelope().critical_points[0], gas.critical_points()[0]
    assert_allclose([traced.T, traced.P], [direct.T, direct.P], rtol=1e-4)


def test_a_flash_on_a_quality_line_has_its_vapour_fraction(gas):
    (line,) = (curve for curve in gas.envelope(vapor_fractions=[0.8]).curves if curve.kind == "quality")
    point = np.argmin(np.abs(line.P - 3e6))
    assert line.vapor_fraction == 0.8
    assert line.stable[point]
    assert gas.flash(T=line.T[point], P=line.P[point]).vapor_fraction == pytest.approx(0.8, rel=1e-6)


def test_an_envelope_cut_off_by_the_pressure_limit_has_no_cricondenbar(gas):
    envelope = gas.envelope(max_pressure=3e6)
    assert envelope.cricondenbar is None
    assert envelope.P.max() == pytest.approx(3e6)


@pytest.mark.parametrize("arguments", [{"vapor_fractions": [1.5]}, {"max_pressure": np.nan}, {"z": [1, 2]}], ids=str)
def test_bad_input_is_refused_by_name(gas, arguments):
    with pytest.raises(InvalidInput) as caught:
        gas.envelope(**arguments)
    assert [caught.value.field] == list(arguments)
