"""Reading a package document from a file."""

import json
import tomllib
from collections import Counter
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

from tieline.files.text import read_text
from tieline_api.errors import InvalidInput


def _without_repeated_keys(items: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in items).items():
        if count > 1:
            raise ValueError(f"the key {key!r:.80} appears twice in one object")
    return dict(items)


def _parse_json(text: str) -> Any:
    return json.loads(text, object_pairs_hook=_without_repeated_keys)


PARSERS: dict[str, Callable[[str], Any]] = {".toml": tomllib.loads, ".json": _parse_json}
"""By the file name's ending, in lower case."""

_TYPING_FAULTS = {
    "“”\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}": 'curly quotes; use straight ones (")',
    "\N{NO-BREAK SPACE}": "no-break spaces; use ordinary ones",
    "\N{MINUS SIGN}": "a typographic minus sign; use a hyphen",
}


def read_document(path: str | PathLike[str]) -> dict[str, Any]:
    """Return the document in a .toml or .json file. Its content is judged by `resolve`."""
    suffix = Path(path).suffix.lower()
    if suffix not in PARSERS:
        raise InvalidInput(f"{path} is not a package file: its name must end in {' or '.join(PARSERS)}.", "path")
    text = read_text(path)
    if not text.strip():
        raise InvalidInput(f"{path} is empty.", "path")
    try:
        document = PARSERS[suffix](text)
    except (ValueError, RecursionError) as error:
        hints = "".join(f" The file has {fault}." for marks, fault in _TYPING_FAULTS.items() if set(marks) & set(text))
        raise InvalidInput(f"{path} is not valid {suffix[1:].upper()}: {error}.{hints}", "path") from None
    if not isinstance(document, dict):
        raise InvalidInput(f'{path} must hold one object, such as {{"compounds": ["methane", "ethane"]}}.', "path")
    return document
