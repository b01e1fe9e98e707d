"""Every single-phase and two-phase identifier that the server lists: sizes, bases, identities and derivatives."""

import re

import grpc
import numpy as np
import pytest

R = 8.31446261815324
SUFFIXES = (".Dtemperature", ".Dpressure", ".Dmoles", ".DmolFraction")
VECTOR = re.compile(r"(log)?fugacity|activity|(log)?kvalue", re.IGNORECASE)
EXTENSIVE = re.compile(r".*(enthalpy|entropy|energy|heatCapacity(?!Ratio)|volume)", re.IGNORECASE)


def values_of(listed):
    names = [name for name in listed if "." not in name]
    assert sorted(listed) == sorted(name + suffix for name in names for suffix in ("", *SUFFIXES))
    return names


def x_of(state):
    return np.array(state["composition"]["amounts"])


def moved(state, key, step):
    if key in state:
        return state | {key: state[key] + step}
    return state | {"composition": {"amounts": x_of(state) + step * np.eye(len(x_of(state)))[key]}}


def slopes(calculate, step):
    """Return five-point differences of a dict of values."""
    far_below, below, above, far_above = (calculate(k * step) for k in (-2, -1, 1, 2))
    return {name: (8 * (above[name] - below[name]) - far_above[name] + far_below[name]) / (12 * step) for name in above}


def assert_close(found, expected, size, name):
    """`size` is the value over its variable, which sets the round-off of the differences."""
    np.testing.assert_allclose(found, expected, rtol=1e-6, atol=1e-8 * np.abs(size).max(), err_msg=name)


@pytest.fixture(scope="module")
def listed(socket):
    return list(socket.GetSinglePhasePropList().properties)


def test_the_list_has_what_a_simulator_needs_and_no_state(listed):
    assert {"enthalpyF", "excessEnthalpy", "speedOfSound", "jouleThomsonCoefficient", "activity"} <= {*listed}
    assert not {"temperature", "pressure", "fraction", "phaseFraction", "flow", "totalFlow"} & {*listed}


def test_sizes_in_any_letter_case(socket, listed):
    for state in socket.states:
        values = socket.single(listed, state)
        for name, found in values.items():
            assert len(found) == socket.n ** (bool(VECTOR.match(name)) + (".Dmol" in name)), name
            assert np.isfinite(found).all(), name
        shouted = socket.single(
            [name.upper() for name in listed], state | {"phase_label": state["phase_label"].upper()}
        )
        np.testing.assert_equal(list(shouted.values()), list(values.values()))


def test_the_mass_basis(socket, listed):
    for state in socket.states:
        by_mole = socket.single(listed, state, "Mole")
        mol_per_kg = 1000 / by_mole["molecularWeight"]
        for name in listed:
            power = bool(EXTENSIVE.match(name)) - name.startswith("density")
            if power and ".Dmol" in name:
                with pytest.raises(grpc.RpcError, match="mole basis only"):
                    socket.single([name], state, "Mass")
            else:
                assert socket.single([name], state, "Mass")[name] == pytest.approx(by_mole[name] * mol_per_kg**power)


def test_every_single_phase_derivative_against_differences(socket, listed):
    names = values_of(listed)
    for state in socket.states:
        at = socket.single(listed, state)

        def size(name, at=at):  # a difference from the pure compounds has the round-off of the whole
            whole = re.sub(r"^(excess|mixing)(.)", lambda match: match[2].lower(), name)
            return np.abs(at.get(whole, at["heatCapacityCp"])).max() + ("log" in name)

        def differences(key, step, state=state):
            return slopes(lambda d: socket.single(names, moved(state, key, d)), step)

        for key, suffix in (("temperature_k", ".Dtemperature"), ("pressure_pa", ".Dpressure")):
            for name, expected in differences(key, 2e-4 * state[key]).items():
                assert_close(at[name + suffix], expected, size(name) / state[key], name + suffix)
        for j, x in enumerate(x_of(state)):
            for name, expected in differences(j, min(1e-4, x / 300)).items():
                # The standard's layout: the whole vector by compound 1, then by compound 2.
                by_fraction, by_moles = (
                    at[name + end].reshape(socket.n, -1)[j] for end in (".DmolFraction", ".Dmoles")
                )
                assert_close(by_fraction, expected, size(name), f"{name}.DmolFraction")
                assert_close(by_moles, expected + bool(EXTENSIVE.match(name)) * at[name], size(name), f"{name}.Dmoles")


def test_the_unconstrained_derivative_gives_the_one_by_moles_by_the_standards_formula(socket, listed):
    names = values_of(listed)
    for state in socket.states:
        x, at = x_of(state), socket.single(listed, state)
        free = socket.single([f"{name}.dmolFractionUnconstrained" for name in names], state)
        for name, slopes_by_x in zip(names, free.values(), strict=True):
            D = slopes_by_x.reshape(socket.n, -1)
            expected = D - x @ D + bool(EXTENSIVE.match(name)) * at[name]
            assert_close(at[f"{name}.Dmoles"], expected.ravel(), D, name)
    pair = socket.CalcTwoPhaseProp(
        properties=["kvalue.Dmoles", "kvalue.DmolFractionUnconstrained"], states=socket.states
    )
    assert pair.properties[0].values == pair.properties[1].values


def test_the_standards_identities(socket, listed):
    for state in socket.states:
        p, x, T, P = socket.single(listed, state), x_of(state), state["temperature_k"], state["pressure_pa"]
        for name in values_of(listed):
            total = x @ p[f"{name}.Dmoles"].reshape(socket.n, -1)
            assert_close(total, p[name] * bool(EXTENSIVE.match(name)), p[f"{name}.Dmoles"], name)
        assert p["logFugacityCoefficient.Dmoles"].reshape(socket.n, -1) @ x == pytest.approx(0, abs=1e-12)
        assert p["enthalpy.Dtemperature"] == pytest.approx(p["heatCapacityCp"])
        assert p["logFugacityCoefficient.Dpressure"] == pytest.approx(p["volume.Dmoles"] / (R * T) - 1 / P)
        assert p["gibbsEnergy"] == pytest.approx(p["enthalpy"] - T * p["entropy"])
        assert p["excessGibbsEnergy"] == pytest.approx(R * T * x @ np.log(p["activityCoefficient"]))
        assert p["jouleThomsonCoefficient"] == pytest.approx(-p["enthalpy.Dpressure"] / p["heatCapacityCp"])
        stiffness = p["heatCapacityCp"] / (p["heatCapacityCv"] * p["compressibility"])
        assert p["speedOfSound"] ** 2 == pytest.approx(1000 * stiffness / (p["density"] * p["molecularWeight"]))
        formation = socket.GetCompoundConstant(properties=["idealGasEnthalpyOfFormationAt25C"]).constants[0].values
        assert p["enthalpyF"] - p["enthalpyNF"] == pytest.approx(x @ [each.number for each in formation])
        ln_phi = socket.CalcAndGetLnPhi(state=state, derivatives=True).ln_phi
        assert list(ln_phi.d_moles) == p["logFugacityCoefficient.Dmoles"].tolist()


def test_every_two_phase_identifier(socket):
    listed = list(socket.GetTwoPhasePropList().properties)
    names, (vapor, liquid) = values_of(listed), socket.states

    def calculate(names, *states):
        response = socket.CalcTwoPhaseProp(properties=names, states=states)
        return {each.property: np.array(each.values) for each in response.properties}

    at = calculate(listed, vapor, liquid)
    assert at["kvalue"] == pytest.approx(x_of(vapor) / x_of(liquid), rel=1e-8)
    assert calculate(["KVALUE"], liquid, vapor)["KVALUE"] == pytest.approx(1 / at["kvalue"])
    assert at["logKvalue"] == pytest.approx(np.log(at["kvalue"]))
    for name, found in at.items():
        assert len(found) == socket.n ** bool(VECTOR.match(name)) * (2 * socket.n if ".Dmol" in name else 1), name
    for key, suffix in (("temperature_k", ".Dtemperature"), ("pressure_pa", ".Dpressure")):
        both = slopes(lambda d, k=key: calculate(names, moved(vapor, k, d), moved(liquid, k, d)), 2e-4 * vapor[key])
        for name in names:
            assert_close(at[name + suffix], both[name], at[name] / vapor[key], name + suffix)
    for j in range(socket.n):
        first = slopes(lambda d, j=j: calculate(names, moved(vapor, j, d), liquid), min(1e-4, x_of(vapor)[j] / 3))
        second = slopes(lambda d, j=j: calculate(names, vapor, moved(liquid, j, d)), 1e-4)
        for name in names:
            for suffix in (".Dmoles", ".DmolFraction"):
                found = at[name + suffix].reshape(2, socket.n, -1)[:, j]
                assert_close(found, [first[name], second[name]], at[name], name + suffix)


def test_two_phases_must_be_at_one_state(socket):
    vapor, liquid = socket.states
    for states, cause in (
        ([vapor, moved(liquid, "temperature_k", 1.0)], "same T"),
        ([vapor, liquid | {"pressure_pa": np.nan}], "same P"),
        ([vapor], "exactly two"),
        ([liquid, liquid], "two different labels"),
    ):
        with pytest.raises(grpc.RpcError, match=cause):
            socket.CalcTwoPhaseProp(properties=["kvalue"], states=states)


def test_the_checks_agree_with_the_lists(socket, listed):
    for name in listed:
        assert socket.CheckSinglePhasePropSpec(property=name.lower(), phase_label="liquid").supported
    for name in socket.GetTwoPhasePropList().properties:
        assert socket.CheckTwoPhasePropSpec(property=name, phase_labels=["Vapor", "Liquid2"]).supported
    for name, label in (
        ("pH", "Liquid"),
        ("", ""),
        ("enthalpy", "Solid"),
        ("enthalpy.Dx", "Vapor"),
        ("kvalue", "Vapor"),
    ):
        assert not socket.CheckSinglePhasePropSpec(property=name, phase_label=label).supported
    for name, labels in (("enthalpy", ["Vapor"]), ("kvalue", ["Vapor", "Vapor"]), ("enthalpy", ["Vapor", "Liquid"])):
        assert not socket.CheckTwoPhasePropSpec(property=name, phase_labels=labels).supported


def test_some_compounds_in_the_callers_order(socket, listed):
    ids, places = [each.id for each in socket.GetCompoundList().compounds], [2, 0]
    whole = socket.single(listed, socket.states[1] | {"composition": {"amounts": np.eye(socket.n)[places].T @ [7, 3]}})
    response = socket.CalcSinglePhaseProp(
        compound_ids=[ids[place].upper() for place in places],
        properties=listed,
        state=socket.states[1] | {"composition": {"amounts": [7, 3]}},
    )
    for each in response.properties:
        expected = whole[each.property].reshape((socket.n,) * each.rank)[np.ix_(*[places] * each.rank)]
        assert_close(each.values, np.ravel(expected), np.abs(expected).max() + 1e-10, each.property)
