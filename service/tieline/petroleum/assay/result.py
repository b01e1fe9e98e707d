"""Cuts with their constants, the bulk figures and the package document."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from tieline.files.stored_warnings import warning_keys
from tieline.numerics.rounding import rounded
from tieline.petroleum.assay import conversions
from tieline.petroleum.assay.conversions import STANDARD
from tieline.petroleum.assay.cutting import Divided
from tieline.petroleum.assay.efv import efv_curve
from tieline.petroleum.assay.light_ends import LightEnd, as_slices
from tieline.petroleum.assay.matching import Oil
from tieline.petroleum.assay.means import d86_mean_boiling_points, mean_boiling_points
from tieline.petroleum.assay.remarks import Remarks
from tieline.petroleum.assay.slices import AMOUNTS, Slices
from tieline.petroleum.assay.true_boiling import DISTILLATE_MIDDLES
from tieline.petroleum.estimation import complete
from tieline.petroleum.fraction import Fraction
from tieline.petroleum.quoted import kelvin_range
from tieline_api.assay import Characterization, Cut, DistillationCurve
from tieline_api.errors import InvalidInput
from tieline_api.notices import weightiest_first
from tieline_api.results import Floats

_TBP_PERCENTS = np.arange(0.0, 100.25, 0.5)
_HOTTEST_FLASK = 700.0
"""K, at 90 % on the TBP curve. A heavier oil cracks in a flask at 1 atm."""


def characterization(
    oil: Oil, divided: Divided, name: str | None, methods: Mapping[str, str], remarks: Remarks
) -> Characterization:
    light = as_slices(list(oil.light_ends), list(oil.light_ends.values()), "mole")
    parts, whole = Slices.joined((light, divided.cuts)), oil.whole
    fractions = np.array([getattr(parts, basis) / parts.total(basis) for basis in AMOUNTS]).T.tolist()
    light_ends = tuple(
        _cut(each.name, (each.tb, each.tb), each, shares, 0.0)
        for each, shares in zip(oil.light_ends, fractions, strict=False)
    )
    cuts = tuple(_cuts(divided, fractions[len(light) :], methods))
    sg, means = parts.total("mass") / parts.total("volume"), mean_boiling_points(whole)
    d86 = _d86(oil)
    compounds = [
        {"name": cut.name, "cas": compound.cas, "amount": rounded(cut.mole_fraction, 10)}
        for cut, compound in zip(light_ends, oil.light_ends, strict=True)
    ]
    return Characterization(
        cuts=cuts,
        light_ends=light_ends,
        sg=sg,
        molar_mass=parts.total("mass") / parts.total("mole"),
        watson_k=Fraction(means.meabp, sg).watson_k,
        mean_boiling_points=means,
        d86_mean_boiling_points=None if d86 is None else d86_mean_boiling_points(d86[1:-1]),
        curves=tuple(_curves(whole, d86, sg, remarks)),
        extrapolated=whole.total("extrapolated") / whole.total("volume"),
        definition=_definition(name, [*compounds, *map(_entry, cuts)], methods, remarks),
        notes=tuple(remarks.notes),
        warnings=weightiest_first(remarks.warnings),
    )


def _cuts(divided: Divided, fractions: Sequence[list[float]], methods: Mapping[str, str]) -> Iterator[Cut]:
    cuts = divided.cuts
    columns = (cuts.low, cuts.high, cuts.tb, cuts.sg, cuts.molar_mass, cuts.extrapolated / cuts.volume)
    for name, row, shares in zip(divided.names, np.array(columns).T.tolist(), fractions, strict=True):
        t_from, t_to, tb, sg, molar_mass, extrapolated = row
        try:
            fraction = complete({"tb": tb, "sg": sg, "molar_mass": molar_mass}, chosen=methods).fraction
        except InvalidInput as error:
            low, high = kelvin_range(t_from, t_to)
            raise InvalidInput(
                f"The assay gives no credible cut from {low} to {high}. {error}",
                error.field,
                (low, high, *error.quantities),
            ) from None
        yield _cut(name, (t_from, t_to), fraction, shares, extrapolated)


def _cut(name: str, span: tuple[float, float], of: Fraction | LightEnd, shares: list[float], beyond: float) -> Cut:
    volume, mass, mole = shares
    return Cut(name, *span, of.tb, of.sg, of.molar_mass, of.tc, of.pc, of.omega, volume, mass, mole, beyond)


def _entry(cut: Cut) -> dict[str, Any]:
    """The package estimates the rest itself, so that omega and the volume shift suit whichever equation it has."""
    constants = {key: rounded(getattr(cut, key), 10) for key in ("tb", "sg", "molar_mass")}
    return {"name": cut.name, **constants, "amount": rounded(cut.mole_fraction, 10)}


def _definition(
    name: str | None, compounds: list[dict[str, Any]], methods: Mapping[str, str], remarks: Remarks
) -> dict[str, Any]:
    [(commonest, count)] = Counter(each["name"].casefold() for each in compounds).most_common(1)
    if count > 1:
        raise InvalidInput(f"cuts: {commonest!r} is the name of both a cut and a light end.", "cuts")
    head = {"format": 1, "name": name, **warning_keys(remarks.warnings), "fraction_methods": dict(methods)}
    return {key: value for key, value in head.items() if value} | {"compounds": compounds}


def _d86(oil: Oil) -> Floats | None:
    if oil.d86 is not None:
        return oil.d86
    tbp = oil.whole.temperature_at(STANDARD / 100.0, "volume")
    is_distillate = DISTILLATE_MIDDLES[0] <= tbp[3] <= DISTILLATE_MIDDLES[1] and tbp[5] <= _HOTTEST_FLASK
    if not (is_distillate and tbp[5] - tbp[1] < 250.0):
        return None
    d86 = conversions.tbp_to_d86(tbp)
    # With dissolved gas the first interval's power law runs away, and a flask never parts more sharply than a column.
    d86[0] = max(d86[0], d86[1] - (tbp[1] - tbp[0]))
    return d86


def _curves(whole: Slices, d86: Floats | None, sg: float, remarks: Remarks) -> Iterator[DistillationCurve]:
    def curve(kind: str, basis: str, percent: Floats, T: Floats) -> DistillationCurve:
        return DistillationCurve(kind, basis, tuple(percent.tolist()), tuple(T.tolist()))

    for basis in AMOUNTS:
        yield curve("tbp", basis, _TBP_PERCENTS, whole.temperature_at(_TBP_PERCENTS / 100.0, basis))
    if d86 is not None:
        yield curve("d86", "volume", STANDARD, d86)
        yield curve("efv", "volume", STANDARD, efv_curve(whole, d86, sg, remarks))
