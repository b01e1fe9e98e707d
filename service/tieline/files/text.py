"""Text files as editors, Windows and spreadsheets save them."""

import codecs
import re
from os import PathLike
from pathlib import Path

from tieline_api.errors import InvalidInput

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)

# Western text has no three accented letters in a row; Cyrillic and East Asian code pages do. The second pattern is
# UTF-8 in a file that is damaged elsewhere.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2\xc3][\x80-\xbf]")


def read_text(path: str | PathLike[str]) -> str:
    """Return a file's text with plain line ends and no byte-order mark.

    Unicode is recognised in all its encodings. Other Western text is read as Windows-1252, and the rest is refused.
    """
    try:
        data = Path(path).read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InvalidInput(f"Cannot read {path}: {reason}.", "path") from None
    text = _decode(data)
    if text is None or "\0" in text:
        raise InvalidInput(f"{path} is not a text file in a known encoding. Save it as UTF-8 text.", "path")
    # Ctrl-Z ends the files of some DOS-era programs.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes) -> str | None:
    for encoding in _possible_encodings(data):
        try:
            return data.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None


def _possible_encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    # In UTF-16 without a mark, every ASCII character has a zero byte on the same side.
    even, odd = data[::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return ("utf-8",) if _NOT_WESTERN.search(data) else ("utf-8", "cp1252")
