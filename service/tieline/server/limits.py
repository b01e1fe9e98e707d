"""The limits on one request. Each is a setting, and a refusal names it."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from google.protobuf.message import Message

from tieline.files.text import Content
from tieline.files.workbook import unpacked_size
from tieline.package.package import Package
from tieline.package.property_registry import calculation
from tieline.package.table.results import values_per_row
from tieline.server.backend_settings import BackendSettings
from tieline_api.bulk import FIGURE_UNITS
from tieline_api.errors import LimitExceeded, TielineError
from tieline_api.results import PHASE_LABELS
from tieline_api.wire.pieces import STATUS_VALUES
from tieline_api.wire.tables import row_count

_WHOLE_FILES = frozenset({"definition_json", "text"})
"""The fields that only the size of the request bounds."""
_UNPACKED_SHARE = 4
_BYTES_PER_VALUE = 8
_VALUES_PER_PHASE = 7
"""Those of a flash's phase, besides its composition."""
_WARNING_VALUES = 75
"""The room of the warnings of a table's row, which are spelt out in each."""


def refusal(settings: BackendSettings, limit: str, finding: str, way_out: str) -> LimitExceeded:
    value = getattr(settings, limit)
    return LimitExceeded(
        f"{finding}, and the server's limit is {value:,.10g}. {way_out}, or raise TIELINE_{limit.upper()}.", limit
    )


class Limits:
    def __init__(self, settings: BackendSettings) -> None:
        self._settings = settings
        self._most_bytes = settings.max_request_mib * 2**20
        # A request this short can hold neither too long a text nor too many items, so most are never searched.
        self._plainly_short = min(settings.max_text_length, settings.max_list_items)

    def check_size(self, size: int) -> None:
        if size > self._most_bytes:
            finding = f"The request takes {size / 2**20:.1f} MiB"
            raise refusal(self._settings, "max_request_mib", finding, "Send it in parts")

    def check_values(self, values: int, sent_bytes: int) -> None:
        """For a request in JSON, where a number may take less room than it will in memory."""
        if (size := values * _BYTES_PER_VALUE) > self._most_bytes:
            finding = (
                f"The request of {sent_bytes / 2**20:.1f} MiB has about {values:,} values. "
                f"At {_BYTES_PER_VALUE} bytes each, they count as {size / 2**20:.1f} MiB"
            )
            raise refusal(self._settings, "max_request_mib", finding, "Send it in parts")

    def check_points(self, points: int) -> None:
        """Refuse a batch that is too long for any package, before it is parsed."""
        if (values := points * (1 + STATUS_VALUES)) > self._settings.max_result_values:
            finding = f"The result for {points:,} points would have at least {values:,} values"
            raise refusal(self._settings, "max_result_values", finding, "Ask for less at a time")

    def check_items(self, items: int, place: str) -> None:
        if items > self._settings.max_list_items:
            finding = f"With {place}, the request's lists have {items:,} items"
            raise refusal(self._settings, "max_list_items", finding, "Send fewer")

    def check_content(self, request: Message, size: int) -> None:
        if size <= self._plainly_short:
            return
        items, unseen = 0, [request]
        while unseen:
            for field, value in unseen.pop().ListFields():
                if field.type not in (field.TYPE_STRING, field.TYPE_MESSAGE) or field.name in _WHOLE_FILES:
                    continue
                if field.is_repeated:
                    self.check_items(items := items + len(value), field.name)
                for part in _parts(field, value):
                    if isinstance(part, str):
                        self._check_text(part, field.name)
                    else:
                        unseen.append(part)

    def build(self, document: Mapping[str, Any]) -> Package:
        """Return the package of a document that is within the limits, as its frozen form will be when it is sent."""
        self._check_definition(document)
        package = Package.from_dict(document)
        self._check_definition(list(package.warnings))
        return package

    def _check_definition(self, document: object) -> None:
        """Its shape is for `resolve` to judge."""
        compounds = document.get("compounds") if isinstance(document, dict) else None
        if isinstance(compounds, list) and len(compounds) > self._settings.max_compounds:
            finding = f"The package has {len(compounds):,} compounds"
            raise refusal(self._settings, "max_compounds", finding, "Lump some")
        unseen = [document]
        while unseen:
            part = unseen.pop()
            if isinstance(part, str):
                self._check_text(part, "the definition")
            elif isinstance(part, dict):
                unseen += (*part, *part.values())
            elif isinstance(part, list):
                unseen += part

    def check_upload(self, content: Content) -> None:
        data, name = content
        if (mib := max(len(data), unpacked_size(content) / _UNPACKED_SHARE) / 2**20) > self._settings.max_upload_mib:
            finding = f"{name} counts as {mib:.1f} MiB"
            raise refusal(self._settings, "max_upload_mib", finding, "Keep just the table that is needed")
        text = data if isinstance(data, str) else data.decode("latin-1")
        if (lines := max(text.count("\n"), text.count("\r"))) > self._settings.max_list_items:
            raise refusal(self._settings, "max_list_items", f"{name} has {lines:,} lines", "Send fewer")

    def check_result(self, method: str, request: Any, compound_count: Callable[[], int]) -> None:
        """Refuse a call that asks for too much, before it is calculated."""
        if method == "CalcPhaseEnvelope" and len(request.vapor_fractions) > self._settings.max_quality_lines:
            finding = f"The envelope has {len(request.vapor_fractions):,} quality lines"
            raise refusal(self._settings, "max_quality_lines", finding, "Ask for fewer at a time")
        if (shape := _SHAPES.get(method)) is None or (shape is _flash and not request.properties):
            return
        points, each = shape(request, compound_count())
        each += STATUS_VALUES
        if points * each > self._settings.max_result_values:
            finding = f"The result would have {points * each:,} values ({each:,} for each of {points:,} points)"
            raise refusal(self._settings, "max_result_values", finding, "Ask for less at a time")

    def _check_text(self, text: str, place: str) -> None:
        if len(text) > self._settings.max_text_length:
            finding = f"A text in {place} has {len(text):,} characters"
            raise refusal(self._settings, "max_text_length", finding, "Shorten it")


def _parts(field: Any, value: Any) -> Iterator[str | Message]:
    if field.message_type and field.message_type.GetOptions().map_entry:
        yield from (part for entry in value.items() for part in entry if isinstance(part, str | Message))
    else:
        yield from value if field.is_repeated else (value,)


def _property_values(names: Any, n: int) -> int:
    values = 0
    for name in set(names):
        with suppress(TielineError):  # the handler says what is wrong with a name
            found = calculation(name, False, "names")
            values += n ** (found.of.is_vector + found.by_composition)
            continue
        break
    return values


def _state_count(states: Any, n: int) -> int:
    return max(len(states.temperature_k), len(states.pressure_pa), len(states.composition.amounts) // n)


def _flash_batch(request: Any, n: int) -> tuple[int, int]:
    points = max([len(request.feed.amounts) // n, *(len(each.values) for each in request.specifications)])
    return points, len(PHASE_LABELS) * (n + _VALUES_PER_PHASE + _property_values(request.properties, n))


def _bulk_batch(request: Any, n: int) -> tuple[int, int]:
    return len(request.feed.amounts) // n, n + len(FIGURE_UNITS)


def _table(request: Any, n: int) -> tuple[int, int]:
    return row_count(request), len(request.columns) + values_per_row(n, request.properties) + _WARNING_VALUES


def _ln_phi_batch(request: Any, n: int) -> tuple[int, int]:
    return _state_count(request.states, n), n * (n + 3) if request.derivatives else n


def _properties_batch(request: Any, n: int) -> tuple[int, int]:
    return _state_count(request.states, n), n + _property_values(request.properties, n)


def _flash(request: Any, n: int) -> tuple[int, int]:
    return 1, len(PHASE_LABELS) * _property_values(request.properties, n)


def _properties(request: Any, n: int) -> tuple[int, int]:
    return 1, _property_values(request.properties, n)


_SHAPES: dict[str, Callable[[Any, int], tuple[int, int]]] = {
    "CalcEquilibrium": _flash,
    "CalcEquilibriumBatch": _flash_batch,
    "CalcBulkFiguresBatch": _bulk_batch,
    "CalcAndGetLnPhiBatch": _ln_phi_batch,
    "CalcSinglePhaseProp": _properties,
    "CalcSinglePhasePropBatch": _properties_batch,
    "FlashTable": _table,
}
"""The points of a call's result, and the values of each, from the request and the number of compounds."""
