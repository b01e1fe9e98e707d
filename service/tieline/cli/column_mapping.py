"""What the headings of a table mean, as `--column` and `--column-file` say."""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

from tieline.files.delimited import DELIMITERS, split_rows
from tieline.files.text import load, read_text
from tieline.files.workbook import is_workbook, read_sheets
from tieline.package.reader import PARSERS
from tieline_api.errors import InvalidInput

# An olefin's name may end in "=", on either side.
_ENTRY = re.compile(r"(.+)=\s*([^=\[\s].*)", re.DOTALL)
_HEADING = re.compile(r"(tag|column|heading|source|from)( ?name)?s?", re.IGNORECASE)


def read_columns(texts: Iterable[str]) -> dict[str, str]:
    return _once_each((_entry(text, "--column") for text in texts), "--column")


def read_column_file(path: Path) -> dict[str, str]:
    """Read lines of TAG=MEANING; a table of tags, meanings and perhaps units; or the same pairs in TOML or JSON."""
    content = load(path)
    name = content.name
    if is_workbook(content):
        return _once_each(_pairs([row.cells for row in next(iter(read_sheets(content).values()), [])], name), name)
    text = read_text(content)
    if parse := PARSERS.get(path.suffix.lower()):
        try:
            return _once_each(_flattened(parse(text), ""), name)
        except (ValueError, RecursionError) as error:
            raise InvalidInput(f"{name} is no list of tags: {error}", "--column-file") from None
    lines = [line.strip() for line in text.splitlines() if line.strip() and not line.lstrip().startswith("#")]
    if all(map(_ENTRY.fullmatch, lines)):
        return _once_each((_entry(line, name) for line in lines), name)
    delimiter = next((each for each in DELIMITERS if each in lines[0]), "=")
    return _once_each(_pairs([row.cells for row in split_rows("\n".join(lines), delimiter, name)], name), name)


def _entry(text: str, source: str) -> tuple[str, str]:
    if (entry := _ENTRY.fullmatch(text)) is None:
        raise InvalidInput(f"{source}: cannot read {text!r:.80}. Write 'TAG=T', 'TAG=methane [mol%]' or 'TAG=ignore'.")
    return entry[1].strip(), entry[2].strip()


def _pairs(rows: list[list[str]], name: str) -> Iterator[tuple[str, str]]:
    for cells in rows[bool(rows and _HEADING.fullmatch(rows[0][0])) :]:
        if len(cells) not in (2, 3):
            raise InvalidInput(
                f"{name}: cannot read {', '.join(cells)!r:.80}. Give a tag, its meaning and perhaps a unit."
            )
        yield cells[0], cells[1] + "".join(f" [{unit.strip('[]')}]" for unit in cells[2:])


def _flattened(document: Any, tag: str) -> Iterator[tuple[str, str]]:
    """TOML takes the dot in a bare tag for a table."""
    if isinstance(document, str) and tag:
        yield tag, document
    elif isinstance(document, Mapping):
        for key, value in document.items():
            is_section = not tag and key == "columns" and isinstance(value, Mapping)
            yield from _flattened(value, "" if is_section else f"{tag}.{key}" if tag else key)
    else:
        raise ValueError(f"expected a text for each tag, such as 'T [degC]'; got {document!r:.80}.")


def _once_each(pairs: Iterable[tuple[str, str]], source: str) -> dict[str, str]:
    mapping: dict[str, str] = {}
    for tag, meaning in pairs:
        if mapping.setdefault(tag, meaning) != meaning:
            raise InvalidInput(f"{source} gives {tag!r:.80} two meanings, {mapping[tag]!r:.80} and {meaning!r:.80}.")
    return mapping
