"""Text as editors, Windows and spreadsheets save it, from a file or from memory."""

import codecs
import re
from os import PathLike
from pathlib import Path
from typing import NamedTuple, TypeAlias

from tieline.files.replacing import note_input
from tieline_api.errors import InvalidInput
from tieline_api.notices import note

MOST_BYTES = 64 * 2**20
GARBLED = "\N{REPLACEMENT CHARACTER}"


class Content(NamedTuple):
    """What a file would hold, pasted or uploaded."""

    data: str | bytes
    name: str = "the text"
    """What messages call it. It is never opened."""


Source: TypeAlias = str | PathLike[str] | Content
"""A plain string is a path."""

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)

# A code page leaves no mark, but these show themselves in how they spell the degree sign of a temperature.
_DEGREE_SIGNS = {
    "cp850": re.compile(rb"(?<![\x80-\xff])\xf8 ?[CF]\b"),
    "mac-roman": re.compile(rb"(?<![\x80-\xff])\xa1[CF]\b"),
    "gbk": re.compile(rb"(?<![\x80-\xff])\xa1(\xe3[CF]\b|\xe6(?![\x80-\xff]))"),
    "cp932": re.compile(rb"(?<![\x80-\xff])\x81(\x8b[CF]\b|\x8e(?![\x80-\xff]))"),
    "cp949": re.compile(rb"(?<![\x80-\xff])\xa1(\xc6[CF]\b|\xc9(?![\x80-\xff]))"),
}
# Western text has no three accented letters in a row; Cyrillic and East Asian code pages do.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}")
_PIECE_OF_UTF8 = re.compile(rb"(?<![\x80-\xff])[\xc2\xc3][\x80-\xbf]")
# What all of Windows' one-byte code pages have in common.
_SHARED_CHARACTERS = {byte: GARBLED for byte in range(128, 256) if chr(byte) not in "°\N{NO-BREAK SPACE}"}


def name_of(source: Source) -> str:
    """Return what messages call a source."""
    return source.name if isinstance(source, Content) else Path(source).name or str(source)


def load(source: Source) -> Content:
    """Return what a source holds, unless that is too much."""
    if not isinstance(source, Content):
        try:
            with Path(source).open("rb") as stream:
                note_input(source)
                source = Content(stream.read(MOST_BYTES + 1), name_of(source))
        except (OSError, ValueError) as error:
            raise unreadable(source, error) from None
    if len(source.data) > MOST_BYTES:
        raise InvalidInput(f"{source.name} is larger than {MOST_BYTES >> 20} MB. Split it.", "path")
    return source


def read_text(source: Source, *, keep_garbled: bool = False) -> str:
    """Return the text with plain line ends and no byte-order mark.

    Unicode is recognised in all its encodings, and other Western text is read as Windows-1252. Letters of an unknown
    code page are refused. With `keep_garbled` they become `GARBLED`, for a caller that may find them in comments only.
    """
    data, name = load(source)
    text = data if isinstance(data, str) else _decode(data)
    if text is None or "\0" in text or (not text.isascii() and re.search("[\ud800-\udfff]", text)):
        raise not_text(name)
    # Ctrl-Z ends the files of some DOS-era programs.
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if GARBLED in text and not keep_garbled:
        line = text.count("\n", 0, text.index(GARBLED)) + 1
        raise garbled(f"{name}, line {line}")
    return text


def guessed_letters(content: Content, text: str, first_line: int = 1) -> tuple[str, ...]:
    """Return a note if the text read from `content` has letters that another code page would spell otherwise."""
    data = content.data
    if isinstance(data, str) or evident_encoding(data) or _try(data, "utf-8") is not None:
        return ()
    if (letter := re.search(f"[^\0-\x7f°℃\N{NO-BREAK SPACE}{GARBLED}]", text)) is None:
        return ()
    line = text.count("\n", 0, letter.start()) + first_line
    advice = f"If {letter[0]!r} on line {line} is wrong, save the file as UTF-8."
    return (note("encoding-guessed", f"{content.name} is not in Unicode. {advice}"),)


def unreadable(source: Source, error: Exception) -> InvalidInput:
    return InvalidInput(f"Cannot read {source}: {getattr(error, 'strerror', None) or error}.", "path")


def not_text(name: str) -> InvalidInput:
    return InvalidInput(f"{name} is not a text file in a known encoding. Save it as UTF-8 text.", "path")


def garbled(place: str) -> InvalidInput:
    return InvalidInput(f"{place} has letters in an unknown encoding. Save it as UTF-8 text.", "path")


def _decode(data: bytes) -> str | None:
    if encoding := evident_encoding(data):
        return _try(data, encoding)
    if data.isascii() or _PIECE_OF_UTF8.search(data):
        return data.decode("utf-8", "replace")
    legacy = [encoding for encoding, sign in _DEGREE_SIGNS.items() if sign.search(data)]
    for encoding in ("utf-8", *legacy, *(() if _NOT_WESTERN.search(data) else ("cp1252",))):
        if (text := _try(data, encoding)) is not None:
            return text
    return data.decode("latin-1").translate(_SHARED_CHARACTERS)


def _try(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None


def evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 without a mark, every ASCII character has a zero byte on the same side.
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None
