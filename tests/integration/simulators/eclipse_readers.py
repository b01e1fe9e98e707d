"""Runs in build/integration/eclipse: `eclipse_readers.py CASES OUTPUT`.

Each case names a fluid file and a state. NeqSim flashes the fluid and writes it again, and OPM parses it in a deck.
"""

import json
import sys
from pathlib import Path

from neqsim import jneqsim
from opm.io import action
from opm.io.parser import ParseContext, Parser

FILES = jneqsim.thermo.util.readwrite.EclipseFluidReadWrite


def flash(fluid, T, P):
    fluid.setTemperature(T)
    fluid.setPressure(P)
    jneqsim.thermodynamicoperations.ThermodynamicOperations(fluid).TPflash()
    fluid.initProperties()
    phases = [fluid.getPhase(i) for i in range(fluid.getNumberOfPhases())]
    return [
        {
            "fraction": phase.getBeta(),
            "x": [phase.getComponent(i).getx() for i in range(fluid.getNumberOfComponents())],
            "density": phase.getDensity("kg/m3"),
        }
        for phase in phases
    ]


def by_neqsim(path, T, P):
    fluid = FILES.read(path)
    found = {"model": str(fluid.getClass().getSimpleName()), "rewritten": str(FILES.toE300String(fluid))}
    found["phases"] = flash(fluid, T, P)
    found["with OMEGAB"] = flash(FILES.readWithPrOmegaB(path), T, P) if "Pr" in found["model"] else found["phases"]
    return found


def by_opm(path, units, count):
    # Its release lacks several of Eclipse's keywords, such as ZI and SSHIFT.
    passing_over = ParseContext([(key, action.ignore) for key in ("PARSE_UNKNOWN_KEYWORD", "PARSE_RANDOM_*")])
    text = f"RUNSPEC\n{units}\nCOMPS\n{count} /\nTABDIMS\n/\nPROPS\nINCLUDE\n'{path}' /\n"
    deck = Parser().parse_string(text, passing_over)
    found = {name: deck[name][0][0].get_SI_data_list() for name in ("TCRIT", "PCRIT", "ACF", "VCRIT", "BIC", "RTEMP")}
    return found | {"CNAMES": deck["CNAMES"][0][0].get_data_list(), "keywords": [each.name for each in deck]}


if __name__ == "__main__":
    cases = json.loads(Path(sys.argv[1]).read_text())
    outcomes = {
        name: by_neqsim(case["path"], case["T"], case["P"]) | by_opm(case["path"], case["units"], case["count"])
        for name, case in cases.items()
    }
    Path(sys.argv[2]).write_text(json.dumps(outcomes))
