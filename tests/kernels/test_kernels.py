import math
import os
import subprocess
import sys

import numpy as np
import pytest

from tieline.kernels import Struct, Vector, allocate, entry
from tieline.kernels.elementary import cube_root, small_exp


class Tally(Struct):
    values: Vector
    total: float = 0.0


class Pair(Struct):
    tallies: list[Tally]


@entry
def add_up_and_swap(pair: Pair) -> float:
    first = pair.tallies[0]
    for value in first.values:
        first.total += value
    pair.tallies[0], pair.tallies[1] = pair.tallies[1], first
    return first.total


def test_a_kernel_reads_writes_and_reorders_structs():
    tallies = [Tally(values=np.array([1.0, 2.0])), Tally(values=np.array([10.0]), total=0.5)]
    pair = Pair(tallies=tallies)
    assert [add_up_and_swap(pair) for _ in range(3)] == [3.0, 10.5, 6.0]
    assert [tally.total for tally in tallies] == [6.0, 10.5]


def test_a_call_keeps_no_reference_to_its_arguments():
    pair = Pair(tallies=[Tally(values=allocate(1)), Tally(values=allocate(1))])
    before = sys.getrefcount(pair), sys.getrefcount(pair.address)
    for _ in range(10):
        add_up_and_swap(pair)
    assert (sys.getrefcount(pair), sys.getrefcount(pair.address)) == before


@pytest.mark.parametrize("values", [np.zeros(2, np.float32), np.zeros((2, 2)), np.zeros(4)[::2]])
def test_an_array_that_a_kernel_would_misread_is_refused(values):
    with pytest.raises(TypeError, match=r"Tally\.values"):
        Tally(values=values)


def test_elementary_functions_match_the_c_library():
    for x in -np.geomspace(1e-12, 600, 200):
        assert small_exp(x) == pytest.approx(math.exp(x), rel=4e-16 * max(1, -x), abs=0)
    assert small_exp(0.0) == 1.0
    assert small_exp(-math.inf) == pytest.approx(math.exp(-600), rel=1e-12, abs=0)
    for x in np.geomspace(1e-300, 1e100, 200):
        assert cube_root(x) == pytest.approx(math.cbrt(x), rel=1e-13, abs=0)


CALLEE = """
from tieline.kernels import {decorator}

@{decorator}
def scale(x: float) -> float:
    return {factor} * x
"""
CALLER = """
from callee import scale
from tieline.kernels import entry, load

@entry
def caller(x: float) -> float:
    return scale(x) + 1.0

compiled = []
load([caller], lambda done, total, name: compiled.append(name))
print(caller(1.0), *compiled)
"""


@pytest.mark.parametrize(("decorator", "after_edit"), [("kernel", "scale"), ("inline", "caller")])
def test_the_cache_notices_an_edited_callee_and_a_damaged_file(tmp_path, decorator, after_edit):
    def run(factor):
        (tmp_path / "callee.py").write_text(CALLEE.format(decorator=decorator, factor=factor))
        environment = os.environ | {"TIELINE_CACHE_DIR": str(tmp_path / "cache"), "PYTHONDONTWRITEBYTECODE": "1"}
        return subprocess.check_output([sys.executable, "caller.py"], cwd=tmp_path, env=environment, text=True).split()

    (tmp_path / "caller.py").write_text(CALLER)
    assert run(2.0)[0] == "3.0"
    assert run(5.0) == ["6.0", after_edit]
    for path in (tmp_path / "cache").glob("caller-*"):
        path.write_bytes(path.read_bytes()[:-9])
    assert run(5.0) == ["6.0", "caller"]
