import os
import subprocess
import sys

import pytest

_PROGRAM = """
import resource
from tieline.kernels import entry

@entry
def double(x: float) -> float:
    return 2 * x

resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
print(double(21.0))
"""


def test_a_failed_write_leaves_no_fragment_and_stale_ones_are_cleared(tmp_path):
    pytest.importorskip("resource")
    (tmp_path / "program.py").write_text(_PROGRAM)
    (folder := tmp_path / "cache").mkdir()
    stale, being_written, foreign = (folder / f"{name}.part" for name in ("tmp0a1b2c3d", "tmp4e5f6g7h", "download"))
    for path in (stale, being_written, foreign):
        path.write_bytes(b"half")
    for path in (stale, foreign):
        os.utime(path, (0, 0))

    environment = os.environ | {"TIELINE_CACHE_DIR": str(folder)}
    run = subprocess.run(
        [sys.executable, "-B", "program.py"], cwd=tmp_path, env=environment, capture_output=True, text=True, check=True
    )
    assert run.stdout == "42.0\n"
    assert "Kernels cannot be kept" in run.stderr
    assert set(folder.iterdir()) == {being_written, foreign}
