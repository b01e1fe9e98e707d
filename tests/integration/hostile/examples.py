"""Well-formed requests for each method, as functions of a random generator and a package definition."""

import json
from pathlib import Path

import tomli_w

from tieline.files.usual_units import USUAL_UNITS
from tieline.operations import unit_kinds
from tieline.package.compound_properties import BY_PRESSURE, BY_TEMPERATURE
from tieline.package.constants import CONSTANTS
from tieline.package.property_registry import SINGLE_PHASE
from tieline.package.two_phase import TWO_PHASE
from tieline_api.wire.stream import METHOD_OF_FIELD

DECK = (Path(__file__).parents[2] / "files" / "fluids" / "oil.e300").read_text()

_CURVE = """Name: kerosene
API gravity: 44
distilled [vol%],D86 [degC]
0,150
10,170
30,185
50,200
70,215
90,240
100,270
"""
_LIGHT_ENDS = "compound,mass% of crude\npropane,0.25\nn-butane,0.7\n"
_DENSITIES = "mid percent [vol%],specific gravity\n10,0.77\n50,0.80\n90,0.83\n"
_MEASURED = """compound1,compound2,T [K],P [bar],x1,y1,weight,use
methane,n-hexane,344.26,43.32,0.160,0.95,1,1
n-hexane,methane,344.26,72.33,0.713,0.05,2,1
methane,n-hexane,344.26,94.94,0.390,,1,1
"""

_UNIT_PARAMETERS = {
    "compressor": [{"pressure_ratio": 2.0, "efficiency": 0.8}, {"power": 2e3, "polytropic_efficiency": 0.8}],
    "exchanger": [{"duty": 500.0}, {"ua": 30.0}, {"min_approach": 10.0}, {"effectiveness": 0.6}],
    "expander": [{"pressure_ratio": 2.0, "efficiency": 0.8}, {"pressure_drop": 2e3, "polytropic_efficiency": 0.8}],
    "heater": [{"duty": 2e3, "intervals": 4}, {"vapor_fraction": 0.5}, {"superheat": 5.0}, {"subcooling": 5.0}],
    "mixer": [{}],
    "pump": [{"pressure_rise": 5e5, "efficiency": 0.7}, {"head": 50.0, "efficiency": 0.7}],
    "separator": [{"outlet_temperature": 320.0}, {"duty": 0.0, "pressure_drop": 1e3}],
    "splitter": [{"fractions": [0.3, 0.7]}, {"flows": [0.2, 0.1]}, {"mass_flows": [1e-3]}],
    "valve": [{"pressure_drop": 5e3}, {"temperature_change": -0.1}],
}
_SPECIFICATIONS = {
    "temperature": lambda rng: rng.uniform(250, 480),
    "pressure": lambda rng: 10 ** rng.uniform(4, 7),
    "phaseFraction": lambda rng: rng.choice([0.0, 1.0, rng.random()]),
    "enthalpy": lambda rng: rng.uniform(-2e4, 1e4),
    "entropy": lambda rng: rng.uniform(-60, 20),
    "volume": lambda rng: 10 ** rng.uniform(-3.5, -1),
    "internalEnergy": lambda rng: rng.uniform(-2e4, 1e4),
}
_PAIRS = [
    *(("pressure", other) for other in ("temperature", "phaseFraction", "enthalpy", "entropy", "volume")),
    *(("temperature", other) for other in ("pressure", "phaseFraction", "entropy", "volume")),
    ("internalEnergy", "volume"),
    ("enthalpy", "entropy"),
]
_temperature, _pressure = _SPECIFICATIONS["temperature"], _SPECIFICATIONS["pressure"]


def _names(fluid):
    return [compound["name"] for compound in fluid["compounds"]]


def _some(rng, fluid, count):
    return rng.sample(_names(fluid), min(count, len(fluid["compounds"])))


def _amounts(rng, fluid, rows=1):
    return {"amounts": [rng.random() ** 2 for _ in range(rows * len(fluid["compounds"]))]}


def _identifier(rng, registry):
    return rng.choice(list(registry.entries)) + rng.choice(["", *(f".{suffix}" for suffix in registry.suffixes)])


def _properties(rng, registry):
    return {"properties": [_identifier(rng, registry) for _ in range(rng.randint(1, 3))]}


def _state(rng, fluid):
    label = rng.choice(["Vapor", "Liquid"])
    state = {"temperature_k": _temperature(rng), "pressure_pa": _pressure(rng)}
    return state | {"phase_label": label, "composition": _amounts(rng, fluid)}


def _states(rng, fluid):
    columns = {"temperature_k": [_temperature(rng) for _ in range(4)], "pressure_pa": [_pressure(rng)] * 4}
    return _state(rng, fluid) | columns | {"composition": _amounts(rng, fluid, rng.choice([1, 4]))}


def _specifications(rng):
    return [{"property": name, "value": _SPECIFICATIONS[name](rng)} for name in rng.choice(_PAIRS)]


def _flash(rng, fluid):
    extras = rng.choice([{}, {}, {"derivatives": True}, _properties(rng, SINGLE_PHASE)])
    return {"feed": _amounts(rng, fluid), "specifications": _specifications(rng)} | extras


def _flashes(rng, fluid):
    columns = [
        {"property": name, "values": [_SPECIFICATIONS[name](rng) for _ in range(4)]} for name in rng.choice(_PAIRS)
    ]
    extras = rng.choice([{}, _properties(rng, SINGLE_PHASE)])
    return {"feed": _amounts(rng, fluid, rng.choice([1, 4])), "specifications": columns} | extras


def _table(rng, fluid):
    names = [each["name"] if isinstance(each, dict) else each for each in fluid["compounds"]]
    columns = [
        {"heading": "TI1.PV", "numbers": [_temperature(rng) for _ in range(4)]},
        {"heading": "P [bar]", "text": "\n".join(rng.choice(["5", "1,5", "20 psig", "Bad Input"]) for _ in range(4))},
        {"heading": "Status", "text": "Good\nBad\n\nTotal"},
        *({"heading": name, "numbers": [rng.random() for _ in range(4)]} for name in names),
    ]
    properties = [*_properties(rng, SINGLE_PHASE)["properties"], "gross_heating_value"]
    return {"columns": columns, "mapping": {"TI1.PV": "T [K]"}, "properties": rng.choice([[], properties])}


def _two_phases(rng, fluid):
    vapor = _state(rng, fluid) | {"phase_label": "Vapor"}
    liquid = vapor | {"phase_label": "Liquid", "composition": _amounts(rng, fluid)}
    return {"states": [vapor, liquid]} | _properties(rng, TWO_PHASE)


def _unit(rng, fluid):
    kind = rng.choice(list(unit_kinds()))
    states = {"pump": [(280.0, 3e6)], "exchanger": [(450.0, 2e5), (300.0, 5e5)], "mixer": [(450.0, 2e5), (300.0, 5e5)]}
    inlets = [
        {
            "flow_mol_per_s": 1.0,
            "composition": _amounts(rng, fluid),
            "specifications": [{"property": "temperature", "value": T}, {"property": "pressure", "value": P}],
        }
        for T, P in states.get(kind, [(rng.uniform(380, 480), 2e5)])
    ]
    parameters = [
        {"name": name} | ({"array": {"numbers": value}} if isinstance(value, list) else {"number": value})
        for name, value in rng.choice(_UNIT_PARAMETERS[kind]).items()
    ]
    return {"unit": {"kind": kind, "inlets": inlets, "parameters": parameters}}


def _fit(rng, fluid):
    pair = _some(rng, fluid, 2)
    has_activity = {"liquid", "activity"} & {key for key, value in fluid.get("model", {}).items() if value}
    mixed = ["activity"] if has_activity else ["kij"]
    x = [0.4, 0.6][: len(pair)]
    parameters, point = rng.choice(
        [
            (mixed, {"kind": "bubble", "compounds": pair, "x": x, "pressure_pa": 2e5}),
            (mixed, {"kind": "dew", "compounds": pair, "y": x, "pressure_pa": 1e5}),
            (mixed, {"kind": "mixing_enthalpy", "compounds": pair, "x": x, "pressure_pa": 3e6, "value": 300.0}),
            (mixed, {"kind": "activity_coefficient", "compounds": pair, "x": x, "activity_coefficients": [1.2, 1.1]}),
            ([f"omega:{pair[0]}"], {"kind": "vapor_pressure", "compounds": pair[:1], "x": [1.0], "pressure_pa": 1e5}),
            ([], {"kind": "density", "compounds": pair[:1], "x": [1.0], "pressure_pa": 1e7, "value": 750.0}),
        ]
    )
    points = [point | {"temperature_k": T} for T in (330.0, 335.0, 340.0)]
    return {"points": points, "parameters": parameters, "time_limit_s": 5.0}


def _assay(rng):
    assay = {
        "name": rng.choice(["light", "heavy", "sour", "sweet"]),
        "curve": rng.choice(["tbp", "d86", "d2887", "d1160", "efv"]),
        "percent": [0.0, 10.0, 30.0, 50.0, 70.0, 90.0, 100.0],
        "temperatures_k": [320.0, 365.0, 420.0, 465.0, 510.0, 570.0, 610.0],
        "specific_gravity": rng.uniform(0.78, 0.84),
    }
    densities = {"percent": [10.0, 50.0, 90.0], "specific_gravities": [0.73, 0.81, 0.87]}
    return assay | rng.choice(
        [
            {},
            {"light_ends": [{"name": "propane", "percent": 0.5}, {"name": "n-butane", "percent": 1.0}]},
            {"density_curve": densities},
            {"gravity": "sahhaf", "pna": [0.5, 0.3, 0.2]},
            {"molar_mass_g_per_mol": 150.0},
        ]
    )


def _cuts(rng):
    return rng.choice([{"count": 4}, {"scheme": "products"}, {"temperatures_k": [400.0, 500.0]}])


def _fraction(rng, fluid):
    given = {"boiling_point_k": rng.uniform(350, 700), "specific_gravity": 0.82, "molar_mass_g_per_mol": 180.0}
    methods = rng.choice([{}, {"methods": {"by_property": {"tc": "kl"}}}])
    return dict(rng.sample(list(given.items()), 2)) | {"temperature_k": 300.0} | methods


def _plus(rng, fluid):
    rows = [
        {"name": "methane", "amount": 60.0},
        {"name": "propane", "amount": 10.0},
        {"name": "C7", "amount": 4.0, "molar_mass_g_per_mol": 96.0, "specific_gravity": 0.738},
        {"name": "C8+", "amount": 26.0, "molar_mass_g_per_mol": 230.0, "specific_gravity": 0.86},
    ]
    lumps = rng.choice([{"lump_count": 3}, {"lump_starts": [8, 12, 20]}])
    return {"analysis": rows, "method": rng.choice(["pedersen", "whitson"])} | lumps


def _creation(rng, fluid):
    sources = [
        {"definition_json": json.dumps(fluid)},
        {"eclipse": {"text": DECK}},
        {"eclipse": {"data": DECK.encode()}},
    ]
    return rng.choice(sources) | {"include_description": rng.random() < 0.5}


def _upload(rng, text):
    return rng.choice([{"text": text}, {"data": text.encode()}])


def _assay_tables(rng, fluid):
    others = [{}, {"light_ends": _upload(rng, _LIGHT_ENDS)}, {"density_curve": _upload(rng, _DENSITIES)}]
    return {"file": _upload(rng, _CURVE)} | rng.choice(others)


def _measurements(rng, fluid):
    binary = {"package": {"definition_json": '{"compounds": ["methane", "n-hexane"]}'}}
    return {"file": _upload(rng, _MEASURED)} | rng.choice([binary, {"package": None}])


def _quantity(rng):
    kind, units = rng.choice(list(USUAL_UNITS.items()))
    return {"kind": kind, "text": f"{rng.uniform(1, 100):.3f} {rng.choice(list(units))}"}


def _in_stream(rng, fluid):
    field, method = rng.choice(list(METHOD_OF_FIELD.items()))
    return {field: example(method, rng, fluid)}


def _nothing(rng, fluid):
    return {}


EXAMPLES = {
    "BlendAssays": lambda rng, fluid: {"assays": [_assay(rng), _assay(rng)], "amounts": [1, 2], "cuts": _cuts(rng)},
    "CalcAndGetLnPhi": lambda rng, fluid: {"state": _state(rng, fluid), "derivatives": rng.random() < 0.5},
    "CalcAndGetLnPhiBatch": lambda rng, fluid: {"states": _states(rng, fluid), "derivatives": rng.random() < 0.5},
    "CalcBinaryDiagram": lambda rng, fluid: (
        {"compounds": _some(rng, fluid, 2)}
        | rng.choice([{"temperature_k": _temperature(rng)}, {"pressure_pa": _pressure(rng)}])
    ),
    "CalcBulkFigures": lambda rng, fluid: {"feed": _amounts(rng, fluid)},
    "CalcBulkFiguresBatch": lambda rng, fluid: {"feed": _amounts(rng, fluid, rng.choice([1, 4]))},
    "CalcCriticalPoints": lambda rng, fluid: {"feed": _amounts(rng, fluid)},
    "CalcEquilibrium": _flash,
    "CalcEquilibriumBatch": _flashes,
    "CalcMixingCurve": lambda rng, fluid: {
        "compounds": _some(rng, fluid, 2),
        "temperature_k": _temperature(rng),
        "pressure_pa": _pressure(rng),
        "x1": [0.0, 0.3, 0.8],
    },
    "CalcPhaseEnvelope": lambda rng, fluid: {"feed": _amounts(rng, fluid), "vapor_fractions": [0.5]},
    "CalcProjection": lambda rng, fluid: {
        "compounds": _some(rng, fluid, 2),
        "min_temperature_k": 250.0,
        "max_pressure_pa": 3e7,
    },
    "CalcSinglePhaseProp": lambda rng, fluid: {"state": _state(rng, fluid)} | _properties(rng, SINGLE_PHASE),
    "CalcSinglePhasePropBatch": lambda rng, fluid: {"states": _states(rng, fluid)} | _properties(rng, SINGLE_PHASE),
    "CalcTernaryDiagram": lambda rng, fluid: {
        "compounds": _some(rng, fluid, 3),
        "temperature_k": _temperature(rng),
        "pressure_pa": _pressure(rng),
    },
    "CalcTwoPhaseProp": _two_phases,
    "CalculateUnit": _unit,
    "CharacterizeAssay": lambda rng, fluid: {"assay": _assay(rng), "cuts": _cuts(rng)},
    "CheckEquilibriumSpec": lambda rng, fluid: {"specifications": _specifications(rng)},
    "CheckSinglePhasePropSpec": lambda rng, fluid: {"property": _identifier(rng, SINGLE_PHASE), "phase_label": "Vapor"},
    "CheckTwoPhasePropSpec": lambda rng, fluid: {"property": "kvalue", "phase_labels": ["Vapor", "Liquid"]},
    "ConvertQuantities": lambda rng, fluid: {"quantities": [_quantity(rng), _quantity(rng)]},
    "CreatePropertyPackage": _creation,
    "DescribePropertyPackage": _nothing,
    "EstimateFraction": _fraction,
    "FitParameters": _fit,
    "FlashTable": _table,
    "GetCompoundConstant": lambda rng, fluid: _properties(rng, CONSTANTS),
    "GetCompoundList": _nothing,
    "GetConstPropList": _nothing,
    "GetNumCompounds": _nothing,
    "GetNumPhases": _nothing,
    "GetPDependentPropList": _nothing,
    "GetPDependentProperty": lambda rng, fluid: {"pressure_pa": _pressure(rng)} | _properties(rng, BY_PRESSURE),
    "GetPhaseInfo": lambda rng, fluid: {"phase_label": "Vapor", "attribute": "StateOfAggregation"},
    "GetPhaseList": _nothing,
    "GetPropertyPackage": lambda rng, fluid: rng.choice(
        [{"include_description": True}, {"eclipse": {"temperature_k": _temperature(rng)}}]
    ),
    "GetPropertyPackageList": _nothing,
    "GetSinglePhasePropList": _nothing,
    "GetTDependentPropList": _nothing,
    "GetTDependentProperty": lambda rng, fluid: {"temperature_k": _temperature(rng)} | _properties(rng, BY_TEMPERATURE),
    "GetTwoPhasePropList": _nothing,
    "GetUnitKind": lambda rng, fluid: {"kind": rng.choice(list(unit_kinds()))},
    "GetUniversalConstant": lambda rng, fluid: {"constant_id": "molarGasConstant"},
    "GetUniversalConstantList": _nothing,
    "ListModels": _nothing,
    "ListUnitKinds": _nothing,
    "ListUnitsOfMeasure": _nothing,
    "MatchCompounds": lambda rng, fluid: {"names": [*_names(fluid), "C4", "CH4", "wood alcohol"]},
    "ReadAssay": _assay_tables,
    "ReadDefinition": lambda rng, fluid: {
        "file": _upload(rng, rng.choice([DECK, json.dumps(fluid, indent=1), tomli_w.dumps(fluid)]))
    },
    "ReadMeasurements": _measurements,
    "SearchCompounds": lambda rng, fluid: {"query": rng.choice([*_names(fluid), "but", "C4H10", "74-82"]), "limit": 5},
    "SplitPlusFraction": _plus,
    "StreamCalls": _in_stream,
    "ValidateUnit": _unit,
    "WriteDefinition": lambda rng, fluid: {"frozen": rng.random() < 0.5, "format": rng.choice(["toml", "json"])},
}


def example(method, rng, fluid):
    """Return the fields of a well-formed request. The fluid's model may still have no answer to it."""
    fields = EXAMPLES[method.name](rng, fluid)
    if "package" in method.input_type.fields_by_name:
        return {"package": {"definition_json": json.dumps(fluid)}} | fields
    return fields
