"""Dew-point control with a Joule-Thomson valve, calculated by a server.

Start `tieline serve`, then run: python examples/gas_plant.py [HOST:PORT]
"""

import sys

from tieline_client import Client

CELSIUS = 273.15
BAR = 1e5


def main(address: str = "127.0.0.1:50051") -> None:
    with Client(address) as client:
        fluid = client.package("gas-condensate")
        gas = fluid.flash(T=CELSIUS + 20, P=110 * BAR).phases[0]
        print("valve outlet [bar]  separator [degC]  liquid [mol%]  sales gas dew point at 27 bar [degC]")
        for outlet_bar in (90, 70, 50, 30):
            cold = fluid.flash(gas.x, P=outlet_bar * BAR, H=gas.H)
            dew_point = fluid.flash(cold.phases[0].x, P=27 * BAR, VF=1)
            liquid_percent = 100 * (1 - cold.vapor_fraction)
            print(f"{outlet_bar:18} {cold.T - CELSIUS:17.1f} {liquid_percent:14.2f} {dew_point.T - CELSIUS:37.1f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
