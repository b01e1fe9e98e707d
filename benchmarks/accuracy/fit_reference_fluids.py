"""Write two tables of service/tieline/compounds/data from the reference equations in CoolProp."""

import json
from typing import Any

import numpy as np
from CoolProp.CoolProp import PropsSI, get_BibTeXKey
from numpy.polynomial import chebyshev

from benchmarks.accuracy.measured_liquids import ATMOSPHERE, coolprop_names
from benchmarks.accuracy.report import ROOT
from tieline.compounds import tables
from tieline.numerics.rounding import rounded
from tieline_api.results import Floats

_DATA = ROOT / "service" / "tieline" / "compounds" / "data"
_NORMAL_FORMS = {"2099474000-00-0": "Hydrogen", "2099437000-00-0": "Deuterium"}
_GAS_TC = 330.0
_GAS_STATES = [(T, P) for T in (288.15, 323.15) for P in (50e5, 100e5, 200e5)]


def _polynomial(x: Floats, y: Floats, degree: int) -> list[float]:
    """As `thermo` has them: falling powers of x, mapped to -1 to 1."""
    series = chebyshev.Chebyshev.fit(x, y, degree)
    return [rounded(each, 15) for each in chebyshev.cheb2poly(series.coef)[::-1]]


def _nodes(low: float, high: float) -> Floats:
    return np.asarray(low + (high - low) * (1.0 + chebyshev.chebpts2(200)) / 2.0)


def _record(fluid: str) -> dict[str, Any]:
    tc, triple = PropsSI("Tcrit", fluid), PropsSI("Ttriple", fluid)
    constants = {"Tc": tc, "Pc": PropsSI("pcrit", fluid), "Vc": 1.0 / PropsSI("rhomolar_critical", fluid)}
    constants["omega"] = -1.0 - np.log10(PropsSI("P", "T", 0.7 * tc, "Q", 0, fluid) / constants["Pc"])
    constants["Tb"] = PropsSI("T", "P", ATMOSPHERE, "Q", 0, fluid)
    if constants["Tb"] < 30.0:  # the others' equations end where their data do, not at a triple point
        constants["Tt"] = triple
    low = round(max(triple, 0.35 * tc), 3)

    def saturated(output: str, T: Floats, quality: int = 0) -> Floats:
        return np.asarray(PropsSI(output, "T", T, "Q", quality, fluid))

    def fit(T: Floats, y: Floats, degree: int = 12, x: Floats | None = None) -> dict[str, Any]:
        return {"Tmin": rounded(T[0]), "Tmax": rounded(T[-1]), "coeffs": _polynomial(T if x is None else x, y, degree)}

    whole, most, gas = _nodes(low, 0.9999 * tc), _nodes(low, 0.98 * tc), _nodes(low, 1000.0)
    heat = saturated("Hmolar", most, 1) - saturated("Hmolar", most)
    cp = np.asarray(PropsSI("Cp0molar", "T", gas, "Dmolar", 1e-9, fluid))
    fits = {
        "HeatCapacityGas": fit(gas, cp, 32 if tc < 50.0 else 10),
        "VaporPressure": fit(whole, np.log(saturated("P", whole))),
        "EnthalpyVaporization": fit(most, np.log(heat), x=np.log(1.0 - most / tc)) | {"Tc": rounded(tc)},
        "VolumeLiquid": fit(most, 1.0 / saturated("Dmolar", most)),
        "HeatCapacityLiquid": fit(liquid := _nodes(low, 0.9 * tc), saturated("Cpmolar", liquid)),
    }
    constants = {key: rounded(value, 6) for key, value in constants.items()}
    return {"name": fluid, "reference": get_BibTeXKey(fluid, "EOS"), "constants": constants, "fits": fits}


def _is_wanted(fluid: str, in_thermo: dict[str, Any] | None) -> bool:
    """Whether `thermo` lacks the fluid, or has an older equation whose liquid Cp is far from this one's."""
    if in_thermo is None:
        return True
    fit = in_thermo["HeatCapacityLiquid"]["stable_polynomial_parameters"]["HEOS_FIT"]
    middle = (fit["Tmin"] + fit["Tmax"]) / 2.0
    return bool(abs(fit["coeffs"][-1] / PropsSI("Cpmolar", "T", middle, "Q", 0, fluid) - 1.0) > 0.1)


def main() -> None:
    pure = {cas: fluid for cas, fluid in coolprop_names().items() if cas[0].isdigit() and cas[-1].isdigit()}
    in_thermo = tables.json_file("thermo", "Misc/refprop_correlations.json")
    added = {
        cas: _record(fluid)
        for cas, fluid in sorted((pure | _NORMAL_FORMS).items())
        if _is_wanted(fluid, in_thermo.get(cas))
    }
    lines = ",\n".join(f"{json.dumps(cas)}: {json.dumps(record)}" for cas, record in added.items())
    (_DATA / "reference_fluids.json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")
    rows = [
        f"{cas},{fluid},{T:g},{P:.0f},{PropsSI('Dmolar', 'T', T, 'P', P, fluid):.5g}"
        for cas, fluid in sorted(pure.items())
        for T, P in _GAS_STATES
        if PropsSI("Tcrit", fluid) < _GAS_TC and PropsSI("pmax", fluid) >= P
    ]
    (_DATA / "reference_gases.csv").write_text("\n".join(["cas,name,T,P,density", *rows, ""]), encoding="utf-8")


if __name__ == "__main__":
    main()
