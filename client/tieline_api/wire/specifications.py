"""How the keywords of a flash are spelt as CAPE-OPEN specifications."""

PROPERTY_OF_KEYWORD = {
    "T": "temperature",
    "P": "pressure",
    "H": "enthalpy",
    "S": "entropy",
    "VF": "phaseFraction",
    "V": "volume",
    "U": "internalEnergy",
}


def phase_label_of(keyword: str) -> str:
    """Return the phase that the specification refers to."""
    return "Vapor" if keyword == "VF" else "Overall"
