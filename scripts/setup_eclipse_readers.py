"""Install NeqSim and OPM's deck parser, two readers of Eclipse 300 files, in build/integration/eclipse."""

import shutil
import subprocess
import sys

from setup_simulators import ENVIRONMENTS, ROOT, uv

PINS = ("neqsim==3.30.1", "jpype1==1.8.1", "opm==2026.4")


def main() -> None:
    if not shutil.which("java"):
        subprocess.run(["bash", ROOT / "scripts" / "require_debian_packages.sh", "default-jre-headless"], check=True)
    folder = ENVIRONMENTS / "eclipse"
    python = folder / "bin" / "python"
    if not python.exists():
        uv("venv", "--clear", "--python", sys.executable, folder)
    uv("pip", "install", "--python", python, "--compile-bytecode", *PINS)


if __name__ == "__main__":
    main()
