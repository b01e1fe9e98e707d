"""A package knows its compounds by all their names, wherever one is named."""

import numpy as np
import pandas as pd
import pytest

from tieline_api.errors import InvalidInput

DOCUMENT = {"compounds": ["C1", "water", "methanol", "iC4", "n-butane"]}
OWN = {"C1": 0.9, "iC4": 0.07, "methanol": 0.03}
OTHER = {"methane": 0.9, "75-28-5": 0.07, "MeOH": 0.03}
T, P = 280.0, 30e5

CALLS = {
    "flash": lambda package, z: package.flash(z, T=T, P=P).H,
    "a Series": lambda package, z: package.flash(pd.Series(z), T=T, P=P).H,
    "flash_batch": lambda package, z: package.flash_batch(pd.DataFrame([z, z]), T=T, P=P).H,
    "ln_phi": lambda package, z: package.ln_phi(T, P, z, "Vapor").value,
    "ln_phi_batch": lambda package, z: package.ln_phi_batch([T, T], P, z, "Vapor").value,
    "properties": lambda package, z: package.properties(iter(["enthalpy"]), T, P, z, "Vapor")["enthalpy"],
    "two phases": lambda package, z: package.two_phase_properties("kvalue", T, P, iter([z, z]))["kvalue"],
    "bulk": lambda package, z: package.bulk(z).molar_mass,
    "unit": lambda package, z: (
        package.unit("valve", iter([{"flow": 1, "z": z, "T": T, "P": P}]), outlet_pressure=9e5).outlets[0].state.T
    ),
    "validate_unit": lambda package, z: (
        package.validate_unit("valve", {"flow": 1, "z": z, "T": T, "P": P}, outlet_pressure=9e5).message
    ),
    "select": lambda package, z: package.select(z).id,
    "diagram": lambda package, z: package.mixing_curve(list(z)[:2], T=T, P=P, x1=[0.5]).compounds,
}


@pytest.fixture
def package(backend):
    return backend.create_package(DOCUMENT)


@pytest.mark.parametrize("call", CALLS)
def test_other_names_give_the_same_answer(package, call):
    np.testing.assert_array_equal(CALLS[call](package, OTHER), CALLS[call](package, OWN))


def test_a_name_is_turned_into_the_packages_own(package):
    assert [package.find_compound(name) for name in ("CH4", "WATER", "ethane")] == ["C1", "water", None]


@pytest.mark.parametrize(
    ("z", "words"),
    [
        ({"C1": 1, "methane": 1}, "z names 'C1' twice, as 'C1' and as 'methane'"),
        ({"C4": 1}, "z: 'C4' is ambiguous. It could be 'iC4' or 'n-butane'"),
        ({"wood alcohol": 1}, "z: 'wood alcohol' is only a loose synonym of 'methanol'"),
        ({"propane": 1}, "z names 'propane', which is not in the package"),
    ],
)
def test_a_name_that_does_not_mean_one_compound_is_refused(package, z, words):
    with pytest.raises(InvalidInput, match=words) as refusal:
        package.flash(z, T=T, P=P)
    assert refusal.value.field == "z"


def test_a_pair_may_use_other_names(backend):
    own, other = ({"pairs": [{"compounds": pair, "kij": 0.2}]} for pair in (["C1", "water"], ["methane", "H2O"]))
    assert backend.create_package(DOCUMENT | other).id == backend.create_package(DOCUMENT | own).id


def test_the_server_is_asked_once_for_a_name_and_never_for_its_own(server, client):
    package, before = client.create_package(DOCUMENT), server.metric("tieline_calls_total", method="MatchCompounds")
    asked = []
    for z in (OWN, {"c1": 1}, OTHER, OTHER):
        package.flash(z, T=T, P=P)
        asked.append(server.metric("tieline_calls_total", method="MatchCompounds") - before)
    assert asked == [0, 0, 1, 1]
