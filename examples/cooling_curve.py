"""The condensing curve of a mixed refrigerant, in process: one batch from its dew point to its bubble point."""

import numpy as np

import tieline

PRESSURE = 30e5


def main() -> None:
    refrigerant = tieline.Package.from_dict({"compounds": ["nitrogen", "methane", "ethane", "propane"]})
    feed = {"nitrogen": 5, "methane": 40, "ethane": 40, "propane": 15}
    dew, bubble = (refrigerant.flash(feed, P=PRESSURE, VF=fraction) for fraction in (1, 0))
    curve = refrigerant.flash_batch(feed, P=PRESSURE, H=np.linspace(dew.H, bubble.H, 11))
    print("heat removed [kJ/mol]  T [K]  vapour fraction")
    for state in curve:
        print(f"{(dew.H - state.H) / 1000:21.2f} {state.T:6.1f} {state.vapor_fraction:16.3f}")


if __name__ == "__main__":
    main()
