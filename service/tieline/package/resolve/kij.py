"""The kij of a package: the given matrix and pairs, E-PPR78 where it applies, and a constant for the rest."""

import itertools
from collections.abc import Collection, Iterator, Mapping, Sequence

from tieline.models.cubic.families import PENG_ROBINSON
from tieline.models.cubic.presets import PRESETS
from tieline.package.definition.document import PackageDefinition
from tieline.package.definition.model import ModelDefinition
from tieline.package.resolve.cubic import ResolvedCubic
from tieline.package.resolve.default_kij import (
    HYDROCARBON_ZERO,
    LIKE_AN_ALKANE,
    NO_DATA,
    STORED,
    TYPICAL,
    WATER_DOUBT,
    default_kij,
)
from tieline.package.resolve.given_pairs import GivenPairs
from tieline.package.resolve.group_kij import GroupPredictor, Objection, Predictions
from tieline.package.resolve.part import Pair
from tieline.package.resolved_compound import GIVEN, ResolvedCompound
from tieline.package.resolved_kij import Constant, ResolvedKij
from tieline.package.wording import some
from tieline_api.errors import InvalidInput
from tieline_api.notices import Notice, caution, note

_WILD = Objection("E-PPR78 gives no plausible kij at any ordinary temperature")
_NO_GROUPS = Objection("E-PPR78 needs groups for both compounds")
_ORDINARY = (200.0, 600.0)
_REPELS_WATER = 0.1


def resolve_kij(
    definition: PackageDefinition,
    compounds: Sequence[ResolvedCompound],
    cubic: ResolvedCubic | None,
    given: GivenPairs,
    added: Collection[int],
    warnings: list[str],
) -> ResolvedKij:
    """The pairs of compounds that were `added` to a frozen package get the defaults, if its own did."""
    model, names = definition.model, tuple(compound.name for compound in compounds)
    constants, insisted = _given(model, given)
    base = model.kij if isinstance(model.kij, str) else _checked_matrix(model.kij, len(compounds))
    source, unlisted = model.sources.kij or GIVEN, []
    if base in ("auto", "eppr78") or added:
        every = itertools.combinations(range(len(names)), 2)
        unlisted = [pair for pair in every if pair not in constants and pair not in insisted]
    had_defaults = isinstance(base, str) and source in (HYDROCARBON_ZERO, _why_zero(model))
    by_default = {pair for pair in unlisted if base == "auto" or (had_defaults and any(i in added for i in pair))}
    if by_default and _why_zero(model):
        constants |= _water_in_gas(model, compounds, by_default)
        by_default = set()
    asked_for = set(unlisted) - by_default if base == "eppr78" else set()
    open_pairs = sorted(by_default | asked_for)
    if base in ("auto", "eppr78"):
        source = (base == "auto" and _why_zero(model)) or HYDROCARBON_ZERO

    predictions = None
    objections: dict[Pair, Objection] = {}
    is_plain = cubic is not None and cubic.eos == "pr78" and cubic.coefficients == PRESETS["pr78"].coefficients
    uses_groups = base == "eppr78" or (is_plain and (bool(by_default) or (base == "auto" and not _why_zero(model))))
    if cubic and (uses_groups or insisted):
        predictor = GroupPredictor(definition.compounds, cubic, definition.group_pairs)
        predictions, objections = _predict(predictor, open_pairs if uses_groups else [], insisted, asked_for)
        warnings += _about_predictions(predictions, names)
        if unused := [" + ".join(groups) for groups in predictor.unused(predictions)]:
            text = f"No pair that E-PPR78 predicts here needs the group_pairs {some(unused)}."
            warnings.append(caution("unused-key", text))
    elif definition.group_pairs or any(entry.groups for entry in definition.compounds):
        text = 'groups and group_pairs are set aside: they need eos = "pr78", and kij = "auto" or "eppr78".'
        warnings.append(caution("unused-key", text))

    is_predicted = predictions.ranges if predictions else {}
    if base in ("auto", "eppr78"):
        base = "eppr78" if uses_groups and predictions else "zero"
    found = {}
    for i, j in (pair for pair in open_pairs if pair not in is_predicted):
        kij = default_kij(compounds[i], compounds[j], model.eos)
        # A frozen package need not list the zeros between cuts, for which no database is ever asked.
        if kij.source != HYDROCARBON_ZERO or (base == "eppr78" and not (compounds[i].is_cut or compounds[j].is_cut)):
            found[i, j] = Constant(kij.value, kij.source)
        if (i, j) in objections and not (
            kij.source == HYDROCARBON_ZERO and (compounds[i].is_cut or compounds[j].is_cut)
        ):
            found.setdefault((i, j), Constant(kij.value, kij.source))
        warnings += [kij.doubt] if kij.doubt else []
    warnings += _fallbacks({pair: why for pair, why in objections.items() if pair in found}, found, names)
    warnings += _assumptions({pair: each for pair, each in found.items() if pair not in objections}, names, model.eos)
    return ResolvedKij(names, base, source, dict(sorted((constants | found).items())), predictions)


def _why_zero(model: ModelDefinition) -> str:
    if model.eos == "ideal" or model.mixing == "huron-vidal":
        return "not used by this model"
    return "negligible in the vapour of a gamma-phi package" if model.liquid else ""


def _water_in_gas(
    model: ModelDefinition, compounds: Sequence[ResolvedCompound], pairs: Collection[Pair]
) -> dict[Pair, Constant]:
    """The one kij that a gamma-phi vapour needs: without it, methane at 100 bar holds twice the water."""
    constants: dict[Pair, Constant] = {}
    for i, j in pairs if model.is_cubic and model.liquid else ():
        if compounds[i].is_water or compounds[j].is_water:
            kij = default_kij(compounds[i], compounds[j], model.eos)
            constants |= {(i, j): Constant(kij.value, kij.source)} if kij.value > _REPELS_WATER else {}
    return constants


def _given(model: ModelDefinition, given: GivenPairs) -> tuple[dict[Pair, Constant], dict[Pair, str]]:
    """Return the constants, and the fields of the pairs that ask for E-PPR78."""
    constants, insisted = {}, {}
    for (i, j), (field, entry) in given.items():
        pair = min(i, j), max(i, j)
        if entry.kij is not None and (model.eos == "ideal" or model.mixing == "huron-vidal"):
            user = "an ideal gas" if model.eos == "ideal" else "huron-vidal, which takes an activity model's terms"
            raise InvalidInput(f"{field}.kij has no use in {user}.", f"{field}.kij")
        if entry.kji is not None and model.mixing != "panagiotopoulos-reid":
            raise InvalidInput(f'{field}.kji needs mixing = "panagiotopoulos-reid".', f"{field}.kji")
        if isinstance(entry.kij, str):
            if model.eos != "pr78":
                raise InvalidInput(
                    f'{field}.kij: "eppr78" belongs to eos = "pr78", not to {model.eos}.', f"{field}.kij"
                )
            insisted[pair] = f"{field}.kij"
        elif entry.kij is not None:
            kij, kji = (entry.kij, entry.kji) if i < j or entry.kji is None else (entry.kji, entry.kij)
            constants[pair] = Constant(kij, entry.source or GIVEN, kji)
    return constants, insisted


def _predict(
    predictor: GroupPredictor, open_pairs: Sequence[Pair], insisted: Mapping[Pair, str], asked_for: Collection[Pair]
) -> tuple[Predictions | None, dict[Pair, Objection]]:
    """Return the predictions, and what stood against each pair that the user must hear about."""
    candidates = []
    objections: dict[Pair, Objection] = {}
    for pair in sorted((*open_pairs, *insisted)):
        is_asked_for = pair in asked_for or pair in insisted
        if not predictor.covers(pair):
            objections |= {pair: _NO_GROUPS} if is_asked_for else {}
        elif is_asked_for or not predictor.is_water_and_oil(pair):
            if objection := predictor.objection(pair, pair in insisted):
                objections[pair] = objection
            else:
                candidates.append(pair)
    predictions = predictor.predict(candidates)
    objections |= {pair: _WILD for pair in candidates if predictions is None or pair not in predictions.ranges}
    for pair, field in insisted.items():
        if pair in objections:
            raise InvalidInput(f"{field}: {objections[pair]}. Give a number.", field)
    return predictions, objections


def _about_predictions(predictions: Predictions | None, names: Sequence[str]) -> Iterator[str]:
    if predictions is None:
        return
    if doubts := [f"{cell.doubt[0].upper()}{cell.doubt[1:]}." for cell in predictions.cells.values() if cell.doubt]:
        yield note("doubtful-group-pair", " ".join(doubts))
    if any("H2O" in groups.value for groups in predictions.groups.values()):
        yield WATER_DOUBT
    low, high = _ORDINARY
    if held := [
        f"{names[i]} + {names[j]}" for (i, j), (cold, hot) in predictions.ranges.items() if low < cold.T or high > hot.T
    ]:
        text = f"The E-PPR78 kij of {some(held)} runs wild between {low:g} and {high:g} K, and is levelled off there."
        yield note("kij-levelled-off", text)


def _fallbacks(
    objections: Mapping[Pair, Objection], found: Mapping[Pair, Constant], names: Sequence[str]
) -> Iterator[Notice]:
    """Return one warning for them all, which lists first the pairs that nothing is known of."""
    pairs = sorted(objections, key=lambda pair: found[pair].source != NO_DATA)
    groups: dict[str, dict[str, None]] = {}
    for pair in pairs:
        groups.setdefault(objections[pair].reason, {})[objections[pair].groups] = None
    causes = "; ".join(reason.format(some(list(each))) for reason, each in groups.items())
    listed = [f"{names[i]} + {names[j]} (kij = {found[i, j].kij:g}, {found[i, j].source})" for i, j in pairs]
    if pairs:
        cause = causes[0].upper() + causes[1:]
        text = f"{cause}, so a constant stands in for {some(listed)}. Give a kij under [[pairs]]."
        yield caution("constant-kij", text) if found[pairs[0]].source == NO_DATA else note("constant-kij", text)


def _assumptions(found: Mapping[Pair, Constant], names: Sequence[str], eos: str) -> Iterator[str]:
    def named(source: str) -> list[str]:
        return [f"{names[i]} + {names[j]}" for (i, j), each in found.items() if each.source == source]

    if unknown := named(NO_DATA):
        yield caution("no-kij", f"No kij is known for {some(unknown)}; 0 is used. Give values under [[pairs]].")
    if typical := named(TYPICAL):
        yield note("typical-kij", f"A typical kij stands in for a fitted one for {some(typical)}.")
    if by_size := named(LIKE_AN_ALKANE):
        text = f"Starling's table lacks {some(by_size)}. The kij of an n-alkane of like size is used, up to C11."
        yield note("typical-kij", text)
    if named(STORED) and PRESETS[eos].family != PENG_ROBINSON:
        yield note("borrowed-kij", f"The stored kij were fitted for Peng-Robinson and are used unchanged with {eos}.")


def _checked_matrix(rows: Sequence[Sequence[float]], count: int) -> tuple[tuple[float, ...], ...]:
    """Return a given matrix, which must be square, symmetric and zero on its diagonal."""
    if len(rows) != count:
        raise InvalidInput(
            f"model.kij must have a row for each of the {count} compounds; got {len(rows)}.", "model.kij"
        )
    for i, row in enumerate(rows):
        field = f"model.kij[{i}]"
        if len(row) != count:
            raise InvalidInput(f"{field} must have a value for each of the {count} compounds; got {len(row)}.", field)
        if row[i]:
            raise InvalidInput(f"{field}[{i}] is on the diagonal and must be 0; got {row[i]:g}.", f"{field}[{i}]")
        for j in range(i):
            if abs(row[j] - rows[j][i]) > 1e-12:  # a computed matrix may differ by round-off
                raise InvalidInput(
                    f"{field}[{j}] is {row[j]}, but [{j}][{i}] is {rows[j][i]}. The matrix must be symmetric.",
                    f"{field}[{j}]",
                )
    return tuple(tuple(rows[min(i, j)][max(i, j)] for j in range(count)) for i in range(count))
