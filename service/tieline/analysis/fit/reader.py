"""Reading measured points from a file."""

from tieline.analysis.fit.reading.tables import read_points
from tieline.analysis.fit.reading.thermoml import is_thermoml, read_thermoml
from tieline.files.text import Source, load
from tieline_api.errors import InvalidInput
from tieline_api.fit import Measurements


def read_measurements(source: Source) -> Measurements:
    """Return the points of a CSV file, a workbook or a ThermoML file in SI units. A table must give its units."""
    try:
        content = load(source)
        return read_thermoml(content) if is_thermoml(content) else read_points(content)
    except InvalidInput as error:
        raise InvalidInput(str(error), "data", quantities=error.quantities) from None
