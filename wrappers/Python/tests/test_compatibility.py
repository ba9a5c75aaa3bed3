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

import svdsbtl.CoolProp as CP
from svdsbtl import AbstractState

HERE = Path(__file__).parent


@pytest.fixture(params=sorted((HERE / "fixtures").glob("[0-9]*")), ids=lambda folder: folder.name)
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
    headers, members, others = [], [], []
    for name, value in names(release, "cpp"):
        if name.endswith(".h"):
            headers.append(f'#include "{name}"')
        elif "AbstractState::" in name:
            members.append(f"using {name};")
        else:
            others.append(f"static_assert({name} == {value});" if value else f"using {name};")
    derived = ["struct Derived : CoolProp::AbstractState {", *members, "};"]
    source = "\n".join([*headers, *derived, "namespace mine {", *others, "}"])
    compiler = [os.environ.get("CXX", "c++"), "-std=c++17", "-fsyntax-only", f"-I{HERE.parents[2] / 'include'}"]
    done = subprocess.run([*compiler, "-xc++", "-"], input=source, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
