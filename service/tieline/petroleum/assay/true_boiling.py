"""From the curve that a laboratory measured to the true boiling point curve at 1 atm, from 0 to 100 %."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tieline.files.quantities import ATMOSPHERE
from tieline.petroleum import limits
from tieline.petroleum.assay import conversions
from tieline.petroleum.assay.conversions import D2887_TBP, RIAZI_TBP, STANDARD
from tieline.petroleum.assay.curve import FLASK_END, TBP_END, Curve, extended, measured_curve, rising
from tieline.petroleum.assay.remarks import Remarks
from tieline.petroleum.assay.vacuum import MMHG, boiling_point_at, normal_boiling_point
from tieline.petroleum.fraction import Fraction
from tieline.petroleum.quoted import fall, kelvin
from tieline_api.assay_inputs import Assay
from tieline_api.errors import InvalidInput, Quantity
from tieline_api.notices import caution
from tieline_api.results import Floats

DISTILLATE_MIDDLES = (280.0, 600.0)
"""K. The 50 % points of the products to which the D86, D2887 and EFV conversions were fitted, roughly."""

_SOURCES = {"daubert94": "Daubert 1994", "riazi86": "Riazi and Daubert 1986"}
_PRESSURES = (1.0, 2.0 * ATMOSPHERE)
_TEN_MMHG = 10.0 * MMHG
_WIDEST_D2887_STEP = 42.0
"""K. From here on, Daubert's power law for the 10 to 30 % interval would widen it and soon run away."""
_SHORTEST_SPAN = 20.0


@dataclass(frozen=True)
class TrueBoiling:
    curve: Curve
    basis: str
    measured: tuple[float, float]
    """The percents between which the curve rests on data."""
    d86: Floats | None = None
    """At the standard percents, where it was measured or lay on the way."""


def usual_basis(curve: str) -> str:
    return "mass" if curve == "d2887" else "volume"


def true_boiling(assay: Assay, remarks: Remarks) -> TrueBoiling:
    given = measured_curve(assay.percent, assay.temperature, remarks)
    basis = assay.basis or usual_basis(assay.curve)
    remarks.notes.append(f"The curve is {assay.curve.upper()}, in percent by {basis}.")
    _report_extension(given.span, basis, remarks)
    curve = _at_one_atmosphere(given, assay, remarks)
    method = _method(assay, curve, remarks)
    if method == "none":
        return TrueBoiling(extended(curve), basis, given.span)

    if basis != (usual := usual_basis(assay.curve)):
        remarks.warnings.append(
            caution(
                "conversion-basis",
                f"The conversion of {assay.curve.upper()} is made for a curve by {usual}, not {basis}.",
            )
        )
    basis = "volume" if assay.curve == "d2887" and basis == "mass" else basis
    whole = extended(curve, TBP_END if assay.curve == "d2887" else FLASK_END)
    if assay.curve == "d1160":
        remarks.notes.append("It was converted to TBP at 10 mmHg, by Edmister and Okamoto 1959.")
        return TrueBoiling(_converted(whole, STANDARD, _d1160_to_tbp, remarks), basis, given.span)

    remarks.notes.append(f"It was converted to TBP by {basis}, by {_SOURCES[method]}.")
    _check_distillate(whole, assay.curve, remarks)
    d86 = _as_d86(whole, assay, method, remarks)
    if method == "riazi86":
        tbp = _converted(d86, RIAZI_TBP, conversions.d86_to_tbp_by_points, remarks)
    elif assay.curve == "d2887":
        tbp = _converted(whole, D2887_TBP, conversions.d2887_to_tbp, remarks)
    else:
        tbp = _converted(d86, STANDARD, conversions.d86_to_tbp, remarks)
    return TrueBoiling(tbp, basis, given.span, d86(STANDARD))


def _report_extension(span: tuple[float, float], basis: str, remarks: Remarks) -> None:
    first, last = span
    if last - first < _SHORTEST_SPAN:
        raise InvalidInput(
            f"percent: the curve covers only {first:g} to {last:g} %, too little to extend to the whole oil. "
            f"It must span at least {_SHORTEST_SPAN:g} %.",
            "percent",
        )
    ends = [f"the {end} {share:.3g} %" for end, share in (("first", first), ("last", 100.0 - last)) if share > 0.0]
    if ends:
        doubt = " Boiling points there can be off by 50 K or more." if max(first, 100.0 - last) > 20.0 else ""
        remarks.warnings.append(
            caution(
                "extrapolated-curve",
                f"The curve covers {first:.4g} to {last:.4g} % by {basis}, so {' and '.join(ends)} "
                f"{'were' if len(ends) > 1 else 'was'} extrapolated.{doubt}",
            )
        )


def _at_one_atmosphere(curve: Curve, assay: Assay, remarks: Remarks) -> Curve:
    P = assay.pressure
    if P is None and assay.curve == "d1160":
        remarks.warnings.append(
            caution(
                "assumed-pressure",
                "No pressure is given, so the D1160 temperatures are taken as already restated at 1 atm. "
                "If they are as read under vacuum, give the pressure.",
            )
        )
    if P is None or abs(P - ATMOSPHERE) < MMHG:
        return curve
    stated = Quantity("pressure", P, "Pa")
    if not _PRESSURES[0] <= P <= _PRESSURES[1] or assay.curve == "d2887":
        allowed = "1 atm for D2887" if assay.curve == "d2887" else "between 1 Pa and 2 atm"
        raise InvalidInput(f"pressure must be {allowed}; got {stated}.", "pressure", [stated])
    middle = float(normal_boiling_point(extended(curve)(50.0), P))
    watson_k = float(np.clip(Fraction(middle, assay.sg).watson_k, *limits.USUAL_WATSON_K)) if assay.sg else 12.0
    T = normal_boiling_point(curve.T, P, watson_k)
    if not (T.min() > 0.0 and T.max() <= limits.TB_RANGE[1]):
        end = kelvin("temperature", curve.T[-1])
        raise InvalidInput(
            f"pressure: nothing in an oil boils at {end} under {stated}. "
            "If the curve is already restated at 1 atm, give that as its pressure.",
            "pressure",
            [end, stated],
        )
    remarks.notes.append(f"It was brought from {P:.5g} Pa to 1 atm by Maxwell and Bonnell 1957.")
    return rising(curve.percent, T)


def _method(assay: Assay, curve: Curve, remarks: Remarks) -> str:
    if assay.curve in ("tbp", "d1160") and assay.conversion in _SOURCES:
        raise InvalidInput(
            f'conversion: "{assay.conversion}" is for D86, D2887 and EFV curves, not {assay.curve.upper()}.',
            "conversion",
        )
    if assay.curve == "tbp":
        return "none"
    if assay.conversion == "none":
        remarks.notes.append("It was taken as a TBP curve, as asked.")
    elif assay.curve == "d2887":
        inner = extended(curve)(STANDARD[1:-1])
        if np.diff(inner).max() > _WIDEST_D2887_STEP or not DISTILLATE_MIDDLES[0] <= inner[2] <= DISTILLATE_MIDDLES[1]:
            if assay.conversion is None:
                remarks.notes.append(
                    "It is too wide, light or heavy for the conversions, and was taken as a TBP curve."
                )
                return "none"
            remarks.warnings.append(
                caution(
                    "conversion-out-of-range", f'This D2887 curve is too wide, light or heavy for "{assay.conversion}".'
                )
            )
    return assay.conversion or "daubert94"


def _check_distillate(curve: Curve, kind: str, remarks: Remarks) -> None:
    middle, (low, high) = float(curve(50.0)), DISTILLATE_MIDDLES
    if middle < low:
        own, least = kelvin("50 % point", middle), kelvin("lowest", low)
        raise InvalidInput(
            f"temperature: the 50 % point is {own}, and the {kind.upper()} conversion needs {least} or "
            "more. Check the unit.",
            "temperature",
            [own, least],
        )
    if middle > high:
        most, own = kelvin("highest", high), kelvin("50 % point", middle, ".4g")
        remarks.warnings.append(
            caution(
                "conversion-out-of-range",
                f"The {kind.upper()} conversion is made for 50 % points up to {most}; this one is {own}.",
                [most, own],
            )
        )


def _as_d86(curve: Curve, assay: Assay, method: str, remarks: Remarks) -> Curve:
    if assay.curve == "d86":
        return curve
    if assay.curve == "d2887":
        convert = conversions.d2887_to_d86_by_points if method == "riazi86" else conversions.d2887_to_d86
        return _converted(curve, STANDARD, convert, remarks)
    if (sg := assay.sg) is None:
        raise InvalidInput("sg is missing, and the conversion of an EFV curve needs it.", "sg")
    remarks.warnings.append(
        caution("rough-conversion", "An EFV curve says little about the boiling range, so the TBP curve is rough.")
    )
    return _converted(curve, STANDARD, lambda efv: conversions.efv_to_d86(efv, sg), remarks)


def _d1160_to_tbp(T: Floats) -> Floats:
    return normal_boiling_point(conversions.d1160_to_tbp(boiling_point_at(T, _TEN_MMHG)), _TEN_MMHG)


def _converted(curve: Curve, percents: Floats, convert: Callable[[Floats], Floats], remarks: Remarks) -> Curve:
    """Convert the points that a method names. Those between keep their place in the interval, and so the shape."""
    before = curve(percents)
    after = convert(before)
    if (back := fall(np.max(np.maximum.accumulate(after) - after))).value > 0.0:
        remarks.warnings.append(
            caution("curve-falls", f"The converted curve falls back by {back}. Such points were averaged.", [back])
        )
    mapping = rising(before, after)
    inside = curve.percent[(curve.percent > percents[0]) & (curve.percent < percents[-1])]
    percent = np.union1d(percents, inside)
    return extended(rising(percent, mapping(np.clip(curve(percent), *mapping.span))))
