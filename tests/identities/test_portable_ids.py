"""An id does not depend on the machine's round-off."""

import json
import os
import subprocess
import sys

from tieline.package.bundled import BUNDLED_FOLDER
from tieline.package.reader import read_document
from tieline.package.resolve.document import resolve

LIQUIDS = ["water", "methanol", "ethanol", "acetone", "hexane", "toluene", "limonene", "MEG", "chloroform", "MDEA"]
CUT = {"name": "cut", "molar_mass": 200.0, "sg": 0.83}
DOCUMENTS = [
    *(read_document(path) for path in sorted(BUNDLED_FOLDER.glob("*.toml"))),
    {"compounds": [*LIQUIDS, "CO2", "H2S"], "model": {"liquid": "nrtl"}},
    {"compounds": ["R134a", "limonene", CUT], "model": {"eos": "pr-twu91"}},
]

# Every linear solution is nudged in its last bits, and OpenBLAS is told to use other kernels.
PROGRAM = """
import json, sys
import numpy as np

rng, lstsq, solve = np.random.default_rng(0), np.linalg.lstsq, np.linalg.solve
nudged = lambda array: array * (1.0 + 2.3e-16 * rng.integers(-1, 2, np.shape(array)))
np.linalg.lstsq = lambda a, b, **options: lstsq(nudged(a), nudged(b), **options)
np.linalg.solve = lambda a, b: solve(nudged(a), nudged(b))

from tieline.package.resolve.document import resolve
print(json.dumps([resolve(document).freeze() for document in json.load(sys.stdin)]))
"""


def test_other_round_off_gives_the_same_frozen_form():
    environment = os.environ | {"OPENBLAS_CORETYPE": "Nehalem"}
    command = [sys.executable, "-c", PROGRAM]
    run = subprocess.run(command, input=json.dumps(DOCUMENTS), capture_output=True, text=True, env=environment)
    assert run.returncode == 0, run.stderr
    assert json.loads(run.stdout) == [resolve(document).freeze() for document in DOCUMENTS]
