"""Converting, interpolating and extending distillation curves."""

from dataclasses import astuple
from statistics import NormalDist

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from tests.assay.oils import LIZA, NAPHTHA, STRAIGHT, assert_balanced, curve_of, values
from tests.petroleum.checks import ROWS, expected, inputs, label, of_curves_or_files
from tests.reference.worked_values import rows
from tieline import Package
from tieline.petroleum.assay import characterize, conversions
from tieline.petroleum.assay.vacuum import MMHG, boiling_point_at, normal_boiling_point

STANDARD = NAPHTHA["percent"]
CHECKS = [row for row in ROWS if of_curves_or_files(row) and not row["check"].startswith("e300")]
SCALES = {"degC": (1.0, 273.15), "degF": (1 / 1.8, 459.67 / 1.8)}


def converted(row):
    """Put a worked example through `characterize`, and read the curve that it asks for from the result."""
    given = inputs(row)
    percent = given.pop("pct")
    [(name, temperatures)] = given.items()
    kind, (scale, offset) = name.partition("_")[0], SCALES[name.rpartition("_")[2]]
    options = {"pressure": 10 * MMHG} if kind == "d1160" else {"conversion": row["check"].partition(":")[2]}
    T = np.array(temperatures) * scale + offset
    middle = T[percent.index(50)]
    # The worked example has a Watson K of 12.
    sg = np.cbrt(1.8 * (normal_boiling_point(middle, 10 * MMHG) if kind == "d1160" else middle)) / 12
    found = curve_of(characterize(percent, T, sg, kind, **options), row["check"].partition("_")[0])(percent)
    return ((boiling_point_at(found, 10 * MMHG) if kind == "d1160" else found) - offset) / scale


@pytest.mark.parametrize("row", CHECKS, ids=label)
def test_worked_values(row):
    if row["check"].startswith("vabp"):
        found = astuple(characterize(**NAPHTHA).d86_mean_boiling_points)
    elif row["check"].startswith("normal_boiling"):
        given = inputs(row)
        found = [normal_boiling_point(given["T_K"], given["P_mmHg"] * MMHG, given["watson_k"])]
    else:
        found = converted(row)
    assert list(found) == expected(row)


@pytest.mark.parametrize("sample", ["FP1", "FP2"])
def test_a_whole_d86_curve_converts_as_computed_elsewhere(sample):
    points = [row for row in rows("naphtha_assays.csv") if row["sample"] == sample]
    percent, d86 = ([float(row[key]) for row in points] for key in ("distilled_vol_pct", "d86_K"))
    tbp = [float(row["tbp_daubert94_K"]) for row in points if row["tbp_daubert94_K"]]
    result = characterize(percent, d86, 0.81089, "d86")
    assert curve_of(result)(STANDARD) == pytest.approx(tbp, abs=0.011)
    assert result.watson_k == pytest.approx(float(points[0]["watson_k_printed"]), abs=0.03)


@pytest.mark.parametrize("fluid", ["n-Decane", "n-Dodecane"])
@pytest.mark.parametrize("mmhg", [1, 10, 100, 1200])
def test_a_vacuum_boiling_point_is_brought_to_one_atmosphere(fluid, mmhg):
    under_vacuum, normal = (PropsSI("T", "P", P * MMHG, "Q", 0, fluid) for P in (mmhg, 760))
    assert normal_boiling_point(under_vacuum, mmhg * MMHG, 12.7) == pytest.approx(normal, abs=1.5)


@pytest.mark.parametrize("kind", ["d86", "efv"])
def test_a_curve_of_the_result_leads_back_to_the_same_oil(kind):
    wide = STRAIGHT | {"percent": STANDARD, "temperature": [380, 420, 465, 500, 535, 580, 620]}
    made = curve_of(characterize(**wide), kind)(STANDARD)
    assert np.ptp(made) < 200
    again = characterize(STANDARD, made, wide["sg"], kind)
    assert curve_of(again)(STANDARD) == pytest.approx(wide["temperature"], abs=0.01)


def test_the_efv_curve_is_near_the_measured_flashes():
    flashes = [row for row in rows("naphtha_flash.csv") if (row["sample"], row["P_mmHg"]) == ("FP1", "760")]
    percent, T = np.array([(100 * float(row["vaporised_fraction_measured"]), float(row["T_K"])) for row in flashes]).T
    assert curve_of(characterize(**NAPHTHA), "efv")(percent) == pytest.approx(T, abs=12)


def test_d1160_gives_one_oil_whatever_pressure_it_is_stated_at():
    restated = np.array([560.0, 620, 670, 700, 730, 780, 820])
    sg = np.cbrt(1.8 * 700) / 12
    assumed = characterize(STANDARD, restated, sg, "d1160")
    assert "restated at 1 atm" in assumed.warnings[0]
    for P in (1 * MMHG, 50 * MMHG):
        stated = characterize(STANDARD, boiling_point_at(restated, P), sg, "d1160", pressure=P)
        assert values(stated.cuts, "tb") == pytest.approx(values(assumed.cuts, "tb"), abs=1e-6)
        assert stated.warnings == ()


def test_a_wide_d2887_curve_is_a_tbp_curve_by_mass():
    simulated = characterize(**STRAIGHT | {"temperature": [320, 450, 580, 720, 900], "sg": 0.87, "curve": "d2887"})
    assert curve_of(simulated, basis="mass")([25, 75]) == pytest.approx([450, 720], abs=0.01)
    assert any("taken as a TBP curve" in note for note in simulated.notes)


def test_a_long_d86_tail_does_not_run_away():
    d86 = np.array([310.0, 335, 370, 400, 440, 520, 640])
    tbp = conversions.d86_to_tbp(d86)
    assert tbp[-1] - tbp[-2] < 2 * 120
    assert conversions.tbp_to_d86(tbp) == pytest.approx(d86)


def test_a_d86_curve_without_its_ends_is_near_the_whole_one():
    partial = characterize(**NAPHTHA | {key: NAPHTHA[key][1:-1] for key in ("percent", "temperature")})
    assert curve_of(partial, "d86")(STANDARD) == pytest.approx(NAPHTHA["temperature"], abs=8)
    assert partial.extrapolated == pytest.approx(0.2)
    assert "the first 10 % and the last 10 % were extrapolated" in partial.warnings[0]


def test_a_normal_distribution_is_extended_exactly():
    boiling = NormalDist(600, 90)
    percent = [20, 30, 40, 50, 60]
    result = characterize(percent, [boiling.inv_cdf(x / 100) for x in percent], 0.86, cuts=[450, 700, 780])
    assert np.cumsum(values(result.cuts, "volume_fraction"))[:-1] == pytest.approx(
        [boiling.cdf(T) for T in (450, 700, 780)], abs=1e-4
    )
    assert result.cuts[-1].t_to == pytest.approx(boiling.inv_cdf(0.995))
    assert values(result.cuts, "extrapolated")[[0, 2, 3]] == pytest.approx(1.0)
    assert result.extrapolated == pytest.approx(0.6)


@pytest.mark.parametrize("last", [50, 70])
def test_a_crude_cut_short_keeps_its_heavy_yields(last):
    count = np.searchsorted(LIZA["percent"], last)
    short = characterize(LIZA["percent"][:count], LIZA["temperature"][:count], LIZA["sg"], cuts=[723.15, 823.15])
    assert 100 * values(short.cuts, "volume_fraction")[1:] == pytest.approx([13.784, 15.884], abs=1)


def test_an_extension_levels_off_where_the_correlations_end():
    bitumen = characterize([5, 10, 20, 30, 40], [520, 580, 670, 750, 830], 1.02, cuts=40)
    assert bitumen.cuts[-1].t_to <= 1100
    assert "50 K or more" in bitumen.warnings[0]


def test_one_noisy_last_point_does_not_set_the_slope():
    percent = np.arange(0.0, 70.1, 0.5)
    T = 350 + 4 * percent
    smooth, noisy = (curve_of(characterize(percent, [*T[:-1], T[-1] + error], 0.85))(95) for error in (0, -1.9))
    assert noisy == pytest.approx(smooth, abs=25)


@pytest.mark.parametrize(
    ("percent", "temperature", "warning"),
    [
        ([0, 20, 40, 60, 80, 100], [400, 450, 450, 450, 550, 600], None),
        ([0, 20, 40, 60, 80, 100], [400, 450.5, 449.5, 450, 550, 600], "falls back by 1 K"),
        ([0, 20, 60, 60, 80, 100], [400, 430, 460, 530, 550, 600], "several temperatures at 60 %"),
        ([0, 0, 20, 60, 80, 90, 100, 100], [300, 400, 430, 500, 550, 570, 600, 900], None),
        ([100, 80, 60, 20, 0], [600, 550, 500, 430, 400], None),
    ],
    ids=["plateau", "scatter", "gap", "padded", "descending"],
)
def test_real_curves_are_not_smooth(percent, temperature, warning):
    result = characterize(percent, temperature, 0.81, cuts=[500])
    assert_balanced(result, 0.81)
    assert (result.cuts[0].t_from, result.cuts[-1].t_to) == pytest.approx((400, 600))
    assert 0.599 < result.cuts[0].volume_fraction < 0.73
    assert [warning in each for each in result.warnings] == ([True] if warning else [])


@pytest.mark.parametrize("initial", [110.0, 230.0, 320.0])
def test_a_flask_starts_no_colder_than_a_column_even_with_dissolved_gas(initial):
    result = characterize(STANDARD, [initial, 365, 420, 465, 510, 570, 610], 0.82)
    starts = {each.curve: each.temperature[0] for each in result.curves if each.basis == "volume"}
    assert starts["tbp"] < starts["d86"] < starts["efv"]


@pytest.mark.parametrize(
    ("d86", "sg"),
    [
        ([439, 461, 482, 498, 518, 550, 578], 0.811),
        ([430, 433, 436, 438, 441, 446, 455], 0.78),
        ([338, 339, 340, 341, 342, 343, 345], 0.67),
        ([308, 325, 345, 375, 405, 445, 478], 0.74),
    ],
    ids=["kerosene", "white spirit", "hexane cut", "gasoline"],
)
def test_the_efv_curve_rises_from_the_bubble_point_to_the_dew_point(d86, sg):
    result = characterize(STANDARD, d86, sg, "d86")
    efv = np.array(next(each.temperature for each in result.curves if each.curve == "efv"))
    package = Package.from_dict(result.definition)
    assert np.diff(efv).min() > 0.05 * np.ptp(efv)
    assert efv[[0, -1]] == pytest.approx([package.flash(package.z, P=101325, VF=VF).T for VF in (0, 1)], abs=3)


def test_warnings_keep_their_codes_and_quantities_into_the_package():
    result = characterize([10, 30, 50, 70, 90], [400, 450, 449, 500, 550], 0.8)
    falls, extended = result.warnings
    assert (falls.code, extended.code) == ("curve-falls", "extrapolated-curve")
    assert [(each.value, each.unit) for each in falls.quantities] == [(1.0, "delta K")]
    assert {"curve-falls", "extrapolated-curve"} <= {
        each.code for each in Package.from_dict(result.definition).warnings
    }
