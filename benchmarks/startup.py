"""Measure the first start, which compiles, and the later ones."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from unittest import mock

import psutil

from benchmarks.tables import print_table
from tests.server.process import ServerProcess


def _demo() -> str:
    def cpu() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = cpu()
    subprocess.run([sys.executable, "-m", "tieline", "demo"], check=True, capture_output=True)
    return f"{cpu() - before:.1f} s of CPU"


def _measure() -> Iterator[tuple[str, str]]:
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, TIELINE_CACHE_DIR=folder):
        yield "`tieline demo`, compiling every kernel", _demo()
        yield "`tieline demo` again", _demo()
        began = time.perf_counter()
        with ServerProcess() as server:
            ready, resident = time.perf_counter() - began, psutil.Process(server.process.pid).memory_info().rss
        yield "`tieline serve` until ready", f"{ready:.1f} s, {resident / 1e6:.0f} MB resident"


def main() -> None:
    print_table("Starting", ("", "cost"), _measure())


if __name__ == "__main__":
    main()
