"""From the terms before and after a fit to the tables and warnings of its result."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from tieline.analysis.fit.comparison import DILUTE_LIMIT, is_kept, weight_of
from tieline.analysis.fit.terms import Term
from tieline.analysis.fit.trials import Space
from tieline.analysis.fit.uncertainty import undetermined
from tieline_api.fit import Deviation, FailedPoint, FittedValue, SystemDeviation
from tieline_api.notices import caution, note, serious
from tieline_api.results import Floats

_AT_BOUND = 1e-4
_TIED = 0.9995
_POOR = 25.0
"""In % or K, for the median deviation."""
_OUTLYING, _LEAST_OUTLIER, _LEAST_PEERS = 5.0, 1.0, 8
"""An outlier is so many times the upper quartile of its set (5.8 standard deviations), and so many % or K."""


def fitted_values(space: Space, u: Floats, covariance: Floats) -> tuple[FittedValue, ...]:
    at_bound = np.minimum(u - space.low, space.high - u) < _AT_BOUND
    columns = (space.values(u).tolist(), np.sqrt(np.diag(covariance)).tolist(), at_bound.tolist())
    return tuple(
        FittedValue(number.name, number.unit, number.before, value, _finite(error), bound)
        for number, value, error, bound in zip(space.numbers, *columns, strict=True)
    )


def deviations(before: Sequence[Term], after: Sequence[Term], names: Sequence[str]) -> Iterator[Deviation]:
    for old, new in zip(before, after, strict=True):
        point = new.point
        x, y = (() if phase is None else tuple(phase[list(point.system)].tolist()) for phase in (point.x, point.y))
        yield Deviation(
            row=point.row,
            kind=point.kind,
            compounds=tuple(names[i] for i in point.system),
            T=point.T,
            P=_finite(point.P),
            x=x,
            y=y,
            quantity=new.quantity,
            compound="" if new.compound is None else names[new.compound],
            measured=new.measured,
            before=_finite(old.calculated),
            after=_finite(new.calculated),
            deviation_before=_finite(old.deviation),
            deviation_after=_finite(new.deviation),
            unit=new.unit,
            weight=weight_of(new),
        )


def systems(before: Sequence[Term], after: Sequence[Term], names: Sequence[str]) -> Iterator[SystemDeviation]:
    groups = defaultdict(list)
    for old, new in zip(before, after, strict=True):
        counts = weight_of(new) > 0.0
        groups[new.point.system, new.point.kind, new.quantity, new.unit, counts].append((old, new))
    for (system, kind, quantity, unit, counts), pairs in sorted(groups.items(), key=lambda item: item[0][0]):
        olds, news = zip(*pairs, strict=True)
        kept_before, kept_after = ([abs(term.deviation) for term in terms if is_kept(term)] for terms in (olds, news))
        yield SystemDeviation(
            compounds=tuple(names[i] for i in system),
            kind=kind,
            quantity=quantity,
            unit=unit,
            in_objective=counts,
            count=len(pairs),
            failed_before=sum(term.failed for term in olds),
            failed_after=sum(term.failed for term in news),
            mean_before=float(np.mean(kept_before)) if kept_before else None,
            mean_after=float(np.mean(kept_after)) if kept_after else None,
            largest_after=max(kept_after, default=None),
        )


def mean_deviation(terms: Sequence[Term]) -> float | None:
    kept = [(abs(term.deviation), weight_of(term)) for term in terms if is_kept(term) and weight_of(term)]
    return sum(size * weight for size, weight in kept) / sum(weight for _, weight in kept) if kept else None


def failures(terms: Sequence[Term], stage: str) -> list[FailedPoint]:
    return list(dict.fromkeys(FailedPoint(term.point.row, stage, term.cause) for term in terms if term.failed))


def value_warnings(
    space: Space, values: Sequence[FittedValue], covariance: Floats, correlations: Floats
) -> Iterator[str]:
    if np.isnan(np.diag(covariance)).any():
        yield caution(
            "no-standard-errors", "There are no standard errors: the fit leaves no point over to judge the scatter by."
        )
    if vague := undetermined(space, covariance):
        yield caution(
            "undetermined-parameters",
            f"The points do not determine {some(vague)}. Add points over a wider range, or fit fewer parameters.",
        )
    tied = [
        f"{values[i].name} and {values[j].name}"
        for i, j in itertools.combinations(range(len(values)), 2)
        if abs(correlations[i, j]) > _TIED and not {values[i].name, values[j].name} <= set(vague)
    ]
    if tied:
        yield note(
            "correlated-parameters",
            f"The points hardly tell apart {some(tied)}. Use such values together, and within the points' range.",
        )
    if bound := [value.name for value in values if value.at_bound]:
        yield caution(
            "parameter-at-bound", f"The fit ended on a bound of {some(bound)}, where a standard error means little."
        )


def point_warnings(after: Sequence[Term], holding: Sequence[Term]) -> Iterator[str]:
    if failed := [term for term in after if term.failed]:
        yield caution(
            "failed-points",
            f"The fitted package fails at {rows(failed)}. The mean deviations are those of the other points.",
        )
    if holding:
        yield (
            caution(
                "fit-stopped-short",
                f"The fit stopped short, because going on would lose the solution at {rows(holding)}. "
                "For the best fit to the other points, set use = 0 there.",
            )
        )
    if dropped := [term for term in after if not (term.failed or is_kept(term))]:
        yield note(
            "dropped-points",
            f"Dropped from the mean deviations, being dilute and over {DILUTE_LIMIT:g} % off: {rows(dropped)}.",
        )
    for remark in dict.fromkeys(term.cause for term in after if term.cause and not term.failed):
        yield caution("past-critical-points", f"{remark} at {rows(term for term in after if term.cause == remark)}.")


def misfit_warnings(after: Sequence[Term], names: Sequence[str]) -> Iterator[str]:
    """Point out what is more likely a slip in the data than the model's error."""
    sets = defaultdict(list)
    for term in after:
        if is_kept(term) and weight_of(term) and not term.point.is_predicted:
            sets[term.point.system, term.point.kind, term.quantity].append(term)
    poor, outliers = [], []
    for (system, _, _), terms in sets.items():
        median, quartile = np.quantile([abs(term.deviation) for term in terms], (0.5, 0.75)).tolist()
        if median > _POOR:
            poor.append(f"{' + '.join(names[i] for i in system)} by {median:.3g} {terms[0].unit}")
        elif len(terms) >= _LEAST_PEERS:
            outliers += [term for term in terms if abs(term.deviation) > max(_OUTLYING * quartile, _LEAST_OUTLIER)]
    if poor:
        yield (
            serious(
                "poor-fit",
                f"The fitted package still misses half the points of {some(poor)} or more. Check the units, and which "
                "compound the fractions are of, or choose another model.",
            )
        )
    if outliers:
        yield caution(
            "outlying-points",
            f"Far further off than the others of their system: {rows(outliers)}. If they are faulty, set use = 0.",
        )


def rows(terms: Iterable[Term]) -> str:
    return some(list(dict.fromkeys(term.point.row for term in terms)))


def some(items: Sequence[str]) -> str:
    return "; ".join(items) if len(items) <= 6 else f"{'; '.join(items[:4])} and {len(items) - 4} more"


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
