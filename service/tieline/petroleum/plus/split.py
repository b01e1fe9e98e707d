"""`split_plus`: split the plus fraction into carbon numbers, lump them, and write the package."""

import itertools
from collections.abc import Sequence
from typing import Any

from tieline.files.stored_warnings import warning_keys
from tieline.numerics.rounding import rounded
from tieline.petroleum import soreide
from tieline.petroleum.estimation import complete
from tieline.petroleum.plus import gamma, pedersen
from tieline.petroleum.plus.analysis import Analysis, sort_analysis
from tieline.petroleum.plus.groups import Group, merge, starts_by_mass, starts_by_molar_mass, usual_count
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note, weightiest_first
from tieline_api.plus import AnalysisInput, CarbonGroup, PlusCut, PlusOptions, PlusSplit, analysis_rows, plus_options

_METHANE = "74-82-8"


def split_plus(
    analysis: AnalysisInput,
    molar_mass: float | None = None,
    sg: float | None = None,
    *,
    basis: str = "mole",
    method: str = "pedersen",
    lumps: int | Sequence[int] | None = None,
    lumping: str | None = None,
    constants: str | None = None,
    eos: str = "pr78",
    last: int | None = None,
    alpha: float | None = None,
    eta: float | None = None,
) -> PlusSplit:
    """Turn an analysis that ends in a plus fraction into pseudo-components and a package definition.

    `analysis` holds amounts by name, such as {"methane": 60, "C7": (4, 96, 0.738), "C8+": 36}; a measured cut may add
    its molar mass and gravity. `molar_mass` and `sg` are those of the plus fraction. `method` is "pedersen" or
    "whitson", whose gamma distribution has the shape `alpha` and the least molar mass `eta`. `lumps` is a count, or
    the carbon numbers at which lumps start. Moles, mass and liquid volume are conserved.
    """
    options = plus_options(basis, method, lumps, lumping, constants, eos, last, alpha, eta)
    notes: list[str] = []
    fluid = sort_analysis(analysis_rows(analysis, molar_mass, sg), options.basis == "mass", notes)
    parts, parameters = _split(fluid, options)
    groups = [*fluid.cuts, *parts]
    by_pedersen = _uses_pedersens_constants(groups, options, notes)
    ends = [*_starts(groups, options, notes), len(groups)]

    def name(group: Group) -> str:
        if options.method == "whitson" and group.last == groups[-1].last:
            return f"C{group.first}+"
        return f"C{group.first}" if group.first == group.last else f"C{group.first}-C{group.last}"

    cuts = []
    for start, end in itertools.pairwise(ends):
        members, lump = groups[start:end], merge(groups[start:end])
        found = _by_pedersen(members, options.eos) if by_pedersen else _by_twu(members, name(lump))
        cuts.append(PlusCut(name(lump), *lump, *found))
    if by_pedersen and cuts[-1].omega < max(cut.omega for cut in cuts) - 0.3:
        notes.append(
            caution(
                "falling-omega",
                f"Pedersen's omega falls beyond about C40, to {cuts[-1].omega:.2f} for {cuts[-1].name}, "
                "which overstates how much of it vaporises. Where that matters, use fewer lumps or Twu's constants.",
            )
        )
    return PlusSplit(
        carbon_numbers=tuple(CarbonGroup(name(group), *group) for group in groups),
        cuts=tuple(cuts),
        parameters=parameters,
        definition=_definition(fluid, cuts, options, by_pedersen, notes),
        warnings=weightiest_first(notes),
    )


def _split(fluid: Analysis, options: PlusOptions) -> tuple[list[Group], dict[str, float]]:
    plus, is_gamma = fluid.plus, options.method == "whitson"
    last = max(gamma.USUAL_LAST, plus.first + 20) if is_gamma else pedersen.usual_last(plus)
    last = last if options.last is None else options.last
    if not plus.first < last <= pedersen.HEAVY_LAST:
        raise InvalidInput(f"last must be from {plus.first + 1} to {pedersen.HEAVY_LAST}; got {last}.", "last")
    plus = plus._replace(last=last)
    if is_gamma:
        eta = gamma.usual_eta(plus.first) if options.eta is None else options.eta
        return gamma.split(plus, 1.0 if options.alpha is None else options.alpha, eta)
    return pedersen.split(plus, fluid.cuts[-1] if fluid.cuts else None)


def _uses_pedersens_constants(groups: Sequence[Group], options: PlusOptions, notes: list[str]) -> bool:
    if (options.constants or options.method) != "pedersen":
        return False
    if options.eos not in pedersen.COEFFICIENTS:
        objection = f"Pedersen's constants are for {', '.join(pedersen.COEFFICIENTS)}, not for {options.eos!r:.80}"
    elif groups[-1].last > pedersen.USUAL_LAST or groups[-1].molar_mass > 1200.0:
        objection = f"Pedersen's constants end at C{pedersen.USUAL_LAST}, and this fluid goes on beyond it"
    else:
        return True
    if options.constants:
        raise InvalidInput(f"constants: {objection}. Use twu.", "constants")
    notes.append(note("constants-changed", f"{objection}, so Twu's are used."))
    return False


def _starts(groups: Sequence[Group], options: PlusOptions, notes: list[str]) -> list[int]:
    """Return the place in `groups` at which each lump starts."""
    if isinstance(options.lumps, tuple):
        places = {group.first: place for place, group in enumerate(groups)}
        if strays := [first for first in options.lumps if first not in places]:
            raise InvalidInput(
                f"lumps: none can start at C{strays[0]}. The cuts run from C{groups[0].first} to C{groups[-1].last}, "
                "and a measured one cannot be divided.",
                "lumps",
            )
        return sorted({0, *map(places.__getitem__, options.lumps)})
    count = options.lumps or min(usual_count(groups), len(groups))
    if count > len(groups):
        notes.append(note("no-lumps", f"There are only {len(groups)} cuts, so none are lumped."))
    by_mass = options.lumping == "mass" or (options.lumping is None and options.method == "pedersen")
    return (starts_by_mass if by_mass else starts_by_molar_mass)(groups, min(count, len(groups)))


def _by_mass(members: Sequence[Group], values: Sequence[float]) -> float:
    total = sum(each.mass for each in members)
    return sum(each.mass / total * value for each, value in zip(members, values, strict=True))


def _by_pedersen(members: Sequence[Group], eos: str) -> tuple[float, float, float, float]:
    """Return tb, tc, pc and omega, each averaged by mass."""
    rows = []
    for each in members:
        tc, pc, m = pedersen.COEFFICIENTS[eos].constants(each.molar_mass, each.sg * pedersen.WATER)
        rows.append((soreide.boiling_point(each.molar_mass, each.sg), tc, pc, pedersen.omega_from_slope(eos, m)))
    tb, tc, pc, omega = (_by_mass(members, column) for column in zip(*rows, strict=True))
    _constants(merge(members), tb, f"C{members[0].first}", tc=tc, pc=pc, omega=omega)
    return tb, tc, pc, omega


def _by_twu(members: Sequence[Group], name: str) -> tuple[float, float, float, float]:
    lump = merge(members)
    return _constants(lump, soreide.boiling_point(lump.molar_mass, lump.sg), name)


def _constants(lump: Group, tb: float, name: str, **given: float) -> tuple[float, float, float, float]:
    """Return tb, tc, pc and omega, or refuse a lump that a package would refuse."""
    try:
        f = complete({"tb": tb, "sg": lump.sg, "molar_mass": lump.molar_mass} | given).fraction
    except InvalidInput as error:
        raise InvalidInput(
            f"sg and molar_mass of the plus fraction lead to a lump from {name} that is no petroleum cut. {error} "
            "Check them, use fewer lumps, or use the other method.",
            "sg",
        ) from None
    return tb, f.tc, f.pc, f.omega


def _definition(
    fluid: Analysis, cuts: Sequence[PlusCut], options: PlusOptions, by_pedersen: bool, notes: Sequence[str]
) -> dict[str, Any]:
    sources = {"tb": "Søreide 1989"} | dict.fromkeys(("molar_mass", "sg"), "the analysis, split and lumped")
    if by_pedersen:
        sources |= dict.fromkeys(("tc", "pc", "omega"), f"Pedersen, for {options.eos}")
    entries: list[dict[str, Any]] = [{"name": each.name, "amount": rounded(each.moles, 10)} for each in fluid.compounds]
    entries += [
        {"name": cut.name, "amount": rounded(cut.mole_fraction, 10)}
        | {key: rounded(getattr(cut, key), 10) for key in sources}
        | {"sources": dict(sources)}
        for cut in cuts
    ]
    # Pedersen tuned her constants with no kij between hydrocarbons, and a package's default has one for methane.
    pairs = [
        {"compounds": [each.name, cut.name], "kij": 0.0, "source": "zero, as Pedersen's constants assume"}
        for each in fluid.compounds
        for cut in cuts
        if by_pedersen and each.identity.cas == _METHANE
    ]
    plus = fluid.plus
    document = {
        "description": f"C{plus.first}+ of {plus.molar_mass:g} g/mol and specific gravity {plus.sg:.5g}, split by "
        f"{options.method.title()}'s method",
        **warning_keys(notes),
        "model": {"eos": options.eos},
        "compounds": entries,
        "pairs": pairs,
    }
    return {key: value for key, value in document.items() if value}
