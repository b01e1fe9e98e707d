"""Ethanol + water at 101.3 kPa, made up to lie near the measured curve."""

from tieline.analysis.fit import read_measurements
from tieline.files.text import Content

ETHANOL_WATER = {"compounds": ["ethanol", "water"], "model": {"liquid": "nrtl"}}
BY_WATER = (
    "T/K,P/kPa,x1,y1\n368.7,101.3,0.98,0.83\n362.2,101.3,0.93,0.61\n357.3,101.3,0.83,0.49\n353.9,101.3,0.60,0.39\n"
)
BY_WATER += "351.9,101.3,0.32,0.26\n"
BY_ETHANOL = "T/K,x1,y1\n368.7,0.02,0.17\n362.2,0.07,0.39\n357.3,0.17,0.51\n353.9,0.40,0.61\n351.9,0.68,0.74\n"


def read(text):
    return read_measurements(Content(text, "vle.csv"))
