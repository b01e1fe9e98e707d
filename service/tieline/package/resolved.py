"""A package as plain numbers, each with its source, and its frozen form."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from tieline.files.stored_warnings import warning_keys
from tieline.package.definition.document import FORMAT
from tieline.package.describe import describe
from tieline.package.frozen import checks_of
from tieline.package.resolve.cubic import ResolvedCubic
from tieline.package.resolve.henry import ResolvedGases
from tieline.package.resolve.part import Pair, Part
from tieline.package.resolve.shift import ResolvedShifts
from tieline.package.resolved_activity import ResolvedActivity
from tieline.package.resolved_compound import GIVEN, ResolvedCompound, present
from tieline.package.resolved_kij import ResolvedKij
from tieline_api.notices import Notice
from tieline_api.results import Floats


@dataclass(frozen=True, eq=False)
class ResolvedPackage:
    """All that a model is assembled from. Its arrays are read-only. A part that the model lacks is None."""

    name: str
    """Empty if the document has none."""
    description: str
    eos: str
    mixing: str
    compounds: tuple[ResolvedCompound, ...]
    cubic: ResolvedCubic | None
    kij: ResolvedKij
    shifts: ResolvedShifts | None
    activity: ResolvedActivity | None
    """Of a gamma-phi liquid, or of the Huron-Vidal rule."""
    gases: ResolvedGases | None
    """Every gamma-phi package has this, and no other does."""
    sources: Mapping[str, str]
    """Of the keys of the `model` table."""
    warnings: tuple[str, ...]
    stored_warnings: tuple[Notice, ...]
    """Those of the frozen form. One that an earlier version wrote lacks what only this version warns of."""
    has_checks: bool = True
    """False for a frozen form of version 0.1, which had neither checks nor codes."""

    @property
    def parts(self) -> list[Part]:
        every: list[Part | None] = [self.cubic, self.shifts, self.kij, self.activity, self.gases]
        return [part for part in every if part]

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
        return self._unchecked_form() | ({"checks": list(self._checks)} if self.has_checks else {})

    @cached_property
    def _checks(self) -> list[str]:
        return checks_of(self._unchecked_form())

    def _unchecked_form(self) -> dict[str, Any]:
        warnings = self.stored_warnings if self.has_checks else [*map(str, self.stored_warnings)]
        document = {
            "format": FORMAT,
            "name": self.name or None,
            "description": self.description or None,
            **warning_keys(warnings),
            "model": self.frozen_model(),
            "compounds": [self._frozen_compound(place) for place in range(len(self.compounds))],
            "pairs": self._frozen_pairs() or None,
        }
        return present(document) | {key: value for part in self.parts for key, value in part.top_keys().items()}

    def frozen_model(self) -> dict[str, Any]:
        base, kind = self.kij.base, self.activity.kind if self.activity else None
        return present(
            {
                "eos": self.eos,
                "alpha": list(self.cubic.coefficients) or None if self.cubic else None,
                "mixing": self.mixing if self.cubic else None,
                "liquid" if self.gases else "activity": kind,
                "kij": base if isinstance(base, str) else [list(row) for row in base],
                "volume_shift": "given" if self.shifts else "none",
                "sources": {key: source for key, source in self.sources.items() if source != GIVEN} or None,
            }
        )

    def _frozen_compound(self, place: int) -> dict[str, Any]:
        table = self.compounds[place].freeze()
        sources = table.pop("sources", {})
        for part in self.parts:
            table |= part.compound_keys(place)
            sources |= part.compound_sources(place)
        return table | ({"sources": sources} if sources else {})

    def _frozen_pairs(self) -> list[dict[str, Any]]:
        pairs: dict[Pair, dict[str, Any]] = defaultdict(dict)
        for part in self.parts:
            for pair, keys in part.pair_keys().items():
                pairs[pair] |= keys
        return [{"compounds": [self.compounds[place].name for place in pair]} | pairs[pair] for pair in sorted(pairs)]

    def describe(self) -> str:
        """Return plain text that lists every number and where it came from."""
        return describe(self)
