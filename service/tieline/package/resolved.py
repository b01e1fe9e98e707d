"""A package as plain numbers, each with its source, and its frozen form."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from tieline.compounds.heat_capacity import HeatCapacityFit
from tieline.package.definition import FORMAT
from tieline.package.describe import describe
from tieline_api.results import Floats

GIVEN = "given"
"""The source of a value that the document states."""

REQUIRED_KEYS = ("molar_mass", "tc", "pc", "omega", "cp_ig")
CONSTANT_KEYS = (*REQUIRED_KEYS, "tb", "vc", "sg", "hf", "tm", "hfus")
IDENTITY_KEYS = ("cas", "formula", "iupac_name", "smiles")


@dataclass(frozen=True)
class ResolvedCompound:
    """SI units, except `molar_mass` in g/mol. `hf` is that of the ideal gas at 298.15 K."""

    name: str
    molar_mass: float
    tc: float
    pc: float
    omega: float
    cp_ig: HeatCapacityFit
    tb: float | None = None
    vc: float | None = None
    sg: float | None = None
    hf: float | None = None
    tm: float | None = None
    hfus: float | None = None
    cas: str | None = None
    formula: str | None = None
    iupac_name: str | None = None
    smiles: str | None = None
    amount: float | None = None
    sources: Mapping[str, str] = field(default_factory=dict)
    """By key, for each constant that has a value."""

    @property
    def is_water(self) -> bool:
        if self.cas is not None:
            return self.cas == "7732-18-5"
        named = self.name.casefold() in ("water", "h2o", "steam") or self.formula == "H2O"
        # Tuned water models move Tc and Pc, but nothing else of this molar mass is critical above 550 K.
        return named or (abs(self.molar_mass - 18.015) < 0.2 and self.tc > 550.0)

    @property
    def is_cut(self) -> bool:
        """Whether this is a petroleum fraction: known by boiling point and gravity, with no chemical identity."""
        return not (self.cas or self.formula or self.is_water) and self.tb is not None and self.sg is not None

    def freeze(self) -> dict[str, Any]:
        table = {key: getattr(self, key) for key in ("name", "amount", *IDENTITY_KEYS, *CONSTANT_KEYS)}
        fit = _present(asdict(self.cp_ig)) | {"coefficients": list(self.cp_ig.coefficients)}
        table["cp_ig"] = fit["coefficients"] if self.cp_ig.form == "polynomial" and len(fit) == 2 else fit
        table["sources"] = {key: source for key, source in self.sources.items() if source != GIVEN} or None
        return _present(table)


@dataclass(frozen=True)
class ResolvedPair:
    """A kij with a source of its own, between the compounds at `first` < `second`."""

    first: int
    second: int
    kij: float
    source: str


@dataclass(frozen=True, eq=False)
class ResolvedPackage:
    """All that a model is assembled from. Its arrays are read-only."""

    name: str
    """Empty if the document has none."""
    description: str
    eos: str
    compounds: tuple[ResolvedCompound, ...]
    base_kij: tuple[tuple[float, ...], ...] | None
    """The matrix that `pairs` override. None is all zeros."""
    pairs: tuple[ResolvedPair, ...]
    sources: Mapping[str, str]
    """Of "eos", "volume_shift", and the "kij" of all pairs that are not in `pairs`."""
    warnings: tuple[str, ...]

    @cached_property
    def kij(self) -> Floats:
        count = len(self.compounds)
        matrix = np.zeros((count, count)) if self.base_kij is None else np.array(self.base_kij)
        for pair in self.pairs:
            matrix[pair.first, pair.second] = matrix[pair.second, pair.first] = pair.kij
        matrix.flags.writeable = False
        return matrix

    @cached_property
    def z(self) -> Floats | None:
        """The default composition as mole fractions."""
        if self.compounds[0].amount is None:
            return None
        amounts = np.array([compound.amount for compound in self.compounds], dtype=np.float64)
        amounts /= amounts.sum()
        amounts.flags.writeable = False
        return amounts

    @cached_property
    def id(self) -> str:
        """A hash of the frozen form."""
        canonical = json.dumps(self.freeze(), sort_keys=True, separators=(",", ":"), allow_nan=False)
        return hashlib.sha256(canonical.encode()).hexdigest()[:32]

    def freeze(self) -> dict[str, Any]:
        """Return a new document that resolves to this package with no look-up and no estimate."""
        model = {
            "eos": self.eos,
            "kij": "zero" if self.base_kij is None else [list(row) for row in self.base_kij],
            "volume_shift": "none",
            "sources": {key: source for key, source in self.sources.items() if source != GIVEN} or None,
        }
        pairs = [
            {
                "compounds": [self.compounds[pair.first].name, self.compounds[pair.second].name],
                "kij": pair.kij,
                "source": None if pair.source == GIVEN else pair.source,
            }
            for pair in self.pairs
        ]
        return _present(
            {
                "format": FORMAT,
                "name": self.name or None,
                "description": self.description or None,
                "warnings": list(self.warnings) or None,
                "model": _present(model),
                "compounds": [compound.freeze() for compound in self.compounds],
                "pairs": [_present(pair) for pair in pairs] or None,
            }
        )

    def describe(self) -> str:
        """Return plain text that lists every number and where it came from."""
        return describe(self)


def _present(table: Mapping[str, Any]) -> dict[str, Any]:
    """Drop the keys without a value, which TOML cannot hold."""
    return {key: value for key, value in table.items() if value is not None}
