"""Measured points from files: tables with what their captions say, and ThermoML."""
