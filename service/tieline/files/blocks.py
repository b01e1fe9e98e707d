"""The text of a file of any size, a block of whole lines at a time."""

import codecs
import functools
import itertools
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from tieline.files.replacing import note_input
from tieline.files.text import (
    MOST_BYTES,
    Content,
    evident_encoding,
    guessed_letters,
    load,
    name_of,
    not_text,
    read_text,
    unreadable,
)
from tieline.files.workbook import is_workbook
from tieline_api.errors import InvalidInput

_BLOCK_BYTES = 2**20
_SAMPLE_LINES = 50


@contextmanager
def read_blocks(path: Path, notes: list[str]) -> Iterator[Iterator[str] | Content]:
    """Yield the blocks, as `read_text` gives them with `keep_garbled`. A workbook cannot be cut, and comes whole."""
    name = name_of(path)
    try:
        stream = path.open("rb")
    except (OSError, ValueError) as error:
        raise unreadable(path, error) from None
    with stream:
        note_input(path)
        head = _read(stream, path, _BLOCK_BYTES)
        if is_workbook(Content(head)):
            yield load(Content(head + _read(stream, path, MOST_BYTES), name))
            return
        chunks = itertools.chain([head], iter(functools.partial(_read, stream, path, _BLOCK_BYTES), b""))
        if encoding := evident_encoding(head):
            blocks = _whole_lines(chunks, encoding, name)
            yield (read_text(Content(block, name), keep_garbled=True) for block in blocks)
        else:
            yield _guessed((block.encode("latin-1") for block in _whole_lines(chunks, "latin-1", name)), name, notes)


def count_lines(path: Path) -> int | None:
    """Return about how many lines a text file has. A pipe cannot be read twice, nor standard input everywhere."""
    if not path.is_file() or path.is_relative_to("/dev"):
        return None
    with path.open("rb") as stream:
        if is_workbook(Content(head := stream.read(_BLOCK_BYTES))):
            return None
        end = b"\n" if b"\n" in head else b"\r"
        return head.count(end) + sum(each.count(end) for each in iter(lambda: stream.read(_BLOCK_BYTES), b""))


def _read(stream: BinaryIO, path: Path, size: int) -> bytes:
    try:
        return stream.read(size)
    except OSError as error:
        raise unreadable(path, error) from None


def _whole_lines(chunks: Iterator[bytes], encoding: str, name: str) -> Iterator[str]:
    rest = ""
    try:
        for text in codecs.iterdecode(chunks, encoding):
            # One chunk is held back, so that a short file is one block.
            end = rest.rfind("\n") + 1 or rest.rstrip("\r").rfind("\r") + 1
            if end:
                yield rest[:end]
            if len(rest := rest[end:] + text) > MOST_BYTES:
                raise InvalidInput(f"{name} has a line of more than {MOST_BYTES >> 20} MB.", "path")
    except UnicodeError:
        raise not_text(name) from None
    yield rest


def _guessed(blocks: Iterator[bytes], name: str, notes: list[str]) -> Iterator[str]:
    """Decode each block behind the first lines that were not ASCII, since those may be all that shows a code page."""
    sample: list[bytes] = []
    line, is_noted = 1, False
    for block in blocks:
        content = Content(b"".join([*sample, block]), name)
        text = read_text(content, keep_garbled=True).split("\n", len(sample))[-1]
        if not block.isascii():
            sample = sample or [each + b" \n" for each in block.splitlines() if not each.isascii()][:_SAMPLE_LINES]
            if not is_noted and (doubts := guessed_letters(content, text, line)):
                notes.extend(doubts)
                is_noted = True
        line += text.count("\n")
        yield text
