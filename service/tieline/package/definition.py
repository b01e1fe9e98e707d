"""The package document, format 1: its keys, and the checks that need no data."""

import numbers
import unicodedata
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, cast

import numpy as np
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    PlainValidator,
    TypeAdapter,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails

from tieline.compounds.heat_capacity import FORMS
from tieline.files.quantities import KINDS, to_si
from tieline.models.cubic.presets import PRESETS
from tieline.petroleum.limits import gravity_hint
from tieline_api.errors import InvalidInput
from tieline_api.inputs import suggestion

FORMAT = 1

# A validator does not know where in the document it is, so its message starts where the field's name ends,
# and `parse` puts that name in front. The `field` of its error is a key below the validated one, if any.


def _number(value: object) -> float:
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and abs(cast(float, value)) < 1e300:
        return float(value) + 0.0  # turns -0.0 into 0.0, which would otherwise hash differently
    quotes = " Write it without quotes and with a decimal point." if isinstance(value, str) else ""
    raise InvalidInput(f" must be a finite number; got {value!r:.80}.{quotes}")


def _between(low: float, high: float, kind: str | None = None) -> BeforeValidator:
    def check(value: object) -> float:
        number = to_si(value, kind, "") + 0.0 if kind else _number(value)
        if low <= number <= high:
            return number
        unit = f" {KINDS[kind].unit}" if kind else ""
        hint = f" A bare number is in{unit}; otherwise add the unit, as in {KINDS[kind].example!r}." if kind else ""
        raise InvalidInput(f" must be between {low:g} and {high:g}{unit}; got {value!r:.80}.{hint}")

    return BeforeValidator(check)


def _amount(value: object) -> float:
    if (amount := _number(value)) < 0.0:
        raise InvalidInput(f" must not be negative; got {amount:g}.")
    return amount


def _gravity(value: object) -> float:
    if not 0.05 <= (sg := _number(value)) <= 3.5:
        raise InvalidInput(f" is a specific gravity (water = 1) and cannot be {sg:g}.{gravity_hint(sg)}")
    return sg


def _text(value: object) -> str:
    if not isinstance(value, str) or not value.strip():
        raise InvalidInput(f" must be text that is not empty; got {value!r:.80}.")
    if any(unicodedata.category(character) in ("Cc", "Cs") for character in value.strip()):
        raise InvalidInput(f" must be one line of printable text; got {value!r:.80}.")
    return value.strip()


def _list(value: object) -> list[Any]:
    items = value.tolist() if isinstance(value, np.ndarray) else value
    if not isinstance(items, list | tuple):
        raise InvalidInput(f" must be a list; got {value!r:.80}.")
    return list(items)


def _option(*options: str) -> BeforeValidator:
    def check(value: object) -> str:
        word = _text(value).casefold()
        if word not in options:
            raise InvalidInput(f": this version has no {value!r:.80}. It offers {', '.join(options)}.")
        return word

    return BeforeValidator(check)


Text = Annotated[str, BeforeValidator(_text)]
Number = Annotated[float, BeforeValidator(_number)]
Temperature = Annotated[float, _between(1.0, 2e4, "temperature")]
Kij = Annotated[float, _between(-2.0, 2.0)]
IS_LIST = BeforeValidator(_list)


class _Table(BaseModel):
    model_config = ConfigDict(frozen=True)

    advice: ClassVar[Mapping[str, str]] = {}
    """For keys that people expect here and that spelling alone does not explain."""

    @classmethod
    def expand(cls, value: object) -> object:
        """Return the table that a short form stands for."""
        return value

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, value: object) -> dict[str, Any]:
        table = cls.expand(value)
        if not isinstance(table, Mapping):
            raise InvalidInput(f" must be a table of keys and values; got {value!r:.80}.")
        for key in table:
            if key not in cls.model_fields:
                word = str(key)[:80]
                advice = cls.advice.get(word.casefold())
                hint = f" {advice}" if advice else suggestion(word, cls.model_fields)
                hint = hint or f" The keys here are {', '.join(cls.model_fields)}."
                raise InvalidInput(f" is not a known key.{hint}", word if word.isprintable() else repr(word))
        return {key: item for key, item in table.items() if item is not None}


def _meant(key: str, *others: str) -> dict[str, str]:
    return dict.fromkeys(others, f"Did you mean {key!r}?")


class HeatCapacityDefinition(_Table):
    form: Annotated[str, _option(*FORMS)] = "polynomial"
    coefficients: Annotated[list[Number], IS_LIST]
    t_min: Temperature | None = None
    t_max: Temperature | None = None

    @classmethod
    def expand(cls, value: object) -> object:
        if isinstance(value, Mapping):
            return value
        return {"coefficients": [value] if isinstance(value, numbers.Real) else _list(value)}


class CompoundDefinition(_Table):
    name: Text
    amount: Annotated[float, BeforeValidator(_amount)] | None = None
    molar_mass: Annotated[float, _between(1.0, 1e5, "molar_mass")] | None = None
    tc: Temperature | None = None
    pc: Annotated[float, _between(1e4, 1e10, "pressure")] | None = None
    omega: Annotated[float, _between(-0.6, 5.0)] | None = None
    cp_ig: HeatCapacityDefinition | None = None
    tb: Temperature | None = None
    vc: Annotated[float, _between(1e-5, 0.03, "molar_volume")] | None = None
    sg: Annotated[float, BeforeValidator(_gravity)] | None = None
    hf: Annotated[float, _between(-1e9, 1e9, "molar_energy")] | None = None
    tm: Temperature | None = None
    hfus: Annotated[float, _between(0.0, 1e7, "molar_energy")] | None = None
    cas: Text | None = None
    formula: Text | None = None
    iupac_name: Text | None = None
    smiles: Text | None = None
    sources: dict[Text, Text] = {}

    advice = (
        _meant("molar_mass", "mw", "m", "molecular_weight", "molar_weight")
        | _meant("amount", "z", "x", "fraction", "mole_fraction", "moles")
        | _meant("omega", "w", "acentric", "acentric_factor")
        | _meant("tb", "nbp", "boiling_point")
        | _meant("tc", "critical_temperature")
        | _meant("pc", "critical_pressure")
        | _meant("sg", "density", "gravity", "specific_gravity")
        | {"api": "Give 'sg', which is 141.5/(API + 131.5)."}
        | dict.fromkeys(("groups", "alpha", "shift"), "This version has no model that uses it.")
    )

    @classmethod
    def expand(cls, value: object) -> object:
        return {"name": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _check_sources(self) -> "CompoundDefinition":
        for key in self.sources:
            if key not in self.model_fields_set:
                raise InvalidInput(f" names {key!r:.80}, which this compound does not give.", "sources")
        return self


_KIJ_RULE: TypeAdapter[str] = TypeAdapter(Annotated[str, _option("auto", "zero")])
_KIJ_MATRIX: TypeAdapter[list[list[float]]] = TypeAdapter(Annotated[list[Annotated[list[Kij], IS_LIST]], IS_LIST])


def _kij(value: object) -> str | list[list[float]]:
    # A union would report a fault once for each of its members.
    return _KIJ_RULE.validate_python(value) if isinstance(value, str) else _KIJ_MATRIX.validate_python(value)


class ModelSources(_Table):
    eos: Text | None = None
    kij: Text | None = None
    volume_shift: Text | None = None


class ModelDefinition(_Table):
    eos: Annotated[str, _option(*PRESETS)] = "pr78"
    kij: Annotated[str | list[list[float]], PlainValidator(_kij)] = "auto"
    volume_shift: Annotated[str, _option("auto", "none")] = "auto"
    sources: ModelSources = ModelSources()

    advice = dict.fromkeys(
        ("liquid", "alpha", "mixing"), f"This version has only the cubic equations {', '.join(PRESETS)}, set by 'eos'."
    )


class PairDefinition(_Table):
    compounds: Annotated[list[Text], IS_LIST]
    kij: Kij
    source: Text | None = None

    @model_validator(mode="after")
    def _check_count(self) -> "PairDefinition":
        if len(self.compounds) != 2:
            raise InvalidInput(f" must name two compounds; got {len(self.compounds)}.", "compounds")
        return self


def _format(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or value != FORMAT:
        raise InvalidInput(f" is {value!r:.80}, but this version reads format {FORMAT}.")
    return FORMAT


class PackageDefinition(_Table):
    format: Annotated[int, BeforeValidator(_format)] = FORMAT
    name: Text | None = None
    description: Text | None = None
    warnings: Annotated[list[Text], IS_LIST] = []
    model: ModelDefinition = ModelDefinition()
    compounds: Annotated[list[CompoundDefinition], IS_LIST]
    pairs: Annotated[list[PairDefinition], IS_LIST] = []

    advice = dict.fromkeys(("eos", "kij", "volume_shift"), "It belongs in the 'model' table.") | {
        "z": "Give each compound its 'amount'."
    }


def parse(document: object) -> PackageDefinition:
    """Check a document's keys and values, and convert its quantities to SI."""
    try:
        return PackageDefinition.model_validate(document)
    except ValidationError as error:
        raise _explain(error.errors(include_url=False)[0], document) from None


def _explain(fault: ErrorDetails, document: Any) -> InvalidInput:
    path = list(fault["loc"])
    cause = fault.get("ctx", {}).get("error")
    if isinstance(cause, InvalidInput):
        text = str(cause)
        path += [cause.field] if cause.field else []
    else:
        text = " is missing." if fault["type"] == "missing" else f": {fault['msg']}."
    field = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).removeprefix(".")
    owner = ""
    if len(path) > 2 and path[0] == "compounds":
        entry = document["compounds"][path[1]]
        if isinstance(entry, Mapping) and isinstance(entry.get("name"), str) and path[2] != "name":
            owner = f" of {entry['name']!r:.80}"
    return InvalidInput(f"{field or 'A package definition'}{owner}{text}", field or "definition")
