"""Measure `tieline flash --table` on a historian's export: its speed beside the bare batch, and its peak memory."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import tieline
from benchmarks.tables import print_table

_PROPERTIES = ("viscosity", "heatCapacityCp", "gross_heating_value")
_GAS = {"N2": 1.0, "CO2": 2.0, "C1": 82.0, "C2": 8.0, "C3": 5.0, "iC4": 0.8, "nC4": 1.2}
_RUNS = ((50_000, ()), (50_000, _PROPERTIES), (100_000, _PROPERTIES), (1_000_000, _PROPERTIES))
_BLOCK = 10_000


def _blocks(count: int) -> Iterator[np.ndarray]:
    """Yield rows of degC, barg and mol %."""
    rng = np.random.default_rng(0)
    for start in range(0, count, _BLOCK):
        size = min(_BLOCK, count - start)
        z = np.array(list(_GAS.values())) * rng.uniform(0.9, 1.1, (size, len(_GAS)))
        yield np.column_stack([rng.uniform(-10, 40, size), rng.uniform(40, 70, size), 100 * z / z.sum(1)[:, None]])


def _write(path: Path, count: int) -> None:
    minutes = iter(np.datetime64("2025-01-01T00:00") + minute for minute in range(count))
    with path.open("w") as stream:
        print("Timestamp,T [degC],P [barg]", *(f"{name} [mol%]" for name in _GAS), sep=",", file=stream)
        for block in _blocks(count):
            stream.writelines(f"{next(minutes)},{','.join(f'{cell:.4f}' for cell in row)}\n" for row in block.tolist())


def _command(folder: Path, count: int, properties: tuple[str, ...]) -> tuple[float, float]:
    """Return the seconds of CPU and the peak MB of one run."""
    _write(folder / "in.csv", count)
    options = ["--table", "in.csv", "--output", "out.csv", *(f"--properties={name}" for name in properties)]
    command = [sys.executable, "-m", "tieline", "flash", "natural-gas", *options]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def _bare_batch(package: "tieline.Package", count: int, properties: tuple[str, ...]) -> float:
    seconds = 0.0
    for block in _blocks(count):
        z, began = dict(zip(_GAS, block[:, 2:].T, strict=True)), time.process_time()
        package.flash_batch(z, T=block[:, 0] + 273.15, P=block[:, 1] * 1e5 + 101325, properties=properties[:2])
        seconds += time.process_time() - began
    return seconds


def _measure() -> Iterator[tuple[object, ...]]:
    with tempfile.TemporaryDirectory() as name:
        _command(Path(name), 1, _PROPERTIES)  # it may have to compile
        # A child's peak counts what its parent held, so the commands run before this process loads a package.
        start, memory = min(_command(Path(name), 1, ()) for _ in range(3))
        runs = [_command(Path(name), *run) for run in _RUNS]
    yield 1, 0, f"{start:.1f}", "", "", f"{memory:.0f}"
    package = tieline.Package.load("natural-gas")
    _bare_batch(package, 10, _PROPERTIES)
    for (count, properties), (seconds, memory) in zip(_RUNS, runs, strict=True):
        ratio = (seconds - start) / _bare_batch(package, count, properties)
        yield count, len(properties), f"{seconds:.1f}", int(round(count / seconds, -2)), f"{ratio:.1f}", f"{memory:.0f}"


def main() -> None:
    header = ("rows", "properties", "CPU, s", "rows per second", "times the bare batch", "peak, MB")
    print_table("Tables", header, _measure())


if __name__ == "__main__":
    main()
