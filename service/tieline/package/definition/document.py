"""A whole package document, format 1."""

import numbers
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import (
    BeforeValidator,
    Field,
    ValidationError,
)
from pydantic_core import ErrorDetails

from tieline.package.definition.activity import UnifacDefinition
from tieline.package.definition.compound import CompoundDefinition, FractionMethods
from tieline.package.definition.fields import (
    IS_LIST,
    Table,
    Text,
)
from tieline.package.definition.model import ModelDefinition
from tieline.package.definition.pairs import GroupPairDefinition, PairDefinition
from tieline_api.errors import InvalidInput
from tieline_api.notices import NOTE, SERIOUS

FORMAT = 1


def _format(value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or value != FORMAT:
        raise InvalidInput(f" is {value!r:.80}, but this version reads format {FORMAT}.")
    return FORMAT


class WarningDetail(Table):
    starts: Text
    code: Text
    weight: Annotated[int, Field(ge=NOTE, le=SERIOUS)]


class PackageDefinition(Table):
    format: Annotated[int, BeforeValidator(_format)] = FORMAT
    name: Text | None = None
    description: Text | None = None
    warnings: Annotated[list[Text], IS_LIST] = []
    warning_details: Annotated[list[WarningDetail], IS_LIST] = []
    model: ModelDefinition = ModelDefinition()
    fraction_methods: FractionMethods = {}
    compounds: Annotated[list[CompoundDefinition], IS_LIST]
    pairs: Annotated[list[PairDefinition], IS_LIST] = []
    group_pairs: Annotated[list[GroupPairDefinition], IS_LIST] = []
    unifac: UnifacDefinition | None = None
    checks: Annotated[list[Text], IS_LIST] = []

    advice = dict.fromkeys(("eos", "kij", "volume_shift", "liquid", "mixing"), "It belongs in the 'model' table.") | {
        "z": "Give each compound its 'amount'."
    }

    @property
    def was_frozen(self) -> bool:
        """Version 0.1 wrote no checks, but it wrote out the whole model, and no rule that chooses a default."""
        model = self.model
        has_no_rule = model.kij != "auto" and model.volume_shift in ("given", "none")
        return bool(self.checks) or ("format" in self.model_fields_set and has_no_rule)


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
