"""A long search asks often whether its answer is still wanted."""

from contextlib import suppress
from itertools import pairwise

import pytest

import tieline
from tests.reference.fluids import homologous_series
from tieline.solvers.cancellation import Abandoned, only_while

FLUID = homologous_series(30)
CALLS = {
    "vapour fraction": lambda: FLUID.package.flash(FLUID.z, T=900, VF=0.5),
    "enthalpy": lambda: FLUID.package.flash(FLUID.z, T=400, H=-3000),
    "envelope": lambda: FLUID.package.envelope(FLUID.z),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_search_stops_when_it_is_abandoned(name):
    answers = iter([True] * 20)
    with only_while(lambda: next(answers, False)), pytest.raises(Abandoned):
        CALLS[name]()


def test_a_scan_does_little_work_between_two_questions():
    """The work is counted in evaluations of the model."""
    FLUID.package.flash(FLUID.z, T=300, P=1e6)
    fluid, counts = FLUID.package._workers._idle[-1].ws.fluid, []

    def count():
        counts.append(fluid.evaluations)
        return True

    with only_while(count), suppress(tieline.NoSolution):
        FLUID.package.flash(FLUID.z, P=9e7, VF=0.5)
    assert max(after - before for before, after in pairwise(counts)) < 0.05 * (counts[-1] - counts[0])
