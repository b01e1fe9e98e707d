"""A unit's inlets and parameters as people type them."""

import json
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from tieline.cli.feed import read_feed
from tieline.cli.output import warn
from tieline.cli.specifications import SPECIFICATIONS
from tieline.files.quantities import standard_conditions_note, to_si
from tieline.files.text import read_text
from tieline_api.errors import InvalidInput
from tieline_api.inputs import choice
from tieline_api.units import Parameter, UnitKind

_KINDS = {
    "K": "temperature",
    "Pa": "pressure",
    "W": "power",
    "W/K": "conductance",
    "m": "length",
    "mol/s": "molar_flow",
    "kg/s": "mass_flow",
}
_KEY = re.compile(rf"(?:^|[\s,;]+)(flow|z|{'|'.join(SPECIFICATIONS)})\s*=", re.IGNORECASE)
_SAVED = re.compile(r"(.+\.json)(?::(\w+))?", re.IGNORECASE)


def read_parameters(words: Sequence[str], kind: UnitKind) -> dict[str, Any]:
    """Return words such as outlet_pressure=120bar in SI units. An unknown name is left for the unit to refuse."""
    known = {parameter.name: parameter for parameter in kind.parameters}
    values: dict[str, Any] = {}
    for word in words:
        name, equals, text = word.partition("=")
        name = name.strip().replace("-", "_")
        if not equals or name in ("kind", "inlets"):
            raise InvalidInput(f"Cannot read {word!r:.80}. Write NAME=VALUE, with one of {', '.join(known)}.")
        if name in values:
            raise InvalidInput(f"{name} is given twice.", name)
        values[name] = _value(known[name], text.strip()) if name in known else text
    return values


def read_inlet(text: str, compounds: Sequence[str], by_mass: bool) -> dict[str, Any]:
    """Return the inlet of an --inlet: 'flow=2kg/s T=80degC P=5bar z=water=1', or an outlet saved with --json."""
    start, *entries = _KEY.split(text.strip())
    if start and (saved := _SAVED.fullmatch(text)):
        return _saved_outlet(Path(saved[1]), saved[2], compounds)
    if start or not entries:
        raise InvalidInput(
            f"--inlet: cannot read {text!r:.80}. Write 'flow=2kg/s T=80degC P=5bar z=water=1', or FILE.json:PORT."
        )
    keys = [key.upper() if key.upper() in SPECIFICATIONS else key.lower() for key in entries[::2]]
    if len(set(keys)) < len(keys):
        raise InvalidInput(f"--inlet gives {max(keys, key=keys.count)} twice. Each stream needs an --inlet of its own.")
    return inlet_of(dict(zip(keys, entries[1::2], strict=True)), by_mass)


def inlet_of(texts: Mapping[str, str], by_mass: bool) -> dict[str, Any]:
    """Return an inlet from the texts of its flow, composition and specifications."""
    if "flow" not in texts:
        raise InvalidInput("An inlet needs its flow, such as --flow 100kmol/h, or flow=2kg/s in an --inlet.", "flow")
    inlet: dict[str, Any] = {"composition_basis": "mass" if by_mass else "mole"}
    for key, text in texts.items():
        if key == "flow":
            inlet |= _flow(text)
        elif key == "z":
            inlet[key] = read_feed([text])
        else:
            inlet[key] = _plain(text, key) if key == "VF" else to_si(text, SPECIFICATIONS[key].kind, key)
    return inlet


def _flow(text: str) -> dict[str, float]:
    try:
        flow = to_si(text, "molar_flow", "flow")
    except InvalidInput as error:
        try:
            return {"mass_flow": to_si(text, "mass_flow", "flow")}
        except InvalidInput:
            raise InvalidInput(f"{error} A mass flow, such as '2 t/h', will do too.", "flow") from None
    warn(standard_conditions_note(text))
    return {"flow": flow}


def _value(parameter: Parameter, text: str) -> Any:
    if parameter.type in ("option", "names"):
        return text
    if parameter.type == "array":
        items = re.split(";" if "@" in text else "[,;]", text)  # standard conditions may hold a comma
        if parameter.unit and len({item[-1:].isalpha() for item in map(str.strip, items)}) > 1:
            raise InvalidInput(f"{parameter.name}: give each number its unit, as in 2kg/s,3kg/s.", parameter.name)
    else:
        items = [text]
    values = [_quantity(parameter, item) for item in items]
    warn(each for item in items for each in standard_conditions_note(item))
    return values if parameter.type == "array" else values[0]


def _quantity(parameter: Parameter, text: str) -> float:
    if parameter.unit not in _KINDS:
        return _plain(text, parameter.name)
    return to_si(text, _KINDS[parameter.unit] + "_difference" * parameter.difference, parameter.name)


def _plain(text: str, name: str) -> float:
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise InvalidInput(f"{name} must be a plain number or a percentage; got {text!r:.80}.", name) from None


def _saved_outlet(path: Path, port: str | None, compounds: Sequence[str]) -> dict[str, Any]:
    text = read_text(path)
    try:
        saved = json.loads(text)
        same_compounds = saved["package"]["compounds"] == list(compounds)
        outlets = {
            str(each["port"]): {"flow": each["flow"], "z": each["z"], "P": each["state"]["P"], "H": each["state"]["H"]}
            for each in saved["outlets"]
        }
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InvalidInput(f"--inlet: {path} is not what `tieline unit --json` writes.") from None
    if not same_compounds:
        raise InvalidInput(f"--inlet: {path} was calculated with a package of other compounds.")
    if port is None and len(outlets) == 1:
        (port,) = outlets
    return outlets[choice(port, tuple(outlets), f"The port in {path}:PORT")]
