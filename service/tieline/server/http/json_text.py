"""Parsing a request's JSON strictly. Python's parser takes NaN, and the last of two equal keys."""

import json
import math
from typing import Any, NoReturn

from tieline_api.errors import InvalidInput

_DEEPEST = 32
_TOO_DEEP = f"The request's lists and objects are nested more than {_DEEPEST} deep."
_EXACT_DIGITS = 20


def decode_json(body: bytes) -> str:
    """This knows UTF-16 and a byte-order mark, which tools on Windows write."""
    try:
        return body.decode(json.detect_encoding(body))
    except UnicodeDecodeError as error:
        raise InvalidInput(f"The request is not UTF-8: see byte {error.start + 1}.") from None


def parse_json(text: str) -> Any:
    """Its hooks are Python, so other threads get the GIL while a large body is parsed."""
    try:
        document = _DECODER.decode(text if text.strip() else "{}")
    except json.JSONDecodeError as error:
        place = (
            f"line {error.lineno}, column {error.colno}, near {error.doc[max(0, error.pos - 15) : error.pos + 15]!r}"
        )
        raise InvalidInput(f"The request is not valid JSON: {error.msg.removesuffix(' at')} at {place}.") from None
    except RecursionError:
        raise InvalidInput(_TOO_DEEP) from None
    _check_depth(document)
    return document


def _check_depth(document: Any) -> None:
    level = [document]
    for _ in range(_DEEPEST + 1):
        inner = (part.values() if isinstance(part, dict) else part for part in level if isinstance(part, dict | list))
        if not (level := [part for parts in inner for part in parts if type(part) in (dict, list)]):
            return
    raise InvalidInput(_TOO_DEEP)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InvalidInput(f"The key {key!r:.80} is given twice in one object. Keep one.", key[:80])
        found[key] = value
    return found


def _float(text: str) -> float:
    if math.isinf(value := float(text)):
        raise InvalidInput(f"The number {text:.40} is too large.")
    return value


def _integer(text: str) -> int | float:
    return int(text) if len(text) <= _EXACT_DIGITS and text != "-0" else _float(text)


def _constant(text: str) -> NoReturn:
    raise InvalidInput(f"JSON has no {text}. For a point of a batch that has no value, write null.")


_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_float=_float, parse_int=_integer, parse_constant=_constant)
