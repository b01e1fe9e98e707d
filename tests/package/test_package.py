import json
import pickle
import subprocess
import sys

import pytest

import tieline
from tieline.package.bundled import BUNDLED_FOLDER

WITHOUT_DATABASES = """
import json, sys
sys.modules["chemicals"] = sys.modules["thermo"] = None
import tieline
for document in json.load(sys.stdin):
    print(repr(tieline.Package.from_dict(document).flash(T=300, P=5e6)[:6]))
"""


@pytest.fixture(scope="module")
def condensate():
    return tieline.Package.load(BUNDLED_FOLDER / "gas-condensate.toml")


def test_a_frozen_package_gives_identical_answers_without_the_databases():
    compounds = [{"name": "hydrogen", "amount": 1}, {"name": "water", "amount": 1}]
    compounds.append({"name": "cut", "tb": 450, "sg": 0.8, "amount": 2})
    packages = [
        tieline.Package.from_dict({"model": {"eos": eos}, "compounds": compounds}) for eos in ("pr76", "pr78", "srk")
    ]
    frozen = json.dumps([package.freeze() for package in packages])
    printed = subprocess.check_output([sys.executable, "-c", WITHOUT_DATABASES], input=frozen, text=True)
    assert printed.splitlines() == [repr(package.flash(T=300, P=5e6)[:6]) for package in packages]


def test_a_package_pickles(condensate):
    copy = pickle.loads(pickle.dumps(condensate))
    assert copy.id == condensate.id
    assert copy.flash(T=300, P=5e6).H == condensate.flash(T=300, P=5e6).H


def test_a_result_is_not_overwritten_by_the_next_call(condensate):
    first = condensate.flash(T=300, P=5e6)
    before = first.phases[0].x.copy()
    condensate.flash(T=400, P=1e6)
    assert (first.phases[0].x == before).all()


def test_calls_keep_no_reference_to_their_arrays(condensate):
    z = condensate.z.copy()
    before = sys.getrefcount(z)
    for _ in range(5):
        condensate.flash_batch(z, T=[300.0, 310.0], P=5e6)
        condensate.critical_points(z)
    assert sys.getrefcount(z) == before


def test_the_default_feed_is_the_same_on_either_basis(condensate):
    by_mass = condensate.flash(T=300, P=5e6, composition_basis="mass")
    assert by_mass.vapor_fraction == pytest.approx(condensate.flash(T=300, P=5e6).vapor_fraction, rel=1e-10)


def test_an_absent_compound_never_freezes_whatever_was_called_before():
    package = tieline.Package.from_dict({"compounds": ["propane", "water"]})
    assert package.ln_phi(250, 1e6, [1, 0], "Liquid").warnings == ()
    assert "water may freeze" in package.ln_phi(250, 1e6, [0, 1], "Liquid").warnings[0]
    assert package.ln_phi(250, 1e6, [1, 0], "Liquid").warnings == ()
