"""Compounds by name against measurements. benchmarks/accuracy/databank.py screens the whole list."""

import random

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import tieline
from benchmarks.accuracy.databank import everyday_compounds
from tieline.compounds import curve_sources, reference_curves, transport_sources, vapor_pressure_sources
from tieline.compounds.identity import identify
from tieline.package.resolve.document import resolve

ATMOSPHERE = 101325.0
ACTIVITY = {"liquid": "nrtl"}
EITHER_MODEL = pytest.mark.parametrize("model", [{}, ACTIVITY], ids=["cubic", "activity"])


def package(name, model=ACTIVITY):
    return tieline.Package.from_dict({"compounds": [name], "model": model})


def liquid(fluid, name, T):
    return fluid.properties([name], T, 2e5, [1], "Liquid")[name]


def mass_density(fluid, T):
    return liquid(fluid, "density", T) * fluid.constants("molecularWeight")["molecularWeight"][0] / 1e3


def test_each_everyday_name_means_its_compound_or_is_refused_for_its_reason():
    rows = everyday_compounds()
    assert len(rows) > 500
    assert [
        row["name"] for row in rows if not row["refusal"] and identify(row["name"]).identity.cas != row["cas"]
    ] == []
    for row in (row for row in rows if row["refusal"]):
        with pytest.raises(tieline.InvalidInput, match=row["refusal"]):
            package(row["name"])


# Zabransky et al. and the CRC Handbook, so in-sample. Cyclopentadiene's is Rowlinson and Poling's estimate.
@pytest.mark.parametrize(
    ("name", "T", "cp", "within"),
    [
        ("MDEA", 350, 300, 0.05),
        ("propylene glycol", 298.15, 190, 0.06),
        ("cyclopentadiene", 298.15, 118, 0.06),
        ("triethylene glycol", 298.15, 333, 0.04),
        ("1-octanol", 298.15, 305.2, 0.05),
        ("methyl salicylate", 298.15, 249, 0.05),
        ("1,4-dioxane", 298.15, 152.1, 0.05),
        ("1,4-butanediol", 298.15, 200.1, 0.05),
        ("mercury", 298.15, 28.0, 0.05),
    ],
)
def test_the_liquid_cp_of_an_activity_model_is_the_measured_one(name, T, cp, within):
    assert liquid(package(name), "heatCapacityCp", T) == pytest.approx(cp, rel=within)


def test_a_glycol_coolant_has_the_cp_of_the_brine_table():
    coolant = tieline.Package.from_dict({"compounds": ["propylene glycol", "water"], "model": {"liquid": "raoult"}})
    moles = np.array([400.0, 600.0]) / coolant.constants("molecularWeight")["molecularWeight"]
    cp = coolant.properties(["heatCapacityCp"], 298.15, 2e5, moles, "Liquid")["heatCapacityCp"] * moles.sum()
    # The rest is the excess heat capacity, which an ideal solution lacks.
    assert cp == pytest.approx(PropsSI("C", "T", 298.15, "P", 2e5, "INCOMP::MPG-40%"), rel=0.09)


# The CRC Handbook, at 20 or 25 degC.
@EITHER_MODEL
@pytest.mark.parametrize(
    ("name", "density"),
    [
        ("mercury", 13534),
        ("linalool", 865),
        ("titanium tetrachloride", 1730),
        ("sulfuric acid", 1830),
        ("thionyl chloride", 1631),
        ("538-23-8", 954),  # tricaprylin, whose critical constants are poor estimates
        ("citral", 889),
        ("geraniol", 889),
    ],
)
def test_a_density_that_only_a_handbook_lists_is_used(name, density, model):
    assert mass_density(package(name, model), 298.15) == pytest.approx(density, rel=0.012)


# The CRC Handbook; methyl stearate by CoolProp.
@EITHER_MODEL
@pytest.mark.parametrize(
    ("name", "tb"),
    [
        ("eugenol", 527.15),
        ("citral", 502.15),
        ("dibutyl phthalate", 611.2),
        ("MDEA", 519.0),
        ("menthol", 488.5),
        ("squalane", 693.15),
        ("THF", 339.15),
        ("methyl stearate", 629.6),
    ],
)
def test_a_compound_boils_at_its_boiling_point(name, tb, model):
    assert pytest.approx(tb, abs=2.5) == package(name, model).flash([1], P=ATMOSPHERE, VF=0).T


@EITHER_MODEL
def test_the_critical_point_of_alpha_pinene_goes_with_its_vapor_pressure(model):
    assert pytest.approx(584, rel=0.15) == package("alpha-pinene", model).flash([1], T=298.15, VF=0).P


# The essential oil of orange, with one isomer where its analysis names none.
ORANGE_OIL = (
    "80-56-8 123-35-3 127-91-3 5989-27-5 99-85-4 586-62-9 124-13-0 78-70-6 5392-40-5 98-55-5 112-31-2 99-48-9 "
    "99-49-0 141-27-5 25152-84-5 124-25-4 17909-77-2"
)


def test_an_essential_oil_builds_and_owns_up_to_the_boiling_points_that_it_estimates():
    oil = tieline.Package.from_dict({"compounds": ORANGE_OIL.split()})
    assert pytest.approx(450, abs=2) == oil.flash([1, 1, 2, 95] + [0.05] * 13, P=ATMOSPHERE, VF=0).T
    (doubt,) = (each for each in oil.warnings if each.code == "estimated-boiling-point")
    assert doubt.startswith("25152-84-5, 17909-77-2: no boiling point")
    assert doubt.weight == 3


def test_a_given_boiling_point_replaces_the_estimate_in_the_critical_point_too():
    fluid = package({"name": "decadienal", "cas": "25152-84-5", "tb": 520}, {})
    assert pytest.approx(520, abs=1.5) == fluid.flash([1], P=ATMOSPHERE, VF=0).T
    assert "estimated-boiling-point" not in [each.code for each in fluid.warnings]


def test_a_number_for_any_stereoisomer_is_pointed_to_a_measured_one():
    with pytest.raises(tieline.InvalidInput, match="stereoisomer") as refusal:
        package("1490-04-6")
    menthol = package(str(refusal.value).split('"')[1])
    assert pytest.approx(488, abs=4) == menthol.flash([1], P=ATMOSPHERE, VF=0).T


@pytest.mark.parametrize(
    ("name", "fluid"),
    [
        ("parahydrogen", "ParaHydrogen"),
        ("orthohydrogen", "OrthoHydrogen"),
        ("normal hydrogen", "Hydrogen"),
        ("deuterium", "Deuterium"),
        ("orthodeuterium", "OrthoDeuterium"),
        ("paradeuterium", "ParaDeuterium"),
        ("R1336mzz(E)", "R1336mzz(E)"),
        ("R1132(E)", "R1132(E)"),
        ("R1123", "R1123"),
    ],
)
def test_spin_isomers_and_new_refrigerants_follow_their_reference_equations(name, fluid):
    own, tc = package(name, {}), PropsSI("Tcrit", fluid)
    constants = own.constants(["criticalTemperature", "criticalPressure"])
    assert constants["criticalTemperature"][0] == pytest.approx(tc, rel=1e-4)
    assert constants["criticalPressure"][0] == pytest.approx(PropsSI("pcrit", fluid), rel=1e-3)
    for T in (0.7 * tc, 3 * tc if tc < 50 else tc, 300.0):
        cp = own.compound_properties(["idealGasHeatCapacity"], T=T)["idealGasHeatCapacity"][0]
        assert cp == pytest.approx(PropsSI("Cp0molar", "T", T, "Dmolar", 1e-6, fluid), rel=0.015)


def test_orthohydrogen_gives_off_its_heat_of_conversion_in_the_liquid():
    """The first rotational level lies 118.5/cm, or 1418 J/mol, above the ground state."""
    both = tieline.Package.from_dict({"compounds": ["orthohydrogen", "parahydrogen"]})
    formation = both.constants("idealGasEnthalpyOfFormationAt25C")["idealGasEnthalpyOfFormationAt25C"]
    ortho, para = formation + both.compound_properties(["idealGasEnthalpy"], T=20.0)["idealGasEnthalpy"]
    assert ortho - para == pytest.approx(1418, rel=0.01)


@pytest.mark.parametrize("model", [{}, {"eos": "srk"}, ACTIVITY])
def test_parahydrogen_dissolves_as_hydrogen_does(model):
    def dissolved(gas):
        fluid = tieline.Package.from_dict({"compounds": [gas, "toluene"], "model": model})
        return fluid.flash([1, 1], T=320, P=20e5).phases[1].x[0]

    assert dissolved("parahydrogen") == pytest.approx(dissolved("hydrogen"), rel=0.05)


def test_the_id_does_not_depend_on_the_last_bits_of_a_fit(monkeypatch):
    document = {"compounds": ["propane", "n-butane", "MDEA", "propylene glycol", "1-butanol", "eugenol"]}
    exact, solve, noise = resolve(document).id, np.linalg.lstsq, random.Random(1)

    def noisy(terms, values):
        return solve(terms, values * [1.0 + noise.uniform(-4e-16, 4e-16) for _ in values])

    def forget():
        for module in (curve_sources, reference_curves, vapor_pressure_sources, transport_sources):
            for each in vars(module).values():
                getattr(each, "cache_clear", lambda: None)()

    monkeypatch.setattr(np.linalg, "lstsq", noisy)
    forget()
    assert resolve(document).id == exact
    forget()
