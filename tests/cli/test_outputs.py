"""No output is lost: a failed write leaves the earlier file, and an input is never written over."""

import subprocess
import sys
from pathlib import Path

import pytest

from tieline.files.replacing import replacing

PACKAGE = 'compounds = [{name = "methane", amount = 9}, {name = "n-butane", amount = 1}]\n'
EARLIER = "the earlier result\n"
WITH_SMALL_FILES = """
import resource, sys
from tieline.cli import main
import tieline.analysis.plots, tieline.package.package
resource.setrlimit(resource.RLIMIT_FSIZE, (600, 600))
main()
"""
only_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and devices")


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "gas.toml").write_text(PACKAGE)
    (tmp_path / "states.csv").write_text("T [K],P [bar]\n" + "".join(f"{250 + i},50\n" for i in range(40)))
    return tmp_path


@only_linux
@pytest.mark.parametrize(
    "arguments",
    [
        "flash gas.toml --table states.csv --output out.csv",
        "convert gas.toml --freeze --force out.toml",
        "envelope gas.toml --plot out.svg",
    ],
)
def test_a_write_that_fails_leaves_the_earlier_file(folder, arguments):
    target = folder / arguments.split()[-1]
    target.write_text(EARLIER)
    before = sorted(folder.iterdir())
    command = [sys.executable, "-c", WITH_SMALL_FILES, *arguments.split()]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert run.returncode == 2
    assert f"cannot write {target.name}: File too large" in run.stderr
    assert (target.read_text(), sorted(folder.iterdir())) == (EARLIER, before)


@pytest.mark.parametrize("name", ["gas.toml", "states.csv", "link.csv"])
def test_an_input_is_never_an_output(tieline, folder, name):
    (folder / "link.csv").hardlink_to(folder / "gas.toml")
    before = (folder / name).read_text()
    run = tieline("flash", "gas.toml", "--table", "states.csv", "--output", name)
    assert (run.status, (folder / name).read_text()) == (2, before)
    assert "would overwrite" in run.err


def test_nor_is_the_package_that_is_fitted(tieline, folder):
    (folder / "points.csv").write_text("T [K],P [bar],x1\n300,50,0.25\n")
    run = tieline("fit", "gas.toml", "points.csv", "--output", "gas.toml", "--force")
    assert (run.status, (folder / "gas.toml").read_text()) == (2, PACKAGE)
    assert "would overwrite" in run.err


@only_linux
@pytest.mark.parametrize("arguments", ["describe gas.toml", "flash gas.toml -T 300 -P 1e5"])
def test_printing_to_a_full_device_is_one_clear_error(folder, arguments):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "tieline", *arguments.split()]
        run = subprocess.run(command, cwd=folder, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (run.returncode, run.stderr) == (1, "Error: the output is incomplete: No space left on device.\n")


@only_linux
def test_a_replaced_file_keeps_its_mode_and_its_links(tmp_path):
    target, link = tmp_path / "result.csv", tmp_path / "latest.csv"
    target.write_text(EARLIER)
    target.chmod(0o640)
    link.symlink_to(target)
    with replacing(link) as draft:
        draft.write_text("new")
        assert target.read_text() == EARLIER
    assert (target.read_text(), target.stat().st_mode & 0o777, link.is_symlink()) == ("new", 0o640, True)
