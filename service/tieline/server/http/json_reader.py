"""A request from JSON, in protobuf's mapping with a few shorthands.

protobuf's own reader does not name the field at fault in a form that a page can use, and is slow on a batch.
"""

import base64
import json
import math
import re
from functools import cache
from typing import Any, NamedTuple, NoReturn

import numpy as np
from google.protobuf.descriptor import Descriptor
from google.protobuf.descriptor import FieldDescriptor as Field
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass

from tieline.package.definition.document import PackageDefinition
from tieline.server.http.json_cells import OddCells
from tieline.server.http.json_text import decode_json, parse_json
from tieline.server.limits import Limits
from tieline_api.errors import InvalidInput
from tieline_api.inputs import near_misses
from tieline_api.wire.arrays import put_floats

_SHORTHANDS: dict[str, tuple[type, str]] = {"PackageReference": (str, "name"), "Composition": (list, "amounts")}
"""The messages that may be given as the value of their main field."""
_JSON_TEXT = "_json"
"""A field whose name ends so holds a document as text. It also takes the document itself."""
_NUMBER = re.compile(r"-?(\d+(\.\d+)?([eE][+-]?\d+)?|Infinity)|NaN", re.ASCII)
_LIST_OF_POINTS = re.compile(r'"(values|numbers|temperature_?[kK]|pressure_?[pP]a)"\s*:\s*\[')
_BRACKETS_PER_ITEM = 4
_VALUES_PER_PIECE = 16384


class _Reading(NamedTuple):
    limits: Limits
    odd_cells: list[OddCells] | None


def read_request(body: bytes, kind: Descriptor, limits: Limits, odd_cells: list[OddCells] | None = None) -> Message:
    """For a batch, give `odd_cells`: what is no number in a list of them is then noted there, and not refused."""
    text = decode_json(body)
    _check_before_parsing(text, len(body), limits, is_batch=odd_cells is not None)
    message: Message = GetMessageClass(kind)()
    _fill(message, parse_json(text), "", _Reading(limits, odd_cells))
    if odd_cells:
        odd_cells[:] = [each for each in odd_cells if not each.move_to_text()]
    return message


def _check_before_parsing(text: str, sent_bytes: int, limits: Limits, is_batch: bool) -> None:
    """Parsed, "[]" takes thirty times its length and a number ten, so what is too much is found by counting."""
    brackets = text.count("[") + text.count("{")  # an item may hold a few lists of its own
    limits.check_items(brackets // _BRACKETS_PER_ITEM, f"one for every {_BRACKETS_PER_ITEM} brackets")
    limits.check_values(text.count(",") + 1, sent_bytes)
    end = 0
    while is_batch and (found := _LIST_OF_POINTS.search(text, end)) and (end := text.find("]", found.end())) > 0:
        limits.check_points(text.count(",", found.end(), end) + 1)


def _fill(message: Message, given: Any, path: str, reading: _Reading) -> None:
    kind: Any = message.DESCRIPTOR
    if (short := _SHORTHANDS.get(kind.name)) and isinstance(given, short[0]):
        given = {short[1]: given}
    if not isinstance(given, dict):
        _refuse(path, "an object", given)
    message.SetInParent()
    taken: dict[Any, str] = {}
    for key, value in given.items():
        place = f"{path}.{key:.80}" if path else key[:80]
        if (field := _fields(kind).get(key)) is None:
            raise InvalidInput(_unknown_field(kind, key, place), place)
        if value is None:
            continue
        if (other := taken.setdefault(field.containing_oneof or field, key)) != key:
            raise InvalidInput(f"{place} and {other} cannot both be given. Keep one.", place)
        if field.message_type and field.message_type.GetOptions().map_entry:
            _fill_map(getattr(message, field.name), field.message_type, value, place, reading)
        elif field.is_repeated:
            _fill_list(message, field, value, place, reading)
        elif field.message_type:
            _fill(getattr(message, field.name), value, place, reading)
        else:
            setattr(message, field.name, _scalar(field, value, place))


@cache
def _fields(kind: Descriptor) -> dict[str, Any]:
    fields = kind.fields
    return {
        key: field for field in fields for key in (field.name.removesuffix(_JSON_TEXT), field.json_name, field.name)
    }


def _unknown_field(kind: Descriptor, key: str, place: str) -> str:
    names = [field.name for field in kind.fields]
    # A name without its unit is far from the right one in letters, and near in meaning.
    near = [name for name in names if name.startswith(f"{key.lower()}_")] or near_misses(key, names)
    advice = f" Did you mean {near[0]}?" if near else ""
    if f"definition{_JSON_TEXT}" in names and key in PackageDefinition.model_fields:
        advice = ' A definition goes inside {"definition": {...}}.'
    return f"Unknown field {place}.{advice} {kind.name} has {', '.join(names) or 'no fields'}."


def _fill_map(entries: Any, entry: Descriptor, given: Any, place: str, reading: _Reading) -> None:
    if not isinstance(given, dict):
        _refuse(place, "an object", given)
    reading.limits.check_items(len(given), place)
    keys, values = entry.fields_by_name["key"], entry.fields_by_name["value"]
    for key, value in given.items():
        inner = f"{place}.{key:.80}"
        if values.message_type:
            _fill(entries[_scalar(keys, key, inner)], value, inner, reading)
        else:
            entries[_scalar(keys, key, inner)] = _scalar(values, value, inner)


def _fill_list(message: Message, field: Field, given: Any, place: str, reading: _Reading) -> None:
    if not isinstance(given, list):
        _refuse(place, "a list", given)
    if field.type != Field.TYPE_DOUBLE:
        reading.limits.check_items(len(given), place)
    items = getattr(message, field.name)
    if field.message_type:
        for index, value in enumerate(given):
            _fill(items.add(), value, f"{place}[{index}]", reading)
    elif field.type == Field.TYPE_DOUBLE:
        doubles = np.empty(len(given))
        bad = None if reading.odd_cells is None else OddCells(message, place, len(given))
        for start in range(0, len(given), _VALUES_PER_PIECE):
            piece = given[start : start + _VALUES_PER_PIECE]
            if not set(map(type, piece)) <= {float, int}:
                piece = [
                    _double(value, f"{place}[{index}]")
                    if bad is None or isinstance(value, list) or _is_number(value)
                    else bad.note(index, value)
                    for index, value in enumerate(piece, start)
                ]
            doubles[start : start + len(piece)] = piece
        put_floats(message, **{field.name: doubles})
        if bad and reading.odd_cells is not None:
            reading.odd_cells.append(bad)
    else:
        items.extend([_scalar(field, value, f"{place}[{index}]") for index, value in enumerate(given)])


def _scalar(field: Field, value: Any, place: str) -> Any:
    if field.type == Field.TYPE_DOUBLE:
        return _double(value, place)
    if field.type == Field.TYPE_BOOL:
        return value if isinstance(value, bool) else _refuse(place, "true or false", value)
    if field.type == Field.TYPE_STRING:
        if field.name.endswith(_JSON_TEXT) and isinstance(value, dict):
            return "".join(json.JSONEncoder().iterencode(value))  # `dumps` would hold the GIL throughout
        return _text(value, place)
    if field.type == Field.TYPE_BYTES:
        return _bytes(value, place)
    if field.enum_type:
        for option in field.enum_type.values:
            if value in (option.name, option.number) and not isinstance(value, bool):
                return option.number
        _refuse(place, f"one of {', '.join(field.enum_type.values_by_name)}", value)
    return _integer(field, value, place)


def _is_number(value: Any) -> bool:
    return bool(_NUMBER.fullmatch(value)) if isinstance(value, str) else type(value) in (float, int)


def _double(value: Any, place: str) -> float:
    if isinstance(value, list):
        _refuse(place, "a number (rows are laid end to end in one list)", value)
    if not _is_number(value):
        _refuse(place, "a number with no unit" if isinstance(value, str) else "a number", value)
    return float(value)


def _integer(field: Field, value: Any, place: str) -> int:
    bits = 64 if field.cpp_type in (Field.CPPTYPE_INT64, Field.CPPTYPE_UINT64) else 32
    low = 0 if field.cpp_type in (Field.CPPTYPE_UINT32, Field.CPPTYPE_UINT64) else -(2 ** (bits - 1))
    number = int(value) if isinstance(value, str) and re.fullmatch(r"-?[0-9]{1,20}", value) else value
    if type(number) not in (int, float) or number != math.floor(number):
        _refuse(place, "a whole number", value)
    if not low <= number < low + 2**bits:
        _refuse(place, f"from {low} to {low + 2**bits - 1}", value)
    return int(number)


def _text(value: Any, place: str) -> str:
    if not isinstance(value, str):
        _refuse(place, "text", value)
    try:
        value.encode()
    except UnicodeEncodeError:
        _refuse(place, "Unicode text, with no half of a surrogate pair", value)
    return value


def _bytes(value: Any, place: str) -> bytes:
    try:
        text = "".join(value.split()).rstrip("=")
        return base64.b64decode(text + "=" * (-len(text) % 4), b"-_", validate=True)
    except (AttributeError, ValueError):
        _refuse(place, "bytes in base64", value)


def _refuse(place: str, expected: str, value: Any) -> NoReturn:
    got = "an object" if isinstance(value, dict) else "a list" if isinstance(value, list) else json.dumps(value)[:60]
    raise InvalidInput(f"{place or 'The request'} must be {expected}; got {got}.", place)
