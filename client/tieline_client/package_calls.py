"""The plans of a package's methods. They check shapes and types; the server judges the values."""

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from numpy.typing import ArrayLike

from tieline_api.bad_cells import BadCells
from tieline_api.bulk import FIGURE_UNITS, BulkBatch
from tieline_api.envelope import Envelope, StatePoint
from tieline_api.errors import InvalidInput
from tieline_api.inputs import (
    BASES,
    SOLUTIONS,
    Composition,
    amounts,
    choice,
    identifiers,
    number,
    numbers,
    one_composition,
    phase_pair,
    thread_count,
)
from tieline_api.results import (
    PHASE_LABELS,
    FlashBatch,
    FlashResult,
    Floats,
    LnPhi,
    LnPhiBatch,
    Properties,
    PropertyBatch,
)
from tieline_api.tables import Reading, TableResults, column_mapping, frame_pieces, most_values, results_frame
from tieline_api.v1 import common_pb2, envelope_service_pb2
from tieline_api.v1 import equilibrium_service_pb2 as equilibrium_pb
from tieline_api.v1 import property_service_pb2 as property_pb
from tieline_api.v1.petroleum_service_pb2 import CalcBulkFiguresBatchRequest
from tieline_api.wire.arrays import put_floats
from tieline_api.wire.bulk import read_bulk_batch
from tieline_api.wire.envelope import read_envelope, read_point
from tieline_api.wire.flash import read_flash, read_flash_batch
from tieline_api.wire.properties import (
    read_ln_phi,
    read_ln_phi_batch,
    read_properties,
    read_property_batch,
    read_two_phase_properties,
)
from tieline_api.wire.specifications import PROPERTY_OF_KEYWORD, phase_label_of
from tieline_api.wire.tables import read_results, write_piece
from tieline_client.package_info import PackageInfo
from tieline_client.plans import Plan
from tieline_client.splitting import join, split

_MOST_THREADS = 2**31 - 1


def describe(self: PackageInfo) -> Plan[str]:
    """Return every constant and pair with its source."""
    yield from ()
    return self._description


def freeze(self: PackageInfo) -> Plan[dict[str, Any]]:
    """Return the definition with every parameter filled in."""
    yield from ()
    return dict(json.loads(self._frozen_json))


def flash(
    self: PackageInfo,
    z: Composition = None,
    *,
    T: float | None = None,
    P: float | None = None,
    H: float | None = None,
    S: float | None = None,
    VF: float | None = None,
    V: float | None = None,
    U: float | None = None,
    solution: str = "normal",
    phases: Sequence[str] | None = None,
    properties: str | Iterable[str] = (),
    derivatives: bool = False,
    composition_basis: str = "mole",
    vf_basis: str = "mole",
    T_estimate: float | None = None,
    P_estimate: float | None = None,
) -> Plan[FlashResult]:
    """Return the stable state of the feed `z` that meets two specifications, in SI units per mole."""
    feed = None if z is None else one_composition(z, self._matcher, None, "z")
    given = _given(number, T=T, P=P, H=H, S=S, VF=VF, V=V, U=U)
    blank = _blank_flash(
        tuple(given),
        choice(composition_basis, BASES, "composition_basis"),
        choice(solution, SOLUTIONS, "solution"),
        choice(vf_basis, BASES, "vf_basis"),
    )
    request = equilibrium_pb.CalcEquilibriumRequest.FromString(blank)
    for index, value in enumerate(given.values()):
        request.specifications[index].value = value
    if feed is not None:
        request.feed.amounts.extend(feed.tolist())
    if phases is not None:
        request.phase_labels.extend(_phase_labels(phases))
    if type(properties) is not tuple or properties:
        request.properties.extend(identifiers(properties, "properties"))
    if derivatives:
        request.derivatives = True
    if T_estimate is not None:
        request.temperature_estimate_k = number(T_estimate, "T_estimate")
    if P_estimate is not None:
        request.pressure_estimate_pa = number(P_estimate, "P_estimate")
    return read_flash((yield from self._ask(request)), len(self.compounds))


def flash_batch(
    self: PackageInfo,
    z: Composition = None,
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    H: ArrayLike | None = None,
    S: ArrayLike | None = None,
    VF: ArrayLike | None = None,
    V: ArrayLike | None = None,
    U: ArrayLike | None = None,
    solution: str = "normal",
    phases: Sequence[str] | None = None,
    threads: int | None = None,
    composition_basis: str = "mole",
    vf_basis: str = "mole",
    properties: str | Iterable[str] = (),
) -> Plan[FlashBatch]:
    """Flash many points. Arrays broadcast, and a bad value fails its own point only."""
    bad, names = BadCells(), identifiers(properties, "properties")
    feeds = amounts(bad.of_compositions(z, "z"), self._matcher, self.z, "z")
    specifications = _given(
        lambda value, name: numbers(bad.of_points(value, name), name), T=T, P=P, H=H, S=S, VF=VF, V=V, U=U
    )
    vf_basis = choice(vf_basis, BASES, "vf_basis")
    count = len(self.compounds)
    pieces = []
    for rows, columns in split(feeds, "z", specifications, len(PHASE_LABELS) * (count + 7 + most_values(names, count))):
        request = equilibrium_pb.CalcEquilibriumBatchRequest(
            feed=_composition(None if z is None else rows, composition_basis),
            solution_type=choice(solution, SOLUTIONS, "solution"),
            phase_labels=_phase_labels(phases),
            threads=_threads(threads),
            properties=names,
        )
        for keyword, values in columns.items():
            put_floats(request.specifications.add(**_triple(keyword, vf_basis)), values=values)
        pieces.append(read_flash_batch((yield from self._ask(request)), count))
    return bad.blamed(join(pieces))


def flash_table(
    self: PackageInfo, frame: Any, columns: Mapping[Any, str] | None = None, properties: str | Iterable[str] = ()
) -> Plan[Any]:
    """Flash each row of a pandas frame, by the rules of `tieline flash --table`, and return a frame of the results."""
    mapping, names = column_mapping(columns), identifiers(properties, "properties")
    results: list[TableResults] = []
    for piece in frame_pieces(frame, len(self.compounds), names):
        reading = results[-1].reading if results else Reading()
        results.append(read_results((yield from self._ask(write_piece(piece, reading, mapping, names)))))
    return results_frame(frame, results)


def bulk_batch(self: PackageInfo, z: Composition = None, *, composition_basis: str = "mole") -> Plan[BulkBatch]:
    """Like `bulk`, for a composition per point. A bad one fails its own point only."""
    bad, pieces = BadCells(), []
    feeds = amounts(bad.of_compositions(z, "z"), self._matcher, self.z, "z")
    for rows, _ in split(feeds, "z", {}, len(self.compounds) + len(FIGURE_UNITS)):
        request = CalcBulkFiguresBatchRequest(feed=_composition(None if z is None else rows, composition_basis))
        pieces.append(read_bulk_batch((yield from self._ask(request))))
    return bad.blamed(join(pieces)) if feeds.size else _without_points(pieces[0])


def _without_points(batch: BulkBatch) -> BulkBatch:
    """On the wire no amounts mean the default composition, so an empty batch was sent as one point."""
    arrays: dict[str, Any] = {name: getattr(batch, name)[:0] for name in ("ok", "warning_code", *FIGURE_UNITS)}
    return BulkBatch(errors={}, warning_texts={0: ()}, **arrays)


def ln_phi(
    self: PackageInfo,
    T: float,
    P: float,
    x: Composition,
    phase: str,
    derivatives: bool = False,
    *,
    composition_basis: str = "mole",
) -> Plan[LnPhi]:
    """Return the log fugacity coefficients of one phase."""
    state = _state(self, T, P, x, phase, composition_basis)
    request = property_pb.CalcAndGetLnPhiRequest(state=state, derivatives=bool(derivatives))
    return read_ln_phi((yield from self._ask(request)), derivatives)


def ln_phi_batch(
    self: PackageInfo,
    T: ArrayLike,
    P: ArrayLike,
    x: Composition,
    phase: str,
    derivatives: bool = False,
    *,
    composition_basis: str = "mole",
) -> Plan[LnPhiBatch]:
    """Return `ln_phi` at many states."""
    count = len(self.compounds)
    pieces = []
    for states in _states(self, T, P, x, phase, composition_basis, count * (count + 3) if derivatives else count):
        request = property_pb.CalcAndGetLnPhiBatchRequest(states=states, derivatives=bool(derivatives))
        pieces.append(read_ln_phi_batch((yield from self._ask(request)), count, derivatives))
    return join(pieces)


def properties(
    self: PackageInfo,
    names: str | Iterable[str],
    T: float,
    P: float,
    x: Composition,
    phase: str,
    basis: str = "mole",
    *,
    composition_basis: str = "mole",
) -> Plan[Properties]:
    """Return properties of one phase by CAPE-OPEN identifier."""
    request = property_pb.CalcSinglePhasePropRequest(
        properties=identifiers(names, "names"),
        state=_state(self, T, P, x, phase, composition_basis),
        basis=choice(basis, BASES, "basis"),
    )
    return read_properties((yield from self._ask(request)), len(self.compounds))


def properties_batch(
    self: PackageInfo,
    names: str | Iterable[str],
    T: ArrayLike,
    P: ArrayLike,
    x: Composition,
    phase: str,
    basis: str = "mole",
    *,
    composition_basis: str = "mole",
) -> Plan[PropertyBatch]:
    """Return `properties` at many states."""
    names = identifiers(names, "names")
    basis = choice(basis, BASES, "basis")
    count = len(self.compounds)
    pieces = []
    for states in _states(self, T, P, x, phase, composition_basis, count + most_values(names, count)):
        request = property_pb.CalcSinglePhasePropBatchRequest(states=states, properties=names, basis=basis)
        pieces.append(read_property_batch((yield from self._ask(request)), count))
    return join(pieces)


def two_phase_properties(
    self: PackageInfo,
    names: str | Iterable[str],
    T: float,
    P: float,
    x: Iterable[Composition],
    phases: Iterable[str] = ("Vapor", "Liquid"),
    *,
    composition_basis: str = "mole",
) -> Plan[Properties]:
    """Return properties of two phases by CAPE-OPEN identifier. `x` holds the composition of each."""
    request = property_pb.CalcTwoPhasePropRequest(
        properties=identifiers(names, "names"),
        states=[_state(self, T, P, each, label, composition_basis) for label, each in phase_pair(phases, x)],
    )
    return read_two_phase_properties((yield from self._ask(request)), len(self.compounds))


def envelope(
    self: PackageInfo,
    z: Composition = None,
    *,
    vapor_fractions: ArrayLike = (),
    max_pressure: float = 1e8,
    composition_basis: str = "mole",
) -> Plan[Envelope]:
    """Trace the phase boundary of the feed `z`, with a quality line for each of `vapor_fractions`."""
    request = envelope_service_pb2.CalcPhaseEnvelopeRequest(
        feed=_one_composition(self, z, "z", composition_basis), max_pressure_pa=number(max_pressure, "max_pressure")
    )
    put_floats(request, vapor_fractions=numbers(vapor_fractions, "vapor_fractions"))
    return read_envelope((yield from self._ask(request)))


def critical_points(
    self: PackageInfo, z: Composition = None, *, composition_basis: str = "mole"
) -> Plan[tuple[StatePoint, ...]]:
    """Return the critical points of the feed `z`, hottest first."""
    request = envelope_service_pb2.CalcCriticalPointsRequest(feed=_one_composition(self, z, "z", composition_basis))
    response: envelope_service_pb2.CalcCriticalPointsResponse = yield from self._ask(request)
    return tuple(map(read_point, response.critical_points))


def _given(convert: Callable[[object, str], Any], **values: object) -> dict[str, Any]:
    return {keyword: convert(value, keyword) for keyword, value in values.items() if value is not None}


@cache
def _blank_flash(keywords: tuple[str, ...], composition_basis: str, solution: str, vf_basis: str) -> bytes:
    """Return a request without its numbers. Decoding it is several times as quick as building it."""
    request = equilibrium_pb.CalcEquilibriumRequest(feed=_composition(None, composition_basis), solution_type=solution)
    for keyword in keywords:
        request.specifications.add(**_triple(keyword, vf_basis))
    return request.SerializeToString()


def _triple(keyword: str, vf_basis: str) -> Mapping[str, Any]:
    basis = vf_basis if keyword == "VF" else ""
    return {"property": PROPERTY_OF_KEYWORD[keyword], "basis": basis, "phase_label": phase_label_of(keyword)}


def _composition(rows: Floats | None, basis: str) -> common_pb2.Composition:
    message = common_pb2.Composition(basis=choice(basis, BASES, "composition_basis"))
    if rows is not None:
        put_floats(message, amounts=rows)
    return message


def _one_composition(package: PackageInfo, value: Composition, field: str, basis: str) -> common_pb2.Composition:
    return _composition(None if value is None else one_composition(value, package._matcher, None, field), basis)


def _state(package: PackageInfo, T: float, P: float, x: Composition, phase: str, basis: str) -> property_pb.PhaseState:
    return property_pb.PhaseState(
        phase_label=choice(phase, PHASE_LABELS, "phase"),
        temperature_k=number(T, "T"),
        pressure_pa=number(P, "P"),
        composition=_one_composition(package, x, "x", basis),
    )


def _states(
    package: PackageInfo, T: ArrayLike, P: ArrayLike, x: Composition, phase: str, basis: str, values_per_point: int
) -> Iterable[property_pb.PhaseStates]:
    arrays = {"T": numbers(T, "T"), "P": numbers(P, "P")}
    for rows, columns in split(amounts(x, package._matcher, package.z, "x"), "x", arrays, values_per_point):
        states = property_pb.PhaseStates(
            phase_label=choice(phase, PHASE_LABELS, "phase"),
            composition=_composition(None if x is None else rows, basis),
        )
        put_floats(states, temperature_k=columns["T"], pressure_pa=columns["P"])
        yield states


def _phase_labels(phases: Sequence[str] | None) -> list[str]:
    if phases is None:
        return []
    labels = identifiers(phases, "phases")
    if not labels:  # on the wire, no labels would allow every phase
        raise InvalidInput(f"phases must name at least one of {', '.join(PHASE_LABELS)}.", "phases")
    return labels


def _threads(threads: int | None) -> int | None:
    count = thread_count(threads)
    return count and min(count, _MOST_THREADS)
