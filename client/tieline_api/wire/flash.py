"""Flash results, single and in batches."""

import numpy as np

from tieline_api.results import (
    FlashBatch,
    FlashDerivatives,
    FlashResult,
    Phase,
    PhaseArrays,
    Properties,
    Sensitivities,
    number_or_array,
)
from tieline_api.v1 import equilibrium_service_pb2 as pb
from tieline_api.wire.arrays import floats, put_floats, put_small_integers
from tieline_api.wire.batches import read_batch_status, write_batch_status
from tieline_api.wire.notices import read_warnings, write_details
from tieline_api.wire.properties import read_property_values, write_property_values

# Attribute of a batch: field of the message.
_MOLAR = {"H": "enthalpy_j_per_mol", "S": "entropy_j_per_mol_k", "V": "volume_m3_per_mol"}
_STATE = {"T": "temperature_k", "P": "pressure_pa", "vapor_fraction": "vapor_fraction", **_MOLAR}
_PHASE = {"fraction": "fraction", "Z": "compressibility_factor", "mass_density": "mass_density_kg_per_m3", **_MOLAR}
_SENSITIVITY = {"vapor_fraction": "vapor_fraction", "H": "enthalpy", "S": "entropy", "V": "volume"}


# A single flash takes less time to solve than to convert by such tables, so its fields are spelt out.
def write_flash(result: FlashResult) -> pb.CalcEquilibriumResponse:
    response = pb.CalcEquilibriumResponse()
    response.temperature_k = result.T
    response.pressure_pa = result.P
    response.enthalpy_j_per_mol = result.H
    response.entropy_j_per_mol_k = result.S
    response.volume_m3_per_mol = result.V
    response.vapor_fraction = result.vapor_fraction
    for phase in result.phases:
        message = response.phases.add()
        message.label = phase.label
        message.aqueous = phase.aqueous
        message.fraction = phase.fraction
        message.mole_fractions.extend(phase.x.tolist())
        message.compressibility_factor = phase.Z
        message.enthalpy_j_per_mol = phase.H
        message.entropy_j_per_mol_k = phase.S
        message.volume_m3_per_mol = phase.V
        message.mass_density_kg_per_m3 = phase.mass_density
        if phase.properties:
            message.properties.extend(write_property_values(phase.properties))
    if result.warnings:
        response.warnings.extend(result.warnings)
        response.warning_details.extend(write_details(result.warnings))
    if result.derivatives is not None:
        _write_sensitivities(response.derivatives.d_temperature, result.derivatives.dT)
        _write_sensitivities(response.derivatives.d_pressure, result.derivatives.dP)
        _write_sensitivities(response.derivatives.d_feed, result.derivatives.dz)
    return response


def read_flash(response: pb.CalcEquilibriumResponse, compounds: int) -> FlashResult:
    phases = [
        Phase(
            phase.label,
            phase.aqueous,
            phase.fraction,
            floats(phase.mole_fractions),
            phase.compressibility_factor,
            phase.enthalpy_j_per_mol,
            phase.entropy_j_per_mol_k,
            phase.volume_m3_per_mol,
            phase.mass_density_kg_per_m3,
            Properties(read_property_values(phase.properties, compounds)) if phase.properties else {},
        )
        for phase in response.phases[:]
    ]
    derivatives = None
    if response.HasField("derivatives"):
        derivatives = FlashDerivatives(
            dT=_read_sensitivities(response.derivatives.d_temperature, ()),
            dP=_read_sensitivities(response.derivatives.d_pressure, ()),
            dz=_read_sensitivities(response.derivatives.d_feed, (compounds,)),
        )
    return FlashResult(
        response.temperature_k,
        response.pressure_pa,
        response.enthalpy_j_per_mol,
        response.entropy_j_per_mol_k,
        response.volume_m3_per_mol,
        response.vapor_fraction,
        tuple(phases),
        read_warnings(response),
        derivatives,
    )


def write_flash_batch(batch: FlashBatch) -> pb.CalcEquilibriumBatchResponse:
    response = pb.CalcEquilibriumBatchResponse()
    write_batch_status(response.status, batch)
    put_floats(response, **{field: getattr(batch, name) for name, field in _STATE.items()})
    put_small_integers(response, phase_count=batch.phase_count)
    phases = batch.phases
    response.phases.slots = phases.label.shape[1]
    put_small_integers(response.phases, label_index=phases.label, aqueous=phases.aqueous)
    put_floats(
        response.phases, mole_fractions=phases.x, **{field: getattr(phases, name) for name, field in _PHASE.items()}
    )
    response.phases.properties.extend(write_property_values(phases.properties, point_axes=2))
    return response


def read_flash_batch(response: pb.CalcEquilibriumBatchResponse, compounds: int) -> FlashBatch:
    message = response.phases
    shape = (len(response.status.ok), message.slots)
    phases = PhaseArrays(
        label=np.array(message.label_index, dtype=np.int8).reshape(shape),
        aqueous=np.array(message.aqueous, dtype=np.bool_).reshape(shape),
        x=floats(message.mole_fractions).reshape(*shape, compounds),
        properties=dict(read_property_values(message.properties, compounds, shape)),
        **{name: floats(getattr(message, field)).reshape(shape) for name, field in _PHASE.items()},
    )
    fields = read_batch_status(response.status)
    fields |= {name: floats(getattr(response, field)) for name, field in _STATE.items()}
    return FlashBatch(phase_count=np.array(response.phase_count, dtype=np.int8), phases=phases, **fields)


def _write_sensitivities(message: pb.Sensitivities, slopes: Sensitivities) -> None:
    put_floats(
        message,
        phase_fractions=slopes.fraction,
        **{field: getattr(slopes, name) for name, field in _SENSITIVITY.items()},
    )


def _read_sensitivities(message: pb.Sensitivities, shape: tuple[int, ...]) -> Sensitivities:
    return Sensitivities(
        fraction=floats(message.phase_fractions).reshape(-1, *shape),
        **{
            name: number_or_array(floats(getattr(message, field)).reshape(shape))
            for name, field in _SENSITIVITY.items()
        },
    )
