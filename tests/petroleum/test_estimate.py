import math

import numpy as np
import pytest

from tieline.petroleum import estimate
from tieline.petroleum.roots import find_root
from tieline_api.errors import InvalidInput


def test_the_defaults_are_twu_lee_kesler_and_riedel():
    result = estimate(tb=500, sg=0.8)
    assert (result.molar_mass, result.tc) == pytest.approx((172.438, 683.382), abs=0.01)
    assert (result.pc, result.vc) == pytest.approx((19.6747e5, 709.127e-6), rel=1e-4)
    defaults = {key: [(m.method, m.value) for m in methods if m.default] for key, methods in result.methods.items()}
    methods = {"molar_mass": "twu", "tc": "twu", "pc": "twu", "omega": "lk", "vc": "riedel"}
    assert defaults == {key: [(method, getattr(result, key))] for key, method in methods.items()}
    assert result.warnings == ()


@pytest.mark.parametrize("k", [10.5, 11.5, 12.3])
@pytest.mark.parametrize("tb", [330, 393, 500, 700, 900, 1050])
def test_any_two_give_the_same_fraction(tb, k):
    first = estimate(tb=tb, sg=(1.8 * tb) ** (1 / 3) / k)
    for other in (estimate(tb=tb, molar_mass=first.molar_mass), estimate(sg=first.sg, molar_mass=first.molar_mass)):
        assert (other.tb, other.sg, other.tc, other.pc) == pytest.approx((tb, first.sg, first.tc, first.pc), rel=1e-8)


def test_what_is_given_is_kept():
    result = estimate(tb="150 degC", sg=0.78, molar_mass=131.0)
    assert (result.tb, result.sg, result.molar_mass) == (423.15, 0.78, 131.0)
    assert not any(method.default for method in result.methods["molar_mass"])


def test_constants_change_steadily_from_naphtha_to_residue():
    cuts = [estimate(tb=tb, sg=(1.8 * tb) ** (1 / 3) / 11.8) for tb in range(310, 1001, 10)]
    for key, sign in {"molar_mass": 1, "tc": 1, "pc": -1, "omega": 1, "vc": 1}.items():
        assert np.all(sign * np.diff([getattr(cut, key) for cut in cuts]) > 0), key


def test_beyond_twus_limit_kesler_lee_serves_with_a_warning():
    result = estimate(tb=1130, sg=1.08)
    assert [method.method for method in result.methods["tc"] if method.default] == ["kl"]
    assert result.tc > result.tb
    assert any("outside the range" in warning for warning in result.warnings)


def test_a_method_outside_its_range_is_flagged():
    in_range = {method.method: method.in_range for method in estimate(tb=750, sg=0.92).methods["tc"]}
    assert (in_range["twu"], in_range["rdheavy"], in_range["rd87"]) == (True, True, False)


@pytest.mark.parametrize(
    ("arguments", "field", "cause"),
    [
        ({"tb": 500, "sg": 35}, "sg", "API gravity, give sg = 0.8498"),
        ({"tb": 500, "sg": 800}, "sg", "kg/m3"),
        ({"tb": 150, "sg": 0.78}, "tb", "150 degC"),
        ({"tb": 240, "sg": 1.1}, "tb", "Watson K"),
        ({"tb": 500, "molar_mass": 0.17}, "molar_mass", "g/mol"),
        ({"tb": 350, "molar_mass": 900}, "molar_mass", "no petroleum fraction"),
        ({"tb": math.nan, "sg": 0.8}, "tb", "finite"),
        ({"tb": 500, "sg": math.nan}, "sg", "between"),
        ({"tb": 500}, "sg", "any two"),
        ({"tb": [400, 500], "sg": 0.8}, "tb", "one number"),
    ],
)
def test_what_cannot_be_a_fraction_is_refused(arguments, field, cause):
    with pytest.raises(InvalidInput, match=cause) as raised:
        estimate(**arguments)
    assert raised.value.field == field


def test_roots_are_found_to_round_off():
    assert find_root(lambda x: x**3 - 2, 0, 100) == pytest.approx(2 ** (1 / 3), rel=1e-13)
    assert find_root(math.cos, 3, 0) == pytest.approx(math.pi / 2, rel=1e-13)
    with pytest.raises(ValueError, match="not bracketed"):
        find_root(math.exp, 0, 1)
