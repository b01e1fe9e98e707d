"""From CAPE-OPEN's specification triples to the keywords of `Package.flash`."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from tieline.constants import T_REFERENCE
from tieline.operations.streams import molar_masses
from tieline.package.batch_properties import failed
from tieline.package.package import Package
from tieline.package.property_registry import SINGLE_PHASE
from tieline.server.handlers.arguments import basis, required
from tieline_api.errors import InvalidInput, NotAvailable
from tieline_api.inputs import BASES, amounts, choice, point_count, suggestion
from tieline_api.results import PHASE_LABELS, FlashBatch, FlashResult, Floats
from tieline_api.v1.equilibrium_service_pb2 import BatchSpecification, Specification
from tieline_api.wire.arrays import floats
from tieline_api.wire.specifications import PROPERTY_OF_KEYWORD, phase_label_of

_KEYWORDS = {name: keyword for keyword, name in PROPERTY_OF_KEYWORD.items()} | {
    "density": "V",
    "enthalpyNF": "H",
    "entropyNF": "S",
    "enthalpyF": "H",
    "entropyF": "S",
}
_KEYWORDS_FOLDED = {name.casefold(): keyword for name, keyword in _KEYWORDS.items()}
_WITH_FORMATION = {"enthalpyf": "hf", "entropyf": "hf and gf"}
_INDIRECT = {"density", *_WITH_FORMATION}
_TRACE = 1e-9


def read_specifications(
    specifications: Iterable[Specification | BatchSpecification], package: Package, z: Floats | None, z_basis: str
) -> dict[str, Any]:
    """Return the specifications as molar values by keyword, with `vf_basis` beside a vapour fraction."""
    keywords: dict[str, Any] = {}
    for specification in specifications:
        keyword, name, value_basis = _meaning(specification.property, specification.basis, specification.phase_label)
        _require_formation_data(name, specification, package)
        if keyword in keywords:
            raise InvalidInput(f"specifications fix {PROPERTY_OF_KEYWORD[keyword]} twice.", "specifications")
        value: Any
        if isinstance(specification, Specification):
            value = required(specification, "value", keyword)
        else:
            value = floats(specification.values)
        if keyword == "VF":
            keywords["vf_basis"] = value_basis
            value = _rest_of(value) if _is_of_liquid(specification) else value
        elif name in _INDIRECT or (value_basis == "mass" and keyword not in ("T", "P")):
            given = {keyword: np.asarray(value)}
            with np.errstate(all="ignore"):  # what is not finite is refused later, under its own name
                if name == "density":
                    value = np.reciprocal(value)
                if value_basis == "mass":
                    value = value * _feed_mean(molar_masses(package), package, z, z_basis, given)
                if name in _WITH_FORMATION:
                    value = value - _feed_mean(_of_formation(keyword, package), package, z, z_basis, given)
        keywords[keyword] = value
    return keywords


def require_one_liquid(specifications: Iterable[Specification], state: FlashResult) -> None:
    """A fraction of Liquid is met as that of all but the vapour, which it is unless a second liquid takes a share."""
    if any(map(_is_of_liquid, specifications)) and sum(phase.fraction for phase in state.phases[2:]) > _TRACE:
        raise _two_liquids()


def with_one_liquid(specifications: Iterable[BatchSpecification], batch: FlashBatch) -> FlashBatch:
    """Fail each point that `require_one_liquid` would refuse."""
    if not any(map(_is_of_liquid, specifications)):
        return batch
    points = np.flatnonzero(batch.phases.fraction[:, 2:].sum(axis=1) > _TRACE)
    return failed(batch, dict.fromkeys(points.tolist(), _two_liquids()))


def _two_liquids() -> NotAvailable:
    return NotAvailable(
        "A second liquid forms at this state, so the phaseFraction of Liquid cannot be met. Specify that of Vapor.",
        "specifications.phase_label",
    )


def _is_of_liquid(specification: Specification | BatchSpecification) -> bool:
    return specification.phase_label.casefold() == "liquid"


def _rest_of(fraction: Any) -> Any:
    """One outside 0 to 1 is left as it is, so that the flash's error quotes it."""
    rest = np.where((fraction >= 0.0) & (fraction <= 1.0), 1.0 - fraction, fraction)
    return rest if rest.ndim else float(rest)


def solution_of(solution_type: str) -> str:
    return "normal" if solution_type.casefold() in ("", "unspecified") else solution_type


def keyword_of(specification: Specification | BatchSpecification, package: Package) -> str:
    keyword, name, _ = _meaning(specification.property, specification.basis, specification.phase_label)
    _require_formation_data(name, specification, package)
    return keyword


def _require_formation_data(name: str, specification: Specification | BatchSpecification, package: Package) -> None:
    if name in _WITH_FORMATION and not package.can_calculate(specification.property, "Vapor"):
        message = f"A flash at a given {specification.property} needs every compound's {_WITH_FORMATION[name]}."
        raise NotAvailable(message, "specifications.property")


@lru_cache(256)
def _meaning(name: str, given_basis: str, given_label: str) -> tuple[str, str, str]:
    """Return the keyword, and the property and the basis in lower case."""
    value_basis = choice(basis(given_basis), BASES, "specifications.basis")
    keyword = _KEYWORDS_FOLDED.get(name.casefold())
    if keyword is None and SINGLE_PHASE.has(name, ()):  # legal in the standard, so it is no fault of the caller
        raise NotAvailable(
            f"There is no flash at a given {name}. Use {', '.join(_KEYWORDS)}.", "specifications.property"
        )
    if keyword is None:
        hint = suggestion(name, _KEYWORDS) or f" Use {', '.join(_KEYWORDS)}."
        raise InvalidInput(f"{name!r:.80} cannot be specified.{hint}", "specifications.property")
    expected = phase_label_of(keyword)
    field = "specifications.phase_label"
    label = choice(given_label or expected, ("Overall", *PHASE_LABELS), field)
    allowed = (expected, "Liquid") if keyword == "VF" else (expected,)
    if label not in allowed:
        raise NotAvailable(f"{name} can be specified for {' or '.join(allowed)} only, not for {label}.", field)
    return keyword, name.casefold(), value_basis


def _of_formation(keyword: str, package: Package) -> Floats:
    hf, gf = package.constants(["standardFormationEnthalpyGas", "standardFormationGibbsEnergyGas"]).values()
    return hf if keyword == "H" else (hf - gf) / T_REFERENCE


def _feed_mean(values: Floats, package: Package, z: Floats | None, z_basis: str, given: Mapping[str, Floats]) -> Any:
    """Return the molar mean over each feed, of which there must be one or as many as values are `given`."""
    feed = amounts(z, package.compounds, package.z, "z")
    point_count(feed, "z", given)
    by_mass = z is not None and choice(z_basis, BASES, "composition_basis") == "mass"
    moles = np.maximum(feed / molar_masses(package) if by_mass else feed, 0)
    mean = (moles * values).sum(axis=-1) / moles.sum(axis=-1)
    # A bad feed must be blamed on z, not on the specification.
    return np.where(np.isfinite(mean), mean, 1.0)
