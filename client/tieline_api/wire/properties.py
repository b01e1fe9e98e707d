"""Single-phase properties and log fugacity coefficients."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from tieline_api.results import Floats, LnPhi, LnPhiBatch, Properties, PropertyBatch, number_or_array
from tieline_api.v1 import common_pb2
from tieline_api.v1 import property_service_pb2 as pb
from tieline_api.wire.arrays import floats, put_floats
from tieline_api.wire.batches import read_batch_status, write_batch_status
from tieline_api.wire.notices import read_warnings, warning_fields


def write_property_values(values: Mapping[str, Any], point_axes: int = 0) -> Iterator[common_pb2.PropertyValues]:
    for name, value in values.items():
        array = np.asarray(value)
        message = common_pb2.PropertyValues(property=name, rank=array.ndim - point_axes)
        put_floats(message, values=_swap_order(array) if message.rank == 2 else array)
        yield message


def read_property_values(
    messages: Iterable[common_pb2.PropertyValues], compounds: int, points: tuple[int, ...] = ()
) -> Iterator[tuple[str, Any]]:
    for message in messages:
        array = floats(message.values).reshape(points + (compounds,) * message.rank)
        yield message.property, _swap_order(array) if message.rank == 2 else number_or_array(array)


def write_properties(result: Properties) -> pb.CalcSinglePhasePropResponse:
    return pb.CalcSinglePhasePropResponse(properties=write_property_values(result), **warning_fields(result.warnings))


def read_properties(response: pb.CalcSinglePhasePropResponse, compounds: int) -> Properties:
    return Properties(read_property_values(response.properties, compounds), read_warnings(response))


def write_two_phase_properties(result: Properties) -> pb.CalcTwoPhasePropResponse:
    messages = (next(write_property_values({name: value}, len(_blocks(name)))) for name, value in result.items())
    return pb.CalcTwoPhasePropResponse(properties=messages, **warning_fields(result.warnings))


def read_two_phase_properties(response: pb.CalcTwoPhasePropResponse, compounds: int) -> Properties:
    values = (next(read_property_values([each], compounds, _blocks(each.property))) for each in response.properties)
    return Properties(values, read_warnings(response))


def _blocks(identifier: str) -> tuple[int, ...]:
    """A two-phase property's composition derivative has a block for each phase."""
    return (2,) if ".dmol" in identifier.casefold() else ()


def write_property_batch(batch: PropertyBatch) -> pb.CalcSinglePhasePropBatchResponse:
    response = pb.CalcSinglePhasePropBatchResponse(properties=write_property_values(batch.values, point_axes=1))
    write_batch_status(response.status, batch)
    return response


def read_property_batch(response: pb.CalcSinglePhasePropBatchResponse, compounds: int) -> PropertyBatch:
    values = dict(read_property_values(response.properties, compounds, (len(response.status.ok),)))
    return PropertyBatch(**read_batch_status(response.status), values=values)


def write_ln_phi(result: LnPhi) -> pb.CalcAndGetLnPhiResponse:
    response = pb.CalcAndGetLnPhiResponse(**warning_fields(result.warnings))
    _write_coefficients(response.ln_phi, result)
    return response


def read_ln_phi(response: pb.CalcAndGetLnPhiResponse, derivatives: bool) -> LnPhi:
    arrays = _read_coefficients(response.ln_phi, (len(response.ln_phi.values),), derivatives)
    return LnPhi(**arrays, warnings=read_warnings(response))


def write_ln_phi_batch(batch: LnPhiBatch) -> pb.CalcAndGetLnPhiBatchResponse:
    response = pb.CalcAndGetLnPhiBatchResponse()
    write_batch_status(response.status, batch)
    _write_coefficients(response.ln_phi, batch)
    return response


def read_ln_phi_batch(response: pb.CalcAndGetLnPhiBatchResponse, compounds: int, derivatives: bool) -> LnPhiBatch:
    arrays = _read_coefficients(response.ln_phi, (len(response.status.ok), compounds), derivatives)
    return LnPhiBatch(**read_batch_status(response.status), **arrays)


def _write_coefficients(message: pb.LnPhi, result: LnPhi | LnPhiBatch) -> None:
    put_floats(message, values=result.value)
    if result.dT is not None and result.dP is not None and result.dn is not None:
        put_floats(message, d_temperature=result.dT, d_pressure=result.dP, d_moles=_swap_order(result.dn))


def _read_coefficients(message: pb.LnPhi, shape: tuple[int, ...], derivatives: bool) -> dict[str, Any]:
    arrays = {"value": floats(message.values).reshape(shape)}
    if derivatives:
        arrays["dT"] = floats(message.d_temperature).reshape(shape)
        arrays["dP"] = floats(message.d_pressure).reshape(shape)
        arrays["dn"] = _swap_order(floats(message.d_moles).reshape(*shape, shape[-1]))
    return arrays


def _swap_order(matrices: Floats) -> Floats:
    """Turn Jacobians into CAPE-OPEN's order, which is their transpose, or back."""
    return np.ascontiguousarray(matrices.swapaxes(-1, -2))
