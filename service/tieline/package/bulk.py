"""Figures of a whole mixture from its compounds' constants alone, so that a frozen package has them too."""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import NamedTuple

import numpy as np

from tieline.compounds.formula import atoms
from tieline.constants import T_REFERENCE, R
from tieline.files.quantities import SIXTY_FAHRENHEIT
from tieline.package.compound_properties import saturated
from tieline.package.outcomes import refusal
from tieline.package.phase_table import weighted
from tieline.package.resolved_compound import ResolvedCompound
from tieline.package.warning_texts import with_more_warnings
from tieline.package.wording import some
from tieline.petroleum.estimation import complete
from tieline.petroleum.fraction import WATER_DENSITY
from tieline.petroleum.gases import CONVENTIONAL_SG
from tieline.petroleum.properties import PROPERTIES
from tieline.solvers.cancellation import stop_if_abandoned
from tieline.solvers.feed import ROUND_OFF
from tieline_api.bulk import BulkBatch, BulkFigures
from tieline_api.errors import InvalidInput, NotAvailable
from tieline_api.notices import Notice, note
from tieline_api.results import Floats

_AIR = 28.96546
"""g/mol, as in ISO 6976:2016."""

# Heats of formation at 25 degC in J/mol, from CODATA.
_STEAM, _CONDENSATION = -241826.0, 44004.0
_PRODUCTS = {"C": ("CO2", -393510.0), "S": ("SO2", -296810.0), "F": ("HF", -273300.0), "Cl": ("HCl", -92310.0)}
_LEFT_AS_ELEMENTS = {"H", "O", "N", "He", "Ne", "Ar", "Kr", "Xe"}
"""Apart from the hydrogen, which ends as water."""
_BURNT = [atoms(formula) for formula, _ in _PRODUCTS.values()]


class _Heats(NamedTuple):
    gross: float
    net: float
    liquid_gross: float
    liquid_net: float


_Note = Callable[[ResolvedCompound, Notice], None]
"""Takes a warning with {} in place of the compounds that it concerns."""


def bulk_figures(compounds: Sequence[ResolvedCompound], z: Floats) -> BulkFigures:
    return bulk_batch(compounds, z[None], by_mass=False)[0]


def bulk_batch(compounds: Sequence[ResolvedCompound], amounts: Floats, by_mass: bool) -> BulkBatch:
    """`amounts` has a row per point. A compound that is absent needs no data."""
    ok = ((amounts >= ROUND_OFF) & (amounts < np.inf)).all(axis=1) & (amounts.max(axis=1) >= 1e-300)
    errors, names = {}, [compound.name for compound in compounds]
    for point in np.flatnonzero(~ok).tolist():
        stop_if_abandoned()
        errors[point] = refusal({}, amounts[point], names, "z")
    x = np.where(ok[:, None], np.maximum(amounts, 0.0), np.nan)
    x /= x.max(axis=1, keepdims=True)
    x /= [compound.molar_mass if by_mass else 1.0 for compound in compounds]
    x /= x.sum(axis=1, keepdims=True)
    present = list(compress(compounds, map(np.any, x.T > 0.0)))
    places = {name: place for place, name in enumerate(names)}
    notes: list[tuple[int, Notice]] = []

    def noted(compound: ResolvedCompound, notice: Notice) -> None:
        notes.append((places[compound.name], notice))

    def mean(values: Sequence[float | None], if_missing: str = "") -> Floats:
        of_all = np.zeros(len(compounds))
        for compound, value in zip(present, values, strict=True):
            of_all[places[compound.name]] = np.nan if value is None else value
            if value is None and if_missing:
                noted(compound, _left_out(if_missing))
        return weighted(x, of_all)[:, 0]

    def words(key: int) -> list[Notice]:
        concerned: dict[Notice, list[str]] = {}
        for place, notice in compress(notes, patterns[key - 1]):
            concerned.setdefault(notice, []).append(names[place])
        return [each.reworded(each.format(some(who, "compounds"))) for each, who in concerned.items()]

    mass, tc, pc, omega = (mean([getattr(c, key) for c in present]) for key in ("molar_mass", "tc", "pc", "omega"))
    vc = mean([c.vc for c in present], "pseudo_vc and pseudo_zc are left out: there is no vc for {}.")
    zc = mean([c.vc and c.pc * c.vc / (R * c.tc) for c in present])
    sg = mass / mean(
        [(gravity := _gravity(c, noted)) and c.molar_mass / gravity for c in present],
        "sg and api_gravity are left out: there is no sg or liquid_volume for {}.",
    )
    heats = [_heats(compound, noted) for compound in present]
    gross, net, liquid_gross, liquid_net = (mean([each[i] if each else None for each in heats]) for i in range(4))
    figures = (mass, tc, pc, vc, zc, omega, sg, 141.5 / sg - 131.5, mass / _AIR, gross, net, liquid_gross, liquid_net)
    applies = x[:, [place for place, _ in notes]] > 0.0
    patterns, kinds = np.unique(applies, axis=0, return_inverse=True)
    keys = (kinds.ravel() + 1) * applies.any(axis=1)
    return BulkBatch(ok, errors, *with_more_warnings(np.zeros(len(x), np.int64), {0: ()}, keys, words), *figures)


def heating_values(compounds: Sequence[ResolvedCompound], kind: str) -> Floats:
    """Return each compound's "gross" or "net" heating value as an ideal gas at 25 degC."""
    causes: list[str] = []
    heats = [_heats(each, lambda compound, notice: causes.append(notice.format(compound.name))) for each in compounds]
    if None in heats:
        raise NotAvailable(next(cause for cause in causes if "left out" in cause), "names")
    return np.array([getattr(each, kind) for each in heats])


def _left_out(text: str) -> Notice:
    return note("figure-left-out", text)


def _gravity(compound: ResolvedCompound, noted: _Note) -> float | None:
    if compound.sg is not None:
        return compound.sg
    if conventional := CONVENTIONAL_SG.get(compound.formula or ""):
        noted(
            compound, note("gravity-assumed", f"In sg, {{}} counts with the conventional gravity of {conventional:g}.")
        )
        return conventional
    if compound.liquid_volume is None:
        return None
    T = SIXTY_FAHRENHEIT
    if compound.tc <= T:
        noted(
            compound,
            note("gravity-assumed", "In sg, what cannot be liquid at 60 degF counts as its boiling liquid: {}."),
        )
        T = compound.landmarks.best_known_t
    return compound.molar_mass / 1000.0 / saturated("volumeOfLiquid", compound, T) / WATER_DENSITY


def _latent_heat(compound: ResolvedCompound) -> float:
    return saturated("heatOfVaporization", compound, T_REFERENCE) if compound.tc > T_REFERENCE else 0.0


def _heats(compound: ResolvedCompound, noted: _Note) -> _Heats | None:
    """From the heat of formation of the ideal gas."""
    if compound.is_cut:
        return _cut_heats(compound, noted)
    if compound.is_water:
        return _Heats(_CONDENSATION, 0.0, 0.0, -_CONDENSATION)
    counts, left_out = atoms(compound.formula or ""), "The heating values are left out: "
    water = (counts["H"] - counts["F"] - counts["Cl"]) / 2.0
    if counts in _BURNT or (len(counts) == 1 and counts.total() <= 2 and compound.hf == 0.0 and not counts["H"]):
        net = water = 0.0
    elif not counts or compound.hf is None:
        noted(compound, _left_out(left_out + "they need formula and hf, or tb and sg for a cut, of {}."))
        return None
    elif water < 0.0 or not counts.keys() <= _PRODUCTS.keys() | _LEFT_AS_ELEMENTS:
        noted(compound, _left_out(left_out + "the products of burning {} are not known."))
        return None
    else:
        net = compound.hf - water * _STEAM - sum(counts[element] * hf for element, (_, hf) in _PRODUCTS.items())
    gross, latent = net + water * _CONDENSATION, _latent_heat(compound)
    return _Heats(gross, net, gross - latent, net - latent)


def _cut_heats(cut: ResolvedCompound, noted: _Note) -> _Heats | None:
    """From the calculator's default correlations, which are for the liquid."""
    try:
        fraction = complete({key: getattr(cut, key) for key in ("tb", "sg", "molar_mass")}).fraction
    except InvalidInput:
        cause = "tb and sg are not those of a petroleum cut for {}. Give formula and hf."
        noted(cut, _left_out(f"The heating values are left out: {cause}"))
        return None
    gross, net = (
        (PROPERTIES[key].default(fraction) or PROPERTIES[key].correlations[0])(fraction) * cut.molar_mass / 1000.0
        for key in ("gross_heating_value", "net_heating_value")
    )
    text = "The heating values of {} are estimated from gravity, to about 2 %, as if free of sulphur."
    noted(cut, note("heating-value-estimated", text))
    latent = _latent_heat(cut)
    return _Heats(gross + latent, net + latent, gross, net)
