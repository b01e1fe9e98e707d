"""The data files of `chemicals` and `thermo`, read directly.

Importing those libraries loads pandas, and their name search holds the interpreter for seconds.
"""

import csv
import functools
import importlib.util
import json
import math
import mmap
import re
import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any, TypeVar

from tieline_api.errors import NotAvailable

Loaded = TypeVar("Loaded")
Row = Mapping[str, float]
_HEADER = "CAS"


def once(load: Callable[[], Loaded]) -> Callable[[], Loaded]:
    """Cache a loader so that threads which ask together share one load."""
    cached, lock = functools.cache(load), threading.Lock()

    @functools.wraps(load)
    def shared() -> Loaded:
        with lock:
            return cached()

    return shared


def data_file(library: str, relative: str) -> Path:
    """Return the path of a file that an installed library ships."""
    try:
        spec = importlib.util.find_spec(library)
    except (ImportError, ValueError):
        spec = None
    if spec is None or spec.origin is None or not (path := Path(spec.origin).parent / relative).is_file():
        raise NotAvailable(
            f"Looking up data needs {relative!r} of the library {library!r}, which is not installed. "
            "Reinstall tieline, or use a frozen package."
        )
    return path


def search_file(library: str, relative: str, text: str, any_case: bool = True) -> Iterator[list[str]]:
    """Yield the cells of the lines that contain `text`, without keeping the file. Case is that of ASCII."""
    needle = text.lower().encode()
    with data_file(library, relative).open("rb") as file:
        if any_case and needle != needle.upper():
            lines: Iterator[bytes] = (line for line in file if needle in line.lower())
        else:
            lines = _lines_with(file.fileno(), text.encode())
        for line in lines:
            yield line.decode().rstrip("\r\n").split("\t")


def search_number(relative: str, cas: str) -> Iterator[list[str]]:
    """Yield the cells of the lines that begin with this CAS number, in a file of `chemicals` that may repeat it."""
    return (cells for cells in search_file("chemicals", relative, cas) if cells[0].strip() == cas)


def _lines_with(descriptor: int, needle: bytes) -> Iterator[bytes]:
    """Ten times as fast as a search that ignores the letter case."""
    with mmap.mmap(descriptor, 0, access=mmap.ACCESS_READ) as content:
        while (place := content.find(needle)) >= 0 and content.tell() < len(content):
            content.seek(content.rfind(b"\n", 0, place) + 1)
            yield content.readline()


def _bundled(name: str) -> str:
    return (files("tieline.compounds") / "data" / name).read_text(encoding="utf-8")


def bundled_rows(name: str) -> list[dict[str, str]]:
    """Return the rows of one of Tieline's own tables."""
    return list(csv.DictReader(_bundled(name).splitlines()))


@once
def _added_fluids() -> dict[str, Any]:
    """The reference equations that CoolProp has and that `thermo` lacks or has in an older form."""
    return dict(json.loads(_bundled("reference_fluids.json")))


def _added_constants(columns: list[str]) -> Iterator[str]:
    for cas, fluid in _added_fluids().items():
        cells = {_HEADER: cas, "ID": fluid["name"], "name": fluid["name"]} | fluid["constants"]
        yield "\t".join(str(cells.get(column, "")) for column in columns)


def json_file(library: str, relative: str) -> Any:
    return json.loads(data_file(library, relative).read_bytes())


@dataclass(frozen=True)
class Table:
    """Numbers by CAS number and column. A column without a value is absent from its row."""

    source: str
    records: Callable[[], Mapping[str, str]]
    parse: Callable[[str], Row]

    def row(self, cas: str) -> Row:
        record = self.records().get(cas)
        return {} if record is None else self.parse(record)

    def source_of(self, cas: str) -> str:
        added = _added_fluids().get(cas) if self is HEOS else None
        return f"reference equation of state ({added['reference']}, in CoolProp)" if added else self.source


def _tab_separated(source: str, relative: str, added: Callable[[list[str]], Iterator[str]] | None = None) -> Table:
    @once
    def records() -> dict[str, str]:
        lines = data_file("chemicals", relative).read_text(encoding="utf-8").splitlines()
        lines += added(lines[0].split("\t")) if added else ()
        return {_HEADER: lines[0]} | {
            _with_hyphens(line.partition("\t")[0].strip()): line for line in lines[1:] if line
        }

    def parse(record: str) -> Row:
        cells = zip(records()[_HEADER].split("\t")[1:], record.split("\t")[1:], strict=False)
        return {column: value for column, cell in cells if math.isfinite(value := _number(cell))}

    return Table(source, records, parse)


def _with_hyphens(cas: str) -> str:
    return f"{cas[:-3]}-{cas[-3:-1]}-{cas[-1]}" if cas.isdigit() else cas


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan


@once
def _chemsep_records() -> dict[str, str]:
    blocks = data_file("chemicals", "Misc/ChemSep8.32.xml").read_text(encoding="utf-8").split("<compound>")
    return {found[1]: block for block in blocks if (found := re.search(r'<CAS [^>]*value="([^"]+)"', block))}


# Column, and the factor from ChemSep's kmol to mol.
_CHEMSEP_TAGS = {
    "CriticalTemperature": ("Tc", 1),
    "CriticalPressure": ("Pc", 1),
    "CriticalVolume": ("Vc", 1000),
    "AcentricityFactor": ("omega", 1),
    "NormalBoilingPointTemperature": ("Tb", 1),
    "NormalMeltingPointTemperature": ("Tm", 1),
    "SpecificGravity": ("sg", 1),
    "HeatOfFormation": ("Hfg", 1000),
    "AbsEntropy": ("S0g", 1000),
    "HeatOfFusionAtMeltingPoint": ("Hfus", 1000),
}
_CHEMSEP_FITS = {
    "IdealGasHeatCapacityCp": "Cp",
    "LiquidHeatCapacityCp": "Cpl",
    "VaporPressure": "Psat",
    "HeatOfVaporization": "Hvap",
    "LiquidDensity": "Density",
    "LiquidViscosity": "liquid_viscosity",
    "VaporViscosity": "vapor_viscosity",
    "LiquidThermalConductivity": "liquid_conductivity",
    "VaporThermalConductivity": "vapor_conductivity",
    "SurfaceTension": "surface_tension",
}


@functools.lru_cache(maxsize=16)
def _parse_chemsep(record: str) -> Row:
    def values(text: str) -> dict[str, str]:
        return dict(re.findall(r'<(\w+) [^>]*value="([^"]*)"', text))

    given = values(record)
    row = {column: _number(given[tag]) / per for tag, (column, per) in _CHEMSEP_TAGS.items() if tag in given}
    for element, prefix in _CHEMSEP_FITS.items():
        if fit := re.search(f"<{element} .*?</{element}>", record, re.DOTALL):
            row |= {f"{prefix}_{tag}": _number(cell) for tag, cell in values(fit[0]).items()}
    return row


HEOS = _tab_separated("reference equation of state (REFPROP)", "Misc/heos_constants.tsv", _added_constants)
CHEMSEP = Table("ChemSep 8.32 (Kooijman and Taylor)", _chemsep_records, _parse_chemsep)
PSRK = _tab_separated("PSRK (Horstmann et al. 2005)", "Critical Properties/Appendix to PSRK Revision 4.tsv")
PINA_MARTINEZ = _tab_separated("Pina-Martinez et al.", "Critical Properties/DIPPRPinaMartines.tsv")
CRC_CRITICAL = _tab_separated("CRC Handbook", "Critical Properties/CRCCriticalOrganics.tsv")
IUPAC = _tab_separated("IUPAC critical data series", "Critical Properties/IUPACOrganicCriticalProps.tsv")
MATHEWS = _tab_separated("Mathews 1972", "Critical Properties/Mathews1972InorganicCriticalProps.tsv")
PASSUT_DANNER = _tab_separated("Passut and Danner 1973", "Critical Properties/PassutDanner1973.tsv")
YAWS_CRITICAL = _tab_separated("Yaws", "Critical Properties/Yaws Collection.tsv")

CRC_ORGANIC = _tab_separated("CRC Handbook", "Misc/Physical Constants of Organic Compounds.csv")
CRC_INORGANIC = _tab_separated("CRC Handbook", "Misc/Physical Constants of Inorganic Compounds.csv")
CRC_FUSION = _tab_separated("CRC Handbook", "Phase Change/CRC Handbook Heat of Fusion.tsv")
YAWS_BOILING = _tab_separated("Yaws", "Phase Change/Yaws Boiling Points.tsv")
COMMON_CHEMISTRY = "CAS Common Chemistry"
WEBBOOK = _tab_separated("NIST WebBook", "Misc/webbook_constants.tsv")

ATCT = _tab_separated("Active Thermochemical Tables 1.112", "Reactions/ATcT 1.112 (g).tsv")
CRC_STANDARD = _tab_separated(
    "CRC Handbook", "Heat Capacity/CRC Standard Thermodynamic Properties of Chemical Substances.tsv"
)
API_FORMATION = _tab_separated("API Technical Data Book", "Reactions/API TDB Albahri Hf (g).tsv")
JANAF = _tab_separated("JANAF 1998", "Reactions/JANAF_1998.tsv")
YAWS_FORMATION = _tab_separated("Yaws", "Reactions/Yaws Hf S0 (g).tsv")

TRC = _tab_separated(
    "TRC (Frenkel et al. 1994)", "Heat Capacity/TRC Thermodynamics of Organic Compounds in the Gas State.tsv"
)
POLING = _tab_separated("Poling et al. 2001", "Heat Capacity/PolingDatabank.tsv")

_PERRY, _VDI = "Perry's Handbook, 8th edition", "VDI Heat Atlas (PPDS)"
WAGNER_POLING = _tab_separated(POLING.source, "Vapor Pressure/Wagner Collection Poling.tsv")
ANTOINE_POLING = _tab_separated(POLING.source, "Vapor Pressure/Antoine Collection Poling.tsv")
MCGARRY = _tab_separated("McGarry 1983", "Vapor Pressure/Wagner Original McGarry.tsv")
PERRY_PRESSURE = _tab_separated(_PERRY, "Vapor Pressure/Table 2-8 Vapor Pressure of Inorganic and Organic Liquids.tsv")
PERRY_HEAT = _tab_separated(
    _PERRY, "Phase Change/Table 2-150 Heats of Vaporization of Inorganic and Organic Liquids.tsv"
)
PERRY_DENSITY = _tab_separated(_PERRY, "Density/Perry Parameters 105.tsv")
VDI_PRESSURE = _tab_separated(_VDI, "Vapor Pressure/VDI PPDS Boiling temperatures at different pressures.tsv")
VDI_HEAT = _tab_separated(_VDI, "Phase Change/VDI PPDS Enthalpies of vaporization.tsv")
VDI_DENSITY = _tab_separated(_VDI, "Density/VDI PPDS Density of Saturated Liquids.tsv")

PERRY_LIQUID_CP = _tab_separated(_PERRY, "Heat Capacity/Perry_Table_2-153_DIPPR_100.tsv")
CRC_MOLTEN = _tab_separated("CRC Handbook", "Density/CRC Inorganics densties of molten compounds and salts.tsv")
CRC_LIQUID_VOLUME = _tab_separated("CRC Handbook", "Density/CRC Liquid Inorganic Constant Densities.tsv")

_CONDUCTIVITY = "Thermal Conductivity"
PERRY_TRANSPORT = {
    key: _tab_separated(_PERRY, f"{name}.tsv")
    for key, name in {
        "liquid_viscosity": "Viscosity/Table 2-313 Viscosity of Inorganic and Organic Liquids",
        "vapor_viscosity": "Viscosity/Table 2-312 Vapor Viscosity of Inorganic and Organic Substances",
        "liquid_conductivity": f"{_CONDUCTIVITY}/Table 2-315 {_CONDUCTIVITY} of Inorganic and Organic Liquids",
        "vapor_conductivity": f"{_CONDUCTIVITY}/Table 2-314 Vapor {_CONDUCTIVITY} of Inorganic and Organic Substances",
    }.items()
}
VDI_TRANSPORT = {
    key: _tab_separated(_VDI, f"{name}.tsv")
    for key, name in {
        "liquid_viscosity": "Viscosity/VDI PPDS Dynamic viscosity of saturated liquids polynomials",
        "vapor_viscosity": "Viscosity/VDI PPDS Dynamic viscosity of gases polynomials",
        "liquid_conductivity": f"{_CONDUCTIVITY}/VDI PPDS Thermal conductivity of saturated liquids",
        "vapor_conductivity": f"{_CONDUCTIVITY}/VDI PPDS Thermal conductivity of gases",
        "surface_tension": "Interface/VDI PPDS surface tensions",
    }.items()
}
VISWANATH = _tab_separated("Viswanath and Natarajan 1989", "Viscosity/Viswanath Natarajan Dynamic 3 term.tsv")
JASPER = _tab_separated("Jasper 1972", "Interface/Jasper-Lange.tsv")

CRITICAL_TABLES = (HEOS, CHEMSEP, PINA_MARTINEZ, PSRK, CRC_CRITICAL, IUPAC, MATHEWS, PASSUT_DANNER, YAWS_CRITICAL)
"""Best first."""


@once
def reference_fits() -> dict[str, dict[str, Any]]:
    """By CAS number and property, the polynomials that `thermo` fitted to the reference equations of state."""
    wanted = ["HeatCapacityGas", "HeatCapacityLiquid", "VaporPressure", "EnthalpyVaporization", "VolumeLiquid"]
    wanted += ["ViscosityLiquid", "ViscosityGas", "ThermalConductivityLiquid", "ThermalConductivityGas"]
    fits = {
        cas: {
            name: form.get("HEOS_FIT") or form["REFPROP_FIT"]
            for name in (*wanted, "SurfaceTension")
            for form in properties.get(name, {}).values()
        }
        for cas, properties in json_file("thermo", "Misc/refprop_correlations.json").items()
    }
    return fits | {cas: fits.get(cas, {}) | fluid["fits"] for cas, fluid in _added_fluids().items()}


def common_chemistry(cas: str) -> Row:
    """Return those of Tm, Tb and the liquid's volume Vml that CAS Common Chemistry has. It is too large to keep."""
    cells = next(search_number("Misc/common_chemistry_data.tsv", cas.replace("-", "")), [])
    return {column: float(cell) for column, cell in zip(("Tm", "Tb", "Vms", "Vml"), cells[1:], strict=False) if cell}


def has_critical_point(cas: str) -> bool:
    return any({"Tc", "Pc"} <= table.row(cas).keys() for table in CRITICAL_TABLES)
