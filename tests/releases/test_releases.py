"""What was written against a release, or stored by one, still works. Each folder here is one release's record."""

import importlib
import json
import pickle
from pathlib import Path

import pytest

import tieline
from tests.releases import surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/api.jsonl"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def recorded(release, kind):
    return dict(map(json.loads, (release / f"{kind}.jsonl").read_text().splitlines()))


def each_of(kind):
    entries = [(release.name, *entry) for release in RELEASES for entry in recorded(release, kind).items()]
    cases = [pytest.param(name, facts, id=f"{release}-{name}") for release, name, facts in entries]
    return pytest.mark.parametrize(("name", "then"), cases)


def assert_accepts_the_same_calls(then, now, name):
    positional = [each[0] for each in then if each[1] in POSITIONAL]
    assert [each[0] for each in now if each[1] in POSITIONAL][: len(positional)] == positional, name
    by_name = {each[0]: each for each in now}
    for parameter, kind, default in then:
        assert parameter in by_name, f"{name} has lost {parameter}"
        _, kind_now, default_now = by_name.pop(parameter)
        assert kind_now in (kind, "POSITIONAL_OR_KEYWORD"), f"{name}: {parameter}"
        assert default in (None, default_now), f"{name} has another default for {parameter}"
    assert all(default is not None or kind.startswith("VAR_") for _, kind, default in by_name.values()), name


@each_of("api")
def test_a_public_name_takes_the_same_calls(name, then):
    module, attribute = name.split(":")
    now = surface.described(getattr(importlib.import_module(module), attribute))
    if "parameters" in then:
        assert_accepts_the_same_calls(then["parameters"], now["parameters"], name)
    assert set(then.get("bases", ())) <= set(now.get("bases", ()))
    assert then.get("unpacks_to") == now.get("unpacks_to")
    for member, parameters in then.get("members", {}).items():
        assert member in now["members"]
        if parameters is not None:
            assert_accepts_the_same_calls(parameters, now["members"][member], member)


@pytest.fixture(scope="module")
def commands():
    return surface.commands()


@each_of("commands")
def test_a_command_takes_the_same_arguments_and_flags(commands, name, then):
    now, count = commands[name], len(then["arguments"])
    pairs = [*zip(then["arguments"], now["arguments"][:count], strict=True)]
    pairs += [(facts, now["flags"][flag]) for flag, facts in then["flags"].items()]
    for old, new in pairs:
        assert new.get("takes_value") == old.get("takes_value")
        assert new["repeats"] >= old["repeats"]
        assert new["required"] <= old["required"]
    added = [*now["arguments"][count:], *(facts for flag, facts in now["flags"].items() if flag not in then["flags"])]
    assert not any(facts["required"] for facts in added)


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_every_route_is_still_there(release):
    assert set(recorded(release, "routes")) <= set(surface.routes())


@each_of("packages")
def test_a_frozen_package_keeps_its_id_and_its_answers(name, then):
    package = tieline.Package.from_dict(then["frozen"])
    assert package.id == then["id"]
    assert package.freeze() == then["frozen"]
    for old, new in zip(then["answers"], surface.answers(package, then["states"]), strict=True):
        for key, value in old.items():  # another CPU rounds otherwise, and a solver stops within its tolerance
            assert new[key] == pytest.approx(value, rel=1e-7, abs=1e-9), key


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_stored_files_open_as_the_same_package(release, client):
    lpg = recorded(release, "packages")["lpg"]
    assert tieline.Package.load(release / "lpg.toml").id == lpg["id"]
    assert pickle.loads((release / "lpg.pickle").read_bytes()).id == lpg["id"]
    assert client.create_package(lpg["frozen"]).id == lpg["id"]
