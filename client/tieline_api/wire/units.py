"""Unit operations: their kinds, parameters and results."""

from collections.abc import Iterable, Mapping

from tieline_api.errors import InvalidInput
from tieline_api.units import CurvePhase, HeatingCurve, Parameter, Port, Stream, UnitKind, UnitResult, Value
from tieline_api.v1 import unit_service_pb2 as pb
from tieline_api.wire.arrays import floats, put_floats
from tieline_api.wire.flash import read_flash, write_flash
from tieline_api.wire.notices import read_warnings, warning_fields
from tieline_api.wire.properties import read_property_values, write_property_values

_PARAMETER = ("name", "unit", "description", "group", "type", "lower_excluded", "difference")
_CURVE = {
    "duty": "duty_w",
    "T": "temperature_k",
    "P": "pressure_pa",
    "H": "enthalpy_j_per_mol",
    "vapor_fraction": "vapor_fraction",
}
_CURVE_PHASE = {
    "fraction": "fraction",
    "mass_fraction": "mass_fraction",
    "molar_mass": "molar_mass_g_per_mol",
    "mass_density": "density_kg_per_m3",
    "specific_heat": "specific_heat_j_per_kg_k",
    "viscosity": "viscosity_pa_s",
    "thermal_conductivity": "thermal_conductivity_w_per_m_k",
    "surface_tension": "surface_tension_n_per_m",
}


def write_values(values: Mapping[str, Value]) -> list[pb.UnitValue]:
    return [_write_value(name, value) for name, value in values.items()]


def read_values(messages: Iterable[pb.UnitValue]) -> dict[str, Value]:
    values: dict[str, Value] = {}
    for message in messages:
        name, which = message.name, message.WhichOneof("value")
        if name in values:
            raise InvalidInput(f"parameters give {name!r:.80} twice.", name[:80])
        if which is None:
            raise InvalidInput(f"{name!r:.80} has no value: set number, text or array.", name[:80])
        values[name] = tuple(message.array.numbers) if which == "array" else getattr(message, which)
    return values


def write_kind(kind: UnitKind) -> pb.UnitKind:
    return pb.UnitKind(
        name=kind.name,
        description=kind.description,
        ports=(pb.UnitPort(**vars(port)) for port in kind.ports),
        parameters=map(_write_parameter, kind.parameters),
        results=map(_write_parameter, kind.results),
    )


def read_kind(message: pb.UnitKind) -> UnitKind:
    return UnitKind(
        name=message.name,
        description=message.description,
        ports=tuple(Port(port.name, port.direction, port.description, port.multiple) for port in message.ports),
        parameters=tuple(map(_read_parameter, message.parameters)),
        results=tuple(map(_read_parameter, message.results)),
    )


def write_unit_result(result: UnitResult) -> pb.CalculateUnitResponse:
    response = pb.CalculateUnitResponse(
        kind=result.kind,
        inlets=map(_write_stream, result.inlets),
        outlets=map(_write_stream, result.outlets),
        results=write_values(result.results),
        assumptions=result.assumptions,
        **warning_fields(result.warnings),
        report=result.report,
    )
    for curve in result.curves:
        message = response.curves.add(side=curve.side, boundaries=curve.boundaries, **warning_fields(curve.warnings))
        put_floats(message, **{field: getattr(curve, name) for name, field in _CURVE.items()})
        for name, phase in curve.phases.items():
            part = message.phases.add(name=name, properties=write_property_values(phase.properties, point_axes=1))
            put_floats(part, **{field: getattr(phase, key) for key, field in _CURVE_PHASE.items()})
    return response


def read_unit_result(response: pb.CalculateUnitResponse) -> UnitResult:
    return UnitResult(
        kind=response.kind,
        inlets=tuple(map(_read_stream, response.inlets)),
        outlets=tuple(map(_read_stream, response.outlets)),
        results={each.name: each.number for each in response.results},
        curves=tuple(_read_curve(curve, len(response.inlets[0].mole_fractions)) for curve in response.curves),
        assumptions=tuple(response.assumptions),
        warnings=read_warnings(response),
        report=response.report,
    )


def _write_value(name: str, value: Value) -> pb.UnitValue:
    if isinstance(value, tuple):
        return pb.UnitValue(name=name, array=pb.UnitArray(numbers=value))
    return pb.UnitValue(name=name, text=value) if isinstance(value, str) else pb.UnitValue(name=name, number=value)


def _write_parameter(parameter: Parameter) -> pb.UnitParameter:
    return pb.UnitParameter(
        default_value=None if parameter.default is None else _write_value(parameter.name, parameter.default),
        **{name: getattr(parameter, name) for name in (*_PARAMETER, "lower", "upper", "options")},
    )


def _read_parameter(message: pb.UnitParameter) -> Parameter:
    which = message.default_value.WhichOneof("value")
    return Parameter(
        default=None if which is None else getattr(message.default_value, which),
        lower=message.lower if message.HasField("lower") else None,
        upper=message.upper if message.HasField("upper") else None,
        options=tuple(message.options),
        **{name: getattr(message, name) for name in _PARAMETER},
    )


def _write_stream(stream: Stream) -> pb.UnitStream:
    return pb.UnitStream(
        port=stream.port,
        flow_mol_per_s=stream.flow,
        flow_kg_per_s=stream.mass_flow,
        mole_fractions=stream.z.tolist(),
        state=write_flash(stream.state),
    )


def _read_stream(message: pb.UnitStream) -> Stream:
    z = floats(message.mole_fractions)
    return Stream(message.port, message.flow_mol_per_s, message.flow_kg_per_s, z, read_flash(message.state, len(z)))


def _read_curve(message: pb.HeatingCurve, compounds: int) -> HeatingCurve:
    arrays = {name: floats(getattr(message, field)) for name, field in _CURVE.items()}
    phases = {
        phase.name: CurvePhase(
            properties=dict(read_property_values(phase.properties, compounds, (len(message.duty_w),))),
            **{key: floats(getattr(phase, field)) for key, field in _CURVE_PHASE.items()},
        )
        for phase in message.phases
    }
    boundaries = dict(sorted(message.boundaries.items()))
    return HeatingCurve(message.side, boundaries=boundaries, phases=phases, warnings=read_warnings(message), **arrays)
