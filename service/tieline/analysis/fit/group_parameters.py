"""The A and B of E-PPR78's pairs of groups."""

import itertools
from collections.abc import Iterator, Sequence

from tieline.analysis.fit.parameter import Document, Number, Pair, Parameter, Problem, pair_entry
from tieline.compounds.eppr78 import GROUPS, interactions
from tieline.package.definition.document import parse
from tieline.package.definition.model_keys import group_name
from tieline.package.resolve.group_kij import Counts, GroupPair, GroupPredictor
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution

_STARTS = (100e6, 30e6, 250e6, 600e6, 2000e6, -30e6)
_STEEP = 10.0


def read_cell(problem: Problem, text: str) -> GroupPair:
    try:
        groups = sorted({group_name(name) for name in text.split("+")}, key=GROUPS.index)
    except InvalidInput as error:
        raise InvalidInput(str(error).removeprefix(": ")) from None
    if len(groups) != 2:
        raise InvalidInput("name two different groups, as in CH3+CO2.")
    return groups[0], groups[1]


def usual_cells(problem: Problem) -> list[GroupPair]:
    """Return the cells that the measured pairs need and the table lacks, or else those between unlike compounds."""
    shares = _shares(problem)
    needed = {pair: _needed(*(shares[place] for place in pair)) for pair in _covered(problem, shares)}
    if missing := [cell for cells in needed.values() for cell in cells if _known(problem, cell) is None]:
        return list(dict.fromkeys(missing))
    between = (
        cell
        for pair, cells in needed.items()
        for cell in cells
        if all(len(shares[place].keys() & set(cell)) == 1 for place in pair)
    )
    return list(dict.fromkeys(between))


def groups(problem: Problem, cell: GroupPair, part: str) -> list[Parameter]:
    """The measured pairs that need the cell are then predicted, whatever constant they had."""
    shares, known = _shares(problem), _known(problem, cell)
    users = tuple(pair for pair in _covered(problem, shares) if cell in _needed(*(shares[place] for place in pair)))
    if not users:
        raise InvalidInput("no measured pair of compounds needs these groups.")
    if known is None and part == "b":
        raise InvalidInput("the table lacks this pair of groups, so its A must be fitted too. Leave out '.b'.")
    names, before = [part] if part else ["a", "b"], dict(zip("ab", known or (), strict=False))

    def write(document: Document, values: list[float], source: str) -> None:
        cells = document.setdefault("group_pairs", [])
        if (entry := next((each for each in cells if tuple(each["groups"]) == cell), None)) is None:
            # With B = A, the energy does not depend on temperature.
            cells.append(entry := {"groups": list(cell), "b": values[0], **before})
        entry.update(zip(names, values, strict=True), source=source)
        for pair in users:
            predicted = pair_entry(document, pair)
            predicted.update(kij="eppr78", kji=None, source=None)

    def number(name: str) -> Number:
        scale = max(30e6, 0.2 * abs(before.get("a", 0.0))) * (1.0 if name == "a" else 3.0)
        start = before[name] if any(before.values()) else _STARTS[0]
        return Number(f"groups.{name}:{'+'.join(cell)}", before.get(name), start, -5e10, 5e10, scale, "Pa")

    starts = [[start] * len(names) for start in _STARTS]
    return [Parameter("kij", users, tuple(map(number, names)), write, starts, is_guess=known is None)]


def steep_cells(document: Document, parameters: Sequence[Parameter]) -> Iterator[str]:
    """Warn of fitted cells that are too steep to extrapolate. A package takes given cells on trust."""
    fitted = {number.name.partition(":")[2] for each in parameters for number in each.numbers}
    for cell in document.get("group_pairs", ()):
        if (name := "+".join(cell["groups"])) in fitted and abs(cell["b"]) > _STEEP * abs(cell["a"]):
            yield (
                caution(
                    "steep-group-pair",
                    f"The B of {name} is over {_STEEP:g} times its A, so that its energy changes steeply "
                    "with temperature. Use it only within the points' range, or fit groups.a alone.",
                )
            )


def _shares(problem: Problem) -> dict[int, Counts]:
    cubic = problem.resolved.cubic
    if cubic is None or cubic.eos != "pr78" or problem.resolved.activity:
        raise InvalidInput('E-PPR78 needs eos = "pr78", with no activity model.')
    found = GroupPredictor(parse(problem.frozen).compounds, cubic, ()).groups
    return {
        place: {group: count / sum(each.value.values()) for group, count in each.value.items()}
        for place, each in found.items()
    }


def _covered(problem: Problem, shares: dict[int, Counts]) -> list[Pair]:
    return [pair for pair in problem.pairs() if shares.keys() >= set(pair)]


def _needed(first: Counts, second: Counts) -> list[GroupPair]:
    differing = (group for group in GROUPS if abs(first.get(group, 0.0) - second.get(group, 0.0)) > 1e-12)
    return list(itertools.combinations(differing, 2))


def _known(problem: Problem, cell: GroupPair) -> tuple[float, float] | None:
    predictions = problem.resolved.kij.predictions
    found = (predictions.cells.get(cell) if predictions else None) or interactions().get(frozenset(cell))
    return found.value if found else None
