"""The options that fix a flash."""

from tieline.files.quantities import to_si
from tieline.package.table.specifications import SPECIFICATIONS as SPECIFICATIONS
from tieline_api.errors import InvalidInput


def read_option(keyword: str, text: str) -> float:
    """Return the value of a specification's option in SI units."""
    specification = SPECIFICATIONS[keyword]
    if keyword != "VF":
        return to_si(text, specification.kind, specification.option)
    try:
        return float(text[:-1]) / 100 if text.endswith("%") else float(text)
    except ValueError:
        raise InvalidInput(f"--vf must be a fraction such as 0.5 or 50%; got {text!r:.80}.", "VF") from None


def require_two(keywords: list[str]) -> None:
    if len(keywords) != 2:
        options = ", ".join(each.option for each in SPECIFICATIONS.values())
        raise InvalidInput(
            f"A flash needs two of {options}, such as -T 25degC -P 60bar; got {', '.join(keywords) or 'none'}."
        )
