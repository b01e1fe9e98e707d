"""Binary and ternary phase diagrams."""

from collections.abc import Iterable

import numpy as np

from tieline_api.diagrams import (
    BinaryDiagram,
    BinaryPoint,
    BinaryRegion,
    MixingCurve,
    Projection,
    ProjectionLine,
    TernaryDiagram,
    TernaryRegion,
    ThreePhaseLine,
)
from tieline_api.v1 import diagram_service_pb2 as pb
from tieline_api.wire.arrays import floats, put_floats, put_small_integers
from tieline_api.wire.notices import read_warnings, warning_fields


def write_binary_diagram(diagram: BinaryDiagram) -> pb.CalcBinaryDiagramResponse:
    response = pb.CalcBinaryDiagramResponse(
        compounds=diagram.compounds,
        temperature_k=diagram.T,
        pressure_pa=diagram.P,
        azeotropes=_write_points(diagram.azeotropes),
        critical_points=_write_points(diagram.critical_points),
        complete=diagram.complete,
        **warning_fields(diagram.warnings),
    )
    for region in diagram.regions:
        message = response.regions.add(kind=region.kind)
        put_floats(message, temperature_k=region.T, pressure_pa=region.P, x1=region.x1, y1=region.y1)
    for line in diagram.three_phase_lines:
        response.three_phase_lines.add(temperature_k=line.T, pressure_pa=line.P, x1=line.x1, y1=line.y1)
    return response


def read_binary_diagram(response: pb.CalcBinaryDiagramResponse) -> BinaryDiagram:
    return BinaryDiagram(
        compounds=tuple(response.compounds),
        T=response.temperature_k if response.HasField("temperature_k") else None,
        P=response.pressure_pa if response.HasField("pressure_pa") else None,
        regions=tuple(
            BinaryRegion(each.kind, *map(floats, (each.temperature_k, each.pressure_pa, each.x1, each.y1)))
            for each in response.regions
        ),
        three_phase_lines=tuple(
            ThreePhaseLine(each.temperature_k, each.pressure_pa, (each.x1[0], each.x1[1]), each.y1)
            for each in response.three_phase_lines
        ),
        azeotropes=_read_points(response.azeotropes),
        critical_points=_read_points(response.critical_points),
        complete=response.complete,
        warnings=read_warnings(response),
    )


def write_mixing_curve(curve: MixingCurve) -> pb.CalcMixingCurveResponse:
    response = pb.CalcMixingCurveResponse(
        compounds=curve.compounds, temperature_k=curve.T, pressure_pa=curve.P, **warning_fields(curve.warnings)
    )
    put_floats(response, x1=curve.x1, enthalpy_j_per_mol=curve.H, heat_capacity_j_per_mol_k=curve.Cp)
    put_small_integers(response, phase_count=curve.phase_count)
    return response


def read_mixing_curve(response: pb.CalcMixingCurveResponse) -> MixingCurve:
    return MixingCurve(
        compounds=tuple(response.compounds),
        T=response.temperature_k,
        P=response.pressure_pa,
        x1=floats(response.x1),
        H=floats(response.enthalpy_j_per_mol),
        Cp=floats(response.heat_capacity_j_per_mol_k),
        phase_count=np.array(response.phase_count, dtype=np.int8),
        warnings=read_warnings(response),
    )


def write_ternary_diagram(diagram: TernaryDiagram) -> pb.CalcTernaryDiagramResponse:
    response = pb.CalcTernaryDiagramResponse(
        compounds=diagram.compounds,
        temperature_k=diagram.T,
        pressure_pa=diagram.P,
        complete=diagram.complete,
        **warning_fields(diagram.warnings),
    )
    put_floats(response, plait_points=diagram.plait_points, triangles=diagram.triangles)
    for region in diagram.regions:
        put_floats(response.regions.add(kind=region.kind), x=region.x, y=region.y)
    return response


def read_ternary_diagram(response: pb.CalcTernaryDiagramResponse) -> TernaryDiagram:
    return TernaryDiagram(
        compounds=tuple(response.compounds),
        T=response.temperature_k,
        P=response.pressure_pa,
        regions=tuple(
            TernaryRegion(each.kind, floats(each.x).reshape(-1, 3), floats(each.y).reshape(-1, 3))
            for each in response.regions
        ),
        plait_points=floats(response.plait_points).reshape(-1, 3),
        triangles=floats(response.triangles).reshape(-1, 3, 3),
        complete=response.complete,
        warnings=read_warnings(response),
    )


def write_projection(projection: Projection) -> pb.CalcProjectionResponse:
    response = pb.CalcProjectionResponse(
        compounds=projection.compounds,
        type=projection.type or "",
        points=_write_points(projection.points),
        min_temperature_k=projection.min_temperature,
        complete=projection.complete,
        **warning_fields(projection.warnings),
    )
    for line in projection.lines:
        put_floats(response.lines.add(kind=line.kind), temperature_k=line.T, pressure_pa=line.P, x1=line.x1)
    return response


def read_projection(response: pb.CalcProjectionResponse) -> Projection:
    return Projection(
        compounds=tuple(response.compounds),
        type=response.type or None,
        lines=tuple(map(_read_line, response.lines)),
        points=_read_points(response.points),
        min_temperature=response.min_temperature_k,
        complete=response.complete,
        warnings=read_warnings(response),
    )


def _read_line(message: pb.ProjectionLine) -> ProjectionLine:
    T, P = floats(message.temperature_k), floats(message.pressure_pa)
    return ProjectionLine(message.kind, T, P, floats(message.x1).reshape(len(T), -1))


def _write_points(points: Iterable[BinaryPoint]) -> list[pb.BinaryPoint]:
    return [pb.BinaryPoint(kind=each.kind, temperature_k=each.T, pressure_pa=each.P, x1=each.x1) for each in points]


def _read_points(messages: Iterable[pb.BinaryPoint]) -> tuple[BinaryPoint, ...]:
    return tuple(BinaryPoint(each.kind, each.temperature_k, each.pressure_pa, each.x1) for each in messages)
