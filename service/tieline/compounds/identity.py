"""Which compound a name, a CAS number, a formula or plant shorthand means."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from tieline.compounds import tables
from tieline.compounds.formula import as_formula, atoms, is_structural, molar_mass_of
from tieline.compounds.shorthand import (
    CAS_OF_SHORTHAND,
    OTHER_ELEMENTS,
    carbon_number,
    is_carbon_group,
    names_a_mixture,
    normalised,
)
from tieline.compounds.trade_names import (
    about_blend,
    is_code,
    is_refrigerant_number,
    meanings,
    names_by_cas,
    squeezed,
)
from tieline_api.errors import InvalidInput
from tieline_api.inputs import suggestion

_COMMON_FILES = (
    "Identifiers/chemical identifiers example user db.tsv",
    "Identifiers/chemical identifiers pubchem small.tsv",
    "Identifiers/Inorganic db.tsv",
)
_LARGE_FILE = "Identifiers/chemical identifiers pubchem large.tsv"
_FIRST_NAME = 7
"""The column at which a line's names begin: the IUPAC name, the common one, then synonyms."""

_CAS_NUMBER = re.compile(r"[0-9]{2,10}-[0-9]{2}-[0-9]")
_NORMAL = re.compile(r"^(n|normal)[- ]")
_LOCANTS = re.compile(r"^((cis|trans|alpha|beta|gamma|[omp]|[0-9,]+)-)+")
_WAY_OUT = (
    "For a petroleum fraction give any two of tb, sg and molar_mass; "
    "for any other compound give molar_mass, tc, pc, omega and cp_ig, or joback_groups and tb."
)


@dataclass(frozen=True)
class Identity:
    cas: str
    formula: str
    molar_mass: float
    smiles: str
    iupac_name: str
    name: str

    @classmethod
    def from_cells(cls, cells: Sequence[str]) -> "Identity":
        systematic, common = cells[_FIRST_NAME : _FIRST_NAME + 2]
        # Machine-made names, such as "tetrakis(fluoranyl)ethane", are ones that no simulator would match.
        iupac_name = common if re.search(r"^$|anyl|[$;]", systematic) else systematic
        return cls(cells[1], cells[2], float(cells[3]), cells[4], iupac_name, common)

    @property
    def is_normal_alkane(self) -> bool:
        return set(self.smiles) == {"C"}

    @property
    def is_wax(self) -> bool:
        """Whether this is an n-alkane from C23 up. These crack before they boil, and the tables extrapolate at odds."""
        return self.is_normal_alkane and len(self.smiles) >= 23

    def __str__(self) -> str:
        return f"{self.name} (CAS {self.cas})"


@dataclass(frozen=True)
class Match:
    identity: Identity
    certain: bool
    """False for a synonym, a formula or a bare carbon number, where the user may have meant something else."""


@dataclass(frozen=True)
class CompoundIndex:
    """The 4,700 common compounds. The other 70,000 are searched on disk, and only for a name that is not here."""

    by_cas: dict[str, Identity]
    by_name: dict[str, list[Identity]]
    by_synonym: dict[str, list[Identity]]
    by_formula: dict[frozenset[tuple[str, int]], list[Identity]]
    normal_alkanes: dict[int, Identity]


@tables.once
def common_compounds() -> CompoundIndex:
    index = CompoundIndex({}, defaultdict(list), defaultdict(list), defaultdict(list), {})
    for row in tables.bundled_rows("identities.csv"):
        index.by_cas[row["cas"]] = own = Identity(molar_mass=round(molar_mass_of(row["formula"]), 6), **row)
        for name in (own.name, own.iupac_name):
            index.by_name[name.lower()].append(own)
    for file in _COMMON_FILES:
        for line in tables.data_file("chemicals", file).read_text(encoding="utf-8").splitlines():
            cells = line.lower().replace("sulph", "sulf").split("\t")
            fresh = Identity.from_cells(line.split("\t", _FIRST_NAME + 2))
            identity = index.by_cas.setdefault(fresh.cas, fresh)
            for name in set(cells[_FIRST_NAME : _FIRST_NAME + 2]):
                index.by_name[name].append(identity)
            for name in cells[_FIRST_NAME + 2 :]:
                index.by_synonym[name].append(identity)
    for identity in index.by_cas.values():
        index.by_formula[frozenset(atoms(identity.formula).items())].append(identity)
        if identity.is_normal_alkane and tables.has_critical_point(identity.cas):
            index.normal_alkanes[len(identity.smiles)] = identity
    return index


@tables.once
def _squeezed_names() -> dict[str, list[Identity]]:
    names: dict[str, list[Identity]] = defaultdict(list)
    for name, identities in common_compounds().by_name.items():
        names[squeezed(name)] += identities
    return dict(names)


@tables.once
def _families() -> dict[str, list[Identity]]:
    """The isomers by their name without its locants, such as "cresol"."""
    families: dict[str, list[Identity]] = defaultdict(list)
    for name, identities in common_compounds().by_name.items():
        if (stem := _LOCANTS.sub("", name)) != name:
            families[stem] += identities
    return dict(families)


@tables.once
def _handbook_names() -> dict[str, set[str]]:
    """The CAS numbers by the names in the property tables, which are far cleaner than the synonyms."""
    names = defaultdict(set)
    for table in (tables.PSRK, tables.CRC_CRITICAL, tables.PASSUT_DANNER, tables.YAWS_CRITICAL, tables.CRC_INORGANIC):
        for cas, record in table.records().items():
            names[record.split("\t", 2)[1].strip().lower()].add(cas)
    return dict(names)


def find_plainly(name: str, *, rare: bool = True) -> Identity | None:
    """Return the common compound that has this as its own name, its CAS number or its shorthand.

    Other abbreviations are left out, since a cut may well be called "F2" or "HF".
    """
    key, index = normalised(name), common_compounds()
    if (carbons := carbon_number(key)) is not None:
        return index.normal_alkanes.get(carbons)
    numbered = meanings(key) if is_refrigerant_number(key) else {}
    cas = CAS_OF_SHORTHAND.get(key) or (next(iter(numbered)) if list(numbered.values()) == [True] else key)
    if cas in index.by_cas or _CAS_NUMBER.fullmatch(cas):
        return find_by_cas(cas) if rare else index.by_cas.get(cas)
    named = _best(index.by_name.get(key, ()))
    if not named and _NORMAL.match(key):
        named = [each for each in _best(index.by_name.get(_NORMAL.sub("", key), ())) if each.is_normal_alkane]
    return named[0] if len(named) == 1 else None


def find_by_cas(cas: str) -> Identity | None:
    if cas in common_compounds().by_cas:
        return common_compounds().by_cas[cas]
    lines = tables.search_file("chemicals", _LARGE_FILE, f"\t{cas}\t")
    return next((Identity.from_cells(cells) for cells in lines if cells[1] == cas), None)


def find_by_inchi_keys(keys: Iterable[str]) -> dict[str, Identity]:
    """Return the compounds that have these standard InChI keys, in one pass over the files."""
    wanted, found = {key.encode() for key in keys if key}, {}
    for file in (*_COMMON_FILES, _LARGE_FILE):
        with tables.data_file("chemicals", file).open("rb") as lines:
            for line in lines if wanted else ():
                if (key := line.split(b"\t", _FIRST_NAME)[_FIRST_NAME - 1]) in wanted:
                    found[key.decode()] = Identity.from_cells(line.decode().rstrip("\r\n").split("\t"))
                    wanted.remove(key)
    return found


def identify(name: str, field: str = "name") -> Match:
    """Return the one compound that `name` means, or raise `InvalidInput` with the near or the competing ones."""
    listed = meanings(name)
    if not listed and (identity := find_plainly(name)):
        return Match(identity, certain=not is_carbon_group(name))
    if not listed and (reason := _why_no_compound(name)):
        raise InvalidInput(f"{field}: {name!r:.80} {reason}", field)
    candidates = candidates_for(name)
    if len(candidates) == 1 and (listed or spells_out(name, candidates[0])):
        return Match(candidates[0], certain=all(listed.values()) and name.strip() not in OTHER_ELEMENTS)
    more = f" and {len(candidates) - 12} more" if len(candidates) > 12 else ""
    named = "; ".join(map(str, candidates[:12])) + more
    if candidates and not listed and _is_a_bare_code(name, candidates[0]):
        raise InvalidInput(
            f"{field}: {name!r:.80} is an abbreviation or a code with no settled meaning. Catalogues list it under "
            f"{named}. Give the name or the CAS number.",
            field,
        )
    if len(candidates) == 1:
        return Match(candidates[0], certain=False)
    if candidates:
        raise InvalidInput(
            f"{field}: {name!r:.80} is ambiguous. It could be {named}. Give the name or the CAS number.", field
        )
    raise InvalidInput(f"{field}: no compound is known as {name!r:.80}.{_near_names(name)} {_WAY_OUT}", field)


def _why_no_compound(name: str) -> str | None:
    if names_a_mixture(name):
        return (
            "names a mixture or a cut, not one compound. List its compounds, or make it a "
            "pseudo-component with any two of tb, sg and molar_mass."
        )
    if normalised(name) in ("sulfur", "sulphur", "7704-34-9"):
        return (
            "is an element whose vapour is a reacting mixture of S2 to S8, which no model here describes, so no "
            "compound is known by that name."
        )
    if is_refrigerant_number(name):
        return about_blend(name) or "is no refrigerant number that is known here. Give the name or the CAS number."
    return None


def _is_a_bare_code(name: str, identity: Identity) -> bool:
    is_formula = atoms(as_formula(name)) == atoms(identity.formula) or name.lower() == identity.formula.lower()
    return is_code(name) and carbon_number(name) is None and not (is_formula or re.search("ch[23]", name.lower()))


def spells_out(name: str, identity: Identity) -> bool:
    """Whether a name that fits this compound is one of its own, and no loose synonym."""
    key = normalised(name)
    if carbon_number(key) is not None:
        return not is_carbon_group(key)
    own = {squeezed(normalised(each)) for each in (identity.name, identity.iupac_name)}
    written = {squeezed(_NORMAL.sub(start, key)) for start in ("", "1-")}
    return bool(written & own) or identity.cas in _handbook_names().get(key, ())


def numbers_for(name: str) -> dict[str, bool]:
    """Return the CAS numbers that a name could mean, each with whether the name is its own. Nothing is scanned."""
    key, index = normalised(name), common_compounds()
    if _CAS_NUMBER.fullmatch(key) or names_a_mixture(key) or is_refrigerant_number(key):
        return {}
    if plain := find_plainly(name, rare=False):
        return {plain.cas: True}
    if named := [each.cas for each in index.by_name.get(key, ())] or _handbook_names().get(key):
        return dict.fromkeys(named, True)
    found = (*index.by_synonym.get(key, ()), *_squeezed_names().get(squeezed(key), ()))
    return {each.cas: own for each in found if (own := spells_out(name, each)) or not _is_a_bare_code(name, each)}


def candidates_for(name: str) -> list[Identity]:
    key, index = normalised(name), common_compounds()
    if listed := meanings(name):
        return list(filter(None, map(find_by_cas, listed)))
    if (carbons := carbon_number(key)) is not None:
        lines = tables.search_file("chemicals", _LARGE_FILE, f"\t{'C' * carbons}\t")
        return _best(each for cells in lines if (each := Identity.from_cells(cells)).is_normal_alkane)
    formula = as_formula(name)
    counts = frozenset(atoms(formula).items())
    isomers = _best(index.by_formula.get(counts, ())) if counts else []
    # The synonyms file a formula under one of its isomers, so they settle only a structural one.
    if isomers and not is_structural(formula):
        return isomers
    if key in index.by_name:
        return _best(index.by_name[key])
    if tabulated := _best(filter(None, map(find_by_cas, sorted(_handbook_names().get(key, ()))))):
        return tabulated
    # An element or a mineral that the index lacks turns up among the synonyms of its compounds: sulfur under H2S.
    if _handbook_names().get(key, set()) & tables.CRC_INORGANIC.records().keys():
        return []
    respaced = [each for each in _squeezed_names().get(squeezed(key), ()) if tables.has_critical_point(each.cas)]
    found = _best(respaced or index.by_synonym.get(key, ())) or isomers or _rare_compounds(key)
    return found or (family if len(family := _best(_families().get(key, ()))) > 1 else [])


def _rare_compounds(key: str) -> list[Identity]:
    lines = list(tables.search_file("chemicals", _LARGE_FILE, f"\t{key}"))
    for columns in (slice(_FIRST_NAME, _FIRST_NAME + 2), slice(_FIRST_NAME + 2, None)):
        if found := [Identity.from_cells(cells) for cells in lines if key in map(str.lower, cells[columns])]:
            return _best(found)
    return []


def _best(identities: Iterable[Identity]) -> list[Identity]:
    """Drop repeats, and compounds without critical constants if any has them. The best known come first."""
    distinct = list(dict.fromkeys(identities))
    usable = [identity for identity in distinct if tables.has_critical_point(identity.cas)] or distinct
    return sorted(usable, key=lambda each: [each.cas not in table.records() for table in tables.CRITICAL_TABLES])


def _near_names(name: str) -> str:
    """Suggest from the compounds that plants handle first, since the long tail has a near miss for anything."""
    known, alkanes = common_compounds().by_cas, common_compounds().normal_alkanes
    everyday = [known[cas].name for table in (tables.HEOS, tables.CHEMSEP) for cas in table.records() if cas in known]
    everyday += [f"n-{alkane.name}" for carbons, alkane in alkanes.items() if 4 <= carbons <= 30]
    everyday += [each for names in (CAS_OF_SHORTHAND, *names_by_cas().values()) for each in names if len(each) > 5]
    return suggestion(name, everyday) or suggestion(name, (identity.name for identity in known.values()))
