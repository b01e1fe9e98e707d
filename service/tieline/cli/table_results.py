"""The results of a table of flashes, as CSV, as a workbook, as JSON or on a terminal."""

import itertools
import json
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from tieline.cli.output import plain, printable, say, show_table, writing
from tieline.cli.packages import AnyPackage, identity
from tieline.cli.reports import BAR
from tieline.cli.state_table import StateTable
from tieline.files.quantities import ZERO_CELSIUS
from tieline.files.writer import csv_text, write_table
from tieline_api.errors import TielineError
from tieline_api.results import PHASE_LABELS, FlashResult

Outcome = FlashResult | TielineError

_ROWS_ON_A_TERMINAL = 200
_STATE_HEADINGS = ("T [K]", "P [Pa]", "vapor_fraction", "H [J/mol]", "S [J/(mol K)]", "V [m3/mol]", "phases")


def write_results(
    package: AnyPackage, states: StateTable, outcomes: Sequence[Outcome], output: Path | None, as_json: bool
) -> None:
    if as_json:
        document = {"package": plain(identity(package)), "rows": list(_json_rows(states, outcomes))}
        text = json.dumps(document, allow_nan=False)
        if output is None:
            print(text)
        else:
            with writing(output, "--output") as draft:
                draft.write_text(text + "\n", encoding="utf-8")
    elif output is not None:
        with writing(output, "--output") as draft:
            write_table(draft, _rows(states, outcomes, package.compounds), "Flashes")
    elif sys.stdout.isatty():
        _show(states, outcomes)
    else:
        sys.stdout.writelines(
            printable(csv_text([[c] for c in row])) for row in _rows(states, outcomes, package.compounds)
        )


def _json_rows(states: StateTable, outcomes: Sequence[Outcome]) -> Iterator[dict[str, Any]]:
    for i, (line, outcome) in enumerate(zip(states.lines, outcomes, strict=True)):
        row = {"line": line, "copied": {column.heading: column.cells[i] for column in states.copied}}
        if isinstance(outcome, TielineError):
            yield row | {"ok": False, "error": {"kind": type(outcome).__name__, "message": str(outcome)}}
        else:
            yield row | {"ok": True} | plain(outcome)


def _labels(result: FlashResult) -> str:
    return "+".join(phase.label for phase in result.phases)


def _show(states: StateTable, outcomes: Sequence[Outcome]) -> None:
    rows = (
        (str(line), "failed")
        if isinstance(each, TielineError)
        else (str(line), _labels(each), each.T - ZERO_CELSIUS, each.P / BAR, each.vapor_fraction, each.H)
        for line, each in zip(states.lines, outcomes, strict=True)
    )
    headings = ["line", "phases", "T [degC]", "P [bar]", "vapour fraction", "H [J/mol]"]
    show_table(headings, itertools.islice(rows, _ROWS_ON_A_TERMINAL), text_columns=2)
    say(f"--output FILE writes all {len(outcomes)} rows, with each phase's density and composition.")


def _rows(states: StateTable, outcomes: Sequence[Outcome], compounds: Sequence[str]) -> Iterator[list[object]]:
    per_phase = ("fraction", "density [kg/m3]", "Z", *compounds)
    headings = (*_STATE_HEADINGS, *(f"{label} {name}" for label in PHASE_LABELS for name in per_phase), "warnings")
    yield ["line", *(column.heading for column in states.copied), *headings, "error"]
    for i, (line, outcome) in enumerate(zip(states.lines, outcomes, strict=True)):
        start = [line, *(column.cells[i] for column in states.copied)]
        if isinstance(outcome, TielineError):
            yield [*start, *[""] * len(headings), str(outcome)]
            continue
        present = {each.label: (each.fraction, each.mass_density, each.Z, *each.x.tolist()) for each in outcome.phases}
        phases = (cell for label in PHASE_LABELS for cell in present.get(label, [""] * len(per_phase)))
        state = (outcome.T, outcome.P, outcome.vapor_fraction, outcome.H, outcome.S, outcome.V, _labels(outcome))
        yield [*start, *state, *phases, " ".join(outcome.warnings), ""]
