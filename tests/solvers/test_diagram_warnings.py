"""The warnings of diagrams have codes, and carry what they quote."""

import tieline


def spelt(result):
    """Return each warning by its code, with its quantities in bar and degC."""

    def spell(quantity):
        return f"{quantity.value / 1e5:g} bar" if quantity.unit == "Pa" else f"{quantity.value - 273.15:g} degC"

    return {warning.code: warning.in_units(spell) for warning in result.warnings}


def test_the_limits_of_a_diagram_can_be_read_in_other_units():
    package = tieline.Package.from_dict({"compounds": ["methane", "propane"]})
    assert spelt(package.binary_diagram(T=300, max_pressure=5e6))["open-diagram"].endswith("limit of 50 bar.")
    assert spelt(package.binary_diagram(T=400, max_pressure=5e6))["empty-diagram"].endswith("up to 50 bar.")
    above = spelt(package.pt_projection(min_temperature=373.15, max_pressure=5e6))
    assert above["empty-diagram"] == "No line was found above 100 degC and below 50 bar."
    assert "no-type" in above
