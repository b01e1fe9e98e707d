import pytest

from tieline.files.quantities import to_si
from tieline_api.errors import InvalidInput

PSI = 6894.757293168


@pytest.mark.parametrize(
    ("typed", "kind", "expected"),
    [
        (300, "temperature", 300),
        ("300", "temperature", 300),
        ("25degC", "temperature", 298.15),
        (" 25 °C ", "temperature", 298.15),
        ("25 C", "temperature", 298.15),
        ("25 deg C", "temperature", 298.15),
        ("\N{MINUS SIGN}40\N{NO-BREAK SPACE}°F", "temperature", 233.15),
        ("671.67 R", "temperature", 373.15),
        ("300k", "temperature", 300),
        ("60bar", "pressure", 6e6),
        ("60 BARA", "pressure", 6e6),
        ("10 barg", "pressure", 1101325),
        ("10 bar(g)", "pressure", 1101325),
        ("100 kPag", "pressure", 201325),
        ("100 psig", "pressure", 100 * PSI + 101325),
        ("100 psia", "pressure", 100 * PSI),
        ("4.25e0 MPa", "pressure", 4.25e6),
        ("2 mpa", "pressure", 2e6),
        ("2 mPa", "pressure", 2e-3),
        ("1 kg/cm²", "pressure", 98066.5),
        ("760 torr", "pressure", 101325),
        (44.1, "molar_mass", 44.1),
        ("0.0441 kg/mol", "molar_mass", 44.1),
        ("44.1 lb/lbmol", "molar_mass", 44.1),
        ("-74.5 kJ/mol", "molar_energy", -74500),
        ("1 kcal/kgmol", "molar_energy", 4.184),
        ("35 J/mol K", "molar_entropy", 35),
        ("35 kJ/(kmol·K)", "molar_entropy", 35),
        ("35 J mol-1 K-1", "molar_entropy", 35),
        ("35 J/mol-degC", "molar_entropy", 35),
        ("200 cm3/mol", "molar_volume", 2e-4),
        ("0.2 m^3/kmol", "molar_volume", 2e-4),
    ],
)
def test_quantities_as_engineers_type_them(typed, kind, expected):
    assert to_si(typed, kind, "x") == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    "typed", [float("nan"), "inf", "1e999 bar", 10**400, True, None, [1], "", "bar", "2*3 bar", "5 K", "5 bars of soap"]
)
def test_anything_else_names_the_field(typed):
    with pytest.raises(InvalidInput, match="outlet") as raised:
        to_si(typed, "pressure", "outlet")
    assert raised.value.field == "outlet"


@pytest.mark.parametrize("typed", ["1,5 bar", "1,500 psi"])
def test_a_comma_is_never_guessed(typed):
    with pytest.raises(InvalidInput, match="decimal point"):
        to_si(typed, "pressure", "P")


def test_an_enthalpy_per_mass_is_not_taken_for_a_molar_one():
    with pytest.raises(InvalidInput, match="not a unit of molar energy"):
        to_si("100 kJ/kg", "molar_energy", "H")
