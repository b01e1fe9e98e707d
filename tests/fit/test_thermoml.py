"""ThermoML files laid out as in NIST's archive. The numbers are made up, or those of the other tests."""

import json
import math
from xml.etree import ElementTree

import pytest

from tests.fit.journals import BY_ETHANOL, ETHANOL_WATER, read
from tieline import InvalidInput
from tieline.analysis.fit import fit

ROWS = [tuple(map(float, line.split(","))) for line in BY_ETHANOL.split()[1:]]
COMPOUNDS = """
<Compound><RegNum><nOrgNum>1</nOrgNum></RegNum><sStandardInChIKey>XLYOFNOQVPJJNP-UHFFFAOYSA-N</sStandardInChIKey>
  <sCommonName>oxidane, distilled</sCommonName><sFormulaMolec>H2O</sFormulaMolec></Compound>
<Compound><RegNum><nCASRNum>64175</nCASRNum><nOrgNum>2</nOrgNum></RegNum>
  <sCommonName>spirit of wine</sCommonName><sFormulaMolec>C2H6O</sFormulaMolec></Compound>
<Compound><RegNum><nOrgNum>3</nOrgNum></RegNum><sCommonName>toluene</sCommonName></Compound>
"""
T, P, X = "Temperature, K", "Pressure, kPa", "Mole fraction"
PSAT, BOILING = "Vapor or sublimation pressure, kPa", "Boiling temperature at pressure P, K"
VLE, LLE = ("Liquid", "Gas"), ("Liquid mixture 1", "Liquid mixture 2")


def _of(number):
    return f"<RegNum><nOrgNum>{number}</nOrgNum></RegNum>" if number else ""


def _condition(word, short, name, phase="", compound=0):
    tag = {T: "eTemperature", P: "ePressure"}.get(name, "eComponentComposition")
    where = f"<{short}PhaseID><e{short}Phase>{phase}</e{short}Phase></{short}PhaseID>" if phase else ""
    return f"<{word}ID><{word}Type><{tag}>{name}</{tag}></{word}Type>{_of(compound)}</{word}ID>{where}"


def data_set(measured, variables, rows, constraints=(), phases=VLE, compounds=(1, 2)):
    """`measured` and each variable is a name, a phase and a compound. A row has the variables, then the property."""
    name, phase, compound = (*measured, 0)[:3]
    parts = [f"<Component>{_of(each)}</Component>" for each in compounds]
    parts.append(
        f"<Property><nPropNumber>1</nPropNumber><Property-MethodID><PropertyGroup><Group><ePropName>{name}</ePropName>"
        f"</Group></PropertyGroup>{_of(compound)}</Property-MethodID><PropPhaseID><ePropPhase>{phase}</ePropPhase>"
        "</PropPhaseID><ePresentation>Direct value, X</ePresentation></Property>"
    )
    parts += [f"<PhaseID><ePhase>{each}</ePhase></PhaseID>" for each in phases]
    for *what, value in constraints:
        condition = _condition("Constraint", "Constraint", *what)
        parts.append(f"<Constraint>{condition}<nConstraintValue>{value}</nConstraintValue></Constraint>")
    for number, what in enumerate(variables, 1):
        parts.append(f"<Variable><nVarNumber>{number}</nVarNumber>{_condition('Variable', 'Var', *what)}</Variable>")
    for *given, value in rows:
        cells = "".join(
            f"<VariableValue><nVarNumber>{number}</nVarNumber><nVarValue>{each}</nVarValue></VariableValue>"
            for number, each in enumerate(given, 1)
        )
        parts.append(
            f"<NumValues>{cells}<PropertyValue><nPropNumber>1</nPropNumber><nPropValue>{value}</nPropValue>"
            "</PropertyValue></NumValues>"
        )
    return f"<PureOrMixtureData>{''.join(parts)}</PureOrMixtureData>"


def report(*sets):
    root = '<DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">'
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{root}{COMPOUNDS}{"".join(sets)}</DataReport>'


def as_json(element):
    children = {}
    for child in element:
        children.setdefault(child.tag.partition("}")[2], []).append(as_json(child))
    return {tag: each[0] if len(each) == 1 else each for tag, each in children.items()} or element.text


# The second set has its rows in another order, and gives the liquid by the other compound.
ISOBAR = report(
    data_set((BOILING, "Liquid"), [(X, "Liquid", 2)], [(x, t) for t, x, _ in ROWS], [(P, 101.3)]),
    data_set((X, "Gas", 2), [(X, "Liquid", 1)], [(round(1 - x, 2), y) for _, x, y in ROWS[::-1]], [(P, 101.3)]),
    data_set(("Viscosity, Pa*s", "Liquid"), [(T,)], [(300, 0.001)], [(P, 101.3)], ["Liquid"], [2]),
)


@pytest.mark.parametrize(
    "saved",
    [ISOBAR, ISOBAR.encode("utf-8-sig"), ISOBAR.encode("utf-16"), json.dumps(as_json(ElementTree.fromstring(ISOBAR)))],
    ids=["text", "utf-8", "utf-16", "json"],
)
def test_the_data_sets_of_one_experiment_are_joined(saved):
    data = read(saved)
    assert [(p.kind, p.T, p.P, p.x[1], p.y[1]) for p in data.points] == [
        pytest.approx(("bubble", t, 101300, x, y)) for t, x, y in ROWS
    ]
    assert (data.points[0].cas, data.points[0].row) == (("7732-18-5", "64-17-5"), "vle.csv, data set 1+2, point 1")
    assert data.notes == ("vle.csv: left out 'Viscosity, Pa*s' (data set 3).",)


def test_it_gives_the_fit_of_the_same_table():
    table = fit(ETHANOL_WATER, read("Ethanol (1) + water (2) at 101.3 kPa\n" + BY_ETHANOL))
    result = fit(ETHANOL_WATER, read(ISOBAR))
    assert [each.after for each in result.parameters] == pytest.approx([each.after for each in table.parameters], 1e-5)


LIQUID, AT_ONE_BAR = [(T,), (X, "Liquid", 1)], [(P, 100)]


@pytest.mark.parametrize(
    ("sets", "expected"),
    [
        ([data_set((PSAT, "Liquid"), [(T,)], [(350, 95.6)], compounds=[2])], {"kind": "vapor_pressure", "P": 95600}),
        (
            [data_set(("Normal boiling temperature, K", "Liquid"), [], [(351.4,)], compounds=[2])],
            {"kind": "vapor_pressure", "T": 351.4, "P": 101325},
        ),
        ([data_set((PSAT, "Gas"), [(T,), (X, "Gas", 1)], [(350, 0.4, 90)])], {"kind": "dew", "y": (0.4, 0.6)}),
        (
            [data_set((X, phase, 1), [(T,), (P,)], [(350, 90, z)]) for phase, z in (("Gas", 0.4), ("Liquid", 0.6))],
            {"kind": "bubble", "x": (0.6, 0.4), "y": (0.4, 0.6)},
        ),
        (
            [data_set((PSAT, "Liquid"), [(T,), ("Mass fraction", "Liquid", 2)], [(350, 0.5, 90)])],
            {"x": (46.068 / 64.083, 18.015 / 64.083)},
        ),
        (
            [
                data_set((X, phase, 1), [(T,)], [(300, z)], AT_ONE_BAR, LLE, (1, 3))
                for phase, z in zip(LLE, (0.003, 0.9999), strict=True)
            ],
            {"kind": "liquid_liquid", "x": (0.003, 0.997), "y": (0.9999, 0.0001)},
        ),
        (
            [
                data_set((X, LLE[phase], compound), [(X, LLE[0], 1)], [(0.1, z)], [(T, 300), (P, 100)], LLE, (1, 2, 3))
                for phase, compound, z in ((0, 2, 0.2), (1, 1, 0.7), (1, 2, 0.25))
            ],
            {"kind": "liquid_liquid", "x": (0.1, 0.2, 0.7), "y": (0.7, 0.25, 0.05)},
        ),
        (
            [data_set((X, LLE[0], 1), [(T,)], [(300, 0.003)], AT_ONE_BAR, (LLE[0], "Liquid"), (1, 3))],
            {"kind": "liquid_liquid", "x": (0.003, 0.997)},
        ),
        (
            [data_set(("Mass density, kg/m3", "Liquid"), LIQUID, [(300, 0.5, 850)], AT_ONE_BAR, ["Liquid"])],
            {"kind": "density", "value": 850, "P": 1e5},
        ),
        (
            [data_set(("Molar volume, m3/mol", "Liquid"), [(T,)], [(300, 18.015e-6)], compounds=[1])],
            {"kind": "saturated_density", "value": 1000},
        ),
        (
            [
                data_set(
                    ("Excess molar enthalpy (molar enthalpy of mixing), kJ/mol", "Liquid"),
                    LIQUID,
                    [(300, 0.8, -0.75), (300, 1, 0)],
                    phases=["Liquid"],
                )
            ],
            {"kind": "mixing_enthalpy", "value": -750},
        ),
        (
            [data_set(("Activity coefficient", "Liquid", 2), [(T,)], [(300, 3.9)], [(X, "Liquid", 2, 0)])],
            {"kind": "activity_coefficient", "x": (1, 0), "gamma": (math.nan, 3.9)},
        ),
        (
            [
                data_set((name, "Liquid"), [(X, "Liquid", 1)], [(0.5, value)])
                for name, value in (("Critical temperature, K", 550), ("Critical pressure, kPa", 9000))
            ],
            {"kind": "critical", "T": 550, "P": 9e6},
        ),
    ],
)
def test_each_kind_of_point(sets, expected):
    (point,) = read(report(*sets)).points
    for name, value in expected.items():
        assert getattr(point, name) == (value if name == "kind" else pytest.approx(value, rel=1e-4, nan_ok=True))


SUBLIMATION = data_set((PSAT, "Crystal"), [(T,)], [(260, 0.2)], phases=("Crystal", "Gas"), compounds=[1])
BOILS = data_set((PSAT, "Liquid"), LIQUID, [(350, 0.5, 90)])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (report(SUBLIMATION), r"no points .* the phase 'Crystal' \(data set 1\)"),
        (report(BOILS.replace(X, "Molality, mol/kg")), "at a given 'Molality"),
        (report(BOILS.replace("Direct value, X", "Ratio with the reference state, X/X(REF)")), "relative to another"),
        (report(BOILS.replace("</Group>", "<Prediction/></Group>")), "predicted values"),
        (report(BOILS.replace("<nPropValue>90</nPropValue>", "<PropLimit/>")), "only limits"),
        (report(data_set((X, "Liquid", 1), [(T,)], [(300, 0.1)], AT_ONE_BAR, ["Liquid"])), "nor of two liquids"),
        (report(data_set((X, "Gas", 1), LIQUID, [(350, 0.5, 0.3)])), "lack a pressure"),
        (report(data_set((PSAT, "Liquid"), LIQUID, [(350, 0.5, 90)], compounds=(1, 2, 3))), "whole composition"),
        (report(BOILS.replace(">90<", ">9O<")), "data set 1: nPropValue must be a number"),
        (report(BOILS.replace("<nOrgNum>2", "<nOrgNum>7")), "does not list"),
        (report(BOILS)[:-20], "not well-formed"),
        ('<?xml version="1.0"?><html/>', "neither a table nor ThermoML"),
        ('{"Compound": [', "not well-formed"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><DataReport>&b;</DataReport>', "DTD or entities"),
    ],
)
def test_what_cannot_be_used_is_named(text, message):
    with pytest.raises(InvalidInput, match=message):
        read(text)
