"""What BioSTEAM calculates on Tieline. test_adapters.py judges the numbers."""

import contextlib
import io
import sys

import biosteam as bst
import biosteam_flash_train as example
from run_cases import refusal

from tieline_client.adapters.biosteam import create_thermo

LPG = {"compounds": ["propane", "n-butane"]}
OILY = {"compounds": ["methane", "propane", {"name": "cut", "tb": 420, "sg": 0.78}, "water"]}


def use(package):
    bst.main_flowsheet.clear()
    bst.settings.set_thermo(create_thermo(package))
    return package


def state(stream):
    return {"mol": stream.mol.to_array(), "T": stream.T, "P": stream.P, "H": stream.H, "V": stream.vapor_fraction}


def train(client, flows):
    bst.main_flowsheet.clear()
    package = client.create_package({"compounds": list(example.FEED)})
    streams = example.solve(package, flows).flowsheet.stream
    names = ("feed", "recycle", "sales_gas", "oil")
    return {"definition": package.freeze()} | {name: state(getattr(streams, name)) for name in names}


def case_printed(_):
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        example.main(sys.argv[2])
    return printed.getvalue()


def case_train(client):
    return train(client, example.FEED)


def case_zero_amount(client):
    return train(client, example.FEED | {"ethane": 0, "n-hexane": 0})


def case_liquid_only(client):
    return train(client, {"n-hexane": 100, "n-decane": 100})


def case_vapor_only(client):
    return train(client, {"methane": 100, "ethane": 10})


def case_saturation(client):
    use(client.create_package(LPG))
    stream = bst.Stream(propane=99, **{"n-butane": 1})
    dew, bubble = stream.dew_point_at_P(15e5), stream.bubble_point_at_P(15e5)
    pressures = [stream.dew_point_at_T(dew.T).P, stream.bubble_point_at_T(bubble.T).P]
    return {"dew": [dew.T, *dew.x], "bubble": [bubble.T, *bubble.y], "pressures": pressures}


def case_specifications(client):
    """One state of an equimolar mixture, reached in each way that `vle` offers."""
    use(client.create_package(LPG))
    T, P = 310.0, 7e5
    target = bst.Stream(flow=[2, 2])
    target.vle(T=T, P=P)
    V, x, y = target.vapor_fraction, target["l"].z_mol, target["g"].z_mol
    ways = [{"V": V}, {"H": target.H}, {"S": target.S}, {"B": V / (1 - V)}, {"x": x}, {"y": y}]
    ways += [{"Q": target.H - bst.Stream(flow=[2, 2], P=P).H}, {"V": target["g"].F_mass / target.F_mass, "wt": True}]
    found = []
    for way in [{"P": P} | way for way in ways] + [{"T": T, "V": V}, {"T": T, "S": target.S}]:
        stream = bst.Stream(flow=[2, 2], P=P)
        stream.vle(**way)
        found.append([stream.T, stream.P, stream.vapor_fraction])
    return found


def case_properties(client):
    use(client.create_package(LPG))
    streams = [bst.Stream(flow=[1, 3], T=T, P=10e5, phase=phase) for phase, T in (("l", 290), ("g", 400))]
    return [[each.H / 4, each.S / 4, each.Cn, each.rho, each.mu, each.kappa] for each in streams]


def case_column(client):
    use(client.create_package(LPG))
    feed = bst.Stream(flow=[50, 50])
    feed.vle(V=0, P=15e5)
    column = bst.BinaryDistillation(ins=feed, LHK=LPG["compounds"], y_top=0.99, x_bot=0.01, k=1.5, P=15e5)
    column.simulate()
    return [state(outlet) for outlet in column.outs]


def case_stages(client):
    """This column iterates on fugacities, where the other asks only for whole flashes."""
    use(client.create_package(LPG))
    feed = bst.Stream(flow=[50, 50])
    feed.vle(V=0, P=15e5)
    column = bst.MESHDistillation(
        ins=[feed], outs=("", ""), N_stages=5, feed_stages=[2], reflux=2, boilup=1.5, LHK=LPG["compounds"], P=15e5
    )
    column.simulate()
    return [state(outlet) for outlet in column.outs]


def case_water_and_cuts(client):
    package = use(client.create_package({"compounds": ["methane", {"name": "C7-C12", "tb": 420, "sg": 0.78}, "water"]}))
    lumped, apart = bst.Stream(flow=[5, 3, 2]), bst.Stream(flow=[5, 3, 2])
    lumped.vle(T=320, P=20e5)
    apart.vlle(T=320, P=20e5)
    return {
        "definition": package.freeze(),
        "lumped": state(lumped),
        "apart": [apart[phase].mol.to_array() for phase in "gLl"],
        "dew T": lumped.dew_point_at_P(1e5).T,
        "Hf of water": lumped.chemicals["water"].Hf,
    }


def case_volumes(client):
    use(client.create_package(OILY))
    liquid, gas = {"T": 300, "P": 60e5, "units": "m3/hr"}, {"T": 350, "P": 20e5, "units": "m3/hr", "phase": "g"}
    streams = {
        "propane": bst.Stream(propane=100, T=290, P=10e5, units="m3/hr"),
        "gas": bst.Stream(methane=90, propane=10, **gas),
        "live oil": bst.Stream(methane=5, propane=15, cut=80, **liquid),
        "oil and water": bst.Stream(cut=80, water=20, **liquid),
        "by total": bst.Stream(propane=1, cut=3, total_flow=100, **liquid),
        "in litres": bst.Stream(propane=1e5 / 60, **liquid | {"units": "L/min"}),
        "two phases": bst.MultiStream(l=[("propane", 10), ("cut", 30)], g=[("methane", 60)], **liquid),
        "set later": bst.Stream(water=7, T=300, P=60e5),
        "flashed": bst.Stream(flow=[5, 2, 3, 1], T=300, P=60e5),
    }
    streams["set later"].reset_flow(propane=40, cut=10, units="m3/hr")
    streams["set later"].ivol["cut"] = 60
    streams["flashed"].vle(T=320, P=20e5)
    streams["flashed"].F_vol = 100
    found = {
        name: state(each) | {"F_vol": each.F_vol, "vol": each.vol.to_array(), "z_vol": each.z_vol}
        for name, each in streams.items()
    }
    heated = streams["propane"]
    heated.phase, heated.T = "g", 400
    with contextlib.redirect_stdout(io.StringIO()):
        heated.show(flow="m3/hr")
        heated.chemicals.propane.show()
    pure = heated.chemicals.propane.rho("l", 290, 10e5)
    return found | {"heated": heated.get_flow("m3/hr", "propane"), "pure density": pure}


def case_heats(client):
    use(client.create_package(OILY))
    streams = [bst.Stream(flow=flow, T=300, P=60e5) for flow in ([1, 2, 3, 4], [0, 1, 0, 0])]
    return [[each.Hf, each.Hnet, each.LHV, each.HHV] for each in streams]


def case_other_thermo(client):
    """A stream on BioSTEAM's own models, after the adapter has been loaded."""
    use(client.create_package(LPG))
    stream = bst.Stream(Water=1, thermo=bst.Thermo(["Water", "Ethanol"]))
    stream.vle(P=101325, V=0.5)
    return [stream.T, bst.Stream(Water=1, units="m3/hr", thermo=stream.thermo).F_mass]


def case_errors(client):
    use(client.create_package(LPG))
    stream = bst.Stream(flow=[1, 1], T=300, P=5e5)
    stream.vle(T=300, P=5e5)
    before = state(stream)
    return {
        "no dew point": refusal(stream.dew_point_at_P, 100e5),
        "out of range": refusal(stream.vle, T=5000, P=1e5),
        "unchanged": [before, state(stream)],
        "own solver": refusal(lambda: bst.Stream(flow=[1, 1]).lle(T=300)),
        "unknown compound": refusal(stream.thermo.extended, [bst.Chemical("Water")]),
    }
