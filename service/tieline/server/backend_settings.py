"""The settings of the packages, the caches, the limits and the log."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field
from pydantic_settings import BaseSettings

from tieline_api.wire.pieces import PIECE_BYTES, PIECE_VALUES
from tieline_api.wire.services import MAX_REQUEST_BYTES

_MIB = 2**20
_THREADS_FOR_REFUSALS = 4
_ANY_CASE = BeforeValidator(lambda text: text.lower() if isinstance(text, str) else text)


class PackageSettings(BaseSettings):
    """Packages and caches."""

    packages: Path | None = Field(None, description="The folder of named packages. Without it, the bundled fluids.")
    reload_interval_s: float = Field(
        2.0, ge=0, le=86_400, description="Seconds between looks at that folder; 0 reads it at the start only."
    )
    skip_broken_packages: bool = Field(False, description="Start even if some package files are broken.")
    package_cache_size: int = Field(128, ge=1, description="How many packages made by callers are kept.")
    package_cache_mb: float = Field(1000.0, gt=0, allow_inf_nan=False, description="The memory for those packages.")
    result_cache_mb: float = Field(
        32.0, ge=0, allow_inf_nan=False, description="The memory for results of single calls; 0 keeps none."
    )


class LimitSettings(BaseSettings):
    """Limits."""

    call_threads: int = Field(
        16, ge=1, description="How many long calls of each kind run at once. One caller gets half."
    )
    max_streams: int = Field(64, ge=0, description="How many streams may be open. Each has a thread of its own.")

    # The lower bounds of these two leave room for the pieces into which the client cuts a batch.
    max_request_mib: int = Field(
        MAX_REQUEST_BYTES // _MIB, ge=2 * PIECE_BYTES // _MIB, le=1000, description="The size of a request."
    )
    max_result_values: int = Field(
        32_000_000, ge=PIECE_VALUES, description="The numbers in a result: its points times the values of each."
    )
    max_compounds: int = Field(500, ge=1, description="The compounds of a package.")
    max_text_length: int = Field(32_768, ge=100, description="The characters of a name or a description.")
    max_list_items: int = Field(200_000, ge=100, description="The texts and messages in all lists of a request.")
    max_upload_mib: int = Field(
        4, ge=1, le=64, description="The size of a file to read. A workbook may unpack to four times as much."
    )
    max_quality_lines: int = Field(200, ge=0, description="The quality lines of an envelope.")
    max_long_calls: int = Field(512, ge=1, description="The long calls that run or wait for a turn.")
    max_long_calls_per_caller: int = Field(128, ge=1, description="Those of one caller.")
    max_call_s: float = Field(3600.0, gt=0, allow_inf_nan=False, description="The seconds that a long call may run.")
    max_receive_s: float = Field(
        300.0, gt=0, le=86_400, description="The seconds in which a whole HTTP request, head and body, must arrive."
    )


class LogSettings(BaseSettings):
    """The log."""

    log_level: Annotated[Literal["debug", "info", "warning", "error"], _ANY_CASE] = Field(
        "info", description="The least level that is logged. With debug, every call has a line."
    )
    log_format: Annotated[Literal["auto", "json", "text"], _ANY_CASE] = Field(
        "auto", description="The form of the log: JSON lines, text, or auto, which is text on a terminal."
    )


class BackendSettings(PackageSettings, LimitSettings, LogSettings):
    @property
    def receive_bytes(self) -> int:
        """The longest request that a port should read. It is past the limit, so that most refusals can name that."""
        return 2 * self.max_request_mib * _MIB

    @property
    def long_call_threads(self) -> int:
        """How many threads a port needs for long calls, each of which waits for its turn on one."""
        return self.max_long_calls + _THREADS_FOR_REFUSALS

    @property
    def single_call_threads(self) -> int:
        """Those for single calls. One that has to build its package waits for a turn too, and leaves others free."""
        return self.call_threads + self.long_call_threads
