"""The packages and states that the contract is tested on."""

GAS = {
    "name": "gas",
    "compounds": [
        {"name": "methane", "amount": 80},
        {"name": "propane", "amount": 12},
        {"name": "n-pentane", "amount": 6},
        {"name": "C7-C12", "amount": 2, "tb": "150 degC", "sg": 0.78},
    ],
}
WET_GAS = {"name": "wet-gas", "compounds": ["methane", "n-hexane", "water"]}

FEED = [0.8, 0.12, 0.06, 0.02]
T, P = 300.0, 5e6
"""`GAS` has two phases here."""

PAIRS = [
    ("T", "P"),
    ("P", "H"),
    ("P", "S"),
    ("T", "VF"),
    ("P", "VF"),
    ("T", "V"),
    ("P", "V"),
    ("U", "V"),
    ("T", "H"),
    ("T", "S"),
]


def specifications_of(state, pair):
    return {name: getattr(state, "vapor_fraction" if name == "VF" else name) for name in pair}
