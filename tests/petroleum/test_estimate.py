import math

import numpy as np
import pytest

from tieline import Package
from tieline.numerics.roots import find_root
from tieline.petroleum import estimate
from tieline.petroleum.choices import METHODS
from tieline.petroleum.estimation import complete
from tieline_api.errors import InvalidInput


def test_the_defaults_are_twu_lee_kesler_and_riedel():
    result = estimate(tb=500, sg=0.8)
    assert (result.molar_mass, result.tc) == pytest.approx((172.438, 683.382), abs=0.01)
    assert (result.pc, result.vc) == pytest.approx((19.6747e5, 709.127e-6), rel=1e-4)
    defaults = {key: [(m.method, m.value) for m in methods if m.default] for key, methods in result.methods.items()}
    methods = {"molar_mass": "twu", "tc": "twu", "pc": "twu", "omega": "lk", "vc": "riedel"}
    methods |= {"cp_ig": "api", "cp_liquid": "watson", "gross_heating_value": "api", "net_heating_value": "api"}
    assert {key: defaults[key] for key in methods} == {key: [(m, result.values[key])] for key, m in methods.items()}
    assert all(len(defaults[key]) == 1 for key in defaults.keys() - {"tb", "sg"})
    assert result.warnings == ()


@pytest.mark.parametrize("k", [10.5, 11.5, 12.3])
@pytest.mark.parametrize("tb", [330, 393, 500, 700, 900, 1050, 1300])
def test_any_two_give_the_same_fraction(tb, k):
    first = estimate(tb=tb, sg=(1.8 * tb) ** (1 / 3) / k)
    for other in (estimate(tb=tb, molar_mass=first.molar_mass), estimate(sg=first.sg, molar_mass=first.molar_mass)):
        assert (other.tb, other.sg, other.tc, other.pc) == pytest.approx((tb, first.sg, first.tc, first.pc), rel=1e-8)


def test_what_is_given_is_kept():
    result = estimate(tb="150 degC", sg=0.78, molar_mass=131.0)
    assert (result.tb, result.sg, result.molar_mass) == (423.15, 0.78, 131.0)
    assert not any(method.default for method in result.methods["molar_mass"])


TRENDS = {"molar_mass": 1, "tc": 1, "pc": -1, "omega": 1, "vc": 1}


@pytest.mark.parametrize(
    ("start", "gravity"),
    [(310, lambda tb, k=k: (1.8 * tb) ** (1 / 3) / k) for k in (9.5, 10.5, 11.2, 11.8, 12.4, 13, 13.6, 14.5)]
    + [(600, lambda tb, sg=sg: sg) for sg in (0.9, 0.95, 1.0, 1.05, 1.1, 1.25)],
)
def test_constants_change_steadily_up_to_the_heaviest_residue(start, gravity):
    cuts = [complete({"tb": tb, "sg": gravity(tb)}).fraction for tb in range(start, 1501, 5)]
    assert all(cut.tc > cut.tb and cut.pc > 101325 for cut in cuts)
    for key, sign in TRENDS.items():
        steps = sign * np.diff(np.log([getattr(cut, key) for cut in cuts]))
        assert np.all(steps > 0), key
        assert steps[-120:].max() < 0.03, key


@pytest.mark.parametrize("tb", [1000, 1112, 1112.3])
@pytest.mark.parametrize("sg", [0.85, 1.0, 1.2])
def test_constants_do_not_step_where_twu_ends(tb, sg):
    below, above = (estimate(tb=tb + step, sg=sg) for step in (-1e-6, 1e-6))
    assert [getattr(above, key) for key in TRENDS] == pytest.approx([getattr(below, key) for key in TRENDS], rel=1e-6)


def test_a_residue_is_said_to_be_extrapolated():
    result = estimate(tb=1130, sg=1.08)
    assert [(row.method, row.in_range) for row in result.methods["tc"] if row.default] == [("twu", False)]
    assert any("molar_mass, tc, pc: extrapolated" in warning for warning in result.warnings)


def test_the_three_forms_of_a_gravity_agree():
    expected = estimate(tb=535.15, sg=0.7993).tc
    for gravity in ({"api": 45.53}, {"density_20": 795.6}, {"density_20": 0.7956}, {"density_20": "49.668 lb/ft3"}):
        assert estimate(tb=535.15, **gravity).tc == pytest.approx(expected, abs=0.03)


def test_the_mean_leaves_out_what_is_out_of_range():
    result = estimate(tb=750, sg=0.92)
    rows = result.methods["tc"]
    assert [row.method for row in rows if row.in_range] == ["twu", "kl", "rdheavy", "cavett", "winn"]
    mean = np.mean([row.value for row in rows if row.in_range])
    assert result.means["tc"] == pytest.approx(mean)
    assert [row.deviation for row in rows] == pytest.approx([row.value / mean - 1 for row in rows])
    assert "paraffins" not in result.means
    assert result.methods["paraffins"][0].deviation is None


def test_a_measured_pna_is_kept_and_brings_the_family_methods_into_range():
    result = estimate(tb=600, sg=0.85, pna=(50, 30, 20))
    assert (result.values["paraffins"], result.values["aromatics"]) == (0.5, 0.2)
    assert next(row for row in result.methods["tc"] if row.method == "skander").in_range


def test_a_hot_liquid_takes_the_heat_capacity_that_still_holds():
    assert [row.method for row in estimate(tb=500, sg=0.8, T=550).methods["cp_liquid"] if row.default] == ["api"]


def test_a_missing_boiling_point_is_shown_by_every_method():
    rows = {row.method: row for row in estimate(sg=0.8, molar_mass=179.171).methods["tb"]}
    assert rows["api"].value == pytest.approx(500, abs=0.001)
    assert rows["twu"].default
    assert "soreide" in rows


def test_a_chosen_method_feeds_what_depends_on_it():
    result = estimate(tb=417.8, sg=0.785, methods={"tc": "kl", "pc": "KL", "omega": "thomassen"})
    assert (result.tc, result.pc / 1e5) == pytest.approx((604.6, 28.49), abs=0.2)
    assert result.omega == pytest.approx(0.348, abs=0.002)
    assert estimate(sg=0.8, molar_mass=185.976, methods="kl").tb == pytest.approx(500, abs=0.001)


def test_any_input_gives_finite_numbers_or_a_clear_error():
    random, answered = np.random.default_rng(5), 0
    for _ in range(300):
        tb = random.uniform(225, 1500)
        given = {"tb": tb, "sg": (1.8 * tb) ** (1 / 3) / random.uniform(8, 15.5), "molar_mass": 1.7e-4 * tb**2.23}
        del given[random.choice(["sg", "tb", *["molar_mass"] * 8])]
        methods = {key: str(random.choice(ids)) for key, ids in METHODS.items() if random.random() < 0.3}
        try:
            result = estimate(**given, T=random.uniform(100, 1500), methods=methods)
        except InvalidInput as error:
            assert error.field
            continue
        answered += 1
        assert result.tc > result.tb
        assert all(map(math.isfinite, [*result.values.values(), *result.means.values()]))
    assert answered > 150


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
        ({"tb": 500, "sg": 0.8, "api": 45}, "api", "one of them"),
        ({"tb": 500, "api": -131.5}, "api", "between"),
        ({"tb": 500, "density_20": 49.7}, "density_20", "kg/m3"),
        ({"tb": 500, "sg": 0.8, "pna": (0.5, 0.2)}, "pna", "three shares"),
        ({"tb": 500, "sg": 0.8, "pna": (0.5, math.nan, 0.2)}, "pna", "three shares"),
        ({"tb": 500, "sg": 0.8, "methods": "kessler"}, "methods", "twu, kl"),
        ({"tb": 500, "sg": 0.8, "methods": {"omega": "tbmatch"}}, "methods", "equation of state"),
        ({"tb": 1200, "sg": 0.86, "methods": "kl"}, "tc", "'kl' gives"),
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


def test_a_boiling_point_in_celsius_without_its_unit_is_doubted():
    assert "a bare tb is in K" in estimate(tb=262, sg=0.8).warnings[0]
    assert not any("dense" in warning for warning in estimate(tb=272.7, sg=0.584).warnings)


@pytest.mark.parametrize(
    ("tb", "sg", "molar_mass"), [(453.15, 0.78, 300), (453.15, 0.78, 100), (700, 0.92, 150), (350, 0.75, 170)]
)
def test_a_molar_mass_at_odds_with_tb_and_sg_warns(tb, sg, molar_mass):
    cut = {"name": "cut", "tb": tb, "sg": sg, "molar_mass": molar_mass}
    for warnings in (estimate(tb, sg, molar_mass).warnings, Package.from_dict({"compounds": [cut]}).warnings):
        assert warnings[0].code == "inconsistent-fraction"
        assert tb != 453.15 or "140 to 152 g/mol" in warnings[0]


# Benzene, naphthalene, n-eicosane, and the residue of ExxonMobil's assay of Liza.
@pytest.mark.parametrize(
    "real", [(353.2, 0.883, 78.1), (491.1, 1.028, 128.2), (616.9, 0.792, 282.5), (924, 1.004, 1008)]
)
def test_real_fractions_are_not_at_odds(real):
    assert "inconsistent-fraction" not in [each.code for each in estimate(*real).warnings]
