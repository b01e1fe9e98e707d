"""From a package to an Eclipse 300 fluid file.

Eclipse takes any layout. NeqSim reads by lines, so the layout is the one that it needs.
"""

import math
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from tieline.compounds.acentric import edmister_boiling_point
from tieline.constants import T_MAX, T_MIN, R
from tieline.files.quantities import ATMOSPHERE, SIXTY_FAHRENHEIT
from tieline.models.cubic.pure import PureCubic
from tieline.package.eclipse.conventions import (
    EQUATIONS,
    LARGEST_KIJ,
    NO_SHIFT,
    PRCORR,
    RESERVOIR_T_WORDS,
    Equation,
    Units,
    units_named,
)
from tieline.package.eclipse.deck import KEYWORDS, MOST_COMPONENTS
from tieline.package.eclipse.labels import labels_for
from tieline.package.resolve.document import resolve
from tieline.package.resolved import ResolvedPackage
from tieline.package.wording import some
from tieline_api.eclipse import EclipseFile
from tieline_api.errors import NotAvailable, OutOfRange, Quantity
from tieline_api.inputs import number
from tieline_api.notices import caution, note, weightiest_first

_WIDTH = 78
_OMEGA_A_RANGE = (0.1, 1.5)


def write_eclipse(definition: Mapping[str, Any], *, T: float | None = None, units: str = "metric") -> EclipseFile:
    """Return a package as the keywords of a PROPS section, and what they cannot carry.

    What depends on temperature in the package but not in Eclipse is evaluated at `T`, so that both agree there.
    Without `T` it is the RTEMP of a fluid that was read from such a file, or else 60 degF.
    """
    system, package = units_named(units), resolve(definition)
    fluid = _Fluid(package)
    reservoir_T = _reservoir_temperature(package, T)
    T = reservoir_T or SIXTY_FAHRENHEIT
    labels = labels_for(package.compounds)
    warnings = weightiest_first((*fluid.losses(T, reservoir_T is not None, labels), *fluid.limits_of_neqsim(system)))
    about = (f"{package.name or 'A fluid'}, written by Tieline from the package {package.id}.", *warnings)
    blocks = [
        "\n".join(line for each in about for line in _comment(each)),
        f"FILEUNIT\n  {system.flag} /",  # the flag alone belongs to RUNSPEC
        _keyword("NCOMPS", [len(labels)]),
        f"EOS\n  {fluid.equation.name} /" + "\nPRCORR" * fluid.equation.has_prcorr,
        *([_keyword("RTEMP", [round(T / system.degree - system.zero, 9)])] if reservoir_T else []),
        _keyword("STCOND", [round(SIXTY_FAHRENHEIT / system.degree - system.zero, 9), ATMOSPHERE / system.pressure]),
        "\n".join(
            ["CNAMES", *(f"  {label!r}" if label.upper() in KEYWORDS else f"  {label}" for label in labels), "/"]
        ),
        *(_keyword(name, *zip(column, strict=True)) for name, column in _constants(package, system).items()),
        _keyword("OMEGAB", *zip(fluid.omega_b, strict=True)),
    ]
    reservoir, surface = fluid.at(T), fluid.at(SIXTY_FAHRENHEIT)
    blocks += [_keyword(name, *rows) for name, rows in reservoir.items()]
    # NeqSim would put SSHIFTS in the place of SSHIFT at every temperature. It stops reading a keyword at a comment.
    blocks += [
        _keyword(f"{name}S\n-- at the standard conditions", *rows)
        for name, rows in surface.items()
        if rows != reservoir[name]
    ]
    return EclipseFile("\n\n".join(blocks) + "\n", warnings)


class _Fluid:
    """A package in the terms of the Eclipse equation that is nearest to its own."""

    def __init__(self, package: ResolvedPackage) -> None:
        self._package, self._names = package, [each.name for each in package.compounds]
        self._pure = _require_fit(package)
        family = self._pure[0].family
        candidates = (each for each in (PRCORR, *EQUATIONS.values()) if each.family == family)
        self.equation = min(candidates, key=lambda each: (len(self._unlike(each)), each.preset != package.eos))
        self._volumes = [R * each.tc / each.pc for each in package.compounds]
        self.omega_b = [pure.b / volume for pure, volume in zip(self._pure, self._volumes, strict=True)]
        shifts = package.shifts.shifts if package.shifts else [None] * len(self._pure)
        self._shifts = [each.value if each else (0.0, 0.0) for each in shifts]

    def _unlike(self, equation: Equation) -> list[int]:
        """Return the places of the compounds whose alpha is not that of this equation."""
        alphas = (equation.alpha(each.omega) for each in self._package.compounds)
        return [
            place
            for place, (pure, alpha) in enumerate(zip(self._pure, alphas, strict=True))
            if any(abs(pure.alpha(Tr) - alpha(Tr)) > 1e-12 for Tr in (0.4, 0.75, 0.9, 1.5))
        ]

    def at(self, T: float) -> dict[str, list[list[float]]]:
        """Return the rows of the keywords that may stand for something that depends on temperature."""
        omega_a = [pure.ac / (volume * R * pure.tc) for pure, volume in zip(self._pure, self._volumes, strict=True)]
        for place in self._unlike(self.equation):
            compound = self._package.compounds[place]
            theirs = self.equation.alpha(compound.omega)(T / compound.tc)
            omega_a[place] *= self._pure[place].alpha(T / compound.tc) / max(theirs, 1e-300)
            if not _OMEGA_A_RANGE[0] <= omega_a[place] <= _OMEGA_A_RANGE[1]:
                at = Quantity("T", T, "K", f"{T:.5g} K")
                raise NotAvailable(
                    f"At {at} no OMEGAA makes Eclipse's alpha of {compound.name!r:.80} that of "
                    f"{self._package.eos}. Use pr78, pr76 or srk.",
                    "model.eos",
                    [at],
                )
        shares = ((a * T + b) / pure.b for (a, b), pure in zip(self._shifts, self._pure, strict=True))
        rows = {"OMEGAA": [[each] for each in omega_a], "SSHIFT": [[each or NO_SHIFT] for each in shares]}
        if len(self._pure) > 1:
            rows["BIC"] = [row[:i] for i, row in enumerate(self._kij(T)) if i]
        return rows

    def _kij(self, T: float) -> list[list[float]]:
        kij, predictions = self._package.kij.matrix.copy(), self._package.kij.predictions
        if predictions:
            pairs = list(predictions.ranges)
            within = [min(max(T, cold.T), hot.T) for cold, hot in predictions.ranges.values()]
            for (i, j), value in zip(pairs, predictions.model.kij(pairs, np.array(within))[0], strict=True):
                cold, hot = predictions.ranges[i, j]
                if not cold.T <= T <= hot.T:
                    edge = cold if cold.T > T else hot
                    s = edge.width * math.tanh((T - edge.T) / edge.width)
                    value = edge.value + s * (edge.slope + 0.5 * s * edge.curvature)
                if not abs(value) <= LARGEST_KIJ:  # it has a pole where an alpha passes through zero
                    pair = f"{self._names[i]} + {self._names[j]}"
                    at = Quantity("T", T, "K", f"{T:.5g} K")
                    raise OutOfRange(f"At {at} no constant can stand for the kij of {pair}. Give another T.", "T", [at])
                kij[i, j] = kij[j, i] = value
        rows: list[list[float]] = kij.tolist()
        return rows

    def losses(self, T: float, is_chosen: bool, labels: list[str]) -> Iterator[str]:
        package, names = self._package, self._names
        fixed = []
        if unlike := [names[place] for place in self._unlike(self.equation)]:
            fixed.append(f"the alpha of {package.eos} for {some(unlike, 'compounds')} (matched by OMEGAA)")
        if predictions := package.kij.predictions:
            fixed.append(f"the E-PPR78 kij of {some([f'{names[i]} + {names[j]}' for i, j in predictions.ranges])}")
        if sloping := [name for name, (slope, _) in zip(names, self._shifts, strict=True) if slope]:
            fixed.append(f"the volume shift of {some(sloping, 'compounds')}")
        at = Quantity("T", T, "K")
        for each in fixed:
            text = f"Eclipse cannot vary {each} with temperature. The file holds the value at {at}."
            yield note("eclipse-fixed-parameter", text)
        if fixed:
            advice = "" if is_chosen else " Give T to choose another, such as the reservoir's."
            text = f"The file gives this package's phases and densities at {at} only.{advice}"
            yield caution("eclipse-one-temperature", text, [at])
        if renamed := [f"{name} is {label}" for name, label in zip(names, labels, strict=True) if name != label]:
            yield note("eclipse-renamed", f"Eclipse takes plain names of up to 8 characters, so {', '.join(renamed)}.")
        for key, keyword in (("tb", "TBOIL"), ("vc", "VCRIT")):
            if without := [each.name for each in package.compounds if getattr(each, key) is None]:
                text = f"{keyword} of {some(without, 'compounds')} is estimated from the acentric factor."
                yield note("eclipse-estimated", text)
        yield note("eclipse-left-out", "The file carries no ideal-gas heat capacities and no parachors.")

    def limits_of_neqsim(self, system: Units) -> Iterator[str]:
        """Say where NeqSim 3.30 would read another fluid from this file, and give no sign of it."""
        is_tuned = any(abs(each / self.equation.family.omega_b - 1.0) > 1e-4 for each in self.omega_b)
        limits = {
            "takes every file to be in METRIC units": system.flag != "METRIC",
            "needs a composition, and this package has none": self._package.z is None,
            "takes RK to be PR": self.equation.name == "RK",
            "passes over OMEGAB, unless readWithPrOmegaB loads a PR fluid": is_tuned,
        }
        if found := [text for text, applies in limits.items() if applies]:
            yield note("eclipse-neqsim", f"NeqSim {'; it '.join(found)}.")


def _require_fit(package: ResolvedPackage) -> tuple[PureCubic, ...]:
    """Return the compounds on their cubic, if Eclipse has that cubic."""
    families = [each.family for each in EQUATIONS.values()]
    kij = package.kij.matrix
    if package.cubic is None or package.cubic.pure[0].family not in families:
        cause, field = f"the equation {package.eos}", "model.eos"
    elif package.gases:
        cause, field = "an activity model for the liquid", "model.liquid"
    elif package.activity or (kij != kij.T).any():
        cause, field = f"the mixing rule {package.mixing}", "model.mixing"
    elif len(kij) > MOST_COMPONENTS:
        cause, field = f"more than {MOST_COMPONENTS} compounds", "compounds"
    else:
        return package.cubic.pure
    raise NotAvailable(
        f"An Eclipse 300 file cannot hold {cause}. It holds PR and RK cubics with one kij for each pair.",
        field,
    )


def _reservoir_temperature(package: ResolvedPackage, T: float | None) -> float | None:
    if T is None:
        stated = re.search(rf"{re.escape(RESERVOIR_T_WORDS)} (\d+(?:\.\d+)?) K", package.description)
        if stated is None:
            return None
        T = float(stated[1])
    if not T_MIN <= (T := number(T, "T")) <= T_MAX:
        ends = Quantity("lowest_T", T_MIN, "K", f"{T_MIN:g}"), Quantity("highest_T", T_MAX, "K")
        got = Quantity("T", T, "K", f"{T:g}")
        raise OutOfRange(f"T must be from {ends[0]} to {ends[1]}; got {got}.", "T", [*ends, got])
    return T


def _constants(package: ResolvedPackage, system: Units) -> dict[str, list[float]]:
    compounds = package.compounds
    ideal = [R * each.tc / each.pc for each in compounds]
    # Eclipse needs a critical volume for its viscosities. Where none is known, take the Zc of Pitzer 1955.
    vc = [each.vc or max(0.291 - 0.08 * each.omega, 0.15) * v for each, v in zip(compounds, ideal, strict=True)]
    columns = {
        "MW": [each.molar_mass for each in compounds],
        "TCRIT": [each.tc / system.degree for each in compounds],
        "PCRIT": [each.pc / system.pressure for each in compounds],
        "ACF": [each.omega for each in compounds],
        "TBOIL": [
            (each.tb or edmister_boiling_point(each.tc, each.pc, each.omega)) / system.degree for each in compounds
        ],
        "VCRIT": [each / system.molar_volume for each in vc],
        "ZCRIT": [each / v for each, v in zip(vc, ideal, strict=True)],
    }
    return columns | ({} if package.z is None else {"ZI": package.z.tolist()})


def _keyword(name: str, *rows: Iterable[float]) -> str:
    return "\n".join([name, *(line for row in rows for line in _wrapped(f"{each + 0.0:.14g}" for each in row)), "/"])


def _wrapped(words: Iterable[str]) -> list[str]:
    return textwrap.wrap(" ".join(words), _WIDTH, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)


def _comment(text: str) -> list[str]:
    plain = text.encode("ascii", "backslashreplace").decode()
    return textwrap.wrap(plain, _WIDTH, initial_indent="-- ", subsequent_indent="-- ", break_on_hyphens=False)
