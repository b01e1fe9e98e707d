"""The units that a form offers for each kind of quantity. Many more can be typed."""

USUAL_UNITS = {
    "temperature": ("K", "degC", "degF", "degR"),
    "pressure": ("Pa", "kPa", "MPa", "mbar", "bar", "atm", "psia", "mmHg", "kgf/cm2", "kPag", "barg", "psig"),
    "molar_mass": ("g/mol", "kg/kmol", "lb/lbmol"),
    "molar_energy": ("J/mol", "kJ/mol", "kJ/kmol", "kcal/mol", "Btu/lbmol"),
    "molar_entropy": ("J/(mol K)", "kJ/(kmol K)", "cal/(mol K)", "Btu/(lbmol degR)"),
    "molar_volume": ("m3/mol", "m3/kmol", "L/mol", "cm3/mol", "ft3/lbmol"),
    "density": ("kg/m3", "g/cm3", "lb/ft3"),
    "molar_flow": ("mol/s", "kmol/s", "kmol/h", "lbmol/h", "Sm3/h@15degC", "Nm3/h@0degC", "MMscfd@60degF"),
    "mass_flow": ("kg/s", "kg/h", "t/h", "lb/h"),
    "power": ("W", "kW", "MW", "hp", "kJ/h", "kcal/h", "Btu/h", "MMBtu/h"),
    "conductance": ("W/K", "kW/K", "Btu/(h degR)"),
    "volume_flow": ("m3/s", "m3/h", "ft3/h"),
    "speed": ("m/s", "ft/s"),
    "length": ("m", "ft"),
    "mass_energy": ("J/kg", "kJ/kg", "MJ/kg", "kcal/kg", "Btu/lb"),
    "mass_entropy": ("J/(kg K)", "kJ/(kg K)", "kcal/(kg K)", "Btu/(lb degR)"),
    "mass_volume": ("m3/kg", "cm3/g", "ft3/lb"),
    "viscosity": ("Pa s", "mPa s", "uPa s", "cP", "lb/(ft h)"),
    "thermal_conductivity": ("W/(m K)", "mW/(m K)", "Btu/(h ft degR)"),
    "surface_tension": ("N/m", "mN/m", "dyn/cm"),
    "temperature_difference": ("K", "degC", "degF"),
    "pressure_difference": ("Pa", "kPa", "MPa", "mbar", "bar", "psi"),
}
"""By the keys of `quantities.KINDS`. The first of each is the unit used inside."""
