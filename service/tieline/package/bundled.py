"""The fluids that ship with Tieline, and telling their names from those of files."""

from pathlib import Path

from tieline.package.reader import SUFFIXES
from tieline_api.errors import UnknownPackage

BUNDLED_FOLDER = Path(__file__).resolve().parent.parent / "fluids"


def bundled_packages() -> dict[str, Path]:
    return {path.stem: path for path in sorted(BUNDLED_FOLDER.glob("*.toml"))}


def is_file(reference: str) -> bool:
    path = Path(reference)
    if path.suffix.lower() in SUFFIXES or len(path.parts) > 1:
        return True  # meant as a file, so a missing one is reported as such
    try:
        return path.is_file()
    except OSError:
        return False


def package_path(reference: str) -> Path:
    """Return the file that a path or a bundled name stands for. A file of that name comes first."""
    from tieline_api.inputs import suggestion

    if is_file(reference):
        return Path(reference)
    if reference not in (bundled := bundled_packages()):
        hint = suggestion(reference, bundled) or f" The bundled ones are {', '.join(bundled)}."
        raise UnknownPackage(f"{reference!r:.80} is neither a file nor a bundled package.{hint}", "package")
    return bundled[reference]
