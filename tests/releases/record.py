"""Record a release, in a checkout of it: `python -m tests.releases.record tests/releases/VERSION`."""

import json
import pickle
import sys
from pathlib import Path

import tieline
from tests.identities.models import CASES
from tests.releases import surface
from tieline.package.writer import package_text

ROOT = Path(__file__).parents[2]
BUNDLED = ("gas-condensate", "lpg", "natural-gas")


def packages():
    """Every model, the bundled fluids, an Eclipse 300 fluid and a crude oil, each with states that suit it."""
    for name, case in CASES.items():
        flashes = case.flashes
        states = [{"T": each.T, "P": each.P} for key, each in flashes.items() if key in ("gas", "liquid")]
        if "split" in flashes:
            states += [{"T": flashes["bubble"].T, "VF": 0.0}, {"P": flashes["split"].P, "H": flashes["split"].H}]
        yield name, case.package, states
    for name in BUNDLED:
        yield name, tieline.Package.load(ROOT / f"service/tieline/fluids/{name}.toml"), [{"T": 280.0, "P": 3e6}]
    yield "eclipse", tieline.Package.load(ROOT / "tests/files/fluids/oil.e300"), [{"T": 350.0, "P": 3e6}]
    crude = tieline.petroleum.characterize([0, 10, 50, 90, 100], [300, 380, 560, 820, 1000], 0.86, cuts=6)
    yield "crude", tieline.Package.from_dict(crude.definition), [{"T": 550.0, "P": 2e5}]


def main(folder):
    folder.mkdir(exist_ok=True)
    entries = {"api": surface.python_api(), "commands": surface.commands(), "routes": dict.fromkeys(surface.routes())}
    for name, facts in entries.items():
        (folder / f"{name}.jsonl").write_text("".join(json.dumps(item) + "\n" for item in facts.items()))
    with (folder / "packages.jsonl").open("w") as lines:
        for name, package, states in packages():
            facts = {"id": package.id, "states": states, "answers": surface.answers(package, states)}
            print(json.dumps([name, facts | {"frozen": package.freeze()}], separators=(",", ":")), file=lines)
            if name == "lpg":
                (folder / "lpg.toml").write_text(package_text(package.freeze(), ".toml"), encoding="utf-8")
                (folder / "lpg.pickle").write_bytes(pickle.dumps(package))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
