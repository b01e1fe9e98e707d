"""From an assay to an oil: which gravity method applies, and what is doubtful about the outcome."""

from collections.abc import Mapping

from tieline.petroleum import limits
from tieline.petroleum.assay import gravity
from tieline.petroleum.assay.curve import END_OF_BUTANES, LIGHTEST_TB
from tieline.petroleum.assay.light_ends import read_light_ends
from tieline.petroleum.assay.matching import Match, Matcher, Oil, light_basis
from tieline.petroleum.assay.means import mean_boiling_points
from tieline.petroleum.assay.remarks import Remarks
from tieline.petroleum.assay.true_boiling import true_boiling
from tieline.petroleum.composition import estimated_pna
from tieline.petroleum.estimation import correlation_for
from tieline.petroleum.fraction import Fraction
from tieline.petroleum.quoted import kelvin
from tieline_api.assay_inputs import Assay
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note, serious

_WATSON_FACTORS = (gravity.REFERENCE_K / limits.WATSON_K_RANGE[1], gravity.REFERENCE_K / limits.WATSON_K_RANGE[0])
_SCALE_FACTORS = (0.8, 1.25)
_MUCH = 0.2


def build_oil(assay: Assay, methods: Mapping[str, str], remarks: Remarks) -> Oil:
    _check_bulk(assay)
    remarks.notes += assay.notes
    tbp = true_boiling(assay, remarks)
    shares = read_light_ends(assay.light_ends, remarks) if assay.light_ends else {}
    if shares:
        remarks.notes.append(f"The light ends are in percent of the whole oil by {light_basis(assay)}.")
    match = _with_gravities(
        Matcher(assay, tbp, shares, correlation_for("molar_mass", methods.get("molar_mass"))), remarks
    )
    if assay.molar_mass is not None:
        _report_molar_mass(match.molar_mass_factor, remarks)
    _check_front(match.oil, remarks)
    return match.oil


def _check_bulk(assay: Assay) -> None:
    if assay.sg is not None:
        limits.check("sg", assay.sg, "sg")
    elif assay.density_curve is None:
        raise InvalidInput("sg is missing: give the specific gravity of the whole oil, or a density curve.", "sg")
    if assay.molar_mass is not None:
        limits.check("molar_mass", assay.molar_mass, "molar_mass")
    if assay.density_curve and assay.gravity:
        raise InvalidInput("gravity: a density curve sets the cuts' gravities. Give one or the other.", "gravity")
    if assay.pna and (assay.density_curve or assay.gravity not in (None, "sahhaf")):
        raise InvalidInput('pna serves only the gravity method "sahhaf".', "pna")


def _with_gravities(matcher: Matcher, remarks: Remarks) -> Match:
    assay = matcher.assay
    if assay.density_curve:
        method = gravity.measured(assay.density_curve, matcher.tbp.curve)
        return _scaled_to_bulk(matcher, method, "the density curve", 0.01, remarks)
    if assay.pna or assay.gravity == "sahhaf":
        method = gravity.sahhaf(assay.pna or _estimated_pna(matcher, remarks))
        return _scaled_to_bulk(matcher, method, "Riazi and Al-Sahhaf 1995", 0.04, remarks)
    name = assay.gravity or "watson-light"
    match = matcher.match(gravity.watson_light, _WATSON_FACTORS) if name == "watson-light" else None
    if match is None or not _is_usual(match):
        # In a feed with little above C6, the few cuts that follow K cannot make up the bulk gravity.
        plain = _by_watson(matcher) if match is None else matcher.match(gravity.watson, _WATSON_FACTORS) or match
        if match is None or (_is_usual(plain) and not _is_usual(match)):
            if name != "watson":
                remarks.warnings.append(
                    note(
                        "gravity-method-changed",
                        '"watson-light" cannot meet the gravity of this feed, so "watson" is used.',
                    )
                )
            match, name = plain, "watson"
    remarks.notes.append(f'Gravities are by "{name}", with a Watson K of {gravity.REFERENCE_K / match.factor:.2f}.')
    if not _is_usual(match):
        remarks.warnings.append(
            serious(
                "unusual-watson-k",
                f"The curve and the gravity make a Watson K of {gravity.REFERENCE_K / match.factor:.1f}, "
                "which is unusual for petroleum. Check both, and the unit of temperature.",
            )
        )
    return match


def _is_usual(match: Match) -> bool:
    return limits.USUAL_WATSON_K[0] <= gravity.REFERENCE_K / match.factor <= limits.USUAL_WATSON_K[1]


def _by_watson(matcher: Matcher) -> Match:
    if match := matcher.match(gravity.watson, _WATSON_FACTORS):
        return match
    middle = kelvin("50 % point", float(matcher.tbp.curve(50.0)), ".4g")
    raise InvalidInput(
        f"sg: no oil has sg = {matcher.assay.sg:g} with this curve, whose 50 % point by {matcher.tbp.basis} is "
        f"{middle}{', and these light ends' if matcher.assay.light_ends else ''}. "
        "Check the gravity, and the unit of temperature.",
        "sg",
        [middle],
    )


def _scaled_to_bulk(matcher: Matcher, method: gravity.Method, source: str, usual: float, remarks: Remarks) -> Match:
    match = matcher.match(method, _SCALE_FACTORS)
    if match is None:
        raise InvalidInput(f"sg is more than 20 % from what the gravities of {source} add up to. Check both.", "sg")
    scaled = "" if matcher.assay.sg is None else f", scaled by {match.factor:.4f} to the bulk gravity"
    (remarks.warnings if abs(match.factor - 1.0) > usual else remarks.notes).append(
        caution("scaled-gravities", f"Gravities are those of {source}{scaled}.")
    )
    return match


def _estimated_pna(matcher: Matcher, remarks: Remarks) -> tuple[float, float, float]:
    whole = _by_watson(matcher).oil.whole
    bulk = Fraction(mean_boiling_points(whole).meabp, whole.total("mass") / whole.total("volume"))
    p, n, a = estimated_pna(bulk)
    remarks.warnings.append(
        caution(
            "estimated-pna",
            f"No pna is given. It is estimated as {p:.0%} paraffins, {n:.0%} naphthenes and {a:.0%} aromatics, "
            "which is a rough guide for a naphtha or kerosene and worthless for a heavier oil.",
        )
    )
    return p, n, a


def _report_molar_mass(factor: float, remarks: Remarks) -> None:
    if not 0.5 <= factor <= 2.0:
        raise InvalidInput(
            f"molar_mass needs the cuts' molar masses {factor:.2g} times their estimates. Check it; it is in g/mol.",
            "molar_mass",
        )
    (remarks.warnings if abs(factor - 1.0) > 0.1 else remarks.notes).append(
        caution("scaled-molar-masses", f"The cuts' molar masses are scaled by {factor:.3f} to that of the whole oil.")
    )


def _check_front(oil: Oil, remarks: Remarks) -> None:
    slices, whole = oil.slices, oil.whole
    is_light = slices.tb < END_OF_BUTANES
    volume, mass = slices.volume[is_light].sum(), slices.mass[is_light].sum()
    if volume > _MUCH * whole.total("volume") and mass > limits.DENSEST_BUTANES * volume:
        end = kelvin("end of the butanes", END_OF_BUTANES, ".0f")
        raise InvalidInput(
            f"temperature: {volume / whole.total('volume'):.0%} of this oil boils below {end}, and "
            f"would need a gravity of {mass / volume:.2f}, which no butane has. Check the unit, and the gravity.",
            "temperature",
            [end],
        )
    gas = slices.mole[slices.tb < LIGHTEST_TB].sum() / whole.total("mole")
    if gas > 0.001:
        remarks.warnings.append(
            caution(
                "no-light-ends",
                f"{100.0 * gas:.2g} mol % boils below propane and is counted as propane, which understates the vapour "
                "pressure. Give the light ends by compound.",
            )
        )
    present = [compound for compound, moles in oil.light_ends.items() if moles > 0.0]
    if present and abs(slices.low[0] - present[-1].tb) > 50.0:
        tb, end = kelvin("tb", present[-1].tb, ".0f"), kelvin("end of the light ends", slices.low[0], ".0f")
        remarks.warnings.append(
            serious(
                "light-ends-off-curve",
                f"The light ends stop at {present[-1].name}, which boils at {tb}, but their share of "
                f"the curve ends at {end}. Check their amounts and basis.",
                [tb, end],
            )
        )
