"""Printing for people and for programs. Answers go to standard output and all else to standard error."""

import dataclasses
import json
import math
import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Column, Table

from tieline.cli.typed_units import spelt, with_options
from tieline.files.replacing import is_an_input, replacing
from tieline_api.errors import InvalidInput
from tieline_api.notices import as_notice, weightiest_first

_CONTROL_CHARACTERS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_UNBOUNDED_WIDTH = 10_000


def printable(text: str) -> str:
    """Spell out the characters with which a name could steer a terminal."""
    return _CONTROL_CHARACTERS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def show(text: str = "") -> None:
    print(printable(text), flush=True)


def say(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in weightiest_first(warnings):
        say(f"Warning: {with_options(warning.in_units(spelt))}")


def show_table(headings: Sequence[str], rows: Iterable[Sequence[str | float]], text_columns: int = 1) -> None:
    """Print a table. The first `text_columns` are aligned left, and numbers get six digits."""
    columns = (
        Column(printable(heading), justify="left" if i < text_columns else "right")
        for i, heading in enumerate(headings)
    )
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 0, 0, 1))
    for row in rows:
        table.add_row(*(printable(cell) if isinstance(cell, str) else f"{cell:.6g}" for cell in row))
    # Fitted to a narrow terminal, numbers would be cut short or broken in two.
    Console(markup=False, emoji=False, highlight=False, width=_UNBOUNDED_WIDTH).print(table)


def show_json(document: object) -> None:
    print(json.dumps(plain(document), allow_nan=False), flush=True)


def plain(value: Any) -> Any:
    """Return a result as dicts, lists and numbers, with None for what JSON cannot hold."""
    if hasattr(value, "_asdict"):
        return plain(value._asdict())
    if dataclasses.is_dataclass(value):
        return plain({field.name: getattr(value, field.name) for field in dataclasses.fields(value)})
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        items = {key: plain(item) for key, item in value.items()}
        if isinstance(warnings := value.get("warnings"), tuple) and warnings:  # a package document has a list
            items["warning_details"] = plain([vars(as_notice(each)) for each in warnings])
        return items
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


@contextmanager
def blaming(path: Path, option: str) -> Iterator[None]:
    """Report a failure to write `path` as a fault of the option that named it."""
    try:
        yield
    except OSError as error:
        raise InvalidInput(f"{option}: cannot write {path}: {error.strerror or error}.", option) from None


def check_not_an_input(path: Path, option: str) -> None:
    """Refuse a file that this command has read so far."""
    with blaming(path, option):
        if is_an_input(path):
            raise InvalidInput(f"{option} would overwrite the input {path}. Name another file.", option)


@contextmanager
def writing(path: Path, option: str) -> Iterator[Path]:
    """Yield the file to write, which replaces `path` once it is whole. An input is never replaced."""
    check_not_an_input(path, option)
    with blaming(path, option), replacing(path) as draft:
        try:
            yield draft
        except InvalidInput as error:
            raise InvalidInput(str(error).replace(str(draft), str(path)), error.field, error.quantities) from None
        check_not_an_input(path, option)  # a table is read while its results are written
