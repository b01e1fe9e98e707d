"""Writing a file so that a failure leaves the old one whole, and so that no input is written over."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

_inputs: ContextVar[list[Path] | None] = ContextVar("inputs", default=None)


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a new file beside `path`, with the same suffix, that takes its place if the block ends well."""
    if Path(path).exists() and not Path(path).is_file():  # a pipe or a device, which a rename would destroy
        yield Path(path)
        return
    target = Path(os.path.realpath(path))  # a link stays a link
    if target.exists():
        target.open("ab").close()  # a rename would pass over a write protection
    draft = target.with_name(f".{secrets.token_hex(6)}.part{Path(path).suffix}")
    draft.touch(exist_ok=False)
    try:
        if target.exists():
            with suppress(OSError):  # some file systems have no modes
                shutil.copymode(target, draft)
        yield draft
        with draft.open("ab") as written:
            os.fsync(written.fileno())
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextmanager
def watching_inputs() -> Iterator[None]:
    """Remember the files that are read within the block, for `is_an_input`."""
    token = _inputs.set([])
    try:
        yield
    finally:
        _inputs.reset(token)


def note_input(path: str | os.PathLike[str]) -> None:
    if (inputs := _inputs.get()) is not None:
        inputs.append(Path(path))


def is_an_input(path: Path) -> bool:
    """Whether this file has been read, under any of its names."""
    return path.is_file() and any(each.exists() and path.samefile(each) for each in _inputs.get() or ())
