"""Flows by standard volume. A kmol of ideal gas is 22.414 Nm3 and 23.645 Sm3, and a lbmol is 379.48 scf."""

import pytest

from tieline.files.quantities import read_share, standard_conditions_note, to_si
from tieline_api.errors import InvalidInput

SCF = 453.59237 / 379.48
FLOWS = {
    "50MMscfd": 50e6 * SCF / 86400,
    "50 MMSCF/D": 50e6 * SCF / 86400,
    "50 Mscfd": 50e3 * SCF / 86400,
    "50 mscf/h": 50e3 * SCF / 3600,
    "600 scfm": 10 * SCF,
    "100000Sm3/h": 1e8 / 23.645 / 3600,
    "100 kSm³/h": 1e8 / 23.645 / 3600,
    "2.4 MMSm3/d": 1e8 / 23.645 / 3600,
    "3600 Nm3/h": 1000 / 22.414,
    "3600 nm3/hr": 1000 / 22.414,
    "3600 Sm3/h @ 0 °C": 1000 / 22.414,
    "3600Nm3/h@0degC,1bar": 1000 / 22.711,
    "50MMscfd@14.73psia": 50e6 * SCF / 86400 * 14.73 / 14.696,
}


@pytest.mark.parametrize("text", FLOWS)
def test_a_standard_volume_is_an_amount(text):
    assert to_si(text, "molar_flow", "flow") == pytest.approx(FLOWS[text], rel=3e-5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("5 MSm3/d", "a thousand to some and a million to others"),
        ("5 Sm3/h@15", "a temperature, a pressure or both"),
        ("5 Sm3/h@0K", "a temperature, a pressure or both"),
        ("5 Sm3/h@1bar,2bar", "a temperature, a pressure or both"),
        ("5 m3/h", "not a unit of molar flow"),
    ],
)
def test_an_unclear_one_is_refused(text, cause):
    with pytest.raises(InvalidInput, match=cause):
        to_si(text, "molar_flow", "flow")


def test_the_conditions_are_stated():
    (usual,), (other,) = map(standard_conditions_note, ("50MMscfd", "Sm3/h@20degC"))
    assert "60 degF and 14.696 psia" in usual and usual.code == "standard-conditions"
    assert "20degC and 101.325 kPa" in other
    assert standard_conditions_note("5 kmol/h") == []


def test_traces_are_shares():
    units = ("ppm", "ppmv", "ppm (wt)", "mol ppb", "mg/kg", "µmol/mol")
    expected = [(1e-6, None), (1e-6, "volume"), (1e-6, "mass"), (1e-9, "mole"), (1e-6, "mass"), (1e-6, "mole")]
    assert list(map(read_share, units)) == expected
