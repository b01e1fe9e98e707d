"""Make an environment for each simulator's example, in build/integration/NAME.

Each holds the client alone with one extra, at the versions in examples/simulators/constraints.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENTS = ROOT / "build" / "integration"
CONSTRAINTS = Path("examples/simulators/constraints")
# The oldest Python on which each runs.
PYTHON_VERSIONS = {"biosteam": "3.12", "idaes": "3.11", "tespy": "3.11"}
UV = [sys.executable, "-m", "uv", "--quiet", "--no-python-downloads"]


def find_python(version: str) -> str:
    """Return this interpreter if it is new enough, else one that uv sees, else one that pyenv has not activated."""
    if sys.version_info >= tuple(map(int, version.split("."))):
        return sys.executable
    found = subprocess.run([*UV, "python", "find", version], capture_output=True, text=True)
    if found.returncode == 0 and found.stdout.strip():
        return found.stdout.strip()
    if shutil.which("pyenv"):
        found = subprocess.run(["pyenv", "prefix", version], capture_output=True, text=True)
        if found.returncode == 0:
            return found.stdout.strip()
    sys.exit(f"Python {version} was not found. Put it on PATH, or install it with `uv python install {version}`.")


def make_environment(simulator: str) -> Path:
    """Create the environment or bring it up to date, and return its interpreter."""
    folder = ENVIRONMENTS / simulator
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    if not python.exists():
        uv("venv", "--clear", "--python", find_python(PYTHON_VERSIONS[simulator]), folder)
    pins = CONSTRAINTS / f"{simulator}.txt"
    client = f"client[{simulator}]"
    uv("pip", "install", "--python", python, "--compile-bytecode", "--constraints", pins, "--editable", client)
    return python


def pin(simulator: str) -> None:
    """Move the simulator's pins to the newest versions that its extra allows."""
    uv(
        *("pip", "compile", "client/pyproject.toml", "--extra", simulator, "--upgrade", "--universal", "--no-annotate"),
        *("--python-version", PYTHON_VERSIONS[simulator], "--output-file", CONSTRAINTS / f"{simulator}.txt"),
        *("--custom-compile-command", "python scripts/setup_simulators.py --pin"),
    )


def uv(*arguments: str | Path) -> None:
    status = subprocess.run([*UV, *arguments], cwd=ROOT, stdout=sys.stderr).returncode
    if status:
        sys.exit(status)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("simulators", nargs="*", metavar="NAME", help=f"{', '.join(PYTHON_VERSIONS)}; default: all")
    parser.add_argument("--pin", action="store_true", help="first move the pins to the newest versions allowed")
    options = parser.parse_args()
    if unknown := set(options.simulators) - set(PYTHON_VERSIONS):
        parser.error(f"no adapter for {', '.join(sorted(unknown))}. Choose from {', '.join(PYTHON_VERSIONS)}.")
    for simulator in options.simulators or PYTHON_VERSIONS:
        if options.pin:
            pin(simulator)
        print(f"{simulator}: {make_environment(simulator).relative_to(ROOT)}")


if __name__ == "__main__":
    main()
