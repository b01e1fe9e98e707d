"""A small, seeded run of the reliability benchmark, and the states at which it once found a fault."""

import numpy as np
import pytest

from tests.reference.audit import UNSTABLE, least_distance
from tests.reference.fluids import FLUIDS
from tests.reference.survey import survey


@pytest.mark.parametrize("name", FLUIDS)
def test_no_answer_is_wrong_or_missing(name):
    outcome = survey(FLUIDS[name], count=100 if name == "50 compounds" else 1200, audits=6, seed=2026)
    assert outcome.faults == []
    assert outcome.counts["1 phases"] > 0


def test_the_audit_notices_a_missed_phase():
    fluid, rng = FLUIDS["methane and H2S"], np.random.default_rng(0)
    one_liquid = fluid.package.flash(fluid.z, T=190, P=4.053e6, phases=["Liquid"])
    assert least_distance(fluid.cubic, one_liquid, rng) < UNSTABLE


def test_close_to_the_critical_point_the_phases_are_of_like_size():
    fluid = FLUIDS["gas condensate"]
    (critical,) = fluid.package.critical_points(fluid.z)
    for below in (1e-3, 1e-4, 1e-5):
        result = fluid.package.flash(fluid.z, T=critical.T, P=critical.P * (1 - below))
        assert result.vapor_fraction == pytest.approx(0.5, abs=2 * below**0.5)
        assert len(fluid.package.flash(fluid.z, T=critical.T, P=critical.P * (1 + below)).phases) == 1


@pytest.mark.parametrize("phases", [None, ("Vapor", "Liquid")])
@pytest.mark.parametrize("name", ["narrow-boiling", "azeotropic refrigerant", "azeotropic CO2 and ethane"])
def test_a_narrow_two_phase_band_is_found_up_to_the_critical_point(name, phases):
    package, z = FLUIDS[name].package, FLUIDS[name].z
    (critical,) = package.critical_points(z)
    for below in np.geomspace(3e-5, 1e-2, 12):
        for VF in (0.01, 0.5, 0.99):
            inside = package.flash(z, T=critical.T * (1 - below), VF=VF)
            assert package.flash(z, T=inside.T, P=inside.P, phases=phases).vapor_fraction == pytest.approx(VF, abs=2e-3)
