"""What earlier versions wrote and offered. Each release adds a folder to fixtures/, which then never changes."""

import functools
import json
import os
import pickle
import pkgutil
import shutil
import subprocess
from pathlib import Path

import CoolProp.CoolProp as ORACLE
import numpy as np
import pytest
from numpy.testing import assert_allclose
from programs import python

import svdsbtl
import svdsbtl.CoolProp as CP
from svdsbtl import AbstractState

HERE = Path(__file__).parent
RELEASES = sorted((HERE / "fixtures").glob("[0-9]*"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request, config, tmp_path):
    """A release's folder. A copy of its tables is the cache."""
    shutil.copytree(request.param / "tables", tmp_path, dirs_exist_ok=True)
    config.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, str(tmp_path))
    return request.param


def test_the_options_file_means_the_same(release):
    state = AbstractState("SVDSBTL&IF97", "Water", f"@{release / 'options.json'}")
    given = json.loads((release / "options.json").read_text())
    del given["schema"]
    assert json.loads(state.build_options_json()) == given


def test_the_table_is_loaded_or_built_again(release):
    state = AbstractState("SVDSBTL&IF97", "Water", f"@{release / 'options.json'}")
    random = np.random.default_rng(0)
    p, T = random.uniform(2e5, 2e6, 500), random.uniform(280, 800, 500)
    h, rho, s = ORACLE.PropsSI(["H", "D", "S"], "P", p, "T", T, "IF97::Water").T
    found = state.evaluate(["T", "D", "S"], "H", h, "P", p, strict=True)
    tolerance = json.loads(state.build_options_json())["tolerance"]
    assert_allclose(found[:2], [T, rho], rtol=tolerance)
    assert_allclose(found[2], s, rtol=0, atol=tolerance * 461.526)


def test_the_pickle_opens(release):
    table, liquid, blank = pickle.loads((release / "states.pickle").read_bytes())
    assert table.backend_name() == "SVDSBTLBackend"
    assert json.loads(table.build_options_json())["pmax"] == 2e6
    assert (table.hmass(), table.p()) == (3e6, 1e6)
    assert ORACLE.PropsSI("H", "P", 1e6, "T", table.T(), "IF97::Water") == pytest.approx(3e6, rel=1e-4)

    # It was made under the reference state NBP, and is superheated, with the liquid phase imposed.
    boiling = ORACLE.PropsSI("H", "P", 101325, "Q", 0, "R245fa")
    expected = ORACLE.PropsSI("H", "P|liquid", 1e5, "T", 295, "R245fa") - boiling
    assert liquid.hmass() == pytest.approx(expected, abs=0.01)

    assert (blank.backend_name(), blank.name()) == ("BicubicBackend", "CarbonDioxide")


def test_this_release_has_its_samples():
    assert svdsbtl.__version__ in [folder.name for folder in RELEASES]


# 0.1.0 had no mixtures, and left no sample of a fluid file.
since_0_2 = pytest.mark.parametrize("release", RELEASES[1:], ids=lambda folder: folder.name, indirect=True)


@since_0_2
def test_the_pickled_mixtures_open(release):
    blend, gas, unset, tabulated = pickle.loads((release / "mixtures.pickle").read_bytes())
    assert (blend.name(), blend.p(), blend.Qmass()) == ("R454B.mix", 1e6, 0.25)
    oracle = ORACLE.AbstractState("HEOS", "R454B.mix")
    oracle.update(ORACLE.PQ_INPUTS, 1e6, blend.Q())
    assert blend.T() == pytest.approx(oracle.T(), rel=1e-7)
    blend.update(CP.QT_INPUTS, 0, 273.15)
    assert blend.hmass() == pytest.approx(2e5, rel=1e-9)  # it was put on the IIR's reference state

    oracle = ORACLE.AbstractState("HEOS", "Methane&Ethane")
    oracle.set_mole_fractions([0.9, 0.1])
    oracle.set_binary_interaction_double(0, 1, "gammaT", 1.05)
    oracle.update(ORACLE.PT_INPUTS, 5e6, 300)
    assert gas.rhomass() == pytest.approx(oracle.rhomass(), rel=1e-8)

    assert (unset.fluid_names(), unset.get_mole_fractions()) == (["R32", "R125"], [])

    # Its tables are among the release's.
    assert (tabulated.backend_name(), tabulated.hmass(), tabulated.source_lookups()) == ("SVDSBTLBackend", 3.2e5, 0)
    oracle = ORACLE.AbstractState("HEOS", "R32&R1234yf")
    oracle.set_mole_fractions([0.5, 0.5])
    oracle.update(ORACLE.PQ_INPUTS, 1.1e6, tabulated.Q())
    assert (tabulated.T(), 3.2e5) == pytest.approx((oracle.T(), oracle.hmass()), rel=1e-3)


@since_0_2
def test_the_fluid_file_and_its_pickle_open(release):
    # In a process of its own, since a fluid cannot be taken out of the library again.
    code = (
        "import pathlib, pickle, svdsbtl.CoolProp as CP;"
        "CP.add_fluids_as_JSON('HEOS', pathlib.Path('fluid.json').read_bytes());"
        "(state,) = pickle.loads(pathlib.Path('fluid.pickle').read_bytes());"
        "print(state.rhomass(), state.viscosity())"
    )
    found = list(map(float, python("-c", code, cwd=release).stdout.split()))
    assert_allclose(found, np.ravel(ORACLE.PropsSI(["D", "V"], "P", 1e6, "T", 200, "Argon")), rtol=1e-8)


def names(release, language):
    lines = (release / f"{language}-names.txt").read_text().splitlines()
    assert len(lines) > 100
    return [line.partition(" = ")[::2] for line in lines]


def test_every_python_name_is_still_there(release):
    lost = []
    for name, value in names(release, "python"):
        module, _, path = name.partition(":")
        found = functools.reduce(lambda x, part: getattr(x, part, lost), path.split("."), pkgutil.resolve_name(module))
        if found is lost or (value and found != int(value)):
            lost.append(name)
    assert not lost


def test_every_c_and_cpp_name_is_still_there(release):
    headers, members, others = [], {}, []
    for name, value in names(release, "cpp"):
        owner, is_member, member = name.replace("AbstractState::", "AbstractState.").partition(".")
        if member == "h" and "::" not in owner:
            headers.append(f'#include "{name}"')
        elif is_member:
            members.setdefault(owner, []).append(f"using {owner}::{member};")
        else:
            others.append(f"static_assert(static_cast<int>({name}) == {value});" if value else f"using {name};")
    others += [f"struct Derived : {owner} {{ {' '.join(uses)} }};" for owner, uses in members.items()]
    source = "\n".join([*headers, *(f"namespace use_{k} {{ {use} }}" for k, use in enumerate(others))])
    compiler = [os.environ.get("CXX", "c++"), "-std=c++17", "-fsyntax-only", f"-I{HERE.parents[2] / 'include'}"]
    done = subprocess.run([*compiler, "-xc++", "-"], input=source, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
