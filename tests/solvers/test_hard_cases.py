"""32 flashes that other programs are known to get wrong. tests/data/README.md says where they come from."""

import numpy as np
import pytest

import tieline
from tests.reference.fluids import HARD_CASES, from_case


def assert_solves(package, case, **options):
    if "error" in case:
        with pytest.raises(tieline.NoSolution):
            package.flash(case["z"], **case["spec"], **options)
        return
    result, expected, rtol = package.flash(case["z"], **case["spec"], **options), case["expect"], case["rtol"]
    assert pytest.approx((expected["T"], expected["P"]), rel=rtol) == (result.T, result.P)
    assert len(result.phases) == len(expected["phases"])
    for phase, wanted in zip(result.phases, expected["phases"], strict=True):
        assert phase.fraction == pytest.approx(wanted["fraction"], abs=rtol)
        assert pytest.approx(wanted["Z"], rel=rtol) == phase.Z
        np.testing.assert_allclose(phase.x, wanted["x"], rtol=rtol, atol=1e-12)


@pytest.mark.parametrize("case", HARD_CASES.values(), ids=HARD_CASES)
def test_in_process(case):
    assert_solves(from_case(case).package, case)


@pytest.mark.parametrize("case", HARD_CASES.values(), ids=HARD_CASES)
def test_over_the_wire(case, client):
    assert_solves(client.create_package(from_case(case).document), case)


CLASSICAL = {
    name: case
    for name, case in HARD_CASES.items()
    if case["kind"] != "multi_liquid" and len(case.get("expect", {}).get("phases", ())) < 3
}


@pytest.mark.parametrize("case", CLASSICAL.values(), ids=CLASSICAL)
def test_by_the_classical_two_phase_flash(case):
    assert_solves(from_case(case).package, case, phases=("Vapor", "Liquid"))


@pytest.mark.parametrize("estimates", [(2.0, 1e-10), (150.0, 1e4), (900.0, 1e9)])
def test_with_poor_estimates(estimates):
    for case in HARD_CASES.values():
        assert_solves(from_case(case).package, case, T_estimate=estimates[0], P_estimate=estimates[1])
