"""Phase envelopes and critical points."""

import numpy as np

from tieline_api.envelope import Curve, Envelope, StatePoint
from tieline_api.v1 import envelope_service_pb2 as pb
from tieline_api.wire.arrays import floats, put_floats, put_small_integers
from tieline_api.wire.notices import read_warnings, warning_fields


def write_point(point: StatePoint) -> pb.StatePoint:
    return pb.StatePoint(temperature_k=point.T, pressure_pa=point.P, volume_m3_per_mol=point.V)


def read_point(message: pb.StatePoint) -> StatePoint:
    return StatePoint(message.temperature_k, message.pressure_pa, message.volume_m3_per_mol)


def write_envelope(envelope: Envelope) -> pb.CalcPhaseEnvelopeResponse:
    response = pb.CalcPhaseEnvelopeResponse(
        critical_points=map(write_point, envelope.critical_points),
        cricondenbar=write_point(envelope.cricondenbar) if envelope.cricondenbar else None,
        cricondentherm=write_point(envelope.cricondentherm) if envelope.cricondentherm else None,
        **warning_fields(envelope.warnings),
    )
    put_floats(response, temperature_k=envelope.T, pressure_pa=envelope.P)
    for curve in envelope.curves:
        message = response.curves.add(kind=curve.kind, vapor_fraction=curve.vapor_fraction)
        put_floats(message, temperature_k=curve.T, pressure_pa=curve.P)
        put_small_integers(message, stable=curve.stable)
    return response


def read_envelope(response: pb.CalcPhaseEnvelopeResponse) -> Envelope:
    return Envelope(
        T=floats(response.temperature_k),
        P=floats(response.pressure_pa),
        curves=tuple(map(_read_curve, response.curves)),
        critical_points=tuple(map(read_point, response.critical_points)),
        cricondenbar=read_point(response.cricondenbar) if response.HasField("cricondenbar") else None,
        cricondentherm=read_point(response.cricondentherm) if response.HasField("cricondentherm") else None,
        warnings=read_warnings(response),
    )


def _read_curve(message: pb.Curve) -> Curve:
    T, P = floats(message.temperature_k), floats(message.pressure_pa)
    return Curve(message.kind, message.vapor_fraction, T, P, np.array(message.stable, dtype=np.bool_))
