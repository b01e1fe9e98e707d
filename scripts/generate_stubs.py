"""Generate the Python stubs in client/tieline_api/v1 from protos/, or check that the committed ones are current."""

import argparse
import re
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROTOS = ROOT / "protos"
STUBS = ROOT / "client" / "tieline_api" / "v1"
PACKAGE_DOCSTRING = '"""Generated from protos/tieline/v1 by `make stubs`. Do not edit."""\n'

# protoc names Python modules after the proto package, but `tieline` is the solver, which a client does not have.
# Only module paths are renamed: the descriptors keep the names that reflection and other languages see.
MODULE_PATH = re.compile(r"(?<=^from )tieline\.v1(?= import )|tieline\.v1(?=\.\w+_pb2\b)", re.MULTILINE)


def generate() -> dict[str, str]:
    """Return the text of every stub file, by file name."""
    plugins = Path(sysconfig.get_path("scripts"))
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "grpc_tools.protoc", f"--proto_path={PROTOS}"]
        command += [f"--plugin=protoc-gen-{name}={plugins / f'protoc-gen-{name}'}" for name in ("mypy", "mypy_grpc")]
        command += [f"--python_out={folder}", f"--grpc_python_out={folder}"]
        command += [f"--mypy_out=quiet:{folder}", f"--mypy_grpc_out=quiet:{folder}"]
        subprocess.run([*command, *sorted(map(str, PROTOS.glob("tieline/v1/*.proto")))], check=True)
        return {"__init__.py": PACKAGE_DOCSTRING} | {
            path.name: MODULE_PATH.sub("tieline_api.v1", path.read_text(encoding="utf-8"))
            for path in Path(folder).glob("tieline/v1/*")
            if "_grpc" not in path.name or "_service_" in path.name
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing, and fail if a stub is stale")
    check_only = parser.parse_args().check
    fresh = generate()
    committed = {path.name: path.read_text(encoding="utf-8") for path in STUBS.glob("*.py*")}
    stale = sorted(name for name in fresh | committed if fresh.get(name) != committed.get(name))
    if check_only and stale:
        sys.exit(f"Stale stubs: {', '.join(stale)}. Run `make stubs`.")
    STUBS.mkdir(exist_ok=True)
    for name in stale:
        if name in fresh:
            (STUBS / name).write_text(fresh[name], encoding="utf-8")
        else:
            (STUBS / name).unlink()


if __name__ == "__main__":
    main()
