"""`tieline flash --table`: one flash a row, in memory that does not grow with the rows."""

import itertools
from collections.abc import Generator
from contextlib import closing
from pathlib import Path

from tieline.cli.output import check_not_an_input, say, warn
from tieline.cli.packages import AnyPackage, load_kernels
from tieline.cli.progress import ProgressBar
from tieline.cli.table_results import Piece, write_results
from tieline.compounds.matching import CompoundMatcher
from tieline.files.blocks import count_lines
from tieline.files.table import read_in_pieces
from tieline.package.table.flasher import EXPECTED, Options, TableFlasher
from tieline_api.errors import TielineError
from tieline_api.notices import Notice

_MOST_ROWS = 4096
_VALUES_AT_ONCE = 1_000_000


def flash_table(package: AnyPackage, path: Path, options: Options, output: Path | None, as_json: bool) -> None:
    """Flash every row and write the results, then raise if any row failed."""
    matcher = getattr(package, "matcher", None) or CompoundMatcher(package.freeze()["compounds"])
    flasher, tally = TableFlasher(package, matcher, options), _Tally()
    size = min(_MOST_ROWS, _VALUES_AT_ONCE // len(flasher.results.headings))
    tables = read_in_pieces(path, flasher.headings.meaning, EXPECTED, flasher.is_remark, size)

    def pieces() -> Generator[Piece, None, None]:
        first = next(tables)
        if output is not None:
            check_not_an_input(output, "--output")
        load_kernels(package)
        total = count_lines(path)
        with ProgressBar("Flashing") as progress:
            for table in itertools.chain([first], tables):
                piece = Piece(table, flasher.flash(table), flasher.copied)
                tally.add(piece)
                if table.lines:
                    progress(table.lines[-1], total and max(total, table.lines[-1]), "lines read")
                yield piece

    with closing(tables), closing(pieces()) as flashed:
        write_results(package, flasher.results, itertools.chain([next(flashed)], flashed), output, as_json)
    warn((*package.warnings, *flasher.notes))
    tally.report()


class _Tally:
    def __init__(self) -> None:
        self._rows = self._warned = self._failed = 0
        self._warnings: dict[int, tuple[int, Notice]] = {}
        """The first of each weight, with its line."""
        self._error: tuple[int, TielineError] | None = None

    def add(self, piece: Piece) -> None:
        lines, errors, warnings = piece.table.lines, piece.flashed.errors, piece.flashed.warnings
        self._rows += len(lines)
        self._warned += len(warnings)
        self._failed += len(errors)
        for row, (weightiest, *_) in warnings.items():
            self._warnings.setdefault(weightiest.weight, (lines[row], weightiest))
        if errors and self._error is None:
            row = min(errors)
            self._error = lines[row], type(errors[row])(piece.flashed.columns["error"][row])

    def report(self) -> None:
        if self._warnings:
            line, text = min(self._warnings.values())
            say(f"Warning: {self._warned} of {self._rows} rows have warnings. The first is on line {line}: {text}")
            if (weightiest := self._warnings[max(self._warnings)])[0] != line:
                say(f"Warning: The weightiest is on line {weightiest[0]}: {weightiest[1]}")
        if self._error is not None:
            line, error = self._error
            raise type(error)(f"{self._failed} of {self._rows} rows failed. The first is on line {line}: {error}")
