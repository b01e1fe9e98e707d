"""What the groups of `Package`'s methods share: its parts, and the reading of compositions."""

import numpy as np

from tieline.package.assemble import assemble
from tieline.package.flash_plan import is_by_mass
from tieline.package.flashes import Flashes
from tieline.package.outcomes import refusal
from tieline.package.resolve.given_pairs import matcher_of
from tieline.package.resolved import ResolvedPackage
from tieline.package.single_phases import SinglePhases
from tieline.package.warning_texts import WarningTexts
from tieline.package.weak_spots.notices import WeakSpots
from tieline.package.weak_spots.traits import traits_of
from tieline.solvers.feed import set_feed
from tieline.solvers.worker import Plan
from tieline_api.errors import NotAvailable
from tieline_api.inputs import (
    Composition,
    amounts,
    identifiers,
    one_composition,
)
from tieline_api.results import Floats


class PackageCore:
    def __init__(self, resolved: ResolvedPackage) -> None:
        self._resolved = resolved
        self._names = tuple(compound.name for compound in resolved.compounds)
        self.matcher = matcher_of(resolved.compounds)
        self._workers = assemble(resolved)
        texts = WarningTexts(self._names, self._workers.compounds)
        weak_spots = WeakSpots(self._names, traits_of(resolved))
        self._flashes = Flashes(self._workers, self._names, texts, weak_spots)
        self._single_phases = SinglePhases(self._workers, resolved, texts, weak_spots)

    def find_compound(self, name: str) -> str | None:
        """Return the package's own spelling of the compound that a name, formula or CAS number means, or None.

        A name that fits several of the package's compounds, or is only a loose synonym, raises `InvalidInput`.
        """
        place = self.matcher.find(identifiers([name], "name")[0])
        return None if place is None else self._names[place]

    def _need_liquid(self, field: str) -> None:
        if not self._workers.model.has_liquid:
            way_out = 'Add an activity model, such as liquid = "raoult", or use a cubic equation.'
            raise NotAvailable(
                f"This needs a liquid, and {self._resolved.eos!r} describes a gas alone. {way_out}", field
            )

    def _default(self, basis: str) -> Floats | None:
        if self._resolved.z is None or not is_by_mass(basis, "composition_basis"):
            return self._resolved.z
        return self._resolved.z * self._workers.compounds.molar_mass

    def _composition(self, value: Composition, basis: str, field: str) -> Floats:
        return one_composition(value, self.matcher, self._default(basis) if value is None else None, field)

    def _compositions(self, value: Composition, basis: str, field: str) -> Floats:
        return amounts(value, self.matcher, self._default(basis), field)

    def _mole_fractions(self, z: Composition, basis: str) -> Floats:
        given = np.ascontiguousarray(self._composition(z, basis, "z"))
        with self._workers.borrow(Plan(by_mass=is_by_mass(basis, "composition_basis"))) as worker:
            fractions = worker.ws.z.copy() if set_feed(worker.ws, given, True) else None
        if fractions is None:
            raise refusal({}, given, self._names, "z")
        return fractions
