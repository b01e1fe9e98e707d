"""Measured points from ThermoML, IUPAC's format, as XML or as the JSON of NIST's archive."""

import contextlib
import json
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, ParseError, SubElement

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from tieline.analysis.fit.reading.data_sets import Compound, Key, Record, Unusable, joined, measurement
from tieline.compounds.formula import molar_mass_of
from tieline.compounds.identity import Identity, find_by_inchi_keys
from tieline.files.quantities import ATMOSPHERE
from tieline.files.text import Content, read_text
from tieline.files.workbook import is_workbook
from tieline_api.errors import InvalidInput, NotAvailable
from tieline_api.fit import Measurements

_MOST_SETS, _MOST_COMPOUNDS, _MOST_ROWS, _MOST_IN_A_SET = 500, 200, 20_000, 30
_LIQUID = re.compile(r"Liquid( mixture \d)?|Solution( \d)?")
_FLUID, _AIR = "Fluid (supercritical or subcritical phases)", "Air at 1 atmosphere"
_FRACTIONS = {"Mole fraction": "mole", "Mass fraction": "mass"}
_STATE = {"Temperature, K": ("T", 1.0), "Pressure, kPa": ("P", 1e3)}
_PROPERTIES = {
    "Vapor or sublimation pressure, kPa": ("equilibrium", "P", 1e3),
    "Phase boundary pressure, kPa": ("equilibrium", "P", 1e3),
    "Boiling temperature at pressure P, K": ("equilibrium", "T", 1.0),
    "Normal boiling temperature, K": ("equilibrium", "T", 1.0),
    "Liquid-liquid equilibrium temperature, K": ("equilibrium", "T", 1.0),
    "Mole fraction": ("equilibrium", "", 1.0),
    "Mass fraction": ("equilibrium", "", 1.0),
    "Critical temperature, K": ("critical", "T", 1.0),
    "Critical pressure, kPa": ("critical", "P", 1e3),
    "Mass density, kg/m3": ("density", "density", 1.0),
    "Specific volume, m3/kg": ("density", "specific_volume", 1.0),
    "Amount density, mol/m3": ("density", "molar_density", 1.0),
    "Molar volume, m3/mol": ("density", "molar_volume", 1.0),
    "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol": ("mixing_enthalpy", "enthalpy", 1e3),
    "Activity coefficient": ("activity_coefficient", "gamma", 1.0),
}
"""Each with the family of points that it belongs to, its quantity and its factor to SI."""


def is_thermoml(content: Content) -> bool:
    data = content.data[:4000]
    head = data if isinstance(data, str) else data.replace(b"\0", b"").decode("ascii", "ignore")
    return not is_workbook(content) and bool(
        re.match(r'\W*(<(\?xml|!--|!DOCTYPE|(\w+:)?DataReport)|\{\s*"\w+"\s*:)', head)
    )


def read_thermoml(content: Content) -> Measurements:
    root, name = _document(content), content.name
    entries, sets = root.findall("Compound"), root.findall("PureOrMixtureData")
    if len(sets) > _MOST_SETS or len(entries) > _MOST_COMPOUNDS or len(root.findall("*/NumValues")) > _MOST_ROWS:
        raise InvalidInput(
            f"{name} may have {_MOST_SETS} data sets, {_MOST_COMPOUNDS} compounds and {_MOST_ROWS} points. Split it."
        )
    identities = {}
    with contextlib.suppress(NotAvailable):  # without the databases, names and CAS numbers still match
        identities = find_by_inchi_keys(_text(each, "sStandardInChIKey") for each in entries)
    compounds = {key: _compound(each, identities) for each in entries for key in _references(each)}
    records: list[Record] = []
    unused: dict[str, dict[str, None]] = defaultdict(dict)
    for place, each in enumerate(sets, 1):
        label = (each.findtext("nPureOrMixtureDataNumber") or "").strip()[:20] or str(place)
        try:
            records += _DataSet(each, label, compounds, unused).records()
        except Unusable as cause:
            unused[str(cause)][label] = None
        except InvalidInput as error:
            raise InvalidInput(f"{name}, data set {label}: {error}") from None
    points = []
    for record in joined(records):
        try:
            points.append(measurement(record, f"{name}, data set {'+'.join(record.sets)}, point {record.number}"))
        except Unusable as cause:
            unused[f"points {cause}"] |= dict.fromkeys(record.sets)
    notes = [f"{name}: left out {cause} (data set {', '.join(labels):.200})." for cause, labels in unused.items()]
    notes += [f"{name}: left out the data on reactions."] * (root.find("ReactionData") is not None)
    if not points:
        raise InvalidInput(f"{name} has no points that a package can be fitted to. {' '.join(notes):.1000}".strip())
    return Measurements(tuple(points), tuple(notes))


def _document(content: Content) -> Element:
    try:
        if b"{" in (head := content.data[:8] if isinstance(content.data, bytes) else content.data[:8].encode()):
            root = _as_element(Element("DataReport"), json.loads(read_text(content)))
        else:
            # Bytes say their own encoding. Editors that save them otherwise leave the declaration as it was.
            is_plain = isinstance(content.data, bytes) and b"\0" not in head and b"8859" in content.data[:100]
            root = fromstring(content.data if is_plain else read_text(content).lstrip(), forbid_dtd=True)
    except DefusedXmlException:
        raise InvalidInput(f"{content.name} has a DTD or entities, which ThermoML does not use. Remove them.") from None
    except InvalidInput:
        raise
    except (ParseError, ValueError, LookupError, RecursionError) as error:
        raise InvalidInput(f"{content.name} is not well-formed ThermoML: {error!s:.200}.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "DataReport" or root.find("Compound") is None:
        raise InvalidInput(f"{content.name} is neither a table nor ThermoML, which has a DataReport with compounds.")
    return root


def _as_element(element: Element, value: Any) -> Element:
    if not isinstance(value, dict):
        element.text = str(value)
        return element
    for tag, children in value.items():
        for child in () if tag == "tml_elements" else children if isinstance(children, list) else [children]:
            _as_element(SubElement(element, tag), child)
    return element


def _text(element: Element, path: str) -> str:
    return " ".join((element.findtext(path) or "").split())[:200]


def _references(element: Element | None) -> list[str]:
    """Return each way in which an element points to a compound."""
    paths = ("nCompIndex", "RegNum/nOrgNum", "RegNum/nCASRNum")
    return [f"{path} {text}" for path in paths if element is not None and (text := _text(element, path))]


def _compound(element: Element, identities: Mapping[str, Identity]) -> Compound:
    digits = _text(element, "RegNum/nCASRNum").replace("-", "")
    cas = f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}" if len(digits) > 4 else ""
    formula, molar_mass = _text(element, "sFormulaMolec"), None
    if identity := identities.get(_text(element, "sStandardInChIKey")):
        cas, molar_mass = cas or identity.cas, identity.molar_mass
    with contextlib.suppress(KeyError):
        molar_mass = molar_mass or molar_mass_of(formula)
    names = (_text(element, tag) for tag in ("sCommonName", "sIUPACName", "sCASName", "sStandardInChIKey"))
    return Compound(next(filter(None, names), cas or formula or "no name"), cas, molar_mass)


class _Quantity(NamedTuple):
    key: Key
    factor: float


class _DataSet:
    def __init__(
        self, element: Element, label: str, compounds: Mapping[str, Compound], unused: dict[str, dict[str, None]]
    ) -> None:
        self._element, self._label, self._known, self._unused = element, label, compounds, unused
        if any(len(element.findall(tag)) > _MOST_IN_A_SET for tag in ("Component", "Property", "Constraint")):
            raise InvalidInput(f"it may have {_MOST_IN_A_SET} each of components, properties and constraints.")
        own = {self._compound(each) for each in element.findall("Component")}
        # In the file's order, so that the data sets of one experiment agree.
        self._compounds = tuple(each for each in dict.fromkeys(compounds.values()) if each in own)
        paths = ("PhaseID/ePhase", "Property/PropPhaseID/ePropPhase")
        self._phases = {" ".join((each.text or "").split()) for path in paths for each in element.findall(path)}
        # A third liquid gets no part, which leaves its data set out.
        self._liquids = dict(zip(sorted(filter(_LIQUID.fullmatch, self._phases)), ("x", "second"), strict=False))

    def records(self) -> Iterator[Record]:
        properties = self._properties()
        if not properties:
            return
        if others := sorted(self._phases - {*self._liquids, "Gas", _FLUID, _AIR}):
            raise Unusable(f"measurements with the phase {others[0]!r:.80}")
        if self._element.find("AuxiliarySubstance") is not None:
            raise Unusable("measurements with an auxiliary substance")
        for family, own in properties.items():
            yield from self._records(family, own)

    def _properties(self) -> dict[str, dict[str, Element]]:
        """Return those that a fit can use, by family and number."""
        found: dict[str, dict[str, Element]] = defaultdict(dict)
        for each in self._element.findall("Property"):
            name = _text(each, ".//ePropName")
            if name not in _PROPERTIES:
                self._unused[repr(name)][self._label] = None
            elif each.find(".//Prediction") is not None:
                self._unused["predicted values"][self._label] = None
            elif _text(each, "ePresentation") not in ("", "Direct value, X") or not re.match(
                "Pure|$", _text(each, "eStandardState")
            ):
                self._unused[f"{name!r} relative to another state"][self._label] = None
            else:
                found[self._family(name, _text(each, "PropPhaseID/ePropPhase"))][_text(each, "nPropNumber")] = each
        return found

    def _family(self, name: str, phase: str) -> str:
        family = _PROPERTIES[name][0]
        roles = {self._liquids.get(each, each) for each in self._phases}
        if family == "equilibrium":
            if "second" in roles or name.startswith("Liquid-liquid"):
                return "liquid_liquid"
            if name in _FRACTIONS and not ("x" in roles and roles & {"Gas", _FLUID}):
                raise Unusable("compositions that are not of a liquid and its vapour, nor of two liquids")
            return "vapor_liquid"
        if family == "density" and len(roles - {_AIR}) > 1:
            return "saturated_density" if roles == {"x", "Gas"} and phase in self._liquids else "coexisting_density"
        return family

    def _records(self, family: str, properties: Mapping[str, Element]) -> Iterator[Record]:
        fixed = {Key("P"): ATMOSPHERE} if _AIR in self._phases else {}
        for each in self._element.findall("Constraint"):
            key, factor = self._condition(each, "Constraint", "eConstraintPhase", family)
            fixed[key] = factor * _number(each, "nConstraintValue")
        quantities = {
            ("Var", _text(each, "nVarNumber")): self._condition(each, "Variable", "eVarPhase", family)
            for each in self._element.findall("Variable")
        }
        for number, each in properties.items():
            name, method = _text(each, ".//ePropName"), each.find("Property-MethodID")
            _, quantity, factor = _PROPERTIES[name]
            if name in _FRACTIONS:
                key = self._fraction(name, method, _text(each, "PropPhaseID/ePropPhase"), family)
            else:
                key = Key(quantity, self._place(method) if quantity == "gamma" else 0)
            quantities["Prop", number] = _Quantity(key, factor)
            fixed |= {Key("P"): ATMOSPHERE} if name.startswith("Normal boiling") else {}
        for row, each in enumerate(self._element.findall("NumValues"), 1):
            values, is_measured = dict(fixed), False
            for cell in each:
                kind = "Var" if cell.tag == "VariableValue" else "Prop"
                if (found := quantities.get((kind, _text(cell, f"n{kind}Number")))) is None:
                    continue
                if cell.find("PropLimit") is not None:
                    self._unused["values that are only limits"][self._label] = None
                else:
                    values[found.key] = found.factor * _number(cell, f"n{kind}Value")
                    is_measured |= kind == "Prop"
            if is_measured:
                yield Record(family, self._compounds, values, [self._label], row)

    def _condition(self, element: Element, word: str, phase: str, family: str) -> _Quantity:
        name = _text(element, f"{word}ID/{word}Type/*")
        if name in _STATE:
            return _Quantity(Key(_STATE[name][0]), _STATE[name][1])
        if name not in _FRACTIONS:
            raise Unusable(f"measurements at a given {name!r:.80}")
        return _Quantity(self._fraction(name, element.find(f"{word}ID"), _text(element, f"*/{phase}"), family), 1.0)

    def _fraction(self, name: str, reference: Element | None, phase: str, family: str) -> Key:
        if family in ("vapor_liquid", "liquid_liquid", "saturated_density"):
            if not (role := self._liquids.get(phase, "y" if phase in ("Gas", _FLUID) else "")):
                raise Unusable("measurements whose composition is of no one phase")
            return Key(role, self._place(reference), _FRACTIONS[name])
        return Key("x", self._place(reference), _FRACTIONS[name])

    def _compound(self, reference: Element | None) -> Compound:
        for key in _references(reference):
            if key in self._known:
                return self._known[key]
        raise InvalidInput("it refers to a compound that the file does not list.")

    def _place(self, reference: Element | None) -> int:
        if (compound := self._compound(reference)) not in self._compounds:
            raise InvalidInput(f"{compound.name!r:.80} is not among its components.")
        return self._compounds.index(compound)


def _number(element: Element, tag: str) -> float:
    text = _text(element, tag)
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise InvalidInput(f"{tag} must be a number; got {text!r:.80}.")
