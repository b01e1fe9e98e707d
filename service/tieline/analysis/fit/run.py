"""One fit, from its arguments to its result."""

import dataclasses
import functools
import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from tieline.analysis.fit import report
from tieline.analysis.fit.comparison import Cost, compare
from tieline.analysis.fit.defaults import default_objective, default_parameters
from tieline.analysis.fit.dependents import current_warnings, outdated
from tieline.analysis.fit.group_parameters import steep_cells
from tieline.analysis.fit.kinds import select
from tieline.analysis.fit.minimize import best_start, minimize
from tieline.analysis.fit.parameter import Document, Problem
from tieline.analysis.fit.points import CompoundFinder, Point, match_points
from tieline.analysis.fit.predicted import unifac_points
from tieline.analysis.fit.property_terms import isoactivity_terms
from tieline.analysis.fit.reader import read_measurements
from tieline.analysis.fit.trials import Budget, Progress, Space, Trials
from tieline.analysis.fit.uncertainty import correlations, covariance
from tieline.files.stored_warnings import warning_keys
from tieline.package.frozen import editable
from tieline.package.package import Package
from tieline.package.resolve.document import resolve
from tieline_api.errors import InvalidInput, NoSolution, NotConverged
from tieline_api.fit import TIME_LIMIT, FitResult, Measurement, fit_options, objective_matters
from tieline_api.measurements import measurements
from tieline_api.notices import serious, weightiest_first
from tieline_api.results import Floats


def fit(
    package: Package | Mapping[str, Any],
    data: object = None,
    parameters: str | Iterable[str] | None = None,
    *,
    objective: str | None = None,
    loss: str | None = None,
    time_limit: float = TIME_LIMIT,
    progress: Progress | None = None,
) -> FitResult:
    """Fit parameters of a package, or of a definition, to measured points.

    `data` is a file, rows, columns, or a list of these. A parameter is named like "kij" or "omega:limonene". The
    objective is by "pressure", "temperature", "density" or "composition", and the loss "squares" or "absolute". What
    is not given is chosen from the points and the model, and the result's notes say how.
    """
    options, measured = fit_options(parameters, objective, loss, time_limit), measurements(data, read_measurements)
    if isinstance(package, Mapping):
        package = Package.from_dict(package)
    elif not isinstance(package, Package):
        raise InvalidInput(f"package must be a Package or a definition; got {package!r:.80}.", "package")
    package.warm_up()
    notes = list(measured.notes)
    problem, space = _pose(editable(package.freeze()), measured.points, options.parameters, notes)
    budget, points, names = Budget(options.time_limit, progress), problem.points, problem.finder.names
    objective = options.objective or default_objective(points, notes)
    loss = options.loss or ("absolute" if objective == "composition" else "squares")

    terms_of = functools.partial(compare, objective=objective, check_time=budget.check_time)
    before = terms_of(package, points)
    unsolved = [term for term in before if term.failed and term.point.kind in ("bubble", "dew")]
    if unsolved and objective != "composition":
        budget.advice = (
            f"Points with no solution by {objective} are slow, and the package has none at {report.rows(unsolved)}. "
            "Leave them out, or try another objective. "
        )
    cost = Cost(before)
    if len(cost.terms) < len(space.numbers):
        raise InvalidInput(
            f"The objective by {objective} has {len(cost.terms)} measured values, too few for {len(space.numbers)} "
            f"parameters: {report.some([number.name for number in space.numbers])}.",
            "parameters",
        )
    trials = Trials(space, terms_of, cost, loss, budget)
    start = min((best_start(trials, u) for u in _first_guesses(package, points, space, budget)), key=trials.value)
    _check_start(trials, start)
    u, holding = minimize(trials, start, may_drop=objective == "composition")

    # Freezing drops what the fitted values have made unneeded, and with it goes the warning of that.
    document = editable(resolve(space.document(u, _sources(trials, u, objective))).freeze())
    warned = current_warnings(problem, space.parameters, document)
    fitted = Package.from_dict(document | {"warnings": []} | warning_keys(warned))
    after = terms_of(fitted, points)
    matrix = covariance(trials, u)
    values, ties = report.fitted_values(space, u, matrix), correlations(matrix)
    objective_before, objective_after = (cost.value(cost.deviations(terms), loss) for terms in (before, after))
    warnings = [
        *report.value_warnings(space, values, matrix, ties),
        *report.point_warnings(after, list(itertools.compress(cost.terms, holding))),
        *report.misfit_warnings(after, names),
        *outdated(problem, space.parameters),
        *steep_cells(document, space.parameters),
    ]
    mean_before, mean_after = report.mean_deviation(before), report.mean_deviation(after)
    # By composition, the charge for a point that was dropped may raise the objective of a better fit.
    is_worse = objective != "composition" or (mean_after or 0.0) > (mean_before or 0.0)
    if is_worse and objective_after > objective_before + 1e-4:
        warnings.append(
            serious(
                "worse-after-fit",
                "The package met the points better before the fit, in a form that these parameters replace.",
            )
        )
    return FitResult(
        parameters=values,
        correlations=ties,
        objective=objective,
        loss=loss,
        objective_before=objective_before,
        objective_after=objective_after,
        mean_before=mean_before,
        mean_after=mean_after,
        systems=tuple(report.systems(before, after, names)),
        deviations=tuple(report.deviations(before, after, names)),
        failed=(*report.failures(before, "before"), *report.failures(after, "after")),
        evaluations=budget.evaluations,
        definition=fitted.freeze(),
        notes=tuple(dict.fromkeys(notes)),
        warnings=weightiest_first(warnings),
    )


def _pose(
    frozen: Document, measured: Sequence[Measurement], named: Sequence[str], notes: list[str]
) -> tuple[Problem, Space]:
    finder = CompoundFinder(frozen["compounds"])
    problem = Problem(resolve(frozen), frozen, match_points(measured, finder, notes), finder)
    named = named or default_parameters(problem, notes)
    with_terms = {system for each in select(named, problem) if each.key == "activity" for system in each.systems}
    for i, j in sorted(with_terms - set(problem.pairs())):
        problem = dataclasses.replace(problem, points=[*problem.points, *unifac_points(problem, (i, j), notes)])
    if not problem.points:
        raise InvalidInput("data is missing. Only an activity model can be fitted without points, to UNIFAC.", "data")
    space = Space(problem, select(named, problem))
    if replaced := [n.name for n in space.numbers if n.before is None and n.name.startswith("kij:")]:
        notes.append(
            f"A constant replaces E-PPR78's function of temperature for {report.some(replaced)}. To keep a function, "
            "fit 'groups'."
        )
    return problem, space


def _first_guesses(package: Package, points: Sequence[Point], space: Space, budget: Budget) -> list[Floats]:
    """Return the package's own values, and those that give measured pairs of liquids equal fugacities."""
    own = np.zeros(len(space.numbers))
    tie_lines = [point for point in points if point.kind == "liquid_liquid" and point.y is not None]
    if not tie_lines or not (cost := Cost(list(isoactivity_terms(package, tie_lines)))).terms:
        return [own]
    trials = Trials(space, isoactivity_terms, cost, "squares", budget)
    try:
        return [own, minimize(trials, best_start(trials, own), may_drop=False)[0]]
    except NotConverged:
        return [own]


def _check_start(trials: Trials, u: Floats) -> None:
    if np.isnan(trials.deviations(u)).all():
        first = trials.cost.terms[0]
        if trials.refusal and not first.failed:
            raise InvalidInput(f"parameters: no package can be built with them. {trials.refusal}", "parameters")
        raise NoSolution(
            f"No point can be solved at any starting value. Check the units. {first.point.row}: {first.cause}", "data"
        )
    slopes, space = trials.slopes(u), trials.space
    for parameter, part in zip(space.parameters, space.parts, strict=True):
        if not slopes[:, part].any():
            failed = int(np.isnan(trials.deviations(u)).sum())
            raise InvalidInput(
                f"parameters: no point of the objective depends on {report.some([n.name for n in parameter.numbers])}"
                f"{f', though {failed} fail' if failed else ''}. Add points that do, or do not fit it.",
                "parameters",
            )


def _sources(trials: Trials, u: Floats, objective: str) -> list[str]:
    """Say for each parameter which points it rests on."""
    sources = []
    for part in trials.space.parts:
        points = {trials.cost.terms[row].point for row in np.nonzero(trials.slopes(u)[:, part])[0].tolist()}
        low, high = (f"{extreme((point.T for point in points), default=0.0):.5g}" for extreme in (min, max))
        span = f"at {low} K" if low == high else f"from {low} to {high} K"
        if points and all(point.is_predicted for point in points):
            sources.append(f"fitted to UNIFAC {span}")
        else:
            by = f", by {objective}" if objective_matters(objective, (point.kind for point in points)) else ""
            heats = ", with heats of mixing" * any(point.kind == "mixing_enthalpy" for point in points)
            sources.append(f"fitted to {len(points)} point{'s' * (len(points) != 1)} {span}{by}{heats}")
    return sources
