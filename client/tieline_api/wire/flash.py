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
from tieline_api.wire.properties import read_property_values, write_property_values

# Attribute of the result: field of the message. Single calls and batches use the same names.
_MOLAR = {"H": "enthalpy_j_per_mol", "S": "entropy_j_per_mol_k", "V": "volume_m3_per_mol"}
_STATE = {"T": "temperature_k", "P": "pressure_pa", "vapor_fraction": "vapor_fraction", **_MOLAR}
_PHASE = {"fraction": "fraction", "Z": "compressibility_factor", "mass_density": "mass_density_kg_per_m3", **_MOLAR}
_SENSITIVITY = {"vapor_fraction": "vapor_fraction", "H": "enthalpy", "S": "entropy", "V": "volume"}


def write_flash(result: FlashResult) -> pb.CalcEquilibriumResponse:
    response = pb.CalcEquilibriumResponse(
        warnings=result.warnings, **{field: getattr(result, name) for name, field in _STATE.items()}
    )
    for phase in result.phases:
        response.phases.add(
            label=phase.label,
            aqueous=phase.aqueous,
            mole_fractions=phase.x.tolist(),
            properties=write_property_values(phase.properties),
            **{field: getattr(phase, name) for name, field in _PHASE.items()},
        )
    if result.derivatives is not None:
        _write_sensitivities(response.derivatives.d_temperature, result.derivatives.dT)
        _write_sensitivities(response.derivatives.d_pressure, result.derivatives.dP)
        _write_sensitivities(response.derivatives.d_feed, result.derivatives.dz)
    return response


def read_flash(response: pb.CalcEquilibriumResponse, compounds: int) -> FlashResult:
    phases = tuple(
        Phase(
            label=phase.label,
            aqueous=phase.aqueous,
            x=floats(phase.mole_fractions),
            properties=Properties(read_property_values(phase.properties, compounds)),
            **{name: getattr(phase, field) for name, field in _PHASE.items()},
        )
        for phase in response.phases
    )
    derivatives = None
    if response.HasField("derivatives"):
        derivatives = FlashDerivatives(
            dT=_read_sensitivities(response.derivatives.d_temperature, ()),
            dP=_read_sensitivities(response.derivatives.d_pressure, ()),
            dz=_read_sensitivities(response.derivatives.d_feed, (compounds,)),
        )
    state = {name: getattr(response, field) for name, field in _STATE.items()}
    return FlashResult(phases=phases, warnings=tuple(response.warnings), derivatives=derivatives, **state)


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
    return response


def read_flash_batch(response: pb.CalcEquilibriumBatchResponse, compounds: int) -> FlashBatch:
    message = response.phases
    shape = (len(response.status.ok), message.slots)
    phases = PhaseArrays(
        label=np.array(message.label_index, dtype=np.int8).reshape(shape),
        aqueous=np.array(message.aqueous, dtype=np.bool_).reshape(shape),
        x=floats(message.mole_fractions).reshape(*shape, compounds),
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
