"""The cache folders that earlier releases filled: fixtures/<release>/cache, with their settings."""

import json
import os
import shutil
from pathlib import Path

import CoolProp.CoolProp as ORACLE
import numpy as np
import pytest
from numpy.testing import assert_allclose

import svdsbtl.CoolProp as CP
from svdsbtl import _core
from svdsbtl._cli import main

CACHES = sorted((Path(__file__).parent / "fixtures").glob("*/cache"))
STOCK_FILE = "SVDTables/Water.IF97.HmassP_INPUTS.0123456789abcdef.svd.bin.z"
OUTPUTS = ["T", "D", "Cpmass", "viscosity"]


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.sx*")}


def kinds_of(files):
    """Each file's folder and name, without the hash."""
    return {(path.parent, path.name.partition(".sx")[0]) for path in files}


def check_answers(settings):
    """Asks for all that the folder holds."""
    random = np.random.default_rng(0)
    p, T = random.uniform(2e5, 1e6, 200), random.uniform(460, 500, 200)
    h, *expected = ORACLE.PropsSI(["H", *OUTPUTS], "P", p, "T", T, "IF97::Water").T
    table = CP.AbstractState("SVDSBTL&IF97", "Water", settings["options"])
    tolerance = settings["options"]["tolerance"]
    found = table.evaluate(OUTPUTS, "H", h, "P", p, strict=True)
    assert_allclose(found[:2], expected[:2], rtol=tolerance)
    assert_allclose(found[2:], expected[2:], rtol=10 * tolerance)

    table.update(CP.PQ_INPUTS, 5e5, 0)
    boiling = ORACLE.PropsSI(["T", "viscosity", "surface_tension"], "P", 5e5, "Q", 0, "IF97::Water")
    assert_allclose([table.T(), table.viscosity(), table.surface_tension()], np.ravel(boiling), rtol=10 * tolerance)

    # So coarse a grid leaves the cells near the dome to its source, and answers hot steam itself.
    grid = CP.AbstractState("BICUBIC&IF97", "Water")
    assert_allclose(grid.evaluate(OUTPUTS, "H", h, "P", p, strict=True), expected, rtol=0.01)
    grid.update(CP.HmassP_INPUTS, 3.5e6, 5e5)
    assert grid.viscosity() == pytest.approx(ORACLE.PropsSI("V", "H", 3.5e6, "P", 5e5, "IF97::Water"), rel=0.01)


@pytest.mark.parametrize("cache", CACHES, ids=lambda folder: folder.parent.name)
def test_a_releases_cache_is_loaded_or_else_rebuilt_and_cleaned(cache, config, tmp_path, capsys):
    shutil.copytree(cache, tmp_path, dirs_exist_ok=True)
    (tmp_path / STOCK_FILE).write_text("CoolProp's")
    settings = json.loads((cache / "settings.json").read_text())
    config.set_config_string(CP.ALTERNATIVE_SVDTABLES_DIRECTORY, str(tmp_path / "SVDTables"))
    config.set_config_string(CP.ALTERNATIVE_TABLES_DIRECTORY, str(tmp_path / "Tables"))
    for key in (CP.TABULAR_NX, CP.TABULAR_NY):
        config.set_config_int(key, settings["grid_nodes"])
    old = files_in(tmp_path)
    assert len(old) == 10

    check_answers(settings)
    if settings.get("code_digest") == _core._code_digest:
        # The code that made them is still this code, so all are loaded as they are, and none is stale.
        assert main(["clean", "--stale"]) == 0
        assert files_in(tmp_path) == old
        return

    # No file of other code is read, so each has a successor beside it.
    new = {path: data for path, data in files_in(tmp_path).items() if path not in old}
    assert files_in(tmp_path) == old | new
    assert kinds_of(new) == kinds_of(old)

    assert main(["info", "--json"]) == 0
    listed = {Path(file["path"]): file["stale"] for file in json.loads(capsys.readouterr().out)["files"]}
    assert listed == dict.fromkeys(old, True) | dict.fromkeys(new, False)
    assert main(["info"]) == 0
    assert capsys.readouterr().out.count(" stale ") == 2

    assert main(["clean", "--stale"]) == 0
    assert files_in(tmp_path) == new
    assert (tmp_path / STOCK_FILE).exists()

    # Under another name the folders are new to this process, which must then load what the cleaning has kept.
    written = {path: path.stat().st_mtime_ns for path in new}
    for key in (CP.ALTERNATIVE_SVDTABLES_DIRECTORY, CP.ALTERNATIVE_TABLES_DIRECTORY):
        config.set_config_string(key, os.path.join(config.get_config_string(key), "."))
    check_answers(settings)
    assert {path: path.stat().st_mtime_ns for path in files_in(tmp_path)} == written
