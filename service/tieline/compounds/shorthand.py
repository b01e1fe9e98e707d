"""What names mean in a plant. These overrule the database's synonyms, where "C1" is not methane."""

import re
import unicodedata

WATER_CAS = "7732-18-5"
OTHER_ELEMENTS = ("Co", "No", "Hf")
"""In just this case these need not be CO, NO and HF, and "No" heads a column of row numbers."""

_SPELLINGS = {
    "74-82-8": "ch4",
    "74-84-0": "c2h6",
    "74-98-6": "c3h8",
    "75-28-5": "ic4 i-c4 iso-c4 i-butane iso-butane ic4h10 i-c4h10",
    "106-97-8": "nc4h10 n-c4h10",
    "78-78-4": "ic5 i-c5 iso-c5 i-pentane iso-pentane ic5h12 i-c5h12",
    "109-66-0": "nc5h12 n-c5h12",
    "463-82-1": "neoc5 neo-c5 neo-pentane",
    "107-83-5": "ic6 i-c6 isohexane",
    "540-84-1": "ic8 i-c8 isooctane iso-octane",
    "287-92-3": "cc5 c-c5 cyc5 c-pentane",
    "110-82-7": "cc6 c-c6 cyc6 c-hexane",
    "96-37-7": "mcp m-c-pentane m-cyclopentane mc-c5 mcc5",
    "108-87-2": "mch m-c-hexane m-cyclohexane mc-c6 mcc6",
    "74-85-1": "c2= c2h4 ethylene",
    "115-07-1": "c3= propylene",
    "106-98-9": "1-c4= 1c4=",
    "115-11-7": "ic4= i-c4= isobutylene isobutene",
    "74-86-2": "c2h2 acetylene",
    "7727-37-9": "n2",
    "7782-44-7": "o2",
    "1333-74-0": "h2",
    "7440-59-7": "he",
    "7440-37-1": "ar",
    "630-08-0": "co",
    "124-38-9": "co2",
    "7783-06-4": "h2s",
    WATER_CAS: "h2o steam",
    "7664-41-7": "nh3",
    "7446-09-5": "so2",
    "463-58-1": "cos",
    "75-15-0": "cs2",
    "10102-43-9": "no",
    "10102-44-0": "no2",
    "10024-97-2": "n2o",
    "7647-01-0": "hcl",
    "7782-50-5": "cl2",
    "67-56-1": "meoh ch3oh",
    "64-17-5": "etoh c2h5oh",
    "64-19-7": "ch3cooh",
    "67-63-0": "ipa isopropanol",
    "107-21-1": "meg",
    "111-46-6": "deg",
    "112-27-6": "teg",
    "141-43-5": "mea",
    "111-42-2": "dea",
    "105-59-9": "mdea",
    "115-10-6": "dme",
    "1634-04-4": "mtbe",
}
CAS_OF_SHORTHAND = {spelling: cas for cas, spellings in _SPELLINGS.items() for spelling in spellings.split()}

_MIXTURES = re.compile(
    r"((natural|fuel|flue|sour|acid|sweet|rich|lean|wet|dry|sales|town|water|synthesis|petroleum) |bio|syn)?gas"
    r"|.*\b(oils?|fuel|spirits|naphtha|residue|fraction|cut)|air|lpg|lng|ngl|crude|condensate|petrol|gasoline|diesel"
    r"|keros[ei]ne|benzine?|ligroine?|petroleum( ether| benzine?)?|paraffins?|naphthenes?|olefins?|aromatics|wax|btx"
    r"|(but|pent|hex|hept|oct|non|dec)[ae]nes|xylenes|cresols"
    r"|liquid|vapou?r|inerts|lights|heavies|(light|heavy) ends|brine|[ns]ox|btex|[av]go|hfo|lco|fame|r[- ]?729"
)
_CARBON_NUMBER = re.compile(r"(n[- ]?)?c-?0*([1-9][0-9]{0,2})(?(1)(?:h([0-9]{1,4}))?)")
_CUT = re.compile(
    r".*\+|.*\bplus|n?c[0-9]+ ?(p|s|plus|(-|to|/|\.\.) ?n?c?[0-9]+)|(pc|pseudo|hypo|cut|frac|scn|nbp)[- ]?[0-9]+"
)


def normalised(name: str) -> str:
    """Return a name in lower case, with plain hyphens and digits, single spaces, and "sulf" for "sulph"."""
    plain = re.sub("[\u2010-\u2015\u2212]", "-", unicodedata.normalize("NFKC", name))
    return " ".join(plain.replace("_", " ").casefold().replace("sulph", "sulf").split())


def carbon_number(name: str) -> int | None:
    """Return the n of a name such as "C7", "nC7" or "n-C7H16"."""
    found = _CARBON_NUMBER.fullmatch(normalised(name))
    return int(found[2]) if found and found[3] in (None, str(2 * int(found[2]) + 2)) else None


def is_carbon_group(name: str) -> bool:
    """Whether the name is a bare carbon number from C4 up, which in an analysis also stands for all its isomers."""
    return (carbon_number(name) or 0) >= 4 and normalised(name).startswith("c")


def names_a_mixture(name: str) -> bool:
    """Whether the name is that of a cut, such as "C7+" or "C7-C12", or of a stream, such as "natural gas"."""
    key = normalised(name)
    return bool(_CUT.fullmatch(key) or _MIXTURES.fullmatch(key))
