"""The status of a batch's points."""

from typing import Any

import numpy as np

from tieline_api.results import Batch
from tieline_api.v1 import common_pb2 as pb
from tieline_api.wire.arrays import put_small_integers
from tieline_api.wire.errors import read_error, write_error
from tieline_api.wire.notices import read_notices, write_details


def write_batch_status(status: pb.BatchStatus, batch: Batch) -> None:
    put_small_integers(status, ok=batch.ok)
    status.warning_codes.extend(batch.warning_code.tolist())
    for index, error in batch.errors.items():
        status.errors[index].CopyFrom(write_error(error))
    for code, texts in batch.warning_texts.items():
        status.warnings[code].texts.extend(texts)
        status.warnings[code].details.extend(write_details(texts))


def read_batch_status(status: pb.BatchStatus) -> dict[str, Any]:
    """Return the fields that every `Batch` has, as keyword arguments."""
    return {
        "ok": np.array(status.ok, dtype=np.bool_),
        "errors": {index: read_error(status.errors[index]) for index in sorted(status.errors)},
        "warning_code": np.array(status.warning_codes, dtype=np.int64),
        "warning_texts": {
            code: read_notices(each.texts, each.details) for code, each in sorted(status.warnings.items())
        },
    }
