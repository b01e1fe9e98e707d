"""From an Eclipse 300 fluid file, or a whole deck, to a package document."""

import itertools
import os
import re
import statistics
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from tieline.constants import T_MAX, T_MIN, R
from tieline.files.stored_warnings import warning_keys
from tieline.files.text import Content, Source
from tieline.models.cubic.presets import PRESETS, Traits
from tieline.models.cubic.pure import PureCubic
from tieline.numerics.rounding import rounded
from tieline.package.definition.document import parse
from tieline.package.eclipse import labels
from tieline.package.eclipse.conventions import (
    EQUATIONS,
    LARGEST_KIJ,
    NO_SHIFT,
    PRCORR,
    RESERVOIR_T_WORDS,
    UNITS,
    Equation,
    Units,
    units_named,
)
from tieline.package.eclipse.deck import BY_COMPONENT, TEMPERATURES, UNIT_FLAGS, Deck
from tieline.package.eclipse.values import Values
from tieline.package.wording import some
from tieline_api.eclipse import checked_region
from tieline_api.errors import InvalidInput
from tieline_api.notices import caution, note, serious

Entry = dict[str, Any]

_KEYWORDS = {
    "molar_mass": "MW",
    "tc": "TCRIT",
    "pc": "PCRIT",
    "omega": "ACF",
    "omega_a": "OMEGAA",
    "omega_b": "OMEGAB",
    "name": "CNAMES",
}
_SURFACE_SET = frozenset(f"{name}S" for name in (*BY_COMPONENT, "BIC", "EOS"))
_USUAL_COVOLUME = (0.3e-6, 3.5e-6)
"""m3/g. Oils and gases have 0.6e-6 to 1.7e-6, and the wrong one of METRIC and FIELD changes that eightfold."""
_MOST_TUNING = 5.0
"""No fit moves a real compound's PCRIT by this factor, and the nearest wrong unit moves it by 10."""
_DIGITS = 15
"""Enough for any file, and free of the noise that a change of units leaves."""


def read_eclipse(
    source: Source,
    *,
    units: str | None = None,
    region: int | None = None,
    include_folder: str | os.PathLike[str] | None = None,
) -> dict[str, Any]:
    """Return the package document of a fluid. Its `warnings` say what was assumed and what was ignored.

    `units` is for a file that does not state them, and `region` counts from 1. INCLUDE is followed only within
    `include_folder`, which is the file's own unless given, and never from content in memory.
    """
    asked, region = None if units is None else units_named(units), checked_region(region)
    deck = Deck(source, None if isinstance(source, Content) else Path(include_folder or Path(source).resolve().parent))
    notes: list[str] = []
    values = Values(deck, region, notes)
    equation = _equation(values, notes)
    system = _units(values, asked, notes)
    _check_pressures(values, system)
    entries = _entries(values, system, equation)
    _add_extras(entries, values, system, notes)
    _add_amounts(entries, values, notes)
    _add_shifts_and_heat_capacities(entries, values, equation, notes)
    model = {
        "eos": _eos(entries, equation, notes),
        "kij": "zero",
        "volume_shift": "given" if any("shift" in entry for entry in entries) else "none",
    }
    document = {"description": _description(deck, values, system, notes), "model": model, "compounds": entries}
    pairs = _pairs(values)
    return document | ({"pairs": pairs} if pairs else {}) | warning_keys([*dict.fromkeys(notes), *_ignored(deck)])


def _equation(values: Values, notes: list[str]) -> Equation:
    if (name := values.word("EOS")) is None:
        notes.append(note("eclipse-default", "The file names no EOS, so it is Eclipse's default, PR."))
    # PVT programs call an equation with SSHIFT a three-parameter one.
    if (equation := EQUATIONS.get((name or "PR").removesuffix("3"))) is None:
        raise values.keywords["EOS"].fault(f"is {name!r:.40}, and only {', '.join(EQUATIONS)} can be read.")
    if "PRCORR" not in values.keywords:
        return equation
    if equation.name != PRCORR.name:
        notes.append(note("eclipse-ignored", f"PRCORR has no effect on {equation.name}."))
        return equation
    return PRCORR


def _units(values: Values, asked: Units | None, notes: list[str]) -> Units:
    stated = {flag: values.keywords[flag] for flag in UNIT_FLAGS if flag in values.keywords}
    if flag := values.word("FILEUNIT"):
        if flag not in UNIT_FLAGS:
            raise values.keywords["FILEUNIT"].fault(f"must be one of {', '.join(UNIT_FLAGS)}; got {flag!r:.40}.")
        stated.setdefault(flag, values.keywords["FILEUNIT"])
    flags = list(dict.fromkeys([*stated, *([asked.flag] if asked else [])]))
    if len(flags) > 1:
        other = f"line {stated[flags[1]].line} of {stated[flags[1]].file}" if flags[1] in stated else "units"
        raise stated[flags[0]].fault(f"sets the units, but {other} says {flags[1]}. Keep one of the two.")
    looks_field, is_certain, evidence = _look_of_units(values)
    if not flags:
        system = UNITS["field" if looks_field else "metric"]
        text = f"The file states no units. They are taken as {system.flag} ({system.names}){evidence}."
        notes.append((note if is_certain else caution)("eclipse-units-assumed", text))
        return system
    system = units_named(flags[0])
    if evidence and looks_field != (system.flag == "FIELD"):
        cause = f"does not look as if it is in {system.flag} units ({system.names}){evidence}."
        if is_certain:
            raise values.keywords["TCRIT"].fault(f"{cause} Correct the units.")
        notes.append(serious("eclipse-units-doubtful", f"The fluid {cause}"))
    return system


def _look_of_units(values: Values) -> tuple[bool, bool, str]:
    """Return whether the numbers look like FIELD ones, whether that is certain, and why. No reason means no sign."""
    columns = ([value or 0.0 for value in values.numbers(name)] for name in ("MW", "TCRIT", "PCRIT"))
    components = list(zip(values.names, *columns, strict=True))
    signs: dict[bool, str] = {}
    for name, mass, tc, _ in components:
        for is_field, degree in ((False, 1.0), (True, UNITS["field"].degree)):
            if (identity := labels.recognise(name, mass)) and abs(
                tc * degree / labels.known(identity, "tc") - 1.0
            ) < 0.1:
                signs.setdefault(is_field, f", since {name} has a TCRIT of {tc:g}")
    if len(signs) == 1:
        is_field, reason = signs.popitem()
        return is_field, True, reason
    ratio = statistics.median(tc / (pc * mass) if pc * mass > 0.0 else 0.0 for _, mass, tc, pc in components)
    for system in (UNITS["metric"], UNITS["field"]):
        if _USUAL_COVOLUME[0] < 0.08 * R * ratio * system.degree / system.pressure < _USUAL_COVOLUME[1]:
            return system.flag == "FIELD", False, ", going by the sizes of TCRIT, PCRIT and MW"
    return False, False, ""


def _check_pressures(values: Values, system: Units) -> None:
    """TCRIT has shown the units, but PCRIT may have been pasted in others."""
    for name, mass, pc in zip(values.names, values.numbers("MW"), values.numbers("PCRIT"), strict=True):
        if pc and pc > 0.0 and (identity := labels.recognise(name, mass or 0.0)):
            usual = labels.known(identity, "pc") / system.pressure
            if not 1.0 / _MOST_TUNING < pc / usual < _MOST_TUNING:
                raise values.keywords["PCRIT"].fault(
                    f"of {name} is {pc:g}, and about {usual:.4g} in {system.flag} units ({system.names}). "
                    "Correct the unit."
                )


def _entries(values: Values, system: Units, equation: Equation) -> list[Entry]:
    """Return the components with what the equation needs, checked as a package document's are."""
    entries: list[Entry] = [{"name": name} for name in values.names]
    scales = {"molar_mass": 1.0, "tc": system.degree, "pc": system.pressure, "omega": 1.0}
    for key in (*scales, "omega_a", "omega_b"):
        usual = getattr(equation.family, key, None)
        for entry, value in zip(entries, values.numbers(_KEYWORDS[key]), strict=True):
            if value is not None and (usual is None or abs(value / usual - 1.0) > 1e-13):
                entry[key] = rounded(value * scales.get(key, 1.0), _DIGITS)
    try:
        parse({"compounds": entries})
    except InvalidInput as error:
        place, key = re.findall(r"\[(\d+)\]\.(\w+)", error.field)[0]
        keyword, name = values.keywords[_KEYWORDS[key]], values.names[int(place)]
        stated = name if key == "name" else values.numbers(keyword.name)[int(place)]
        raise keyword.fault(f"of {name!r:.80} cannot be {stated!r:.80} in a file in {system.flag} units.") from None
    return entries


def _add_extras(entries: list[Entry], values: Values, system: Units, notes: list[str]) -> None:
    """Add tb and vc. The equation needs neither, and files often hold a stand-in for one that is not known."""
    doubtful = []
    for entry, tb, vc, zc in zip(entries, *map(values.numbers, ("TBOIL", "VCRIT", "ZCRIT")), strict=True):
        ideal = R * entry["tc"] / entry["pc"]
        found = {"tb": (tb or 0.0) * system.degree, "vc": vc * system.molar_volume if vc else (zc or 0.0) * ideal}
        limits = {"tb": (0.4 * entry["tc"], entry["tc"]), "vc": (max(0.02 * ideal, 1e-5), min(1.5 * ideal, 0.03))}
        for key, value in found.items():
            if limits[key][0] < value < limits[key][1]:
                entry[key] = rounded(value, _DIGITS)
            elif value:
                doubtful.append(f"{'TBOIL' if key == 'tb' else 'VCRIT' if vc else 'ZCRIT'} of {entry['name']}")
    if doubtful:
        text = f"Set aside as impossible beside TCRIT and PCRIT: {some(doubtful, 'values')}."
        notes.append(caution("eclipse-set-aside", text))


def _add_amounts(entries: list[Entry], values: Values, notes: list[str]) -> None:
    name = next((name for name in ("ZI", "ZMFVD", "COMPVD") if name in values.keywords), None)
    if name is None:
        notes.append(note("eclipse-composition", "The file has no ZI, so the package has no composition of its own."))
        return
    if name == "ZI":
        given = values.numbers(name)
    else:  # a row of COMPVD ends with the phase and its saturation pressure
        depth, *given = values.first_row(name, len(entries) + (1 if name == "ZMFVD" else 3))[: len(entries) + 1]
        text = f"The composition is that of the first row of {name}, at a depth of {depth or 0:g}."
        notes.append(note("eclipse-composition", text))
    amounts = [amount or 0.0 for amount in given]
    if min(amounts) < 0.0 or not any(amounts):
        raise values.keywords[name].fault("must have a positive mole fraction, and no negative one.")
    if abs(sum(amounts) - 1.0) > 1e-4:
        notes.append(caution("eclipse-normalised", f"{name} sums to {sum(amounts):.6g}, and is normalised."))
    for entry, amount in zip(entries, amounts, strict=True):
        entry["amount"] = amount


def _add_shifts_and_heat_capacities(entries: list[Entry], values: Values, equation: Equation, notes: list[str]) -> None:
    estimated, seen = [], set()
    for entry, share in zip(entries, values.numbers("SSHIFT"), strict=True):
        family, tc, volume = equation.family, entry["tc"], R * entry["tc"] / entry["pc"]
        a, b = entry.get("omega_a", family.omega_a) * volume * R * tc, entry.get("omega_b", family.omega_b) * volume
        if share and abs(share) > NO_SHIFT:
            if not -10.0 < share < 1.0:
                raise values.keywords["SSHIFT"].fault(
                    f"of {entry['name']!r} is a share of the covolume, and cannot be {share:g}."
                )
            entry["shift"] = rounded(share * b, _DIGITS)
        identity = labels.recognise(entry["name"], entry["molar_mass"])
        if identity and identity.cas not in seen:
            seen.add(entry.setdefault("cas", identity.cas))
            continue
        estimated.append(entry["name"])
        if entry["molar_mass"] < labels.LIGHTEST_CUT or tc < 400.0:
            entry |= labels.light_lump_keys(tc)
        else:
            entry |= labels.cut_keys(entry, PureCubic(family, tc, a, b, equation.alpha(entry["omega"])))
    if estimated:
        text = (
            f"The file gives no ideal-gas heat capacities. Those of {some(estimated, 'components')} are estimated "
            "as for hydrocarbons, which affects H, S and Cp but not a flash at T and P."
        )
        notes.append(note("eclipse-heat-capacities", text))


def _eos(entries: list[Entry], equation: Equation, notes: list[str]) -> str:
    """Return the preset. Where pr78 would not give Eclipse's alpha, give each component its own."""
    preset = PRESETS[equation.preset]
    slopes = [equation.alpha(entry["omega"]).coefficients for entry in entries]
    if slopes == [preset.rule(preset.coefficients, Traits(entry["omega"])).coefficients for entry in entries]:
        return equation.preset
    for entry, (slope,) in zip(entries, slopes, strict=True):
        entry["alpha"] = [slope, 0.0, 0.0]
    text = "An ACF is between 0.49 and 0.491, where PRCORR and pr78 differ. pr-mc holds Eclipse's alphas exactly."
    notes.append(note("eclipse-alpha", text))
    return "pr-mc"


def _pairs(values: Values) -> list[dict[str, Any]]:
    names = values.names
    lower_triangle = [(names[j], names[i]) for i in range(len(names)) for j in range(i)]
    pairs = []
    for pair, kij in zip(lower_triangle, values.numbers("BIC", len(lower_triangle)), strict=True):
        if kij and abs(kij) > LARGEST_KIJ:
            raise values.keywords["BIC"].fault(f"of {' + '.join(pair)} cannot be {kij:g}.")
        pairs += [{"compounds": list(pair), "kij": kij}] if kij else []
    return pairs


def _description(deck: Deck, values: Values, system: Units, notes: list[str]) -> str:
    for name in filter(values.keywords.__contains__, TEMPERATURES):
        depth, given = values.first_row(name, 2) if name.endswith("VD") else (None, *values.numbers(name, 1))
        if given is None:
            continue
        if not T_MIN <= (T := (given + system.zero) * system.degree) <= T_MAX:
            raise values.keywords[name].fault(f"cannot be {given:g}.")
        if depth is not None:
            text = f"The reservoir temperature is that of the first row of {name}, at a depth of {depth:g}."
            notes.append(note("eclipse-temperature", text))
        return f"An Eclipse 300 fluid. {RESERVOIR_T_WORDS} {T:.12g} K."
    if deck.unopened:
        text = (
            f"No reservoir temperature was found. The SOLUTION section's {some(deck.unopened, 'files')} may hold one."
        )
        notes.append(note("eclipse-temperature", text))
    return "An Eclipse 300 fluid."


def _ignored(deck: Deck) -> Iterator[str]:
    if "PRLKCORR" in deck.ignored:
        text = "PRLKCORR asks for NeqSim's own alpha, which is not read. The package has that of PR, and other phases."
        yield serious("eclipse-other-alpha", text)
    if surface := [name for name in deck.ignored if name in _SURFACE_SET]:
        yield note("eclipse-ignored", f"The parameters for surface conditions are not used: {', '.join(surface)}.")
    if others := list(itertools.filterfalse(_SURFACE_SET.__contains__, deck.ignored)):
        more = f" and {len(others) - 60} more" if len(others) > 60 else ""
        yield note("eclipse-ignored", f"Ignored in the file: {', '.join(others[:60])}{more}.")
