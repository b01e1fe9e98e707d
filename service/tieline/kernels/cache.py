"""Compiled kernels on disk: one file each, named by a hash of all that went into it."""

import contextlib
import hashlib
import logging
import os
import pickle
import sys
import tempfile
import time
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import platformdirs
from numba.core import config, serialize
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

_log = logging.getLogger("tieline")
_CHECKSUM_BYTES = hashlib.sha256().digest_size
_STALE_AFTER_S = 600  # a younger fragment may be another process's write


def cache_folder() -> Path:
    """Return where compiled kernels are kept: TIELINE_CACHE_DIR, or the user's cache folder."""
    return Path(os.environ.get("TIELINE_CACHE_DIR") or platformdirs.user_cache_dir("tieline", appauthor=False))


def compiling_notice() -> str:
    return f"Compiling the solver for this computer, into {cache_folder()}. This happens once."


@cache
def toolchain() -> str:
    """Describe all that shapes machine code apart from the kernel itself."""
    machinery = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    versions = (sys.implementation.cache_tag, numba.__version__, llvmlite.__version__)
    processor = cpu_target.target_context.codegen().magic_tuple()
    return repr((versions, processor, bool(config.BOUNDSCHECK), int(config.OPT), hashlib.sha256(machinery).hexdigest()))


def read(key: str) -> bytes | None:
    """Return what is stored under `key`. A missing or damaged file gives None."""
    folder = cache_folder()
    _clear_fragments_once(folder)
    try:
        content = (folder / key).read_bytes()
    except OSError:
        return None
    checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
    return payload if hashlib.sha256(payload).digest() == checksum else None


def rebuild(payload: bytes) -> Any:
    """Load a stored kernel into this process."""
    rtsys.initialize(cpu_target.target_context)  # all that stored code needs; a refresh imports the whole compiler
    return CompileResult._rebuild(cpu_target.target_context, *pickle.loads(payload))


def write(key: str, compiled: Any) -> None:
    """Store a kernel. The rename keeps other processes from seeing half a file."""
    payload = serialize.dumps(compiled._reduce())
    folder = cache_folder()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        descriptor, name = tempfile.mkstemp(dir=folder, suffix=".part")
        part = Path(name)
        try:
            with os.fdopen(descriptor, "wb") as file:
                file.write(hashlib.sha256(payload).digest() + payload)
            with contextlib.suppress(OSError):  # an image built as one user may be run as another
                part.chmod(0o644)
            part.replace(folder / key)
        finally:
            part.unlink(missing_ok=True)
    except OSError as error:
        _warn_once(folder, error.strerror)


@cache
def _clear_fragments_once(folder: Path) -> None:
    """Remove what killed processes left half written. The folder may hold others' files, so the name must be ours."""
    with contextlib.suppress(OSError):
        for part in folder.glob("tmp????????.part"):
            with contextlib.suppress(OSError):
                if time.time() - part.stat().st_mtime > _STALE_AFTER_S:
                    part.unlink()


@cache
def _warn_once(folder: Path, reason: str) -> None:
    _log.warning("Kernels cannot be kept in %s (%s), so each start compiles. Set TIELINE_CACHE_DIR.", folder, reason)
